from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx
from qgis.PyQt.QtCore import QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.notice import Severity
from pressuremeter.pmt_core.store.sites import create_site, read_site

KINDS = ("footing", "raft", "pile", "lateralpile", "wall")


def pixel_of(tab, depth):
    return tab.figure.live.depth_axes[0].transData.transform((0.25, depth))


def test_every_input_of_the_algorithm_is_in_the_form_and_six_are_in_view(engineer):
    assert tuple(engineer.tab.kind_buttons) == KINDS
    for kind in KINDS:
        engineer.choose(kind)
        if kind == "wall":
            engineer.enter(HEIGHT=2)
        fields, algorithm = engineer.tab.form.fields, engineer.tab.kind.algorithm
        assert sum(field.isVisible() for field in fields.values()) == 6
        assert {one.key for one in algorithm.INPUTS} - set(fields) <= {"SIZE_FROM_FOOTPRINT", "SIZE_EMBEDMENT"}
        assert "DEFAULT_SOIL" in fields and all("<br>" in one.toolTip()[:-5] for one in fields.values())
        assert engineer.design.result is not None and engineer.tab.figure.drawing.charts
        assert len(engineer.tab.calculator.others) == fields["METHOD"].box.count()


@pytest.mark.parametrize("text", ["", "1,500", "<b>1", "-3"])
def test_bad_input_leaves_no_result_on_show(engineer, text):
    tab, before = engineer.tab, engineer.shown
    engineer.enter(WIDTH=text)
    assert tab.calculator.answer is None and not tab.figure.live.moving and not tab.note_button.isEnabled()
    assert "kPa" not in engineer.shown and (text in engineer.shown or text == "") and tab.figure.profile
    assert tab.form.fields["WIDTH"].message.isVisible() or text == "-3"
    engineer.enter(WIDTH="2,0")
    assert engineer.shown == before and not tab.form.fields["WIDTH"].message.isVisible()


def test_a_value_out_of_range_is_refused_under_its_own_input(engineer):
    engineer.choose("wall")
    engineer.enter(HEIGHT=99)
    assert [key for key, field in engineer.tab.form.fields.items() if field.message.isVisible()] == ["HEIGHT"]


@pytest.mark.parametrize(
    ("kind", "key", "start", "base"),
    [
        ("footing", "DEPTH", 1, 1),
        ("raft", "DEPTH", 1, 1),
        ("pile", "LENGTH", 10, 10),
        ("lateralpile", "LENGTH", 10, 10),
        ("wall", "EMBEDMENT", 6, 10),
    ],
)
def test_dragging_the_base_changes_its_input_and_the_result(engineer, user, kind, key, start, base):
    engineer.choose(kind)
    tab, before = engineer.tab, engineer.design.cells
    user.mouse(tab.figure, "press", pixel_of(tab, base))
    user.mouse(tab.figure, "move", pixel_of(tab, base + 1.5))
    value = tab.form.fields[key].value()
    assert value == approx(start + 1.5, abs=0.2) and value == round(value, 1)
    engineer.wait()
    assert tab.figure.drawing.sketch.base == approx(base + value - start) and engineer.design.cells != before
    user.mouse(tab.figure, "move", pixel_of(tab, -5))
    engineer.wait()
    assert tab.figure.drawing.sketch.base == approx(tab.figure.drawing.shallowest)
    QTest.keyClick(tab.figure, Qt.Key.Key_Escape)
    engineer.wait()
    assert engineer.design.cells == before


def test_a_drag_lowers_a_level_and_keeps_a_cut_off(engineer, user):
    tab, level = engineer.tab, round(engineer.tab.session.boring.ground_level - 1, 2)
    engineer.enter(LEVEL=level)
    user.drag(tab.figure, pixel_of(tab, 1), pixel_of(tab, 3))
    assert tab.form.fields["LEVEL"].value() == approx(level - 2, abs=0.2) and tab.form.fields["DEPTH"].value() == 1
    engineer.choose("pile")
    engineer.enter(CUT_OFF_DEPTH=2)
    user.drag(tab.figure, pixel_of(tab, 12), pixel_of(tab, 15))
    assert tab.form.fields["LENGTH"].value() == approx(13, abs=0.2)


