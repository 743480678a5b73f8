"""The points and the boundary that both kinds of map take."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsProcessingException,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsWkbTypes,
)

from ..pmt_core import quantities
from . import compat
from .base import Algorithm
from .run import Run

if TYPE_CHECKING:
    from ..pmt_core.site.survey import Survey


def declare_points(algorithm: Algorithm, field_help: str) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSource("INPUT", "Points", [compat.POINT_SOURCE]),
        "Any points, such as the output of Specific settlement, in any coordinate system. "
        "At least three, not on one line.",
    )
    # QGIS 3.22 applies a field's default only if the parameter is optional.
    default = quantities.SPECIFIC_SETTLEMENT.field
    algorithm.add(
        QgsProcessingParameterField("FIELD", "Field to map", default, "INPUT", compat.NUMERIC_FIELD, optional=True),
        f"{field_help} Empty means {default}. Points with no value are left out and named in the log.",
    )


def declare_boundary(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSource("BOUNDARY", "Boundary", [compat.POLYGON_SOURCE], optional=True),
        "Polygons to which the map is clipped. Points outside them still count. "
        "With none, the map covers the points' hull and a margin.",
    )


def optional_number(name: str, title: str) -> QgsProcessingParameterNumber:
    return QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=0)


def read_survey(run: Run) -> Survey:
    from ..pmt_core.site.survey import Observation, gather

    source, field = run.source("INPUT"), run.text("FIELD")
    if source is None:
        raise QgsProcessingException("Choose the layer of points to map.")
    column = source.fields().lookupField(field)
    if column < 0:
        raise QgsProcessingException(
            f'The points have no field "{field}". Choose one of: {", ".join(source.fields().names())}.'
        )
    name_column = source.fields().lookupField(quantities.BORING.field)
    observations = []
    for feature in _features(source):
        given_name = compat.python_value(feature[name_column]) if name_column >= 0 else None
        name = str(given_name or f"feature {feature.id()}")
        geometry = feature.geometry()
        if not geometry.isEmpty() and geometry.constGet().dimension() > 0:
            raise QgsProcessingException(f"{source.sourceName()} is not a layer of points. Take its centroids first.")
        value = _number(compat.python_value(feature[column]), name, field)
        points = [] if geometry.isEmpty() else [(vertex.x(), vertex.y()) for vertex in geometry.vertices()]
        observations += [Observation(name, point, value) for point in points] or [Observation(name, None, value)]
    system = source.sourceCrs()
    return gather(observations, system.toWkt(compat.PREFERRED_WKT) if system.isValid() else "")


def read_outlines(run: Run) -> list[bytes] | None:
    """The boundary's polygons as WKB in the points' coordinate system, or None where there is no boundary."""
    source = run.source("BOUNDARY")
    if source is None:
        return None
    own_system, points_system = source.sourceCrs(), run.source("INPUT").sourceCrs()
    transform = QgsCoordinateTransform(own_system, points_system, run.context.transformContext())
    if own_system != points_system and not transform.isValid():
        run.warn("The boundary cannot be converted to the points' coordinate system, and is taken to be in it already.")
    outlines = []
    for feature in _features(source):
        geometry = feature.geometry()
        if geometry.isEmpty():
            continue
        if QgsWkbTypes.isCurvedType(geometry.wkbType()):
            geometry.convertToStraightSegment()
        geometry.get().dropZValue()
        geometry.get().dropMValue()
        try:
            geometry.transform(transform)
        except QgsCsException:
            raise QgsProcessingException(
                "The boundary cannot be converted to the points' coordinate system. Check the systems of both layers."
            ) from None
        outlines.append(bytes(geometry.asWkb()))
    return outlines


def _features(source: Any) -> Any:
    # Left to itself, Processing may drop an invalid feature. The core mends it or reports it.
    return source.getFeatures(QgsFeatureRequest(), compat.SKIP_GEOMETRY_CHECKS)


def _number(value: Any, name: str, field: str) -> float | None:
    if value is None or value == "":
        return None
    try:
        return float(value)
    except (TypeError, ValueError):
        raise QgsProcessingException(
            f'{name}: "{value}" in the field "{field}" is not a number. Choose a numeric field.'
        ) from None
