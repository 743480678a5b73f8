"""Expected values are worked by hand from each method's formulas."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from layered_ground import layered_ground
from pytest import approx

from pressuremeter.pmt_core.design.footings.bearing import bearing_capacity
from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.methods.menard import loaded_third
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import codes, has_doubt
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

SAND = layered_ground((30, "sand", 15000, 1500), unit_weight=20)
SQUARE = Footing(2, 2, 1)
FIRST_METHODS = ("nf_p94_261", "fascicule_62", "fhwa", "menard")


def bearing(method="nf_p94_261", ground=SAND, footing=SQUARE, around=None, **loading):
    return bearing_capacity(ground, FootingCase(footing, Loading(**loading), Surroundings(**around or {}), method))


@pytest.mark.parametrize(
    ("soil", "limit", "square", "strip"),
    [
        ("clay", 1000, 0.8 * 1.125, 0.8 * 1.075),
        ("silt", 1200, 0.8 * 1.175, 0.8 * 1.105),
        ("clay", 2600, 0.8 * 1.25, 0.8 * 1.15),
        ("sand", 900, 1.175, 1.105),
        ("gravel", 2400, 1.25, 1.15),
        ("sand", 2600, 1.4, 1.24),
        ("chalk", 600, 0.8 * 1.125, 0.8 * 1.075),
        ("chalk", 2000, 1.3 * 1.135, 1.3 * 1.081),
        ("rock", 5000, 1.135, 1.081),
    ],
)
def test_fascicule_factors_follow_the_class(soil, limit, square, strip):
    found = bearing("fascicule_62", layered_ground((30, soil, 10 * limit, limit))).standard_factor
    assert (found.square, found.strip) == approx((square, strip))


def test_menards_factor_runs_between_the_ends_of_his_chart():
    # Category III: h_c is 16R under a square and 18R under a strip.
    factors = [bearing("menard", footing=Footing(1, 1, depth)).standard_factor for depth in (0, 4, 9)]
    assert [one.square for one in factors] == approx([0.8, 0.8 + 4.4 * 0.75, 5.2])
    assert (factors[0].strip, factors[2].strip) == approx((0.8, 2.9))


def test_each_method_has_its_own_zone():
    ground = layered_ground((1, "sand", 4000, 400), (3, "sand", 9000, 900), (30, "sand", 16000, 1600))
    found = [bearing(method, ground, Footing(2, 2, 2)).equivalent.net_limit_pressure for method in FIRST_METHODS]
    below = (900 * 1600**2) ** (1 / 3)
    assert found == approx([below, below, (400 * 900**2 * 1600**2) ** 0.2, 1200])


def test_safety_at_each_limit_state():
    table = [[bearing(method, limit_state=state).safety for state in LimitState] for method in FIRST_METHODS]
    assert table == [[1.68, 1.44, 2.76, 2.76], [2, 2, 3, 3], [3] * 4, [3] * 4]


def test_an_eccentric_load_by_the_french_methods():
    nf, fascicule = (bearing(method, eccentricity=0.2, eccentricity_along=-0.1) for method in FIRST_METHODS[:2])
    assert nf.allowable == approx(20 + 0.72 * (1 + 0.31 * (1 - math.exp(-2.5))) * 1500 / 2.76)
    assert fascicule.allowable == approx(0.72 * (20 + 1.25 * 1500 / 3))
    # Two circles whose centres are a radius apart share 39.1 % of each.
    assert bearing(footing=Footing(2, 2, 1, True), eccentricity=0.5).eccentricity_factor == approx(0.391, abs=0.0005)


@pytest.mark.parametrize(("state", "limit"), list(zip(LimitState, (14 / 15, 14 / 15, 1 / 2, 1 / 3))))
def test_nf_limits_the_eccentricity(state, limit):
    def verdict(eccentricity):
        loading = Loading(10, eccentricity=eccentricity, limit_state=state)
        return verdict_of(design_footing(SAND, FootingCase(SQUARE, loading)).checks)

    assert (verdict(limit), verdict(limit + 0.01)) == (Verdict.PASS, Verdict.FAIL)


def test_a_very_eccentric_ultimate_load_feels_only_the_shallow_ground():
    ground = layered_ground((2.2, "sand", 5000, 500), (30, "sand", 30000, 3000))
    ultimate = bearing(ground=ground, eccentricity=0.8, limit_state=LimitState.ULS).equivalent
    assert ultimate.net_limit_pressure == approx(500)
    assert ultimate.embedment == approx(1)
    assert bearing(ground=ground, eccentricity=0.8).equivalent.net_limit_pressure == approx(500**0.4 * 3000**0.6)


def test_fhwa_designs_the_reduced_footing():
    found = bearing("fhwa", footing=Footing(2, depth=1), eccentricity=0.25)
    assert found.eccentricity_factor == approx(0.75 * (0.8 + 0.55 / 1.5) / (0.8 + 0.55 / 2))


def test_fhwa_on_an_eccentric_inclined_load():
    def share(inclination):
        found = bearing("fhwa", footing=Footing(2, depth=0), eccentricity=0.2, inclination=inclination)
        return found.eccentricity_factor * found.inclination_factor

    assert share(9) == approx(0.8 * 0.81)
    assert share(-4.5) == approx(0.8 / 0.9025)
    assert share(-9) == approx(1.2 * 0.81)
    assert share(-27) == approx(1.2 * 0.49)


def test_fhwa_on_strength_that_grows_with_depth():
    ground = layered_ground((2, "sand", 5000, 500), (30, "sand", 10000, 1000))
    assert bearing("fhwa", ground, inclination=9).inclination_factor == approx(0.81 * 0.75 + 0.55 * 0.25)
    (notice,) = bearing("fhwa", ground, inclination=9).inclination_reduction.notices
    assert (notice.code, notice.values["uniform"]) == ("inclination_on_stronger_ground", approx(0.81))
    away = bearing("fhwa", inclination=-9, around={"equivalent_slope": 36})
    assert away.inclination_factor == approx(0.49)


def test_menards_loaded_third():
    assert loaded_third(3, 0.5) == approx((1, 5 / 3))
    assert loaded_third(3, 1.0) == approx((1, 3 * 8 / 9))
    assert loaded_third(3, 1.4) == approx((0.3, 10))
    assert bearing("menard", footing=Footing(3, depth=0), eccentricity=0.5).eccentricity_factor == approx(0.6)


def test_nf_slope_with_a_load_leaning_each_way():
    around = {"slope": math.degrees(math.atan(0.5)), "slope_distance": 2}
    slope, lean = 1 - 0.675 * 0.75**2, 0.81 - 0.17 * math.exp(-0.5)
    found = [bearing(around=around, inclination=angle).inclination_factor for angle in (0, 9, -9)]
    assert found == approx([slope, slope * lean, min(slope / lean, lean)])
    assert bearing(around={**around, "slope_distance": 14}).inclination_factor == 1


def test_at_the_surface_fascicule_and_nf_agree_on_a_slope():
    around, strip = {"slope": 30, "slope_distance": 3}, Footing(2, depth=0)
    nf, fascicule = (bearing(method, footing=strip, around=around).inclination_factor for method in FIRST_METHODS[:2])
    assert nf == approx(fascicule) == approx(1 - 0.9 * 0.57735 * 1.42265 * (13 / 16) ** 2, abs=1e-5)


def test_close_footings_backfill_and_excavation():
    assert bearing("menard", around={"gap": 0.1}).factor == approx(1.1)
    assert bearing(around={"backfill_limit": 300}).equivalent.embedment == approx(0.2)
    dug = bearing(footing=Footing(2, 2, 4), around={"floor": 3, "is_softened": True})
    assert (dug.overburden, dug.equivalent.net_limit_pressure) == approx((20, 1500 * 0.8 ** (1 / 3)))
    assert dug.equivalent.cover_integral == approx(1200)


def test_peat_and_fill_need_a_soil():
    fill = layered_ground((30, "fill", 15000, 1500), unit_weight=20)
    with pytest.raises(CalculationError, match="is in fill"):
        design_footing(fill, FootingCase(SQUARE))
    assigned = design_footing(replace(fill, assigned_soils={Soil.FILL: Soil.SAND}), FootingCase(SQUARE))
    assert assigned.bearing.factor == bearing().factor and "soil_assigned" in codes(assigned.notices)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: FootingCase(SQUARE, Loading(eccentricity=1)), "outside the base"),
        (lambda: FootingCase(Footing(2, 2, 1, True), Loading(eccentricity=0.8, eccentricity_along=0.8)), "outside"),
        (lambda: FootingCase(SQUARE, method="terzaghi"), "nf_p94_261"),
        (lambda: Loading(-5), "Vertical load"),
        (lambda: Loading(math.nan), "Vertical load"),
        (lambda: Loading(horizontal=5), "needs a vertical load"),
        (lambda: Surroundings(slope=45, slope_distance=1), "45°"),
        (lambda: Surroundings(slope=20), "its distance"),
        (lambda: FootingCase(SQUARE, surroundings=Surroundings(floor=2)), "below the base"),
        (lambda: bearing("fhwa", around={"slope": 20, "slope_distance": 1}), "β′"),
        (lambda: bearing("nf_p94_261", around={"equivalent_slope": 20}), "β′"),
    ],
)
def test_impossible_input_is_refused_by_name(make, words):
    with pytest.raises(CalculationError, match=words):
        make()


def rejected_at(profile, index):
    results = list(profile.results)
    results[index] = replace(results[index], flags=(Flag.REJECTED,))
    return replace(profile, results=results)


@pytest.mark.parametrize(
    ("ground", "method", "code", "is_in_doubt"),
    [
        (layered_ground((2.5, "sand", 15000, 1500)), "nf_p94_261", "profile_too_short", True),
        (layered_ground((30, "sand", 15000, 1500), limit_is_lower_bound=True), "nf_p94_261", "lower_bound", False),
        (rejected_at(SAND, 2), "nf_p94_261", "test_rejected", True),
        (layered_ground((30, None, 15000, 1500)), "nf_p94_261", "soil_assumed", False),
        (SAND, "fhwa", "bearing_factor_stand_in", False),
        (SAND, "menard", "bearing_factor_stand_in", False),
        (
            layered_ground((4, "sand", 2e4, 2000), (5, "clay", 9e3, 150), (30, "sand", 2e4, 2000)),
            "nf_p94_261",
            "weak_layer_below_base",
            True,
        ),
        (
            layered_ground((1.1, "sand", 15000, 1500), (30, "clay", 15000, 1500)),
            "nf_p94_261",
            "other_soil_in_zone",
            True,
        ),
    ],
)
def test_what_a_result_rests_on_is_told(ground, method, code, is_in_doubt):
    found = design_footing(ground, FootingCase(SQUARE, Loading(500), method=method))
    assert code in codes(found.notices) and found.is_in_doubt == is_in_doubt


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (FootingCase(SQUARE, Loading(500, eccentricity=0.4)), ["load_outside_kern", "tilt_not_calculated"]),
        (FootingCase(Footing(1, 1, 1.45), Loading(500)), []),
        (FootingCase(Footing(1, 1, 1.5), Loading(500)), ["semi_deep_footing"]),
        (FootingCase(Footing(1, 1, 1.5), Loading(500), method="fascicule_62"), ["semi_deep_footing"]),
        (
            FootingCase(SQUARE, Loading(500), Surroundings(slope=20, slope_distance=1), "fascicule_62"),
            ["slope_stability_not_checked", "slope_rule_unverified"],
        ),
        (
            FootingCase(SQUARE, Loading(500, 20), method="menard", bearing_factor=1.2),
            ["sliding_strength_derived", "inclination_factor_stand_in", "tilt_not_calculated"],
        ),
        (
            FootingCase(SQUARE, Loading(500, limit_state=LimitState.ULS), method="fhwa", bearing_factor=1.2),
            ["no_limit_states", "settlement_under_factored_load"],
        ),
    ],
)
def test_a_case_has_the_notices_of_its_own_standard(case, expected):
    assert codes(design_footing(SAND, case).notices) == expected


def values_of(code, result):
    (notice,) = (one for one in result.notices if one.code == code)
    return notice.values


def test_a_thin_crust_does_not_raise_the_class():
    ground = layered_ground((1.5, "sand", 26e3, 2600), (30, "sand", 9e3, 900))
    assert bearing("fascicule_62", ground, Footing(2, 2, 1.45)).standard_factor.soil_class == "A"


def test_a_class_that_is_only_just_reached_is_told():
    # Chalk B has k_p = 1.3 × 1.135, and chalk A has 0.8 × 1.125.
    case = FootingCase(SQUARE, Loading(500), method="fascicule_62")
    near, clear = (design_footing(layered_ground((30, "chalk", 12e3, limit)), case) for limit in (1020, 1100))
    assert values_of("soil_class_near_limit", near)["factor"] == approx(0.9)
    assert (near.is_in_doubt, clear.notices) == (True, ())


def test_a_sliver_of_other_ground_under_the_base_is_told():
    ground = layered_ground((1.03, "clay", 15000, 1500), (30, "sand", 15000, 1500), unit_weight=20)
    found = design_footing(ground, FootingCase(SQUARE, Loading(500)))
    assert values_of("base_near_boundary", found)["pressure"] == approx(bearing().allowable) and not found.is_in_doubt


def test_a_weak_layer_on_strong_ground_keeps_the_overburden_on_the_effective_area():
    # The footing of width B − 2e = 1 m reaches only the clay, where k = 0.8 + 0.18 for a square. FHWA eq. 39.
    ground = layered_ground((3.5, "clay", 3000, 300), (30, "clay", 30000, 3000), unit_weight=20)
    found = bearing("fhwa", ground, Footing(2, depth=2), eccentricity=0.5)
    assert found.allowable == approx(0.5 * (40 + 0.98 / 1.2 * 300 / 3))


def test_a_horizontal_load_that_helps_is_told():
    loading, around = Loading(1500, inclination=-6), Surroundings(slope=35, slope_distance=0)
    found = design_footing(SAND, FootingCase(SQUARE, loading, around))
    upright = bearing(around={"slope": 35, "slope_distance": 0}).allowable
    assert values_of("inclination_is_favourable", found) == {"pressure": approx(upright)} and found.is_in_doubt


def test_fascicule_takes_the_inclination_of_the_effective_load():
    wet = replace(SAND, boring=replace(SAND.boring, water_depth=0.0))
    u = math.degrees(math.atan(40 / (200 - 9.81 * 4))) / 90
    found = bearing("fascicule_62", wet, vertical=200, horizontal=40).inclination_factor
    assert found == approx((1 - u) ** 2 - u * (2 - 3 * u) * math.exp(-0.5))
    by_angle = bearing("fascicule_62", wet, vertical=200, inclination=math.degrees(math.atan(0.2)))
    assert by_angle.inclination_factor == approx(found)
    nf, dry = (bearing(ground=one, vertical=200, horizontal=40).inclination_factor for one in (wet, SAND))
    assert nf == approx(dry) and dry > found


def test_fascicule_has_no_slope_rule_for_cohesive_soil():
    clay, around = layered_ground((30, "clay", 15000, 1500)), {"slope": 35, "slope_distance": 3.5}
    found = bearing("fascicule_62", clay, Footing(3, depth=0.8), around).inclination_reduction
    assert found.factor == approx(0.86, abs=0.005) and codes(found.notices) == ["slope_rule_stand_in"]
    assert has_doubt(found.notices)


def test_standing_water_adds_no_capacity():
    flooded = replace(SAND, boring=replace(SAND.boring, water_depth=-10.0))
    assert bearing(ground=flooded).allowable == approx(bearing().allowable)


def test_embedment_in_untested_peat_is_in_doubt():
    found = design_footing(layered_ground((0.9, "peat", None, None), (30, "sand", 2e4, 2000)), FootingCase(SQUARE))
    assert found.is_in_doubt and values_of("embedment_untested", found) == {"factor": approx(1)}


def test_a_service_load_is_checked_beside_the_factored_one():
    # The footing is allowed 2,880 kN in service and 4,670 kN at the ultimate state.
    loading = Loading(4050, service=3000, limit_state=LimitState.ULS)
    assert [check.passes for check in design_footing(SAND, FootingCase(SQUARE, loading)).checks] == [True, False]


def test_eccentricity_does_not_raise_an_inclined_capacity():
    ground, footing = layered_ground((2.4, "sand", 1e4, 600), (40, "sand", 1e4, 1500)), Footing(2.5, 2.5, 0.1)
    found = [bearing("fhwa", ground, footing, inclination=15, eccentricity=e).allowable for e in (0, 0.1, 0.22)]
    assert found == sorted(found, reverse=True)


def test_good_ground_gives_no_warning():
    found = design_footing(SAND, FootingCase(SQUARE, Loading(500)))
    assert (found.notices, found.is_in_doubt, verdict_of(found.checks)) == ((), False, Verdict.PASS)


def test_a_check_that_cannot_be_made_gives_no_pass():
    case = FootingCase(SQUARE, Loading(500), settlement_limit=0.025)
    for layer in ((30, "sand", None, 1500), (30, "sand", 15000, None)):
        found = design_footing(layered_ground(layer), case)
        assert verdict_of(found.checks) is Verdict.NOT_ASSESSED and found.allowable_pressure is None


def test_a_footing_far_from_any_test_gives_no_pass():
    ground = layered_ground((12, None, None, None), (30, "rock", 1e6, 2e4))
    found = design_footing(ground, FootingCase(SQUARE, Loading(500)))
    assert verdict_of(found.checks) is Verdict.NOT_ASSESSED and found.notices[0].code == "bearing_zone_untested"


def test_a_load_past_failure_has_no_settlement():
    found = design_footing(SAND, FootingCase(SQUARE, Loading(9000)))
    assert (found.settlement, verdict_of(found.checks)) == (None, Verdict.FAIL)


GROUNDS = st.lists(
    st.tuples(st.floats(0.3, 5), st.sampled_from(["clay", "sand", "chalk", "rock"]), st.floats(50, 8000)),
    min_size=1,
    max_size=4,
).map(lambda layers: [(sum(one[0] for one in layers[: n + 1]), s, 11 * p, p) for n, (_, s, p) in enumerate(layers)])


@given(
    GROUNDS,
    st.sampled_from(list(METHODS)),
    st.sampled_from(LimitState),
    st.sampled_from([(1, False), (1, True), (2.5, False), (math.inf, False)]),
    st.floats(0.5, 8),
    st.floats(0, 5),
    st.floats(-0.47, 0.47),
    st.floats(-89, 89),
    st.floats(0, 44.9),
    st.floats(0, 20),
)
def test_reductions_lie_between_zero_and_one(layers, method, state, shape, width, depth, e, angle, slope, distance):
    footing = Footing(width, width * shape[0], depth, shape[1])
    around = {"slope": slope, "slope_distance": distance}
    if method in ("fhwa", "menard"):
        around["equivalent_slope"] = slope / 2 * (distance < 10)
    found = bearing(
        method, layered_ground(*layers), footing, around, eccentricity=e * width, inclination=angle, limit_state=state
    )
    assert 0 <= found.inclination_factor <= 1 and 0 < found.eccentricity_factor <= 1 + 1e-12
    assert (
        0
        <= found.allowable
        <= found.overburden + found.factor * found.equivalent.net_limit_pressure / found.safety + 1e-9
    )


@given(GROUNDS, st.sampled_from(list(METHODS)), st.floats(0.5, 5), st.floats(0, 3), st.floats(0.1, 0.9))
def test_splitting_a_uniform_layer_changes_nothing(layers, method, width, depth, share):
    case = FootingCase(Footing(width, 2 * width, depth), Loading(eccentricity=width / 10), method=method)
    whole, split = (
        design_footing(layered_ground(*one), case)
        for one in (layers, [(share * layers[0][0], *layers[0][1:]), *layers])
    )
    assert (split.allowable_pressure, split.settlement) == approx((whole.allowable_pressure, whole.settlement))


def test_the_service_check_keeps_the_whole_zone_under_a_very_eccentric_ultimate_load():
    crust = layered_ground((2.2, "sand", 30000, 3000), (30, "sand", 5000, 500))
    ultimate = bearing(ground=crust, eccentricity=0.8, limit_state=LimitState.ULS)
    limit = 3000**0.4 * 500**0.6
    x = 3000 / limit / 2
    factor = 1 + (0.22 + 0.18 * x) * (1 - math.exp(-5 * x))
    assert ultimate.allowable_in_service == approx(18 + 0.2 * factor * limit / 2.76)


def test_a_load_that_leans_too_far_to_be_carried_has_no_settlement():
    found = design_footing(SAND, FootingCase(Footing(2, 2, 0), Loading(100, inclination=60)))
    assert (found.bearing.ultimate, found.settlement, verdict_of(found.checks)) == (0, None, Verdict.FAIL)


def test_a_test_on_the_base_of_a_stratum_is_not_its_own():
    ground = layered_ground((2, "sand", 15000, 1500), (3, "clay", None, None), (30, "sand", 15000, 1500))
    tests = tuple(replace(one, depth=3.0) if 3 < one.depth < 3.9 else one for one in ground.boring.tests)
    found = design_footing(replace(ground, boring=replace(ground.boring, tests=tests)), FootingCase(SQUARE))
    assert found.is_in_doubt and values_of("stratum_untested", found) == {"soil": Soil.CLAY, "top": 2, "base": 3}
