"""pmt:differentialsettlement"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.notice import codes, sentences
from ....pmt_core.quantities import neighbours as n
from ....pmt_core.site.differential import GREATEST_BETA
from ....pmt_core.text import significant
from ....pmt_core.verdict import Check, Verdict, governing_titles, greatest_utilisation
from ...cases.algorithm import CaseAlgorithm
from ...framework import compat
from ...framework.base import optional_number
from ...framework.inputs.chosen_ground import crs_of, read_chosen
from ...framework.inputs.shapes import Shapes, flat_geometry
from ...framework.run import Run
from ..loaded_areas import neighbour_inputs
from . import structure_inputs as inputs
from .other_loads import MEAN_PRESSURE, among_loads

if TYPE_CHECKING:
    from ....pmt_core.decisions.buildings import BuildingVerdict
    from ....pmt_core.decisions.structure import Structure

INPUTS = (inputs.RIGIDITY, inputs.USE, *inputs.FOUNDATION, MEAN_PRESSURE, inputs.ALLOWABLE, inputs.NAME)
COUNTS = {"PASSED": Verdict.PASS, "FAILED": Verdict.FAIL, "NOT_ASSESSED": Verdict.NOT_ASSESSED}


class DifferentialSettlement(CaseAlgorithm):
    NAME = "differentialsettlement"
    TITLE = "Differential settlement of buildings"
    GROUP = inputs.DECISIONS
    USUAL_FIELDS = inputs.usual_fields(INPUTS)
    REPORT_COLUMNS = (
        *(q.NAME, q.USE, q.SETTLEMENT, q.WEIGHTED_INDEX, q.RIGIDITY, n.ADDED_DIFFERENTIAL, q.DIFFERENTIAL),
        *(q.ALLOWABLE, q.UTILISATION, q.VERDICT, q.HAS_RESERVATIONS),
    )
    HELP = (
        "Gives Ménard's verdict on each building. The differential settlement over 10 m is Δw = im·w/kn, from the "
        "variability of the borings around it, its footing's settlement and its rigidity. It passes if Δw is no more "
        "than its use allows. What other buildings, fills and slabs add to Δw can be counted too.\n\n"
        "Each row also gives the bearing pressure that would pass, and the probability that "
        "some pair of supports 10 m apart differs by more than is allowed, on grounds simulated through the borings. "
        "That is a stricter test than Ménard's, and no probability of damage.\n\nA building that fails is also told "
        "the least founding depth, rigidity and allowable value with which it would pass, each taken alone."
        "\n\nBearing capacity and total "
        "settlement are not checked. Read each row's warnings."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterFeatureSource("BUILDINGS", tr("Buildings"), [compat.POLYGON_SOURCE]),
            tr("Their footprints, in any coordinate system. Divide a long building at its joints."),
        )
        inputs.declare_structures(self, "BUILDINGS", INPUTS)
        neighbour_inputs.declare_neighbours(self)
        self.declare_case()
        inputs.declare_layered_ground(self)
        for parameter, help_text in (
            (
                optional_number("BANDWIDTH", tr("Bandwidth (m)")),
                tr(
                    "Of the Gaussian weights on the borings. Empty gives half of their spacing. A very large one "
                    "gives every building the whole site's figures."
                ),
            ),
            (
                QgsProcessingParameterNumber("BETA", "β", compat.DOUBLE, None, True, 0, GREATEST_BETA),
                tr(
                    "From 0 for a full survey to 2 for one or two borings. Empty gives (10 − n)/4 for n effective "
                    "borings."
                ),
            ),
            (
                QgsProcessingParameterNumber(
                    "DRAWS", tr("Simulated grounds"), compat.INTEGER, 2000, False, 100, 100_000
                ),
                tr("With 2,000, a probability is within about 0.02 of what endless draws would give."),
            ),
            (
                QgsProcessingParameterNumber("SEED", tr("Seed"), compat.INTEGER, 1, False, 0, 1_000_000),
                tr("The same seed gives the same probabilities."),
            ),
        ):
            self.add(parameter, help_text, advanced=True)
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Differential settlement"), compat.POLYGON_SOURCE),
            tr("Each building with its verdict, the figures behind it and its warnings."),
        )
        for name, verdict in COUNTS.items():
            title = tr("Buildings with the verdict {verdict}", verdict=verdict.label)
            self.addOutput(QgsProcessingOutputNumber(name, title))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        is_valid, message = super().checkParameterValues(neighbour_inputs.with_properties(parameters), context)
        return is_valid, message

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.decisions.buildings import assess_building
        from ....pmt_core.site.geostatistics.exceedance import Simulation
        from ...cartography.decisions import style_verdicts

        site = read_chosen(run)
        ground = inputs.read_ground(run, site, run.optional_number("BANDWIDTH"))
        run.tell(
            tr("The borings are weighted with a bandwidth of {bandwidth} m.", bandwidth=significant(ground.bandwidth))
        )
        shapes = Shapes(run, "BUILDINGS", crs_of(site))
        simulation = Simulation(int(run.number("DRAWS")), int(run.number("SEED")))
        rows, verdicts = [], []
        features, described = zip(*inputs.read_structures(run, shapes, INPUTS))
        buildings = inputs.settled(run, site, described, over_footprint=True)
        buildings = among_loads(run, buildings, ground, crs_of(site))
        for feature, building in zip(features, run.progress.part(0.2, 1).over(buildings)):
            found = assess_building(ground, building, run.optional_number("BETA"), simulation)
            if found.reservations:
                run.warn(
                    tr(
                        "{names}: {warning}",
                        names=f"{building.name} ({found.verdict.label})",
                        warning=" ".join(sentences(found.reservations)),
                    )
                )
            if found.remedies:
                run.tell(tr("{names}: {warning}", names=building.name, warning=str(found.remedies.advice)))
            cells = {**_cells(building, found), **inputs.ground_cells(run, building)}
            if neighbour_inputs.counts_others(run):
                others = building.from_others
                added = (others.settlement, found.added_differential, others.main_names)
                cells |= dict(zip((n.ADDED, n.ADDED_DIFFERENTIAL, n.MAIN), added if found.settlement else [None] * 3))
            rows.append((_footprint(feature), list(cells.values())))
            verdicts.append(found.verdict)
        output = run.write("OUTPUT", list(cells), rows, compat.MULTI_POLYGON, shapes.source.sourceCrs())
        run.on_load(output, tr("Differential settlement"), style_verdicts)
        counts = {name: verdicts.count(verdict) for name, verdict in COUNTS.items()}
        run.tell(
            tr(
                "Pass: {passed}. Fail: {failed}. Not assessed: {others}.",
                passed=counts["PASSED"],
                failed=counts["FAILED"],
                others=counts["NOT_ASSESSED"],
            )
        )
        return {"OUTPUT": output, **counts}


def _footprint(feature: Any) -> Any:
    geometry = flat_geometry(feature)
    if geometry is None or geometry.constGet().dimension() < 2:
        return None
    geometry.convertToMultiType()
    return geometry


def _cells(building: Structure, found: BuildingVerdict) -> dict[q.Quantity, Any]:
    checks = []
    if found.differential is not None and found.allowable is not None:
        checks.append(Check(q.DIFFERENTIAL.label, q.DIFFERENTIAL, found.differential, found.allowable))
    return {
        q.NAME: building.name,
        q.VERDICT: found.verdict,
        q.HAS_RESERVATIONS: bool(found.reservations),
        q.DIFFERENTIAL: found.differential,
        q.ALLOWABLE: found.allowable,
        q.PASSING_PRESSURE: found.passing_pressure,
        q.EXCEEDANCE: found.exceedance and found.exceedance.anywhere,
        q.SPAN_EXCEEDANCE: found.exceedance and found.exceedance.per_span,
        q.SETTLEMENT: found.settlement,
        q.VARIABILITY_INDEX: found.index,
        q.EFFECTIVE_BORINGS: found.effective_count,
        q.BETA: found.beta,
        q.WEIGHTED_INDEX: found.weighted_index,
        q.RIGIDITY: found.rigidity,
        q.USE: found.use,
        **inputs.foundation_cells(building),
        q.BORING_NAMES: ", ".join(f"{name} ({100 * weight:.0f} %)" for name, weight in found.borings),
        q.WARNINGS: " ".join(sentences(found.notices)),
        q.UTILISATION: greatest_utilisation(checks),
        q.GOVERNED_BY: governing_titles(checks),
        q.NOTICE_CODES: " ".join(codes(found.notices)),
        q.PASSING_DEPTH: found.remedies and found.remedies.depth,
        q.PASSING_CLASS: found.remedies and found.remedies.rigidity_class,
        q.PASSING_RIGIDITY: found.remedies and found.remedies.rigidity,
        q.PASSING_USE: found.remedies and found.remedies.use,
        q.PASSING_ALLOWABLE: found.remedies and found.remedies.allowable,
        q.ADVICE: found.remedies and str(found.remedies.advice),
    }
