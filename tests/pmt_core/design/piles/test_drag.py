from dataclasses import replace
from math import exp, pi, sqrt

import pytest
from pmt_core.design.piles.cases import case, notice, notice_codes, soils
from pytest import approx
from scipy.integrate import solve_ivp

from pressuremeter.pmt_core.design.piles.drag import COMBARIEU, LOAD_TRANSFER
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soil_descriptions import soil_of_fill
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.notice import Severity
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

CLAY = soils((10, "clay", 300), (30, "marl", 3000), unit_weight=18)
FILLED = soils((4, "fill", 400), (10, "clay", 300), (30, "marl", 3000), unit_weight=18)
SINKING = 10.0
"""Under this settlement (m), all but a few millimetres of the settling ground drags."""


def dragged(profile, drag, length=16, load=300, category=2, method="NF", **more):
    return pile_settlement(profile, SettlementCase(case(category, 0.6, method, load), length, drag=drag, **more))


def by_integration(factor, mu, surcharge, depth, weight=18):
    """The stress at the shaft and the drag, from the equilibrium of a slice of the ground that hangs on the pile."""

    def slopes(_, values):
        return weight - mu * factor / 0.3 * values[0], 0.6 * pi * factor * values[0]

    return solve_ivp(slopes, (0, depth), (surcharge, 0), rtol=1e-10, atol=1e-10).y[:, -1]


def doubts(result):
    return [one.code for one in result.notices if one.severity is Severity.DOUBT]


@pytest.mark.parametrize(
    ("category", "factor", "hanging"), [(3, 0.10, 1 / 3), (2, 0.15, 1 / 4.25), (4, 0.15, 1 / 4.25), (9, 0.20, 0.185)]
)
def test_soft_clay_hangs_on_a_lone_pile(category, factor, hanging):
    """The clay settles 2/3·60/3000 for each metre, so 6 mm are left 0.45 m above its base."""
    found = dragged(CLAY, Downdrag(10, surcharge=60), category=category)
    assert found.dragged.neutral_depth == approx(9.55)
    assert found.dragged.force == approx(by_integration(factor, hanging**2 / (1 + hanging), 60, 9.55)[1])
    assert found.transfer.drag <= found.dragged.force


@pytest.mark.parametrize(
    ("soil", "limit", "factor"),
    [
        *(("peat", 900, 0.15), ("silt", 690, 0.15), ("clay", 700, 0.2), ("marl", 2000, 0.2)),
        *(("sand", 190, 0.35), ("sand", 200, 0.45), ("gravel", 490, 0.45), ("sand", 500, 1.0), ("fill", 2000, 0.45)),
    ],
)
def test_the_classes_of_ground(soil, limit, factor):
    found = dragged(soils((10, soil, limit), (30, "marl", 3000)), Downdrag(10, 0.1, 50))
    assert {piece.factor for piece in found.combarieu.lone.pieces} == {factor}


def test_bitumen_and_the_users_own_coefficient():
    coated, own = (dragged(FILLED, Downdrag(10, 0.1, 0, **one)) for one in ({"is_coated": True}, {"factor": 0.25}))
    assert [{piece.factor for piece in one.combarieu.lone.pieces} for one in (coated, own)] == [{0.05}, {0.25}]


def test_the_drag_stops_where_the_stress_is_back_to_what_it_was():
    found = dragged(CLAY, Downdrag(10, surcharge=10))
    depth = found.dragged.neutral_depth
    stress, force = by_integration(0.15, 1 / 4.25 / 5.25, 10, depth)
    assert depth < 7 and stress == approx(18 * depth) and found.dragged.force == approx(force)
    assert found.dragged.below.case.no_friction == approx(10 - 0.006 / (2 / 3 * 10 / 3000))


def test_logged_fill_is_no_part_of_the_earlier_stress():
    found = dragged(FILLED, Downdrag(10, surcharge=10))
    last = found.combarieu.lone.pieces[-1]
    assert found.combarieu.lone.relief_depth is None and last.earlier_at(last.base) == approx(18 * (last.base - 4))


