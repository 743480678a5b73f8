"""A boring's log, after figure 4 of Ménard's D.60: the strata and the water beside the tests' values."""

from __future__ import annotations

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ... import quantities as q
from ...figures import style
from ...figures.formation_colours import FILL, formation_colours
from ...figures.log import SOIL_COLOURS, soil_name
from ...figures.spreading import spread
from ...ground.set_aside import set_aside_from, set_aside_notices, set_aside_without_test, source_lines
from ...language import tr, trn
from ...model.enumerations import Source
from ...model.flags import Flag, worst_first
from ...model.formations import Span
from ...model.result import Result
from ...model.result_marks import doubt_key, lower_bound_key
from ...model.site import Boring, Site, Stratum
from ...notice import Severity, sentences
from ...reduction.derived import derive
from ...reduction.setting import setting_of
from ...text import listed, plain
from ..document.flow import HEADING, TITLE, TOP, Flow
from ..document.paper import ASIDE, CENTRE, QUIET, RIGHT, SMALL, TINT, Box, Font
from ..result_words import SOURCES, length_text
from .log_values import HEAD, HEAD_HEIGHT, NUMBER, LogRow, TestColumns
from .site_words import position_text

SCALE_WIDTH, SOIL_WIDTH, LEADER = 24.0, 14.0, 7.0
FORMATION_WIDTH = 7.0
MOST_ROOM_FOR_NOTES = 170.0
GAP = 3.0
SPARE_LINES, FEWEST_LINES, MOST_LINES = 8, 3, 80
"""A description may run SPARE_LINES past its stratum. The scale is enlarged to give it at least FEWEST_LINES."""
STRATUM = Font(6, bold=True)
LEAST_ROOM = 560.0
ALWAYS_NOTED = (Flag.REJECTED, Flag.SLOTTED_TUBE)
SPANS = {
    "m": (40, 35, 30, 25, 20, 15, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05),
    "ft": (120, 100, 80, 60, 40, 20, 10, 5, 2, 1, 0.5, 0.1),
}
"""The ranges of depth that one page may show."""
MOST_TICKS = 30
LEAST_USUAL_SPAN = 5
"""A smaller one is taken only where no other fits."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Stretch:
    """The depths on one page, in the unit shown. A test on its base is on it, and one on its top is not."""

    top: float
    base: float

    def holds(self, depth: float) -> bool:
        return (self.top == 0 or depth > self.top + _ROUNDING) and depth <= self.base + _ROUNDING

    def meets(self, top: float, base: float) -> bool:
        return top < self.base - _ROUNDING and base > self.top + _ROUNDING

    @property
    def ticks(self) -> list[float]:
        span = self.base - self.top
        power = 10 ** math.floor(math.log10(span / MOST_TICKS))
        step = next(power * one for one in (1, 2, 5, 10) if span / (power * one) <= MOST_TICKS + 1e-3)
        return [self.top + step * index for index in range(int(span / step + 1e-6) + 1)]


def stretches(marks: Sequence[float], spans: Sequence[float], fits: Callable[[Stretch], bool]) -> list[Stretch] | None:
    """The fewest pages that all fit, at the largest scale that takes no more. Only those with a mark on are kept."""
    found = None
    for span in spans:
        numbers = sorted({max(0, math.ceil((depth - _ROUNDING) / span) - 1) for depth in marks})
        pages = [Stretch(number * span, (number + 1) * span) for number in numbers]
        if found and len(pages) > len(found):
            break
        if all(map(fits, pages)):
            found = pages
        if found and span <= LEAST_USUAL_SPAN:
            break
    return found


class LogPages:
    def __init__(self, flow: Flow, columns: TestColumns, site: Site, boring: Boring, results: Sequence[Result]) -> None:
        self.flow, self.paper, self.columns, self.units = flow, flow.paper, columns, columns.units
        self.site, self.boring, self.results = site, boring, results
        self.shown = q.DEPTH.in_units(self.units).shown
        self.column_width = SOIL_WIDTH + FORMATION_WIDTH * bool(boring.spans)
        self.text_width = flow.width - self.columns.width - SCALE_WIDTH - self.column_width - LEADER - 2
        layers: list[Stratum | Span] = [*boring.spans, *boring.strata]
        self.layers = sorted(layers, key=lambda one: one.top)
        """Each formation heads the strata that it groups."""
        self.blocks = {layer: self._lines(layer) for layer in self.layers}
        self.shortened: dict[Stratum | Span, None] = {}

    def write(self, sheets: Mapping[float, int]) -> None:
        """`sheets` gives the page of each test's sheet, by its depth."""
        flow, boring = self.flow, self.boring
        flow.paragraph(tr("Boring {name}", name=boring.name), TITLE)
        flow.paragraph(" ".join([self._facts(), *sentences(set_aside_notices(boring))]), SMALL)
        rows = [
            LogRow(
                self.shown(test.depth), one, derive(one, setting_of(self.site, boring, test)), sheets.get(test.depth)
            )
            for test, one in zip(boring.tests, self.results)
        ]
        if not rows and not self.layers:
            flow.paragraph(tr("This boring has neither strata nor tests."))
            for note in self._notes():
                flow.paragraph(note, SMALL)
            return
        key = tr(
            "▼: water. {bound}, plotted as ▷. {doubt}, see the notes. In brackets: rejected, and not plotted. "
            "*: net of the pressure at rest. ?: a soil inferred from its description.",
            bound=lower_bound_key(),
            doubt=doubt_key(),
        )
        notes = self._notes()
        flow.need(LEAST_ROOM)
        height = flow.bottom - max(flow.y, TOP + 20) - HEAD_HEIGHT - flow.height_of([key], ASIDE) - 12
        pages = self._stretches(rows, height)
        shorter = height - min(MOST_ROOM_FOR_NOTES, max(40, flow.height_of(notes, SMALL)) + HEADING.line + 10)
        if notes and len(pages) == 1 and self._stretches(rows, shorter) == pages:
            height = shorter
        for index, stretch in enumerate(pages):
            if index:
                flow.turn()
                title = tr("Boring {name}, continued", name=boring.name)
                flow.paragraph(self.paper.shortened(title, TITLE, flow.width), TITLE)
            box = flow.take(HEAD_HEIGHT + height)
            self._page(box, stretch, [row for row in rows if stretch.holds(row.depth)])
            flow.y += 6
            flow.paragraph(key, ASIDE)
        notes += ["\n".join(self._description(stratum)) for stratum in self.shortened]
        if notes:
            flow.heading(tr("Notes"))
        for note in notes:
            flow.paragraph(note, SMALL)

    def _facts(self) -> str:
        boring = self.boring
        facts = [position_text(self.site, boring)]
        if boring.ground_level is not None:
            facts.append(tr("Ground level: {level}.", level=length_text(boring.ground_level, self.units)))
        if boring.water_depth is None:
            facts.append(tr("No water level is recorded."))
        else:
            facts.append(tr("Depth of the water: {depth}.", depth=length_text(boring.water_depth, self.units)))
        for source in Source:
            if count := sum(result.source is source for result in self.results):
                facts.append(
                    trn("{count} test has {source}.", "{count} tests have {source}.", count, source=tr(SOURCES[source]))
                )
        return " ".join(facts)

    def _notes(self) -> list[str]:
        flagged: dict[Flag, list[str]] = defaultdict(list)
        remarks = []
        for test, result in zip(self.boring.tests, self.results):
            depth = length_text(test.depth, self.units)
            for flag in result.flags:
                # A test without readings has no sheet to carry its lesser flags.
                if flag.severity > Severity.NOTE or flag in ALWAYS_NOTED or result.source is Source.REPORTED:
                    flagged[flag].append(depth)
            for line in source_lines(set_aside_from(self.boring, test)):
                remarks.append(tr("At {depths}: {note}", depths=depth, note=line))
            if test.picks.remark:
                remarks.append(tr("Remark at {depth}: {remark}", depth=depth, remark=test.picks.remark))
        remarks += source_lines(set_aside_without_test(self.boring))
        return [
            tr("Every test: {note}", note=flag.message)
            if len(flagged[flag]) == len(self.results) > 1
            else tr("At {depths}: {note}", depths=listed(flagged[flag], len(self.results)), note=flag.message)
            for flag in worst_first(flagged)
        ] + remarks

    def _description(self, stratum: Stratum | Span) -> tuple[str, str]:
        top, base = length_text(stratum.top, self.units), length_text(stratum.base, self.units)
        if isinstance(stratum, Span):
            return f"{stratum.formation}, {top.split()[0]}–{base}", ""
        name = soil_name(stratum) if stratum.soil else tr("soil not named")
        return f"{top.split()[0]}–{base}, {name}", " ".join((stratum.description or "").split())

    def _lines(self, stratum: Stratum | Span) -> list[tuple[str, Font]]:
        parts = zip(self._description(stratum), (STRATUM, NUMBER))
        return [(line, font) for text, font in parts for line in self.paper.wrap(text, font, self.text_width)]

    def _strata_in(self, stretch: Stretch) -> list[Stratum | Span]:
        return [one for one in self.layers if stretch.meets(self.shown(one.top), self.shown(one.base))]

    def _needed(self, stretch: Stretch, most_lines: int) -> float:
        return sum(min(len(self.blocks[one]), most_lines) * NUMBER.line + GAP for one in self._strata_in(stretch))

    def _stretches(self, rows: Sequence[LogRow], height: float) -> list[Stretch]:
        """Descriptions are printed in full if an ordinary scale has room for them."""
        marks = [row.depth for row in rows]
        marks += [self.shown(depth) for one in self.layers for depth in (one.top + 1e-6, one.base)]
        spans = SPANS[q.DEPTH.in_units(self.units).unit]

        def fits(stretch: Stretch, most_lines: int) -> bool:
            tests = sum(stretch.holds(row.depth) for row in rows) * NUMBER.line
            return max(tests, self._needed(stretch, most_lines)) <= height - 2

        return (
            stretches(
                marks, [span for span in spans if span >= spans[0] / 4], lambda stretch: fits(stretch, sys.maxsize)
            )
            or stretches(marks, spans, lambda stretch: fits(stretch, FEWEST_LINES))
            or stretches(marks, spans[-1:], lambda stretch: True)
            or []
        )

    def _page(self, box: Box, stretch: Stretch, rows: Sequence[LogRow]) -> None:
        paper, frame = self.paper, Box(box.left, box.top + HEAD_HEIGHT, box.width, box.height - HEAD_HEIGHT)
        paper.shape([box._replace(height=HEAD_HEIGHT).corners], TINT, QUIET)
        unit, middle = q.DEPTH.in_units(self.units).unit, box.left + SCALE_WIDTH / 2
        paper.text(middle, box.top + 8, q.DEPTH.symbol, HEAD, CENTRE)
        paper.text(middle, box.top + 18, f"({unit})", NUMBER, CENTRE)
        paper.text(box.left + SCALE_WIDTH + 4, box.top + 8, tr("Strata"), HEAD)
        edge, grid = frame.left + SCALE_WIDTH, [self._level(frame, stretch, tick) for tick in stretch.ticks]
        for tick, y in zip(stretch.ticks, grid):
            paper.line([(edge - 2.5, y), (edge, y)], QUIET)
            paper.text(edge - 4, min(max(y, frame.top + 5), frame.bottom - 5), plain(round(tick, 3)), NUMBER, RIGHT)
        self._draw_strata(frame, stretch)
        self._draw_water(frame, stretch)
        tests = Box(frame.right - self.columns.width, frame.top, self.columns.width, frame.height)
        self.columns.draw(tests, rows, [self._level(frame, stretch, row.depth) for row in rows], grid)
        paper.line([(edge, box.top), (edge, box.bottom)], QUIET)
        paper.shape([frame.corners], None, QUIET)

    def _level(self, frame: Box, stretch: Stretch, depth: float) -> float:
        return frame.top + frame.height * min(1.0, max(0.0, (depth - stretch.top) / (stretch.base - stretch.top)))

    def _draw_strata(self, frame: Box, stretch: Stretch) -> None:
        paper, strata, left = self.paper, self._strata_in(stretch), frame.left + SCALE_WIDTH
        text_left = left + self.column_width + LEADER
        colours = formation_colours(self.site.formations, FILL)
        if not self.layers:
            paper.lines(
                text_left, frame.top + 4, paper.wrap(tr("No strata are logged."), NUMBER, self.text_width), NUMBER
            )
        most = next((count for count in range(MOST_LINES, 1, -1) if self._needed(stretch, count) <= frame.height), 1)
        tops = [self._level(frame, stretch, self.shown(stratum.top)) for stratum in strata]
        bases = [self._level(frame, stretch, self.shown(stratum.base)) for stratum in strata]
        # A long description must not push the others far from their strata.
        blocks = [
            self._block(stratum, min(most, SPARE_LINES + int((base - top) / NUMBER.line)))
            for stratum, top, base in zip(strata, tops, bases)
        ]
        placed = spread(tops, [len(block) * NUMBER.line + GAP for block in blocks], frame.top, frame.bottom)
        for stratum, block, top, base, y in zip(strata, blocks, tops, bases, placed):
            if isinstance(stratum, Span):
                colour, height = colours.get(stratum.formation), len(block) * NUMBER.line + GAP
                paper.shape([Box(left + SOIL_WIDTH, top, FORMATION_WIDTH, base - top).corners], colour, QUIET)
                paper.shape([Box(text_left - 1, y, self.text_width + 3, height).corners], colour)
            else:
                paper.shape([Box(left, top, SOIL_WIDTH, base - top).corners], SOIL_COLOURS[stratum.soil], QUIET)
            paper.line([(left + self.column_width, top), (text_left - 1, y), (text_left + self.text_width + 2, y)])
            for index, (line, font) in enumerate(block):
                paper.lines(text_left, y + GAP / 2 + index * NUMBER.line, [line], font)

    def _block(self, stratum: Stratum | Span, most_lines: int) -> list[tuple[str, Font]]:
        lines = self.blocks[stratum]
        if len(lines) <= most_lines:
            return lines
        self.shortened[stratum] = None
        return [*lines[: most_lines - 1], (tr("… see the notes"), NUMBER)]

    def _draw_water(self, frame: Box, stretch: Stretch) -> None:
        depth = self.boring.water_depth
        if depth is not None and stretch.holds(self.shown(depth)):
            left, y = frame.left + SCALE_WIDTH, self._level(frame, stretch, self.shown(depth))
            middle = left + SOIL_WIDTH / 2
            self.paper.line([(left, y), (left + SOIL_WIDTH, y)], style.BLUE, 1)
            self.paper.shape([[(middle, y), (middle - 4, y - 6), (middle + 4, y - 6)]], style.BLUE)
