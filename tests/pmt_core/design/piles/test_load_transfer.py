from math import cosh, pi, sinh, sqrt, tanh

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from layered_ground import layered_ground
from pmt_core.design.piles.cases import case, changed, notice, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods.fhwa import SETTLEMENT_RULE as FHWA
from pressuremeter.pmt_core.design.footings.settlement import footing_settlement
from pressuremeter.pmt_core.design.piles.drag import LOAD_TRANSFER
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.kinds import Section
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import (
    SettlementCase,
    load_settlement_curve,
    pile_settlement,
)
from pressuremeter.pmt_core.design.piles.settlement.springs import SPRING_RULES
from pressuremeter.pmt_core.errors import CalculationError

CLAY, RIGID = soils((80, "clay", 1000)), 1e10


def settle(profile, length, load, category=2, width=0.6, pile=None, **more):
    return pile_settlement(profile, SettlementCase(case(category, width, load=load, **(pile or {})), length, **more))


@pytest.mark.parametrize(
    ("soil", "of_shaft", "of_tip", "length", "width", "modulus"),
    [("clay", 2, 11, 15, 0.6, 20e6), ("sand", 0.8, 4.8, 8, 1.2, 30e6), ("marl", 2, 11, 60, 0.3, 1e6)],
)
def test_an_elastic_pile_on_linear_springs(soil, of_shaft, of_tip, length, width, modulus):
    found = settle(soils((80, soil, 2000)), length, 5, width=width, given_modulus=modulus)
    area = pi * width**2 / 4
    decay = sqrt(of_shaft * 20_000 * pi / (modulus * area))
    tip = of_tip * 20_000 / width * area / (modulus * area * decay)
    stiffness = modulus * area * decay * (tip + tanh(decay * length)) / (1 + tip * tanh(decay * length))
    assert found.transfer.settlement == approx(5 / stiffness, rel=0.001)

    def shape(height):
        return tip * cosh(decay * height) + sinh(decay * height)

    forces = [5 * shape(length - depth) / shape(length) for depth in found.mesh.depths]
    assert found.transfer.state.forces == approx(forces, abs=0.005)


def test_the_most_compressible_pile_that_is_solved():
    """It is far longer than it need be, so its stiffness is √(EA·kP)."""
    found = settle(CLAY, 20, 0.1, pile={"given_material_area": 2.6e-4}, given_modulus=1e5)
    assert found.transfer.head_stiffness == approx(sqrt(26 * 2 * 10_000 * pi), rel=0.01)
    assert load_settlement_curve(found.mesh)[-1].load == approx(found.capacity.resistance.compression)
    with pytest.raises(CalculationError, match="too compressible"):
        settle(CLAY, 20, 0.1, pile={"given_material_area": 2.4e-4}, given_modulus=1e5)


def test_a_rigid_pile_follows_frank_and_zhao():
    """At 3 mm the shaft is on its second slope, and the tip on its first."""
    shaft, tip = 2 * 10_000 / 0.6, 11 * 10_000 / 0.6
    load = (25 + shaft / 5 * (0.003 - 25 / shaft)) * 6 * pi + tip * 0.003 * 0.09 * pi
    found = settle(CLAY, 10, load, pile={"friction": "clay = 50"}, given_modulus=RIGID)
    assert found.transfer.settlement == approx(0.003, rel=0.002)


def test_a_free_length_adds_its_shortening():
    buried, standing = settle(CLAY, 10, 400), settle(CLAY, 14, 400, pile={"cut_off_depth": -4})
    assert standing.transfer.settlement - buried.transfer.settlement == approx(1600 / (20e6 * 0.09 * pi), rel=0.002)


@given(
    st.lists(
        st.tuples(st.sampled_from(["peat", "clay", "sand", "marl"]), st.floats(100, 6000)), min_size=3, max_size=3
    ),
    st.sampled_from(list(SPRING_RULES)),
    st.sampled_from([(2, 1.2), (9, 0.4), (13, 0.6), (19, 0.15)]),
    st.floats(13, 40),
    st.floats(0, 0.999),
    st.one_of(st.none(), st.floats(0.001, 0.5)),
)
def test_loads_balance_and_the_curve_tends_to_the_ultimate_load(layers, springs, pile, length, share, sinking):
    profile = soils(*((4 * number, *layer) for number, layer in enumerate(layers, 1)), (50, "marl", 3000))
    more = {"springs": springs, "drag": sinking and Downdrag(11, sinking)}
    ultimate = settle(profile, length, 0, *pile, **more).capacity.resistance.compression
    found = settle(profile, length, share * ultimate, *pile, **more)
    state, mesh = found.transfer.state, found.mesh
    assert state.frictions.sum() + state.tip_load == approx(share * ultimate, abs=1e-5 * ultimate)
    shortening = ((state.forces[1:] + state.forces[:-1]) / 2 * np.diff(mesh.depths)).sum() / mesh.axial_stiffness
    assert state.settlements[0] - state.settlements[-1] == approx(shortening, rel=0.002, abs=1e-7)
    loads = [point.load for point in load_settlement_curve(mesh)]
    assert loads[0] == approx(0, abs=1e-5 * ultimate) and loads[-1] == approx(ultimate)
    assert min(np.diff(loads)) > -1e-6 * ultimate


