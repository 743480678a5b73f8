"""Ménard's passive limit, p_p = p_L*/K_B + p_0, for short-term loads. FHWA §10.4, eq. 139."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .... import quantities as q
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import tr
from ....model.soils import Soil
from ....notice import Notice
from ....quantities import walls as qw
from ...alpha_steps import NOTED_RISE
from ...lateral_ground import FRICTIONAL, modulus_layer, net_limit
from ...steps import Step
from ..earth_pressure import WallLayer
from ..method import WallRule, wall_layers
from ..solution import WallSolution
from ..stability import falling_stage
from ..wall import Wall

# fmt: off
MODULUS_RATIOS      = (10.0, 15.0)  # E/p_L
FRICTIONAL_DIVISORS = ( 3.5,  4.2)  # K_B
COHESIVE_DIVISORS   = ( 2.7,  3.2)  # K_B
# fmt: on


def passive_divisor(soil: Soil, modulus_ratio: float) -> float:
    """K_B is linear in E/p_L between the two values that FHWA gives. Beyond them it is held."""
    divisors = FRICTIONAL_DIVISORS if soil in FRICTIONAL else COHESIVE_DIVISORS
    return float(np.interp(modulus_ratio, MODULUS_RATIOS, divisors))


class MenardPassive(WallRule):
    measures = (Measure.LIMIT,)
    used_inputs = (qw.PASSIVE_DIVISOR,)

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        limit, divisor, ratio = net_limit(profile, layer.ground), wall.passive_divisor, None
        if divisor is None:
            ratio = modulus_layer(profile, layer.ground).value / limit
            divisor = passive_divisor(layer.ground.soil, ratio)
        steps = (*layer.steps, Step(q.MODULUS_RATIO, ratio), Step(qw.PASSIVE_DIVISOR, divisor))
        return replace(
            layer, passive_gain=limit / divisor, steps=steps, notices=(*layer.notices, *_range_notices(ratio))
        )

    def formulas(self) -> list[str]:
        return [tr("Below the excavation, p_p = p_L*/K_B + p_0 instead (FHWA, §10.4).")]

    def notices_on(self, profile: GroundProfile, solution: WallSolution) -> list[Notice]:
        notices = [
            Notice.note(
                "passive_limit_short_term",
                "Ménard's passive limit can be many times the classical one. It holds for short-term loads only.",
            )
        ]
        classical = [replace(layer, passive_gain=None) for layer in solution.layers]
        if falling_stage(profile, solution.wall, classical, solution.wall.embedment, False):
            notices.append(
                Notice.doubt(
                    "wall_falls_in_long_term",
                    "On the classical passive pressure, which holds in the long term, this wall would fall.",
                )
            )
        return notices + _lower_divisor_notices(profile, solution)


RULE = MenardPassive()


def _lower_divisor_notices(profile: GroundProfile, solution: WallSolution) -> list[Notice]:
    """K_B falls with the modulus, so of two grounds with one limit pressure the softer is given the more resistance."""
    wall, required = solution.wall, solution.required_embedment
    if wall.passive_divisor or not required:
        return []
    stiff = [
        replace(one, passive_gain=net_limit(profile, one.ground) / passive_divisor(one.ground.soil, MODULUS_RATIOS[1]))
        for one in wall_layers(profile, wall, wall.height + NOTED_RISE * required)
    ]
    if falling_stage(profile, wall, stiff, NOTED_RISE * required, True) is None:
        return []
    return [
        Notice.note(
            "passive_divisor_lower",
            "K_B is lower where E_M/p_L* is under {high:g}. Stiffer ground of the same limit pressure would need a "
            "longer wall.",
            high=MODULUS_RATIOS[1],
        )
    ]


def _range_notices(modulus_ratio: float | None) -> list[Notice]:
    low, high = MODULUS_RATIOS
    if not modulus_ratio or low <= modulus_ratio <= high:
        return []
    return [
        Notice.note(
            "passive_divisor_out_of_range",
            "E_M/p_L* is outside {low:g} to {high:g}, for which K_B is given: the nearer value stands in.",
            low=low,
            high=high,
        )
    ]