def test_the_picture_after_a_change_is_that_of_a_whole_redraw(engineer):
    engineer.choose("pile")
    figure, draws = engineer.tab.figure, []
    figure.mpl_connect("draw_event", draws.append)
    engineer.enter(LENGTH=12)
    quick = bytes(figure.buffer_rgba())
    assert not draws
    figure.draw()
    assert bytes(figure.buffer_rgba()) == quick


def test_the_charts_pass_through_the_result(engineer):
    for kind, field in (("footing", "q_bearing_kpa"), ("raft", "q_bearing_kpa"), ("pile", "rd_kn")):
        engineer.choose(kind)
        curve = engineer.tab.figure.drawing.charts[0].curves[0]
        (value,) = (value for quantity, value in engineer.design.cells.items() if quantity.field == field)
        point = (value, 10) if kind == "pile" else (engineer.design.values["WIDTH"], value)
        assert any(one == approx(point) for one in zip(curve.x, curve.y))


def test_the_result_follows_the_boring_a_pick_and_a_retained_value(engineer):
    session, seen = engineer.tab.session, [engineer.design.cells]

    def has_changed():
        engineer.wait()
        seen.append(engineer.design.cells)
        assert seen[-1], engineer.shown
        return seen[-1] != seen[-2]

    def retain(site):
        return replace(site, formations=tuple(replace(one, modulus=3000.0) for one in site.formations))

    session.step_boring(2)
    assert has_changed() and engineer.design.place.name == "SP3"
    session.pick(rejected=True)
    assert has_changed()
    engineer.step_to(engineer.tab.grounds, 1)
    assert has_changed()
    session.edit_ground("Retain", retain, None)
    assert has_changed()
    session.undo()
    assert has_changed() and seen[-1] == seen[-3]


def test_doubts_come_before_notes_and_a_methods_name_chooses_it(engineer):
    engineer.choose("raft")
    places = {level: [] for level in Severity}
    for notice in engineer.design.notices:
        places[notice.severity].append(engineer.shown.find(str(notice)[:20]))
    assert 0 < max(places[Severity.DOUBT]) < engineer.shown.index("Fascicule 62") < max(places[Severity.NOTE])
    other = engineer.tab.calculator.others[2].cells
    engineer.tab.result.anchorClicked.emit(QUrl("#2"))
    engineer.wait()
    assert engineer.design.values["METHOD"] == "fhwa" and engineer.design.cells == other


def test_a_slow_design_is_made_in_the_background_with_no_old_numbers_meanwhile(engineer, monkeypatch):
    monkeypatch.setattr("pressuremeter.ui.design.calculator.LONGEST_WAIT", -1)
    tab, meanwhile = engineer.tab, []
    tab.result.textChanged.connect(lambda: meanwhile.append((engineer.shown, tab.figure.drawing)))
    engineer.enter(DEPTH=2)
    text, drawing = next(one for one in meanwhile if one[0])
    assert "kPa" not in text and drawing.sketch.base == 2 and not drawing.charts
    assert engineer.design.values["DEPTH"] == 2 and "kPa" in engineer.shown


@pytest.mark.parametrize(
    ("kind", "algorithm", "typed", "given", "found"),
    [
        ("footing", "sizefooting", {"WIDTH": ""}, {"PERMANENT_LOAD": 500}, {"WIDTH": "width_m"}),
        ("footing", "sizefooting", {"LENGTH": 3}, {"PERMANENT_LOAD": 500, "RATIO": 1.5}, {"LENGTH": "length_m"}),
        ("wall", "wall", {}, {"SIZE_EMBEDMENT": True}, {"EMBEDMENT": "embedment_m"}),
    ],
)
def test_size_takes_what_the_sizing_algorithm_finds(engineer, site, run, rows_of, kind, algorithm, typed, given, found):
    engineer.choose(kind)
    engineer.enter(**typed)
    engineer.click(engineer.tab.size_button)
    row = rows_of(run(algorithm, SITE=site, OUTPUT=site.with_name("sized.gpkg"), NOTE=None, **given)["OUTPUT"])[0]
    for key, field in found.items():
        assert engineer.tab.form.fields[key].value() == approx(row[field])
    assert engineer.design.verdict.value == "pass" and engineer.design.utilisation == approx(row["utilisation"])


