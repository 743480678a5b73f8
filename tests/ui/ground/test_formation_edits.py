from formation_sites import boring_through, site_of
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core.formations import editing, table
from pressuremeter.pmt_core.model.site import Picks
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, update_ground, update_site
from pressuremeter.ui.panel.session import MOST_BORINGS_AT_ONCE

FIRST = [(0, 2, "Fill"), (2, 6, "Clay"), (6, 10, "Marl")]
LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


def test_the_tab_is_not_built_until_it_is_shown(bench):
    assert list(bench.dock.pages.built) == ["tests"]


def test_a_boundary_is_dragged_undone_and_redone(engineer, user):
    log, stamp = engineer.tab.log, content_stamp(engineer.session.path)
    user.drag(log, engineer.on_log(6), engineer.on_log(6.02))
    for kind, depth in (("press", 6), ("move", 8)):
        user.mouse(log, kind, engineer.on_log(depth))
    QTest.keyClick(log, Qt.Key.Key_Escape)
    user.mouse(log, "release", engineer.on_log(8))
    assert not engineer.session.undoable
    user.drag(log, engineer.on_log(6), engineer.on_log(4))
    assert engineer.layers() == [(0, 2, "Fill"), (2, 4, "Clay"), (4, 10, "Marl")] and engineer.layers(1) == FIRST
    assert engineer.cell(1, table.TESTS).text() == "10" and content_stamp(engineer.session.path) != stamp
    QTest.keyClick(log, Qt.Key.Key_Right)
    engineer.undo()
    assert engineer.layers() == FIRST and engineer.session.boring.name == "B1"
    engineer.bench.dock.redo.trigger()
    assert engineer.layers()[1] == (2, 4, "Clay")


def test_depths_that_are_dragged_over_go_to_a_new_formation(engineer, user):
    def name_it(dialog):
        QTest.keyClicks(dialog.formation.lineEdit(), "Cl")
        QTest.keyClick(dialog.formation, Qt.Key.Key_Return)

    engineer.answer(name_it)
    user.drag(engineer.tab.log, engineer.on_log(7), engineer.on_log(5))
    assert engineer.layers()[1:] == [(2, 5, "Clay"), (5, 7, "Cl"), (7, 10, "Marl")]
    assert engineer.names == ["Fill", "Clay", "Cl", "Marl"]


def test_formations_are_split_merged_reordered_and_removed_from_the_menus(engineer, user):
    def split(dialog):
        QTest.keyClick(dialog.kind, Qt.Key.Key_Down)
        QTest.keyClicks(dialog.at, "50")
        QTest.keyClick(dialog.at, Qt.Key.Key_Return)
        assert dialog.isVisible() and dialog.problem.text()
        dialog.at.setText("95")
        dialog.lower_name.setText("R&D")
        QTest.keyClick(dialog.at, Qt.Key.Key_Return)

    first, menu = engineer.stored, engineer.tab.formations_menu
    for kind in ("press", "release"):
        user.mouse(engineer.tab.log, kind, engineer.on_log(4), RIGHT)
    engineer.answer(split)
    engineer.choose(engineer.tab.log_menu, "Split")
    assert [engineer.layers(index)[2] for index in range(3)] == [(5, 6, "R&D"), (4, 6, "R&D"), (3, 6, "R&D")]
    engineer.click_cell(3, table.NAME)
    engineer.choose(menu, "Merge", "R&&D")
    assert engineer.layers()[-1] == (5, 10, "R&D")
    engineer.choose(menu, "Move Up")
    assert engineer.names == ["Fill", "R&D", "Clay"] and "B1, B2, B3" in engineer.tab.notices.toPlainText()
    engineer.type(1, table.COHESION, "10")
    for answer in ("No", "Yes"):
        engineer.press_in_next(answer)
        engineer.choose(menu, "Remove")
    assert engineer.names == ["Fill", "Clay"] and "18" in engineer.tab.notices.toPlainText()
    for _ in range(5):
        engineer.undo()
    assert engineer.stored.borings == first.borings and engineer.names == ["Fill", "Clay", "Marl"]


def test_an_undo_passes_over_what_was_changed_elsewhere(engineer, user):
    path, failures = engineer.session.path, []
    engineer.session.failed.connect(failures.append)
    engineer.type(1, table.MODULUS.retained, "5")
    engineer.session.pick(remark="mine")
    user.drag(engineer.tab.log, engineer.on_log(6), engineer.on_log(4))
    update_ground(path, lambda site: editing.boundary_moved(site, "B1", 2, 1), None)
    update_ground(path, lambda site: editing.described(site, "Clay", alpha=0.5), None)
    update_site(path, type(engineer.session.undoable[1])(1, 1, Picks(), Picks(remark="newer")).applied_to, [1])
    for _ in range(3):
        engineer.undo()
    clay = engineer.stored.formations[1]
    assert engineer.layers()[1] == (1, 4, "Clay") and (clay.modulus, clay.alpha) == (None, 0.5)
    assert engineer.stored.borings[0].tests[0].picks.remark == "newer"
    assert len(failures) == 2 and engineer.cell(1, table.ALPHA).font().bold()


