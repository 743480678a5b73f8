"""What must hold of every lateral pile on any ground. Each ground takes one method and one pile."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from notices_given import says
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.lateral_piles.design import design_lateral_pile
from pressuremeter.pmt_core.design.lateral_piles.options import LINEAR_RULES, METHODS, Duration
from pressuremeter.pmt_core.design.lateral_piles.pile import LateralPile
from pressuremeter.pmt_core.model.expansion import Branch, ExpansionCurve
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

RULES = [
    *({"method": method} for method in METHODS if method != "linear"),
    *({"method": "linear", "spring_rule": rule} for rule in LINEAR_RULES),
    {"method": "linear", "spring_constant": 20_000},
]
STRAINS = np.r_[0, np.geomspace(0.005, 1, 12)]
SLACK = 1.05


def random_pile(ground, seed):
    rng = random.Random(seed + 1000)
    width = rng.choice([0.4, 0.6, 0.9, 1.3])
    return LateralPile(
        width,
        width * rng.choice([4, 8, 15, 25]),
        rng.choice([None, 4e5 * width**4]),
        ground.layers[0].limit * width**2 * rng.uniform(0.1, 1.5),
        free_length=rng.choice([0, 0, 2]),
        fixity=rng.choice([0, 0, 1]),
        duration=rng.choice(list(Duration)),
        **RULES[seed % len(RULES)],
    )


def designed(ground, pile):
    profile = ground.profile()
    if pile.method == "briaud":
        hyperbolas = (STRAINS / (2.66 / one.modulus + STRAINS / one.net_limit_pressure) for one in profile.results)
        profile = replace(profile, curves=[ExpansionCurve(Branch(STRAINS, pressures)) for pressures in hyperbolas])
    result = design_lateral_pile(profile, pile)
    assert result.deflected or verdict_of(result.checks) is Verdict.FAIL
    assert not says(result, "not_converged")
    return result


def deflection(result):
    return abs(result.deflected.deflection) if result.deflected else math.inf


def gains(before, after):
    """The ways in which the second result is the better by over 5 %, other than by a rule of thumb that it names."""
    found = {}
    if SLACK * deflection(after) < deflection(before):
        found["deflection"] = deflection(before), deflection(after)
    if after.ultimate.shear > SLACK * before.ultimate.shear:
        found["ultimate"] = before.ultimate.shear, after.ultimate.shear
    is_longer = after.rules.transfer_length > before.rules.transfer_length
    if "ultimate" in found and is_longer and says(after, "ultimate_load_rests_on_soft_springs"):
        # A load above the rule of thumb is given no deflection at all.
        return {name: pair for name, pair in found.items() if name == "deflection" and before.deflected}
    return found


def assert_no_gain(ground, other, pile, before, after):
    """A gain is excused only if it goes when α is held, and the result names the step in α that causes it."""
    if gains(before, after):
        held = replace(pile, alpha=0.5)
        assert not gains(designed(ground, held), designed(other, held))
        assert says(after, "alpha_step_softens_springs"), gains(before, after)


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_worse_gives_a_better_pile_and_nothing_jumps(seed):
    ground = random_ground(seed)
    pile = random_pile(ground, seed)
    changes = [*worse_grounds(ground, seed), ("more load", ground), ("nudged", nudged(ground, seed))]
    change, other = random.Random(seed + 4000).choice(changes)
    before = designed(ground, pile)
    after = designed(other, replace(pile, shear=1.2 * pile.shear) if change == "more load" else pile)
    if change != "nudged":
        assert_no_gain(ground, other, pile, before, after)
    elif all(check.utilisation < 0.95 for check in before.checks):
        assert_no_gain(ground, other, pile, before, after)
        assert_no_gain(other, ground, pile, after, before)


@pytest.mark.parametrize("seed", SEEDS[::10])
def test_the_french_accidental_curve_is_menards_on_twice_the_modulus(seed):
    ground = random_ground(seed)
    pile = replace(random_pile(ground, seed), alpha=0.5, duration=Duration.ACCIDENTAL)
    doubled = replace(ground, layers=tuple(one._replace(modulus=2 * one.modulus) for one in ground.layers))
    french, menard = (
        designed(ground, replace(pile, method="nf_p94_262")),
        designed(doubled, replace(pile, method="menard")),
    )
    assert deflection(french) == pytest.approx(deflection(menard), rel=0.01)
