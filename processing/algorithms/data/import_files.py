"""pmt:import"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterFileDestination,
)

from ....pmt_core.language import tr, trn
from ...framework import compat
from ...framework.base import DATA, Algorithm, as_processing_errors
from ...framework.run import Run
from ...framework.site_algorithm import SITE_FILTER, with_site_suffix
from ...project.open_sites import is_temporary, open_sites, refuse_if_editing, reload_site, site_events
from .import_inputs import declare_import

if TYPE_CHECKING:
    from ....pmt_core.formats import ImportOptions
    from ....pmt_core.model.site import Site


class Import(Algorithm):
    NAME = "import"
    TITLE = "Import field files"
    GROUP = DATA
    HELP = (
        "Reads borings, strata, readings, calibrations and reported results into a site's GeoPackage, which is "
        "created or added to.\n\nThe log accounts for every file. What cannot be read is set aside and listed, and "
        "the rest comes in. If nothing comes in, the site stays as it was. Importing the same files again changes "
        "nothing."
    )
    take_site: Callable[[Site], None] | None = None
    """A job sets it to be given the site that was stored."""
    _site: Path

    def declare(self) -> None:
        declare_import(self)
        site = QgsProcessingParameterFileDestination(
            "SITE", tr("Site (skip it to add to the open site)"), tr(SITE_FILTER), optional=True, createByDefault=False
        )
        site.setMetadata({"widget_wrapper": {"dontconfirmoverwrite": True}})
        self.add(site, tr("A new GeoPackage, or a site to add to. Empty adds to the site that is open in the project."))
        self.declare_warnings()

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        project = context.project()
        chosen = self.parameterAsFileOutput(parameters, "SITE", context) if parameters.get("SITE") else ""
        sites = [Path(chosen)] if chosen else open_sites(project) if project else []
        if len(sites) != 1:
            raise QgsProcessingException(tr("Choose the site's GeoPackage: a new file, or a site to add to."))
        self._site = with_site_suffix(sites[0])
        if is_temporary(self._site):
            feedback.pushWarning(tr("This site is temporary. It is lost, with any picks, when QGIS closes."))
        with as_processing_errors():
            refuse_if_editing(project, self._site)
        return bool(super().prepareAlgorithm(parameters, context, feedback))

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        return super().processAlgorithm({**parameters, "SITE": str(self._site)}, context, feedback)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        from ...project.site_layers import load_site

        project = context.project()
        if project and self._site.resolve() in open_sites(project):
            reload_site(project, self._site)
            site_events.changed.emit(self._site.resolve())
        elif project and compat.is_desktop() and compat.is_main_thread():
            load_site(project, self._site)
        return {}

    def execute(self, run: Run) -> dict[str, Any]:
        from ...cases.stamps import list_cases
        from .import_request import POINT_HEADINGS, ImportRequest, PointTable

        path, source = Path(run.parameters["SITE"]), run.source("POINT_LAYER")
        files = [Path(name) for name in self.parameterAsFileList(run.parameters, "INPUTS", run.context) if name]
        points = None if source is None else PointTable.of(source, {name: run.text(name) for name in POINT_HEADINGS})
        account = ImportRequest(path, files, points, _options(run)).carry_out(run.progress)
        if self.take_site:
            self.take_site(account.site)
        for note in account.notes:
            run.tell(note)
        warnings = run.warn_all(account.warnings)
        run.tell(
            tr(
                "Added {borings} and {tests}.",
                borings=trn("{count} boring", "{count} borings", account.borings_added),
                tests=trn("{count} test", "{count} tests", account.tests_added),
            )
        )
        if account.set_aside:
            run.warn(trn("{count} item set aside.", "{count} items set aside.", len(account.set_aside)))
        if any(one.is_out_of_date for one in list_cases(path, with_reports=True)):
            run.warn(tr("The stored cases or the report are out of date. Use Refresh Maps, or run pmt:runcases."))
        return {
            "SITE": str(path),
            "BORINGS_ADDED": account.borings_added,
            "TESTS_ADDED": account.tests_added,
            "TESTS_CHANGED": account.tests_changed,
            "ROWS_READ": account.rows_read,
            "SET_ASIDE": len(account.set_aside),
            "WARNINGS": warnings,
        }


def _options(run: Run) -> ImportOptions:
    from ....pmt_core.formats import ImportOptions, Mapping

    system = run.algorithm.parameterAsCrs(run.parameters, "CRS", run.context)
    if isinstance(run.parameters.get("CRS"), str) and run.has("CRS") and not system.isValid():
        raise QgsProcessingException(
            tr('"{text}" is not a known coordinate system. Write it like EPSG:2154.', text=run.text("CRS"))
        )
    return ImportOptions(
        crs=system.toWkt(compat.PREFERRED_WKT) if system.isValid() else None,
        pressure_unit=run.text("PRESSURE_UNIT").strip() or None,
        replace=run.switch("REPLACE"),
        mapping=Mapping.load(Path(run.text("MAPPING"))) if run.has("MAPPING") else Mapping(),
        decimal_mark=run.text("DECIMAL_MARK").strip() or None,
        strict=run.switch("STRICT"),
        probe_volume=run.optional_number("PROBE_VOLUME"),
        boring=" ".join(run.text("BORING").split()) or None,
        test_depth=run.optional_number("TEST_DEPTH"),
    )
