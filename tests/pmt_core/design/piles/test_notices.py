"""Results that follow the method to the letter, and would mislead without a word."""

from dataclasses import replace
from math import exp, pi

import numpy as np
import pytest
from pmt_core.design.piles.cases import capacity, case, notice, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.classes import menard_factor
from pressuremeter.pmt_core.design.piles.case import Bell, Cone
from pressuremeter.pmt_core.design.piles.drag import LOAD_TRANSFER
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES, Section
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement
from pressuremeter.pmt_core.design.piles.sizing import Search, size_pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Severity
from pressuremeter.pmt_core.quantities import piles as pq

CLAY, SAND = soils((30, "clay", 1000)), soils((30, "sand", 2000))


@pytest.mark.parametrize(("method", "of_clay"), [("NF", 1.35), ("FASCICULE", 1.5), ("FHWA", 1.8), ("MENARD", 2.0)])
def test_a_bearing_factor_from_the_last_of_a_layer_is_in_doubt(method, of_clay):
    ground = soils((6, "clay", 1200), (10, "sand", 1500), (30, "clay", 1400))
    found = capacity(ground, 9.9, 12, 0.4, method)
    values = notice(found, "other_soil_in_zone")
    assert found.is_in_doubt and values["other"] is Soil.CLAY
    assert (values["gap"], values["factor"]) == approx((0.1, of_clay), abs=0.005)
    assert not capacity(ground, 8.4, 12, 0.4, method).is_in_doubt


def test_much_stronger_ground_with_a_lower_factor_raises_no_doubt():
    assert not capacity(soils((10, "sand", 1500), (30, "rock", 8000)), 9.4, 12, 0.4, "FHWA").is_in_doubt


def test_soft_ground_of_the_same_soil_is_no_socket():
    ground = soils((10, "clay", 300), (30, "clay", 3000))
    found = capacity(ground, 10.5)
    assert found.resistance.socket == approx(0.5) and notice(found, "socket_short")["socket"] == approx(0.5)
    assert "tip_above_stronger_layer" in notice_codes(capacity(ground, 9.9))
    assert size_pile(ground, case(load=500), Search(least_socket=1.5)).capacity.resistance.length == approx(11.5)


def test_a_pile_in_chalk_with_its_tip_just_through_it():
    ground = soils((20, "chalk", 2500), (40, "marl", 2500))
    assert notice(capacity(ground, 22), "chalk_model_factor") == {"compression": 1.4, "tension": 1.7}
    assert capacity(ground, 22).is_in_doubt
    assert not capacity(ground, 22, model_factor=1.4).is_in_doubt and not capacity(ground, 18).is_in_doubt
    assert capacity(ground, 22, model_factor=1.4, load=-100).is_in_doubt


@pytest.mark.parametrize(("limit", "factor"), [(400, None), (900, 3.7), (1500, None), (2400, 3.2), (3000, None)])
def test_a_driven_pile_between_two_classes_of_sand(limit, factor):
    found = capacity(soils((30, "sand", limit)), 10, 12, 0.4, "FASCICULE")
    upper = [one.values["factor"] for one in found.notices if one.code == "between_sand_classes"]
    assert upper == ([factor] if factor else [])


def test_ground_that_is_only_just_in_menards_category():
    values = notice(capacity(soils((30, "sand", 1010)), 10, method="MENARD"), "near_category_limit")
    assert (values["factor"], values["used"]) == approx((3.2, 5.2))
    assert "near_category_limit" not in notice_codes(capacity(SAND, 10, method="MENARD"))


def test_ground_that_is_only_just_in_a_class_of_fascicule_62():
    found = capacity(soils((30, "sand", 1010)), 10, method="FASCICULE")
    on_q2, on_q1 = 80 * 0.505 * 1.495, 40 * (1010 / 1500) * (2 - 1010 / 1500)
    assert notice(found, "friction_near_step")["loss"] == approx((on_q2 - on_q1) * pi * 6)
    assert notice(found, "near_category_limit")["factor"] == 1.0
    assert not capacity(SAND, 10, method="FASCICULE").notices


def test_a_notice_gives_the_methods_title():
    assert str(notice(capacity(SAND, 10, 6, method="FASCICULE"), "pile_row_borrowed")["method"]) == "Fascicule 62"


