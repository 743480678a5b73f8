"""The stages of a dig, each stratum's strength, the French choices and the sizing of a wall."""

import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from notices_given import doubts, found, says
from scipy.optimize import brentq

from pressuremeter.pmt_core.design.beam import loading
from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.earth_pressure import faces_at, water_depths
from pressuremeter.pmt_core.design.walls.options import PassiveSafety
from pressuremeter.pmt_core.design.walls.stages import stages_of
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

WEIGHT = 19.0
SAND = layered_ground((60, "sand", 20_000, 2000), unit_weight=WEIGHT)
ANCHORED = Wall(6, 4, 2e5, friction_angle=30, surcharge=10, anchors=(Anchor(1, 3, 1e4, 40),), subgrade_modulus=54_740)
CANTILEVER = Wall(4, 7, 3e5, friction_angle=30)


def with_strengths(*layers):
    """From (base, φ′, c′)."""
    ground = layered_ground(*((base, "silt", 20_000, 2000) for base, _, _ in layers), unit_weight=WEIGHT)
    strata = (replace(one, friction_angle=a, cohesion=c) for one, (_, a, c) in zip(ground.boring.strata, layers))
    return GroundProfile(replace(ground.boring, strata=tuple(strata)), ground.results)


def failed(result):
    return [check.title for check in result.checks if not check.passes]


def test_the_first_stage_governs_the_moment_and_its_check():
    result = design_wall(SAND, replace(ANCHORED, moment_resistance=100))
    assert result.envelope.greatest_moment == pytest.approx(150, rel=0.01)
    assert result.deflected.response.greatest_moment == pytest.approx(58, rel=0.01)
    assert result.envelope.most_bent.stage.number == 1 and failed(result) == ["Bending"]


@pytest.mark.parametrize(
    ("anchors", "expected"),
    [
        ([], [(6, 0, None)]),
        ([(1, 0)], [(1.5, 0, None), (6, 1, None)]),
        ([(4, 50), (1, 50)], [(1.5, 0, None), (1.5, 0, 2), (4.5, 1, None), (4.5, 1, 1), (6, 2, None)]),
        ([(2, 0), (2, 50)], [(2.5, 0, None), (2.5, 1, 2), (6, 2, None)]),
        ([(5.8, 50)], [(6, 0, None), (6, 0, 1)]),
    ],
)
def test_the_order_of_the_work(anchors, expected):
    anchors = tuple(Anchor(number, depth, 1e4, preload) for number, (depth, preload) in enumerate(anchors, 1))
    stages = stages_of(replace(ANCHORED, anchors=anchors))
    assert [(one.depth, len(one.anchors), one.stressed and one.stressed.number) for one in stages] == expected


def test_a_spring_that_has_slipped_reloads_from_where_it_stopped():
    dug, stressed, _ = design_wall(SAND, ANCHORED).stages
    z, back = dug.response.depth, dug.response.deflection - stressed.response.deflection
    near = (z > 2) & (z < 3.4)
    active = (10 + WEIGHT * z[near]) / 3
    assert dug.pressures[0][near] == pytest.approx(active, rel=1e-5) and (back[near] > 0).all()
    assert stressed.pressures[0][near] == pytest.approx(active + 54_740 * back[near], rel=1e-4)


def test_digging_lowers_the_pressure_in_front_by_its_share_of_the_weight():
    _, before, after = design_wall(SAND, ANCHORED).stages
    z, moved = after.response.depth, after.response.deflection - before.response.deflection
    below, stress = z > 6, WEIGHT * (z - 6)
    start = np.clip(before.pressures[1] - 0.5 * WEIGHT * 2.5, stress / 3, 3 * stress)
    expected = np.clip(start + 54_740 * moved, stress / 3, 3 * stress)
    assert after.pressures[1][below] == pytest.approx(expected[below], abs=1e-3)


@pytest.mark.parametrize(("in_front", "expected"), [(None, [2, 3, 6]), (7, [2, 4, 7]), (2.5, [2, 2.5, 2.5])])
def test_the_water_in_front_goes_down_with_the_digging(in_front, expected):
    wall = replace(ANCHORED, water_behind=2, water_in_front=in_front)
    assert [water_depths(SAND, wall, dug)[1] for dug in (1, 3, 6)] == expected


def test_an_earlier_stage_can_set_the_embedment():
    """Before its low anchor is placed, the wall is a cantilever of 5.5 m."""
    wall = replace(ANCHORED, anchors=(Anchor(1, 5, 1e4),), embedment=3)
    result, cantilever = design_wall(SAND, wall), design_wall(SAND, replace(wall, height=5.5, anchors=()))
    assert result.required_embedment == pytest.approx(cantilever.required_embedment - 0.5, abs=0.003)
    assert says(result, "stages_not_calculated", number=1) and failed(result) == ["Required embedment"]
    assert [one.stage.number for one in result.balances] == [1, 1]


def test_a_solver_that_gives_up_fails_a_named_check(monkeypatch):
    monkeypatch.setattr(loading, "MOST_ITERATIONS", 1)
    result = design_wall(SAND, ANCHORED)
    assert says(result, "not_converged") and failed(result) == ["Equilibrium"] and result.envelope is None


