"""A value as the engineer types it, and as it is offered for typing."""

from __future__ import annotations

import re

from ...pmt_core.errors import InputError
from ...pmt_core.language import localised, tr
from ...pmt_core.quantities import Quantity
from ...pmt_core.text import plain
from ...pmt_core.units import LENGTH, PRESSURE, UNIT_WEIGHT, Dimension
from ..widgets import number_from

DEEPEST = 2000.0
"""m. A greater depth is a slip."""


def dimension_of(quantity: Quantity) -> Dimension | None:
    return next((one for one in (PRESSURE, LENGTH, UNIT_WEIGHT) if one.factor(quantity.unit)), None)


def value_from(text: str, shown: Quantity, place: str) -> float | None:
    """In the core's unit, or None for no text. It may have its own unit, as in "8 bar", and α may be a fraction."""
    text = text.strip()
    if not text:
        return None
    if not shown.unit and (fraction := re.fullmatch(r"([0-9]) ?/ ?([1-9])", text)):
        return int(fraction[1]) / int(fraction[2])
    numeral, size = text, shown.size
    if parts := re.fullmatch(r"(.*[0-9])\s*([^\W\d_].*|°)", text, re.DOTALL):
        dimension = dimension_of(shown)
        factor = shown.size if parts[2] == shown.unit else dimension and dimension.factor(parts[2])
        if not factor:
            raise InputError(place, tr('"{text}" is not a number.', text=text))
        numeral, size = parts[1], factor
    numeral = re.sub(r"(?<=[0-9])\s(?=[0-9]{3}\b)", "", numeral.replace("\N{MINUS SIGN}", "-"))
    # Where the comma is the decimal mark, 1,250 has only one reading.
    if localised(".") == "," and re.fullmatch(r"[0-9]+,[0-9]+", numeral):
        numeral = numeral.replace(",", ".")
    return number_from(numeral, place) * size


def text_of(value: float | None, shown: Quantity, digits: int = 6) -> str:
    return "" if value is None else plain(float(f"{shown.shown(value):.{digits}g}"))
