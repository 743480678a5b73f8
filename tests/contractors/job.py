"""An invented job: the truth that a workbook states. Lengths are in m, pressures in kPa and volumes in cm³.

Values are rounded as the contractor records them, and None means that the workbook does not give one.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from random import Random

import numpy as np

from .units import FOOT, Units, choose_units

LANGUAGES = {"en": 42, "fr": 38, "es": 5, "it": 5, "pt": 5, "de": 5}
MAIN_LANGUAGES = ("en", "fr")
READING_LAYOUTS = {"sheet per test": 55, "stacked": 15, "side by side": 12, "long table": 18}
RESULT_LAYOUTS = {"one table": 55, "sheet per boring": 45}
BORING_NAMES = {
    "en": ("BH{}", "BH-0{}", "B-{}", "PMT-{}", "BH10{}", "{}"),
    "fr": ("SP{}", "SP{}", "SP-0{}", "PR{}", "FP{}", "SP 10{}"),
}
# The grid, a point in it, and a longitude and latitude in the same country.
REGIONS = {
    "en": ("EPSG:27700", (412000, 287000), (-1.82, 52.48)),
    "us": ("EPSG:32617", (538000, 3104000), (-80.61, 28.06)),
    "fr": ("EPSG:2154", (631000, 6679000), (2.09, 47.21)),
    "es": ("EPSG:25830", (441000, 4474000), (-3.69, 40.41)),
    "it": ("EPSG:25832", (514000, 5034000), (9.18, 45.46)),
    "pt": ("EPSG:25829", (549000, 4451000), (-8.42, 40.21)),
    "de": ("EPSG:25832", (477000, 5551000), (8.68, 50.11)),
}
# The cell's volume, the volume it takes up in the steel tube before contact, and that tube's diameter.
INSTRUMENTS = {"Ménard": (535, 120, 0.063), "TEXAM": (1715, 380, 0.0762), "PENCEL": (185, 24, 0.034)}
SOILS = ("clay", "silt", "sand", "gravel", "marl")


@dataclass(frozen=True)
class Habits:
    """The choices of a contractor that decide what the truth holds. The layouts make the others."""

    language: str
    units: Units
    layout: str
    instrument: str
    calibrations: str
    """ "none", "one pair", "by reference" or "by probe"."""
    curve: str
    """The columns of a test: "plain" (they do not say), "raw", "corrected", "both" or "strain"."""
    position: str
    """ "none", "grid", "degrees" or "sexagesimal"."""
    names_sheets_by_depth: bool

    @property
    def reports_results(self) -> bool:
        return self.layout in RESULT_LAYOUTS


@dataclass(eq=False)
class Calibration:
    kind: str
    reference: str
    columns: dict[str, list[float]]


@dataclass(eq=False)
class Probe:
    name: str
    cell_volume: float
    tube_diameter: float
    membranes: list[Calibration]
    systems: list[Calibration]


@dataclass(eq=False)
class FieldTest:
    depth: float
    probe: Probe | None = None
    membrane: Calibration | None = None
    system: Calibration | None = None
    columns: dict[str, list[float]] = field(default_factory=dict)
    """The readings, by the meaning of their heading. "pressure" and "volume" are as the gauges showed them."""
    results: dict[str, float] = field(default_factory=dict)
    """All of them, though the workbook gives only the job's `reported`."""
    limit_is_lower_bound: bool = False


@dataclass(eq=False)
class Stratum:
    top: float
    base: float
    soil: str


@dataclass(eq=False)
class Boring:
    name: str
    position: tuple[float, float] | None
    ground_level: float | None
    water_depth: float | None
    tests: list[FieldTest] = field(default_factory=list)
    strata: list[Stratum] = field(default_factory=list)


