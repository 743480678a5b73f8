"""The project that an assessment leaves: its layers, grouped and styled, and its printed map."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsLayerTreeGroup,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

from ...pmt_core.language import tr
from ..cartography.borings import style_buildings
from ..cartography.sheet import Page, add_layout, find_layout, frame_map, maps_of
from ..cartography.sheet_export import Sheet, draw_sheet
from ..cartography.sheet_text import SETTLEMENT_NOTES, VARIABILITY_NOTES, write_sheet_text
from ..framework.base import Outcome
from ..framework.main_thread import Stages, in_stages, on_main_thread
from ..framework.outputs.layer_files import file_of
from ..framework.vector_layers import open_layer
from .file_names import PDF_FILE, PROJECT_FILE
from .local_grid import hide_local_grid, is_placed
from .project_file import save_project
from .site_layers import load_site

_ENTRY = "pressuremeter"


@dataclass(frozen=True)
class Assessment:
    site: Path
    title: str
    tests: Outcome
    points: Outcome
    contours: Outcome | None
    variability: Outcome | None
    buildings: Path | None
    notes: tuple[str, ...]
    """What the reader of the map must know of the run."""


def write_project(assessment: Assessment, feedback: Any, patience: float = math.inf) -> None:
    """From any thread. `patience` is that of `on_main_thread`."""
    if sheet := in_stages(_project_stages(assessment), feedback, patience):
        for kept in sheet.save(assessment.site.parent):
            feedback.pushWarning(kept)


def refresh_sheet(project: QgsProject, refreshed: dict[str, Outcome], failed: set[str], feedback: Any) -> list[str]:
    """From any thread, bring the printed map up to date with these layers, given by id, if it shows them.

    It stays as it is if it shows one of `failed`, since it would mix old values with new ones.
    Returns a sentence for each earlier file that was kept under a new name.
    """
    if failed and on_main_thread(lambda: failed & _printed_layers(project), feedback):
        return [tr("The printed map stays out of date too.")]
    folder, sheet = in_stages(_refresh_stages(project, refreshed), feedback)
    kept = sheet.save(folder) if folder and sheet else []
    for sentence in kept:
        feedback.pushWarning(sentence)
    return kept


def _printed_layers(project: QgsProject) -> set[str]:
    layout = find_layout(project)
    shown = {layer.id() for view in (maps_of(layout) if layout is not None else []) for layer in view.layersToRender()}
    return shown | {project.readEntry(_ENTRY, key)[0] for key in ("points", "contours", "variability")}


def _project_stages(assessment: Assessment) -> Stages[Sheet | None]:
    project, path = QgsProject(), assessment.site.parent / PROJECT_FILE
    try:
        yield from _fill(project, assessment)
        yield
        save_project(project, path)
        return (yield from draw_sheet(project))
    finally:
        project.clear()


def _refresh_stages(project: QgsProject, refreshed: dict[str, Outcome]) -> Stages[tuple[Path | None, Sheet | None]]:
    points, contours, variability = (project.readEntry(_ENTRY, key)[0] for key in ("points", "contours", "variability"))
    if points not in refreshed or project.mapLayer(points) is None:
        return None, None
    _write_text(project, project.mapLayer(points), refreshed.get(contours), refreshed.get(variability))
    _follow_system(project, project.mapLayer(points))
    folder = file_of(project.mapLayer(points)).path.parent
    return folder, (yield from draw_sheet(project)) if (folder / PDF_FILE).exists() else None


def _follow_system(project: QgsProject, points: Any) -> None:
    """A printed map that was framed on a local grid is framed anew once the site has a place on Earth."""
    system, layout = points.crs(), find_layout(project)
    views = maps_of(layout) if layout is not None else []
    if not is_placed(system) or any(is_placed(view.presetCrs()) for view in views):
        return
    layers = {layer.id(): layer for view in views for layer in view.layers() if layer.crs() == system}
    if (extent := _extent([layer for layer in layers.values() if isinstance(layer, QgsVectorLayer)])) is not None:
        for view in views:
            frame_map(view, system, extent)


def _write_text(project: QgsProject, points: Any, contours: Outcome | None, variability: Outcome | None) -> None:
    def notes_of(outcome: Outcome | None) -> list[str]:
        return [outcome.results["METHOD_NOTE"], *outcome.results["WARNINGS"].splitlines()] if outcome else []

    run_notes = project.readEntry(_ENTRY, "notes")[0].splitlines()
    write_sheet_text(project, points, [*run_notes, *notes_of(contours)], notes_of(variability))


def _fill(project: QgsProject, assessment: Assessment) -> Stages[None]:
    project.setTitle(assessment.title)
    data = load_site(project, assessment.site)
    _add(project, data, assessment.tests, "OUTPUT")
    data.setItemVisibilityCheckedRecursive(False)
    data.setExpanded(False)
    yield
    marks = _group(project, tr("Borings and buildings"), shown=True)
    points = _add(project, marks, assessment.points, "OUTPUT")
    project.setCrs(points.crs())
    buildings = _add_buildings(project, marks, assessment.buildings)
    settlement = _add_map(project, tr("Specific settlement"), assessment.contours, shown=True)
    variability = _add_map(project, tr("Variability"), assessment.variability, shown=False)
    yield
    for key, layers in (("points", [points]), ("contours", settlement), ("variability", variability)):
        project.writeEntry(_ENTRY, key, layers[-1].id() if layers else "")
    project.writeEntry(_ENTRY, "notes", "\n".join(assessment.notes))
    _write_text(project, points, assessment.contours, assessment.variability)

    extent = _extent([points, *settlement, *buildings])
    if extent is not None:
        view = extent.buffered(max(0.05 * extent.width(), 10))
        project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(view, project.crs()))
    pages = [_page(tr("Specific settlement"), points, buildings, settlement, SETTLEMENT_NOTES)]
    if variability:
        pages.append(
            _page(tr("Variability of the specific settlement"), points, buildings, variability, VARIABILITY_NOTES)
        )
    add_layout(project, pages, extent)


def _page(heading: str, points: Any, buildings: list[Any], lines_and_bands: list[Any], notes: str) -> Page:
    return Page(heading, [points, *buildings, *lines_and_bands], [*lines_and_bands[1:], points, *buildings], notes)


def _group(project: QgsProject, name: str, shown: bool) -> QgsLayerTreeGroup:
    """Just above the site's tables, which come last."""
    root = project.layerTreeRoot()
    group = root.insertGroup(len(root.children()) - 1, name)
    group.setItemVisibilityChecked(shown)
    group.setExpanded(shown)
    return group


