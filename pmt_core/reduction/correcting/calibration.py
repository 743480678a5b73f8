"""What a probe's two calibrations say: the membrane's resistance, the system's swelling, the cell's volume."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache

from ...model.flags import Flag
from ...model.site import Calibration, Probe
from ...units import CM3_PER_M3
from ..interpreting.lines import Line, between, fit_line

LEAST_TUBE_PRESSURE = 500.0 * (1 - 1e-9)
"""kPa. Below it the probe is still seating in the tube (FHWA-IP-89-008, §2.1)."""
GREATEST_SWELLING = 6 / 1000
"""cm³/kPa."""
OFF_LINE_VOLUME = 3.0
"""cm³."""
REAL_RESISTANCES = (10.0, 1000.0)
"""kPa, of a membrane at its greatest volume."""
GREATEST_PRESSURE, GREATEST_VOLUME, GREATEST_SIZE = 1e6, 1e6, 10.0
"""kPa, cm³ and m: beyond any instrument."""
NOMINAL_VOLUMES = {"EX": 535.0, "AX": 535.0, "BX": 535.0, "NX": 790.0}


@dataclass(frozen=True)
class Membrane:
    """The pressure (kPa) that inflates the probe in air, against volume (cm³)."""

    volumes: tuple[float, ...]
    pressures: tuple[float, ...]

    def resistance(self, volume: float) -> float:
        """Beyond its last hold, the curve goes on along its last segment."""
        volumes, pressures = self.volumes, self.pressures
        if volume <= volumes[0]:
            return pressures[0]
        upper = bisect_left(volumes, volume, 1, len(volumes) - 1)
        return between(volume, volumes[upper - 1], pressures[upper - 1], volumes[upper], pressures[upper])


@dataclass(frozen=True)
class Tube:
    """The straight part of the inflation in a steel tube: V = V_p + a·p."""

    line: Line
    fitted: tuple[int, ...]
    """The holds that the line was fitted to."""
    loop_swelling: float | None
    """The slope of the calibration's own unload-reload loop."""

    @property
    def swelling(self) -> float:
        return self.line.slope


@dataclass(frozen=True)
class CalibratedProbe:
    membrane: Membrane | None
    tube: Tube | None
    tube_cell_volume: float | None
    flags: tuple[Flag, ...]
    """What is wrong with the calibrations themselves."""


@lru_cache(maxsize=256)
def calibrate(probe: Probe) -> CalibratedProbe:
    membrane = _membrane(probe.membrane) if probe.membrane and _is_possible(probe.membrane) else None
    tube = _tube(probe.system) if probe.system and _is_possible(probe.system) else None
    diameter, length, cell_volume = probe.tube_diameter, probe.cell_length, None
    if tube and diameter and length and max(diameter, length) < GREATEST_SIZE:
        cell_volume = math.pi / 4 * diameter**2 * length * CM3_PER_M3 - tube.line.intercept
    faults = {
        Flag.NO_MEMBRANE_CALIBRATION: membrane is None,
        Flag.NO_SYSTEM_CALIBRATION: tube is None,
        Flag.ERRATIC_MEMBRANE: bool(membrane and probe.membrane and _is_erratic_in_air(probe.membrane)),
        Flag.ERRATIC_SYSTEM: bool(tube and probe.system and _is_erratic_in_tube(probe.system, tube)),
        Flag.COMPRESSIBLE_SYSTEM: tube is not None and tube.swelling >= GREATEST_SWELLING,
    }
    return CalibratedProbe(membrane, tube, cell_volume, tuple(flag for flag, found in faults.items() if found))


