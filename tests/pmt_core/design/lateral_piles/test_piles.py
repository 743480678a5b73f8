"""A pile in a boring's ground: its curves, its checks and its warnings."""

import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from notices_given import says

from pressuremeter.pmt_core.design.beam import loading
from pressuremeter.pmt_core.design.lateral_piles.design import design_lateral_pile
from pressuremeter.pmt_core.design.lateral_piles.methods.briaud import shear_stress
from pressuremeter.pmt_core.design.lateral_piles.options import METHODS, Duration
from pressuremeter.pmt_core.design.lateral_piles.pile import LateralPile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.expansion import Branch, ElasticPart, ExpansionCurve
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Phrase
from pressuremeter.pmt_core.quantities.lateral_piles import SPRING_CONSTANT
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

X = np.array([0, 0.02, 0.04, 0.08, 0.16, 0.32])
LOADING = Branch(X, np.array([0, 80, 160, 300, 500, 700.0]), 4000.0)
RELOADING = Branch(X / 2, np.array([0, 160, 320, 450, 560, 700.0]), 16_000.0)
CURVE = ExpansionCurve(LOADING, RELOADING, ElasticPart(98.0665, 1.0, 1.04), 0.025)


def soil(name="clay", curve=CURVE, base=20, **more):
    """E_M = 10 MPa, p_L* = 1 MPa and p_f* = 0.6 MPa."""
    ground = layered_ground((base, name, 10_000, 1000), **{"net_creep_pressure": 600, **more})
    return replace(ground, curves=[curve] * len(ground.results))


def changed(ground, index, curve=CURVE, **values):
    results, curves = list(ground.results), list(ground.curves)
    results[index], curves[index] = replace(results[index], **values), curve
    return replace(ground, results=results, curves=curves)


def design(ground=None, **pile):
    pile = {"width": 0.6, "length": 15, "given_stiffness": 2e5, "shear": 100, **pile}
    return design_lateral_pile(ground or soil(), LateralPile(**pile))


def fails(result):
    return verdict_of(result.checks) is Verdict.FAIL


CLAY_K = 120_000 / (4 / 3 * 2.65 ** (2 / 3) + 2 / 3)


@pytest.mark.parametrize(
    ("choices", "slope", "corners"),
    [
        ({}, CLAY_K, [360]),
        ({"duration": Duration.LASTING}, CLAY_K / 2, [360]),
        ({"duration": Duration.ACCIDENTAL}, CLAY_K, [360, 600]),
        ({"method": "menard"}, 60_000 / (1.33 * 2.65 ** (2 / 3) + 2 / 3), [360, 600]),
        ({"width": 1.2, "alpha": 0.5}, 120_000 / (2 / 3 * math.sqrt(5.3) + 0.5), [720]),
    ],
)
def test_the_french_curves(choices, slope, corners):
    layer = design(**choices).layers[-1]
    assert layer.reaction() == pytest.approx([0, *corners])
    assert np.diff(layer.reaction()) / np.diff(layer.y) == pytest.approx([slope, slope / 2][: len(corners)])


@pytest.mark.parametrize(("name", "depth"), [("clay", 1.2), ("sand", 2.4)])
def test_the_surface_halves_the_curve(name, depth):
    result = design(soil(name))
    for layer in result.layers:
        expected = [min(1, 0.5 + 0.5 * z / depth) for z in (layer.top, layer.base)]
        assert [layer.top_factor, layer.base_factor] == pytest.approx(expected)
    assert result.notices == () and verdict_of(result.checks) is Verdict.PASS
    assert result.deflected.reaction[0] == pytest.approx(
        result.layers[0].spring_constant() / 2 * result.deflected.deflection, rel=1e-5
    )


