"""Text with subscripts, superscripts and bold, as a string that can still be measured, joined and put in a sentence.

The marks are code points that Unicode keeps out of all text, so nothing that a user writes is taken for markup.
"""

from __future__ import annotations

import re
from html import unescape
from typing import NamedTuple

from ...notice import Notice
from ...quantities import Quantity
from ...quantities.quantity import formula_html

LOWERED, RAISED, BOLD = "\ufdd0", "\ufdd2", "\ufdd3"
END = "\ufdd1"
"""It closes the latest of the marks above."""
INDEX_SIZE, SUBSCRIPT_DROP, SUPERSCRIPT_RISE = 0.72, 0.16, 0.34
_MARK = re.compile("([\ufdd0-\ufdd3])")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""XML allows few of these, and Word refuses a file that has one."""
_TAGS = {"<sub>": LOWERED, "<sup>": RAISED, "</sub>": END, "</sup>": END}
_FIGURE_FORMULA, _FIGURE_INDEX = re.compile(r"(?<!\\)\$([^$]+)\$"), re.compile(r"_\{\\mathrm\{(\w+)\}\}")


class Span(NamedTuple):
    text: str
    shifts: str
    """The marks LOWERED and RAISED that it stands within, outermost first."""
    is_bold: bool

    @property
    def size_and_drop(self) -> tuple[float, float]:
        """Its size, and how far its baseline is below that of the line, in sizes of the font."""
        size, drop = 1.0, 0.0
        for shift in self.shifts:
            drop += size * (SUBSCRIPT_DROP if shift == LOWERED else -SUPERSCRIPT_RISE)
            size *= INDEX_SIZE
        return size, drop


def spans(text: str) -> list[Span]:
    found, marks = [], ""
    for piece in _MARK.split(_UNPRINTABLE.sub(" ", text)):
        if _MARK.match(piece):
            marks = _after(marks, piece)
        elif piece:
            found.append(Span(piece, marks.replace(BOLD, ""), BOLD in marks))
    return found


def unmarked(text: str) -> str:
    return "".join(span.text for span in spans(text))


def carried_over(lines: list[str]) -> list[str]:
    """The lines of one text, each opening again the marks that the line before left open."""
    carried, marks = [], ""
    for line in lines:
        carried.append(marks + line)
        for mark in _MARK.findall(line):
            marks = _after(marks, mark)
    return carried


def bold(text: str) -> str:
    return f"{BOLD}{text}{END}"


def formula(text: str) -> str:
    """From the notation of `Step.formula`, and so never for a user's text."""
    return _from_html(formula_html(text))


def symbol(quantity: Quantity) -> str:
    return formula(quantity.symbol)


def from_figure(text: str) -> str:
    """From a figure's text, whose formulas are those of `Quantity.math`."""
    if "$" not in text:
        return text
    text = _FIGURE_FORMULA.sub(lambda found: _FIGURE_INDEX.sub(rf"{LOWERED}\1{END}", found[1]).replace("^*", "*"), text)
    return text.replace(r"\$", "$")


def notice_text(notice: Notice) -> str:
    return _from_html(notice.html)


def _from_html(html: str) -> str:
    for tag, mark in _TAGS.items():
        html = html.replace(tag, mark)
    return unescape(html)


def _after(marks: str, mark: str) -> str:
    return marks[:-1] if mark == END else marks + mark
