import csv
import io
import math
from xml.etree import ElementTree

from pytest import approx
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QComboBox

from pressuremeter.pmt_core.formations import table
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.soils import Soil

MODULUS, LIMIT = table.MODULUS.retained, table.LIMIT.retained
# Twelve tests, four at each of 4, 8 and 16 MPa. Student's t is 1.7959 for 11.
HARMONIC = 3 / (1 / 4 + 1 / 8 + 1 / 16)
CHARACTERISTIC = HARMONIC * math.exp(-1.7959 * math.log(2) * math.sqrt(8 / 11) / math.sqrt(12))


def test_a_value_is_typed_marked_emptied_and_undone(engineer):
    shown = [engineer.cell(1, one).text() for one in (table.TESTS, table.BORINGS, table.MODULUS.mean, MODULUS)]
    assert shown == ["12", "3", f"{HARMONIC:.2f}", f"{CHARACTERISTIC:.2f}"]
    engineer.type(1, MODULUS, "4,5")
    clay = engineer.stored.formations[1]
    assert (clay.modulus, clay.modulus_basis) == approx((4500, 1000 * CHARACTERISTIC), rel=1e-4)
    assert engineer.cell(1, MODULUS).font().bold() and engineer.cell(1, MODULUS).icon().isNull()
    engineer.type(1, LIMIT, "5 bar")
    engineer.type(1, table.ALPHA, "2/3")
    assert (engineer.stored.formations[1].net_limit_pressure, engineer.cell(1, table.ALPHA).text()) == (500, "0.6667")
    engineer.type(1, LIMIT, "")
    engineer.click_cell(1, MODULUS)
    QTest.keyClick(engineer.table, Qt.Key.Key_Delete)
    clay = engineer.stored.formations[1]
    assert (clay.modulus, clay.modulus_basis, clay.net_limit_pressure) == (None, None, None)
    assert engineer.cell(1, MODULUS).text() == f"{CHARACTERISTIC:.2f}" and not engineer.cell(1, MODULUS).font().bold()
    engineer.undo()
    assert engineer.cell(1, MODULUS).text() == "4.5"
    QTest.keyClick(engineer.table, Qt.Key.Key_Up)
    QTest.keyClick(engineer.table, Qt.Key.Key_Up)
    assert engineer.session.test_index == 0 and engineer.table.currentRow() == 0


def test_a_wrong_unit_is_refused_or_questioned_and_the_text_is_kept(engineer):
    for text in ("650", "six", "0", "1,250"):
        engineer.type(1, LIMIT, text)
        assert engineer.editor.text() == text and engineer.tab.problem.isVisible()
    engineer.press_in_next("No")
    engineer.type(1, LIMIT, "6.5")
    assert "bar" in engineer.tab.problem.text() and engineer.editor.text() == "6.5" and not engineer.session.undoable
    engineer.press_in_next("Yes")
    engineer.type(1, LIMIT, "6.5")
    assert engineer.stored.formations[1].net_limit_pressure == 6500 and not engineer.tab.problem.isVisible()
    assert "6.50 MPa" in engineer.tab.notices.toPlainText()


def test_a_rejected_test_moves_the_values_without_a_new_reading_and_shares_the_history(engineer, monkeypatch):
    engineer.type(1, MODULUS, "4.5")
    monkeypatch.delattr("pressuremeter.ui.ground.source.read_site")
    panel = engineer.tab.plot.panels[0]
    pixel = panel.axes.transData.transform((4, 3.5))
    engineer.session.step_boring(1)
    for kind in ("press", "release"):
        engineer.user.mouse(engineer.tab.plot, kind, pixel)
    dock = engineer.bench.dock
    assert (engineer.session.boring.name, engineer.session.view.test.depth) == ("B1", 3.5) and dock.tests.isVisible()
    dock.controls.rejected.click()
    dock.pages.open("ground")
    assert engineer.cell(1, table.TESTS).text() == "11" and not engineer.cell(1, MODULUS).icon().isNull()
    engineer.undo()
    assert engineer.cell(1, table.TESTS).text() == "12" and engineer.cell(1, MODULUS).icon().isNull()
    engineer.undo()
    assert engineer.stored.formations[1].modulus is None


def test_on_chosen_borings_the_retained_values_and_their_basis_stay_those_of_the_site(engineer, project):
    layer = project.mapLayersByName("Borings")[0]
    layer.selectByIds([2, 3])
    assert "2" in engineer.tab.scope.currentText() and len(engineer.tab.plot.panels[0].samples) == 20
    shown = [engineer.cell(1, one).text() for one in (table.BORINGS, table.MODULUS.mean, MODULUS)]
    assert shown == ["2", "10.7", f"{CHARACTERISTIC:.2f}"]
    engineer.type(1, MODULUS, "5")
    assert engineer.stored.formations[1].modulus_basis == approx(1000 * CHARACTERISTIC, rel=1e-4)
    assert engineer.cell(1, MODULUS).icon().isNull()
    layer.removeSelection()
    assert engineer.cell(1, table.BORINGS).text() == "3"


def test_a_soil_is_chosen_and_a_formation_is_singled_out_by_level(engineer):
    engineer.click_cell(2, table.SOIL)
    QTest.keyClick(engineer.table, Qt.Key.Key_F2)
    QTest.keyClick(engineer.table.findChild(QComboBox), Qt.Key.Key_M)
    engineer.user.wait()
    assert engineer.stored.formations[2].soil is Soil.MARL
    engineer.tab.single.click()
    QTest.keyClick(engineer.tab.height_kind, Qt.Key.Key_Down)
    engineer.click_cell(0, table.TESTS)
    assert sorted(engineer.tab.plot.panels[0].points[:, 1]) == [96.5, 97.5, 97.5, 98.5, 98.5, 99.5]


def copied(engineer):
    QTest.keyClick(engineer.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    return list(csv.DictReader(io.StringIO(QApplication.clipboard().text()), delimiter="\t"))


def test_the_table_follows_the_units_and_the_decimal_comma(engineer, commands):
    with speaking("fr"):
        engineer.type(1, MODULUS, "4,125")
        assert engineer.cell(1, MODULUS).text() == "4,125" == copied(engineer)[1][MODULUS.quantity.caption]
    commands.us_units.trigger()
    engineer.user.wait()
    engineer.type(1, MODULUS, "50")
    assert engineer.stored.formations[1].modulus == approx(4788)
    assert copied(engineer)[1]["Retained modulus (tsf)"] == "50"


def test_copied_names_are_marked_as_text_and_values_as_numbers(engineer):
    names = ["=1+1", "1/2", "<b>a\"'$x$=1/.."]
    for row, name in enumerate(names):
        engineer.type(row, table.NAME, name)
    with speaking("fr"):
        assert [next(iter(row.values())) for row in copied(engineer)] == ["'=1+1", *names[1:]]
    rows = list(ElementTree.fromstring(QApplication.clipboard().mimeData().html()).iter("tr"))[1:]
    assert [(row[0].text, row[0].get("sdnum")[-1]) for row in rows] == [(name, "@") for name in names]
    assert float(rows[1][4].get("sdval")) == approx(CHARACTERISTIC, rel=1e-4) and "," in rows[1][4].text
