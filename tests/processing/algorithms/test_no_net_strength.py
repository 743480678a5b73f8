"""A test whose limit pressure is at or under p0 is the weakest ground, for every map and design."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, Picks, PressuremeterTest, Readings, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import results_of

WEAK_DEPTH = 4.5
LIMITS = (80, 66, 50)
"""p0 is 62.6 kPa at that depth."""


def boring_with(limit, name="B", east=0, rejected=False):
    def test_at(depth):
        if depth != WEAK_DEPTH:
            return PressuremeterTest(depth, reported=Result(Source.REPORTED, 12000, net_limit_pressure=1000))
        return PressuremeterTest(depth, reported=Result(Source.REPORTED, 800, limit), picks=Picks(rejected=rejected))

    tests = tuple(test_at(metre + 0.5) for metre in range(30))
    return Boring(name, (652000 + east, 6861000), water_depth=0.0, strata=(Stratum(0, 30, Soil.CLAY),), tests=tests)


@pytest.fixture
def rows(run, rows_of, site_of, tmp_path):
    def rows_for(algorithm, **parameters):
        borings = [boring_with(limit, f"B{n}", 20 * n) for n, limit in enumerate(LIMITS)]
        site = site_of(*(GroundProfile(one, [test.reported for test in one.tests]) for one in borings))
        run(algorithm, SITE=site, OUTPUT=tmp_path / "rows.gpkg", **parameters)
        return rows_of(tmp_path / "rows.gpkg")

    return rows_for


def test_it_keeps_a_value_and_its_modulus():
    for limit, net in zip(LIMITS, (17.43, 3.43, 1)):
        boring = boring_with(limit)
        result = results_of(Site(), boring)[4]
        assert (result.net_limit_pressure, result.modulus) == (approx(net, abs=0.01), 800)
        assert (Flag.LIMIT_BELOW_AT_REST in result.flags) == (limit == 50) and Flag.NOT_SELF_BEARING in result.flags


def test_only_rejecting_it_lets_its_neighbours_stand_in():
    boring = boring_with(50, rejected=True)
    assert GroundProfile(boring, results_of(Site(), boring)).net_limit_pressure_integral(4, 5).value == approx(1000)


@pytest.mark.parametrize("method", range(4))
def test_a_footing_that_fails_does_not_pass_on_a_weaker_test(rows, method):
    found = rows("footing", METHOD=method, WIDTH=3, DEPTH=1, LOAD=2300)
    assert [row["verdict"] for row in found] == ["fail"] * 3 and "no net strength" in found[2]["warnings"]
    assert found[0]["q_allow_kpa"] > found[1]["q_allow_kpa"] > found[2]["q_allow_kpa"]
    if method == 0:
        assert found[2]["ple_kpa"] == approx(1000 ** (3.5 / 4.5))


DESIGNS = [
    ("footing", {"WIDTH": 3, "LOAD": 400, "SHEAR": 40, "DEPTH": 4.2}, "q_allow_kpa"),
    ("raft", {"PRESSURE": 40}, "q_edge_kpa"),
    *(("pile", {"METHOD": method, "LENGTH": 4.5, "LOAD": 100}, "rc_kn") for method in range(4)),
    ("lateralpile", {"METHOD": 2, "LENGTH": 6, "SHEAR": 20}, "ultimate_shear_kn"),
    *(("lateralpile", {"METHOD": method, "LENGTH": 6, "SHEAR": 20}, None) for method in (0, 3, 4)),
    *(("sizepile", {"METHOD": method, "LOAD": 500}, None) for method in range(4)),
    ("pilesettlement", {"LENGTH": 4.6, "LOAD": 50}, None),
    ("sizefooting", {"LOAD": 500}, None),
    ("wall", {"HEIGHT": 3, "EMBEDMENT": 7, "PASSIVE": 1}, None),
]


@pytest.mark.parametrize(("algorithm", "parameters", "field"), DESIGNS)
def test_no_design_breaks_or_gains(rows, tmp_path, algorithm, parameters, field):
    found = rows(algorithm, **parameters, NOTE=tmp_path / "note.html")
    codes = {code for row in found for code in (row["notice_codes"] or "").split()}
    assert not {"no_result", "value_missing"} & codes
    assert all(math.isfinite(value) for row in found for value in row.values() if isinstance(value, float))
    if field:
        assert found[0][field] >= found[1][field] >= found[2][field]


def test_the_maps_count_it(rows):
    assert rows("parameter", PARAMETER=1, TOP=4, BASE=6)[2]["pl_net_mpa"] == approx(0.5005)


def test_no_strong_layer_runs_through_it(rows):
    assert [row["strong_depth_m"] for row in rows("depthtostrength", STRENGTH=0.5, THICKNESS=6)] == [5] * 3


def test_its_ratio_is_not_shown(rows):
    weakest = rows("reduce")[64]
    assert (weakest["pl_net_mpa"], weakest["alpha"], weakest["em_over_pl_net"]) == (0.001, 1, None)


def boring_with_readings(name, limit):
    """Each curve is elastic up to 60 % of its limit, which it reaches when the cavity has doubled."""
    strains = np.array([0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.15, 0.3, 0.6, 1.0, 1.1])
    shares = np.interp(strains, [0, 0.06, 0.15, 0.3, 1.0, 1.1], [0, 0.6, 0.75, 0.85, 1.0, 1.01])

    def test_at(depth):
        readings = Readings.of((limit if depth == WEAK_DEPTH else 1200) * shares, volume=100 + 635 * strains)
        return PressuremeterTest(depth, readings=readings, cell_volume=535.0)

    return replace(boring_with(limit, name), tests=tuple(test_at(metre + 0.5) for metre in range(12)))


@pytest.mark.parametrize(
    ("algorithm", "parameters", "field"),
    [
        ("footing", {"WIDTH": 3}, "q_allow_kpa"),
        ("loadsettlement", {"WIDTH": 2, "DEPTH": 3}, "q_peak_net_kpa"),
        ("lateralpile", {"METHOD": 1, "LENGTH": 5, "SHEAR": 20}, "ultimate_shear_kn"),
        ("lateralpile", {"METHOD": 3, "LENGTH": 5, "SHEAR": 20}, None),
    ],
)
def test_a_test_that_is_reduced_here_counts_too(run, rows_of, site_of, tmp_path, algorithm, parameters, field):
    borings = [boring_with_readings("Weak", 150), boring_with_readings("Weakest", 50)]
    site = site_of(*(GroundProfile(one, [None] * len(one.tests)) for one in borings))
    run(algorithm, SITE=site, OUTPUT=tmp_path / "rows.gpkg", NOTE=tmp_path / "note.html", **parameters)
    weak, weakest = rows_of(tmp_path / "rows.gpkg")
    assert not {"no_result", "value_missing", "curve_missing"} & set(weakest["notice_codes"].split())
    assert field is None or 0 < weakest[field] < weak[field]
