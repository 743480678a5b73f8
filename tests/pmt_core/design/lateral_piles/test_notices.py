"""Results that would be on the unsafe side if nothing were said."""

import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from notices_given import doubts, says
from scipy.interpolate import CubicSpline

from pressuremeter.pmt_core.design.lateral_piles.design import design_lateral_pile
from pressuremeter.pmt_core.design.lateral_piles.pile import LateralPile
from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall
from pressuremeter.pmt_core.model.expansion import Branch, ExpansionCurve
from pressuremeter.pmt_core.reports.notes.calculation_note import CalculationNote
from pressuremeter.pmt_core.reports.notes.lateral_piles.note import explain_lateral_pile
from pressuremeter.pmt_core.verdict import Verdict, verdict_of


def ground(*layers, creep=600):
    return layered_ground(*(layers or [(30, "clay", 10_000, 1000)]), unit_weight=19, net_creep_pressure=creep)


def untested(profile, top, base):
    kept = [pair for pair in zip(profile.boring.tests, profile.results) if not top < pair[0].depth < base]
    tests, results = zip(*kept)
    return replace(profile, boring=replace(profile.boring, tests=tests), results=results)


def pile(profile=None, **inputs):
    usual = {"width": 0.6, "length": 20, "given_stiffness": 2e5, "shear": 100}
    return design_lateral_pile(profile or ground(), LateralPile(**{**usual, **inputs}))


def wall(profile=None, **inputs):
    usual = {"height": 4, "embedment": 7, "stiffness": 3e5, "friction_angle": 30}
    return design_wall(profile or ground((30, "sand", 20_000, 2000)), Wall(**{**usual, **inputs}))


def test_sound_designs_are_not_in_doubt():
    assert not pile().is_in_doubt and not wall().is_in_doubt


def test_deep_tests_do_not_vouch_for_the_ground_that_takes_the_load():
    assert doubts(pile(untested(ground(), 0, 4)), "governing_ground_low_coverage")
    assert not pile(untested(ground(), 14, 18)).is_in_doubt
    assert doubts(wall(untested(ground((30, "sand", 2e4, 2000)), 4, 7), embedment=20), "governing_ground_low_coverage")


def test_peat():
    peaty = ground((3, "peat", 2000, 1000), (30, "sand", 20_000, 2000))
    assert doubts(pile(peaty, shear=20), "peat_carries_lateral_load") and doubts(wall(peaty), "peat_against_wall")


@pytest.mark.parametrize("method", ["linear", "imai"])
@pytest.mark.parametrize("lever", [{"free_length": 10}, {"moment": 400}])
def test_a_lever_arm_lowers_the_rule_of_thumb(method, lever):
    """A rigid pile's shear is zero at L²/3(L + 2e). On p_L*·B all along, it would carry under 200 kN."""
    result = pile(method=method, length=4, given_stiffness=1e8, shear=40, safety_factor=3, **lever)
    assert result.ultimate.shear == pytest.approx(0.75 * 1000 * 0.6 * 16 / 72)
    assert verdict_of(result.checks) is Verdict.FAIL


@pytest.mark.parametrize("head", [{}, {"fixity": 0.5}, {"fixity": 1}, {"rotation_stiffness": 3e4}])
def test_the_rules_depth_is_that_of_the_solvers_zero_shear(head):
    result = pile(method="linear", spring_constant=3e4, free_length=5, shear=20, moment=30, **head)
    response, near = result.deflected.response, result.deflected.ground_station + np.arange(20)
    depths, first = np.unique(response.depth[near], return_index=True)
    zeros = CubicSpline(depths, response.shear[near][first]).roots(extrapolate=False)
    assert result.rules.zero_shear_depth == pytest.approx(zeros[0], rel=0.002)


def test_linear_springs_fail_beyond_a_tenth_of_the_width():
    result = pile(method="linear", spring_constant=500, shear=150)
    assert result.deflected.deflection > 0.06 and verdict_of(result.checks) is Verdict.FAIL
    assert doubts(pile(ground((30, "clay", 1e4, None)), method="linear", axial_load=10), "ultimate_load_unknown")
    assert doubts(pile(method="linear", shear=0, moment=50), "ultimate_load_ignores_moment")


@pytest.mark.parametrize("creep", [490, 500, None])
def test_a_lower_creep_pressure_does_not_turn_a_failure_into_a_quiet_pass(creep):
    assert verdict_of(pile(ground(creep=510), shear=540).checks) is Verdict.FAIL
    result = pile(ground(creep=creep), shear=540)
    assert verdict_of(result.checks) is Verdict.PASS and doubts(result, "creep_pressure_reached", depth=1.2)


def test_near_the_buckling_load_and_on_imais_stiff_spring():
    assert doubts(pile(shear=0, axial_load=0.9 * pile(axial_load=1).buckling_load), "near_buckling")
    assert doubts(pile(method="imai"), "imai_spring_too_stiff")


