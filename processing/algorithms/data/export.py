"""pmt:export and pmt:templates"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingOutputString, QgsProcessingParameterFileDestination

from ....pmt_core.language import marked, tr
from ...framework.base import DATA, Algorithm
from ...framework.inputs.chosen_ground import read_chosen
from ...framework.run import Run
from ...framework.site_algorithm import SiteAlgorithm

if TYPE_CHECKING:
    from ....pmt_core.formats import Exported, ExportFormat

TABLE_FILTERS = marked("Excel workbook (*.xlsx);;CSV tables (*.csv)")
CSV_HELP = marked("CSV takes a file for each table, named after this one.")


class Export(SiteAlgorithm):
    NAME = "export"
    TITLE = "Export a site"
    GROUP = DATA
    HELP = (
        "Writes the borings, strata, calibrations, readings and the results in use as AGS 4.2, an Excel workbook or "
        "CSV tables, with the formations, their typed values and the typed profiles. Each can be imported again. The "
        "engineer's picks stay in the site."
    )

    def declare(self) -> None:
        self.declare_site()
        _declare_output(
            self, f"AGS 4.2 (*.ags);;{tr(TABLE_FILTERS)}", tr("Its ending, .ags, .xlsx or .csv, sets the format.")
        )

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.formats import export_site
        from ....pmt_core.ground.set_aside import set_aside_notices
        from ....pmt_core.model.site import depth_key
        from ....pmt_core.reduction.in_use import results_of

        path, file_format = _destination(run)
        site = read_chosen(run)
        run.warn_of_rows((boring.name, set_aside_notices(boring)) for boring in site.borings)
        results = {
            (boring.name, depth_key(test.depth)): result
            for boring in run.progress.part(0, 0.2).over(site.borings)
            for test, result in zip(boring.tests, results_of(site, boring))
        }
        claim = partial(run.outputs.claim, "OUTPUT")
        return _outputs(run, export_site(site, results, path, file_format, run.progress.part(0.2, 1), claim))


class Templates(Algorithm):
    NAME = "templates"
    TITLE = "Blank templates"
    GROUP = DATA
    HELP = "Writes an empty table of borings, strata, results, readings and calibrations, with the headings to fill in."

    def declare(self) -> None:
        _declare_output(self, tr(TABLE_FILTERS), tr("Its ending, .xlsx or .csv, sets the format."))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.formats import write_templates

        return _outputs(run, write_templates(*_destination(run)))


def _declare_output(algorithm: Algorithm, filters: str, help_text: str) -> None:
    algorithm.add(QgsProcessingParameterFileDestination("OUTPUT", tr("File"), filters), f"{help_text} {tr(CSV_HELP)}")
    algorithm.addOutput(QgsProcessingOutputString("FILES", tr("The files written, one on each line")))


def _destination(run: Run) -> tuple[Path, ExportFormat]:
    from ....pmt_core.formats import ExportFormat

    path = run.outputs.required_path("OUTPUT")
    return path, ExportFormat(path.suffix.lower().removeprefix("."))


def _outputs(run: Run, exported: Exported) -> dict[str, Any]:
    run.warn_all(exported.warnings)
    for path in exported.paths:
        run.tell(tr("Wrote {path}.", path=path))
    return {"OUTPUT": str(exported.paths[0]), "FILES": "\n".join(map(str, exported.paths))}
