"""The corrected curve: p = p_r + p_h − p_m(V_r) − p_i and V = V_r − a·p_r − V_i. FHWA-IP-89-008, eq. 3 and 4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.enumerations import ReadingState
from ...model.flags import Flag
from ...model.site import PressuremeterTest, Probe
from ...units import WATER_UNIT_WEIGHT
from .calibration import CalibratedProbe, calibrate, cell_volume_of
from .holds import UnreducibleError, holds_of, uses_strain
from .point import Point, points_of

NOTIONAL_CELL_VOLUME = 535.0
"""Turns strains into volumes. Every result is the same whatever its value."""
POSSIBLE_CELL_VOLUMES = (20.0, 1e5)


@dataclass(frozen=True)
class Curve:
    points: list[Point]
    """Every hold, corrected, in the order taken."""
    cell_volume: float
    is_pressure_controlled: bool
    from_strain: bool
    swelling: float
    """The a (cm³/kPa) that was taken off."""
    loop_swelling: float
    flags: list[Flag]


def corrected_curve(test: PressuremeterTest, probe: Probe | None, site_has_calibrations: bool) -> Curve:
    from_strain = uses_strain(test.readings)
    cell_volume, flags = (NOTIONAL_CELL_VOLUME, []) if from_strain else cell_volume_of(test.cell_volume, probe)
    if cell_volume is None:
        raise UnreducibleError(Flag.NO_PROBE_VOLUME)
    if not POSSIBLE_CELL_VOLUMES[0] <= cell_volume <= POSSIBLE_CELL_VOLUMES[1]:
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    holds = holds_of(test.readings, cell_volume, from_strain, test.picks)
    pressures: Sequence[float]
    volumes: Sequence[float]
    steps, pressures, volumes, creeps, histories = zip(*holds.points)
    calibrated, swelling, loop_swelling = None, 0.0, 0.0
    flags += holds.flags
    is_calibrated = probe is not None and not from_strain and bool(probe.membrane or probe.system)
    if test.reading_state is ReadingState.CORRECTED:
        pass
    elif probe is not None and is_calibrated:
        calibrated = calibrate(probe)
        if calibrated.tube:
            swelling = calibrated.tube.swelling
            loop_swelling = swelling if calibrated.tube.loop_swelling is None else calibrated.tube.loop_swelling
    elif test.reading_state is ReadingState.RAW:
        flags.append(Flag.CALIBRATIONS_MISSING)
    else:
        flags.append(Flag.TAKEN_AS_CORRECTED)
        if site_has_calibrations and not from_strain:
            flags.append(Flag.PROBE_NOT_CALIBRATED)
    greatest_raw_volume = max(volumes)
    if calibrated:
        pressures, volumes = _corrected(pressures, volumes, test, calibrated, swelling)
    # Rounding keeps ties as ties, whatever unit the readings came in.
    pressures, volumes = [round(p * 1e6) / 1e6 for p in pressures], [round(v * 1e7) / 1e7 for v in volumes]
    if calibrated:
        flags += _correction_flags(greatest_raw_volume, max(pressures), test, calibrated)
    if min(volumes) <= -cell_volume / 2 or max(map(abs, pressures)) >= 1e7:
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    points = points_of(steps, pressures, volumes, creeps, histories)
    return Curve(points, cell_volume, holds.is_pressure_controlled, from_strain, swelling, loop_swelling, flags)


def _corrected(
    pressures: Sequence[float],
    volumes: Sequence[float],
    test: PressuremeterTest,
    probe: CalibratedProbe,
    swelling: float,
) -> tuple[list[float], list[float]]:
    hydrostatic = WATER_UNIT_WEIGHT * ((test.gauge_height or 0.0) + test.depth)
    resistance = probe.membrane.resistance if probe.membrane else lambda volume: 0.0
    return (
        [p + hydrostatic - resistance(v) for p, v in zip(pressures, volumes)],
        [v - swelling * p for p, v in zip(pressures, volumes)],
    )


def _correction_flags(
    greatest_volume: float, greatest_pressure: float, test: PressuremeterTest, probe: CalibratedProbe
) -> list[Flag]:
    """The volume is as it was read, and the pressure is corrected."""
    flags = list(probe.flags)
    if test.gauge_height is None:
        flags.append(Flag.NO_GAUGE_HEIGHT)
    if probe.membrane:
        if greatest_volume > probe.membrane.volumes[-1] + 1e-6:
            flags.append(Flag.MEMBRANE_EXTENDED)
        if probe.membrane.resistance(greatest_volume) > greatest_pressure:
            flags.append(Flag.MEMBRANE_DOMINATES)
    return flags
