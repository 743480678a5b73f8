import gc

import pytest
from pytest import approx
from qgis.core import QgsPointXY, QgsProperty, QgsVectorLayer
from shapely.geometry import Point

from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.presentation import raise_above_its_maps


@pytest.fixture
def load(provider, project, monkeypatch):
    import processing

    # There is no layer tree here for Processing to select the new layers in.
    monkeypatch.setattr("processing.gui.Postprocessing.iface", None, raising=False)

    def loaded(name, output, **parameters):
        before = set(project.mapLayers())
        processing.runAndLoadResults(f"pmt:{name}", {output: "TEMPORARY_OUTPUT", **parameters})
        (made,) = set(project.mapLayers()) - before
        return project.mapLayer(made)

    return loaded


@pytest.mark.parametrize("output", ["TEMPORARY_OUTPUT", "footings.gpkg", "footings.shp"])
def test_a_design_on_foundations_and_its_map_are_refreshed(
    bench, load, run, rows_of, layer, project, small_site, tmp_path, user, output
):
    widths = [1 + number / 4 for number in range(9)]
    places = [(Point(one.position), {"b": width}) for one, width in zip(read_site(small_site).borings, widths)]
    foundations = project.addMapLayer(QgsVectorLayer(str(layer("Point", *places)), "Foundations"))
    inputs = {"FOUNDATIONS": foundations.id(), "SHAPE": 2, "WIDTH": QgsProperty.fromField("b"), "LOAD": 150}
    inputs.update(LIFE=50, CREEP_EXPONENT=0.03)
    designs = load("footing", "OUTPUT", OUTPUT=str(tmp_path / output) if "." in output else output, **inputs)
    field = "settlement" if output.endswith(".shp") else "settlement_mm"
    bands = load("contour", "BANDS", INPUT=designs.id(), FIELD=field)
    before = [row[field] for row in designs.getFeatures()]
    bench.session.pick(elastic_first=4, elastic_last=14)
    bench.refresh_maps()
    bench.refresh_maps()
    user.wait()
    assert [item.text() for item in bench.iface.messageBar().items()] == ["Refreshed 2 layers."]
    fresh = rows_of(run("footing", OUTPUT=tmp_path / "f.gpkg", **inputs)["OUTPUT"])
    expected, life = [row["settlement_mm"] for row in fresh], "settlement_life_mm"
    # A shapefile has no room for what tells these two names apart.
    lives = [row["settleme_1" if output.endswith(".shp") else life] for row in designs.getFeatures()]
    assert lives == approx([row[life] for row in fresh]) != expected
    after = [row[field] for row in designs.getFeatures()]
    assert after == approx(expected) and after[0] > 1.05 * before[0] and after[1:] == approx(before[1:])
    assert max(band["upper"] for band in bands.getFeatures()) == approx(max(after), rel=0.03) != max(before)


def test_new_bands_go_under_the_borings_and_the_buildings(load, run, project, checkout, small_files, tmp_path, user):
    buildings = checkout / "examples/invented_buildings.geojson"
    project.read(run("assess", INPUTS=[small_files], BUILDINGS=buildings, FOLDER=tmp_path)["PROJECT"])
    root, layers = project.layerTreeRoot(), set(project.mapLayers())
    marks, *others = [node.name() for node in root.children()]
    points = load("specificsettlement", "OUTPUT", DEPTH=2)
    bands = load("contour", "BANDS", INPUT=points.id())
    for new in (points, bands):
        # As the window does.
        node = root.findLayer(new)
        root.insertChildNode(0, node.clone())
        node.parent().removeChildNode(node)
    raise_above_its_maps(project, points.id())
    user.wait()
    assert [node.name() for node in root.children()] == [points.name(), marks, bands.name(), *others]
    assert root.children()[1].children()[1].name() == "Buildings" and set(project.mapLayers()) > layers


@pytest.mark.parametrize("is_on", [True, False])
def test_a_click_leaves_the_garbage_collector_as_it_was(bench, user, is_on):
    (gc.enable if is_on else gc.disable)()
    try:
        bench.show_boring_at(QgsPointXY(*bench.session.boring.position))
        assert not gc.isenabled()
        user.wait(lambda: gc.isenabled() == is_on)
        bench.collector.end()
        assert gc.isenabled() == is_on
    finally:
        gc.enable()
