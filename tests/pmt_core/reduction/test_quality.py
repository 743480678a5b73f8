import math

import pytest
from pytest import approx

from pressuremeter.pmt_core.model.enumerations import Instrument, Source
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, Picks, PressuremeterTest, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.reduction.in_use import results_of
from pressuremeter.pmt_core.reduction.quality.review import accepting, review_list


@pytest.mark.parametrize(
    ("points", "cell_volume", "flag"),
    [
        ([(0, 0), (100, 50)], 535, Flag.TOO_FEW_READINGS),
        ([(0, 0), (100, math.nan), (math.nan, 60), (300, 70)], 535, Flag.TOO_FEW_READINGS),
        ([(100, 50), (200, 50), (300, 50), (400, 50)], 535, Flag.NO_LINEAR_PART),
        ([(20, 0), (21, 200), (20, 400), (22, 600)], 535, Flag.NO_LINEAR_PART),
        ([(0, 0), (100, 50), (200, 70)], None, Flag.NO_PROBE_VOLUME),
        ([(0, 0), (100, 50), (200, 70)], 0.000535, Flag.IMPOSSIBLE_READINGS),
        ([(0, 0), (1e9, 50), (2e9, 70)], 535, Flag.IMPOSSIBLE_READINGS),
    ],
)
def test_a_curve_that_cannot_be_reduced_has_its_reason_and_no_value(reduced, points, cell_volume, flag):
    result = reduced(points, cell_volume).result
    assert result.flags[0] is flag
    assert (result.modulus, result.limit_pressure, result.creep_pressure) == (None, None, None)


@pytest.mark.parametrize(("index", "slip"), [(4, (3000, 130)), (4, (30, 130)), (5, (400, 415)), (5, (400, 14.5))])
def test_a_typing_slip_is_flagged_and_left_out(reduced, clean, index, slip):
    test = reduced([*clean[:index], slip, *clean[index + 1 :]])
    assert Flag.MISTYPED in test.result.flags
    assert [point.step for point in test.branches.left_out] == [index + 1]
    assert test.result.modulus == approx(reduced(clean).result.modulus)


def test_a_burst_membrane_is_not_taken_for_the_limit(reduced, clean):
    result = reduced([*clean[:9], (150, 600), (40, 900)]).result
    assert Flag.PRESSURE_LOST in result.flags
    assert (result.limit_pressure, result.limit_is_lower_bound) == (700, True)


@pytest.mark.parametrize("last", [(800, 780), (900, 780), (900, 3700)])
def test_a_leap_at_the_end_puts_the_limit_in_doubt(reduced, clean, last):
    assert Flag.LAST_READING_LEAPS in reduced([*clean[:10], last]).result.flags


def test_a_last_volume_that_falls_is_a_slip(reduced, clean):
    test = reduced([*clean[:-1], (1000, 54)])
    assert Flag.MISTYPED in test.result.flags and test.branches.loading[-1].pressure == 900


def test_a_slip_in_a_creep_reading_does_not_move_the_creep_pressure(reduced, clean):
    at_30s = [volume - 2 - 0.05 * max(0, pressure - 640) - 20 * (pressure == 500) for pressure, volume in clean]
    result = reduced(clean, columns={"volume_30s": at_30s}).result
    assert Flag.ERRATIC_CREEP in result.flags and result.creep_pressure == approx(640)


def test_faults_of_loops(reduced, clean):
    after = [(pressure, volume + 12) for pressure, volume in clean[6:]]
    assert (
        Flag.LOOP_IN_ELASTIC_RANGE
        in reduced([*clean[:6], (200, 140), (400, 157), *after], picks=Picks(3, 10)).result.flags
    )
    assert Flag.LOOP_IMPLAUSIBLE in reduced([*clean[:8], (300, 110), (600, 176), *clean[8:]]).result.flags