@dataclass(eq=False)
class Job:
    habits: Habits
    crs: str
    probes: list[Probe]
    gauge_height: float | None
    reported: tuple[str, ...]
    gives_volume_30s: bool
    borings: list[Boring] = field(default_factory=list)
    mistakes: dict = field(default_factory=dict)
    """What slips put in a cell, by (subject, aspect, index): a wrong value, `BLANK` or `MISTYPED`."""
    repeats: dict[FieldTest, FieldTest] = field(default_factory=dict)
    """A second test that is written after the first at its depth, and is no part of the truth."""

    @property
    def tests(self) -> list[FieldTest]:
        return [test for boring in self.borings for test in boring.tests]

    @property
    def calibrations(self) -> list[Calibration]:
        return [one for probe in self.probes for one in probe.membranes + probe.systems]

    def written_tests(self, boring: Boring) -> list[FieldTest]:
        return [one for test in boring.tests for one in (test, self.repeats.get(test)) if one]


def pick(rng: Random, weights: dict):
    return rng.choices(list(weights), list(weights.values()))[0]


def invent_job(rng: Random) -> Job:
    habits = _habits(rng)
    length, is_main = habits.units.length, habits.language in MAIN_LANGUAGES
    crs, grid, degrees = REGIONS["us" if length is FOOT else habits.language]
    has_gauge = is_main and not habits.reports_results and rng.random() < 0.3
    job = Job(
        habits,
        crs,
        probes=[] if habits.reports_results else _probes(rng, habits),
        gauge_height=length.recorded(rng.uniform(0.6, 1.4)) if has_gauge else None,
        reported=_reported(rng, is_main) if habits.reports_results else (),
        gives_volume_30s=habits.instrument == "Ménard"
        and habits.curve not in ("corrected", "strain")
        and rng.random() < 0.8,
    )
    pattern = rng.choice(BORING_NAMES.get(habits.language, ("S{}", "S-{}", "P{}")))
    count = rng.randint(1, 4) if habits.reports_results else rng.choice([1, 1, 1, 2, 2, 3])
    has_water, has_level = rng.random() < 0.65, rng.random() < (0.25 if habits.position == "none" else 0.8)
    has_strata = habits.reports_results and is_main and rng.random() < 0.65
    if habits.position == "none" and count > 1 and habits.layout == "one table":
        has_level = False
    for number in sorted(rng.sample(range(1, 10), count)):
        boring = Boring(
            pattern.format(number),
            _position(rng, habits.position, grid, degrees),
            ground_level=length.recorded(rng.uniform(25, 140)) if has_level else None,
            water_depth=length.recorded(rng.uniform(0.7, 6)) if has_water and rng.random() < 0.9 else None,
        )
        job.borings.append(boring)
        for depth in _depths(rng, habits):
            boring.tests.append(invent_test(rng, job, depth))
        if has_strata:
            boring.strata = _strata(rng, habits, boring.tests[-1].depth + 1)
    return job


def _habits(rng: Random) -> Habits:
    language = pick(rng, LANGUAGES)
    is_main = language in MAIN_LANGUAGES
    reports_results = rng.random() < 0.25
    calibrations = pick(rng, {"none": 32, "one pair": 40, "by reference": 16 * is_main, "by probe": 12})
    if calibrations == "none":
        curve = pick(rng, {"plain": 35, "corrected": 30, "both": 20 * is_main, "strain": 15 * is_main})
    else:
        curve = pick(rng, {"plain": 65, "raw": 12 * is_main, "both": 20 * is_main, "corrected": 3})
    menard_share = 45 if language == "en" else 400
    return Habits(
        language,
        choose_units(rng, language),
        layout=pick(rng, RESULT_LAYOUTS if reports_results else READING_LAYOUTS),
        instrument=pick(rng, {"Ménard": menard_share, "TEXAM": 30, "PENCEL": 25}),
        calibrations="none" if reports_results else calibrations,
        curve=curve,
        position=pick(
            rng,
            {"none": 15 if reports_results else 200, "grid": 55, "degrees": 15 * is_main, "sexagesimal": 15 * is_main},
        ),
        names_sheets_by_depth=rng.random() < 0.65,
    )


def _reported(rng: Random, is_main: bool) -> tuple[str, ...]:
    limits = rng.choice([["limit_pressure"], ["net_limit_pressure"], ["limit_pressure", "net_limit_pressure"]])
    creep = "net_creep_pressure" if is_main and limits == ["net_limit_pressure"] else "creep_pressure"
    optional = {creep: 0.7, "at_rest_pressure": 0.25 * is_main}
    return ("modulus", *limits, *(name for name, share in optional.items() if rng.random() < share))


