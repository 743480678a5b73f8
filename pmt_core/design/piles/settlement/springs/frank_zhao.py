"""Frank and Zhao's load-transfer curves, from public accounts of them. They have two slopes, which come from E_M."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .....ground.slices import Slice
from .....language import number, tr
from .....notice import Notice
from .....quantities import piles as pq
from ....classes import is_granular
from ....steps import Step
from ..solver import Shape
from .rule import Slope, SpringRule, pressuremeter_modulus

# The first slope is one of these factors times E_M/B. Soft rock counts as fine soil.
SHAFT_IN_FINE_SOIL, SHAFT_IN_GRANULAR_SOIL = 2.0, 0.8
TIP_IN_FINE_SOIL, TIP_IN_GRANULAR_SOIL = 11.0, 4.8
SECOND_SLOPE_DIVISOR = 5
"""It divides the slope from half the limit onward."""


class FrankZhao(SpringRule):
    @property
    def shape(self) -> Shape:
        # The first spring yields when the two together carry half the limit. The second then gives the second slope.
        second = 1 / SECOND_SLOPE_DIVISOR
        return (1 - second, (1 - second) / 2), (second, (1 + second) / 2)

    def shaft_slope(self, ground: Slice) -> Slope:
        """k_s = 2E_M/B in fine soil, and 0.8E_M/B in granular soil, in kPa/m."""
        modulus = pressuremeter_modulus(ground)
        factor = SHAFT_IN_GRANULAR_SOIL if is_granular(ground.soil) else SHAFT_IN_FINE_SOIL
        return Slope(factor * modulus / self.capacity.case.pile.diameter, modulus)

    @property
    def _tip_factor(self) -> float:
        return TIP_IN_GRANULAR_SOIL if is_granular(self.capacity.tip_soil) else TIP_IN_FINE_SOIL

    def tip_slope(self) -> Slope:
        """k_b = 11E_M/B in fine soil, and 4.8E_M/B in granular soil, in kPa/m."""
        modulus = self.tip_modulus(pressuremeter_modulus)
        return Slope(self._tip_factor * modulus / self.capacity.case.base_diameter, modulus)

    def notices(self, shaft: Sequence[Slice]) -> Iterator[Notice]:
        """The factors step between soils, so a fine soil may give stiffer springs than a sand twice as stiff."""
        ground = [*shaft, *self.ground_under_tip]
        for pair in zip(ground, ground[1:]):
            fine, granular = sorted(pair, key=lambda one: is_granular(one.soil))
            softer, stiffer = self.shaft_slope(fine), self.shaft_slope(granular)
            if softer.value > stiffer.value and pressuremeter_modulus(fine) < pressuremeter_modulus(granular) / 2:
                yield Notice.note(
                    "spring_factor_step",
                    "Frank and Zhao's factors give the {fine} stiffer springs than the {granular} beside it, although "
                    "it is much softer.",
                    fine=fine.soil,
                    granular=granular.soil,
                )

    def description(self) -> str:
        return tr(
            "Frank and Zhao's curves rise at a slope k to half their limit, and at k/{divisor} from there. With "
            "E = E_M, k_s = {granular:g}E/B in sand and gravel, and {fine:g}E/B elsewhere.",
            divisor=SECOND_SLOPE_DIVISOR,
            granular=SHAFT_IN_GRANULAR_SOIL,
            fine=SHAFT_IN_FINE_SOIL,
        )

    def tip_slope_step(self, slope: Slope) -> Step:
        return Step(pq.TIP_SLOPE, slope.value, f"{number(self._tip_factor)}E_b/B", tr("Frank and Zhao"))


RULE = FrankZhao
