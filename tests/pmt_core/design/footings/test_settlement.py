import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from layered_ground import layered_ground
from pytest import approx
from scipy.integrate import dblquad

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.raft import Group, RaftCase, design_raft
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

SILT = layered_ground((60, "silt", 10000, 1000), unit_weight=20)
CIRCLE = Footing(2.4, 2.4, 3, is_circle=True)
UNIT = (2 * 0.6 * 2 + 0.5 * 2.4) / 90000
"""The circle's settlement (m) under 1 kPa: λ = 1, α = 1/2 and B = 4·B0."""


def under(pressure, ground=SILT, footing=CIRCLE, **options):
    return design_footing(ground, FootingCase(footing, Loading(pressure * footing.area), **options))


def test_boussinesq_stresses_are_the_sum_of_point_loads():
    def summed(half_width, half_length):
        def point(y, x):
            return 3 * 1.7**3 / (2 * math.pi * (x * x + y * y + 1.7**2) ** 2.5)

        return 4 * dblquad(point, 0, half_width, 0, half_length)[0]

    assert Footing(2, 5).stress_share(1.7) == approx(summed(1, 2.5))
    assert Footing(2).stress_share(1.7) == approx(summed(1, 200), rel=1e-6)
    assert Footing(2, 2, is_circle=True).stress_share(1.7) == approx(summed(1, lambda x: math.sqrt(1 - x * x)))


def test_subgrade_moduli():
    deep, surface = (under(160, footing=replace(CIRCLE, depth=depth)) for depth in (3, 0))
    assert (deep.subgrade_modulus, deep.machine_modulus, surface.machine_modulus) == approx(
        (1 / UNIT, 3 / UNIT, 1.8 / UNIT)
    )


def test_an_excavation_reloads_up_to_the_weight_removed():
    dug = Surroundings(floor=2)
    assert under(50, surroundings=dug).settlement == approx(UNIT * 30 / 3)
    found = under(160, surroundings=dug, settlement_limit=UNIT * (40 / 3 + 100))
    assert (found.settlement, found.settlement_pressure) == approx((UNIT * (40 / 3 + 100), 160))
    assert "reload_modulus_assumed" in codes(found.notices)
    looped = layered_ground((60, "silt", 10000, 1000), unit_weight=20, reload_modulus=50000)
    assert under(50, looped, surroundings=dug).settlement == approx(UNIT * 30 / 5)


def test_settlement_over_the_design_life():
    minutes = 50 * 365.25 * 1440
    given_exponent = under(160, life=50, creep_exponent=0.03, settlement_limit=0.005)
    assert given_exponent.life_settlement == approx(100 * UNIT * minutes**0.03)
    assert given_exponent.settlement < 0.005 and verdict_of(given_exponent.checks) is Verdict.FAIL
    held = layered_ground((60, "silt", 10000, 1000), unit_weight=20, creep_exponent=0.05)
    assert under(160, held, life=50).life_settlement == approx(100 * UNIT * minutes**0.05)
    with pytest.raises(CalculationError, match="creep exponent"):
        under(160, life=50)


def test_a_buried_soft_layer_adds_to_the_settlement_of_the_ground_without_it():
    ground = layered_ground(
        (5, "silt", 10000, 1000), (5.1, "peat", 100, 500), (60, "silt", 10000, 1000), unit_weight=20
    )
    found = under(160, ground)
    stress = 100 * (1 - (1 + (1.2 / 2.05) ** 2) ** -1.5)
    apart = 100 * UNIT + stress * 0.1 * (1 / 100 - 1 / 10000)
    assert found.settlement == approx(max(apart, found.basic_settlement), rel=1e-3) and apart > found.basic_settlement
    assert under(160, ground, treats_soft_layers_apart=False).settlement == found.basic_settlement


def test_a_compensated_footing_does_not_settle():
    found = under(50)
    assert found.settlement == 0 and "no_net_pressure" in codes(found.notices)


def test_the_weight_of_the_footing_can_be_added():
    found = design_footing(SILT, FootingCase(CIRCLE, Loading(100 * CIRCLE.area, adds_weight=True)))
    assert (found.applied_pressure, found.settlement) == approx((160, 100 * UNIT))


@given(
    st.sampled_from(list(METHODS)),
    st.lists(st.floats(2e3, 2e5), min_size=4, max_size=4),
    st.integers(0, 3),
    st.floats(1.01, 9),
)
def test_the_basic_settlement_is_linear_and_falls_as_any_modulus_rises(method, moduli, stiffened, factor):
    def basic(net_pressure, values):
        ground = layered_ground(*((base, "clay", e, 9000) for base, e in zip((4, 6, 11, 30), values)), unit_weight=20)
        return under(60 + net_pressure, ground, method=method, alpha=0.5).basic_settlement

    assert basic(100 * factor, moduli) == approx(factor * basic(100, moduli))
    assert basic(100, [e * (factor if n == stiffened else 1) for n, e in enumerate(moduli)]) < basic(100, moduli)


SOFT_ON_ROCK = layered_ground((3, "clay", 2000, 200), (60, "rock", 1e6, 10000), unit_weight=20)
PLAN = FootingCase(Footing(60, 60, 0))


@pytest.mark.parametrize(("pressure", "beta"), [(40, 1), (80, 4 / 3), (128, 10 / 3)])
def test_a_thin_layer_yields_as_its_safety_falls(pressure, beta):
    found = design_raft(SOFT_ON_ROCK, RaftCase(PLAN, pressure))
    assert found.settlement == approx(2 / 3 * beta * pressure * 3 / 2000, rel=1e-3)


