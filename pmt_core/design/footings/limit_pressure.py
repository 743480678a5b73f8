"""The equivalent net limit pressure p_Le* and the equivalent embedment D_e of a footing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...ground.profile import GroundProfile
from ...ground.slices import geometric_limit, limit_integral
from .case import Surroundings

SOFTENED_SHARE = 0.8
SOFTENED_THICKNESS = 2.0
"""D.60 §3.5.1 takes 20 % off p_L* for this far (m) under the floor of an excavation in sensitive soil."""


class MeanLimitPressure(NamedTuple):
    """The geometric mean of p_L* (kPa) between two depths (m)."""

    top: float
    base: float
    value: float


@dataclass(frozen=True)
class EquivalentValues:
    zones: tuple[MeanLimitPressure, ...]
    net_limit_pressure: float
    """p_Le* (kPa), the geometric mean of the zones."""
    cover_integral: float
    """∫ p_L* dz (kPa·m), from the floor to the base."""
    shortened_because: str | None = None
    """The `marked` reason, where the method takes p_Le* from a shorter zone."""

    @property
    def embedment(self) -> float:
        """D_e (m) = ∫ p_L* dz/p_Le*. D.60 §3.4.2; FHWA eq. 35."""
        return self.cover_integral / self.net_limit_pressure

    def shortened_to(self, zone: MeanLimitPressure, reason: str) -> EquivalentValues:
        return replace(self, zones=(zone,), net_limit_pressure=zone.value, shortened_because=reason)


def equivalent_values(
    profile: GroundProfile, zones: Sequence[tuple[float, float]], depth: float, around: Surroundings
) -> EquivalentValues:
    """For a base at `depth` (m). `zones` are the method's ranges of depth, of which only the ground counts."""
    means = tuple(mean_limit_pressure(profile, max(around.floor, top), base, around) for top, base in zones)
    pressure = math.pow(math.prod(mean.value for mean in means), 1 / len(means))
    return EquivalentValues(means, pressure, _cover_integral(profile, depth, around))


def mean_limit_pressure(profile: GroundProfile, top: float, base: float, around: Surroundings) -> MeanLimitPressure:
    """The mean by thickness, less the loss in any ground that an excavation softens."""
    softened = max(0.0, min(base, around.floor + SOFTENED_THICKNESS) - top) * around.is_softened
    loss = math.pow(SOFTENED_SHARE, softened / (base - top))
    return MeanLimitPressure(top, base, geometric_limit(profile, top, base) * loss)


def _cover_integral(profile: GroundProfile, depth: float, around: Surroundings) -> float:
    """A footing that is cast in forms is embedded in its backfill. D.60 §3.5.2."""
    if around.backfill_limit is not None:
        return around.backfill_limit * (depth - around.floor)
    whole = limit_integral(profile, around.floor, depth)
    if not around.is_softened:
        return whole
    softened = limit_integral(profile, around.floor, min(depth, around.floor + SOFTENED_THICKNESS))
    return whole - (1 - SOFTENED_SHARE) * softened
