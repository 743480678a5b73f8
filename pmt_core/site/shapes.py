"""Helpers that work alike in Shapely 1.8 and 2."""

from __future__ import annotations

from typing import Any

from shapely.geometry import MultiPolygon
from shapely.ops import unary_union
from shapely.validation import make_valid


def parts(shape: Any, kind: str) -> list[Any]:
    """The pieces of one kind, such as "Polygon", in the mixture that an intersection may give."""
    if hasattr(shape, "geoms"):
        return [piece for member in shape.geoms for piece in parts(member, kind)]
    return [shape] if shape.geom_type == kind and not shape.is_empty else []


def polygons(shape: Any) -> Any:
    return MultiPolygon(parts(shape, "Polygon"))


def united(shapes: list[Any]) -> Any:
    """The ground that any of these polygons covers, even where one crosses itself."""
    return polygons(unary_union([piece for shape in shapes for piece in parts(make_valid(shape), "Polygon")]))
