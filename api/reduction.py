"""Reducing one test from arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..pmt_core import errors, units
from ..pmt_core.formats.limits import GREATEST_DEPTH
from ..pmt_core.language import tr
from ..pmt_core.model import enumerations as terms
from ..pmt_core.model import result
from ..pmt_core.model import site as model
from ..pmt_core.reduction import in_use, reduce, setting
from ..pmt_core.reduction.correcting.calibration import GREATEST_PRESSURE
from ..pmt_core.reduction.correcting.correction import POSSIBLE_CELL_VOLUMES
from .arguments import Error, checked_height, checked_number, checked_series
from .records import Calibration, Flag, Result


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
    pressures = checked_series("pressure_kpa", pressure_kpa)
    readings = model.Readings.of(
        pressures,
        volume=checked_series("volume_cm3", volume_cm3, len(pressures)),
        volume_30s=None if volume_30s_cm3 is None else checked_series("volume_30s_cm3", volume_30s_cm3, len(pressures)),
    )
    probe = model.Probe("", membrane=_calibration("membrane", membrane), system=_calibration("system", system))
    is_raw = any(given is not None for given in (membrane, system, gauge_height_m))
    test = model.PressuremeterTest(
        checked_number("depth_m", depth_m, 0, GREATEST_DEPTH),
        readings,
        terms.ReadingState.RAW if is_raw else None,
        cell_volume=checked_number("probe_volume_cm3", probe_volume_cm3, *POSSIBLE_CELL_VOLUMES),
        gauge_height=checked_height("gauge_height_m", gauge_height_m),
    )
    ground = setting.setting_of(
        model.Site(), model.Boring("", water_depth=checked_height("water_depth_m", water_depth_m)), test
    )
    if p0_kpa is not None:
        ground = replace(ground, at_rest_pressure=checked_number("p0_kpa", p0_kpa, 0, GREATEST_PRESSURE))
    return result_record(in_use.result_in_use(test, reduce.reduce_test(test, probe, ground).result, ground))


def result_record(found: result.Result) -> Result:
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


def _calibration(name: str, given: Calibration | None) -> model.Calibration | None:
    if given is None:
        return None
    if not isinstance(given, Calibration):
        raise Error(errors.placed(name, tr("give a Calibration, with its pressures and volumes.")))
    pressures = checked_series(f"{name}.pressure_kpa", given.pressure_kpa)
    volumes = checked_series(f"{name}.volume_cm3", given.volume_cm3, len(pressures))
    if not len(pressures) or np.isnan([pressures, volumes]).any():
        raise Error(errors.placed(name, tr("a calibration needs holds, each with its pressure and its volume.")))
    return model.Calibration(tuple(pressures.tolist()), tuple(volumes.tolist()))
