"""The map's tools: clicking on a boring, and drawing a line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsCsException, QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsProject, QgsRectangle
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QGuiApplication

from ..processing.framework import compat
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


def is_adding() -> bool:
    """Whether Shift or Ctrl was down at the last click."""
    keys = Qt.KeyboardModifier
    return bool(QGuiApplication.keyboardModifiers() & (keys.ShiftModifier | keys.ControlModifier))


def borings_at(canvas: Any, point: QgsPointXY) -> list[tuple[Path, int]]:
    """The site and id of the boring nearest a click, with any others on the same spot. Hidden layers count too."""
    from ..pmt_core.store import schema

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


class SelectionMarks(QgsRubberBand):
    """Shows the selected borings while their own layer is hidden, as it is under a layer of their results."""

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas, compat.POINT_GEOMETRY)
        self._canvas = canvas
        self.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self.setIconSize(11)
        self.setStrokeColor(QColor("black"))

    def mark(self, layers: Sequence[Any]) -> None:
        self.reset(compat.POINT_GEOMETRY)
        self.setFillColor(self._canvas.selectionColor())
        for layer in (one for one in layers if one.selectedFeatureCount() and one not in self._canvas.layers()):
            points = [one.geometry().asPoint() for one in layer.selectedFeatures() if one.hasGeometry()]
            with suppress(QgsCsException):
                for rank, point in enumerate(points, 1):
                    self.addPoint(self._canvas.mapSettings().layerToMapCoordinates(layer, point), rank == len(points))


class LineTool(QgsMapTool):
    """A click adds a point. A right click or a double click ends the line, and Escape drops it."""

    drawn = pyqtSignal(QgsGeometry)

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._points: list[QgsPointXY] = []
        self._band: QgsRubberBand | None = None
        self._skips_release = False

    def canvasReleaseEvent(self, event: Any) -> None:
        if self._skips_release:
            self._skips_release = False
        elif event.button() == Qt.MouseButton.LeftButton:
            self._points.append(event.mapPoint())
            self._show(self._points)
        elif event.button() == Qt.MouseButton.RightButton and self._points:
            self._finish(event.mapPoint())

    def canvasDoubleClickEvent(self, event: Any) -> None:
        # Its second release would start a new line.
        self._skips_release = True
        if len(self._points) > 1:
            self._finish(event.mapPoint())

    def canvasMoveEvent(self, event: Any) -> None:
        if self._points:
            self._show([*self._points, event.mapPoint()])

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._clear()

    def deactivate(self) -> None:
        self._clear()
        super().deactivate()

    def _finish(self, cursor: QgsPointXY) -> None:
        points, self._points = self._points if len(self._points) > 1 else [*self._points, cursor], []
        self._show(points)
        self.drawn.emit(QgsGeometry.fromPolylineXY(points))

    def _show(self, points: list[QgsPointXY]) -> None:
        if self._band is None:
            self._band = QgsRubberBand(self.canvas())
            self._band.setColor(QColor("#0072b2"))
            self._band.setWidth(2)
        self._band.setToGeometry(QgsGeometry.fromPolylineXY(points), None)

    def _clear(self) -> None:
        self._points = []
        if self._band is not None:
            self.canvas().scene().removeItem(self._band)
            self._band = None
