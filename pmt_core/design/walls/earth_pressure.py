"""The pressure (kPa) on each face of a wall, and how it changes as the wall moves. FHWA §10.2 to §10.4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...ground.profile import GroundProfile
from ...ground.slices import Slice
from ...model.site import Array
from ...notice import Notice
from ...units import WATER_UNIT_WEIGHT
from ..beam.springs import Springs
from ..steps import Step
from .wall import Wall


@dataclass(frozen=True)
class WallLayer:
    """Ground below the excavation, with what the rules give it. A rule gives a value to every layer or to none."""

    ground: Slice
    subgrade_modulus: float | None = None
    """The springs' slope k (kPa/m). With None, the conventional movements set the slopes."""
    passive_gain: float | None = None
    """p_p − p_0 (kPa). With None, the passive pressure is the classical K_p·σ′_v + u."""
    steps: tuple[Step, ...] = ()
    """The layer's cells in the note's table."""
    notices: tuple[Notice, ...] = ()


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

    @property
    def springs(self) -> Springs:
        """The change from rest that resists a movement toward the excavation."""
        falls, rises = self.at_rest - self.active, self.passive - self.at_rest
        y = [-self.active_movement, 0 * falls, self.passive_movement]
        p = [-falls, 0 * falls, rises]
        if self.is_behind:
            return Springs(-np.stack(y[::-1], axis=1), -np.stack(p[::-1], axis=1))
        return Springs(np.stack(y, axis=1), np.stack(p, axis=1))

    def pressure(self, deflection: Array) -> Array:
        return np.asarray(self.at_rest + self.springs.at(deflection)[0] * (-1 if self.is_behind else 1))


def water_depths(profile: GroundProfile, wall: Wall) -> tuple[float | None, float | None]:
    """The depths (m) of the water behind the wall and in front of it.

    Unless they are given, the water behind is the boring's, and in front it is pumped down to the excavation.
    """
    behind = profile.boring.water_depth if wall.water_behind is None else wall.water_behind
    if behind is None:
        return None, wall.water_in_front
    return max(0.0, behind), max(behind, wall.height) if wall.water_in_front is None else wall.water_in_front


def stress_breaks(profile: GroundProfile, wall: Wall, base: float) -> list[float]:
    """The depths above `base` between which the stresses on both faces are linear."""
    strata = (depth for stratum in profile.boring.strata for depth in (stratum.top, stratum.base))
    depths = {wall.height, *strata, *water_depths(profile, wall)}
    return sorted(depth for depth in depths if depth is not None and 0 < depth < base)


def faces_at(profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], depths: Array) -> tuple[Face, Face]:
    """The face behind the wall, and the face in front. The layers' own values hold only below the excavation."""
    is_below = depths > wall.height
    index = np.searchsorted([layer.ground.top for layer in layers[1:]], depths, side="right")
    limits = sorted(
        {0.0, wall.height, float(depths.max()), *(z for s in profile.boring.strata for z in (s.top, s.base))}
    )
    weights = [profile.total_stress(depth) - profile.total_stress(0.0) for depth in limits]
    weight, dug = np.interp(depths, limits, weights), np.interp(wall.height, limits, weights)
    water_behind, water_in_front = water_depths(profile, wall)
    coefficients = wall.coefficients

    def water(level: float | None, below: Array | float) -> Array:
        return np.asarray(WATER_UNIT_WEIGHT * np.maximum(0.0, below - (np.inf if level is None else level)))

    def face(total: Array, u: Array, is_behind: bool) -> Face:
        effective = np.maximum(0.0, total - u) * (is_below | is_behind)
        active, at_rest, passive = (coefficient * effective + u for coefficient in coefficients)
        if layers[0].passive_gain is not None:
            passive = np.where(is_below, at_rest + np.array([layer.passive_gain for layer in layers])[index], passive)
        to_active, to_passive = (np.full(len(depths), movement) for movement in wall.movements)
        if layers[0].subgrade_modulus is not None:
            k = np.array([layer.subgrade_modulus for layer in layers])[index]
            to_active = np.where(is_below, (at_rest - active) / k, to_active)
            to_passive = np.where(is_below, (passive - at_rest) / k, to_passive)
        return Face(effective, u, active, at_rest, passive, to_active, to_passive, is_behind)

    return (
        face(wall.surcharge + weight, water(water_behind, depths), True),
        face(weight - dug + water(water_in_front, wall.height), water(water_in_front, depths), False),
    )
