import re
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx
from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProperty
from shapely.geometry import Point, box

from pressuremeter.pmt_core import quantities
from pressuremeter.pmt_core.errors import CancelledError
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.site import Readings

X, Y = 652000, 6861000
NAME = '<b>$1 "d\'été"'
# At the surface of sand, NF P94-261 allows p_L*/2.76.
SURFACE = {"DEPTH": 0}


def boring(name, east, limit, modulus=None, soil="sand"):
    return layered_ground((20, soil, modulus or 10 * limit, limit), name=name, position=(X + east, Y))


@pytest.fixture
def site(site_of):
    return site_of(boring("A", 0, 2760), boring(NAME, 30, 690), boring("Peat", 300, 100, soil="peat"))


@pytest.fixture
def designed(run, rows_of, site, tmp_path):
    def design(algorithm="footing", **parameters):
        output = tmp_path / f"{len(list(tmp_path.iterdir()))}.gpkg"
        results = run(algorithm, **{"SITE": site, "OUTPUT": output, "NOTE": output.with_suffix(".html"), **parameters})
        design.note, design.results = output.with_suffix(".html").read_text(encoding="utf-8"), results
        return rows_of(output)

    return design


def test_a_boring_that_cannot_be_designed_stops_no_other(designed):
    rows = designed(**SURFACE, LOAD=2000)
    assert [row["q_allow_kpa"] for row in rows] == [approx(1000), approx(250), None]
    assert [row["verdict"] for row in rows] == ["pass", "fail", "not assessed"] and "is in peat" in rows[2]["warnings"]
    assert [designed.results[name] for name in ("COUNT", "REFUSED", "FAILED")] == [2, 1, 1]
    assert designed(**SURFACE, PEAT_AS=0)[2]["q_allow_kpa"] == approx(80 / 2.76)


def test_the_note_has_every_part_and_keeps_names_as_text(designed, checkout):
    designed(**SURFACE, LOAD=2000, METHOD=2)
    version = re.search(r"version=(\S+)", (checkout / "metadata.txt").read_text(encoding="utf-8"))[1]
    for part in (
        "Inputs",
        "data:image/svg+xml",
        "FHWA (34)",
        "stand-in",
        "FAILS",
        "is in peat",
        version,
        "&lt;b&gt;$1",
    ):
        assert part in designed.note
    assert "<b>$1" not in designed.note


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"WIDTH": 0}, "width"),
        ({"ECCENTRICITY": "0,4"}, "not a number"),
        ({"ECCENTRICITY": 1.2}, "outside the base"),
        ({"WIDTH": "field:b"}, 'no field "b"'),
    ],
)
def test_impossible_input_stops_the_run_by_name(designed, parameters, words):
    with pytest.raises(QgsProcessingException, match=words):
        designed(**parameters)


def test_the_note_lists_an_input_that_was_turned_off(designed):
    designed(SOFT_LAYERS=False, BEHAVIOUR=1)
    assert "Treat buried soft layers apart" in designed.note and "Frictional" in designed.note
    assert "The excavation softens" not in designed.note


def test_methods_side_by_side(designed, rows_of, tmp_path):
    assert len(designed(**SURFACE, COMPARISON=tmp_path / "all.gpkg")) == 3
    rows = [row for row in rows_of(tmp_path / "all.gpkg") if row["boring"] == "A"]
    expected = {"NF P94-261": 1000, "Fascicule 62": 920, "FHWA": 736, "Ménard": 736}
    assert {row["method"]: row["q_allow_kpa"] for row in rows} == approx(expected)
    assert "side by side" in designed.note


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326"])
@pytest.mark.parametrize(
    ("ground", "name", "limit", "words"),
    [
        (0, "A", 2760, "nearest"),
        (1, NAME, 690, "worst within 50 m: A, <b>"),
        (2, "A", 2760**0.8 * 690**0.2, "A (80 %)"),
    ],
)
def test_a_foundation_names_the_ground_that_it_used(designed, layer, crs, ground, name, limit, words):
    footprints = layer("Polygon", (box(X + 9, Y - 1, X + 11, Y + 1), {"name": "F1"}), crs=crs)
    (row,) = designed(**SURFACE, FOUNDATIONS=footprints, GROUND=ground)
    assert (row["name"], row["boring"], row["ple_kpa"]) == ("F1", name, approx(limit, rel=1e-4))
    assert words in row["ground"] and row["distance_m"] == approx(20 if ground == 1 else 10, rel=1e-3)


