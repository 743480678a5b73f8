from dataclasses import replace

import pytest
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QMessageBox
from shapely.geometry import Point

from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import read_site, update_site
from pressuremeter.processing.algorithms.footings.footing import DesignFooting
from pressuremeter.ui.design.cases.field_guess import guessed_fields

AWKWARD = "<b>a\"'$x$=1/..; b"
YES, NO = QMessageBox.StandardButton.Yes, QMessageBox.StandardButton.No


def answer(reply):
    """To the next modal dialog: a button of a question, or the text of a name."""

    def give():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            dialog.button(reply).click()
        else:
            dialog.setTextValue(reply)
            dialog.accept()

    QTimer.singleShot(0, give)


def start_applying(engineer, name=None, target=None):
    engineer.click(engineer.tab.apply_button)
    dialog = engineer.dialog
    if target:
        engineer.step_to(dialog.target, dialog.target.findData(target))
    if name is not None:
        dialog.name.selectAll()
        QTest.keyClicks(dialog.name, name)
    return dialog


def apply(engineer, name=None, target=None):
    engineer.click(start_applying(engineer, name, target).apply_button)


def command(engineer, key, reply=None):
    if reply is not None:
        answer(reply)
    engineer.tab.cases.commands[key].trigger()
    engineer.wait()


def listed(engineer):
    return [(one.case.name, one.is_out_of_date) for one in engineer.tab.cases.cases]


@pytest.fixture
def columns(project, site):
    layer = QgsVectorLayer(
        "Point?crs=EPSG:2154&field=name:string&field=Charge:double&field=width_cm:double", "Poteaux", "memory"
    )
    for boring, load in zip(read_site(site).borings, (300, 450, 600)):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*boring.position)))
        feature.setAttributes([f"P{load}", load, 150])
        layer.dataProvider().addFeatures([feature])
    return project.addMapLayer(layer)


def test_a_case_is_kept_reopened_edited_copied_renamed_and_deleted(engineer, site, project):
    engineer.choose("pile")
    engineer.enter(LENGTH="12,5", METHOD=1)
    utilisation = engineer.design.utilisation
    apply(engineer, AWKWARD)
    (case,) = read_cases(site)
    assert listed(engineer) == [(AWKWARD, False)] and len(project.mapLayersByName(AWKWARD)) == 1
    assert len(case.verdicts) == 3 and case.verdicts[0].utilisation == pytest.approx(utilisation)

    engineer.tab.form.reset.click()
    engineer.choose("wall")
    command(engineer, "open")
    assert engineer.tab.kind.name == "pile" and engineer.design.utilisation == utilisation
    engineer.enter(LENGTH=14)
    apply(engineer)
    (case,) = read_cases(site)
    assert case.inputs["LENGTH"] == 14 and len(project.mapLayersByName(AWKWARD)) == 1

    command(engineer, "copy", "Second")
    command(engineer, "rename", "Third")
    assert listed(engineer) == [(AWKWARD, False), ("Third", True)]
    command(engineer, "delete", NO)
    assert len(read_cases(site)) == 2
    command(engineer, "delete", YES)
    assert listed(engineer) == [(AWKWARD, False)]


def test_a_pick_marks_the_cases_and_one_step_brings_them_up_to_date(engineer, site):
    apply(engineer)
    apply(engineer, target="chosen")
    before, cases = read_cases(site), engineer.tab.cases
    assert [len(case.verdicts) for case in before] == [3, 1] and not cases.update_all.isEnabled()
    engineer.tab.session.pick(rejected=True)
    engineer.wait()
    assert all(is_stale for _, is_stale in listed(engineer)) and not cases.tree.topLevelItem(0).icon(0).isNull()
    cases.update_all.trigger()
    engineer.wait()
    assert not any(is_stale for _, is_stale in listed(engineer))
    assert read_cases(site)[1].verdicts[0].utilisation == pytest.approx(engineer.design.utilisation)
    assert engineer.design.utilisation != pytest.approx(before[1].verdicts[0].utilisation)


