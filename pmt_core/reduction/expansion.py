"""A test's curve, zeroed for the design methods as in Briaud, Smith and Meyer, §2.1.3.3."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..model.expansion import Branch, ElasticPart, ExpansionCurve
from ..model.flags import WITHHOLDING, Flag
from ..model.result import Result
from ..model.site import Boring, Probe, Site
from ..units import CM3_PER_M3, MODULUS_PER_SHEAR_MODULUS
from .correcting.correction import Curve
from .correcting.holds import strain_at_volume
from .correcting.point import Point
from .interpreting.loops import MOST_SPARSE_LOOP_POINTS, Loop
from .quality.value_quality import LEAST_NET_LIMIT
from .reduce import Reduction, reduce_tests
from .setting import setting_of

CLEARANCE = 0.1
"""The slope from the origin to a reading is noise, unless the reading is this share of the straight part above it."""
DENSE_LOOP_POINTS = 4


def expansion_curves(site: Site, boring: Boring, results: Sequence[Result]) -> list[ExpansionCurve | None]:
    """A curve for each test, or None where it is rejected, cannot be reduced, or gives an impossible modulus."""
    jobs = {
        index: (test, site.probe_of(test), setting_of(site, boring, test))
        for index, test in enumerate(boring.tests)
        if len(test.readings) and not results[index].is_rejected
    }
    curves: list[ExpansionCurve | None] = [None] * len(boring.tests)
    for (index, (_, probe, setting)), reduction in zip(jobs.items(), reduce_tests(list(jobs.values()))):
        if results[index].withheld_modulus or _has_unseen_objection(reduction.result, results[index]):
            continue
        given = results[index].at_rest_pressure
        curves[index] = _zeroed(reduction, setting.at_rest_pressure if given is None else given, probe)
        if curves[index] is None and Flag.LIMIT_BELOW_AT_REST in results[index].flags:
            curves[index] = _without_strength(results[index].modulus)
    return curves


def _without_strength(modulus: float | None) -> ExpansionCurve | None:
    """A test that never passes the pressure at rest yields at once, and must not be left to its neighbours."""
    if modulus is None:
        return None
    stiffness = max(modulus / MODULUS_PER_SHEAR_MODULUS, 2 * LEAST_NET_LIMIT)
    strains, pressures = [0, LEAST_NET_LIMIT / stiffness, 1], [0, LEAST_NET_LIMIT, LEAST_NET_LIMIT]
    return ExpansionCurve(Branch(np.array(strains), np.array(pressures), stiffness))


def _has_unseen_objection(reduced: Result, in_use: Result) -> bool:
    """Behind a reported modulus, the curve's own may be one that cannot be true."""
    return not WITHHOLDING.intersection(reduced.flags) <= set(in_use.flags)


def _zeroed(reduction: Reduction, at_rest_pressure: float, probe: Probe | None) -> ExpansionCurve | None:
    curve, branches, elastic = reduction.curve, reduction.branches, reduction.elastic
    if curve is None or branches is None or elastic is None:
        return None
    start, end, cell_volume = elastic.start, elastic.end, curve.cell_volume
    loading = _branch(start, end, branches.loading[elastic.first :], at_rest_pressure, cell_volume)
    if loading is None:
        return None
    reloading = None
    if loop := next((one for one in reduction.loops if one.reload_modulus), None):
        line, points = _reloaded(curve, loop, branches.loading)
        reloading = _branch(*line, points, at_rest_pressure, cell_volume)
    radii = (1 + strain_at_volume(point.volume, cell_volume) for point in (start, end))
    length = probe.cell_length if probe and not curve.from_strain else None
    radius = math.sqrt(cell_volume / CM3_PER_M3 / (math.pi * length)) if length and length > 0 else None
    return ExpansionCurve(loading, reloading, ElasticPart(end.pressure - start.pressure, *radii), radius)


def _reloaded(curve: Curve, loop: Loop, loading: list[Point]) -> tuple[tuple[Point, Point], list[Point]]:
    """The ends of the line that has the loop's reload modulus, and the points from the loop's bottom on."""
    bottom, rise = loop.bottom, loop.end.pressure - loop.bottom.pressure
    strain = MODULUS_PER_SHEAR_MODULUS * rise / (loop.reload_modulus or math.inf)
    gain = (curve.cell_volume + bottom.volume) * strain / (1 - strain / 2)
    top = loop.end._replace(volume=bottom.volume + gain)
    onward = [point for point in loading if point.step > loop.end.step]
    inside = [point for point in curve.points if bottom.step <= point.step <= loop.end.step]
    if len(inside) > MOST_SPARSE_LOOP_POINTS:
        # Neighbouring readings of a dense loop differ by less than their noise, so its fitted line stands for them.
        shares = np.linspace(0, 1, DENSE_LOOP_POINTS).tolist()
        inside = [Point(bottom.step, bottom.pressure + x * rise, bottom.volume + x * gain) for x in shares]
        return (bottom, top), [*inside, *onward]
    # The tubing swells by another amount in a loop than on first loading.
    swelling = curve.swelling - curve.loop_swelling
    return (bottom, top), [
        point._replace(volume=point.volume + swelling * min(rise, point.pressure - bottom.pressure))
        for point in (*inside, *onward)
    ]


def _branch(start: Point, end: Point, points: list[Point], at_rest: float, cell_volume: float) -> Branch | None:
    """The branch that begins where the line through `start` and `end` meets the pressure at rest."""
    rise = end.pressure - start.pressure
    compliance = (end.volume - start.volume) / rise
    origin = Point(0, at_rest, start.volume + compliance * (at_rest - start.pressure))
    kept = [origin]
    for point in points:
        least_gain = CLEARANCE * rise * compliance if len(kept) == 1 else 0.0
        if point.volume > kept[-1].volume + least_gain and point.pressure > at_rest + CLEARANCE * rise:
            kept.append(point)
    cavity = cell_volume + origin.volume
    if len(kept) < 2 or cavity <= 0 or compliance <= 0:
        return None
    volumes, pressures = np.array([(point.volume, point.pressure) for point in kept]).T
    return Branch((volumes - origin.volume) / cavity, pressures - at_rest, cavity / compliance)
