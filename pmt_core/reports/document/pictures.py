"""Plots and drawings as pictures, for the formats that have no paper to draw on."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...figures.charts.chart import Chart
from ...language import tr
from .blocks import Block, Drawing, Heading, Paragraph, Picture, Plot, Tone
from .flow import HEADING, TITLE, TOP, Flow, Letterhead
from .paper import BODY, QUIET, Box, Font, Paper
from .svg import svg_of

PLOT_DPI = 170
PNG_COMPRESSION = 3
"""The usual level, 6, takes half as long again for a picture that is an eighth smaller."""
ROOM_FOR_LARGER_TEXT = 64.0
"""A word processor sets a drawing's headings and paragraphs larger than they are on paper."""
_EDGE = 1.0


class PicturePaper(Paper):
    """Paper of which a part can be cut out."""

    def png(self, box: Box) -> bytes:
        raise NotImplementedError

    def png_of_chart(self, chart: Chart) -> bytes:
        raise NotImplementedError


def lost_plot() -> Paragraph:
    return Paragraph(tr("A figure could not be drawn here."), Tone.WARNING)


class Pictures:
    def __init__(self, paper: PicturePaper | None = None, takes_svg: bool = False) -> None:
        """Drawings need `paper`, and so do charts unless they can be SVG."""
        self._paper, self._takes_svg = paper, takes_svg
        self._figures: dict[Any, Any] = {}

    def of_plot(self, plot: Plot) -> Picture | Paragraph:
        with plot.guard():
            if not plot.is_chart:
                size = (plot.size[1], plot.size[0]) if plot.is_sideways else plot.size
                return Picture(self._png_of_figure(plot), size, plot.caption, plot.caption)
            chart = Chart(*plot.size)
            plot.draw_on(chart)
            if self._takes_svg:
                return Picture(svg_of(chart).encode(), plot.size, plot.caption, plot.caption, is_svg=True)
            if self._paper:
                return Picture(self._paper.png_of_chart(chart), plot.size, plot.caption, plot.caption)
        return lost_plot()

    def _png_of_figure(self, plot: Plot) -> bytes:
        # Slow to load, and most notes have only charts.
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure
        from matplotlib.image import imsave

        kind, png = (plot.draw, plot.size), io.BytesIO()
        if kind not in self._figures:
            self._figures[kind] = FigureCanvasAgg(Figure([side / 72 for side in plot.size], PLOT_DPI)).figure
        figure = self._figures[kind]
        plot.draw_on(figure)
        figure.canvas.draw()
        pixels = np.ascontiguousarray(np.rot90(np.asarray(figure.canvas.buffer_rgba()), int(plot.is_sideways)))
        imsave(png, pixels, format="png", dpi=PLOT_DPI, pil_kwargs={"compress_level": PNG_COMPRESSION})
        return png.getvalue()

    def of_drawing(self, drawing: Drawing, rank: int) -> list[Block]:
        """Its text stays text. `rank` is that of the heading that it stands under."""
        if self._paper is None:
            return [lost_plot()]
        transcript = _Transcript(self._paper, drawing, rank)
        transcript.turn()
        drawing.write(transcript)
        transcript.cut()
        if drawing.table:
            title = tr("{drawing}: values", drawing=drawing.description)
            transcript.blocks += [Heading(title, rank + 2, is_listed=False), drawing.table()]
        return transcript.blocks


class _Transcript(Flow):
    """Headings and paragraphs become blocks, and whatever is drawn between them becomes a picture."""

    def __init__(self, paper: PicturePaper, drawing: Drawing, rank: int) -> None:
        super().__init__(paper, Letterhead("", ""))
        self.bottom -= ROOM_FOR_LARGER_TEXT
        self.blocks: list[Block] = []
        self._cut_out, self._drawing, self._rank = paper.png, drawing, rank
        self._drawn: Box | None = None

    def turn(self) -> None:
        self.cut()
        self.paper.new_page()
        self.y = TOP

    def take(self, height: float) -> Box:
        box = super().take(height)
        self._drawn = box if self._drawn is None else self._drawn._replace(height=box.bottom - self._drawn.top)
        return box

    def heading(self, text: str, font: Font = HEADING) -> None:
        self._add(Heading(text, self._rank + 1 + self._drawing.has_own_pages, is_listed=False), text, font)

    def paragraph(self, text: str, font: Font = BODY) -> None:
        if font == TITLE:
            is_continued = bool(self.blocks or self._drawn)
            self._add(Heading(text, self._rank + 1 + is_continued, is_continued, is_listed=False), text, font)
        elif text:
            self._add(Paragraph(text, Tone.ASIDE if font.colour == QUIET else Tone.SMALL), text, font)

    def cut(self) -> None:
        if box := self._drawn:
            box = Box(box.left - _EDGE, box.top - _EDGE, box.width + 2 * _EDGE, box.height + 2 * _EDGE)
            self.blocks.append(Picture(self._cut_out(box), (box.width, box.height), self._drawing.description))
        self._drawn = None

    def _add(self, block: Block, text: str, font: Font) -> None:
        self.cut()
        self.blocks.append(block)
        self.y += self.height_of([text], font)


def without_paper(blocks: Iterable[Block], pictures: Pictures) -> Iterator[tuple[Block, Sequence[Any]]]:
    """Each block that is no plot or drawing, with its anchors. Those two give what stands for them."""
    rank, count, follows_heading = 0, 0, False
    for block in blocks:
        if isinstance(block, Heading):
            yield block, [count]
            rank, count = block.rank, count + 1
        elif isinstance(block, Plot):
            yield pictures.of_plot(block), []
        elif isinstance(block, Drawing):
            for index, part in enumerate(pictures.of_drawing(block, rank)):
                starts_page = index == 0 and block.has_own_pages and not follows_heading
                shown = replace(part, new_page=True) if starts_page and isinstance(part, Heading) else part
                yield shown, [block.anchor] * (index == 0 and block.anchor is not None)
        else:
            yield block, []
        follows_heading = isinstance(block, Heading)
