"""Expected values are worked by hand from the methods' tables."""

from dataclasses import replace
from math import exp, isnan, pi, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pmt_core.design.piles.cases import capacity, case, changed, described, notice, notice_codes, soils
from pytest import approx
from random_ground import Ground, Layer

from pressuremeter.pmt_core.design.piles.capacity import pile_capacity, resistance_with_depth
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES, Section
from pressuremeter.pmt_core.design.piles.methods.fascicule_62 import curve_friction
from pressuremeter.pmt_core.design.piles.methods.nf_p94_262 import correlation_factors
from pressuremeter.pmt_core.design.piles.model_pile import model_pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.enumerations import Answer
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.soils import Soil

CLAY, SAND = soils((50, "clay", 1000)), soils((50, "sand", 2000))
IN_CLAY, IN_SAND = 43 * (1 - exp(-3.5)), 80 * (1 - exp(-2.4))
METHODS = ("NF", "FASCICULE", "FHWA", "MENARD")


def test_nf_from_the_ground_to_every_limit_state():
    found = capacity(CLAY, 10, 2, 1.0).resistance
    tip, shaft = 1.15 * 1000 * pi / 4, 1.25 * IN_CLAY * pi * 10
    assert (found.tip, found.shaft, found.tension) == approx((tip, shaft, shaft))
    whole, creep, pull = (tip + shaft) / 1.265, (0.5 * tip + 0.7 * shaft) / 1.265, shaft / 1.54
    assert list(vars(found.limits.compression).values()) == approx([whole / 1.1, whole, creep / 0.9, creep / 1.1])
    assert list(vars(found.limits.tension).values()) == approx(
        [pull / 1.15, pull / 1.05, 0.7 * pull / 1.1, 0.15 * shaft]
    )


@pytest.mark.parametrize(
    ("soil", "category", "limit", "friction", "factor", "model"),
    [
        ("sand", 9, 2000, 1.4 * IN_SAND, 3.1, (1.15, 1.4)),
        ("gravel", 2, 2000, 90, 1.1, (1.15, 1.4)),
        ("silt", 7, 1000, 1.9 * IN_CLAY, 1.55, (1.15, 1.4)),
        ("chalk", 6, 1000, 2.1 * 77 * (1 - exp(-1.3)), 1.6, (1.4, 1.7)),
        ("marl", 10, 1000, 1.6 * 88 * (1 - exp(-3)), 2.3, (2, 2)),
        ("rock", 20, 8000, 3.1 * 160, 1.45, (2, 2)),
    ],
)
def test_nf_in_each_soil(soil, category, limit, friction, factor, model):
    found = capacity(soils((30, soil, limit)), 10, category).resistance
    assert (found.shaft, found.tip_terms.factor) == approx((friction * pi * 6, factor))
    assert (found.limits.model_factor, found.limits.tension_model_factor) == model


def test_nf_special_rules():
    assert capacity(CLAY, 35, 1).resistance.shaft == approx(1.1 * IN_CLAY * pi * 0.6 * 30)
    assert capacity(CLAY, 35, 4).resistance.shaft == approx(1.25 * IN_CLAY * pi * 0.6 * 35)
    driven, vibrated = (capacity(SAND, 10, 13, is_vibrated=flag).resistance for flag in (False, True))
    assert (vibrated.tip, vibrated.shaft) == approx((0.5 * driven.tip, 0.7 * driven.shaft))
    micropile = capacity(CLAY, 10, 18, 0.2, boring_technique=PILE_TYPES[5]).resistance
    assert (micropile.tip, micropile.shaft) == approx((0, 1.5 * IN_CLAY * pi * 2))
    assert capacity(CLAY, 10, 19, 0.2).resistance.tip == 0 < capacity(CLAY, 10, 19, 0.4).resistance.tip
    assert capacity(CLAY, 10, 19, model_factor=1.4).resistance.limits.model_factor == 1.4


