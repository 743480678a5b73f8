"""A pile or a wall along its depth, the load-deflection curve of a pile's head, and p-y curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .. import quantities as q
from ..design.lateral_piles.design import LateralResult
from ..language import tr
from ..model.site import Array
from ..quantities import Quantity
from ..quantities import beam as qb
from ..quantities import lateral_piles as ql
from . import style
from .charts.chart import Chart
from .charts.panel import Panel

MARGINS = (0.6, 0.5, 0.12, 0.1)
GAP = 0.025
DRAWN_CURVES = 8
"""A figure stays legible with this many p-y curves."""
_DASHES = ("-", "--", ":", "-.")


def draw_along(chart: Chart, depth: Array, series: Sequence[tuple[Quantity, Array]], ground: float) -> None:
    add_panels(chart, depth, series, ground)


def add_panels(
    chart: Chart,
    depth: Array,
    series: Sequence[tuple[Quantity, Array]],
    ground: float,
    supports: Sequence[float] = (),
    margins: tuple[float, float, float, float] = MARGINS,
    **look: Any,
) -> list[Panel]:
    """A panel for each series. `ground` is the depth from which the beam has ground on both sides."""
    panels: list[Panel] = []
    for index, (quantity, values) in enumerate(series):
        across = (index / len(series) + GAP / 2, (index + 1) / len(series) - GAP / 2)
        axes = chart.panel(margins, across=across, sharey=panels[0] if panels else None)
        axes.axhspan(ground, depth[-1], facecolor="#f4efe6", linewidth=0, zorder=0)
        axes.axvline(0, color=style.GREY, linewidth=0.7)
        axes.axhline(ground, color=style.INK, linewidth=0.7)
        for support in supports:
            axes.axhline(support, color=style.GREEN, linewidth=0.9, linestyle="--")
        axes.plot(values / quantity.size, depth, **{"color": style.BLUE, "linewidth": 1.4, **look})
        axes.x.most_intervals = 3
        axes.set_xlabel(f"{quantity.label}\n({quantity.unit})")
        panels.append(axes)
    panels[0].set(ylim=(depth[-1], depth[0]), ylabel=q.DEPTH.caption)
    return panels


def draw_head_curve(chart: Chart, result: LateralResult) -> None:
    """Against the shear, or against the moment where there is no shear."""
    pile, ultimate, deflected = result.pile, result.ultimate, result.deflected
    by_moment = bool(pile.acting_moment) and not pile.shear
    loads = [abs(point.moment if by_moment else point.shear) for point in result.curve]
    load, limit = (
        abs(pile.moment if by_moment else pile.shear),
        ultimate and (ultimate.moment if by_moment else ultimate.shear),
    )
    left = chart.panel(MARGINS, across=(0, 0.56))
    right = chart.panel(MARGINS, across=(0.6, 1), sharey=left)
    for axes, quantity, values, own in (
        (left, qb.DEFLECTION, [abs(p.deflection) for p in result.curve], deflected and abs(deflected.deflection)),
        (
            right,
            ql.MAX_MOMENT,
            [p.greatest_moment for p in result.curve],
            deflected and deflected.response.greatest_moment,
        ),
    ):
        axes.plot([quantity.shown(value) for value in values], loads, color=style.BLUE, linewidth=1.4)
        if limit:
            axes.axhline(limit, color=style.VERMILION, linewidth=1, linestyle="--", label=tr("Ultimate lateral load"))
        if own:
            axes.plot(
                [quantity.shown(own)],
                [load],
                marker="o",
                linestyle="",
                color=style.INK,
                markersize=5,
                label=tr("Applied load"),
            )
        axes.set(xlabel=quantity.caption, xlim=(0, None))
    left.set(ylabel=(ql.HEAD_MOMENT if by_moment else ql.HEAD_SHEAR).caption, ylim=(0, None))
    chart.legend_within(left, is_right=True, is_low=True)


def draw_curves(chart: Chart, curves: Sequence[tuple[float, Array, Array]], quantity: Quantity) -> None:
    """Each is a depth, its deflections and its values of `quantity`. They are drawn flat beyond their ends."""
    axes = chart.panel((0.7, 0.45, 1.15, 0.1))
    low, high = 1.1 * min(y[0] for _, y, _ in curves), 1.1 * max(y[-1] for _, y, _ in curves)
    for index, (depth, y, values) in enumerate(curves):
        axes.plot(
            [qb.PY_DEFLECTION.shown(one) for one in (low, *y, high)],
            [quantity.shown(one) for one in (values[0], *values, values[-1])],
            color=style.SERIES[index % len(style.SERIES)],
            linestyle=_DASHES[index % len(_DASHES)],
            linewidth=1.3,
            label=tr("{depth:.2f} m", depth=depth),
        )
    axes.set(xlabel=qb.PY_DEFLECTION.caption, ylabel=quantity.caption)
    axes.x.margin = 0
    if low == 0:
        axes.set_ylim(bottom=0)
    chart.legend_beside(axes, q.DEPTH.label)
