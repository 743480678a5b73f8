"""One pile at one boring: its resistance with every term, its checks and its notices."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER
from ...language import tr
from ...model.site import Array
from ...notice import Notice, WithNotices
from ...quantities import piles as pq
from ...verdict import Check, greatest_utilisation
from ..classes import FAMILIES
from .by_length import ResistanceByLength, lengths_between
from .case import LONGEST, SHORTEST, Load, PileCase, require_length
from .driving import DrivingRefusal, driving_refusal
from .ground import PileGround
from .method import PileMethod, method_for
from .notices import capacity_notices
from .resistance import EmbeddedPile, Limits, Resistance, at_index

CURVE_STEP = 0.1  # m


@dataclass(frozen=True)
class Capacity(EmbeddedPile, WithNotices):
    method: PileMethod
    refusal: DrivingRefusal | None
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]

    @property
    def case(self) -> PileCase:
        return self.method.case

    @property
    def tip_level(self) -> float | None:
        level = self.ground.profile.boring.ground_level
        return None if level is None else level - self.resistance.depth

    @property
    def design_resistance(self) -> float:
        """The resistance (kN) at the limit state of the leading load, and in its direction."""
        return self.resistance.limits.against(self.leading_load)

    @property
    def leading_load(self) -> Load:
        return leading_load(self.case, self.checks)

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation(self.checks)


def pile_capacity(profile: GroundProfile, case: PileCase, length: float) -> Capacity:
    """The capacity of a pile that has this length (m) from its cut-off to its tip."""
    method = method_for(case)
    require_length(length)
    ground = PileGround(profile, case)
    if ground.head + length <= ground.surface + SLIVER:
        raise CalculationError(
            tr("The cut-off is {height:.3g} m above the ground, so the pile does not reach it.", height=-ground.head)
        )
    return capacity_at(ResistanceByLength(ground, method, np.array([float(length)])), 0)


def capacity_at(tried: ResistanceByLength, index: int) -> Capacity:
    method, ground, resistance = tried.method, tried.ground, at_index(tried.resistance, index)
    perimeter = resistance.ultimate.perimeter
    found = EmbeddedPile(ground, resistance, tried.shaft.parts(index, perimeter))
    if math.isnan(resistance.compression):
        raise CalculationError(_why_no_value(method, found))
    refusal = driving_refusal(ground, method.case, found.parts, perimeter)
    return Capacity(
        **vars(found),
        method=method,
        refusal=refusal,
        checks=load_checks(method.case.loads, resistance.limits, resistance.is_punching),
        notices=capacity_notices(method, found, refusal),
    )


def resistance_with_depth(profile: GroundProfile, case: PileCase, length: float) -> Resistance[Array]:
    """The resistance of piles of every length down to the last test, or to this length (m) if it is deeper."""
    ground = PileGround(profile, case)
    greatest = min(max(length, ground.last_test_depth - ground.head), LONGEST)
    lengths = np.union1d(lengths_between(ground, SHORTEST, greatest, CURVE_STEP), [length])
    return ResistanceByLength(ground, method_for(case), lengths).resistance


def load_checks(loads: tuple[Load, ...], limits: Limits[float], is_punching: bool = False) -> tuple[Check, ...]:
    return tuple(
        Check(_title(load, limits, is_punching), pq.PILE_LOAD, abs(load.force), float(limits.against(load)))
        for load in loads
    )


def leading_load(case: PileCase, checks: Sequence[Check]) -> Load:
    """The load whose resistance is reported: the first, or the one that governs if the loads are combinations."""
    if not case.has_combinations:
        return case.first_load
    return max(zip(case.loads, checks), key=lambda pair: pair[1].utilisation)[0]


def _title(load: Load, limits: Limits[float], is_punching: bool) -> str:
    state = load.words(limits.has_ultimate_states)
    if is_punching and load.force >= 0:
        return tr("Compression, with punching: {state}", state=state)
    return tr("Tension: {state}", state=state) if load.force < 0 else tr("Compression: {state}", state=state)


def _why_no_value(method: PileMethod, found: EmbeddedPile) -> str:
    soil, words = found.tip_soil, {"method": method.label, "pile": method.pile.kind.label}
    if soil not in FAMILIES:
        return tr(
            "The tip, at {depth:.4g} m, is in {soil}, for which {method} gives no value. Change the length, or "
            "assign it a soil.",
            depth=found.resistance.depth,
            soil=soil.label,
            method=method.label,
        )
    if reason := method.why_no_value():
        return reason
    if missing := [part for part in found.parts if math.isnan(part.resistance)]:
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
