import re
from dataclasses import replace
from math import cos, pi, radians, sin

import pytest
from pmt_core.design.piles.cases import soils
from pytest import approx
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContextScope,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsVectorLayer,
)
from shapely.geometry import MultiPoint, Point, box

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.store.sites import create_site
from pressuremeter.processing.algorithms.piles.pile_group import PileGroup

EAST, NORTH = 652000, 6861000
SQUARE = (-1, -1), (1, -1), (-1, 1), (1, 1)
A = soils((5, "fill", 400), (9, "clay", 400), (40, "marl", 2500), name="A", position=(EAST, NORTH), unit_weight=18)
B = soils((40, "clay", 1000), name="B", position=(EAST + 60, NORTH))


@pytest.fixture
def design(run, rows_of, site_of, tmp_path):
    """The groups by name, the piles with their points, and the run's other results."""

    def run_design(*profiles, **parameters):
        files = {"OUTPUT": tmp_path / "groups.gpkg", "PILE_LOADS": tmp_path / "piles.gpkg"}
        results = run("pilegroup", **{"SITE": site_of(*(profiles or (A, B))), "LENGTH": 14, **files, **parameters})
        layer = QgsVectorLayer(results["PILE_LOADS"], "", "ogr")
        points = [tuple(one.geometry().asPoint()) for one in layer.getFeatures()]
        piles = [{**row, "point": point} for row, point in zip(rows_of(results["PILE_LOADS"]), points)]
        return {row.get("name", row["boring"]): row for row in rows_of(results["OUTPUT"])}, piles, results

    return run_design


def piles_at(layer, *offsets, **more):
    features = ((Point(EAST + x, NORTH + y), {"name": f"P{n}"}) for n, (x, y) in enumerate(offsets, 1))
    return layer("Point", *features, **more)


def column(piles, field):
    return [pile[field] for pile in piles]


def test_a_grid_at_every_boring(design, rows_of, tmp_path):
    loads = {"LOAD": 4200, "MOMENT_X": 300, "MOMENT_Y": 800}
    groups, piles, results = design(COLUMNS=3, SPACING=2, **loads, COMPARISON=tmp_path / "methods.gpkg")
    assert column(piles, "head_load_kn") == approx([550, 650, 750, 650, 750, 850] * 2)
    assert piles[5]["point"] == approx((EAST + 2, NORTH + 1), abs=0.005)
    # The clay gives 0.5·325 + 0.7·1376 kN of creep load, over 1.265 and 1.1.
    assert groups["B"]["pile_rd_kn"] == approx(809, rel=0.001)
    assert column(piles[6:], "verdict") == ["pass"] * 5 + ["fail"]
    assert [(one["verdict"], one["failing_piles"]) for one in groups.values()] == [("pass", 0), ("fail", 1)]
    assert len(rows_of(results["COMPARISON"])) == 8


def test_a_turned_grid_turns_its_moments(design):
    _, piles, _ = design(B, ROWS=1, SPACING=2, ROTATION=30, LOAD=1000, MOMENT_Y=200)
    assert column(piles, "head_load_kn") == approx([400, 600])
    assert piles[1]["point"] == approx((EAST + 60 + cos(radians(30)), NORTH + sin(radians(30))), abs=0.005)


@pytest.mark.parametrize("system", ["EPSG:2154", "EPSG:4326", "EPSG:3857"])
def test_points_in_any_system_make_one_group(design, layer, system):
    groups, piles, _ = design(PILES=piles_at(layer, *SQUARE, crs=system), LOAD=400, MOMENT_Y=800, ROWS=5)
    [group] = groups.values()
    assert (group["boring"], group["pile_count"], group["spacing_m"]) == ("A", 4, approx(2, rel=0.001))
    assert column(piles, "head_load_kn") == approx([-100, 300, -100, 300], rel=0.002)
    assert column(piles, "name") == ["P1", "P2", "P3", "P4"]
    assert {"piles_in_tension", "input_unused"} <= set(group["notice_codes"].split())


def test_a_site_in_degrees_has_its_grid_in_metres_and_reads_it_back(design, layer, tmp_path):
    tests = tuple(replace(test, reported=result) for test, result in zip(B.boring.tests, B.results))
    # The edge of a UTM zone, where the metric system's north is furthest from the site's.
    boring, site = replace(B.boring, position=(5.9, 48.85), tests=tests), tmp_path / "degrees.gpkg"
    degrees, lambert = (QgsCoordinateReferenceSystem(code).toWkt() for code in ("EPSG:4326", "EPSG:2154"))
    create_site(site, Site((boring,), crs_wkt=degrees))
    _, piles, _ = design(SITE=site, SPACING=2, LOAD=2000, MOMENT_X=400)
    north, east = 1 / 111_206, 1 / 73_390
    assert piles[3]["point"] == approx((5.9 + east, 48.85 + north), abs=0.005 * north)
    drawn = layer("Point", *((Point(one), {}) for one in crs.transform(column(piles, "point"), degrees, lambert)))
    _, again, _ = design(SITE=site, PILES=drawn, LOAD=2000, MOMENT_X=400)
    assert column(again, "head_load_kn") == approx([400, 400, 600, 600], rel=1e-4)