def test_a_load_that_the_pile_cannot_carry():
    found = settle(CLAY, 10, 5000)
    assert found.transfer is None and found.quick is None and not found.checks[-1].passes
    assert "load_exceeds_ultimate" in notice_codes(found)


def test_a_load_a_hair_under_the_ultimate_load_is_solved():
    """The curve is flat there, and the ground settles by metres."""
    ground, pile = layered_ground((7, "fill", 702, 54), (13, "marl", 401_200, 6800)), {"tip_share": 0}
    more = {"springs": "fhwa", "drag": Downdrag(3.5, surcharge=1100, method=LOAD_TRANSFER)}
    load = (1 - 2e-9) * settle(ground, 7.1, 0, 9, 0.3, pile, **more).capacity.resistance.compression
    assert settle(ground, 7.1, load, 9, 0.3, pile, **more).transfer.state.head_load == approx(load)


def test_the_neutral_point_of_a_rigid_floating_pile():
    """With friction fully mobilised, F + q·P·z = q·P·(L − z)."""
    pile = {"friction": "clay = 20", "tip_share": 0}
    found = settle(CLAY, 20, 200, pile=pile, given_modulus=RIGID, drag=Downdrag(20, 2.0, friction=20))
    neutral = (20 - 200 / (12 * pi)) / 2
    assert found.transfer.neutral_depth == approx(neutral, abs=0.03)
    assert found.transfer.settlement == approx(2.0 * (1 - neutral / 20), rel=0.005)
    assert found.transfer.drag == approx(12 * pi * neutral, rel=0.01)
    assert found.checks[1].limit == approx(0.7 * 12 * pi * (20 - neutral) / 1.265 / 1.1, rel=0.005)
    assert found.checks[0].passes and not found.checks[1].passes


def test_peat_drags_though_it_carries_nothing():
    """This peat is so light that K·tan δ·σ′_v is under 10 kPa."""
    ground = soils((6, "peat", 200), (30, "marl", 5000), unit_weight=11)
    drags = (Downdrag(6, 1.0, friction=one, method=LOAD_TRANSFER) for one in (None, 25))
    usual, entered = (settle(ground, 12, 100, drag=one) for one in drags)
    assert (usual.transfer.drag, entered.transfer.drag) == approx((36 * pi, 90 * pi), rel=0.02)
    assert notice(usual, "least_drag_assumed") == {"drag": 10}
    assert "negative_friction_stand_in" not in notice_codes(entered)


def test_a_surcharge_settles_only_the_layers_whose_threshold_it_passes():
    found = settle(soils((5, "clay", 300), (30, "sand", 3000)), 15, 100, drag=Downdrag(9, surcharge=30))
    assert found.mesh.ground_settlements[0] == approx(2 / 3 * 30 * 5 / 3000)
    with pytest.raises(CalculationError, match="either the settlement"):
        Downdrag(9)


def test_an_estimated_reload_modulus_is_named():
    estimated, measured = (
        settle(one, 10, 300, 9, springs="fhwa") for one in (CLAY, changed(CLAY, 0, 80, reload_modulus=5e4))
    )
    assert (estimated.tip_slope.modulus, measured.tip_slope.modulus) == approx((2e4, 5e4))
    assert "reload_modulus_assumed" in notice_codes(estimated)
    assert "reload_modulus_assumed" not in notice_codes(measured)


def test_the_quick_rules():
    shortening = 3000 / (20e6 * 0.09 * pi)
    assert settle(CLAY, 10, 300).quick.usual == approx(0.0036 + shortening)
    assert settle(CLAY, 10, 300, 9).quick.usual == approx(0.0054 + shortening)


def test_rule_t4_in_its_own_centimetres_and_bars():
    found = settle(CLAY, 2.4, 300, 5, 1.2, pile={"section": Section.SQUARE})
    in_centimetres = 1 / (0.8 + 0.1 * 4) * (3 / 1.44) / (2 * 100) * 30 * (1.12 * 60 / 30) ** (2 / 3)
    assert found.t4.settlement == approx(in_centimetres / 100)
    assert settle(CLAY, 10, 300).t4.settlement is None


def test_a_group_is_a_footing_at_two_thirds_of_its_depth():
    found = settle(CLAY, 12, 400, group=Group(12, 4, 6), allowable=0.01)
    assert found.group.settlement.value == approx(footing_settlement(CLAY, Footing(4, 6, 8), 200, FHWA).value)
    assert [check.passes for check in found.checks] == [True, True, True, True, False]
    with pytest.raises(CalculationError, match="do not fit"):
        settle(CLAY, 12, 400, group=Group(100, 2, 2))
