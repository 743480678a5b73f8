"""A section: each boring's strata at its elevation, with E_M on the left and p_L on the right.

Where the site has formations, they are drawn between the borings.
"""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from .. import quantities as q
from ..errors import PressuremeterError
from ..formations.model import GroundModel
from ..formations.section import ON_THE_LINE, cut_formations
from ..language import marked, number, tr
from ..model.result import Result
from ..model.result_columns import MAIN
from ..model.result_marks import doubt_key, is_in_doubt, is_lower_bound, lower_bound_key, with_marks
from ..model.site import Site
from ..notice import sentences
from ..outputs.drafts import write_file
from ..quantities import Quantity, UnitSystem
from ..reduction.in_use import results_of
from ..site.section import Section, Station
from ..text import listed, plain, significant
from . import log, style
from .log import SOIL_COLOURS, soil_name
from .section_parts.dxf import section_dxf
from .section_parts.formations import FormationsDrawing, Stretch
from .spreading import spread

FORMATS = (".png", ".svg", ".pdf")
DXF = ".dxf"
PAGE = (11.69, 8.27)
"""A4, in inches, as are all lengths on the paper. The figure grows from it as it needs."""
GREATEST_HEIGHT = 16.5
LEFT, RIGHT, TOP = 0.75, 0.3, 1.3
LEADERS = 0.35
LINE = 0.15
CHARACTERS_PER_INCH = 16
PNG_DPI = 170
PANEL = 1.3
COLUMN = 0.2
LONGEST_BAR = 0.5
ROW = 0.115
"""The height of a number."""
LONGEST_NAME = 14
BAR_COLOURS = ("#b5dcf2", "#f6c9a8")
BAR_ON_FORMATIONS: dict[str, Any] = {"facecolor": (1, 1, 1, 0.75), "edgecolor": "#bbbbbb", "linewidth": 0.3}
"""A bar in colour would pass for a formation."""
FORMATION_SHARE = 0.33
"""Of the width of a column that shows strata too."""
OUTLINE = {"linewidth": 0.9, "zorder": 2.2}
ON_THE_MODEL = marked("The formations are interpolated between the borings, and their key gives the retained values.")
ASIDE = (0, (3, 2))
KEY_WIDTH, KEY_ROW = 3.5, 0.21
LEAST_HEIGHT_OF_FORMATIONS = 3.0


class Remark(Enum):
    """What the key under a section explains, if the section shows it."""

    LOWER_BOUND = auto()
    IN_DOUBT = auto()
    REJECTED = auto()
    CROWDED = auto()
    ASIDE = auto()
    STRETCHED = auto()

    @property
    def sentence(self) -> str:
        return {
            Remark.LOWER_BOUND: f"{lower_bound_key()}.",
            Remark.IN_DOUBT: f"{doubt_key()}.",
            Remark.REJECTED: tr("× marks a rejected test."),
            Remark.CROWDED: tr("Where tests are too close, some have a bar and no number."),
            Remark.ASIDE: tr("A boring with a dashed outline stands off the line."),
            Remark.STRETCHED: tr("The distances are stretched where borings are close, so their scale is uneven."),
        }[self]


@dataclass(frozen=True)
class Bars:
    """One logarithmic scale for all the borings."""

    name: str
    """The attribute of a result that the bars show."""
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