def _add(project: QgsProject, group: QgsLayerTreeGroup, outcome: Outcome, output: str, shown: bool = True) -> Any:
    source, title = outcome.results[output], outcome.presentations[output].title
    layer = QgsRasterLayer(source, title) if source.endswith(".tif") else open_layer(source, title)
    outcome.present(output, layer, project)
    hide_local_grid(layer)
    project.addMapLayer(layer, False)
    node = group.addLayer(layer)
    node.setItemVisibilityChecked(shown)
    node.setExpanded(shown)
    return layer


def _add_map(project: QgsProject, name: str, outcome: Outcome | None, shown: bool) -> list[QgsVectorLayer]:
    """Returns its lines and its bands."""
    if outcome is None:
        return []
    group = _group(project, name, shown)
    vectors = [_add(project, group, outcome, output) for output in ("LINES", "BANDS")]
    for output in ("SURFACE", "UNCERTAINTY"):
        if output in outcome.presentations:
            _add(project, group, outcome, output, shown=False)
    return vectors


def _add_buildings(project: QgsProject, group: QgsLayerTreeGroup, path: Path | None) -> list[QgsVectorLayer]:
    if path is None:
        return []
    layer = open_layer(str(path), tr("Buildings"))
    style_buildings(layer)
    hide_local_grid(layer)
    project.addMapLayer(layer, False)
    group.addLayer(layer)
    return [layer]


def _extent(layers: list[QgsVectorLayer]) -> QgsRectangle | None:
    boxes = [
        one.geometry().boundingBox() for layer in layers for one in layer.getFeatures() if not one.geometry().isEmpty()
    ]
    if not boxes:
        return None
    return QgsRectangle(
        min(box.xMinimum() for box in boxes),
        min(box.yMinimum() for box in boxes),
        max(box.xMaximum() for box in boxes),
        max(box.yMaximum() for box in boxes),
    )
