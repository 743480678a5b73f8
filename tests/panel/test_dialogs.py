from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY
from qgis.PyQt.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDropEvent, QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.column_table import MEANING, UNIT
from pressuremeter.ui.entry_dialogs import RESULTS, BoringDialog, TableDialog


def paste(dialog, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def choose(box, text):
    box.setCurrentIndex(box.findText(text))
    assert box.currentText() == text
    box.activated.emit(box.currentIndex())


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


def test_the_wheel_changes_no_unit_and_a_correction_keeps_the_scroll(commands, checkout, user):
    dialog = commands.import_files()
    dialog.columns.setMaximumHeight(120)
    dialog.add_paths([str(checkout / "examples/invented_site/readings.csv")])
    user.wait(lambda: dialog.found)
    unit, bar = dialog.columns.cellWidget(1, UNIT), dialog.columns.verticalScrollBar()
    buttons = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(QPointF(), QPointF(), QPoint(), QPoint(0, -120), *buttons, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(unit, turn)
    assert unit.currentText() == "m" and not dialog.mapping.columns

    bar.setValue(3)
    before = dialog.found
    choose(dialog.columns.cellWidget(4, UNIT), "bar")
    user.wait(lambda: dialog.found is not before)
    assert bar.value() == 3


def test_dropped_files_are_corrected_and_imported(commands, project, tmp_path, user):
    (tmp_path / "log.csv").write_text("Sondage;Prof. (m);Raideur;pL (MPa)\nS1;2;120;0,9\n")
    dialog = commands.import_files()
    dialog.settings.site.setFilePath(str(tmp_path / "site.gpkg"))
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(tmp_path / "log.csv"))])
    dialog.dropEvent(
        QDropEvent(
            QPointF(), Qt.DropAction.CopyAction, dropped, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    user.wait(dialog.import_button.isEnabled)
    assert dialog.tables.topLevelItem(0).text(3) == "results" and 'not used: "Raideur"' in dialog.account.toPlainText()

    meaning = dialog.columns.cellWidget(2, MEANING)
    choose(meaning, meaning.itemText(meaning.findData("modulus")))
    user.wait(lambda: "states no unit" in dialog.account.toPlainText())
    assert not dialog.import_button.isEnabled()
    choose(dialog.columns.cellWidget(2, UNIT), "bar")
    user.wait(dialog.import_button.isEnabled)
    assert not (tmp_path / "site.gpkg").exists()

    dialog.import_button.click()
    user.wait()
    assert "Imported: 1 new boring and 1 new test. 1 row read, none refused." in dialog.account.toPlainText()
    assert commands.workbench.session.view.result.modulus == 12000 and project.mapLayersByName("Borings")
    dialog.close()