@pytest.mark.parametrize(
    ("choices", "constant"),
    [
        ({}, 40_000),
        ({"displaces": True}, 60_000),
        ({"spring_rule": "linear_texam"}, 23_000),
        ({"spring_rule": "linear_menard", "alpha": 1}, 60_000 / (1.33 * 2.65 + 1)),
        ({"spring_rule": "linear_briaud", "critical_depth": 0}, 4 * 4000 * 1.8),
        ({"spring_rule": "linear_briaud", "critical_depth": 0, "is_square": True, "displaces": True}, 4 * 16_000 * 3),
    ],
)
def test_linear_springs_give_the_long_piles_deflection(choices, constant):
    result = design(soil(reload_modulus=30_000), method="linear", **choices)
    expected = 200 / (constant * (8e5 / constant) ** 0.25)
    assert [result.deflected.deflection, result.closed_form.ground_deflection] == pytest.approx(
        [expected] * 2, rel=1e-3
    )


def test_springs_are_averaged_over_three_transfer_lengths_or_five_widths():
    def uniform(upper, lower):
        ground = layered_ground((3, "clay", upper, 1000), (20, "clay", lower, 1000))
        return design(ground, method="linear", spring_rule="linear_texam").uniform

    assert uniform(5000, 50_000).spring_constant == pytest.approx(2.3 * 5000)
    crust = uniform(50_000, 5000)
    assert crust.depth == pytest.approx(3 * crust.transfer_length)
    assert crust.spring_constant == pytest.approx(2.3 * (3 * 50_000 + (crust.depth - 3) * 5000) / crust.depth)


def test_a_bored_pile_takes_its_front_from_first_loading_and_its_friction_from_reloading():
    layer = design(method="briaud").layers[-1]
    point = list(layer.y).index(0.04 * 0.6 / 4)
    assert layer.front[point] == pytest.approx(160 * 0.8 * 0.6)
    assert layer.friction[point] == pytest.approx(0.04 * 1.04 * (560 - 320) / 0.06 * 0.6)
    assert design(method="briaud", displaces=True).layers[-1].front[3] == pytest.approx(450 * 0.8 * 0.6)


def test_noise_gives_no_friction_above_the_pressure_or_below_zero():
    assert shear_stress(Branch(X[:4], np.array([0, 10, 300, 5.0])))[1:] == pytest.approx([10.2, 0, 0])


def test_both_critical_depths_take_the_engineers_values():
    plain = design(soil("sand"), method="briaud")
    assert says(plain, "probe_factor_assumed") and says(plain, "surface_factor_assumed")
    read = design(soil("sand"), method="briaud", probe_factor=0.8, surface_factor=0.7, critical_depth=2)
    assert read.notices == ()
    # The probe's critical depth is 60 × 0.025 = 1.5 m.
    assert {one.test_depth < 1.5: one.probe_factor for one in read.layers} == {True: 0.8, False: 1}
    assert {one.top < 2: one.top_factor for one in read.layers} == {True: 0.7, False: 1}
    assert read.layers[0].reaction() == pytest.approx(plain.layers[0].reaction() / 0.8)


def test_a_stubby_pile_has_shear_on_its_base():
    stubby = {"method": "briaud", "width": 1.0, "length": 2, "given_stiffness": 1e9, "fixity": 1, "shear": 600}
    bare, based = (design(**stubby, base_strength=strength) for strength in (0, 100))
    assert based.deflected.deflection > 0.0025 and based.deflected.base_force == pytest.approx(25 * math.pi)
    assert based.ultimate.shear - bare.ultimate.shear == pytest.approx(25 * math.pi, rel=0.01)
    assert design(**stubby).springs.base_strength == pytest.approx(0.16 * 1.16 * 140 / 0.08)
    assert design(method="briaud").springs.base_shear is None


def test_what_a_test_lacks_is_named_with_what_stands_in():
    ground = changed(changed(soil(), 0, None), 1, ExpansionCurve(LOADING))
    result = design(ground, method="briaud")
    assert says(result, "curve_missing", depths=(0.4762,)) and says(result, "reload_loop_missing", depths=(1.429,))
    assert result.layers[0].reaction() == pytest.approx([0, 360, 600])
    assert says(design(ground, method="imai"), "curve_missing", depths=(0.4762, 1.429))
    assert says(design(method="linear"), "reload_loop_missing")
    with pytest.raises(CalculationError, match="has a curve"):
        design(soil(curve=None), method="briaud")


