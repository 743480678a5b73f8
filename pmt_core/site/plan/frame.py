"""True metres from the middle of the site, whatever the layer's coordinate system."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely.wkb
from shapely.geometry.base import BaseGeometry

from ... import crs
from .positions import Array
from .shapes import united, with_vertices


@dataclass(frozen=True)
class Frame:
    layer_system: str
    """WKT. Empty for a layer with no coordinate system, which is taken to be in metres."""
    metric_system: str
    origin: crs.Point
    """In `metric_system`."""

    @classmethod
    def around(cls, points: Sequence[crs.Point], layer_system: str) -> Frame:
        metric_system = crs.metric_system(points, layer_system) if layer_system else ""
        east, north = _converted(np.array(points, dtype=float), layer_system, metric_system).mean(axis=0)
        return cls(layer_system, metric_system, (float(east), float(north)))

    @property
    def north(self) -> float:
        """The azimuth (degrees), in local metres, of the layer's own north."""
        if self.layer_system == self.metric_system:
            return 0.0
        middle, nearby = self.to_layer(np.array([[0.0, 0.0], [0.0, 10.0]]))
        ((east, north),) = self.to_local(np.array([[middle[0], middle[1] + math.dist(middle, nearby)]]))
        return math.degrees(math.atan2(east, north))

    def to_local(self, points: Array) -> Array:
        return _converted(points, self.layer_system, self.metric_system) - np.array(self.origin)

    def to_layer(self, positions: Array) -> Array:
        return _converted(positions + np.array(self.origin), self.metric_system, self.layer_system)

    def shape_to_local(self, shape: BaseGeometry) -> BaseGeometry:
        return _moved(shape, self.to_local)

    def area_within(self, outlines: Sequence[bytes]) -> BaseGeometry:
        """The ground, in local metres, that any of these polygons covers. They are WKB in the layer's system."""
        return united([self.shape_to_local(shapely.wkb.loads(outline)) for outline in outlines])

    def shape_to_layer(self, shape: BaseGeometry) -> BaseGeometry:
        return _moved(shape, self.to_layer)


def _converted(points: Array, source: str, target: str) -> Array:
    return points if source == target else np.array(crs.transform([(x, y) for x, y in points.tolist()], source, target))


def _moved(shape: BaseGeometry, move: Callable[[Array], Array]) -> BaseGeometry:
    """Moves every vertex in one call, because setting up a conversion costs more than using it."""
    parts: list[Array] = []

    def collect(vertices: Array) -> Array:
        parts.append(vertices)
        return vertices

    with_vertices(shape, collect)
    if not parts:
        return shape
    moved = iter(np.split(move(np.concatenate(parts)), np.cumsum([len(part) for part in parts])))
    return with_vertices(shape, lambda _: next(moved))
