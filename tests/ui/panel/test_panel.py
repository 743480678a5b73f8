from matplotlib.text import Text
from pytest import approx
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core.store.sites import read_site

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def legend(bench):
    return [text.get_text() for text in bench.dock.curve.plot.axes.get_legend().get_texts()]


def test_a_click_on_the_map_shows_the_boring_and_its_curves(bench, small_site, user):
    boring = read_site(small_site).borings[4]
    at = bench.canvas.getCoordinateTransform().transform(QgsPointXY(*boring.position))
    QTest.mouseClick(bench.canvas.viewport(), LEFT, NONE, QPoint(round(at.x()) + 4, round(at.y())))
    user.wait()
    curve, creep = bench.dock.curve.figure.axes
    readings = boring.tests[0].readings
    assert bench.dock.borings.currentText() == "SP5" and "SP5 at 1.5 m" in bench.dock.values.toPlainText()
    assert list(bench.dock.log.axes[1].lines[0].get_ydata()) == [1.5, 3, 4.5, 6, 7.5]
    assert curve.lines[0].get_ydata() == approx(readings.volume - 0.003 * readings.pressure, abs=0.2)
    assert creep.lines[0].get_ydata() == approx(readings.volume - readings.volume_30s)
    bench.dock.curve.draw()
    texts = [text for text in curve.get_legend().findobj(Text) if text.get_text()]
    for symbol, value, name in zip(texts[::2], texts[1::2], ["E_M", "p_0", "p_f", "p_L"]):
        before, after = (text.get_window_extent(bench.dock.curve.get_renderer()) for text in (symbol, value))
        assert symbol.get_text() == rf"${name[0]}_{{\mathrm{{{name[2]}}}}}$" and value.get_text().startswith("= ")
        assert 0 < after.x0 - before.x1 < 8 and abs(after.y0 - before.y0) < 3
    assert len(texts) >= 8


def test_a_click_in_the_log_and_the_arrow_keys_choose_tests(bench, user):
    log, session = bench.dock.log, bench.session
    user.mouse(log, "press", log.axes[1].transData.transform((log.axes[1].get_xlim()[0] * 1.2, 4.7)))
    assert session.view.test.depth == 4.5
    QTest.keyClick(log, Qt.Key.Key_Down)
    assert session.view.test.depth == 6
    QTest.keyClick(log, Qt.Key.Key_Right)
    assert session.boring.name == "SP2"


def test_the_panel_follows_the_selection_and_survives_losing_its_layers(bench, project, user):
    project.mapLayersByName("Borings")[0].selectByIds([7])
    assert bench.session.boring.name == "SP7"
    project.clear()
    user.wait(lambda: bench.session.path is None)
    assert bench.dock.values.toPlainText() == "" and not bench.dock.controls.isEnabled()


def test_a_reading_edited_in_qgis_changes_the_panel(bench, project, user):
    before = bench.session.view.result.modulus
    (readings,) = project.mapLayersByName("Readings")
    readings.startEditing()
    for row in readings.getFeatures('"test_id" = 1'):
        readings.changeAttributeValue(row.id(), readings.fields().lookupField("pressure_kpa"), 2 * row["pressure_kpa"])
    assert readings.commitChanges()
    assert bench.session.view.result.modulus > 2 * before


def test_us_units(commands, bench, user):
    modulus = bench.session.view.result.modulus
    commands.us_units.trigger()
    user.wait()
    assert "SP1 at 4.921 ft" in bench.dock.values.toPlainText()
    assert (
        legend(bench)[0].endswith(f"{modulus / 95.76:.1f} tsf") and bench.dock.log.axes[0].get_ylabel() == "Depth (ft)"
    )


def test_in_a_low_panel_the_labels_keep_apart_and_no_legend_hides_the_curve(bench, user):
    curve = bench.dock.curve
    curve.setFixedHeight(210)
    user.wait(lambda: curve.plot.axes.get_legend() is None)
    upper, lower = (axes.yaxis.label.get_window_extent(curve.get_renderer()) for axes in curve.figure.axes)
    assert lower.y0 > 0 and lower.y1 < upper.y0 and upper.y1 < 210


