import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import nf_p94_261
from pressuremeter.pmt_core.design.footings.settlement import footing_settlement, shape_factors
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.notice import codes

SILT = (30, "silt", 10000, 1000)


def test_shape_factors_are_those_of_the_notice():
    footings = [Footing(2, 2, is_circle=True), Footing(2, 2), Footing(2, 8), Footing(2, 40), Footing(2)]
    expected = [(1, 1), (1.12, 1.1), (1.96, 1.35), (2.65, 1.5), (2.65, 1.5)]
    assert list(map(shape_factors, footings)) == [approx(pair) for pair in expected]


def test_a_shallow_footing_settles_up_to_a_fifth_more(ground):
    values = [footing_settlement(ground(SILT), Footing(2, 2, depth), 100).value for depth in (0, 1, 2, 3)]
    assert [value / values[-1] for value in values] == approx([1.2, 1.1, 1, 1])


def test_a_footing_narrower_than_the_reference(ground):
    found = footing_settlement(ground(SILT), Footing(0.4, 0.4), 90, nf_p94_261.SETTLEMENT_RULE)
    assert (found.deviatoric, found.spherical) == approx((20 * 1.12**0.5 * 0.4 / 10000, 5 * 1.1 * 0.4 / 10000))


def test_each_piece_of_ground_has_its_own_alpha(ground):
    layers = (1.5, "sand", 30000, 3000), (3, "clay", 3000, 300), (30, "gravel", 60000, 6000)
    found = footing_settlement(ground(*layers), Footing(1), 50)
    # The sand is slice 1, and the clay is slices 2 to 4.
    size = 2.65 / 0.6
    sand, clay = 1 / 4 * size ** (1 / 3) / 30000, (1 / 3.4 + 1 / 6) * size ** (2 / 3) / 3000
    gravel = (1 / 12 + 1 / 5) * size ** (1 / 4) / 60000
    assert (found.deviatoric, found.spherical) == approx((60 / 9 * (sand + clay + gravel), 25 / 9 / 30000))
    single = footing_settlement(ground(*layers), Footing(1), 50, alpha=found.deviatoric_rheology.alpha)
    assert single.deviatoric == approx(found.deviatoric) and found.spherical_rheology.alpha == approx(1 / 3)
    assert found.is_in_doubt and found.notices[0].code == "buried_soft_layer"
    assert footing_settlement(ground(*layers, alpha=0.9), Footing(1), 50).deviatoric_rheology.alpha == approx(0.9)


def test_the_formula_alone_names_a_step_of_the_table_too(ground):
    assert codes(footing_settlement(ground((30, "silt", 13500, 1000)), Footing(2), 50).notices) == ["alpha_near_step"]


@pytest.mark.parametrize(
    ("layer", "result", "code", "is_in_doubt"),
    [
        ((2, "silt", 10000, 1000), {}, "low_coverage", True),
        ((30, None, 10000, 1000), {}, "soil_assumed", False),
        ((30, "fill", 10000, 1000), {}, "base_on_peat_or_fill", True),
        ((30, None, 2900, 290), {}, "not_self_bearing", True),
        ((30, "silt", 10000, None), {}, "alpha_assumed", True),
        ((30, "silt", 3700, 370), {}, "near_failure", True),
        (SILT, {"limit_is_lower_bound": True}, "alpha_from_lower_bound", False),
        (SILT, {"modulus_is_lower_bound": True}, "lower_bound", False),
        (SILT, {"flags": (Flag.REMOULDED,)}, "test_flagged", True),
    ],
)
def test_doubts_are_told(ground, layer, result, code, is_in_doubt):
    found = footing_settlement(ground(layer, **result), Footing(1.5), 100)
    assert code in codes(found.notices) and found.is_in_doubt == is_in_doubt


@pytest.mark.parametrize(
    ("size", "word"), [((0,), "width"), ((math.nan,), "width"), ((2, 1), "length"), ((1, 1, -1), "depth")]
)
def test_impossible_footings_are_refused_by_name(size, word):
    with pytest.raises(CalculationError, match=word):
        Footing(*size)


@given(st.floats(0.3, 6), st.floats(0, 3), st.floats(0.5, 9), st.floats(2e3, 5e4), st.floats(1.1, 5))
def test_settlement_is_linear_falls_with_stiffness_and_ignores_splitting(ground, width, depth, cut, modulus, factor):
    def settlement(pressure, *layers):
        profile = ground(*((base, "clay", value, 900) for base, value in layers), alpha=0.5)
        return footing_settlement(profile, Footing(width, depth=depth), pressure).value

    whole = settlement(100, (12, modulus))
    assert settlement(100 * factor, (12, modulus)) == approx(factor * whole)
    assert settlement(100, (cut, modulus), (12, modulus)) == approx(whole)
    assert settlement(100, (12, factor * modulus)) == approx(whole / factor)


@pytest.mark.parametrize(("alpha", "is_odd"), [(0.05, True), (0.25, False), (1, False), (5, True)])
def test_an_alpha_typed_in_the_site_is_warned_of_outside_the_table(ground, alpha, is_odd):
    found = footing_settlement(ground((20, "clay", 8000, 900), alpha=alpha), Footing(1), 50)
    assert ("alpha_out_of_range" in codes(found.notices)) == is_odd
