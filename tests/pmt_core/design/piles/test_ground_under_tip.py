"""Punching into weaker ground, a stratum whose first test comes late, and expanded bases. All are worked by hand."""

from dataclasses import replace
from math import pi

import pytest
from pmt_core.design.piles.cases import capacity, notice, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.piles.case import Bell
from pressuremeter.pmt_core.design.piles.kinds import Section
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soils import Soil

METHODS = ("NF", "FASCICULE", "FHWA", "MENARD")
SAND, OVER_CLAY = soils((30, "sand", 3000)), soils((12, "sand", 3000), (30, "clay", 200))


@pytest.mark.parametrize(("method", "of_clay"), list(zip(METHODS, (1.35, 1.4, 1.8, 2.0))))
def test_a_tip_that_punches_into_soft_clay_fails(method, of_clay):
    load = 0.9 * capacity(SAND, 10.4, 9, method=method).design_resistance
    found = capacity(OVER_CLAY, 10.4, 9, method=method, load=load)
    assert found.resistance.tip == approx(of_clay * 200 * pi / 4 * (0.6 + 1.6) ** 2)
    assert not found.checks[0].passes and found.is_in_doubt
    assert found.checks[0].title != capacity(SAND, 10.4, 9, method=method, load=load).checks[0].title
    assert notice(found, "tip_punches")["soil"] is Soil.CLAY


@pytest.mark.parametrize("method", METHODS)
def test_weak_ground_that_is_deep_enough_takes_nothing_off(method):
    found = capacity(OVER_CLAY, 7.1, 2, 0.4, method)
    assert found.resistance.tip == approx(capacity(SAND, 7.1, 2, 0.4, method).resistance.tip)
    assert "weak_layer_under_tip" in notice_codes(found) and not found.is_in_doubt
    assert "weak_layer_under_tip" not in notice_codes(capacity(OVER_CLAY, 7, 2, 0.4, method))


@pytest.mark.parametrize("soil", ["peat", "fill"])
def test_peat_and_fill_have_a_factor_of_one_and_are_always_a_doubt(soil):
    ground = soils((12, "sand", 3000), (14, soil, 150), (30, "sand", 3000))
    assert capacity(ground, 10.4).resistance.tip == approx(150 * pi / 4 * 2.2**2)
    assert capacity(ground, 7.5).is_in_doubt and "tip_punches" not in notice_codes(capacity(ground, 7.5))


def test_the_layer_that_bears_least_governs_and_not_the_nearest():
    ground = soils((11.6, "sand", 3000), (12, "clay", 1500), (30, "clay", 100))
    assert capacity(ground, 10, 9).resistance.tip == approx(1.35 * 100 * pi / 4 * 2.6**2)


@pytest.mark.parametrize(
    ("category", "width", "method", "more", "resistance"),
    [
        (2, 0.8, "NF", {"section": Section.BARRETTE, "breadth": 2.8}, 1.15 * 200 * 2.4 * 4.4),
        (13, 0.6, "FASCICULE", {"section": Section.TUBE}, 0.5 * 1.4 * 200 * pi / 4 * 2.2**2),
        (12, 0.6, "NF", {"is_vibrated": True}, 0.5 * 1.35 * 200 * pi / 4 * 2.2**2),
        (2, 0.6, "NF", {"bearing_factor": 3}, 1.15 * 200 * pi / 4 * 2.2**2),
        (2, 0.8, "MENARD", {"bell": Bell(2, 1)}, 1.8 * 200 * pi / 4 * 3.6**2),
        (11, 0.5, "MENARD", {"expanded_diameter": 0.9}, 1.45 * 200 * pi / 4 * 2.5**2),
    ],
)
def test_the_load_spreads_from_the_whole_base(category, width, method, more, resistance):
    assert capacity(OVER_CLAY, 10.4, category, width, method, **more).resistance.tip == approx(resistance)


