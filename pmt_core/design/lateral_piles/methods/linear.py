"""Linear springs: those of a constant that is given, and what the rules in the modules `linear_*` share."""

from __future__ import annotations

from ....ground.profile import GroundProfile
from ....ground.slices import Measure, slices_between
from ....language import tr
from ....notice import Notice
from ....quantities import lateral_piles as ql
from ..layers import CurveSource, straight_layer
from ..method import CurveUse, NoteWriter, PileSprings, springs_named
from ..pile import LateralPile
from ..solution import PileSolution

GREATEST_SHARE = 0.02
"""A linear spring suits deflections up to this share of the width. Briaud, Smith and Meyer, §2.2.1."""


class LinearSprings(PileSprings):
    """Springs P = K·y. Their `measures` must include the limit pressure, which gives the ultimate load."""

    has_a_limit = False

    @property
    def greatest_deflection(self) -> float:
        """The deflection (m) at the ground up to which the rule holds."""
        return GREATEST_SHARE * self.pile.width

    def notices_on(self, solution: PileSolution) -> list[Notice]:
        if solution.deflected is None or abs(solution.deflected.ground_deflection) <= self.greatest_deflection:
            return []
        return [
            Notice.doubt(
                "linear_range_exceeded",
                "Choose a method whose springs yield: beyond {most:.3g} mm at the ground, linear springs are likely "
                "to underestimate the deflection.",
                most=1000 * self.greatest_deflection,
            )
        ]


class GivenConstant(LinearSprings):
    """The engineer's own constant. Where none is given, the pile gets the springs of its `spring_rule` instead."""

    used_inputs = (ql.SPRING_CONSTANT,)

    @classmethod
    def of(cls, profile: GroundProfile, pile: LateralPile) -> PileSprings:
        if pile.spring_constant is None:
            return springs_named(pile.spring_rule).of(profile, pile)
        slices = slices_between(profile, 0.0, pile.length)
        layers = tuple(straight_layer(one, pile.width, pile.spring_constant, CurveSource.GIVEN) for one in slices)
        return cls(pile, profile, (Measure.LIMIT,), layers, ())

    @classmethod
    def curve_use(cls, spring_rule: str | None) -> CurveUse:
        return CurveUse.WHERE_PRESENT if spring_rule is None else springs_named(spring_rule).curve_use(spring_rule)

    def explain(self, note: NoteWriter, solution: PileSolution) -> None:
        note.formula(tr("P = K·y, with the spring constant that is given."))
        self.explain_layers(note)


SPRINGS = GivenConstant