def cell_volume_of(given: float | None, probe: Probe | None) -> tuple[float | None, list[Flag]]:
    """V_c (cm³): the test's own, the probe's, the tube calibration's, or the nominal one of the size in its name."""
    if probe is None:
        return given, []
    stated = probe.cell_volume if given is None else given
    measured = calibrate(probe).tube_cell_volume
    if stated is not None:
        disagree = measured is not None and abs(stated - measured) > 0.1 * stated
        return stated, [Flag.PROBE_VOLUMES_DISAGREE] if disagree else []
    if measured is not None:
        return measured, []
    sizes = {NOMINAL_VOLUMES[word] for word in re.findall("[A-Z]+", probe.name.upper()) if word in NOMINAL_VOLUMES}
    # A TEXAM probe for an NX hole holds well over twice the Ménard cell of that size.
    if len(sizes) == 1 and not re.search("texam|pencel", probe.name, re.IGNORECASE):
        return sizes.pop(), [Flag.NOMINAL_PROBE_VOLUME]
    return None, []


def _is_possible(holds: Calibration) -> bool:
    return all(abs(p) < GREATEST_PRESSURE and abs(v) < GREATEST_VOLUME for p, v in zip(holds.pressure, holds.volume))


def _membrane(holds: Calibration) -> Membrane | None:
    """The loading holds, made to rise: real calibrations waver, and some end in an unloading."""
    volumes, pressures = ([0.0], [0.0]) if holds.volume and holds.volume[0] > 1e-6 else ([], [])
    added = len(volumes)
    for pressure, volume in zip(holds.pressure, holds.volume):
        if not volumes or volume > volumes[-1] + 1e-6:
            volumes.append(volume)
            pressures.append(max([pressure, *pressures[-1:]]))
    return Membrane(tuple(volumes), tuple(pressures)) if len(volumes) - added >= 2 else None


def _tube(holds: Calibration) -> Tube | None:
    def line_on(indices: list[int]) -> Line | None:
        return fit_line([holds.pressure[i] for i in indices], [holds.volume[i] for i in indices])

    loading: list[int] = []
    for index, pressure in enumerate(holds.pressure):
        if pressure >= LEAST_TUBE_PRESSURE and (not loading or pressure > holds.pressure[loading[-1]]):
            loading.append(index)
    fitted = loading
    # A sheathed probe can go on seating well above 0.5 MPa.
    while len(fitted) > max(3, len(loading) // 2) and (rest := line_on(fitted[1:])):
        if rest.at(holds.pressure[fitted[0]]) - holds.volume[fitted[0]] <= OFF_LINE_VOLUME:
            break
        fitted = fitted[1:]
    line = line_on(fitted)
    if line is None or line.slope < 0:
        return None
    return Tube(line, tuple(fitted), _loop_swelling(holds, loading))


def _is_erratic_in_air(holds: Calibration) -> bool:
    """On loading, pressure and volume rise together, and neither trebles while the other hardly moves."""
    points = list(zip(holds.pressure, holds.volume))
    for (p0, v0), (p1, v1) in zip(points, points[1:]):
        contrary = (p1 < 0.9 * p0 - 5 and v1 > v0 + 10) or (v1 < 0.9 * v0 - 10 and p1 > p0 + 2)
        leaps = (p1 > 3 * p0 + 30 and 0 < v1 < 2 * v0) or (v1 > 3 * v0 + 300 and 0 < p1 < 2 * p0)
        if contrary or leaps:
            return True
    return not REAL_RESISTANCES[0] <= max(holds.pressure) <= REAL_RESISTANCES[1]


def _is_erratic_in_tube(holds: Calibration, tube: Tube) -> bool:
    pressures = [holds.pressure[index] for index in tube.fitted]
    misfit = max(abs(holds.volume[index] - tube.line.at(holds.pressure[index])) for index in tube.fitted)
    return (
        len(pressures) < 3
        or pressures[-1] - pressures[0] < LEAST_TUBE_PRESSURE
        or pressures[-1] > 3 * pressures[-2]
        or misfit > max(OFF_LINE_VOLUME, 0.1 * tube.swelling * (pressures[-1] - pressures[0]))
    )


def _loop_swelling(holds: Calibration, loading: list[int]) -> float | None:
    for top, resumed in zip(loading, loading[1:]):
        pressures, volumes = holds.pressure[top:resumed], holds.volume[top:resumed]
        if min(pressures) < 0.8 * pressures[0] and (line := fit_line(pressures, volumes)) and line.slope >= 0:
            return line.slope
    return None
