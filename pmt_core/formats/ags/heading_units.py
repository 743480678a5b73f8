"""The units of AGS headings, where the file's own line of units does not give them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...units import LENGTH
from ..tables.records.table import UNREADABLE
from ..tables.wording.unit_words import dimension_of
from .groups import Group

# The first match counts.
_STANDARD_UNITS = {  # untranslated
    r"\w+_(DPTH|DEP|TOP|BASE|GL|NAT[EN]|LOC[XY]|WAT|DCU|POST)": "m",
    r"\w+_(DIAM?|TDIA|CLEN|ARM[A1-6]|AX\d|SA\d|SAME)": "mm",
    r"\w+_(VOL|CVOL|CREP|VC|V\d\dS)": "cm3",
    r"\w+_(GI|GIA[A1-6]|GA[A1-6])|(PMM[GDC]|PMRR)_(EM|EMCY|ER|MPL|NPL|N?PF|HO|CP|P\d\dS)": "MPa",
    r"\w+_(PL|PLA[A1-6]|NPL|N?PF|HO|HA[A1-6]|TPC[A1-6]?|PRES)": "kPa",
    r"\w+_STRN": "%",
    r"\w+_TIME": "s",
    r"GEOL_UWT": "kN/m3",
}
# Headings of one group that match the same pattern hold one quantity, from several sensors or at several times.
_SIBLINGS = (
    *("TPC[A1-6]?", r"ARM[A1-6]|AX\d|SA\d|SAME", r"V\d\dS|C?VOL|CREP", r"P\d\dS|CP"),
    *("GIA[A1-6]", "GA[A1-6]", "PLA[A1-6]", "HA[A1-6]", "NAT[EN]", "LOC[XY]", "TOP|BASE"),
)


def standard_unit(heading: str) -> str | None:
    return next((unit for pattern, unit in _STANDARD_UNITS.items() if re.fullmatch(pattern, heading)), None)


def is_standard(heading: str, unit: str) -> bool:
    standard = standard_unit(heading) or ""
    dimension = dimension_of(standard)
    return dimension is not None and dimension.factor(unit) == dimension.factor(standard)


def sibling_with_unit(group: Group, heading: str) -> str | None:
    """A related heading that states its unit. It is None if the related headings state no unit, or several."""
    pattern = next((pattern for pattern in _SIBLINGS if re.fullmatch(rf"\w+_({pattern})", heading)), None)
    siblings = [other for other in group.headings if pattern and re.fullmatch(rf"\w+_({pattern})", other)]
    by_size = {
        dimension.factor(unit): other
        for other in reversed(siblings)
        if (dimension := dimension_of(unit := group.unit(other) or ""))
    }
    return next(iter(by_size.values())) if len(by_size) == 1 else None


def salvaged_units(headings: Sequence[str], pieces: Sequence[str]) -> list[str]:
    """The units of a line that has too many or too few.

    It keeps those that the standard confirms, counting from either end.
    """
    from_left, from_right = dict(enumerate(pieces)), dict(enumerate(pieces, len(headings) - len(pieces)))
    is_metric = all(LENGTH.factor(piece) in (None, 1, 0.001) for piece in pieces)
    units = []
    for index, heading in enumerate(headings):
        candidates = (from_left.get(index, ""), from_right.get(index, ""))
        otherwise = "" if is_metric and standard_unit(heading) == "m" else UNREADABLE
        units.append(next((unit for unit in candidates if is_standard(heading, unit)), otherwise))
    return units
