"""Warnings of values that are legal, but more likely a wrong unit, swapped coordinates or a slip."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ... import crs
from ...crs import Point
from ...errors import CalculationError
from ...gdal_calls import gdal_calls
from ...ground.rheology import ALPHA_RANGE
from ...language import marked, tr
from ...model.site import Array, Boring, PressuremeterTest, Probe, Site, depth_key
from ...text import joined, listed, quoted
from ...units import KPA_PER_MPA as MPA
from ..account import Remark, places_named, sentence
from ..findings import Findings, FoundBoring, FoundTest
from ..place import Place
from ..tables.wording.cell_words import name_parts

_AREA_MARGIN = 1.0  # degrees
_LEAST_FAR_DISTANCE = 1000.0
_FAR_SPREADS = 10.0
_FEWEST_COPIED_READINGS = 3


def _limit(test: PressuremeterTest) -> float | None:
    return (test.reported.limit_pressure or test.reported.net_limit_pressure) if test.reported else None


def _modulus(test: PressuremeterTest) -> float | None:
    return test.reported.modulus if test.reported else None


def _ratio(test: PressuremeterTest) -> float | None:
    modulus, limit = _modulus(test), _limit(test)
    return modulus / limit if modulus and limit and test.reported and not test.reported.limit_is_lower_bound else None


def _peak(values: Array) -> float | None:
    # No NaN is greater than the first item, so none is taken.
    peak: float = max([-math.inf, *values.tolist()])
    return None if peak == -math.inf else peak


class _Usual(NamedTuple):
    """A quantity's usual range, in a unit of that size."""

    what: str
    low: float
    high: float
    unit: str = ""
    size: float = 1.0


_PROBE_VOLUME = _Usual(marked("probe's volume"), 50, 10_000, " cm³")
_TEST_RANGES: dict[_Usual, Callable[[PressuremeterTest], float | None]] = {
    _Usual(marked("depth"), 0.1, 300, " m"): lambda test: test.depth,
    _Usual(marked("modulus"), 0.1, 100_000, " MPa", MPA): _modulus,
    _Usual(marked("limit pressure"), 0.02, 30, " MPa", MPA): _limit,
    _Usual(marked("ratio of modulus to limit pressure"), 1.5, 1000): _ratio,
    _Usual(marked("greatest pressure"), 0.03, 40, " MPa", MPA): lambda test: _peak(test.readings.pressure),
    _Usual(marked("greatest volume"), 5, 10_000, " cm³"): lambda test: _peak(test.readings.volume),
    _Usual(marked("greatest strain"), 0.7, 150, " %", 0.01): lambda test: _peak(test.readings.radial_strain),
    _Usual(marked("gauge's height"), -5, 50, " m"): lambda test: test.gauge_height,
    _PROBE_VOLUME: lambda test: test.cell_volume,
}
_PROBE_RANGES: dict[_Usual, Callable[[Probe], float | None]] = {
    _Usual(marked("tube's diameter"), 20, 200, " mm", 0.001): lambda probe: probe.tube_diameter,
    _Usual(marked("cell's length"), 80, 1500, " mm", 0.001): lambda probe: probe.cell_length,
    _Usual(marked("membrane's resistance"), 5, 1500, " kPa"): lambda probe: max(probe.membrane.pressure)
    if probe.membrane
    else None,
    _PROBE_VOLUME: lambda probe: probe.cell_volume,
}
# A whole file's middle value has a narrower range than any one test's.
_MIDDLE_LIMIT = (0.1 * MPA, 10 * MPA)


def check_values(findings: Findings) -> None:
    places, tests = [found.place for found in findings.tests], [found.test for found in findings.tests]
    for usual, of_test in _TEST_RANGES.items():
        _check_range(findings, usual, zip(places, map(of_test, tests)))
    for usual, of_probe in _PROBE_RANGES.items():
        _check_range(findings, usual, [(found.place, of_probe(found.probe)) for found in findings.probes])
    weights = [(found.place, found.stratum.unit_weight) for found in findings.strata]
    _check_range(findings, _Usual(marked("unit weight"), 9, 30, " kN/m³"), weights)
    alphas = [(found.place, found.stratum.alpha) for found in findings.strata]
    _check_range(findings, _Usual(marked("rheological factor"), *ALPHA_RANGE), alphas)
    angles = [(found.place, found.stratum.friction_angle) for found in findings.strata]
    _check_range(findings, _Usual(marked("friction angle"), 10, 50, "°"), angles)
    cohesions = [(found.place, found.stratum.cohesion) for found in findings.strata]
    _check_range(findings, _Usual(marked("effective cohesion"), 0, 200, " kPa"), cohesions)
    levels = [(found.place, found.ground_level) for found in findings.borings]
    _check_range(findings, _Usual(marked("ground level"), -450, 6000, " m"), levels)
    waters = [(found.place, found.water_depth) for found in findings.borings]
    _check_range(findings, _Usual(marked("water depth"), 0, 100, " m"), waters)
    _check_middle_limits(findings)
    _check_copied_readings(findings)


