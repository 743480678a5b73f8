"""A group of piles under a rigid cap: the load and the verdict of each pile, and the checks of the whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ....ground.profile import GroundProfile
from ....language import tr
from ....notice import Names, Notice, WithNotices, distinct
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ....verdict import Check, Verdict, greatest_utilisation, verdict_of
from ...limits import require
from ..capacity import Capacity, pile_capacity
from ..case import Load, PileCase, require_length
from ..drag.combarieu import CORNER, Combarieu, combarieu
from ..drag.design_load import capacity_below, drag_factor, tolerable_drag
from ..drag.downdrag import Downdrag
from ..drag.notices import combarieu_notices, settling_notices
from .cap import CapLoad, Sharing, share_load
from .layout import Layout, edge_counts
from .resistance import GroupResistance, group_resistance, state_words


@dataclass(frozen=True)
class GroupCase:
    """The load is already factored for the limit state of `case`, whose own loads are not read."""

    case: PileCase
    length: float
    layout: Layout
    load: CapLoad
    drag: Downdrag | None = None

    def __post_init__(self) -> None:
        require_length(self.length)
        for quantity, value in zip((gq.CAP_LOAD, gq.MOMENT_X, gq.MOMENT_Y), self.load):
            require(quantity, value, -1e7, 1e7)


class LoadedPile(NamedTuple):
    name: str
    x: float
    y: float
    force: float
    """From the cap, positive in compression."""
    drag: float | None
    own_check: Check
    governing: Check
    """Its own check, or one of the whole group that fails by more."""

    @property
    def verdict(self) -> Verdict:
        return verdict_of([self.governing])

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation((self.governing,))


@dataclass(frozen=True)
class GroupDesign(WithNotices):
    given: GroupCase
    capacity: Capacity
    """That of a lone pile, with no friction in the ground that settles."""
    sharing: Sharing
    drag: Combarieu | None
    group: GroupResistance | None
    """None for a cap on one pile."""
    total: Load
    """On the whole group, with the drag."""
    piles: tuple[LoadedPile, ...]
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation(self.checks)

    @property
    def count(self) -> int:
        return len(self.piles)

    @property
    def greatest_load(self) -> float:
        return max(pile.force for pile in self.piles)

    @property
    def least_load(self) -> float:
        return min(pile.force for pile in self.piles)

    @property
    def greatest_drag(self) -> float | None:
        return max(pile.drag or 0.0 for pile in self.piles) if self.drag else None

    @property
    def failing_count(self) -> int:
        return sum(pile.verdict is Verdict.FAIL for pile in self.piles)

    @property
    def pile_resistance(self) -> float:
        """It is in the direction of the load on the whole group, as the two that follow are."""
        return _pile_resistance(self.capacity, self.group, self.total)

    @property
    def group_resistance(self) -> float:
        return self.count * self.pile_resistance

    @property
    def block_resistance(self) -> float | None:
        return self.group.of_block(self.total) if self.group else None


def design_group(profile: GroundProfile, given: GroupCase) -> GroupDesign:
    layout, state, count = given.layout, given.case.state, len(given.layout.names)
    sharing = share_load(layout.positions, given.load, given.case.pile.width)
    forces = sharing.forces.tolist()
    extremes = dict.fromkeys((max(forces), min(forces)) if min(forces) < 0 else (max(forces),))
    case = replace(given.case, loads=tuple(Load(force, state) for force in extremes))
    capacity, drag, drags = pile_capacity(profile, case, given.length), None, [0.0] * count
    if given.drag:
        drag = combarieu(capacity, given.drag, layout.grid)
        by_edges = [drag.at(edges) for edges in range(CORNER + 1)]
        capacity, drags = capacity_below(capacity, drag.still_depth), [by_edges[one] for one in edge_counts(layout)]
    factor, vertical = drag_factor(state), given.load.vertical
    dragged = Load(vertical + factor * sum(drags), state)
    # The drag may not have come yet, so it never holds a group down.
    totals = [Load(vertical, state)] * (vertical < 0) + [dragged] * (dragged.force >= 0)

    group, of_group = None, list(_moment_checks(sharing))
    if count > 1:
        group = group_resistance(capacity, layout.grid, layout.plan, _bearing_share(layout, given.load, dragged.force))
        of_group += [group.block_check(total) for total in totals]
    pressed = [_pile_check(capacity, group, Load(max(0.0, f + factor * d), state)) for f, d in zip(forces, drags)]
    pulled = [_pile_check(capacity, group, Load(force, state)) if force < 0 else None for force in forces]
    failing = [check for check in of_group if not check.passes]
    piles = []
    for name, (x, y), force, of_pile, *both in zip(
        layout.names, layout.positions.tolist(), forces, drags, pulled, pressed
    ):
        own = _worst([check for check in both if check])
        piles.append(LoadedPile(name, x, y, force, of_pile if drag else None, own, _worst([own, *failing])))
    sides = ([check for check in side if check] for side in (pressed, pulled))
    checks = (*(_worst(side) for side in sides if side), *of_group)

    notices = [*layout.notices, *_cap_notices(sharing, piles), *(group.notices if group else ())]
    if drag:
        tolerable = tolerable_drag(checks, [(_worst(pressed), factor)])
        notices += [*combarieu_notices(drag, tolerable), *settling_notices(drag, tolerable)]
    return GroupDesign(
        given, capacity, sharing, drag, group, totals[0], tuple(piles), checks, distinct(notices, capacity.notices)
    )


def _pile_resistance(capacity: Capacity, group: GroupResistance | None, load: Load) -> float:
    return group.of_pile(load) if group else float(capacity.resistance.limits.against(load))


def _pile_check(capacity: Capacity, group: GroupResistance | None, load: Load) -> Check:
    state = state_words(capacity, load)
    title = tr("Tension: {state}", state=state) if load.force < 0 else tr("Compression: {state}", state=state)
    return Check(title, pq.PILE_LOAD, abs(load.force), _pile_resistance(capacity, group, load))


def _worst(checks: Sequence[Check]) -> Check:
    return max(checks, key=lambda check: (check.utilisation, check.demand))


def _bearing_share(layout: Layout, load: CapLoad, vertical: float) -> float:
    """Meyerhof's effective area over the whole: (1 − 2e_B/B)(1 − 2e_L/L), with e from the middle of the block."""
    if vertical <= 0:
        return 1.0
    aligned, plan = layout.positions @ layout.axes.T, layout.plan
    middle = (aligned.min(axis=0) + aligned.max(axis=0)) / 2
    moments = layout.axes @ np.array([load.moment_y, load.moment_x]) - load.vertical * middle
    return float(np.maximum(1 - 2 * np.abs(moments) / vertical / (plan.length, plan.width), 0).prod())


def _moment_checks(sharing: Sharing) -> Iterator[Check]:
    if sharing.uncarried_moment > sharing.negligible_moment + 1e-9:
        title = tr("Moment across the line of piles")
        yield Check(title, gq.MOMENT_U, sharing.uncarried_moment, sharing.negligible_moment)


def _cap_notices(sharing: Sharing, piles: Sequence[LoadedPile]) -> Iterator[Notice]:
    if any(_moment_checks(sharing)):
        yield Notice.note(
            "moment_not_carried",
            "One pile, or one line of piles, cannot carry {moment:.0f} kN·m by axial forces. Add a row, or carry it "
            "by a tie beam or by bending of the piles and leave it out here.",
            moment=sharing.uncarried_moment,
        )
    if pulled := [pile.name for pile in piles if pile.force < 0]:
        yield Notice.note(
            "piles_in_tension", "Piles in tension, which must be anchored in the cap: {names}.", names=Names(pulled)
        )