def test_sizes_and_loads_from_fields_and_expressions(designed, layer, provider, site):
    values = [{"b": 1.0, "g": 100.0, "kind": "strip"}, {"b": 2.0, "g": 400.0, "kind": "0"}]
    values += [{"g": 1.0, "kind": "0"}, {"b": -1.0, "g": 1.0, "kind": "0"}, {"b": 1.0, "g": 1.0, "kind": "oval"}]
    features = [(Point(X, Y), one) for one in values] + [(None, values[0]), (Point(X, Y + 900), values[0])]
    parameters = {"WIDTH": QgsProperty.fromField("b"), "LOAD": "expression:1.5 * g", "SHAPE": "field:kind"}
    parameters |= {"FOUNDATIONS": str(layer("Point", *features)), "SITE": str(site), "OUTPUT": "TEMPORARY_OUTPUT"}
    assert provider.algorithm("footing").checkParameterValues(parameters, QgsProcessingContext())[0]
    del parameters["OUTPUT"]
    rows = designed(**parameters)
    assert [row["q_applied_kpa"] for row in rows] == [150, 150, *[None] * 5]
    for row, words in zip(rows[2:], ("is empty", "width is -1", '"oval"', "no shape", "900 m away")):
        assert words in row["warnings"]


def test_the_worst_for_capacity_need_not_be_the_worst_for_settlement(designed, layer, site_of):
    site = site_of(boring("Weak", 0, 690, 20000), boring("Soft", 30, 900, 5000))
    (row,) = designed(**SURFACE, SITE=site, FOUNDATIONS=layer("Point", (Point(X, Y), {})), GROUND=1, LOAD=500)
    assert row["boring"] == "Weak" and "Settlement is worse at Soft" in row["warnings"]


def test_interpolation_lends_no_strength_from_another_soil(designed, layer, site_of):
    site = site_of(boring("Clay", 0, 400, soil="clay"), boring("Sand", 30, 4000))
    (row,) = designed(SITE=site, FOUNDATIONS=layer("Point", (Point(X + 14, Y), {})), GROUND=2)
    assert row["ple_kpa"] == approx(400) and "Sand: The soil is not" in row["warnings"]


def test_a_far_foundation_is_in_doubt(designed, layer):
    (row,) = designed(FOUNDATIONS=layer("Point", (Point(X, Y + 80), {})), GROUND=1)
    assert row["in_doubt"] and "No boring lies within 50 m" in row["warnings"]


def test_a_depth_from_the_borings_own_level(designed, site_of):
    one = boring("A", 0, 2760)
    site = site_of(replace(one, boring=replace(one.boring, ground_level=52.0)))
    assert designed(SITE=site, DEPTH="expression:ground_level_m - 50.5")[0]["founding_depth_m"] == 1.5


def test_sizing_and_its_chart(designed, rows_of, tmp_path):
    rows = designed("sizefooting", **SURFACE, LOAD=990, CHART=tmp_path / "chart.gpkg")
    assert [row["width_m"] for row in rows] == [1, 2, None] and "0.95 m fails" in designed.note
    assert designed("sizefooting", LOAD=100, MIN_WIDTH=2 / 3, MAX_WIDTH=2 / 3)[0]["width_m"] == approx(2 / 3)
    chart = [row for row in rows_of(tmp_path / "chart.gpkg") if row["boring"] == "A"]
    assert len(chart) > 15 and [row["q_bearing_kpa"] for row in chart] == approx([1000] * len(chart))


def test_curves_need_readings(designed, rows_of, small_site, tmp_path):
    small = {"SITE": small_site, "WIDTH": 0.3, "DEPTH": 2.6}
    designed("loadsettlement", **small, CURVE=tmp_path / "curve.gpkg")
    points = rows_of(tmp_path / "curve.gpkg")
    assert [row["settlement_mm"] for row in points[:7]] == approx([0.432, 0.864, 1.728, 2.304, 3.96, 7.2, 14.4])
    assert len(points) == 7 * 9
    assert "readings" in designed("loadsettlement")[0]["warnings"]


