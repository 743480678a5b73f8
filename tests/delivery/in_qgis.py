"""Run by QGIS itself at start-up. It uses the plugin as a person would, and writes down what it saw."""

import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget

seen = {"errors": []}
sys.excepthook = lambda *error: seen["errors"].append("".join(traceback.format_exception(*error)))


def wait(until):
    deadline = time.monotonic() + 120
    while not until():
        assert time.monotonic() < deadline and not seen["errors"]
        QApplication.processEvents()
        time.sleep(0.01)


def docks():
    return [
        dock for dock in utils.iface.mainWindow().findChildren(QDockWidget, "PressuremeterDock") if dock.isVisible()
    ]


def use_plugin():
    iface = utils.iface
    iface.mainWindow().resize(1500, 1000)
    seen["heavy_at_start"] = [name for name in sys.modules if name.endswith(("pmt_core.model", "ui.workbench"))]
    (menu,) = [action.menu() for action in iface.pluginMenu().actions() if action.text() == "&Pressuremeter"]
    menu.actions()[0].trigger()
    wait(lambda: docks() and docks()[0].borings.count() and not QgsApplication.taskManager().countActiveTasks())
    (points,) = QgsProject.instance().mapLayersByName("Specific settlement at the borings")
    position = next(points.getFeatures("\"boring\" = 'SP13'")).geometry().asPoint()
    at = iface.mapCanvas().getCoordinateTransform().transform(QgsPointXY(position))
    viewport = iface.mapCanvas().viewport()
    QTest.mouseClick(
        viewport, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, QPoint(int(at.x()), int(at.y()))
    )
    seen["values"] = docks()[0].values.toPlainText()
    seen["curve_axes"] = [axes.get_ylabel() for axes in docks()[0].curve.figure.axes]
    utils.unloadPlugin("pressuremeter")
    seen["left_after_unload"] = [len(docks()), bool(QgsApplication.processingRegistry().providerById("pmt"))]
    seen["loads_again"] = utils.loadPlugin("pressuremeter") and utils.startPlugin("pressuremeter")
    QgsProject.instance().clear()
    QApplication.processEvents()


def main():
    try:
        use_plugin()
    except Exception:
        sys.excepthook(*sys.exc_info())
    Path(os.environ["PMT_REPORT"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
