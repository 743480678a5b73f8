"""The creep pressure, and the creep exponent of a long hold."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...model.flags import Flag
from ..correcting.point import Point
from ..correcting.timing import LONG_HOLD
from .elastic import ElasticRange
from .lines import Line, fit_line

CREEP_SLIP = 6.0
"""cm³ beyond both neighbours."""


@dataclass(frozen=True)
class CreepPressure:
    pressure: float
    lines: tuple[Line, Line] | None
    """Creep against pressure, in the elastic range and beyond it."""
    is_lower_bound: bool
    flags: list[Flag]


def creep_pressure(loading: list[Point], elastic: ElasticRange, picked: float | None) -> CreepPressure:
    """Where the two creep lines cross. Failing that, the end of the elastic range."""
    slips = _slips(loading)
    flags = [Flag.ERRATIC_CREEP] if slips else []
    loading = [point._replace(creep=None) if point.step in slips else point for point in loading] if slips else loading
    within, beyond = _creep_line(loading[elastic.first : elastic.last + 1]), _creep_line(loading[elastic.last + 1 :])
    lines = (within, beyond) if within and beyond and beyond.slope > max(within.slope, 0) * (1 + 1e-6) + 1e-9 else None
    highest = max([point.pressure for point in loading])
    if picked is not None and 0 < picked <= highest * (1 + 1e-9):
        return CreepPressure(picked, lines, False, flags)
    flags += [] if picked is None else [Flag.PICK_NOT_APPLIED]
    crossing = lines[0].crossing(lines[1]) if lines else None
    if crossing is None or not max(0.0, elastic.start.pressure) < crossing < highest:
        never_yields = elastic.last == len(loading) - 1
        return CreepPressure(elastic.end.pressure, None, never_yields, [*flags, Flag.YIELD_FOR_CREEP])
    step = loading[elastic.last + 1].pressure - elastic.end.pressure
    if abs(crossing - elastic.end.pressure) > max(0.3 * elastic.end.pressure, 2 * step):
        flags.append(Flag.CREEP_FAR_FROM_YIELD)
    return CreepPressure(crossing, lines, False, flags)


def _slips(loading: list[Point]) -> set[int]:
    """Past the first three holds, in which the probe is seating and creeps freely."""
    timed = [(point.step, point.creep) for point in loading[2:] if point.creep is not None]
    excess = {
        step: max(creep - max(before, after), min(before, after) - creep)
        for (_, before), (step, creep), (_, after) in zip(timed, timed[1:], timed[2:])
        if abs(creep - before) > CREEP_SLIP
    }
    return {step for step, beyond in excess.items() if beyond > CREEP_SLIP and beyond == max(excess.values())}


def _creep_line(points: list[Point]) -> Line | None:
    timed = [(point.pressure, point.creep) for point in points if point.creep is not None]
    return fit_line(*zip(*timed)) if timed else None


def creep_exponent(points: list[Point], contact_volume: float) -> float | None:
    """n, the slope of log(V − V_contact) on log t, in the longest hold past contact. Then E(t) = E(1 min)·t^−n."""
    long_holds = [
        [(time, point.volume + gained - contact_volume) for time, gained in point.history if time > 0]
        for point in points
        if len(point.history) >= 4 and point.history[-1][0] >= LONG_HOLD
    ]
    usable = [hold for hold in long_holds if all(volume > 0 and math.isfinite(time) for time, volume in hold)]
    if not usable:
        return None
    hold = max(usable, key=lambda readings: readings[-1][0])
    line = fit_line([math.log(time) for time, _ in hold], [math.log(volume) for _, volume in hold])
    return None if line is None else line.slope
