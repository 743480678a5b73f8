"""A soft layer buried under stiffer ground, whose compression is added apart. FHWA eq. 60 to 62; D.60 §4.4.2."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import accumulate

from ...ground.coverage import THIN
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER, Measure
from ..zone import Part
from .footing import Footing
from .settlement import SOFT_LAYER_CONTRAST

LEAST_CONTRAST = 3.0
"""From this contrast up to `SOFT_LAYER_CONTRAST`, a growing share of a layer is treated apart."""
NEAR_CONTRAST = 2.0
"""From this contrast, a notice says what a layer would give if it were treated apart."""
BASE_CONTRAST = 2.0
"""A layer counts in full where some ground under it is this many times stiffer, and not where none is stiffer."""


class Treatment(Enum):
    """Which layers are treated apart. The last two give what a notice sets beside the result."""

    NONE = auto()
    USUAL = auto()
    NEARLY_SOFT_TOO = auto()
    BOTTOMLESS_TOO = auto()


@dataclass(frozen=True)
class SoftLayer:
    top: float
    base: float
    modulus: float
    hard_modulus: float
    alpha: float
    stress_share: float
    share: float = 1.0
    """How much of it is treated apart, from 0 to 1."""

    def compression(self, net_pressure: float) -> float:
        """s″ (m) = α(1/E_soft − 1/E_hard)·Δσ·H, under a net pressure in kPa. FHWA eq. 62."""
        softness = 1 / self.modulus - 1 / self.hard_modulus
        return self.share * self.alpha * softness * self.stress_share * net_pressure * (self.base - self.top)


def buried_soft_layers(
    parts: Sequence[Part], firmest: Sequence[float], footing: Footing, treatment: Treatment
) -> tuple[tuple[SoftLayer, ...], list[Part]]:
    """The soft layers, and the same ground with the modulus and the α of the firm ground above in their place.

    E_hard is the harmonic mean of the ground between the base and the layer that is not itself soft. The rule is for a
    layer between stiffer ones, so `firmest` has the greatest modulus under each part. It can give several times the
    basic formula, and so comes in by degrees: with both contrasts, and with the first half metre of firm ground.
    """
    layers, stiffened = [], []
    thickness = compliance = alpha_sum = 0.0
    modulus = 0.0
    for part, below in zip(parts, firmest):
        # Ground of one modulus is one layer, however many tests it has, and is set against the ground above it all.
        if part.modulus != modulus:
            modulus = part.modulus
            hard, alpha = thickness / (compliance or 1.0), alpha_sum / (compliance or 1.0)
            softness = _softness(hard / modulus, thickness, treatment)
        share = softness and softness * (
            treatment is Treatment.BOTTOMLESS_TOO or ramp(below / modulus, 1.0, BASE_CONTRAST)
        )
        if share:
            stress = footing.mean_stress_share(part.top, part.base)
            layers.append(SoftLayer(part.top, part.base, modulus, hard, part.alpha, stress, share))
            stiffened.append(Part(part.top, part.base, hard, replace(part.rheology, alpha=alpha), share * part.weight))
        if share < 1:
            stiffened.append(part._replace(weight=(1 - share) * part.weight) if share else part)
        firm = (1 - softness) * (part.base - part.top)
        thickness += firm
        compliance += firm / modulus
        alpha_sum += part.alpha * firm / modulus
    return tuple(layers), stiffened


def _softness(contrast: float, cover: float, treatment: Treatment) -> float:
    """From 0 to 1, for a layer that is so many times softer than the `cover` (m) of firm ground above it."""
    if contrast <= NEAR_CONTRAST:
        return 0.0
    contrast = round(contrast, 9)
    if treatment is Treatment.NEARLY_SOFT_TOO and contrast > NEAR_CONTRAST:
        return 1.0
    return ramp(contrast, LEAST_CONTRAST, SOFT_LAYER_CONTRAST) * ramp(cover, 0.0, THIN)


def firmest_below(profile: GroundProfile, parts: Sequence[Part]) -> tuple[float, ...]:
    """The greatest E_M (kPa) from each part down, to the end of the boring."""

    def by_layer() -> tuple[list[float], list[float]]:
        layers = Measure.MODULUS.layers(profile)
        return [one.top for one in layers], list(accumulate((one.value for one in reversed(layers)), max))[::-1]

    tops, greatest = profile.remembered(firmest_below, by_layer)
    return tuple(greatest[bisect_right(tops, (part.top + part.base) / 2) - 1] for part in parts)


def depth_ranges(layers: Sequence[SoftLayer]) -> list[tuple[float, float]]:
    """The top and the base (m) of each run of layers that touch."""
    ranges: list[tuple[float, float]] = []
    for layer in layers:
        touches = ranges and layer.top - ranges[-1][1] <= SLIVER
        ranges.append((ranges.pop()[0] if touches else layer.top, layer.base))
    return ranges


def ramp(value: float, start: float, end: float) -> float:
    """0 up to `start`, 1 from `end`, and linear between."""
    return 0.0 if value <= start else 1.0 if value >= end else (value - start) / (end - start)
