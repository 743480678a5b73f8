from concurrent.futures import ThreadPoolExecutor

import pytest
from matplotlib.mathtext import MathTextParser
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImage
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QTableWidgetItem

from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.entry.dialogs import READINGS, RESULTS, STRATA, BoringDialog, TableDialog


@pytest.fixture
def french(monkeypatch):
    monkeypatch.setenv("PMT_LANGUAGE", "fr")


@pytest.fixture
def choose_file(monkeypatch):
    def choose(path, chosen_filter=""):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), chosen_filter))

    return choose


def test_every_algorithm_is_in_the_menu_under_its_own_title(french, commands, provider):
    menus = [commands.menu, *(action.menu() for action in commands.menu.actions() if action.menu())]
    titles = {action.data(): action.text() for menu in menus for action in menu.actions() if action.data()}
    # Two have commands of their own, and the example models are for the toolbox.
    others = [one for one in provider.algorithms() if one.name() not in ("import", "assess")]
    algorithms = [one for one in others if one.groupId() != "models"]
    assert titles == {one.id(): f"{one.displayName()}…" for one in algorithms} and titles["pmt:report"] == "Rapport…"
    assert all(menu.sizeHint().height() < 600 for menu in menus)


@pytest.mark.parametrize("kind", ["boring", "depth", "grid"])
def test_escape_asks_before_losing_what_was_typed(bench, monkeypatch, kind):
    def opened():
        system = QgsCoordinateReferenceSystem("EPSG:2154")
        point = QgsPointXY(602010, 6748020)
        made = (
            BoringDialog(bench.session, point, system, None) if kind == "boring" else TableDialog(bench.session, None)
        )
        made.show()
        return made

    answers = [QMessageBox.StandardButton.Cancel, QMessageBox.StandardButton.Discard]
    monkeypatch.setattr(QMessageBox, "question", lambda *_: answers.pop(0))
    untouched, dialog = opened(), opened()
    QTest.keyClick(untouched, Qt.Key.Key_Escape)
    assert not untouched.isVisible() and len(answers) == 2
    if kind == "grid":
        dialog.grid.setItem(0, 0, QTableWidgetItem("1"))
    else:
        QTest.keyClicks(dialog.name if kind == "boring" else dialog.test_depth, "7")
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert dialog.isVisible()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.isVisible() and not answers


def test_the_french_grids_are_read_by_their_headings(french, bench, small_site):
    for kind, text in (
        (READINGS, "0,1\t99\t100\n0,2\t119\t120\n0,3\t139\t140\n"),
        (RESULTS, "22\t12\t1,1\t0,6\n"),
        (STRATA, "0\t30\targile\tgrise\t24\t8\toui\tArgile verte\n"),
    ):
        dialog = TableDialog(bench.session, None)
        dialog.kind.setCurrentIndex(dialog.kind.findData(kind))
        dialog.test_depth.setText("20")
        dialog.replace.setChecked(True)
        dialog.grid.paste(text)
        dialog.accept()
        assert dialog.problem.text() == ""
    assert dialog.grid.headings[0] == "Toit (m)"
    boring = read_site(small_site).borings[0]
    assert list(boring.tests[-2].readings.pressure) == pytest.approx([100, 200, 300])
    assert (boring.tests[-1].depth, boring.tests[-1].reported.creep_pressure) == (22, 600)
    assert [(one.base, one.soil, one.description) for one in boring.strata] == [(30, Soil.CLAY, "grise")]
    assert (boring.strata[0].friction_angle, boring.strata[0].cohesion) == (24, 8)
    assert boring.strata[0].is_intermediate_as(Soil.CLAY)
    assert [(one.base, one.formation) for one in boring.spans] == [(30, "Argile verte")]


def test_the_panel_saves_its_figures(bench, choose_file, tmp_path):
    log, curve, calibrations = bench.dock.save_menu.actions()
    for action, name, chosen_filter in (
        (log, "log.png", ""),
        (curve, "curve", "SVG drawing (*.svg)"),
        (calibrations, "probe.PDF", ""),
        (log, "log.bmp", ""),
    ):
        choose_file(tmp_path / name, chosen_filter)
        action.trigger()
    assert QImage(str(tmp_path / "log.png")).height() > 1200
    assert "SP1, test at 1.5" in (tmp_path / "curve.svg").read_text(encoding="utf-8")
    assert (tmp_path / "probe.PDF").read_bytes().startswith(b"%PDF") and not (tmp_path / "log.bmp").exists()
    assert "a figure is saved as .png, .svg, .pdf" in bench.iface.messageBar().currentItem().text()


def test_formulas_are_set_by_several_threads_at_once(bench):
    def widths(thread):
        return [MathTextParser("path").parse(rf"$p_{{\mathrm{{L}}}}^*/{thread}{n:02}$")[0] for n in range(25)]

    with ThreadPoolExecutor(4) as pool:
        found = [width for some in pool.map(widths, range(4)) for width in some]
    # Digits are all as wide as each other.
    assert len(found) == 100 and max(found) - min(found) <= 1


def test_a_comparison_is_saved_or_says_why_not(bench, choose_file, tmp_path):
    dialog = bench.compare()
    dialog.tabs.setCurrentIndex(2)
    for path, said in ((tmp_path / "no/chart.svg", "cannot be written"), (tmp_path / "chart.svg", "Saved as")):
        choose_file(path)
        dialog.save_button.click()
        assert said in dialog.note.text()
    assert "α = 1/2" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
    dialog.close()
