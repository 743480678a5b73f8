"""The points and the boundary that both kinds of map take."""

from __future__ import annotations

from dataclasses import replace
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
from ..pmt_core.quantities import Quantity
from ..pmt_core.site.founding import Obstacle
from ..pmt_core.text import counted
from . import compat
from .base import Algorithm
from .cartography.surfaces import quantity_for
from .run import Run

if TYPE_CHECKING:
    from ..pmt_core.site.survey import Observation, Survey

_BOUND = "The value is only a lower bound at {}, and is used as it stands."
_UNFOUNDED = (
    "The ground at {} may be much worse than the other points suggest: the founding level gives no value there."
)
_CAUTIONS = {
    quantities.IS_LOWER_BOUND.field: _BOUND,
    quantities.MAY_BE_SHALLOWER.field: "The strong ground may be shallower than is shown at {}.",
    quantities.NOT_REACHED.field: "The strong ground is not reached at {}. It is deeper there than the other points "
    "suggest, or absent.",
}
_OWN_BOUNDS = {
    value.field: {bound.field: _BOUND}
    for bound, values in (
        (quantities.MODULUS_IS_LOWER_BOUND, [quantities.MODULUS]),
        (quantities.LIMIT_IS_LOWER_BOUND, [quantities.LIMIT_PRESSURE, quantities.NET_LIMIT_PRESSURE]),
        (quantities.CREEP_IS_LOWER_BOUND, [quantities.CREEP_PRESSURE, quantities.NET_CREEP_PRESSURE]),
    )
    for value in values
}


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


def mapped_field(run: Run) -> str:
    """As the layer spells it."""
    fields = run.source("INPUT").fields()
    return str(fields.at(fields.lookupField(run.text("FIELD"))).name())


def mapped_quantity(run: Run) -> Quantity:
    """Its label says what the points stand for, such as a range of depths, if they all say the same."""
    source, quantity = run.source("INPUT"), quantity_for(mapped_field(run))
    column = source.fields().lookupField(quantities.SCOPE.field)
    scopes = {compat.python_value(feature[column]) for feature in _features(source)} if column >= 0 else set()
    scope = scopes.pop() if len(scopes) == 1 else None
    return replace(quantity, label=f"{quantity.label}, {scope}") if scope else quantity


def read_survey(run: Run) -> Survey:
    from ..pmt_core.site.survey import gather

    observations, system = read_observations(run), run.source("INPUT").sourceCrs()
    return gather(observations, system.toWkt(compat.PREFERRED_WKT) if system.isValid() else "")


def read_observations(run: Run, more_cautions: dict[str, str] | None = None) -> list[Observation]:
    """A caution goes with each point at which the field of its key is true."""
    from ..pmt_core.site.survey import Observation

    source, field = run.source("INPUT"), run.text("FIELD")
    if source is None:
        raise QgsProcessingException("Choose the layer of points to map.")
    column = source.fields().lookupField(field)
    if column < 0:
        raise QgsProcessingException(
            f'The points have no field "{field}". Choose one of: {", ".join(source.fields().names())}.'
        )
    name_column = source.fields().lookupField(quantities.BORING.field)
    marks = {**_CAUTIONS, **_OWN_BOUNDS.get(mapped_field(run), {}), **(more_cautions or {})}
    marks = {mark: caution for mark, caution in marks.items() if source.fields().lookupField(mark) >= 0}
    warnings_column = source.fields().lookupField(quantities.WARNINGS.field)
    observations = []
    features = list(_features(source))
    if source.fields().lookupField(quantities.REJECTED.field) >= 0:
        kept = [feature for feature in features if compat.python_value(feature[quantities.REJECTED.field]) != 1]
        if len(kept) < len(features):
            run.warn(f"Left out as rejected: {counted(len(features) - len(kept), 'row')}.")
        features = kept
    for feature in features:
        given_name = compat.python_value(feature[name_column]) if name_column >= 0 else None
        name = str(given_name or f"feature {feature.id()}")
        geometry = feature.geometry()
        if not geometry.isEmpty() and geometry.constGet().dimension() > 0:
            raise QgsProcessingException(f"{source.sourceName()} is not a layer of points. Take its centroids first.")
        value = _number(compat.python_value(feature[column]), name, field)
        points: list[Any] = [] if geometry.isEmpty() else [(vertex.x(), vertex.y()) for vertex in geometry.vertices()]
        cautions = tuple(caution for mark, caution in marks.items() if feature[mark] in (True, "true"))
        if warnings_column >= 0 and any(one.value in str(feature[warnings_column]) for one in Obstacle):
            cautions += (_UNFOUNDED,)
        observations += [Observation(name, point, value, cautions) for point in points or [None]]
    return observations


def read_outlines(run: Run) -> list[bytes] | None:
    """The boundary's polygons as WKB in the points' coordinate system, or None where there is no boundary."""
    if run.source("BOUNDARY") is None:
        return None
    return [outline for _, outline in read_polygons(run, "BOUNDARY", "The boundary")]


def read_polygons(run: Run, name: str, title: str) -> list[tuple[Any, bytes]]:
    """Each feature that has a shape, with that as WKB in the points' coordinate system."""
    source = run.source(name)
    own_system, points_system = source.sourceCrs(), run.source("INPUT").sourceCrs()
    transform = QgsCoordinateTransform(own_system, points_system, run.context.transformContext())
    if own_system != points_system and not transform.isValid():
        run.warn(f"{title} cannot be converted to the points' coordinate system, and is taken to be in it already.")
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
                f"{title} cannot be converted to the points' coordinate system. Check the systems of both layers."
            ) from None
        outlines.append((feature, bytes(geometry.asWkb())))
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
