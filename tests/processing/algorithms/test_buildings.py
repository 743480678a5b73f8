import json

import pytest
from pytest import approx
from qgis.core import (
    NULL,
    QgsExpression,
    QgsExpressionContext,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from shapely import affinity
from shapely.geometry import Point, Polygon, box

from pressuremeter.pmt_core.crs import transform
from pressuremeter.pmt_core.invented.site import channel_share
from pressuremeter.pmt_core.site.differential import ALLOWABLES, RIGIDITIES
from pressuremeter.processing.algorithms.buildings.structure_inputs import RIGIDITY, USE
from pressuremeter.processing.project.refresh import Refresh
from pressuremeter.processing.provider import algorithm_classes

EAST, NORTH = 602000, 6748000
SQUARE = (-20, -20, 10), (20, 20, 10), (-20, 20, 5), (20, -20, 5)
STRIP = 3.61897  # mm, and the house's figures: see test_buildings.py.
FOOTING = {"PRESSURE": 118, "WIDTH": 1}
FEET = "EPSG:2263"


def placed(shape):
    return affinity.translate(shape, EAST, NORTH)


HOUSE = placed(box(-5, -5, 5, 5))


@pytest.fixture
def site_of(run, tmp_path):
    def make(borings=SQUARE, crs="EPSG:2154", origin=(EAST, NORTH), unit=1.0):
        rows = [
            f"B{number},{origin[0] + x / unit},{origin[1] + y / unit},{crs},{depth},{modulus},{modulus / 10}"
            for number, (x, y, modulus) in enumerate(borings, 1)
            for depth in range(1, 16)
        ]
        (tmp_path / "tests.csv").write_text("\n".join(["boring,x,y,crs,depth_m,em_mpa,pl_net_mpa", *rows]))
        return run("import", INPUTS=[tmp_path / "tests.csv"], SITE=tmp_path / "site.gpkg", REPLACE=True)["SITE"]

    return make


@pytest.fixture
def verdicts(run, rows_of, tmp_path):
    def assess(site, buildings, **parameters):
        found = run("differentialsettlement", SITE=site, BUILDINGS=buildings, OUTPUT=tmp_path / "v.gpkg", **parameters)
        return rows_of(found["OUTPUT"])

    return assess


@pytest.fixture(scope="module")
def example(run, rows_of, checkout, tmp_path_factory):
    folder, examples = tmp_path_factory.mktemp("example"), checkout / "examples"
    site = run("import", INPUTS=[examples / "invented_site"], SITE=folder / "site.gpkg")["SITE"]
    buildings = examples / "invented_buildings.geojson"
    found = run("differentialsettlement", SITE=site, BUILDINGS=buildings, OUTPUT=folder / "verdicts.gpkg")
    return {row["name"]: row for row in rows_of(found["OUTPUT"])}


def test_the_warehouse_over_the_channel_fails(example):
    warehouse = example["Warehouse"]
    assert (warehouse["verdict"], warehouse["allowable_mm"], warehouse["kn"]) == ("fail", 8, 0.8)
    assert warehouse["passing_pressure_kpa"] < 150 and warehouse["p_exceeded"] > 0.9


@pytest.mark.parametrize("name", ["Offices", "Housing A"])
def test_a_building_on_good_ground_passes(example, name):
    assert (example[name]["verdict"], example[name]["allowable_mm"]) == ("pass", 5)


def test_the_example_has_buildings_on_and_off_the_channel(checkout):
    features = json.loads((checkout / "examples" / "invented_buildings.geojson").read_text())["features"]
    shares = {
        one["properties"]["name"]: [channel_share(x - EAST, y - NORTH) for x, y in one["geometry"]["coordinates"][0]]
        for one in features
    }
    assert min(shares["Warehouse"]) > 0.75 and max(shares["Offices"] + shares["Housing A"]) < 0.1


def test_a_building_on_good_ground_is_told_that_the_channel_weighs_on_it(example):
    assert "softer ground nearby" in example["Housing A"]["warnings"]


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326", "EPSG:3857"])
def test_the_house_by_hand_in_any_coordinate_system(site_of, layer, verdicts, crs):
    (row,) = verdicts(site_of(), layer("Polygon", (HOUSE, {}), crs=crs), RIGIDITY=1, USE=1, **FOOTING)
    figures = [row[name] for name in ("settlement_mm", "variability", "weighted_variability", "dw_mm")]
    assert figures == approx([1.5 * STRIP, 0.384900, 0.396225, 1.95535], rel=1e-5)
    assert (row["verdict"], row["passing_pressure_kpa"]) == ("pass", 273) and "silt is assumed" in row["warnings"]


def test_a_site_in_feet_is_worked_in_metres(site_of, layer, verdicts, run, rows_of, tmp_path):
    foot, origin = 1200 / 3937, (1_000_000, 200_000)
    site = site_of(crs=FEET, origin=origin, unit=foot)
    corners = transform([(origin[0] + x / foot, origin[1] + y / foot) for x, y, _ in SQUARE], FEET, "EPSG:2154")
    house = affinity.scale(Polygon(corners).convex_hull, 0.25, 0.25)
    (row,) = verdicts(site, layer("Polygon", (house, {}), crs=FEET), **FOOTING)
    assert row["dw_mm"] == approx(1.95535, rel=1e-4) and "outside" not in row["warnings"]
    piers = layer("Point", (Point(corners[0]), {}), (Point(corners[2]), {}), crs=FEET)
    found = run("supportsettlement", SITE=site, SUPPORTS=piers, OUTPUT=tmp_path / "s.gpkg", **FOOTING)
    assert found["WORST"] == approx(STRIP / 40, rel=1e-3)


def test_fields_constants_and_bad_buildings(site_of, layer, verdicts):
    bow_tie = placed(Polygon([(-5, -5), (5, 5), (5, -5), (-5, 5)]))
    buildings = layer(
        "Polygon",
        (HOUSE, {"q": "218", "rigidity": "low", "use": "industrial, no infill"}),
        (HOUSE, {"q": "heavy"}),
        (None, {"q": "118"}),
        (HOUSE, {"known": 20.0, "limit": 6.0, "use": "silo"}),
        (bow_tie, {}),
    )
    fields = {"PRESSURE_FIELD": "q", "SETTLEMENT_FIELD": "known", "ALLOWABLE_FIELD": "limit"}
    own, wordy, nowhere, known, crossed = verdicts(site_of(), buildings, **fields, **FOOTING)
    assert (own["settlement_mm"], own["kn"], own["allowable_mm"]) == approx((3 * STRIP, 0.8, 15), rel=1e-5)
    assert (wordy["verdict"], wordy["dw_mm"]) == ("not assessed", None) and '"heavy"' in wordy["warnings"]
    assert nowhere["warnings"] == "It has no geometry."
    assert (known["dw_mm"], known["verdict"]) == (approx(20 * 0.396225 / 1.1, rel=1e-5), "fail")
    assert (crossed["verdict"], crossed["pressure_kpa"]) == ("pass", 118) and '"q" is empty' in crossed["warnings"]


def test_a_constant_outranks_a_field_that_was_not_chosen(site_of, layer, verdicts):
    site, buildings = site_of(), layer("Polygon", (HOUSE, {"pressure_kpa": 500.0, "rigidity": "stiffened"}))
    # The dialog gives NULL for a field that was not chosen.
    (row,) = verdicts(site, buildings, RIGIDITY=0, DEPTH=0, PRESSURE_FIELD=NULL, USE=None, **FOOTING)
    assert (row["kn"], row["settlement_mm"]) == approx((0.8, 1.2 * 1.18 * 1.5 * STRIP), rel=1e-5)
    with pytest.raises(QgsProcessingException, match="footing's width"):
        verdicts(site, buildings)
    with pytest.raises(QgsProcessingException, match='no field "load"'):
        verdicts(site, buildings, PRESSURE_FIELD="load", WIDTH=1)


def labels_of(layer):
    expression, context = QgsExpression(layer.labeling().settings().fieldName), QgsExpressionContext()
    return [context.setFeature(feature) or expression.evaluate(context) for feature in layer.getFeatures()]


def loaded(name, project, **parameters):
    """The layers of a run, styled and added to the project."""
    context = QgsProcessingContext()
    context.setProject(project)
    algorithm = next(one for one in algorithm_classes() if name == one.NAME)
    outcome = algorithm.as_step(parameters, context, QgsProcessingFeedback())
    layers = {output: QgsVectorLayer(outcome.results[output], output) for output in outcome.presentations}
    for output, layer in layers.items():
        outcome.present(output, project.addMapLayer(layer), project)
    return list(layers.values())


def refresh(project, site):
    planned = Refresh.plan(project, site)
    return planned.apply(project, planned.compute(QgsProcessingContext(), QgsProcessingFeedback()))


def legend_of(layer):
    return [rule.label() for rule in layer.renderer().rootRule().children()]


def test_verdicts_are_labelled_and_refreshed(site_of, layer, project, tmp_path):
    site, name = site_of(), """O'Neil "A" [% 1 %]"""
    buildings = layer("Polygon", (HOUSE, {"name": name}), (placed(box(900, 0, 910, 9)), {"name": "Far"}))
    parameters = {"BUILDINGS": str(buildings), "OUTPUT": str(tmp_path / "v.gpkg"), "RIGIDITY": 1, "USE": 1, **FOOTING}
    (shown,) = loaded("differentialsettlement", project, SITE=site, **parameters)
    assert labels_of(shown) == [f"{name}\nPasses\nΔw 2.0 ≤ 5 mm", "Far\nNot assessed"]
    assert legend_of(shown) == ["Passes", "Not assessed"]

    site_of([(x, y, modulus / 4) for x, y, modulus in SQUARE])
    assert refresh(project, tmp_path / "site.gpkg") == 1
    assert (labels_of(shown)[0], legend_of(shown)[0]) == (f"{name} †\nFAILS\nΔw 7.8 > 5 mm", "Fails")


def test_supports_and_their_links(site_of, layer, project, rows_of, tmp_path):
    piers = [(placed(Point(x, y).buffer(1)), {"name": name}) for name, x, y in (("A", -20, -20), ("B", -20, 20))]
    supports = layer("Polygon", *piers, (None, {"name": "C"}), crs="EPSG:4326")
    outputs = {"OUTPUT": str(tmp_path / "s.gpkg"), "LINKS": str(tmp_path / "l.gpkg")}
    points, links = loaded(
        "supportsettlement", project, SITE=site_of(), SUPPORTS=str(supports), PRESSURE=218, WIDTH=1, **outputs
    )
    first, second, _ = rows_of(outputs["OUTPUT"])
    assert (first["neighbour"], second["neighbour"], first["basis"]) == ("B", "A", "boring at the support")
    assert (first["span_m"], first["distortion_mm_per_m"]) == approx((40, 2 * STRIP / 40), rel=1e-5)
    assert (labels_of(points), labels_of(links)) == (["A\n7.2 mm", "B\n14.5 mm", "C"], ["1/5500"])
    assert (legend_of(points), legend_of(links)) == (["At a boring, or given", "No settlement"], ["Under 1/2000"])


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326"])
def test_suggested_borings_keep_to_their_areas(provider, layer, project, rows_of, tmp_path, crs):
    points = [(placed(Point(2 * x, 2 * y)), {"ws_mm": 70.0 / modulus}) for x, y, modulus in SQUARE]
    boundary, excluded = placed(box(-40, -40, 40, 0)), placed(box(-10, -50, 10, 50))
    areas = {"BOUNDARY": boundary, "EXCLUDED": excluded, "BUILDINGS": placed(box(-30, -20, 30, -5))}
    (shown,) = loaded(
        "suggestborings",
        project,
        INPUT=str(layer("Point", *points, (HOUSE.centroid, {}), crs=crs)),
        COUNT=3,
        OUTPUT=str(tmp_path / "new.gpkg"),
        **{name: str(layer("Polygon", (shape, {}), crs="EPSG:3857")) for name, shape in areas.items()},
    )
    found = transform([tuple(one.geometry().asPoint()) for one in shown.getFeatures()], crs, "EPSG:2154")
    assert all(areas["BUILDINGS"].difference(excluded).contains(Point(at)) for at in found)
    assert [label.partition("\n")[0] for label in labels_of(shown)] == ["New 1", "New 2", "New 3"]
    gains = [row["gain_pct"] for row in rows_of(shown.source())]
    assert gains == sorted(gains, reverse=True) and rows_of(shown.source())[-1]["total_gain_pct"] == approx(sum(gains))


def test_suggestions_are_refreshed_after_the_points_they_come_from(site_of, project, tmp_path):
    (points,) = loaded("specificsettlement", project, SITE=site_of(), OUTPUT=str(tmp_path / "ws.gpkg"))
    (shown,) = loaded("suggestborings", project, INPUT=points, COUNT=1, OUTPUT=str(tmp_path / "new.gpkg"))
    assert next(shown.getFeatures()).geometry().asPoint().distance(EAST, NORTH) < 2
    site_of([*SQUARE, (0, 0, 7)])
    assert refresh(project, tmp_path / "site.gpkg") == 2
    assert next(shown.getFeatures()).geometry().asPoint().distance(EAST, NORTH) > 10


@pytest.mark.parametrize(("count", "words"), [(2, "at least three points"), (4, "on one line")])
def test_suggestions_need_points_that_span_an_area(run, layer, tmp_path, count, words):
    points = layer("Point", *((placed(Point(10 * n, 0)), {"ws_mm": n + 1.0}) for n in range(count)))
    with pytest.raises(QgsProcessingException, match=words):
        run("suggestborings", INPUT=points, OUTPUT=tmp_path / "new.gpkg")


def test_the_help_gives_the_figures_that_are_used():
    assert all(f"{use} ({1000 * value:g} mm)" in USE.help for use, value in ALLOWABLES.items())
    assert all(f"{name} (kn = {value})" in RIGIDITY.help.lower() for name, value in RIGIDITIES.items())


def test_the_advice_in_the_fields_can_be_typed_back(site_of, layer, verdicts):
    site, house = site_of(), layer("Polygon", (HOUSE, {}))
    given = {"RIGIDITY": 0, "USE": 0, "PRESSURE": 150, "WIDTH": 1}
    (row,) = verdicts(site, house, **given)
    assert (row["verdict"], row["passing_rigidity"], row["passing_use"]) == ("fail", "typical", "dwelling, normal")
    assert f"{row['passing_pressure_kpa']:g} kPa" in row["advice"]
    for taken in ({"DEPTH": row["passing_depth_m"]}, {"ALLOWABLE": row["passing_allowable_mm"]}, {"RIGIDITY": 1}):
        (again,) = verdicts(site, house, **{**given, **taken})
        assert (again["verdict"], again["advice"], again["passing_kn"]) == ("pass", None, None)
