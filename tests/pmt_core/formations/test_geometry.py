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
