"""How many real clicks a design takes, from an open project whose panel is closed."""

import shutil

import pytest
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDialogButtonBox

from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.ui.importing.dialog import ImportDialog

FILE_CHOOSER = 2
"""The clicks on its button and on its OK."""


def open_with_panel_closed(engineer, site):
    engineer.commands.open_site(site)
    engineer.wait()
    canvas = engineer.commands.iface.mapCanvas()
    canvas.unsetMapTool(canvas.mapTool())
    engineer.commands.workbench.dock.close()
    engineer.wait()


def test_a_pile_is_sized_at_a_clicked_boring_in_five_clicks(newcomer, site, run, rows_of, tmp_path):
    open_with_panel_closed(newcomer, site)
    newcomer.click_tool()
    newcomer.click_map(read_site(site).borings[2].position)
    newcomer.click_design_tab()
    newcomer.choose("pile")
    QTest.keyClicks(newcomer.tab.focusWidget(), "750")
    newcomer.click(newcomer.tab.size_button)
    assert newcomer.clicks == 5

    row = rows_of(run("sizepile", SITE=site, PERMANENT_LOAD=750, OUTPUT=tmp_path / "piles.gpkg", NOTE=None)["OUTPUT"])[
        2
    ]
    assert newcomer.design.place.name == row["boring"] == "SP3" and newcomer.design.verdict.value == "pass"
    assert float(newcomer.tab.form.fields["LENGTH"].entry) == pytest.approx(row["pile_length_m"])
    assert row["pile_length_m"] != 10


def test_a_buildings_footings_are_sized_in_eight_clicks(newcomer, project, run, rows_of, checkout, tmp_path):
    site, columns = tmp_path / "example.gpkg", checkout / "examples/invented_columns.geojson"
    run("import", INPUTS=[checkout / "examples/invented_site"], SITE=site)
    open_with_panel_closed(newcomer, site)
    layer = project.addMapLayer(QgsVectorLayer(str(columns), "Columns"))
    newcomer.click_tool()
    newcomer.click_design_tab()
    newcomer.choose("footing")
    newcomer.click(newcomer.tab.apply_button)
    dialog = newcomer.dialog
    newcomer.pick(dialog.target, dialog.target.findData(layer.id()))
    newcomer.click(dialog.sizes)
    newcomer.click(dialog.apply_button)
    assert newcomer.clicks == 8

    (case,) = read_cases(site)
    (shown,) = project.mapLayersByName(case.name)
    loads = {"PERMANENT_LOAD": "field:permanent_kn", "VARIABLE_LOAD": "field:variable_kn"}
    direct = run("sizefooting", SITE=site, FOUNDATIONS=columns, OUTPUT=tmp_path / "f.gpkg", NOTE=None, **loads)
    widths = [row["width_m"] for row in rows_of(direct["OUTPUT"])]
    assert case.algorithm == "sizefooting" and [row["width_m"] for row in shown.getFeatures()] == widths
    assert len(widths) == 12 and len(set(widths)) > 2 and all(widths)
    assert newcomer.tab.cases.tree.topLevelItem(0).text(0) == case.name


def test_real_logs_give_a_footing_on_retained_values_in_under_fifteen_clicks(newcomer, outside_data, tmp_path):
    names = ("seven-borings.xlsx", "seven-borings-positions.csv")
    files = [shutil.copyfile(outside_data / "field-data/logs" / name, tmp_path / name) for name in names]
    commands = newcomer.commands
    newcomer.wait()
    newcomer.click(commands.toolbar.widgetForAction(commands.toolbar.actions()[0]))
    dialog = commands.iface.findChild(ImportDialog)
    dialog.add_paths(map(str, files))
    newcomer.clicks += FILE_CHOOSER
    newcomer.user.wait(lambda: any(button.isVisible() for button in dialog.prompt.buttons))
    newcomer.click(next(button for button in dialog.prompt.buttons if button.text() == "bar"))
    newcomer.user.wait(dialog.import_button.isEnabled)
    QTest.keyClicks(dialog.focusWidget(), "2154\r")
    newcomer.user.wait(dialog.import_button.isEnabled)
    newcomer.click(dialog.import_button)
    newcomer.click(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Close))
    newcomer.click_tab("Ground")
    ground = commands.workbench.dock.pages.built["ground"]
    newcomer.click(ground.first_proposal)
    newcomer.click(ground.design.parent().widgetForAction(ground.design))
    assert newcomer.clicks < 15 and "Lambert-93" in newcomer.tab.session.site.crs_wkt
    assert newcomer.tab.grounds.parameters == {"GROUND": 3} and newcomer.design.utilisation > 0
