"""Pile settlement, negative friction and groups, on random layered ground."""

import random
from dataclasses import replace
from itertools import groupby
from math import cos, sin

import numpy as np
import pytest
from pmt_core.design.piles.cases import METHODS, case, notice_codes
from pytest import approx
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load
from pressuremeter.pmt_core.design.piles.drag import COMBARIEU
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.cap import CapLoad
from pressuremeter.pmt_core.design.piles.groups.design import GroupCase, design_group
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.groups.layout import GridSize, grid_positions, layout_of
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement
from pressuremeter.pmt_core.design.piles.settlement.springs import SPRING_RULES

SLACK = 1.05


def random_case(seed):
    """One method, one pile and one load, with or without a drag and a group."""
    rng, ground, method = random.Random(seed + 2 * 10**6), random_ground(seed), list(METHODS)[seed % len(METHODS)]
    # Each of these piles has a friction in every soil.
    category = rng.choice({"NF": (2, 6, 10), "FASCICULE": (2,)}.get(method, (2, 9)))
    pile, length = case(category, rng.choice([0.4, 0.6, 1.0]), method), round(rng.uniform(8, 24), 1)
    load = rng.uniform(0.1, 0.9) * max(50, pile_capacity(ground.profile(), pile, length).design_resistance)
    drag, size, group = None, None, None
    if rng.random() < 0.6:
        depth = round(rng.uniform(0.2, 0.8) * length, 1)
        drag = Downdrag(depth, surcharge=rng.uniform(10, 120), method=rng.choice([None, COMBARIEU]))
    if rng.random() < 0.5:
        width, rows = pile.pile.width, rng.randint(1, 4)
        spacing = width * rng.uniform(1.5, 5)
        size = GridSize(rows, rows + rng.randint(rows == 1, 2), spacing, spacing)
        group = Group(size.rows * size.columns, width + (rows - 1) * spacing, width + (size.columns - 1) * spacing)
    given = SettlementCase(loaded(pile, load), length, rng.choice(list(SPRING_RULES)), drag=drag, group=group)
    return ground, given, size


def loaded(pile, force):
    return replace(pile, loads=(Load(force, pile.state),))


def measures(found):
    """Each is worse where it is greater.

    In the load transfer, more load lifts the neutral point and so adds resistance. A pile that fails must then still
    fail, but by how much is not compared.
    """
    settlement = found.transfer.settlement if found.transfer else np.inf
    most = SLACK if found.given.drag and not found.combarieu else np.inf
    return np.array([settlement, min(most, max(one.utilisation for one in found.checks))])


def drag_of(found):
    return found.dragged.force if found.dragged else 0.0


def mobilised(found):
    return (found.transfer and found.transfer.drag) or 0.0


def resistances(found):
    lone = found.capacity.resistance
    return np.array([lone.tip, lone.shaft, lone.limits.creep or 0, found.capacity.design_resistance])


