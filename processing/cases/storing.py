"""A run with CASE. It runs the case that it has taken, so what the user sees is what the site keeps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterFileWriter,
)

from ...pmt_core.errors import CancelledError, PressuremeterError, SiteError
from ...pmt_core.gdal_calls import gdal_calls, opened
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.outputs.drafts import delete
from ...pmt_core.outputs.own_files import is_own
from ...pmt_core.outputs.paths import same_file
from ...pmt_core.store.cases import case_name, check_writable, read_cases, remove_case, store_case
from ...pmt_core.text import listed
from ..framework.base import Outcome
from ..framework.main_thread import MainThreadBusyError, on_main_thread
from ..framework.outputs.layer_files import file_of, plain_value
from ..framework.outputs.writer import Outputs
from ..framework.run import Run
from ..framework.vector_layers import open_layer
from ..project.open_sites import site_events
from ..project.refresh import Refresh
from .files import LAYER_ENDINGS, file_for, files_of
from .layers import layers_of
from .parameters import CASE, endings_of
from .running import run_case
from .taking import case_of

PATIENCE = 5
"""Seconds that a worker waits for the main thread, before it leaves the project's layers as they are."""


def plan_from_worker(context: Any, site: Path, cases: Sequence[Case], feedback: Any) -> tuple[Any, Refresh]:
    """The project, or None if it cannot be reached, and the refresh of these cases."""
    if (project := context.project()) is not None:
        with suppress(MainThreadBusyError):
            return project, on_main_thread(partial(Refresh.plan, project, site, cases), feedback, PATIENCE)
    return None, Refresh.plan(None, site, cases)


def run_and_store(run: Run, adds_layers: bool = False) -> Outcome:
    site, name = Path(run.text("SITE")), case_name(run.text(CASE))
    check_writable(site)
    earlier = _replaced(site, name, run.algorithm)
    # The user's own outputs are checked against the user's own inputs, which the case no longer names.
    run.outputs = Outputs(run.algorithm, run.parameters, run.context)
    try:
        case = case_of(run, name, _endings(run, earlier.outputs if earlier else {}))
        if getattr(run.algorithm, "SAMPLED", ()):
            case = run.algorithm.with_samples(run, case)
        if earlier:
            case = replace(case, id=earlier.id, verdicts=earlier.verdicts)
        project, refresh = plan_from_worker(run.context, site, [case], run.feedback)
        _raise_if_broken(refresh)
        made = run_case(site, case, refresh.steps[0].parameters, run.context, run.feedback)
        copies = _copy_to_own_outputs(run, site, case, made)
        if run.feedback.isCanceled():
            raise CancelledError
        case = store_case(site, case)
        made = made._replace(recipe=made.recipe._replace(case=case.id))
        try:
            run.outputs.put_in_place()
            _refresh(run, refresh, project, case, made, adds_layers)
        except BaseException:
            _take_back(site, case, earlier)
            raise
    finally:
        run.outputs.discard()
    files = {output: str(path) for output, path in refresh.account.made[0].files.items()}
    _load_if_asked(run, site, case, project, files, copies)
    _tell(run, refresh, earlier)
    site_events.cases_changed.emit(site)
    # The batch dialog of QGIS 3.22 fails on any note in the results, so one that was skipped stays out of them.
    skipped = {"NOTE": None} if "NOTE" in run.parameters and not run.has("NOTE") else {}
    return made._replace(results={**made.results, **files, **copies, **skipped})


def _replaced(site: Path, name: str, algorithm: Any) -> Case | None:
    earlier = next((one for one in read_cases(site) if one.name == name and not one.is_report), None)
    if earlier and earlier.algorithm != algorithm.name():
        raise SiteError(
            tr(
                'The case "{name}" is one of another algorithm, pmt:{algorithm}. Choose another name, or delete that '
                "case first.",
                name=name,
                algorithm=earlier.algorithm,
            )
        )
    return earlier


def _endings(run: Run, earlier: Mapping[str, str]) -> dict[str, str]:
    """A case has its note, its needed outputs and any that is asked for. What a run leaves unsaid stays as it was."""
    endings = {}
    for definition in run.algorithm.destinationParameterDefinitions():
        name, known = definition.name(), endings_of(definition)
        is_needed = name in run.algorithm.CASE_OUTPUTS or not definition.checkValueIsAcceptable(None)
        if is_needed or run.has(name) or (name in earlier and name not in run.parameters):
            chosen = (run.outputs.path(name) or Path()).suffix.lower() if _is_lasting(run, name) else earlier.get(name)
            endings[name] = next((one for one in known if one == chosen), known[0])
    return endings


