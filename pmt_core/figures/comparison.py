"""Several borings on one figure: their logs, their curves, and the chart of their tests' ratios."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from matplotlib.lines import Line2D

from .. import quantities as q
from ..language import tr, trn
from ..model.site import Boring, Site
from ..quantities import UnitSystem
from ..reduction.correcting.holds import strain_at_volume
from ..reduction.derived import derive
from ..reduction.in_use import results_of
from ..reduction.reduce import reduce_test
from ..reduction.setting import setting_of
from ..text import significant
from . import log, style

LEGEND_COLUMNS = 7
ALPHAS = {"1/4": 1 / 4, "1/3": 1 / 3, "1/2": 1 / 2, "2/3": 2 / 3, "1": 1.0}


def draw_logs(figure: Any, site: Site, units: UnitSystem) -> None:
    style.start(figure)
    margins = _margins(site)
    moduli = style.add_axes(figure, margins, across=(0, 0.48))
    limits = style.add_axes(figure, margins, across=(0.52, 1), sharey=moduli)
    depth, modulus = q.DEPTH.in_units(units), q.MODULUS.in_units(units)
    keys: set[str] = set()
    handles, shown = [], []
    for boring, colour, marker in _looks(site):
        results = results_of(site, boring)
        keys |= log.plot_series(moduli, boring, results, "modulus", units, colour, marker)
        keys |= log.plot_series(limits, boring, results, "limit_pressure", units, colour, marker)
        shown += [modulus.shown(result.modulus) for result in results if result.modulus]
        handles.append(_handle(boring.name, colour, marker))
    deepest = max((test.depth for boring in site.borings for test in boring.tests), default=10.0)
    style.use_log_scale(moduli, "x", shown)
    moduli.set(xlabel=style.symbol_label(modulus), ylabel=depth.caption, ylim=(depth.shown(deepest + 0.5), 0))
    limits.set(xlabel=style.symbol_label(q.LIMIT_PRESSURE.in_units(units)), xlim=(0, None))
    limits.tick_params(labelleft=False)
    log.add_figure_legend(figure, handles + log.key_handles(keys), LEGEND_COLUMNS)


def draw_curves(figure: Any, site: Site, top: float, base: float, units: UnitSystem) -> None:
    """The first loading of each test between two depths, against radial strain so that probes can be compared."""
    style.start(figure)
    axes = style.add_axes(figure, _margins(site))
    pressure, depth = q.LIMIT_PRESSURE.in_units(units), q.DEPTH.in_units(units)
    handles = []
    for boring, colour, marker in _looks(site):
        tests = [test for test in boring.tests if top <= test.depth <= base and not test.picks.rejected]
        reductions = [reduce_test(test, site.probe_of(test), setting_of(site, boring, test)) for test in tests]
        depths = []
        for test, reduction in zip(tests, reductions):
            if reduction.curve and reduction.branches and (points := reduction.branches.loading):
                strains = [strain_at_volume(point.volume, reduction.curve.cell_volume) for point in points]
                xs, ys = [q.RADIAL_STRAIN.shown(one) for one in strains], [pressure.shown(p.pressure) for p in points]
                axes.plot(xs, ys, color=colour, marker=marker, markersize=3, linewidth=1)
                depths.append((f" {significant(depth.shown(test.depth))} {depth.unit}", xs[-1], ys[-1]))
        if len(depths) > 1:
            for label, x, y in depths:
                axes.text(x, y, label, color=colour, fontsize=style.FONT - 1, va="center")
        if depths:
            handles.append(
                _handle(f"{boring.name},{depths[0][0]}" if len(depths) == 1 else boring.name, colour, marker)
            )
    if not handles:
        style.show_message(figure, tr("No test between these depths has a curve."))
        return
    axes.margins(x=0.08)
    axes.set(xlabel=q.RADIAL_STRAIN.caption, ylabel=tr("Corrected pressure ({unit})", unit=pressure.unit))
    log.add_figure_legend(figure, handles, LEGEND_COLUMNS - 1)


def draw_ratio_chart(figure: Any, site: Site) -> None:
    """E_M/p_L* against p_L*/p0, with Baud and Gambin's lines of equal α."""
    style.start(figure)
    axes = style.add_axes(figure, _margins(site))
    handles, everything, omitted = [], [(2.0, 4.0), (100.0, 30.0)], 0
    for boring, colour, marker in _looks(site):
        derived = [
            derive(result, setting_of(site, boring, test))
            for test, result in zip(boring.tests, results_of(site, boring))
            if not result.is_rejected
        ]
        points = [
            (one.strength_ratio, one.modulus_ratio) for one in derived if one.strength_ratio and one.modulus_ratio
        ]
        omitted += len(boring.tests) - len(points)
        if points:
            axes.plot(*zip(*points), linestyle="", color=colour, marker=marker, markersize=4.5, zorder=3)
            everything += points
            handles.append(_handle(boring.name, colour, marker, linestyle=""))
    for direction, values in zip("xy", zip(*everything)):
        style.use_log_scale(axes, direction, list(values))
    _draw_alpha_lines(axes)
    axes.set(xlabel=q.STRENGTH_RATIO.math, ylabel=q.MODULUS_RATIO.math)
    if omitted:
        note = trn(
            "Not shown: {count} test rejected, incomplete or with a lower bound",
            "Not shown: {count} tests rejected, incomplete or with a lower bound",
            omitted,
        )
        axes.set_title(note, fontsize=style.FONT, color=style.GREY, pad=4)
    log.add_figure_legend(figure, handles, LEGEND_COLUMNS)


def _draw_alpha_lines(axes: Any) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    for name, alpha in ALPHAS.items():
        # Their α = (E_M/p_L*)^½ / (4·(p_L*/p0)^¼), solved for E_M/p_L*.
        factor = (4 * alpha) ** 2
        axes.plot([left, right], [factor * math.sqrt(x) for x in (left, right)], color=style.GREY, linewidth=0.7)
        x = min(right / 1.1, (top / 1.12 / factor) ** 2)
        if x > left * 1.5 and factor * math.sqrt(x) > bottom:
            axes.text(
                x, factor * math.sqrt(x), f"α = {name} ", ha="right", va="bottom", fontsize=style.FONT, color=style.GREY
            )


def _looks(site: Site) -> Iterator[tuple[Boring, str, str]]:
    for index, boring in enumerate(site.borings):
        yield boring, style.SERIES[index % len(style.SERIES)], style.MARKERS[index % len(style.MARKERS)]


def _handle(name: str, colour: str, marker: str, **look: Any) -> Any:
    return Line2D([], [], color=colour, marker=marker, markersize=4, linewidth=1, label=style.literal(name), **look)


def _margins(site: Site) -> tuple[float, float, float, float]:
    return 0.65, 0.6 + 0.2 * math.ceil((len(site.borings) + 3) / (LEGEND_COLUMNS - 1)), 0.2, 0.28
