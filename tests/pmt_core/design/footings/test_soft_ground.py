"""Ground on which the rules for settlement meet: steps of α, soft layers, and ground that is not self-bearing."""

from dataclasses import replace

import pytest
from pytest import approx
from random_ground import Ground, Layer
from scipy.integrate import quad

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.other_rules import other_settlement
from pressuremeter.pmt_core.design.footings.raft import Group, RaftCase, design_raft
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Severity, codes
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

RAFT = Footing(20, 20, 1)
MARL = (200, "marl", 60, 5)
GENERAL = 80 * (1.2 * (1.12 * 20 / 0.6) ** 0.5 + 0.5 * 1.1 * 20) / (9 * 4000)
"""Ménard's formula (m) for that raft, under 80 kPa net on deep silt of 4 MPa."""


def site_ground(*layers):
    """From (base, soil, E_M, p_L*) in m and MPa, with the flags that a site gives. It weighs 18 kN/m³."""
    return Ground(tuple(Layer(base, Soil(soil), 1e3 * e, 1e3 * p) for base, soil, e, p in layers)).profile()


def footing_on(ground, footing, pressure, **options):
    return design_footing(ground, FootingCase(footing, Loading(pressure * footing.area), **options))


def raft_on(ground, limit=None, **options):
    return design_raft(ground, RaftCase(FootingCase(RAFT, settlement_limit=limit), 98, **options))


def notice(design, code):
    (found,) = (one for one in design.notices if one.code == code)
    return found


def thin_sum(thickness):
    return 0.5 * 80 * quad(RAFT.stress_share, 0, thickness)[0] / 4000


def test_sand_just_under_a_step_of_the_table_gives_the_greater_value_in_a_doubt():
    above, below = (
        footing_on(site_ground((3, "sand", e, 1.2), (30, "clay", 12, 0.7)), Footing(2), 168) for e in (15, 14.4)
    )
    step = notice(below, "alpha_near_step")
    assert (above.settlement, below.settlement) == approx((0.0105, 0.0094), abs=5e-5)
    assert (step.severity, step.values["soil"], step.values["step"]) == (Severity.DOUBT, Soil.SAND, 12)
    assert other_settlement(step) > above.settlement and "alpha_near_step" not in codes(above.notices)


def test_a_step_that_adds_under_a_tenth_is_a_doubt_only_if_it_fails_a_pass():
    ground = site_ground((2, "sand", 14.4, 1.2), (30, "clay", 12, 0.7))
    found = footing_on(ground, Footing(2), 168)
    assert notice(found, "alpha_near_step").severity is Severity.NOTE
    close = footing_on(ground, Footing(2), 168, settlement_limit=1.01 * found.settlement)
    assert notice(close, "alpha_near_step").severity is Severity.DOUBT
    assert "alpha_near_step" not in codes(footing_on(ground, Footing(2), 168, alpha=0.5).notices)


@pytest.mark.parametrize(("base", "counted"), [(6, 5), (10, 9), (11, 10), (16, 10), (26, 10), (180, 10)])
def test_a_raft_on_a_thicker_soft_layer_keeps_the_value_of_half_its_width(base, counted):
    ground = site_ground((base, "silt", 4, 0.4), MARL)
    raft = raft_on(ground)
    assert (
        raft.settlement == approx(thin_sum(counted), rel=1e-3)
        and raft.settlement == footing_on(ground, RAFT, 98).settlement
    )
    assert "nearly_thin_soft_layer" not in codes(raft.notices)
    both = notice(raft, "thin_layer_carried_forward" if base > 11 else "thin_layer_governs").values
    assert (both["thin"].value, both["general"].value) == approx((raft.settlement, raft.whole.general_settlement))


def test_the_thin_layers_rule_fades_with_the_contrast():
    raft = raft_on(site_ground((180, "silt", 4, 0.4), (200, "silt", 12, 1.2)))
    assert raft.settlement == approx((GENERAL + thin_sum(10)) / 2, rel=1e-3)


