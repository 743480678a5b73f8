"""A boring's log: strata, formations, modulus and pressures against depth."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.textpath import TextPath

from .. import quantities as q
from ..language import marked, tr
from ..model.formations import Formation
from ..model.result import Result
from ..model.result_columns import MAIN
from ..model.result_marks import DOUBT_MARK, is_in_doubt, is_lower_bound
from ..model.site import Boring, Stratum
from ..model.soils import Soil
from ..quantities import Quantity, UnitSystem
from ..quantities.formations import FORMATION
from . import style
from .formation_colours import FILL, formation_colours

MARGINS = (0.5, 0.72, 0.12, 0.12)
NAME_HEIGHT = 0.11
"""In inches."""
LETTER_WIDTH = 0.06
COLUMNS = ((0, 0.17), (0.19, 0.57), (0.63, 1))
COLUMNS_WITH_FORMATIONS = ((0, 0.14), (0.35, 0.65), (0.7, 1), (0.14, 0.33))
"""The shares of the width for the strata, the moduli, the pressures and the formations."""
SOIL_COLOURS = {
    Soil.PEAT: "#b49a84",
    Soil.CLAY: "#b9cfdd",
    Soil.SILT: "#dfd3b4",
    Soil.SAND: "#f7e8a0",
    Soil.GRAVEL: "#f0c48c",
    Soil.CHALK: "#f4f4ee",
    Soil.MARL: "#c5d8bb",
    Soil.ROCK: "#c4bccb",
    Soil.FILL: "#d0d0d0",
    None: "#ffffff",
}
LOWER_BOUND, IN_DOUBT, REJECTED = marked("lower bound"), marked("in doubt"), marked("rejected")
_DAGGER = TextPath((-9.5, -2.5), DOUBT_MARK, size=10)
"""It stands to the left of its point, as it does before a number."""
KEYS: dict[str, dict[str, Any]] = {
    LOWER_BOUND: {"marker": ">", "markersize": 7, "markerfacecolor": "white"},
    IN_DOUBT: {"marker": _DAGGER, "markersize": 19, "markerfacecolor": style.INK, "markeredgewidth": 0},
    REJECTED: {"marker": "x", "markersize": 5, "markeredgecolor": style.GREY},
}


def draw_log(
    figure: Any, boring: Boring, results: Sequence[Result], units: UnitSystem, formations: Sequence[Formation] = ()
) -> list[Any]:
    """Returns the axes of the strata, the moduli and the pressures, whose y is the depth in the units shown.

    With the site's `formations` there is a fourth, which `formation_axes` finds too.
    """
    style.start(figure, "log_with_formations" if formations else "log")
    is_new = not figure.axes
    depth = q.DEPTH.in_units(units)
    first, *others = COLUMNS_WITH_FORMATIONS if formations else COLUMNS
    strata = style.add_axes(figure, MARGINS, across=first)
    moduli, pressures, *grouped = (style.add_axes(figure, MARGINS, across=one, sharey=strata) for one in others)
    if is_new:
        for axes in (strata, moduli, pressures, *grouped):
            style.pin_labels(axes, 0.33)
        for axes in (moduli, pressures, *grouped):
            axes.tick_params(left=False, labelleft=False)
        for axes in (strata, *grouped):
            axes.set_xticks([])
            axes.grid(False)
    bases = [*(one.base for one in boring.strata), *(one.base for one in boring.spans if formations)]
    deepest = max([*(test.depth + 0.5 for test in boring.tests), *bases], default=10.0)
    strata.set(xlim=(0, 1), ylim=(depth.shown(deepest), 0))
    strata.set_ylabel(depth.caption)
    _draw_strata(strata, boring, depth, deepest)
    for axes in grouped:
        _draw_formations(axes, boring, formations, depth, deepest)
    keys = plot_series(moduli, boring, results, "modulus", units, style.BLUE)
    keys |= plot_series(pressures, boring, results, "limit_pressure", units, style.VERMILION, "s")
    keys |= plot_series(pressures, boring, results, "creep_pressure", units, style.GREEN, "^")
    modulus, limit = q.MODULUS.in_units(units), q.LIMIT_PRESSURE.in_units(units)
    style.use_log_scale(moduli, "x", [modulus.shown(result.modulus) for result in results if result.modulus])
    moduli.set_xlabel(style.symbol_label(modulus))
    pressures.set_xlabel(style.symbol_label(limit, q.CREEP_PRESSURE))
    highest = max((max(one.limit_pressure or 0, one.creep_pressure or 0) for one in results), default=0)
    pressures.set_xlim(0, 1.08 * limit.shown(highest) or 1)
    handles = [
        Line2D([], [], color=style.VERMILION, marker="s", markersize=3.5, label=q.LIMIT_PRESSURE.math),
        Line2D([], [], color=style.GREEN, marker="^", markersize=3.5, label=q.CREEP_PRESSURE.math),
        *key_handles(keys),
    ]
    if boring.water_depth is not None:
        handles.append(Line2D([], [], color=style.BLUE, linestyle="", marker="v", markersize=5, label=tr("water")))
    add_figure_legend(figure, handles)
    return [strata, moduli, pressures, *grouped]


def formation_axes(figure: Any) -> Any | None:
    """The log's column of formations, if it has one. Its x runs from 0 to 1, and it has a patch for each span."""
    return figure.axes[3] if figure.get_gid() == "log_with_formations" else None


