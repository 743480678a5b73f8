"""pmt:variability"""

from __future__ import annotations

from typing import Any

from ....pmt_core import quantities
from ....pmt_core.language import tr
from ...framework.base import MAPS, Algorithm, optional_number
from ...framework.run import Run
from .surface_inputs import declare_boundary, declare_points, read_outlines, read_survey
from .surface_outputs import declare_contours, declare_notes, declare_raster, report_notes, write_map


class Variability(Algorithm):
    NAME = "variability"
    TITLE = "Variability map"
    GROUP = MAPS
    HELP = (
        "Maps Ménard's variability index, the standard deviation over the mean, from the points around each place."
        "\n\nPoints are weighted by a Gaussian of their distance. The map is blank where the effective number of "
        "points is under three. As the bandwidth grows, every place tends to the index of the whole site."
    )

    def declare(self) -> None:
        declare_points(self, tr("A value that is always above zero."))
        declare_boundary(self)
        self.add(
            optional_number("BANDWIDTH", tr("Bandwidth (m)")),
            tr(
                "The standard deviation of the Gaussian weights. Larger values smooth the map and leave less of it "
                "blank. Empty gives three quarters of the spacing of the points."
            ),
        )
        declare_raster(self, "SURFACE", tr("Surface"), tr("The index in each cell."))
        declare_contours(self)
        declare_notes(self)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.site.mapping.boundary import boundary_of
        from ....pmt_core.site.mapping.variability import map_variability

        survey = read_survey(run)
        boundary = boundary_of(survey, read_outlines(run))
        drawn = map_variability(survey, boundary, run.optional_number("BANDWIDTH"), run.progress)
        notes = report_notes(run, drawn.note, drawn.notices)
        return {**write_map(run, drawn.contours, quantities.VARIABILITY_INDEX), **notes}
