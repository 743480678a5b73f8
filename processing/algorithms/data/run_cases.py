"""pmt:runcases"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingOutputFile,
    QgsProcessingOutputFolder,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterString,
)

from ....pmt_core.language import tr
from ...framework import compat
from ...framework.design.algorithm import FOUNDATION_DESIGN
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm
from ...project.open_sites import open_sites, site_events

if TYPE_CHECKING:
    from ....pmt_core.model.cases import Case


class RunCases(SiteAlgorithm):
    NAME = "runcases"
    TITLE = "Run the stored cases again"
    GROUP = FOUNDATION_DESIGN
    HELP = (
        "Runs the design cases that the site keeps on its data as they are today, and says which verdicts changed. "
        "If a report was made from the site, it is brought up to date too.\n\nThe layers, the notes and the report are "
        "written beside the site. Columns that you added to a layer stay, and so does a note or a report that you "
        "edited. A case that cannot be run is reported, and stops no other."
    )

    def declare(self) -> None:
        self.declare_site(with_borings=False)
        self.add(
            QgsProcessingParameterString("CASES", tr("Only these cases"), multiLine=True, optional=True),
            tr("Their names, one on each line or with semicolons between them. Empty runs them all."),
        )
        self.add(
            QgsProcessingParameterBoolean("WITH_REPORT", tr("Bring the report up to date"), True),
            tr("It is made again with the options of the last report, if there was one."),
        )
        self.addOutput(QgsProcessingOutputFolder("FOLDER", tr("Folder")))
        self.addOutput(QgsProcessingOutputFile("REPORT", tr("Report")))
        counts = {"COUNT": tr("Cases run"), "BROKEN": tr("Not made again"), "CHANGED": tr("Verdicts that changed")}
        for name, title in counts.items():
            self.addOutput(QgsProcessingOutputNumber(name, title))
        self.addOutput(QgsProcessingOutputString("SUMMARY", tr("Summary")))
        self.declare_warnings()

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.store.cases import check_writable
        from ...cases.storing import plan_from_worker
        from ...framework.main_thread import on_main_thread

        site = Path(run.text("SITE"))
        if cases := _chosen(run, site):
            check_writable(site)
        project, refresh = plan_from_worker(run.context, site, cases, run.feedback)
        # A script's project may have nothing to do with the site.
        adds_layers = project is not None and (
            compat.is_desktop() or site in on_main_thread(lambda: open_sites(project), run.feedback)
        )
        context = QgsProcessingContext()
        context.copyThreadSafeSettings(run.context)
        refresh.apply(project, refresh.compute(context, run.feedback), run.feedback, adds_layers)
        site_events.cases_changed.emit(site)
        account = refresh.account
        warnings = run.warn_all([*account.warnings(), *refresh.warnings, *refresh.left_warnings()])
        summary = [*account.summary(), *account.changes()]
        if not cases:
            summary = [tr("The site keeps no case. Give a design a name under “Keep as the case named”.")]
        for line in summary:
            run.tell(line)
        return {
            "FOLDER": str(site.parent),
            "REPORT": str(account.reports[0]) if account.reports else None,
            "COUNT": len(account.made),
            "BROKEN": len(account.broken),
            "CHANGED": account.changed_count,
            "SUMMARY": "\n".join(summary),
            "WARNINGS": warnings,
        }


def _chosen(run: Run, site: Path) -> list[Case]:
    """A name may itself hold a semicolon."""
    from ....pmt_core.store.cases import read_cases
    from ...cases.library import find_case

    stored = read_cases(site)
    known = {case.name for case in stored}
    lines = filter(None, map(str.strip, run.text("CASES").splitlines()))
    names = [name.strip() for line in lines for name in ([line] if line in known else line.split(";"))]
    ids = {find_case(site, name).id for name in names if name}
    return [case for case in stored if (run.switch("WITH_REPORT") if case.is_report else case.id in ids or not ids)]