def test_the_borings_selected_on_the_map_are_proposed(engineer, site, project):
    project.mapLayersByName("Borings")[0].selectByIds([2, 3])
    apply(engineer)
    assert [one.name for one in read_cases(site)[0].borings] == ["SP2", "SP3"]
    project.mapLayersByName("Borings")[0].removeSelection()
    command(engineer, "open")
    assert engineer.tab.form.fields["WIDTH"].value() == 2
    apply(engineer)
    assert [[one.name for one in case.borings] for case in read_cases(site)] == [["SP2", "SP3"]]


def test_a_case_at_a_chosen_boring_is_on_the_model_that_the_tab_shows(engineer, site):
    engineer.step_to(engineer.tab.grounds, 1)
    engineer.wait()
    apply(engineer, target="chosen")
    ((row,),) = (case.verdicts for case in read_cases(site))
    assert row.utilisation == pytest.approx(engineer.design.utilisation)


def test_the_list_counts_the_rows_in_doubt(engineer, site, run, rows_of, layer, tmp_path):
    x, y = read_site(site).borings[0].position
    pads = layer("Point", (Point(x, y), {"name": "Near"}), (Point(x - 300, y), {"name": "Far"}))
    made = run("footing", SITE=site, CASE="Pads", FOUNDATIONS=pads, LOAD=10, OUTPUT=tmp_path / "f.gpkg", NOTE_CASES=0)
    engineer.wait()
    doubts = [row["in_doubt"] for row in rows_of(made["OUTPUT"])]
    assert doubts[1] and [row.in_doubt for row in read_cases(site)[0].verdicts] == doubts
    words = engineer.tab.cases.tree.topLevelItem(0).text(1)
    assert words.startswith("pass") and "†" in words and words.endswith(str(sum(doubts)))
    assert "Far" in engineer.tab.cases.details.toPlainText()


def test_an_update_names_the_sizes_that_changed_though_no_verdict_did(engineer, site, run, columns, project):
    run("sizefooting", SITE=site, CASE="Pads", FOUNDATIONS=columns, LOAD="field:Charge", GROUND=3, NOTE_CASES=0)
    before = read_cases(site)[0].verdicts
    weak = tuple(replace(one, modulus=2000.0, net_limit_pressure=250.0) for one in read_site(site).formations)
    update_site(site, lambda stored: replace(stored, formations=weak))
    summary = run("runcases", SITE=site)["SUMMARY"]
    after = read_cases(site)[0].verdicts
    assert [row.size for row in after] == [
        row["type_width_m"] for row in project.mapLayersByName("Pads")[0].getFeatures()
    ]
    for first, last in zip(before, after):
        assert last.size > first.size and f"{last.name} from {first.size:g} to {last.size:g} m" in summary


def test_another_case_is_replaced_only_after_asking(engineer, site):
    apply(engineer, "One")
    engineer.enter(WIDTH=3)
    dialog = start_applying(engineer, "One")
    for reply, width in ((NO, 2), (YES, 3)):
        answer(reply)
        engineer.click(dialog.apply_button)
        assert [case.inputs["WIDTH"] for case in read_cases(site)] == [width]
    engineer.choose("raft")
    for name in ("One", " "):
        dialog = start_applying(engineer, name)
        engineer.click(dialog.apply_button)
        assert dialog.message.isVisible() and len(read_cases(site)) == 1
        QTest.keyClick(dialog, Qt.Key.Key_Escape)


def test_a_layers_single_load_is_not_overridden_by_the_panels_loads(engineer, site, project, columns):
    engineer.enter(VARIABLE_LOAD=200)
    dialog = start_applying(engineer, "Columns", columns.id())
    assert {key: box.currentData() for key, box in dialog.page.boxes.items() if box.currentData()} == {"LOAD": "Charge"}
    engineer.click(dialog.apply_button)

    def rows():
        fields = ("name", "input_load_kn", "input_width_m")
        return [tuple(row[one] for one in fields) for row in project.mapLayersByName("Columns")[0].getFeatures()]

    assert rows() == [("P300", 300, 2), ("P450", 450, 2), ("P600", 600, 2)]
    project.removeMapLayer(columns)
    command(engineer, "open")
    assert [engineer.design.values[key] for key in ("LOAD", "PERMANENT_LOAD", "VARIABLE_LOAD")] == [300, None, None]
    engineer.enter(WIDTH="2.5")
    apply(engineer)
    assert rows() == [("P300", 300, 2.5), ("P450", 450, 2.5), ("P600", 600, 2.5)]


