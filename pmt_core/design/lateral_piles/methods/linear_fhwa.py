"""Linear springs from the first-load and reload moduli. FHWA §9.2."""

from __future__ import annotations

from .... import quantities as q
from ....ground.profile import GroundProfile
from ....ground.slices import Measure, slices_between
from ....quantities import lateral_piles as ql
from ...lateral_ground import modulus_layer
from ..layers import reload_loop_notices, straight_layer
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .linear import LinearSprings

GREATEST_DEFLECTION = 0.0127
"""The constant matches load tests at this deflection (m), and is too stiff beyond it."""


def fhwa_spring_constant(modulus: float, reload_modulus: float, displaces: bool) -> float:
    """K = E_0 + E_R (kPa), or 2·E_R for a full-displacement pile. FHWA eq. 88 and 89."""
    return reload_modulus + (reload_modulus if displaces else modulus)


class FhwaSprings(LinearSprings):
    used_inputs = (ql.SPRING_RULE, ql.DISPLACES)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        layers = []
        for ground in slices_between(profile, 0.0, pile.length):
            modulus = modulus_layer(profile, ground).value
            constant = fhwa_spring_constant(modulus, ground.reload_modulus or modulus, pile.displaces)
            layers.append(straight_layer(ground, pile.width, constant))
        notices = reload_loop_notices(one for one in layers if not one.ground.reload_modulus)
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), tuple(layers), tuple(notices))

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.NEVER

    @property
    def greatest_deflection(self) -> float:
        return GREATEST_DEFLECTION

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        constant = "2·E_R" if self.pile.displaces else "E_M + E_R"
        note.formula(f"P = K·y, K = {constant} (FHWA, §9.2).")
        self.explain_layers(note, (q.RELOAD_MODULUS, [one.ground.reload_modulus for one in self.layers]))


SPRINGS = FhwaSprings
