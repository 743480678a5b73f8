"""Springs that reach their limits at the conventional movements, below the excavation as above it. FHWA §10.2.

The movements are those of `Wall.movements`, which every wall has above its excavation. No test is used.
"""

from __future__ import annotations

from ....ground.profile import GroundProfile
from ..earth_pressure import WallLayer
from ..method import WallRule
from ..wall import Wall


class ConventionalSprings(WallRule):
    measures = ()
    used_inputs = ()

    def applied(self, profile: GroundProfile, wall: Wall, layer: WallLayer) -> WallLayer:
        return layer

    def formulas(self) -> list[str]:
        return []


RULE = ConventionalSprings()
