import shutil

import pytest
from pytest import approx
from qgis.core import QgsExpressionContextUtils, QgsProcessingException, QgsProcessingFeatureSourceDefinition
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core.model.enumerations import LimitMethod, Source
from pressuremeter.pmt_core.model.site import Picks
from pressuremeter.pmt_core.reduction.correcting.point import Point
from pressuremeter.pmt_core.store.sites import read_site


def stored_test(site):
    return read_site(site).borings[0].tests[0]


def test_a_dragged_pick_is_stored_and_changes_the_settlement(bench, run, rows_of, project, small_site, tmp_path, user):
    def settlement(name):
        return rows_of(run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / name)["OUTPUT"])[0]["ws_mm"]

    before, editor, reduction = settlement("before.gpkg"), bench.dock.curve, bench.session.view.reduction
    start, end = reduction.elastic.start, reduction.branches.loading[reduction.elastic.last + 3]
    modulus = (
        2.66 * (535 + (start.volume + end.volume) / 2) * (end.pressure - start.pressure) / (end.volume - start.volume)
    )
    target = editor.pixel_of(end)
    user.mouse(editor, "press", editor.pixel_of(reduction.elastic.end))
    user.mouse(editor, "move", target)
    assert f"{modulus / 1000:.2f} MPa" in bench.dock.values.toPlainText() and stored_test(small_site).picks == Picks()
    user.mouse(editor, "release", target)
    project.clear()
    test = stored_test(small_site)
    assert test.picks == Picks(elastic_first=start.step, elastic_last=end.step)
    assert (test.reduced.source, test.reduced.modulus) == (Source.MANUAL, approx(modulus))
    assert settlement("after.gpkg") > 1.02 * before


def test_pressures_are_dragged_and_undone(bench, small_site, user):
    editor, result = bench.dock.curve, bench.session.view.result

    def at(pressure):
        return editor.pixel_of(Point(0, pressure, 400))

    user.drag(editor, at(result.creep_pressure), at(result.creep_pressure))
    assert stored_test(small_site).picks == Picks()
    user.drag(editor, at(result.creep_pressure), at(120))
    user.drag(editor, at(result.at_rest_pressure), at(40))
    picks = stored_test(small_site).picks
    assert (picks.creep_pressure, picks.at_rest_pressure) == approx((120, 40), abs=1.5)
    QTest.keyClick(editor, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert stored_test(small_site).picks == Picks(creep_pressure=picks.creep_pressure)
    bench.dock.redo.trigger()
    assert stored_test(small_site).picks == picks


def test_the_other_picks_and_the_reset(bench, run, small_files, small_site, user):
    editor, controls = bench.dock.curve, bench.dock.controls
    reading = bench.session.view.reduction.branches.loading[5]
    user.mouse(editor, "press", editor.pixel_of(reading), Qt.MouseButton.RightButton)
    QTest.keyClicks(controls.method, "L")
    QTest.keyClicks(controls.remark, "O'Neil's <b>rig</b>\r")
    controls.rejected.click()
    verdict = {"rejected": True, "remark": "O'Neil's <b>rig</b>"}
    run("import", INPUTS=[small_files], SITE=small_site, REPLACE=True)
    run("reduce", SITE=small_site)
    assert stored_test(small_site).picks == Picks(
        left_out=frozenset({6}), limit_method=LimitMethod.LOG_VOLUME, **verdict
    )
    controls.reset.click()
    assert stored_test(small_site).picks == Picks(**verdict)


def test_a_pick_that_cannot_be_stored_is_not_shown_as_stored(bench, project, small_site):
    project.mapLayersByName("Tests")[0].startEditing()
    bench.dock.controls.rejected.click()
    assert "edit mode" in bench.iface.messageBar().currentItem().text()
    assert not bench.dock.controls.rejected.isChecked() and not bench.dock.undo.isEnabled()
    assert stored_test(small_site).picks == Picks()


def values(project, name, field):
    return [feature[field] for feature in project.mapLayersByName(name)[0].getFeatures()]


def test_one_action_refreshes_an_assessment_that_was_copied(
    commands, run, rows_of, project, small_files, tmp_path, user
):
    run("assess", INPUTS=[small_files], FOLDER=tmp_path / "first")
    folder = shutil.copytree(tmp_path / "first", tmp_path / "copy")
    project.read(str(folder / "site.qgz"))
    bench, picture = commands.workbench, (folder / "map.png").read_bytes()
    user.wait()
    assert "refresh" not in bench.dock.status.text()
    bench.session.pick(elastic_first=4, elastic_last=14)
    user.wait()
    assert "refresh the maps" in bench.dock.status.text()
    project.read(str(folder / "site.qgz"))
    user.wait()
    assert "The site has changed since" in bench.iface.messageBar().currentItem().text()
    with pytest.raises(QgsProcessingException, match="are open"):
        run("assess", INPUTS=[small_files], FOLDER=folder)
    bench.refresh_maps()
    user.wait()
    fresh = run("specificsettlement", SITE=folder / "site.gpkg", OUTPUT=tmp_path / "fresh.gpkg")
    expected = [row["ws_mm"] for row in rows_of(fresh["OUTPUT"])]
    (surface,) = project.mapLayersByName("Specific settlement (mm), surface")
    assert values(project, "Specific settlement at the borings", "ws_mm") == expected
    assert expected[0] > 1.1 * rows_of(tmp_path / "first/settlement_points.gpkg")[0]["ws_mm"]
    assert max(values(project, "Specific settlement (mm)", "upper")) == approx(max(expected), rel=0.03)
    assert surface.dataProvider().bandStatistics(1).maximumValue == approx(max(expected), rel=0.03)
    assert f"Mean: {fresh['MEAN']:.1f} mm" in QgsExpressionContextUtils.projectScope(project).variable("pmt_figures")
    assert (folder / "map.png").read_bytes() != picture and "refresh" not in bench.dock.status.text()


def test_layers_from_the_toolbox_are_refreshed_or_named(bench, project, user, monkeypatch):
    import processing

    # There is no layer tree here for Processing to select the new layers in.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)
    points = processing.runAndLoadResults("pmt:specificsettlement", {"OUTPUT": "TEMPORARY_OUTPUT", "DEPTH": 2})[
        "OUTPUT"
    ]
    processing.runAndLoadResults("pmt:contour", {"INPUT": points, "BANDS": "TEMPORARY_OUTPUT"})
    project.mapLayer(points).selectAll()
    selection = QgsProcessingFeatureSourceDefinition(points, True)
    processing.runAndLoadResults("pmt:contour", {"INPUT": selection, "LINES": "TEMPORARY_OUTPUT"})
    before = values(project, "Specific settlement at the borings, founded 2 m deep", "ws_mm")
    bench.session.show_test(1)
    bench.session.pick(elastic_first=4, elastic_last=14)
    bench.refresh_maps()
    user.wait()
    after = values(project, "Specific settlement at the borings, founded 2 m deep", "ws_mm")
    assert after[0] > 1.1 * before[0] and after[1:] == before[1:]
    assert max(values(project, "Specific settlement (mm)", "upper")) == approx(max(after), rel=0.03)
    assert any(
        "not refreshed" in item.text() and "contours" in item.text() for item in bench.iface.messageBar().items()
    )
