"""Footings, rafts, supports and buildings, where they meet on one site."""

import pytest
from layered_ground import layered_ground
from pytest import approx
from shapely import affinity
from shapely.geometry import Point, box

X, Y = 652000, 6861000
WAREHOUSE = affinity.rotate(box(X - 26, Y - 14, X + 26, Y + 14), 30)


@pytest.fixture
def row(run, rows_of, site_of, tmp_path):
    site = site_of(
        layered_ground((4, "sand", 20e3, 2000), (6, "clay", 3400, 200), (40, "sand", 20e3, 2000), position=(X, Y))
    )

    def first(algorithm, **parameters):
        output = tmp_path / f"{len(list(tmp_path.iterdir()))}.gpkg"
        run(algorithm, SITE=site, OUTPUT=output, **parameters)
        return rows_of(output)[0]

    return first


def test_supports_and_buildings_take_the_buried_soft_layer(row, layer):
    footing = row("footing", METHOD=3, WIDTH=3, LOAD=218 * 9)
    size = {"PRESSURE": 218, "WIDTH": 3, "LENGTH": 3}
    support = row("supportsettlement", SUPPORTS=layer("Point", (Point(X, Y), {"name": "P"})), **size)
    building = row("differentialsettlement", BUILDINGS=layer("Polygon", (WAREHOUSE, {"name": "W"})), **size)
    assert [one["settlement_mm"] for one in (footing, support, building)] == approx([26.1] * 3, abs=0.05)
    assert all("not_self_bearing" in one["notice_codes"] for one in (footing, support, building))


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326"])
def test_a_raft_takes_the_size_of_its_footprint(row, layer, crs):
    buildings = layer("Polygon", (WAREHOUSE, {"name": "W"}), crs=crs)
    fitted, typed, default = (
        row("raft", FOUNDATIONS=buildings, **size)
        for size in ({"SIZE_FROM_FOOTPRINT": True}, {"WIDTH": 28, "LENGTH": 52}, {})
    )
    assert fitted["settlement_mm"] == approx(typed["settlement_mm"], rel=1e-3)
    assert ["footprint_differs" in one["notice_codes"] for one in (fitted, typed, default)] == [False, False, True]
    assert default["in_doubt"] and "52 × 28 m" in default["warnings"]


def test_a_circle_is_not_the_size_of_a_long_footprint(row, layer):
    buildings = layer("Polygon", (WAREHOUSE, {"name": "W"}))
    circle, strip = (row("raft", FOUNDATIONS=buildings, SIZE_FROM_FOOTPRINT=True, SHAPE=shape) for shape in (2, 1))
    assert ["footprint_differs" in one["notice_codes"] for one in (circle, strip)] == [True, False]


def test_a_point_has_no_footprint(row, layer):
    points = layer("Point", (Point(X, Y), {"name": "P"}))
    assert "footprint_differs" not in row("raft", FOUNDATIONS=points)["notice_codes"]
    for places in ({"FOUNDATIONS": points}, {}):
        assert "no_result" in row("raft", SIZE_FROM_FOOTPRINT=True, **places)["notice_codes"]
