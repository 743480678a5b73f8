"""pmt:report"""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import PressuremeterError
from ....pmt_core.language import ENGLISH, FRENCH, current_language, speaking, tr, trn
from ...cases.report import FOLLOWED, remember_report
from ...framework.base import DATA, as_processing_errors
from ...framework.crs_cache import read_systems_of_inputs
from ...framework.inputs.chosen_ground import read_chosen
from ...framework.outputs.documents import is_for_word, made_today, paged_formats, write_document
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from ...project.map_settings import map_settings
from ...project.open_sites import site_layers
from .report_inputs import (
    TITLE_FIELDS,
    declare_maps,
    declare_title_block,
    left_to_project,
    read_settlements,
    read_title_fields,
    remember_title_fields,
    taken_from_project,
)

if TYPE_CHECKING:
    from ....pmt_core.model.site import Site
    from ....pmt_core.reports.document.document import Document
    from ....pmt_core.reports.site_report.report import Chapter

SUMMARY, LOGS, SHEETS, CASES, GROUND_MODEL = range(5)


class Report(SiteAlgorithm):
    NAME = "report"
    TITLE = "Report"
    GROUP = DATA
    HELP = (
        "Writes a report for the client, as a PDF or for Word: a title block, a summary with the site's figures and "
        "its maps of specific settlement and variability, the ground model, the design cases, and a log for each "
        "boring. The PDF also has a sheet for each test that has readings. The tables can go to a workbook too.\n\nIt "
        "gives the values in use today, with their flags, and computes each case again. The maps take the founding "
        "level, the default soil, the substratum and the boundary of the project's maps. A run that fails or is "
        "cancelled leaves an earlier file as it was."
    )
    _taken: dict[str, Any] | None = None
    """The parameters that come from the project."""
    _followed_layer = ""

    def declare(self) -> None:
        self.declare_site()
        self.add(
            QgsProcessingParameterString("TITLE", tr("Title"), optional=True),
            tr("The job's name, printed on every page. Empty takes the project's title."),
        )
        declare_title_block(self)
        pictures = tr("Pictures (*.png *.jpg *.jpeg *.svg)")
        self.add(
            QgsProcessingParameterFile("LOGO", tr("Logo"), optional=True, fileFilter=pictures),
            tr("A picture for the top right corner of every page."),
        )
        parts = [tr("Summary and map"), tr("Logs"), tr("Test sheets"), tr("Design cases"), tr("Ground model")]
        self.add(
            QgsProcessingParameterEnum("PARTS", tr("Parts"), parts, True, list(range(len(parts)))),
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
        declare_maps(self)
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Report"), paged_formats()),
            tr("End its name with .pdf, or with .docx for Word. Only the PDF has the test sheets."),
        )
        self.add(
            QgsProcessingParameterFileDestination(
                "WORKBOOK", tr("Workbook of the tables"), tr("Excel workbook (*.xlsx)"), None, True, False
            ),
            tr("A sheet for each table of the report and for each log, with unrounded numbers."),
        )
        self.addOutput(QgsProcessingOutputNumber("PAGES", tr("Pages")))

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        is_ready = super().prepareAlgorithm(parameters, context, feedback)
        run, project = Run(self, parameters, context, feedback), context.project()
        self._taken, self._followed_layer = {}, ""
        if self._site is None or not run.switch("AS_PROJECT"):
            return is_ready
        if project is not None and not run.has("TITLE") and site_layers(project, self._site):
            self._taken["TITLE"] = project.title()
        left = left_to_project(run) if SUMMARY in self._parts(run) else []
        self._taken[FOLLOWED] = " ".join(left)
        if SUMMARY in self._parts(run) and (settings := map_settings(context, self._site)):
            with as_processing_errors():
                self._taken |= taken_from_project(run, settings, left)
            self._followed_layer = settings.layer
            read_systems_of_inputs(self, self._taken, context)
        return is_ready

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        return super().processAlgorithm({**parameters, **(self._taken or {})}, context, feedback)

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.reports.document.paper import A4, LETTER
        from ....pmt_core.reports.document.workbook_writer import workbook_of
        from ...framework.pdf.paper import read_logo

        path, workbook = run.outputs.required_path("OUTPUT"), run.outputs.path("WORKBOOK")
        if not self._parts(run):
            raise PressuremeterError(tr("Choose at least one part of the report."))
        if is_for_word(path) and set(self._parts(run)) == {SHEETS}:
            raise PressuremeterError(tr("Only a PDF has test sheets. End the name with .pdf, or choose other parts."))
        logo = read_logo(Path(run.text("LOGO"))) if run.has("LOGO") else None
        site = read_chosen(run)
        fields, changed = read_title_fields(run)
        lacks_sheets = is_for_word(path) and SHEETS in self._parts(run) and _has_readings(site)
        if lacks_sheets:
            run.warn(tr("The document for Word has no test sheets. Write the report as a PDF to have them."))
        with speaking((current_language(), ENGLISH, FRENCH)[run.choice("LANGUAGE")]):
            document = self._document(run, site, fields, is_for_word(path), lacks_sheets)
            if workbook:
                run.outputs.write_file("WORKBOOK", workbook_of(document, workbook.name, run.progress.part(0.1, 0.12)))
            size = (A4, LETTER)[run.choice("PAPER")]
            pages = write_document(run, path, document, run.progress.part(0.12, 1), size, logo)
        run.outputs.put_in_place()
        remember_title_fields(run, changed)
        # An update takes the title block as the site has it by then, and not as it was today.
        options = {name: value for name, value in run.parameters.items() if name not in TITLE_FIELDS}
        remember_report(Run(self, options, run.context, run.feedback), path)
        if pages is None:
            run.tell(tr("Wrote {path}. If Word asks to update its fields, say yes: it fills in the pages.", path=path))
        else:
            run.tell(trn("Wrote {count} page to {path}.", "Wrote {count} pages to {path}.", pages, path=path))
        return {"OUTPUT": str(path), "PAGES": pages, "WORKBOOK": workbook and str(workbook)}

    def _parts(self, run: Run) -> list[int]:
        return list(self.parameterAsEnums(run.parameters, "PARTS", run.context))

    def _document(self, run: Run, site: Site, fields: dict[str, str], for_word: bool, lacks_sheets: bool) -> Document:
        from ....pmt_core.reports.site_report.report import ReportOptions, SiteReport
        from ...cartography.report_map import write_map

        parts, units = self._parts(run), (q.UnitSystem.SI, q.UnitSystem.US)[run.choice("UNITS")]
        labelled = [(tr(TITLE_FIELDS[name]), text) for name, text in fields.items()]
        revision = fields["REVISION"] and tr("revision {revision}", revision=fields["REVISION"])
        options = ReportOptions(
            run.text("TITLE").strip(),
            made_today(),
            units,
            read_settlements(run, site, units, self._followed_layer) if SUMMARY in parts else None,
            write_map,
            has_logs=LOGS in parts,
            has_sheets=SHEETS in parts and not for_word,
            title_fields=[*labelled, (tr("Date"), datetime.date.today().isoformat())],
            reference=", ".join(filter(None, (fields["JOB"], revision))),
            has_title_page=any(fields.values()),
            chapters=list(self._chapters(run, site, units)),
            mentions_sheets=lacks_sheets,
        )
        report = SiteReport(site, options, run.progress.part(0.05, 0.1))
        for drawn in (report.summary.settlement_map, report.summary.variability_map) if report.summary else ():
            if drawn and not drawn.contours:
                run.warn(" ".join(drawn.notes))
        return report.document()

    def _chapters(self, run: Run, site: Site, units: q.UnitSystem) -> Iterator[Chapter]:
        """In the order in which a client reads them."""
        from ....pmt_core.formations.model import GroundModel
        from ....pmt_core.reports.site_report.design_chapter import design_chapter, not_run_sentence
        from ....pmt_core.reports.site_report.ground_chapter import ground_chapter
        from ....pmt_core.store.cases import read_cases
        from ....pmt_core.store.sites import boring_names, read_site
        from ...cartography.report_plans import sections_plan
        from ...cases.reported import reported_case

        parts, path = self._parts(run), Path(run.text("SITE"))
        stored_borings = len(boring_names(path))
        if GROUND_MODEL in parts and (site.formations or site.typed_profiles):
            model = GroundModel.of(site, run.spend(0.02))
            yield ground_chapter(model, units, partial(sections_plan, site, units), stored_borings)
        if CASES in parts and (cases := [case for case in read_cases(path) if not case.is_report]):
            is_of_some = len(site.borings) < stored_borings
            whole, progress, step = read_site(path) if is_of_some else site, run.spend(0.25), 1 / len(cases)
            reported = [
                reported_case(run, whole, case, progress.part(index * step, (index + 1) * step))
                for index, case in enumerate(cases)
            ]
            run.warn_all([not_run_sentence(case) for case in reported if case.refusal])
            yield design_chapter(reported, units, is_of_some)


def _has_readings(site: Site) -> bool:
    return any(len(test.readings) for boring in site.borings for test in boring.tests)