def test_each_cap_takes_its_own_piles_and_a_bad_one_stops_no_other(design, layer):
    caps = layer(
        "Polygon",
        (box(EAST - 2, NORTH - 2, EAST + 2.4, NORTH + 2), {"name": "C1", "v": 1000.0}),
        (box(EAST + 3, NORTH - 1, EAST + 9, NORTH + 1), {"name": "C2", "v": 500.0}),
        (box(EAST + 20, NORTH - 1, EAST + 22, NORTH + 1), {"name": "C3", "v": 500.0}),
        (None, {"name": "C4", "v": 500.0}),
    )
    drawn = piles_at(layer, *SQUARE, (3.1, 0), (8, 0), (8, 0))
    groups, piles, results = design(FOUNDATIONS=caps, PILES=drawn, LOAD="field:v")
    # The cap's centre is 0.2 m east of its piles.
    assert column(piles[:4], "head_load_kn") == approx([200, 300, 200, 300], rel=0.001)
    assert [(one["group_name"], one["verdict"]) for one in piles[4:]] == [("C2", "not assessed")] * 3
    assert "P6 and P7" in groups["C2"]["warnings"] and (results["COUNT"], results["REFUSED"]) == (1, 3)


def test_a_multipoint_holds_several_piles(design, layer):
    drawn = layer("MultiPoint", (MultiPoint([(EAST + x, NORTH + y) for x, y in SQUARE]), {"name": "P"}))
    assert column(design(PILES=drawn)[1], "name") == ["P.1", "P.2", "P.3", "P.4"]


def test_a_pile_with_no_position_is_named(design, layer):
    with pytest.raises(QgsProcessingException, match="P2 has no position"):
        design(PILES=layer("Point", (Point(EAST, NORTH), {"name": "P1"}), (None, {"name": "P2"})))


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"ROWS": 2.5}, "whole number"),
        ({"COLUMNS": 0}, "at least 1"),
        ({"SPACING": 0.3}, "overlap"),
        ({"BITUMEN": True}, "Depth to which the ground settles"),
    ],
)
def test_impossible_input_stops_the_run(design, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        design(**parameters)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    "parameters",
    [
        {"ROWS": 3, "COLUMNS": 4, "SPACING": 1.5, "LOAD": 6000, "MOMENT_Y": 9000, "SETTLING_DEPTH": 9, "SURCHARGE": 40},
        {"ROWS": 9, "COLUMNS": 12, "LOAD": -9000, "LIMIT_STATE": 2, "METHOD": 1, "SECTION": 1},
        {"ROWS": 1, "COLUMNS": 1, "MOMENT_X": 100, "METHOD": 2},
    ],
)
def test_the_note(design, tmp_path, parameters, language):
    with speaking(language):
        design(A, **parameters, NOTE=tmp_path / "note.html")
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert note.count("<img") == 2 and not re.search(r"\b(nan|inf|None)\b", re.sub(r'src="[^"]*"', "", note))


def test_the_piles_are_styled_by_their_verdict(provider, site_of, project, tmp_path):
    files = {name: str(tmp_path / f"{name}.gpkg") for name in ("OUTPUT", "PILE_LOADS")}
    parameters = {"SITE": str(site_of(B)), "LOAD": 2200, "MOMENT_Y": 500, **files}
    context = QgsProcessingContext()
    context.expressionContext().appendScope(QgsExpressionContextScope())
    outcome = PileGroup.as_step(parameters, context, QgsProcessingFeedback())
    layer = project.addMapLayer(QgsVectorLayer(outcome.results["PILE_LOADS"], "piles"))
    outcome.present("PILE_LOADS", layer, project)
    assert [rule.label() for rule in layer.renderer().rootRule().children()][:2] == ["Passes", "Fails"]
    assert layer.labelsEnabled() and "head_load_kn" in layer.labeling().settings().fieldName


def test_a_dragged_group_settles_and_is_checked_as_under_a_cap(design, run, rows_of, site_of, tmp_path):
    common = {"LENGTH": 14, "SETTLING_DEPTH": 9, "SURCHARGE": 40}
    capped = design(A, **common, ROWS=2, COLUMNS=3, SPACING=1.5, LOAD=1800)[0]["A"]
    group = {"PILE_COUNT": 6, "GROUP_WIDTH": 2.1, "GROUP_LENGTH": 3.6, "LOAD": 300}
    files = {"OUTPUT": tmp_path / "settled.gpkg", "NOTE": tmp_path / "settled.html"}
    [settled] = rows_of(run("pilesettlement", SITE=site_of(A), **common, **group, **files)["OUTPUT"])
    fields = ("drag_kn", "group_efficiency", "group_rd_kn", "block_rd_kn")
    assert [settled[field] for field in fields] == approx([capped[field] for field in fields])
    assert settled["design_load_uls_kn"] == approx(1.35 * (300 + settled["drag_kn"]))
    assert settled["drag_kn"] > 0.6 * pi * 10 * 9
