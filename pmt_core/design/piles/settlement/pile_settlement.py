"""A pile's settlement: its load-settlement curve, the load along it, negative friction and the quick estimates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .... import quantities as q
from ....errors import CalculationError
from ....ground.coverage import coverage_of
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import tr
from ....notice import Notice, WithNotices, distinct, phrase
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ....units import POISSON_RATIO
from ....verdict import Check, greatest_utilisation
from ...limits import require
from ...method_modules import method_module
from ...unused import unused_notices
from ..capacity import Capacity, pile_capacity
from ..case import Load, PileCase, require_length
from ..drag import COMBARIEU, LOAD_TRANSFER
from ..drag.combarieu import Combarieu, combarieu
from ..drag.design_load import DraggedPile, capacity_below, tolerable_drag
from ..drag.downdrag import Downdrag, SettlingLayer
from ..drag.notices import combarieu_notices, settling_notices
from ..groups.grid import Grid, Group
from ..groups.resistance import GroupResistance, group_resistance
from ..notices import thickness_notice
from .drag_limits import CombarieuLimits, DragLimits, StandInLimits
from .estimates import GroupSettlement, QuickRules, RuleT4, group_settlement, quick_rules, rule_t4
from .meshing import ShaftSpring, mesh_of, shaft_springs
from .solver import Mesh, Solver, State
from .springs import DEFAULT_SPRING_RULE
from .springs.rule import Slope, SpringRule

CONCRETE_MODULUS, STEEL_MODULUS = 20e6, 210e6  # kPa
CURVE_POINTS = 60
_MARGIN = 1e-9
"""A load that is within this share of the ultimate load has no one settlement, and must fail its check."""


@dataclass(frozen=True)
class SettlementCase:
    """The first load of `case` is the one under which the pile settles."""

    case: PileCase
    length: float
    springs: str = DEFAULT_SPRING_RULE
    poisson: float = POISSON_RATIO
    reload_ratio: float | None = None
    given_modulus: float | None = None
    allowable: float | None = None
    drag: Downdrag | None = None
    group: Group | None = None
    transient_load: float = 0.0
    """The part of the load that does not add to the drag."""

    def __post_init__(self) -> None:
        require_length(self.length)
        require(pq.PILE_LOAD, self.case.loads[0].force if self.case.loads else None, 0)
        require(gq.TRANSIENT_LOAD, self.transient_load, 0, self.load)
        require(pq.PILE_MODULUS, self.given_modulus, 1e5, 1e10, optional=True)
        require(pq.ALLOWED_SETTLEMENT, self.allowable, 1e-4, optional=True)
        require(pq.POISSON, self.poisson, 0, 0.5)
        require(pq.RELOAD_RATIO, self.reload_ratio, 1, 50, optional=True)
        if self.case.cone:
            raise CalculationError(tr("There are no load-transfer curves for a conical pile."))

    @property
    def load(self) -> float:
        return self.case.loads[0].force

    @property
    def modulus(self) -> float:
        return self.given_modulus or (STEEL_MODULUS if self.case.pile.is_steel else CONCRETE_MODULUS)


class CurvePoint(NamedTuple):
    load: float
    settlement: float
    tip_load: float
    tip_settlement: float


@dataclass(frozen=True)
class Transfer:
    """The pile under its load. With no negative friction there is no neutral point."""

    state: State
    settlement: float
    tip_settlement: float
    tip_load: float
    head_stiffness: float | None
    greatest_force: float
    drag: float | None
    neutral_depth: float | None


@dataclass(frozen=True)
class PileSettlement(WithNotices):
    given: SettlementCase
    capacity: Capacity
    rule: SpringRule
    springs: tuple[ShaftSpring, ...]
    tip_slope: Slope | None
    tip_area: float
    settling_layers: tuple[SettlingLayer, ...]
    mesh: Mesh
    transfer: Transfer | None
    """None where the load is more than the pile can carry."""
    combarieu: Combarieu | None
    """Where it is the method for the drag."""
    dragged: DraggedPile | None
    group_resistance: GroupResistance | None
    """With a drag, it has no friction in the ground that settles."""
    quick: QuickRules | None
    t4: RuleT4 | None
    group: GroupSettlement | None
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation(self.checks)

    @property
    def greatest_force(self) -> float | None:
        if self.dragged:
            return self.dragged.greatest_force
        return self.transfer.greatest_force if self.transfer else None

    @property
    def piles_resistance(self) -> float | None:
        return self.group_resistance.of_piles(self.given.case.first_load) if self.group_resistance else None

    @property
    def block_resistance(self) -> float | None:
        return self.group_resistance.of_block(self.given.case.first_load) if self.group_resistance else None


def pile_settlement(profile: GroundProfile, given: SettlementCase) -> PileSettlement:
    case, load, drag = given.case, given.load, given.drag
    capacity = pile_capacity(profile, case, given.length)
    resistance, surface = capacity.resistance, capacity.ground.surface
    rule: SpringRule = method_module(f"{__package__}.springs", given.springs).RULE(
        capacity, given.poisson, given.reload_ratio
    )
    grid = given.group.grid(case.pile) if given.group else None
    hanging = combarieu(capacity, drag, grid) if drag else None
    limits = _drag_limits(hanging) if hanging else None
    in_use = hanging if isinstance(limits, CombarieuLimits) else None
    springs = shaft_springs(capacity, rule, limits)
    tip_slope = rule.tip_slope() if resistance.tip else None
    tip_area = case.bell.area if case.bell else resistance.ultimate.tip_area
    layers = hanging.layers if hanging else ()
    stiffness = given.modulus * case.pile.material_area
    mesh = mesh_of(
        capacity, springs, tip_slope.value * tip_area if tip_slope else 0.0, stiffness, rule.shape, layers, limits
    )
    greatest_load = (1 - _MARGIN) * mesh.ultimate_load
    transfer = _transfer(mesh, load, drag is not None) if load < greatest_load else None

    checks, of_group = list(capacity.checks), None
    dragged = _dragged_pile(given, capacity, grid, hanging, in_use is not None, mesh, transfer) if hanging else None
    if dragged:
        checks, of_group = checks + dragged.checks(), dragged.group
    elif given.group and grid:
        of_group, whole = (
            group_resistance(capacity, grid, given.group.plan),
            Load(grid.count * load, case.first_load.state),
        )
        checks += [of_group.piles_check(whole), of_group.block_check(whole)]
    if transfer is None:
        checks.append(Check(tr("Ultimate load"), pq.PILE_LOAD, load, (1 - _MARGIN) * greatest_load))
    group = group_settlement(profile, capacity, load, given.group) if given.group and transfer else None
    if given.allowable and transfer:
        checks.append(Check(q.SETTLEMENT.label, q.SETTLEMENT, transfer.settlement, given.allowable))
    if given.allowable and group:
        checks.append(Check(pq.GROUP_SETTLEMENT.label, q.SETTLEMENT, group.settlement.value, given.allowable))

    is_working = transfer is not None and not drag and all(check.passes for check in capacity.checks)
    deepest = max(resistance.tip_terms.zone_base, drag.depth if drag else 0)
    return PileSettlement(
        given=given,
        capacity=capacity,
        rule=rule,
        springs=springs,
        tip_slope=tip_slope,
        tip_area=tip_area,
        settling_layers=layers,
        mesh=mesh,
        transfer=transfer,
        combarieu=in_use,
        dragged=dragged,
        group_resistance=of_group,
        quick=quick_rules(capacity, load, stiffness) if is_working and not (case.bell or case.stripping) else None,
        t4=rule_t4(profile, capacity, load) if is_working else None,
        group=group,
        checks=tuple(checks),
        notices=distinct(
            _load_notices(given, capacity, transfer),
            _stiffness_notices(given, rule, springs),
            limits.notices() if limits else (),
            _drag_notices(given, hanging, in_use is not None, dragged, checks),
            capacity.notices,
            coverage_of(profile, Measure.MODULUS, surface, deepest).notices,
            given.group.notices(case.pile) if given.group else (),
            of_group.notices if of_group else (),
            _group_notices(group) if group else (),
        ),
    )


def load_settlement_curve(mesh: Mesh) -> list[CurvePoint]:
    """From no load on the head to the ultimate load."""
    if not mesh.ultimate_load:
        return []
    solver = Solver(mesh)
    start = solver.under_load(0.0).settlements[0]
    heads = start + (solver.plunging_settlement - start) * np.linspace(0, 1, CURVE_POINTS) ** 3
    return [
        CurvePoint(round(state.head_load, 6) + 0.0, state.settlements[0], state.tip_load, state.settlements[-1])
        for state in map(solver.at_settlement, heads)
    ]


def along_pile(result: PileSettlement) -> list[tuple[float, ...]]:
    """Depth, axial force, the settlements of the pile and of the ground, and friction (kPa), under the load."""
    if result.transfer is None:
        return []
    mesh, state = result.mesh, result.transfer.state
    of_elements = state.frictions / np.diff(mesh.depths) / result.capacity.resistance.ultimate.perimeter
    frictions = (np.append(of_elements[0], of_elements) + np.append(of_elements, of_elements[-1])) / 2
    return list(zip(mesh.depths, state.forces, state.settlements, mesh.ground_settlements, frictions))


def _drag_limits(hanging: Combarieu) -> DragLimits:
    """The user's own limit of the negative friction belongs to the load transfer, and so chooses it."""
    drag = hanging.given
    usual = hanging.capacity.method.DRAG_METHOD if drag.friction is None else LOAD_TRANSFER
    return CombarieuLimits(hanging) if (drag.method or usual) == COMBARIEU else StandInLimits(hanging)


