"""The load on a pile that is dragged down, and the resistance that is left to carry it. In m and kN."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....language import localised, tr
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ....verdict import Check
from ...combinations import PERMANENT_FACTOR, VARIABLE_FACTOR
from ...limit_state import LimitState
from ...steps import Step
from ..capacity import Capacity, pile_capacity
from ..case import Load
from ..groups.resistance import GroupResistance, state_words

NOTABLE_SHARE = 0.1


@dataclass(frozen=True)
class DraggedPile:
    permanent: float
    transient: float
    force: float
    """The drag."""
    neutral_depth: float | None
    """None where the pile settles more than all the ground."""
    below: Capacity
    """With no friction in the ground that settles more than the pile."""
    group: GroupResistance | None
    """Likewise."""
    mean_force: float
    """The drag on the piles of a group, on average."""

    def load_at(self, state: LimitState, drag: float) -> Load:
        """G + max(G_n, Q), since a transient load pushes the pile down and so undoes as much of the drag."""
        lasting = drag_factor(state)
        passing = VARIABLE_FACTOR if state is LimitState.ULS else 1.0
        return Load(lasting * self.permanent + max(lasting * drag, passing * self.transient), state)

    @property
    def loads(self) -> list[Load]:
        """At the service state of the case, and then at the ULS if the method has one."""
        has_ultimate = self.below.resistance.limits.has_ultimate_states
        states = (self.below.case.first_load.state, *[LimitState.ULS] * has_ultimate)
        return [self.load_at(state, self.force) for state in states]

    @property
    def greatest_force(self) -> float:
        return self.loads[0].force

    @property
    def ultimate_load(self) -> float | None:
        return next((load.force for load in self.loads[1:]), None)

    def resistance(self, load: Load) -> float:
        return self.group.of_pile(load) if self.group else float(self.below.resistance.limits.against(load))

    def pile_checks(self) -> list[tuple[Check, float]]:
        """Each with its factor on the drag."""
        return [
            (Check(self._title(load), pq.PILE_LOAD, load.force, self.resistance(load)), drag_factor(load.state))
            for load in self.loads
        ]

    def group_loads(self) -> list[Load]:
        count = self.group.grid.count if self.group else 1
        means = (self.load_at(load.state, self.mean_force) for load in self.loads)
        return [Load(count * mean.force, mean.state) for mean in means]

    def checks(self) -> list[Check]:
        of_block = [self.group.block_check(load) for load in self.group_loads()] if self.group else []
        return [*(check for check, _ in self.pile_checks()), *of_block]

    def steps(self) -> list[Step]:
        service, *ultimate = self.loads
        top = self.below.ground.head + self.below.case.no_friction
        below = tr("as R_cd, with no friction above {depth:.4g} m", depth=top)
        if self.group:
            below = tr("as R_d1, with no friction above {depth:.4g} m", depth=top)
        factored = localised(f"{PERMANENT_FACTOR:g}G + max({PERMANENT_FACTOR:g}G_n; {VARIABLE_FACTOR:g}Q)")
        steps = [
            Step(pq.NEUTRAL_DEPTH, self.neutral_depth),
            Step(pq.DRAG, self.force),
            Step(gq.PERMANENT_LOAD, self.permanent, "F − Q"),
            Step(gq.DESIGN_LOAD, service.force, "G + max(G_n; Q)", "NF P94-262"),
            Step(pq.RESISTANCE_BELOW, self.resistance(service), below),
        ]
        for load in ultimate:
            steps.append(Step(gq.ULTIMATE_DESIGN_LOAD, load.force, factored, "NF P94-262"))
            steps.append(Step(gq.ULTIMATE_RESISTANCE_BELOW, self.resistance(load), below))
        return steps

    def _title(self, load: Load) -> str:
        return tr("Load and drag: {state}", state=state_words(self.below, load))


def drag_factor(state: LimitState) -> float:
    """The drag is a permanent action in NF P94-262."""
    return PERMANENT_FACTOR if state is LimitState.ULS else 1.0


def capacity_below(capacity: Capacity, depth: float) -> Capacity:
    """The same pile, with no friction above a depth."""
    case, ground = capacity.case, capacity.ground
    unsupported = min(max(case.no_friction, depth - ground.head), capacity.resistance.length)
    return pile_capacity(ground.profile, replace(case, no_friction=unsupported), capacity.resistance.length)


def tolerable_drag(checks: Sequence[Check], dragged: Sequence[tuple[Check, float]]) -> float:
    """The further drag (kN) that would change neither the verdict, nor the design load by a tenth.

    `dragged` are those of the checks that hold the drag, each with its factor on it.
    """
    passes = all(check.passes for check in checks)
    return min(
        min(NOTABLE_SHARE * check.demand, check.limit - check.demand if passes else math.inf) / factor
        for check, factor in dragged
    )
