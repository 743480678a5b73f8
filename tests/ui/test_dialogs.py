from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.entry.dialogs import RESULTS, BoringDialog, TableDialog


def paste(dialog, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def test_a_boring_and_its_tests_are_entered_by_hand(bench, small_site):
    dialog = BoringDialog(bench.session, QgsPointXY(602010, 6748020), QgsCoordinateReferenceSystem("EPSG:2154"), None)
    dialog.name.setText("SP1")
    dialog.level.setText("101,5")
    dialog.accept()
    assert "a name that no other has" in dialog.problem.text()
    dialog.name.setText("New")
    dialog.accept()

    readings = TableDialog(bench.session, None)
    readings.test_depth.setText("2")
    readings.probe.setCurrentIndex(0)
    readings.unit.setCurrentText("bar")
    paste(readings, "0,5\t\t100\r\n2,1\t\t180\r\n3,6\t\t200\r\n5,1\t\t220\r\n6\t\t250\r\n6,9\t\t292\r\n")
    readings.accept()
    assert readings.problem.text().startswith("Volume of the cell")
    readings.problem.clear()
    readings.cell_volume.setText("535")
    readings.accept()
    assert readings.problem.text() == ""
    assert bench.session.view.result.modulus == approx(14660, rel=5e-4)

    results = TableDialog(bench.session, None)
    results.kind.setCurrentText(RESULTS)
    paste(results, "Profondeur (m)\tpl* (bar)\tEM (bar)\n4\t>48\t1120\n5\tsoft\t90\n")
    results.accept()
    assert "row 2" in results.problem.text() and len(read_site(small_site).borings[-1].tests) == 1
    results.grid.item(1, 1).setText("8")
    results.accept()
    boring = read_site(small_site).borings[-1]
    reported = boring.tests[1].reported
    assert (boring.name, boring.position, boring.ground_level, len(boring.tests)) == (
        "New",
        (602010, 6748020),
        101.5,
        3,
    )
    assert (reported.modulus, reported.net_limit_pressure, reported.limit_is_lower_bound) == (112000, 4800, True)


def test_entry_replaces_a_test_only_when_asked(bench, small_site):
    dialog = TableDialog(bench.session, None)
    dialog.test_depth.setText("1.5")
    paste(dialog, "0.1\t99\t100\n0.2\t119\t120\n0.3\t139\t140\n")
    dialog.accept()
    assert "Tick the box" in dialog.problem.text() and len(read_site(small_site).borings[0].tests[0].readings) > 3
    dialog.replace.setChecked(True)
    dialog.accept()
    assert read_site(small_site).borings[0].tests[0].readings.pressure == approx([100, 200, 300])
