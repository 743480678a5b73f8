"""What the panel and the report do with a site's cases. Each function raises PressuremeterError with a whole message.

Those that take a project are for the main thread, and the others for any. `site_events.cases_changed` tells of changes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject

from ...pmt_core.errors import SiteError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.outputs.drafts import delete
from ...pmt_core.outputs.own_files import is_own
from ...pmt_core.outputs.paths import same_file, side_files
from ...pmt_core.store.cases import case_name, read_cases, remove_case, store_case, store_name
from ...pmt_core.text import listed
from ..framework.base import Algorithm, Outcome
from ..framework.design.algorithm import Design, DesignAlgorithm
from ..framework.outputs.layer_files import file_of
from ..framework.run import Run
from ..project.open_sites import site_events
from .files import file_for, files_of
from .layers import layers_of, refuse_edited
from .parameters import CASE, RUNNING, algorithm_of, checked_outputs, parameters_of
from .stamps import ListedCase, list_cases
from .storing import run_and_store

__all__ = [
    "CaseDesigns",
    "ListedCase",
    "case_designs",
    "case_files",
    "case_parameters",
    "copy_case",
    "delete_case",
    "find_case",
    "list_cases",
    "rename_case",
    "save_case",
]


class CaseDesigns(NamedTuple):
    algorithm: DesignAlgorithm[Any, Any]
    run: Run
    """It has the case's parameters, and no outputs."""
    designs: Sequence[Design[Any]]
    are_foundations: bool
    system: Any


def find_case(site: Path, name: str) -> Case:
    cases = [case for case in read_cases(site) if not case.is_report]
    if (found := next((case for case in cases if case.name == name), None)) is None:
        names = listed((f'"{case.name}"' for case in cases), 40) or tr("none")
        raise SiteError(tr('The site has no case "{name}". Its cases are: {names}.', name=name, names=names))
    return found


def case_parameters(site: Path, name: str) -> tuple[str, dict[str, Any]]:
    """The algorithm's id after `pmt:`, and the parameters that reopen the case or store it again, without outputs.

    Constants are as they are typed, and options are numbers. BORINGS and FOUNDATIONS are layers in memory, if the case
    has them. An input that varies is a `QgsProperty` for a field of the foundations, or a `CellsByPlace`.
    """
    case = find_case(site, name)
    return case.algorithm, {**parameters_of(site, case), CASE: case.name}


def case_files(site: Path, name: str) -> dict[str, Path]:
    """Those that exist, by the name of the output, such as OUTPUT and NOTE."""
    case = find_case(site, name)
    files = {output: file_for(site, case, output, ending) for output, ending in checked_outputs(case).items()}
    return {output: path for output, path in files.items() if path.exists()}


def save_case(algorithm: str, parameters: dict[str, Any], context: Any, feedback: Any) -> Outcome:
    """Runs, and stores under the name CASE. The context's project gets the case's layer, or has it renewed.

    SITE is a path, and no output need be given. A job may call it, with a context that has `scopes_for_workers`.
    """
    return run_and_store(Run(Algorithm.BY_NAME[algorithm].declared(), parameters, context, feedback), adds_layers=True)


def case_designs(site: Path, case: Case, feedback: Any = None) -> CaseDesigns | None:
    """Today's rows of the case, with nothing written. None for a case whose algorithm is no `DesignAlgorithm`."""
    algorithm = algorithm_of(case)
    if not isinstance(algorithm, DesignAlgorithm):
        return None
    parameters = {**parameters_of(site, case), RUNNING: case}
    run = Run(algorithm, parameters, QgsProcessingContext(), feedback or QgsProcessingFeedback())
    places, designs = algorithm.designs(run)
    return CaseDesigns(algorithm, run, designs, places.are_foundations, places.system)


def rename_case(site: Path, name: str, new_name: str, project: QgsProject | None = None) -> str:
    """Returns the name as it is stored. The case is then out of date, since its note has the old name."""
    case, new_name = find_case(site, name), case_name(new_name)
    store_name(site, case.id or 0, new_name)
    for layer, _ in layers_of(project, site, case):
        if layer.name() == name or layer.name().startswith(f"{name} · "):
            layer.setName(new_name + layer.name().removeprefix(name))
    site_events.cases_changed.emit(site)
    return new_name


def copy_case(site: Path, name: str, new_name: str) -> str:
    """Returns the name as it is stored. The copy is out of date until it is run, since it has no files."""
    case = find_case(site, name)
    if case.fault:
        raise SiteError(case.fault)
    copy = store_case(site, replace(case, name=case_name(new_name), id=None, stamp=None, is_written=False))
    site_events.cases_changed.emit(site)
    return copy.name


def delete_case(site: Path, name: str, project: QgsProject | None = None) -> list[Path]:
    """Its files go too, with their layers. Returns the files that stay, because the user has changed them."""
    case = find_case(site, name)
    layers, files = [layer for layer, _ in layers_of(project, site, case)], files_of(site, case)
    refuse_edited(layers)
    remove_case(site, case.id or 0)
    own = [path for path in files if is_own(path)]
    for layer in layers:
        if project and any(same_file(file_of(layer).path, path) for path in own):
            project.removeMapLayer(layer.id())
    delete(file for path in own for file in (path, *side_files(path)))
    site_events.cases_changed.emit(site)
    return files_of(site, case)