def test_nf_limits_permanent_tension_unless_a_pile_is_tested():
    shaft = 1.25 * IN_CLAY * pi * 6
    untested, tested = (capacity(CLAY, 10, load=-200, has_load_test=flag) for flag in (False, True))
    assert (untested.design_resistance, tested.design_resistance) == approx((0.15 * shaft, 0.7 * shaft / 1.54 / 1.5))
    assert not untested.checks[0].passes and tested.checks[0].passes and not tested.notices
    assert notice(untested, "permanent_tension_limited")["tested"] == approx(tested.design_resistance)
    assert not capacity(CLAY, 10, load=-200, state="ULS").notices
    assert "input_unused" in notice_codes(capacity(CLAY, 10, method="FHWA", has_load_test=True))


@pytest.mark.parametrize(
    ("description", "answer", "friction", "is_inferred"),
    [
        ("Dense clayey SAND", None, 90, True),
        ("Dense SAND", None, 1.8 * 85 * (1 - exp(-3)), False),
        ("Dense SAND", Answer.YES, 90, False),
        ("Dense clayey SAND", Answer.NO, 1.8 * 85 * (1 - exp(-3)), False),
    ],
)
def test_an_intermediate_sand_has_the_greatest_friction_of_clay(description, answer, friction, is_inferred):
    found = capacity(described(soils((30, "sand", 2500)), description, intermediate=answer), 12, 6)
    assert (found.resistance.shaft, found.resistance.tip_terms.factor) == approx((friction * pi * 7.2, 1.65))
    assert notice_codes(found) == ["intermediate_soil_inferred"] * is_inferred


def test_an_intermediate_clay_is_clay():
    found = capacity(described(CLAY, "Argile sableuse"), 12, 6)
    assert found.resistance.shaft == approx(1.5 * IN_CLAY * pi * 7.2) and not found.notices


@pytest.mark.parametrize(
    ("category", "limit", "length", "curve"),
    [(2, 1800, 30, 2), (2, 1800, 30.1, 1), (4, 3000, 35, 2), (2, 800, 35, 1), (3, 3000, 35, 2), (9, 1800, 35, 3)],
)
def test_fascicule_takes_a_lower_curve_on_long_bored_piles_in_sand(category, limit, length, curve):
    found = capacity(soils((50, "sand", limit)), length, category, method="FASCICULE")
    assert {part.friction.curve for part in found.parts} == {curve}
    assert ("long_pile_curves" in notice_codes(found)) == (category in (2, 4) and length > 30 and limit > 1000)


def test_fascicule_enters_its_curves_with_the_net_pressure_and_fhwa_with_the_gross():
    ground = changed(soils((30, "clay", 600)), 0, 30, limit_pressure=900)
    found = [capacity(ground, 10, method=method).parts[0].friction.value for method in ("FASCICULE", "FHWA")]
    assert found == approx([40 * 0.4 * 1.6, 40 * 0.6 * 1.4])
    assert capacity(soils((30, "clay", 150)), 10, method="FASCICULE").resistance.shaft == 0


def test_the_tip_zone_reaches_no_higher_than_its_layer():
    profile = soils((8, "clay", 300), (9, "sand", 2000), (20, "marl", 3000))
    assert capacity(profile, 8.2).resistance.tip_terms.limit == approx((2000 + 0.7 * 3000) / 1.7)


@pytest.mark.parametrize(
    ("category", "section", "more", "area", "perimeter"),
    [
        (9, Section.SQUARE, {}, 0.16, 1.6),
        (13, Section.TUBE, {}, 0.04 * pi, 0.4 * pi),
        (14, Section.H, {"breadth": 0.5, "given_thickness": 0.02}, 0.2, 2.56),
        (2, Section.BARRETTE, {"breadth": 2.8}, 1.12, 6.4),
        (16, Section.ROUND, {"given_area": 0.25, "given_perimeter": 3.0}, 0.25, 3.0),
    ],
)
def test_sections(category, section, more, area, perimeter):
    found = capacity(CLAY, 10, category, 0.4, section=section, friction="clay = 50", bearing_factor=1, **more)
    assert (found.resistance.tip, found.resistance.shaft) == approx((1000 * area, 500 * perimeter))