def names_its_step(first, second):
    """Whether the two lie either side of a step in the table of α, in rule T5 or in K·tan δ, and one says so."""
    said = {*notice_codes(first), *notice_codes(second)}

    def settling(found):
        return {(one.soil, one.alpha, one.settlement > 0) for one in found.settling_layers}, [
            one.alpha for one in found.settling_layers
        ]

    def classes(found):
        return (
            [key for key, _ in groupby(one.drag_class for one in found.combarieu.lone.pieces)]
            if found.combarieu
            else []
        )

    return ("ground_settlement_step" in said and settling(first) != settling(second)) or (
        "drag_class_step" in said and classes(first) != classes(second)
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_or_more_load_is_never_better(seed):
    """Weaker, softer or wetter ground does drag less, so Combarieu's drag that is lost is put back on the head.

    The load transfer would shed it again, as would a pile that sinks too far to take it all, so there the two are
    compared with no drag. A gain in the lone pile's
    resistance is left to the properties of that resistance.
    """
    ground, given, _ = random_case(seed)
    profile = ground.profile()
    first = pile_settlement(profile, given)
    heavier = [replace(given, case=loaded(given.case, 1.2 * given.load))]
    if given.drag:
        heavier.append(replace(given, drag=replace(given.drag, surcharge=1.3 * given.drag.surcharge)))
    for one in heavier:
        assert all(SLACK * measures(pile_settlement(profile, one)) >= measures(first))
    for word, worse in worse_grounds(ground, seed):
        found = pile_settlement(other := worse.profile(), given)
        if any(resistances(found) > 1.001 * resistances(first)) or names_its_step(first, found):
            continue
        if word == "thicker soft layer" and "spring_factor_step" in notice_codes(first):
            continue
        before, lost = first, max(drag_of(first) - drag_of(found), mobilised(first) - mobilised(found))
        if lost > 0 and any(SLACK * measures(found) < measures(first)):
            if found.combarieu and mobilised(found) >= 0.99 * drag_of(found):
                found = pile_settlement(other, replace(given, case=loaded(given.case, given.load + lost)))
            else:
                before, found = (pile_settlement(one, replace(given, drag=None)) for one in (profile, other))
        assert all(SLACK * measures(found) >= measures(before)), word

    near = pile_settlement(nudged(ground, seed).profile(), given)
    if resistances(near) == approx(resistances(first), rel=0.03) and not names_its_step(first, near):
        # A steep slope is shared between the two halves of the change, and a jump is not.
        steps = [first, near]
        if measures(near) != approx(measures(first), rel=0.1):
            steps.insert(1, pile_settlement(nudged(ground, seed, 0.0025).profile(), given))
        assert all(measures(new) == approx(measures(old), rel=0.1) for old, new in zip(steps, steps[1:]))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_group_under_a_cap(seed):
    ground, given, size = random_case(seed)
    rng, profile, pile = random.Random(seed), ground.profile(), given.case
    size = size or GridSize(2, 2, 2 * pile.pile.width, 3 * pile.pile.width)
    positions, vertical = grid_positions(size), size.rows * size.columns * given.load
    drag = given.drag and replace(given.drag, method=COMBARIEU)

    def design(load, points=positions, on=profile, drag=drag):
        return design_group(on, GroupCase(pile, given.length, layout_of(pile, points), load, drag))

    if given.group:
        capped, settled = design(CapLoad(vertical)), pile_settlement(profile, replace(given, drag=drag))
        assert (capped.group_resistance, capped.block_resistance, capped.greatest_drag or 0) == approx(
            (settled.piles_resistance, settled.block_resistance, drag_of(settled))
        )
        assert capped.group_resistance <= capped.count * settled.capacity.design_resistance + 1e-6

    load = CapLoad(vertical, (size.rows > 1) * vertical * rng.uniform(-1, 1), vertical * rng.uniform(-1, 1))
    first = design(load)
    forces = np.array([one.force for one in first.piles])
    assert (forces.sum(), *(forces @ positions)[::-1]) == approx(load, abs=1e-3)

    # The same piles, turned and with their load off the origin.
    angle, shift = rng.uniform(0, 6.3), np.array([rng.uniform(-2, 2), rng.uniform(-2, 2)])
    turn = np.array([[cos(angle), sin(angle)], [-sin(angle), cos(angle)]])
    about_y, about_x = np.array([load.moment_y, load.moment_x]) @ turn + vertical * shift
    moved = design(CapLoad(vertical, about_x, about_y), positions @ turn + shift)
    assert [one.force for one in moved.piles] == approx(forces, abs=1e-3)
    assert [one.limit for one in moved.checks] == approx([one.limit for one in first.checks])
    assert [one.drag for one in moved.piles] == approx([one.drag for one in first.piles])

    def limits(found):
        return np.array([found.group_resistance, found.block_resistance])

    first = design(CapLoad(vertical), drag=None)
    for word, worse in worse_grounds(ground, seed):
        found = design(CapLoad(vertical), on=worse.profile(), drag=None)
        if all(resistances(found) <= 1.001 * resistances(first)):
            assert all(limits(found) <= SLACK * np.abs(limits(first))), word
    assert design(CapLoad(vertical), 0.9 * positions, drag=None).group_resistance <= first.group_resistance + 1e-6
    offsets = np.random.RandomState(seed).uniform(-0.005, 0.005, positions.shape)
    near = design(CapLoad(vertical), positions + offsets, drag=None)
    assert near.utilisation == approx(first.utilisation, rel=0.05)
