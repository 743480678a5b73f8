"""The pressure (kPa) on each face of a wall, and how it changes as the wall moves. FHWA §10.2 to §10.4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...ground.profile import GroundProfile
from ...ground.slices import Slice
from ...model.site import Array
from ...notice import Notice
from ...units import WATER_UNIT_WEIGHT
from ..alpha_steps import AlphaStep
from ..beam.mesh import SIDE_OFFSET
from ..beam.springs import Springs
from ..steps import Step
from .strength import active_pressure, cracking_stress, passive_pressure, strengths_along
from .wall import Wall


@dataclass(frozen=True)
class WallLayer:
    """Ground along the wall, with what the rules give it. A rule gives a value to every layer or to none."""

    ground: Slice
    subgrade_modulus: float | None = None
    """The springs' slope k (kPa/m). With None, the conventional movements set the slopes."""
    passive_gain: float | None = None
    """p_p − p_0 (kPa). With None, the passive pressure is the classical one."""
    steps: tuple[Step, ...] = ()
    """The layer's cells in the note's table."""
    notices: tuple[Notice, ...] = ()
    alpha_step: AlphaStep | None = None
    holds_above_excavation: bool = False
    """Whether k also serves behind the wall, where the ground in front has been dug away."""


@dataclass(frozen=True, eq=False)
class Face:
    """One side of the wall, at some depths. The pressures are total, and the movements (m) have no sign."""

    effective_stress: Array
    water: Array
    active: Array
    at_rest: Array
    passive: Array
    active_movement: Array
    passive_movement: Array
    is_behind: bool
    slip: Array | float = 0.0
    """The deflection (m) at which the pressure is that at rest. Earlier stages leave it."""

    @cached_property
    def springs(self) -> Springs:
        """The change from rest that resists a movement toward the excavation."""
        falls, rises = self.at_rest - self.active, self.passive - self.at_rest
        y = [-self.active_movement, 0 * falls, self.passive_movement]
        p = [-falls, 0 * falls, rises]
        if self.is_behind:
            y, p = [-one for one in y[::-1]], [-one for one in p[::-1]]
        return Springs(np.stack([one + self.slip for one in y], axis=1), np.stack(p, axis=1))

    def pressure(self, deflection: Array) -> Array:
        return np.asarray(self.at_rest + self.springs.at(deflection)[0] * (-1 if self.is_behind else 1))

    def following(self, earlier: Face, deflection: Array) -> Face:
        """This face, after a stage that ended at `deflection`.

        The pressure keeps its difference from that at rest, so digging lowers it by K_0·Δσ′_v. It is then clipped to
        its new limits, and the curve slips to pass through it.
        """
        y, p = self.springs.y, self.springs.p
        change = np.clip(earlier.springs.at(deflection)[0], p[:, 0], p[:, 2])
        reach, limit = (np.where(change < 0, corners[:, 0], corners[:, 2]) for corners in (y, p))
        return replace(self, slip=deflection - reach * change / np.where(limit == 0, 1.0, limit))


def water_depths(profile: GroundProfile, wall: Wall, dug: float | None = None) -> tuple[float | None, float | None]:
    """The depths (m) of the water behind the wall and in front of it, with the ground dug to `dug` or else in full.

    Unless they are given, the water behind is the boring's, and in front it is pumped down to the excavation. Water
    that ends below the excavation is kept as far below it in every stage.
    """
    behind = profile.boring.water_depth if wall.water_behind is None else wall.water_behind
    if behind is None:
        return None, wall.water_in_front
    behind = max(0.0, behind)
    last = max(behind, wall.height) if wall.water_in_front is None else wall.water_in_front
    if dug is None or dug == wall.height:
        return behind, last
    return behind, min(last, max(behind, dug + max(0.0, last - wall.height)))


def pressure_breaks(profile: GroundProfile, wall: Wall, base: float, dug: float) -> list[float]:
    """The depths above `base` between which the limiting pressures on both faces are linear."""
    strata = (depth for stratum in profile.boring.strata for depth in (stratum.top, stratum.base))
    depths = {dug, *strata, *water_depths(profile, wall, dug)}
    breaks = sorted(depth for depth in depths if depth is not None and 0 < depth < base)
    strengths, kinks = strengths_along(profile, wall), []
    for top, end in zip([0.0, *breaks], [*breaks, base]):
        if stress := cracking_stress([one for one in strengths if one.top <= top + SIDE_OFFSET][-1]):
            for upper, lower in _stresses(profile, wall, np.array([top, end]), dug)[0]:
                if (upper - stress) * (lower - stress) < 0:
                    kinks.append(float(top + (end - top) * (stress - upper) / (lower - upper)))
    return sorted([*breaks, *kinks])


def faces_at(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], depths: Array, dug: float | None = None
) -> tuple[Face, Face]:
    """The face behind the wall, and the face in front, with the ground dug to `dug` (m) or else in full."""
    dug = wall.height if dug is None else dug
    is_below = depths > dug
    index = np.searchsorted([layer.ground.top for layer in layers[1:]], depths, side="right")
    table = np.array(
        [(one.top, one.cohesion, one.active, one.at_rest, one.passive) for one in strengths_along(profile, wall)]
    )
    _, cohesion, k_a, k_0, k_p = table[np.searchsorted(table[1:, 0], depths, side="right")].T
    stresses, waters = _stresses(profile, wall, depths, dug)

    def face(stress: Array, u: Array, is_behind: bool) -> Face:
        has_ground = is_below | is_behind
        effective = np.maximum(0.0, stress) * has_ground
        active, at_rest = active_pressure(effective, k_a, cohesion) + u, k_0 * effective + u
        passive = passive_pressure(effective, k_p, cohesion * has_ground) + u
        if layers[0].passive_gain is not None:
            passive = np.where(is_below, at_rest + np.array([layer.passive_gain for layer in layers])[index], passive)
        to_active, to_passive = (np.full(len(depths), movement) for movement in wall.movements)
        if layers[0].subgrade_modulus is not None:
            k = np.array([layer.subgrade_modulus for layer in layers])[index]
            has_modulus = is_below | layers[0].holds_above_excavation
            to_active = np.where(has_modulus, (at_rest - active) / k, to_active)
            to_passive = np.where(has_modulus, (passive - at_rest) / k, to_passive)
        return Face(effective, u, active, at_rest, passive, to_active, to_passive, is_behind)

    return face(stresses[0], waters[0], True), face(stresses[1], waters[1], False)


def _stresses(profile: GroundProfile, wall: Wall, depths: Array, dug: float) -> tuple[list[Array], list[Array]]:
    """σ_v − u and u (kPa), behind the wall and in front of it."""
    limits = sorted({0.0, dug, float(depths.max()), *(z for s in profile.boring.strata for z in (s.top, s.base))})
    weights = np.array([profile.total_stress(depth) for depth in limits]) - profile.total_stress(0.0)
    weight, removed = np.interp(depths, limits, weights), np.interp(dug, limits, weights)
    behind, in_front = water_depths(profile, wall, dug)

    def water(level: float | None, below: Array | float) -> Array:
        return np.asarray(WATER_UNIT_WEIGHT * np.maximum(0.0, below - (np.inf if level is None else level)))

    waters = [water(behind, depths), water(in_front, depths)]
    return [wall.surcharge + weight - waters[0], weight - removed + water(in_front, dug) - waters[1]], waters