def test_each_stratum_has_its_own_limits():
    ground = with_strengths((3, 30, 10), (8, None, None), (60, 36, 5))
    wall = replace(CANTILEVER, friction_angle=20)
    behind, front = faces_at(ground, wall, design_wall(ground, wall).layers, np.array([1, 2.9, 5, 9]))
    k20, k36 = (math.tan(math.radians(45 - angle / 2)) ** 2 for angle in (20, 36))
    assert behind.active == pytest.approx([1.9, 55.1 / 3 - 20 / 3**0.5, 95 * k20, 171 * k36 - 10 * k36**0.5])
    assert front.passive == pytest.approx([0, 0, 19 / k20, 95 / k36 + 10 / k36**0.5])


def test_the_embedment_in_cohesive_ground_is_that_of_free_earth_support():
    def moment(embedment):
        z = np.linspace(0, 6 + embedment, 20_001)
        active = np.maximum(WEIGHT * z / 3 - 16 / 3**0.5, 0.1 * WEIGHT * z)
        return ((active - (3 * WEIGHT * (z - 6) + 16 * 3**0.5) * (z > 6)) * z).sum()

    result = design_wall(with_strengths((60, 30, 8)), Wall(6, 4, 2e5, anchors=(Anchor(1, 0, 1e4),)))
    assert result.least_embedment == pytest.approx(brentq(moment, 0.1, 6), rel=0.01) and not result.is_in_doubt
    for one in result.balances[0].segments:
        assert one.force == pytest.approx((one.top_pressure + one.base_pressure) / 2 * (one.base - one.top), rel=1e-4)


def test_the_angle_that_is_given_serves_only_the_strata_that_have_none():
    whole, part = with_strengths((60, 25, None)), with_strengths((3, 25, None), (60, None, None))
    result = design_wall(whole, CANTILEVER)
    assert result.required_embedment == design_wall(SAND, replace(CANTILEVER, friction_angle=25)).required_embedment
    assert says(result, "input_unused") and not says(design_wall(part, CANTILEVER), "input_unused")
    assert doubts(design_wall(part, replace(CANTILEVER, friction_angle=None)), "friction_angle_assumed", depth=3)


def test_an_angle_of_zero_is_not_taken_for_a_missing_one():
    (strength,) = design_wall(with_strengths((60, 0, 40)), CANTILEVER).strengths
    assert (strength.active, strength.passive) == (1, 1)
    assert verdict_of(design_wall(with_strengths((60, 0, 0)), CANTILEVER).checks) is Verdict.FAIL


@pytest.mark.parametrize("strength", [(300, 0), (30, -5)])
def test_an_impossible_strength_is_refused_by_its_depth(strength):
    with pytest.raises(CalculationError, match="from 2 m"):
        design_wall(with_strengths((2, 30, 0), (60, *strength)), CANTILEVER)


def test_schmitts_spring_holds_over_the_whole_wall():
    result = design_wall(SAND, replace(CANTILEVER, springs="schmitt_springs", stiffness=216_000, alpha=20 / 27))
    slope = 2.1 * 30**4 / 60
    assert [one.subgrade_modulus for one in result.layers] == pytest.approx([slope] * len(result.layers))
    behind = result.faces[0]
    assert behind.active_movement == pytest.approx(WEIGHT * result.depths / 6 / slope, abs=1e-8)


@pytest.mark.parametrize(("safety", "last"), [(PassiveSafety.PERMANENT, 1.89), (PassiveSafety.TEMPORARY, 1.485)])
@pytest.mark.parametrize("depth", [1, 5.2])
def test_the_french_factors_are_lower_in_an_earlier_stage(safety, last, depth):
    wall = replace(ANCHORED, anchors=(Anchor(1, depth, 1e4),), embedment=9)
    french, own = (
        design_wall(SAND, replace(wall, **inputs))
        for inputs in ({"passive_safety": safety}, {"passive_factor": last if depth == 1 else 1.485})
    )
    assert french.required_embedment == pytest.approx(own.required_embedment, abs=0.002)


@pytest.mark.parametrize("given", [0.5, 6, 30])
@pytest.mark.parametrize("wall", [CANTILEVER, ANCHORED])
def test_a_sized_wall_has_the_embedment_that_a_failing_one_is_told(wall, given):
    (told,) = found(design_wall(SAND, replace(wall, embedment=0.5)), "embedment_too_short")
    sized = design_wall(SAND, replace(wall, embedment=given, size_embedment=True))
    assert sized.wall.embedment == pytest.approx(told.values["depth"], abs=0.011) and not failed(sized)


def test_sizing_keeps_a_least_embedment_and_fails_where_none_is_enough():
    wall = replace(CANTILEVER, friction_angle=None, size_embedment=True)
    short, hopeless = (design_wall(with_strengths((60, *strength)), wall) for strength in ((35, 200), (3, 0)))
    assert short.wall.embedment == 1 and says(short, "least_embedment_kept")
    assert says(hopeless, "no_embedment_is_enough") and failed(hopeless) == ["Required embedment"]


@pytest.mark.parametrize(
    "wall",
    [
        replace(CANTILEVER, stiffness=21_000),
        Wall(16, 14, 2.5e5, friction_angle=30, anchors=(Anchor(1, 2, 2e4), Anchor(2, 7, 2e4))),
    ],
)
def test_a_wall_that_moves_far_is_no_quiet_pass(wall):
    result = design_wall(SAND, wall)
    assert 0.1 < result.envelope.greatest_deflection < 0.16 and doubts(result, "large_wall_deflection")
    assert not design_wall(SAND, replace(wall, allowable_deflection=0.2)).is_in_doubt


def test_a_wall_that_moves_by_a_tenth_of_its_height_fails():
    assert failed(design_wall(SAND, replace(CANTILEVER, stiffness=5000))) == ["Greatest deflection"]
