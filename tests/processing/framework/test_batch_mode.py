"""Every design algorithm in QGIS's own batch dialog, with all its widgets at their defaults but one."""

import time

import pytest
from qgis.core import QgsApplication, QgsLayerTreeModel, QgsProcessingContext, QgsProxyProgressTask
from qgis.gui import QgsLayerTreeView

from pressuremeter.pmt_core.store.cases import read_cases

VARIED = {
    "footing": ("WIDTH", 1, 3),
    "sizefooting": ("LOAD", 200, 400),
    "raft": ("PRESSURE", 30, 40),
    "loadsettlement": ("WIDTH", 1, 3),
    "pile": ("LENGTH", 5, 7),
    "sizepile": ("LOAD", 40, 80),
    "pilesettlement": ("DIAMETER", 0.5, 0.9),
    "pilegroup": ("DIAMETER", 0.5, 0.9),
    "lateralpile": ("SHEAR", 20, 40),
    "wall": ("SURCHARGE", 0, 10),
}


@pytest.fixture(autouse=True)
def _no_task_left(qgis_app):
    """QGIS 3.22 can miss the end of a short batch's progress task, and then waits for it for ever on exit."""
    yield
    manager, deadline = QgsApplication.taskManager(), time.monotonic() + 30
    while manager.countActiveTasks() and time.monotonic() < deadline:
        for task in manager.activeTasks():
            if isinstance(task, QgsProxyProgressTask):
                task.finalize(True)
        QgsApplication.processEvents()
        time.sleep(0.01)
    assert not manager.countActiveTasks()


@pytest.mark.parametrize("name", VARIED)
def test_a_batch_gives_what_single_runs_give(
    name, provider, run, rows_of, small_site, project, tmp_path, qgis_iface, monkeypatch
):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    # QGIS 3.40 asks the window for its tree of layers, and the tests have no window.
    tree = QgsLayerTreeView()
    tree.setModel(QgsLayerTreeModel(project.layerTreeRoot(), tree))
    monkeypatch.setattr(qgis_iface, "layerTreeView", lambda: tree, raising=False)
    key, *values = VARIED[name]
    dialog = BatchAlgorithmDialog(provider.algorithm(name).create())
    panel = dialog.mainWidget()
    panel.checkLoadLayersOnCompletion.setChecked(False)
    while panel.batchRowCount() < len(values):
        panel.addRow()
    columns, context = panel.parameter_to_column, QgsProcessingContext()
    for row, value in enumerate(values):
        case = {"CASE": f"Row {row}"} if name == "footing" else {}
        for parameter, given in {"SITE": str(small_site), key: value, **case}.items():
            panel.wrappers[row][columns[parameter]].setParameterValue(given, context)
        panel.tblParameters.cellWidget(row + 1, columns["OUTPUT"]).setValue(str(tmp_path / f"batch {row}.gpkg"))
    dialog.runAlgorithm()
    deadline = time.monotonic() + 120
    while dialog.cancelButton().isEnabled() and time.monotonic() < deadline:
        QgsApplication.processEvents()
        time.sleep(0.01)
    dialog.deleteLater()
    batch = [rows_of(tmp_path / f"batch {row}.gpkg") for row in range(len(values))]
    single = [rows_of(run(name, SITE=small_site, OUTPUT=tmp_path / f"{v}.gpkg", **{key: v})["OUTPUT"]) for v in values]
    assert batch == single and batch[0] != batch[1]
    assert [case.inputs[key] for case in read_cases(small_site)] == (values if name == "footing" else [])
