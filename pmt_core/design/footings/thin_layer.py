"""A wide foundation on a soft layer that is thinner than half its width. D.60 §4.4.1; FHWA eq. 63 and 64."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...ground.coverage import THIN
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ..classes import SURFACE_FACTOR
from ..zone import pieces_between, prevalent_rheology
from .case import FootingCase
from .footing import Footing
from .limit_pressure import MeanLimitPressure, mean_limit_pressure
from .settlement import SOFT_LAYER_CONTRAST, WORKING_SAFETY


class Sublayer(NamedTuple):
    top: float
    base: float
    modulus: float
    alpha: float
    stress: float

    @property
    def compression(self) -> float:
        """α·Δσ·Δz/E (m), before the increase β near failure. FHWA eq. 63."""
        return self.alpha * self.stress * (self.base - self.top) / self.modulus


@dataclass(frozen=True)
class ThinLayer:
    weight: float
    """How fully the rule applies, from 0 to 1. See `firm_ground`."""
    limit_pressure: MeanLimitPressure
    """p_Le*, and the part of the layer that gives it."""
    net_pressure: float
    sublayers: tuple[Sublayer, ...]

    @property
    def safety(self) -> float | None:
        """F = 0.8·p_Le*/q, with the bearing factor of a surface foundation. FHWA §7.5. None under no pressure."""
        return SURFACE_FACTOR * self.limit_pressure.value / self.net_pressure if self.net_pressure > 0 else None

    @property
    def yield_factor(self) -> float | None:
        """β = (2/3)F/(F − 1) for F < 3, or else 1. FHWA eq. 64. None where the layer fails."""
        safety = min(WORKING_SAFETY, self.safety or WORKING_SAFETY)
        return 2 / 3 * safety / (safety - 1) if safety > 1 else None

    @property
    def settlement(self) -> float | None:
        """s (m) = Σ α·β·Δσ·Δz/E. FHWA eq. 63."""
        return self.yield_factor and self.yield_factor * sum(one.compression for one in self.sublayers)


def firm_ground(profile: GroundProfile, raft: Footing, reach: float = 1.0) -> tuple[float, float]:
    """The depth of firm ground within `reach` widths of the base, and how fully the rule applies there, from 0 to 1.

    It applies fully to ground that is four times stiffer than that above, within B/2. It fades to nothing at twice as
    stiff, or at B. The rule gives up to three times the basic formula, so a sharp limit would let worse ground
    settle less.
    """
    layers, found = Measure.MODULUS.layers(profile), [(0.0, 0.0, raft.depth)]
    for last, layer in zip(layers, layers[1:]):
        thickness = (layer.top - raft.depth) / raft.width
        if 1e-6 < thickness < reach:
            above = profile.harmonic_modulus(raft.depth, layer.top).value
            below = profile.harmonic_modulus(layer.top, layer.top + raft.width / 2).value
            stiffness = min(max(2 * round(below / above, 9) / SOFT_LAYER_CONTRAST - 1, 0.0), 1.0)
            weight = stiffness * min(2 - 2 * thickness, 1.0)
            # The layer that compresses most is taken, but it must not end inside the firm ground.
            if weight and last.value**2 <= above * below:
                found.append((weight * thickness / above, weight, layer.top))
    _, weight, depth = max(found)
    return depth, weight


def least_limit_pressure(profile: GroundProfile, case: FootingCase, base: float) -> MeanLimitPressure:
    """The least mean p_L* from the raft down to any depth in the layer that `firm_ground` found.

    That layer is the one that compresses most, so it may take in firmer ground, which must not add to its safety.
    """
    top = case.footing.depth
    shallowest = min(top + THIN, base)
    changes = [layer.base for layer in Measure.LIMIT.layers(profile) if shallowest < layer.base < base]
    parts = [
        mean_limit_pressure(profile, top, depth, case.surroundings) for depth in (base, *changes[::-1], shallowest)
    ]
    # Rounding lets the deepest of equal means be the one that the note shows.
    return min(parts, key=lambda part: round(part.value, 6))


def thin_compliance(profile: GroundProfile, raft: Footing, base: float, alpha: float | None) -> float:
    """The settlement (m) under 1 kPa, far from failure."""
    return sum(one.compression for one in thin_sublayers(profile, raft, base, 1.0, alpha))


def thin_sublayers(
    profile: GroundProfile, raft: Footing, base: float, net_pressure: float, alpha: float | None
) -> tuple[Sublayer, ...]:
    return tuple(
        Sublayer(
            piece.top,
            piece.base,
            piece.layer.value,
            alpha or prevalent_rheology([piece]).alpha,
            net_pressure * raft.mean_stress_share(piece.top, piece.base),
        )
        for piece in pieces_between(profile, raft.depth, base, 1.0)
    )
