"""Settlements without load-transfer curves: the quick rules, Ménard's rule T4, and a group. In m, kN and kPa."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .... import quantities as q
from ....errors import CalculationError
from ....ground.profile import GroundProfile
from ....language import localised, number, tr
from ....quantities import piles as pq
from ...footings.footing import Footing
from ...footings.methods.fhwa import SETTLEMENT_RULE as FHWA
from ...footings.settlement import FootingSettlement, footing_settlement
from ...steps import Step
from ...zone import pieces_between, prevalent_rheology
from ..capacity import Capacity
from ..groups.grid import Group
from ..kinds import OPEN_SECTIONS
from ..methods.menard import equivalent_ground

BORED_SETTLEMENT, DRIVEN_SETTLEMENT, UNLIKELY_SETTLEMENT = 0.006, 0.009, 0.0125
"""FHWA eq. 83 and 84, and §8.3, as shares of the diameter."""
T4_EMBEDMENT, T4_RADIUS = 5.0, 1.0
"""Rule T4 holds under this h_e/R and this radius."""
T4_SURFACE, T4_SLOPE = 0.8, 0.1
"""The terms of C_q."""
T4_REFERENCE_RADIUS = 0.3
T4_SQUARE_SHAPE = 1.12
"""λ_d. That of a circle is 1."""


@dataclass(frozen=True)
class QuickRules:
    diameter_share: float
    shortening: float
    usual: float
    unlikely: float

    def steps(self) -> list[Step]:
        return [
            Step(pq.SHORTENING, self.shortening, "F·L/(E_p·A)", "FHWA §8.3"),
            Step(pq.QUICK_SETTLEMENT, self.usual, f"{number(self.diameter_share)}B + Δ", "FHWA (83), (84)"),
            Step(pq.UNLIKELY_SETTLEMENT, self.unlikely, f"{number(UNLIKELY_SETTLEMENT)}B + Δ", "FHWA §8.3"),
        ]


@dataclass(frozen=True)
class RuleT4:
    """Outside the rule's range there is no settlement."""

    radius: float
    embedment: float
    coefficient: float
    pressure: float
    modulus: float
    alpha: float
    shape: float
    settlement: float | None

    def steps(self) -> list[Step]:
        source = "D.60 §4.5.1"
        coefficient = localised(f"1/({T4_SURFACE:g} + {T4_SLOPE:g}D_e/R); R = B/2")
        settlement = localised(f"C_q·q′/(2E)·R_0·(λ_d·R/R_0)^α; R_0 = min(R; {T4_REFERENCE_RADIUS:g} m)")
        return [
            Step(pq.EMBEDMENT, self.embedment, tr("by Ménard's rules R4 and R5"), "D.60 §3.4"),
            Step(pq.EMBEDMENT_COEFFICIENT, self.coefficient, coefficient, source),
            Step(pq.HEAD_PRESSURE, self.pressure, "F/A_b", source),
            Step(pq.SPRING_MODULUS, self.modulus, tr("harmonic mean from D to D + B")),
            Step(q.ALPHA, self.alpha, tr("of the prevalent soil")),
            Step(pq.SHAPE_COEFFICIENT, self.shape, "", source),
            Step(pq.T4_SETTLEMENT, self.settlement, settlement, source),
        ]

    def why_left_out(self) -> str:
        return tr(
            "Ménard's rule T4 is left out. It is for plain round or square piers under {width:g} m wide, with an "
            "equivalent embedment under {radii:g} radii. Here that is {ratio:.3g} radii.",
            width=2 * T4_RADIUS,
            radii=T4_EMBEDMENT,
            ratio=self.embedment / self.radius,
        )


@dataclass(frozen=True)
class GroupSettlement:
    footing: Footing
    settlement: FootingSettlement


def quick_rules(capacity: Capacity, load: float, axial_stiffness: float) -> QuickRules:
    """At working loads, 0.006B for a bored pile and 0.009B for a driven one, plus QL/AE. FHWA eq. 83 and 84.

    Of 98 tested piles, 95 % settle less than 0.0125B plus QL/AE at half their ultimate load (§8.3).
    """
    pile, shortening = capacity.case.pile, load * capacity.resistance.length / axial_stiffness
    share = DRIVEN_SETTLEMENT if pile.kind.displaces else BORED_SETTLEMENT
    usual, unlikely = share * pile.diameter + shortening, UNLIKELY_SETTLEMENT * pile.diameter + shortening
    return QuickRules(share, shortening, usual, unlikely)


def rule_t4(profile: GroundProfile, capacity: Capacity, load: float) -> RuleT4:
    """w = C_q·(q′/2E)·R_0·(λ_d·R/R_0)^α, with C_q = 1/(0.8 + 0.1·h_e/R) and R_0 = min(R, 0.3 m). D.60 §4.5.1.

    E is the harmonic mean of E_M over a diameter under the base. The rule is for round and square piers.
    """
    case, depth = capacity.case, capacity.resistance.depth
    pile, radius = case.pile, case.pile.width / 2
    _, _, limit, integral = equivalent_ground(capacity.ground, radius, np.array([depth]))
    embedment = float(integral[0] / limit[0])
    modulus = profile.harmonic_modulus(depth, depth + 2 * radius).value
    alpha = prevalent_rheology(pieces_between(profile, depth, depth + 2 * radius, 1.0)).alpha
    coefficient = 1 / (T4_SURFACE + T4_SLOPE * embedment / radius)
    pressure, shape = load / pile.area, 1.0 if pile.is_round else T4_SQUARE_SHAPE
    reference = min(radius, T4_REFERENCE_RADIUS)
    settlement = coefficient * pressure / (2 * modulus) * reference * math.pow(shape * radius / reference, alpha)
    is_plain = pile.breadth is None and pile.kind.category not in OPEN_SECTIONS and not (case.bell or case.stripping)
    holds = is_plain and embedment / radius < T4_EMBEDMENT and radius < T4_RADIUS
    return RuleT4(radius, embedment, coefficient, pressure, modulus, alpha, shape, settlement if holds else None)


def group_settlement(profile: GroundProfile, capacity: Capacity, load: float, group: Group) -> GroupSettlement:
    """That of a footing with the group's plan and its whole load, at two thirds of the piles' depth. FHWA §8.6."""
    bell = capacity.case.bell
    if group.count * (bell.area if bell else capacity.case.pile.area) > group.width * group.length:
        raise CalculationError(tr("The piles do not fit in the group's plan. Give its sides over the outer piles."))
    surface = capacity.ground.surface
    footing = Footing(group.width, group.length, surface + 2 / 3 * (capacity.resistance.depth - surface))
    pressure = group.count * load / (group.width * group.length)
    return GroupSettlement(footing, footing_settlement(profile, footing, pressure, FHWA))
