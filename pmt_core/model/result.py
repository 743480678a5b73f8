"""A test's values, whether reported by someone else or reduced here."""

from __future__ import annotations

from dataclasses import dataclass

from .enumerations import LimitMethod, Source
from .flags import Flag


@dataclass(frozen=True)
class Result:
    """Moduli and pressures in kPa; None where a value is unknown."""

    source: Source
    modulus: float | None = None
    limit_pressure: float | None = None
    net_limit_pressure: float | None = None
    creep_pressure: float | None = None
    net_creep_pressure: float | None = None
    reload_modulus: float | None = None
    at_rest_pressure: float | None = None
    unload_modulus: float | None = None
    elastic_start: float | None = None
    elastic_end: float | None = None
    contact_pressure: float | None = None
    """The pressure at rest as the curve shows it."""
    reciprocal_limit: float | None = None
    hyperbola_limit: float | None = None
    log_volume_limit: float | None = None
    creep_exponent: float | None = None
    modulus_is_lower_bound: bool = False
    limit_is_lower_bound: bool = False
    creep_is_lower_bound: bool = False
    limit_method: LimitMethod | None = None
    flags: tuple[Flag, ...] = ()
    fingerprint: str | None = None
    """Of all that a reduced result was computed from. It no longer matches once an input changes."""
    withheld_modulus: float | None = None
    """One that cannot be true, and that waits here for the engineer to accept it. It is not stored."""

    @property
    def is_rejected(self) -> bool:
        return Flag.REJECTED in self.flags
