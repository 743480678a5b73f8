"""A site in a project, while its file is migrated or given a coordinate system."""

from dataclasses import replace

import pytest
from osgeo import gdal, ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.invented.site import ORIGIN, invented_site
from pressuremeter.pmt_core.model.enumerations import SetAsidePart
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, SetAside
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import create_site, read_site, update_site
from pressuremeter.processing.cartography.sheet import find_layout, maps_of
from pressuremeter.processing.project.open_sites import reload_site, site_events, site_layers, site_table_of
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.project.site_layers import load_site
from pressuremeter.ui.stale_maps import find_stale_layers

UNPLACED = SetAside(SetAsidePart.TEST, None, "log.csv", 14, "X;2,5 / 3;<b>12</b>")
UNREAD = SetAside(SetAsidePart.TEST, 4.0, "book.xlsx, sheet X-4", 9, "X;4;n/a")


def stale(project, user):
    found = []
    find_stale_layers(project, found.append)
    user.wait(lambda: found)
    return found[0]


def moved(site, east, north, system):
    borings = (replace(one, position=(one.position[0] + east, one.position[1] + north)) for one in site.borings)
    return replace(site, borings=tuple(borings), crs_wkt=crs.wkt(system))


@pytest.mark.parametrize("name_is_taken", [False, True])
def test_a_saved_project_of_version_1_gains_the_additions_at_the_first_pick(
    commands, project, version_1, tmp_path, user, name_is_taken
):
    if name_is_taken:
        dataset = ogr.Open(str(version_1), 1)
        dataset.CreateLayer("set_aside", None, ogr.wkbPoint)
        dataset.ExecuteSQL("ALTER TABLE tests ADD COLUMN in_slotted_tube TEXT")
        dataset = None
        project.addMapLayer(QgsVectorLayer(f"{version_1}|layername=set_aside", "Mine"))
    before = version_1.read_bytes()
    commands.open_site(version_1)
    user.wait()
    assert project.write(str(tmp_path / "saved.qgs")) and project.read(str(tmp_path / "saved.qgs"))
    user.wait(lambda: commands.workbench.session.path)
    assert len(site_layers(project, version_1)) == 8 and version_1.read_bytes() == before

    commands.workbench.session.pick(remark="checked")
    user.wait()
    (tests,), (set_aside,) = (site_layers(project, version_1, table) for table in (schema.TESTS, schema.SET_ASIDE))
    column = tests.fields().field("in_slotted_tube" + "_pmt" * name_is_taken)
    assert (column.alias(), column.editorWidgetSetup().type()) == ("Made in a slotted tube", "CheckBox")
    assert [row["depth_m"] for row in tests.getFeatures()] == [
        t.depth for b in read_site(version_1).borings for t in b.tests
    ]
    relations = project.relationManager().referencingRelations(set_aside)
    assert sorted(one.referencedLayer().name() for one in relations if one.isValid()) == ["Borings", "Tests"]
    assert set_aside.fields().field("part").editorWidgetSetup().type() == "ValueMap"
    tree = project.layerTreeRoot()
    assert tree.findLayer(set_aside).parent() == tree.findLayer(tests).parent()
    assert [site_table_of(own) for own in project.mapLayersByName("Mine")] == [None] * name_is_taken

    project.removeMapLayer(set_aside)
    commands.workbench.session.pick(remark="checked again")
    assert len(site_layers(project, version_1)) == len(schema.DATA_TABLES) - 1


