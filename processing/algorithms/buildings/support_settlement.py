"""pmt:supportsettlement"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsGeometry,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.notice import codes, sentences
from ....pmt_core.quantities import neighbours as n
from ....pmt_core.text import listed
from ...cases.algorithm import CaseAlgorithm
from ...framework import compat
from ...framework.inputs.chosen_ground import crs_of, read_chosen
from ...framework.inputs.shapes import Shapes, flat_geometry
from ...framework.run import Run
from ..loaded_areas import neighbour_inputs
from . import structure_inputs as inputs
from .other_loads import among_loads

if TYPE_CHECKING:
    from ....pmt_core.decisions.supports import Link

INPUTS = (*inputs.FOUNDATION, inputs.GROUP, inputs.NAME)
LINK_COLUMNS = (q.NEIGHBOUR, q.SPAN, q.DIFFERENTIAL, q.DISTORTION, q.IS_ESTIMATED)


class SupportSettlement(CaseAlgorithm):
    NAME = "supportsettlement"
    TITLE = "Settlement and distortion of supports"
    GROUP = inputs.DECISIONS
    USUAL_FIELDS = inputs.usual_fields(INPUTS)
    REPORT_MAP = ("OUTPUT", "LINKS")
    REPORT_COLUMNS = (q.NAME, q.SETTLEMENT, n.ADDED, *LINK_COLUMNS, q.BASIS)
    HELP = (
        "Gives the settlement of each support as that of a footing by Ménard's method, and the angular distortion to "
        "its neighbours. It suits bridges and other works with a boring at each support.\n\nA support with no boring "
        "of its own takes a kriged settlement. That is smoother than real ground, so its distortions are too small, "
        "and its row says so. The structure's rigidity is not counted. The settlement that the other "
        "supports cause is counted if you ask for it, and so is that from a layer of fills and slabs."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterFeatureSource(
                "SUPPORTS", tr("Supports"), [compat.POINT_SOURCE, compat.POLYGON_SOURCE]
            ),
            tr("Points, or polygons that stand at their centroids, in any coordinate system."),
        )
        inputs.declare_structures(self, "SUPPORTS", INPUTS)
        neighbour_inputs.declare_neighbours(self)
        self.declare_case()
        inputs.declare_layered_ground(self)
        self.add(
            QgsProcessingParameterNumber(
                "REACH", tr("A support's own borings: within (m)"), compat.DOUBLE, 5, False, 0, 50
            ),
            tr("A support takes the mean settlement of the borings this near to its centre."),
            advanced=True,
        )
        self.add(
            QgsProcessingParameterFeatureSink("LINKS", tr("Angular distortion"), compat.LINE_SOURCE, optional=True),
            tr("A line between each pair of neighbours, with its distortion."),
        )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Settlement of supports"), compat.POINT_SOURCE),
            tr("Each support with its settlement, its worst distortion and its warnings."),
        )
        self.addOutput(QgsProcessingOutputNumber("WORST", tr("Worst angular distortion (mm/m)")))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        is_valid, message = super().checkParameterValues(neighbour_inputs.with_properties(parameters), context)
        return is_valid, message

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.decisions.supports import frame_around, settle_supports
        from ...cartography.decisions import style_links, style_supports

        site = read_chosen(run)
        explored = None if inputs.is_on_layers(run) else inputs.read_ground(run, site)
        # A site that holds only typed profiles has no coordinate system of its own.
        system = crs_of(site) if site.borings or not run.has("SUPPORTS") else run.source("SUPPORTS").sourceCrs()
        shapes = Shapes(run, "SUPPORTS", system)
        features, described = zip(*inputs.read_structures(run, shapes, INPUTS))
        supports = inputs.settled(run, site, described, over_footprint=False)
        ground = explored or frame_around(supports, system.toWkt() if system.isValid() else "")
        supports = among_loads(run, supports, ground, system, run.number("REACH"))
        settled, links = settle_supports(ground, supports, run.number("REACH"), run.progress.part(0.2, 1))
        names = [support.name for support in supports]
        points = [geometry and geometry.centroid() for geometry in map(flat_geometry, features)]

        rows = []
        for index, (support, found) in enumerate(zip(supports, settled)):
            cells = {
                q.NAME: support.name,
                q.SETTLEMENT: found.whole,
                **dict(zip(LINK_COLUMNS, _link_cells(found.worst, index, names))),
                q.BASIS: found.basis,
                q.BORING_NAMES: ", ".join(found.borings),
                **inputs.foundation_cells(support),
                q.WARNINGS: " ".join(sentences(found.notices)),
                q.NOTICE_CODES: " ".join(codes(found.notices)),
                **inputs.ground_cells(run, support),
            }
            if neighbour_inputs.counts_others(run):
                others = found.from_others
                cells |= {n.OWN: found.value, n.ADDED: found.value and others.settlement, n.MAIN: others.main_names}
            rows.append((points[index], list(cells.values())))
        lines = [
            (_line(points[link.first], points[link.second]), [names[link.first], *_link_cells(link, link.first, names)])
            for link in links
        ]
        own_system = shapes.source.sourceCrs()
        spans = run.write("LINKS", (q.NAME, *LINK_COLUMNS), lines, compat.MULTI_LINE, own_system)
        output = run.write("OUTPUT", list(cells), rows, compat.POINT, own_system)
        run.on_load(spans, tr("Angular distortion"), style_links)
        run.on_load(output, tr("Settlement of supports"), style_supports)

        if missing := [name for name, found in zip(names, settled) if found.value is None]:
            run.warn(tr("No settlement for {names}. Their rows say why.", names=listed(missing)))
        if explored and any(link.is_estimated for link in links):
            run.warn(tr("Some neighbours do not each have a boring, so their true distortion may be much larger."))
        worst = max(links, key=lambda link: link.distortion, default=None)
        if worst:
            run.tell(
                tr(
                    "The worst distortion is {distortion}, between {first} and {second}.",
                    distortion=q.DISTORTION.text(worst.distortion),
                    first=names[worst.first],
                    second=names[worst.second],
                )
            )
        return {"OUTPUT": output, "LINKS": spans, "WORST": q.DISTORTION.stored(worst and worst.distortion)}


def _link_cells(link: Link | None, own: int, names: list[str]) -> list[Any]:
    if link is None:
        return [None] * len(LINK_COLUMNS)
    neighbour = names[link.second if own == link.first else link.first]
    return [neighbour, link.span, link.differential, link.distortion, link.is_estimated]


def _line(start: Any, end: Any) -> QgsGeometry:
    return QgsGeometry.fromMultiPolylineXY([[start.asPoint(), end.asPoint()]])
