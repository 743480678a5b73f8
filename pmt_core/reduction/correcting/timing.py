"""Gathering the readings of one hold into one point. The clock may restart at each hold, run on, or be absent."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ..interpreting.lines import UNEVEN_STEPS, irregularity, rises
from .point import Point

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


def gathered(rows: list[Reading]) -> list[Point]:
    steps = sorted(rises([row.pressure for row in rows]))
    drift = PRESSURE_DRIFT * steps[-1 - len(steps) // 8] if steps else 0.0
    if sum(abs(a.pressure - b.pressure) <= drift for a, b in zip(rows, rows[1:])) < 3:
        return list(map(_single, rows))
    holds = _runs(rows, lambda first: drift)
    # Even steps of volume are a volume-controlled test, however flat its curve.
    if len(holds) <= len(rows) / 2 and _are_stairs(holds) and irregularity([row.volume for row in rows]) > UNEVEN_STEPS:
        return [_held_pressure(hold) for hold in holds]
    if all(math.isnan(row.time) for row in rows):
        return list(map(_single, rows))
    points: list[Point] = []
    for run in _runs(rows, lambda first: SAME_PRESSURE * abs(first.pressure)):
        long_hold = _long_hold(run, rows)
        points += [long_hold] if long_hold else map(_single, run)
    return points


def _runs(rows: list[Reading], tolerance: Callable[[Reading], float]) -> list[list[Reading]]:
    """Readings in a row at one pressure. A clock that restarts begins a new run, unless just after its first row."""
    runs = [[rows[0]]]
    for row in rows[1:]:
        run = runs[-1]
        restarts = row.time <= run[-1].time and len(run) > 1
        if abs(row.pressure - run[0].pressure) <= tolerance(run[0]) and not restarts:
            run.append(row)
        else:
            runs.append([row])
    return runs


def _are_stairs(runs: list[list[Reading]]) -> bool:
    """On stairs the pressure changes between runs. On a ramp it changes within them."""
    within = sum(abs(run[-1].pressure - run[0].pressure) for run in runs)
    return sum(abs(after[0].pressure - run[-1].pressure) for run, after in zip(runs, runs[1:])) > 4 * within


def _single(row: Reading) -> Point:
    creep = None if math.isnan(row.volume_30s) else row.volume - row.volume_30s
    return Point(int(row.step), row.pressure, row.volume, creep)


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