def test_rows_that_were_set_aside_are_reviewed_with_their_source(bench, small_site, user):
    boring = Boring("X", tests=(PressuremeterTest(4.0),), set_aside=(UNREAD, UNPLACED))
    update_site(
        small_site, lambda site: replace(site, borings=(*site.borings, boring, Boring("Y", set_aside=(UNPLACED,))))
    )
    site_events.changed.emit(small_site)
    user.wait()
    review, rows = bench.dock.review, bench.dock.review.list
    count = rows.topLevelItemCount()

    def states():
        return [tuple(rows.topLevelItem(index).text(column) for column in range(3)) for index in range(3)]

    def reviewed():
        return [entry.is_reviewed for one in read_site(small_site).borings for entry in one.set_aside]

    assert states() == [("X", "?", "to review"), ("Y", "?", "to review"), ("X", "4", "to review")]
    rows.setCurrentItem(rows.topLevelItem(0))
    assert review.causes.text().endswith('Set aside (test) from log.csv, row 14: "X;2,5 / 3;<b>12</b>".')
    assert "&lt;b&gt;12" in rows.topLevelItem(0).toolTip(3)
    QTest.keyClick(rows, Qt.Key.Key_R)
    assert "no test to reject" in bench.iface.messageBar().currentItem().text() and not any(reviewed())
    QTest.keyClick(rows, Qt.Key.Key_Return)
    QTest.keyClick(rows, Qt.Key.Key_Return)
    assert [state for *_, state in states()] == ["accepted", "accepted", "to review"]
    assert reviewed() == [False, True, True]
    assert all(
        "book.xlsx, sheet X-4, row 9" in text for text in (review.causes.text(), bench.dock.values.toPlainText())
    )
    bench.session.undo()
    assert states()[1][2] == "to review" and reviewed() == [False, True, False]
    bench.session.open(small_site)
    user.wait()
    assert rows.topLevelItemCount() == count - 1


@pytest.mark.parametrize("shift", [ORIGIN, (0, 0)])
def test_maps_on_a_local_grid_are_stale_and_then_refreshed_into_the_sites_new_system(
    commands, run, project, tmp_path, user, shift
):
    path = tmp_path / "site.gpkg"
    create_site(path, moved(invented_site(borings=9, tests=5).site, -shift[0], -shift[1], crs.LOCAL_GRID))
    (tmp_path / "more.csv").write_text("boring,depth (m),EM (MPa),pL (MPa)\nSP1,12,20,2\n")
    project.read(run("assess", INPUTS=[tmp_path / "more.csv"], FOLDER=tmp_path)["PROJECT"])
    points = next(one for one in project.mapLayers().values() if "settlement_points" in one.source())
    for name in ("own.shp", "own.geojson", "memory:"):
        if name == "memory:":
            copy = QgsVectorLayer("Point?crs=&field=ws_mm:double", "In memory", "memory")
        else:
            copy = QgsVectorLayer(run("specificsettlement", SITE=path, OUTPUT=tmp_path / name)["OUTPUT"], name)
        Recipe.read(points)._replace(run_id=name).attach(project.addMapLayer(copy), "OUTPUT", project)
    commands.open_site(path)
    user.wait()
    made = [one for one in project.mapLayers().values() if Recipe.read(one)]
    assert not project.crs().isValid() and stale(project, user) == []

    update_site(path, lambda site: moved(site, *shift, "EPSG:2154"))
    reload_site(project, path)
    (borings,) = site_layers(project, path, schema.BORINGS)
    assert borings.crs().authid() == project.crs().authid() == "EPSG:2154"
    assert borings.extent().xMinimum() == pytest.approx(min(one.position[0] for one in read_site(path).borings))
    assert points.name() in stale(project, user)

    commands.workbench.refresh_maps()
    user.wait()
    assert stale(project, user) == [] and len(made) == 12
    assert {one.name(): one.crs().authid() for one in made} == {one.name(): "EPSG:2154" for one in made}
    assert all(one.extent().intersects(borings.extent()) for one in made)
    for layer in made:
        if layer.name() not in ("In memory", "own.geojson"):
            dataset = gdal.OpenEx(layer.source().partition("|")[0])
            system = (dataset.GetLayer(0) if dataset.GetLayerCount() else dataset).GetSpatialRef()
            assert "Lambert" in system.GetName()
    views = maps_of(find_layout(project))
    assert len(views) == 2
    assert all(one.presetCrs().authid() == "EPSG:2154" and one.extent().contains(borings.extent()) for one in views)


def test_a_project_and_a_layer_keep_the_systems_that_the_user_chose(project, small_site, tmp_path):
    local = tmp_path / "local.gpkg"
    create_site(local, moved(invented_site(borings=2, tests=1).site, 0, 0, crs.LOCAL_GRID))
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    layers = [load_site(project, path).findLayers()[0].layer() for path in (small_site, local)]
    for layer in layers:
        layer.setCrs(QgsCoordinateReferenceSystem("EPSG:27700"))
    update_site(local, lambda site: moved(site, 0, 0, "EPSG:2154"))
    for path in (small_site, local):
        reload_site(project, path)
    assert [one.crs().authid() for one in (project, *layers)] == ["EPSG:3857", "EPSG:27700", "EPSG:2154"]
