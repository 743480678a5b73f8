"""All of a site's tests against depth or level, coloured by formation, with each formation's values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D

from .. import quantities as q
from ..formations.model import GroundModel
from ..formations.values import DESIGN_MEASURES, FormationValues, RetainedValue, Sample
from ..ground.slices import Measure
from ..language import marked, tr, trn
from ..model.formations import span_at
from ..model.result import VALUES
from ..model.site import Array, Boring
from ..quantities import Quantity, UnitSystem
from . import style
from .fitting.legends import LINE_HEIGHT, columns_within
from .formation_colours import formation_colours
from .log import LOWER_BOUND, REJECTED, add_figure_legend

LEFT, BELOW, RIGHT, ABOVE = 0.55, 0.47, 0.12, 0.1
"""In inches."""
LONGEST_NAME = 30
NO_FORMATION_COLOUR = "#b5b5b5"
MEAN, CHARACTERISTIC, RETAINED = marked("mean"), marked("characteristic"), marked("retained")
NO_FORMATION = marked("in no formation")
_LINES: dict[str, dict[str, Any]] = {
    RETAINED: {"linestyle": "-", "linewidth": 3.2, "alpha": 0.6, "solid_capstyle": "butt"},
    CHARACTERISTIC: {"linestyle": (0, (4, 2)), "linewidth": 1.1},
    MEAN: {"linestyle": (0, (1, 1.3)), "linewidth": 1.3},
}
_MARKS: dict[str | None, dict[str, Any]] = {
    None: {"marker": "o", "markeredgewidth": 0},
    LOWER_BOUND: {"marker": ">", "markerfacecolor": "white"},
    REJECTED: {"marker": "x"},
}


@dataclass
class Panel:
    """The plot of one value. `points` has a row for each of the `samples`, in the axes' own units."""

    axes: Any
    samples: list[Sample] = field(default_factory=list)
    points: Array = field(default_factory=lambda: np.empty((0, 2)))


def draw_formations(
    figure: Any,
    model: GroundModel,
    units: UnitSystem,
    by_level: bool = False,
    only: str | None = None,
    whole_site: Sequence[FormationValues] | None = None,
    with_names: bool = True,
) -> list[Panel]:
    """Returns the panels of E_M and p_L*, or none if there is nothing to plot.

    `only` singles out a formation. Where `model` has only some of the borings, `whole_site` gives the retained values.
    """
    height = _Height((q.ELEVATION if by_level else q.DEPTH).in_units(units), by_level)
    groups = _samples_by_formation(model, height, only)
    values = [one for one in model.values if only in (None, one.formation.name)]
    reaches = _reaches(model.site.borings, groups, height)
    if not groups and not any(one.formation.name in reaches for one in values):
        style.show_message(figure, tr("There is no test to show."))
        return []
    colours: dict[str | None, str] = {None: NO_FORMATION_COLOUR}
    colours.update(formation_colours(model.site.formations).items())
    handles = _handles(groups, values, colours, with_names)
    columns = columns_within([handle.get_label() for handle in handles], figure.get_figwidth())
    unplaced = sum(bool(boring.tests) and not height.is_known(boring) for boring in model.site.borings)
    margins = LEFT, BELOW + LINE_HEIGHT * math.ceil(len(handles) / columns), RIGHT, ABOVE + LINE_HEIGHT * bool(unplaced)
    first, second = _axes(figure, margins)
    retained = {one.formation.name: one.retained for one in whole_site or model.values}
    panels = []
    for axes, measure in zip((first, second), DESIGN_MEASURES):
        quantity = VALUES[measure.attribute].quantity.in_units(units)
        panel = _plot_tests(axes, groups, measure, quantity, height, colours)
        lines = []
        for one in (one for one in values if one.formation.name in reaches):
            name = one.formation.name
            for kind, value in _line_values(one.retained[measure], retained[name][measure]).items():
                lines.append(quantity.shown(value))
                colour = colours[name] if kind == RETAINED else _darker(colours[name])
                axes.plot([lines[-1]] * 2, reaches[name], color=colour, zorder=4, gid=kind, **_LINES[kind])
        style.use_log_scale(axes, "x", [*panel.points[:, 0], *lines])
        axes.set_xlabel(style.symbol_label(quantity))
        panels.append(panel)
    ends = [end for name, reach in reaches.items() if only in (None, name) for end in reach]
    low, high = min(ends), max(ends)
    room = max(0.03 * (high - low), height.quantity.shown(0.3))
    first.set_ylim((low - room, high + room) if by_level else (high + room, max(0.0, low - room) if only else 0))
    first.set_ylabel(height.quantity.caption)
    if unplaced:
        remark = trn(
            "{count} boring has no level, and is not shown.",
            "{count} borings have no level, and are not shown.",
            unplaced,
        )
        first.text(0, 1.01, remark, transform=first.transAxes, va="bottom", fontsize=style.FONT, color=style.VERMILION)
    if handles:
        add_figure_legend(figure, handles, columns)
    return panels


