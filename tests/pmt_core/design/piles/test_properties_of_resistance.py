"""What must hold of a pile's resistance and of its length, on any layered ground and by every method."""

import random
from dataclasses import replace
from functools import cache

import pytest
from pmt_core.design.piles.cases import METHODS, case, notice_codes
from pytest import approx
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.piles.capacity import pile_capacity, resistance_with_depth
from pressuremeter.pmt_core.design.piles.sizing import Search, size_pile
from pressuremeter.pmt_core.errors import CalculationError

TOLERANCE = 1.05
STEP = 0.1
TABLE_STEPS = {"between_sand_classes", "near_category_limit", "friction_near_step"}
"""Each names a step in a standard's own table, and is given only close to it."""


@cache
def drawn(seed):
    rng, method = random.Random(f"pile {seed}"), list(METHODS)[seed % len(METHODS)]
    category = rng.choice([1, 2, 2, 4, 6, 9, 11, 12, 13, 18, 19, *([7] if method == "NF" else [])])
    width = 0.2 if category == 18 else round(rng.uniform(0.35, 1.3), 2)
    state = rng.choice(["PERMANENT", "ULS"]) if method in ("NF", "FASCICULE") else "PERMANENT"
    ground, length = random_ground(seed), round(rng.choice([rng.uniform(4, 18)] * 4 + [rng.uniform(18, 36)]), 1)
    load = rng.choice([1, 1, 1, 1, -0.3]) * width * rng.uniform(500, 4000)
    return ground, ground.profile(), case(category, width, method, load, state), length


def attempt(calculate, *arguments):
    """None where the method's tables have no value for this pile in this ground."""
    try:
        return calculate(*arguments)
    except CalculationError:
        return None


def is_named(codes, *results):
    return any(codes & set(notice_codes(one)) for one in results)


def worse_pairs(seed):
    """The better and the worse profile, with a word for the change."""
    ground, profile, _, _ = drawn(seed)
    for change, worse in worse_grounds(ground, seed):
        if change == "thicker soft layer":
            # Each soil has its own column in the tables, and a soft chalk may give more than a firm clay.
            index = next(i for i, (a, b) in enumerate(zip(ground.layers, worse.layers)) if a != b)
            soil = ground.layers[index].soil
            yield change, *(one.with_layer(index + 1, soil=soil).profile() for one in (ground, worse))
        elif change != "softer":
            yield change, profile, worse.profile()


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_never_carries_more(seed):
    _, _, pile, length = drawn(seed)
    for change, *profiles in worse_pairs(seed):
        better, worse = (attempt(pile_capacity, one, pile, length) for one in profiles)
        if better and worse and not is_named(TABLE_STEPS, better, worse):
            assert worse.design_resistance <= TOLERANCE * max(better.design_resistance, 0), change


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_or_more_load_never_needs_a_shorter_pile(seed):
    _, profile, pile, _ = drawn(seed)
    heavier = replace(pile, loads=tuple(load._replace(force=1.1 * load.force) for load in pile.loads))
    trials = [(change, (one, pile), (other, pile)) for change, one, other in worse_pairs(seed)]
    for change, *pair in [*trials, ("more load", (profile, pile), (profile, heavier))]:
        for search in (Search(least_socket=0), Search()):
            better, worse = (attempt(size_pile, *one, search) for one in pair)
            if not (better and worse and worse.found):
                continue
            length = worse.found.resistance.length
            if better.found and better.found.resistance.length <= TOLERANCE * length + STEP:
                continue
            # Then the same length must be as good in the better ground, or all but as good.
            assert change != "more load"
            same = pile_capacity(*pair[0], length)
            assert same.utilisation <= TOLERANCE or is_named(TABLE_STEPS, same, worse), change
            assert not same.checks[0].passes or is_named({"socket_governs"}, better), change


@pytest.mark.parametrize("seed", SEEDS)
def test_a_small_change_makes_no_jump_unless_a_notice_says_why(seed):
    ground, profile, pile, length = drawn(seed)
    one, other = (attempt(pile_capacity, each, pile, length) for each in (profile, nudged(ground, seed).profile()))
    causes = {"socket_short", "tip_punches", "first_test_late", "other_soil_in_zone", "tip_above_stronger_layer"}
    if one and other and not is_named(TABLE_STEPS | causes, one, other):
        assert other.design_resistance == approx(one.design_resistance, rel=TOLERANCE - 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_sized_pile_is_that_which_is_checked_alone_and_on_the_curve(seed):
    _, profile, pile, _ = drawn(seed)
    sized = attempt(size_pile, profile, pile)
    if not (sized and sized.found):
        return
    length = sized.found.resistance.length
    alone, curve = pile_capacity(profile, pile, length), resistance_with_depth(profile, pile, length)
    assert alone.checks[0].passes and alone.design_resistance == approx(sized.found.design_resistance)
    assert curve.limits.against(pile.first_load)[list(curve.length).index(length)] == approx(alone.design_resistance)
    assert pile.has_tension or alone.resistance.socket >= min(3 * pile.pile.width, 1.5) - 1e-6
    assert sized.safe_length is None or pile_capacity(profile, pile, sized.safe_length).checks[0].passes
