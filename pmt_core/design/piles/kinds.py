"""The piles and sections that a user chooses from. Each list only grows at its end, since scripts use its indices."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import marked, tr
from ...model.enumerations import Term


class Section(Term):
    ROUND = marked("Round")
    SQUARE = marked("Square")
    TUBE = marked("Open tube")
    H = marked("H")
    BARRETTE = marked("Barrette")


@dataclass(frozen=True)
class PileType:
    """A category of NF P94-262. Every method names its piles by these categories."""

    category: int
    title: str
    displaces: bool
    """Whether the pile pushes the ground aside as it goes in."""

    @property
    def label(self) -> str:
        return tr(self.title)


PILE_TYPES = (
    PileType(1, marked("1: bored, dry"), displaces=False),
    PileType(2, marked("2: bored under mud"), displaces=False),
    PileType(3, marked("3: bored, casing left"), displaces=False),
    PileType(4, marked("4: bored, casing pulled"), displaces=False),
    PileType(5, marked("5: bored and grooved, or pier"), displaces=False),
    PileType(6, marked("6: continuous flight auger"), displaces=False),
    PileType(7, marked("7: screwed, cast in place"), displaces=True),
    PileType(8, marked("8: screwed, cased"), displaces=True),
    PileType(9, marked("9: driven, precast"), displaces=True),
    PileType(10, marked("10: driven, coated"), displaces=True),
    PileType(11, marked("11: driven, cast in place"), displaces=True),
    PileType(12, marked("12: driven steel, closed"), displaces=True),
    PileType(13, marked("13: driven steel, open"), displaces=True),
    PileType(14, marked("14: driven H"), displaces=True),
    PileType(15, marked("15: driven H, grouted"), displaces=True),
    PileType(16, marked("16: driven sheet pile"), displaces=True),
    PileType(17, marked("17: micropile, type I"), displaces=False),
    PileType(18, marked("18: micropile, type II"), displaces=False),
    PileType(19, marked("19: grouted once (type III)"), displaces=False),
    PileType(20, marked("20: grouted repeatedly (type IV)"), displaces=False),
)
# Categories, by name.
BORED_DRY, AUGER, PRECAST, DRIVEN_CAST, CLOSED_STEEL, OPEN_TUBE, SHEET = 1, 6, 9, 11, 12, 13, 16
DRIVEN = range(9, 17)
H_PILES = (14, 15)
STEEL = (10, 12, 13, 14, 15, 16)
OPEN_SECTIONS = (OPEN_TUBE, *H_PILES, SHEET)
UNGROUTED_MICROPILES, GROUTED = (17, 18), (19, 20)
BORING_TECHNIQUES = tuple(PILE_TYPES[category - 1] for category in (1, 2, 3, 4, 6))
