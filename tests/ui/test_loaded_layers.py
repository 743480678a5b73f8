import gc
import re
import weakref
from itertools import permutations

import pytest
from pytest import approx
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsPointXY,
    QgsProperty,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize
from shapely.geometry import Point

from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.cartography.borings import style_borings
from pressuremeter.processing.framework.vector_layers import open_layer
from pressuremeter.processing.project.layer_order import arrange_soon
from pressuremeter.processing.project.recipe import Recipe
from pressuremeter.processing.project.site_layers import load_site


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


def test_no_provider_outlives_a_layer_that_a_refresh_opens(bench, load, tmp_path, user, monkeypatch):
    outlived = []

    def watched(*source):
        layer, providers = open_layer(*source), weakref.WeakSet()
        held = weakref.ref(layer)

        def provider():
            providers.add(found := QgsVectorLayer.dataProvider(held()))
            return found

        layer.dataProvider = provider
        weakref.finalize(layer, lambda: outlived.append(len(providers)))
        return layer

    for module in ("refresh", "own_columns"):
        monkeypatch.setattr(f"pressuremeter.processing.project.{module}.open_layer", watched)
    load("specificsettlement", "OUTPUT", OUTPUT=str(tmp_path / "points.gpkg"))
    bench.refresh_maps()
    user.wait()
    assert outlived == [0, 0, 0]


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
    arrange_soon(project, bands.id(), points.id())
    user.wait()
    assert [node.name() for node in root.children()] == [points.name(), marks, bands.name(), *others]
    assert root.children()[1].children()[1].name() == "Buildings" and set(project.mapLayers()) > layers


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_a_maps_layers_are_stacked_whatever_order_they_come_in(load, project, small_site, user, order):
    import processing

    load_site(project, small_site)
    root, points = project.layerTreeRoot(), load("specificsettlement", "OUTPUT")
    outputs = ("LINES", "BANDS", "SURFACE")
    processing.runAndLoadResults("pmt:contour", {"INPUT": points.id(), **dict.fromkeys(outputs, "TEMPORARY_OUTPUT")})
    made = {recipe.output: one for one in project.mapLayers().values() if (recipe := Recipe.read(one))}
    for index in order:
        node = root.findLayer(made[outputs[index]])
        root.insertChildNode(0, node.clone())
        node.parent().removeChildNode(node)
    for index in order:
        arrange_soon(project, made[outputs[index]].id(), points.id())
    user.wait()
    assert [node.layer() for node in root.children()[:4]] == [points, *(made[output] for output in outputs)]


@pytest.mark.parametrize(("group", "is_shown", "stays"), [(0, True, False), (1, False, False), (1, True, True)])
def test_an_output_lands_neither_among_the_sites_tables_nor_out_of_sight(
    load, project, small_site, user, group, is_shown, stays
):
    load_site(project, small_site)
    root = project.layerTreeRoot()
    root.addGroup("The user's own").setItemVisibilityChecked(is_shown)
    points = load("specificsettlement", "OUTPUT")
    node = root.findLayer(points)
    root.findGroups()[group].insertChildNode(0, node.clone())
    node.parent().removeChildNode(node)
    arrange_soon(project, points.id(), None)
    user.wait()
    assert root.findLayer(points).isVisible() and (root.findLayer(points).parent() is not root) == stays


def labels_drawn(layers, extent):
    view = QgsMapSettings()
    view.setLayers(layers)
    view.setDestinationCrs(layers[0].crs())
    view.setExtent(extent)
    view.setOutputSize(QSize(800, 800))
    scopes = QgsExpressionContext()
    scopes.appendScope(QgsExpressionContextUtils.mapSettingsScope(view))
    view.setExpressionContext(scopes)
    job = QgsMapRendererSequentialJob(view)
    job.start()
    job.waitForFinished()
    results = job.takeLabelingResults()
    return [label.labelText for label in results.labelsWithinRect(extent)]


def test_a_boring_is_labelled_by_the_uppermost_layer_alone(load, project, small_site):
    borings = load_site(project, small_site).findLayers()[0].layer()
    points, designs = load("specificsettlement", "OUTPUT"), load("footing", "OUTPUT", NOTE="")
    names = sorted(one.name for one in read_site(small_site).borings)
    for shown in ([designs], [designs, points], [designs, borings], [designs, points, borings], [points, designs]):
        texts = labels_drawn(shown, borings.extent().buffered(25))
        assert sorted(re.findall(r"SP\d+", " ".join(texts))) == names
        assert sum("kPa" in text for text in texts) == (len(names) if shown[0] is designs else 0)


@pytest.mark.parametrize("is_local", [False, True])
def test_many_borings_are_labelled_only_from_near(layer, is_local):
    grid = [(Point(7e5 + 20 * x, 6.6e6 + 20 * y), {"boring": f"B{x}-{y}"}) for x in range(40) for y in range(40)]
    borings = QgsVectorLayer(str(layer("Point", *grid)))
    style_borings(borings)
    if is_local:
        borings.setCrs(QgsCoordinateReferenceSystem())
    assert not labels_drawn([borings], borings.extent())
    assert len(labels_drawn([borings], QgsRectangle(7e5 - 15, 6.6e6 - 15, 7e5 + 95, 6.6e6 + 95))) == 25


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