def test_a_weak_test_with_no_creep_pressure_does_not_borrow_its_neighbours():
    result = design(changed(soil(), 0, net_creep_pressure=None, net_limit_pressure=200))
    assert result.layers[0].reaction()[-1] == pytest.approx(60) and says(
        result, "creep_pressure_assumed", depths=(0.4762,)
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("ground", "code", "values"),
    [
        (soil(base=8), "profile_too_short", {"needed": 15}),
        (changed(soil(), 1, limit_is_lower_bound=True), "lower_bound", {"depths": (1.429,), "symbol": Phrase("p_L")}),
        (changed(soil(), 1, None, flags=(Flag.REJECTED,)), "test_rejected", {"depths": (1.429,)}),
    ],
)
def test_doubts_about_the_ground_reach_every_method(method, ground, code, values):
    assert says(design(ground, method=method), code, **values)


def test_an_assumed_soil_and_an_unused_input_are_told():
    assert says(design(soil(None)), "soil_assumed", soil=Soil.SILT)
    assert says(design(spring_constant=1e4), "input_unused", quantity=SPRING_CONSTANT)
    assert says(design(given_stiffness=None), "bending_stiffness_assumed", modulus=30)


@pytest.mark.parametrize(("free", "fixity"), [(0, 0), (2, 0), (1, 1), (1, 0.4)])
def test_imais_method_gives_his_formulas_load(free, fixity):
    result = design(method="imai", free_length=free, fixity=fixity)
    y = 100 * result.deflected.deflection
    basic = math.pi / 2 * (2 * 2.5 * 0.05**2) ** 0.25 * 10 / 60**0.25
    stiffness = 2e5 / 9.80665e-3 * 1e4
    beta = (basic / math.sqrt(y) * 60 / (4 * stiffness)) ** 0.25
    load = 12 * stiffness * beta**3 * y / ((4 - 3 * fixity) * (1 + beta * 100 * free) ** 3 + 2)
    assert load * 9.80665e-3 == pytest.approx(100, rel=0.002)


def test_fixity_is_the_share_of_a_fixed_heads_moment():
    fixed, half = (design(fixity=fixity, free_length=1).deflected.response.moment[0] for fixity in (1, 0.5))
    assert fixed < 0 and half == pytest.approx(fixed / 2, rel=1e-4)
    sprung = design(rotation_stiffness=4e4).deflected
    assert sprung.response.moment[0] == pytest.approx(4e4 * sprung.slope, rel=1e-4)


@pytest.mark.parametrize("method", ["nf_p94_262", "briaud", "menard"])
def test_the_ultimate_load_moves_the_pile_by_a_tenth_of_its_width(method):
    result = design(method=method, free_length=1)
    assert (np.diff(np.array(result.curve)[:, [0, 2, 3]], axis=0) > 0).all()
    assert result.curve[-1].shear == pytest.approx(result.ultimate.shear)
    beyond = design(method=method, free_length=1, shear=1.001 * result.ultimate.shear)
    assert beyond.deflected.ground_deflection == pytest.approx(0.06, rel=0.01)
    assert fails(beyond) and says(beyond, "ultimate_deflection_exceeded")


@pytest.mark.parametrize(("method", "power"), [("linear", 1), ("imai", 8 / 5)])
def test_a_curve_with_no_limit_ends_at_the_rule_of_thumb(method, power):
    """Imai's H goes as β³·y, and β as y to the power −1/8."""
    result = design(method=method)
    shear, _, deflection, _ = np.array(result.curve[1:]).T
    assert shear[-1] == pytest.approx(result.ultimate.shear)
    assert deflection == pytest.approx(result.deflected.deflection * (shear / 100) ** power, rel=1e-3)


