"""Coordinate systems, as WKT. Points are always (east, north) or (longitude, latitude)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from osgeo import osr

from .errors import CalculationError
from .gdal_calls import gdal_calls, opened, succeeded
from .language import marked, tr

Point = tuple[float, float]

WGS84 = "EPSG:4326"
LOCAL_GRID = (  # untranslated
    'LOCAL_CS["Local site grid",LOCAL_DATUM["Site",32767],UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]'
)
_NO_DATUM = (  # untranslated
    'GEOGCS["Longitude and latitude",DATUM["unknown",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
)
"""PROJ shifts no datum to this one, and so needs none of the grids that it may have to download."""
GREATEST_SCALE_ERROR = 0.01
_NO_GRID = marked(
    "PROJ cannot get the grid that links their datums. Connect to the network, or start QGIS with PROJ_NETWORK=OFF "
    "for a less exact conversion"
)


def reference(definition: str) -> Any:
    """GDAL's object for WKT or an "EPSG:n" code. Unlike `SetFromUserInput`, it opens no file or address."""
    authority, _, code = definition.replace(" ", "").upper().partition(":")
    try:
        with gdal_calls():
            system = osr.SpatialReference()
            if authority == "EPSG" and code.isdecimal() and len(code) < 9:
                succeeded(system.ImportFromEPSG(int(code)))
            else:
                succeeded(system.ImportFromWkt(definition))
    except (RuntimeError, TypeError) as error:
        raise CalculationError(
            tr('"{definition}" is not a known coordinate system. Write it like EPSG:2154.', definition=definition)
        ) from error
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def wkt(definition: str) -> str:
    with gdal_calls():
        return wkt_of(reference(definition))


def wkt_of(system: Any) -> str:
    """Always in one dialect, since systems are compared by their text."""
    return str(system.ExportToWkt(["FORMAT=WKT2_2018"]))


def name(definition: str) -> str:
    with gdal_calls():
        return str(reference(definition).GetName())


def is_geographic(definition: str) -> bool:
    with gdal_calls():
        return bool(reference(definition).IsGeographic())


def is_local(definition: str) -> bool:
    with gdal_calls():
        return bool(reference(definition).IsLocal())


def metres_per_unit(definition: str) -> float:
    with gdal_calls():
        return float(reference(definition).GetLinearUnits())


def transform(points: Sequence[Point], source: str, target: str) -> list[Point]:
    with gdal_calls():
        source_system, target_system = reference(source), reference(target)
        if not points or source_system.IsSame(target_system):
            return list(points)
        try:
            if source_system.IsLocal() or target_system.IsLocal():
                raise RuntimeError(tr("a local grid is tied to no place on Earth"))
            moved = _through(points, source_system, target_system)
            if not moved:
                is_outside = not _through(points, source_system, reference(_NO_DATUM), target_system)
                raise RuntimeError(tr("some lie outside it") if is_outside else tr(_NO_GRID))
        except RuntimeError as error:
            raise CalculationError(
                tr(
                    "Positions cannot be converted from {source} to {target}: {reason}.",
                    source=name(source),
                    target=name(target),
                    reason=error,
                )
            ) from error
        return moved


def _through(points: Sequence[Point], *systems: Any) -> list[Point]:
    """The points, converted from each system to the next. The list is empty if any point fails."""
    moved = list(points)
    for source, target in zip(systems, systems[1:]):
        transformation = opened(osr.CreateCoordinateTransformation(source, target))
        try:
            moved = [(x, y) for x, y, _ in transformation.TransformPoints(moved)]
        except RuntimeError:  # Another plugin has turned GDAL's exceptions on.
            return []
        if not all(math.isfinite(x) and math.isfinite(y) for x, y in moved):
            return []
    return moved


def rough_degrees(points: Sequence[Point], definition: str) -> list[Point]:
    """Longitudes from Greenwich, and latitudes, on the system's own datum: hundreds of metres from those of WGS 84."""
    return transform(points, definition, _NO_DATUM)


def metric_system(points: Sequence[Point], definition: str) -> str:
    """A system in true metres at the points: their own if it is one, or else their UTM zone."""
    if is_local(definition):
        if metres_per_unit(definition) != 1:
            raise CalculationError(
                tr("The local grid {system} is not in metres. Convert the layer to metres.", system=name(definition))
            )
        return definition
    x, y = sorted(points)[len(points) // 2]
    longitude, latitude = rough_degrees([(x, y)], definition)[0]
    if abs(latitude) > 90 or abs(longitude) > 360:
        raise CalculationError(
            tr(
                "({x:g}, {y:g}) is no position in {system}. Check the coordinate system.",
                x=x,
                y=y,
                system=name(definition),
            )
        )
    zone = int((longitude + 180) // 6) % 60 + 1
    utm = wkt(f"EPSG:{(32600 if latitude >= 0 else 32700) + zone}")
    if is_geographic(definition):
        return utm
    origin, east, north = transform(rough_degrees([(x, y), (x + 1, y), (x, y + 1)], definition), WGS84, utm)
    is_true = all(abs(math.dist(origin, step) - 1) < GREATEST_SCALE_ERROR for step in (east, north))
    return definition if is_true else utm
