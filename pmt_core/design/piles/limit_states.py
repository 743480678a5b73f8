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
SHAFT_CREEP_SHARE = 0.7
_COATED_OR_GROUTED = (10, 15, 17, 18, 19, 20)


@dataclass(frozen=True)
class ByState:
    """A value for each limit state. A method of working loads has None for the ultimate ones."""

    uls: Each
    accidental: Each
    characteristic: Each
    permanent: Each

    def at(self, state: LimitState) -> Each:
        value = getattr(self, state.name.lower())
        return self.characteristic if value is None else value


# The first two divide the resistance, and the last two the creep load.
DIVISORS = {Method.NF: ByState(1.1, 1.0, 0.9, 1.1), Method.FASCICULE: ByState(1.4, 1.2, 1.1, 1.4)}
_TENSION_DIVISORS = {Method.NF: ByState(1.15, 1.05, 1.1, 1.5), Method.FASCICULE: ByState(1.4, 1.3, 1.4, np.inf)}
_MICROPILE_TENSION_DIVISORS = ByState(1.4, 1.2, 1.1, 1.4)


@dataclass(frozen=True)
class Limits:
    compression: ByState
    tension: ByState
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

    def factor(given: float | None, usual: float, in_chalk: float) -> Each:
        if case.pile.kind.category in _COATED_OR_GROUTED:
            usual = in_chalk = 2.0
        return np.where(is_in_chalk, given or in_chalk, given or usual)

    return factor(case.model_factor, 1.15, 1.4), factor(case.tension_model_factor, 1.4, 1.7)


def characteristic_limits(case: Case, tip: Each, shaft: Each, tension: Each) -> Limits:
    """NF P94-262, from characteristic resistances."""
    found = _french_limits(case, tip, shaft, tension)
    return replace(found, characteristic_tip=tip, characteristic_shaft=shaft, characteristic_tension=tension)


def tip_creep_share(case: Case) -> float:
    return 0.7 if case.pile.kind.displaces else 0.5


def tension_divisors(case: Case) -> ByState:
    is_micropile = case.method is Method.FASCICULE and case.pile.is_micropile
    return _MICROPILE_TENSION_DIVISORS if is_micropile else _TENSION_DIVISORS[case.method]


def _french_limits(case: Case, tip: Each, shaft: Each, tension: Each) -> Limits:
    creep, tension_creep = tip_creep_share(case) * tip + SHAFT_CREEP_SHARE * shaft, SHAFT_CREEP_SHARE * tension
    return Limits(
        _divided(tip + shaft, creep, DIVISORS[case.method]),
        _divided(tension, tension_creep, tension_divisors(case)),
        creep,
        tension_creep,
    )


def _divided(resistance: Each, creep: Each, divisors: ByState) -> ByState:
    return ByState(
        resistance / divisors.uls,
        resistance / divisors.accidental,
        creep / divisors.characteristic,
        creep / divisors.permanent,
    )


def _working(safe: Each) -> ByState:
    return ByState(None, None, safe, safe)
