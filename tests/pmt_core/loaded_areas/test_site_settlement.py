"""The map and the rows of a whole site, against closed forms, a boring's own sum, and what must not change them."""

from dataclasses import replace

import numpy as np
import pytest
from formation_sites import boring_through, site_of
from layered_ground import layered_ground
from pytest import approx
from shapely import affinity
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import split

from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.ground_settlement.site_settlement import settle_site, site_ground
from pressuremeter.pmt_core.errors import CalculationError, CancelledError
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.ground.profile import GroundProfile
from pressuremeter.pmt_core.loaded_areas.cells import grid_round, mean_pressures
from pressuremeter.pmt_core.loaded_areas.compression import sum_under
from pressuremeter.pmt_core.loaded_areas.limits import Limits
from pressuremeter.pmt_core.loaded_areas.loads import Load, areas_of, edges_of
from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.notice import Severity, codes
from pressuremeter.pmt_core.progress import Progress
from pressuremeter.pmt_core.verdict import Verdict

CORNERS = [(-30, -30), (30, -30), (30, 30), (-30, 30)]
SLAB = box(-10, -20, 10, 20)
NO_LIMITS = Limits()


def uniform(*layers):
    layers = layers or [(8, "clay", 4000, 400)]
    return [layered_ground(*layers, name=f"B{n}", position=at, alpha=2 / 3) for n, at in enumerate(CORNERS)]


def uneven(seed, places=(*CORNERS, (0, 0))):
    """A crust, a soft layer and sand, at other depths in each boring."""
    random, found = np.random.default_rng(seed), []
    for number, place in enumerate(places):
        crust, soft, sand = np.cumsum(random.uniform([0.6, 0.8, 4], [3, 5, 8]))
        layers = [(crust, "silt", 9e3, 900), (soft, "clay", random.uniform(1500, 4e3), 450), (sand, "sand", 3e4, 2500)]
        found.append(layered_ground(*layers, name=f"B{number}", position=tuple(place)))
    return found


def settled(profiles, *loads, substratum=None, limits=NO_LIMITS, cell_size=2, site=None, **options):
    """The loads are in the borings' own coordinates."""
    explored = ExploredGround(profiles, "")
    model = GroundModel(site or Site(tuple(one.boring for one in profiles)), [one.results for one in profiles])
    given = [(replace(one, shape=explored.frame.shape_to_local(one.shape)), limits) for one in loads]
    return settle_site(explored, site_ground(explored, model, substratum)[0], given, None, cell_size, **options)


def on_map(found, *points):
    contours = found.map.contours
    return contours.grid.sample(contours.values, contours.frame.to_local(np.array(points, dtype=float)))


def doubts(row):
    return {one.code for one in row.notices if one.severity is Severity.DOUBT}


def random_shape(random, reach=12):
    angles = np.linspace(0, 2 * np.pi, 7)[:-1] + random.uniform(0, 0.8, 6)
    corners = random.uniform(0.4, 1, (6, 1)) * reach * np.column_stack([np.cos(angles), np.sin(angles)])
    return Polygon(corners + random.uniform(-10, 10, 2))


def test_a_slab_on_8_m_has_its_closed_form_in_its_row_and_on_the_map():
    found = settled(uniform(), Load("L", SLAB, 50), substratum=8, cell_size=1)
    (row,) = found.rows
    assert (row.greatest, row.least, row.safety) == approx((0.06408, 0.01656, 6.4), rel=1e-3)
    assert on_map(found, (0, 0), (10, 20), (15, 0)) == approx([64.08, 16.56, 4.42], rel=5e-3)
    assert row.checks[0].limit == approx(20 / 2000 + 0.020)
    assert row.verdict is Verdict.FAIL and not row.is_in_doubt


def test_a_very_wide_load_and_a_circle_on_deep_ground():
    wide = settled(uniform(), Load("L", box(-900, -900, 900, 900), 50), cell_size=40)
    assert wide.rows[0].greatest == approx(0.06667, rel=1e-3) and "stress_below_tests" in doubts(wide.rows[0])
    circle = settled(uniform(), Load("L", Point(0, 0).buffer(2, 32), 50), substratum=1000, cell_size=4)
    assert circle.rows[0].greatest == approx(2 * 2 / 3 * 50 * 2 / 4000, rel=3e-3)


