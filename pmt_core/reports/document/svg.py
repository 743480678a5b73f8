"""A chart as SVG, with real text. It keeps to the little that Qt shows too: no clipping, no styles and no tspan."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

from ...figures.charts.canvas import END, MIDDLE, Fill, Lettering, Pen, Run
from ...figures.charts.chart import Chart
from ...figures.style import INK
from .rich_text import from_figure, spans

FONTS = "DejaVu Sans,Verdana,sans-serif"
"""Verdana is on Windows and macOS, and its letters are about as wide."""
_ANCHORS = {MIDDLE: ' text-anchor="middle"', END: ' text-anchor="end"'}


def svg_of(chart: Chart) -> str:
    canvas, width, height = _SvgCanvas(), chart.width, chart.height
    chart.draw(canvas)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width * 4 / 3:.0f}" height="{height * 4 / 3:.0f}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="{FONTS}" stroke-linejoin="round" '
        f'fill="{INK}" text-rendering="geometricPrecision">'
        f'<rect width="{width:g}" height="{height:g}" fill="#ffffff"/>{"".join(canvas.parts)}</svg>'
    )


class _SvgCanvas:
    text_scale = 1.0

    def __init__(self) -> None:
        self.parts: list[str] = []

    def measure(self, text: str, lettering: Lettering) -> float:
        return lettering.size * sum(width for *_, width in _pieces(text, lettering.is_bold))

    def text(self, x: float, y: float, text: str, lettering: Lettering, side: float, is_turned: bool = False) -> None:
        pieces, (size, colour, is_bold) = _pieces(text, lettering.is_bold), lettering
        look = f' fill="{colour}"' * (colour != INK) + ' font-weight="bold"' * is_bold
        look += f' transform="rotate(-90 {x:.1f} {y:.1f})"' * is_turned
        if len(pieces) == 1:
            look += _ANCHORS.get(side, "")
        else:
            x -= side * self.measure(text, lettering)
        for words, share, drop, width in pieces:
            place = f'x="{x:.1f}" y="{y + drop * size:.1f}" font-size="{share * size:g}"'
            self.parts.append(f"<text {place}{look}>{words}</text>")
            x += width * size

    def lines(self, runs: Sequence[Run], pen: Pen) -> None:
        if runs:
            self.parts.append(f'<path d="{"".join(map(_steps, runs))}"{_look(None, pen)}/>')

    def shapes(self, rings: Sequence[Run], fill: Fill | None, pen: Pen | None) -> None:
        self.parts += [f'<path d="{_steps(ring)}z"{_look(fill, pen)}/>' for ring in rings]

    def discs(self, centres: Run, radius: float, fill: Fill, pen: Pen | None) -> None:
        discs = (f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:g}"/>' for x, y in centres)
        self.parts.append(f"<g{_look(fill, pen)}>{''.join(discs)}</g>")


def _steps(run: Run) -> str:
    return "M" + " ".join([f"{x:.2f},{y:.2f}" for x, y in run])


@lru_cache(256)
def _look(fill: Fill | None, pen: Pen | None) -> str:
    look = f' fill="{fill.colour if fill else "none"}"'
    if fill and fill.alpha < 1:
        look += f' fill-opacity="{fill.alpha:g}"'
    if pen:
        look += f' stroke="{pen.colour}" stroke-width="{pen.width:g}"'
        look += f' stroke-opacity="{pen.alpha:g}"' * (pen.alpha < 1)
        look += f' stroke-dasharray="{",".join(f"{one * pen.width:g}" for one in pen.dashes)}"' * bool(pen.dashes)
    return look


@lru_cache(1024)
def _pieces(text: str, is_bold: bool) -> list[tuple[str, float, float, float]]:
    """Each is escaped, with its size, its drop and its width in sizes of the font."""
    pieces = []
    for span in spans(from_figure(text)):
        size, drop = span.size_and_drop
        # A space at either end would be dropped.
        words = escape(re.sub("^ | $", "\u00a0", span.text))
        pieces.append((words, size, drop, size * sum(_width(letter, is_bold) for letter in span.text)))
    return pieces


@lru_cache(1024)
def _width(letter: str, is_bold: bool) -> float:
    """In sizes of the font. Threads cannot share an open font."""
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{'-Bold' * is_bold}.ttf")))
    if not font.get_char_index(ord(letter)):
        return 1.0
    font.set_size(100, 72)
    return float(font.load_char(ord(letter)).linearHoriAdvance) / 65536 / 100
