"""The warnings that put a wall's result in doubt."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...ground.profile import GroundProfile
from ...ground.slices import Measure, slices_between
from ...language import tr
from ...model.soils import Soil
from .cautions import LEAST_GOVERNING, governing_doubts
from .earth_pressure import faces_at
from .mesh import HAIR
from .terms import Passive, WallSprings
from .wall import USUAL_FRICTION_ANGLE, USUAL_STIFFNESS
from .wall_result import WallResult
from .wall_stability import stands

GREATEST_GRADIENT = 0.5
"""About half the upward gradient at which sand boils."""


def doubts_of(profile: GroundProfile, result: WallResult) -> list[str]:
    wall, doubts = result.wall, []
    if wall.strength_is_assumed:
        doubts.append(tr("No friction angle is given: {angle:g}° is assumed.", angle=USUAL_FRICTION_ANGLE))
    if wall.stiffness is None:
        doubts.append(tr("No bending stiffness is given: {value:g} kN·m²/m is assumed.", value=USUAL_STIFFNESS))
    if any(one.logged_soil is Soil.PEAT for one in slices_between(profile, 0.0, wall.length)):
        doubts.append(tr("Peat is given the same friction angle as the other ground, and its creep is not counted."))
    measures = [Measure.MODULUS] if wall.springs is WallSprings.PRESSUREMETER else []
    if wall.passive is Passive.MENARD:
        measures.append(Measure.LIMIT)
    governing = min(wall.embedment, max(LEAST_GOVERNING, wall.height))
    doubts += governing_doubts(profile, measures, wall.height, wall.height + governing)
    return doubts + _of_passive_pressure(profile, result) + _of_piping(result)


def _of_passive_pressure(profile: GroundProfile, result: WallResult) -> list[str]:
    """No ground gives a wall more than it gave the probe."""
    wall = result.wall
    if wall.passive is Passive.MENARD:
        if stands(profile, replace(wall, passive=Passive.CLASSICAL), result.layers, wall.embedment, 1.0):
            return []
        return [tr("On the classical passive pressure, which holds in the long term, this wall would fall.")]
    toe = wall.height + min(wall.embedment, result.required_embedment or wall.embedment)
    slices = slices_between(profile, wall.height, toe)
    if not slices:
        return []
    front = faces_at(profile, wall, result.layers, np.array([one.base - HAIR for one in slices]))[1]
    for one, gain in zip(slices, front.passive - front.at_rest):
        if one.limit and gain > one.limit.value:
            return [
                tr(
                    "At {depth:.3g} m the passive pressure is above the ground's limit pressure. The friction angle "
                    "overrates this ground, and the wall may fall.",
                    depth=one.base,
                )
            ]
    return []


def _of_piping(result: WallResult) -> list[str]:
    """Half of the head is taken as lost along the embedment, in front."""
    wall, behind, in_front = result.wall, result.water_behind, result.water_in_front
    if behind is None or in_front is None or in_front >= wall.length:
        return []
    if (gradient := (in_front - behind) / (2 * wall.embedment)) <= GREATEST_GRADIENT:
        return []
    return [
        tr(
            "Water would rise in front of the wall at a gradient of about {gradient:.2g}. The passive pressure is "
            "overrated, and the base may boil or heave.",
            gradient=gradient,
        )
    ]
