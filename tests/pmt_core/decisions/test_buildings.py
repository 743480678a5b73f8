import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pykrige.ok import OrdinaryKriging
from pytest import approx
from scipy.stats import norm
from shapely import affinity
from shapely.geometry import Point, Polygon, box

from pressuremeter.pmt_core.decisions.buildings import assess_building
from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.structure import Structure
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.settlement import footing_settlement
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.site import differential as d60
from pressuremeter.pmt_core.site.geostatistics.exceedance import Simulation, exceedance
from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging
from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram
from pressuremeter.pmt_core.site.plan.sampling import SupportGrid, support_grid
from pressuremeter.pmt_core.verdict import Verdict

SQUARE = (-20, -20, 10), (20, 20, 10), (-20, 20, 5), (20, -20, 5)
HOUSE = Structure("House", box(-5, -5, 5, 5).wkb, 118, 1.0, rigidity="typical", use="dwelling, normal")
# A strip 1 m wide, 1 m down, under 100 kPa net on silt of 10 MPa: 2.78563 mm deviatoric and 0.83333 mm spherical.
STRIP = 3.61897e-3
MANY_DRAWS = Simulation(100_000)


def test_menards_formula_and_tables():
    assert d60.differential_settlement(20, 0.3, 1.1) == approx(5.45, abs=0.005)
    assert list(map(d60.default_beta, (1, 2, 6, 10, 40))) == [2, 2, 1, 0, 0]
    assert [d60.weighted_index(0.9, beta) for beta in (0, 1, 2)] == approx([0.9, 0.65, 0.4])
    assert list(map(d60.rigidity_of, ("low", " Typical", "STIFFENED", "1,2"))) == [0.8, 1.1, 1.5, 1.2]
    uses = "fragile partitions", "normal", "flexible joints"
    uses = [*(f"Dwelling {use}" for use in uses), "industrial, weak infill", "industrial,no infill"]
    assert [1000 * d60.allowable_for(use) for use in uses] == approx([3, 5, 7, 8, 15])


def test_a_house_between_four_borings_by_hand(silt):
    # Settlements go as 1, 1, 2, 2: their mean is 1.5 and their deviation 1/√3.
    found = assess_building(silt(*SQUARE), HOUSE)
    assert (found.effective_count, found.beta, found.index) == approx((4, 1.5, 0.384900))
    assert (found.weighted_index, found.settlement) == approx((0.396225, 1.5 * STRIP), rel=1e-5)
    assert (found.differential, found.allowable) == approx((1.95535e-3, 0.005), rel=1e-5)
    assert (found.verdict, found.passing_pressure) == (Verdict.PASS, 273)


def test_w_is_the_settlement_on_the_harmonic_mean_of_each_slice(ground):
    def profile(upper, lower, **more):
        return ground((2.2, "clay", upper, 500), (30, "clay", lower, 900), alpha=2 / 3, **more)

    pair = [profile(2e3, 3e4, name="A", position=(-9, 0)), profile(18e3, 1e4, name="B", position=(9, 0))]
    expected = footing_settlement(profile(3.6e3, 1.5e4), Footing(1.0), 100).value
    assert assess_building(ExploredGround(pair, ""), HOUSE).settlement == approx(expected)


def test_a_known_settlement_gives_the_notices_check(silt):
    # Specific settlements of 0.7, 1 and 1.3 have i = 0.3. A wide bandwidth gives the whole site's figures.
    explored = silt((-20, -9, 10 / 0.7), (30, -9, 10), (0, 20, 10 / 1.3), bandwidth=1e6)
    found = assess_building(explored, replace(HOUSE, settlement=0.02, width=None), beta=0)
    assert (found.index, found.differential, found.verdict) == (approx(0.3), approx(0.06 / 11), Verdict.FAIL)
    assert found.passing_pressure == math.floor(18 + 100 * 5 / 5.4545)


@settings(max_examples=15)
@given(st.lists(st.floats(2, 40), min_size=4, max_size=4), st.floats(30, 600), st.floats(0.4, 4), st.floats(-15, 15))
def test_the_passing_pressure_passes_and_one_more_kilopascal_fails(silt, moduli, pressure, width, east):
    explored = silt(*((x, y, modulus) for (x, y, _), modulus in zip(SQUARE, moduli)))
    house = replace(HOUSE, outline=box(east, 0, east + 12, 9).wkb, pressure=pressure, width=width)
    passing = assess_building(explored, house).passing_pressure
    verdicts = [assess_building(explored, replace(house, pressure=passing + more)).verdict for more in (0, 1)]
    assert verdicts == [Verdict.PASS, Verdict.FAIL]


