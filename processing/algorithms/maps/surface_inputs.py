"""The points and the boundary that both kinds of map take."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
)

from ....pmt_core import quantities
from ....pmt_core.language import tr, trn
from ....pmt_core.notice import sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.quantities.formations import FORMATION_ABSENT, FORMATION_NOT_REACHED, FORMATION_THICKNESS
from ....pmt_core.quantities.site import OBSTACLE
from ....pmt_core.site.founding import Obstacle
from ....pmt_core.site.point_status import PointStatus
from ...framework import compat
from ...framework.base import Algorithm
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ...framework.vector_layers import all_features, column_of, name_of

if TYPE_CHECKING:
    from ....pmt_core.site.geostatistics.survey import Observation, Survey

_STATUSES = {
    quantities.IN_DOUBT.field: PointStatus.IN_DOUBT,
    quantities.IS_LOWER_BOUND.field: PointStatus.LOWER_BOUND,
    quantities.MAY_BE_SHALLOWER.field: PointStatus.MAY_BE_SHALLOWER,
    quantities.NOT_REACHED.field: PointStatus.NOT_REACHED,
    FORMATION_ABSENT.field: PointStatus.FORMATION_ABSENT,
    FORMATION_NOT_REACHED.field: PointStatus.FORMATION_NOT_REACHED,
}
_OWN_BOUNDS = {
    value.field: {bound.field: PointStatus.LOWER_BOUND}
    for bound, values in (
        (quantities.MODULUS_IS_LOWER_BOUND, [quantities.MODULUS]),
        (quantities.LIMIT_IS_LOWER_BOUND, [quantities.LIMIT_PRESSURE, quantities.NET_LIMIT_PRESSURE]),
        (quantities.CREEP_IS_LOWER_BOUND, [quantities.CREEP_PRESSURE, quantities.NET_CREEP_PRESSURE]),
    )
    for value in values
}


def declare_points(algorithm: Algorithm, field_help: str) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSource("INPUT", tr("Points"), [compat.POINT_SOURCE]),
        tr(
            "Any points, such as the output of Specific settlement, in any coordinate system. At least three, not on "
            "one line."
        ),
    )
    # QGIS 3.22 applies a field's default only if the parameter is optional.
    default = quantities.SPECIFIC_SETTLEMENT.field
    algorithm.add(
        QgsProcessingParameterField("FIELD", tr("Field to map"), default, "INPUT", compat.NUMERIC_FIELD, optional=True),
        field_help
        + " "
        + tr("Empty means {field}. Points with no value are left out and named in the log.", field=default),
    )


def declare_boundary(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSource("BOUNDARY", tr("Boundary"), [compat.POLYGON_SOURCE], optional=True),
        tr(
            "Polygons to which the map is clipped. Points outside them still count. With none, the map covers the "
            "points' hull and a margin."
        ),
    )


def mapped_field(run: Run) -> str:
    """The name of the field to map, as the layer spells it."""
    if (source := run.source("INPUT")) is None:
        raise QgsProcessingException(tr("Choose the layer of points to map."))
    column = column_of(source, run.text("FIELD") or quantities.SPECIFIC_SETTLEMENT.field)
    return str(source.fields().at(column).name())


def mapped_quantity(run: Run) -> Quantity:
    """Its label says what the points stand for, such as a range of depths, if they all say the same."""
    from ...cartography.surfaces import quantity_for

    source, quantity = run.source("INPUT"), quantity_for(mapped_field(run))
    column = source.fields().lookupField(quantities.SCOPE.field)
    scopes = {compat.python_value(feature[column]) for feature in all_features(source)} if column >= 0 else set()
    scope = scopes.pop() if len(scopes) == 1 else None
    return quantity.relabelled(f"{quantity.label}, {scope}") if scope else quantity


def read_survey(run: Run) -> Survey:
    from ....pmt_core.site.geostatistics.survey import gather

    observations, system = read_observations(run), run.source("INPUT").sourceCrs()
    return gather(observations, system.toWkt(compat.PREFERRED_WKT) if system.isValid() else "")


def read_observations(run: Run, more_statuses: dict[str, PointStatus] | None = None) -> list[Observation]:
    """A point takes a status where the field that is its key is true."""
    from ....pmt_core.site.geostatistics.survey import Observation

    source, field = run.source("INPUT"), mapped_field(run)
    column, name_column = column_of(source, field), column_of(source, "", quantities.BORING.field)
    marks = {**_STATUSES, **_OWN_BOUNDS.get(field, {}), **(more_statuses or {})}
    marks = {mark: status for mark, status in marks.items() if source.fields().lookupField(mark) >= 0}
    if field == FORMATION_THICKNESS.field:
        # Its zero is a value like any other.
        marks.pop(FORMATION_ABSENT.field, None)
    obstacle_column = source.fields().lookupField(OBSTACLE.field)
    observations = []
    features = list(all_features(source))
    if source.fields().lookupField(quantities.REJECTED.field) >= 0:
        kept = [feature for feature in features if compat.python_value(feature[quantities.REJECTED.field]) != 1]
        if len(kept) < len(features):
            run.warn(
                trn(
                    "Left out as rejected: {count} row.",
                    "Left out as rejected: {count} rows.",
                    len(features) - len(kept),
                )
            )
        features = kept
    for feature in features:
        name = name_of(feature, name_column)
        geometry = feature.geometry()
        if not geometry.isEmpty() and geometry.constGet().dimension() > 0:
            raise QgsProcessingException(
                tr("{layer} is not a layer of points. Take its centroids first.", layer=source.sourceName())
            )
        value = _number(compat.python_value(feature[column]), name, field)
        points: list[Any] = [] if geometry.isEmpty() else [(vertex.x(), vertex.y()) for vertex in geometry.vertices()]
        statuses = tuple(status for mark, status in marks.items() if feature[mark] in (True, "true"))
        if obstacle_column >= 0 and any(feature[obstacle_column] == one.value for one in Obstacle):
            statuses += (PointStatus.NOT_FOUNDED,)
        observations += [Observation(name, point, value, statuses) for point in points or [None]]
    return observations


def read_outlines(run: Run) -> list[bytes] | None:
    """The boundary's polygons as WKB in the points' coordinate system, or None where there is no boundary."""
    if run.source("BOUNDARY") is None:
        return None
    return [outline for _, outline in polygons_of(run, "BOUNDARY")]


def polygons_of(run: Run, name: str) -> list[tuple[Any, bytes]]:
    """Each feature that has a shape, with that as WKB in the points' coordinate system."""
    shapes = Shapes(run, name, run.source("INPUT").sourceCrs())
    run.warn_all(sentences(shapes.notices))
    return shapes.outlines()


def _number(value: Any, name: str, field: str) -> float | None:
    if value is None or value == "":
        return None
    try:
        return float(value)
    except (TypeError, ValueError):
        raise QgsProcessingException(
            tr(
                '{name}: "{value}" in the field "{field}" is not a number. Choose a numeric field.',
                name=name,
                value=value,
                field=field,
            )
        ) from None
