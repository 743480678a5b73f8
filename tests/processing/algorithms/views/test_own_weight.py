"""A year's settlement under own weight: for each metre, (1 − αp_L/2)/(αp_L/2) mm, with p_L in bar. D.60 §4.9."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx

from pressuremeter.pmt_core.model.formations import Formation, Span
from pressuremeter.pmt_core.store.sites import create_site, read_site

WHOLE, RANGE = 20, 21
SOFT, MEDIUM, FIRM = (2, 0.1), (1.8, 0.15), (10, 1)
"""In clay, α is 1 and 2/3, so each of the first two settles 1 mm for each metre."""
SOFTER = (1, 0.05)
"""3 mm for each metre."""


def log(*values):
    return [(depth + 0.5, *value) for depth, value in enumerate(values)]


@pytest.fixture
def sums(site_of, run, rows_of, tmp_path):
    def rows(logs, parameter=WHOLE, soil="clay", **more):
        borings = [(name, 30 * n, 25 * (n % 2), 10, tests) for n, (name, tests) in enumerate(logs.items())]
        site = site_of(*borings, strata=[(name, 0, 12, soil) for name in logs if soil])
        found = run("parameter", SITE=site, PARAMETER=parameter, OUTPUT=tmp_path / "sums.gpkg", **more)
        assert found["FIELD"] == "own_settlement_mm"
        return {row["boring"]: row for row in rows_of(found["OUTPUT"])}

    return rows


def test_the_sum_by_hand(sums):
    logs = {
        "A": log(FIRM, SOFT, SOFTER, MEDIUM, *[FIRM] * 7),
        "Menard": log(*[SOFT] * 10, FIRM),
        "Firm": log(*[FIRM] * 11),
    }
    rows = sums(logs)
    assert [row["own_settlement_mm"] for row in rows.values()] == approx([1 + 3 + 1, 10, 0])
    assert not any(row["in_doubt"] or row["is_lower_bound"] or row["notice_codes"] for row in rows.values())
    rows = sums(logs, RANGE, TOP=1.5, BASE=2.5)
    assert [row["own_settlement_mm"] for row in rows.values()] == approx([0.5 + 1.5, 1, 0])


def test_what_is_missing_is_said(sums):
    rows = sums(
        {
            "Ends soft": log(FIRM, SOFT, SOFT),
            "Short": log(FIRM, FIRM, FIRM),
            "No limit": log(FIRM, (2, None), SOFT, *[FIRM] * 8),
            "No modulus": log((None, 0.1), *[FIRM] * 10),
            "Low bound": log((2, ">0.1"), *[FIRM] * 10),
            "High bound": log(*[(30, ">2")] * 11),
            "Nothing": log((2, None)),
            "Self-bearing": log(*[(2.8, 0.35)] * 11),
        }
    )
    found = {name: (row["own_settlement_mm"], row["in_doubt"]) for name, row in rows.items()}
    assert found == {
        "Ends soft": (approx(2), True),
        "Short": (0, True),
        "No limit": (approx(1.5), False),
        "No modulus": (approx(3), True),
        "Low bound": (approx(1), True),
        "High bound": (0, False),
        "Nothing": (None, False),
        "Self-bearing": (0, False),
    }
    codes = ["ends_in_settling_ground", "low_coverage", "value_missing", "value_missing", "lower_bound"]
    assert all(code in row["notice_codes"] for code, row in zip(codes, rows.values()))
    assert [name for name, row in rows.items() if row["is_lower_bound"]] == ["Ends soft"]


def test_with_no_log_the_soil_is_assumed_and_only_weak_ground_says_so(sums):
    rows = sums({"Weak": log((2, 0.2), *[FIRM] * 10), "Firm": log(*[FIRM] * 11)}, soil=None)
    assert (rows["Weak"]["own_settlement_mm"], rows["Weak"]["notice_codes"]) == (approx(1), "soil_assumed")
    assert rows["Weak"]["in_doubt"] and not rows["Firm"]["notice_codes"]


@pytest.mark.parametrize("soft", [SOFTER, FIRM])
def test_zeros_are_mapped_and_the_map_stops_at_zero(sums, run, tmp_path, soft):
    sums({f"B{n}": log(soft if n == 1 else FIRM, *[FIRM] * 10) for n in range(6)})
    points, surface = tmp_path / "sums.gpkg", tmp_path / "map.tif"
    found = run("contour", INPUT=points, FIELD="own_settlement_mm", SURFACE=surface, BANDS="memory:", CELL_SIZE=1)
    raster = gdal.Open(str(surface))
    band = raster.GetRasterBand(1)
    values = np.ma.masked_invalid(np.ma.masked_equal(band.ReadAsArray(), band.GetNoDataValue()))
    assert 0 <= values.min() < 0.05 and values.max() == approx(3 if soft is SOFTER else 0, abs=0.3)
    assert "negative" not in found["WARNINGS"]


def test_a_formation_is_summed_alone(site_of, run, rows_of, tmp_path):
    borings = [(name, x, 0, 10, log(*[SOFT] * 4, *[FIRM] * 7)) for name, x in (("A", 0), ("B", 30))]
    site = read_site(Path(site_of(*borings, strata=[(name, 0, 12, "clay") for name in "AB"])))
    spans = (Span(0, 1.5, "Fill"), Span(1.5, 11, "Clay"))
    site = replace(site, formations=(Formation("Fill"), Formation("Clay")))
    create_site(
        tmp_path / "model.gpkg", replace(site, borings=tuple(replace(one, spans=spans) for one in site.borings))
    )
    for name, expected in (("Fill", 1.5), ("Clay", 2.5)):
        found = run(
            "parameter", SITE=tmp_path / "model.gpkg", PARAMETER=WHOLE, FORMATION=name, OUTPUT=tmp_path / "f.gpkg"
        )
        assert [row["own_settlement_mm"] for row in rows_of(found["OUTPUT"])] == approx([expected] * 2)
