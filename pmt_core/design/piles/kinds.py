"""The methods, piles and sections that a user chooses from. Each list only grows at its end."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from ...language import marked, tr
from ...model.enumerations import Term
from ..classes import Family


class Method(Term):
    NF = marked("NF P94-262")
    FASCICULE = marked("Fascicule 62")
    FHWA = marked("FHWA")
    MENARD = marked("Ménard")


class Section(Term):
    ROUND = marked("Round")
    SQUARE = marked("Square")
    TUBE = marked("Open tube")
    H = marked("H")
    BARRETTE = marked("Barrette")


class Springs(Term):
    FRANK_ZHAO = marked("Frank and Zhao")
    FHWA = marked("FHWA")


class Row(Enum):
    """Of the friction tables of Fascicule 62 and FHWA."""

    DRY = "dry"
    MUD = "mud"
    CASING_LEFT = "casing_left"
    CASING_PULLED = "casing_pulled"
    PIER = "pier"
    STEEL = "steel"
    PRECAST = "precast"
    CAST = "cast"
    COATED = "coated"
    LOW_PRESSURE = "low_pressure"
    HIGH_PRESSURE = "high_pressure"


@dataclass(frozen=True)
class PileType:
    """A category of NF P94-262, with its class there and its row in the older methods, if it has one."""

    category: int
    title: str
    pile_class: int
    row: Row | None
    displaces: bool

    @property
    def label(self) -> str:
        return tr(self.title)


PILE_TYPES = (
    PileType(1, marked("1: bored, dry"), 1, Row.DRY, False),
    PileType(2, marked("2: bored under mud"), 1, Row.MUD, False),
    PileType(3, marked("3: bored, casing left"), 1, Row.CASING_LEFT, False),
    PileType(4, marked("4: bored, casing pulled"), 1, Row.CASING_PULLED, False),
    PileType(5, marked("5: bored and grooved, or pier"), 1, Row.PIER, False),
    PileType(6, marked("6: continuous flight auger"), 2, Row.MUD, False),
    PileType(7, marked("7: screwed, cast in place"), 3, None, True),
    PileType(8, marked("8: screwed, cased"), 3, None, True),
    PileType(9, marked("9: driven, precast"), 4, Row.PRECAST, True),
    PileType(10, marked("10: driven, coated"), 4, Row.COATED, True),
    PileType(11, marked("11: driven, cast in place"), 4, Row.CAST, True),
    PileType(12, marked("12: driven steel, closed"), 4, Row.STEEL, True),
    PileType(13, marked("13: driven steel, open"), 5, Row.STEEL, True),
    PileType(14, marked("14: driven H"), 6, Row.STEEL, True),
    PileType(15, marked("15: driven H, grouted"), 6, Row.LOW_PRESSURE, True),
    PileType(16, marked("16: driven sheet pile"), 7, Row.STEEL, True),
    PileType(17, marked("17: micropile, type I"), 1, Row.MUD, False),
    PileType(18, marked("18: micropile, type II"), 1, Row.MUD, False),
    PileType(19, marked("19: grouted once (type III)"), 8, Row.LOW_PRESSURE, False),
    PileType(20, marked("20: grouted repeatedly (type IV)"), 8, Row.HIGH_PRESSURE, False),
)
# Categories, by name.
BORED_DRY, AUGER, PRECAST, DRIVEN_CAST, CLOSED_STEEL, OPEN_TUBE, SHEET = 1, 6, 9, 11, 12, 13, 16
DRIVEN = range(9, 17)
H_PILES = (14, 15)
STEEL = (10, 12, 13, 14, 15, 16)
OPEN_SECTIONS = (OPEN_TUBE, *H_PILES, SHEET)
UNGROUTED_MICROPILES, GROUTED = (17, 18), (19, 20)
BORING_TECHNIQUES = tuple(PILE_TYPES[category - 1] for category in (1, 2, 3, 4, 6))
FAMILY_COLUMNS = {family: index for index, family in enumerate(Family)}
"""Of the French tables of friction: clay, sand, chalk, marl and rock."""
