"""Permanent and variable loads, and the schedule of a layer of columns."""

import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx
from qgis.core import QgsProcessingException
from shapely.geometry import Point

X, Y = 652000, 6861000
LAYERS = ((4, "clay", 8000, 700), (30, "sand", 25000, 2200))


@pytest.fixture
def designer(run, rows_of, site_of, tmp_path):
    def on(*layers):
        site = site_of(layered_ground(*layers, position=(X, Y)))

        def design(algorithm, **parameters):
            output = tmp_path / f"{len(list(tmp_path.iterdir()))}.gpkg"
            design.results = run(algorithm, **{"SITE": site, "OUTPUT": output, "NOTE": None, **parameters})
            return rows_of(output) if "FOUNDATIONS" in parameters else rows_of(output)[0]

        return design

    return on


@pytest.fixture
def on_sand(designer):
    """At its surface, NF P94-261 allows 2760/2.76 kPa in service, and 2760/1.68 kPa at the ULS."""
    return designer((30, "sand", 27600, 2760))


def test_the_row_names_the_combination_that_governs(on_sand):
    loads = {"DEPTH": 0, "WIDTH": 2, "PERMANENT_LOAD": 2000, "VARIABLE_LOAD": 1500}
    row = on_sand("footing", **loads)
    assert (row["utilisation"], row["verdict"]) == (approx(3500 / 4000), "pass")
    assert row["governed_by"] == "Bearing capacity: SLS, characteristic (G + Q)"
    assert row["settlement_mm"] == approx(on_sand("footing", DEPTH=0, WIDTH=2, LOAD=2450)["settlement_mm"])
    assert row["q_allow_kpa"] == approx(1000 * 2450 / 3500)

    row = on_sand("footing", **loads, VARIABLE_FACTOR=3)
    assert (row["utilisation"], row["verdict"]) == (approx((2700 + 4500) / (4 * 2760 / 1.68)), "fail")
    assert row["combination"] == "ULS, fundamental (1.35G + 3Q)"

    row = on_sand("footing", **loads, PSI2=0.8, SETTLEMENT_LIMIT=1)
    assert row["combination"] == "SLS, quasi-permanent (G + 0.8Q)"


def test_the_weight_of_a_footing_is_factored_as_a_permanent_load(designer):
    design, plan = designer(*LAYERS), {"DEPTH": 1.5, "WIDTH": 2, "PERMANENT_FACTOR": 2.5}
    added = design("footing", **plan, PERMANENT_LOAD=300, VARIABLE_LOAD=100, ADD_WEIGHT=True)
    included = design("footing", **plan, PERMANENT_LOAD=300 + 18 * 1.5 * 4, VARIABLE_LOAD=100)
    assert added["combination"].startswith("ULS") and added["utilisation"] == approx(included["utilisation"])


def test_sliding_is_checked_under_the_least_vertical_load(on_sand):
    row = on_sand("footing", PERMANENT_LOAD=200, VARIABLE_LOAD=400, SHEAR=70, FRICTION_ANGLE=30, WIDTH=3)
    assert row["utilisation"] == approx(1.5 * 70 / (200 * math.tan(math.radians(30)) / 1.21))
    assert (row["verdict"], row["combination"]) == ("fail", "ULS, fundamental (G)")


@pytest.mark.parametrize("algorithm", ["footing", "pile"])
@pytest.mark.parametrize("method", range(4))
def test_the_utilisation_is_the_greatest_of_the_single_loads(designer, algorithm, method):
    design, random = designer(*LAYERS), np.random.default_rng(method)
    permanent, variable, share = random.uniform(100, 900), random.uniform(0, 900), random.uniform(0, 1)
    single = {0: permanent + share * variable, 1: permanent + variable, 2: 1.35 * permanent + 1.5 * variable}
    # FHWA and Ménard have only the working load.
    states = [0, 1, 2] if method < 2 else [1]
    rows = [design(algorithm, METHOD=method, LOAD=single[state], LIMIT_STATE=state) for state in states]
    row = design(algorithm, METHOD=method, PERMANENT_LOAD=permanent, VARIABLE_LOAD=variable, PSI2=share)
    worst = max(rows, key=lambda one: one["utilisation"])
    assert (row["utilisation"], row["verdict"]) == (approx(worst["utilisation"]), worst["verdict"])
    if algorithm == "pile":
        assert (row["limit_state"], row["rd_kn"]) == (worst["limit_state"], approx(worst["rd_kn"]))


