"""Run by QGIS itself at start-up. It upgrades the plugin under Processing's dialogs, and writes down what it saw."""

import gc
import json
import os
import time
from pathlib import Path

import processing
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QEvent, QTimer
from qgis.PyQt.QtWidgets import QApplication, QMessageBox, QTextEdit

SITE, TASKS = str(Path("site.gpkg").resolve()), QgsApplication.taskManager()
seen = {}


def wait(until):
    deadline = time.monotonic() + 120
    while not until():
        assert time.monotonic() < deadline
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        time.sleep(0.002)


def upgrade():
    utils.unloadPlugin("pressuremeter")
    gc.collect()
    assert utils.loadPlugin("pressuremeter") and utils.startPlugin("pressuremeter")


def dialog_of(name, parameters):
    dialog = processing.createAlgorithmDialog(f"pmt:{name}", parameters)
    dialog.show()
    return dialog


def log_at_the_end(dialog):
    wait(lambda: dialog.runButton().isEnabled() and not TASKS.count())
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def answer_to_run(dialog):
    said = []

    def dismiss():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            said.append(box.text())
            box.accept()

    timer = QTimer()
    timer.timeout.connect(dismiss)
    timer.start(10)
    dialog.runButton().click()
    timer.stop()
    return said


def main():
    files = Path(utils.pluginDirectory("pressuremeter"), "examples/invented_site")
    processing.run("pmt:import", {"INPUTS": [str(files)], "SITE": SITE})
    QgsProject.instance().clear()
    report = {"SITE": SITE, "OUTPUT": str(Path("report.pdf").resolve()), "PARTS": [0, 1, 2]}
    dialogs = [dialog_of("pilelengthmap", {"SITE": SITE}), dialog_of("report", report)]
    dialogs[1].runButton().click()
    wait(lambda: any(task.progress() > 0 and "report" in task.description().lower() for task in TASKS.activeTasks()))
    upgrade()
    seen["log"] = log_at_the_end(dialogs[1])
    seen["answers"] = [answer_to_run(dialog) for dialog in dialogs]
    # As the button for a batch does.
    seen["providers"] = [dialog.algorithm().create().provider().id() for dialog in dialogs]

    dialog = dialog_of("reduce", {"SITE": SITE})
    dialog.runButton().click()
    log_at_the_end(dialog)
    seen["afterwards"] = [layer.featureCount() for layer in QgsProject.instance().mapLayers().values()]
    Path(os.environ["PMT_REPORT"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
