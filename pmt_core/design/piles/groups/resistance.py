"""The resistance of a group: that of its piles, reduced by their closeness, and that of the block round them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....ground.coverage import coverage_of
from ....ground.slices import Measure
from ....ground.stresses import effective_stress
from ....language import localised, tr
from ....model.site import Array
from ....notice import Notice
from ....quantities import pile_groups as gq
from ....verdict import Check
from ...classes import SURFACE_FACTOR
from ...footings.footing import BEARING_REACH
from ...steps import Step
from ..capacity import Capacity
from ..case import Load
from ..methods import nf_p94_262
from ..resistance import Limits
from .grid import Efficiency, Grid, Plan

FAVOURABLE_WEIGHT = 0.9
"""The share of the block's weight that holds it down. It is EN 1997-1's factor against uplift."""


@dataclass(frozen=True)
class Block:
    """The piles and the ground between them, as one foundation. In m, kN and kPa."""

    plan: Plan
    zone_base: float
    limit: float
    factor: float
    bearing_share: float
    base: float
    sides: float
    weight: float
    limits: Limits[Array]
    """For each pile, so that a method takes off the weight of them all."""


@dataclass(frozen=True)
class GroupResistance:
    capacity: Capacity
    grid: Grid
    efficiency: Efficiency
    pile_limits: Limits[Array]
    block: Block
    notices: tuple[Notice, ...]

    def of_pile(self, load: Load) -> float:
        """The design resistance (kN) of one pile in the group, in the load's direction and at its limit state."""
        return float(self.pile_limits.against(load)[0])

    def of_piles(self, load: Load) -> float:
        return self.grid.count * self.of_pile(load)

    def of_block(self, load: Load) -> float:
        weight = FAVOURABLE_WEIGHT * self.block.weight if load.force < 0 else 0.0
        return self.grid.count * float(self.block.limits.against(load)[0]) + weight

    def piles_check(self, load: Load) -> Check:
        """`load` is on the whole group."""
        title = tr("Piles of the group: {state}", state=state_words(self.capacity, load))
        return Check(title, gq.CAP_LOAD, abs(load.force), self.of_piles(load))

    def block_check(self, load: Load) -> Check:
        title = tr("Block of the group: {state}", state=state_words(self.capacity, load))
        return Check(title, gq.CAP_LOAD, abs(load.force), self.of_block(load))

    def efficiency_steps(self, load: Load) -> list[Step]:
        reduced = "C_e·R_b + C_e·R_s" if self.efficiency.tip < 1 else "R_b + C_e·R_s"
        formula = tr("as for a lone pile, from {resistance}", resistance="C_e·R_t" if load.force < 0 else reduced)
        return [
            Step(gq.COUNT, round(self.grid.count)),
            Step(gq.ROWS, self.grid.rows),
            Step(gq.COLUMNS, self.grid.columns),
            Step(gq.LEAST_SPACING, self.grid.least_spacing),
            *self.efficiency.steps,
            Step(gq.PILE_RESISTANCE, self.of_pile(load), formula),
            Step(gq.GROUP_RESISTANCE, self.of_piles(load), "N·R_d1"),
        ]

    def block_steps(self, load: Load) -> list[Step]:
        block, plan, ours = self.block, self.block.plan, tr("this program's rule")
        sizes = zip((gq.BLOCK_WIDTH, gq.BLOCK_LENGTH, gq.BLOCK_AREA, gq.BLOCK_PERIMETER), plan)
        steps = [*(Step(*one) for one in sizes), Step(gq.BLOCK_SIDES, block.sides, "R_s·P_g/P", ours)]
        if load.force < 0:
            formula = tr("as for a lone pile, from {resistance}", resistance="R_t·P_g/P")
            return [
                *steps,
                Step(gq.BLOCK_WEIGHT, block.weight, "A_g·Σγ′·Δz"),
                Step(gq.BLOCK_RESISTANCE, self.of_block(load), f"{formula}; + {localised(f'{FAVOURABLE_WEIGHT}')}W′"),
            ]
        mean = tr("geometric mean of p_L* from D to D + {widths:g}B_g", widths=BEARING_REACH)
        factor = localised(f"max({SURFACE_FACTOR:g}; N·R_b/(A_g·p_Le*))")
        share = block.bearing_share
        return [
            *steps,
            Step(gq.BLOCK_LIMIT, block.limit, mean, ours),
            Step(gq.BLOCK_FACTOR, block.factor, factor, ours),
            Step(gq.BLOCK_SHARE, share, "(1 − 2e_B/B_g)(1 − 2e_L/L_g)", "Meyerhof"),
            Step(gq.BLOCK_BASE, block.base, "i_e·k_g·p_Lg*·A_g"),
            Step(
                gq.BLOCK_RESISTANCE,
                self.of_block(load),
                tr("as for a lone pile, from {resistance}", resistance="R_bg + R_sg"),
            ),
        ]


