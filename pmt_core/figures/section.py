"""A section: each boring's strata at its elevation, with E_M on the left and p_L on the right."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .. import quantities as q
from ..errors import PressuremeterError
from ..language import marked, number, tr
from ..model.site import Site
from ..outputs.drafts import write_file
from ..quantities import UnitSystem
from ..reduction.in_use import results_of
from ..site.section import Section
from ..text import listed, plain
from . import log, style
from .section_boring import BAR_COLOURS, PANEL, ROW, Bars, Panel, depth_reached
from .spreading import spread

FORMATS = (".png", ".svg", ".pdf")
PAGE = (11.69, 8.27)
"""A4, in inches, as are all lengths on the paper. The figure grows from it as it needs."""
GREATEST_HEIGHT = 16.5
LEFT, RIGHT, TOP = 0.75, 0.3, 1.3
LEADERS = 0.35
LINE = 0.15
CHARACTERS_PER_INCH = 16
MOST_BENDS = 8
PNG_DPI = 170


class SectionFigure:
    def __init__(self, site: Site, section: Section, units: UnitSystem, title: str = "") -> None:
        self.section, self.units, self.title = section, units, title
        self.length = q.CHAINAGE.in_units(units)
        self.results = [results_of(site, station.boring) for station in section.stations]
        everything = [result for results in self.results for result in results]
        self.bars = [Bars.of(name, everything, units) for name in ("modulus", "limit_pressure")]
        self.top = max(one.ground_level for one in section.stations)
        self.base = min(one.ground_level - depth_reached(one.boring) for one in section.stations)

    def least_size(self, page: tuple[float, float] = PAGE) -> tuple[float, float]:
        """Wide enough for the borings side by side, and high enough for a number at each test, up to a limit."""
        width = max(page[0], LEFT + RIGHT + PANEL * len(self.section.stations))
        tests = (station.boring.tests for station in self.section.stations)
        closest = min((b.depth - a.depth for own in tests for a, b in zip(own, own[1:])), default=math.inf)
        needed = ROW * (self.top - self.base) / max(closest, 0.01) + TOP + self._bottom(width) + LEADERS + 3 * LINE
        return width, min(max(page[1], needed), GREATEST_HEIGHT)

    def save(self, path: Path) -> None:
        write_file(path, self.content_of(path))

    def content_of(self, path: Path) -> bytes:
        """In the format that the name ends in."""
        if path.suffix.lower() not in FORMATS:
            raise PressuremeterError(
                tr(
                    "{name}: a section is saved as {choices}. Use one of those.",
                    name=path.name,
                    choices=", ".join(FORMATS),
                )
            )
        figure, content = Figure(self.least_size()), io.BytesIO()
        self.draw(figure)
        figure.savefig(content, format=path.suffix[1:].lower(), dpi=PNG_DPI)
        return content.getvalue()

    def draw(self, figure: Any) -> None:
        """On a figure that has at least `least_size`."""
        style.start(figure)
        width, height = figure.get_size_inches()
        bottom, stations, shown = self._bottom(width), self.section.stations, self.length.shown
        axes = style.add_axes(figure, (LEFT, bottom, RIGHT, TOP))
        axes.grid(False, axis="x")
        chainages = [shown(station.chainage) for station in stations]
        first, last = min(0, *chainages), max(shown(self.section.length), *chainages)
        across = (last - first) / (width - LEFT - RIGHT - PANEL)
        up = shown(self.top - self.base) / (height - bottom - TOP - LEADERS - LINE)
        floor = shown(self.base) - LEADERS * up
        axes.set(
            xlim=(first - across * PANEL / 2, last + across * PANEL / 2), ylim=(floor, shown(self.top) + LINE * up)
        )
        places = spread(chainages, [across * PANEL] * len(stations), first, last + across * PANEL)
        remarks: set[str] = set()
        for station, results, place, chainage in zip(stations, self.results, places, chainages):
            remarks |= Panel(axes, station, self.length, place, across, up).draw(results, self.bars)
            foot = shown(station.ground_level - depth_reached(station.boring))
            leader = [place, place, chainage], [foot, floor + 0.8 * LEADERS * up, floor]
            axes.plot(*leader, color=style.GREY, linewidth=0.6, linestyle=":")
        axes.plot(chainages, [floor] * len(chainages), "^", color=style.INK, markersize=4, clip_on=False)
        self._draw_line(axes, places)
        self._add_words(figure, axes, sorted(remarks))

    def _draw_line(self, axes: Any, places: Sequence[float]) -> None:
        shown = self.length.shown
        levels = [(x, one.boring.ground_level) for x, one in zip(places, self.section.stations)]
        if known := [(x, shown(level)) for x, level in levels if level is not None]:
            axes.plot(*zip(*known), color=style.GREY, linewidth=0.8, linestyle="--", zorder=1)
        bends = self.section.bends if len(self.section.bends) <= MOST_BENDS else ()
        for chainage, name in [(0.0, "A"), *((bend, tr("bend")) for bend in bends), (self.section.length, "B")]:
            look = {"ha": "center", "va": "top", "fontsize": style.FONT, "weight": "bold" if len(name) == 1 else None}
            where = {"xycoords": axes.get_xaxis_transform(), "textcoords": "offset points"}  # untranslated
            axes.annotate(name, (shown(chainage), 0), (0, -14), **where, **look)

    def _add_words(self, figure: Any, axes: Any, remarks: Sequence[str]) -> None:
        width, height = figure.get_size_inches()
        axes.set_xlabel(self.length.caption, labelpad=14)
        axes.set_ylabel((q.ELEVATION if self.section.has_levels else q.DEPTH).in_units(self.units).caption)
        if not self.section.has_levels:
            axes.yaxis.set_major_formatter(lambda value, _: plain(-value))
        title = textwrap.shorten(self.title or tr("Section A–B"), 100)
        left = LEFT / width
        figure.text(left, 1 - 0.3 / height, style.literal(title), fontsize=style.FONT + 4, weight="bold")
        figure.text(left, 1 - 0.5 / height, self._subtitle(), fontsize=style.FONT)
        notes, warnings = self._notes(width, remarks)
        for row, line in enumerate(reversed([*warnings, *notes])):
            colour = style.GREY if row < len(notes) else style.VERMILION
            figure.text(left, (0.12 + row * LINE) / height, style.literal(line), fontsize=style.FONT, color=colour)
        anchor = (left, (self._bottom(width) - 0.6) / height)
        handles = self._handles()
        look = {"fontsize": style.FONT, "frameon": False, "columnspacing": 1.0, "handlelength": 1.2, "borderpad": 0}
        where = {"loc": "upper left", "bbox_to_anchor": anchor, "borderaxespad": 0}  # untranslated
        figure.legend(handles=handles, ncol=len(handles), **where, **look)

    def _subtitle(self) -> str:
        ends = self.section.line[0], self.section.line[-1]
        # Degrees need their decimals.
        digits = 6 if math.dist(*ends) < 1 and max(map(abs, ends[0])) <= 360 else 1
        start, end = (f"({listed(number(one, f'.{digits}f') for one in end)})" for end in ends)
        return tr(
            "From A {start} to B {end}: {length}. Borings within {corridor}, to the left or right as seen from A.",
            start=start,
            end=end,
            length=self.length.text(self.section.length),
            corridor=self.length.text(self.section.corridor),
        )

    def _notes(self, width: float, remarks: Sequence[str]) -> tuple[list[str], list[str]]:
        scales = " ".join(bars.scale_text for bars in self.bars if bars.decades)
        notes = " ".join([scales, tr("Dotted lines lead to each boring's true distance."), *map(tr, remarks)]).strip()
        room = int(CHARACTERS_PER_INCH * (width - LEFT - RIGHT))
        return textwrap.wrap(notes, room), textwrap.wrap(" ".join(self.section.warnings), room)

    def _bottom(self, width: float) -> float:
        return 0.95 + LINE * sum(map(len, self._notes(width, Panel.REMARKS)))

    def _handles(self) -> list[Any]:
        borings = [station.boring for station in self.section.stations]
        soils = {stratum.soil for boring in borings for stratum in boring.strata}
        soils |= {None for boring in borings if not boring.strata}
        handles = [
            Patch(facecolor=colour, label=tr(side, symbol=style.symbol_label(bars.quantity)))
            for bars, colour, side in zip(self.bars, BAR_COLOURS, (marked("{symbol}, left"), marked("{symbol}, right")))
        ]
        handles += [
            Patch(
                facecolor=colour, edgecolor=style.GREY, linewidth=0.5, label=soil.label if soil else tr("no soil named")
            )
            for soil, colour in log.SOIL_COLOURS.items()
            if soil in soils
        ]
        if any(boring.water_depth is not None for boring in borings):
            handles.append(Line2D([], [], color=style.BLUE, linestyle="", marker="v", markersize=5, label=tr("water")))
        return handles
