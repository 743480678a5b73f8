"""A test's readings as holds: one pressure and one volume for each step of the test, as yet uncorrected."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from ..flags import Flag
from ..model import Readings
from .calibration import GREATEST_PRESSURE, GREATEST_VOLUME
from .lines import rises

HOLD_TIME, HALF_TIME = 60.0, 30.0
SAME_PRESSURE = 0.005


class Point(NamedTuple):
    step: int
    pressure: float
    volume: float
    creep: float | None = None
    """V60 − V30."""
    history: tuple[tuple[float, float], ...] = ()
    """In a timed hold, each time (s) with the volume gained since this point's own."""


@dataclass(frozen=True)
class Holds:
    points: list[Point]
    is_pressure_controlled: bool
    flags: list[Flag]


class UnreducibleError(Exception):
    """Ends one test's reduction, which then carries the flag. It never leaves this package."""

    def __init__(self, flag: Flag) -> None:
        self.flag = flag


class _Reading(NamedTuple):
    step: float
    pressure: float
    volume: float
    volume_30s: float
    time: float


def uses_strain(readings: Readings) -> bool:
    return all(map(math.isnan, readings.volume.tolist())) and not all(map(math.isnan, readings.radial_strain.tolist()))


def volume_at_strain(strain: float, cell_volume: float) -> float:
    return cell_volume * ((1 + strain) * (1 + strain) - 1)


def strain_at_volume(volume: float, cell_volume: float) -> float:
    """ΔR/R0 = √(1 + V/V_c) − 1."""
    return math.sqrt(max(0.0, 1 + volume / cell_volume)) - 1


def holds_of(readings: Readings, cell_volume: float, from_strain: bool) -> Holds:
    volumes = readings.volume.tolist()
    if from_strain:
        volumes = [volume_at_strain(max(strain, -1.0), cell_volume) for strain in readings.radial_strain.tolist()]
    columns = readings.step.tolist(), readings.pressure.tolist(), volumes, readings.volume_30s.tolist()
    kept = [
        _Reading(*row) for row, ignored in zip(zip(*columns, readings.time.tolist()), readings.ignored) if ignored != 1
    ]
    complete = [row for row in kept if not (math.isnan(row.pressure) or math.isnan(row.volume))]
    if any(
        abs(row.pressure) > GREATEST_PRESSURE
        or not -cell_volume / 2 < row.volume < GREATEST_VOLUME
        or abs(row.volume_30s) > GREATEST_VOLUME
        for row in complete
    ):
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    if len(complete) < 3:
        raise UnreducibleError(Flag.TOO_FEW_READINGS)
    points = [_hold(group) for group in _groups(complete)]
    flags = [Flag.INCOMPLETE_READINGS] if len(complete) < len(kept) else []
    return Holds(points, _is_pressure_controlled(points), flags)


def _groups(rows: list[_Reading]) -> list[list[_Reading]]:
    """Readings at one pressure are one hold if the clock restarts with them, or if the whole test is like that."""
    runs = [[rows[0]]]
    for row in rows[1:]:
        first, last = runs[-1][0], runs[-1][-1]
        if abs(row.pressure - first.pressure) <= SAME_PRESSURE * abs(first.pressure) and not row.time <= last.time:
            runs[-1].append(row)
        else:
            runs.append([row])
    if len(runs) == len(rows):
        return runs
    all_held = len(runs) <= len(rows) / 2 and _irregularity([row.volume for row in rows]) > 0.1
    groups: list[list[_Reading]] = []
    for run in runs:
        clock_restarts = not groups or not run[0].time > groups[-1][-1].time
        if clock_restarts and all(row.time > 0 for row in run[1:]) and run[0].time >= 0:
            groups.append(run)
        elif all_held:
            groups.append(run[-1:])
        else:
            groups.extend([row] for row in run)
    return groups


def _hold(group: list[_Reading]) -> Point:
    if len(group) == 1:
        row = group[0]
        creep = None if math.isnan(row.volume_30s) else row.volume - row.volume_30s
        return Point(int(row.step), row.pressure, row.volume, creep)
    row = min(group, key=lambda reading: abs(reading.time - HOLD_TIME))
    half = min(group, key=lambda reading: abs(reading.time - HALF_TIME))
    is_standard = abs(row.time - HOLD_TIME) < 3 and abs(half.time - HALF_TIME) < 3
    history = tuple((reading.time, reading.volume - row.volume) for reading in group)
    return Point(int(row.step), row.pressure, row.volume, row.volume - half.volume if is_standard else None, history)


def _is_pressure_controlled(points: list[Point]) -> bool:
    """Only a held pressure lets the volume creep. Failing that, the controlled quantity has the more even steps."""
    if sum(1 for point in points if point.creep) > len(points) / 2:
        return True
    volume_irregularity = _irregularity([point.volume for point in points])
    return volume_irregularity > 0.1 or _irregularity([point.pressure for point in points]) <= volume_irregularity


def _irregularity(values: Sequence[float]) -> float:
    """How far the upward steps stray from their median, as a share of it, in the closest three quarters."""
    steps = rises(values)
    if not steps:
        return math.inf
    usual = median(steps)
    return round(sorted(abs(step - usual) for step in steps)[3 * (len(steps) - 1) // 4] / usual, 6)
