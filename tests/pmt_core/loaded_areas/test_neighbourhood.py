"""Far loads are lumped. The reference is the same loads, each as its own polygon."""

import math

import numpy as np
import pytest
from layered_ground import layered_ground
from pytest import approx
from shapely.geometry import Point, box

from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.loaded_areas.compression import sum_under
from pressuremeter.pmt_core.loaded_areas.loads import Load, areas_of, edges_of
from pressuremeter.pmt_core.loaded_areas.neighbours.neighbourhood import Neighbourhood
from pressuremeter.pmt_core.loaded_areas.neighbours.plans import footing_load, loads_of_layer
from pressuremeter.pmt_core.loaded_areas.neighbours.settlement import OtherLoads
from pressuremeter.pmt_core.loaded_areas.stress import LoadedEdges

ORIGIN = np.zeros((1, 2))


def settled(loads, profile):
    return OtherLoads(Neighbourhood(loads), None, Point(0, 0), ORIGIN).settlement_on(profile, 1.0)


@pytest.mark.parametrize(("seed", "thickness", "clear"), [(0, 6, 3), (1, 20, 3), (2, 40, 3), (3, 8, 30), (4, 30, 30)])
def test_lumping_changes_the_sum_by_less_than_two_percent(seed, thickness, clear):
    random, profile = np.random.default_rng(seed), layered_ground((thickness, "clay", 8000, 5000))
    loads = []
    for east, north, width, ratio, depth in random.uniform([-90, -90, 1, 1.1, 0.5], [90, 90, 3, 2, 3], (600, 5)):
        if math.hypot(east, north) > clear:
            shape = box(east - width / 2, north - ratio * width / 2, east + width / 2, north + ratio * width / 2)
            loads.append(footing_load("", len(loads), shape, Footing(width, ratio * width, depth), 150))
    exact = sum_under(profile, LoadedEdges.of((*one.areas[0], one.depth) for one in loads), ORIGIN, 1.0)
    assert settled(loads, profile).value == approx(exact.settlement, rel=0.02)
    assert len(Neighbourhood(loads).seen_from(ORIGIN[0], None, 0.0).loads) < 2 * len(loads)


def test_fills_that_touch_are_one_load_with_both_names():
    profile = layered_ground((12, "clay", 8000, 900))
    fills = [Load(name, box(x, -10, x + 10, 10), None, 2.0, 1.5) for name, x in (("West", 5), ("East", 15))]
    found = settled(loads_of_layer(fills), profile)
    assert found.value == approx(sum_under(profile, edges_of(areas_of(fills)), ORIGIN, 1.0).settlement)
    assert found.shares == approx({"East + West": 1})
