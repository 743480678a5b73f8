"""The equivalent net limit pressure p_Le* and the equivalent embedment D_e."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...ground.profile import GroundProfile
from ...ground.slices import geometric_limit, limit_integral
from .case import Surroundings
from .footing import BEARING_REACH
from .terms import Method

SOFTENED_SHARE = 0.8
SOFTENED_THICKNESS = 2.0
"""D.60 §3.5.1 takes 20 % off p_L* for this far (m) under the floor of an excavation in sensitive soil."""


class Part(NamedTuple):
    """The geometric mean of p_L* (kPa) between two depths."""

    top: float
    base: float
    limit: float


@dataclass(frozen=True)
class Strength:
    parts: tuple[Part, ...]
    limit: float
    """p_Le*: the geometric mean of the parts."""
    full_limit: float
    """That of the whole zone, which gives D_e."""
    cover_integral: float
    is_shortened: bool
    """An eccentric load at an ultimate state makes the zone of `limit` shallower."""

    @property
    def embedment(self) -> float:
        return self.cover_integral / self.full_limit


def equivalent_strength(
    profile: GroundProfile, method: Method, depth: float, width: float, around: Surroundings, reach: float | None = None
) -> Strength:
    """p_Le* is taken from D to D + 1.5B (NF, Fascicule 62), over D ± 1.5B (FHWA eq. 34), or from D ± B/2 and the next
    B below (D.60 §3.4.1). A shorter `reach` (m) takes the place of 1.5B.

    D_e = ∫ p_L* dz/p_Le*, from the floor to the base.
    """
    base = depth + BEARING_REACH * width
    if method is Method.MENARD:
        ranges = [(max(around.floor, depth - width / 2), depth + width / 2), (depth + width / 2, base)]
    else:
        ranges = [(max(around.floor, depth - BEARING_REACH * width) if method is Method.FHWA else depth, base)]
    parts = tuple(mean_between(profile, top, base, around) for top, base in ranges)
    limit = math.pow(math.prod(part.limit for part in parts), 1 / len(parts))
    cover = _cover_integral(profile, depth, around)
    if reach is None or reach >= BEARING_REACH * width:
        return Strength(parts, limit, limit, cover, is_shortened=False)
    shallow = mean_between(profile, depth, depth + reach, around)
    return Strength((shallow,), shallow.limit, limit, cover, is_shortened=True)


def mean_between(profile: GroundProfile, top: float, base: float, around: Surroundings) -> Part:
    """With the loss in ground that an excavation softens."""
    softened = max(0.0, min(base, around.floor + SOFTENED_THICKNESS) - top) * around.is_softened
    return Part(top, base, geometric_limit(profile, top, base) * math.pow(SOFTENED_SHARE, softened / (base - top)))


def _cover_integral(profile: GroundProfile, depth: float, around: Surroundings) -> float:
    """A footing that is cast in forms is embedded in its backfill. D.60 §3.5.2."""
    if around.backfill_limit is not None:
        return around.backfill_limit * (depth - around.floor)
    whole = limit_integral(profile, around.floor, depth)
    if not around.is_softened:
        return whole
    softened = limit_integral(profile, around.floor, min(depth, around.floor + SOFTENED_THICKNESS))
    return whole - (1 - SOFTENED_SHARE) * softened