def test_the_curve_of_an_elastic_plastic_cavity(designed, rows_of, site_of, tmp_path):
    """p − p0 = G·ΔV/V0 up to 600 kPa, with G = 10 MPa, and then hardly more."""
    one = boring("A", 0, 700)
    strains = np.array([0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.15, 0.3, 0.6, 1.0])
    gained = np.minimum(1e4 * strains, 600 + 100 * (strains - 0.06))
    tests = tuple(
        replace(test, readings=Readings.of(9 * test.depth + gained, volume=100 + 635 * strains), cell_volume=535.0)
        for test in one.boring.tests
    )
    site = site_of(replace(one, boring=replace(one.boring, tests=tests)))
    designed("loadsettlement", SITE=site, CURVE=tmp_path / "curve.gpkg")
    expected = [(0.8 + 0.9 / (100 * x / 4.2 + 0.5)) * 1e4 * ((1 + x) ** 2 - 1) for x in (0.006, 0.012)]
    assert [row["q_centre_net_kpa"] for row in rows_of(tmp_path / "curve.gpkg")[:2]] == approx(expected, rel=1e-4)


def test_doubt_at_any_boring_in_the_radius_reaches_the_row(designed, layer, site_of):
    short = layered_ground((2, "sand", 3e4, 3000), name="Short", position=(X + 30, Y))
    empty = layered_ground((9, "peat", None, None), name="Empty", position=(X + 5, Y))
    place = layer("Point", (Point(X + 6, Y), {}), (Point(1e30, 1e30), {}))
    row, lost = designed(SITE=site_of(boring("A", 0, 900), short), FOUNDATIONS=place, GROUND=1, LOAD=500)
    assert (row["boring"], row["in_doubt"]) == ("A", True) and "at Short is in doubt" in row["warnings"]
    assert "Check the foundation's position" in lost["warnings"]
    row, _ = designed(SITE=site_of(boring("A", 0, 900), empty), FOUNDATIONS=place)
    assert row["in_doubt"] and "Empty: As near" in row["warnings"]


def test_an_empty_optional_value_is_told(designed):
    row = designed(ECCENTRICITY="expression:NULL", REDUCTION=QgsProperty(), **SURFACE)[0]
    assert row["q_allow_kpa"] == approx(1000) and "NULL is empty" in row["warnings"]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("method", range(4))
def test_every_branch_of_the_notes_can_be_written(designed, site_of, method, language):
    layers = (3, "clay", 3000, 600), (5, "sand", 3e4, 2500), (6, "silt", 1500, 300), (20, "rock", 3e5, 8000)
    common = {"SITE": site_of(layered_ground(*layers)), "METHOD": method, "EXCAVATION": 0.5, "SOFTENED": True}
    slope = {"SLOPE": 20, "SLOPE_DISTANCE": 1, "EQUIVALENT_SLOPE": 8 if method > 1 else None}
    with speaking(language):
        for algorithm, parameters in (
            ("footing", {"LOAD": 300, "SHEAR": -20, "ECCENTRICITY": 0.6, "LIMIT_STATE": 2, "SERVICE_LOAD": 90}),
            ("footing", {**slope, "DEPTH": 3.2, "SHAPE": 2, "GAP": 0.1, "LIFE": 50, "CREEP_EXPONENT": 0.02}),
            ("raft", {"FOOTING_WIDTH": 1, "FOOTING_PRESSURE": 150}),
        ):
            assert designed(algorithm, **common, **parameters)[0]["settlement_mm"] > 0
            text = re.sub(r"<style>.*</style>|<img[^>]*>", "", designed.note, flags=re.S)
            assert not re.search(r"[{}]|\b(None|nan)\b", text)


def test_a_run_can_be_cancelled(run, site, tmp_path):
    from qgis.core import QgsProcessingFeedback

    feedback = QgsProcessingFeedback()
    feedback.cancel()
    with pytest.raises(QgsProcessingException, match=str(CancelledError())):
        run("footing", feedback, SITE=site, OUTPUT=tmp_path / "out.gpkg")


def test_a_field_has_one_unit_everywhere():
    units = {}
    for quantity in quantities.declared():
        if quantity.field:
            units.setdefault(quantity.field, set()).add((quantity.unit, quantity.size, quantity.kind))
    assert {field: found for field, found in units.items() if len(found) > 1} == {}
