from dataclasses import replace
from math import atan, cos, pi, radians, sin

import numpy as np
import pytest
from pmt_core.design.piles.cases import capacity, case, notice, notice_codes, soils
from pytest import approx

from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.cap import CapLoad
from pressuremeter.pmt_core.design.piles.groups.design import GroupCase, design_group
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.groups.layout import GridSize, grid_positions, layout_of
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

CLAY, SAND = soils((60, "clay", 1000), unit_weight=20), soils((60, "sand", 1500))


def grid(rows, columns, spacing, row_spacing=None):
    return grid_positions(GridSize(rows, columns, spacing, row_spacing or spacing))


def group(positions, *load, profile=CLAY, length=12, drag=None, state="PERMANENT", **more):
    pile = replace(case(**more), state=LimitState[state])
    return design_group(profile, GroupCase(pile, length, layout_of(pile, np.array(positions)), CapLoad(*load), drag))


def forces(found):
    return [pile.force for pile in found.piles]


def test_the_load_on_each_pile_of_a_grid():
    """Σx² = 4·2² and Σy² = 6·1²."""
    found = group(grid(2, 3, 2), 1800, 300, 800)
    assert forces(found) == approx([150, 250, 350, 250, 350, 450])


def test_three_piles_are_loaded_as_statics_alone_requires():
    positions = [(-1, -0.5), (3, 0), (0.5, 2.5)]
    expected = np.linalg.solve([[1, 1, 1], *np.transpose(positions)], [900, -250, 400])
    assert forces(group(positions, 900, 400, -250)) == approx(expected)


def test_a_pile_in_tension_is_checked_in_tension():
    found, lone = group(grid(2, 2, 2), 400, 0, 2000, state="ULS"), capacity(CLAY, 12).resistance.limits
    assert forces(found) == approx([-400, 600, -400, 600])
    assert [pile.own_check.limit for pile in found.piles[:2]] == approx([lone.tension.uls, lone.compression.uls])
    assert notice(found, "piles_in_tension")["names"] == ("1", "3")
    found = group(grid(2, 2, 2), 400, 0, 2000, method="FASCICULE")
    assert found.piles[0].verdict is Verdict.FAIL and found.piles[0].utilisation is None


def test_only_the_overloaded_piles_fail():
    safe = capacity(CLAY, 12).design_resistance
    found = group(grid(2, 2, 2), 3.8 * safe, 0, 0.4 * safe)
    assert [pile.verdict for pile in found.piles] == [Verdict.PASS, Verdict.FAIL] * 2
    assert (found.failing_count, found.utilisation) == (2, approx(1.05))


@pytest.mark.parametrize("angle", [0, 30, 90])
def test_one_line_of_piles_carries_a_moment_along_it_and_none_across(angle):
    c, s = cos(radians(angle)), sin(radians(angle))
    line = np.round([(-2 * c, -2 * s), (0, 0), (2 * c, 2 * s)], 2)
    along, across = group(line, 600, 200 * s, 200 * c), group(line, 600, 200 * c, -200 * s)
    assert forces(along) == approx([150, 200, 250], rel=0.002) and along.failing_count == 0
    assert notice(across, "moment_not_carried")["moment"] == approx(200, rel=0.001) and across.failing_count == 3
    assert verdict_of(across.checks) is Verdict.FAIL


def test_a_load_beside_one_line_of_piles_is_not_carried():
    assert notice(group([(-1, 0.3), (1, 0.3)], 500), "moment_not_carried")["moment"] == approx(150)


def test_a_cap_on_one_pile():
    found = group([(0, 0)], 300)
    assert found.group is None and found.pile_resistance == approx(capacity(CLAY, 12).design_resistance)
    assert group([(0, 0)], 300, 100).failing_count == 1


@pytest.mark.parametrize("gap", [0, 0.4])
def test_piles_that_overlap_are_refused_by_name(gap):
    with pytest.raises(CalculationError, match="Piles 2 and 3"):
        group([(0, 0), (2, 0), (2, gap)], 500)


def test_a_stray_pile_is_a_doubt():
    assert notice(group([(0, 0), (2, 0), (0, 2), (30, 0)], 500), "pile_far_from_group")["pile"] == "4"


@pytest.mark.parametrize(("spacing", "efficiency"), [(0.6, 1 - 0.5 * 4 / 3), (1.2, 1 - 1 / 3), (1.8, 1), (5, 1)])
def test_nf_reduces_the_shaft_alone(spacing, efficiency):
    found, lone = group(grid(3, 3, spacing), 1000, state="ULS"), capacity(CLAY, 12).resistance
    assert found.group_resistance == approx(9 * (lone.tip + efficiency * lone.shaft) / 1.265 / 1.1)


