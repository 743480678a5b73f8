"""A footing's allowable pressure against its width, and its settlement against its pressure."""

from __future__ import annotations

from collections.abc import Sequence

from ..design.footings.design import FootingDesign
from ..design.footings.load_settlement import LoadSettlementCurve
from ..language import tr
from ..quantities import footings as f
from . import style
from .charts.chart import Chart

MARGINS = (0.7, 0.5, 0.15, 0.12)


def draw_pressure_chart(chart: Chart, designs: Sequence[FootingDesign], width: float | None) -> None:
    axes = chart.panel(MARGINS)
    widths = [one.case.footing.width for one in designs]
    bearing = [one.bearing_pressure or 0.0 for one in designs]
    axes.plot(widths, bearing, color=style.VERMILION, label=f.BEARING_PRESSURE.label)
    if settlement := [one.settlement_pressure for one in designs if one.settlement_pressure is not None]:
        axes.plot(widths, settlement, color=style.BLUE, linestyle="--", label=f.SETTLEMENT_PRESSURE.label)
    axes.plot(
        widths,
        [one.applied_pressure for one in designs],
        color=style.INK,
        linestyle=":",
        label=f.APPLIED_PRESSURE.label,
    )
    if service := [one.service_pressure for one in designs if one.service_pressure is not None]:
        axes.plot(widths, service, color=style.BLUE, linestyle=":", label=tr("Pressure in service"))
    for one in designs:
        if one.case.footing.width == width:
            label = tr("Least width, {width:g} m", width=width)
            axes.plot([width], [one.applied_pressure], marker="o", linestyle="", color=style.INK, label=label)
    top = 1.25 * max(1.6 * max(bearing), min(settlement, default=0.0), designs[-1].applied_pressure or 0.0, 1.0)
    axes.set(xlim=(0, widths[-1]), ylim=(0, top), xlabel=f.WIDTH.caption, ylabel=tr("Gross pressure (kPa)"))
    chart.legend_within(axes, is_right=True, is_low=False)


def draw_load_settlement(chart: Chart, curve: LoadSettlementCurve) -> None:
    axes = chart.panel(MARGINS)
    settlements = [0.0, *map(f.SETTLEMENT.shown, curve.settlements)]
    axes.plot([0.0, *curve.pressures()], settlements, marker="o", color=style.BLUE, markersize=3.5, label=tr("Centre"))
    if curve.factors.edge != curve.factors.centre:
        edge = [0.0, *curve.pressures(at_edge=True)]
        axes.plot(
            edge, settlements, marker="s", linestyle="--", color=style.VERMILION, markersize=3.5, label=tr("Edge")
        )
    if curve.net_pressure is not None:
        axes.axvline(curve.net_pressure, color=style.INK, linestyle=":", label=f.APPLIED_PRESSURE.label)
    axes.set(ylim=(1.03 * settlements[-1], 0), xlabel=tr("Net pressure (kPa)"), ylabel=f.SETTLEMENT.caption)
    axes.set_xlim(left=0)
    chart.legend_within(axes, is_right=False, is_low=True)
