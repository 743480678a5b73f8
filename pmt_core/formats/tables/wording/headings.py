"""From the text of headings and labels to meanings and units, each in the light of the others and of the mapping."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from .mapping import ColumnChoice, Mapping
from .matching import Match, concepts_in, key_of, matches, unit_splits
from .meanings import MEANINGS, UNUSED
from .unit_words import dimension_of, is_level_unit, is_unit
from .vocabulary import OTHER

CHOSEN = -1
"""The rank of a meaning that the user gave."""
_LONGEST_HEADING = 120
_BARE_Z = 4
_PRESSURES, _SIZES = {"pressure", "corrected_pressure"}, {"volume", "corrected_volume", "radial_strain"}
_TEST_VALUES = {"modulus", "limit_pressure", "net_limit_pressure", *_PRESSURES}
_OF_OTHER_READINGS = {
    OTHER,
    "figure",
    "30s",
    "loss",
    "stiffness",
    "initial",
    "corrected",
    "creep",
    "limit",
    "delta",
    "membrane",
}


@dataclass(frozen=True)
class Heading:
    text: str
    meaning: str | None = None
    unit: str | None = None
    rank: int = 0
    """Where two columns have one meaning, the one of lower rank is read."""
    level: int = 0
    """How vague its wording is, as `Meaning.wordings` has it."""
    concepts: frozenset[str] = frozenset()
    is_guess: bool = False
    is_loose: bool = False
    """It has words that are not known."""
    unit_is_chosen: bool = False
    contradicting_unit: str | None = None
    """Another, in the row beneath."""
    alternatives: tuple[Match, ...] = ()
    """Other meanings that fit it as well."""

    @property
    def symbol(self) -> str:
        """Its letter, if it is a bare E, N or Z, whose meaning depends on the other columns."""
        return next(iter(self.concepts)) if self.concepts in ({"e"}, {"n"}, {"z"}) else ""

    @property
    def says_raw(self) -> bool:
        return "raw" in self.concepts

    @property
    def says_level(self) -> bool:
        return "datum" in self.concepts or is_level_unit(self.unit)

    @property
    def says_ratio(self) -> bool:
        return "radius_ratio" in self.concepts or "(-)" in self.text or "[-]" in self.text

    @property
    def says_west_or_south(self) -> bool:
        is_angle = self.meaning in ("longitude", "latitude")
        return is_angle and bool(re.search(r"(?i)(?<![/\w])(w|o|s|west|ouest|oeste|south|sud)\W*$", self.text))

    def as_chosen(self, choice: ColumnChoice | None) -> Heading:
        heading = self
        if choice and choice.meaning:
            meaning = None if choice.meaning == UNUSED else choice.meaning
            concepts = self.concepts if meaning == self.meaning and not self.symbol else frozenset()
            heading = Heading(self.text, meaning, self.unit, CHOSEN, concepts=concepts)
        if choice and choice.unit:
            heading = replace(heading, unit=choice.unit, unit_is_chosen=True)
        return heading


def read_heading(text: str, mapping: Mapping) -> Heading:
    text = text.replace("\n", " ")
    return Heading(text) if len(text) > _LONGEST_HEADING else _recognised(text).as_chosen(mapping.choice_for(text))


@lru_cache(maxsize=8192)
def _recognised(text: str) -> Heading:
    name, unit = next(unit_splits(text))
    unit = unit if unit and is_unit(unit) else None
    if (symbol := key_of(name)) in ("z", "n") and "°" not in text and "º" not in text:
        return Heading(text, None, unit, _BARE_Z, concepts=frozenset([symbol]))
    found = [match for match in matches(text) if match.unit or not (unit and match.is_loose)]
    if not found:
        return Heading(text, unit=unit, concepts=frozenset(["e"] if symbol == "e" else []))
    return _of_match(text, found[0], found[1:])


def _of_match(text: str, match: Match, alternatives: Sequence[Match] = ()) -> Heading:
    return Heading(
        text,
        match.meaning,
        match.unit,
        match.rank,
        match.level,
        match.concepts,
        match.is_guess,
        match.is_loose,
        alternatives=tuple(alternatives),
    )


def as_columns(headings: Sequence[Heading]) -> list[Heading]:
    """A table's headings, of which only the best for each meaning keep it."""
    present = {heading.meaning for heading in headings}
    if {"e", "n"} <= {heading.symbol for heading in headings} and not {"depth", "x", "y"} & present:
        headings = [replace(h, meaning={"e": "x", "n": "y"}.get(h.symbol, h.meaning), rank=0) for h in headings]
    headings = _completed_by_units([_as_column(heading, headings) for heading in settled(headings)])
    present = {heading.meaning for heading in headings}
    headings = [replace(h, meaning=_z_among(present)) if h.symbol == "z" else h for h in headings]
    headings = _with_one_formation(headings)
    best: dict[str | None, int] = {}
    for heading in headings:
        best[heading.meaning] = min(heading.rank, best.get(heading.meaning, heading.rank))
    return [h if h.rank == best[h.meaning] else replace(h, meaning=None) for h in headings]


