import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.load_settlement import CurveCase, load_settlement, parse_gammas
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.expansion import Branch, ExpansionCurve
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.notice import Severity, codes
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

STRAINS = np.array([0, 0.006, 0.012, 0.024, 0.032, 0.055, 0.10, 0.20])
GAMMAS = 0.8 + 0.9 / (100 * STRAINS[1:] / 4.2 + 0.5)
PRESSURES = np.array([0, 75, 120, 220, 300, 450, 600, 800])
SQUARE = Footing(2, 2, 0)


def sand(scale=lambda depth: 1, points=8):
    ground = layered_ground((1, "sand", 1e4, 1000), (12, "sand", 1e4, 1000))
    branches = [
        scale(test.depth) and Branch((1 + STRAINS[:points]) ** 2 - 1, scale(test.depth) * PRESSURES[:points])
        for test in ground.boring.tests
    ]
    return replace(ground, curves=[ExpansionCurve(one) if one else None for one in branches])


def curve(ground, footing=SQUARE, around=Surroundings(), **loading):
    return load_settlement(ground, CurveCase(FootingCase(footing, Loading(**loading), around)))


def test_uniform_ground_gives_the_tests_curve_times_gamma():
    found = curve(sand(), vertical=4 * (120 * GAMMAS[1] + 220 * GAMMAS[2]) / 2)
    assert found.pressures() == approx(GAMMAS * PRESSURES[1:]) and found.settlements == approx(0.48 * STRAINS[1:])
    assert found.settlement == approx(0.48 * 0.018)


def test_the_first_half_width_has_a_quarter_of_the_weight():
    assert curve(sand(lambda depth: 3 if depth < 1 else 1)).mean_pressures == approx(1.5 * PRESSURES[1:])


def test_the_factors():
    around = Surroundings(slope=18, slope_distance=2)
    found = curve(sand(), Footing(3, 15, 0), around, vertical=9000, horizontal=900, eccentricity=0.2).factors
    angle, common = math.degrees(math.atan(0.1)), 0.84 * 0.8 * (5 / 3) ** 0.1
    assert found.centre == approx(common * 0.978 * (1 - (angle / 90) ** 2))
    assert found.edge == approx(common * (1 - math.sqrt(1 / 15)) * (1 - math.sqrt(angle / 360)))


def test_gamma_is_near_briauds_table():
    assert curve(sand()).gammas == approx([2.25, 2.0, 1.6, 1.5, 1.3, 1.1, 1.0], rel=0.05)


@pytest.mark.parametrize(("slope", "distance", "factor"), [(26.57, 2, 0.7 * 2**0.15), (20, 0, 0.7), (26.57, 40, 1)])
def test_a_slope_steeper_than_three_to_one_takes_the_factor_of_two_to_one(slope, distance, factor):
    found = curve(sand(), around=Surroundings(slope=slope, slope_distance=distance))
    assert found.factors.slope == approx(factor) and ("slope_factor_stepped" in codes(found.notices)) == (factor < 1)


def test_a_slope_steeper_than_two_to_one_is_refused():
    with pytest.raises(CalculationError, match="2:1"):
        curve(sand(), around=Surroundings(slope=27, slope_distance=2))


def test_a_load_beyond_the_curve_fails_with_no_settlement():
    found = curve(sand(), vertical=4 * 801)
    assert (found.settlement, verdict_of(found.checks)) == (None, Verdict.FAIL) and found.notices[
        0
    ].code == "load_beyond_curve"


def test_short_and_missing_curves_are_told():
    short = curve(sand(points=6))
    assert short.mean_pressures[-1] == approx(450) and "curve_stops_short" in codes(short.notices)
    missing = curve(sand(lambda depth: depth > 0.5)).notices
    assert [one.values for one in missing if one.code == "curve_missing"] == [{"depths": (0.25,)}]
    with pytest.raises(CalculationError, match="readings"):
        curve(sand(lambda depth: depth > 8))


def test_ground_and_loads_that_the_curve_cannot_judge_are_in_doubt():
    assert not curve(sand(), vertical=1000).is_in_doubt
    heavy = curve(sand(), vertical=3000)
    assert heavy.is_in_doubt and heavy.notices[0].code == "load_exceeds_service"
    soft = [replace(one, modulus=500, net_limit_pressure=60) for one in sand().results[7:]]
    buried = curve(replace(sand(), results=[*sand().results[:7], *soft]), vertical=1000)
    assert buried.is_in_doubt and "buried_soft_layer" in codes(buried.notices)


def test_the_engineers_own_gammas():
    assert parse_gammas("3,5; 3; 2.5 2, 1,5 1 1") == (3.5, 3, 2.5, 2, 1.5, 1, 1)
    with pytest.raises(CalculationError, match="seven"):
        parse_gammas("1 2 3")


def test_the_pressure_allowed_after_a_dip_in_the_curve_keeps_within_the_limit():
    # The curve passes 300, 120 and 440 kPa at 2.88, 5.76 and 11.52 mm, so it is at 360 kPa at 10.08 mm.
    case = FootingCase(SQUARE, settlement_limit=0.01008)
    assert load_settlement(sand(), CurveCase(case, (4, 1, 2, 2, 2, 2, 2))).settlement_pressure == approx(360)


def test_coverage_counts_the_tests_that_have_a_curve():
    # Every test has a modulus, but the upper 2 m, with two thirds of the weights, have no curve.
    found = curve(sand(lambda depth: depth > 2))
    assert found.is_in_doubt and "low_coverage" in codes(found.notices)


def test_a_flagged_curve_is_a_doubt_even_if_its_test_has_no_modulus():
    results = [replace(one, modulus=None, flags=(Flag.REMOULDED,)) for one in sand().results]
    found = curve(replace(sand(), results=results))
    assert [one.code for one in found.notices if one.severity is Severity.DOUBT] == ["test_flagged"]
