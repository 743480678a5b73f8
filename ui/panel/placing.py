"""Where the panel opens in QGIS's window, and at what size. Lengths are in pixels."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDockWidget

BOTTOM_HEIGHT, SIDE_WIDTH = 440, 660
LEAST_HEIGHT_FOR_BOTTOM = 850
"""In a lower window, the map and the panel would each be a strip."""
LEAST_WIDTH_FOR_SIDE = 1200


def add_panel(iface: Any, dock: Any) -> None:
    window, areas = iface.mainWindow(), Qt.DockWidgetArea
    if window.height() >= LEAST_HEIGHT_FOR_BOTTOM or window.width() < LEAST_WIDTH_FOR_SIDE:
        iface.addDockWidget(areas.BottomDockWidgetArea, dock)
        fit_panel(window, dock)
        return
    shown = (one for one in window.findChildren(QDockWidget) if one.isVisible() and not one.isFloating())
    others = [one for one in shown if window.dockWidgetArea(one) == areas.RightDockWidgetArea]
    iface.addDockWidget(areas.RightDockWidgetArea, dock)
    # Under the Processing Toolbox it would have half the height.
    for other in others:
        window.tabifyDockWidget(other, dock)


def fit_panel(window: Any, dock: Any) -> None:
    if dock.isFloating():
        return
    if is_side(window.dockWidgetArea(dock)):
        window.resizeDocks([dock], [SIDE_WIDTH], Qt.Orientation.Horizontal)
    else:
        window.resizeDocks([dock], [min(BOTTOM_HEIGHT, round(0.43 * window.height()))], Qt.Orientation.Vertical)


def is_side(area: Any) -> bool:
    return area in (Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea)