def test_a_load_smaller_than_a_cell_is_as_right_as_a_large_one():
    loads = Load("small", box(0.3, 0.3, 1.1, 1.1), 90), Load("large", box(8, -20, 30, 20), 30)
    own = max(sum_under(uniform()[0], edges_of(areas_of(loads)), np.array([x, 0.7])).settlement for x in (0.7, 0.71))
    assert settled(uniform(), *loads, cell_size=5).rows[0].greatest == approx(own, rel=3e-3)


@pytest.mark.parametrize("seed", range(3))
def test_the_map_is_the_exact_sum_in_every_cell(seed):
    random, profiles = (
        np.random.default_rng(seed),
        uniform((2, "silt", 9e3, 900), (3, "peat", 900, 300), (9, "sand", 2e4, 2e3)),
    )
    ring = random_shape(random, 25)
    loads = Load("a", ring - ring.centroid.buffer(4, 2), 60), Load("b", random_shape(random), None, 2, 5)
    found = settled(profiles, *loads).map.contours
    cells = random.choice(np.flatnonzero(found.values > 0.05 * found.values.max()), 60)
    edges = edges_of(areas_of(loads))
    exact = [1000 * sum_under(profiles[0], edges, at).settlement for at in found.grid.centres[cells]]
    assert found.values.ravel()[cells] == approx(exact, abs=0.005 * found.values.max())


@pytest.mark.parametrize("seed", range(3))
def test_cells_carry_exactly_the_area_that_a_load_covers(seed):
    shape = random_shape(np.random.default_rng(seed)) - box(-1, -1, 1, 1)
    grid = grid_round(shape, 6, 2.5)
    covered = [shape.intersection(box(*(at - 1.25), *(at + 1.25))).area / 2.5**2 for at in grid.centres]
    assert mean_pressures(edges_of(areas_of([Load("L", shape, 1)])), grid).ravel() == approx(covered, abs=1e-8)


