"""Footings, supports and buildings under each other's loads, against Newmark's factors on uniform ground."""

import math
from pathlib import Path

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx
from qgis.core import QgsProcessingException
from scipy.integrate import quad
from shapely import affinity
from shapely.geometry import LineString, Point, box

from pressuremeter.pmt_core.quantities import PASSING_ALLOWABLE
from pressuremeter.pmt_core.store.cases import read_cases

X, Y = 700000, 6600000
ALPHA, MODULUS, BASE = 2 / 3, 8000, 20
PAD = {"WIDTH": 2, "DEPTH": 1, "LOAD": 4 * 168}
"""Its net pressure is 150 kPa."""
ON = {"NEIGHBOURS": True, "SUBSTRATUM_DEPTH": BASE}


def newmark(a, b, z):
    """Under a corner of a rectangle whose sides have signs."""
    r = math.sqrt(a * a + b * b + z * z)
    return (math.atan2(a * b, z * r) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / (2 * math.pi)


def expected(west, south, east, north, pressure, depth=1):
    """In mm, of the ground under a depth of 1 m at the origin."""

    def share(z):
        return newmark(east, north, z) - newmark(west, north, z) - newmark(east, south, z) + newmark(west, south, z)

    return 1000 * ALPHA * pressure / MODULUS * quad(share, 1 - depth, BASE - depth)[0]


@pytest.fixture
def site(site_of):
    layers = (BASE, "clay", MODULUS, 1200)
    return site_of(layered_ground(layers, position=(X, Y), alpha=ALPHA))


@pytest.fixture
def placed(layer):
    def make(*shapes, crs="EPSG:2154", **fields):
        features = [
            (affinity.translate(shape, X, Y), {"name": f"F{at}", **{key: one[at] for key, one in fields.items()}})
            for at, shape in enumerate(shapes)
        ]
        return layer(shapes[0].geom_type, *features, crs=crs)

    return make


@pytest.fixture
def rows(run, rows_of, site, tmp_path):
    def of(algorithm, **parameters):
        output = tmp_path / f"out{len(list(tmp_path.iterdir()))}.gpkg"
        silent = {"NOTE": None} if "footing" in algorithm or algorithm == "raft" else {}
        of.results = run(algorithm, **{"SITE": site, "OUTPUT": output, **silent, **parameters})
        return rows_of(output)

    return of


def added(rows):
    return [row["neighbour_settlement_mm"] for row in rows]


def test_two_footings_settle_each_other_and_it_turns_the_verdict(rows, placed, tmp_path):
    pads = placed(Point(0, 0), Point(3, 0), Point(45, 0))
    alone = rows("footing", FOUNDATIONS=pads, **PAD, GAP=1)
    limit, note = alone[0]["settlement_mm"] + 0.5, tmp_path / "note.html"
    found = rows("footing", FOUNDATIONS=pads, **PAD, **ON, GAP=1, SETTLEMENT_LIMIT=limit, NOTE=note)
    assert added(found)[:2] == approx([expected(2, -1, 4, 1, 150)] * 2, rel=0.005) and added(found)[2] < 0.01
    assert found[0]["own_settlement_mm"] == approx(alone[0]["settlement_mm"])
    assert found[0]["settlement_mm"] == approx(alone[0]["settlement_mm"] + added(found)[0])
    assert [row["verdict"] for row in found] == ["fail", "fail", "pass"]
    assert found[0]["q_allow_kpa"] < 168 and found[0]["main_neighbours"] == "F1 (100 %)"
    assert "neighbouring_footings_left_out" not in found[0]["notice_codes"]
    assert "neighbour_settlement_mm" not in alone[0] and "Settlement from the other loads" in note.read_text("utf-8")


def test_with_the_switch_off_only_crowded_rows_say_so(rows, placed):
    found = rows("footing", FOUNDATIONS=placed(Point(0, 0), Point(3, 0), Point(12, 0)), **PAD)
    assert ["neighbouring_footings_left_out" in row["notice_codes"] for row in found] == [True, True, False]


def test_order_place_and_direction_change_nothing_and_more_loads_never_help(rows, placed):
    points = [Point(*one) for one in np.random.default_rng(3).uniform(-20, 20, (9, 2))]
    given = {**PAD, **ON, "LENGTH": 4, "LOAD": 1200}
    found = added(rows("footing", FOUNDATIONS=placed(*points), **given))
    assert sum("point at each" in line for line in rows.results["log"].splitlines()) == 1
    moved = [affinity.translate(affinity.rotate(one, 37, (0, 0)), 5, -3) for one in points[::-1]]
    assert added(rows("footing", FOUNDATIONS=placed(*moved, crs="EPSG:4326"), **given))[::-1] == approx(found, rel=1e-4)
    assert (np.array(added(rows("footing", FOUNDATIONS=placed(*points[:5]), **given))) < found[:5]).all()


def test_a_drawn_shape_gives_the_direction_and_a_point_takes_the_worst(rows, placed):
    given = {**ON, "WIDTH": 2, "LENGTH": 6, "LOAD": 12 * 168}
    drawn = rows("footing", FOUNDATIONS=placed(box(-1, -3, 1, 3), box(5, -3, 7, 3)), **given)
    points = rows("footing", FOUNDATIONS=placed(Point(0, 0), Point(6, 0)), **given)
    assert added(drawn)[0] == approx(expected(5, -3, 7, 3, 150), rel=0.005)
    assert added(points)[0] == approx(expected(3, -1, 9, 1, 150), rel=0.005) and added(points) > added(drawn)
    given = {**ON, "SHAPE": 1, "WIDTH": 1, "LOAD": 168}
    lines = placed(LineString([(0, -5), (0, 5)]), LineString([(4, -5), (4, 5)]))
    assert added(rows("footing", FOUNDATIONS=lines, **given))[0] == approx(expected(3.5, -5, 4.5, 5, 150), rel=0.005)
    endless = added(rows("footing", FOUNDATIONS=placed(Point(0, 0), Point(4, 0)), **given))
    assert endless[0] == approx(expected(3.5, -1e4, 4.5, 1e4, 150), rel=0.005)


def test_a_fill_adds_and_an_excavation_takes_nothing_off(rows, placed):
    loads = placed(box(3, -10, 23, 10), box(-20, -10, -2, 10), q=[40.0, -60.0])
    given = {**PAD, "LOADS": loads, "LOADS_PRESSURE": "field:q", "SUBSTRATUM_DEPTH": BASE}
    assert added(rows("footing", **given)) == approx([expected(3, -10, 23, 10, 40, 0)], rel=0.005)
    assert added(rows("footing", **given, ALPHA=1 / 3)) == approx([expected(3, -10, 23, 10, 20, 0)], rel=0.005)
    (row,) = rows("footing", **PAD, LOADS=placed(box(-30, -30, 30, 30)), LOADS_HEIGHT=60)
    assert (row["verdict"], row["settlement_mm"]) == ("fail", None)
    assert "fails_under_neighbours" in row["notice_codes"]


def test_an_unknown_load_is_named(rows, placed):
    pads = placed(Point(0, 0), Point(5, 0), Point(30, 0), load=[600.0, None, 600.0])
    near, _, far = rows("footing", FOUNDATIONS=pads, **ON, LOAD="field:load")
    assert near["in_doubt"] and not far["in_doubt"]
    assert all("neighbour_unknown" in row["notice_codes"] and "F1" in row["warnings"] for row in (near, far))
    loads = placed(box(3, -10, 23, 10), box(-9, -5, -4, 5), q=[None, 20.0])
    (row,) = rows("footing", **PAD, LOADS=loads, LOADS_PRESSURE="field:q")
    assert row["in_doubt"] and "neighbour_unknown" in row["notice_codes"] and "F0" in row["warnings"]
    with pytest.raises(QgsProcessingException):
        rows("footing", **PAD, **ON)
    with pytest.raises(QgsProcessingException):
        rows("footing", **PAD, LOADS=placed(box(3, -10, 23, 10)))


def test_sized_footings_pass_when_they_are_checked_together(rows, placed):
    points, loads = [Point(5 * at, 0) for at in range(4)], [500.0, 900.0, 800.0, 400.0]
    given = {"LOAD": "field:load", "SETTLEMENT_LIMIT": 16}
    alone = rows("sizefooting", FOUNDATIONS=placed(*points, load=loads), **given)
    sized = rows("sizefooting", FOUNDATIONS=placed(*points, load=loads), **given, **ON, TYPES=2)
    assert all(one["width_m"] > other["width_m"] for one, other in zip(sized, alone))
    built = placed(*points, load=loads, b=[row["type_width_m"] for row in sized])
    checked = rows("footing", FOUNDATIONS=built, WIDTH="field:b", **given, **ON)
    for one, other in zip(sized, checked):
        assert other["utilisation"] <= one["type_utilisation"] + 1e-9 <= 1 + 1e-9
        assert other["utilisation"] == approx(one["type_utilisation"], rel=0.03)


def test_a_raft_takes_its_worst_point(rows, placed):
    rafts = placed(box(-10, -5, 0, 5), box(2, -5, 12, 5))
    found = rows("raft", FOUNDATIONS=rafts, SIZE_FROM_FOOTPRINT=True, PRESSURE=68, **ON)
    assert added(found) == approx([expected(2, -5, 12, 5, 50)] * 2, rel=0.005)


def test_supports_take_it_in_their_distortion_with_heave_too(rows, placed):
    given = {"SUPPORTS": placed(Point(0, 0), Point(4, 0)), "PRESSURE": 168, "WIDTH": 2, "LENGTH": 2}
    found = rows("supportsettlement", **given, **ON)
    assert added(found) == approx([expected(3, -1, 5, 1, 150)] * 2, rel=0.005)
    fill = {"LOADS": placed(box(6, -10, 26, 10)), "SUBSTRATUM_DEPTH": BASE}
    near, far = expected(2, -10, 22, 10, 40, 0), expected(6, -10, 26, 10, 40, 0)
    found = rows("supportsettlement", **given, **fill, LOADS_PRESSURE=40)
    assert found[0]["distortion_mm_per_m"] == approx((near - far) / 4, rel=0.005)
    assert found[1]["settlement_mm"] == approx(found[1]["own_settlement_mm"] + near, rel=0.005)
    dug = rows("supportsettlement", **given, **fill, LOADS_PRESSURE=-40)
    assert added(dug) == [0, 0] and 0 < dug[0]["distortion_mm_per_m"] < found[0]["distortion_mm_per_m"]


def test_a_building_takes_the_difference_across_it(rows, placed):
    buildings = placed(box(-18, -6, 0, 6), box(3, -10, 23, 10), mean_pressure_kpa=[None, 40.0])
    given = {"BUILDINGS": buildings, "PRESSURE": 80, "WIDTH": 0.6, "RIGIDITY": 1, "ALLOWABLE": 4}
    alone = rows("differentialsettlement", **given)[0]
    found, other = rows("differentialsettlement", **given, **ON)
    difference = expected(3, -10, 23, 10, 40) - expected(13, -10, 33, 10, 40)
    mean = np.mean([expected(3 + x, -10 + y, 23 + x, 10 + y, 40) for x in np.arange(0.5, 18) for y in (1, 3, 5)])
    assert found["neighbour_settlement_mm"] == approx(mean, rel=0.05)
    more = (difference + found["neighbour_settlement_mm"] * found["weighted_variability"]) / 1.1
    assert found["neighbour_differential_mm"] == approx(more, rel=0.02)
    assert found["dw_mm"] == approx(alone["dw_mm"] + found["neighbour_differential_mm"])
    assert (alone["verdict"], found["verdict"]) == ("pass", "fail")
    assert found["passing_pressure_kpa"] is None and found[PASSING_ALLOWABLE.field] >= found["dw_mm"]
    assert "neighbour_unknown" in other["notice_codes"]


@pytest.mark.parametrize("algorithm", ["footing", "supportsettlement"])
def test_a_case_keeps_the_layer_of_loads(rows, placed, run, rows_of, site, algorithm):
    loads, pads = placed(box(3, -10, 23, 10), q=[40.0]), placed(Point(0, 0), Point(-4, 0))
    own = {"FOUNDATIONS": pads, **PAD} if algorithm == "footing" else {"SUPPORTS": pads, "PRESSURE": 168, "WIDTH": 2}
    given = {**own, **ON, "LOADS": loads, "LOADS_PRESSURE": "field:q"}
    direct = added(rows(algorithm, **given))
    stored = run(algorithm, SITE=site, OUTPUT="TEMPORARY_OUTPUT", CASE="Kept", **given)["OUTPUT"]
    assert Path(str(loads)).name not in repr(read_cases(Path(site))[0].inputs)
    assert run("runcases", SITE=site)["BROKEN"] == 0
    assert added(rows_of(stored)) == approx(direct)
