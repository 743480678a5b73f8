"""The embedment below which a wall has no equilibrium, however far it moves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model import Array
from ...profile import GroundProfile
from .earth_pressure import WallLayer, faces_at
from .wall import GREATEST_FORCE, Wall

DEEPEST = 6.0
"""No embedment is sought beyond this many retained heights, or the wall's own if that is more."""
PRECISION = 1e-3
_STRIPS = 300
_TRIALS = 16


def deepest_embedment(wall: Wall) -> float:
    return max(DEEPEST * wall.height, wall.embedment)


def stands(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, factor: float | None = None
) -> bool:
    """Whether the limiting pressures resist every rigid turn of the wall, about any point and either way.

    With no `factor`, this is exactly whether the wall has an equilibrium on its springs. With one, it is the classical
    check: the effective passive pressure is divided by it, and none is counted above an anchor.
    """
    edges = np.r_[np.linspace(0, wall.height, _STRIPS + 1), wall.height + np.linspace(0, embedment, _STRIPS + 1)[1:]]
    depths, heights = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    behind, front = faces_at(profile, wall, layers, depths)
    passive_behind, passive_in_front = (
        np.maximum(face.active, face.water + (face.passive - face.water) / (factor or 1)) for face in (behind, front)
    )
    if factor and wall.anchors:
        unaided = np.clip(front.active, behind.active, passive_behind)
        passive_behind = np.where(depths < max(anchor.depth for anchor in wall.anchors), unaided, passive_behind)
    depths = np.r_[depths, [anchor.depth for anchor in wall.anchors]]
    outward = np.r_[(passive_in_front - behind.active) * heights, [a.capacity or GREATEST_FORCE for a in wall.anchors]]
    inward = np.r_[(passive_behind - front.active) * heights, np.zeros(len(wall.anchors))]
    order = np.argsort(depths)
    depths, outward, inward = depths[order], outward[order], inward[order]
    return bool((_turning(depths, outward, inward) >= 0).all() and (_turning(depths, inward, outward) >= 0).all())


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