@pytest.mark.parametrize("method", ["NF", "FASCICULE", "FHWA", "MENARD"])
def test_a_pile_that_fill_drags_down_fails(method):
    """Six metres of fill drag with 0.45·18·6²/2 kN for each metre of perimeter, where 10 kPa would give 60."""
    ground, drag = soils((6, "fill", 400), (30, "marl", 3000), unit_weight=18), Downdrag(6, SINKING)
    safe = dragged(ground, None, 12, method=method).capacity.design_resistance
    found = dragged(ground, drag, 12, safe - 200, method=method)
    assert found.dragged.force == approx(0.6 * pi * 0.45 * 18 * 18, rel=0.05)
    assert found.checks[0].passes and verdict_of(found.checks) is Verdict.FAIL


def test_fill_drags_as_the_soil_that_it_is_made_of():
    ground, drag = soils((6, "fill", 900), (30, "marl", 3000), unit_weight=18), Downdrag(6, SINKING)
    fill, *natural = ground.boring.strata
    logged = replace(ground.boring, strata=(replace(fill, description="MADE GROUND: sandy GRAVEL"), *natural))
    unknown, assigned, described = (
        dragged(one, drag)
        for one in (ground, replace(ground, assigned_soils={Soil.FILL: Soil.SAND}), replace(ground, boring=logged))
    )
    dense = 0.6 * pi * 18 * 18
    assert [one.dragged.force for one in (unknown, assigned, described)] == approx([0.45 * dense, dense, dense], 0.002)
    assert notice(unknown, "fill_drags_as_loose_sand")["force"] == approx(dense, rel=0.002)
    assert doubts(unknown) == ["fill_drags_as_loose_sand"] and not doubts(described)


def test_the_soil_of_a_fill():
    words = ("Remblai : argile sableuse", "Firm sandy CLAY (FILL)", "MADE GROUND", "Fill: brick rubble", "")
    assert list(map(soil_of_fill, words)) == [Soil.CLAY, Soil.CLAY, None, None, None]


@pytest.mark.parametrize(("soil", "factor", "hanging"), [("clay", 0.15, 1 / 4.25), ("sand", 0.45, 0)])
def test_a_grid_shelters_its_piles(soil, factor, hanging):
    ground = soils((10, soil, 300), (30, "marl", 3000), unit_weight=18)
    found = dragged(ground, Downdrag(10, SINKING, 60), group=Group(12, 4.2, 6.6)).combarieu
    ratio = sqrt(1.8 * 2.0 / pi) / 0.3
    mu = 2 / (ratio**2 - 1)
    if hanging:
        mu = hanging**2 / (1 + hanging - (1 + hanging * ratio) * exp(-hanging * (ratio - 1)))
    lone, inner = (by_integration(factor, one, 60, 9.994)[1] for one in (hanging**2 / (1 + hanging), mu))
    edge, corner = (5 * inner + lone) / 6, (7 * inner + 5 * lone) / 12
    assert [found.at(edges) for edges in range(3)] == approx([inner, edge, corner])
    assert (found.force, found.mean_force) == approx((corner, (2 * inner + 6 * edge + 4 * corner) / 12))


def test_one_row_is_dragged_as_lone_piles():
    drag = Downdrag(10, surcharge=60)
    assert dragged(CLAY, drag, group=Group(4, 0.6, 6)).dragged.force == dragged(CLAY, drag).dragged.force


@pytest.mark.parametrize("transient", [0, 100, 700])
def test_the_design_load(transient):
    found = dragged(CLAY, Downdrag(10, surcharge=60), load=900, transient_load=transient)
    drag, permanent = by_integration(0.15, 1 / 4.25 / 5.25, 60, 9.55)[1], 900 - transient
    loads = [permanent + max(drag, transient), 1.35 * permanent + max(1.35 * drag, 1.5 * transient)]
    assert [check.demand for check in found.checks[1:]] == approx(loads)
    tip = found.capacity.resistance.tip
    shaft = 0.6 * pi * (0.45 * 1.25 * 40.9 * (1 - exp(-1.05)) + 6 * 1.5 * 104 * (1 - exp(-9)))
    limits = [(0.5 * tip + 0.7 * shaft) / 1.265 / 1.1, (tip + shaft) / 1.265 / 1.1]
    assert [check.limit for check in found.checks[1:]] == approx(limits)


