"""What must hold of every wall on any ground. Each ground takes one pair of rules and one wall."""

import math
import random
from dataclasses import replace
from itertools import product

import pytest
from notices_given import says
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.options import PASSIVE_RULES, SPRING_RULES, PassiveSafety
from pressuremeter.pmt_core.design.walls.sizing import LEAST_SIZED
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

SPRINGS = [*({"springs": name} for name in SPRING_RULES), {"subgrade_modulus": 30_000}]
RULES = [{**springs, "passive": passive} for springs, passive in product(SPRINGS, PASSIVE_RULES)]
SLACK = 1.05


def random_wall(seed):
    rng = random.Random(seed + 2000)
    count = rng.choice([0, 0, 1, 1, 2])
    height = rng.uniform(2.5, 4.5) + 2.5 * count
    anchors = tuple(
        Anchor(n + 1, height * (n + rng.uniform(0.2, 0.6)) / (count + 1), 2e4, rng.choice([0, 25]))
        for n in range(count)
    )
    return Wall(
        height,
        height * rng.uniform(1.2, 2.4) / (1 + count / 2),
        rng.choice([1e5, 6e5]),
        surcharge=rng.choice([0, 15]),
        anchors=anchors,
        passive_safety=rng.choice(list(PassiveSafety)),
        **RULES[seed % len(RULES)],
    )


def designed(ground, wall, seed=None, share=1.0):
    """With a `seed`, each layer has a strength of its own, which `share` scales."""
    profile = ground.profile()
    if seed is not None:
        rng = random.Random(seed + 3000)
        strata = tuple(
            replace(one, friction_angle=share * rng.uniform(24, 38), cohesion=share * rng.choice([0, 0, 5, 15]))
            for one in profile.boring.strata
        )
        profile = GroundProfile(replace(profile.boring, strata=strata), profile.results)
    result = design_wall(profile, wall)
    assert result.envelope or verdict_of(result.checks) is Verdict.FAIL
    assert not says(result, "not_converged")
    return result


def measures(result):
    """The embedment is the one that sizing would give."""
    deflection = result.envelope.greatest_deflection if result.envelope else math.inf
    required = result.required_embedment
    return {"deflection": deflection, "embedment": math.inf if required is None else max(LEAST_SIZED, required)}


def gains(before, after):
    """The ways in which the second result is the better by over 5 %, other than by a toe that slides and says so."""
    old, new = measures(before), measures(after)
    found = {name: (old[name], new[name]) for name in old if SLACK * new[name] < old[name]}
    if "deflection" in found and before.deflected and says(after, "sliding_toe_lessens_deflection"):
        toes = [one.deflected.response.deflection[-1] for one in (before, after)]
        if toes[1] > toes[0]:
            del found["deflection"]
    return found


def assert_no_gain(ground, other, wall, seed, before, after):
    """A gain is excused only if it goes when a table's factor is held, and the result names that factor."""
    if gains(before, after):
        held = replace(wall, alpha=0.5, passive_divisor=3)
        assert not gains(designed(ground, held, seed), designed(other, held, seed))
        assert says(after, "alpha_step_softens_springs") or says(after, "passive_divisor_lower"), gains(before, after)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_worse_gives_a_better_wall_and_nothing_jumps(seed):
    ground, wall = random_ground(seed), random_wall(seed)
    changes = [
        *worse_grounds(ground, seed),
        ("more load", ground),
        ("less strength", ground),
        ("nudged", nudged(ground, seed)),
    ]
    change, other = random.Random(seed + 4000).choice(changes)
    # A layer that is soft to the probe could draw the greater friction angle, so that case has one angle throughout.
    strengths = None if change == "thicker soft layer" else seed
    before = designed(ground, wall, strengths)
    if change == "more load":
        assert not gains(before, designed(ground, replace(wall, surcharge=wall.surcharge + 10), strengths))
    elif change == "less strength":
        assert not gains(before, designed(ground, wall, strengths, share=0.9))
    elif change != "nudged":
        assert_no_gain(ground, other, wall, strengths, before, designed(other, wall, strengths))
    elif before.checks[0].passes:
        after = designed(other, wall, strengths)
        assert_no_gain(ground, other, wall, strengths, before, after)
        assert_no_gain(other, ground, wall, strengths, after, before)


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_sizing_agrees_with_the_check(seed):
    ground, wall = random_ground(seed), random_wall(seed)
    sized = designed(ground, replace(wall, size_embedment=True), seed)
    if says(sized, "no_embedment_is_enough"):
        assert not designed(ground, wall, seed).checks[0].passes
        return
    assert sized.checks[0].passes
    if sized.wall.embedment > LEAST_SIZED:
        assert not designed(ground, replace(wall, embedment=sized.wall.embedment - 0.02), seed).checks[0].passes
