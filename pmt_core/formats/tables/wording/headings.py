"""From the text of headings to meanings and units."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ....text import fold
from .mapping import Mapping
from .meanings import MEANINGS, RAW_HEADINGS, UNUSED

_LONGEST_HEADING = 120
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_DIMENSIONS = {meaning.dimension for meaning in MEANINGS.values() if meaning.dimension}
_NAMES = {
    word: (meaning.name, rank)
    for meaning in MEANINGS.values()
    for rank, words in enumerate(meaning.headings.split("|"))
    for word in words.split()
}
# What these two mean depends on the other columns.
_NAMES.update(z=("z", 2), n=("n", 2))
_CHOSEN = -1
_ODD_UNIT = 3
_TEST_VALUES = {"modulus", "limit_pressure", "net_limit_pressure", "pressure", "corrected_pressure"}


@dataclass(frozen=True)
class Heading:
    text: str
    meaning: str | None = None
    unit: str | None = None
    rank: int = 0
    """Of two columns with one meaning, that of lower rank is read."""
    key: str = ""
    unit_is_chosen: bool = False

    @property
    def says_raw(self) -> bool:
        return self.key in RAW_HEADINGS


def key_of(text: str) -> str:
    return re.sub(r"[\W_]+", "", fold(text))


def bare_unit(text: str) -> str:
    return re.sub(r"^(en|in)\s+(?=\S)", "", text.strip("()[]{}（） _/,:-"))


@lru_cache(maxsize=1024)
def is_unit(text: str) -> bool:
    return any(dimension.factor(text) is not None for dimension in _DIMENSIONS)


def is_level_unit(unit: str | None) -> bool:
    """Whether the unit measures from a datum, as "m NGF" does, and so cannot be a depth's."""
    return key_of(unit or "") in ("mngf", "mod", "maod", "masl")


def read_heading(text: str, mapping: Mapping) -> Heading:
    if len(text) > _LONGEST_HEADING:
        return Heading(text)
    heading = _recognise(text)
    choice = mapping.choice_for(text)
    if choice and choice.meaning:
        heading = replace(heading, meaning=None if choice.meaning == UNUSED else choice.meaning, rank=_CHOSEN)
    if choice and choice.unit:
        heading = replace(heading, unit=choice.unit, unit_is_chosen=True)
    return heading


@lru_cache(maxsize=4096)
def _recognise(original: str) -> Heading:
    text = " ".join(unicodedata.normalize("NFKC", original).split())
    brackets = list(_BRACKETS.finditer(text))
    # Each reading is a name and a unit, the likeliest first.
    readings: list[tuple[str, str | None]] = [
        (text[: found.start()] + text[found.end() :], bare_unit(found[1]))
        for found in brackets
        if is_unit(bare_unit(found[1]))
    ]
    if not readings:
        readings.append((text, None))
        readings += [
            (text[: gap.start()], bare_unit(text[gap.end() :]))
            for gap in re.finditer(r"[\s_/,:-]+|(?<=\*)", text)
            if is_unit(bare_unit(text[gap.end() :]))
        ]
        # An unknown unit is kept, to be refused by name rather than taken for no unit.
        readings += [(text[: found.start()] + text[found.end() :], bare_unit(found[1])) for found in brackets[-1:]]
    for name, unit in readings:
        if key := _known_key(name):
            meaning, rank = _NAMES[key]
            if unit and not is_unit(unit):
                rank += _ODD_UNIT
                unit = None if meaning in ("x", "y", "longitude", "latitude") else unit
            return Heading(original, meaning, unit or None, rank, key)
    return Heading(original, unit=next((unit for _, unit in readings if unit and is_unit(unit)), None))


def _known_key(name: str) -> str | None:
    key = key_of(name)
    if re.search("[*∗⁎]", name) and f"{key}net" in _NAMES:
        key += "net"
    meaning = _NAMES[key][0] if key in _NAMES else None
    # Without its punctuation, a ratio such as E/p or an effective pL' would pass for something else.
    is_ratio = "/" in name and meaning != "radial_strain"
    return key if meaning and not is_ratio and not re.search(r"['′’]\W*$|^[pP]['′’]", name) else None


def read_headings(cells: Sequence[str], mapping: Mapping) -> list[Heading]:
    """A row's headings, each read in the light of the others."""
    headings = [read_heading(cell, mapping) for cell in cells]
    keys = {heading.key for heading in headings if heading.rank != _CHOSEN}
    if {"e", "n"} <= keys and not {"depth", "x", "y"} & {heading.meaning for heading in headings}:
        headings = [replace(h, meaning={"e": "x", "n": "y"}.get(h.key, h.meaning)) for h in headings]
    present = {heading.meaning for heading in headings}
    headings = [replace(h, meaning=_in_context(h, present)) if h.meaning in ("z", "n") else h for h in headings]
    best: dict[str | None, int] = {}
    for heading in headings:
        best[heading.meaning] = min(heading.rank, best.get(heading.meaning, heading.rank))
    return [
        heading if heading.rank == best[heading.meaning] else replace(heading, meaning=None) for heading in headings
    ]


def _in_context(heading: Heading, present: set[str | None]) -> str | None:
    if heading.meaning == "n":
        return None
    if present & _TEST_VALUES and "depth" not in present:
        return "depth"
    return "ground_level" if present & {"x", "longitude"} or "depth" not in present else None


def read_label(text: str, mapping: Mapping, beside_position: bool) -> Heading:
    """The heading of a labelled cell above a table."""
    heading = read_heading(text, mapping)
    if heading.meaning == "z":
        return replace(heading, meaning="ground_level" if beside_position or is_level_unit(heading.unit) else "depth")
    return heading