def _position(rng: Random, kind: str, grid: tuple, degrees: tuple) -> tuple[float, float] | None:
    if kind == "none":
        return None
    if kind == "grid":
        return tuple(round(origin + rng.uniform(0, 300), 2) for origin in grid)
    return tuple(round(origin + rng.uniform(0, 0.003), 6) for origin in degrees)


def _depths(rng: Random, habits: Habits) -> list[float]:
    unit = habits.units.length
    first, step = (
        rng.choice(one) for one in ([[3, 5, 7.5], [2.5, 5]] if unit is FOOT else [[1, 1.5, 2, 2.8], [1, 1.5, 2]])
    )
    count = rng.randint(3, 9) if habits.reports_results else rng.randint(2, 4)
    return [unit.recorded((first + index * step) * unit.factor) for index in range(count)]


def _strata(rng: Random, habits: Habits, bottom: float) -> list[Stratum]:
    soils = ["fill", *rng.sample(SOILS, rng.randint(1, 3))]
    shares = [0, *((index + rng.uniform(-0.2, 0.2)) / len(soils) for index in range(1, len(soils))), 1]
    depths = [habits.units.length.recorded(share * bottom) for share in shares]
    return [Stratum(*one) for one in zip(depths, depths[1:], soils)]


def _probes(rng: Random, habits: Habits) -> list[Probe]:
    nominal, contact, diameter = INSTRUMENTS[habits.instrument]
    pattern = rng.choice(["S-60-{}", "N{}", "60G-0{}", "A1{}", "210{}"])
    pairs = {"none": (0, 0), "by reference": rng.choice([(2, 1), (2, 2), (1, 2)])}.get(habits.calibrations, (1, 1))
    letters = ("E", "C") if habits.language == "fr" else rng.choice([("M", "S"), ("CAL-1", "CAL-2")])
    probes = []
    for index in range(2 if habits.calibrations == "by probe" else 1):
        volume = habits.units.cell_volume.recorded(round(nominal * rng.uniform(0.97, 1.03)))
        first = index + 1
        membranes = [_membrane(rng, habits.units, f"{letters[0]}{first + n}", nominal) for n in range(pairs[0])]
        systems = [_system(rng, habits.units, f"{letters[1]}{first + n}", contact) for n in range(pairs[1])]
        probes.append(Probe(pattern.format(index + 3), volume, diameter, membranes, systems))
    return probes


def _membrane(rng: Random, units: Units, reference: str, cell_volume: float) -> Calibration:
    count, highest, largest = rng.randint(6, 10), rng.uniform(60, 130), cell_volume * rng.uniform(1.4, 1.6)
    shares = [index / (count - 1) for index in range(count)]
    volumes = [largest * (0.4 * share + 0.6 * share**2) for share in shares]
    return _calibration("membrane", reference, units, [highest * share for share in shares], volumes)


def _system(rng: Random, units: Units, reference: str, contact: float) -> Calibration:
    pressures = [0, 250, *range(500, rng.choice([3001, 4001, 5001]), 500)]
    contact, compliance = contact * rng.uniform(0.9, 1.1), contact * rng.uniform(1.5e-5, 4e-5)
    volumes = [contact * (1 - math.exp(-pressure / 110)) + compliance * pressure for pressure in pressures]
    return _calibration("system", reference, units, pressures, volumes)


def _calibration(kind: str, reference: str, units: Units, pressures: list, volumes: list) -> Calibration:
    columns = {
        "pressure": [units.pressure.recorded(one) for one in pressures],
        "volume": [units.volume.recorded(one) for one in volumes],
        "volume_30s": [units.volume.recorded(one * 0.99) for one in volumes],
        "volume_15s": [units.volume.recorded(one * 0.98) for one in volumes],
    }
    return Calibration(kind, reference, columns)


