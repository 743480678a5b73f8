"""Foundations, fills and slabs as the loads of a neighbourhood. Shapes are in local metres."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ...design.footings.footing import Footing
from ...notice import Notice
from ...site.plan.positions import Array
from ...site.plan.sampling import least_rectangle
from ...site.plan.shapes import parts, united
from ..loads import LEAST_AREA, Load, areas_of
from .neighbourhood import NeighbourLoad

SIZE_TOLERANCE = 1.25
"""A polygon is a strip's own plan if its mean width is at most this many times the strip's."""
_FLAT, _MITRE = 2, 2


def footing_load(name: str, owner: int, shape: BaseGeometry, footing: Footing, pressure: float) -> NeighbourLoad:
    """The footing has its own size and net pressure (kPa). The feature gives its place, and its direction if it can."""
    plan = (
        None if footing.is_circle else _strip_plan(shape, footing) if footing.is_strip else _rectangle(shape, footing)
    )
    if plan is None:
        return NeighbourLoad(name, ((shape.centroid, pressure),), footing.depth, footing, owner)
    return NeighbourLoad(name, ((plan, pressure),), footing.depth, None, owner)


def footprint_of(shape: BaseGeometry) -> BaseGeometry | None:
    """Valid polygons, or None for a point or a line."""
    footprint = united([shape]) if parts(shape, "Polygon") else None
    return footprint if footprint is not None and footprint.area >= LEAST_AREA else None


def loads_of_layer(loads: Sequence[Load]) -> list[NeighbourLoad]:
    """Earthworks that touch are one body, which has all their names."""
    names = {id(load.shape): load.name for load in loads}
    earthworks = [(load, load.shape.representative_point()) for load in loads if load.height]
    found: dict[tuple[str, bool, int], list[tuple[BaseGeometry, float]]] = {}
    for area in areas_of(loads):
        if id(area.shape) in names:
            key = (names[id(area.shape)], area.pressure > 0, id(area.shape))
        else:
            west, south, east, north = area.shape.bounds
            within = (
                load.name
                for load, point in earthworks
                if (load.height or 0.0) * area.pressure > 0 and west <= point.x <= east and south <= point.y <= north
                if area.shape.intersects(point)
            )
            key = (" + ".join(sorted(within)), area.pressure > 0, 0)
        found.setdefault(key, []).append((area.shape, area.pressure))
    return [NeighbourLoad(name, tuple(areas)) for (name, _, _), areas in found.items()]


def points_over(shape: BaseGeometry, count: int) -> Array:
    """The corners of a line or of an outline, and about `count` more points along it."""
    plain = shape.simplify(0.1)
    lines = [ring for one in parts(plain, "Polygon") for ring in (one.exterior, *one.interiors)]
    step, points = max(1.0, plain.length / count), []
    for line in lines or parts(plain, "LineString"):
        corners = np.array(line.coords)[:, :2]
        for start, end in zip(corners, corners[1:]):
            halves = round(float(np.hypot(*(end - start))) / step / 2 + 1e-3)
            points.append(np.linspace(start, end, max(1, 2 * halves), endpoint=False))
        points.append(corners[-1:])
    return np.unique(np.vstack(points), axis=0) if points else np.empty((0, 2))


def crowding_notices(names: Sequence[str], centres: Array, widths: Array) -> list[list[Notice]]:
    """For footings that are designed each on its own: a note where the gap to the nearest is less than their widths."""
    if len(names) < 2:
        return [[] for _ in names]
    distances, nearest = cKDTree(centres).query(centres, 2)
    found = []
    for own, (apart, pair) in enumerate(zip(distances[:, 1], nearest)):
        other = pair[0] if pair[1] == own else pair[1]
        notice = Notice.note(
            "neighbouring_footings_left_out",
            "The settlement leaves out the neighbouring footings, though {name} is close. Turn on the option that "
            "counts them.",
            name=names[other],
        )
        found.append([notice] if apart - (widths[own] + widths[other]) / 2 < min(widths[own], widths[other]) else [])
    return found


def _strip_plan(shape: BaseGeometry, footing: Footing) -> BaseGeometry | None:
    if lines := [line for line in parts(shape, "LineString") if line.length]:
        return united([line.buffer(footing.width / 2, cap_style=_FLAT, join_style=_MITRE) for line in lines])
    if (footprint := footprint_of(shape)) is None:
        return None
    is_own_plan = 2 * footprint.area / footprint.length <= SIZE_TOLERANCE * footing.width
    return footprint if is_own_plan else None


def _rectangle(shape: BaseGeometry, footing: Footing) -> BaseGeometry | None:
    if not shape.length:
        return None
    _, axes, sides = least_rectangle(shape.convex_hull.buffer(1e-3, cap_style=_FLAT, join_style=_MITRE))
    if footing.length > footing.width and sides.max() < 1.01 * sides.min():
        return None
    along, across = axes[sides.argsort()[::-1]] * [[footing.length / 2], [footing.width / 2]]
    centre = np.array(shape.centroid.coords[0])
    return Polygon([centre - along - across, centre + along - across, centre + along + across, centre - along + across])
