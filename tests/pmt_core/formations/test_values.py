"""A formation's statistics, and the values that are retained."""

from dataclasses import replace

import numpy as np
import pytest
from formation_sites import reported_test, site_of, spans_down_to

from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.formations.statistics import statistics_of
from pressuremeter.pmt_core.ground.slices import Measure
from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.model.site import Boring, Picks, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes

MODULI = [6200, 8900, 7400, 11500, 5100, 9800, 7900, 13000]
LIMITS = [620, 810, 700, 1050, 480, 900, 770, 1120]
TESTS = tuple(reported_test(depth, *pair) for depth, pair in enumerate(zip(MODULI, LIMITS), 1))


def values_of(tests=TESTS, strata=(), **typed):
    boring = Boring("B", tests=tuple(tests), strata=strata, spans=spans_down_to((20, "Marl")))
    (values,) = GroundModel.of(site_of(boring, formations=[Formation("Marl", **typed)])).values
    return values


def test_eight_tests_give_the_values_worked_by_hand():
    values = values_of()
    modulus, limit = (values.retained[measure].statistics for measure in (Measure.MODULUS, Measure.LIMIT))
    assert modulus.student == pytest.approx(1.8946, abs=5e-5)
    assert (modulus.mean, modulus.characteristic) == pytest.approx((8021, 6512), abs=0.5)
    assert (limit.mean, limit.characteristic, limit.low) == pytest.approx((780.4, 647.7, 446.2), abs=0.05)
    assert (limit.count, limit.least, limit.greatest) == (8, 480, 1120)
    assert values.retained[Measure.LIMIT].value == limit.characteristic
    assert values.notices == ()


def test_the_characteristic_and_low_values_are_as_cautious_as_they_claim():
    random = np.random.default_rng(1)
    found = [statistics_of(list(np.exp(random.normal(0, 0.4, 6))), range(6)) for _ in range(3000)]
    assert np.mean([one.characteristic > 1 for one in found]) == pytest.approx(0.05, abs=0.012)
    assert np.mean([one.low > np.exp(random.normal(0, 0.4)) for one in found]) == pytest.approx(0.05, abs=0.012)


def test_under_three_tests_the_least_is_retained_in_doubt():
    values = values_of(TESTS[:2])
    assert values.retained[Measure.MODULUS].value == 6200
    assert (codes(values.notices), values.is_in_doubt) == (["formation_few_tests"], True)


def test_a_formation_with_no_test_has_no_value_until_one_is_typed():
    assert values_of(()).retained[Measure.LIMIT].value is None
    assert codes(values_of(()).notices) == ["formation_untested"]
    assert values_of((), modulus=9000.0, net_limit_pressure=900.0).notices == ()


def test_a_rejected_test_is_left_out_and_a_lower_bound_counts_at_its_bound():
    rejected = replace(reported_test(9, 100, 10), picks=Picks(rejected=True))
    values = values_of([*TESTS[:-1], reported_test(8, 13000, 1120, limit_is_lower_bound=True), rejected])
    assert values.retained[Measure.LIMIT].value == pytest.approx(647.7, abs=0.05)
    assert (codes(values.notices), values.is_in_doubt) == (["formation_lower_bounds"], False)


def test_a_marked_trend_is_told_with_its_ends():
    values = values_of([reported_test(z, 3000 * 1.2**z, 300 * 1.2**z) for z in range(1, 9)])
    trend = values.retained[Measure.LIMIT].statistics.trend
    assert (trend.at(0), trend.at(4), trend.at_base) == pytest.approx((360, 300 * 1.2**4, 300 * 1.2**8))
    assert codes(values.notices) == ["formation_trend"]


@pytest.mark.parametrize(
    ("basis", "has_moved", "is_in_doubt"), [(6512.0, False, False), (7500.0, True, True), (None, False, False)]
)
def test_a_typed_value_is_kept_and_marked_once_the_tests_have_moved(basis, has_moved, is_in_doubt):
    modulus = values_of(modulus=7000.0, modulus_basis=basis).retained[Measure.MODULUS]
    assert (modulus.value, modulus.has_moved, modulus.is_in_doubt) == (7000, has_moved, is_in_doubt)


def test_a_limit_pressure_typed_in_bar_is_in_doubt():
    assert codes(values_of(net_limit_pressure=6500.0).notices) == ["retained_above_mean"]


def test_the_soil_is_that_of_most_of_the_log_and_gives_alpha():
    values = values_of(strata=(Stratum(0, 2, Soil.SAND), Stratum(2, 9, Soil.CLAY)))
    assert (values.soil, values.alpha(Soil.SAND)) == (Soil.CLAY, 2 / 3)
    assert values_of(alpha=0.4).alpha(Soil.SAND) == 0.4
