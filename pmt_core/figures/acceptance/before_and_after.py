"""The tests before and after a treatment, with the contract's lines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from ... import quantities as q
from ...decisions.acceptance.contract import CRITERIA, Contract, Criterion, usable_values
from ...decisions.acceptance.gain import Gain
from ...decisions.acceptance.verdicts import Acceptance
from ...ground.profile import GroundProfile
from ...language import marked, tr
from .. import log, style
from ..charts.chart import Chart
from ..charts.marks import Keyed
from ..charts.panel import Panel

MARGINS = (0.6, 0.85, 0.12, 0.1)
BEYOND = 2.0
"""The ground is shown this far (m) beyond the range."""
RANGE_COLOUR = "#eef5fa"
AFTER, BEFORE, FAILS = marked("after treatment"), marked("before treatment"), marked("test that fails")
EACH, MEAN, OWN_MEAN = marked("required of each test"), marked("required of the mean"), marked("mean of the tests")
_LOOKS: dict[str, dict[str, Any]] = {
    BEFORE: {"color": style.GREY, "marker": "s", "markersize": 3.5, "markerfacecolor": "white", "linewidth": 0.8},
    AFTER: {"color": style.BLUE, "marker": "o", "markersize": 3.5, "linewidth": 1},
    FAILS: {"color": style.VERMILION, "marker": "^", "markersize": 7, "linestyle": ""},
    EACH: {"color": style.VERMILION, "linewidth": 1.3},
    MEAN: {"color": style.INK, "linewidth": 1.1, "linestyle": "--"},
    OWN_MEAN: {"color": style.BLUE, "linewidth": 1.3, "linestyle": ":"},
}


def draw_acceptance(chart: Chart, contract: Contract, borings: Sequence[tuple[Acceptance, Gain]]) -> None:
    """One boring, whose tests are joined, or several as a cloud. Each must have a range."""
    first = chart.panel(MARGINS, across=(0, 0.48))
    second = chart.panel(MARGINS, across=(0.52, 1), sharey=first)
    keys: set[str] = set()
    for axes, criterion in zip((first, second), CRITERIA):
        keys |= _CriterionPlot(axes, contract, criterion, len(borings) == 1).draw(borings)
    first.set_ylabel((q.ELEVATION if contract.uses_levels else q.DEPTH).caption)
    handles: list[Keyed] = [first.plot([], [], label=tr(key), **look) for key, look in _LOOKS.items() if key in keys]
    handles.append(
        first.fill([], [], facecolor=RANGE_COLOUR, edgecolor=style.SKY, linewidth=1, label=tr("range of the contract"))
    )
    chart.legend_below([*handles, *(first.plot([], [], **look) for look in log.key_looks(keys))], 4)


class _CriterionPlot:
    def __init__(self, axes: Panel, contract: Contract, criterion: Criterion, is_single: bool) -> None:
        self.axes, self.contract, self.criterion, self.is_single = axes, contract, criterion, is_single
        self.keys: set[str] = set()
        self.shown: list[float] = []

    def draw(self, borings: Sequence[tuple[Acceptance, Gain]]) -> set[str]:
        """Returns the keys of the legend that it used."""
        criterion, ends, tops = self.criterion, [], []
        for found, gain in borings:
            top, base = found.depths or (0.0, 0.0)
            ends += [self._height(found, top), self._height(found, base)]
            tops.append(self._height(found, max(min(0.0, gain.rise or 0.0), top - BEYOND)))
            if gain.earlier:
                self._tests(BEFORE, found, gain.earlier, gain.rise or 0.0)
            self._tests(AFTER, found, found.profile, 0.0)
            failing = [(c, one.depth) for one in found.failing for c in one.checks if c.quantity is criterion.quantity]
            self._plot(FAILS, [(check.limit, self._height(found, depth)) for check, depth in failing])
        low, high = min(ends), max(ends)
        self.axes.axhspan(low, high, facecolor=RANGE_COLOUR, zorder=0)
        lines = list(zip((EACH, MEAN), self.contract.required(criterion)))
        if self.is_single and lines[1][1] and (figures := borings[0][0].figures.get(criterion.measure)):
            lines.append((OWN_MEAN, figures.mean))
        for key, value in lines:
            self._plot(key, [(value, low), (value, high)] if value else [])
        if max(self.shown, default=1) > 30 * min(self.shown, default=1):
            self.axes.x.is_log = True
            self.axes.set_xlim(*style.log_limits(self.shown))
        else:
            self.axes.set_xlim(0, 1.08 * max(self.shown, default=1))
        room = 1.15 * BEYOND
        limits = (low - room, max(tops)) if self.contract.uses_levels else (high + room, min(tops))
        self.axes.set(xlabel=style.symbol_label(criterion.quantity), ylim=limits)
        return self.keys

    def _height(self, found: Acceptance, depth: float) -> float:
        return (found.profile.boring.ground_level or 0.0) - depth if self.contract.uses_levels else depth

    def _tests(self, key: str, found: Acceptance, profile: GroundProfile, rise: float) -> None:
        measure, (top, base) = self.criterion.measure, found.depths or (0.0, math.inf)
        tests = usable_values(profile, measure, top - BEYOND - rise, base + BEYOND - rise)
        points = [(one.value, self._height(found, one.depth + rise)) for one in tests]
        self._plot(key, points, **({} if self.is_single else {"linestyle": "", "alpha": 0.75}))
        marks = {
            log.LOWER_BOUND: [at for at, one in zip(points, tests) if one.is_bound],
            log.IN_DOUBT: [at for at, one in zip(points, tests) if self.is_single and measure.is_flagged(one.result)],
        }
        for mark, marked_points in marks.items():
            look = {"color": _LOOKS[key]["color"], "linestyle": "", **log.KEYS[mark]}
            self._plot(mark, marked_points, **look)

    def _plot(self, key: str, points: Sequence[tuple[float, float]], **look: Any) -> None:
        if points:
            values = [self.criterion.quantity.shown(value) for value, _ in points]
            order = {BEFORE: 2, FAILS: 4}.get(key, 3)
            self.axes.plot(values, [y for _, y in points], zorder=order, **{**_LOOKS.get(key, {}), **look})
            self.keys.add(key)
            self.shown += values
