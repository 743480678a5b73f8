"""The public Python API, for what Processing cannot give a script. It needs no QGIS. See docs/reference/python-api.md.

Names here keep their meaning in every release. Records may gain fields, and functions may gain optional keywords.
"""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from .pmt_core import errors, units
from .pmt_core.formats.limits import GREATEST_DEPTH
from .pmt_core.language import tr
from .pmt_core.model import enumerations as terms
from .pmt_core.model import result
from .pmt_core.model import site as model
from .pmt_core.reduction import in_use, reduce, setting
from .pmt_core.reduction.correcting.calibration import GREATEST_PRESSURE
from .pmt_core.reduction.correcting.correction import POSSIBLE_CELL_VOLUMES

__all__ = ["Boring", "Calibration", "Error", "Flag", "PressuremeterTest", "Result", "Site", "read_site", "reduce_test"]


class Error(Exception):
    """Bad input, or a site that cannot be read. The message names the place and the cause."""


@dataclass(frozen=True)
class Flag:
    name: str
    """The same in every language and release, such as "LIMIT_UNCERTAIN"."""
    severity: str
    """One of "note", "doubt" and "fault"."""
    message: str


@dataclass(frozen=True)
class Result:
    """Values are named as the fields of pmt:reduce are. One that is unknown is None, and a flag says why."""

    em_mpa: float | None
    pl_mpa: float | None
    pl_net_mpa: float | None
    pf_mpa: float | None
    pf_net_mpa: float | None
    p0_mpa: float | None
    em_is_lower_bound: bool
    pl_is_lower_bound: bool
    pf_is_lower_bound: bool
    source: str
    """One of "reported", "automatic" and "manual"."""
    rejected: bool
    """By the engineer. It keeps its values, but no map or design uses them."""
    flags: tuple[Flag, ...]
    """Worst first."""


@dataclass(frozen=True)
class PressuremeterTest:
    depth_m: float
    result: Result


@dataclass(frozen=True)
class Boring:
    name: str
    x: float | None
    y: float | None
    ground_level_m: float | None
    water_depth_m: float | None
    tests: tuple[PressuremeterTest, ...]
    """From the top down."""


@dataclass(frozen=True)
class Site:
    borings: tuple[Boring, ...]
    crs_wkt: str | None


@dataclass(frozen=True)
class Calibration:
    """The holds of one calibration, in the order they were taken."""

    pressure_kpa: Sequence[float]
    volume_cm3: Sequence[float]


def read_site(path: str | os.PathLike[str]) -> Site:
    """A site's GeoPackage, with the results that maps and designs would use now: stale ones are computed anew."""
    from .pmt_core.store import sites

    try:
        site = sites.read_site(Path(path))
        return Site(tuple(_boring(site, boring) for boring in site.borings), site.crs_wkt)
    except errors.PressuremeterError as error:
        raise Error(str(error)) from error


def reduce_test(
    pressure_kpa: Sequence[float],
    volume_cm3: Sequence[float],
    *,
    depth_m: float,
    probe_volume_cm3: float,
    volume_30s_cm3: Sequence[float] | None = None,
    membrane: Calibration | None = None,
    system: Calibration | None = None,
    gauge_height_m: float | None = None,
    water_depth_m: float | None = None,
    p0_kpa: float | None = None,
) -> Result:
    """One prebored test, by the automatic rules of pmt:reduce.

    With no calibration and no gauge height, the readings are taken as corrected. Without `p0_kpa`, the pressure at
    rest follows from the depth and the water. A curve that cannot be reduced gives no values, and a flag.
    """
    pressures = _series("pressure_kpa", pressure_kpa)
    readings = model.Readings.of(
        pressures,
        volume=_series("volume_cm3", volume_cm3, len(pressures)),
        volume_30s=None if volume_30s_cm3 is None else _series("volume_30s_cm3", volume_30s_cm3, len(pressures)),
    )
    probe = model.Probe("", membrane=_calibration("membrane", membrane), system=_calibration("system", system))
    is_raw = any(given is not None for given in (membrane, system, gauge_height_m))
    test = model.PressuremeterTest(
        _number("depth_m", depth_m, 0, GREATEST_DEPTH),
        readings,
        terms.ReadingState.RAW if is_raw else None,
        cell_volume=_number("probe_volume_cm3", probe_volume_cm3, *POSSIBLE_CELL_VOLUMES),
        gauge_height=_height("gauge_height_m", gauge_height_m),
    )
    ground = setting.setting_of(
        model.Site(), model.Boring("", water_depth=_height("water_depth_m", water_depth_m)), test
    )
    if p0_kpa is not None:
        ground = replace(ground, at_rest_pressure=_number("p0_kpa", p0_kpa, 0, GREATEST_PRESSURE))
    return _result(in_use.result_in_use(test, reduce.reduce_test(test, probe, ground).result, ground))


