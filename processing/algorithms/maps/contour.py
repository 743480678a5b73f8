"""pmt:contour"""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
)

from ....pmt_core.language import tr
from ....pmt_core.quantities import Quantity
from ...framework.base import MAPS, Algorithm, optional_number
from ...framework.outputs.documents import note_formats, write_note_file
from ...framework.run import Run
from ...framework.version import plugin_version
from .surface_fitting import declare_cell_size, declare_transform, declare_variogram, read_surface, stops_at_zero
from .surface_inputs import declare_boundary, declare_points, mapped_quantity, read_outlines, read_survey
from .surface_raster import RasterNotes, write_raster

if TYPE_CHECKING:
    from ....pmt_core.site.geostatistics.surface import Surface
    from ....pmt_core.site.mapping.surface_map import SurfaceMap


class Contour(Algorithm):
    NAME = "contour"
    TITLE = "Contour map"
    GROUP = MAPS
    HELP = (
        "Draws a surface through the values at points, with its uncertainty, its contours and the bands between them."
        "\n\nBy default the logarithm of the value is kriged with a variogram fitted to the points, so the surface "
        "is the median estimate and passes through every point. Points within 0.1 m of each other count as one. "
        "Distances are in metres whatever the layer's coordinate system.\n\nThe log gives the variogram and how well "
        "each point is predicted from the others. Read its warnings before you rely on the map."
    )

    def declare(self) -> None:
        from .surface_outputs import declare_contours, declare_notes, declare_raster

        declare_points(self, tr("The value to contour."))
        declare_transform(self)
        declare_boundary(self)
        self._declare_advanced()
        declare_raster(
            self,
            "UNCERTAINTY",
            tr("Uncertainty"),
            tr(
                "Kriging's standard deviation, widened for the doubt in a fitted variogram. It is that of the "
                "natural logarithm where that was kriged, or else in the field's unit. The other methods give none."
            ),
        )
        declare_raster(self, "SURFACE", tr("Surface"), tr("The estimate in each cell, in the field's unit."))
        declare_contours(self)
        self.add(
            QgsProcessingParameterFileDestination("NOTE", tr("Validation note"), note_formats(), None, True, False),
            tr(
                "One file with the method, the variogram, the leave-one-out plot and the outlying points. End its name "
                "with .html, .pdf or .docx."
            ),
        )
        self.addOutput(
            QgsProcessingOutputNumber(
                "LOO_ERROR", tr("Root-mean-square leave-one-out error, on the uncertainty's scale")
            )
        )
        declare_notes(self)

    def _declare_advanced(self) -> None:
        methods = [tr("Kriging"), tr("Linear (TIN)"), tr("Inverse distance")]
        for parameter, help_text in (
            (
                QgsProcessingParameterEnum("METHOD", tr("Method"), methods, defaultValue=0),
                tr("Only kriging gives an uncertainty. A linear surface stops at the hull of the points."),
            ),
            (
                QgsProcessingParameterString("LEVELS", tr("Contour levels"), optional=True),
                tr("Rising numbers in the field's unit, like 0.5, 1, 2. Empty gives six to ten round levels."),
            ),
            (
                optional_number("MARGIN", tr("Margin around the points (m)")),
                tr(
                    "Used where there is no boundary. Empty gives half the spacing of the points, and at most a "
                    "tenth of the distance across them."
                ),
            ),
        ):
            self.add(parameter, help_text, advanced=True)
        declare_cell_size(self)
        declare_variogram(self)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.site.geostatistics.scale import Scale
        from ....pmt_core.site.geostatistics.surface import Method
        from ....pmt_core.site.mapping.boundary import boundary_of
        from ....pmt_core.site.mapping.levels import parse_levels
        from ....pmt_core.site.mapping.surface_map import map_surface
        from .surface_outputs import report_notes, write_map

        levels = parse_levels(run.text("LEVELS"))
        method = (Method.KRIGING, Method.LINEAR, Method.INVERSE_DISTANCE)[run.choice("METHOD")]
        survey = read_survey(run)
        boundary = boundary_of(survey, read_outlines(run), run.optional_number("MARGIN"))
        surface = read_surface(run, survey, run.progress.part(0, 0.2), method)
        drawn = map_surface(
            surface, boundary, run.optional_number("CELL_SIZE"), levels, run.progress.part(0.2, 1), stops_at_zero(run)
        )
        notes = report_notes(run, surface.note, drawn.notices)
        run.tell(surface.validation.summary)
        quantity = mapped_quantity(run)
        return {
            "UNCERTAINTY": _write_uncertainty(run, drawn, quantity, surface.scale is Scale.LOG),
            **write_map(run, drawn.contours, quantity),
            "NOTE": _write_note(run, surface, drawn, quantity),
            "LOO_ERROR": surface.validation.root_mean_square,
            **notes,
        }


def _write_note(run: Run, surface: Surface, drawn: SurfaceMap, quantity: Quantity) -> str | None:
    if run.outputs.path("NOTE") is None:
        return None
    from ....pmt_core.reports.notes.validation_note import validation_note

    origin = tr(
        'From the layer "{layer}". Made on {now:%Y-%m-%d} at {now:%H:%M} with Pressuremeter for QGIS {version}. '
        "Refresh Maps does not write this note again.",
        layer=run.source("INPUT").sourceName(),
        now=datetime.datetime.now(),
        version=plugin_version(),
    )
    return write_note_file(run, validation_note(surface, quantity, drawn.notices, origin))


def _write_uncertainty(run: Run, drawn: SurfaceMap, quantity: Quantity, of_logarithm: bool) -> str | None:
    from ...cartography import surfaces

    if drawn.deviation is None:
        run.tell(tr("There is no uncertainty raster: only kriging gives one."))
        return None
    description = tr("Standard deviation of the logarithm") if of_logarithm else tr("Standard deviation")
    path = write_raster(
        run, "UNCERTAINTY", drawn.contours, drawn.deviation, description, RasterNotes(None, of_logarithm)
    )
    run.on_load(
        path,
        tr("{label}, uncertainty", label=quantity.label),
        lambda layer: surfaces.style_uncertainty(layer, quantity),
    )
    return path
