"""The import dialog, driven by clicks. The workbooks are invented, and so is their language."""

import openpyxl
import pytest
from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import QMimeData, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QMenu

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.importing import saved_mappings

# Between 2.1 and 5.1 bar, in a cell of 535 cm³, these give 2.66 × (535 + 200) × 300 / 40 = 14,663 kPa.
HOLDS = [(0.5, 100), (2.1, 180), (3.6, 200), (5.1, 220), (6, 250), (6.9, 292)]


@pytest.fixture(autouse=True)
def mappings(tmp_path, monkeypatch):
    monkeypatch.setattr(saved_mappings, "folder", lambda: tmp_path / "mappings")
    return tmp_path / "mappings"


def workbook(path, boring, depths, headings=("Kwim (bar)", "Zolt (cm3)")):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, depth in enumerate(depths):
        sheet = book.create_sheet(f"Blad {'ABC'[number]}")
        for row in (["Glorp", boring], ["Snaff", depth, "m"], ["Wumbo", 535, "cm3"], [], headings):
            sheet.append(row)
        for pressure, volume in HOLDS:
            sheet.append([pressure * (number + 1), volume])
    book.save(path)
    return path


class Desk:
    def __init__(self, commands, user):
        self.dialog, self.user, self.clicks = commands.import_files(), user, 1

    def settle(self):
        self.user.wait(lambda: not self.dialog._timer.isActive())

    def drop(self, path):
        data, buttons = QMimeData(), (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        data.setUrls([QUrl.fromLocalFile(str(path))])
        self.dialog.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *buttons))
        self.clicks += 1
        self.settle()

    def click(self, widget, **where):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, **where)
        self.clicks += 1
        self.settle()

    def point(self, asked, row, column):
        assert asked in self.question
        grid = self.dialog.grid
        self.click(grid.viewport(), pos=grid.visualRect(grid.model().index(row, column)).center())

    def press(self, title):
        self.click(next(button for button in self.dialog.prompt.buttons if button.text() == title))

    def type(self, asked, text):
        assert asked in self.question
        QTest.keyClicks(self.dialog.prompt.entry, text)
        QTest.keyClick(self.dialog.prompt.entry, Qt.Key.Key_Return)
        self.settle()

    def choose(self, row, column, *titles):
        self.point("", row, column)
        menu = [menu for menu in self.dialog.grid.children() if isinstance(menu, QMenu)][-1]
        actions = menu.actions()
        for title in titles:
            action = next(action for action in actions if action.text() == title)
            actions = action.menu().actions() if action.menu() else ()
        action.trigger()
        menu.close()
        self.settle()

    def shown(self, row, column):
        return self.dialog.grid.model().index(row, column).data()

    @property
    def question(self):
        return self.dialog.prompt.text.text() if self.dialog.prompt.isVisible() else ""

    @property
    def account(self):
        return self.dialog.account.toPlainText()


@pytest.fixture
def desk(commands, user):
    return Desk(commands, user)


def teach(desk):
    desk.point("pressures", 6, 0)
    desk.point("depth", 1, 1)
    desk.point("boring's name", 0, 1)
    desk.point("probe's volume", 2, 1)


def test_a_workbook_that_nothing_recognises_is_taught_in_under_ten_clicks(desk, commands, tmp_path):
    desk.drop(workbook(tmp_path / "job.xlsx", "K4", [2, 3.5]))
    assert not desk.dialog.import_button.isEnabled()
    teach(desk)
    assert desk.question == "" and desk.shown(1, 1) == "2\n→ depth (m)"
    assert not (tmp_path / "job.gpkg").exists()
    desk.click(desk.dialog.import_button)
    assert desk.clicks < 10 and "Imported: 1 new boring and 2 new tests. 12 rows read. Nothing set" in desk.account
    (boring,) = read_site(tmp_path / "job.gpkg").borings
    assert (boring.name, [(test.depth, test.cell_volume) for test in boring.tests]) == ("K4", [(2, 535), (3.5, 535)])
    assert commands.workbench.session.view.result.modulus == approx(14663, rel=1e-3)


def test_what_was_taught_is_offered_next_time_and_serves_the_algorithm(desk, commands, user, run, tmp_path, mappings):
    desk.drop(workbook(tmp_path / "first.xlsx", "K4", [2]))
    teach(desk)
    desk.dialog.contractor.setEditText("Sols & Fils / <b>")
    desk.click(desk.dialog.import_button)
    desk.dialog.close()

    later = Desk(commands, user)
    later.drop(workbook(tmp_path / "second.xlsx", "K5", [1, 4]))
    assert later.question == 'These sheets look like those of "Sols & Fils / <b>".'
    later.press("Read Them That Way")
    assert later.question == "" and "1 new boring and 2 new tests" in later.account
    (saved,) = mappings.iterdir()
    assert run("import", INPUTS=[tmp_path / "second.xlsx"], MAPPING=saved, SITE=tmp_path / "b.gpkg")["TESTS_ADDED"] == 2


