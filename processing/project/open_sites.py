"""The sites whose tables are loaded in a project."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsMapLayer, QgsProcessingUtils, QgsProject, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...pmt_core.errors import SiteError
from ...pmt_core.language import tr
from ..framework import compat
from .local_grid import is_placed, take_system

if TYPE_CHECKING:
    from ...pmt_core.store.schema import Table

EXAMPLE_FOLDER = "pressuremeter-example-"
"""How the name of the example's temporary folder begins."""


class _SiteEvents(QObject):
    changed = pyqtSignal(object)
    """An algorithm wrote to this site."""
    cases_changed = pyqtSignal(object)
    """A case of this site was stored, run, renamed or deleted. A worker may emit it."""
    assessed = pyqtSignal(object)
    """An assessment wrote this project."""


site_events = _SiteEvents()


def is_temporary(site: Path) -> bool:
    """Whether it is the example's, or one of Processing's temporary outputs."""
    temporary = Path(QgsProcessingUtils.tempFolder()).resolve()
    return site.parent.name.startswith(EXAMPLE_FOLDER) or site.resolve().is_relative_to(temporary)


def site_table_of(layer: QgsMapLayer | None) -> tuple[Path, Table] | None:
    """The site and the table that a layer shows, known by its name and fields, however it was loaded."""
    from ...pmt_core.store import schema

    if not isinstance(layer, QgsVectorLayer) or layer.providerType() != "ogr":
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    names = set(layer.fields().names())
    for table in schema.TABLES:
        # One field may have been renamed. Whatever reads the site then says so.
        lacking = {one.name for one in table.first_columns} - names
        if _is_called(table, parts.get("layerName") or "") and len(lacking) <= 1:
            return Path(parts["path"]).resolve(), table
    return None


def _is_called(table: Table, name: str) -> bool:
    from ...pmt_core.store.stored_names import stands_for

    return name == table.name if table.since == 1 else stands_for(name, table.name)


def site_layers(project: QgsProject, site: Path, table: Table | None = None) -> list[QgsVectorLayer]:
    found = ((layer, site_table_of(layer)) for layer in project.mapLayers().values())
    return [layer for layer, shown in found if shown and shown[0] == site.resolve() and table in (None, shown[1])]


def open_sites(project: QgsProject) -> list[Path]:
    from ...pmt_core.store import schema

    shown = filter(None, map(site_table_of, project.mapLayers().values()))
    return sorted({path for path, table in shown if table is schema.BORINGS})


def refuse_if_editing(project: QgsProject | None, site: Path) -> None:
    editing = [layer.name() for layer in site_layers(project, site) if layer.isEditable()] if project else []
    if editing:
        raise SiteError(
            tr(
                '{site}: the layer "{layer}" is in edit mode. Save or discard its edits, and stop editing.',
                site=site,
                layer=editing[0],
            )
        )


def reload_site(project: QgsProject | None, site: Path) -> None:
    """Show what was written to the file behind the layers' backs: rows, a migration or a coordinate system."""
    from .site_layers import show_additions

    if project is None:
        return
    layers = site_layers(project, site)
    for layer in layers:
        former = layer.dataProvider().crs()
        layer.reload()
        layer.updateExtents()
        stored = layer.dataProvider().crs()
        # A system that the user chose for the layer stays, until the file's own changes.
        if compat.is_main_thread() and is_placed(stored) and (stored != former or not is_placed(layer.crs())):
            take_system(layer, stored, project)
        layer.triggerRepaint()
    if compat.is_main_thread():
        shown = {found[1]: layer for layer in reversed(layers) if (found := site_table_of(layer))}
        show_additions(project, site, shown)