@pytest.mark.parametrize(
    ("borings", "mean", "has_index"),
    [
        ([(0, 0, 10)], 1, False),
        ([(-9, 0, 10), (9, 0, 5)], 1.5, True),
        ([(0, 0, 10), (0, 0, 5)], 1.5, True),
    ],
)
def test_one_or_two_borings_take_menards_index(silt, borings, mean, has_index):
    found = assess_building(silt(*borings), HOUSE)
    assert (found.weighted_index, found.differential) == approx((0.4, 0.4 * mean * STRIP / 1.1), rel=1e-5)
    assert (found.index is not None, found.exceedance) == (has_index, None)
    assert found.reservations[0].code == "too_few_for_index" and "no_probability" in codes(found.notices)


def test_a_line_of_borings_is_weighted_along_it(silt):
    found = assess_building(silt(*((x, 0, 10 if x < 300 else 1) for x in range(-60, 500, 30))), HOUSE)
    assert (found.settlement, found.index, found.exceedance) == (approx(STRIP, rel=1e-5), approx(0, abs=1e-9), None)


def test_constant_ground_is_no_proof_of_uniformity(silt):
    found = assess_building(silt(*((x, y, 10) for x, y, _ in SQUARE)), HOUSE, beta=0)
    assert (found.differential, found.passing_pressure, found.exceedance) == (0, None, None)
    assert found.reservations[0].code == "values_all_equal"


@pytest.mark.parametrize(
    ("borings", "options", "change", "code"),
    [
        (SQUARE, {"base": 2}, {}, "borings_in_doubt"),
        (SQUARE, {"base": 2}, {"settlement": 0.01}, "borings_in_doubt"),
        (SQUARE, {"flags": (Flag.REMOULDED,)}, {}, "borings_in_doubt"),
        (SQUARE, {}, {"outline": box(15, 0, 45, 9).wkb}, "outside_surveyed_ground"),
        (SQUARE, {}, {"use": None}, "use_assumed"),
        (SQUARE, {}, {"rigidity": "11"}, "rigidity_out_of_range"),
        ([*SQUARE, (8, 0, None)], {}, {}, "nearby_boring_unusable"),
        ([*SQUARE, (0, 0, 1)], {"bandwidth": 30}, {}, "soft_boring_at_building"),
        ([*SQUARE, (0, 0, 90)], {}, {}, "softer_ground_nearby"),
        ([(-9, 0, 30), (9, 0, 3)], {}, {}, "fails_unweighted"),
        ([(4 * x, 4 * y, e) for x, y, e in SQUARE], {}, {}, "far_from_borings"),
    ],
)
def test_what_could_overturn_a_verdict_is_a_reservation(silt, borings, options, change, code):
    found = assess_building(silt(*borings, **options), replace(HOUSE, **change))
    assert found.verdict is not Verdict.NOT_ASSESSED and found.is_in_doubt and code in codes(found.reservations)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"pressure": 1.5}, "Check that it is in kPa"),
        ({"pressure": None}, "Give a bearing pressure"),
        ({"width": 0}, "width"),
        ({"settlement": 0}, "known settlement"),
        ({"allowable": -1}, "allowable"),
        ({"rigidity": "firm"}, '"firm" is not known'),
        ({"rigidity": "0"}, "above zero"),
        ({"use": "industrial"}, "Give an allowable value"),
        ({"outline": None}, "no geometry"),
        ({"outline": Point(0, 0).wkb}, "no area"),
        ({"outline": box(520, 0, 530, 9).wkb}, "500 m outside"),
        ({"outline": box(0, 0, 1e5, 1e5).wkb}, "m long"),
    ],
)
def test_an_impossible_building_has_no_figures_and_says_why(silt, change, words):
    found = assess_building(silt(*SQUARE), replace(HOUSE, **change))
    assert (found.verdict, found.differential) == (Verdict.NOT_ASSESSED, None) and words in str(found.reservations[0])


def test_a_site_with_no_modulus_is_refused(silt):
    with pytest.raises(CalculationError, match="usable modulus"):
        silt((0, 0, None))