def _boring(site: model.Site, boring: model.Boring) -> Boring:
    x, y = boring.position or (None, None)
    results = in_use.results_of(site, boring)
    tests = tuple(PressuremeterTest(test.depth, _result(found)) for test, found in zip(boring.tests, results))
    return Boring(boring.name, x, y, boring.ground_level, boring.water_depth, tests)


def _result(found: result.Result) -> Result:
    return Result(
        em_mpa=_in_mpa(found.modulus),
        pl_mpa=_in_mpa(found.limit_pressure),
        pl_net_mpa=_in_mpa(found.net_limit_pressure),
        pf_mpa=_in_mpa(found.creep_pressure),
        pf_net_mpa=_in_mpa(found.net_creep_pressure),
        p0_mpa=_in_mpa(found.at_rest_pressure),
        em_is_lower_bound=bool(found.modulus_is_lower_bound),
        pl_is_lower_bound=bool(found.limit_is_lower_bound),
        pf_is_lower_bound=bool(found.creep_is_lower_bound),
        source=found.source.value,
        rejected=found.is_rejected,
        flags=tuple(Flag(flag.name, flag.severity.name.lower(), flag.message) for flag in found.flags),
    )


def _in_mpa(kpa: float | None) -> float | None:
    return None if kpa is None else float(kpa) / units.KPA_PER_MPA


def _number(name: str, value: Any, least: float, most: float) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not least <= number <= most:
        raise Error(errors.placed(name, tr("give a number from {least:,.0f} to {most:,.0f}.", least=least, most=most)))
    return number


def _height(name: str, value: float | None) -> float | None:
    return None if value is None else _number(name, value, -GREATEST_DEPTH, GREATEST_DEPTH)


def _series(name: str, values: Any, count: int | None = None) -> model.Array:
    """None and NaN are empty cells, as are the masked cells of a masked array."""
    try:
        series = np.ma.filled(np.ma.array(values, dtype=float), np.nan)
    except (TypeError, ValueError, OverflowError):
        series = np.array(np.nan)
    if series.ndim != 1 or np.isinf(series).any():
        raise Error(errors.placed(name, tr("give a flat list of finite numbers.")))
    if count is not None and len(series) != count:
        cause = tr("give one value for each pressure: {count}, and not {given}.", count=count, given=len(series))
        raise Error(errors.placed(name, cause))
    return series


def _calibration(name: str, given: Calibration | None) -> model.Calibration | None:
    if given is None:
        return None
    if not isinstance(given, Calibration):
        raise Error(errors.placed(name, tr("give a Calibration, with its pressures and volumes.")))
    pressures = _series(f"{name}.pressure_kpa", given.pressure_kpa)
    volumes = _series(f"{name}.volume_cm3", given.volume_cm3, len(pressures))
    if not len(pressures) or np.isnan([pressures, volumes]).any():
        raise Error(errors.placed(name, tr("a calibration needs holds, each with its pressure and its volume.")))
    return model.Calibration(tuple(pressures.tolist()), tuple(volumes.tolist()))
