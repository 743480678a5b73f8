"""Logged curves in rock and in soft mud, invented and real."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pressuremeter.pmt_core.invented.curves import rock_tests
from pressuremeter.pmt_core.model.flags import WITHHOLDING, Flag
from pressuremeter.pmt_core.model.site import Readings
from pressuremeter.pmt_core.reduction.reduce import reduce_test
from pressuremeter.pmt_core.reduction.setting import Setting

OBJECTIONS = {Flag.YIELDS_AT_TINY_STRAIN, *WITHHOLDING}


@pytest.mark.parametrize("is_zeroed", [False, True])
def test_rock_is_not_measured_on_the_stiff_stretch_after_a_loop(is_zeroed):
    for one in rock_tests(60, seed=2026):
        pressure, strain = one.test.readings.pressure, one.test.readings.radial_strain
        test = replace(one.test, readings=Readings.of(pressure, radial_strain=strain - is_zeroed * strain[0]))
        result = reduce_test(test, None, Setting(400, 0, 200)).result
        assert result.modulus == approx(one.modulus, rel=0.1)
        assert not OBJECTIONS.intersection(result.flags)


def test_the_range_does_not_reach_back_across_a_crack(reduced):
    before = [(pressure, pressure / 2500) for pressure in range(0, 5001, 100)]
    crack = [(5000 + step, 2 + step / 2) for step in range(1, 13)]
    loop = [(5012 - fall, 8 - fall / 6000) for fall in (*range(200, 2000, 200), *range(2000, -1, -200))]
    after = [(5012 + rise, 8 + rise / 3000) for rise in range(100, 10001, 100)]
    assert reduced([*before, *crack, *loop, *after]).result.modulus == approx(2.66 * 545 * 3000, rel=0.1)


@pytest.fixture(scope="module")
def forth(reduced_file, outside_data):
    return reduced_file(outside_data / "field-data/ags3/forth-crossing.ags")


def test_real_moduli_agree_with_the_contractors(forth):
    pairs = [
        (test.reported.modulus, one.result) for test, one in forth.values() if test.reported and test.reported.modulus
    ]
    ratios = np.array([result.modulus / reported for reported, result in pairs])
    assert len(ratios) == 39 and np.sum(abs(ratios - 1) <= 0.2) >= 32
    assert np.median(ratios) == approx(1, abs=0.05) and ratios.max() < 1.5
    assert not any(OBJECTIONS.intersection(result.flags) for _, result in pairs)


@pytest.mark.parametrize("key", [("DPM10", 1.3), ("DPM10", 7.5), ("DPM11", 8.0), ("DPM05C", 0.9), ("DPM05C", 2.2)])
def test_real_mud_is_soft(forth, key):
    # The contractor's stiffest first loop in this mud gives 7.2 MPa.
    result = forth[key][1].result
    assert Flag.LIFT_OFF in result.flags and result.modulus < 7200


def test_real_ranges_start_above_the_contractors_pressure_at_rest(forth):
    given = [(test.reported and test.reported.at_rest_pressure, one.result) for test, one in forth.values()]
    assert [result.elastic_start >= pressure for pressure, result in given if pressure] == [True] * 48


@pytest.mark.parametrize("key", [("DPM11", 2.0), ("DPM10B", 7.1)])
def test_real_loops_that_are_small_beside_the_lift_off_pressure(forth, key):
    test, reduction = forth[key]
    assert reduction.result.reload_modulus == approx(test.reported.reload_modulus, rel=0.1)
