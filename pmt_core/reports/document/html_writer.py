"""A document as a page of HTML that stands alone: its style and its figures are inside it."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Sequence
from html import escape

from ...language import current_language, tr
from ...progress import SILENT, Progress
from .blocks import (
    BANDS,
    Block,
    Contents,
    Heading,
    PageBreak,
    Paragraph,
    Picture,
    Table,
    TitleBlock,
    in_order,
    listed_headings,
)
from .pictures import PicturePaper, Pictures, without_paper
from .rich_text import LOWERED, spans, unmarked

PIXELS_PER_POINT = 96 / 72
_STYLE = """
body { font-family: sans-serif; font-size: 10.5pt; color: #1a1a1a; max-width: 56em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 16pt; }
h2 { font-size: 12.5pt; margin-top: 1.5em; break-after: avoid; }
h2.case { border-top: 2px solid #1a1a1a; padding-top: 0.6em; margin-top: 2.5em; }
.case { break-before: page; }
h3, h4, h5, h6 { font-size: 11pt; margin: 1.3em 0 0.4em; break-after: avoid; }
table { border-collapse: collapse; font-size: 9.5pt; margin: 0.5em 0; }
th, td { border-bottom: 1px solid #d0d0d0; padding: 2px 7px; vertical-align: baseline; }
sub, sup { line-height: 0; }
img { max-width: 100%; }
tr, .figure { break-inside: avoid; }
.small, .aside { font-size: 9pt; }
.aside { color: #555555; }
"""
_BAND_STYLE = ".{} {{ background-color: {}; border-left: 4px solid {}; padding: 4px 8px; margin: 4px 0; }}\n"


def html_of(title: str, blocks: Sequence[Block], paper: PicturePaper | None = None, progress: Progress = SILENT) -> str:
    style = _STYLE + "".join(_BAND_STYLE.format(tone.value, *colours) for tone, colours in BANDS.items())
    head = f'<head><meta charset="utf-8"><title>{escape(unmarked(title))}</title><style>{style}</style></head>'
    parts = ["<!DOCTYPE html>", f'<html lang="{current_language()}">', head, "<body>"]
    for block, anchors in without_paper(progress.over(list(in_order(blocks))), Pictures(paper, takes_svg=True)):
        if isinstance(block, Contents):
            parts += _contents(listed_headings(blocks, block))
        elif isinstance(block, Heading):
            tag, kind = f"h{min(block.rank + 1, 6)}", "case" if block.new_page else "part"
            name = "".join(f' id="part{anchor}"' for anchor in anchors if isinstance(anchor, int))
            parts.append(f'<{tag} class="{kind}"{name}>{_text(block.text)}</{tag}>')
        else:
            parts += _parts(block)
    return "\n".join([*parts, "</body></html>\n"])


def _parts(block: Block) -> Iterator[str]:
    if isinstance(block, TitleBlock):
        yield f"<h1>{_text(block.title)}</h1>"
        if block.subtitle:
            yield f"<p>{_text(block.subtitle)}</p>"
        if block.fields:
            rows = (f'<tr><th align="left">{_text(key)}</th><td>{_text(text)}</td></tr>' for key, text in block.fields)
            yield f"<table>{''.join(rows)}</table>"
    elif isinstance(block, Paragraph):
        yield f'<p class="{block.tone.value}">{_text(block.text)}</p>'
    elif isinstance(block, Table):
        yield from _table(block)
    elif isinstance(block, Picture):
        source = f"data:image/{'svg+xml' if block.is_svg else 'png'};base64,{base64.b64encode(block.content).decode()}"
        width, words = block.size[0] * PIXELS_PER_POINT, escape(unmarked(block.description))
        caption = f'<p class="aside">{_text(block.caption)}</p>' if block.caption else ""
        yield f'<div class="figure"><img src="{source}" width="{width:.0f}" alt="{words}">{caption}</div>'
    elif isinstance(block, PageBreak):
        yield '<div class="case"></div>'


def _contents(headings: Sequence[tuple[int, Heading]]) -> Iterator[str]:
    yield f"<p><b>{escape(tr('Contents'))}</b></p>"
    for number, heading in headings:
        link = f'<a href="#part{number}">{_text(heading.text)}</a>'
        yield f'<div style="margin-left:{heading.rank - 1}em">{link}</div>'


def _table(table: Table) -> Iterator[str]:
    def row(tag: str, texts: Sequence[str]) -> str:
        left = ' align="left"' if tag == "th" else ""
        sides = (' align="right"' if column.is_number else left for column in table.columns)
        cells = (f"<{tag}{side}>{_text(text)}</{tag}>" for side, text in zip(sides, texts))
        return f"<tr>{''.join(cells)}</tr>"

    yield "<table>"
    if table.shows_headings:
        yield f"<thead>{row('th', [column.text for column in table.columns])}</thead>"
    yield from (row("td", [cell.text for cell in cells]) for cells in table.rows)
    yield "</table>"


def _text(text: str) -> str:
    parts = []
    for span in spans(text):
        html = escape(span.text, quote=False).replace("\n", "<br>")
        for tag in [*("sub" if shift == LOWERED else "sup" for shift in reversed(span.shifts)), *"b" * span.is_bold]:
            html = f"<{tag}>{html}</{tag}>"
        parts.append(html)
    return "".join(parts)
