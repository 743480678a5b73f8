"""The ultimate shear (kN) of a pile by rules of thumb, at which it deflects by a tenth of its width."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

from ...ground.profile import GroundProfile
from ...language import tr
from ...quantities import lateral_piles as ql
from ..steps import Step
from .layers import mean_limit, self_consistent_depth
from .pile import LateralPile

LONGEST_LEVER = 1e6


@dataclass(frozen=True)
class RulesOfThumb:
    """Each rule's depth (m), the mean p_L* (kPa) over it, and its load."""

    critical_depth: float
    critical_limit: float
    fhwa: float
    transfer_length: float
    lever: float
    zero_shear_depth: float
    zero_shear_limit: float
    guide: float

    @property
    def least(self) -> float:
        return min(self.fhwa, self.guide)


def relative_rigidity(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """RR = (EI/p_L*)^¼/B, from EI (kN·m²), B (m) and p_L* (kPa). Briaud, Smith and Meyer, eq. 5."""
    return float((stiffness / net_limit_pressure) ** 0.25 / width)


def fhwa_critical_depth(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """D_c = (3B/4)(RR − 5), and B at least. FHWA eq. 132 and 133."""
    return width * max(1.0, 0.75 * (relative_rigidity(stiffness, width, net_limit_pressure) - 5))


def lever_arm(pile: LateralPile, transfer_length: float) -> float:
    """e = M_0/H (m) at the ground: (1 − f)(M/H + h) + f·(h − l0)/2, as in a long pile, and never below zero."""
    fixity, height = pile.fixity, pile.free_length
    if pile.rotation_stiffness:
        fixity = 1 / (1 + pile.ground_stiffness / (height + transfer_length) / pile.rotation_stiffness)
    applied = min(max(pile.moment / pile.shear, -LONGEST_LEVER), LONGEST_LEVER) if pile.shear else 0.0
    return max(0.0, (1 - fixity) * (applied + height) + fixity * (height - transfer_length) / 2)


def zero_shear_depth(length: float, transfer_length: float, lever: float = 0.0) -> float:
    """D_v = l0·arctan(l0/(l0 + 2e)) for a long pile and L²/3(L + 2e) for a rigid one. FHWA eq. 103 and 125.

    With no moment these are the guide's (π/4)·l0 and L/3. The lesser also serves between the two.
    """
    long = transfer_length * math.atan2(transfer_length, transfer_length + 2 * lever)
    return min(long, length**2 / (3 * (length + 2 * lever)))


def guide_ultimate(limit_pressure: float, width: float, depth: float) -> float:
    """H_ou = ¾·p_L·B·D_v. Briaud's rule, in the TEXAM practice guide, figure 24."""
    return 0.75 * limit_pressure * width * depth


def rules_of_thumb(profile: GroundProfile, pile: LateralPile, transfer_length: float) -> RulesOfThumb:
    """Q_u = p_L*·B·D_c is FHWA eq. 131. Both rules take the net pressure, and no ground below the tip."""
    mean, width = partial(mean_limit, profile), pile.width
    critical = self_consistent_depth(
        lambda depth: fhwa_critical_depth(pile.ground_stiffness, width, mean(depth)), pile.length
    )
    lever = lever_arm(pile, transfer_length)
    shallow = zero_shear_depth(pile.length, transfer_length, lever)
    guide = guide_ultimate(mean(shallow), width, shallow)
    fhwa = mean(critical) * width * critical
    return RulesOfThumb(critical, mean(critical), fhwa, transfer_length, lever, shallow, mean(shallow), guide)


def rule_of_thumb_steps(
    rules: RulesOfThumb, is_restrained: bool, has_head_spring: bool, springs_remark: str
) -> list[Step]:
    """For the note. `springs_remark` says which springs gave the transfer length."""
    guide = tr("TEXAM practice guide, figure 24")
    lever = "(1 − f)(M/H + h) + f·(h − l_0)/2" if is_restrained else "M/H + h"
    if has_head_spring:
        lever += ", f = k_θ/(k_θ + EI/(h + l_0))"
    depth = "min(l_0·arctan(l_0/(l_0 + 2e)), L^2/(3(L + 2e)))" if rules.lever else "min((π/4)·l_0, L/3)"
    return [
        Step(ql.RULE_DEPTH, rules.critical_depth, "max(B, (3/4)((EI/p_L*)^{1/4} − 5·B)) ≤ L", "FHWA, §9.6"),
        Step(ql.MEAN_LIMIT, rules.critical_limit),
        Step(ql.FHWA_ULTIMATE, rules.fhwa, "p_L*·B·D_c", "FHWA, §9.6"),
        Step(ql.TRANSFER_LENGTH, rules.transfer_length, springs_remark),
        Step(ql.LEVER_ARM, rules.lever or None, lever),
        Step(ql.ZERO_SHEAR_DEPTH, rules.zero_shear_depth, depth, "FHWA, §9.2, §9.3" if rules.lever else guide),
        Step(ql.MEAN_LIMIT, rules.zero_shear_limit),
        Step(ql.GUIDE_ULTIMATE, rules.guide, "(3/4)·p_L*·B·D_v", guide),
    ]