def test_what_is_absent_is_asked_for_in_place(desk, tmp_path):
    (tmp_path / "readings.csv").write_text("P,V (cm3)\n" + "".join(f"{p},{v}\n" for p, v in HOLDS))
    desk.drop(tmp_path / "readings.csv")
    desk.type("test's depth", "deep")
    assert "not a number" in desk.question
    desk.dialog.prompt.entry.clear()
    desk.type("test's depth", "2,5")
    assert desk.question == 'What is the unit of "P"?'
    desk.press("bar")
    desk.type("boring's name", "F1")
    desk.type("probe's volume", "535")
    desk.click(desk.dialog.import_button)
    (boring,) = read_site(tmp_path / "readings.gpkg").borings
    (test,) = boring.tests
    assert (boring.name, test.depth, test.cell_volume, test.readings.pressure[1]) == ("F1", 2.5, 535, 210)


def test_a_column_is_corrected_from_its_menu_and_the_correction_undone(desk, tmp_path):
    (tmp_path / "log.csv").write_text("Sondage;Prof. (m);Zolt;pL (MPa)\nS1;2;120;0,9\nS1;3;95;mou\n")
    desk.drop(tmp_path / "log.csv")
    assert 'not used: "Zolt"' in desk.account and "1 item set aside" in desk.account
    desk.choose(1, 2, "Results", "Modulus")
    desk.press("bar")
    assert desk.shown(0, 2) == "Zolt\n→ modulus (bar)"
    desk.choose(0, 2, "Unit", "MPa")
    desk.click(desk.dialog.undo_button)
    desk.click(desk.dialog.import_button)
    assert [test.reported.modulus for test in read_site(tmp_path / "log.gpkg").borings[0].tests] == [12000, 9500]


def test_a_table_of_results_is_taught(desk, tmp_path):
    (tmp_path / "K7.csv").write_text("Snaff;Zolt (MPa);Kwim (MPa)\n1;4,2;0,55\n2;6,9;0,78\n3;9,4;1,05\n")
    desk.drop(tmp_path / "K7.csv")
    desk.press("These Are Results")
    desk.point("depths", 1, 0)
    desk.point("moduli", 1, 1)
    desk.point("limit pressures", 1, 2)
    desk.click(desk.dialog.prompt.skip)
    desk.click(desk.dialog.import_button)
    (boring,) = read_site(tmp_path / "K7.gpkg").borings
    assert (boring.name, boring.tests[2].reported.modulus, boring.tests[2].reported.limit_pressure) == (
        "K7",
        9400,
        1050,
    )


def test_a_site_with_no_coordinate_system_is_given_one_later(desk, commands, user, project, tmp_path):
    (tmp_path / "points.csv").write_text("boring,x,y\nA,700000,6600000\nB,700030,6600040\n")
    desk.drop(tmp_path / "points.csv")
    assert "coordinate system" in desk.question
    desk.click(desk.dialog.import_button)
    desk.dialog.close()
    assert crs.is_local(read_site(tmp_path / "points.gpkg").crs_wkt)

    later = Desk(commands, user)
    later.settle()
    assert "coordinate system" in later.question
    prompt = later.dialog.prompt
    for wrong in ("Lambert", "999999", "21"):
        prompt.entry.setText(wrong)
        prompt.confirm.click()
        assert wrong in prompt.text.text() and not prompt.system.crs().isValid()
    prompt.entry.setText("epsg: 2154")
    prompt.confirm.click()
    assert prompt.system.crs() == QgsCoordinateReferenceSystem("EPSG:2154")
    later.settle()
    later.click(later.dialog.import_button)
    site = read_site(tmp_path / "points.gpkg")
    assert "Lambert-93" in crs.name(site.crs_wkt) and site.borings[1].position == (700030, 6600040)
    assert project.mapLayersByName("Borings")[0].crs().authid() == "EPSG:2154"


def test_the_dialog_aims_at_the_open_site_but_never_at_the_examples(commands, small_site, tmp_path, user):
    commands.open_site(small_site)
    assert commands.import_files().settings.site_path() == small_site
    example = tmp_path / "pressuremeter-example-1" / "site.gpkg"
    example.parent.mkdir()
    example.write_bytes(small_site.read_bytes())
    commands.open_site(example)
    user.wait()
    assert commands.import_files().settings.site_path() is None
