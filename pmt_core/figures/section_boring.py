"""One boring of a section. Lengths on the paper are in inches."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from matplotlib.patches import Rectangle

from ..language import marked, tr
from ..model.result import Result
from ..model.result_columns import MAIN
from ..model.result_marks import is_in_doubt, is_lower_bound
from ..model.site import Boring
from ..quantities import Quantity, UnitSystem
from ..site.section import Station
from ..text import plain, significant
from . import style
from .log import SOIL_COLOURS, soil_name

PANEL = 1.3
COLUMN = 0.2
LONGEST_BAR = 0.5
ROW = 0.115
"""The height of a number."""
LONGEST_NAME = 14
BAR_COLOURS = ("#b5dcf2", "#f6c9a8")

_BOUND = marked("≥ marks a lower bound.")
_DOUBT = marked("* marks a flagged value.")
_REJECTED = marked("× marks a rejected test.")
_CROWDED = marked("Where tests are too close, some have a bar and no number.")


@dataclass(frozen=True)
class Bars:
    """One logarithmic scale for all the borings."""

    name: str
    """A result's attribute."""
    quantity: Quantity
    decades: tuple[int, int] | None

    @classmethod
    def of(cls, name: str, results: Sequence[Result], units: UnitSystem) -> Bars:
        quantity = MAIN[name].in_units(units)
        values = (getattr(result, name) for result in results if not result.is_rejected)
        powers = [math.log10(quantity.shown(value)) for value in values if value and value > 0]
        return cls(name, quantity, (math.floor(min(powers) - 0.05), math.ceil(max(powers))) if powers else None)

    def length(self, value: float) -> float:
        low, high = self.decades or (0, 1)
        return LONGEST_BAR * (math.log10(self.quantity.shown(value)) - low) / (high - low) if value > 0 else 0.0

    @property
    def scale_text(self) -> str:
        low, high = (plain(10.0**power) for power in self.decades or (0, 1))
        return tr(
            "{label}: bars on a log scale from {low} to {high} {unit}.",
            label=self.quantity.label,
            low=low,
            high=high,
            unit=self.quantity.unit,
        )


def depth_reached(boring: Boring) -> float:
    return max([1.0, *(test.depth + 0.25 for test in boring.tests), *(stratum.base for stratum in boring.strata)])


@dataclass(frozen=True)
class Panel:
    REMARKS: ClassVar[tuple[str, ...]] = (_BOUND, _DOUBT, _REJECTED, _CROWDED)

    axes: Any
    station: Station
    length: Quantity
    middle: float
    across: float
    up: float
    """The last two are what an inch of paper is on the axes."""

    def draw(self, results: Sequence[Result], bars: Sequence[Bars]) -> set[str]:
        """Returns the remarks that its marks need."""
        self._draw_heading()
        self._draw_column()
        remarks = set()
        for side, one, colour in zip((-1, 1), bars, BAR_COLOURS):
            remarks |= self._draw_values(results, one, side, colour)
        return remarks

    def _level(self, depth: float) -> float:
        return self.length.shown(self.station.ground_level - depth)

    def _draw_heading(self) -> None:
        boring, unit, shown = self.station.boring, self.length.unit, self.length.shown
        offset = round(abs(shown(self.station.offset)), 1)
        aside = marked("{offset:.1f} {unit} right") if self.station.offset > 0 else marked("{offset:.1f} {unit} left")
        side = tr("on the line") if offset == 0 else tr(aside, offset=offset, unit=unit)
        name = boring.name if len(boring.name) <= LONGEST_NAME else f"{boring.name[:5]}…{boring.name[-8:]}"
        ground: tuple[str, dict[str, Any]] = (tr("no ground level"), {"color": style.VERMILION, "weight": "bold"})
        if boring.ground_level is not None:
            ground = tr("ground {level:.2f} {unit}", level=shown(boring.ground_level), unit=unit), {}
        lines = [
            ground,
            (side, {}),
            (tr("at {distance:.1f} {unit}", distance=shown(self.station.chainage), unit=unit), {}),
        ]
        lines.append((style.literal(name), {"weight": "bold", "fontsize": style.FONT + 0.5}))
        where = {
            "xycoords": self.axes.get_xaxis_transform(),
            "textcoords": "offset points",
            "ha": "center",
        }  # untranslated
        for row, (text, look) in enumerate(lines):
            look = {"fontsize": style.FONT - 0.5, **look}
            self.axes.annotate(text, (self.middle, 1), (0, 5 + 10 * row), **where, **look)

    def _draw_column(self) -> None:
        boring, width = self.station.boring, COLUMN * self.across

        def block(top: float, base: float, **look: Any) -> None:
            corner, height = (self.middle - width / 2, self._level(base)), self._level(top) - self._level(base)
            self.axes.add_patch(Rectangle(corner, width, height, linewidth=0.5, zorder=2, **look))

        block(0, depth_reached(boring), facecolor=SOIL_COLOURS[None], edgecolor=style.GREY)
        for stratum in boring.strata:
            block(stratum.top, stratum.base, facecolor=SOIL_COLOURS[stratum.soil], edgecolor=style.GREY)
            name = soil_name(stratum) if stratum.soil else ""
            if self.length.shown(stratum.base - stratum.top) > 0.06 * (len(name) + 1) * self.up:
                middle = self._level((stratum.top + stratum.base) / 2)
                look = {"rotation": 90, "ha": "center", "va": "center", "fontsize": style.FONT - 1.5}
                self.axes.text(self.middle + 0.15 * width, middle, name, **look)
        if boring.water_depth is not None and boring.water_depth <= depth_reached(boring):
            water = [self.middle - 0.3 * width], [self._level(boring.water_depth)]
            self.axes.plot(*water, marker=7, color=style.BLUE, markersize=5, zorder=4)

    def _draw_values(self, results: Sequence[Result], bars: Bars, side: int, colour: str) -> set[str]:
        remarks, drawn, last_number = set(), [], math.inf
        edge = self.middle + side * COLUMN / 2 * self.across
        look = {"ha": "left" if side > 0 else "right", "va": "center_baseline", "fontsize": style.FONT - 1}
        for test, result in zip(self.station.boring.tests, results):
            value, level = getattr(result, bars.name), self._level(test.depth)
            if result.is_rejected:
                text, needed = "×", {_REJECTED}
            elif value is None:
                text, needed = "–", set()
            else:
                drawn.append((level, side * bars.length(value) * self.across))
                is_bound, is_flagged = is_lower_bound(result, bars.name), is_in_doubt(result, bars.name)
                text = "≥" * is_bound + significant(bars.quantity.shown(value)) + "*" * is_flagged
                needed = {remark for remark, applies in ((_BOUND, is_bound), (_DOUBT, is_flagged)) if applies}
            if last_number - level < 0.98 * ROW * self.up:
                remarks.add(_CROWDED)
                continue
            self.axes.text(edge + side * 0.03 * self.across, level, text, **look)
            remarks |= needed
            last_number = level
        if drawn:
            self.axes.barh(*zip(*drawn), 0.9 * ROW * self.up, edge, color=colour, linewidth=0, zorder=1.5)
        return remarks