def test_an_uplift_is_checked_against_the_unfactored_permanent_load(designer):
    design = designer(*LAYERS)
    row = design("pile", PERMANENT_LOAD=300, VARIABLE_LOAD=-290)
    assert row["utilisation"] >= design("pile", LOAD=300, LIMIT_STATE=0)["utilisation"]
    row = design("pile", PERMANENT_LOAD=600, VARIABLE_LOAD=-1000, VARIABLE_FACTOR=2)
    assert row["utilisation"] == approx(design("pile", LOAD=-1400, LIMIT_STATE=2)["utilisation"])
    assert row["governed_by"].startswith("Tension: ULS, fundamental (G + 2Q)")
    assert "not designed for uplift" in design("footing", PERMANENT_LOAD=300, VARIABLE_LOAD=-290)["warnings"]


def test_a_single_load_beside_a_permanent_one_is_not_used_and_the_row_says_so(on_sand):
    row = on_sand("sizefooting", DEPTH=0, PERMANENT_LOAD=3000, VARIABLE_LOAD=990, SETTLEMENT_LIMIT=100)
    assert (row["width_m"], row["input_load_kn"]) == (2, None) and "input_unused" not in row["notice_codes"]
    assert "input_unused" in on_sand("footing", LOAD=5000, PERMANENT_LOAD=100)["notice_codes"]
    with pytest.raises(QgsProcessingException, match="no permanent load"):
        on_sand("pile", VARIABLE_LOAD=100)


def columns(layer, *loads):
    return layer("Point", *((Point(X + at, Y), {"name": f"C{at}", "g": float(load)}) for at, load in enumerate(loads)))


def test_columns_give_a_schedule_of_a_few_types(on_sand, layer, rows_of, tmp_path):
    """At 1000 kPa, the least widths are 1.05, 1.2, 1.95, 2 and 3 m."""
    given = {"FOUNDATIONS": columns(layer, 1100, 1430, 3800, 3990, 8990, 1e6), "PERMANENT_LOAD": "field:g", "DEPTH": 0}
    outputs = {"SCHEDULE": tmp_path / "schedule.gpkg", "NOTE": tmp_path / "note.html"}
    rows = on_sand("sizefooting", **given, **outputs, SETTLEMENT_LIMIT=500, TYPES=3, NOTE_CASES=1)
    assert [row["type"] for row in rows] == ["F1", "F1", "F2", "F2", "F3", None]
    assert rows[0]["type_utilisation"] == approx(1100 / 1440)
    assert [(row["type"], row["type_width_m"], row["count"], row["names"]) for row in rows_of(outputs["SCHEDULE"])] == [
        ("F1", 1.2, 2, "C0, C1"),
        ("F2", 2.0, 2, "C2, C3"),
        ("F3", 3.0, 1, "C4"),
        ("no size", None, 1, "C5"),
    ]
    note = outputs["NOTE"].read_text(encoding="utf-8")
    assert "Foundation schedule" in note and "ULS, fundamental (1.35G)" in note


def test_no_pile_is_lengthened_into_weak_ground_for_the_sake_of_its_type(designer, layer):
    design = designer((9, "sand", 30000, 3000), (20, "clay", 1000, 60), (50, "sand", 30000, 3000))
    rows = design("sizepile", FOUNDATIONS=columns(layer, 300, 400, 1800), PERMANENT_LOAD="field:g", TYPES=2)
    for row in rows:
        checked = design("pile", LENGTH=row["type_length_m"], PERMANENT_LOAD=row["input_permanent_load_kn"])
        assert row["type_length_m"] >= row["pile_length_m"] and row["type_length_m"] % 0.5 == 0
        assert (checked["verdict"], checked["utilisation"]) == ("pass", approx(row["type_utilisation"]))
    assert [row["type"] for row in rows] == ["P1", "P1", "P2"]


def test_a_pile_sized_on_the_worst_boring_passes_on_every_boring(run, rows_of, site_of, layer, tmp_path):
    """The length that the clay needs would end in the soft ground under the other boring's sand."""
    crust = layered_ground((6, "sand", 30000, 3000), (16, "clay", 1000, 60), (40, "sand", 30000, 3000), position=(X, Y))
    clay = layered_ground((40, "clay", 12000, 1200), position=(X + 10, Y))
    site = site_of(crust, replace(clay, boring=replace(clay.boring, name="other")))
    given = {"SITE": site, "FOUNDATIONS": columns(layer, 600), "PERMANENT_LOAD": "field:g", "GROUND": 1, "METHOD": 3}

    def design(name, **more):
        return rows_of(run(name, **given, **more, OUTPUT=tmp_path / f"{name}.gpkg")["OUTPUT"])[0]

    row = design("sizepile")
    assert "size_fails_nearby" in row["notice_codes"]
    assert [design("pile", LENGTH=row[field])["verdict"] for field in ("pile_length_m", "type_length_m")] == [
        "pass"
    ] * 2