def _with_one_formation(headings: list[Heading]) -> list[Heading]:
    """Beside a plainer heading of formations, "Faciès" gives the soil and "Geology" the description.

    A bare "Unit" is a formation only in a table of strata.
    """
    present = {heading.meaning for heading in headings}
    is_of_strata = bool(present & {"top", "depth_range"} and present & {"soil", "description"})
    named = [h for h in headings if h.meaning == "formation" and (is_of_strata or h.concepts != {"unit"})]
    best = min(named, key=lambda heading: heading.rank, default=None)

    def otherwise(heading: Heading) -> Heading:
        other = next((match for match in heading.alternatives if match.meaning in ("soil", "description")), None)
        return _of_match(heading.text, other) if other else replace(heading, meaning=None)

    return [otherwise(h) if h.meaning == "formation" and h is not best else h for h in headings]


def _completed_by_units(headings: list[Heading]) -> list[Heading]:
    """Beside volumes, the one column in a unit of pressure that says nothing else is guessed to be the pressure."""
    present = {heading.meaning for heading in headings}
    lacks = [not present & names for names in (_PRESSURES, _SIZES)]
    if sum(lacks) != 1 or present & (_TEST_VALUES - _PRESSURES):
        return headings
    meaning = "pressure" if lacks[0] else "volume"
    fitting = [
        heading
        for heading in headings
        if heading.meaning is None
        and heading.rank != CHOSEN
        and dimension_of(heading.unit or "") is MEANINGS[meaning].dimension
        and not concepts_in(heading.text.replace(heading.unit or "", "")) & _OF_OTHER_READINGS
    ]
    if len(fitting) != 1:
        return headings
    return [replace(h, meaning=meaning, is_guess=True, is_loose=True) if h is fitting[0] else h for h in headings]


def settled(headings: Sequence[Heading]) -> list[Heading]:
    """A word that fits two meanings, as a mistyped "Sondge" does, takes the one that no plainer heading has."""
    taken = {heading.meaning for heading in headings if not heading.alternatives and heading.level == 0}

    def settle(heading: Heading) -> Heading:
        free = (match for match in heading.alternatives if match.meaning not in taken and match.rank <= heading.rank)
        other = next(free, None) if heading.meaning in taken and heading.is_guess else None
        return _of_match(heading.text, other) if other else heading

    return list(map(settle, headings))


def _as_column(heading: Heading, row: Sequence[Heading]) -> Heading:
    """Beside a pressure, "Vc" and "Probe volume" may be the readings themselves."""
    present = {other.meaning for other in row}
    if heading.meaning not in ("probe_volume", "corrected_volume") or not heading.alternatives:
        return heading
    if {"vc", "cell"} <= heading.concepts or {"vc", "probe"} <= heading.concepts:
        return heading
    if "vc" in heading.concepts:
        is_corrected = "corrected_pressure" in present and sum("vc" in other.concepts for other in row) == len(
            [other for other in row if other.meaning == "corrected_volume"]
        )
        wanted = "corrected_volume" if is_corrected else "probe_volume"
    else:
        lacks_readings = (
            "pressure" in present and not _SIZES & present and not heading.concepts & {"initial", "rest", "v0", "vs"}
        )
        wanted = "volume" if lacks_readings else heading.meaning
    return as_meaning(heading, wanted)


def as_meaning(heading: Heading, meaning: str | None) -> Heading:
    """The heading under that meaning, if it fits it too."""
    other = next((match for match in heading.alternatives if match.meaning == meaning), None)
    return _of_match(heading.text, other) if other else heading


def _z_among(present: set[str | None]) -> str | None:
    if present & _TEST_VALUES and "depth" not in present:
        return "depth"
    return "ground_level" if present & {"x", "longitude"} or "depth" not in present else None
