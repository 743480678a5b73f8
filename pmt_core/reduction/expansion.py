"""A test's curve, zeroed for the design methods."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..expansion import Branch, ExpansionCurve
from ..model import Boring, Site
from ..result import Result
from .point import Point
from .reduce import Reduction, reduce_tests
from .setting import setting_of


def expansion_curves(site: Site, boring: Boring, results: Sequence[Result]) -> list[ExpansionCurve | None]:
    """One for each test, or None where it is rejected or has no readings that can be reduced."""
    jobs = {
        index: (test, site.probe_of(test), setting_of(site, boring, test))
        for index, test in enumerate(boring.tests)
        if len(test.readings) and not results[index].is_rejected
    }
    curves = {
        index: _zeroed(reduction, results[index].at_rest_pressure or jobs[index][2].at_rest_pressure)
        for index, reduction in zip(jobs, reduce_tests(list(jobs.values())))
    }
    return [curves.get(index) for index in range(len(boring.tests))]


def _zeroed(reduction: Reduction, at_rest_pressure: float) -> ExpansionCurve | None:
    curve, branches, elastic = reduction.curve, reduction.branches, reduction.elastic
    if curve is None or branches is None or elastic is None:
        return None
    start, end = elastic.start, elastic.end
    compliance = (end.volume - start.volume) / (end.pressure - start.pressure)
    contact = Point(0, at_rest_pressure, start.volume + compliance * (at_rest_pressure - start.pressure))
    loading = _branch(contact, branches.loading[elastic.first :], curve.cell_volume)
    if loading is None:
        return None
    loop = next((one for one in reduction.loops if one.reload_modulus), None)
    if loop is None:
        return ExpansionCurve(loading)
    reloaded = [point for point in curve.points if loop.bottom.step < point.step < loop.end.step]
    onward = [point for point in branches.loading if point.step > loop.end.step]
    return ExpansionCurve(loading, _branch(loop.bottom, [*reloaded, loop.end, *onward], curve.cell_volume))


def _branch(origin: Point, points: Iterable[Point], cell_volume: float) -> Branch | None:
    kept = [origin]
    for point in points:
        if point.volume > kept[-1].volume and point.pressure > origin.pressure:
            kept.append(point)
    if len(kept) < 2 or cell_volume + origin.volume <= 0:
        return None
    volumes, pressures = np.array([(point.volume, point.pressure) for point in kept]).T
    return Branch((volumes - origin.volume) / (cell_volume + origin.volume), pressures - origin.pressure)