def test_fascicule_limits_and_open_sections():
    found = capacity(SAND, 10, 12, method="FASCICULE").resistance
    tip, shaft = 3.7 * 2000 * 0.09 * pi, 80 * 6 * pi
    expected = [(tip + shaft) / 1.4, (tip + shaft) / 1.2, 0.7 * (tip + shaft) / 1.1, 0.7 * (tip + shaft) / 1.4]
    assert list(vars(found.limits.compression).values()) == approx(expected)
    for category, of_tip, of_shaft in ((13, 0.5, 1), (14, 0.75, 1), (16, 0.3, 0.5)):
        found = capacity(SAND, 10, category, method="FASCICULE").resistance
        assert (found.tip, found.shaft) == approx((of_tip * tip, of_shaft * shaft))


def test_the_upper_friction_curves():
    found = [
        curve_friction(*point) for point in ((4, 3000), (5, 100), (5, 1100), (5, 4700), (6, 600), (6, 5000), (7, 2600))
    ]
    assert found == approx([160, 0, 100, 250, 100, 300, 300])


def test_fhwa_caps_a_strong_test_and_reduces_a_shallow_socket():
    profile = changed(
        soils((10, "clay", 500), (30, "marl", 2000)), 10.9, 30, limit_pressure=6000, net_limit_pressure=6000
    )
    change = 10 + 20 / 21
    tip = capacity(profile, change, 1, 1.0, "FHWA").resistance.tip_terms
    ratio = (change - 10) * 2000 / 2500
    assert (tip.gross_limit, tip.factor) == approx((2500, 0.8 + 1.0 / 25 * ratio * (10 - ratio)))


def test_fhwa_table_notes_and_shapes():
    assert capacity(SAND, 30, 2, method="FHWA").parts[0].friction.curve == 2
    assert capacity(SAND, 31, 2, method="FHWA").parts[0].friction.curve == 1
    assert capacity(soils((30, "clay", 1500)), 10, 12, method="FHWA").parts[0].friction.curve == 2
    assert capacity(soils((30, "silt", 1500)), 10, 12, method="FHWA").parts[0].friction.curve == 1
    wall = capacity(CLAY, 20, 2, 0.6, "FHWA", section=Section.BARRETTE, breadth=1.2)
    assert wall.resistance.tip_terms.factor == approx(1.1)


@pytest.mark.parametrize(("friction", "area", "perimeter"), [(100, 0.16, 1.6), (10, 0.0118, 2.38)])
def test_an_h_pile_by_fhwa_fails_the_weaker_way(friction, area, perimeter):
    found = capacity(CLAY, 10, 14, 0.4, "FHWA", section=Section.H, given_thickness=0.01, friction=f"clay={friction}")
    found = found.resistance
    assert (found.tip, found.shaft, found.tension) == approx((1980 * area, 10 * friction * perimeter, 8 * friction))


def test_menard_takes_a_geometric_mean_and_safeties_of_three_and_two():
    found = capacity(soils((10, "clay", 400), (30, "sand", 3600)), 10, 2, 0.8, "MENARD", friction="clay = 30")
    x = 4000 / 1200 / (16 * 0.4)
    tip, shaft = (0.8 + 4.4 * x * (2 - x)) * 1200 * 0.16 * pi, 30 * 8 * pi
    assert found.design_resistance == approx(tip / 3 + shaft / 2)
    assert {"limit_pressure_varies", "bearing_factor_stand_in"} <= set(notice_codes(found))
    assert "friction_stand_in" not in notice_codes(found)
    stand_in = capacity(SAND, 10, 2, 0.8, "MENARD")
    assert stand_in.resistance.shaft == approx(0.9 * 80 * 8 * pi)
    assert "friction_stand_in" in notice_codes(stand_in)


def test_the_cut_off_and_the_top_length():
    per_metre = 1.25 * IN_CLAY * pi * 0.6
    level = replace(CLAY, boring=replace(CLAY.boring, ground_level=102.0))
    found = capacity(level, 10, cut_off_level=100.0, no_friction=3)
    assert (found.tip_level, found.resistance.depth, found.resistance.shaft) == approx((90, 12, 7 * per_metre))
    assert capacity(CLAY, 10, cut_off_depth=-2, no_friction=3).resistance.shaft == approx(7 * per_metre)
    assert capacity(CLAY, 1.5, cut_off_depth=10).resistance.tip_terms.embedment == approx(1.5)
    with pytest.raises(CalculationError, match="no ground level"):
        capacity(CLAY, 10, cut_off_level=100.0)