@pytest.mark.parametrize(("limit", "severity"), [(None, Severity.NOTE), (0.05, Severity.DOUBT), (0.2, Severity.NOTE)])
def test_with_no_firm_ground_menards_formula_stands_and_the_other_value_is_given(limit, severity):
    ground = site_ground((200, "silt", 4, 0.4))
    for found in (raft_on(ground, limit), footing_on(ground, RAFT, 98, settlement_limit=limit)):
        other = notice(found, "nearly_thin_soft_layer")
        assert (found.settlement, other_settlement(other)) == approx((GENERAL, thin_sum(10)), rel=0.01)
        assert other.severity is severity and verdict_of(found.checks) is Verdict.PASS


def test_a_given_depth_of_firm_ground_is_taken_whole():
    raft = raft_on(site_ground((16, "silt", 4, 0.4), MARL), firm_depth=16)
    assert raft.settlement == approx(thin_sum(15), rel=1e-3) and "soft_layer_too_thick" in codes(raft.notices)
    assert "firm_ground_above_base" in codes(raft_on(site_ground(MARL), firm_depth=0.5).notices)


@pytest.mark.parametrize(("width", "weight"), [(3, 0), (4.5, 0.5), (6, 1)])
def test_the_thin_layers_rule_comes_in_with_the_width(width, weight):
    footing = Footing(width, width, 1)
    found = footing_on(site_ground((2, "silt", 4, 0.4), MARL), footing, 98)
    thin = 0.5 * 80 * quad(footing.stress_share, 0, 1)[0] / 4000
    assert found.settlement == approx(weight * thin + (1 - weight) * found.basic_settlement, rel=1e-3)
    told = [other_settlement(one) for one in found.notices if one.code == "thin_soft_layer"]
    assert told == approx([thin] * (weight < 1), rel=1e-3)


def test_an_overloaded_layer_that_is_too_thick_to_be_checked_is_a_doubt():
    found = footing_on(site_ground((15, "silt", 4, 0.4), MARL), RAFT, 148)
    assert notice(found, "soft_layer_overloaded").values["pressure"] == approx(0.8 * 400 / 2.76)


SAND = (4, "sand", 20, 2)


def test_a_buried_layer_makes_no_jump_at_its_contrast():
    def settlement(modulus):
        ground = site_ground(SAND, (6, "clay", modulus, modulus / 12), (60, "sand", 20, 2))
        return footing_on(ground, Footing(3, 3, 1), 218).settlement

    values = [settlement(20 / contrast) for contrast in (2.999, 3.001, 3.999, 4.001)]
    assert values == sorted(values) and (values[0], values[2]) == approx((values[1], values[3]), rel=0.005)


@pytest.mark.parametrize(("lower", "options"), [([], {}), ([(90, "sand", 20, 2)], {"treats_soft_layers_apart": False})])
def test_a_soft_layer_that_is_not_treated_apart_gives_that_value_in_a_doubt(lower, options):
    found = footing_on(site_ground(SAND, (40, "clay", 4, 0.4), *lower), Footing(3, 3, 1), 218, **options)
    treated = footing_on(site_ground(SAND, (40, "clay", 4, 0.4), (90, "sand", 20, 2)), Footing(3, 3, 1), 218)
    assert found.settlement == found.basic_settlement and found.is_in_doubt
    assert other_settlement(notice(found, "buried_soft_layer")) == approx(treated.settlement)


@pytest.mark.parametrize(("limit", "depth", "is_doubt"), [(0.39, 1, True), (0.4, 1, False), (0.39, 3, False)])
def test_ground_under_the_base_that_is_not_self_bearing_is_a_doubt(limit, depth, is_doubt):
    ground = site_ground((3, "silt", 4, limit), (200, "silt", 5, 0.5))
    plan = FootingCase(Footing(2, 2, depth))
    for found in (footing_on(ground, plan.footing, 90), design_raft(ground, RaftCase(plan, 90))):
        assert ("not_self_bearing" in codes(found.notices), found.is_in_doubt) == (is_doubt, is_doubt)


def test_a_group_says_which_settlement_is_that_of_one_footing():
    found = raft_on(site_ground((200, "silt", 13.5, 1)), group=Group(1, 1, 200))
    steps = [one for one in found.notices if one.code == "alpha_near_step"]
    assert [other_settlement(one) is None for one in steps] == [False, True]
    assert replace(found, member=None).settlement < found.settlement