def test_calibrations_are_plotted(bench, user):
    bench.dock.test_tabs.setCurrentIndex(1)
    user.wait()
    _, tube = bench.dock.calibrations.figure.axes
    assert "a = 3.0" in tube.get_legend().get_texts()[1].get_text()


def test_selected_borings_are_compared_and_their_names_stay_text(bench, project, user):
    (borings,) = project.mapLayersByName("Borings")
    borings.startEditing()
    borings.changeAttributeValue(2, borings.fields().lookupField("boring"), r"_$\bad{$ <b>")
    borings.commitChanges()
    borings.selectByIds([2])
    assert r"_$\bad{$ <b> at 1.5 m" in bench.dock.values.toPlainText()
    borings.selectByIds([2, 5, 6])
    dialog = bench.compare()
    for tab, canvas in enumerate((dialog.logs, dialog.curves, dialog.chart)):
        dialog.tabs.setCurrentIndex(tab)
        user.wait(lambda canvas=canvas: canvas.figure)
        names = [text.get_text().split(",")[0].strip() for text in canvas.figure.legends[0].get_texts()]
        assert names[:3] == [r"_\$\bad{\$ <b>", "SP5", "SP6"]
    dialog.close()


def test_the_review_list_is_worked_from_the_keyboard(bench, run, small_site, tmp_path, user):
    (tmp_path / "odd.csv").write_text("boring,depth (m),EM (MPa),pL (MPa)\nX,2,0.01,0.8\nX,4,0.02,0.8\n")
    run("import", INPUTS=[tmp_path / "odd.csv"], SITE=small_site)
    user.wait()
    rows, count = bench.dock.review.list, bench.dock.review.list.topLevelItemCount()
    rows.setCurrentItem(rows.topLevelItem(0))
    QTest.keyClick(rows, Qt.Key.Key_R)
    assert (bench.session.boring.name, bench.session.view.test.depth) == ("X", 4)
    QTest.keyClick(rows, Qt.Key.Key_Return)
    assert [rows.topLevelItem(index).text(2) for index in (0, 1)] == ["rejected", "accepted"]
    bench.session.open(small_site)
    user.wait()
    assert rows.topLevelItemCount() == count - 2


def test_a_modulus_that_cannot_be_true_is_shown_and_then_accepted(bench, run, rows_of, small_site, tmp_path, user):
    (tmp_path / "odd.csv").write_text("boring,depth (m),EM (MPa),pL (MPa)\nX,2,678,0.8\n")
    run("import", INPUTS=[tmp_path / "odd.csv"], SITE=small_site)
    user.wait()

    def mapped(name):
        rows = rows_of(run("specificsettlement", SITE=small_site, OUTPUT=tmp_path / name)["OUTPUT"])
        return next(row for row in rows if row["boring"] == "X")

    rows = bench.dock.review.list
    rows.setCurrentItem(rows.topLevelItem(0))
    shown, before = bench.dock.values.toPlainText(), mapped("before.gpkg")
    assert "Modulus, not in use" in shown and "678" in shown
    assert before["ws_mm"] is None and "only if accepted in review" in before["warnings"]
    QTest.keyClick(rows, Qt.Key.Key_Return)
    rows.setCurrentItem(rows.topLevelItem(0))
    shown = bench.dock.values.toPlainText()
    assert rows.topLevelItem(0).text(2) == "accepted" and "678" in shown and "not in use" not in shown
    # Under one modulus, w_s = 67.8/E cm with E in bar (D.60).
    assert mapped("after.gpkg")["ws_mm"] == approx(0.1, rel=0.01)


def test_real_dilatometer_curves_open(commands, run, outside_data, tmp_path, user):
    ags = outside_data / "field-data/ags3/forth-crossing.ags"
    run("import", INPUTS=[ags], CRS="EPSG:27700", SITE=tmp_path / "site.gpkg")
    commands.open_site(tmp_path / "site.gpkg")
    bench, drawn = commands.workbench, 0
    for boring_id in bench.session.names:
        bench.session.show_boring(boring_id)
        for index in range(len(bench.session.boring.tests)):
            bench.session.show_test(index)
            assert "no prebored Ménard-type test" in bench.dock.values.toPlainText()
            drawn += bool(bench.dock.curve.plot and bench.dock.curve.plot.axes.get_ylabel() == "Radial strain (%)")
    # One of the 52 tests has no usable readings.
    assert drawn == 51
