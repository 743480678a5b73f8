"""Plots and drawings as pictures, for the formats that have no paper to draw on."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread, imsave

from ...language import tr
from .blocks import Block, Drawing, Heading, Paragraph, Picture, Plot, Tone
from .flow import HEADING, TITLE, TOP, Flow, Letterhead
from .paper import BODY, QUIET, Box, Font, Paper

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


def lost_plot() -> Paragraph:
    return Paragraph(tr("A figure could not be drawn here."), Tone.WARNING)


class Pictures:
    def __init__(self, paper: PicturePaper | None = None) -> None:
        """Only drawings need `paper`."""
        self._paper = paper
        self._figures: dict[Any, Figure] = {}

    def of_plot(self, plot: Plot) -> Picture | Paragraph:
        """As a PNG, which QGIS's viewer and word processors show as well as browsers do."""
        kind, png = (plot.draw, plot.size), io.BytesIO()
        if kind not in self._figures:
            self._figures[kind] = FigureCanvasAgg(Figure([side / 72 for side in plot.size])).figure
        with plot.guard():
            plot.draw_on(self._figures[kind])
            self._figures[kind].savefig(png, format="png", dpi=PLOT_DPI, pil_kwargs={"compress_level": PNG_COMPRESSION})
            if plot.is_sideways:
                return Picture(_turned(png), (plot.size[1], plot.size[0]), plot.caption, plot.caption)
            return Picture(png.getvalue(), plot.size, plot.caption, plot.caption)
        return lost_plot()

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


def _turned(png: io.BytesIO) -> bytes:
    turned = io.BytesIO()
    imsave(turned, np.ascontiguousarray(np.rot90(imread(io.BytesIO(png.getvalue())))), format="png")
    return turned.getvalue()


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
