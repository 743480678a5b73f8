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
from .strength import Part, mean_between
from .zone_quality import SOFT_LAYER_CONTRAST


class Sublayer(NamedTuple):
    top: float
    base: float
    modulus: float
    alpha: float
    stress: float

    @property
    def compression(self) -> float:
        """In m, before β."""
        return self.alpha * self.stress * (self.base - self.top) / self.modulus


@dataclass(frozen=True)
class ThinLayer:
    weight: float
    """See `firm_ground`."""
    strength: Part
    """The part of it that gives p_Le*."""
    net_pressure: float
    sublayers: tuple[Sublayer, ...]

    @property
    def safety(self) -> float | None:
        """F = 0.8·p_Le*/q, with the bearing factor of a surface foundation. None under no pressure."""
        return SURFACE_FACTOR * self.strength.limit / self.net_pressure if self.net_pressure > 0 else None

    @property
    def yield_factor(self) -> float | None:
        """β = (2/3)F/(F − 1) for F < 3, or else 1. None where the layer fails."""
        safety = min(3.0, self.safety or 3.0)
        return 2 / 3 * safety / (safety - 1) if safety > 1 else None

    @property
    def settlement(self) -> float | None:
        """s (m) = Σ α·β·Δσ·Δz/E."""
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


def weakest_part(profile: GroundProfile, case: FootingCase, base: float) -> Part:
    """Of a layer that `firm_ground` found: the least mean p_L* from the raft down to any depth in it.

    That layer is the one that compresses most, so it may take in firmer ground, which must not add to its safety.
    """
    top = case.footing.depth
    shallowest = min(top + THIN, base)
    changes = [layer.base for layer in Measure.LIMIT.layers(profile) if shallowest < layer.base < base]
    parts = [mean_between(profile, top, depth, case.surroundings) for depth in (base, *changes[::-1], shallowest)]
    # Rounding lets the deepest of equal means be the one that the note shows.
    return min(parts, key=lambda part: round(part.limit, 6))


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
