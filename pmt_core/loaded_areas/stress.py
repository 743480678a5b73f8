"""The vertical stress under uniformly loaded polygons, by Boussinesq's theory, in closed form.

Each edge makes a triangle with the point in plan, and the triangles add with their signs, so holes and concave shapes
need nothing more. With h the distance to the edge's line, s the distance along it from the foot of that perpendicular,
and R = √(h² + s² + z²), a unit pressure on the triangle from the foot to s gives, at a depth z under the point:

    Ω         = atan(s/h) − atan(z·s/(h·R))
    2π·Δσ     = Ω + h·z·s/((h² + z²)·R)
    2π·∫Δσ dz = z·Ω − 2h·asinh(s/√(h² + z²)) + a constant
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from ..progress import SILENT, Progress
from ..site.plan.positions import PAIRS_PER_BLOCK, Array, Mask
from ..site.plan.shapes import parts

ON_THE_LINE = 1e-9
"""A point this near (m) to an edge's line makes no triangle with it."""
_Triangle = Callable[[Array, Array, Array], Array]


@dataclass(frozen=True, eq=False)
class LoadedEdges:
    """The edges of loaded areas in local metres, each with the loaded ground on its left."""

    starts: Array
    ends: Array
    pressures: Array
    """In kPa, and negative where the ground is unloaded."""
    depths: Array
    """Of the loaded surface (m). The ground above it feels nothing."""

    @classmethod
    def of(cls, areas: Iterable[tuple[BaseGeometry, float, float]]) -> LoadedEdges:
        """From valid polygons, each with its pressure (kPa) and its depth (m). Where they overlap they add."""
        rows = [np.empty((0, 6))]
        for shape, pressure, depth in areas:
            for polygon in map(orient, parts(shape, "Polygon")):
                for ring in (polygon.exterior, *polygon.interiors):
                    corners = np.array(ring.coords)[:, :2]
                    rows.append(np.hstack([corners[:-1], corners[1:], [[pressure, depth]] * (len(corners) - 1)]))
        table = np.concatenate(rows)
        table = table[(table[:, 0:2] != table[:, 2:4]).any(axis=1)]
        return cls(table[:, 0:2], table[:, 2:4], table[:, 4], table[:, 5])

    def only(self, chosen: Mask) -> LoadedEdges:
        """Whole rings must be chosen."""
        return LoadedEdges(self.starts[chosen], self.ends[chosen], self.pressures[chosen], self.depths[chosen])

    def stresses(self, points: Array, depths: Array, progress: Progress = SILENT) -> Array:
        """Δσ (kPa), with a row for each point and a column for each depth (m)."""
        return self._summed(_stress, points, depths, progress)

    def stress_integrals(self, points: Array, depths: Array, progress: Progress = SILENT) -> Array:
        """∫Δσ dz (kPa·m) from the ground down to each depth, likewise. Their differences give a layer's mean stress."""
        return self._summed(_integral, points, depths, progress)

    def _summed(self, triangle: _Triangle, points: Array, depths: Array, progress: Progress) -> Array:
        found = np.zeros((len(points), len(depths)))
        if not len(self.starts):
            return found
        lengths = np.linalg.norm(self.ends - self.starts, axis=1)
        along = (self.ends - self.starts) / lengths[:, None]
        below = np.asarray(depths, dtype=float)[:, None] - self.depths
        weights = (below >= 0) * self.pressures / (2 * math.pi)
        below = np.maximum(below, 0.0)
        rows = max(1, PAIRS_PER_BLOCK // max(1, below.size))
        for first in progress.over(range(0, len(points), rows)):
            offsets = self.starts - points[first : first + rows, None, :]
            start = (offsets * along).sum(axis=2)[:, None, :]
            across = (offsets[..., 0] * along[:, 1] - offsets[..., 1] * along[:, 0])[:, None, :]
            sign, distance = np.sign(across) * (abs(across) > ON_THE_LINE), np.maximum(abs(across), ON_THE_LINE)
            share = triangle(distance, start + lengths, below) - triangle(distance, start, below)
            found[first : first + rows] = (sign * share * weights).sum(axis=2)
        return found


def corner_integrals(widths: Array, lengths: Array, depth: float) -> Array:
    """∫Δσ dz (m) down to `depth`, under a corner of rectangles that carry a unit pressure."""
    z = np.array(depth)
    return (_integral(widths, lengths, z) + _integral(lengths, widths, z)) / (2 * math.pi)


def point_load_integrals(distances: Array, depths: Array) -> Array:
    """∫Δσ dz (1/m) down to each depth, at these distances (m) in plan from a unit point load."""
    squares = distances * distances
    return (2 / distances - (2 * squares + 3 * depths**2) / (squares + depths**2) ** 1.5) / (2 * math.pi)


def _solid_angle(h: Array, s: Array, z: Array, reach: Array) -> Array:
    return np.arctan(s / h) - np.arctan(z * s / (h * reach))


def _stress(h: Array, s: Array, z: Array) -> Array:
    slant = h * h + z * z
    reach = np.sqrt(slant + s * s)
    return _solid_angle(h, s, z, reach) + h * z * s / (slant * reach)


def _integral(h: Array, s: Array, z: Array) -> Array:
    slant = h * h + z * z
    reach = np.sqrt(slant + s * s)
    # A logarithm gives asinh(s/√slant) several times as fast.
    deep = np.log((abs(s) + reach) / np.sqrt(slant))
    return z * _solid_angle(h, s, z, reach) + 2 * h * np.sign(s) * (np.arcsinh(abs(s) / h) - deep)
