"""Springs with Schmitt's subgrade modulus, the usual one in French practice, over the whole wall.

Schmitt's paper was not to hand. Two public accounts agree on the formula.
"""

from __future__ import annotations

from .... import quantities as q
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import localised, tr
from ....quantities import walls as qw
from ...steps import Step
from ..earth_pressure import WallLayer
from ..method import WallRule, with_modulus
from ..wall import Wall

FACTOR = 2.1


def schmitt_subgrade_modulus(modulus: float, alpha: float, stiffness: float) -> float:
    """k = 2.1(E_M/α)^(4/3)/(EI)^(1/3) (kPa/m), from E_M (kPa) and EI (kN·m²/m). Schmitt."""
    return float(FACTOR * (modulus / alpha) ** (4 / 3) / stiffness ** (1 / 3))


class SchmittSprings(WallRule):
    measures = (Measure.MODULUS,)
    used_inputs = (q.ALPHA,)
    holds_above_excavation = True

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        def spring(modulus: float, alpha: float) -> float:
            return schmitt_subgrade_modulus(modulus, alpha, wall.bending_stiffness)

        return with_modulus(profile, wall, layer, spring)

    def formulas(self) -> list[str]:
        return [
            tr("Over the whole wall both lines have Schmitt's slope k, with E_M in kPa and EI in kN·m²/m:"),
            localised(f"k = {FACTOR}·(E_M/α)^{{4/3}}/(EI)^{{1/3}}; y_a = (p_0 − p_a)/k; y_p = (p_p − p_0)/k"),
        ]

    def steps(self, wall: Wall) -> list[Step]:
        return [Step(qw.WALL_STIFFNESS, wall.bending_stiffness, tr("given") if wall.stiffness else tr("assumed"))]

    def minor_measures(self, wall: Wall) -> tuple[Measure, ...]:
        """The limit pressure only helps to choose α."""
        return () if wall.alpha else (Measure.LIMIT,)


RULE = SchmittSprings()
