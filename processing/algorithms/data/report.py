"""pmt:report"""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError, PressuremeterError
from ....pmt_core.language import ENGLISH, FRENCH, current_language, speaking, tr, trn
from ....pmt_core.quantities.site import OBSTACLE
from ....pmt_core.site.founding import DEFINITION
from ....pmt_core.site.point_status import PointStatus
from ...cases.report import remember_report
from ...framework import compat
from ...framework.base import DATA
from ...framework.inputs.chosen_ground import read_chosen
from ...framework.inputs.founding import declare_founding, read_level_raster
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from ...framework.version import plugin_version
from ..borings.specific_settlement import SpecificSettlement

if TYPE_CHECKING:
    from ....pmt_core.reports.site_report.site_map import Settlements

SUMMARY, LOGS, SHEETS = range(3)


class Report(SiteAlgorithm):
    NAME = "report"
    TITLE = "Report"
    GROUP = DATA
    HELP = (
        "Writes a PDF for the client: a summary with the site's figures and its maps of specific settlement and "
        "variability, a log for each boring, and a sheet for each test that has readings.\n\nIt gives the values in "
        "use today, with their flags. A run that fails or is cancelled leaves an earlier file as it was."
    )

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterString("TITLE", tr("Title"), optional=True),
            tr("The job's name, printed on every page."),
        )
        pictures = tr("Pictures (*.png *.jpg *.jpeg *.svg)")
        self.add(
            QgsProcessingParameterFile("LOGO", tr("Logo"), optional=True, fileFilter=pictures),
            tr("A picture for the top right corner of every page."),
        )
        parts = [tr("Summary and map"), tr("Logs"), tr("Test sheets")]
        self.add(
            QgsProcessingParameterEnum("PARTS", tr("Parts"), parts, True, [SUMMARY, LOGS, SHEETS]),
            tr("The probes' calibrations come with the test sheets."),
        )
        self.add(
            QgsProcessingParameterEnum("PAPER", tr("Paper"), ["A4", tr("US Letter")], defaultValue=0),
            tr("Every page is upright."),
        )
        self.add(
            QgsProcessingParameterEnum("UNITS", tr("Units"), [tr("SI: m, MPa"), tr("US: ft, tsf")], defaultValue=0),
            tr("Volumes stay in cm³, and coordinates in the site's own system."),
        )
        languages = [tr("That of QGIS"), "English", "Français"]  # untranslated
        self.add(
            QgsProcessingParameterEnum("LANGUAGE", tr("Language"), languages, defaultValue=0),
            tr("Names, descriptions and remarks are printed as they were written."),
        )
        declare_founding(self)
        for name in ("DEPTH", "LEVEL", "LEVEL_RASTER"):
            self.parameterDefinition(name).setFlags(self.parameterDefinition(name).flags() | compat.ADVANCED)
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Report"), tr("PDF document (*.pdf)")),
            tr("The PDF to write."),
        )
        self.addOutput(QgsProcessingOutputNumber("PAGES", tr("Pages")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.reports.document.paper import A4, LETTER
        from ....pmt_core.reports.site_report.report import ReportOptions, SiteReport
        from ...cartography.report_map import write_map
        from ...framework.pdf.paper import pdf_paper, read_logo

        path = run.outputs.required_path("OUTPUT")
        parts = self.parameterAsEnums(run.parameters, "PARTS", run.context)
        if not parts:
            raise PressuremeterError(tr("Choose at least one part of the report."))
        logo = read_logo(Path(run.text("LOGO"))) if run.has("LOGO") else None
        site = read_chosen(run)
        title, program = run.text("TITLE").strip(), f"Pressuremeter for QGIS {plugin_version()}"  # untranslated
        with speaking((current_language(), ENGLISH, FRENCH)[run.choice("LANGUAGE")]):
            units = (q.UnitSystem.SI, q.UnitSystem.US)[run.choice("UNITS")]
            settlements = _settlements(run) if SUMMARY in parts else None
            options = ReportOptions(
                title,
                tr("Made on {date} with {program}", date=datetime.date.today(), program=program),
                units,
                settlements,
                write_map,
                LOGS in parts,
                SHEETS in parts,
            )
            report = SiteReport(site, options, run.progress.part(0.05, 0.1))
            for drawn in (report.summary.settlement_map, report.summary.variability_map) if report.summary else ():
                if drawn and not drawn.contours:
                    run.warn(" ".join(drawn.notes))
            size = (A4, LETTER)[run.choice("PAPER")]
            with run.outputs.stream(path) as stream, pdf_paper(stream, size, logo, title, program) as paper:
                report.write(paper, run.progress.part(0.1, 1))
        run.outputs.put_in_place()
        remember_report(run, path)
        run.tell(trn("Wrote {count} page to {path}.", "Wrote {count} pages to {path}.", paper.page, path=path))
        return {"OUTPUT": str(path), "PAGES": paper.page}


def _settlements(run: Run) -> Settlements:
    """They come from the algorithm that maps them, so that the report and the project agree."""
    from ....pmt_core.reports.site_report.site_map import BoringSettlement, Settlements

    read_level_raster(run)
    feedback = QgsProcessingMultiStepFeedback(20, run.feedback)
    try:
        made = SpecificSettlement.as_step({**run.parameters, "OUTPUT": "memory:"}, run.context, feedback)
    except CalculationError as error:
        lack = tr("There is no specific settlement. {reason}", reason=error)
        run.warn(lack)
        return Settlements({}, lack)
    points = QgsProcessingUtils.mapLayerFromString(made.results["OUTPUT"], run.context)
    found, founded = {}, ""
    for point in points.getFeatures():
        row = dict(zip(points.fields().names(), map(compat.python_value, point.attributes())))
        millimetres, founded = row[q.SPECIFIC_SETTLEMENT.field], row[q.FOUNDED.field]
        found[row[q.BORING.field]] = BoringSettlement(
            None if millimetres is None else millimetres * q.SPECIFIC_SETTLEMENT.size,
            row[q.COVERAGE.field],
            bool(row[q.LOW_COVERAGE.field]),
            bool(row[q.IN_DOUBT.field]),
            row[q.WARNINGS.field] or "",
            (PointStatus.NOT_FOUNDED,) if row[OBSTACLE.field] else (),
        )
    definition = tr(DEFINITION, level=founded)
    return Settlements(found, definition)
