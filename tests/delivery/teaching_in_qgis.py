"""Run by QGIS itself. It teaches and imports job.xlsx with the mouse, and writes down the clicks that this took."""

import json
import os
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

CELLS = {"pressures": (6, 0), "depth": (1, 1), "boring": (0, 1), "volume": (2, 1)}
LEFT = Qt.MouseButton.LeftButton
seen = {"clicks": []}


def settle(what):
    seen["clicks"].append(what)
    quiet_since = started = time.monotonic()
    while time.monotonic() < min(quiet_since + 1, started + 120):
        QApplication.processEvents()
        time.sleep(0.01)
        if QgsApplication.taskManager().countActiveTasks():
            quiet_since = time.monotonic()


def teach():
    dialog = utils.plugins["pressuremeter"].commands.import_files()
    settle("command")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(Path("job.xlsx").resolve()))])
    dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    settle("drop")
    for what, cell in CELLS.items():
        grid = dialog.grid
        QTest.mouseClick(grid.viewport(), LEFT, pos=grid.visualRect(grid.model().index(*cell)).center())
        settle(what)
    QTest.mouseClick(dialog.import_button, LEFT)
    settle("import")
    seen["layers"] = [layer.name() for layer in QgsProject.instance().mapLayers().values()]


def main():
    try:
        teach()
    except Exception:
        seen["error"] = traceback.format_exc()
    Path(os.environ["PMT_REPORT"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
