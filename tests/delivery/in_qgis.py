"""Run by QGIS itself at start-up. It uses the plugin as a person would, and writes down what it saw."""

import gc
import json
import os
import sys
import time
import traceback
from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsGeometry, QgsPointXY, QgsProject
from qgis.gui import QgsVertexMarker
from qgis.PyQt.QtCore import QEvent, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget, QPushButton, QToolBar

POINTS = "Specific settlement at the borings"
iface, project = utils.iface, QgsProject.instance()
seen = {"errors": []}
sys.excepthook = lambda *error: seen["errors"].append("".join(traceback.format_exception(*error)))


def wait(until=lambda: True):
    deadline, rounds = time.monotonic() + 120, 0
    while rounds < 5:
        assert time.monotonic() < deadline and not seen["errors"]
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        time.sleep(0.01)
        rounds = rounds + 1 if until() and not QgsApplication.taskManager().countActiveTasks() else 0


def dock():
    (found,) = iface.mainWindow().findChildren(QDockWidget, "PressuremeterDock")
    return found


def menus():
    return [action.menu() for action in iface.pluginMenu().actions() if action.text() == "&Pressuremeter"]


def command(title):
    (action,) = [action for action in menus()[0].actions() if action.text() == title]
    action.trigger()


def traces():
    """What the plugin has in QGIS."""
    window, canvas = iface.mainWindow(), iface.mapCanvas()
    dialogs = [one for one in window.findChildren(QDialog) if type(one).__module__.startswith("pressuremeter")]
    return {
        "docks": len(window.findChildren(QDockWidget, "PressuremeterDock")),
        "toolbars": len(window.findChildren(QToolBar, "PressuremeterToolbar")),
        "menus": len(menus()),
        "dialogs": len(dialogs),
        "offers": len(offers()),
        "markers": sum(isinstance(item, QgsVertexMarker) and item.isVisible() for item in canvas.scene().items()),
        "tools": int(type(canvas.mapTool()).__module__.startswith("pressuremeter")),
        "providers": int(bool(QgsApplication.processingRegistry().providerById("pmt"))),
    }


def offers():
    buttons = (button for item in iface.messageBar().items() for button in item.findChildren(QPushButton))
    return [button for button in buttons if button.text() == "Open the Project"]


def position_of(name):
    (points,) = project.mapLayersByName(POINTS)
    return QgsPointXY(next(points.getFeatures(f"\"boring\" = '{name}'")).geometry().asPoint())


def click(position):
    at = iface.mapCanvas().getCoordinateTransform().transform(position) if position else QPoint(50, 50)
    viewport = iface.mapCanvas().viewport()
    pixel = QPoint(int(at.x()), int(at.y()))
    QTest.mouseClick(viewport, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, pixel)
    wait()
    return dock().values.toPlainText().partition(",")[0]


def open_dialogs():
    bench = utils.plugins["pressuremeter"].commands.workbench
    command("Compare…")
    command("Import Field Files…")
    bench.show_section(QgsGeometry.fromPolylineXY([position_of("SP1"), position_of("SP5")]))


def assess():
    import processing

    files = Path(utils.pluginDirectory("pressuremeter"), "examples/invented_site")
    processing.run("pmt:assess", {"INPUTS": [str(files)], "FOLDER": str(Path("assessed").resolve())})


def toolbox():
    """How many parameters each algorithm and model has."""
    algorithms = QgsApplication.processingRegistry().providerById("pmt").algorithms()
    return {one.name(): len(one.parameterDefinitions()) for one in algorithms}


def use_plugin():
    iface.mainWindow().resize(1500, 1000)
    seen["heavy_at_start"] = [name for name in sys.modules if name.endswith(("pmt_core.model", "ui.workbench"))]
    wait()
    seen["toolbox"], seen["collects"] = toolbox(), gc.isenabled()
    command("Open the Example Site")
    wait(lambda: traces()["docks"] and dock().borings.count())
    seen["example"] = click(position_of("SP13"))
    seen["curve_axes"] = [axes.get_ylabel() for axes in dock().curve.figure.axes]

    # It goes with its dialogs open, a message up, and a job under way.
    assess()
    open_dialogs()
    gc.collect()
    seen["in_use"] = traces()
    utils.unloadPlugin("pressuremeter")
    wait()
    project.mapLayersByName(POINTS)[0].selectByIds([3])
    seen["unloaded"] = traces()
    assert utils.loadPlugin("pressuremeter") and utils.startPlugin("pressuremeter")
    command("Show a Boring")
    wait()
    seen["toolbox_reloaded"] = toolbox()
    seen["reloaded"] = [click(position_of("SP7")), traces()]

    place = position_of("SP8")
    open_dialogs()
    project.removeMapLayer(project.mapLayersByName(POINTS)[0])
    seen["without_its_map"] = click(place)
    project.removeMapLayer(project.mapLayersByName("Borings")[0])
    seen["without_borings"] = click(place)

    assess()
    project.setDirty(False)
    offers()[-1].click()
    wait(lambda: dock().borings.count())
    seen["offered"] = [Path(project.fileName()).parent.name, click(position_of("SP9")), len(offers())]
    command("Refresh Maps")
    open_dialogs()
    project.setDirty(False)
    iface.newProject(False)
    seen["closed"] = [click(None), dock().borings.count(), traces()["markers"]]
    for title in ("Enter Data…", "Compare…", "Refresh Maps"):
        command(title)
    wait()


def run_as_offered(name):
    """Returns the list of layers, from the top."""
    import processing

    dialog = processing.createAlgorithmDialog(f"pmt:{name}")
    dialog.show()
    dialog.runAlgorithm()
    wait()
    dialog.close()
    wait()
    return [node.name() for node in project.layerTreeRoot().children()]


def map_as_the_tutorial_does():
    dialog = utils.plugins["pressuremeter"].commands.import_files()
    dialog.add_paths([Path(utils.pluginDirectory("pressuremeter"), "examples/invented_site")])
    dialog.settings.site.setFilePath(str(Path("assessed/tutorial.gpkg").resolve()))
    wait(dialog.import_button.isEnabled)
    dialog.import_button.click()
    wait(lambda: dock().borings.count())
    dialog.close()
    seen["tutorial"] = [run_as_offered(name) for name in ("specificsettlement", "contour")][-1]


def main():
    try:
        use_plugin()
        map_as_the_tutorial_does()
    except Exception:
        sys.excepthook(*sys.exc_info())
    Path(os.environ["PMT_REPORT"]).write_text(json.dumps(seen))
    os._exit(0)


# While QGIS starts, a model has not been read yet.
seen["early_model"] = len(
    QgsApplication.processingRegistry().createAlgorithmById("pmt:pilelengthmap").parameterDefinitions()
)
QTimer.singleShot(0, main)