def _raise_if_broken(refresh: Refresh) -> None:
    for _, reason in refresh.account.broken:
        raise PressuremeterError(reason)


def _refresh(run: Run, refresh: Refresh, project: Any, case: Case, made: Outcome, adds_layers: bool) -> None:
    """Writes the case's files, and renews its layers and their maps."""
    planned = refresh.steps[0].case
    refresh.steps[:] = [
        replace(step, case=step.case and case, follows=case) for step in refresh.steps if step.follows is planned
    ]
    context = QgsProcessingContext()
    context.copyThreadSafeSettings(run.context)
    outcomes = refresh.compute(context, run.feedback, [made])
    refresh.apply(project, outcomes, run.feedback, adds_layers)
    _raise_if_broken(refresh)


def _take_back(site: Path, case: Case, earlier: Case | None) -> None:
    """The files may have changed by now, so the earlier case comes back as out of date."""
    with suppress(SiteError):
        if earlier is None or earlier.fault:
            remove_case(site, case.id or 0)
            delete(filter(is_own, files_of(site, case)))
        else:
            store_case(site, replace(earlier, stamp=None))


def _is_lasting(run: Run, name: str) -> bool:
    """Whether the user chose a place for the output, and not one that goes when QGIS closes."""
    text = str(plain_value(run.parameters.get(name), run.context) or "")
    is_temporary = text in ("", "TEMPORARY_OUTPUT") or text.startswith("memory:")
    return not is_temporary and not Path(text).is_relative_to(QgsProcessingUtils.tempFolder())


def _copy_to_own_outputs(run: Run, site: Path, case: Case, made: Outcome) -> dict[str, str | None]:
    copies = {}
    for name, ending in case.outputs.items():
        draft, path = made.results.get(name), run.outputs.path(name)
        if not draft or not _is_lasting(run, name) or (path and same_file(path, file_for(site, case, name, ending))):
            continue
        if ending not in LAYER_ENDINGS:
            copies[name] = run.outputs.write_file(name, Path(draft).read_bytes())
        elif ending == ".tif":
            copies[name] = run.outputs.write_raster(name, partial(_copy_raster, draft), 10 * Path(draft).stat().st_size)
        else:
            copies[name] = _copy_rows(run, name, draft)
    return copies


def _copy_raster(draft: str, target: str) -> None:
    with gdal_calls():
        opened(gdal.Translate(target, draft, format=QgsRasterFileWriter.driverForExtension(Path(target).suffix)))


def _copy_rows(run: Run, name: str, draft: str) -> str | None:
    """Without the first field, which is the GeoPackage's own id."""
    layer, fields, features = open_layer(draft), QgsFields(), []
    for field in layer.fields().toList()[1:]:
        fields.append(field)
    for row in layer.getFeatures():
        features.append(QgsFeature(fields))
        features[-1].setGeometry(row.geometry())
        features[-1].setAttributes(row.attributes()[1:])
    return run.outputs.write_features(name, features, fields, layer.wkbType(), layer.crs())


def _load_if_asked(
    run: Run, site: Path, case: Case, project: QgsProject | None, files: dict[str, str], copies: dict[str, str | None]
) -> None:
    """Processing loads the lasting file in the place of a temporary one, and nothing that the project shows."""

    def look() -> list[tuple[str, Path]]:
        return [(output, file_of(layer).path) for layer, output in layers_of(project, site, case)]

    shown = on_main_thread(look, run.feedback) if project else []
    loads = run.context.layersToLoadOnCompletion()
    for name, file in files.items():
        given, paths = run.parameters.get(name), [path for output, path in shown if output == name]
        if name in copies:
            if any(same_file(path, run.outputs.path(name) or Path()) for path in paths):
                loads.pop(copies[name], None)
        elif isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject and not paths:
            loads[file] = QgsProcessingContext.LayerDetails(case.name, given.destinationProject, name)
    run.context.setLayersToLoadOnCompletion(loads)


def _tell(run: Run, refresh: Refresh, earlier: Case | None) -> None:
    (made,) = refresh.account.made
    words = {"name": made.case.name, "files": listed(path.name for path in made.files.values())}
    if earlier:
        run.warn(tr('The case "{name}" was replaced. Its files are beside the site: {files}.', **words))
    else:
        run.tell(tr('The site keeps this run as the case "{name}". Its files are beside the site: {files}.', **words))
    for line in refresh.account.changes():
        run.tell(line)
    run.warn_all([*refresh.warnings, *refresh.left_warnings()])
