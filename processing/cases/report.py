"""The report that a site remembers: the options of the last one of each format."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...pmt_core.errors import PressuremeterError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.text import listed

if TYPE_CHECKING:
    from ..framework.run import Run

FOLLOWED = "FOLLOWED"
"""The parameter that names those which were left to the project's maps."""


def remember_report(run: Run, path: Path) -> None:
    """The report is written by now, so a site that cannot keep its options is no failure."""
    from ...pmt_core.outputs.own_files import record
    from ...pmt_core.outputs.paths import same_file
    from ...pmt_core.store.cases import read_cases, store_case
    from ...pmt_core.store.sites import content_stamp, stored_names
    from .files import file_for, usual_file
    from .parameters import running_case
    from .stamps import stamp_of
    from .taking import case_of

    if running_case(run.parameters):
        return
    site, ending = Path(run.text("SITE")), path.suffix.lower()
    try:
        if not stored_names(site).listing:
            # Storing would bring the file to a format that the colleague who sent it may not read.
            raise PressuremeterError(tr("The site is in the format of an earlier release, and is left so."))
        endings = {"OUTPUT": ending, **({"WORKBOOK": ".xlsx"} if run.has("WORKBOOK") else {})}
        cases, report = read_cases(site), case_of(run, "", endings)
        earlier = (one.id for one in cases if one.is_report and (one.fault or one.outputs.get("OUTPUT") == ending))
        is_own_file = same_file(path, usual_file(site, report, "OUTPUT", ending))
        stamp = stamp_of(report, content_stamp(site), cases)
        store_case(site, replace(report, id=next(earlier, None), stamp=stamp, is_written=is_own_file))
        record([path] if is_own_file else [])
    except PressuremeterError as error:
        run.tell(tr("The site does not remember this report, so Refresh Maps will not make it. {reason}", reason=error))
    else:
        name = file_for(site, report, "OUTPUT", ending).name
        run.tell(tr("Refresh Maps will keep this report up to date as {name}, beside the site.", name=name))


def following_project(project: Any, site: Path, report: Case, warnings: list[str]) -> Case:
    """On the main thread. Stores again what was left to the project's maps. With no such maps, it stays as it was."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    from ...pmt_core.store.cases import store_case
    from ..framework.run import Run
    from ..project.map_settings import map_settings
    from .parameters import algorithm_of
    from .taking import case_of

    context, algorithm = QgsProcessingContext(), algorithm_of(report)
    context.setProject(project)
    left = [name for name in str(report.inputs.get(FOLLOWED) or "").split() if algorithm.parameterDefinition(name)]
    if not left or (settings := map_settings(context, site)) is None:
        return report
    if settings.boundary_warning and "BOUNDARY" in left:
        warnings.append(settings.boundary_warning)
    taken = {name: value for name, value in settings.parameters.items() if name in left}
    now = case_of(Run(algorithm, {**taken, "SITE": str(site)}, context, QgsProcessingFeedback()), "", report.outputs)
    inputs = {**report.inputs, **{name: now.inputs[name] for name in left if name in now.inputs}}
    layers = {name: layer for name, layer in report.layers.items() if name not in left}
    today = replace(report, inputs=inputs, layers={**layers, **now.layers})
    return report if today == report else store_case(site, today)


def renew_report(site: Path, report: Case, warnings: list[str], context: Any, feedback: Any) -> Path:
    """A report is slow to make, so one that is up to date is left."""
    from ...pmt_core.store.cases import check_writable, read_cases, store_results
    from ...pmt_core.store.sites import content_stamp
    from .files import draft_files, file_for, usual_file, write_document
    from .parameters import checked_outputs
    from .running import run_case
    from .stamps import stamp_of

    endings, stamp = checked_outputs(report), stamp_of(report, content_stamp(site), read_cases(site))
    path = file_for(site, report, "OUTPUT", endings["OUTPUT"])
    is_there = path.exists() or path != usual_file(site, report, "OUTPUT", endings["OUTPUT"])
    if report.stamp == stamp and report.is_written and is_there:
        return path if path.exists() else usual_file(site, report, "OUTPUT", endings["OUTPUT"])
    check_writable(site)
    drafts = draft_files(endings)
    run_case(site, report, drafts, context, feedback)
    written = {name: write_document(site, report, name, Path(draft), warnings) for name, draft in drafts.items()}
    store_results(site, replace(report, stamp=stamp, is_written=True))
    if report.deleted_borings:
        warnings.append(tr("The report names deleted borings: {names}.", names=listed(report.deleted_borings)))
    return written["OUTPUT"]
