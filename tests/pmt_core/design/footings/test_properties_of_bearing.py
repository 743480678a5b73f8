"""Bearing capacity, sliding and sizing on seeded layered ground, with one random method and case for each ground."""

import math
import random
from dataclasses import replace

import pytest
from pytest import approx
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.footings.bearing import bearing_capacity, bearing_checks
from pressuremeter.pmt_core.design.footings.case import FootingCase, Interface, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import METHODS
from pressuremeter.pmt_core.design.footings.notices import bearing_notices
from pressuremeter.pmt_core.design.footings.sizing import Sizing, Widths, size_footing
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

TOLERANCE = 1.05
STEPS = {"soil_class_near_limit", "base_near_boundary", "other_soil_in_zone", "inclination_on_stronger_ground"}
"""The notices that name a step in a standard's table, or between the two tests that FHWA's eq. 44 compares."""
WORSE = ("weaker", "softer", "thicker soft layer", "higher water")
WIDTHS = Widths(0.6, 6.0, 0.2)


def random_case(seed):
    rng = random.Random(f"bearing {seed}")

    def sometimes(chance, value):
        return value if rng.random() < chance else None

    method, width, shape = rng.choice(list(METHODS)), rng.uniform(0.6, 5), rng.choice([1, 2.5, math.inf, None])
    footing = Footing(width, width * (shape or 1), round(rng.uniform(0, 3.5), 1), is_circle=shape is None)
    state, vertical = rng.choice(list(LimitState)), footing.area * rng.uniform(80, 600)
    loading = Loading(
        vertical,
        horizontal=sometimes(0.5, vertical * rng.uniform(-0.35, 0.35)),
        eccentricity=sometimes(0.5, width * rng.uniform(-1, 1) * (0.4 if state.is_ultimate else 0.2)) or 0.0,
        eccentricity_along=sometimes(0.2 * (not footing.is_strip), width * rng.uniform(-0.1, 0.1)) or 0.0,
        service=sometimes(0.5 * state.is_ultimate, 0.7 * vertical),
        service_eccentricity=sometimes(0.5 * state.is_ultimate, width * rng.uniform(0, 0.1)),
        adds_weight=rng.random() < 0.2,
        limit_state=state,
    )
    around = Surroundings(gap=sometimes(0.1, rng.uniform(0, 2)), floor=sometimes(0.15, footing.depth / 2) or 0.0)
    if rng.random() < 0.2:
        slope = rng.uniform(5, 35)
        equivalent = slope / 2 if method in ("fhwa", "menard") else None
        around = replace(around, slope=slope, slope_distance=rng.uniform(0, 10), equivalent_slope=equivalent)
    interface = Interface(sometimes(0.3, rng.uniform(20, 38)), is_smooth=rng.random() < 0.2)
    return FootingCase(footing, loading, around, method, interface=interface)


def resistances(ground, case):
    """What bearing capacity and sliding allow, and the codes of the notices."""
    profile = ground.profile()
    bearing = bearing_capacity(profile, case)
    found = {"bearing": bearing.allowable, "in service": bearing.allowable_in_service}
    if bearing.sliding:
        # Each soil has its own friction, and a soft sand may well hold better than a stiff clay.
        found[f"sliding on {bearing.sliding.soil.value}"] = bearing.sliding.allowable
    return found, set(codes(bearing_notices(profile, case, bearing)))


def gains(before, after):
    return {name: (before[name], after[name]) for name in before if after.get(name, 0) > TOLERANCE * before[name]}


