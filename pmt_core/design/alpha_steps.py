"""What the steps in the table of α do to the springs of piles and walls.

A spring softens as α rises, and the table's α rises in steps with E_M/p_L*. So ground whose modulus is just over a step
gets a softer spring than ground whose modulus is under it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..ground.profile import GroundProfile
from ..ground.rheology import steps_above
from ..ground.slices import Slice
from ..model.soils import Soil
from ..notice import Amount, Notice
from ..quantities import beam as qb
from .lateral_ground import alpha_of, modulus_layer

NEAR_STEP = 0.95
"""A test cannot tell on which side of a step the ground is, if E_M/p_L* is above this share of the step's."""
NOTED_RISE, DOUBTFUL_RISE = 1.04, 1.1


class AlphaStep(NamedTuple):
    """The step above this ground's E_M/p_L* that would soften its spring the most."""

    depth: float
    soil: Soil
    ratio: float
    step_ratio: float
    alpha: float
    step_alpha: float
    softening: float
    """The spring of ground that is just over the step, as a share of this ground's."""


def alpha_step_of(
    profile: GroundProfile, ground: Slice, given: float | None, spring: Callable[[float, float], float]
) -> AlphaStep | None:
    """`spring` gives the slope from E_M and α. None where no step would soften it, or α is not the table's."""
    test = modulus_layer(profile, ground)
    ratio = test.modulus_ratio
    if given or (ground.stratum and ground.stratum.alpha) or not ratio:
        return None
    modulus, own_alpha = test.value, alpha_of(profile, ground, None)[0]
    own = spring(modulus, own_alpha)
    steps = [
        AlphaStep(ground.top, ground.soil, ratio, at, own_alpha, alpha, spring(modulus * at / ratio, alpha) / own)
        for at, alpha in steps_above(ground.soil, own_alpha)
    ]
    return min((one for one in steps if one.softening < 1), key=lambda one: one.softening, default=None)


def alpha_step_notices(
    steps: Sequence[AlphaStep | None],
    deflection: float,
    allowed: float | None,
    deflection_with: Callable[[Sequence[float]], float],
) -> list[Notice]:
    """`steps` has one entry for each layer, and `deflection_with` solves again with each spring times a share.

    It is a doubt only if the ground that is close to a step changes the verdict, or the deflection by a tenth.
    """
    near = [one if one and one.ratio > NEAR_STEP * one.step_ratio else None for one in steps]
    for chosen, is_near in ((near, True), (steps, False)):
        if not (step := next(filter(None, chosen), None)):
            continue
        greater = deflection_with([one.softening if one else 1.0 for one in chosen])
        is_doubt = is_near and (greater > DOUBTFUL_RISE * deflection or deflection <= (allowed or -1.0) < greater)
        if is_doubt or (not is_near and greater > NOTED_RISE * deflection):
            notice = Notice.doubt(
                "alpha_step_softens_springs",
                "Enter α to settle this: the table's α for {soil} steps from {alpha:.2g} to {step_alpha:.2g} at "
                "E_M/p_L* = {step_ratio:g}, and the ground from {depth:.3g} m has {ratio:.3g}. Ground just over such "
                "steps would give a deflection of {deflection}.",
                soil=step.soil,
                alpha=step.alpha,
                step_alpha=step.step_alpha,
                step_ratio=step.step_ratio,
                depth=step.depth,
                ratio=step.ratio,
                deflection=Amount(qb.MAX_DEFLECTION, greater),
            )
            return [notice.doubt_if(is_doubt)]
    return []
