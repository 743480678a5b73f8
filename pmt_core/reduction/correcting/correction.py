"""The corrected curve: p = p_r + p_h − p_m(V_r) − p_i and V = V_r − a·p_r − V_i. FHWA-IP-89-008, eq. 3 and 4."""

from __future__ import annotations

from dataclasses import dataclass

from ...model.enumerations import ReadingState
from ...model.flags import Flag
from ...model.site import PressuremeterTest, Probe
from ...units import WATER_UNIT_WEIGHT
from .calibration import CalibratedProbe, calibrate, cell_volume_of
from .holds import UnreducibleError, holds_of, uses_strain
from .point import Point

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
    points, swelling, loop_swelling = None, 0.0, 0.0
    flags += holds.flags
    is_calibrated = probe is not None and not from_strain and bool(probe.membrane or probe.system)
    if test.reading_state is ReadingState.CORRECTED:
        pass
    elif probe is not None and is_calibrated:
        calibrated = calibrate(probe)
        if calibrated.tube:
            swelling = calibrated.tube.swelling
            loop_swelling = swelling if calibrated.tube.loop_swelling is None else calibrated.tube.loop_swelling
        points = _corrected(holds.points, test, calibrated, swelling)
        flags += _correction_flags(holds.points, points, test, calibrated)
    elif test.reading_state is ReadingState.RAW:
        flags.append(Flag.CALIBRATIONS_MISSING)
    else:
        flags.append(Flag.TAKEN_AS_CORRECTED)
        if site_has_calibrations and not from_strain:
            flags.append(Flag.PROBE_NOT_CALIBRATED)
    points = points or [_rounded(point, point.pressure, point.volume) for point in holds.points]
    if any(not -cell_volume / 2 < point.volume or not abs(point.pressure) < 1e7 for point in points):
        raise UnreducibleError(Flag.IMPOSSIBLE_READINGS)
    return Curve(points, cell_volume, holds.is_pressure_controlled, from_strain, swelling, loop_swelling, flags)


def _rounded(raw: Point, pressure: float, volume: float) -> Point:
    """Rounding keeps ties as ties, whatever unit the readings came in."""
    return Point(raw.step, round(pressure * 1e6) / 1e6, round(volume * 1e7) / 1e7, raw.creep, raw.history)


def _corrected(raw: list[Point], test: PressuremeterTest, probe: CalibratedProbe, swelling: float) -> list[Point]:
    hydrostatic = WATER_UNIT_WEIGHT * ((test.gauge_height or 0.0) + test.depth)
    resistance = probe.membrane.resistance if probe.membrane else lambda volume: 0.0
    return [
        _rounded(
            point, point.pressure + hydrostatic - resistance(point.volume), point.volume - swelling * point.pressure
        )
        for point in raw
    ]


def _correction_flags(
    raw: list[Point], corrected: list[Point], test: PressuremeterTest, probe: CalibratedProbe
) -> list[Flag]:
    flags = list(probe.flags)
    if test.gauge_height is None:
        flags.append(Flag.NO_GAUGE_HEIGHT)
    if probe.membrane:
        greatest_volume = max(point.volume for point in raw)
        if greatest_volume > probe.membrane.volumes[-1] + 1e-6:
            flags.append(Flag.MEMBRANE_EXTENDED)
        if probe.membrane.resistance(greatest_volume) > max(point.pressure for point in corrected):
            flags.append(Flag.MEMBRANE_DOMINATES)
    return flags
