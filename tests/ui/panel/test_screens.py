"""Selecting by a click, and the panel on a small screen and in a dark theme."""

import pytest
from figure_faults import faults_of
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QColor, QPalette
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget

from pressuremeter.pmt_core.reports.result_words import SEVERITY_COLOURS
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.design.result_text import VERDICT_COLOURS
from pressuremeter.ui.theme import contrast, ink

KEYS, AREAS = Qt.KeyboardModifier, Qt.DockWidgetArea


@pytest.fixture
def click(bench, small_site, project, user):
    """Returns the names that are then selected."""
    places = {one.name: QgsPointXY(*one.position) for one in read_site(small_site).borings}

    def click(name, keys=KEYS.NoModifier, aside=0):
        at = bench.canvas.getCoordinateTransform().transform(places[name])
        pixel = QPoint(round(at.x()) + aside, round(at.y()))
        QTest.mouseClick(bench.canvas.viewport(), Qt.MouseButton.LeftButton, keys, pixel)
        user.wait()
        return {row["boring"] for row in project.mapLayersByName("Borings")[0].selectedFeatures()}

    return click


def test_a_click_selects_and_a_key_adds_or_takes_out(bench, click):
    assert click("SP5") == {"SP5"}
    assert click("SP2", KEYS.ShiftModifier) == {"SP2", "SP5"}
    assert click("SP7", KEYS.ControlModifier) == {"SP2", "SP5", "SP7"}
    assert bench.session.boring.name == "SP7" and len(bench.session.chosen) == 3
    assert click("SP2", KEYS.ShiftModifier) == {"SP5", "SP7"}
    assert click("SP2", KEYS.ShiftModifier, aside=25) == {"SP5", "SP7"}
    assert click("SP1") == {"SP1"}
    assert click("SP1", aside=25) == set() and bench.session.boring.name == "SP1"


def test_a_selection_shows_though_the_borings_are_hidden(bench, click):
    bench.canvas.setLayers([])
    click("SP5")
    click("SP2", KEYS.ShiftModifier)
    assert bench.selection_marks.numberOfVertices() == 2


def test_one_clicked_boring_does_not_shrink_the_ground(bench, click, user):
    tab = bench.dock.pages.open("ground")
    user.wait()
    counts = []
    for name, keys in (("SP5", KEYS.NoModifier), ("SP2", KEYS.ShiftModifier), ("SP3", KEYS.NoModifier)):
        click(name, keys)
        counts.append(len(tab.shown.site.borings))
    assert counts == [9, 2, 9]


def test_the_map_follows_a_boring_that_is_out_of_sight(bench):
    bench.canvas.setCenter(QgsPointXY(*bench.session.boring.position))
    bench.canvas.zoomByFactor(0.02)
    width = bench.canvas.extent().width()
    bench.session.step_boring(4)
    assert bench.canvas.extent().contains(QgsPointXY(*bench.session.boring.position))
    assert bench.canvas.extent().width() == pytest.approx(width)


def test_on_a_small_screen_every_tab_fits_at_the_side_and_at_the_bottom(commands, small_site, user):
    window = commands.iface.mainWindow()
    # What QGIS's toolbars leave of 1366 × 768.
    window.resize(1366, 560)
    toolbox = QDockWidget(window)
    window.addDockWidget(AREAS.RightDockWidgetArea, toolbox)
    user.wait()
    commands.open_site(small_site)
    dock = commands.workbench.dock
    user.wait()
    assert window.dockWidgetArea(dock) == AREAS.RightDockWidgetArea and window.tabifiedDockWidgets(dock) == [toolbox]
    toolbox.hide()
    for area in (AREAS.RightDockWidgetArea, AREAS.BottomDockWidgetArea):
        window.addDockWidget(area, dock)
        QTest.qWait(20)
        for key in ("tests", "ground", "design"):
            page = dock.pages.open(key)
            user.wait(lambda page=page: not getattr(page, "is_busy", False))
            assert (window.width(), window.height()) == (1366, 560)
            assert window.canvas.width() > 600 and window.canvas.height() >= dock.height()
        for kind in page.kinds:
            page.choose(kind)
            user.wait(lambda page=page: not page.is_busy)
            assert not faults_of(page.figure.figure), kind.name


def test_contrast_is_that_of_wcag():
    assert contrast(QColor("black"), QColor("white")) == pytest.approx(21)
    assert contrast(QColor("#767676"), QColor("white")) == pytest.approx(4.54, abs=0.01)


@pytest.mark.parametrize("background", ["#ffffff", "#222222", "#b2b2b2"], ids=["default", "night", "gray"])
def test_coloured_text_can_be_read_in_each_theme(qgis_app, background):
    usual, palette = QApplication.palette(), QApplication.palette()
    palette.setColor(QPalette.ColorRole.Base, QColor(background))
    QApplication.setPalette(palette)
    try:
        for colour in (*SEVERITY_COLOURS.values(), *VERDICT_COLOURS.values()):
            assert contrast(QColor(ink(colour)), QColor(background)) >= 4.5
            assert abs(QColor(ink(colour)).hslHue() - QColor(colour).hslHue()) <= 2
    finally:
        QApplication.setPalette(usual)
