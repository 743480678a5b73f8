"""A wide foundation on a soft layer over firm ground. D.60 §4.4.1; FHWA eq. 63 and 64."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...ground.coverage import THIN
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ..classes import SURFACE_FACTOR
from ..zone import Part, parts_of, pieces_between
from .case import FootingCase
from .footing import Footing
from .limit_pressure import MeanLimitPressure, mean_limit_pressure
from .settlement import SOFT_LAYER_CONTRAST, yield_factor
from .soft_layers import ramp

LEAST_CONTRAST = 2.0
"""The rule comes in as the firm ground grows from this many times stiffer than the layer to `SOFT_LAYER_CONTRAST`."""
NARROW, WIDE = 3.0, 6.0
"""In m. The rule is for rafts, and the books' own footings go without it, so it comes in between these widths."""
LEAST_THICKNESS = 1e-6  # m


class Sublayer(NamedTuple):
    part: Part
    stress_share: float

    def compression(self, net_pressure: float) -> float:
        """α·Δσ·Δz/E (m), before the increase β near failure. FHWA eq. 63."""
        part = self.part
        return part.alpha * self.stress_share * net_pressure * (part.base - part.top) / part.modulus


@dataclass(frozen=True)
class ThinLayer:
    """The ground that the rule compresses. Depths in m, and pressures in kPa."""

    firm_depth: float
    """It is below the sublayers where the soft ground is thicker than B/2, and infinite where there is none."""
    contrast_weight: float
    width_weight: float
    limit_pressure: MeanLimitPressure | None
    """p_Le*, and the part of the layer that gives it. None where no test has a limit pressure."""
    sublayers: tuple[Sublayer, ...]
    net_pressure: float = 0.0

    def under(self, net_pressure: float) -> ThinLayer:
        return replace(self, net_pressure=net_pressure)

    def beyond_steps(self) -> ThinLayer:
        return replace(self, sublayers=tuple(one._replace(part=one.part.beyond_step()) for one in self.sublayers))

    @property
    def weight(self) -> float:
        """How fully the rule applies, from 0 to 1."""
        return self.contrast_weight * self.width_weight

    @property
    def base(self) -> float:
        return self.sublayers[-1].part.base

    @property
    def is_carried_forward(self) -> bool:
        """The soft ground is too thick for the rule, and takes the value of the thickest layer that is not."""
        return self.firm_depth > self.base + LEAST_THICKNESS

    @property
    def safety(self) -> float | None:
        """F = 0.8·p_Le*/q, with the bearing factor of a surface foundation. FHWA §7.5. None under no pressure."""
        if self.limit_pressure is None or self.net_pressure <= 0:
            return None
        return SURFACE_FACTOR * self.limit_pressure.value / self.net_pressure

    @property
    def yield_factor(self) -> float | None:
        """β. None where the layer fails."""
        return yield_factor(math.inf if self.safety is None else self.safety)

    @property
    def settlement(self) -> float | None:
        """s (m) = Σ α·β·Δσ·Δz/E. FHWA eq. 63."""
        factor = self.yield_factor
        return factor and factor * sum(one.compression(self.net_pressure) for one in self.sublayers)

    def raised(self, general: float) -> float:
        """The general formula's settlement (m), raised towards the layer's by its weight. Infinite if it fails."""
        if not self.weight:
            return general
        own = self.settlement
        return math.inf if own is None else general + self.weight * max(0.0, own - general)


def thin_layers(profile: GroundProfile, case: FootingCase, parts: Sequence[Part]) -> tuple[ThinLayer, ...]:
    """Every layer on firm ground that may govern, the deepest first. `parts` are those of the basic formula.

    The rule holds to B/2, and can give five times the basic formula. So thicker soft ground keeps the value of its
    upper B/2, and does not settle less. Under a narrow footing the layers have no weight, and serve only for a notice.
    """
    footing = case.footing
    width_weight = ramp(footing.width, NARROW, WIDE)
    found, greatest = [], 0.0
    for depth, weight in reversed(_firm_ground(profile, footing, math.inf if width_weight else footing.width / 2)):
        if weight > greatest:
            found.append(_layer(profile, case, parts, depth, weight, width_weight))
            greatest = weight
    return tuple(found)


