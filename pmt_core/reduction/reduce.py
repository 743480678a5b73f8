"""A test, from its readings to its result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..model.enumerations import LimitMethod, Source
from ..model.flags import worst_first
from ..model.result import Result
from ..model.site import PressuremeterTest, Probe
from .correcting.branches import Branches, branches_of
from .correcting.correction import Curve, corrected_curve
from .correcting.holds import UnreducibleError
from .interpreting.creep import CreepPressure, creep_exponent, creep_pressure
from .interpreting.elastic import Contact, ElasticRange, contact_of, elastic_range
from .interpreting.hyperbola import DoubleHyperbola, fit_double_hyperbolas
from .interpreting.limit import LimitPressure, limit_pressure
from .interpreting.loops import Loop, loops_of
from .quality.curve_quality import curve_flags, loop_flags
from .quality.value_quality import LEAST_NET_LIMIT, completed
from .setting import Setting

_EMPTY_AUTOMATIC, _EMPTY_MANUAL = Result(Source.AUTOMATIC), Result(Source.MANUAL)


@dataclass(frozen=True)
class Reduction:
    """The result with every step that led to it. Steps that could not be taken are None."""

    result: Result
    curve: Curve | None = None
    branches: Branches | None = None
    elastic: ElasticRange | None = None
    contact: Contact | None = None
    creep: CreepPressure | None = None
    limit: LimitPressure | None = None
    loops: list[Loop] = field(default_factory=list)


def reduce_test(test: PressuremeterTest, probe: Probe | None, setting: Setting) -> Reduction:
    """Never raises for bad readings: a test that cannot be reduced has no values, and a flag that says why."""
    return reduce_tests([(test, probe, setting)])[0]


def reduce_tests(jobs: Sequence[tuple[PressuremeterTest, Probe | None, Setting]]) -> list[Reduction]:
    """Gives what `reduce_test` gives for each, and is quicker for all the tests of a boring."""
    begun = [_begin(*job) for job in jobs]
    hyperbolas = fit_double_hyperbolas([one.branches.moving if one.branches and one.elastic else [] for one in begun])
    return [_finish(one, fit, test, setting) for one, fit, (test, _, setting) in zip(begun, hyperbolas, jobs)]


def _begin(test: PressuremeterTest, probe: Probe | None, setting: Setting) -> Reduction:
    empty = _EMPTY_MANUAL if test.picks.steer_reduction else _EMPTY_AUTOMATIC
    curve = branches = None
    try:
        curve = corrected_curve(test, probe, setting.site_has_calibrations)
        branches = branches_of(curve, test.picks.left_out)
        return Reduction(empty, curve, branches, elastic_range(curve, branches, test, setting))
    except UnreducibleError as error:
        flags = (error.flag, *(curve.flags if curve else ()), *(branches.flags if branches else ()))
        return Reduction(completed(empty.changed(flags=flags), test, setting), curve, branches)


def _finish(
    begun: Reduction, hyperbola: DoubleHyperbola | None, test: PressuremeterTest, setting: Setting
) -> Reduction:
    curve, branches, elastic = begun.curve, begun.branches, begun.elastic
    if curve is None or branches is None or elastic is None:
        return begun
    loading = branches.loading
    contact = contact_of(branches, elastic)
    contact_volume = contact.volume if contact else elastic.start.volume
    creep = creep_pressure(loading, elastic, test.picks.creep_pressure)
    limit = limit_pressure(branches, elastic, creep.pressure, curve.cell_volume, test.picks, hyperbola)
    loops = loops_of(curve, branches.loops, loading, contact_volume)
    shape_flags = curve_flags(curve, branches, elastic, contact_volume, test, setting.soil)
    result = begun.result.changed(
        modulus=elastic.modulus,
        elastic_start=elastic.start.pressure,
        elastic_end=elastic.end.pressure,
        contact_pressure=contact.pressure if contact else None,
        creep_pressure=creep.pressure if creep.pressure > 0 else None,
        creep_is_lower_bound=creep.is_lower_bound,
        creep_exponent=creep_exponent(curve.points, contact_volume),
        unload_modulus=loops[0].unload_modulus if loops else None,
        reload_modulus=loops[0].reload_modulus if loops else None,
        flags=(*curve.flags, *branches.flags, *elastic.flags, *shape_flags, *creep.flags, *limit.flags),
        **_limit_values(limit),
    )
    result = completed(result, test, setting)
    if loops:
        result = result.changed(flags=worst_first([*result.flags, *loop_flags(loops, elastic, result, setting)]))
    return Reduction(result, curve, branches, elastic, contact, creep, limit, loops)


def _limit_values(limit: LimitPressure) -> dict[str, Any]:
    pressures = {method: found.limit_pressure for method, found in limit.extrapolations.items()}
    return {
        "limit_pressure": limit.pressure if limit.pressure > 0 else LEAST_NET_LIMIT,
        "limit_is_lower_bound": limit.method is LimitMethod.LOWER_BOUND,
        "limit_method": limit.method,
        "reciprocal_limit": pressures.get(LimitMethod.RECIPROCAL),
        "hyperbola_limit": pressures.get(LimitMethod.DOUBLE_HYPERBOLA),
        "log_volume_limit": pressures.get(LimitMethod.LOG_VOLUME),
    }
