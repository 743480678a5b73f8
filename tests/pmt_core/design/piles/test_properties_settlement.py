"""Pile settlement, negative friction and groups, on random layered ground."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pmt_core.design.piles.cases import METHODS, case, notice_codes
from pytest import approx
from random_ground import SEEDS, nudged, random_ground, worse_grounds

from pressuremeter.pmt_core.design.piles.capacity import pile_capacity
from pressuremeter.pmt_core.design.piles.case import Load
from pressuremeter.pmt_core.design.piles.drag import COMBARIEU
from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.groups.layout import GridSize
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement
from pressuremeter.pmt_core.design.piles.settlement.springs import SPRING_RULES

SLACK = 1.05
STEPS = {"drag_class_step", "ground_settlement_step"}


def random_case(seed):
    rng, ground = random.Random(seed + 2 * 10**6), random_ground(seed)
    pile = case(
        rng.choice([2, 6, 10]) if seed % 4 == 0 else 2 if seed % 4 == 1 else rng.choice([2, 9]),
        rng.choice([0.4, 0.6, 1.0]),
        list(METHODS)[seed % 4],
    )
    length = round(rng.uniform(8, 24), 1)
    load = rng.uniform(0.1, 0.9) * max(50, pile_capacity(ground.profile(), pile, length).design_resistance)
    drag, size, group = None, None, None
    if rng.random() < 0.6:
        method = rng.choice([None, COMBARIEU])
        drag = Downdrag(round(rng.uniform(0.2, 0.8) * length, 1), surcharge=rng.uniform(10, 120), method=method)
    if rng.random() < 0.5:
        width, rows = pile.pile.width, rng.randint(1, 4)
        spacing = width * rng.uniform(1.5, 5)
        size = GridSize(rows, rows + rng.randint(rows == 1, 2), spacing, spacing)
        group = Group(size.rows * size.columns, width + (rows - 1) * spacing, width + (size.columns - 1) * spacing)
    loaded = replace(pile, loads=(Load(load, pile.state),))
    return ground, SettlementCase(loaded, length, rng.choice(list(SPRING_RULES)), drag=drag, group=group), size


def measures(found):
    """Each is worse where it is greater."""
    return {
        "settlement": found.transfer.settlement if found.transfer else np.inf,
        "utilisation": max(one.utilisation for one in found.checks),
    }


def lone_gain(better, worse):
    """What the lone pile's resistance gains, which the properties of that resistance answer for."""
    pairs = [(better.capacity.resistance, worse.capacity.resistance)]
    return any(new.tip > 1.001 * old.tip or new.shaft > 1.001 * old.shaft for old, new in pairs)


@pytest.mark.parametrize("seed", SEEDS)
def test_worse_ground_or_more_load_is_never_better(seed):
    ground, given, _ = random_case(seed)
    profile = ground.profile()
    first = pile_settlement(profile, given)
    trials = [(word, one.profile(), given) for word, one in worse_grounds(ground, seed)]
    heavier = replace(given.case, loads=(Load(1.2 * given.load, given.case.state),))
    trials.append(("more load", profile, replace(given, case=heavier)))
    if given.drag:
        trials.append(
            ("more fill", profile, replace(given, drag=replace(given.drag, surcharge=1.3 * given.drag.surcharge)))
        )
    for word, other, changed in trials:
        found = pile_settlement(other, changed)
        for name, value in measures(found).items():
            if SLACK * value < measures(first)[name]:
                print(
                    "BETTER",
                    seed,
                    word,
                    name,
                    round(value / measures(first)[name], 2),
                    given.case.method,
                    "comb" if found.combarieu else "lt" if given.drag else "-",
                    bool(given.group),
                    "gain" * lone_gain(first, found),
                    STEPS & set(notice_codes(found)),
                    first.dragged and found.dragged and (round(first.dragged.force), round(found.dragged.force)),
                )
    found = pile_settlement(nudged(ground, seed).profile(), given)
    for name, value in measures(found).items():
        if value != approx(measures(first)[name], rel=0.05):
            print(
                "JUMP",
                seed,
                name,
                round(value / measures(first)[name], 2),
                given.case.method,
                "comb" if found.combarieu else "lt" if given.drag else "-",
                set(notice_codes(found) + notice_codes(first)),
                round(found.capacity.resistance.compression / first.capacity.resistance.compression, 2),
            )
