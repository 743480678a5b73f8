"""The sites whose tables are loaded in a project."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsMapLayer, QgsProcessingUtils, QgsProject, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..pmt_core.errors import SiteError
from ..pmt_core.language import tr
from ..pmt_core.store import schema
from ..pmt_core.store.schema import Table

EXAMPLE_FOLDER = "pressuremeter-example-"
"""How the name of the example's temporary folder begins."""


class _SiteEvents(QObject):
    changed = pyqtSignal(object)
    """An algorithm wrote to this site."""
    assessed = pyqtSignal(object)
    """An assessment wrote this project."""


site_events = _SiteEvents()


def is_temporary(site: Path) -> bool:
    """Whether it is the example's, or one of Processing's temporary outputs."""
    return site.parent.name.startswith(EXAMPLE_FOLDER) or site.is_relative_to(QgsProcessingUtils.tempFolder())


def site_table_of(layer: QgsMapLayer | None) -> tuple[Path, Table] | None:
    """The site and the table that a layer shows, known by its name and fields, however it was loaded."""
    if not isinstance(layer, QgsVectorLayer) or layer.providerType() != "ogr":
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    names = set(layer.fields().names())
    for table in schema.TABLES:
        if parts.get("layerName") == table.name and names >= {column.name for column in table.columns}:
            return Path(parts["path"]).resolve(), table
    return None


def site_layers(project: QgsProject, site: Path, table: Table | None = None) -> list[QgsVectorLayer]:
    found = ((layer, site_table_of(layer)) for layer in project.mapLayers().values())
    return [layer for layer, shown in found if shown and shown[0] == site.resolve() and table in (None, shown[1])]


def open_sites(project: QgsProject) -> list[Path]:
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
    """Show what was written to the file behind the layers' backs."""
    for layer in site_layers(project, site) if project else []:
        layer.reload()
        layer.updateExtents()
        layer.triggerRepaint()
