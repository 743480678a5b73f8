"""The ultimate shear (kN) of a pile by rules of thumb, at which it deflects by a tenth of its width."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

from ...ground.profile import GroundProfile
from .briaud import relative_rigidity
from .layers import mean_limit, own_depth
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
    critical = own_depth(lambda depth: fhwa_critical_depth(pile.ground_stiffness, width, mean(depth)), pile.length)
    lever = lever_arm(pile, transfer_length)
    shallow = zero_shear_depth(pile.length, transfer_length, lever)
    guide = guide_ultimate(mean(shallow), width, shallow)
    fhwa = mean(critical) * width * critical
    return RulesOfThumb(critical, mean(critical), fhwa, transfer_length, lever, shallow, mean(shallow), guide)
