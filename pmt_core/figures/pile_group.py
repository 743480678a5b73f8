"""The plan of a group of piles, with the load and the verdict of each."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import PatchCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Patch, Polygon, Rectangle
from shapely.geometry import MultiPoint

from ..design.piles.groups.design import GroupDesign, LoadedPile
from ..language import number, tr
from ..verdict import Verdict
from . import style
from .foundation import add_legend_below

MARGINS = (0.6, 0.85, 0.15, 0.1)
LABEL_ROOM = 0.42
"""Piles that are closer on the page, in inches, are not all labelled."""


def draw_group(figure: Any, design: GroupDesign) -> None:
    style.start(figure)
    axes, layout, pile = style.add_axes(figure, MARGINS), design.given.layout, design.given.case.pile
    width, handles = pile.width, []
    if design.group:
        # Square ends and mitred corners.
        block = MultiPoint(layout.positions.tolist()).convex_hull.buffer(width / 2, cap_style=3, join_style=2)
        look: dict[str, Any] = {"facecolor": "#f3f3f3", "edgecolor": style.GREY, "linestyle": "--", "linewidth": 0.8}
        handles.append(axes.add_patch(Polygon(np.array(block.exterior.coords), label=tr("Block"), **look)))
    for fails, is_pulled, label in (
        (False, False, tr("Passes")),
        (False, True, tr("Passes, in tension")),
        (True, False, tr("Fails")),
        (True, True, tr("Fails, in tension")),
    ):
        chosen = [one for one in design.piles if (one.verdict is Verdict.FAIL, one.force < 0) == (fails, is_pulled)]
        colour = style.VERMILION if fails else style.SKY
        look = {"facecolor": "white" if is_pulled else colour, "edgecolor": colour if is_pulled else style.INK}
        look |= {"linewidth": 1.6 if is_pulled else 0.7, "hatch": "xxxx" if fails else None}
        if chosen:
            axes.add_collection(PatchCollection([_outline(one, width, pile.is_round) for one in chosen], **look))
            handles.append(Patch(label=label, **look))
    look = {"color": style.INK, "marker": "+", "markersize": 9, "linestyle": ""}
    axes.plot(0, 0, **look)
    handles.append(Line2D([], [], label=tr("Where the load acts"), **look))

    inches_per_metre = _frame(figure, axes, np.vstack([layout.positions, [0, 0]]), width)
    labelled = design.piles
    if layout.grid.least_spacing * inches_per_metre < LABEL_ROOM:
        labelled = (max(labelled, key=lambda one: one.force), min(labelled, key=lambda one: one.force))
    text = {"textcoords": "offset points", "ha": "center", "fontsize": style.FONT}  # untranslated
    for one in labelled:
        axes.annotate(style.literal(one.name), (one.x, one.y + width / 2), (0, 2), va="bottom", **text)
        force = number(one.force, ".0f").replace("-", "−")
        axes.annotate(force, (one.x, one.y - width / 2), (0, -2), va="top", fontweight="bold", **text)
    axes.set(xlabel="x (m)", ylabel="y (m)")
    add_legend_below(figure, handles=handles)


def _outline(pile: LoadedPile, width: float, is_round: bool) -> Any:
    if is_round:
        return Circle((pile.x, pile.y), width / 2)
    return Rectangle((pile.x - width / 2, pile.y - width / 2), width, width)


def _frame(figure: Any, axes: Any, points: Any, width: float) -> float:
    """Gives both axes one scale, with room for the labels, and returns that scale in inches to the metre."""
    room = figure.get_size_inches() - (MARGINS[0] + MARGINS[2], MARGINS[1] + MARGINS[3])
    scale = float(((room - 0.6) / (np.ptp(points, axis=0) + 2 * width)).min())
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    (left, bottom), (right, top) = middle - room / scale / 2, middle + room / scale / 2
    axes.set(xlim=(left, right), ylim=(bottom, top))
    return scale