def group_resistance(capacity: Capacity, grid: Grid, plan: Plan, bearing_share: float = 1.0) -> GroupResistance:
    """`bearing_share` is what an eccentric load leaves of the block's base."""
    own, ultimate = capacity.method.group_efficiency(capacity, grid), capacity.resistance.ultimate
    efficiency = own or nf_p94_262.group_efficiency(capacity.case.pile, grid)
    limits = _limits(capacity, efficiency.tip * ultimate.tip, efficiency.shaft)
    block = _block(capacity, grid.count, plan, bearing_share)
    notices = _notices(capacity, block, is_borrowed=own is None and efficiency.shaft < 1)
    return GroupResistance(capacity, grid, efficiency, limits, block, tuple(notices))


def state_words(capacity: Capacity, load: Load) -> str:
    return load.state.words(capacity.resistance.limits.has_ultimate_states)


def _block(capacity: Capacity, count: float, plan: Plan, bearing_share: float) -> Block:
    """The base bears k·p_L* (kPa), on the geometric mean over 1.5 widths under the tips, as under a footing.

    k is that of a footing with no embedment, which is the least of any method. It is more only where the tips alone
    would give more on the same p_L*. The sides have the unit friction of the piles.
    """
    ground, resistance = capacity.ground, capacity.resistance
    depth, profile = resistance.depth, ground.profile
    zone_base = depth + BEARING_REACH * plan.width
    limit = float(ground.geometric_mean(ground.net_limits, np.array([depth]), np.array([zone_base]))[0])
    of_tips = count * resistance.tip / (plan.area * resistance.tip_terms.limit) if resistance.tip else 0.0
    factor = max(SURFACE_FACTOR, of_tips)
    base, widening = bearing_share * factor * limit * plan.area, plan.perimeter / resistance.ultimate.perimeter
    top, bottom = (effective_stress(profile.boring, one, profile.assumptions) for one in (ground.surface, depth))
    weight = plan.area * max(0.0, bottom - top)
    limits = _limits(capacity, base / count, widening / count)
    return Block(plan, zone_base, limit, factor, bearing_share, base, widening * resistance.shaft, weight, limits)


def _limits(capacity: Capacity, tip: float, shaft_share: float) -> Limits[Array]:
    """The loads that the method allows on this pile, with another tip resistance and a share of its friction."""
    lone = capacity.resistance.ultimate
    changed = replace(lone, tip=tip, shaft=shaft_share * lone.shaft, tension=shaft_share * lone.tension)
    arrays = {name: np.array([value]) for name, value in vars(changed).items() if isinstance(value, (int, float))}
    lengths = np.array([capacity.resistance.length])
    return capacity.method.limits(capacity.ground, lengths, replace(changed, **arrays))  # type: ignore[arg-type]


def _notices(capacity: Capacity, block: Block, is_borrowed: bool) -> Iterator[Notice]:
    if is_borrowed:
        yield Notice.note(
            "group_rule_borrowed",
            "{method} has no rule for the efficiency of a group: that of NF P94-262 is used.",
            method=capacity.case.method,
        )
    yield from coverage_of(capacity.ground.profile, Measure.LIMIT, capacity.resistance.depth, block.zone_base).notices
