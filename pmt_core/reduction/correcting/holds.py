"""A test's readings as holds: one pressure and one volume for each step of the test, as yet uncorrected."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import compress

from ...model.flags import Flag
from ...model.site import Picks, Readings
from ..interpreting.lines import UNEVEN_STEPS, irregularity
from .calibration import GREATEST_PRESSURE, GREATEST_VOLUME
from .point import Point
from .timing import gathered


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
    steps, pressures, ignored = readings.step.tolist(), readings.pressure.tolist(), readings.ignored.tolist()
    columns = [steps, pressures, volumes, readings.volume_30s.tolist(), readings.time.tolist()]
    if 1 in ignored or any(map(math.isnan, pressures + volumes)):
        kept = [not (mark == 1 or math.isnan(p) or math.isnan(v)) for mark, p, v in zip(ignored, pressures, volumes)]
        columns = [list(compress(column, kept)) for column in columns]
    steps, pressures, volumes, volumes_30s, times = columns
    if picks.initial_pressure or picks.initial_volume:
        pressures = [p - (picks.initial_pressure or 0.0) for p in pressures]
        volumes, volumes_30s = ([v - (picks.initial_volume or 0.0) for v in one] for one in (volumes, volumes_30s))
    if steps and (
        max(map(abs, pressures)) > GREATEST_PRESSURE
        or not -cell_volume / 2 < min(volumes) <= max(volumes) < GREATEST_VOLUME
        or max(0.0, *map(abs, volumes_30s)) > GREATEST_VOLUME
    ):
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    if len(steps) < 3:
        raise UnreducibleError(Flag.TOO_FEW_READINGS)
    points = gathered([steps, pressures, volumes, volumes_30s, times])
    flags = [Flag.INCOMPLETE_READINGS] if len(steps) < len(ignored) - ignored.count(1) else []
    return Holds(points, _is_pressure_controlled(points), flags)


def _is_pressure_controlled(points: list[Point]) -> bool:
    """Only a held pressure lets the volume creep. Failing that, the controlled quantity has the more even steps."""
    if len([point for point in points if point.creep]) > len(points) / 2:
        return True
    volume_irregularity = irregularity([point.volume for point in points])
    return (
        volume_irregularity > UNEVEN_STEPS or irregularity([point.pressure for point in points]) <= volume_irregularity
    )
