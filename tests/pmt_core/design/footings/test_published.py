import math
from dataclasses import replace

import pytest
from pmt_core.design.footings.published import (
    BURIED_SILT,
    CASES,
    CEREMA,
    CLAY,
    FT,
    INCH,
    SAND,
    SAND_ON_A_SLOPE,
    THIN_SILT,
    TSF,
)
from pytest import approx
from scipy.integrate import tplquad


@pytest.mark.parametrize("case", CASES, ids=str)
def test_published_value(case):
    assert case.compute() == approx(case.published, rel=case.tolerance)


@pytest.fixture
def row(run, rows_of, site_of, tmp_path):
    def designed(profile, algorithm="footing", **parameters):
        output = tmp_path / f"{len(list(tmp_path.iterdir()))}.gpkg"
        run(algorithm, SITE=site_of(profile), OUTPUT=output, NOTE=output.with_suffix(".html"), **parameters)
        return rows_of(output)[0]

    return designed


def in_feet(width, length, depth, net_tsf=None):
    load = net_tsf and (net_tsf + 124 * depth / 2000) * TSF * width * length * FT**2
    return {"METHOD": 2, "WIDTH": width * FT, "LENGTH": length * FT, "DEPTH": depth * FT, "LOAD": load}


def point_load(z, y, x):
    return 3 * z**3 / (2 * math.pi * (x * x + y * y + z * z) ** 2.5)


def test_fhwa_examples_through_processing(row):
    first, second = row(CLAY, **in_feet(6, 13, 5)), row(SAND, **in_feet(7, 33, 5, 7.45), ALPHA=1 / 3)
    assert (first["q0_kpa"] + first["q_net_kpa"], first["q_allow_kpa"]) == approx((7.38 * TSF, 2.65 * TSF), rel=0.002)
    assert (first["settlement_mm"], second["settlement_mm"]) == approx((440 * INCH, 580 * INCH), abs=5 * INCH)
    assert (second["ple_kpa"], second["ed_mpa"] * 1000) == approx((19.6 * TSF, 200.7 * TSF), rel=0.003)
    third = row(SAND_ON_A_SLOPE, **in_feet(7, 33, 2), INCLINATION=5, EQUIVALENT_SLOPE=13.4)
    assert third["i_delta_beta"] == approx(0.633, abs=0.0005)
    # The book takes Δσ/q as 0.205, from a chart. Point loads summed over the base and through the layer give 0.198.
    stress = 4 / 6 * tplquad(point_load, 0, 3.25, 0, 16.5, 14.75, 20.75)[0]
    assert row(BURIED_SILT, **in_feet(6.5, 33, 5, 1))["s_soft_mm"] == approx(19.4 * FT * stress / 0.205, rel=0.003)
    raft = row(THIN_SILT, "raft", **in_feet(160, 160, 1.5), PRESSURE=0.633 * TSF)
    assert raft["settlement_mm"] == approx(125 * FT, rel=0.004)


def test_cerema_examples_through_processing(row):
    strip = row(CEREMA, SHAPE=1, WIDTH=3, DEPTH=0.8, LOAD=174, SHEAR=20.6)
    found = [strip[name] for name in ("ple_kpa", "de_m", "kp", "i_delta_beta", "q_net_kpa")]
    assert found == approx([993, 0.805, 0.860, 0.754, 644], rel=0.001)
    long = row(CEREMA, WIDTH=3, LENGTH=15, DEPTH=0.8, LOAD=118 * 15, ALPHA=0.5)
    assert (long["s_deviatoric_mm"], long["s_spherical_mm"]) == approx((1.16, 0.91), abs=0.005)
    near_slope = row(CEREMA, SHAPE=1, WIDTH=3, DEPTH=0.8, SLOPE=35, SLOPE_DISTANCE=3.5, BEHAVIOUR=0)
    assert near_slope["i_delta_beta"] == approx(0.86, abs=0.005)


def test_a_level_gives_the_same_as_its_depth(row):
    levelled = replace(CEREMA, boring=replace(CEREMA.boring, ground_level=101.3))
    assert row(levelled, SHAPE=1, WIDTH=3, LEVEL=100.5)["kp"] == approx(0.860, rel=0.001)
    assert "above the ground" in row(levelled, LEVEL=102)["warnings"]
    assert "no ground level" in row(CEREMA, LEVEL=100)["warnings"]
