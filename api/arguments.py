"""Checking what a script gives, and the one exception that it gets back."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from ..pmt_core import errors
from ..pmt_core.formats.limits import GREATEST_DEPTH
from ..pmt_core.language import tr
from ..pmt_core.model import site as model
from ..pmt_core.text import listed

Option = TypeVar("Option")


class Error(Exception):
    """Bad input, or a site that cannot be read. The message names the place and the cause."""


@contextmanager
def as_api_errors() -> Iterator[None]:
    try:
        yield
    except errors.PressuremeterError as error:
        raise Error(str(error)) from error


def checked_choice(name: str, value: Any, options: Mapping[Any, Option]) -> Option:
    if value not in list(options):
        raise Error(
            errors.placed(name, tr("give one of: {choices}.", choices=listed(map(repr, options), len(options))))
        )
    return options[value]


def checked_number(name: str, value: Any, least: float, most: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not least <= number <= most:
        raise Error(
            errors.placed(name, tr("give a number from {least:,.10g} to {most:,.10g}.", least=least, most=most))
        )
    return number


def checked_height(name: str, value: float | None) -> float | None:
    return None if value is None else checked_number(name, value, -GREATEST_DEPTH, GREATEST_DEPTH)


def checked_series(name: str, values: Any, count: int | None = None) -> model.Array:
    """None and NaN are empty cells, as are the masked cells of a masked array."""
    try:
        series = np.ma.filled(np.ma.array(values, dtype=float), np.nan)
    except (TypeError, ValueError, OverflowError):
        series = np.array(np.nan)
    if series.ndim != 1 or np.isinf(series).any():
        raise Error(errors.placed(name, tr("give a flat list of finite numbers.")))
    if count is not None and len(series) != count:
        cause = tr("give one value for each pressure: {count}, and not {given}.", count=count, given=len(series))
        raise Error(errors.placed(name, cause))
    return series
