"""A page of HTML that stands alone: its style and its figures are inside it.

All text given to it is escaped, but by the methods that take `html`.
"""

from __future__ import annotations

import base64
import io
from collections.abc import Collection, Iterable, Sequence
from html import escape
from typing import Any

from ...language import current_language

FIGURE_DPI = 170
SCREEN_DPI = 96
PNG_COMPRESSION = 3
"""The usual level, 6, takes half as long again for a picture that is an eighth smaller."""
_STYLE = """
body { font-family: sans-serif; font-size: 10.5pt; color: #1a1a1a; max-width: 56em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 16pt; }
h2 { font-size: 12.5pt; margin-top: 1.5em; break-after: avoid; }
h2.case { break-before: page; border-top: 2px solid #1a1a1a; padding-top: 0.6em; margin-top: 2.5em; }
h3 { font-size: 11pt; margin: 1.3em 0 0.4em; break-after: avoid; }
table { border-collapse: collapse; font-size: 9.5pt; margin: 0.5em 0; }
th, td { border-bottom: 1px solid #d0d0d0; padding: 2px 7px; vertical-align: baseline; }
.source { display: inline-block; width: max-content; max-width: 10em; }
sub, sup { line-height: 0; }
.verdict { background-color: #e6f3fb; border-left: 4px solid #0072b2; padding: 4px 8px; }
.fails { background-color: #fbe3d3; border-left: 4px solid #d55e00; padding: 4px 8px; }
img { max-width: 100%; }
tr, .figure { break-inside: avoid; }
.aside { color: #555555; font-size: 9pt; }
.warning { background-color: #fdf1dc; border-left: 4px solid #e69f00; padding: 4px 8px; margin: 4px 0; }
"""


class Page:
    def __init__(self, title: str) -> None:
        self._title = escape(title)
        self._parts = [f"<h1>{self._title}</h1>"]

    def heading(self, text: str, new_page: bool = False) -> None:
        self._parts.append(f'<h2 class="{"case" if new_page else "part"}">{escape(text)}</h2>')

    def subheading(self, text: str) -> None:
        self._parts.append(f"<h3>{escape(text)}</h3>")

    def html_paragraph(self, html: str, kind: str = "text") -> None:
        self._parts.append(f'<p class="{kind}">{html}</p>')

    def paragraph(self, text: str) -> None:
        self._parts.append(f"<p>{escape(text)}</p>")

    def aside(self, text: str) -> None:
        self._parts.append(f'<p class="aside">{escape(text)}</p>')

    def warnings(self, texts: Iterable[str]) -> None:
        self._parts += [f'<p class="warning">{escape(text)}</p>' for text in texts]

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[str]], numbers: Collection[int] = ()) -> None:
        """The columns in `numbers` are set to the right."""
        self.html_table(list(map(escape, headings)), (list(map(escape, row)) for row in rows), numbers)

    def html_table(self, headings: Sequence[str], rows: Iterable[Sequence[str]], numbers: Collection[int]) -> None:
        def row(tag: str, cells: Sequence[str]) -> str:
            sides = ("right" if column in numbers else "left" for column in range(len(cells)))
            tagged = (f'<{tag} align="{side}">{cell}</{tag}>' for side, cell in zip(sides, cells))
            return f"<tr>{''.join(tagged)}</tr>"

        self._parts += ["<table>", f"<thead>{row('th', headings)}</thead>", *(row("td", one) for one in rows)]
        self._parts.append("</table>")

    def figure(self, figure: Any, caption: str) -> None:
        """A matplotlib figure, as a PNG, which QGIS's viewer and word processors show as well as browsers do."""
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=FIGURE_DPI, pil_kwargs={"compress_level": PNG_COMPRESSION})
        source = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
        image = f'<img src="{source}" width="{figure.get_figwidth() * SCREEN_DPI:.0f}" alt="{escape(caption)}">'
        self._parts.append(f'<div class="figure">{image}<p class="aside">{escape(caption)}</p></div>')

    def html(self) -> str:
        head = f'<head><meta charset="utf-8"><title>{self._title}</title><style>{_STYLE}</style></head>'
        return "\n".join(
            ["<!DOCTYPE html>", f'<html lang="{current_language()}">', head, "<body>", *self._parts, "</body></html>\n"]
        )