def test_a_raft_that_crushes_its_soft_layer_has_no_settlement():
    found = design_raft(SOFT_ON_ROCK, RaftCase(PLAN, 160))
    assert (found.settlement, verdict_of(found.checks)) == (None, Verdict.FAIL)


def test_the_edge_of_a_raft_fails_before_its_whole():
    found = design_raft(SOFT_ON_ROCK, RaftCase(PLAN, 50, edge_pressure=70))
    assert found.edge_allowable == approx(0.8 * 200 / 2.76) and found.edge_width <= 2
    assert [check.passes for check in found.checks] == [True, False, True] and "edge_strip_overloaded" in codes(
        found.notices
    )


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        (((9, 5e3), (170, 20.1e3)), ((9, 5e3), (170, 19.9e3))),
        (((10.99, 5e3), (170, 2e5)), ((11.01, 5e3), (170, 2e5))),
    ],
)
def test_a_raft_settles_about_as_much_on_nearly_the_same_ground(better, worse):
    def settlement(layers):
        ground = layered_ground(*((base, "silt", modulus, modulus / 10) for base, modulus in layers))
        return design_raft(ground, RaftCase(FootingCase(Footing(20, 20, 1)), 79)).settlement

    assert settlement(worse) == approx(settlement(better), rel=0.02)


def test_a_layer_that_is_nearly_soft_enough_is_told():
    ground = layered_ground((6, "sand", 20e3, 1500), (9, "clay", 5.5e3, 800), (170, "sand", 20e3, 1500))
    found = design_raft(ground, RaftCase(FootingCase(Footing(20, 20, 1)), 150))
    assert found.is_in_doubt and "nearly_buried_soft_layer" in codes(found.notices)


def test_grouped_footings_are_close_footings():
    plan = FootingCase(Footing(7, 7, 2))
    found = design_raft(layered_ground((60, "sand", 12e3, 1000)), RaftCase(plan, 320, group=Group(1, 1, 500)))
    assert found.member.bearing.factor == approx(1 + 2 * 0.25)


def test_fill_that_is_assigned_a_soil_takes_its_alpha():
    fill = replace(layered_ground((30, "fill", 17e3, 1000)), assigned_soils={Soil.FILL: Soil.CLAY})
    assert under(160, fill).settlement == approx(under(160, layered_ground((30, "clay", 17e3, 1000))).settlement)


def test_a_wide_footing_on_a_thin_layer_is_designed_as_a_raft_is():
    light, heavy = (under(pressure, SOFT_ON_ROCK, PLAN.footing) for pressure in (40, 80))
    assert (light.settlement, heavy.settlement) == approx((0.04, 0.08 * 4 / 3), rel=1e-3)
    assert (light.subgrade_modulus, light.allowable_pressure) == approx((1000, 0.8 * 200 / 2.76), rel=1e-3)
    assert [verdict_of(one.checks) for one in (light, heavy)] == [Verdict.PASS, Verdict.FAIL]
    assert under(40, SOFT_ON_ROCK, PLAN.footing, settlement_limit=0.08 * 4 / 3).settlement_pressure == approx(
        80, rel=1e-3
    )


def test_grouped_footings_settle_as_a_raft_and_a_footing():
    def formula(pressure, width, deviatoric, spherical):
        return pressure * (1.2 * math.sqrt(deviatoric * width / 0.6) + 0.5 * spherical * width) / 90000

    found = design_raft(SILT, RaftCase(FootingCase(Footing(10, 20, 1)), 66, group=Group(1, math.inf, 220)))
    assert found.settlement == approx(formula(60, 10, 1.53, 1.2) + formula(140, 1, 2.65, 1.5))


@pytest.mark.parametrize("lowest", [("sand", 10e3, 1000), ("rock", 1e6, 10000)])
def test_firmer_ground_at_its_base_does_not_flatter_a_soft_layer(lowest):
    ground = layered_ground((3, "clay", 2000, 200), (12, "sand", 10e3, 1000), (60, *lowest))
    thin = design_raft(ground, RaftCase(PLAN, 80)).thin
    assert (thin.safety, thin.yield_factor) == approx((0.8 * 200 / 80, 4 / 3))


def test_a_film_of_weak_ground_is_averaged_over_half_a_metre():
    ground = layered_ground((0.1, "clay", 2000, 50), (3, "clay", 2000, 200), (60, "rock", 1e6, 10000))
    assert design_raft(ground, RaftCase(PLAN, 40)).thin.safety == approx(0.8 * 50**0.2 * 200**0.8 / 40)


def test_a_soft_layer_that_is_given_is_averaged_whole():
    ground = layered_ground((3, "clay", 2000, 200), (6, "clay", 8000, 800), (60, "rock", 1e6, 10000))
    assert design_raft(ground, RaftCase(PLAN, 80, firm_depth=6)).thin.safety == approx(0.8 * 400 / 80)


def test_an_excavation_softens_a_thin_layer_too():
    plan = FootingCase(Footing(60, 60, 1), surroundings=Surroundings(floor=1, is_softened=True))
    assert design_raft(SOFT_ON_ROCK, RaftCase(plan, 40)).thin.safety == approx(0.8 * 160 / 40)


def test_peat_reloads_as_peat_whatever_soil_it_is_assigned():
    peat = replace(layered_ground((60, "peat", 10000, 1000)), assigned_soils={Soil.PEAT: Soil.SAND})
    assert under(50, peat, surroundings=Surroundings(floor=2)).response.reloading.share == approx(1 / 2)
