"""Seeded ground is surveyed badly. Where the doubts about the survey become notes, the true ground holds no danger."""

import random
from dataclasses import replace

import pytest
from random_ground import SEEDS, random_ground

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.judging import judged
from pressuremeter.pmt_core.design.lateral_piles.design import design_lateral_pile
from pressuremeter.pmt_core.design.lateral_piles.pile import LateralPile
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load, PileCase
from pressuremeter.pmt_core.design.piles.kinds import PILE_TYPES
from pressuremeter.pmt_core.design.piles.pile import Pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.model.enumerations import SetAsidePart, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import SetAside
from pressuremeter.pmt_core.notice import codes, has_doubt
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.quantities import piles as pq
from pressuremeter.pmt_core.site.specific_settlement import specific_settlement
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

PRESSURES = ("modulus", "net_limit_pressure", "net_creep_pressure")
WORSE_IF_LOWER = (f.ALLOWABLE_PRESSURE, pq.DESIGN_RESISTANCE)


def scaled(result, factor, *flags):
    values = {name: factor * getattr(result, name) for name in PRESSURES}
    gross = {"limit_pressure": values["net_limit_pressure"] + result.at_rest_pressure}
    return replace(result, **values, **gross, flags=(*flags, *result.flags))


def keeping(truth, is_kept, **boring):
    tests, results = zip(*((t, r) for t, r in zip(truth.boring.tests, truth.results) if is_kept(t.depth)))
    return GroundProfile(replace(truth.boring, tests=tests, **boring), results)


def flagged(truth, rng):
    """A run of flagged tests reads up to twice too high."""
    first, results = rng.randrange(12), list(truth.results)
    for index in range(first, first + rng.randint(1, 6)):
        results[index] = scaled(results[index], rng.uniform(1, 2), Flag.REMOULDED)
    return truth, replace(truth, results=results)


def wrong_unit(truth, rng):
    last = rng.choice([2, 5, 100])
    results = [scaled(one, 10, Flag.IMPLAUSIBLE) if n < last else one for n, one in enumerate(truth.results)]
    return truth, replace(truth, results=results)


def stratum_missed(truth, rng):
    missed = rng.choice(truth.boring.strata)
    return truth, keeping(truth, lambda depth: not missed.top < depth < min(missed.base, 40))


def sparse(truth, rng):
    return truth, keeping(truth, {test.depth for test in truth.boring.tests[:: rng.randint(3, 5)]}.__contains__)


def weak_test_set_aside(truth, rng):
    index, true, seen = rng.randrange(15), list(truth.results), list(truth.results)
    true[index] = scaled(true[index], rng.uniform(0.5, 1))
    seen[index] = Result(Source.REPORTED, flags=(Flag.TEST_SET_ASIDE,))
    entry = SetAside(SetAsidePart.TEST, truth.boring.tests[index].depth, "tests.csv")
    tests = tuple(replace(test, reported=None) for test in truth.boring.tests)
    return replace(truth, results=true), GroundProfile(replace(truth.boring, tests=tests, set_aside=(entry,)), seen)


def log_outruns_tests(truth, rng):
    end = rng.uniform(2, 15)
    return truth, keeping(truth, lambda depth: depth < end)


def boring_stops_short(truth, rng):
    """Any ground may lie under it, however soft."""
    end = rng.uniform(2, 15)
    strata = tuple(replace(one, base=min(one.base, end)) for one in truth.boring.strata if one.top < end)
    return truth, keeping(truth, lambda depth: depth < end, strata=strata)


def footing(rng):
    width = rng.choice([1, 2, 3, 6, 15])
    case = FootingCase(Footing(width, width, 1.0), Loading(rng.uniform(80, 500) * width**2), settlement_limit=0.025)
    return (
        lambda profile: design_footing(profile, case),
        lambda found: {f.ALLOWABLE_PRESSURE: found.allowable_pressure, f.SETTLEMENT: found.settlement},
    )


def pile(rng):
    case, length = (
        PileCase(Pile(PILE_TYPES[0], 0.6), loads=(Load(rng.uniform(300, 1500), LimitState.PERMANENT),)),
        rng.uniform(5, 20),
    )
    return (
        lambda profile: pile_capacity(profile, case, length),
        lambda found: {pq.DESIGN_RESISTANCE: found.design_resistance},
    )


def lateral_pile(rng):
    case = LateralPile(0.6, rng.uniform(6, 15), None, shear=rng.uniform(20, 120))
    return (
        lambda profile: design_lateral_pile(profile, case),
        lambda found: {q.SETTLEMENT: found.deflected and found.deflected.deflection},
    )


def is_much_worse(quantity, seen, true):
    if seen is None or true is None:
        return true is None and seen is not None
    return true < 0.9 * seen if quantity in WORSE_IF_LOWER else true > 1.1 * seen


SURVEYS = (flagged, wrong_unit, stratum_missed, sparse, weak_test_set_aside, log_outruns_tests, boring_stops_short)


def seeds_of(survey):
    """The surveys share the grounds among them, and each has at least a few."""
    return range(max(len(SEEDS), 140))[SURVEYS.index(survey) :: len(SURVEYS)]


def surveyed(seed, survey):
    rng = random.Random(seed)
    truth = random_ground(seed).profile()
    # Tests scatter within a stratum.
    return survey(replace(truth, results=[scaled(one, rng.uniform(0.8, 1.2)) for one in truth.results]), rng), rng


@pytest.mark.parametrize("survey", SURVEYS)
def test_a_real_danger_is_never_only_a_note(survey):
    noted, dangers, missed = 0, 0, []
    for seed in seeds_of(survey):
        (truth, seen), rng = surveyed(seed, survey)
        design, headlines = rng.choice([footing, footing, pile, pile, lateral_pile])(rng)
        try:
            (found, notices), true = judged(seen, design, headlines), design(truth)
        except CalculationError:
            continue
        is_danger = (verdict_of(found.checks), verdict_of(true.checks)) == (Verdict.PASS, Verdict.FAIL) or any(
            is_much_worse(quantity, value, headlines(true)[quantity]) for quantity, value in headlines(found).items()
        )
        is_warned = verdict_of(found.checks) is Verdict.FAIL and has_doubt(notices)
        is_noted = "cautious_values_agree" in codes(notices) and not is_warned
        noted, dangers = noted + is_noted, dangers + is_danger
        missed += [(seed, headlines(found).values(), headlines(true).values())] * (is_noted and is_danger)
    print(f"{survey.__name__}: {noted} became notes, {dangers} dangers, {len(missed)} missed")
    assert missed == []


@pytest.mark.parametrize("survey", SURVEYS)
def test_nor_is_it_for_the_specific_settlement(survey):
    missed = []
    for seed in seeds_of(survey):
        (truth, seen), _ = surveyed(seed, survey)
        found = specific_settlement(seen)
        if "cautious_values_agree" in codes(found.notices) and specific_settlement(truth).value > 1.1 * found.value:
            missed.append(seed)
    assert missed == []
