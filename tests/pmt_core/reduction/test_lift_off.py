"""Probes that stand still until they overcome the ground, and ranges that start above the pressure at rest."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pressuremeter.pmt_core.invented.curves import invented_tests, lift_off_tests
from pressuremeter.pmt_core.model.enumerations import Instrument, Source
from pressuremeter.pmt_core.model.flags import WITHHOLDING, Flag
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, Picks, PressuremeterTest, Readings, Site
from pressuremeter.pmt_core.reduction.in_use import reduce_site, results_of
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import Setting

# Gibson and Anderson's clay, with G = 3000, S_u = 40 and p0 = 300 kPa.
MODULUS, LIMIT = 2.66 * 3000, 300 + 40 * (1 + np.log(75 / 2))


def clay(pressures, drift=1e-6):
    pressures = np.array(pressures, dtype=float)
    net = np.maximum(pressures - 300, 0) / 40
    shear = np.where(net < 1, net, np.exp(net - 1)) / 75
    return list(zip(pressures, 535 / (1 - shear) - 535 + 1070 * drift * np.minimum(pressures, 300)))


@pytest.fixture(scope="module")
def by_arms(reduced):
    """The same curve in radial strains, as a probe with feeler arms gives it."""

    def reduce(points, **facts):
        strains = [np.sqrt(1 + volume / 535) - 1 for _, volume in points]
        return reduced(points, None, columns={"volume": None, "radial_strain": strains}, **facts)

    return reduce


def at_rest(pressure):
    return Result(Source.REPORTED, at_rest_pressure=pressure)


@pytest.mark.parametrize("drift", [1e-6, 0, -1e-5])
@pytest.mark.parametrize("step", [2, 10])
def test_the_range_starts_above_lift_off(by_arms, step, drift):
    result = by_arms(clay(range(0, 475, step), drift)).result
    assert result.contact_pressure == 300 < result.elastic_start
    assert result.modulus == approx(MODULUS, rel=0.1)
    assert result.limit_pressure == approx(LIMIT, rel=0.03)
    assert Flag.LIFT_OFF in result.flags and not WITHHOLDING.intersection(result.flags)


def test_the_step_in_which_the_probe_lifts_off_is_left_out(by_arms):
    result = by_arms(clay(range(4, 475, 12)), picks=Picks(elastic_last=29)).result
    assert (result.elastic_start, result.modulus) == (304, approx(MODULUS, rel=0.03))


def test_so_is_the_first_step_of_a_pushed_probe(by_arms):
    points = [(pressure - 270, volume) for pressure, volume in clay([270, *range(310, 475, 10)])]
    result = by_arms(points, instrument=Instrument.PUSHED, picks=Picks(elastic_last=5)).result
    assert (result.elastic_start, result.modulus) == (40, approx(MODULUS, rel=0.03))


def test_the_push_may_leave_a_pressure_that_is_lost_first(by_arms):
    result = by_arms(clay([*range(280, 0, -20), *range(0, 475, 10)]), picks=Picks(elastic_last=49)).result
    assert (result.contact_pressure, result.modulus) == (300, approx(MODULUS, rel=0.03))


def test_a_loop_is_measured_from_lift_off(by_arms):
    loading = clay(range(0, 401, 4))
    top = loading[-1][1]
    loop = [(400 - fall, top - fall * (535 + top) / 9000) for fall in (10, 20, 30, 20, 10, 0)]
    result = by_arms([*loading, *loop, *clay(range(404, 475, 4))]).result
    assert result.reload_modulus == approx(2.66 * 9000, rel=0.02)


def test_the_climb_out_of_a_small_dip_is_no_elastic_range(by_arms):
    loading = clay(range(0, 441, 10))
    top = loading[-1][1]
    result = by_arms([*loading, (432, top + 9), (441, top + 9.2), *clay([450, 460, 470])]).result
    assert result.modulus == approx(MODULUS, rel=0.1)


@pytest.mark.parametrize(
    ("first", "flags"), [(310, set()), (400, {Flag.ELASTIC_RANGE_LATE}), (440, {Flag.ELASTIC_RANGE_MISSED})]
)
def test_readings_that_leap_over_the_elastic_range_are_flagged(by_arms, first, flags):
    result = by_arms(clay([*range(0, 301, 50), *range(first, 475, 10)])).result
    assert {Flag.ELASTIC_RANGE_LATE, Flag.ELASTIC_RANGE_MISSED}.intersection(result.flags) == flags


def test_a_pick_below_lift_off_is_honoured_and_objected_to(by_arms):
    result = by_arms(clay(range(0, 475, 10)), picks=Picks(elastic_first=2, elastic_last=20)).result
    assert result.modulus == approx(2.66 / 2e-6, rel=0.01)
    assert Flag.MODULUS_ABOVE_STRENGTH in result.flags


def test_a_burst_in_rock_is_no_lift_off(reduced):
    points = [*((1000 * step, step / 10) for step in range(11)), (10010, 50), (10020, 120), (10030, 300)]
    assert reduced(points).result.modulus == approx(2.66 * 535.5 * 1e4)


def test_invented_curves_that_stand_still():
    tests = list(lift_off_tests(200, seed=2026))
    results = [reduce_test(one.test, None, Setting(0, 0, one.at_rest_pressure)).result for one in tests]
    errors = np.array([abs(result.modulus / one.modulus - 1) for one, result in zip(tests, results)])
    assert errors.max() < 0.1
    assert all(Flag.LIFT_OFF in result.flags and not WITHHOLDING.intersection(result.flags) for result in results)


def test_yield_is_not_taken_for_lift_off():
    for one in lift_off_tests(100, seed=2026):
        readings = one.test.readings
        moving = readings.pressure > one.at_rest_pressure + 2
        test = replace(
            one.test, readings=Readings.of(readings.pressure[moving], radial_strain=readings.radial_strain[moving])
        )
        assert Flag.LIFT_OFF not in reduce_test(test, None, Setting(0, 0, one.at_rest_pressure)).result.flags


def test_sound_prebored_curves_raise_none_of_these_flags():
    unwanted = {Flag.LIFT_OFF, Flag.YIELDS_AT_TINY_STRAIN, *WITHHOLDING}
    for one in invented_tests(200, seed=2026):
        result = reduce_test(one.test, one.rig.probe(), Setting(0, 0, one.ground.at_rest_pressure, one.soil)).result
        assert not unwanted.intersection(result.flags)


@pytest.mark.parametrize("given", [{"reported": at_rest(250)}, {"picks": Picks(at_rest_pressure=250)}])
def test_the_range_starts_above_a_given_pressure_at_rest(reduced, clean, given):
    result = reduced(clean, **given).result
    assert (result.elastic_start, result.modulus) == approx((300, 2.66 * (535 + 152.5) * 300 / 45))
    assert Flag.STIFFER_BELOW_AT_REST not in result.flags


@pytest.mark.parametrize(("pressure", "start"), [(650, 700), (5000, 100)])
def test_a_pressure_at_rest_beyond_the_straight_part_is_flagged(reduced, clean, pressure, start):
    result = reduced(clean, reported=at_rest(pressure)).result
    assert result.elastic_start == start and Flag.STIFFER_BELOW_AT_REST in result.flags
    picked = reduced(clean, reported=at_rest(pressure), picks=Picks(3, 8)).result
    assert picked.elastic_start == 100 and Flag.STIFFER_BELOW_AT_REST not in picked.flags


def test_a_stored_reduction_follows_the_reported_pressure_at_rest(clean):
    pressures, volumes = zip(*clean)
    test = PressuremeterTest(5.0, Readings.of(pressures, volume=volumes), cell_volume=535.0)
    (boring,) = reduce_site(Site((Boring("B", tests=(test,)),))).borings
    boring = replace(boring, tests=(replace(boring.tests[0], reported=at_rest(250)),))
    assert results_of(Site((boring,)), boring)[0].modulus == approx(2.66 * (535 + 152.5) * 300 / 45)


def test_the_outside_curve_that_stands_still(reduced_file, outside_data):
    ((_, test),) = reduced_file(outside_data / "inputs/field-habits/dense_curve_still_until_lift_off.csv").values()
    assert test.result.contact_pressure == approx(300, abs=5)
    assert test.result.modulus == approx(8000, rel=0.05)