@dataclass(frozen=True)
class Panel:
    axes: Any
    station: Station
    length: Quantity
    middle: float
    across: float
    up: float
    """These two are what an inch of paper is on the axes."""
    colours: Mapping[str, str]
    """Those of the formations, if the section shows any."""

    def draw(self, results: Sequence[Result], bars: Sequence[Bars]) -> set[Remark]:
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
        name = boring.name if len(boring.name) <= LONGEST_NAME else f"{boring.name[:5]}…{boring.name[-8:]}"
        missing: dict[str, Any] = {"color": style.VERMILION, "weight": "bold"}
        lines = [
            (self.station.level_text(self.length), missing if boring.ground_level is None else {}),
            (self.station.offset_text(self.length), {}),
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
        reached = self.station.depth_reached

        def block(top: float, base: float, share: float = 1, **look: Any) -> None:
            corner, height = (self.middle - width / 2, self._level(base)), self._level(top) - self._level(base)
            self.axes.add_patch(Rectangle(corner, share * width, height, **{"linewidth": 0.5, "zorder": 2, **look}))

        block(0, reached, facecolor=SOIL_COLOURS[None], edgecolor=style.GREY)
        if self.colours:
            is_aside = abs(self.station.offset) > ON_THE_LINE
            block(0, reached, fill=False, edgecolor=style.INK, linestyle=ASIDE if is_aside else "-", **OUTLINE)
            for span in boring.spans:
                look = {"facecolor": self.colours.get(span.formation, "white"), "edgecolor": style.GREY, "zorder": 2.1}
                block(span.top, span.base, FORMATION_SHARE if boring.strata else 1, **look)
        for stratum in boring.strata:
            block(stratum.top, stratum.base, facecolor=SOIL_COLOURS[stratum.soil], edgecolor=style.GREY)
            name = soil_name(stratum) if stratum.soil else ""
            if self.length.shown(stratum.base - stratum.top) > 0.06 * (len(name) + 1) * self.up:
                middle = self._level((stratum.top + stratum.base) / 2)
                look = {"rotation": 90, "ha": "center", "va": "center", "fontsize": style.FONT - 1.5}
                self.axes.text(self.middle + (0.2 if self.colours else 0.15) * width, middle, name, **look)
        if boring.water_depth is not None and boring.water_depth <= reached:
            water = [self.middle - 0.3 * width], [self._level(boring.water_depth)]
            self.axes.plot(*water, marker=7, color=style.BLUE, markersize=5, zorder=4)

    def _draw_values(self, results: Sequence[Result], bars: Bars, side: int, colour: str) -> set[Remark]:
        remarks, drawn, last_number = set(), [], math.inf
        edge = self.middle + side * COLUMN / 2 * self.across
        look = {"ha": "left" if side > 0 else "right", "va": "center_baseline", "fontsize": style.FONT - 1}
        for test, result in zip(self.station.boring.tests, results):
            value, level = getattr(result, bars.name), self._level(test.depth)
            if result.is_rejected:
                text, needed = "×", {Remark.REJECTED}
            elif value is None:
                text, needed = "–", set()
            else:
                drawn.append((level, side * bars.length(value) * self.across))
                is_bound, is_flagged = is_lower_bound(result, bars.name), is_in_doubt(result, bars.name)
                text = with_marks(significant(bars.quantity.shown(value)), result, bars.name)
                needed = {
                    remark
                    for remark, applies in ((Remark.LOWER_BOUND, is_bound), (Remark.IN_DOUBT, is_flagged))
                    if applies
                }
            if last_number - level < 0.98 * ROW * self.up:
                remarks.add(Remark.CROWDED)
                continue
            self.axes.text(edge + side * 0.03 * self.across, level, text, **look)
            remarks |= needed
            last_number = level
        if drawn:
            look = BAR_ON_FORMATIONS if self.colours else {"color": colour, "linewidth": 0}
            self.axes.barh(*zip(*drawn), 0.9 * ROW * self.up, edge, zorder=1.5, **look)
        return remarks


class SectionFigure:
    def __init__(
        self, site: Site, section: Section, units: UnitSystem, title: str = "", model: GroundModel | None = None
    ) -> None:
        """`model` is the site's own, for a caller that has it already."""
        self.cut = cut_formations(site, section, model)
        section = self.cut.section if self.cut else section
        self.section, self.units, self.title = section, units, title
        self.length = q.CHAINAGE.in_units(units)
        self.results = [results_of(site, station.boring) for station in section.stations]
        everything = [result for results in self.results for result in results]
        self.bars = [Bars.of(name, everything, units) for name in ("modulus", "limit_pressure")]
        self.top = max(one.ground_level for one in section.stations)
        self.base = min(one.ground_level - one.depth_reached for one in section.stations)
        self.formations = FormationsDrawing(self.cut, self.length, units) if self.cut else None
        if self.cut:
            self.top, self.base = max(self.top, self.cut.ground.max()), self.cut.floor

    def least_size(self, page: tuple[float, float] = PAGE) -> tuple[float, float]:
        """Wide enough for the borings side by side, and high enough for a number at each test, up to a limit."""
        width = max(page[0], LEFT + RIGHT + PANEL * len(self.section.stations))
        tests = (station.boring.tests for station in self.section.stations)
        closest = min((b.depth - a.depth for own in tests for a, b in zip(own, own[1:])), default=math.inf)
        needed = ROW * (self.top - self.base) / max(closest, 0.01) + TOP + self._bottom(width) + LEADERS + 3 * LINE
        least = TOP + self._bottom(width) + LEAST_HEIGHT_OF_FORMATIONS if self.formations else 0.0
        return width, max(min(max(page[1], needed), GREATEST_HEIGHT), least)

    def save(self, path: Path) -> None:
        write_file(path, self.content_of(path))

    def content_of(self, path: Path) -> bytes:
        """The figure as a file, in the format that the path's ending names."""
        if path.suffix.lower() not in (*FORMATS, DXF):
            raise PressuremeterError(
                tr(
                    "{name}: a section is saved as {choices}. Use one of those.",
                    name=path.name,
                    choices=", ".join((*FORMATS, DXF)),
                )
            )
        if path.suffix.lower() == DXF:
            return section_dxf(self.section, self.cut, self.results, self._dxf_notes())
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
        under = 0.0 if self.formations else LEADERS
        up = shown(self.top - self.base) / (height - bottom - TOP - under - LINE)
        floor = shown(self.base) - under * up
        axes.set(
            xlim=(first - across * PANEL / 2, last + across * PANEL / 2), ylim=(floor, shown(self.top) + LINE * up)
        )
        places = spread(chainages, [across * PANEL] * len(stations), first, last + across * PANEL)
        remarks: set[Remark] = set()
        colours = self.formations.colours if self.formations else {}
        for station, results, place in zip(stations, self.results, places):
            remarks |= Panel(axes, station, self.length, place, across, up, colours).draw(results, self.bars)
        marks = [shown(chainage) for chainage, _ in self.section.marks]
        if self.formations:
            stretch = Stretch.through(chainages, places, (first, last), 0.45 * across * PANEL)
            self.formations.draw(axes, stretch, (across, up), COLUMN / 2 + LONGEST_BAR)
            stretch.mark_distances(axes, across)
            marks = [stretch.places[0], *stretch.place_of(marks[1:])] if first == 0 else stretch.place_of(marks)
            remarks |= set() if stretch.is_even else {Remark.STRETCHED}
            remarks |= {Remark.ASIDE for one in stations if abs(one.offset) > ON_THE_LINE}
            remarks |= {Remark.IN_DOUBT} if self.formations.has_doubt else set()
        else:
            self._draw_leaders(axes, places, floor, up)
        for mark, (_, name) in zip(marks, self.section.marks):
            look = {"ha": "center", "va": "top", "fontsize": style.FONT, "weight": "bold" if len(name) == 1 else None}
            where = {"xycoords": axes.get_xaxis_transform(), "textcoords": "offset points"}  # untranslated
            axes.annotate(name, (mark, 0), (0, -14), **where, **look)
        self._add_words(figure, axes, [one for one in Remark if one in remarks])

    def _draw_leaders(self, axes: Any, places: Sequence[float], floor: float, up: float) -> None:
        shown, stations = self.length.shown, self.section.stations
        chainages = [shown(station.chainage) for station in stations]
        for station, place, chainage in zip(stations, places, chainages):
            foot = shown(station.ground_level - station.depth_reached)
            leader = [place, place, chainage], [foot, floor + 0.8 * LEADERS * up, floor]
            axes.plot(*leader, color=style.GREY, linewidth=0.6, linestyle=":")
        axes.plot(chainages, [floor] * len(chainages), "^", color=style.INK, markersize=4, clip_on=False)
        levels = [(x, one.boring.ground_level) for x, one in zip(places, stations)]
        if known := [(x, shown(level)) for x, level in levels if level is not None]:
            axes.plot(*zip(*known), color=style.GREY, linewidth=0.8, linestyle="--", zorder=1)

    def _add_words(self, figure: Any, axes: Any, remarks: Sequence[Remark]) -> None:
        width, height = figure.get_size_inches()
        axes.set_xlabel(self.length.caption, labelpad=14)
        axes.set_ylabel((q.ELEVATION if self.section.has_levels else q.DEPTH).in_units(self.units).caption)
        if not self.section.has_levels:
            axes.yaxis.set_major_formatter(lambda value, _: plain(-value))
        title = textwrap.shorten(self._title(), 100)
        left = LEFT / width
        figure.text(left, 1 - 0.3 / height, style.literal(title), fontsize=style.FONT + 4, weight="bold")
        figure.text(left, 1 - 0.5 / height, self._subtitle(self.length), fontsize=style.FONT)
        notes, warnings = self._notes(width, remarks)
        for row, line in enumerate(reversed([*warnings, *notes])):
            colour = style.GREY if row < len(notes) else style.VERMILION
            figure.text(left, (0.12 + row * LINE) / height, style.literal(line), fontsize=style.FONT, color=colour)
        anchor = (left, (self._bottom(width) - 0.6) / height)
        handles = self._handles()
        look = {"fontsize": style.FONT, "frameon": False, "columnspacing": 1.0, "handlelength": 1.2, "borderpad": 0}
        where = {"loc": "upper left", "bbox_to_anchor": anchor, "borderaxespad": 0}  # untranslated
        figure.legend(handles=handles, ncol=len(handles), **where, **look)
        if self.formations:
            handles = self.formations.handles()
            where["bbox_to_anchor"] = (left, (self._bottom(width) - 0.85) / height)
            # A label that begins with an underscore would be dropped.
            labels = [f" {handle.get_label()}" for handle in handles]
            look.update(handlelength=1.8, handletextpad=0.3, labelspacing=0.35)
            figure.legend(handles, labels, ncol=_key_columns(width), **where, **look)

    def _title(self) -> str:
        return self.title or tr("Section {start}–{end}", start=self.section.ends[0], end=self.section.ends[1])

    def _dxf_notes(self) -> list[str]:
        notes = [
            self._title(),
            self._subtitle(q.CHAINAGE),
            tr("EM is to the left of each boring and pL to its right, in MPa."),
        ]
        notes += [one.sentence for one in (Remark.LOWER_BOUND, Remark.IN_DOUBT, Remark.REJECTED)]
        if self.cut:
            notes += [tr(ON_THE_MODEL), tr("Ground that is not coloured is not proven by a boring.")]
        return [*notes, *sentences(self.section.notices)]

    def _subtitle(self, length: Quantity) -> str:
        ends = self.section.line[0], self.section.line[-1]
        # Degrees need their decimals.
        digits = 6 if math.dist(*ends) < 1 and max(map(abs, ends[0])) <= 360 else 1
        start, end = (f"({listed(number(one, f'.{digits}f') for one in end)})" for end in ends)
        return tr(
            "From {first} {start} to {last} {end}: {length}. Borings within {corridor}, to the left or right as seen "
            "from {first}.",
            first=self.section.ends[0],
            last=self.section.ends[1],
            start=start,
            end=end,
            length=length.text(self.section.length),
            corridor=length.text(self.section.corridor),
        )

    def _notes(self, width: float, remarks: Sequence[Remark]) -> tuple[list[str], list[str]]:
        scales = " ".join(bars.scale_text for bars in self.bars if bars.decades)
        keys = [remark.sentence for remark in remarks]
        lines = tr(ON_THE_MODEL) if self.formations else tr("Dotted lines lead to each boring's true distance.")
        notes = " ".join([scales, lines, *keys]).strip()
        room = int(CHARACTERS_PER_INCH * (width - LEFT - RIGHT))
        return textwrap.wrap(notes, room), textwrap.wrap(" ".join(sentences(self.section.notices)), room)

    def _bottom(self, width: float) -> float:
        remarks = [one for one in Remark if self.formations or one not in (Remark.ASIDE, Remark.STRETCHED)]
        rows = math.ceil(len(self.formations.handles()) / _key_columns(width)) if self.formations else 0
        return 0.95 + KEY_ROW * rows + LINE * sum(map(len, self._notes(width, remarks)))

    def _handles(self) -> list[Any]:
        borings = [station.boring for station in self.section.stations]
        soils = {stratum.soil for boring in borings for stratum in boring.strata}
        soils |= {None for boring in borings if not (boring.strata or boring.spans)}
        handles = [
            Patch(
                label=tr(side, symbol=style.symbol_label(bars.quantity)),
                **(BAR_ON_FORMATIONS if self.formations else {"facecolor": colour}),
            )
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


def _key_columns(width: float) -> int:
    return max(1, int((width - LEFT - RIGHT) / KEY_WIDTH))