def test_the_base_shears_the_ground_under_the_tip_and_not_in_tension():
    strains, pressures = np.array([0, 0.1, 0.2, 0.4]), np.array([0, 0.1, 0.2, 0.4])
    crust = ground((2, "clay", 30_000, 3000), (20, "clay", 1000, 100))
    crust = replace(crust, curves=[ExpansionCurve(Branch(strains, pressures * r.modulus / 10)) for r in crust.results])
    stubby = {"method": "briaud", "width": 1.2, "length": 2, "given_stiffness": 3e6}
    result = pile(crust, **stubby)
    assert result.springs.base_shear == pytest.approx(0.2 * 1.2 * 100 * math.pi * 0.36) and says(
        result, "base_shear_counted"
    )
    assert pile(crust, **stubby, axial_load=-100).springs.base_shear is None


def test_the_note_gives_the_slope_behind_briauds_linear_spring():
    note = CalculationNote("Pile")
    explain_lateral_pile(note, pile(method="linear", spring_rule="linear_briaud"))
    assert f">{10 / 2.66:.3f}<" in note.html()


@pytest.mark.parametrize(
    "given",
    [{"is_square": True}, {"displaces": True}, {"spring_rule": "linear_texam"}, {"probe_diameter": 0.05}],
)
def test_a_piles_unused_input_is_told(given):
    assert says(pile(**given), "input_unused")
    assert not says(pile(method="linear", **{"spring_rule": "linear_briaud", **given}), "input_unused")


@pytest.mark.parametrize("given", [{"alpha": 0.5}, {"passive_divisor": 3}, {"corrected_embedment": 2}])
def test_a_walls_unused_input_is_told(given):
    assert says(wall(springs="conventional_springs", **given), "input_unused")


def test_a_passive_pressure_above_the_limit_pressure():
    """At the required 5.2 m, (K_p − K_0)·γ·z is 247 kPa."""
    weak, strong = (wall(ground((30, "silt", 2500, limit)), allowable_deflection=0.1) for limit in (235, 260))
    assert doubts(weak, "passive_above_limit_pressure") and not strong.is_in_doubt


def test_a_wall_that_stands_on_menards_passive_limit_alone():
    short = wall(embedment=2, passive="menard_passive")
    assert verdict_of(short.checks) is Verdict.PASS and doubts(short, "wall_falls_in_long_term")
    assert not wall(passive="menard_passive").is_in_doubt


def test_a_short_toe_under_a_great_head_of_water():
    props = (Anchor(1, 1, 1e5), Anchor(2, 7, 1e5))
    result = wall(height=8, embedment=0.5, water_behind=1, anchors=props)
    assert doubts(result, "piping_risk", gradient=7.0) and says(result, "anchor_not_checked")


def test_what_is_assumed_of_a_wall_is_told():
    assert doubts(wall(stiffness=None), "bending_stiffness_assumed", value=1e5)
    assert says(
        wall(friction_angle=None, active_coefficient=0.3, passive_coefficient=4),
        "at_rest_coefficient_assumed",
        angle=30,
    )
    wet = replace(ground(), boring=replace(ground().boring, water_depth=1))
    assert says(wall(wet, water_behind=9), "water_lower_than_recorded")


@pytest.mark.parametrize("method", ["nf_p94_262", "menard", "linear", "imai"])
def test_a_pile_whose_head_moves_far_is_no_quiet_pass(method):
    """As a cantilever on a fixed base, H·h³/3EI is already 0.11 m at 12 m, and H·h²/2EI is 0.125 rad at 35 m."""
    tall = {"method": method, "shear": 10, "given_stiffness": 5e4, "free_length": 12}
    assert verdict_of(pile(**tall).checks) is Verdict.PASS and doubts(pile(**tall), "large_pile_deflection")
    assert not doubts(pile(**tall, allowable_deflection=0.3), "large_pile_deflection")
    assert verdict_of(pile(**{**tall, "free_length": 35}).checks) is Verdict.FAIL


@pytest.mark.parametrize("design", [pile, wall])
def test_a_step_in_alpha_is_a_doubt_only_where_it_is_close(design):
    """The table's α for clay steps from 2/3 to 1 at E_M/p_L* = 16."""
    code = "alpha_step_softens_springs"
    close, under, over = (design(ground((30, "clay", 1000 * ratio, 1000))) for ratio in (15.9, 14, 16.1))
    assert doubts(close, code, step_ratio=16.0) and says(under, code) and not doubts(under, code)
    assert not says(over, code) and not says(design(ground((30, "clay", 15_900, 1000)), alpha=2 / 3), code)


def test_a_stiff_wall_whose_toe_slides_in_soft_ground_says_so():
    soft_toe = ground((4.2, "silt", 15_000, 2000), (30, "sand", 2000, 270))
    stiff = {"height": 2.6, "embedment": 5.7, "stiffness": 6e5, "springs": "schmitt_springs"}
    assert says(wall(soft_toe, **stiff), "sliding_toe_lessens_deflection")
    assert not says(wall(), "sliding_toe_lessens_deflection")
