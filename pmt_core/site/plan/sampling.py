"""Points that stand for an area. Shapes and positions are in local metres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.prepared import prep

from ...errors import CalculationError
from ...language import tr
from ...text import significant
from ..differential import SPAN
from .positions import Array, Indices
from .shapes import parts

LONGEST_BUILDING = 2000.0  # m
SIDE_TOLERANCE = 0.25
"""A side this much (m) short of a whole number of spans still has them, so that reprojection changes nothing."""
MOST_TRIALS = 20_000
"""The most points that are tried in the rectangle around a part. A thin part may hardly fill its rectangle."""


@dataclass(frozen=True, eq=False)
class SupportGrid:
    nodes: Array
    spans: Indices
    """A row for each pair of nodes 10 m apart."""


def support_grid(footprint: BaseGeometry) -> SupportGrid:
    """Notional supports at 10 m centres, square to each part of a building and centred on it.

    A part too small to hold a span gets a cross of two.
    """
    nodes: list[Array] = []
    spans = []
    for part in parts(footprint, "Polygon"):
        centre, axes, sides = least_rectangle(part)
        if sides.max() > LONGEST_BUILDING:
            raise CalculationError(
                tr("It is {length} m long. Check its outline and coordinate system.", length=significant(sides.max()))
            )
        counts = np.floor((sides + SIDE_TOLERANCE) / SPAN).astype(int) + 1
        own = _within(part.buffer(SPAN / 2 - SIDE_TOLERANCE), centre + _lattice(counts) * SPAN @ axes)
        pairs = cKDTree(own).query_pairs(1.01 * SPAN, output_type="ndarray")
        if not len(pairs):
            own, pairs = centre + np.vstack([axes, -axes]) * SPAN / 2, np.array([[0, 2], [1, 3]])
        spans.append(pairs + sum(map(len, nodes)))
        nodes.append(own)
    return SupportGrid(np.vstack(nodes), np.vstack(spans))


def footprint_sides(footprint: BaseGeometry) -> tuple[float, float]:
    """The width and the length (m) of the least rectangle round a footprint, which may have several parts."""
    width, length = sorted(least_rectangle(footprint)[2].tolist())
    return width, length


def spread_over(area: BaseGeometry, count: int) -> tuple[Array, Array]:
    """About `count` points, and at least one in each part of the area, with the share of it that each stands for."""
    step = math.sqrt(area.area / count)
    points, shares = [], []
    for part in parts(area, "Polygon"):
        centre, axes, sides = least_rectangle(part)
        counts = np.maximum(1, np.round(sides / max(step, math.sqrt(sides.prod() / MOST_TRIALS)))).astype(int)
        own = _within(part, centre + _lattice(counts) * sides / counts @ axes)
        if not len(own):
            own = np.array(part.representative_point().coords)
        points.append(own)
        shares.append(np.full(len(own), part.area / area.area / len(own)))
    return np.vstack(points), np.concatenate(shares)


def along_edges(area: BaseGeometry, count: int) -> Array:
    """About `count` points on the area's outline and around its holes."""
    rings = [ring for part in parts(area, "Polygon") for ring in (part.exterior, *part.interiors)]
    step = area.length / count
    return np.array(
        [ring.interpolate(distance).coords[0] for ring in rings for distance in np.arange(0, ring.length, step)]
    )


def least_rectangle(part: BaseGeometry) -> tuple[Array, Array, Array]:
    """The centre, the two unit axes and the sides of the least rectangle around a polygon."""
    corners = np.array(part.convex_hull.exterior.coords)
    edges = np.diff(corners, axis=0)
    along = edges / np.linalg.norm(edges, axis=1, keepdims=True)
    across = along @ np.array([[0, 1], [-1, 0]])
    least = (np.ptp(corners @ along.T, axis=0) * np.ptp(corners @ across.T, axis=0)).argmin()
    # The axis nearest to east comes first, so that the order of the vertices changes nothing.
    first = max((sign * axis[least] for axis in (along, across) for sign in (1, -1)), key=lambda axis: float(axis[0]))
    axes = np.array([first, [-first[1], first[0]]])
    turned = corners @ axes.T
    return (turned.min(axis=0) + turned.max(axis=0)) / 2 @ axes, axes, np.ptp(turned, axis=0)


def _lattice(counts: Indices) -> Array:
    """One unit apart, around the origin."""
    return np.argwhere(np.ones(counts)) - (counts - 1) / 2


def _within(area: BaseGeometry, points: Array) -> Array:
    prepared = prep(area)
    return points[[prepared.contains(Point(x, y)) for x, y in points.tolist()]]
