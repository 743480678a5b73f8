"""Boussinesq's stress under polygons."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from shapely import affinity
from shapely.geometry import MultiPoint, Point, box

from pressuremeter.pmt_core.loaded_areas.stress import LoadedEdges

ORIGIN = np.zeros((1, 2))


def loaded(*shapes, pressure=1.0, depth=0.0):
    return LoadedEdges.of((shape, pressure, depth) for shape in shapes)


@pytest.mark.parametrize(("m", "n", "factor"), [(1, 1, 0.1752), (0.5, 0.5, 0.0840), (2, 1, 0.1999), (2, 2, 0.2325)])
def test_the_corner_of_a_rectangle_has_newmarks_factor(m, n, factor):
    assert loaded(box(0, 0, m, n)).stresses(ORIGIN, [1.0])[0, 0] == approx(factor, abs=5e-5)


def test_at_the_surface_the_stress_is_the_pressure_and_above_it_nothing():
    points = np.array([[1, 1], [0, 1], [0, 0], [5, 0]], dtype=float)
    found = loaded(box(0, 0, 2, 2), pressure=80.0, depth=1.5).stresses(points, [1.0, 1.5])
    assert found == approx(np.array([[0, 80], [0, 40], [0, 20], [0, 0]]), abs=1e-9)


def test_the_centre_of_a_ring_has_the_stress_of_two_circles():
    ring = Point(0, 0).buffer(5, 256).difference(Point(0, 0).buffer(2, 256))
    expected = [(1 + (2 / z) ** 2) ** -1.5 - (1 + (5 / z) ** 2) ** -1.5 for z in (1, 4, 20)]
    assert loaded(ring).stresses(ORIGIN, [1, 4, 20])[0] == approx(expected, rel=1e-4)


def test_under_a_circle_the_stress_integrates_to_its_diameter():
    assert loaded(Point(0, 0).buffer(7, 256)).stress_integrals(ORIGIN, [1e6])[0, 0] == approx(14, rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_any_shape_agrees_with_a_quadrature_and_can_be_cut_moved_and_turned(seed):
    random = np.random.default_rng(seed)
    shape = MultiPoint(random.uniform(-10, 10, (7, 2))).convex_hull.difference(box(-2, -1, 30 * random.random(), 2))
    point, depths, edges = random.uniform(-12, 12, (1, 2)), [0.7, 3.0, 11.0], loaded(shape, depth=0.5)
    found = edges.stress_integrals(point, depths)[0]
    assert found == approx(
        [quad(lambda z: edges.stresses(point, [z])[0, 0], 0.5, base)[0] for base in depths], abs=1e-7
    )

    half = box(-99, -99, random.uniform(-3, 3), 99)
    cut = loaded(shape.intersection(half), shape.difference(half), depth=0.5)
    assert cut.stress_integrals(point, depths)[0] == approx(found, abs=1e-9)

    angle = random.uniform(0, 2 * math.pi)
    moved, place = (
        affinity.translate(affinity.rotate(one, angle, (0, 0), True), 900, -40) for one in (shape, Point(*point[0]))
    )
    assert loaded(moved, depth=0.5).stress_integrals(np.array(place.coords), depths)[0] == approx(found, abs=1e-9)


def test_no_load_gives_no_stress():
    assert loaded().stresses(ORIGIN, [1.0, 2.0]).tolist() == [[0.0, 0.0]]
