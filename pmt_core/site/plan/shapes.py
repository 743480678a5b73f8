"""Helpers that work alike in Shapely 1.7 to 2."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely.wkb
from osgeo import ogr
from shapely.geometry import MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...gdal_calls import gdal_calls, opened
from .positions import Array


def parts(shape: BaseGeometry, kind: str) -> list[BaseGeometry]:
    """The pieces of one kind, such as "Polygon", in the mixture that an intersection may give."""
    if hasattr(shape, "geoms"):
        return [piece for member in shape.geoms for piece in parts(member, kind)]
    return [shape] if shape.geom_type == kind and not shape.is_empty else []


def polygons(shape: BaseGeometry) -> BaseGeometry:
    return MultiPolygon(parts(shape, "Polygon"))


def united(shapes: list[BaseGeometry]) -> BaseGeometry:
    """The ground that any of these polygons covers, even where one crosses itself."""
    return polygons(unary_union([piece for shape in shapes for piece in parts(_valid(shape), "Polygon")]))


def _valid(shape: BaseGeometry) -> BaseGeometry:
    """Shapely 1.7 cannot mend a shape. GDAL does, with the same routine of GEOS as later ones."""
    if shape.is_empty or shape.is_valid:
        return shape
    with gdal_calls():
        mended = opened(opened(ogr.CreateGeometryFromWkb(shape.wkb)).MakeValid())
        return shapely.wkb.loads(bytes(mended.ExportToWkb()))


def with_vertices(shape: BaseGeometry, change: Callable[[Array], Array]) -> BaseGeometry:
    """The shape in plan, with the (east, north) rows that `change` gives for each of its points, lines and rings."""
    if shape.is_empty:
        return shape
    if hasattr(shape, "geoms"):
        return type(shape)([with_vertices(member, change) for member in shape.geoms if not member.is_empty])
    if isinstance(shape, Polygon):
        shell, *holes = (change(np.array(ring.coords)[:, :2]) for ring in (shape.exterior, *shape.interiors))
        return Polygon(shell, holes)
    vertices = change(np.array(shape.coords)[:, :2])
    return Point(*vertices[0]) if isinstance(shape, Point) else type(shape)(vertices)
