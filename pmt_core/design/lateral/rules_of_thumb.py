"""The ultimate shear (kN) of a free-headed pile loaded at the ground, at which it deflects by a tenth of its width."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...profile import GroundProfile
from ..ground import limit_integral
from .briaud import relative_rigidity
from .layers import own_depth
from .pile import LateralPile


@dataclass(frozen=True)
class RulesOfThumb:
    """Each rule's depth (m), the mean p_L* (kPa) over it, and its load."""

    critical_depth: float
    critical_limit: float
    fhwa: float
    transfer_length: float
    zero_shear_depth: float
    zero_shear_limit: float
    guide: float


def fhwa_critical_depth(stiffness: float, width: float, net_limit_pressure: float) -> float:
    """D_c = (3B/4)(RR − 5), and B at least. FHWA eq. 132 and 133."""
    return width * max(1.0, 0.75 * (relative_rigidity(stiffness, width, net_limit_pressure) - 5))


def zero_shear_depth(length: float, transfer_length: float) -> float:
    """D_v = (π/4)·l0 for a long pile and L/3 for a rigid one. The lesser also serves between the two."""
    return min(math.pi / 4 * transfer_length, length / 3)


def guide_ultimate(limit_pressure: float, width: float, depth: float) -> float:
    """H_ou = ¾·p_L·B·D_v. Briaud's rule, in the TEXAM practice guide, figure 24."""
    return 0.75 * limit_pressure * width * depth


def rules_of_thumb(profile: GroundProfile, pile: LateralPile, transfer_length: float) -> RulesOfThumb:
    """Q_u = p_L*·B·D_c is FHWA eq. 131. Both rules take the net pressure, and no ground below the tip."""

    def mean(depth: float) -> float:
        return limit_integral(profile, 0.0, depth) / depth

    width = pile.width
    critical = own_depth(lambda depth: fhwa_critical_depth(pile.ground_stiffness, width, mean(depth)), pile.length)
    shallow = zero_shear_depth(pile.length, transfer_length)
    guide = guide_ultimate(mean(shallow), width, shallow)
    fhwa = mean(critical) * width * critical
    return RulesOfThumb(critical, mean(critical), fhwa, transfer_length, shallow, mean(shallow), guide)
