"""The pressure (kPa) on each face of a wall, and how it changes as the wall moves. FHWA §10.2 to §10.4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slices_between
from ...model.site import Array
from ...model.soils import Soil
from ...units import WATER_UNIT_WEIGHT
from .layers import FRICTIONAL, net_limit, rheology_of, tested
from .springs import Springs
from .terms import Passive, WallSprings
from .wall import Wall

DIVISOR_RATIOS = (10.0, 15.0)
"""The values of E/p_L for which FHWA gives K_B."""


@dataclass(frozen=True)
class WallLayer:
    """Ground below the excavation. What the chosen rules do not use is None."""

    ground: Slice
    alpha: float | None
    subgrade_modulus: float | None
    modulus_ratio: float | None
    passive_divisor: float | None
    passive_gain: float | None
    """p_L*/K_B."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Face:
    """One side of the wall, at some depths. The pressures are total, and the movements (m) are sizes."""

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


def wall_subgrade_modulus(modulus: float, corrected_embedment: float, alpha: float) -> float:
    """k = E_M/(α·a/2 + 0.133(9a)^α) (kPa/m), with a = 2h/3 in m. FHWA eq. 138, which is in feet."""
    a = 2 * corrected_embedment / 3
    return float(modulus / (alpha * a / 2 + 0.133 * (9 * a) ** alpha))


def passive_divisor(soil: Soil, modulus_ratio: float) -> float:
    """K_B of FHWA eq. 139, linear between E/p_L = 10 and 15, and held beyond them."""
    return float(np.interp(modulus_ratio, DIVISOR_RATIOS, (3.5, 4.2) if soil in FRICTIONAL else (2.7, 3.2)))


def water_depths(profile: GroundProfile, wall: Wall) -> tuple[float | None, float | None]:
    """Behind: the boring's, unless given. In front: the same, but pumped down to the excavation, unless given."""
    behind = profile.boring.water_depth if wall.water_behind is None else wall.water_behind
    if behind is None:
        return None, wall.water_in_front
    return max(0.0, behind), max(behind, wall.height) if wall.water_in_front is None else wall.water_in_front


def kinks(profile: GroundProfile, wall: Wall, base: float) -> list[float]:
    """The depths above `base` between which the stresses on both faces are linear."""
    strata = (depth for stratum in profile.boring.strata for depth in (stratum.top, stratum.base))
    depths = {wall.height, *strata, *water_depths(profile, wall)}
    return sorted(depth for depth in depths if depth is not None and 0 < depth < base)


def wall_layers(profile: GroundProfile, wall: Wall, base: float) -> list[WallLayer]:
    layers = []
    for ground in slices_between(profile, wall.height, base):
        alpha = modulus = ratio = divisor = gain = None
        warnings: tuple[str, ...] = ()
        if wall.springs is WallSprings.PRESSUREMETER:
            rheology = rheology_of(profile, ground, wall.alpha)
            alpha, warnings = rheology.alpha, rheology.warnings
            embedment = wall.corrected_embedment or wall.embedment
            modulus = wall_subgrade_modulus(tested(profile, ground).value, embedment, alpha)
        if wall.passive is Passive.MENARD:
            limit, divisor = net_limit(profile, ground), wall.passive_divisor
            if divisor is None:
                ratio = tested(profile, ground).value / limit
                divisor = passive_divisor(ground.soil, ratio)
            gain = limit / divisor
        layers.append(WallLayer(ground, alpha, modulus, ratio, divisor, gain, warnings))
    return layers


def faces_at(profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], depths: Array) -> tuple[Face, Face]:
    """Behind the wall and in front of it. Above the excavation the springs and the passive limit are conventional."""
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
        if wall.passive is Passive.MENARD:
            passive = np.where(is_below, at_rest + np.array([layer.passive_gain for layer in layers])[index], passive)
        to_active, to_passive = (np.full(len(depths), movement) for movement in wall.movements)
        if wall.springs is WallSprings.PRESSUREMETER:
            k = np.array([layer.subgrade_modulus for layer in layers])[index]
            to_active = np.where(is_below, (at_rest - active) / k, to_active)
            to_passive = np.where(is_below, (passive - at_rest) / k, to_passive)
        return Face(effective, u, active, at_rest, passive, to_active, to_passive, is_behind)

    return (
        face(wall.surcharge + weight, water(water_behind, depths), True),
        face(weight - dug + water(water_in_front, wall.height), water(water_in_front, depths), False),
    )
