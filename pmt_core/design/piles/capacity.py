"""One pile at one boring: its resistance with every term, its checks and its warnings."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER
from ...language import tr
from ...model.soils import Soil
from ...quantities import piles as pq
from ...verdict import Check
from ..classes import FAMILIES
from .case import LONGEST, SHORTEST, Case, Load, require_length
from .cautions import cautions
from .column import Column
from .conical import ConeElements
from .driving import Refusal, driving_refusal
from .limit_states import Limits
from .resistance import Resistance, Sweep, lengths_between
from .terms import ShaftPart, picked

CURVE_STEP = 0.1  # m


@dataclass(frozen=True)
class Capacity:
    case: Case
    head_depth: float
    tip_level: float | None
    tip_soil: Soil
    resistance: Resistance
    parts: tuple[ShaftPart, ...]
    cone: ConeElements | None
    """Its arrays have a value for each element."""
    refusal: Refusal | None
    checks: tuple[Check, ...]
    is_in_doubt: bool
    warnings: tuple[str, ...]

    @property
    def surface(self) -> float:
        """The depth at which the pile meets the ground."""
        return max(0.0, self.head_depth)

    @property
    def design_resistance(self) -> float:
        """At the limit state of the first load, and in its direction."""
        return float(self.resistance.limits.against(self.case.chief_load))

    @property
    def utilisation(self) -> float | None:
        return finite_utilisation(self.checks)


def pile_capacity(profile: GroundProfile, case: Case, length: float) -> Capacity:
    """Of a pile of this length (m) from its cut-off to its tip."""
    require_length(length)
    column = Column(profile, case)
    if column.head + length <= column.surface + SLIVER:
        raise CalculationError(
            tr("The cut-off is {height:.3g} m above the ground, so the pile does not reach it.", height=-column.head)
        )
    return capacity_at(Sweep(column, case, np.array([float(length)])), 0)


def capacity_at(sweep: Sweep, index: int) -> Capacity:
    case, column, resistance = sweep.case, sweep.column, picked(sweep.resistance, index)
    under = column.slices[sweep.under[index]]
    parts = sweep.shaft.parts(index, resistance.perimeter)
    cone = None
    if sweep.cone:
        is_used = sweep.cone.base[index] > sweep.cone.top[index]
        cone = ConeElements(*(values[index][is_used] for values in vars(sweep.cone).values()))
    if math.isnan(resistance.compression):
        raise CalculationError(_why_no_value(case, resistance, under.soil, parts))
    refusal = driving_refusal(column, case, parts, resistance.perimeter)
    warnings, is_in_doubt = cautions(column, case, resistance, parts, refusal)
    level = column.profile.boring.ground_level
    return Capacity(
        case=case,
        head_depth=column.head,
        tip_level=None if level is None else level - resistance.depth,
        tip_soil=under.soil,
        resistance=resistance,
        parts=parts,
        cone=cone,
        refusal=refusal,
        checks=load_checks(case.loads, resistance.limits),
        is_in_doubt=is_in_doubt,
        warnings=warnings,
    )


def resistance_with_depth(profile: GroundProfile, case: Case, length: float) -> Resistance:
    """Down to the last test, or to this length (m) if it is deeper."""
    column = Column(profile, case)
    greatest = min(max(length, column.last_test_depth - column.head), LONGEST)
    lengths = np.union1d(lengths_between(column, SHORTEST, greatest, CURVE_STEP), [length])
    return Sweep(column, case, lengths).resistance


def load_checks(loads: tuple[Load, ...], limits: Limits) -> tuple[Check, ...]:
    return tuple(
        Check(_title(load, limits), pq.PILE_LOAD, abs(load.force), float(limits.against(load))) for load in loads
    )


def finite_utilisation(checks: tuple[Check, ...]) -> float | None:
    greatest = max((check.utilisation for check in checks), default=math.inf)
    return greatest if math.isfinite(greatest) else None


def _title(load: Load, limits: Limits) -> str:
    state = load.state.label if limits.compression.uls is not None else tr("safe working load")
    return tr("Tension: {state}", state=state) if load.force < 0 else tr("Compression: {state}", state=state)


def _why_no_value(case: Case, resistance: Resistance, soil: Soil, parts: tuple[ShaftPart, ...]) -> str:
    words = {"method": case.method.label, "pile": case.pile.kind.label}
    if soil not in FAMILIES:
        return tr(
            "The tip, at {depth:.4g} m, is in {soil}, for which {method} gives no value. Change the length, or "
            "assign it a soil.",
            depth=resistance.depth,
            soil=soil.label,
            method=case.method.label,
        )
    if case.cone:
        return tr("D.60 gives the gain by densification in sand, silt and clay only. Set the densification to zero.")
    if missing := [part for part in parts if math.isnan(part.resistance)]:
        run = [missing[0]]
        for part in missing[1:]:
            if part.ground.soil is run[0].ground.soil and part.top - run[-1].base < SLIVER:
                run.append(part)
        return tr(
            '{method} gives no friction for the pile "{pile}" in the {soil} from {top:.4g} to {base:.4g} m. Choose '
            "another pile, or enter your own friction.",
            soil=run[0].ground.soil.label,
            top=run[0].top,
            base=run[-1].base,
            **words,
        )
    return tr(
        '{method} gives no tip resistance for the pile "{pile}" in {soil}. Enter the share of the tip that bears.',
        soil=soil.label,
        **words,
    )
