"""A case's lasting files, and the layers of a project that show them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsDataProvider, QgsProject, QgsRasterLayer, QgsVectorLayer

from ...pmt_core.errors import SiteError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.outputs.drafts import check_replaceable, delete
from ...pmt_core.outputs.own_files import is_own, record, write_own
from ...pmt_core.outputs.paths import is_present, same_file
from ...pmt_core.store.layer_system import assign_system_in_file
from ..framework import compat
from ..framework.base import Outcome
from ..framework.main_thread import on_main_thread
from ..framework.outputs.layer_files import file_of
from ..framework.vector_layers import open_layer
from ..project.local_grid import hide_local_grid, is_placed
from ..project.own_columns import has_rows_like, renew_rows
from ..project.recipe import Recipe
from .files import LAYER_ENDINGS, file_for, files_of, write_document


def layers_of(project: QgsProject | None, site: Path, case: Case) -> list[tuple[Any, str]]:
    """Each layer that shows the case, with the name of its output. Call it on the main thread."""
    if project is None or case.id is None:
        return []
    recipes = ((layer, Recipe.read(layer)) for layer in project.mapLayers().values())
    return [
        (layer, recipe.output)
        for layer, recipe in recipes
        if recipe and recipe.case == case.id and same_file(recipe.site(project, layer) or Path(), site)
    ]


def refuse_edited(layers: Sequence[Any]) -> None:
    for layer in layers:
        if isinstance(layer, QgsVectorLayer) and layer.isEditable():
            raise SiteError(
                tr(
                    'The layer "{layer}" is in edit mode. Save or discard its edits, and stop editing.',
                    layer=layer.name(),
                )
            )


def write_files(
    project: QgsProject | None, site: Path, case: Case, outcome: Outcome, warnings: list[str], feedback: Any
) -> dict[str, Path]:
    """From any thread. The rows of a file that one of the case's layers shows are left to that layer's refresh."""
    files = {}
    shown = [] if project is None else on_main_thread(partial(_shown_files, project, site, case), feedback)
    for output, ending in case.outputs.items():
        if not (draft := outcome.results.get(output)):
            continue
        if ending not in LAYER_ENDINGS:
            files[output] = write_document(site, case, output, Path(draft), warnings)
            continue
        path = files[output] = file_for(site, case, output, ending)
        if path.is_symlink():
            raise SiteError(tr("{path} is a link to another file, which is not written. Delete the link.", path=path))
        check_replaceable(path)
        if ending != ".gpkg" or not _takes_rows(path, draft):
            replace = partial(_replace_file, project, path, Path(draft))
            warnings += replace() if project is None else on_main_thread(replace, feedback)
        elif not any(same_file(path, one) for one in shown):
            warnings += _renew_file(path, draft)
    # What an earlier name or an output that is no longer asked for left behind would pass for today's results.
    left = [path for path in files_of(site, case) if path not in files.values()]
    delete(path for path in left if is_own(path) and not any(same_file(path, one) for one in shown))
    return files


def add_layers(project: QgsProject, site: Path, case: Case, outcome: Outcome, files: Mapping[str, Path]) -> list[str]:
    """Shows a case that has no layer in the project. Returns the ids of the new layers."""
    if layers_of(project, site, case):
        return []
    added = []
    for output in sorted(
        outcome.presentations, key=lambda output: (case.outputs[output] != ".tif", output == "OUTPUT")
    ):
        source, title = str(files[output]), outcome.presentations[output].title
        layer = QgsRasterLayer(source, title) if source.endswith(".tif") else open_layer(source, title)
        if layer.isSpatial():
            hide_local_grid(layer)
            project.addMapLayer(layer, False)
            project.layerTreeRoot().insertLayer(0, layer)
            outcome.present_loaded(output, layer, project)
            added.append(layer.id())
    return added


def _shown_files(project: QgsProject, site: Path, case: Case) -> list[Path]:
    return [file_of(layer).path for layer, _ in layers_of(project, site, case) if layer.isValid()]


def _takes_rows(path: Path, draft: str) -> bool:
    """Rows are renewed in place, which keeps the user's columns and saved styles. Other fields need a new file."""
    if not is_present(path):
        return False
    layer = open_layer(str(path))
    is_alike = has_rows_like(layer, draft)
    return is_alike and (layer.fields().names() == open_layer(draft).fields().names() or not is_own(path))


def _renew_file(path: Path, draft: str) -> list[str]:
    system = open_layer(draft).crs()
    if is_placed(system) and open_layer(str(path)).crs() != system:
        assign_system_in_file(path, None, system.toWkt(compat.PREFERRED_WKT))
    layer = open_layer(str(path), path.stem)
    # A project that is closed may have joined its moved labels to the rows.
    return renew_rows(layer, draft, path.parent, is_joined=layer.isSpatial())


def _replace_file(project: QgsProject | None, path: Path, draft: Path) -> list[str]:
    """Layers let go of the file while it is replaced."""
    layers = project.mapLayers().values() if project else ()
    sources = {layer: layer.source() for layer in layers if same_file(file_of(layer).path, path)}
    refuse_edited(list(sources))
    for layer in sources:
        _point_at(layer, str(draft))
    try:
        kept = write_own(path.parent, {path.name: draft.read_bytes()})
        record([path])
    finally:
        for layer, source in sources.items():
            _point_at(layer, source)
    return kept


def _point_at(layer: Any, source: str) -> None:
    layer.setDataSource(source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
