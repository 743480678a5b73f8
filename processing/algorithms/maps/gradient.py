"""pmt:gradient"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingParameterNumber

from ....pmt_core.language import tr
from ....pmt_core.text import plain
from ...framework import compat
from ...framework.base import MAPS, Algorithm
from ...framework.run import Run
from .surface_fitting import declare_cell_size, declare_transform, declare_variogram, read_surface
from .surface_inputs import declare_boundary, declare_points, mapped_quantity, read_outlines, read_survey
from .surface_outputs import declare_contours, declare_notes, declare_raster, report_notes, write_map


class Gradient(Algorithm):
    NAME = "gradient"
    TITLE = "Gradient map"
    GROUP = MAPS
    HELP = (
        "Maps how much the specific settlement, or any other value, changes over 10 m: at each place, the greatest "
        "difference in the kriged surface between two supports on either side of it.\n\nThe surface is that of "
        "Contour map with the same settings. It is smoother than the ground, so the map shows where the changes "
        "are, and true differences may be larger."
    )

    def declare(self) -> None:
        declare_points(self, tr("The value whose change is mapped."))
        self.add(
            QgsProcessingParameterNumber("DISTANCE", tr("Over a distance of (m)"), compat.DOUBLE, 10.0, minValue=0.1),
            tr("The distance between two supports. Ménard's allowable differential settlements are for 10 m."),
        )
        declare_boundary(self)
        declare_transform(self, advanced=True)
        declare_cell_size(self)
        declare_variogram(self)
        declare_raster(self, "SURFACE", tr("Surface"), tr("The change in each cell, in the field's unit."))
        declare_contours(self)
        declare_notes(self)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.site.mapping.boundary import boundary_of
        from ....pmt_core.site.mapping.gradient import map_gradient
        from ...cartography.surfaces import GRADIENT_FIELD

        survey, span = read_survey(run), run.number("DISTANCE")
        boundary = boundary_of(survey, read_outlines(run))
        surface = read_surface(run, survey, run.progress.part(0, 0.2))
        drawn = map_gradient(surface, boundary, span, run.optional_number("CELL_SIZE"), run.progress.part(0.2, 1))
        quantity = mapped_quantity(run)
        change = replace(
            quantity.relabelled(tr("{label}, change over {span} m", label=quantity.label, span=plain(span))),
            field=GRADIENT_FIELD,
        )
        return {**report_notes(run, drawn.note, drawn.notices), **write_map(run, drawn.contours, change)}
