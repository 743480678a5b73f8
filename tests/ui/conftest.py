"""Real widgets and a real map canvas, in a plain window in place of QGIS's own."""

import sys
import time

import pytest
from qgis.core import QgsProject
from qgis.gui import QgsLayerTreeMapCanvasBridge, QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QApplication, QMainWindow

from pressuremeter.pmt_core.quantities import UnitSystem
from pressuremeter.ui.background import Job
from pressuremeter.ui.commands import Commands
from pressuremeter.ui.settings import set_display_units


class Window(QMainWindow):
    def __init__(self):
        super().__init__()
        self.canvas, self.bar, self.plugins = QgsMapCanvas(), QgsMessageBar(self), self.menuBar().addMenu("Plugins")
        self.setCentralWidget(self.canvas)
        self.resize(1400, 1100)

    def mainWindow(self):
        return self

    def mapCanvas(self):
        return self.canvas

    def messageBar(self):
        return self.bar

    def pluginMenu(self):
        return self.plugins

    def layerTreeCanvasBridge(self):
        return QgsLayerTreeMapCanvasBridge(QgsProject.instance().layerTreeRoot(), self.canvas)

    def setActiveLayer(self, layer):
        self.canvas.setDestinationCrs(layer.crs())
        self.canvas.setExtent(layer.extent().buffered(30))


class User:
    def wait(self, until=lambda: True):
        deadline = time.monotonic() + 120
        while True:
            QApplication.processEvents()
            if not Job.running and until():
                return
            assert time.monotonic() < deadline
            time.sleep(0.005)

    def mouse(self, widget, kind, pixel, button=Qt.MouseButton.LeftButton):
        """`pixel` is matplotlib's, from the bottom left."""
        at = QPointF(QPoint(round(pixel[0]), round(widget.height() - pixel[1])))
        types = {
            "press": QEvent.Type.MouseButtonPress,
            "move": QEvent.Type.MouseMove,
            "release": QEvent.Type.MouseButtonRelease,
        }
        changed = Qt.MouseButton.NoButton if kind == "move" else button
        QApplication.sendEvent(widget, QMouseEvent(types[kind], at, changed, button, Qt.KeyboardModifier.NoModifier))
        QApplication.processEvents()

    def drag(self, widget, start, end):
        for kind, pixel in (("press", start), ("move", end), ("release", end)):
            self.mouse(widget, kind, pixel)


@pytest.fixture
def user():
    return User()


@pytest.fixture
def commands(provider, project, user, monkeypatch):
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: raised.append(error))
    window = Window()
    window.show()
    made = Commands(window)
    yield made
    user.wait()
    made.remove()
    window.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    set_display_units(UnitSystem.SI)
    if raised:
        raise raised[0]


@pytest.fixture
def bench(commands, small_site, user):
    commands.open_site(small_site)
    user.wait()
    return commands.workbench
