"""The right of a log: each test's numbers beside graphs of its modulus and its pressures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ... import quantities as q
from ...figures import style
from ...figures.spreading import spread
from ...language import number, tr
from ...model.result import Result
from ...model.result_columns import MAIN
from ...model.result_marks import is_lower_bound
from ...quantities import UnitSystem
from ...reduction.derived import Derived
from ...text import plain
from ..document.paper import CENTRE, QUIET, RIGHT, Box, Font, Paper
from ..document.rich_text import symbol
from .log_table import ratio_cell, value_cell

NUMBER, HEAD, TICK = Font(6.5), Font(6.5, bold=True), Font(5.5, colour=QUIET)
HEAD_HEIGHT = 32.0
_COLOURS = {"modulus": style.BLUE, "creep_pressure": style.GREEN, "limit_pressure": style.VERMILION}
_WIDTHS = (30, 66, 40, 72, 36, 36, 36, 36)
_SHEET_WIDTH = 26


@dataclass(frozen=True)
class LogRow:
    depth: float
    """In the unit shown."""
    result: Result
    derived: Derived
    sheet: int | None
    """The page of the test's sheet."""


@dataclass(frozen=True)
class Decades:
    """A logarithmic axis, which is the same on every log of a report."""

    low: int
    high: int

    @classmethod
    def covering(cls, values: Iterable[float]) -> Decades:
        powers = [math.log10(value) for value in values if value > 0] or [0.5]
        low = math.floor(min(powers))
        return cls(low, max(low + 1, math.ceil(max(powers))))

    def across(self, value: float, box: Box) -> float:
        return box.left + 4 + (box.width - 8) * (math.log10(value) - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class TestColumns:
    paper: Paper
    units: UnitSystem
    moduli: Decades
    pressures: Decades
    has_sheets: bool

    @property
    def width(self) -> float:
        return sum(_WIDTHS) + _SHEET_WIDTH * self.has_sheets

    @classmethod
    def covering(cls, paper: Paper, units: UnitSystem, results: Sequence[Result], has_sheets: bool) -> TestColumns:
        def decades(*names: str) -> Decades:
            values = (getattr(result, name) for result in results for name in names)
            return Decades.covering(MAIN[names[0]].in_units(units).shown(value) for value in values if value)

        return cls(paper, units, decades("modulus"), decades("creep_pressure", "limit_pressure"), has_sheets)

    def draw(self, frame: Box, rows: Sequence[LogRow], levels: Sequence[float], grid: Sequence[float]) -> None:
        """`levels` are where the rows' depths fall on the page, and `grid` where the round depths do."""
        boxes = [Box(frame.left + sum(_WIDTHS[:i]), frame.top, one, frame.height) for i, one in enumerate(_WIDTHS)]
        depth, moduli, modulus, pressures, creep, limit, net, ratio = boxes
        numbers = {"modulus": modulus, "creep_pressure": creep, "limit_pressure": limit, "net_limit_pressure": net}
        self._head(depth, symbol(q.DEPTH), q.DEPTH.in_units(self.units).unit)
        self._head(ratio, symbol(q.MODULUS_RATIO))
        sheet = Box(ratio.right, frame.top, _SHEET_WIDTH, frame.height)
        if self.has_sheets:
            self._head(sheet, tr("Page"))
            boxes.append(sheet)
        for name, box in numbers.items():
            self._head(box, symbol(MAIN[name]), MAIN[name].in_units(self.units).unit, _COLOURS.get(name, style.INK))
        self._graph(moduli, self.moduli, ["modulus"], rows, levels, grid)
        self._graph(pressures, self.pressures, ["creep_pressure", "limit_pressure"], rows, levels, grid)
        line = NUMBER.line
        tops = spread([y - line / 2 for y in levels], [line] * len(rows), frame.top + 1, frame.bottom - 1)
        for row, level, top in zip(rows, levels, tops):
            y, font = top + line / 2, replace(NUMBER, colour=QUIET) if row.result.is_rejected else NUMBER
            self._number(depth._replace(width=depth.width - 2), y, number(row.depth, ".2f"), font)
            self.paper.line([(depth.right - 4, y), (depth.right, level)], QUIET)
            for name, box in numbers.items():
                self._number(box, y, value_cell(row.result, name, self.units).text, font)
            self._number(ratio, y, ratio_cell(row.result, row.derived).text, font)
            self._number(sheet, y, str(row.sheet or ""), replace(NUMBER, colour=QUIET))
        for box in boxes:
            self.paper.line([(box.left, box.top - HEAD_HEIGHT), (box.left, box.bottom)], QUIET)

    def _number(self, box: Box, y: float, text: str, font: Font) -> None:
        """A number is never shortened. One that is too long for its column is set smaller."""
        shrunk = min(1.0, (box.width - 5) / max(1.0, self.paper.measure(text, font)))
        self.paper.text(box.right - 3, y, text, replace(font, size=font.size * shrunk), RIGHT)

    def _head(self, box: Box, name: str, unit: str = "", colour: str = style.INK) -> None:
        middle, top = box.left + box.width / 2, box.top - HEAD_HEIGHT
        self.paper.text(middle, top + 8, name, replace(HEAD, colour=colour), CENTRE)
        self.paper.text(middle, top + 18, f"({unit})" if unit else "", NUMBER, CENTRE)

    def _graph(
        self,
        box: Box,
        axis: Decades,
        names: Sequence[str],
        rows: Sequence[LogRow],
        levels: Sequence[float],
        grid: Sequence[float],
    ) -> None:
        quantity = MAIN[names[0]].in_units(self.units)
        self._head(box, ", ".join(symbol(MAIN[name]) for name in names), quantity.unit)
        for y in grid:
            self.paper.line([(box.left, y), (box.right, y)], style.PALE, 0.3)
        self._decades(box, axis)
        for name in names:
            points = [
                (axis.across(quantity.shown(value), box), y, row.result)
                for row, y in zip(rows, levels)
                if (value := getattr(row.result, name)) and value > 0 and not row.result.is_rejected
            ]
            colour = _COLOURS[name]
            self.paper.line([(x, y) for x, y, _ in points], colour, 0.8, dashed=name == "creep_pressure")
            for x, y, result in points:
                if is_lower_bound(result, name):
                    self.paper.shape([[(x - 1.5, y - 2.4), (x + 3, y), (x - 1.5, y + 2.4)]], "#ffffff", colour)
                else:
                    self.paper.shape([Box(x - 1.3, y - 1.3, 2.6, 2.6).corners], colour)

    def _decades(self, box: Box, axis: Decades) -> None:
        free_from = box.left
        for power in range(axis.low, axis.high + 1):
            x, label = axis.across(10.0**power, box), plain(10.0**power)
            self.paper.line([(x, box.top), (x, box.bottom)], width=0.3)
            for factor in (2, 5) if power < axis.high and axis.high - axis.low < 5 else ():
                between = axis.across(factor * 10.0**power, box)
                self.paper.line([(between, box.top), (between, box.bottom)], style.PALE, 0.3)
            width = self.paper.measure(label, TICK)
            left = min(max(x - width / 2, box.left + 1.5), box.right - width - 1.5)
            if left > free_from:
                self.paper.text(left, box.top - 6, label, TICK)
                self.paper.line([(x, box.top - 2.5), (x, box.top)], QUIET)
                free_from = left + width + 2
