"""pmt:suggestborings"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, sentences
from ...framework import compat
from ...framework.base import Algorithm
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ..buildings.structure_inputs import DECISIONS
from .surface_fitting import takes_no_logarithm
from .surface_inputs import declare_points, read_survey

AREAS = {
    "BUILDINGS": (
        marked("Buildings"),
        marked("Footprints under which the uncertainty matters. With none, it matters all over the site."),
    ),
    "BOUNDARY": (
        marked("Boundary"),
        marked(
            "The site, outside which nothing is drilled. With none, it is the points' hull, a margin and the buildings."
        ),
    ),
    "EXCLUDED": (
        marked("Excluded areas"),
        marked("Polygons in which nothing is drilled. Buffer pipes and other lines first."),
    ),
}
NUMBERS = {
    "SIGMA_BEFORE": marked("Root-mean-square standard deviation today"),
    "SIGMA_AFTER": marked("Root-mean-square standard deviation with all the borings"),
    "GAIN": marked("Variance removed by all the borings (%)"),
}


class SuggestBorings(Algorithm):
    NAME = "suggestborings"
    TITLE = "Suggest further borings"
    GROUP = DECISIONS
    HELP = (
        "Finds the positions at which further borings would most reduce the uncertainty of a kriged map: under the "
        "buildings if they are given, or else over the site. Each boring's gain is the share of today's mean variance "
        "that it removes, after those ranked before it.\n\nThe choice follows the layout of the borings and the "
        "variogram. It does not seek out soft ground, or the edge of a channel."
    )

    def declare(self) -> None:
        declare_points(self, tr("The value whose map is to be improved."))
        self.add(
            QgsProcessingParameterNumber("COUNT", tr("Number of borings"), compat.INTEGER, 5, False, 1, 100),
            tr("They are placed together, so the best five need not include the best three."),
        )
        for name, (title, help_text) in AREAS.items():
            self.add(
                QgsProcessingParameterFeatureSource(name, tr(title), [compat.POLYGON_SOURCE], optional=True),
                tr(help_text),
            )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Suggested borings"), compat.POINT_SOURCE),
            tr("A point for each boring, with its rank and its gain."),
        )
        for name, title in NUMBERS.items():
            self.addOutput(QgsProcessingOutputNumber(name, tr(title)))
        self.declare_warnings()

    def execute(self, run: Run) -> dict[str, Any]:
        import numpy as np

        from ....pmt_core.site.mapping.drilling_plan import plan_drilling
        from ...cartography.decisions import style_suggestions

        survey, system = read_survey(run), run.source("INPUT").sourceCrs()
        outlines = {}
        notices: list[Notice] = []
        for name in filter(run.has, AREAS):
            shapes = Shapes(run, name, system)
            outlines[name.lower()] = [outline for _, outline in shapes.outlines()]
            notices += shapes.notices
        plan, note = plan_drilling(survey, int(run.number("COUNT")), takes_no_logarithm(run), run.progress, **outlines)
        notices += plan.notices
        run.tell(note)

        points = survey.frame.to_layer(np.array([one.position for one in plan.suggestions])).tolist()
        rows = [
            (QgsGeometry.fromPointXY(QgsPointXY(*point)), [rank, one.gain, one.total_gain, one.deviation or None])
            for rank, (point, one) in enumerate(zip(points, plan.suggestions), 1)
        ]
        output = run.write("OUTPUT", (q.RANK, q.GAIN, q.TOTAL_GAIN, q.REMAINING_DEVIATION), rows, compat.POINT, system)
        run.on_load(output, tr("Suggested borings"), style_suggestions)
        last = plan.suggestions[-1]
        run.tell(tr("Together they remove {gain} of the mean variance.", gain=q.GAIN.text(last.total_gain)))
        numbers = plan.deviation or None, last.deviation or None, q.GAIN.stored(last.total_gain)
        return {"OUTPUT": output, **dict(zip(NUMBERS, numbers)), "WARNINGS": run.warn_all(sentences(notices))}