def test_own_friction_by_soil_depth_and_boring():
    found = capacity(CLAY, 10, friction="argile = 10; 2,5 - 4 = 0; B: 9 to 20 = 100 kPa; C: clay = 500")
    assert found.resistance.shaft == approx((7.5 * 10 + 100) * pi * 0.6)


@pytest.mark.parametrize("text", ["clay", "mud = 4", "5 to 3 = 1", "clay = -4", "clay = 1e9", "= 4", "clay = 5000"])
def test_own_friction_that_cannot_be_read(text):
    with pytest.raises(CalculationError, match="cannot be read"):
        case(friction=text)


@pytest.mark.parametrize(
    ("soil", "category", "method", "words"),
    [
        ("sand", 5, "NF", 'NF P94-262 gives no friction for the pile "5: .*" in the sand from 3 to 10 m'),
        ("rock", 9, "NF", "no friction .* in the rock"),
        ("sand", 1, "FASCICULE", "Fascicule 62 gives no friction .*bored, dry.* in the sand"),
        ("chalk", 9, "FASCICULE", "no friction .* in the chalk"),
        ("marl", 14, "FASCICULE", "no tip resistance .*driven H.* in marl"),
        ("gravel", 1, "FHWA", "FHWA gives no friction .* in the gravel"),
        ("clay", 7, "MENARD", "predates"),
        *(("peat", 2, method, "The tip, at 10 m, is in peat") for method in METHODS),
    ],
)
def test_no_value_is_refused_by_name(soil, category, method, words):
    with pytest.raises(CalculationError, match=words):
        capacity(soils((3, "clay", 900), (30, soil, 2000)), 10, category, method=method)


def test_the_user_can_supply_what_a_method_lacks():
    assert capacity(SAND, 10, 5, friction="sand = 60").resistance.shaft == approx(360 * pi)
    peat = soils((4, "peat", 1000), (30, "clay", 1000))
    without, assigned = capacity(peat, 10), capacity(replace(peat, assigned_soils={Soil.PEAT: Soil.CLAY}), 10)
    assert without.resistance.shaft == approx(0.6 * assigned.resistance.shaft)
    assert notice(without, "soil_without_friction") == {"soil": Soil.PEAT, "top": 0, "base": 4}
    assert notice(assigned, "soil_assigned") == {"logged": Soil.PEAT, "soil": Soil.CLAY}


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"width": 0}, "Diameter or width"),
        ({"width": float("nan")}, "must be a number"),
        ({"section": Section.TUBE}, "does not go with"),
        ({"section": Section.BARRETTE}, "no value is given"),
        ({"breadth": 2}, "neither an H nor a barrette"),
        ({"is_vibrated": True}, "by vibration"),
        ({"cut_off_depth": 1, "cut_off_level": 1}, "not as both"),
        ({"cut_off_depth": -12}, "does not reach"),
        ({"driving_force": 900}, "not driven"),
    ],
)
def test_impossible_piles(more, words):
    with pytest.raises(CalculationError, match=words):
        capacity(CLAY, 10, **more)


@pytest.mark.parametrize(
    ("profile", "code", "values", "is_in_doubt"),
    [
        (soils((10, "clay", 900)), "tip_below_tests", {"depth": 10}, True),
        (soils((10.6, "clay", 900)), "profile_too_short", {"needed": 11.5}, True),
        (changed(CLAY, 9, 10, limit_is_lower_bound=True), "lower_bound", {}, False),
        (changed(CLAY, 4, 5, flags=(Flag.REJECTED,)), "test_rejected", {}, False),
        (soils((30, None, 900)), "soil_assumed", {"soil": Soil.SILT}, False),
        (
            soils((12.5, "sand", 2000), (30, "clay", 400)),
            "weak_layer_under_tip",
            {"gap": 2.5, "soil": Soil.CLAY},
            False,
        ),
        (soils((3, "clay", 100), (30, "sand", 2000)), "negative_friction_possible", {"drag": approx(18 * pi)}, False),
        (soils((9.5, "clay", 500), (30, "sand", 2000)), "socket_short", {"socket": 0.5}, False),
    ],
)
def test_notices(profile, code, values, is_in_doubt):
    found = capacity(profile, 10)
    assert {name: notice(found, code)[name] for name in values} == values
    assert code in notice_codes(found) and found.is_in_doubt == is_in_doubt


