"""Run by QGIS itself. It reopens two cases from the Design tab, changes one input of each, and runs their dialogs."""

import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis import processing, utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

LOG = "boring,x,y,depth (m),EM (MPa),pl* (MPa)\n" + "".join(
    f"{name},{x},{y},{depth},{10 + depth},{1 + depth / 10}\n"
    for name, x, y in (("A", 602080, 6748080), ("B", 602150, 6748050), ("C", 602180, 6748100))
    for depth in range(1, 11)
)
EDITS = {"pilegroup": {"LENGTH": 5}, "groundsettlement": {"SUBSTRATUM_DEPTH": 4}}
seen = {"errors": [], "dialogs": []}
sys.excepthook = lambda *error: seen["errors"].append("".join(traceback.format_exception(*error)))


def settle():
    quiet_since = started = time.monotonic()
    while time.monotonic() < min(quiet_since + 1, started + 120):
        was_busy = QgsApplication.taskManager().countActiveTasks()
        QApplication.processEvents()
        time.sleep(0.01)
        if was_busy or QgsApplication.taskManager().countActiveTasks():
            quiet_since = time.monotonic()


def note_cases(when, site):
    from pressuremeter.pmt_core.store.cases import read_cases

    seen[when] = [
        {
            "name": case.name,
            "inputs": case.inputs,
            "layers": case.layers,
            "utilisations": [row.utilisation for row in case.verdicts],
        }
        for case in read_cases(site)
    ]
    seen[f"layers_{when}"] = sorted(layer.name() for layer in QgsProject.instance().mapLayers().values())


def edit_and_run():
    context = QgsProcessingContext()
    shown = (one for one in QApplication.topLevelWidgets() if one.isVisible() and hasattr(one, "runButton"))
    if (dialog := next(shown, None)) is None:
        QTimer.singleShot(200, edit_and_run)
        return
    try:
        seen["dialogs"].append(name := dialog.algorithm().name())
        for key, value in EDITS[name].items():
            dialog.mainWidget().wrappers[key].setParameterValue(value, context)
        QTest.mouseClick(dialog.runButton(), Qt.MouseButton.LeftButton)
        settle()
    finally:
        dialog.close()


def reopen():
    plugin, site = utils.plugins["pressuremeter"], Path("site.gpkg").resolve()
    examples = Path(sys.modules["pressuremeter"].__file__).parent / "examples"
    Path("log.csv").write_text(LOG)
    processing.run("pmt:import", {"INPUTS": [str(Path("log.csv").resolve())], "CRS": "EPSG:2154", "SITE": str(site)})
    plugin.commands.open_site(site)
    group = {"FOUNDATIONS": str(examples / "invented_columns.geojson"), "LOAD": "field:load_kn", "LENGTH": 7}
    fill = {"LOADS": str(examples / "invented_platform.geojson"), "HEIGHT": "field:height_m"}
    fill |= {"PRESSURE": "field:pressure_kpa", "SETTLEMENT_LIMIT": 2, "CELL_SIZE": 2}
    for name, given in zip(EDITS, (group, fill)):
        common = {"SITE": str(site), "CASE": f"A {name}", "NOTE_CASES": 0, "OUTPUT": "TEMPORARY_OUTPUT"}
        processing.runAndLoadResults(f"pmt:{name}", {**common, **given})
    cases = plugin.commands.workbench.dock.pages.open("design").cases
    settle()
    note_cases("before", site)
    for index in range(len(EDITS)):
        cases.tree.setCurrentItem(cases.tree.topLevelItem(index))
        QTimer.singleShot(200, edit_and_run)
        cases.commands["open"].trigger()
        settle()
    note_cases("after", site)


def main():
    try:
        reopen()
    except Exception:
        seen["errors"].append(traceback.format_exc())
    Path(os.environ["PMT_REPORT"]).write_text(json.dumps(seen))
    os._exit(0)


QTimer.singleShot(0, main)