@pytest.mark.parametrize(
    ("method", "more", "is_combarieu"),
    [
        *(("NF", {}, True), ("FASCICULE", {}, True), ("FHWA", {}, False), ("MENARD", {}, False)),
        *(("NF", {"friction": 20}, False), ("NF", {"method": LOAD_TRANSFER}, False)),
        ("FHWA", {"method": COMBARIEU}, True),
    ],
)
def test_which_method_gives_the_drag(method, more, is_combarieu):
    assert (dragged(CLAY, Downdrag(10, surcharge=60, **more), method=method).combarieu is not None) == is_combarieu


def test_a_settlement_with_no_known_cause_still_drags():
    unknown, own_weight = (dragged(CLAY, Downdrag(10, 0.1, surcharge)) for surcharge in (None, 0))
    force = by_integration(0.15, 1 / 4.25 / 5.25, 0, 9.4)[1]
    assert (unknown.dragged.force, own_weight.dragged.force) == approx((force, force))
    assert notice(unknown, "drag_without_surcharge")["surcharge"] == approx(0.1 * 3000 / 10 / (2 / 3))
    assert doubts(unknown) == ["drag_without_surcharge"] and not doubts(own_weight)


def test_fill_that_is_taken_to_have_settled_is_a_doubt():
    found = dragged(FILLED, Downdrag(10, surcharge=0))
    assert found.dragged.force == 0 and doubts(found) == ["fill_taken_as_settled"]


def test_a_class_is_a_doubt_only_close_to_its_limit():
    near, far = (dragged(soils((6, "sand", one), (30, "marl", 3000)), Downdrag(6, 0.2, 50)) for one in (480, 300))
    assert doubts(near) == ["drag_class_step"] and "drag_class_step" in notice_codes(far) and not doubts(far)


def test_a_surcharge_just_under_the_threshold_is_a_doubt():
    assert doubts(dragged(CLAY, Downdrag(10, surcharge=7.9), load=100)) == ["ground_settlement_step"]


def test_lower_water_drags_more_and_is_a_doubt_where_it_would_fail_the_pile():
    wet, drag = replace(CLAY, boring=replace(CLAY.boring, water_depth=0.0)), Downdrag(10, surcharge=60)
    light = dragged(wet, drag)
    assert light.dragged.force == approx(by_integration(0.15, 1 / 4.25 / 5.25, 60, 9.55, 18 - 9.81)[1])
    full = dragged(wet, drag, load=light.checks[1].limit - light.dragged.force - 5)
    assert not doubts(light) and doubts(full) == ["drag_grows_with_lower_water"]


def test_ground_above_the_cut_off_weighs_but_does_not_drag():
    pile = case(load=300, cut_off_depth=2)
    sand = soils((6, "sand", 300), (30, "marl", 3000), unit_weight=18)
    found = pile_settlement(sand, SettlementCase(pile, 12, drag=Downdrag(6, SINKING, 0)))
    assert found.dragged.force == approx(0.6 * pi * 0.45 * 18 * (36 - 4) / 2, rel=0.002)


def test_a_crust_that_hardly_settles_still_holds_the_pile_up():
    """The crust goes down by 3 mm in one piece, which is under B/100 and more than the pile does."""
    ground = soils((6, "chalk", 3000), (30, "sand", 400))
    found = dragged(ground, Downdrag(7, 0.003), 14, 100, method="FHWA")
    assert found.dragged.neutral_depth > 0 and found.checks[1].limit == approx(found.checks[0].limit)


def test_a_pile_that_plunges_still_has_its_drag():
    found = dragged(CLAY, Downdrag(20, surcharge=60), 8, 5000)
    assert found.transfer is None and found.dragged.neutral_depth == approx(8)


def test_the_transient_part_is_no_more_than_the_load():
    with pytest.raises(CalculationError, match="at most 300"):
        dragged(CLAY, None, transient_load=400)
