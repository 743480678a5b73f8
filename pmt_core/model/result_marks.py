"""What must be said beside a value of a result, which is named by its attribute."""

from __future__ import annotations

from .result import Result
from .result_columns import DECLARATIONS


def is_lower_bound(result: Result, name: str) -> bool:
    bound = DECLARATIONS[name].bound_attribute
    return bound is not None and bool(getattr(result, bound))


def is_in_doubt(result: Result, name: str) -> bool:
    return any(doubt in flag.doubts for doubt in DECLARATIONS[name].doubts for flag in result.flags)


def is_borrowed(result: Result, name: str) -> bool:
    """The value was not reported with the others, and comes from the curve."""
    return DECLARATIONS[name].not_reported in result.flags
