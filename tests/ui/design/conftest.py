import shutil
from dataclasses import replace

import pytest
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox

from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.model.formations import TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import reduce_site
from pressuremeter.pmt_core.store.sites import create_site
from pressuremeter.ui.design.cases.apply_dialog import ApplyDialog

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
TYPED = TypedProfile(
    "<b>a\"'$x$=1/..",
    (TypedLayer(4.0, 6000.0, 600.0, Soil.CLAY), TypedLayer(30.0, 25000.0, 2200.0, Soil.SAND)),
    water_depth=3.0,
)


class Engineer:
    """Works the tab with real events, and counts the clicks."""

    def __init__(self, commands, user):
        self.commands, self.user, self.clicks = commands, user, 0

    @property
    def tab(self):
        return self.commands.workbench.dock.pages.built["design"]

    @property
    def design(self):
        return self.tab.calculator.answer.design

    @property
    def shown(self):
        return self.tab.result.toPlainText()

    @property
    def dialog(self):
        (dialog,) = (one for one in self.tab.findChildren(ApplyDialog) if one.isVisible())
        return dialog

    def wait(self):
        pages = self.commands.workbench.dock.pages
        self.user.wait(lambda: "design" not in pages.built or not self.tab.is_busy)

    def click(self, widget, at=None):
        assert widget.isVisible() and widget.isEnabled()
        self.clicks += 1
        at = QPoint(7, widget.height() // 2) if isinstance(widget, QCheckBox) else at
        QTest.mouseClick(widget, LEFT, NONE, widget.rect().center() if at is None else at)
        self.wait()

    def click_tool(self):
        self.click(self.commands.toolbar.widgetForAction(self.commands.show_boring))

    def click_map(self, position):
        canvas = self.commands.iface.mapCanvas()
        at = canvas.getCoordinateTransform().transform(QgsPointXY(*position))
        self.click(canvas.viewport(), QPoint(round(at.x()), round(at.y())))

    def click_design_tab(self):
        self.click_tab("Design")

    def click_tab(self, title):
        bar = self.commands.workbench.dock.pages.bar
        self.click(bar, bar.tabRect([bar.tabText(index) for index in range(bar.count())].index(title)).center())

    def pick(self, box, index):
        """Two clicks. Qt ignores one that comes as soon after the first as a double click's would."""
        self.click(box)
        QTest.qWait(450)
        view = box.view()
        self.click(view.viewport(), view.visualRect(view.model().index(index, 0)).center())
        assert box.currentIndex() == index

    def choose(self, kind):
        self.click(self.tab.kind_buttons[kind])

    def enter(self, **entries):
        """Text is typed, an option's index is reached with the arrow keys, and a switch is pressed."""
        for key, entry in entries.items():
            box = self.tab.form.fields[key].box
            assert box.isEnabled(), key
            if isinstance(box, QComboBox):
                self.step_to(box, box.findData(entry))
            elif isinstance(box, QCheckBox):
                if box.isChecked() != entry:
                    QTest.keyClick(box, Qt.Key.Key_Space)
            else:
                box.selectAll()
                QTest.keyClick(box, Qt.Key.Key_Delete)
                QTest.keyClicks(box, str(entry))
        self.wait()

    def step_to(self, box, index):
        while box.currentIndex() != index:
            QTest.keyClick(box, Qt.Key.Key_Down if index > box.currentIndex() else Qt.Key.Key_Up)

    def show(self, boring):
        session = self.commands.workbench.session
        session.show_boring(next(number for number, name in session.names.items() if name == boring))
        self.wait()


@pytest.fixture(scope="session")
def _design_site(qgis_app, tmp_path_factory):
    from qgis.core import QgsCoordinateReferenceSystem

    path, site = tmp_path_factory.mktemp("design") / "site.gpkg", invented_site(borings=3, tests=12).site
    system = QgsCoordinateReferenceSystem("EPSG:2154").toWkt()
    create_site(path, reduce_site(replace(site, typed_profiles=(TYPED,), crs_wkt=system)))
    return path


@pytest.fixture
def site(_design_site, tmp_path):
    """Three invented borings of twelve tests, with formations and a typed profile."""
    return shutil.copyfile(_design_site, tmp_path / "site.gpkg")


@pytest.fixture
def newcomer(commands, user, monkeypatch):
    monkeypatch.setattr("pressuremeter.ui.design.calculator.PAUSE", 0)
    return Engineer(commands, user)


@pytest.fixture
def engineer(newcomer, site):
    newcomer.commands.open_site(site)
    newcomer.wait()
    newcomer.click_design_tab()
    return newcomer