def test_sound_ground_has_no_warning():
    assert capacity(CLAY, 10).notices == ()


def test_a_net_pressure_alone_gets_the_pressure_at_rest(ground):
    found = capacity(ground((30, "clay", 9000, 900), at_rest_pressure=100), 10, method="FASCICULE")
    assert found.parts[0].gross_limit == 1000 and "gross_limit_estimated" in notice_codes(found)


@pytest.mark.parametrize("method", METHODS)
def test_higher_water_adds_nothing_to_a_gross_pressure_that_is_estimated(method):
    grounds = (Ground((Layer(30, Soil.CLAY, 3000, 300),), water) for water in (None, 0.0))
    dry, wet = (capacity(one.profile(), 15, method=method).design_resistance for one in grounds)
    assert wet == approx(dry)


def test_a_load_is_checked_in_its_direction_and_state():
    limits = capacity(CLAY, 10).resistance.limits
    assert capacity(CLAY, 10, load=500, state="ULS").checks[0].limit == limits.compression.uls
    assert capacity(CLAY, 10, load=-500, state="CHARACTERISTIC").checks[0].limit == limits.tension.characteristic
    assert "no_limit_states" in notice_codes(capacity(CLAY, 10, method="FHWA", load=100, state="ULS"))


def test_the_model_pile():
    assert correlation_factors(3, 625) == approx((1.165, 1.115))
    assert correlation_factors(9, 2500) == approx((1.27, 1.12))
    assert correlation_factors(40, 2500) == approx((1.25, 1.08))
    piles = [capacity(CLAY, 10, friction=f"clay = {friction}") for friction in (20, 50, 52, 54)]
    tip, shafts = 1150 * 0.09 * pi, [6 * pi * friction for friction in (20, 50, 52, 54)]
    scattered, even = (model_pile(dict(zip("ABC", three)), 900).resistance for three in (piles[:3], piles[1:]))
    assert scattered.compression == approx((tip + shafts[0]) / (1 + 0.23 * sqrt(0.36)) / 1.15)
    assert even.limits.compression.uls == approx((tip + shafts[2]) / 1.198 / 1.15 / 1.1)
    assert even.limits.compression.permanent == approx((0.5 * tip + 0.7 * shafts[2]) / 1.198 / 1.15 / 1.1)
    assert even.limits.tension.uls == approx(shafts[2] / 1.198 / 1.4 / 1.15)
    assert even.limits.tension.permanent == approx(0.15 * shafts[1])
    wide = model_pile(dict(zip("AB", piles)), 2500, [(0, 0), (60, 80)])
    assert wide.is_in_doubt and notice(wide, "model_pile_area_exceeded")["spread"] == approx(5000)
    with pytest.raises(CalculationError, match="no model pile"):
        model_pile({"A": capacity(CLAY, 10, method="FHWA")}, 2500)


@given(
    st.lists(
        st.tuples(st.floats(0.3, 12), st.sampled_from([s.value for s in Soil]), st.floats(50, 6000)),
        min_size=1,
        max_size=5,
    ),
    st.integers(1, 20),
    st.sampled_from(METHODS),
    st.floats(0.15, 2),
    st.floats(3, 40),
    st.floats(-2, 5),
)
def test_one_pile_agrees_with_the_curve_and_with_its_own_parts(layers, category, method, width, length, head):
    bases = [sum(layer[0] for layer in layers[: index + 1]) for index in range(len(layers))]
    profile = soils(*((base, *layer[1:]) for base, layer in zip(bases, layers)))
    pile = case(9 if category in (7, 8) and method != "NF" else category, width, method, cut_off_depth=head)
    curve = resistance_with_depth(profile, pile, length)
    on_curve = curve.compression[list(curve.length).index(length)]
    if isnan(on_curve):
        with pytest.raises(CalculationError, match="gives no"):
            pile_capacity(profile, pile, length)
        return
    found = pile_capacity(profile, pile, length)
    assert found.resistance.compression == approx(on_curve) and found.resistance.tip >= 0
    assert sum(part.resistance for part in found.parts) == approx(found.resistance.shaft, abs=1e-6)
