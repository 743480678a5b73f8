"""Gathering the readings of one hold into one point. The clock may restart at each hold, run on, or be absent."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import NamedTuple

from ..interpreting.lines import UNEVEN_STEPS, irregularity, rises
from .point import Point, points_of

HOLD_TIME, CREEP_INTERVAL, LONG_HOLD = 60.0, 30.0, 180.0
"""Seconds."""
TIME_SLACK = 3.0
PRESSURE_DRIFT = 0.2
"""A held pressure wavers by less than this share of a step."""
SAME_PRESSURE = 0.005


class Reading(NamedTuple):
    step: float
    pressure: float
    volume: float
    volume_30s: float
    time: float


Columns = Sequence[Sequence[float]]
"""A column for each field of `Reading`."""


def gathered(columns: Columns) -> list[Point]:
    _, pressures, volumes, _, times = columns
    steps = sorted(rises(pressures))
    drift = PRESSURE_DRIFT * steps[-1 - len(steps) // 8] if steps else 0.0
    if len([a for a, b in zip(pressures, pressures[1:]) if abs(a - b) <= drift]) < 3:
        return _singles(columns)
    rows: list[Reading] = list(map(tuple.__new__, repeat(Reading), zip(*columns)))
    holds = _runs(rows, lambda first: drift)
    # Even steps of volume are a volume-controlled test, however flat its curve.
    if len(holds) <= len(rows) / 2 and _are_stairs(holds) and irregularity(volumes) > UNEVEN_STEPS:
        return [_held_pressure(hold) for hold in holds]
    if all(map(math.isnan, times)):
        return _singles(columns)
    points: list[Point] = []
    for run in _runs(rows, lambda first: SAME_PRESSURE * abs(first.pressure)):
        long_hold = _long_hold(run, rows)
        points += [long_hold] if long_hold else _singles(list(zip(*run)))
    return points


def _runs(rows: list[Reading], tolerance: Callable[[Reading], float]) -> list[list[Reading]]:
    """Readings in a row at one pressure. A clock that restarts begins a new run, unless just after its first row."""
    runs, allowed = [[rows[0]]], tolerance(rows[0])
    for row in rows[1:]:
        run = runs[-1]
        restarts = row.time <= run[-1].time and len(run) > 1
        if abs(row.pressure - run[0].pressure) <= allowed and not restarts:
            run.append(row)
        else:
            runs.append([row])
            allowed = tolerance(row)
    return runs


def _are_stairs(runs: list[list[Reading]]) -> bool:
    """On stairs the pressure changes between runs. On a ramp it changes within them."""
    within = sum(abs(run[-1].pressure - run[0].pressure) for run in runs)
    return sum(abs(after[0].pressure - run[-1].pressure) for run, after in zip(runs, runs[1:])) > 4 * within


def _singles(columns: Columns) -> list[Point]:
    """A point for each reading."""
    steps, pressures, volumes, volumes_30s, _ = columns
    creeps = [None if math.isnan(at_30s) else volume - at_30s for volume, at_30s in zip(volumes, volumes_30s)]
    return points_of(map(int, steps), pressures, volumes, creeps, repeat(()))


def _single(row: Reading) -> Point:
    return _singles(list(zip(row)))[0]


def _held_pressure(hold: list[Reading]) -> Point:
    """The point of one hold. It is read at 60 s where the clock began with the hold, and otherwise at its end."""
    at_a_minute = [row for row in hold if abs(row.time - HOLD_TIME) < TIME_SLACK]
    row = at_a_minute[-1] if at_a_minute else hold[-1]
    earlier = [one for one in hold if abs(row.time - CREEP_INTERVAL - one.time) < TIME_SLACK]
    if not earlier:
        return _single(row)
    history = tuple((one.time, one.volume - row.volume) for one in hold) if at_a_minute else ()
    return Point(int(row.step), row.pressure, row.volume, row.volume - earlier[-1].volume, history)


def _long_hold(run: list[Reading], rows: list[Reading]) -> Point | None:
    """A creep test amid single readings. The curve keeps the reading at which it began."""
    if len(run) < 4:
        return None
    arrival, second, last = run[0], run[1], run[-1]
    before = rows[rows.index(arrival) - 1] if arrival is not rows[0] else None
    runs_on = before is not None and before.time < arrival.time < second.time and arrival.time > HOLD_TIME
    start = arrival.time if runs_on else 0.0
    held = run if arrival.time < second.time else run[1:]
    if not (last.time - start >= LONG_HOLD and all(a.time < b.time for a, b in zip(held, held[1:]))):
        return None
    rates = [(b.volume - a.volume) / (b.time - a.time) for a, b in zip(held, held[1:])]
    if rates[-1] > rates[0] / 2:
        return None
    history = tuple((row.time - start, row.volume - arrival.volume) for row in held)
    return _single(arrival)._replace(history=history)