def _dragged_pile(
    given: SettlementCase,
    capacity: Capacity,
    grid: Grid | None,
    hanging: Combarieu,
    is_combarieu: bool,
    mesh: Mesh,
    transfer: Transfer | None,
) -> DraggedPile | None:
    """With Combarieu's drag, or else with that of the load transfer under the permanent load.

    Ground that hardly settles holds the pile up, even where the pile settles a little less than it does.
    """
    permanent = given.load - given.transient_load
    neutral: float | None
    if is_combarieu:
        force, mean, neutral, unsupported = hanging.force, hanging.mean_force, hanging.stop_depth, hanging.still_depth
    elif transfer:
        lasting = _transfer(mesh, permanent, True) if given.transient_load else transfer
        force = mean = lasting.drag or 0.0
        neutral = lasting.neutral_depth
        unsupported = capacity.ground.head if neutral is None else min(neutral, hanging.still_depth)
    else:
        return None
    below = capacity_below(capacity, unsupported)
    group = group_resistance(below, grid, given.group.plan) if given.group and grid else None
    return DraggedPile(permanent, given.transient_load, force, neutral, below, group, mean)


def _transfer(mesh: Mesh, load: float, has_drag: bool) -> Transfer:
    state = Solver(mesh).under_load(load)
    head, greatest = float(state.settlements[0]), float(state.forces.max())
    lag, neutral = mesh.ground_settlements - state.settlements, None
    if has_drag and len(dragged := np.flatnonzero(lag > 0)):
        # The tip bears on the ground, so the pile catches up with it by then.
        upper = min(int(dragged[-1]), len(lag) - 2)
        neutral = float(np.interp(0, -lag[upper : upper + 2], mesh.depths[upper : upper + 2]))
    return Transfer(
        state=state,
        settlement=head,
        tip_settlement=float(state.settlements[-1]),
        tip_load=state.tip_load,
        head_stiffness=load / head if head > 0 and not has_drag else None,
        greatest_force=greatest,
        drag=max(0.0, greatest - state.head_load) if has_drag else None,
        neutral_depth=neutral,
    )