@dataclass(frozen=True)
class _Height:
    """Where a depth of a boring is plotted."""

    quantity: Quantity
    is_level: bool

    def is_known(self, boring: Boring) -> bool:
        return not self.is_level or boring.ground_level is not None

    def of(self, boring: Boring, depth: float) -> float:
        return self.quantity.shown((boring.ground_level or 0.0) - depth if self.is_level else depth)


def _axes(figure: Any, margins: tuple[float, float, float, float]) -> tuple[Any, Any]:
    style.start(figure, f"formations{margins}")
    is_new = not figure.axes
    first = style.add_axes(figure, margins, across=(0, 0.46))
    second = style.add_axes(figure, margins, across=(0.54, 1), sharey=first)
    if is_new:
        second.tick_params(left=False, labelleft=False)
        for axes in (first, second):
            style.pin_labels(axes, 0.38)
    return first, second


def _samples_by_formation(model: GroundModel, height: _Height, only: str | None) -> dict[str | None, list[Sample]]:
    """The rejected tests too."""
    found: dict[str | None, list[Sample]] = {}
    for boring, results in zip(model.site.borings, model.results):
        for test, result in zip(boring.tests, results) if height.is_known(boring) else ():
            span = span_at(boring.spans, test.depth)
            name = span.formation if span else None
            if only in (None, name) and (result.modulus or result.net_limit_pressure):
                found.setdefault(name, []).append(Sample(boring, test, result))
    return found


def _reaches(
    borings: Sequence[Boring], groups: dict[str | None, list[Sample]], height: _Height
) -> dict[str | None, tuple[float, float]]:
    """From the highest to the lowest place where each formation is found, and the same for the tests in none."""
    ends: dict[str | None, list[float]] = {}
    for boring in filter(height.is_known, borings):
        for span in boring.spans:
            ends.setdefault(span.formation, []).extend(height.of(boring, depth) for depth in (span.top, span.base))
    if None in groups:
        ends[None] = [height.of(one.boring, one.test.depth) for one in groups[None]]
    return {name: (min(own), max(own)) for name, own in ends.items()}


def _mark_of(sample: Sample, measure: Measure) -> str | None:
    return REJECTED if sample.result.is_rejected else LOWER_BOUND if measure.is_bound(sample.result) else None


def _plot_tests(
    axes: Any,
    groups: dict[str | None, list[Sample]],
    measure: Measure,
    quantity: Quantity,
    height: _Height,
    colours: dict[str | None, str],
) -> Panel:
    count = sum(map(len, groups.values()))
    size = 4.6 if count < 200 else 3.6 if count < 2000 else 2.2
    samples, points = [], []
    for name, group in groups.items():
        by_mark: dict[str | None, list[tuple[float, float]]] = {}
        for sample in group:
            if (value := getattr(sample.result, measure.attribute)) and value > 0:
                samples.append(sample)
                points.append((quantity.shown(value), height.of(sample.boring, sample.test.depth)))
                by_mark.setdefault(_mark_of(sample, measure), []).append(points[-1])
        for mark, own in by_mark.items():
            look = {"markersize": size + 0.8 * bool(mark), "zorder": 3 if mark else 2, **_MARKS[mark]}
            axes.plot(*zip(*own), linestyle="", color=colours[name], **look)
    return Panel(axes, samples, np.array(points).reshape(-1, 2))


def _line_values(shown: RetainedValue, of_site: RetainedValue) -> dict[str, float]:
    lines = {RETAINED: of_site.value} if of_site.value else {}
    if tests := shown.statistics:
        lines.update({CHARACTERISTIC: tests.characteristic, MEAN: tests.mean})
    return lines


def _darker(colour: str) -> tuple[float, ...]:
    return tuple(0.55 * part for part in to_rgb(colour))


def _handles(
    groups: dict[str | None, list[Sample]],
    values: Sequence[FormationValues],
    colours: dict[str | None, str],
    with_names: bool,
) -> list[Any]:
    def point(label: str, colour: str, mark: str | None = None) -> Any:
        return Line2D([], [], linestyle="", color=colour, markersize=5, label=label, **_MARKS[mark])

    names = [one.formation.name for one in values if with_names]
    marks = {_mark_of(one, measure) for group in groups.values() for one in group for measure in DESIGN_MEASURES}
    return [
        *(point(_short(name), colours[name]) for name in names),
        *(Line2D([], [], color=style.INK, label=tr(kind), **_LINES[kind]) for kind in reversed(_LINES) if values),
        *(point(tr(mark), style.INK, mark) for mark in (LOWER_BOUND, REJECTED) if mark in marks),
        *([point(tr(NO_FORMATION), colours[None])] if None in groups else []),
    ]


def _short(name: str) -> str:
    return style.literal(name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…")