def test_the_rules_of_thumb():
    rules = design(method="linear", spring_constant=50_000, given_stiffness=1296e3).rules
    # RR = 6/0.6 = 10, so D_c = 2.25 m.
    assert rules.fhwa == pytest.approx(1000 * 0.6 * 2.25)
    assert rules.guide == pytest.approx(0.75 * 1000 * 0.6 * math.pi / 4 * (4 * 1296 / 50) ** 0.25)
    short = design(method="linear", length=1.5, given_stiffness=1296e3)
    assert (short.rules.fhwa, short.rules.guide, short.ultimate.shear) == pytest.approx((900, 225, 225))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("loads", "code"),
    [
        ({"shear": 5000}, "lateral_load_not_carried"),
        ({"shear": -1e9}, "lateral_load_not_carried"),
        ({"shear": 0, "moment": 1e7}, "lateral_load_not_carried"),
        ({"axial_load": 1e5, "free_length": 10}, "pile_buckles"),
    ],
)
def test_a_load_that_is_not_carried_fails_with_no_deflection(method, loads, code):
    result = design(method=method, length=4, **loads)
    assert result.deflected is None and result.closed_form is None and fails(result) and says(result, code)


def test_a_solve_that_does_not_converge_fails_with_no_deflection(monkeypatch):
    monkeypatch.setattr(loading, "MOST_ITERATIONS", 2)
    result = design(shear=700)
    assert result.deflected is None and fails(result) and says(result, "not_converged")


def test_passing_a_peak_is_told_and_puts_the_result_in_doubt():
    dipping = Branch(X, np.array([0, 400, 410, 420, 700, 1200.0]))
    pile = {"method": "briaud", "length": 3, "given_stiffness": 1e9, "fixity": 1, "critical_depth": 0}
    below, above = (design(soil(curve=ExpansionCurve(dipping)), **pile, base_strength=0, shear=h) for h in (950, 960))
    # The peak is 3 m × 0.6 m × (0.8 × 400 + 0.02 × 1.02 × 410/0.04) kPa = 952 kN, at 3 mm.
    assert below.deflected.deflection < 0.003 and not says(below, "peak_resistance_passed") and not below.is_in_doubt
    assert above.deflected.deflection > 0.01 and says(above, "peak_resistance_passed") and above.is_in_doubt


@pytest.mark.parametrize("method", METHODS)
def test_no_load_and_a_reversed_load(method):
    assert design(method=method, shear=0).deflected.deflection == 0
    forward, back = (design(method=method, shear=150 * sign, moment=40 * sign) for sign in (1, -1))
    assert back.deflected.deflection == pytest.approx(-forward.deflected.deflection, rel=1e-6)
    assert back.ultimate.shear == pytest.approx(forward.ultimate.shear, rel=1e-3)


def test_each_check_can_fail():
    assert not fails(design(allowable_deflection=0.01, moment_resistance=200, safety_factor=3))
    for limit in ({"allowable_deflection": 0.001}, {"moment_resistance": 50}, {"safety_factor": 10}):
        assert fails(design(**limit))
    creeping = design(shear=450)
    assert creeping.deflected.creep.factor < 2 and [one.title for one in creeping.checks if not one.passes] == ["Creep"]


@pytest.mark.parametrize(
    ("pile", "words"),
    [
        ({"width": 600}, "Diameter or width"),
        ({"given_stiffness": 0}, "Bending stiffness"),
        ({"shear": math.nan}, "must be a number"),
        ({"fixity": 0.5, "rotation_stiffness": 1e4}, "not both"),
        ({"lower_stiffness": 1e4}, "or neither"),
        ({"given_stiffness": 0.1, "lower_stiffness": 1e13, "stiffness_depth": 3}, "lower part"),
    ],
)
def test_an_impossible_pile_is_refused_by_name(pile, words):
    with pytest.raises(CalculationError, match=words):
        design(**pile)
