"""Where groups of piles are designed, and which of a layer's piles stand under each cap."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsSpatialIndex, QgsWkbTypes

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ...framework import compat
from ...framework.design.inputs import FOUNDATIONS
from ...framework.design.places import Place, Places
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ...framework.vector_layers import column_of, name_of

if TYPE_CHECKING:
    from ....pmt_core.model.site import Array
    from ....pmt_core.site.plan.frame import Frame

PILES = "PILES"
Point = tuple[float, float]


class DrawnPile(NamedTuple):
    name: str
    point: Point
    """In the site's coordinate system."""


class DrawnGroup(NamedTuple):
    names: list[str]
    offsets: Array
    """In metres east and north of the cap's centre."""


class GroupPlaces(Places):
    """With a layer of piles and none of foundations, all the piles make one group, whose load is at their centroid."""

    LAYERS = (FOUNDATIONS, PILES)

    def __init__(self, run: Run) -> None:
        super().__init__(run, needs_curves=False)
        self._piles = _PileLayer(run, self.system) if run.has(PILES) else None
        self._is_one_group = self._piles is not None and not run.has(FOUNDATIONS)
        if self._piles and self._is_one_group:
            self._shapes, self.fields = self._piles, self._piles.source.fields()
        self._centres: list[Point] = []
        self._under: dict[int, list[DrawnPile]] = {}

    def all(self) -> list[Place]:
        places = super().all()
        self._centres = [_centre(place) for place in places if place.point is not None]
        if self._piles is None or self._shapes is None:
            return places
        if self._is_one_group:
            self._under = {places[0].feature.id(): self._piles.piles}
            return [places[0]._replace(name=self._piles.source.sourceName())]
        self._under = _by_nearest_cap(self._piles.piles, self._shapes, places)
        return [place._replace(notices=(*place.notices, *self._piles.notices)) for place in places]

    def drawn_under(self, place: Place) -> DrawnGroup | None:
        """None where the piles are a grid."""
        import numpy as np

        if self._piles is None or place.point is None:
            return None
        piles = self._under.get(place.feature.id(), [])
        local = self._frame.to_local(np.array([_centre(place), *(pile.point for pile in piles)]))
        return DrawnGroup([pile.name for pile in piles], turned(local[1:] - local[0], self._frame.north))

    def points_of(self, place: Place, offsets: Array) -> Sequence[QgsGeometry | None]:
        """The piles on the map, from their offsets in metres east and north."""
        import numpy as np

        if place.point is None:
            return [None] * len(offsets)
        if self._piles:
            return [point for _, point in self.drawn_points(place)]
        centre = self._frame.to_local(np.array([_centre(place)]))
        points = self._frame.to_layer(centre + turned(offsets, -self._frame.north)).tolist()
        return [QgsGeometry.fromPointXY(QgsPointXY(*point)) for point in points]

    def drawn_points(self, place: Place) -> list[tuple[str, QgsGeometry]]:
        piles = self._under.get(place.feature.id(), [])
        return [(pile.name, QgsGeometry.fromPointXY(QgsPointXY(*pile.point))) for pile in piles]

    @cached_property
    def _frame(self) -> Frame:
        from ....pmt_core.site.plan.frame import Frame

        borings = [one.position for one in self._site.borings if one.position]
        return Frame.around(self._centres if self._profile_name else borings, self.system_wkt)


class _PileLayer(Shapes):
    def __init__(self, run: Run, system: Any) -> None:
        super().__init__(run, PILES, system)
        column = column_of(self.source, "", q.NAME.field)
        self.piles: list[DrawnPile] = []
        for feature in super().some_features():
            name, points = name_of(feature, column), [(one.x(), one.y()) for one in _points(_shape(self, feature))]
            if not points:
                raise CalculationError(tr("The pile {name} has no position. Place it, or delete it.", name=name))
            names = [f"{name}.{number}" for number in range(1, len(points) + 1)] if points[1:] else [name]
            self.piles += map(DrawnPile, names, points)

    def some_features(self) -> list[QgsFeature]:
        """One feature that holds every pile. Its cells are empty, since no pile's field is the cap's."""
        features, whole = super().some_features(), QgsFeature(self.source.fields())
        points = [point for feature in features for point in _points(feature.geometry())]
        whole.setGeometry(QgsGeometry.fromMultiPointXY(points))
        return [whole]


def turned(offsets: Array, degrees: float) -> Array:
    """Turned anticlockwise about the origin."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    found: Array = offsets @ [[cosine, sine], [-sine, cosine]]
    return found


def _by_nearest_cap(piles: Sequence[DrawnPile], caps: Shapes, places: Sequence[Place]) -> dict[int, list[DrawnPile]]:
    """By the id of the cap's feature. A pile inside a polygon is at no distance from it."""
    index = QgsSpatialIndex(QgsSpatialIndex.Flag.FlagStoreFeatureGeometries)
    for place in places:
        if place.point is not None:
            cap = QgsFeature(place.feature.id())
            cap.setGeometry(_shape(caps, place.feature))
            index.addFeature(cap)
    under: dict[int, list[DrawnPile]] = {}
    for pile in piles:
        for nearest in sorted(index.nearestNeighbor(QgsPointXY(*pile.point), 1))[:1]:
            under.setdefault(nearest, []).append(pile)
    return under


def _shape(shapes: Shapes, feature: QgsFeature) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(shapes.outline(feature) or b"")
    return geometry


def _points(geometry: QgsGeometry) -> list[QgsPointXY]:
    """Any other shape, such as a pile's outline, stands for its centre."""
    if geometry.isEmpty():
        return []
    if QgsWkbTypes.flatType(geometry.wkbType()) == compat.MULTI_POINT:
        return list(geometry.asMultiPoint())
    return [geometry.centroid().asPoint()]


def _centre(place: Place) -> Point:
    point = (place.point or QgsGeometry()).asPoint()
    return point.x(), point.y()
