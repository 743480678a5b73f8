"""The rules that have the same form in NF P94-262 and Fascicule 62. Each standard has its own factors."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic, NamedTuple

import numpy as np

from ....language import localised, number, tr
from ....model.site import Array
from ....quantities import piles as pq
from ...limit_state import LimitState
from ...steps import Step
from ..ground import PileGround
from ..method import socket_step
from ..resistance import ByState, Limits, Resistance, Value

LEAST_A = 0.5  # m
ZONE_BELOW = 3
"""The zone of the tip goes down this many times a."""


def tip_zone(ground: PileGround, width: float, depths: Array) -> tuple[Array, Array]:
    """From D − b to D + 3a (m), with a = max(B/2, 0.5 m), and b the lesser of a and the length in the tip's soil."""
    a = max(width / 2, LEAST_A)
    return np.maximum(depths - a, ground.layer_tops[ground.index_under(depths)]), depths + ZONE_BELOW * a


def zone_steps(resistance: Resistance[float], source: str) -> list[Step]:
    tip = resistance.tip_terms
    return [
        Step(pq.SOIL_LENGTH, resistance.soil_length),
        socket_step(resistance),
        Step(pq.ZONE_TOP, tip.zone_top, localised(f"D − min(a; h_s); a = max(B/2; {LEAST_A:g} m)"), source),
        Step(pq.ZONE_BASE, tip.zone_base, f"D + {ZONE_BELOW}a", source),
        Step(pq.EQUIVALENT_LIMIT, tip.limit, tr("mean of p_L* from z_1 to z_2"), source),
    ]


@dataclass(frozen=True)
class FrenchLimits(Limits[Value], Generic[Value]):
    tension_creep: Value


class Divisors(NamedTuple):
    """The first two divide the resistance, and the last two divide the creep load."""

    uls: float
    accidental: float
    characteristic: float
    permanent: float

    def applied(self, resistance: Value, creep: Value) -> ByState[Value]:
        return ByState(
            resistance / self.uls, resistance / self.accidental, creep / self.characteristic, creep / self.permanent
        )


class StateFactors(NamedTuple):
    """A standard's factors for one pile. The creep load is `tip_creep`·R_b + `shaft_creep`·R_s."""

    tip_creep: float
    shaft_creep: float
    compression: Divisors
    tension: Divisors

    def limits(self, tip: Value, shaft: Value, tension: Value) -> FrenchLimits[Value]:
        """The design resistances (kN) at the four limit states."""
        creep, tension_creep = self.tip_creep * tip + self.shaft_creep * shaft, self.shaft_creep * tension
        return FrenchLimits(
            self.compression.applied(tip + shaft, creep),
            self.tension.applied(tension, tension_creep),
            creep,
            tension_creep,
        )

    def steps(
        self, limits: FrenchLimits[float], symbols: tuple[str, str, str], source: str, rare_source: str
    ) -> list[Step]:
        """`symbols` name the three arguments of `limits`. `rare_source` is cited for tension and for accidents."""
        tip, shaft, tension = symbols
        of_tip, of_shaft = number(self.tip_creep), number(self.shaft_creep)
        steps = [
            Step(pq.CREEP_LOAD, limits.creep, f"{of_tip}{tip} + {of_shaft}{shaft}", source),
            Step(pq.TENSION_CREEP_LOAD, limits.tension_creep, f"{of_shaft}{tension}", rare_source),
        ]
        for quantities, allowed, divisors, whole, creep, usual_source in (
            (pq.COMPRESSION_LIMITS, limits.compression, self.compression, f"({tip} + {shaft})", "R_cr", source),
            (pq.TENSION_LIMITS, limits.tension, self.tension, tension, "R_tcr", rare_source),
        ):
            for quantity, state, divisor in zip(quantities, LimitState, divisors):
                formula = f"{whole if state.is_ultimate else creep}/{number(divisor)}"
                formula = tr("none is allowed") if math.isinf(divisor) else formula
                cited = rare_source if state is LimitState.ACCIDENTAL else usual_source
                steps.append(Step(quantity, allowed.at(state), formula, cited))
        return steps
