"""Springs with Ménard's subgrade modulus for a wall. FHWA §10.4."""

from __future__ import annotations

from .... import quantities as q
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import localised, tr
from ....notice import Notice
from ....quantities import walls as qw
from ...steps import Step
from ..earth_pressure import WallLayer
from ..method import WallRule, with_modulus
from ..solution import WallSolution
from ..wall import Wall

DEVIATORIC_FACTOR = 0.133
"""In metres. FHWA eq. 138 is written in feet."""


def wall_subgrade_modulus(modulus: float, corrected_embedment: float, alpha: float) -> float:
    """k = E_M/(α·a/2 + 0.133(9a)^α) (kPa/m), from E_M (kPa) and a = 2h/3 (m). FHWA eq. 138."""
    a = 2 * corrected_embedment / 3
    return float(modulus / (alpha * a / 2 + DEVIATORIC_FACTOR * (9 * a) ** alpha))


class MenardSprings(WallRule):
    measures = (Measure.MODULUS,)
    used_inputs = (qw.CORRECTED_EMBEDMENT, q.ALPHA)

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        def spring(modulus: float, alpha: float) -> float:
            return wall_subgrade_modulus(modulus, _corrected_embedment(wall), alpha)

        return with_modulus(profile, wall, layer, spring)

    def formulas(self) -> list[str]:
        modulus = f"k = E_M/(α·a/2 + {DEVIATORIC_FACTOR}·(9a)^α)"
        return [
            tr("Below the excavation both lines have Ménard's slope k instead, with a in metres (FHWA, §10.4):"),
            localised(f"{modulus}; a = 2h/3; y_a = (p_0 − p_a)/k; y_p = (p_p − p_0)/k"),
        ]

    def steps(self, wall: Wall) -> list[Step]:
        return [
            Step(qw.CORRECTED_EMBEDMENT, _corrected_embedment(wall), tr("given") if wall.corrected_embedment else "D")
        ]

    def minor_measures(self, wall: Wall) -> tuple[Measure, ...]:
        """The limit pressure only helps to choose α."""
        return () if wall.alpha else (Measure.LIMIT,)

    def notices_on(self, profile: GroundProfile, solution: WallSolution) -> list[Notice]:
        if solution.wall.corrected_embedment is not None:
            return []
        return [
            Notice.note(
                "corrected_embedment_assumed",
                "The embedment stands in for the corrected embedment h, which a chart defines.",
            )
        ]


RULE = MenardSprings()


def _corrected_embedment(wall: Wall) -> float:
    return wall.corrected_embedment or wall.embedment
