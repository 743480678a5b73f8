"""pmt:contour"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterEnum,
    QgsProcessingParameterString,
)

from ...pmt_core.quantities import Quantity
from ..base import MAPS, Algorithm
from ..cartography import surfaces
from ..run import Run
from ..surface_inputs import declare_boundary, declare_points, optional_number, read_outlines, read_survey
from ..surface_outputs import declare_contours, declare_raster, write_map
from ..surface_raster import RasterNotes, write_raster

if TYPE_CHECKING:
    from ...pmt_core.site.surface_map import SurfaceMap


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
        declare_points(self, "The value to contour.")
        self.add(
            QgsProcessingParameterEnum("TRANSFORM", "Transform", ["Automatic", "Logarithm", "None"], defaultValue=0),
            "Automatic takes the logarithm unless a value is zero or negative. That suits settlements, moduli and "
            "pressures. Choose None for elevations, and for any value whose zero is arbitrary.",
        )
        declare_boundary(self)
        self._declare_advanced()
        declare_raster(
            self,
            "UNCERTAINTY",
            "Uncertainty",
            "Kriging's standard deviation: of the natural logarithm where that was kriged, or else in the field's "
            "unit. The other methods give none.",
        )
        declare_raster(self, "SURFACE", "Surface", "The estimate in each cell, in the field's unit.")
        declare_contours(self)
        self.addOutput(
            QgsProcessingOutputNumber("LOO_ERROR", "Root-mean-square leave-one-out error, on the uncertainty's scale")
        )
        self.addOutput(QgsProcessingOutputString("METHOD_NOTE", "The method, in words"))
        self.addOutput(QgsProcessingOutputString("WARNINGS", "Warnings, one on each line"))

    def _declare_advanced(self) -> None:
        methods = ["Kriging", "Linear (TIN)", "Inverse distance"]
        models = ["Automatic", "Exponential", "Matérn 3/2"]
        for parameter, help_text in (
            (
                QgsProcessingParameterEnum("METHOD", "Method", methods, defaultValue=0),
                "Only kriging gives an uncertainty. A linear surface stops at the hull of the points.",
            ),
            (
                QgsProcessingParameterString("LEVELS", "Contour levels", optional=True),
                "Rising numbers in the field's unit, like 0.5, 1, 2. Empty gives six to ten round levels.",
            ),
            (
                optional_number("CELL_SIZE", "Cell size (m)"),
                "Empty gives 250 cells along the longer side. A grid may have at most 4 million cells.",
            ),
            (
                optional_number("MARGIN", "Margin around the points (m)"),
                "Used where there is no boundary. Empty gives half the spacing of the points, "
                "and at most a tenth of the distance across them.",
            ),
            (
                QgsProcessingParameterEnum("VARIOGRAM", "Variogram: model", models, defaultValue=0),
                "Automatic takes the exponential model, unless the smoother Matérn fits clearly better "
                "and does not overshoot the values.",
            ),
            (
                optional_number("RANGE", "Variogram: practical range (m)"),
                "The distance at which 5 % of the correlation remains. Empty has it fitted.",
            ),
            (
                optional_number("SILL", "Variogram: sill"),
                "The variance of the natural logarithm where that is kriged, or else of the value, "
                "nugget included. Empty has it fitted.",
            ),
            (
                optional_number("NUGGET", "Variogram: nugget, as a share of the sill"),
                "From 0 to under 1. With a nugget the map is smoother, and no longer passes through the points' "
                "values. Empty means none.",
            ),
        ):
            self.add(parameter, help_text, advanced=True)

    def execute(self, run: Run) -> dict[str, Any]:
        from ...pmt_core.site.boundary import boundary_of
        from ...pmt_core.site.levels import parse_levels
        from ...pmt_core.site.scale import Scale
        from ...pmt_core.site.surface import Method, fit_surface
        from ...pmt_core.site.surface_map import map_surface
        from ...pmt_core.site.variogram import Model
        from ...pmt_core.site.variogram_fit import Overrides

        levels = parse_levels(run.text("LEVELS"))
        overrides = Overrides(
            (None, Model.EXPONENTIAL, Model.MATERN)[run.choice("VARIOGRAM")],
            run.optional_number("RANGE"),
            run.optional_number("SILL"),
            run.optional_number("NUGGET") or 0.0,
        )
        method = (Method.KRIGING, Method.LINEAR, Method.INVERSE_DISTANCE)[run.choice("METHOD")]
        scale = (None, Scale.LOG, Scale.PLAIN)[run.choice("TRANSFORM")]
        survey = read_survey(run)
        boundary = boundary_of(survey, read_outlines(run), run.optional_number("MARGIN"))
        surface = fit_surface(survey, method, scale, overrides, run.progress.part(0, 0.2))
        run.tell(surface.note)
        run.tell(surface.validation.summary)
        drawn = map_surface(surface, boundary, run.optional_number("CELL_SIZE"), levels, run.progress.part(0.2, 1))
        for warning in drawn.warnings:
            run.warn(warning)
        quantity = surfaces.quantity_for(run.text("FIELD"))
        return {
            "UNCERTAINTY": _write_uncertainty(run, drawn, quantity, surface.scale is Scale.LOG),
            **write_map(run, drawn.contours, quantity),
            "LOO_ERROR": surface.validation.root_mean_square,
            "METHOD_NOTE": surface.note,
            "WARNINGS": "\n".join(drawn.warnings),
        }


def _write_uncertainty(run: Run, drawn: SurfaceMap, quantity: Quantity, of_logarithm: bool) -> str | None:
    if drawn.deviation is None:
        run.tell("There is no uncertainty raster: only kriging gives one.")
        return None
    description = "Standard deviation of the logarithm" if of_logarithm else "Standard deviation"
    path = write_raster(
        run, "UNCERTAINTY", drawn.contours, drawn.deviation, description, RasterNotes(None, of_logarithm)
    )
    run.on_load(path, f"{quantity.label}, uncertainty", lambda layer: surfaces.style_uncertainty(layer, quantity))
    return path
