"""pmt:depthtostrength"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterFeatureSink, QgsProcessingParameterNumber

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.text import plain
from ...framework import compat
from ...framework.base import MAPS
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from .boring_points import Answer, BoringPoints

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile

COLUMNS = {
    "depth": q.STRONG_DEPTH,
    "level": q.STRONG_LEVEL,
    "is_not_reached": q.NOT_REACHED,
    "may_be_shallower": q.MAY_BE_SHALLOWER,
    "last_test_depth": q.LAST_TEST_DEPTH,
    "coverage": q.COVERAGE,
    "has_low_coverage": q.LOW_COVERAGE,
    "is_in_doubt": q.IN_DOUBT,
}


class DepthToStrength(SiteAlgorithm):
    NAME = "depthtostrength"
    TITLE = "Depth to strong ground"
    GROUP = MAPS
    HELP = (
        "Gives the depth and the level at which each boring meets ground of a given net limit pressure, as points for "
        "Contour map.\n\nThe top of that ground is halfway between a weaker test and a strong one, or at a logged "
        "boundary between them. A boring that never meets it gets no value and a warning. Weaker ground farther down "
        "gets a warning too."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterNumber(
                "STRENGTH", tr("Net limit pressure (MPa)"), compat.DOUBLE, 1.0, minValue=0.001
            ),
            tr("Ground is strong where its net limit pressure is at least this."),
        )
        self.add(
            QgsProcessingParameterNumber("THICKNESS", tr("Least thickness (m)"), compat.DOUBLE, 2.0, False, 0, 1000),
            tr(
                "A thinner strong layer over weaker ground, such as a crust or a boulder, is passed over. Zero takes "
                "the first strong test."
            ),
        )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Depth to strong ground"), compat.POINT_SOURCE),
            tr("A point for each boring, with strong_depth_m, strong_level_m and its warnings."),
        )
        self.addOutput(QgsProcessingOutputNumber("COUNT", tr("Borings that reach it")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.site.strong_ground import strong_ground
        from ...cartography.borings import style_strong_ground_points

        strength, thickness = run.number("STRENGTH"), run.number("THICKNESS")
        scope = f"pL* ≥ {plain(strength)} MPa"
        if thickness > 0:
            scope = tr("{strength} over {thickness} m", strength=scope, thickness=plain(thickness))

        def answer(profile: GroundProfile) -> Answer:
            found = strong_ground(profile, strength * q.NET_LIMIT_PRESSURE.size, thickness)
            return (*(getattr(found, name) for name in COLUMNS), scope), found.notices

        points = BoringPoints(run)
        points.compute(answer)
        output = points.write((*COLUMNS.values(), q.SCOPE))
        run.on_load(output, f"{q.STRONG_DEPTH.label}, {scope}", style_strong_ground_points)
        return {"OUTPUT": output, "COUNT": len(points.values)}
