"""pmt:zones"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import codes, sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.site.parameters import HIGH_IS_WEAK
from ....pmt_core.site.point_status import PointStatus
from ...framework import compat
from ...framework.base import MAPS, Algorithm
from ...framework.inputs.shapes import geometry_of
from ...framework.run import Row, Run
from ...framework.vector_layers import column_of, text_in
from .surface_fitting import declare_transform, declare_variogram, read_surface
from .surface_inputs import (
    declare_boundary,
    declare_points,
    mapped_quantity,
    polygons_of,
    read_observations,
    read_outlines,
    read_survey,
)
from .surface_outputs import declare_notes, report_notes

if TYPE_CHECKING:
    from ....pmt_core.site.mapping.zones import Outlines, ZoneFigures

STATUSES = {q.LOW_COVERAGE.field: PointStatus.LOW_COVERAGE}


class Zones(Algorithm):
    NAME = "zones"
    TITLE = "Statistics by zone"
    GROUP = MAPS
    HELP = (
        "Gives the number of points, their mean, their standard deviation and the variability index in each zone."
        "\n\nWith no layer of zones, it outlines its own. Weak ground is where the kriged specific settlement is at "
        "least 1.5 times the median of the borings, and strong ground where it is under the median divided by 1.5. "
        "The figures always come from the points in a zone, and never from the surface."
    )

    def declare(self) -> None:
        declare_points(self, tr("The value to sum up."))
        self.add(
            QgsProcessingParameterFeatureSource("ZONES", tr("Zones"), [compat.POLYGON_SOURCE], optional=True),
            tr("Polygons in any coordinate system. Empty has weak, ordinary and strong zones outlined."),
        )
        self.add(
            QgsProcessingParameterField("NAME_FIELD", tr("Zones' names"), None, "ZONES", optional=True),
            tr('Empty takes the field "name" or "zone", or else numbers the zones.'),
        )
        self.add(
            QgsProcessingParameterNumber("FACTOR", tr("Outlined zones: factor"), compat.DOUBLE, 1.5, minValue=1.01),
            tr("Weak and strong ground differ from the median of the points by at least this factor."),
        )
        declare_boundary(self)
        self.add(
            QgsProcessingParameterEnum(
                "WEAK",
                tr("Outlined zones: weak ground has"),
                [tr("Automatic"), tr("High values"), tr("Low values")],
                defaultValue=0,
            ),
            tr("Automatic knows this plugin's settlement, moduli, strengths and depth to strong ground."),
            advanced=True,
        )
        declare_transform(self, advanced=True)
        declare_variogram(self)
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Zones with their figures"), compat.POLYGON_SOURCE),
            tr("A feature for each zone. Its figures are named after the field, as in mean_ws_mm."),
        )
        declare_notes(self)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.site.mapping.zones import figures_by_zone
        from ...cartography.zones import figure_columns, style_zones

        observations, quantity = read_observations(run, STATUSES), mapped_quantity(run)
        is_level = quantity.field in {one.field for one in q.ELEVATIONS}
        if run.has("ZONES"):
            outlines = _given_zones(run)
        elif is_level:
            raise CalculationError(tr("Zones are outlined by ratios, which mean nothing for a level. Use a depth."))
        else:
            outlines = _outlined_zones(run, quantity)
        found, notices = figures_by_zone(outlines.zones, observations, not is_level, run.progress.part(0.9, 1))
        notices += [notice.about(one.zone.name) for one in found for notice in one.notices]
        columns = [q.ZONE, q.ZONE_KIND, q.ZONE_RULE, q.BORING_COUNT, *figure_columns(quantity), q.VARIABILITY_INDEX]
        columns += [q.BORING_NAMES, q.WARNINGS, q.NOTICE_CODES]
        output = run.write("OUTPUT", columns, map(_row, found), compat.MULTI_POLYGON, run.source("INPUT").sourceCrs())
        run.on_load(output, tr("{label}, by zone", label=quantity.label), lambda layer: style_zones(layer, quantity))
        return {"OUTPUT": output, **report_notes(run, outlines.note, [*outlines.notices, *notices])}


def _given_zones(run: Run) -> Outlines:
    from ....pmt_core.site.mapping.zones import given_zones

    column = column_of(run.source("ZONES"), run.text("NAME_FIELD"), "name", "zone")
    named = [
        (text_in(feature, column) or tr("Zone {id}", id=feature.id()), outline)
        for feature, outline in polygons_of(run, "ZONES")
    ]
    if run.has("BOUNDARY"):
        run.warn(tr("The boundary is not used: it only clips zones that are outlined here."))
    return given_zones(named)


def _outlined_zones(run: Run, quantity: Quantity) -> Outlines:
    from ....pmt_core.site.mapping.boundary import boundary_of
    from ....pmt_core.site.mapping.zones import outline_zones

    high_is_weak = (HIGH_IS_WEAK.get(quantity.field), True, False)[run.choice("WEAK")]
    if high_is_weak is None:
        raise CalculationError(
            tr(
                'Say, in the advanced parameters, whether weak ground has high or low values of "{field}".',
                field=quantity.field,
            )
        )
    survey = read_survey(run)
    boundary = boundary_of(survey, read_outlines(run))
    surface = read_surface(run, survey, run.progress.part(0, 0.2))
    factor = run.number("FACTOR")
    return outline_zones(surface, boundary, factor, high_is_weak, quantity.unit, run.progress.part(0.2, 0.9))


def _row(found: ZoneFigures) -> Row:
    zone, figures = found.zone, found.figures
    numbers = figures.count, figures.mean, figures.deviation, found.least, found.greatest, figures.index
    words = ", ".join(found.names), " ".join(sentences(found.notices)), " ".join(codes(found.notices))
    return geometry_of(zone.shape), (zone.name, zone.kind, zone.rule, *numbers, *words)
