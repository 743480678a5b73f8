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


def deepest_embedment(wall: Wall) -> float:
    return max(DEEPEST * wall.height, wall.embedment)


def stands(profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], embedment: float, factor: float) -> bool:
    """Whether the limiting pressures resist every rigid turn of the wall, about any point and either way.

    The effective passive pressure is divided by `factor`, but never to less than the active.
    """
    edges = np.r_[np.linspace(0, wall.height, _STRIPS + 1), wall.height + np.linspace(0, embedment, _STRIPS + 1)[1:]]
    depths, heights = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    behind, front = faces_at(profile, wall, layers, depths)
    passive_behind, passive_in_front = (
        np.maximum(face.active, face.water + (face.passive - face.water) / factor) for face in (behind, front)
    )
    depths = np.r_[depths, [anchor.depth for anchor in wall.anchors]]
    outward = np.r_[(passive_in_front - behind.active) * heights, [a.capacity or GREATEST_FORCE for a in wall.anchors]]
    inward = np.r_[(passive_behind - front.active) * heights, np.zeros(len(wall.anchors))]
    order = np.argsort(depths)
    depths, outward, inward = depths[order], outward[order], inward[order]
    return bool((_turning(depths, outward, inward) >= 0).all() and (_turning(depths, inward, outward) >= 0).all())


def least_embedment(
    profile: GroundProfile, wall: Wall, layers: Sequence[WallLayer], factor: float = 1.0
) -> float | None:
    """To a millimetre. `layers` must go down to the deepest embedment. None where none is enough."""
    low = 0.0
    for high in np.geomspace(wall.height / 50, deepest_embedment(wall), 16).tolist():
        if stands(profile, wall, layers, high, factor):
            while high - low > PRECISION:
                middle = (low + high) / 2
                low, high = (low, middle) if stands(profile, wall, layers, middle, factor) else (middle, high)
            return float(high) if low else 0.0
        low = high
    return None


def _turning(depths: Array, upper: Array, lower: Array) -> Array:
    """About each depth, the moment of the `upper` forces above it and of the `lower` forces below it."""
    above = np.r_[0.0, np.cumsum(np.cumsum(upper)[:-1] * np.diff(depths))]
    below = np.r_[np.cumsum(np.cumsum(lower[::-1])[:-1] * np.diff(depths)[::-1])[::-1], 0.0]
    return np.asarray(above + below)
