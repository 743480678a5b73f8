"""Telling a unit from the words around it."""

from __future__ import annotations

import re
from functools import lru_cache

from ....units import ANGLE, LENGTH, PRESSURE, STRAIN, TIME, UNIT_WEIGHT, VOLUME, Dimension, is_above_datum

_DIMENSIONS = (PRESSURE, LENGTH, VOLUME, STRAIN, TIME, UNIT_WEIGHT, ANGLE)
_ENCLOSING = "()[]{}（） _/,:-="


def bare_unit(text: str) -> str:
    return re.sub(r"(?i)^(en|in|unit[eé]?s?\s*:?)\s+(?=\S)", "", text.strip(_ENCLOSING))


@lru_cache(maxsize=4096)
def dimension_of(unit: str) -> Dimension | None:
    return next((dimension for dimension in _DIMENSIONS if dimension.factor(unit) is not None), None)


def is_unit(text: str) -> bool:
    return len(text) < 40 and dimension_of(text) is not None


def is_level_unit(unit: str | None) -> bool:
    """Whether the unit measures from a datum, as "m NGF" does, and so cannot be a depth's."""
    return is_above_datum(unit or "")
