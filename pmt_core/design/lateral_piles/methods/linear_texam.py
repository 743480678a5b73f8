"""Linear springs by Briaud's rule. TEXAM practice guide, figure 24."""

from __future__ import annotations

from ....ground.profile import GroundProfile
from ....ground.slices import Measure, slices_between
from ....language import tr
from ....quantities import lateral_piles as ql
from ...lateral_ground import modulus_layer
from ..layers import straight_layer
from ..method import CurveUse, NoteWriter, PileSprings
from ..pile import LateralPile
from ..solution import PileSolution
from .linear import LinearSprings

CONSTANT_OVER_MODULUS = 2.3
"""K/E_M."""


class TexamSprings(LinearSprings):
    used_inputs = (ql.SPRING_RULE,)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        layers = tuple(
            straight_layer(ground, pile.width, CONSTANT_OVER_MODULUS * modulus_layer(profile, ground).value)
            for ground in slices_between(profile, 0.0, pile.length)
        )
        return cls(pile, profile, (Measure.MODULUS, Measure.LIMIT), layers, ())

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.NEVER

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        rule = tr("K = {factor:g}·E_M (TEXAM practice guide, figure 24)", factor=CONSTANT_OVER_MODULUS)
        note.formula(f"P = K·y, {rule}.")
        self.explain_layers(note)


SPRINGS = TexamSprings
