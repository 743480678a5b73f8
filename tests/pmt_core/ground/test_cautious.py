"""The cautious values are those of the table in docs/methods/ground.md, and the settlements are D.60's Σ n/E."""

import math
from dataclasses import replace

import numpy as np
import pytest
from notices_given import doubts, found, says
from pytest import approx

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.ground.cautious import gaps_of, with_cautious_values
from pressuremeter.pmt_core.ground.profile import GroundProfile, Substratum
from pressuremeter.pmt_core.ground.slices import slice_at
from pressuremeter.pmt_core.ground.weighing import Outcome, weighed
from pressuremeter.pmt_core.model.enumerations import SetAsidePart, Source
from pressuremeter.pmt_core.model.expansion import Branch, ElasticPart, ExpansionCurve
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, SetAside, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Notice, codes, has_doubt
from pressuremeter.pmt_core.site.specific_settlement import specific_settlement
from pressuremeter.pmt_core.verdict import Verdict

SILT = (Stratum(0, 40, Soil.SILT),)
FLAGGED = Notice.doubt("test_flagged", "")


def result(limit=1000.0, *flags):
    return Result(Source.REPORTED, limit and 10 * limit, net_limit_pressure=limit, flags=flags)


def boring(changed=(), depths=range(1, 31), strata=SILT, **more):
    results = [dict(changed).get(depth, result()) for depth in depths]
    return GroundProfile(Boring("A", strata=strata, tests=tuple(map(PressuremeterTest, depths)), **more), results)


def cautious(profile):
    return with_cautious_values(profile, gaps_of(profile))


def values(profile, *depths):
    """E_M and p_L* (kPa) of the cautious ground at each depth."""
    return [(one.modulus.value, one.limit.value) for one in (slice_at(cautious(profile), z) for z in depths)]


def advice(settlement):
    return str(found(settlement, "cautious_values_differ")[0].values["remedy"])


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (result(800.0, Flag.REMOULDED), (4000, 400)),
        (result(800.0, Flag.NOISY), (4000, 800)),
        (result(800.0, Flag.LIMIT_UNCERTAIN), (8000, 400)),
        (result(5000.0, Flag.REMOULDED), (10000, 1000)),
        (result(5000.0, Flag.IMPLAUSIBLE), (2000, 200)),
        (result(5000.0, Flag.REJECTED), (5000, 500)),
        (result(None), (5000, 500)),
        (result(800.0, Flag.SLOTTED_TUBE), (8000, 800)),
    ],
)
def test_a_doubtful_test_is_lowered_and_its_neighbours_are_not(own, expected):
    assert values(boring({5: own}), 4.4, 4.6, 5.4, 5.6) == [(10000, 1000), expected, expected, (10000, 1000)]


def test_a_test_that_was_set_aside_may_be_the_softest_of_its_soil():
    assert values(boring({5: result(None)}, set_aside=(SetAside(SetAsidePart.TEST, 5, ""),)), 5) == [(2000, 200)]


def test_ground_beyond_the_reach_of_the_tests_takes_half_of_the_weaker_neighbour():
    profile = boring({8: result(600.0)}, [1, 2, 8, 9])
    limits = [limit for _, limit in values(profile, 0.2, 2.9, 3.1, 6.9, 7.1, 9.4, 9.6, 99)]
    assert limits == [500, 1000, 300, 300, 600, 1000, 500, 500]


@pytest.mark.parametrize(("soil", "expected"), [(Soil.PEAT, (200, 20)), (Soil.SILT, (2000, 200))])
def test_a_stratum_with_no_test_is_the_softest_of_its_soil_from_top_to_base(soil, expected):
    strata = (Stratum(0, 4.1, Soil.SILT), Stratum(4.1, 4.9, soil), Stratum(4.9, 40, Soil.SILT))
    assert values(boring(strata=strata), 4.05, 4.15, 4.85, 4.95) == [(10000, 1000), expected, expected, (10000, 1000)]


def test_a_substratum_stays():
    profile = replace(boring(depths=[1, 2, 3]), substratum=Substratum(8, 1e6))
    assert [modulus for modulus, _ in values(profile, 7.9, 8.1)] == [5000, 1e6]


