"""An invented standard, added as a module and one entry in the list, reaches every algorithm and the note."""

import inspect
import math
import sys
from types import SimpleNamespace

import pytest
from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.footings import methods
from pressuremeter.pmt_core.design.footings.method import BearingFactor, InclinationReduction, Method, Sources
from pressuremeter.pmt_core.design.footings.settlement import SettlementRule
from pressuremeter.pmt_core.design.footings.stability.eccentricity import EccentricityLimit
from pressuremeter.pmt_core.design.footings.stability.sliding import SlidingRule
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.steps import Step
from pressuremeter.pmt_core.notice import Notice
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.verdict import Check


class Invented(Method):
    sources = Sources("Invented §1", "Invented §2", "Invented §3", "Invented §4")
    safety_factors = dict.fromkeys(LimitState, 5.0)
    allowable_formula = "i_e·q_net/γ_R"
    semi_deep_embedment = 9.0
    settlement_rule = SettlementRule(1.0, (1, 0.5, 0.25, 0.125, 0.125), 0.0, "Invented §5", "Invented §6")
    sliding_rule = SlidingRule(2.0, 0.5, 0.3, "Invented §9")

    def limit_pressure_zones(self, depth, width):
        return [(depth, depth + width)]

    def shortened_zone(self, case):
        return None

    def bearing_factor(self, soil, limit_pressure, relative_embedment):
        return BearingFactor(2.0, 2.0, lambda: [Step(f.SQUARE_FACTOR, 2.0, "", "Invented §7")])

    def eccentricity_reduction(self, loaded):
        return loaded.effective_area_reduction()

    def eccentricity_limit(self, footing, across, along, state):
        return EccentricityLimit(footing.width / 4, "B/4", "Invented §10")

    def inclination_reduction(self, loaded, eccentricity_factor):
        return InclinationReduction(0.5, lambda: [Step(f.REDUCTION, 0.5, "", "Invented §8")])

    def overburden_share(self, area_share, inclination_factor):
        return 0.0

    def checks(self, case, bearing):
        return [Check("Invented limit", f.ECCENTRICITY, abs(case.loading.eccentricity), 0.1)]

    def notices(self, case, bearing):
        return [Notice.doubt("invented", "This standard is invented.")]


@pytest.fixture
def designed(run, rows_of, site_of, tmp_path, monkeypatch):
    """On ground for which the standard allows 0.5 × 2 × 1,000/5 = 200 kPa."""
    monkeypatch.setitem(sys.modules, f"{methods.__name__}.invented", SimpleNamespace(METHOD=Invented()))
    monkeypatch.setitem(methods.METHODS, "invented", "Invented")
    site = site_of(layered_ground((200, "silt", 10000, 1000), unit_weight=20))

    def design(algorithm, **parameters):
        row, others, note = (tmp_path / name for name in ("row.gpkg", "others.gpkg", "note.html"))
        method = len(methods.METHODS) - 1
        run(algorithm, SITE=site, METHOD=method, OUTPUT=row, COMPARISON=others, NOTE=note, **parameters)
        assert [one["method"] for one in rows_of(others)] == list(methods.METHODS.values())
        text = note.read_text(encoding="utf-8")
        assert all(f"Invented §{clause}" in text for clause in range(1, 9))
        (found,) = rows_of(row)
        assert found["in_doubt"] and "invented" in found["notice_codes"].split()
        return found

    return design


def test_a_footing(designed):
    row = designed("footing", SHAPE=2, WIDTH=4, LOAD=120 * math.pi * 4)
    # λ = 1, α = 1/2, B = 4·B0 and E_d = E_M/2, under a net pressure of 100 kPa.
    settlement = 100 * (2 * 2 / 45000 + 0.5 * 4 / 90000)
    assert (row["q_allow_kpa"], row["settlement_mm"], row["verdict"]) == (
        approx(200),
        approx(1000 * settlement),
        "pass",
    )


def test_its_own_check_fails_a_footing(designed):
    row = designed("footing", LOAD=100, ECCENTRICITY=0.2)
    assert (row["q_allow_kpa"], row["verdict"]) == (approx(160), "fail")


def test_its_own_rules_on_sliding_and_eccentricity(designed, tmp_path):
    row = designed("footing", LOAD=100, SHEAR=10, ECCENTRICITY=0.05, FRICTION_ANGLE=45, LIMIT_STATE=2)
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert row["shear_allow_kn"] == approx(50) and "Invented §9" in note and "Invented §10" in note


def test_sizing(designed):
    assert designed("sizefooting", LOAD=790)["width_m"] == approx(2)


def test_a_raft(designed):
    row = designed("raft")
    assert (row["q_bearing_kpa"], row["q_edge_kpa"]) == approx((200, 200))


def test_a_standard_inherits_no_rule():
    rules = {name for name, _ in inspect.getmembers(Method) if not name.startswith("_")}
    assert rules == Method.__abstractmethods__
