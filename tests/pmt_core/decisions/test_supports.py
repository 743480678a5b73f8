import itertools
import math
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from shapely.geometry import Point

from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.structure import Structure
from pressuremeter.pmt_core.decisions.supports import settle_supports
from pressuremeter.pmt_core.site.differential import Basis
from pressuremeter.pmt_core.site.plan.neighbours import neighbour_pairs

STRIP = 3.61897e-3  # On 10 MPa, as worked out in test_buildings.py.


def pier(east, north=0, **more):
    return Structure(f"P{east}", Point(east, north).wkb, **{"pressure": 118, "width": 1.0, **more})


def test_a_bridge_with_a_boring_at_each_pier(silt):
    explored = silt((0, 0, 10), (20, 0, 5), (44, 0, 2), (46, 0, 5))
    found, links = settle_supports(explored, [pier(1), pier(21), pier(45)], 5)
    assert [one.value / STRIP for one in found] == approx([1, 2, 3.5], rel=1e-5)
    assert [link.distortion / STRIP for link in links] == approx([1 / 20, 1.5 / 24], rel=1e-5)
    assert [one.worst for one in found] == [links[0], links[1], links[1]]
    assert (found[0].basis, found[0].notices, links[0].is_estimated) == (Basis.BORING, (), False)


def test_supports_without_borings_of_their_own_are_estimates(silt):
    square = silt((-20, -20, 10), (20, 20, 10), (-20, 20, 2.5), (20, -20, 2.5))
    (middle, corner, _), links = settle_supports(square, [pier(0), pier(20, 20), pier(22, 20)], 5)
    assert (middle.basis, middle.value) == (Basis.KRIGED, approx(2 * STRIP, rel=1e-5))
    assert [link.is_estimated for link in links] == [True, True] and corner.notices[0].code == "distortion_estimated"
    (between,), _ = settle_supports(silt((0, 0, 10), (40, 0, 5)), [pier(30)], 5)
    assert (between.basis, between.borings) == (Basis.NEAREST, ("B2",)) and between.notices[0].code == "no_neighbour"


def test_groups_faults_and_coincident_supports(silt):
    supports = [pier(0, settlement=0.01), pier(0, settlement=0.03), pier(5, width=0), pier(10, settlement=0.02)]
    found, links = settle_supports(silt((0, 0, 10)), [*supports, pier(2, settlement=0.5, group="other")], 5)
    assert [(link.first, link.second, link.distortion) for link in links] == [(n, 3, approx(0.001)) for n in (0, 1)]
    assert [found[n].notices[0].code for n in (0, 2, 3)] == ["supports_coincide", "no_result", "supports_left_out"]
    assert found[3].notices[0].values == {"names": ("P5",)} and "width" in str(found[2].notices[0])
    assert settle_supports(silt((0, 0, 10)), supports[2:3], 5)[1] == []


def test_a_grid_is_linked_along_its_beams_and_across_its_bays():
    assert len(neighbour_pairs(np.argwhere(np.ones((4, 3))) * [6.0, 15.0])) == 9 + 8 + 12


@given(st.sets(st.tuples(st.integers(0, 40), st.integers(0, 40)), max_size=12))
def test_neighbours_are_the_pairs_that_no_third_point_separates(places):
    points = [complex(*place) for place in sorted(places)]
    expected = [
        (i, j)
        for (i, a), (j, b) in itertools.combinations(enumerate(points), 2)
        if all(abs(np.angle((a - c) / (b - c))) <= math.radians(100) for c in points if c not in (a, b))
    ]
    assert sorted(neighbour_pairs(np.array(sorted(places), dtype=float))) == expected


def test_water_that_stands_on_the_ground_is_not_taken_off_the_pressure(ground):
    dry = ground((30, "silt", 10000, 1000), position=(0, 0))
    river = replace(dry, boring=replace(dry.boring, water_depth=-8.0))
    (found,), _ = settle_supports(ExploredGround([river], ""), [pier(0)], 5)
    assert found.value == approx(STRIP, rel=1e-5)