def test_curves_are_lowered_with_the_values_and_a_missing_one_is_borrowed():
    branch = Branch(np.array([0, 0.1]), np.array([0, 800.0]), 4000.0)
    curve = ExpansionCurve(branch, branch, ElasticPart(300, 1.1, 1.2))
    profile = replace(boring({2: result(1000.0, Flag.NOISY)}, [1, 2, 3, 4]), curves=[curve, curve, None, curve])
    lowered = cautious(profile)
    curves = {test.depth: one for test, one in zip(lowered.boring.tests, lowered.curves)}
    assert [curves[depth].loading.pressure[-1] for depth in (1, 2, 3, 4)] == [800, 400, 400, 800]
    assert (curves[2].reloading.stiffness, curves[2].elastic.rise) == (2000, 150)


def test_a_flagged_test_that_matters_is_named_first_with_the_cautious_value():
    """Slices 0 and 1 weigh 16 and 13 of the 67.8, and halving their modulus adds them once more."""
    flagged = result(1000.0, Flag.NOISY)
    settlement = specific_settlement(boring({1: flagged, 2: flagged, 25: flagged}))
    assert settlement.value == approx(0.00678) and codes(settlement.notices)[0] == "cautious_values_differ"
    assert advice(settlement) == "Review the tests at 1, 2 m." and doubts(settlement, "test_flagged")
    assert settlement.notices[0].values["effect"].values[1][1].value == approx(0.00678 + 0.0029 + 0.00004, rel=0.01)


def test_ground_that_is_untested_but_stiff_is_only_noted():
    """A soft crust gives nearly all the settlement, so halving the marl between its tests adds little."""
    strata = (Stratum(0, 2.5, Soil.SILT), Stratum(2.5, 40, Soil.MARL))
    marl = {depth: result(5000.0) for depth in range(8, 40, 6)}
    settlement = specific_settlement(boring({1: result(200.0), 2: result(200.0), **marl}, [1, 2, *marl], strata))
    assert settlement.has_low_coverage and says(settlement, "low_coverage") and not settlement.is_in_doubt
    assert says(settlement, "cautious_values_agree")


@pytest.mark.parametrize("last", [2, 3, 4])
@pytest.mark.parametrize("deeper", [1000.0, 20000.0])
def test_drilling_as_deep_as_the_row_says_settles_it(last, deeper):
    def drilled(depth):
        changed = {z: result(deeper) for z in range(2, depth + 1)}
        return specific_settlement(boring(changed, range(1, depth + 1), (Stratum(0, depth + 0.5, Soil.SILT),)))

    short = drilled(last)
    depth = dict(short.notices[0].values["remedy"].values)["depth"]
    assert short.is_in_doubt and depth < 16 and not drilled(depth).is_in_doubt


def test_a_row_set_aside_at_an_unknown_depth_stays_a_doubt():
    settlement = specific_settlement(boring(set_aside=(SetAside(SetAsidePart.TEST, None, ""),)))
    assert doubts(settlement, "set_aside_in_zone") and advice(settlement).startswith("Mend and import")


def raising(error):
    def calculate(_):
        raise error

    return calculate


def outcome(value, verdict=Verdict.PASS, notices=(FLAGGED,), level=0.1):
    return Outcome({q.SETTLEMENT: value, q.TIP_LEVEL: level}, verdict, notices)


@pytest.mark.parametrize(
    ("calculate", "stays"),
    [
        (lambda _: outcome(1.09, level=-0.5), False),
        (lambda _: outcome(1.11), True),
        (lambda _: outcome(0.89), True),
        (lambda _: outcome(1.01, Verdict.FAIL), True),
        (lambda _: outcome(None), True),
        (lambda _: outcome(math.nan), True),
        (raising(CalculationError("")), True),
        (raising(ZeroDivisionError()), True),
    ],
)
def test_a_doubt_stays_if_the_verdict_changes_or_a_tenth_or_there_is_no_result(calculate, stays):
    assert has_doubt(weighed(boring({5: result(900.0, Flag.NOISY)}), outcome(1.0), calculate)) is stays


def test_other_doubts_are_left_alone_and_cost_no_calculation():
    profile, peat = boring({5: result(900.0, Flag.NOISY)}), Notice.doubt("peat_in_zone", "Peat.")
    notices = (peat, FLAGGED.doubt_if(False))
    unchecked = outcome(1.0, notices=notices)._replace(verdict=Verdict.NOT_ASSESSED)
    assert weighed(profile, unchecked, raising(AssertionError())) == notices
    assert weighed(profile, outcome(1.0, notices=(peat, FLAGGED)), lambda _: outcome(1.0))[:2] == notices
