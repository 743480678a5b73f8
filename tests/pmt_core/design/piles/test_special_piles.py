"""D.60 §3.7.4 to 3.7.6, worked by hand."""

from math import pi

import pytest
from pmt_core.design.piles.cases import capacity, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.piles.case import Bell, Cone, Stripping
from pressuremeter.pmt_core.design.piles.kinds import Section
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.quantities import piles as pq

CLAY = soils((40, "clay", 2000))


@pytest.mark.parametrize(
    ("category", "thickness", "limit", "depth"),
    [
        (9, 4.5, 1600, 6),
        (9, 3.5, 1600, None),
        (9, 6.5, 800, 8),
        (9, 5, 800, None),
        (11, 3.5, 3100, 8),
        (11, 9, 2900, None),
        (2, 9, 4000, None),
    ],
)
def test_refusal_in_sand(category, thickness, limit, depth):
    found = capacity(soils((5, "clay", 500), (5 + thickness, "sand", limit), (40, "clay", 1500)), 20, category)
    assert (found.refusal and found.refusal.depth) == depth
    assert ("driving_refusal" in notice_codes(found)) == bool(depth)


def test_refusal_in_clay():
    found = capacity(CLAY, 20, 9, 0.5, section=Section.SQUARE, friction="clay = 50", driving_force=1230)
    assert found.refusal.depth == approx(12.3)


def test_a_belled_pier_is_a_shaft_and_a_ring():
    found = capacity(CLAY, 10, 5, 1.0, "MENARD", bell=Bell(3.0, 1.5), friction="clay = 40").resistance
    ring_factor = 0.8 + (2.1 - 0.8) * 0.25 * 1.75
    assert found.tip == approx(2000 * (3.2 * pi / 4 + ring_factor * 2 * pi))
    assert found.shaft == approx(40 * pi * 8.5)
    entered = capacity(CLAY, 10, 5, 1.0, "MENARD", bell=Bell(3.0, 1.5, 1.0), bearing_factor=2)
    assert entered.resistance.tip == approx(2000 * 2.5 * pi)
    assert not {"bearing_factor_stand_in", "ring_factor_stand_in"} & set(notice_codes(entered))


@pytest.mark.parametrize("faces", range(5))
def test_a_stripped_pier_follows_the_notice(faces):
    pier = {"section": Section.SQUARE, "friction": "clay = 40"}
    found = capacity(CLAY, 10, 5, 1.0, "MENARD", stripping=Stripping(faces), **pier).resistance
    assert found.tip_terms.factor == approx(3.2 / (faces * (3.2 - 0.8) / 3.2 + 1))
    assert found.shaft == approx(400 * (4 - faces))


def test_ground_left_above_a_stripped_base_counts_as_its_embedment():
    stripped = capacity(CLAY, 10, 5, 1.0, "MENARD", stripping=Stripping(4, 2.0)).resistance
    assert stripped.compression == approx(capacity(CLAY, 2, 5, 1.0, "MENARD").resistance.compression)


def test_a_conical_pile():
    sand = soils((20, "sand", 500))
    found = capacity(sand, 4, 9, 0.6, "MENARD", cone=Cone(0.2, 0.02), bearing_factor=2.0)
    assert found.resistance.tip == 0
    assert found.resistance.shaft == approx(2 * pi * 0.2 * 4 * 1.5 * 500 * (1 / 6 + 0.05 * 2))
    assert found.design_resistance == approx(found.resistance.shaft / 3)
    cone = capacity(sand, 4, 9, 0.6, "MENARD", cone=Cone(0.2))
    factors = cone.method.shaft_table(cone).columns[pq.BEARING_FACTOR]
    assert 0.8 < factors[0] < factors[-1] == approx(3.6)


@pytest.mark.parametrize(
    ("category", "method", "more", "words"),
    [
        (5, "NF", {"bell": Bell(2, 1)}, "Use Ménard's method"),
        (9, "MENARD", {"bell": Bell(2, 1)}, "Only a bored pile"),
        (5, "MENARD", {"bell": Bell(0.5, 1)}, "Diameter of the bell"),
        (5, "MENARD", {"bell": Bell(2, 1), "stripping": Stripping(1)}, "only one"),
        (2, "MENARD", {"cone": Cone(0.2)}, "driven and closed"),
        (9, "MENARD", {"cone": Cone(0.2), "load": -5}, "neither tension"),
        (9, "MENARD", {"cone": Cone(0.2, 0.01)}, "sand, silt and clay only"),
    ],
)
def test_what_the_notice_does_not_cover(category, method, more, words):
    with pytest.raises(CalculationError, match=words):
        capacity(soils((20, "marl", 2000)), 5, category, method=method, **more)