@pytest.mark.parametrize("method", METHODS)
def test_nothing_punches_in_uniform_ground_whatever_the_factor_and_the_overburden(method):
    for more in ({}, {"bearing_factor": 6}):
        assert not capacity(soils((50, "clay", 200)), 28, method=method, **more).resistance.is_punching


def test_a_tip_short_of_a_strong_layer_takes_no_more_than_half_as_much_again():
    found = capacity(soils((10, "clay", 300), (30, "marl", 4000)), 9.9)
    assert found.resistance.tip == approx(1.5 * 1.15 * 300 * 0.09 * pi)


def first_tested_at(depth, upper=300, lower=2000):
    """Clay to 8 m, last tested at 7.5 m, over sand that is tested every metre from this depth."""
    ground = soils((8, "clay", upper), (30, "sand", lower))
    tests = [replace(ground.boring.tests[0], depth=z) for z in (6.5, 7.5, *(depth + n for n in range(12)))]
    results = [ground.results[0]] * 2 + [ground.results[-1]] * 12
    return replace(ground, boring=replace(ground.boring, tests=tuple(tests)), results=results)


def test_untested_ground_under_a_tip_takes_the_lesser_of_the_step_and_the_line():
    on_line = 300 + 1700 * (9 - 7.5) / 3
    for method in ("NF", "FASCICULE"):
        found = capacity(first_tested_at(10.5), 8.5, method=method)
        assert found.resistance.tip_terms.limit == approx(on_line)
        assert notice(found, "first_test_late") == {"top": 8, "depth": 10.5}
    # FHWA caps the strong end of its zone, and Ménard takes a geometric mean.
    for method in ("FHWA", "MENARD"):
        assert 0.95 * on_line < capacity(first_tested_at(10.5), 9, method=method).resistance.tip_terms.limit < on_line
    for ground, length in ((first_tested_at(8.5), 8), (first_tested_at(10.5), 11), (first_tested_at(10.5, 3000), 8.5)):
        found = capacity(ground, length)
        assert found.resistance.tip_terms.limit == 2000 and "first_test_late" not in notice_codes(found)


@pytest.mark.parametrize(
    ("soil", "limit", "factor"), [("clay", 800, 1.45), ("clay", 2500, 1.7), ("sand", 2000, 2.2), ("sand", 4000, 2.2)]
)
@pytest.mark.parametrize("base", [{"expanded_diameter": 0.9}, {"given_area": pi / 4 * 0.81}])
def test_an_expanded_base_has_menards_lower_factors(soil, limit, factor, base):
    ground = soils((30, soil, limit))
    found = capacity(ground, 12, 11, 0.5, "MENARD", **base)
    assert found.resistance.tip == approx(factor * limit * pi / 4 * 0.81)
    assert found.resistance.shaft == approx(capacity(ground, 12, 11, 0.5, "MENARD").resistance.shaft)
    assert found.case.pile.material_area == approx(pi / 16) and found.resistance.tip_terms.zone_base == approx(13.35)


def test_an_area_that_is_only_rounded_up_is_no_expanded_base():
    assert capacity(SAND, 12, 11, 0.5, "MENARD", given_area=0.2).resistance.tip_terms.factor == approx(9)


def test_the_other_methods_have_no_rule_for_an_expanded_base():
    found = capacity(SAND, 12, 11, 0.5, given_area=0.6)
    assert found.is_in_doubt and "expanded_base_not_covered" in notice_codes(found)
    with pytest.raises(CalculationError, match="no value for an expanded base"):
        capacity(SAND, 12, 11, 0.5, expanded_diameter=0.9)


@pytest.mark.parametrize(
    ("category", "more", "words"),
    [
        (11, {"expanded_diameter": 0.5}, "at least 0.61"),
        (11, {"given_area": 1}, "not both"),
        (13, {}, "round and closed"),
        (2, {"bell": Bell(2, 1)}, "not belled"),
    ],
)
def test_impossible_expanded_bases(category, more, words):
    with pytest.raises(CalculationError, match=words):
        capacity(SAND, 12, category, 0.6, "MENARD", **{"expanded_diameter": 0.9, **more})
