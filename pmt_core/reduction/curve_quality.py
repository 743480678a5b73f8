"""Faults that show in a curve's shape. FHWA-IP-89-008, §5.4 and §5.7."""

from __future__ import annotations

import math

from ..flags import Flag
from ..result import Result
from ..soils import Soil
from ..terms import Instrument
from . import correlations
from .correction import Curve
from .elastic import ElasticRange, modulus_between
from .holds import strain_at_volume
from .loops import Loop
from .point import Point
from .scatter import slope_error
from .setting import Setting

LEAST_HOLDS = 7
LARGE_HOLE, SMALL_HOLE = 0.2, 0.01
"""Radial strains at contact."""
GREATEST_BEND = 1.15
"""The modulus of the stiffest half of the elastic range, over that of the whole."""
GREATEST_MODULUS_ERROR = 0.05
LEAST_SCATTER = 2.0
"""kPa. A few readings can line up by chance, but no field gauge is better than this."""
USUAL_FRICTION_ANGLE = 35.0


def curve_flags(
    curve: Curve, loading: list[Point], elastic: ElasticRange, contact_volume: float, instrument: Instrument | None
) -> list[Flag]:
    contact_strain = strain_at_volume(contact_volume, curve.cell_volume)
    has_hole = instrument in (None, Instrument.PREBORED)
    volume_gain = elastic.end.volume - elastic.start.volume
    swelling = curve.swelling * (elastic.end.pressure - elastic.start.pressure)
    faults = {
        Flag.FEW_HOLDS: len(loading) < LEAST_HOLDS,
        Flag.SHORT_ELASTIC_RANGE: elastic.last - elastic.first < 2,
        Flag.CURVED_ELASTIC_RANGE: _bend(loading, elastic, curve.cell_volume) > GREATEST_BEND,
        Flag.MODULUS_UNRESOLVED: volume_gain < max(5 * elastic.tolerance.volume, swelling),
        Flag.NOISY: slope_error(elastic.start, elastic.end, max(elastic.tolerance.scatter or 0.0, LEAST_SCATTER))
        > GREATEST_MODULUS_ERROR,
        Flag.NO_YIELD: elastic.last == len(loading) - 1
        and (elastic.last - elastic.first < 3 or elastic.start.pressure > elastic.end.pressure / 2),
        Flag.HOLE_TOO_LARGE: has_hole and contact_strain > LARGE_HOLE,
        Flag.HOLE_TOO_SMALL: has_hole and elastic.first == 0 and contact_strain < SMALL_HOLE,
    }
    return [flag for flag, found in faults.items() if found]


def _bend(loading: list[Point], elastic: ElasticRange, cell_volume: float) -> float:
    points = loading[elastic.first : elastic.last + 1]
    halves = zip(points, points[len(points) // 2 :])
    stiffest = max((modulus_between(a, b, cell_volume) for a, b in halves if b.volume > a.volume), default=0.0)
    return stiffest / elastic.modulus


def loop_flags(loops: list[Loop], elastic: ElasticRange, result: Result, setting: Setting) -> list[Flag]:
    start, end = elastic.start, elastic.end
    inside = [loop for loop in loops if start.step <= loop.top.step < end.step]
    faults = {
        Flag.LOOP_TOO_DEEP: any(_is_too_deep(loop, result, setting) for loop in loops),
        Flag.LOOP_IMPLAUSIBLE: bool(loops) and _is_implausible(loops[0], elastic.modulus),
        Flag.LOOP_IN_ELASTIC_RANGE: sum(one.end.volume - one.top.volume for one in inside)
        > 0.05 * (end.volume - start.volume),
    }
    return [flag for flag, found in faults.items() if found]


def _is_implausible(loop: Loop, modulus: float) -> bool:
    moduli = [value for value in (loop.unload_modulus, loop.reload_modulus) if value]
    return bool(moduli) and (max(moduli) < 0.9 * modulus or max(moduli) > 4 * min(moduli))


def _is_too_deep(loop: Loop, result: Result, setting: Setting) -> bool:
    """Eq. 9 in clay, p3 − p4 ≤ 2·S_u; eq. 10 in sand, p4′/p3′ ≥ K_a. In other ground, passing either will do."""
    top, bottom = loop.top.pressure, loop.bottom.pressure
    net_limit = result.net_limit_pressure
    yields_as_clay = net_limit is not None and top - bottom > 2 * correlations.undrained_strength(net_limit)
    active = math.tan(math.radians(45 - USUAL_FRICTION_ANGLE / 2)) ** 2
    yields_as_sand = bottom - setting.pore_pressure < active * (top - setting.pore_pressure)
    if setting.soil in (Soil.CLAY, Soil.PEAT):
        return yields_as_clay
    if setting.soil in (Soil.SAND, Soil.GRAVEL):
        return yields_as_sand
    return yields_as_clay and yields_as_sand