def plot_series(
    axes: Any,
    boring: Boring,
    results: Sequence[Result],
    name: str,
    units: UnitSystem,
    colour: str,
    marker: str = "o",
) -> set[str]:
    """`name` is a result's attribute. Returns which of the special marks it used."""
    quantity, depth = MAIN[name].in_units(units), q.DEPTH.in_units(units)
    line, special = [], []
    for test, result in zip(boring.tests, results):
        if (value := getattr(result, name)) is None:
            continue
        point = (quantity.shown(value), depth.shown(test.depth))
        if result.is_rejected:
            special.append((REJECTED, point))
            continue
        line.append(point)
        if is_lower_bound(result, name):
            special.append((LOWER_BOUND, point))
        if is_in_doubt(result, name):
            special.append((IN_DOUBT, point))
    if line:
        axes.plot(*zip(*line), color=colour, marker=marker, markersize=3.5, linewidth=1)
    for key, look in KEYS.items():
        if points := [point for kind, point in special if kind == key]:
            axes.plot(*zip(*points), linestyle="", color=colour, zorder=3, **look)
    return {kind for kind, _ in special}


def key_looks(keys: set[str]) -> list[dict[str, Any]]:
    centred = {"marker": TextPath((-2.5, -2.5), DOUBT_MARK, size=10), "markersize": 10}
    looks = {**KEYS, IN_DOUBT: {**KEYS[IN_DOUBT], **centred}}
    return [{"linestyle": "", "color": style.INK, "label": tr(key), **looks[key]} for key in looks if key in keys]


def key_handles(keys: set[str]) -> list[Any]:
    return [Line2D([], [], **look) for look in key_looks(keys)]


def add_figure_legend(figure: Any, handles: list[Any], columns: int = 6) -> None:
    # Labels are passed apart, or matplotlib would drop those that begin with an underscore.
    figure.legend(
        handles,
        [f" {handle.get_label()}" for handle in handles],
        loc="lower center",  # untranslated
        ncol=style.legend_columns(figure, [handle.get_label() for handle in handles], columns),
        fontsize=style.FONT,
        frameon=False,
        columnspacing=0.8,
        handletextpad=0.1,
        handlelength=1.4,
        borderaxespad=0.1,
    )


def soil_name(stratum: Stratum) -> str:
    """The name ends in a question mark where it was inferred from the description."""
    return stratum.soil.label + "?" * stratum.soil_is_inferred if stratum.soil else "?"


def _draw_strata(axes: Any, boring: Boring, depth: Quantity, deepest: float) -> None:
    axes.set_xlabel(tr("Soil") if boring.strata else tr("No log"))
    least_thickness = deepest * NAME_HEIGHT / max(NAME_HEIGHT, axes.figure.get_figheight() - MARGINS[1] - MARGINS[3])
    for stratum in boring.strata:
        top, base = depth.shown(stratum.top), depth.shown(stratum.base)
        look = {"facecolor": SOIL_COLOURS[stratum.soil], "edgecolor": style.GREY, "linewidth": 0.5}
        axes.add_patch(Rectangle((0, top), 1, base - top, **look))
        if stratum.base - stratum.top > least_thickness:
            name = soil_name(stratum)
            axes.text(0.5, (top + base) / 2, name, ha="center", va="center_baseline", fontsize=style.FONT, zorder=4)
    if boring.water_depth is not None:
        level = depth.shown(max(0.0, boring.water_depth))
        for start in (0, 0.85):
            axes.plot([start, start + 0.15], [level, level], color=style.BLUE, linestyle="--", linewidth=1)
        axes.plot([0.07], [level], marker=7, color=style.BLUE, markersize=6)


def _draw_formations(
    axes: Any, boring: Boring, formations: Sequence[Formation], depth: Quantity, deepest: float
) -> None:
    axes.set_xlim(0, 1)
    colours, (width, height) = formation_colours(formations, FILL), axes.figure.get_size_inches()
    left, right = COLUMNS_WITH_FORMATIONS[-1]
    wide = (right - left) * (width - MARGINS[0] - MARGINS[2])
    # In a narrow log it would run into its neighbours' labels.
    axes.set_xlabel(FORMATION.label if wide > (len(FORMATION.label) + 2) * LETTER_WIDTH else "")
    inches_per_metre = (height - MARGINS[1] - MARGINS[3]) / deepest
    for span in boring.spans:
        top, base = depth.shown(span.top), depth.shown(span.base)
        look = {"facecolor": colours.get(span.formation, "white"), "edgecolor": style.INK, "linewidth": 0.7}
        block = axes.add_patch(Rectangle((0, top), 1, base - top, **look))
        name, rotation = _fitted(span.formation, wide, (span.base - span.top) * inches_per_metre)
        look = {"ha": "center", "va": "center", "fontsize": style.FONT - 0.5, "rotation": rotation, "linespacing": 1}
        axes.text(0.5, (top + base) / 2, style.literal(name), clip_on=True, **look).set_clip_path(block)


def _fitted(name: str, width: float, height: float) -> tuple[str, int]:
    """The name in lines for a box of so many inches, and its rotation. It is turned only to keep its words whole."""

    def lines_in(along: float, across: float) -> list[str]:
        letters, most = max(2, int(along / LETTER_WIDTH)), int(across / NAME_HEIGHT + 0.15)
        lines = [one if len(one) <= letters else f"{one[: letters - 1]}…" for one in _wrapped(name, letters)]
        return lines if len(lines) <= most or not most else [*lines[: most - 1], f"{lines[most - 1][: letters - 1]}…"]

    if height < 0.85 * NAME_HEIGHT:
        return "", 0
    level, turned = "\n".join(lines_in(width, height)), "\n".join(lines_in(height, width))
    return (turned, 90) if "…" in level and "…" not in turned else (level, 0)


def _wrapped(name: str, letters: int) -> list[str]:
    return textwrap.wrap(name, letters, break_long_words=False)
