"""Faults that show in a curve's shape. FHWA-IP-89-008, §5.4 and §5.7."""

from __future__ import annotations

import math

from ...ground.strength import undrained_strength
from ...model.enumerations import Instrument
from ...model.flags import Flag
from ...model.result import Result
from ...model.site import PressuremeterTest
from ...model.soils import Soil
from ..correcting.branches import Branches
from ..correcting.correction import Curve
from ..correcting.holds import strain_at_volume
from ..correcting.point import Point
from ..interpreting.elastic import GREATEST_BEND, ElasticRange, given_at_rest_pressure, modulus_between
from ..interpreting.loops import Loop
from ..interpreting.scatter import slope_error
from ..setting import Setting
from .withholding import exceeds_loops

LEAST_HOLDS = 7
LARGE_HOLE, SMALL_HOLE = 0.2, 0.01
"""Radial strains at contact."""
GREATEST_MODULUS_ERROR = 0.05
LEAST_SCATTER = 2.0
"""kPa. A few readings can line up by chance, but no field gauge is better than this."""
USUAL_FRICTION_ANGLE = 35.0
MAY_HAVE_YIELDED, HAS_YIELDED = 0.5, 0.75
"""Shares of the net limit pressure."""
TINY_STRAIN, GIVING_WAY = 0.01, 2.0
"""A soil needs far more radial strain than this before it turns so many times softer."""


def curve_flags(
    curve: Curve,
    branches: Branches,
    elastic: ElasticRange,
    contact_volume: float,
    test: PressuremeterTest,
    soil: Soil | None,
) -> list[Flag]:
    loading = branches.loading
    contact_strain = strain_at_volume(contact_volume, curve.cell_volume)
    has_hole = test.instrument in (None, Instrument.PREBORED)
    volume_gain = elastic.end.volume - elastic.start.volume
    swelling = curve.swelling * (elastic.end.pressure - elastic.start.pressure)
    unread = _unread_share(branches, elastic, given_at_rest_pressure(test))
    faults = {
        Flag.FEW_HOLDS: len(branches.moving) < LEAST_HOLDS,
        Flag.SHORT_ELASTIC_RANGE: elastic.last - elastic.first < 2,
        Flag.CURVED_ELASTIC_RANGE: _bend(loading, elastic, curve.cell_volume) > GREATEST_BEND,
        Flag.ELASTIC_RANGE_LATE: MAY_HAVE_YIELDED < unread <= HAS_YIELDED,
        Flag.ELASTIC_RANGE_MISSED: unread > HAS_YIELDED,
        Flag.YIELDS_AT_TINY_STRAIN: soil is not Soil.ROCK and _yields_at_tiny_strain(curve, loading, elastic),
        Flag.MODULUS_UNRESOLVED: volume_gain < max(5 * elastic.tolerance.volume, swelling),
        Flag.NOISY: slope_error(elastic.start, elastic.end, max(elastic.tolerance.scatter or 0.0, LEAST_SCATTER))
        > GREATEST_MODULUS_ERROR,
        Flag.NO_YIELD: elastic.last == len(loading) - 1
        and (elastic.last - elastic.first < 3 or elastic.start.pressure > elastic.end.pressure / 2),
        Flag.HOLE_TOO_LARGE: has_hole and contact_strain > LARGE_HOLE,
        Flag.HOLE_TOO_SMALL: has_hole and elastic.first <= elastic.earliest and contact_strain < SMALL_HOLE,
    }
    return [flag for flag, found in faults.items() if found]


def _unread_share(branches: Branches, elastic: ElasticRange, at_rest: float | None) -> float:
    """How far the first reading at which the probe has moved lies from lift-off towards the highest pressure."""
    if branches.lift_off is None or elastic.first < branches.still_count or elastic.last == len(branches.loading) - 1:
        return 0.0
    datum, moving = max(branches.lift_off.pressure, at_rest or 0.0), branches.moving
    unread = moving[0].pressure - datum
    return unread / (max(point.pressure for point in moving) - datum) if unread > 0 else 0.0


def _yields_at_tiny_strain(curve: Curve, loading: list[Point], elastic: ElasticRange) -> bool:
    """This happens when strains that are fractions are taken for percentages."""
    beyond = loading[elastic.last :]
    middle, last = beyond[(len(beyond) - 1) // 2], beyond[-1]
    on_elastic_line = elastic.line.slope * (last.volume - middle.volume)
    gives_way = len(beyond) > 2 and on_elastic_line > GIVING_WAY * max(0.0, last.pressure - middle.pressure)
    return gives_way and strain_at_volume(last.volume, curve.cell_volume) < TINY_STRAIN


def _bend(loading: list[Point], elastic: ElasticRange, cell_volume: float) -> float:
    """The modulus of the stiffest half of the elastic range, over that of the whole."""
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
        Flag.MODULUS_ABOVE_LOOPS: exceeds_loops(
            elastic.modulus, (value for loop in loops for value in (loop.unload_modulus, loop.reload_modulus))
        ),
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
    yields_as_clay = net_limit is not None and top - bottom > 2 * undrained_strength(net_limit)
    active = math.tan(math.radians(45 - USUAL_FRICTION_ANGLE / 2)) ** 2
    yields_as_sand = bottom - setting.pore_pressure < active * (top - setting.pore_pressure)
    if setting.soil in (Soil.CLAY, Soil.PEAT):
        return yields_as_clay
    if setting.soil in (Soil.SAND, Soil.GRAVEL):
        return yields_as_sand
    return yields_as_clay and yields_as_sand
