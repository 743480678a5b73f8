"""Linear springs with Ménard and Gambin's subgrade modulus. Briaud, Smith and Meyer, §2.2.8."""

from __future__ import annotations

from dataclasses import replace

from ....ground.profile import GroundProfile
from ....ground.slices import Measure, slices_between
from ....notice import Notice
from ....quantities import lateral_piles as ql
from ...lateral_ground import alpha_of, modulus_layer
from ..layers import BSM, PyLayer, straight_layer, with_alpha_step
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .linear import LinearSprings
from .menard import menard_subgrade_modulus, slope_formula


class MenardGambinSprings(LinearSprings):
    used_inputs = (ql.SPRING_RULE,)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        layers: list[PyLayer] = []
        notices: list[Notice] = []
        for ground in slices_between(profile, 0.0, pile.length):
            alpha, on_alpha = alpha_of(profile, ground, pile.alpha)
            constant = pile.width * menard_subgrade_modulus(modulus_layer(profile, ground).value, pile.width, alpha)
            layer = replace(straight_layer(ground, pile.width, constant), alpha=alpha)
            layers.append(with_alpha_step(profile, layer, pile, menard_subgrade_modulus))
            notices += on_alpha
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), tuple(layers), tuple(notices))

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.NEVER

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        note.formula(f"P = K·y, {slope_formula()} ({BSM}, §2.2.8).")
        self.explain_layers(note)


SPRINGS = MenardGambinSprings