def _load_notices(given: SettlementCase, capacity: Capacity, transfer: Transfer | None) -> Iterator[Notice]:
    creep = capacity.resistance.limits.creep
    if transfer is None:
        yield Notice.note(
            "load_exceeds_ultimate",
            "The load is not under the ultimate load of {ultimate:.0f} kN: the pile plunges, and has no settlement.",
            ultimate=capacity.resistance.compression,
        )
    elif creep is not None and given.load > creep:
        yield Notice.note(
            "above_creep_load", "The load is above the creep load, so the settlement will grow with time."
        )


def _stiffness_notices(given: SettlementCase, rule: SpringRule, springs: tuple[ShaftSpring, ...]) -> Iterator[Notice]:
    pile = given.case.pile
    yield from rule.notices([one.part.ground for one in springs if one.slope])
    yield from unused_notices(
        (pq.POISSON, given.poisson != POISSON_RATIO, pq.POISSON in rule.INPUTS_USED),
        (pq.RELOAD_RATIO, given.reload_ratio, pq.RELOAD_RATIO in rule.INPUTS_USED),
    )
    if pile.is_steel and not (pile.given_thickness or pile.given_material_area):
        yield thickness_notice(pile)
    if pile.is_micropile and not given.given_modulus:
        yield Notice.note(
            "micropile_stiffness_assumed",
            "The micropile is as stiff as plain concrete here. Enter the modulus and the area of its steel.",
        )


def _drag_notices(
    given: SettlementCase,
    hanging: Combarieu | None,
    is_combarieu: bool,
    dragged: DraggedPile | None,
    checks: Sequence[Check],
) -> Iterator[Notice]:
    yield from unused_notices((gq.TRANSIENT_LOAD, given.transient_load, given.drag))
    if hanging is None or dragged is None:
        return
    tolerable = tolerable_drag(checks, dragged.pile_checks())
    if is_combarieu:
        yield from combarieu_notices(hanging, tolerable)
    yield from settling_notices(hanging, tolerable)
    if given.group:
        yield Notice.note("group_drag_left_out", "The settlement of the group leaves out negative friction.")


def _group_notices(group: GroupSettlement) -> Iterator[Notice]:
    yield Notice.note(
        "equivalent_footing_unchecked",
        "FHWA's equivalent footing for a group has not been checked against case histories.",
    )
    for notice in group.settlement.notices:
        yield replace(notice, phrase=phrase("Equivalent footing: {warning}", warning=notice.phrase))