def worse_for_bearing(ground, seed):
    """The shared ways, and then the layer under the base with a tenth of its strength."""
    yield from ((word, one) for word, one in worse_grounds(ground, seed) if word in WORSE)
    index = next(n for n, layer in enumerate(ground.layers) if layer.base > random_case(seed).footing.depth)
    yield "much weaker", ground.with_layer(index, limit=ground.layers[index].limit / 10)


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_never_carries_more(seed):
    ground, case = random_ground(seed), random_case(seed)
    before, said = resistances(ground, case)
    for word, worse in worse_for_bearing(ground, seed):
        after, also_said = resistances(worse, case)
        assert not gains(before, after) or STEPS & (said | also_said), (word, case.method, gains(before, after))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_small_change_makes_no_jump_with_nothing_said(seed):
    ground, case = random_ground(seed), random_case(seed)
    if len(ground.layers) > 1 and seed % 2:
        on_boundary = replace(case.footing, depth=min(4.0, ground.layers[0].base))
        case = replace(case, footing=on_boundary, surroundings=replace(case.surroundings, floor=0.0))
    (before, said), (after, also_said) = (resistances(one, case) for one in (ground, nudged(ground, seed)))
    before, after = (dict(enumerate(one.values())) for one in (before, after))
    jumps = gains(before, after) or gains(after, before)
    assert not jumps or STEPS & (said | also_said), (case.method, jumps)


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_is_never_safer(seed):
    profile, case = random_ground(seed).profile(), random_case(seed)
    loading = case.loading

    def utilisation(**changes):
        loaded = replace(case, loading=replace(loading, **changes))
        return max(check.utilisation for check in bearing_checks(loaded, bearing_capacity(profile, loaded)))

    # A greater vertical load alone does steady a footing against a horizontal one.
    assert utilisation(vertical=1.2 * loading.vertical, horizontal=None) >= utilisation(horizontal=None)
    assert TOLERANCE * utilisation(eccentricity=1.15 * loading.eccentricity) >= utilisation()
    if loading.horizontal:
        pushed = replace(case, loading=replace(loading, horizontal=1.2 * loading.horizontal))
        is_favourable = "inclination_is_favourable" in resistances(random_ground(seed), pushed)[1]
        assert is_favourable or TOLERANCE * utilisation(horizontal=pushed.loading.horizontal) >= utilisation()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_sized_footing_passes_and_the_next_down_does_not(seed):
    profile = random_ground(seed).profile()
    sizing = Sizing(replace(random_case(seed), settlement_limit=0.025 if seed % 2 else None), WIDTHS)
    sized = size_footing(profile, sizing)
    narrower = [width for width in WIDTHS.all() if width < (sized.width or math.inf)]
    if narrower and (case := sizing.at(narrower[-1])):
        assert verdict_of(design_footing(profile, case).checks) is not Verdict.PASS
    if sized.width:
        assert verdict_of(design_footing(profile, sizing.at(sized.width)).checks) is Verdict.PASS


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_never_needs_a_narrower_footing_nor_does_the_width_jump(seed):
    ground, sizing = random_ground(seed), Sizing(random_case(seed), WIDTHS)
    word, worse = random.Random(seed).choice([*worse_for_bearing(ground, seed)])
    first, second, near = (size_footing(one.profile(), sizing) for one in (ground, worse, nudged(ground, seed)))

    def is_narrower(one, other):
        return TOLERANCE * (one.width or math.inf) + WIDTHS.step < (other.width or WIDTHS.greatest + WIDTHS.step) - 1e-9

    def said(*results):
        return {code for one in results for code in codes(one.notices)}

    assert not is_narrower(second, first) or STEPS & said(first, second), (word, first.width, second.width)
    if is_narrower(near, first) or is_narrower(first, near):
        assert {*STEPS, "wider_footing_fails"} & said(first, near), (first.width, near.width)


def test_the_notices_that_excuse_a_step_are_rare():
    said = [resistances(random_ground(seed), random_case(seed))[1] for seed in range(100)]
    assert sum(bool(STEPS & one) for one in said) < 25


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_the_width_from_sizefooting_passes_in_footing(seed, run, rows_of, site_of, tmp_path):
    rng = random.Random(seed)
    shared = {"SITE": site_of(random_ground(seed).profile()), "METHOD": seed % 4, "SHAPE": seed % 3, "LOAD": 300}
    shared |= {"SHEAR": rng.uniform(0, 40), "ECCENTRICITY": rng.uniform(0, 0.3), "SETTLEMENT_LIMIT": 40}
    shared |= {"LIMIT_STATE": 2, "SERVICE_LOAD": 210, "SMOOTH_BASE": seed % 2 == 0}
    run("sizefooting", **shared, OUTPUT=tmp_path / "sized.gpkg")
    (sized,) = rows_of(tmp_path / "sized.gpkg")
    run("footing", **shared, WIDTH=sized["width_m"], OUTPUT=tmp_path / "checked.gpkg")
    (checked,) = rows_of(tmp_path / "checked.gpkg")
    names = ("q_allow_kpa", "settlement_mm", "shear_allow_kn")
    assert checked["verdict"] == "pass" and [checked[name] for name in names] == approx([sized[name] for name in names])
