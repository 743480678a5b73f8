"""A soft layer buried under stiffer ground, whose compression is added apart. FHWA eq. 60 to 62; D.60 §4.4.2."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...ground.profile import GroundProfile, Layer
from ...ground.slices import SLIVER, Measure
from ..zone import pieces_between, prevalent_rheology
from .footing import Footing
from .settlement import SOFT_LAYER_CONTRAST


@dataclass(frozen=True)
class SoftLayer:
    top: float
    base: float
    modulus: float
    hard_modulus: float
    alpha: float
    stress_share: float

    def compression(self, net_pressure: float) -> float:
        """s″ (m) = α(1/E_soft − 1/E_hard)·Δσ·H, under a net pressure in kPa. FHWA eq. 62."""
        softness = 1 / self.modulus - 1 / self.hard_modulus
        return self.alpha * softness * self.stress_share * net_pressure * (self.base - self.top)


def buried_soft_layers(
    profile: GroundProfile, footing: Footing, alpha: float | None, contrast: float = SOFT_LAYER_CONTRAST
) -> tuple[tuple[SoftLayer, ...], GroundProfile]:
    """The soft layers, and a profile in which each of them has the values of the test above it.

    A layer is a run of tests that are `contrast` times softer than the ground between them and the base. One that the
    tests do not see the bottom of is no thin layer, and is left to the basic formula and its warning.
    """
    found, results = [], list(profile.results)
    index_of = {test.depth: index for index, test in enumerate(profile.boring.tests)}
    for above, run in _soft_runs(profile, footing, contrast):
        top, base = run[0].top, run[-1].base
        own = alpha or prevalent_rheology(pieces_between(profile, top, base, 1.0)).alpha
        modulus = profile.harmonic_modulus(top, base).value
        found.append(SoftLayer(top, base, modulus, above.value, own, footing.mean_stress_share(top, base)))
        limit = above.result.net_limit_pressure if above.result else None
        for index in (index_of[layer.test_depth] for layer in run if layer.test_depth is not None):
            results[index] = replace(results[index], modulus=above.value, net_limit_pressure=limit)
    return tuple(found), replace(profile, results=results) if found else profile


def _soft_runs(profile: GroundProfile, footing: Footing, contrast: float) -> list[tuple[Layer, list[Layer]]]:
    """Each run of soft layers, with the layer above it.

    thickness/compliance is the harmonic mean of the moduli of the ground above that is not soft.
    """
    layers = [layer for layer in Measure.MODULUS.layers(profile) if layer.base > footing.depth + SLIVER]
    runs: list[tuple[Layer, list[Layer]]] = []
    run: list[Layer] = []
    above, thickness, compliance = layers[0], 0.0, 0.0
    for layer in layers:
        if thickness and contrast * layer.value < thickness / compliance:
            run.append(layer)
            continue
        if run and run[0].top < footing.settlement_base:
            runs.append((above, run))
        own = layer.base - max(layer.top, footing.depth)
        above, run, thickness, compliance = layer, [], thickness + own, compliance + own / layer.value
    return runs
