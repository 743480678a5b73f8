"""A test's values, whether reported by someone else or reduced here.

Each value is declared once, on its own line of `Result`. The site's table, the rows of pmt:reduce, the panel and the
report take their lists of values from there.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from .. import quantities as q
from ..quantities import Quantity
from .enumerations import LimitMethod, Source, Term
from .flags import CREEP, LIMIT, LOOPS, MODULUS, Flag


class Declaration(NamedTuple):
    """How one value of a test is shown, marked and stored."""

    quantity: Quantity
    doubts: tuple[str, ...] = ()
    """A flag that puts one of these in doubt puts this value in doubt."""
    bound_attribute: str | None = None
    """The attribute of `Result` that is true when this value is a lower bound."""
    not_reported: Flag | None = None
    """The flag which says that this value comes from the curve, while the others were reported."""
    is_main: bool = False
    positive: bool = False
    choices: type[Term] | None = None
    since: int = 1
    """The version of the site's format that first stores it."""


def declared(quantity: Quantity, *doubts: str, **facts: Any) -> Any:
    """A field of a dataclass that is empty by default, with its `Declaration`."""
    return field(default=None, metadata={"declaration": Declaration(quantity, doubts, **facts)})


def declarations(record: Any) -> dict[str, Declaration]:
    """The declared values of a dataclass, by attribute."""
    return {one.name: one.metadata["declaration"] for one in fields(record) if one.metadata}


def _main(quantity: Quantity, doubt: str, bound_attribute: str, not_reported: Flag) -> Any:
    return declared(
        quantity, doubt, bound_attribute=bound_attribute, not_reported=not_reported, is_main=True, positive=True
    )


def _bound(quantity: Quantity) -> Any:
    return field(default=False, metadata={"declaration": Declaration(quantity)})


_OF_MODULUS = (MODULUS, "modulus_is_lower_bound", Flag.MODULUS_NOT_REPORTED)
_OF_LIMIT = (LIMIT, "limit_is_lower_bound", Flag.LIMIT_NOT_REPORTED)
_OF_CREEP = (CREEP, "creep_is_lower_bound", Flag.CREEP_NOT_REPORTED)


@dataclass(frozen=True)
class Result:
    """Moduli and pressures are in kPa, and None where they are unknown. Tables show the values in this order."""

    source: Source
    modulus: float | None = _main(q.MODULUS, *_OF_MODULUS)
    limit_pressure: float | None = _main(q.LIMIT_PRESSURE, *_OF_LIMIT)
    net_limit_pressure: float | None = _main(q.NET_LIMIT_PRESSURE, *_OF_LIMIT)
    creep_pressure: float | None = _main(q.CREEP_PRESSURE, *_OF_CREEP)
    net_creep_pressure: float | None = _main(q.NET_CREEP_PRESSURE, *_OF_CREEP)
    at_rest_pressure: float | None = declared(q.AT_REST_PRESSURE, is_main=True)

    modulus_is_lower_bound: bool = _bound(q.MODULUS_IS_LOWER_BOUND)
    limit_is_lower_bound: bool = _bound(q.LIMIT_IS_LOWER_BOUND)
    creep_is_lower_bound: bool = _bound(q.CREEP_IS_LOWER_BOUND)

    elastic_start: float | None = declared(q.ELASTIC_START)
    elastic_end: float | None = declared(q.ELASTIC_END)
    contact_pressure: float | None = declared(q.CONTACT_PRESSURE)
    """The pressure at rest as the curve shows it."""
    limit_method: LimitMethod | None = declared(q.LIMIT_METHOD, choices=LimitMethod)
    reciprocal_limit: float | None = declared(q.RECIPROCAL_LIMIT)
    hyperbola_limit: float | None = declared(q.HYPERBOLA_LIMIT)
    log_volume_limit: float | None = declared(q.LOG_VOLUME_LIMIT)
    unload_modulus: float | None = declared(q.UNLOAD_MODULUS, LOOPS, positive=True)
    reload_modulus: float | None = declared(q.RELOAD_MODULUS, LOOPS, positive=True)
    creep_exponent: float | None = declared(q.CREEP_EXPONENT, CREEP)

    flags: tuple[Flag, ...] = ()
    fingerprint: str | None = None
    """A digest of all that a reduced result was computed from. It no longer matches once an input changes."""
    withheld_modulus: float | None = None
    """A modulus that cannot be true, which waits here for the engineer to accept it. It is not stored."""

    @property
    def is_rejected(self) -> bool:
        return Flag.REJECTED in self.flags

    def changed(self, **values: Any) -> Result:
        """What `dataclasses.replace` gives, in a tenth of its time. Every reduction copies its result twice."""
        copy = object.__new__(Result)
        vars(copy).update(vars(self), **values)
        return copy


VALUES = declarations(Result)