def test_faults_of_shape(reduced, clean):
    def flags(points, **facts):
        return reduced(points, **facts).result.flags

    pushed = [(pressure, volume - 100) for pressure, volume in clean[2:]]
    assert Flag.HOLE_TOO_LARGE in flags([(pressure, volume + 200) for pressure, volume in clean])
    assert Flag.HOLE_TOO_SMALL in flags(pushed)
    assert Flag.HOLE_TOO_SMALL not in flags(pushed, instrument=Instrument.PUSHED)
    assert Flag.NOT_PREBORED in flags(pushed, instrument=Instrument.PUSHED)
    assert Flag.FEW_HOLDS in flags(clean[::2])
    assert Flag.SHORT_ELASTIC_RANGE in flags(clean, picks=Picks(elastic_first=4, elastic_last=5))
    assert Flag.CURVED_ELASTIC_RANGE in flags(clean, picks=Picks(elastic_last=10))
    assert Flag.MODULUS_UNRESOLVED in flags([(500 * step, 100 + step) for step in range(10)])
    assert Flag.NO_YIELD in flags([(2**step * 20, 40 * step) for step in range(8)])
    assert Flag.INCOMPLETE_READINGS in flags([*clean, (1100, math.nan)])


def reported(depth=5.0, picks=Picks(), **values):
    return PressuremeterTest(depth, reported=Result(Source.REPORTED, **values), picks=picks)


def site_of(*tests, soil=None, water=None):
    return Site((Boring("B", water_depth=water, strata=(Stratum(0, 30, soil),), tests=tests),))


def result_of(test, **ground):
    site = site_of(test, **ground)
    return results_of(site, site.borings[0])[0]


@pytest.mark.parametrize(
    ("values", "soil", "flag"),
    [
        ({"modulus": 4000, "net_limit_pressure": 800}, Soil.CLAY, Flag.REMOULDED),
        ({"modulus": 12, "net_limit_pressure": 1.1}, None, Flag.IMPLAUSIBLE),
        ({"limit_pressure": 40}, None, Flag.LIMIT_BELOW_AT_REST),
        ({"limit_pressure": 800, "creep_pressure": 900}, None, Flag.CREEP_ABOVE_LIMIT),
        ({"net_limit_pressure": 800, "net_creep_pressure": 150}, None, Flag.UNUSUAL_LIMIT_RATIO),
        ({"modulus": 16000, "net_limit_pressure": 800}, Soil.SILT, Flag.COLLAPSIBLE_SILT),
        ({"net_limit_pressure": 500}, Soil.SAND, Flag.NOT_SELF_BEARING),
        ({"limit_pressure": 900, "net_limit_pressure": 1500}, None, Flag.NET_ABOVE_GROSS),
        ({"creep_pressure": 30}, None, Flag.CREEP_BELOW_AT_REST),
    ],
)
def test_faults_of_values(values, soil, flag):
    sound = {"modulus": 9000, "net_limit_pressure": 800, "net_creep_pressure": 450}
    assert result_of(reported(**sound), soil=soil).flags == ()
    assert flag in result_of(reported(**values), soil=soil).flags


def test_net_and_gross_pressures_follow_from_the_pressure_at_rest():
    at_rest = 0.5 * (90 - 29.43) + 29.43
    assert result_of(reported(limit_pressure=800), water=2).net_limit_pressure == approx(800 - at_rest)
    assert result_of(reported(net_limit_pressure=800), water=2).limit_pressure == approx(800 + at_rest)
    assert result_of(reported(limit_pressure=800, at_rest_pressure=70)).net_limit_pressure == 730


def test_the_review_list_puts_faults_first_and_drops_what_is_settled():
    low = {"modulus": 2000, "net_limit_pressure": 800}
    site = site_of(
        reported(1, modulus=9000),
        reported(2, limit_pressure=800, creep_pressure=700),
        reported(3, **low),
        reported(4, modulus=12),
        reported(5, Picks(rejected=True), **low),
        reported(6, accepting(reported(6, **low), result_of(reported(6, **low))), **low),
        reported(9, accepting(reported(9, **low), result_of(reported(9, **low))), **{**low, "modulus": 1500}),
        reported(7, modulus=9000),
        reported(7.5, modulus=9000),
    )
    items = review_list(site)
    assert [item.test.depth for item in items] == [4, 3, 7, 7.5, 9, 2]
    assert items[2].flags == (Flag.CLOSE_TESTS,)
