"""Every design algorithm in QGIS's own batch dialog, with all its widgets at their defaults but one."""

import time

import pytest
from qgis.core import QgsApplication, QgsProcessingContext

VARIED = {
    "footing": ("WIDTH", 1, 3),
    "sizefooting": ("LOAD", 200, 400),
    "raft": ("PRESSURE", 30, 40),
    "loadsettlement": ("WIDTH", 1, 3),
    "pile": ("LENGTH", 5, 7),
    "sizepile": ("LOAD", 40, 80),
    "pilesettlement": ("DIAMETER", 0.5, 0.9),
    "lateralpile": ("SHEAR", 20, 40),
    "wall": ("SURCHARGE", 0, 10),
}


@pytest.mark.parametrize("name", VARIED)
def test_a_batch_gives_what_single_runs_give(name, provider, run, rows_of, small_site, project, tmp_path):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    key, *values = VARIED[name]
    dialog = BatchAlgorithmDialog(provider.algorithm(name).create())
    panel = dialog.mainWidget()
    panel.checkLoadLayersOnCompletion.setChecked(False)
    while panel.batchRowCount() < len(values):
        panel.addRow()
    columns, context = panel.parameter_to_column, QgsProcessingContext()
    for row, value in enumerate(values):
        for parameter, given in {"SITE": str(small_site), key: value}.items():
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
