"""Eccentricity and sliding. Expected values are worked by hand from each rule."""

import math
from dataclasses import replace

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.footings.case import FootingCase, Interface, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.sizing import GoverningCheck, Sizing, size_footing
from pressuremeter.pmt_core.design.footings.stability.eccentricity import limit_by_compression
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.notice import Severity, codes
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

ULS, ACCIDENTAL, CHARACTERISTIC, PERMANENT = LimitState
SAND = layered_ground((30, "sand", 10000, 1000), unit_weight=20)
CLAY = layered_ground((30, "clay", 16000, 1600), unit_weight=20)
SQUARE, STRIP, CIRCLE = Footing(2, 2, 1), Footing(2, depth=1), Footing(2, 2, 1, True)
TAN_32 = 0.62487  # Ménard's rule gives 32° at 1 MPa.


def designed(loading, footing=SQUARE, method="nf_p94_261", ground=SAND, **interface):
    return design_footing(ground, FootingCase(footing, loading, method=method, interface=Interface(**interface)))


def limits(design, quantity):
    return [check.limit for check in design.checks if check.quantity is quantity]


def doubts(design):
    return codes(one for one in design.notices if one.severity is Severity.DOUBT)


@pytest.mark.parametrize(
    ("method", "footing", "state", "limit"),
    [
        *(("nf_p94_261", CIRCLE, *one) for one in zip(LimitState, (37 / 40, 37 / 40, 7 / 16, 1 / 4))),
        *(("fascicule_62", STRIP, *one) for one in zip(LimitState, (14 / 15, 14 / 15, 1 / 2, 1 / 3))),
        *((method, SQUARE, state, 1 / 3) for method in ("fhwa", "menard") for state in (CHARACTERISTIC, PERMANENT)),
        *((method, SQUARE, ULS, 14 / 15) for method in ("fhwa", "menard")),
        *((method, CIRCLE, PERMANENT, 1 / 4) for method in ("fascicule_62", "fhwa", "menard")),
    ],
)
def test_every_method_limits_the_eccentricity(method, footing, state, limit):
    on, past = (
        designed(Loading(1, eccentricity=e, limit_state=state), footing, method) for e in (limit, -limit - 0.01)
    )
    assert (verdict_of(on.checks), verdict_of(past.checks)) == (Verdict.PASS, Verdict.FAIL)
    assert limits(past, f.LOAD_OFFSET) == approx([limit])


def test_an_eccentricity_both_ways():
    loading, footing = Loading(10, eccentricity=0.1, eccentricity_along=-0.2), Footing(2, 4, 1)
    nf, fascicule = (limits(designed(loading, footing, one), f.LOAD_OFFSET)[0] for one in list(METHODS)[:2])
    # e_B/B = e_L/L. NF P94-261 has (1 − 2e_B/B)² = 2/3, and the kern has e_B/B + e_L/L = 1/6.
    assert (nf, fascicule) == approx((math.sqrt(5) * (1 - math.sqrt(2 / 3)), math.sqrt(5) / 6))


@pytest.mark.parametrize("is_circle", [False, True])
@pytest.mark.parametrize("share", [0.1, 0.75])
@pytest.mark.parametrize("tilt", [0.02, 0.15, 0.6, 1, 4])
def test_the_compressed_share_agrees_with_a_sum_over_the_base(is_circle, share, tilt):
    footing = CIRCLE if is_circle else Footing(2, 5, 1)
    cells = (np.arange(500) + 0.5) / 500 - 0.5
    x, y = np.meshgrid(footing.width * cells, footing.length * cells)
    inside = np.hypot(x, y) <= (1 if is_circle else 9)
    x, y = x[inside], y[inside]
    plane = x + tilt * y
    pressure = np.maximum(0, plane - np.quantile(plane, 1 - share))
    across, along = (np.average(one, weights=pressure) for one in (x, y))
    found = limit_by_compression(footing, across / 2, along / 2, share, "").greatest
    assert found == approx(math.hypot(across, along), rel=0.001)


@pytest.mark.parametrize("method", METHODS)
def test_the_eccentricity_is_checked_in_service_beside_a_factored_load(method):
    factored = Loading(135, eccentricity=0.5, limit_state=ULS)
    alone, beside = designed(factored, method=method), designed(replace(factored, service=100), method=method)
    assert verdict_of(alone.checks) is Verdict.PASS and doubts(alone) == ["service_eccentricity_unchecked"]
    assert verdict_of(beside.checks) is Verdict.FAIL and limits(beside, f.LOAD_OFFSET) == approx([14 / 15, 1 / 3])
    own = designed(replace(factored, service=100, service_eccentricity=0.2), method=method)
    in_service = designed(Loading(100, eccentricity=0.2), method=method)
    assert verdict_of(own.checks) is Verdict.PASS and not own.is_in_doubt
    assert own.bearing.allowable_in_service == approx(in_service.bearing.allowable)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("state", LimitState)
@pytest.mark.parametrize("soil", ["clay", "silt", "sand", "gravel", "chalk", "marl", "rock"])
def test_a_load_that_leans_by_seven_tenths_slides(method, state, soil):
    found = designed(Loading(100, 70, limit_state=state), method=method, ground=layered_ground((30, soil, 6e4, 6000)))
    assert {check.quantity for check in found.checks if not check.passes} == {f.SLIDING_LOAD}