def test_footings_are_sized_for_a_layers_single_load_at_the_panels_proportions(engineer, site, columns):
    engineer.enter(LENGTH=3)
    columns.selectByIds([2])
    dialog = start_applying(engineer, target=columns.id())
    for box in (dialog.sizes, dialog.page.only_selected, dialog.apply_button):
        engineer.click(box)
    (case,) = read_cases(site)
    assert (case.algorithm, case.inputs["RATIO"], case.inputs["PERMANENT_LOAD"]) == ("sizefooting", 1.5, None)
    assert [(one.name, one.cells) for one in case.layers["FOUNDATIONS"].shapes] == [("P450", {"LOAD": 450})]


@pytest.mark.parametrize(
    ("algorithm", "given"),
    [
        ("sizefooting", {"RATIO": 1.5, "TYPES": 2, "GROUND": 3, "COMPARISON": "TEMPORARY_OUTPUT"}),
        ("footing", {"WIDTH": "expression:water_depth_m", "LOAD": 400}),
        ("wall", {"SIZE_EMBEDMENT": True, "TYPED_PROFILE": AWKWARD.partition(";")[0]}),
    ],
)
def test_a_case_from_processing_is_stored_again_as_it_was(engineer, site, run, algorithm, given):
    run(algorithm, SITE=site, CASE="Scripted", OUTPUT="TEMPORARY_OUTPUT", NOTE_CASES=0, **given)
    engineer.wait()
    (before,) = read_cases(site)
    command(engineer, "open")
    apply(engineer)
    (after,) = read_cases(site)
    assert after.is_written and (after.algorithm, after.outputs) == (before.algorithm, before.outputs)
    assert (after.inputs, after.borings, after.verdicts) == (before.inputs, before.borings, before.verdicts)


def test_a_reopened_case_keeps_its_neighbours_and_its_other_loads(engineer, site, run, layer):
    x, y = read_site(site).borings[0].position
    pads = layer("Point", (Point(x, y), {"name": "A"}), (Point(x + 4, y), {"name": "B"}))
    loads = layer("Polygon", (Point(x + 15, y).buffer(6), {"name": "Fill", "q": 30.0}))
    given = {"FOUNDATIONS": pads, "LOAD": 300, "NEIGHBOURS": True, "LOADS": loads, "LOADS_PRESSURE": "field:q"}
    run("footing", SITE=site, CASE="Scripted", OUTPUT="TEMPORARY_OUTPUT", NOTE_CASES=0, **given, SETTLEMENT_LIMIT=5)
    engineer.wait()
    (before,) = read_cases(site)
    command(engineer, "open")
    engineer.enter(DEPTH=1.2)
    apply(engineer)
    (after,) = read_cases(site)
    assert (after.inputs, after.layers) == ({**before.inputs, "DEPTH": 1.2}, before.layers)


@pytest.mark.parametrize(
    ("fields", "guess"),
    [
        (["G", "Q", "B"], {"PERMANENT_LOAD": "G", "VARIABLE_LOAD": "Q", "WIDTH": "B"}),
        (
            ["Largeur (m)", "Charge permanente (kN)"],
            {"WIDTH": "Largeur (m)", "PERMANENT_LOAD": "Charge permanente (kN)"},
        ),
        (["input_load_kn", "DEPTH", "n"], {"LOAD": "input_load_kn", "DEPTH": "DEPTH"}),
        (["load_t", "load_mn", "width_mm", "Shape_Length", "level", "fid", "_", "settlement_mm"], {}),
    ],
)
def test_fields_are_guessed_by_name_and_never_in_another_unit(fields, guess):
    assert guessed_fields(DesignFooting.INPUTS, fields) == guess