@pytest.mark.parametrize(
    ("profile", "spacing", "efficiency"),
    [(CLAY, 1.2, 0.75), (CLAY, 2.4, 1), (SAND, 1.2, 1 - 2 / pi * atan(0.5) * 7 / 6)],
)
def test_fascicule_62_reduces_the_whole(profile, spacing, efficiency):
    found = group(grid(2, 3, spacing), 1000, profile=profile, method="FASCICULE")
    assert found.group_resistance == approx(
        6 * efficiency * capacity(profile, 12, method="FASCICULE").design_resistance
    )


def test_a_method_with_no_rule_borrows_one_and_keeps_the_weight_of_every_pile():
    found, lone = group(grid(2, 2, 1.2), 1000, method="FHWA"), capacity(CLAY, 12, method="FHWA").resistance
    assert found.pile_resistance == approx((lone.tip + 0.75 * lone.shaft) / 2.8 - 25 * 0.09 * pi * 12)
    assert "group_rule_borrowed" in notice_codes(found)


def test_the_block_fails_over_soft_clay_that_no_single_pile_feels():
    """The block is 13.2 m square. Its zone has 6 m of sand and 13.8 m of clay."""
    ground = soils((16, "sand", 3000), (60, "clay", 100))
    lone = capacity(ground, 10, 9, 0.6).resistance
    found = group(
        grid(8, 8, 1.8), 0.9 * 64 * lone.limits.compression.uls, profile=ground, length=10, category=9, state="ULS"
    )
    limit = 3000 ** (6 / 19.8) * 100 ** (13.8 / 19.8)
    ultimate = 0.8 * limit * 13.2**2 + lone.shaft / (0.6 * pi) * 4 * 13.2
    assert found.block_resistance == approx(ultimate / 1.265 / 1.1)
    assert all(pile.own_check.passes for pile in found.piles) and found.failing_count == 64


def test_an_eccentric_load_shrinks_the_base_of_the_block():
    centred, eccentric = (group(grid(2, 3, 2), 1000, *moments).group.block.base for moments in ((), (130, 460)))
    assert eccentric / centred == approx((1 - 0.26 / 2.6) * (1 - 0.92 / 4.6))


def test_the_block_is_held_down_by_its_sides_and_its_weight():
    found, lone = group(grid(3, 3, 1.8), -1000, state="ULS"), capacity(CLAY, 12).resistance.limits.tension.uls
    assert found.block_resistance == approx(lone * 4 * 4.2 / (0.6 * pi) + 0.9 * 20 * 12 * 4.2**2)


def test_each_pile_has_the_drag_of_its_place_and_it_is_factored():
    ground = soils((8, "clay", 300), (60, "marl", 3000))
    found = group(grid(3, 3, 1.8), 4500, profile=ground, drag=Downdrag(8, surcharge=60), state="ULS")
    corner, edge, inner = (found.piles[index].drag for index in (0, 1, 4))
    lone = found.drag.lone.force
    assert (corner, edge) == approx(((7 * inner + 5 * lone) / 12, (5 * inner + lone) / 6))
    assert found.checks[0].demand == approx(500 + 1.35 * corner)
    assert found.checks[1].demand == approx(4500 + 1.35 * (4 * corner + 4 * edge + inner))


def test_piles_that_fill_no_grid():
    """Five piles in a square stand for √5 rows of √5."""
    found = group([(-1, -1), (1, -1), (0, 0), (-1, 1), (1, 1)], 1000).group
    assert found.efficiency.shaft == approx(1 - (1 - (1 + 2**0.5 / 0.6) / 4) * (2 - 2 / 5**0.5))
    assert found.block.plan == approx((2.6, 2.6, 2.6**2, 10.4))


@pytest.mark.parametrize(
    ("given", "expected"),
    [(Group(6, 2.4, 4.2), (2, 3, 1.8)), (Group(4, 0.6, 6), (1, 4, 1.8)), (Group(12, 4.2, 6, 2), (2, 6, 1.08))],
)
def test_the_grid_of_a_group_that_is_known_by_its_sides(given, expected):
    found = given.grid(case().pile)
    assert (found.rows, found.columns, found.least_spacing) == approx(expected)


def test_a_settling_group_fails_by_its_efficiency():
    load = 0.95 * capacity(CLAY, 12).design_resistance
    lone, close = (
        pile_settlement(CLAY, SettlementCase(case(load=load), 12, group=one)) for one in (None, Group(9, 3, 3))
    )
    assert (verdict_of(lone.checks), verdict_of(close.checks)) == (Verdict.PASS, Verdict.FAIL)
    assert "piles_overlap" in notice_codes(
        pile_settlement(CLAY, SettlementCase(case(load=9), 12, group=Group(5, 1.5, 1.5)))
    )
