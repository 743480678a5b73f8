"""Finding borings on the map."""

from __future__ import annotations

import math
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsCsException, QgsFeatureRequest, QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ..pmt_core.store import schema
from ..processing.project.open_sites import site_table_of

REACH = 14
"""Pixels."""


class ClickTool(QgsMapTool):
    clicked = pyqtSignal(QgsPointXY)

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def canvasReleaseEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(event.mapPoint())


def borings_at(canvas: Any, point: QgsPointXY) -> list[tuple[Path, int]]:
    """The site and id of the boring nearest a click, with any others on the same spot. Hidden layers count too."""
    project, settings, pixel = QgsProject.instance(), canvas.mapSettings(), canvas.mapUnitsPerPixel()
    around = QgsRectangle.fromCenterAndSize(point, 2 * REACH * pixel, 2 * REACH * pixel)
    distances = {}
    for layer in project.mapLayers().values():
        if (shown := site_table_of(layer)) and shown[1] is schema.BORINGS:
            with suppress(QgsCsException):
                request = QgsFeatureRequest().setFilterRect(settings.mapToLayerCoordinates(layer, around))
                for feature in layer.getFeatures(request):
                    at = settings.layerToMapCoordinates(layer, feature.geometry().asPoint())
                    distances[shown[0], feature.id()] = point.distance(at) / pixel
    nearest = min(distances.values(), default=math.inf)
    return sorted(found for found, distance in distances.items() if distance <= nearest + 2)
