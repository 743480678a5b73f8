"""What must be said beside a value of a result, which is named by its attribute."""

from __future__ import annotations

from collections.abc import Collection

from ..language import tr
from .result import Result
from .result_columns import DECLARATIONS

DOUBT_MARK = "†"
"""Beside a value in doubt, wherever it is shown. An asterisk would be taken for that of p_L*."""
DOUBT_PREFIX = f"{DOUBT_MARK}\N{NARROW NO-BREAK SPACE}"
"""Set close before a number, the mark could be read as the digit 1."""
LOWER_BOUND_MARK = ">"
"""Before a value that is only a lower bound, as field logs write it."""


def is_lower_bound(result: Result, name: str) -> bool:
    bound = DECLARATIONS[name].bound_attribute
    return bound is not None and bool(getattr(result, bound))


def is_in_doubt(result: Result, name: str) -> bool:
    return any(doubt in flag.doubts for doubt in DECLARATIONS[name].doubts for flag in result.flags)


def with_marks(text: str, result: Result, name: str) -> str:
    """The marks go before the value's text, so that a column of numbers stays aligned."""
    return DOUBT_PREFIX * is_in_doubt(result, name) + LOWER_BOUND_MARK * is_lower_bound(result, name) + text


def doubt_key() -> str:
    return tr("{mark}: in doubt", mark=DOUBT_MARK)


def lower_bound_key() -> str:
    return tr("{mark}: a lower bound", mark=LOWER_BOUND_MARK)


def marks_key(result: Result, names: Collection[str]) -> str:
    """Explains the marks that these values have. Empty where they have none."""
    known = [name for name in names if getattr(result, name) is not None]
    tests = ((is_lower_bound, lower_bound_key), (is_in_doubt, doubt_key))
    return " ".join(f"{key()}." for has_mark, key in tests if any(has_mark(result, name) for name in known))


def is_borrowed(result: Result, name: str) -> bool:
    """The value was not reported with the others, and comes from the curve."""
    return DECLARATIONS[name].not_reported in result.flags