def invent_test(rng: Random, job: Job, depth: float) -> FieldTest:
    units, turn = job.habits.units, len(job.tests)
    at_rest = units.pressure.recorded(10 * depth)
    net_limit = units.pressure.recorded(rng.uniform(550, 1500) + 90 * depth)
    net_creep = units.pressure.recorded(net_limit * rng.uniform(0.5, 0.65))
    results = {
        "modulus": units.modulus.recorded(round(net_limit * rng.uniform(8, 16), -2)),
        "limit_pressure": net_limit + at_rest,
        "net_limit_pressure": net_limit,
        "creep_pressure": net_creep + at_rest,
        "net_creep_pressure": net_creep,
        "at_rest_pressure": at_rest,
    }
    if job.habits.reports_results:
        return FieldTest(depth, results=results, limit_is_lower_bound=rng.random() < 0.1)
    # Taken in turns, so that every probe and calibration is used.
    probe = job.probes[turn % len(job.probes)]
    membrane, system = (kind[turn % len(kind)] if kind else None for kind in (probe.membranes, probe.systems))
    test = FieldTest(depth, probe, membrane, system, results=results)
    test.columns = _readings(rng, job.habits, test)
    return test


def _curve(rng: Random, results: dict, cell_volume: float) -> tuple[list[float], list[float]]:
    """Contact with the wall, a straight line up to the creep pressure, then 1/V falling in line with the pressure."""
    creep, limit = results["creep_pressure"], results["limit_pressure"]
    contact_pressure, contact = 0.15 * limit, cell_volume * rng.uniform(0.1, 0.18)
    at_creep = contact + 2.66 * (cell_volume + contact) * (creep - contact_pressure) / results["modulus"]
    at_limit = cell_volume + 2 * contact
    shares = [index / 20 for index in range(1, 21)]
    pressures = [0, contact_pressure / 3, contact_pressure, creep, *(creep + one * (limit - creep) for one in shares)]
    volumes = [0, 0.7 * contact, contact, at_creep, *(1 / ((1 - one) / at_creep + one / at_limit) for one in shares)]
    return pressures, volumes


def _readings(rng: Random, habits: Habits, test: FieldTest) -> dict[str, list[float]]:
    cell_volume, units = test.probe.cell_volume, habits.units
    curve_pressures, curve_volumes = _curve(rng, test.results, cell_volume)
    if habits.instrument == "Ménard":
        step = 25 * round(curve_pressures[-1] / rng.randint(10, 14) / 25)
        pressure = np.arange(0, curve_pressures[-1], step)
        volume = np.interp(pressure, curve_pressures, curve_volumes).round()
    else:
        volume = np.arange(rng.randint(14, 22)) * 5.0 * round(cell_volume / 200)
        pressure = np.interp(volume, curve_volumes, curve_pressures)
        if rng.random() < 0.3:
            pressure = np.append(pressure, pressure[-1] * np.array([0.7, 0.45, 0.2]))
            volume = np.append(volume, volume[-1] * np.array([0.985, 0.96, 0.91]))
    creep = volume * (0.01 + 0.12 * np.maximum(pressure / test.results["limit_pressure"] - 0.55, 0))
    if test.membrane:
        membrane_loss = np.interp(volume, test.membrane.columns["volume"], test.membrane.columns["pressure"])
        compliance = np.polyfit(test.system.columns["pressure"][3:], test.system.columns["volume"][3:], 1)[0]
    else:
        membrane_loss, compliance = 70 * volume / cell_volume, 6e-6 * cell_volume
    corrected_volume = volume - compliance * pressure
    columns = {
        "pressure": (pressure, units.pressure),
        "volume": (volume, units.volume),
        "volume_30s": (volume - creep, units.volume),
        "volume_15s": (volume - 1.8 * creep, units.volume),
        "guard_pressure": (np.maximum(pressure - 100 + 10 * test.depth, 0), units.pressure),
        "corrected_pressure": (pressure + 9.81 * (test.depth + 1) - membrane_loss, units.pressure),
        "corrected_volume": (corrected_volume, units.volume),
        "strain": (np.sqrt(1 + corrected_volume / cell_volume) - 1, units.strain),
    }
    return {name: [unit.recorded(one) for one in values.tolist()] for name, (values, unit) in columns.items()}
