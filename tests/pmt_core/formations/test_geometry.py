"""The formations' surfaces between the borings."""

import math

import numpy as np
import pytest
from formation_sites import boring_through, site_of

from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.formations.model import GroundModel
from pressuremeter.pmt_core.model.formations import Formation
from pressuremeter.pmt_core.notice import codes

NAMES = "ABCDE"


def geometry_of(*borings, order=NAMES):
    return GroundModel.of(site_of(*borings, formations=list(map(Formation, order)))).geometry


def at(geometry, *points):
    return geometry.frame.to_local(np.array(points, dtype=float))


def random_boring(random, number):
    bases = np.cumsum(random.uniform(0.2, 8, 5) * (random.random(5) > 0.3) + [0, 0, 0, 0, 50])
    end, layers, top = random.uniform(2, 30), [], 0.0
    for name, base in zip(NAMES, np.minimum(bases, end)):
        if base > top:
            layers.append((base, name))
        top = base
    return boring_through(f"B{number}", tuple(random.uniform(0, 300, 2)), *layers, ground_level=random.uniform(90, 99))


@pytest.mark.parametrize(("seed", "count"), [*enumerate([1, 2, 3, 4, 7, 12, 25, 60] * 3), (99, 700)])
def test_surfaces_never_cross_and_honour_every_boring(seed, count):
    random = np.random.default_rng(seed)
    borings = [random_boring(random, number) for number in range(count)]
    geometry = geometry_of(*borings)
    assert (geometry.thicknesses(random.uniform(-400, 400, (500, 2))) >= 0).all()
    assert geometry.ground_levels(geometry.positions) == pytest.approx([one.ground_level for one in borings], abs=1e-5)
    for boring, bases in zip(borings, geometry.thicknesses(geometry.positions).cumsum(axis=1)):
        for span in boring.spans:
            index = NAMES.index(span.formation)
            assert (bases[index - 1] if index else 0.0) == pytest.approx(span.top, abs=1e-5)
            assert bases[index] >= span.base - 1e-5


def test_between_two_borings_a_formation_pinches_out_and_does_not_come_back():
    geometry = geometry_of(
        boring_through("1", (0, 0), (4, "A"), (9, "B")), boring_through("2", (100, 0), (9, "B")), order="AB"
    )
    thickness = geometry.thicknesses(at(geometry, (50, 0), (100, 0), (130, 0)))
    assert thickness[:, 0] == pytest.approx([2, 0, 0], abs=0.2)
    assert (thickness[:, 1] == math.inf).all()


def test_a_boring_that_ends_early_does_not_thin_its_last_formation():
    deep = [boring_through(str(x), (x, 0), (10, "A"), (15, "B")) for x in (0, 100)]
    geometry = geometry_of(*deep, boring_through("short", (50, 0), (3, "A")), order="AB")
    assert geometry.thicknesses(at(geometry, (50, 0)))[0, 0] == pytest.approx(10)


def test_a_level_water_table_stays_level_under_sloping_ground():
    low = boring_through("1", (0, 0), (9, "A"), ground_level=100.0, water_depth=1.0)
    geometry = geometry_of(low, boring_through("2", (80, 0), (9, "A"), ground_level=104.0))
    assert geometry.water_depths(at(geometry, (0, 0), (80, 0))) == pytest.approx([1, 5])


def test_formations_out_of_order_are_a_doubt_that_names_the_boring():
    lens = boring_through("lens", (0, 0), (2, "A"), (3, "B"), (5, "A"), (9, "C"))
    geometry = geometry_of(lens, boring_through("nowhere", None, (9, "A")))
    assert codes(geometry.notices) == ["formation_out_of_order", "boring_not_in_model"]
    assert geometry.notices[0].values["names"] == ("lens",)
    assert list(geometry.thicknesses(geometry.positions)[0, :2]) == pytest.approx([4, 1])


def test_with_no_position_there_is_no_geometry():
    with pytest.raises(CalculationError, match="both a position and a formation"):
        geometry_of(boring_through("1", None, (9, "A")))


def test_no_film_of_a_lens_lies_among_borings_that_lack_it():
    borings = [
        boring_through(f"{x}/{y}", (x, y), *[(4, "A")] * (x == y == 0), (9, "B"))
        for x in (0, 50, 100)
        for y in (0, 50, 100)
    ]
    geometry = geometry_of(*borings, order="AB")
    far = [(x, y) for x in range(0, 120, 5) for y in range(0, 120, 5) if max(x, y) >= 50]
    assert not geometry.thicknesses(at(geometry, *far))[:, 0].any()


def test_a_least_thickness_does_not_hold_the_base_up_beside_a_deeper_one():
    deep = boring_through("deep", (0, 0), (2, "A"), (20, "B"))
    long, short = boring_through("long", (100, 0), (12, "A")), boring_through("short", (90, 0), (3, "A"))
    geometry = geometry_of(deep, long, short, order="AB")
    assert geometry.thicknesses(at(geometry, (90, 0)))[0, 0] == pytest.approx(11, abs=0.1)


def test_a_large_site_in_clusters_has_no_step_between_its_patches():
    random = np.random.default_rng(1)
    places = np.array([(0, 0), (800, 100), (300, 900)])[np.arange(990) % 3] + random.normal(0, 30, (990, 2))
    borings = (boring_through(str(x), (x, y), (2 + x / 100 + y / 200, "A"), (30, "B")) for x, y in places)
    geometry = geometry_of(*borings, order="AB")
    line = at(geometry, *np.linspace((0, 0), (600, 600), 4001))
    # The true plane rises by 2 mm from one of these places to the next.
    assert np.abs(np.diff(geometry.thicknesses(line)[:, 0])).max() < 0.02


def test_borings_at_one_place_are_a_doubt_only_if_they_disagree():
    first = boring_through("1", (0, 0), (4, "A"), (9, "B"))
    assert not geometry_of(first, boring_through("2", (0, 0.05), (3, "A"))).notices
    for layers in ([(6, "A")], [(2, "A"), (9, "B")]):
        assert codes(geometry_of(first, boring_through("2", (0, 0.05), *layers)).notices) == ["formations_at_one_place"]


def test_the_ground_is_proven_to_the_borings_ends_and_not_far_from_them():
    ends = {(0, 0): 10, (100, 0): 20, (103, 0): 2}
    geometry = geometry_of(*(boring_through(str(place), place, (end, "A")) for place, end in ends.items()))
    found = geometry.proven_depths(at(geometry, (0, 0), (50, 0), (103, 0), (50, 80), (200, 0)))
    assert found == pytest.approx([10, 15, 20, 0, 0], abs=0.1)


def test_a_channel_leaves_a_level_boundary_under_it_level():
    channel = boring_through("1", (0, 0), (8, "A"), (10, "B"), (15, "C"))
    geometry = geometry_of(channel, boring_through("2", (100, 0), (10, "B"), (15, "C")), order="ABC")
    thicknesses = geometry.thicknesses(at(geometry, *((x, 0) for x in range(101))))
    assert thicknesses[:, :2].sum(axis=1) == pytest.approx(10, abs=1e-5)
