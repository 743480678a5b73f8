"""pmt:groundsettlement"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProperty,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, has_doubt, sentences
from ....pmt_core.quantities import loaded_areas as a
from ....pmt_core.verdict import Verdict
from ...cases.algorithm import CaseAlgorithm
from ...framework import compat
from ...framework.base import optional_number
from ...framework.design.algorithm import FOUNDATION_DESIGN
from ...framework.design.inputs import Number, Values, declare_inputs, source_of
from ...framework.inputs.chosen_ground import crs_of, profiles_of, read_chosen
from ...framework.inputs.default_soil import declare_default_soil, read_default_soil
from ...framework.inputs.feature_values import expression_of
from ...framework.outputs.documents import note_formats, write_note_file
from ...framework.run import Run
from ..maps.surface_outputs import declare_contours, declare_notes, declare_raster
from .load_layer import LOAD_INPUTS, UNIT_WEIGHT, LoadRow, read_loads

if TYPE_CHECKING:
    from ....pmt_core.decisions.ground_settlement.earthworks import FinishedLevels
    from ....pmt_core.decisions.ground_settlement.site_settlement import Refused, SiteSettlement
    from ....pmt_core.loaded_areas.limits import Limits
    from ....pmt_core.loaded_areas.loads import Load
    from ....pmt_core.site.plan.frame import Frame

LIMITS = (
    Number(
        "SETTLEMENT_LIMIT",
        a.SETTLEMENT_LIMIT,
        marked("With neither limit, a load that has a pressure takes those of DTU 13.3 for slabs."),
    ),
    Number(
        "DIFFERENTIAL_LIMIT",
        a.DIFFERENTIAL_LIMIT,
        marked("Between the greatest and the least settlement under one load."),
    ),
    Number(
        "LEAST_SAFETY",
        a.LEAST_SAFETY,
        marked("Empty gives 3 for a load that has a pressure, and 1.5 for a fill."),
        advanced=True,
    ),
)
INPUTS = (*LOAD_INPUTS, *LIMITS)
GROUNDS = {
    None: marked("The ground model if there is one, or else the borings"),
    False: marked("The borings"),
    True: marked("The ground model"),
}


class Settled(NamedTuple):
    found: SiteSettlement
    given: list[LoadRow]
    system: Any


class GroundSettlement(CaseAlgorithm):
    NAME = "groundsettlement"
    TITLE = "Settlement under fills and slabs"
    GROUP = FOUNDATION_DESIGN
    CASE_OUTPUTS = ("OUTPUT", "NOTE", "SURFACE")
    REPORT_MAP = ()
    """The note has its own map, of the whole surface."""
    HELP = (
        "Maps the settlement of the ground under all its loads together: slabs with a pressure, fills with a height "
        "and side slopes, excavations, or a raster of finished levels. It compresses the ground with the modulus "
        "EM/α under Boussinesq's stress, down to the substratum or to the last test.\n\nEach load gets its greatest, "
        "least and differential settlement, its safety on bearing, and a verdict against your limits or those for "
        "slabs. The method is for wide loads, and overstates the settlement of a small footing.\n\nIt leaves out the "
        "stiffness of a slab, the time that consolidation takes, and the stability of the slopes."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterFeatureSource("LOADS", tr("Loaded areas"), [compat.POLYGON_SOURCE], optional=True),
            tr("Polygons in any coordinate system. Where they overlap, they add. Each input can come from a field."),
        )
        declare_inputs(self, INPUTS, "LOADS")
        self.add(
            optional_number("SUBSTRATUM_DEPTH", a.SUBSTRATUM_DEPTH.caption),
            tr("The ground under this depth does not settle. Empty stops the sum under the last test."),
        )
        self.add(
            QgsProcessingParameterEnum("GROUND_FROM", tr("Ground"), [tr(one) for one in GROUNDS.values()], False, 0),
            tr("The ground model has the retained values of the formations, and the borings have every test."),
        )
        self.declare_case()
        self._declare_advanced()
        self._declare_outputs()

    def _declare_advanced(self) -> None:
        for parameter, help_text in (
            (
                QgsProcessingParameterRasterLayer("FINISHED_LEVELS", tr("Finished levels"), optional=True),
                tr("A raster of levels in m. What lies above the ground is fill, and what lies below it is cut."),
            ),
            (
                QgsProcessingParameterRasterLayer("GROUND_LEVELS", tr("Levels of the original ground"), optional=True),
                tr("For the finished levels. Empty interpolates the ground between the borings' levels."),
            ),
            (
                QgsProcessingParameterField(
                    "NAME_FIELD", tr("Field of the loads' names"), None, "LOADS", optional=True
                ),
                tr("Names each row and its label."),
            ),
            (
                optional_number("CELL_SIZE", tr("Cell size (m)")),
                tr("Empty gives a round size, with at most 400 cells along the longer side. It changes no load's row."),
            ),
            (
                QgsProcessingParameterString("LEVELS", tr("Contour levels"), optional=True),
                tr("Rising numbers in mm, like 10, 20, 50. Empty gives round levels."),
            ),
            (
                QgsProcessingParameterNumber(
                    "NOTE_CASES", tr("Calculations shown in full"), compat.INTEGER, 5, False, 0
                ),
                tr("The note lists every result, and gives the whole calculation for this many, worst first."),
            ),
        ):
            self.add(parameter, help_text, advanced=True)
        declare_default_soil(self, tr("It gives α, and the reload modulus, where the log names no soil."))

    def _declare_outputs(self) -> None:
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Results"), compat.POLYGON_SOURCE, optional=True),
            tr("Each load with its settlements, its safety, its verdict and its warnings."),
        )
        self.add(
            QgsProcessingParameterRasterDestination("SURFACE", tr("Surface"), optional=True),
            tr("The settlement in mm, with a heave negative. A cell is empty where the ground fails."),
        )
        declare_contours(self)
        declare_raster(self, "SLOPE", a.SURFACE_SLOPE.label, tr("The steepest slope of the surface, in mm/m."))
        self.add(
            QgsProcessingParameterFileDestination("NOTE", tr("Calculation note"), note_formats(), None, True, True),
            tr(
                "One file with the map, and for each load a profile, the sum layer by layer, the warnings and the "
                "verdict. End its name with .html, .pdf or .docx."
            ),
        )
        for name, title in (("COUNT", tr("Designed")), ("REFUSED", tr("Not designed")), ("FAILED", tr("Failing"))):
            self.addOutput(QgsProcessingOutputNumber(name, title))
        self.addOutput(QgsProcessingOutputNumber("IN_DOUBT", q.IN_DOUBT.label))
        self.addOutput(QgsProcessingOutputString("SUMMARY", tr("Summary")))
        declare_notes(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """QGIS 3.22 does not know "field:" and "expression:"."""
        expressions = {one.key: expression_of(parameters.get(one.key)) for one in INPUTS}
        known = {key: QgsProperty.fromExpression(text) for key, text in expressions.items() if text is not None}
        is_valid, message = super().checkParameterValues({**parameters, **known}, context)
        return is_valid, message

    def settled(self, run: Run) -> Settled:
        """The whole calculation. It writes nothing."""
        from ....pmt_core.decisions.explored import ExploredGround
        from ....pmt_core.decisions.ground_settlement.site_settlement import settle_site, site_ground
        from ....pmt_core.formations.model import GroundModel
        from ....pmt_core.site.mapping.levels import parse_levels

        if not run.has("LOADS") and not run.has("FINISHED_LEVELS"):
            raise CalculationError(tr("Choose a layer of loaded areas, or a raster of finished levels."))
        contour_levels, site = parse_levels(run.text("LEVELS")), read_chosen(run)
        profiles = list(profiles_of(site, run.spend(0.1), default_soil=read_default_soil(run)))
        explored, system = ExploredGround(profiles, site.crs_wkt or ""), crs_of(site)
        model, on_model = GroundModel(site, [one.results for one in profiles]), list(GROUNDS)[run.choice("GROUND_FROM")]
        ground, notices = site_ground(explored, model, run.optional_number("SUBSTRATUM_DEPTH"), on_model)
        given = []
        if run.has("LOADS"):
            names, context = run.text("NAME_FIELD"), self.expression_context(run)
            given = read_loads(run, "LOADS", system, explored.frame, LIMITS, name_field=names, context=context)
        found = settle_site(
            explored,
            ground,
            [_load_of(one) for one in given],
            _finished_levels(run, explored.frame),
            run.optional_number("CELL_SIZE"),
            contour_levels,
            run.spend(0.8),
        )
        return Settled(replace(found, notices=(*notices, *found.notices)), given, system)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.reports.notes import ground_settlement as words
        from .settlement_outputs import notices_of, write_rows, write_surfaces

        found, given, system = self.settled(run)
        method, summary = (
            f"{words.method_words(found.site.ground)} {words.left_out_words()}",
            words.summary_words(found),
        )
        rows = [notices_of(one) for one in found.rows]
        run.tell(method)
        warnings = run.warn_all(sentences(found.notices))
        run.warn_of_rows(rows)
        run.tell(summary)
        return {
            "OUTPUT": write_rows(run, found, given, INPUTS, system),
            **write_surfaces(run, found, system),
            "NOTE": self._write_note(run, found),
            "COUNT": len(found.verdicts),
            "REFUSED": len(rows) - len(found.verdicts),
            "FAILED": sum(one.verdict is Verdict.FAIL for one in found.verdicts),
            "IN_DOUBT": sum(has_doubt(notices) for _, notices in rows),
            "SUMMARY": summary,
            "METHOD_NOTE": method,
            "WARNINGS": warnings,
        }

    def _write_note(self, run: Run, found: SiteSettlement) -> str | None:
        if run.outputs.path("NOTE") is None:
            return None
        from ....pmt_core.reports.notes.ground_settlement import explain_site
        from ...framework.design.note import new_note

        note = new_note(run)
        explain_site(note, found, int(run.number("NOTE_CASES")))
        return write_note_file(run, note, run.progress)


def _limits_of(values: Values) -> Limits:
    from ....pmt_core.loaded_areas.limits import Limits

    return Limits(*(values[one.key] for one in LIMITS))


def _load_of(row: LoadRow) -> tuple[Load, Limits] | Refused:
    from ....pmt_core.decisions.ground_settlement.site_settlement import Refused

    if row.load is None:
        return Refused(row.name, row.shape, cast(Notice, row.refusal))
    try:
        return row.load, _limits_of(row.values)
    except CalculationError as error:
        return Refused(row.name, row.shape, Notice.refusal(error))


def _finished_levels(run: Run, frame: Frame) -> FinishedLevels | None:
    """An input that comes from a field is for the polygons alone."""
    from ....pmt_core.decisions.ground_settlement.earthworks import FinishedLevels
    from ....pmt_core.design.limits import require
    from ....pmt_core.loaded_areas.loads import UNIT_WEIGHTS, USUAL_UNIT_WEIGHT
    from .level_rasters import read_levels

    if (finished := read_levels(run, "FINISHED_LEVELS", frame)) is None:
        if run.has("GROUND_LEVELS"):
            raise CalculationError(tr("The levels of the original ground load nothing. Give the finished levels too."))
        return None
    values = {one.key: source_of(run, one).constant for one in (UNIT_WEIGHT, *LIMITS)}
    require(a.UNIT_WEIGHT, weight := values[UNIT_WEIGHT.key], *UNIT_WEIGHTS, optional=True)
    original = read_levels(run, "GROUND_LEVELS", frame)
    return FinishedLevels(finished, original, weight or USUAL_UNIT_WEIGHT, _limits_of(values))
