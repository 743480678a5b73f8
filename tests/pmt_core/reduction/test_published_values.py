"""Against books, operators, and a separate calculation of the real curves."""

import pytest
from pytest import approx

from pressuremeter.pmt_core.model.enumerations import LimitMethod
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.reduction import correlations
from pressuremeter.pmt_core.reduction.correcting.point import Point
from pressuremeter.pmt_core.reduction.interpreting import extrapolation
from pressuremeter.pmt_core.reduction.interpreting.creep import creep_exponent
from pressuremeter.pmt_core.reduction.interpreting.elastic import modulus_between

NCSU_PLASTIC = [Point(0, 100 * bar, v) for v, bar in ((219, 5.1), (250, 6.0), (292, 6.9), (385, 7.9), (523, 8.7))]


@pytest.fixture
def reductions(reduced_file):
    return lambda path: [reduction for _, reduction in reduced_file(path).values()]


def test_ncsu_modulus():
    assert modulus_between(Point(1, 210, 180), Point(2, 510, 220), 535) == approx(14660, rel=5e-4)


def test_ncsu_limit_pressures():
    # The source reads 11.3 bar off a plot of the same line.
    assert extrapolation.log_volume(NCSU_PLASTIC, 895).limit_pressure == approx(1110, abs=5)
    assert extrapolation.reciprocal(NCSU_PLASTIC[-3:], 895).limit_pressure == approx(965, abs=0.5)


def test_creep_exponent_of_the_texam_guide():
    held = zip((30, 60, 120, 240, 420, 600), (524.24, 528.24, 533.79, 539.70, 544.88, 547.84))
    hold = Point(1, 2048, 528.24, history=tuple((time, volume - 528.24) for time, volume in held))
    assert creep_exponent([hold], contact_volume=319.08) == approx(0.0371, abs=5e-5)


def test_soft_clay_of_d60_settles_a_centimetre_a_year():
    assert correlations.yearly_settlement(10, 100, alpha=1) == approx(0.01)
    assert correlations.yearly_settlement(10, 250, alpha=1) == 0


@pytest.mark.parametrize("name", ["field-data/bor", "inputs/field-sheets.xlsx"])
def test_real_menard_test(reductions, outside_data, name):
    (test,) = reductions(outside_data / name)
    result = test.result
    assert result.modulus == approx(48900, rel=0.03)
    assert (test.elastic.start.step, test.elastic.end.step) == (6, 12)
    assert test.curve.swelling == approx(0.0027, abs=5e-5)
    assert test.curve.cell_volume == approx(1019, abs=1)
    assert test.curve.points[-1].pressure == approx(3220, abs=10)
    assert result.creep_pressure == approx(2200, rel=0.05)
    assert result.reciprocal_limit == approx(6000, rel=0.02)
    assert result.limit_pressure == result.hyperbola_limit == approx(4000, rel=0.05)
    assert result.limit_method is LimitMethod.DOUBLE_HYPERBOLA
    assert Flag.LIMIT_UNCERTAIN in result.flags


def test_real_texam_test(reductions, outside_data):
    (test,) = reductions(outside_data / "field-data/curves/texam.csv")
    assert (test.result.elastic_start, test.result.elastic_end) == approx((770, 1816))
    assert test.result.modulus == approx(62800, rel=0.02)
    assert test.result.limit_pressure == approx(4480, rel=0.03)
    assert test.result.contact_pressure == approx(420, rel=0.1)
    assert [loop.unload_modulus for loop in test.loops] == approx([397e3, 535e3, 627e3], rel=0.1)
    # The source prints 605 MPa for the third, which its own readings do not give.
    assert [loop.reload_modulus for loop in test.loops] == approx([261e3, 437e3, 505e3], rel=0.1)


def test_real_pencel_tests(reductions, outside_data):
    tests = reductions(outside_data / "field-data/curves/pencel.csv")
    assert [test.result.modulus for test in tests] == approx([8540, 8920, 16130], rel=0.12)
    assert [test.result.limit_pressure for test in tests] == approx([850, 800, 1650], rel=0.12)
    assert [test.loops for test in tests] == [[], [], []]
