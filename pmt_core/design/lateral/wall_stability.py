"""The embedment below which a wall has no equilibrium, however far it moves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...ground.profile import GroundProfile
from ...model.site import Array
from .earth_pressure import WallLayer, faces_at
from .wall import Wall

DEEPEST = 6.0
"""No embedment is sought beyond this many retained heights, or the wall's own if that is more."""
PRECISION = 1e-3
_STRIPS = 300
_TRIALS = 16


def deepest_embedment(wall: Wall) -> float:
    return max(DEEPEST * wall.height, wall.embedment)


class Limits(NamedTuple):
    """The net pressure (kPa) toward the excavation, where the wall moves toward it and where it moves away."""

    outward: Array
    inward: Array


class Turn(NamedTuple):
    """A rigid turn about a depth (m), and the moment (kN·m/m) that is to spare against it."""

    pivot: float
    top_moves_out: bool
    reserve: float


def limits_at(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], depths: Array, factor: float | None
) -> Limits:
    """A `factor` makes the classical check: it divides the effective passive pressure, with none above an anchor."""
    behind, front = faces_at(profile, wall, layers, depths)
    passive_behind, passive_in_front = (
        np.maximum(face.active, face.water + (face.passive - face.water) / (factor or 1)) for face in (behind, front)
    )
    if factor and wall.anchors:
        unaided = np.clip(front.active, behind.active, passive_behind)
        passive_behind = np.where(depths < max(anchor.depth for anchor in wall.anchors), unaided, passive_behind)
    return Limits(behind.active - passive_in_front, passive_behind - front.active)


def worst_turn(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, factor: float | None
) -> Turn:
    """Of all rigid turns, about any point and either way."""
    edges = np.r_[np.linspace(0, wall.height, _STRIPS + 1), wall.height + np.linspace(0, embedment, _STRIPS + 1)[1:]]
    # A strip must not straddle a jump in the pressures.
    jumps = [*(anchor.depth for anchor in wall.anchors), *(one.ground.top for one in layers if one.passive_gain)]
    edges = np.union1d(edges, [depth for depth in jumps if depth < edges[-1]])
    depths, heights = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    limits, nothing = limits_at(profile, wall, layers, depths, factor), np.zeros(len(wall.anchors))
    depths = np.r_[depths, [anchor.depth for anchor in wall.anchors]]
    outward = np.r_[-limits.outward * heights, [anchor.greatest_force for anchor in wall.anchors]]
    order = np.argsort(depths)
    depths, heights, outward, inward = (
        one[order] for one in (depths, np.r_[heights, nothing], outward, np.r_[limits.inward * heights, nothing])
    )
    turns = []
    for upper, lower in ((outward, inward), (inward, outward)):
        reserves = _turning(depths, upper, lower)
        worst = int(reserves.argmin())
        # Within its strip, the pivot is where the horizontal forces balance.
        share = (lower[worst:].sum() - upper[:worst].sum()) / ((upper[worst] + lower[worst]) or 1.0)
        pivot = depths[worst] + heights[worst] * (np.clip(share, 0, 1) - 0.5)
        turns.append(Turn(float(pivot), upper is outward, float(reserves[worst])))
    return min(turns, key=lambda turn: turn.reserve)


def stands(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, factor: float | None = None
) -> bool:
    """With no `factor`, this is exactly whether the wall has an equilibrium on its springs."""
    return worst_turn(profile, wall, layers, embedment, factor).reserve >= 0


def least_embedment(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], factor: float = 1.0
) -> float | None:
    """To a millimetre. `layers` must go down to the deepest embedment. None where none is enough.

    A wall with several anchors may stand with no toe, and fall with a short one. So the search starts from the wall's
    own embedment: upward if it stands, and downward if it does not.
    """

    def holds(embedment: float) -> bool:
        return stands(profile, wall, layers, embedment, factor)

    own_holds = holds(wall.embedment)
    trials = np.linspace(wall.embedment, 0.0 if own_holds else deepest_embedment(wall), _TRIALS).tolist()
    crossing = next((pair for pair in zip(trials, trials[1:]) if holds(pair[1]) != own_holds), None)
    if crossing is None:
        return 0.0 if own_holds else None
    low, high = sorted(crossing)
    while high - low > PRECISION:
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return float(high)


def _turning(depths: Array, upper: Array, lower: Array) -> Array:
    """About each depth, the moment of the `upper` forces above it and of the `lower` forces below it."""
    above = np.r_[0.0, np.cumsum(np.cumsum(upper)[:-1] * np.diff(depths))]
    below = np.r_[np.cumsum(np.cumsum(lower[::-1])[:-1] * np.diff(depths)[::-1])[::-1], 0.0]
    return np.asarray(above + below)
