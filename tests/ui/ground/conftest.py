import pytest
from formation_sites import boring_through, site_of
from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

from pressuremeter.pmt_core.store.sites import create_site, read_site
from pressuremeter.ui.ground.table import COLUMNS

LEFT = Qt.MouseButton.LeftButton


class Engineer:
    """At the Ground tab."""

    def __init__(self, bench, user):
        self.bench, self.user, self.session = bench, user, bench.session
        bar = bench.dock.pages.bar
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(1).center())
        self.tab = bench.dock.pages.currentWidget()
        self.table = self.tab.table
        self.settle()

    def settle(self):
        self.user.wait(lambda: not any(one._settled.isActive() for one in (self.tab.log, self.tab.plot)))
        self.user.wait()

    @property
    def stored(self):
        return read_site(self.session.path)

    @property
    def names(self):
        return [one.name for one in self.stored.formations]

    def layers(self, index=0):
        return [(span.top, span.base, span.formation) for span in self.stored.borings[index].spans]

    def cell(self, row, column):
        return self.table.item(row, COLUMNS.index(column))

    def click_cell(self, row, column):
        self.table.scrollToItem(self.cell(row, column))
        QTest.mouseClick(self.table.viewport(), LEFT, pos=self.table.visualItemRect(self.cell(row, column)).center())

    @property
    def editor(self):
        return next((one for one in self.table.findChildren(QLineEdit) if one.isVisible()), None)

    def type(self, row, column, text):
        if self.editor:
            QTest.keyClick(self.editor, Qt.Key.Key_Escape)
        self.click_cell(row, column)
        QTest.keyClick(self.table, Qt.Key.Key_F2)
        QTest.keyClick(self.editor, Qt.Key.Key_Delete)
        QTest.keyClicks(self.editor, text)
        QTest.keyClick(self.editor, Qt.Key.Key_Return)
        self.user.wait()
        self.user.wait()

    def undo(self):
        QTest.keyClick(self.table, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
        self.user.wait()

    def on_log(self, depth):
        box = self.tab.log.axes[-1].bbox if self.session.site.formations else self.tab.log.axes[0].bbox
        return (box.x0 + box.x1) / 2, self.tab.log.pixel_of(depth)

    def choose(self, menu, *titles):
        """Clicks the entries whose titles begin so."""
        first = menu
        for title in titles:
            if not menu.isVisible():
                menu.popup(self.tab.mapToGlobal(self.tab.rect().center()))
            action = next(one for one in menu.actions() if one.text().startswith(title) and not one.isSeparator())
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            menu = action.menu()
        first.hide()
        self.user.wait()

    def answer(self, reply):
        """Has `reply` deal with the next dialog, which is closed whatever happens."""
        former = QApplication.activeModalWidget()

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog in (None, former):
                QTimer.singleShot(10, look)
                return
            try:
                reply(dialog)
            finally:
                dialog.hide()

        QTimer.singleShot(0, look)

    def press_in_next(self, title):
        self.answer(lambda box: next(one for one in box.buttons() if title in one.text()).click())


@pytest.fixture
def at_tab(commands, user):
    def opened(path):
        if path:
            commands.open_site(path)
        commands.workbench.dock.setUserVisible(True)
        user.wait()
        return Engineer(commands.workbench, user)

    return opened


@pytest.fixture
def engineer(at_tab, tmp_path):
    """Three invented borings. The clay has E_M of 4, 8 and 16 MPa in them, and p_L* a tenth of that."""
    borings = [
        boring_through(
            f"B{number + 1}",
            (700000.0 + 20 * number, 6600000.0 + 9 * number**2),
            *((2, "Fill"), (6, "Clay"), (10, "Marl")),
            values={"Fill": (3e3, 300), "Clay": (4e3 * 2**number, 400 * 2**number), "Marl": (50e3, 3e3)},
            ground_level=100.0 - number,
        )
        for number in range(3)
    ]
    create_site(tmp_path / "site.gpkg", site_of(*borings, crs_wkt=QgsCoordinateReferenceSystem("EPSG:2154").toWkt()))
    return at_tab(tmp_path / "site.gpkg")