@pytest.mark.parametrize(("seed", "substratum", "height"), [(0, None, 2), (1, 15, 6), (2, None, -1.5)])
def test_the_map_at_a_boring_is_its_own_sum(seed, substratum, height):
    profiles = uneven(seed, [(-30, -30), (30, -30), (30, 30), (-30, 30), (0, 0), (-10, 14), (10, -14)])
    loads = [Load("a", box(-34, -34, 14, 20), None, height), Load("b", box(4, -20, 20, 0), 45)]
    found, edges = settled(profiles, *loads, substratum=substratum, cell_size=1), edges_of(areas_of(loads))
    for one in profiles:
        at = np.array(one.boring.position, dtype=float)
        floor = max(0, -height) * loads[0].shape.contains(Point(at))
        own = sum_under(one, replace(edges, depths=edges.depths + floor), at, floor, substratum).settlement
        assert on_map(found, at)[0] == approx(1000 * own, rel=3e-3, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_loads_superpose(seed):
    random, profiles, frame = np.random.default_rng(seed), uneven(seed), Load("none", box(-32, -32, 32, 32), 0)
    first, second = Load("a", random_shape(random), 40), Load("b", random_shape(random), None, 2, 1.5)
    both, *alone = (settled(profiles, frame, *loads, cell_size=1) for loads in ([first, second], [first], [second]))
    assert min(row.safety for row in both.rows) >= 3
    assert both.map.contours.values == approx(sum(one.map.contours.values for one in alone), abs=0.1)


@pytest.mark.parametrize(("seed", "given"), list(enumerate([(150, None), (None, 7, 2), (20, -2, 1), (None, 1, 4)])))
def test_cutting_a_polygon_in_two_changes_nothing(seed, given):
    random, profiles = np.random.default_rng(seed), uneven(seed)
    shape = random_shape(random, 25)
    knife = affinity.rotate(LineString([(-99, 0), (99, 0)]), random.uniform(0, 180))
    pieces = split(shape, affinity.translate(knife, *shape.centroid.coords[0])).geoms
    whole, cut = (
        settled(profiles, *(Load("L", one, *given) for one in shapes), cell_size=1) for shapes in ([shape], pieces)
    )
    # The floor of an excavation is rounded to the centimetre, which is worth 0.1 mm here.
    tolerance = max(0.1, 0.003 * whole.map.contours.values.max())
    assert abs(cut.map.contours.values - whole.map.contours.values).max() < tolerance
    assert max(row.greatest for row in cut.rows) == approx(whole.rows[0].greatest, rel=3e-3)
    assert min(row.least for row in cut.rows) == approx(whole.rows[0].least, rel=3e-3)
    assert min(row.safety or 1e9 for row in cut.rows) == approx(whole.rows[0].safety or 1e9, rel=3e-3)


@pytest.mark.parametrize("seed", range(3))
def test_moving_and_turning_the_site_changes_nothing(seed):
    random = np.random.default_rng(seed)
    places = random.uniform(-30, 30, (16, 2))
    loads = Load("a", random_shape(random, 20), 130), Load("b", affinity.translate(SLAB, 25), None, 3, 2)
    angle, shift = random.uniform(0, 360), random.uniform(1e5, 7e6, 2)

    def moved(shape):
        return affinity.translate(affinity.rotate(shape, angle, (0, 0)), *shift)

    here = settled(uneven(seed, places), *loads)
    elsewhere = uneven(seed, [moved(Point(at)).coords[0] for at in places])
    there = settled(elsewhere, *(replace(one, shape=moved(one.shape)) for one in loads))
    for one, other in zip(here.rows, there.rows):
        assert (one.greatest, one.least, one.safety) == approx((other.greatest, other.least, other.safety), rel=1e-3)
        assert one.verdict is other.verdict


def test_a_soft_layer_counts_in_full_between_borings_that_meet_it_at_other_depths():
    high = layered_ground((2, "clay", 1e3, 900), (8, "clay", 5e4, 900), name="A", position=(-20, 0), alpha=1)
    low = layered_ground((6, "clay", 5e4, 900), (8, "clay", 1e3, 900), name="B", position=(20, 0), alpha=1)
    found = settled([high, low], Load("L", box(-500, -500, 500, 500), 50), cell_size=20)
    assert on_map(found, (0, 0))[0] == approx(50 * (2 / 1e3 + 6 / 5e4) * 1000, rel=1e-3)


def test_a_short_boring_makes_no_silent_hollow():
    deep = uniform((20, "clay", 4000, 400))
    short = layered_ground((5, "clay", 4000, 400), name="Short", position=(0, 0), alpha=2 / 3)
    (row,) = settled([*deep, short], Load("L", SLAB, 50)).rows
    (hollow,) = (one for one in row.notices if one.code == "short_boring_hollow")
    lacking = (
        settled(deep, Load("L", SLAB, 50)).rows[0].greatest
        - sum_under(short, edges_of(areas_of([row.load])), np.zeros(2)).settlement
    )
    assert hollow.values["names"] == ("Short",) and hollow.values["more"].value == approx(lacking, rel=0.01)
    assert "short_boring_hollow" not in codes(settled(deep, Load("L", SLAB, 50)).rows[0].notices)


def test_the_ground_left_below_the_tests_is_that_of_the_exact_sum():
    (row,) = settled(uniform(), Load("L", Point(0, 0).buffer(10, 32), 50)).rows
    assert row.greatest + row.mean("below") == approx(2 * 2 / 3 * 50 * 10 / 4000, rel=3e-3)
    assert row.mean("stress_left") == approx(1 - (8 / np.hypot(8, 10)) ** 3, abs=0.005)
    on_rock = uniform((8, "clay", 4000, 400), (12, "rock", 5e5, 5000))
    assert not settled(on_rock, Load("L", SLAB, 50)).rows[0].is_in_doubt


def test_ground_that_fails_has_no_settlement_and_is_drawn():
    found = settled(uniform(), Load("heavy", SLAB, 330), Load("light", box(25, 0, 35, 10), 10), substratum=8)
    heavy, light = found.rows
    assert (heavy.greatest, heavy.verdict, heavy.safety) == (None, Verdict.FAIL, approx(320 / 330, rel=1e-3))
    assert "ground_fails" in codes(heavy.notices) and light.greatest > 0
    assert np.isnan(on_map(found, (0, 0))[0]) and found.map.failed.area == approx(SLAB.area, rel=0.2)


def test_a_basement_settles_by_its_net_pressure_and_presses_the_heave_back():
    wide = box(-900, -900, 900, 900)
    dug, built = (
        settled(uniform(), Load("L", wide, one, -3), substratum=8, cell_size=60).rows[0] for one in (None, 70)
    )
    heave = 2 / 3 * 60 * 5 / 8000
    assert dug.least == approx(-heave, rel=1e-3) and dug.verdict is Verdict.NOT_ASSESSED and dug.after_digging is None
    assert built.greatest == approx(2 / 3 * 10 * 5 / 4000, rel=1e-3)
    assert built.after_digging == approx(built.greatest + heave, rel=1e-3) and "heave_recompressed" in doubts(built)


def test_the_engineers_own_limits_replace_those_for_slabs():
    def verdict(load, **limits):
        return settled(uniform(), load, substratum=8, limits=Limits(**limits)).rows[0].verdict

    slab, fill = Load("L", SLAB, 50), Load("L", SLAB, None, 2.5)
    assert [verdict(slab, settlement=one) for one in (0.064, 0.0642)] == [Verdict.FAIL, Verdict.PASS]
    assert [verdict(fill, differential=one) for one in (0.047, 0.048)] == [Verdict.FAIL, Verdict.PASS]
    assert [verdict(fill), verdict(fill, safety=7)] == [Verdict.NOT_ASSESSED, Verdict.FAIL]


def test_a_load_far_from_the_borings_is_doubted_or_left_out():
    loads = [Load(str(gap), affinity.translate(SLAB, gap), 50) for gap in (0, 100, 5e5)]
    near, far, lost = settled(uniform(), *loads, substratum=8).rows
    assert not near.is_in_doubt and "far_from_borings" in doubts(far) and lost.notice.code == "no_result"
    with pytest.raises(CalculationError):
        settled(uniform(), loads[-1])


def modelled(*formations):
    values = {"Clay": (4000, 400), "Sand": (4e4, 3000)}
    borings = [
        boring_through(f"B{n}", at, (base, "Clay"), (12 if n else 7, "Sand"), values=values)
        for n, (at, base) in enumerate(zip([(0, 0), *CORNERS], (5, 2, 3, 6, 8)))
    ]
    site = site_of(*borings, formations=formations)
    return [GroundProfile(one, [test.reported for test in one.tests]) for one in borings], site


def test_the_ground_model_gives_its_retained_values_and_goes_on_under_a_short_boring():
    clay = Formation("Clay", modulus=2000, net_limit_pressure=400, alpha=0.5)
    profiles, site = modelled(clay, Formation("Sand", modulus=2e4, net_limit_pressure=2000, alpha=0.25))
    found = settled(profiles, Load("L", box(-900, -900, 900, 900), 50), site=site, cell_size=30)
    own = [50 * (0.5 * thickness / 2000 + 0.25 * (12 - thickness) / 2e4) for thickness in (5, 2, 8)]
    assert on_map(found, (0, 0), CORNERS[0], CORNERS[3]) == approx(1000 * np.array(own), rel=1e-3)
    assert found.rows[0].greatest == approx(own[-1], rel=1e-3)


def test_a_long_run_shows_its_progress_and_can_be_cancelled():
    seen = []
    with pytest.raises(CancelledError):
        settled(uniform(), Load("L", SLAB, 50), progress=Progress(seen.append, lambda: len(seen) > 15))
    assert seen == approx(sorted(seen)) and 0 < seen[-1] < 0.6
