"""From ultimate resistances to the loads that each method allows, in kN."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..limit_state import LimitState
from .case import Case, Load
from .kinds import Method
from .terms import Each

GROUND_MODEL_FACTOR = 1.1
"""γ_Rd2 of NF P94-262."""
FHWA_SAFETY = 2.8
MENARD_TIP_SAFETY, MENARD_SHAFT_SAFETY = 3.0, 2.0
# For each limit state in turn: the first two divide the resistance, and the last two the creep load.
DIVISORS = {Method.NF: (1.1, 1.0, 0.9, 1.1), Method.FASCICULE: (1.4, 1.2, 1.1, 1.4)}
TENSION_DIVISORS = {Method.NF: (1.15, 1.05, 1.1, 1.5), Method.FASCICULE: (1.4, 1.3, 1.4, np.inf)}
_MICROPILE_TENSION_DIVISORS = (1.4, 1.2, 1.1, 1.4)
_GROUTED = (10, 15, 17, 18, 19, 20)


@dataclass(frozen=True)
class Allowed:
    """A method of working loads has no ultimate limit states."""

    uls: Each
    accidental: Each
    characteristic: Each
    permanent: Each

    def at(self, state: LimitState) -> Each:
        value = list(vars(self).values())[list(LimitState).index(state)]
        return self.characteristic if value is None else value


@dataclass(frozen=True)
class Limits:
    compression: Allowed
    tension: Allowed
    creep: Each = None
    tension_creep: Each = None
    model_factor: Each = None
    tension_model_factor: Each = None
    characteristic_tip: Each = None
    characteristic_shaft: Each = None
    characteristic_tension: Each = None
    weight: Each = None

    def against(self, load: Load) -> Each:
        return (self.tension if load.force < 0 else self.compression).at(load.state)


def limits_of(case: Case, tip: Each, shaft: Each, tension: Each, lengths: Each, is_in_chalk: Each) -> Limits:
    pile = case.pile
    if case.method is Method.NF:
        factor, tension_factor = model_factors(case, is_in_chalk)
        divisor = GROUND_MODEL_FACTOR * factor
        found = characteristic_limits(
            case, tip / divisor, shaft / divisor, tension / (GROUND_MODEL_FACTOR * tension_factor)
        )
        return replace(found, model_factor=factor, tension_model_factor=tension_factor)
    if case.method is Method.FASCICULE:
        return _french_limits(case, tip, shaft, tension)
    if case.method is Method.FHWA:
        # Eq. 79 to 81.
        weight = pile.unit_weight * pile.material_area * lengths
        creep = tip / (1.5 if pile.kind.displaces else 2) + shaft / 1.5
        safe = (tip + shaft) / FHWA_SAFETY - weight
        return Limits(_working(safe), _working(tension / FHWA_SAFETY), creep, weight=weight)
    safe = tip / MENARD_TIP_SAFETY + shaft / (MENARD_TIP_SAFETY if case.cone else MENARD_SHAFT_SAFETY)
    return Limits(_working(safe), _working(tension / MENARD_SHAFT_SAFETY))


def model_factors(case: Case, is_in_chalk: Each) -> tuple[Each, Each]:
    """γ_Rd1 of NF P94-262, in compression and in tension."""
    is_grouted = case.pile.kind.category in _GROUTED
    compression, tension = (
        np.where(is_in_chalk, given or (2.0 if is_grouted else in_chalk), given or (2.0 if is_grouted else usual))
        for given, usual, in_chalk in ((case.model_factor, 1.15, 1.4), (case.tension_model_factor, 1.4, 1.7))
    )
    return compression, tension


def characteristic_limits(case: Case, tip: Each, shaft: Each, tension: Each) -> Limits:
    """NF P94-262, from characteristic resistances."""
    found = _french_limits(case, tip, shaft, tension)
    return replace(found, characteristic_tip=tip, characteristic_shaft=shaft, characteristic_tension=tension)


def creep_share(case: Case) -> float:
    """Of the tip's resistance. That of the shaft is 0.7."""
    return 0.7 if case.pile.kind.displaces else 0.5


def tension_divisors(case: Case) -> tuple[float, ...]:
    is_micropile = case.method is Method.FASCICULE and case.pile.is_micropile
    return _MICROPILE_TENSION_DIVISORS if is_micropile else TENSION_DIVISORS[case.method]


def _french_limits(case: Case, tip: Each, shaft: Each, tension: Each) -> Limits:
    creep, tension_creep = creep_share(case) * tip + 0.7 * shaft, 0.7 * tension
    return Limits(
        _divided(tip + shaft, creep, DIVISORS[case.method]),
        _divided(tension, tension_creep, tension_divisors(case)),
        creep,
        tension_creep,
    )


def _divided(resistance: Each, creep: Each, divisors: tuple[float, ...]) -> Allowed:
    return Allowed(*(value / divisor for value, divisor in zip((resistance, resistance, creep, creep), divisors)))


def _working(safe: Each) -> Allowed:
    return Allowed(None, None, safe, safe)