def test_drained_sliding():
    loading = Loading(500, -100, limit_state=ULS)
    assert limits(designed(loading), f.SLIDING_LOAD) == approx([500 * TAN_32 / 1.21], rel=1e-4)
    assert limits(designed(loading, friction_angle=45), f.SLIDING_LOAD) == approx([500 / 1.21])
    smooth = designed(loading, friction_angle=45, is_smooth=True)
    assert limits(smooth, f.SLIDING_LOAD) == approx([500 / math.sqrt(3) / 1.21]) and smooth.checks[-1].demand == 100
    weighed = designed(replace(loading, adds_weight=True), friction_angle=45)
    assert limits(weighed, f.SLIDING_LOAD) == approx([580 / 1.21])


@pytest.mark.parametrize("water_depth", [0.0, -3.0])
def test_water_takes_its_thrust_off_the_load_that_gives_friction(water_depth):
    wet = replace(SAND, boring=replace(SAND.boring, water_depth=water_depth))
    found = designed(Loading(500, 100, limit_state=ULS), ground=wet, friction_angle=45)
    assert limits(found, f.SLIDING_LOAD) == approx([(500 - 4 * 9.81) / 1.21])


def test_undrained_sliding():
    loading = Loading(2000, 100, eccentricity=0.25, limit_state=ULS)
    # A′ is 3 m², and FHWA eq. 19 gives 0.21 × 100 × 8 kPa.
    drained = 2000 * math.tan(math.radians(20)) / 1.21
    assert limits(designed(loading, ground=CLAY), f.SLIDING_LOAD) == approx([drained, 3 * 168 / 1.21])
    assert limits(designed(loading, ground=CLAY, undrained_strength=500), f.SLIDING_LOAD)[1] == approx(800)
    assert limits(designed(loading, undrained_strength=50), f.SLIDING_LOAD)[1] == approx(150 / 1.21)
    cohesive = design_footing(SAND, FootingCase(SQUARE, loading, is_cohesive=True))
    assert len(limits(cohesive, f.SLIDING_LOAD)) == 2


def test_a_horizontal_load_in_service_is_factored():
    found = designed(Loading(500, inclination=math.degrees(math.atan(0.2))), friction_angle=45)
    assert (found.checks[-1].demand, found.bearing.sliding.allowable) == approx((150, 500 / 1.21 / 1.5))


def test_with_no_load_an_inclination_can_still_fail():
    verdicts = [verdict_of(designed(Loading(inclination=angle)).checks) for angle in (18, 20)]
    assert verdicts == [Verdict.NOT_ASSESSED, Verdict.FAIL]  # atan(tan 32°/1.21/1.5) is 19.0°.


def test_a_derived_strength_is_a_doubt_only_near_the_limit():
    far, near = (designed(Loading(100, shear, limit_state=ULS)) for shear in (20, 45))
    assert "sliding_strength_derived" in codes(far.notices) and not far.is_in_doubt
    assert doubts(near) == ["sliding_strength_derived"]
    assert "sliding_strength_derived" not in codes(designed(near.case.loading, friction_angle=32).notices)


def test_what_cannot_be_checked_or_used_is_told():
    assert "input_unused" in codes(designed(Loading(500), friction_angle=30).notices)
    no_limits = layered_ground((30, "sand", 10000, None))
    assert "sliding_not_checked" in codes(designed(Loading(500, 50), ground=no_limits).notices)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Interface(friction_angle=90),
        lambda: Interface(undrained_strength=0.05),
        lambda: FootingCase(SQUARE, Loading(service_eccentricity=1)),
        lambda: FootingCase(STRIP, Loading(service_eccentricity_along=0.1)),
    ],
)
def test_impossible_input_is_refused(make):
    with pytest.raises(CalculationError):
        make()


def sized(loading, ground=SAND, method="nf_p94_261", **interface):
    case = FootingCase(Footing(10, depth=1), loading, method=method, interface=Interface(**interface))
    return size_footing(ground, Sizing(case))


def test_sizing_honours_sliding():
    undrained = sized(Loading(300, 80, limit_state=ULS), CLAY, undrained_strength=50)
    assert (undrained.width, undrained.governed_by) == (approx(1.95), GoverningCheck.SLIDING)  # 80 × 1.21/50 is 1.94 m.
    drained = sized(Loading(100, 70, limit_state=ULS))
    assert (drained.width, drained.governed_by) == (None, GoverningCheck.SLIDING)


def test_under_water_a_wider_footing_may_slide():
    wet = replace(SAND, boring=replace(SAND.boring, water_depth=0.0))
    assert sized(Loading(50, 23, limit_state=ULS), wet).notices[0].code == "wider_footing_fails"


@pytest.mark.parametrize("method", METHODS)
def test_sizing_honours_the_eccentricity_in_service(method):
    found = sized(Loading(70, eccentricity=0.41, service=50, limit_state=ULS), method=method)
    assert (found.width, found.governed_by) == (approx(2.5), GoverningCheck.ECCENTRICITY)  # 6e is 2.46 m.