def test_size_changes_nothing_without_a_load_or_where_nothing_passes(engineer):
    engineer.choose("pile")
    for load, words in (("", "Load on the head"), ("90000", "No pile of up to")):
        engineer.enter(PERMANENT_LOAD=load)
        engineer.click(engineer.tab.size_button)
        assert engineer.tab.form.fields["LENGTH"].value() == 10 and words in engineer.shown


def test_a_number_that_the_tab_writes_in_french_can_be_read_back(engineer):
    field = engineer.tab.form.fields["WIDTH"]
    with speaking("fr"):
        for value, text in ((1.25, "1,25"), (1.125, "1.125"), (0.125, "0,125")):
            field.enter(value)
            assert (field.entry, field.value()) == (text, value)


def test_the_inputs_of_each_kind_are_kept_with_the_project(engineer, project, tmp_path):
    engineer.enter(WIDTH="3,5", SHAPE=2, ADD_WEIGHT=True)
    assert "2" in engineer.tab.form.more.text()
    engineer.choose("raft")
    engineer.enter(WIDTH=12)
    project.writeEntry("pressuremeter", "design/pile", '{"METHOD": 99, "PILE_TYPE": "x", "UNKNOWN": [1]}')
    project.writeEntry("pressuremeter", "design/wall", "[1")
    project.write(str(tmp_path / "job.qgz"))
    project.clear()
    assert engineer.tab.form.fields["WIDTH"].entry == "20"
    project.read(str(tmp_path / "job.qgz"))
    engineer.wait()
    assert engineer.design.values["WIDTH"] == 12
    engineer.choose("footing")
    assert [engineer.tab.form.fields[key].entry for key in ("WIDTH", "SHAPE", "ADD_WEIGHT")] == ["3,5", 2, True]
    for kind in ("pile", "wall"):
        engineer.choose(kind)
        assert engineer.design.result is not None


def test_a_site_with_only_a_typed_profile_is_designed_on(newcomer, site):
    stored = read_site(site)
    path = site.with_name("typed.gpkg")
    create_site(path, Site(typed_profiles=(replace(stored.typed_profiles[0], id=None),), crs_wkt=stored.crs_wkt))
    newcomer.commands.open_site(path)
    newcomer.wait()
    newcomer.click_design_tab()
    assert newcomer.design.place.name == stored.typed_profiles[0].name and newcomer.design.utilisation


def test_with_no_site_the_tab_says_so(engineer, project, user):
    project.clear()
    user.wait(lambda: engineer.tab.session.path is None)
    engineer.wait()
    for button in (engineer.tab.size_button, engineer.tab.apply_button):
        button.click()
    assert engineer.tab.calculator.answer is None and not engineer.tab.figure.figure.axes


class Browser(QObject):
    def __init__(self):
        super().__init__()
        self.pages = []

    @pyqtSlot(QUrl)
    def open(self, address):
        self.pages.append(Path(address.toLocalFile()).read_text(encoding="utf-8"))


def test_the_note_is_that_of_the_design_on_show(engineer):
    browser = Browser()
    QDesktopServices.setUrlHandler("file", browser, "open")
    try:
        engineer.show("SP3")
        engineer.enter(WIDTH="2.37")
        engineer.click(engineer.tab.note_button)
    finally:
        QDesktopServices.unsetUrlHandler("file")
    (page,) = browser.pages
    assert "SP3" in page and "SP1" not in page.split("<img")[0] and "2.37" in page and "Fascicule 62" in page
