import csv
import dataclasses
from math import pi

import pytest
from pytest import approx

from pressuremeter import api

SILT = api.layered_profile([api.Layer(30, "silt", 10, 1)])


def test_cerema_example_1():
    """Cerema's guide to NF P94-261: k_p is 0.860 and p_Le* 0.993 MPa, and the safety in service is 2.76."""
    layers = [api.Layer(0.8, "silt", 10, 1, 20), api.Layer(3.8, "silt", 6, 0.7), api.Layer(30, "sand", 20, 2)]
    footing = api.design_footing(api.layered_profile(layers), width_m=3, depth_m=0.8, load_kn=1000)
    assert footing.q_allow_kpa == approx(16 + 0.860 * 993 / 2.76, rel=2e-3)
    assert footing.load_allow_kn == approx(3 * footing.q_allow_kpa) and footing.verdict == "fail"


def test_a_bored_pile_through_clay_into_sand():
    """By NF P94-262, D_ef is 3.2 m, so k_p is 1.064."""
    profile = api.layered_profile([api.Layer(8, "clay", 3, 0.3), api.Layer(30, "sand", 20, 2)])
    pile = api.design_pile(profile, category=1, diameter_m=1, length_m=10)
    assert pile.rb_kn == approx(1.064 * 2000 * pi / 4) and pile.verdict == "not assessed"


def test_ground_under_the_last_layer_is_untested():
    found = api.specific_settlement(api.layered_profile([api.Layer(2, "silt", 10, 1)]))
    assert found.in_doubt and ("low_coverage", "doubt") in [(one.code, one.severity) for one in found.notices]
    assert found.ws_mm == approx(api.specific_settlement(SILT).ws_mm) and not api.specific_settlement(SILT).notices


@pytest.mark.parametrize(
    ("call", "arguments", "algorithm", "parameters"),
    [
        (api.specific_settlement, {"depth_m": 2}, "specificsettlement", {"DEPTH": 2}),
        (
            api.design_footing,
            {"width_m": 2, "length_m": 3, "load_kn": 900, "settlement_limit_mm": 8, "method": "fhwa"},
            "footing",
            {"WIDTH": 2, "LENGTH": 3, "LOAD": 900, "SETTLEMENT_LIMIT": 8, "METHOD": 2},
        ),
        (
            api.design_pile,
            {"category": 6, "diameter_m": 0.5, "length_m": 6, "load_kn": 250},
            "pile",
            {"PILE_TYPE": 5, "DIAMETER": 0.5, "LENGTH": 6, "LOAD": 250},
        ),
    ],
)
def test_it_gives_what_the_algorithm_gives(run, rows_of, small_site, tmp_path, call, arguments, algorithm, parameters):
    rows = rows_of(run(algorithm, SITE=small_site, OUTPUT=tmp_path / "rows.gpkg", **parameters)["OUTPUT"])
    profiles = api.read_profiles(small_site)
    assert len(rows) == len(profiles) == 9
    for row in rows:
        found = dataclasses.asdict(call(profiles[row["boring"]], **arguments))
        assert {one["code"] for one in found.pop("notices")} == set((row["notice_codes"] or "").split())
        assert found == approx({name: row[name] for name in found})


def test_a_site_gives_its_strata_readings_and_derived_values(small_site, small_files):
    def rows(name):
        with (small_files / name).open(encoding="utf-8-sig") as file:
            return [row for row in csv.DictReader(file) if row["boring"] == "SP1"]

    boring = api.read_site(small_site).borings[0]
    assert [(one.base_m, one.soil) for one in boring.strata] == [
        (approx(float(row["base (m)"])), row["soil"]) for row in rows("strata.csv")
    ]
    assert [(one.pressure_kpa, one.volume_cm3, one.time_s) for test in boring.tests for one in test.readings] == [
        (float(row["pressure (kPa)"]), float(row["v60 (cm3)"]), None) for row in rows("readings.csv")
    ]
    test = boring.tests[0]
    assert test.derived["em_over_pl_net"] == approx(test.result.em_mpa / test.result.pl_net_mpa) and hash(boring)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: api.layered_profile([]), "layers"),
        (lambda: api.layered_profile([api.Layer(2, "mud", 5, 1)]), r"layers\[0\].soil.*'clay'"),
        (lambda: api.layered_profile([api.Layer(2, "clay", 5, 1), api.Layer(1, "clay", 5, 1)]), r"\[1\].base_m"),
        (lambda: api.layered_profile([api.Layer(2, "clay", 5, 800)]), "pl_net_mpa"),
        (lambda: api.design_footing("SP1", width_m=1), "profile"),
        (lambda: api.design_footing(SILT, width_m="wide"), "width_m"),
        (lambda: api.design_footing(SILT, width_m=-1), "width is -1 m"),
        (lambda: api.design_footing(SILT, width_m=1, method="os"), "method.*'fhwa'"),
        (lambda: api.design_pile(SILT, category=0, diameter_m=1, length_m=5), "category"),
        (lambda: api.design_pile(SILT, category=1, diameter_m=1, length_m=5, limit_state=[]), "limit_state"),
        (lambda: api.read_profiles("absent.gpkg"), "absent.gpkg"),
    ],
)
def test_bad_input_is_named(call, named):
    with pytest.raises(api.Error, match=named):
        call()