@pytest.mark.parametrize("angle", [0, 30, 135])
@pytest.mark.parametrize(
    ("footprint", "nodes", "spans"),
    [
        (box(0, 0, 30, 16), 8, 10),
        (box(0, 0, 6, 6), 4, 2),
        (Polygon([(0, 0), (40, 0), (40, 10), (10, 10), (10, 20), (0, 20)]), 12, 16),
        (box(0, 0, 10, 10).union(box(50, 0, 60, 10)), 8, 8),
    ],
)
def test_notional_supports_stand_ten_metres_apart(footprint, nodes, spans, angle):
    grid = support_grid(affinity.rotate(footprint, angle))
    assert len(grid.nodes) == nodes
    assert [math.dist(*grid.nodes[span]) for span in grid.spans] == approx([10] * spans)


def test_the_probability_beside_a_boring_is_that_of_pykriges_lognormal():
    positions, values = np.array([[0.0, 0], [40, 5], [10, 50], [-30, -9]]), np.log([4.0, 20, 9, 5])
    theirs = OrdinaryKriging(*positions.T, values, "exponential", {"sill": 0.8, "range": 120, "nugget": 0})
    (mean,), (variance,) = theirs.execute("points", [10.0], [0.0])
    far_end = norm(mean, variance**0.5)
    span = SupportGrid(np.array([[0.0, 0], [10, 0]]), np.array([[0, 1]]))
    found = exceedance(Kriging(positions, values, Variogram(Model.EXPONENTIAL, 120, 0.8)), span, 2, MANY_DRAWS)
    assert found.anywhere == approx(far_end.sf(math.log(6)) + far_end.cdf(math.log(2)), abs=0.005)


def test_supports_are_correlated_and_any_span_counts():
    # With one boring and a small sill, a span's difference is normal with variance 2γ. Distant spans are independent.
    kriging = Kriging(np.zeros((1, 2)), np.zeros(1), Variogram(Model.EXPONENTIAL, 100, 1e-4))
    grid = SupportGrid(np.array([[500.0, 0], [510, 0], [-500, 0], [-510, 0]]), np.array([[0, 1], [2, 3]]))
    deviation = math.sqrt(2e-4 * (1 - math.exp(-0.3)))
    found = exceedance(kriging, grid, deviation, MANY_DRAWS)
    assert (found.per_span, found.anywhere) == approx((0.3173, 1 - 0.6827**2), abs=0.005)


def test_the_probability_is_seeded_and_scales_with_w_over_kn(silt):
    def chance(seed=1, **change):
        house = replace(HOUSE, **{"settlement": 0.02, "rigidity": "1", "allowable": 0.005, **change})
        return assess_building(explored, house, simulation=Simulation(seed=seed)).exceedance.anywhere

    explored = silt(*SQUARE)
    assert chance() == chance(settlement=0.03, rigidity="1.5") == chance(settlement=0.04, allowable=0.01) != chance(2)
    assert chance(allowable=1.0) < 0.01 < chance(rigidity="1.5") < chance() < chance(allowable=1e-6) == 1


def test_a_doubt_on_the_formulas_counts_by_what_it_adds_to_the_building(ground):
    def assessed(near_step, allowable):
        moduli = [13.5e3 if number < near_step else 10e3 for number in range(4)]
        profiles = [
            ground((30, "silt", modulus, 1000), name=f"B{number}", position=(x, y))
            for number, ((x, y, _), modulus) in enumerate(zip(SQUARE, moduli))
        ]
        found = assess_building(ExploredGround(profiles, ""), replace(HOUSE, allowable=allowable), beta=2)
        return found.verdict, [code for code in codes(found.reservations) if "settlement" in code or "doubt" in code]

    # α = 2/3 adds 29 % at a boring, so one boring in four adds 6 % to w, and three add 20 %. Δw is near 1.2 mm.
    assert assessed(1, 0.005) == (Verdict.PASS, [])
    assert assessed(1, 0.00125) == assessed(3, 0.005) == (Verdict.PASS, ["settlement_may_be_greater"])
    assert assessed(3, 0.0005) == (Verdict.FAIL, [])


def test_ground_that_is_not_self_bearing_is_a_reservation_of_its_own(silt):
    found = assess_building(silt(*SQUARE, flags=(Flag.NOT_SELF_BEARING,)), HOUSE)
    assert "not_self_bearing" in codes(found.reservations) and "borings_in_doubt" not in codes(found.notices)


def test_a_building_that_crushes_a_thin_layer_is_not_assessed(ground):
    profile = ground((3, "clay", 2000, 200), (60, "rock", 1e6, 10000), position=(0, 0))
    found = assess_building(ExploredGround([profile], ""), replace(HOUSE, width=10, pressure=200))
    assert (found.verdict, codes(found.notices)) == (Verdict.NOT_ASSESSED, ["no_result"])