def thickest_layer(profile: GroundProfile, case: FootingCase, parts: Sequence[Part]) -> ThinLayer | None:
    """The upper B/2 as if firm ground lay under it, which is the most that the rule can give. None if narrow."""
    width_weight = ramp(case.footing.width, NARROW, WIDE)
    return _layer(profile, case, parts, math.inf, 1.0, width_weight) if width_weight else None


def given_layer(profile: GroundProfile, case: FootingCase, firm_depth: float) -> ThinLayer | None:
    """All the ground down to the engineer's own depth (m) of firm ground. None if that is not below the base."""
    footing = case.footing
    if firm_depth <= footing.depth + LEAST_THICKNESS:
        return None
    parts = parts_of(pieces_between(profile, footing.depth, firm_depth, 1.0), case.alpha)
    limit = mean_limit_pressure(profile, footing.depth, firm_depth, case.surroundings)
    return ThinLayer(firm_depth, 1.0, 1.0, limit, _sublayers(footing, parts))


def _firm_ground(profile: GroundProfile, footing: Footing, reach: float) -> list[tuple[float, float]]:
    """Each depth, within `reach` (m) of the base, at which firm ground may begin, and its weight from 0 to 1.

    The weight is that of the contrast between the B/2 below that depth and the soft ground within B/2 of the base. It
    fades too as the test just above nears the firm ground's modulus, so that no layer ends inside the firm ground.
    """
    layers, half = Measure.MODULUS.layers(profile), footing.width / 2

    def harmonic(top: float, base: float) -> float:
        inside = (layer for layer in layers if layer.top < base and top < layer.base)
        return (base - top) / sum(layer.thickness_between(top, base) / layer.value for layer in inside)

    found = []
    for last, layer in zip(layers, layers[1:]):
        depth = layer.top
        if depth - footing.depth > reach + LEAST_THICKNESS:
            break
        if depth - footing.depth > LEAST_THICKNESS:
            firm = harmonic(depth, depth + half)
            weight = ramp(round(firm / last.value, 9), 1.0, LEAST_CONTRAST)
            contrast = weight and round(firm / harmonic(footing.depth, min(depth, footing.depth + half)), 9)
            found.append((depth, min(ramp(contrast, LEAST_CONTRAST, SOFT_LAYER_CONTRAST), weight)))
    return found


def _layer(
    profile: GroundProfile,
    case: FootingCase,
    parts: Sequence[Part],
    firm_depth: float,
    contrast_weight: float,
    width_weight: float,
) -> ThinLayer:
    footing = case.footing
    base = min(firm_depth, footing.depth + footing.width / 2)
    sublayers = _sublayers(footing, [part for part in parts if (part.top + part.base) / 2 < base])
    limit = _least_limit_pressure(profile, case, base) if Measure.LIMIT.layers(profile) else None
    return ThinLayer(firm_depth, contrast_weight, width_weight, limit, sublayers)


def _least_limit_pressure(profile: GroundProfile, case: FootingCase, base: float) -> MeanLimitPressure:
    """The least mean p_L* from the raft down to any depth in the layer.

    The layer is the one that compresses most, so it may take in firmer ground, which must not add to its safety.
    """
    top = case.footing.depth
    shallowest = min(top + THIN, base)
    changes = [layer.base for layer in Measure.LIMIT.layers(profile) if shallowest < layer.base < base]
    parts = [
        mean_limit_pressure(profile, top, depth, case.surroundings) for depth in (base, *changes[::-1], shallowest)
    ]
    # Rounding lets the deepest of equal means be the one that the note shows.
    return min(parts, key=lambda part: round(part.value, 6))


def _sublayers(footing: Footing, parts: Sequence[Part]) -> tuple[Sublayer, ...]:
    return tuple(Sublayer(part, footing.mean_stress_share(part.top, part.base)) for part in parts)