def _check_copied_readings(findings: Findings) -> None:
    first_with: dict[bytes, FoundTest] = {}
    for found in findings.tests:
        readings = found.test.readings
        if len(readings) < _FEWEST_COPIED_READINGS:
            continue
        first = first_with.setdefault(
            readings.pressure.tobytes() + readings.volume.tobytes() + readings.radial_strain.tobytes(), found
        )
        if (first.boring, depth_key(first.test.depth)) != (found.boring, depth_key(found.test.depth)):
            findings.warn(
                found.place,
                sentence(
                    "the test of {boring} at {depth:g} m repeats, reading for reading, that of {other} at "
                    "{other_depth:g} m in {place}. Both are stored. Reject one if it is a copy.",
                    boring=found.boring,
                    depth=found.test.depth,
                    other=first.boring,
                    other_depth=first.test.depth,
                    place=first.place,
                ),
            )


def _check_range(findings: Findings, usual: _Usual, measured: Iterable[tuple[Place, float | None]]) -> None:
    what, low, high, unit, size = usual
    odd = [(place, value / size) for place, value in measured if value is not None and not low <= value / size <= high]
    if odd:
        (place, value), others = odd[0], places_named((Remark(place, "") for place, _ in odd[1:]), most=5)
        findings.warn(
            place,
            tr(
                "the {what}, {value:.4g}{unit}, is outside the usual {low:g} to {high:g}{unit}. Check it and its unit.",
                what=tr(what),
                value=value,
                unit=unit,
                low=low,
                high=high,
            )
            + (" " + tr("Likewise: {others}.", others=others) if others else ""),
        )


def _check_middle_limits(findings: Findings) -> None:
    limits: dict[Place, list[float]] = {}
    for found in findings.tests:
        if limit := _limit(found.test):
            limits.setdefault(found.place.table, []).append(limit)
    for origin, values in limits.items():
        middle = float(np.median(values))
        if len(values) >= 3 and not _MIDDLE_LIMIT[0] <= middle <= _MIDDLE_LIMIT[1]:
            findings.warn(
                origin,
                sentence(
                    "the median limit pressure is {median:.3g} MPa, which suggests a wrong unit.", median=middle / MPA
                ),
            )


def lies_in_area_of_use(point: Point, system: str, grid: str) -> bool:
    """Whether a position given in `system` lies where `grid` is meant to be used."""
    with gdal_calls():
        area = crs.reference(grid).GetAreaOfUse()
    if area is None or area.west_lon_degree < -180:
        return True
    try:
        longitude, latitude = crs.rough_degrees([point], system)[0]
    except CalculationError:
        return False
    width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    return bool(
        (longitude - area.west_lon_degree + _AREA_MARGIN) % 360 <= width + 2 * _AREA_MARGIN
        and area.south_lat_degree - _AREA_MARGIN <= latitude <= area.north_lat_degree + _AREA_MARGIN
    )


def check_area_of_use(
    positions: Sequence[tuple[FoundBoring, Point]], system: str, grid: str, findings: Findings
) -> None:
    """One stray boring is found by its distance from the rest; this looks for a mistake that they all share."""
    found, (x, y) = sorted(positions, key=lambda position: position[1])[len(positions) // 2]
    if not lies_in_area_of_use((x, y), system, grid):
        is_swapped = lies_in_area_of_use((y, x), system, grid)
        findings.warn(
            found.place,
            tr(
                "boring {boring} lies outside the area of {system}. {cure}",
                boring=found.name,
                system=crs.name(grid),
                cure=tr("Its coordinates seem to be swapped.") if is_swapped else tr("Check the coordinate system."),
            ),
        )


def check_site(site: Site, touched: set[str], findings: Findings) -> None:
    """Warnings about the borings that this import names, among all of the site's."""
    _check_distances(site, touched, findings)
    _check_names(site.borings, touched, findings)
    if unplaced := [boring.name for boring in site.borings if boring.name in touched and boring.position is None]:
        findings.warn(
            None,
            tr(
                "Kept with no position, and so left off the map: {names}. Import a table of positions.",
                names=listed(unplaced),
            ),
        )


def _check_distances(site: Site, touched: set[str], findings: Findings) -> None:
    placed = {boring.name: boring.position for boring in site.borings if boring.position}
    if len(placed) < 2:
        return
    centre = np.median(list(placed.values()), axis=0)
    distances = {name: math.dist(point, centre) for name, point in placed.items()}
    spread = float(np.median(list(distances.values())))
    far = max(_LEAST_FAR_DISTANCE, _FAR_SPREADS * spread)
    for name, point in placed.items():
        if distances[name] > far and name in touched:
            cure = (
                tr("Its coordinates seem to be swapped.")
                if math.dist(point[::-1], centre) <= far
                else tr("Check its position.")
            )
            findings.warn(
                None,
                sentence(
                    "Boring {name} is {distance:.1f} km from the rest. {cure}",
                    name=name,
                    distance=distances[name] / 1000,
                    cure=cure,
                ),
            )
    if spread > 50_000 and touched & set(placed):
        findings.warn(
            None,
            tr(
                "The borings lie some {distance:.0f} km apart. Check that they share a coordinate system.",
                distance=2 * spread / 1000,
            ),
        )


def _check_names(borings: Sequence[Boring], touched: set[str], findings: Findings) -> None:
    alike: dict[tuple[str, ...], list[str]] = {}
    for boring in borings:
        alike.setdefault(name_parts(boring.name), []).append(boring.name)
    for names in alike.values():
        if len(names) > 1 and touched & set(names):
            spellings = joined(map(quoted, names))
            findings.warn(
                None,
                sentence(
                    "{spellings} are kept as different borings. If they are one, spell them alike.", spellings=spellings
                ),
            )
