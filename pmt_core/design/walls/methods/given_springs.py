"""Springs with the engineer's own subgrade modulus, over the whole wall. It takes the place of any other rule."""

from __future__ import annotations

from dataclasses import replace

from ....ground.profile import GroundProfile
from ....language import tr
from ....notice import Notice
from ....quantities import walls as qw
from ...steps import Step
from ..earth_pressure import WallLayer
from ..method import WallRule
from ..solution import WallSolution
from ..wall import Wall


class GivenSprings(WallRule):
    measures = ()
    used_inputs = ()
    holds_above_excavation = True

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        return replace(layer, subgrade_modulus=wall.subgrade_modulus)

    def formulas(self) -> list[str]:
        return [
            tr("Over the whole wall both lines have the slope k that is given:"),
            "y_a = (p_0 − p_a)/k; y_p = (p_p − p_0)/k",
        ]

    def steps(self, wall: Wall) -> list[Step]:
        return [Step(qw.SUBGRADE_MODULUS, wall.subgrade_modulus, tr("given"))]

    def notices_on(self, profile: GroundProfile, solution: WallSolution) -> list[Notice]:
        return [Notice.note("subgrade_modulus_given", "Your subgrade modulus takes the place of the method's springs.")]


RULE = GivenSprings()
