"""What must be said beside a value of a result, which is named by its attribute."""

from __future__ import annotations

from .flags import CREEP, LIMIT, MODULUS, Flag
from .result import Result

# A net pressure has the marks of its gross one.
_BOUNDS = {
    "modulus": "modulus_is_lower_bound",
    "limit_pressure": "limit_is_lower_bound",
    "creep_pressure": "creep_is_lower_bound",
}
_DOUBTS = {"modulus": MODULUS, "limit_pressure": LIMIT, "creep_pressure": CREEP}
_NOT_REPORTED = {
    "modulus": Flag.MODULUS_NOT_REPORTED,
    "limit_pressure": Flag.LIMIT_NOT_REPORTED,
    "creep_pressure": Flag.CREEP_NOT_REPORTED,
}


def is_lower_bound(result: Result, name: str) -> bool:
    bound = _BOUNDS.get(name.removeprefix("net_"))
    return bound is not None and bool(getattr(result, bound))


def is_in_doubt(result: Result, name: str) -> bool:
    doubt = _DOUBTS.get(name.removeprefix("net_"))
    return any(doubt in flag.doubts for flag in result.flags)


def is_borrowed(result: Result, name: str) -> bool:
    """The value was not reported with the others, and comes from the curve."""
    return _NOT_REPORTED.get(name.removeprefix("net_")) in result.flags
