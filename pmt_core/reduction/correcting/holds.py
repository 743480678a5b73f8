"""A test's readings as holds: one pressure and one volume for each step of the test, as yet uncorrected."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...model.flags import Flag
from ...model.site import Picks, Readings
from ..interpreting.lines import UNEVEN_STEPS, irregularity
from .calibration import GREATEST_PRESSURE, GREATEST_VOLUME
from .point import Point
from .timing import Reading, gathered


@dataclass(frozen=True)
class Holds:
    points: list[Point]
    is_pressure_controlled: bool
    flags: list[Flag]


class UnreducibleError(Exception):
    """Ends one test's reduction, which then carries the flag. It never leaves this package."""

    def __init__(self, flag: Flag) -> None:
        self.flag = flag


def uses_strain(readings: Readings) -> bool:
    return all(map(math.isnan, readings.volume.tolist())) and not all(map(math.isnan, readings.radial_strain.tolist()))


def volume_at_strain(strain: float, cell_volume: float) -> float:
    return cell_volume * ((1 + strain) * (1 + strain) - 1)


def strain_at_volume(volume: float, cell_volume: float) -> float:
    """ΔR/R0 = √(1 + V/V_c) − 1."""
    return math.sqrt(max(0.0, 1 + volume / cell_volume)) - 1


def holds_of(readings: Readings, cell_volume: float, from_strain: bool, picks: Picks) -> Holds:
    volumes = readings.volume.tolist()
    if from_strain:
        volumes = [volume_at_strain(max(strain, -1.0), cell_volume) for strain in readings.radial_strain.tolist()]
    steps, pressures = readings.step.tolist(), readings.pressure.tolist()
    rows = map(Reading, steps, pressures, volumes, readings.volume_30s.tolist(), readings.time.tolist())
    kept = [row for row, ignored in zip(rows, readings.ignored.tolist()) if ignored != 1]
    complete = [row for row in kept if not (math.isnan(row.pressure) or math.isnan(row.volume))]
    if picks.initial_pressure or picks.initial_volume:
        p_i, v_i = picks.initial_pressure or 0.0, picks.initial_volume or 0.0
        complete = [Reading(step, p - p_i, v - v_i, v30 - v_i, time) for step, p, v, v30, time in complete]
    if any(
        abs(row.pressure) > GREATEST_PRESSURE
        or not -cell_volume / 2 < row.volume < GREATEST_VOLUME
        or abs(row.volume_30s) > GREATEST_VOLUME
        for row in complete
    ):
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    if len(complete) < 3:
        raise UnreducibleError(Flag.TOO_FEW_READINGS)
    points = gathered(complete)
    flags = [Flag.INCOMPLETE_READINGS] if len(complete) < len(kept) else []
    return Holds(points, _is_pressure_controlled(points), flags)


def _is_pressure_controlled(points: list[Point]) -> bool:
    """Only a held pressure lets the volume creep. Failing that, the controlled quantity has the more even steps."""
    if sum(1 for point in points if point.creep) > len(points) / 2:
        return True
    volume_irregularity = irregularity([point.volume for point in points])
    return (
        volume_irregularity > UNEVEN_STEPS or irregularity([point.pressure for point in points]) <= volume_irregularity
    )
