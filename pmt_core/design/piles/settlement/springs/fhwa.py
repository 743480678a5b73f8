"""The load-transfer curves of FHWA-IP-89-008 §8.3. They are elastic-plastic, with slopes from the reload modulus."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from .....ground.rheology import reload_ratio
from .....ground.slices import Slice
from .....language import tr
from .....model.soils import Soil
from .....notice import Notice
from .....quantities import piles as pq
from ....steps import Step
from ..solver import ELASTIC_PLASTIC, Shape
from .rule import Slope, SpringRule, pressuremeter_modulus


class FhwaSprings(SpringRule):
    INPUTS_USED = (pq.POISSON, pq.RELOAD_RATIO)

    @property
    def shape(self) -> Shape:
        return ELASTIC_PLASTIC

    def shaft_slope(self, ground: Slice) -> Slope:
        """k_s = E_R/((1 + ν)(1 + ln(L/B))·B) in kPa/m, where L is the length in the ground. §8.3."""
        modulus, diameter = self._reload_modulus(ground), self.capacity.case.pile.diameter
        spread = 1 + math.log(max(1.0, self.capacity.embedded_length / diameter))
        return Slope(modulus / ((1 + self.poisson) * spread * diameter), modulus)

    def tip_slope(self) -> Slope:
        """k_b = 4E/(π(1 − ν²)·B) in kPa/m, as in the examples of §8.5. E is E_R under a driven pile, and else E_M."""
        case = self.capacity.case
        modulus = self.tip_modulus(self._reload_modulus if case.pile.kind.displaces else pressuremeter_modulus)
        return Slope(4 / (math.pi * (1 - self.poisson**2)) * modulus / case.base_diameter, modulus)

    def _reload_modulus(self, ground: Slice) -> float:
        return ground.reload_modulus or (self.reload_ratio or reload_ratio(ground.soil)) * pressuremeter_modulus(ground)

    def description(self) -> str:
        return tr(
            "FHWA's curves rise at a slope k to their limit. With E = E_R and L in the ground, "
            "k_s = E/((1 + ν)(1 + ln(L/B))·B). E_b is from E_R under a driven pile, and from E_M under a bored one."
        )

    def tip_slope_step(self, slope: Slope) -> Step:
        return Step(pq.TIP_SLOPE, slope.value, "4E_b/(π(1 − ν^2)·B)", "FHWA §8.3, §8.5")

    def notices(self, shaft: Sequence[Slice]) -> Iterator[Notice]:
        tip_reloads = self.capacity.case.pile.kind.displaces and self.capacity.resistance.tip
        reloaded = [*shaft, *(self.ground_under_tip if tip_reloads else ())]
        if self.reload_ratio is None and not all(one.reload_modulus for one in reloaded):
            yield Notice.note(
                "reload_modulus_assumed",
                "With no reload loop, E_R is taken as {silt:g}E_M in silt, {sand:g}E_M in sand and gravel, and "
                "{other:g}E_M elsewhere.",
                silt=reload_ratio(Soil.SILT),
                sand=reload_ratio(Soil.SAND),
                other=reload_ratio(Soil.CLAY),
            )


RULE = FhwaSprings
