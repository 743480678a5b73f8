"""The classical passive pressure p_p = K_p·σ′_v + 2c′√K_p + u, below the excavation as above it.

It is FHWA eq. 135, with the cohesion of `strength.py`. The tests only check that the ground can give it.
"""

from __future__ import annotations

import numpy as np

from ....ground.profile import GroundProfile
from ....ground.slices import slices_between
from ....notice import Notice
from ...beam.mesh import SIDE_OFFSET
from ..earth_pressure import WallLayer, faces_at
from ..method import WallRule
from ..solution import WallSolution
from ..wall import Wall


class ClassicalPassive(WallRule):
    measures = ()
    used_inputs = ()

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        return layer

    def formulas(self) -> list[str]:
        return []

    def notices_on(self, profile: GroundProfile, solution: WallSolution) -> list[Notice]:
        """The ground cannot give a wall more pressure than it gave the probe."""
        wall = solution.wall
        toe = wall.height + min(wall.embedment, solution.required_embedment or wall.embedment)
        slices = slices_between(profile, wall.height, toe)
        if not slices:
            return []
        front = faces_at(profile, wall, solution.layers, np.array([one.base - SIDE_OFFSET for one in slices]))[1]
        for one, gain in zip(slices, front.passive - front.at_rest):
            if one.limit and gain > one.limit.value:
                return [
                    Notice.doubt(
                        "passive_above_limit_pressure",
                        "At {depth:.3g} m the passive pressure is above the ground's limit pressure. The friction "
                        "angle overrates this ground, and the wall may fall.",
                        depth=one.base,
                    )
                ]
        return []


RULE = ClassicalPassive()
