"""A foundation in its ground, beside the profiles of modulus and pressure with the zones that a method uses."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from .. import quantities as q
from ..formations.profiles import ModelGround
from ..ground.layered import LayeredProfile
from ..ground.profile import GroundProfile
from ..ground.slices import Measure, slices_between
from ..language import tr
from ..quantities import Quantity
from . import style
from .charts.chart import Chart
from .charts.marks import Keyed
from .charts.panel import Panel
from .formation_colours import FILL, formation_colours
from .log import SOIL_COLOURS

MARGINS = (0.55, 0.95, 0.12, 0.1)
NAME_WIDTH, MOST_NAME_LINES = 13, 3
CONCRETE = "#8c8c8c"
_ZONE_COLOURS = (style.SKY, style.ORANGE, style.GREEN, style.PURPLE)
_ZONE_HATCHES = ("", "", "///", "\\\\\\")


class Sketch(NamedTuple):
    """Depths in m. Widths are not drawn to scale."""

    top: float
    base: float
    is_footing: bool = False


class Zone(NamedTuple):
    measure: Measure
    top: float
    base: float
    label: str
    """For the legend. It may hold matplotlib's formulas, and so none of the user's text."""


def draw_foundation(chart: Chart, profile: GroundProfile, sketch: Sketch, zones: Sequence[Zone]) -> None:
    deepest = 1.08 * max([1.0, sketch.base, *(zone.base for zone in zones)])
    ground = chart.panel(MARGINS, across=(0, 0.24))
    moduli = chart.panel(MARGINS, across=(0.27, 0.61), sharey=ground)
    pressures = chart.panel(MARGINS, across=(0.66, 1), sharey=ground)
    ground.set(ylim=(deepest, min(0.0, sketch.top)), xlim=(0, 1), ylabel=q.DEPTH.caption)
    ground.x.most_intervals = 0
    _draw_ground(ground, profile, sketch, deepest)
    series = [
        (moduli, Measure.MODULUS, q.MODULUS, style.BLUE),
        (pressures, Measure.LIMIT, q.NET_LIMIT_PRESSURE, style.VERMILION),
    ]
    if any(zone.measure is Measure.CREEP for zone in zones):
        series.append((pressures, Measure.CREEP, q.NET_CREEP_PRESSURE, style.GREEN))
    keys: list[Keyed] = []
    for axes, measure, quantity, ink in series:
        draw_series(axes, profile, measure, quantity, ink, deepest)
        marker = "" if isinstance(profile, LayeredProfile) else "o"
        keys.append(axes.plot([], [], color=ink, marker=marker, markersize=3.5, label=quantity.math))
    for axes in (moduli, pressures):
        axes.set_xlabel(style.symbol_label(*(one[2] for one in series if one[0] is axes)))
        axes.set_xlim(0, 1.08 * axes.get_xlim()[1])
        axes.axhline(sketch.base, color=style.INK, linewidth=0.7, linestyle="-.")
    if not isinstance(profile, LayeredProfile):
        keys.append(moduli.plot([], [], color=style.GREY, linestyle=":", label=tr("Untested ground")))
    elif profile.proved_depth < deepest:
        keys.append(moduli.plot([], [], color=style.GREY, linestyle=":", label=tr("Assumed ground")))
    for index, zone in enumerate(zones):
        look = {"facecolor": _ZONE_COLOURS[index % 4], "alpha": 0.25, "hatch": _ZONE_HATCHES[index % 4]}
        axes = moduli if zone.measure is Measure.MODULUS else pressures
        keys.append(axes.axhspan(zone.top, zone.base, label=zone.label, **look))
    chart.legend_below(keys)


def draw_soils(
    axes: Any,
    profile: GroundProfile,
    deepest: float,
    name_at: float = 0.5,
    align: str = "center",
    name_share: float = 1 / 24,
    letters: int = NAME_WIDTH,
) -> None:
    """The logged soils, each with its name if it takes `name_share` of the depth, in lines of so many `letters`."""
    axes.grid(False)
    if isinstance(profile, LayeredProfile):
        _draw_beds(axes, profile, deepest, name_at, align, name_share, letters)
        return
    for soil, group in groupby(slices_between(profile, 0.0, deepest), lambda one: one.logged_soil):
        run = list(group)
        top, base = run[0].top, run[-1].base
        axes.axhspan(top, base, facecolor=SOIL_COLOURS[soil], edgecolor=style.GREY, linewidth=0.5)
        if base - top > deepest * name_share:
            name = soil.label if soil else "?"
            axes.text(name_at, (top + base) / 2, name, ha=align, va="center_baseline", fontsize=style.FONT)


def _draw_beds(
    axes: Any, profile: LayeredProfile, deepest: float, name_at: float, align: str, name_share: float, letters: int
) -> None:
    """A formation has its own colour, and a typed layer that of its soil."""
    formations = [one.formation for one in profile.formations.values()] if isinstance(profile, ModelGround) else []
    colours = formation_colours(formations, FILL)
    for bed in (one for one in profile.beds if one.stratum.top < deepest):
        top, base = bed.stratum.top, min(bed.stratum.base, deepest)
        colour = colours.get(bed.name, SOIL_COLOURS[bed.stratum.soil])
        axes.axhspan(top, base, facecolor=colour, edgecolor=style.GREY, linewidth=0.5)
        if room := min(MOST_NAME_LINES, int((base - top) / deepest / name_share)):
            lines = textwrap.wrap(bed.name, letters)
            name = "\n".join(lines[:room]) + "…" * (len(lines) > room)
            look = {"ha": align, "va": "center", "fontsize": style.FONT, "zorder": 5, "linespacing": 1.0}
            axes.text(name_at, (top + base) / 2, style.literal(name), **look)


def add_legend_below(figure: Any, **options: Any) -> None:
    look = {"ncol": 3, "fontsize": style.FONT, "frameon": False, "labelspacing": 0.2}
    figure.legend(loc="lower center", **{**look, **options})  # untranslated


def _draw_ground(axes: Panel, profile: GroundProfile, sketch: Sketch, deepest: float) -> None:
    draw_soils(axes, profile, deepest, 0.97, "right")
    look = {"facecolor": CONCRETE, "edgecolor": style.INK, "linewidth": 0.7, "zorder": 4}
    axes.fill((0.25, 0.35, 0.35, 0.25), (sketch.top, sketch.top, sketch.base, sketch.base), **look)
    if sketch.is_footing:
        top = sketch.base - deepest / 45
        axes.fill((0.08, 0.52, 0.52, 0.08), (top, top, sketch.base, sketch.base), **look)
    draw_water(axes, profile, deepest)


def draw_water(axes: Any, profile: GroundProfile, deepest: float) -> None:
    if (water := profile.boring.water_depth) is not None and water < deepest:
        axes.plot([0, 0.6], [max(0.0, water)] * 2, color=style.BLUE, linestyle="--", linewidth=1, zorder=3)
        axes.plot([0.56], [max(0.0, water)], marker=7, color=style.BLUE, markersize=6)


def draw_series(
    axes: Any, profile: GroundProfile, measure: Measure, quantity: Quantity, colour: str, deepest: float
) -> None:
    layers = [layer for layer in measure.layers(profile) if layer.top < deepest]
    missing = profile.names_without(measure) if isinstance(profile, LayeredProfile) else []
    values = [math.nan if layer.name in missing else quantity.shown(layer.value) for layer in layers]
    depths = [depth for layer in layers for depth in (layer.top, min(layer.base, deepest))]
    axes.plot([value for value in values for _ in range(2)], depths, color=colour, linestyle=":", linewidth=1)
    tops = [max(layer.top, layer.tested_top) for layer in layers]
    axes.vlines(values, tops, [min(layer.base, layer.tested_base) for layer in layers], color=colour, linewidth=1.6)
    for is_bound, look in ((False, {"marker": "o"}), (True, {"marker": ">", "markerfacecolor": "white"})):
        tests = [
            (value, layer.test_depth)
            for value, layer in zip(values, layers)
            if layer.test_depth is not None and measure.is_bound(layer.result) == is_bound
        ]
        if tests:
            axes.plot(*zip(*tests), linestyle="", color=colour, markersize=3.5 + 2 * is_bound, **look)