def test_nothing_is_stored_while_a_layer_is_edited(engineer, project):
    layer = project.mapLayersByName("Borings")[0]
    layer.startEditing()
    engineer.type(1, table.MODULUS.retained, "5")
    assert engineer.editor.text() == "5" and "Borings" in engineer.tab.problem.text() and not engineer.session.undoable
    layer.rollBack()


def test_a_formation_that_only_the_strata_name_takes_a_value(engineer, project, user):
    strata = project.mapLayersByName("Strata")[0]
    strata.startEditing()
    strata.changeAttributeValue(9, strata.fields().lookupField("formation"), "Rock")
    assert strata.commitChanges()
    user.wait()
    row = engineer.names.index("Rock")
    engineer.type(row, table.UNIT_WEIGHT, "22")
    assert engineer.stored.formations[row].unit_weight == 22
    engineer.undo()
    assert engineer.stored.formations[row].unit_weight is None


def test_one_click_proposes_in_an_old_site_and_own_work_is_replaced_only_if_asked(at_tab, version_1, user):
    engineer = at_tab(version_1)
    tab = engineer.tab
    QTest.mouseClick(tab.first_proposal, LEFT)
    user.wait()
    assert engineer.names and all(one.is_proposed for one in engineer.stored.formations) and engineer.table.isVisible()
    tab.count.setValue(2)
    QTest.mouseClick(tab.propose, LEFT)
    assert len(engineer.names) == 2
    engineer.type(0, table.NAME, "Mine")
    for answer, is_kept in (("Cancel", True), ("Keep", True), ("Replace", False)):
        engineer.press_in_next(answer)
        QTest.mouseClick(tab.propose, LEFT)
        assert ("Mine" in engineer.names) == is_kept and not tab.problem.isVisible()
    engineer.undo()
    assert "Mine" in engineer.names
    while engineer.session.undoable:
        engineer.undo()
    assert not engineer.names and not engineer.layers() and tab.first_proposal.isVisible()


def test_an_edit_of_many_borings_is_stored_in_the_background(at_tab, tmp_path):
    borings = (boring_through(f"B{n}", None, (2, "Fill"), (6, "Clay")) for n in range(MOST_BORINGS_AT_ONCE + 1))
    create_site(tmp_path / "large.gpkg", site_of(*borings))
    engineer, waits = at_tab(tmp_path / "large.gpkg"), []
    engineer.session.busy.connect(waits.append)
    engineer.type(0, table.UNIT_WEIGHT, "18")
    assert not waits
    engineer.type(0, table.NAME, "clay")
    assert engineer.editor.text() == "clay" and engineer.tab.problem.isVisible()
    engineer.type(0, table.NAME, "Made ground")
    assert engineer.layers(-1)[0] == (0, 2, "Made ground") and waits == [True, False] * 2
    engineer.undo()
    assert engineer.names == ["Fill", "Clay"] and engineer.bench.dock.isEnabled()


def test_a_boring_with_no_readings_shows_the_table_of_its_tests(engineer):
    dock = engineer.bench.dock
    dock.pages.open("tests")
    rows = dock.tests
    assert rows.isVisible() and [rows.topLevelItem(3).text(at) for at in (0, 1, 3, 5)] == [
        "3.50",
        "4.00",
        "0.400",
        "10.0",
    ]
    QTest.mouseClick(rows.viewport(), LEFT, pos=rows.visualItemRect(rows.topLevelItem(3)).center())
    QTest.keyClick(rows, Qt.Key.Key_Down)
    assert engineer.session.view.test.depth == 4.5 and rows.currentItem().text(0) == "4.50"


def test_an_edit_marks_the_maps_as_stale_even_in_a_narrow_panel(engineer, monkeypatch):
    import processing

    # There is no layer tree here for Processing to select the new layer in.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    processing.runAndLoadResults("pmt:formations", {"SITE": str(engineer.session.path), "OUTPUT": "TEMPORARY_OUTPUT"})
    status = engineer.bench.dock.status
    status.setFixedWidth(60)
    engineer.type(1, table.MODULUS.retained, "5")
    assert "refresh" in status.banner.text() and status.banner.isVisible()
    engineer.undo()
    assert not status.banner.isVisible()
