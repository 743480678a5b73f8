from contextlib import suppress
from dataclasses import replace
from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pmt_core.design.piles.cases import case, notice, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load
from pressuremeter.pmt_core.design.piles.sizing import Search, size_pile
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soils import Soil

CLAY = soils((30, "clay", 1000))
LENS = soils((6, "clay", 400), (10, "gravel", 3000), (18, "clay", 300), (30, "marl", 3000))


def length_of(*arguments):
    return size_pile(*arguments).capacity.resistance.length


def test_a_friction_pile_has_a_closed_form():
    exact = (800 * 1.1 * 1.265 - 1150 * 0.09 * pi) / (50 * 0.6 * pi)
    found = length_of(CLAY, case(load=800, state="ULS", friction="clay = 50"), Search(step=0.01))
    assert exact <= found < exact + 0.01


def test_the_harder_of_two_loads_governs():
    loads = Load(300, LimitState.PERMANENT), Load(-600, LimitState.ULS)
    exact = 600 * 1.15 * 1.54 / (50 * 0.6 * pi)
    assert exact <= length_of(CLAY, case(loads=loads, friction="clay = 50")) < exact + 0.1


def test_a_lens_is_found_and_the_weak_ground_under_it_is_named():
    pile = case(9, 0.5, load=1100, state="ULS")
    found = size_pile(LENS, pile, Search(least_socket=0))
    assert 6 < found.capacity.resistance.length < 9 and 10 < found.safe_length <= 18
    assert {"weak_layer_under_tip", "longer_pile_fails"} <= set(notice_codes(found))
    assert not pile_capacity(LENS, pile, found.safe_length - 0.1).checks[0].passes
    assert size_pile(LENS, pile).safe_length == 19.5


def test_the_least_socket():
    ground = soils((8, "clay", 300), (30, "marl", 4000))
    short = size_pile(ground, case(load=300), Search(least_socket=0))
    assert 6.5 < short.capacity.resistance.length < 8 and short.is_in_doubt
    assert "tip_above_stronger_layer" in notice_codes(short)
    assert length_of(ground, case(load=400), Search(least_socket=0)) == 8
    assert length_of(ground, case(load=400), Search(least_socket=2.5)) == 10.5


@pytest.mark.parametrize(("width", "length"), [(0.4, 9.2), (0.6, 9.5), (1.0, 9.5)])
def test_the_usual_socket_is_three_diameters_or_a_metre_and_a_half(width, length):
    found = size_pile(soils((8, "clay", 200), (30, "marl", 4000)), case(width=width, load=1100 * width**1.5))
    assert found.capacity.resistance.length == length and notice(found, "socket_governs")["length"] <= 8.1


@pytest.mark.parametrize("socket", [None, 0])
@pytest.mark.parametrize("soil", ["peat", "fill"])
def test_a_sized_pile_never_stops_close_above_peat_or_fill(soil, socket):
    search, ground = Search(least_socket=socket), soils((9, "sand", 2000), (10, soil, 200), (30, "sand", 2000))
    assert length_of(ground, case(load=300), search) < 4
    found = size_pile(ground, case(load=800), search)
    assert found.capacity.resistance.length == (11.5 if socket is None else 10)
    assert 4 < notice(found, "peat_or_fill_governs")["length"] < 9
    assert length_of(ground, case(width=1.1, load=300), search) >= 10
    short = size_pile(ground, case(load=800), replace(search, greatest=8))
    assert short.not_reached and not short.checks[0].passes and "peat_or_fill_governs" in notice_codes(short)
    assigned = replace(ground, assigned_soils={Soil(soil): Soil.CLAY})
    assert (length_of(assigned, case(load=800), search) >= 10) == (soil == "peat")


def test_no_pile_is_enough():
    found = size_pile(CLAY, case(load=9000))
    assert found.not_reached and found.found is None and not found.checks[0].passes
    assert notice(found, "no_length_passes")["length"] == approx(29.5)
    assert "tip_below_tests" in notice_codes(size_pile(CLAY, case(4, load=2000), Search(greatest=60)))


def test_a_pile_that_would_enter_ground_with_no_value_is_refused():
    ground = soils((8, "clay", 1000), (30, "sand", 2000))
    assert length_of(ground, case(5, load=300)) < 8
    with pytest.raises(CalculationError, match=r"no friction .* in the sand"):
        size_pile(ground, case(5, load=1500))
    with pytest.raises(CalculationError, match="Give the load"):
        size_pile(ground, case(load=0))


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(st.sampled_from(["peat", "clay", "sand", "marl"]), st.floats(200, 4000)), min_size=4, max_size=4
    ),
    st.sampled_from(["NF", "FASCICULE", "FHWA", "MENARD"]),
    st.sampled_from([2, 9, 13]),
    st.floats(100, 1500),
)
def test_the_search_finds_what_trying_each_length_finds(layers, method, category, load):
    profile = soils(*((4 * number, *layer) for number, layer in enumerate(layers, 1)), (24, "marl", 3000))
    pile, passing = case(category, method=method, load=load), []
    peat = [one for one in profile.boring.strata if one.soil is Soil.PEAT]
    for length in range(4, 47):
        if not any(one.top - 5 < length / 2 < one.base for one in peat):
            with suppress(CalculationError):
                passing += [length / 2] * pile_capacity(profile, pile, length / 2).checks[0].passes
    found = size_pile(profile, pile, Search(greatest=23, step=0.5, least_socket=0)).found
    assert (found and found.resistance.length) == (approx(passing[0]) if passing else None)
