"""The formations between a section's borings, and their key."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...formations.section import FormationCut
from ...formations.values import DESIGN_MEASURES, FormationValues
from ...language import tr
from ...model.result_marks import DOUBT_MARK
from ...quantities import Quantity, UnitSystem
from ...quantities.formations import RETAINED_LIMIT, RETAINED_MODULUS
from ...site.plan.positions import Array
from ...text import listed
from .. import style
from ..formation_colours import FILL, formation_colours

LONGEST_NAME = 32
LETTER, NAME_HEIGHT, TICK_ROOM = 0.062, 0.15, 0.45
"""In inches."""
UNPROVEN: dict[str, Any] = {"facecolor": (1, 1, 1, 0.6), "edgecolor": "#b0b0b0", "hatch": "//", "linewidth": 0}
WATER: dict[str, Any] = {"color": style.BLUE, "linewidth": 1.0, "linestyle": (0, (6, 3))}


@dataclass(frozen=True, eq=False)
class Stretch:
    """From chainage to the figure's x. Where borings are moved apart, the ground is stretched with them."""

    chainages: Array
    places: Array

    @classmethod
    def through(
        cls, chainages: Sequence[float], places: Sequence[float], ends: tuple[float, float], margin: float
    ) -> Stretch:
        """The ground beyond the outer borings keeps at least `margin`, or its own length."""
        first = min(ends[0], places[0] - min(chainages[0] - ends[0], margin))
        last = max(ends[1], places[-1] + min(ends[1] - chainages[-1], margin))
        return cls(np.array([ends[0], *chainages, ends[1]]), np.array([first, *places, last]))

    @property
    def is_even(self) -> bool:
        return bool(np.abs(self.places - self.chainages).max() <= 1e-6 * np.ptp(self.places))

    def place_of(self, chainages: Any) -> Any:
        return np.interp(chainages, self.chainages, self.places)

    def mark_distances(self, axes: Any, across: float) -> None:
        """`across` is what an inch of paper is on the axis."""
        kept: list[float] = []
        for tick in axes.get_xticks():
            is_within = self.chainages[0] <= tick <= self.chainages[-1]
            if is_within and (not kept or self.place_of(tick) - self.place_of(kept[-1]) > TICK_ROOM * across):
                kept.append(tick)
        labels = [axes.xaxis.get_major_formatter()(tick, 0) for tick in kept]
        axes.set_xticks(self.place_of(kept))
        axes.set_xticklabels(labels)


def retained_text(values: FormationValues, units: UnitSystem, symbol: Callable[[Quantity], str]) -> str:
    parts = []
    for measure, quantity in zip(DESIGN_MEASURES, (RETAINED_MODULUS, RETAINED_LIMIT)):
        retained = values.retained[measure]
        if retained.value is not None:
            text = f"{symbol(quantity)} {quantity.in_units(units).text(retained.value)}"
            text += DOUBT_MARK * retained.is_in_doubt
            parts.append(text if retained.typed is None else tr("{value} (typed)", value=text))
    return listed(parts) if parts else tr("no retained value")


def short_name(values: FormationValues) -> str:
    name = " ".join(values.formation.name.split())
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 9]}…{name[-8:]}"


class FormationsDrawing:
    def __init__(self, cut: FormationCut, length: Quantity, units: UnitSystem) -> None:
        self.cut, self.length, self.units = cut, length, units
        self.colours = formation_colours([one.formation for one in cut.values], FILL)

    @property
    def has_doubt(self) -> bool:
        values = (self.cut.values[index].retained[one] for index in self.cut.shown for one in DESIGN_MEASURES)
        return any(one.value is not None and one.is_in_doubt for one in values)

    def draw(self, axes: Any, stretch: Stretch, inch: tuple[float, float], taken: float) -> None:
        """`inch` is an inch of paper across and up the axes, and a boring's numbers take `taken` inches each side."""
        cut, size = self.cut, self.length.size
        x = np.union1d(stretch.place_of(cut.chainages / size), stretch.places)
        along = np.interp(x, stretch.places, stretch.chainages) * size

        def drawn(levels: Array) -> Array:
            return np.interp(along, cut.chainages, levels) / size

        surfaces, proven = [drawn(row) for row in cut.surfaces], drawn(cut.proven)
        clear = np.abs(x[:, None] - stretch.places[1:-1]).min(axis=1) / inch[0] > taken
        for index in cut.shown:
            top, base = surfaces[index : index + 2]
            colour = self.colours[cut.values[index].formation.name]
            axes.fill_between(x, base, top, facecolor=colour, linewidth=0, zorder=0.6)
            is_there = np.convolve(top > base, [1, 1, 1], "same") > 0
            axes.plot(x, np.where(is_there, top, np.nan), color="#555555", linewidth=0.6, zorder=0.7)
            _write_name(axes, short_name(cut.values[index]), x, (top, base, proven), clear, inch)
        axes.fill_between(x, surfaces[-1], proven, zorder=0.8, **UNPROVEN)
        axes.plot(x, surfaces[0], color=style.INK, linewidth=1.1, zorder=1)
        if cut.water is not None:
            water = drawn(cut.water)
            axes.plot(x, np.where(water >= surfaces[-1], water, np.nan), zorder=1, **WATER)

    def handles(self) -> list[Any]:
        handles = []
        for values in (self.cut.values[index] for index in self.cut.shown):
            name, retained = style.literal(short_name(values)), retained_text(values, self.units, lambda one: one.math)
            look = {"facecolor": self.colours[values.formation.name], "edgecolor": style.GREY, "linewidth": 0.5}
            handles.append(Patch(label=tr("{names}: {warning}", names=name, warning=retained), **look))
        handles.append(Patch(label=tr("not proven by a boring"), **{**UNPROVEN, "hatch": "////", "linewidth": 0.5}))
        if self.cut.water is not None:
            handles.append(Line2D([], [], label=tr("water between the borings"), **{**WATER, "linestyle": "--"}))
        return handles


def _write_name(axes: Any, name: str, x: Array, levels: Sequence[Array], clear: Any, inch: tuple[float, float]) -> None:
    """Where the formation has most room between the borings, if it has enough. Proven ground comes first."""
    top, base, proven = levels
    for floor in (np.maximum(base, proven), base):
        for lines in ([name], textwrap.wrap(name, len(name) // 2 + 2, break_long_words=False)):
            half = LETTER * max(map(len, lines), default=0) / 2 * inch[0]
            starts, ends = np.searchsorted(x, x - half), np.searchsorted(x, x + half) + 1
            rooms = [
                (top[start:end].min() - floor[start:end].max(), at, top[start:end].min())
                for at, start, end in zip(x, starts, ends)
                if at - half >= x[0] and end <= len(x) and clear[start:end].all()
            ]
            room, at, ceiling = max(rooms, default=(0, 0, 0))
            if room > NAME_HEIGHT * len(lines) * inch[1]:
                look = {"ha": "center", "va": "center", "fontsize": style.FONT - 0.5, "style": "italic"}
                axes.text(at, ceiling - room / 2, style.literal("\n".join(lines)), **look)
                return