def test_friction_above_the_first_test():
    marl = soils((29.5, "marl", 2000), (40, "marl", 2000))
    ground = replace(marl, boring=replace(marl.boring, tests=marl.boring.tests[4:]), results=marl.results[4:])
    force = 1.5 * 96 * (1 - exp(-6)) * pi * 0.6 * 4 * 29.5 / 30
    assert notice(capacity(ground, 16), "friction_untested") == approx({"force": force, "length": 4 * 29.5 / 30})
    assert "friction_untested" not in notice_codes(capacity(ground, 16, no_friction=4)) + notice_codes(
        capacity(marl, 16)
    )


@pytest.mark.parametrize(
    ("arguments", "more", "code"),
    [
        ((SAND, 15, 12, 0.6, "MENARD"), {"cone": Cone(0.2)}, "cone_out_of_range"),
        ((SAND, 4, 12, 0.5, "MENARD"), {"cone": Cone(0.49)}, "cone_out_of_range"),
        ((SAND, 1.6, 2, 2.0), {}, "pile_too_shallow"),
        ((SAND, 2, 12, 0.6, "FASCICULE"), {}, "pile_embedment_low"),
        ((SAND, 3, 2, 1.0, "MENARD"), {"bell": Bell(2, 4)}, "bell_too_high"),
        ((soils((10, "clay", 300), (30, "sand", 2000)), 10.2, 2, 1.0, "MENARD"), {}, "limit_pressure_varies"),
    ],
)
def test_a_pile_beyond_its_method_is_in_doubt(arguments, more, code):
    found = capacity(*arguments, **more)
    assert (code, Severity.DOUBT) in [(one.code, one.severity) for one in found.notices]


@pytest.mark.parametrize(
    ("more", "quantity"),
    [
        ({"method": "FASCICULE", "model_factor": 2}, pq.MODEL_FACTOR),
        ({"method": "FHWA", "tension_model_factor": 2}, pq.TENSION_MODEL_FACTOR),
        ({"given_unit_weight": 25}, pq.PILE_UNIT_WEIGHT),
        ({"given_thickness": 0.01}, pq.STEEL_THICKNESS),
        ({"boring_technique": PILE_TYPES[0]}, pq.MICROPILE_BORING),
        ({"category": 17, "tip_share": 1}, pq.TIP_SHARE),
    ],
)
def test_an_input_that_does_nothing_is_named(more, quantity):
    assert notice(capacity(CLAY, 10, **more), "input_unused") == {"quantity": quantity}


def test_frank_and_zhaos_curves_take_no_reload_modulus():
    found = pile_settlement(CLAY, SettlementCase(case(load=100), 10, poisson=0.2, reload_ratio=3))
    assert notice_codes(found).count("input_unused") == 2
    assert not pile_settlement(CLAY, SettlementCase(case(load=100, model_factor=2), 10)).notices


def test_own_friction_above_the_methods_is_named():
    assert notice(capacity(CLAY, 10, friction="clay = 150"), "own_friction_high") == {"entry": "clay = 150"}
    assert not capacity(CLAY, 10, friction="clay = 20").notices


def test_ground_that_is_given_no_friction_still_drags():
    ground, drag = soils((8, "clay", 400), (30, "sand", 4000)), Downdrag(8, 5.0, method=LOAD_TRANSFER)
    found = pile_settlement(ground, SettlementCase(case(load=100, friction="clay = 0"), 20, drag=drag))
    assert found.transfer.drag == approx(1.25 * 41.2 * (1 - exp(-1.4)) * pi * 0.6 * 8, rel=0.01)
    assert "own_friction_keeps_drag" in notice_codes(found)


def test_the_tips_share_holds_for_a_bell_and_for_an_h_that_fails_along_its_steel():
    assert capacity(SAND, 10, 2, 1.0, "MENARD", bell=Bell(2, 1), tip_share=0).resistance.tip == 0
    found = capacity(SAND, 3, 14, 0.36, "FHWA", section=Section.H, tip_share=0.5).resistance
    assert found.ultimate.along_steel < found.ultimate.along_outline
    assert found.tip == approx(0.5 * found.tip_terms.pressure * 0.012 * (3 * 0.36 - 0.024))


def test_bells_must_fit_in_their_group():
    pier = case(2, 1.0, "MENARD", 500, bell=Bell(3, 1))
    with pytest.raises(CalculationError, match="do not fit"):
        pile_settlement(SAND, SettlementCase(pier, 10, group=Group(4, 4, 4)))


def test_menards_factor_of_numbers_and_of_arrays():
    assert menard_factor(1.8, np.array([0, 0.5, 1, 7])) == approx([0.8, 1.55, 1.8, 1.8])
    assert type(menard_factor(1.8, 0.5)) is float
