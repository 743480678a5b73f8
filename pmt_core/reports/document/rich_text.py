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
_MARK = re.compile("([\ufdd0-\ufdd3])")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
"""XML allows few of these, and Word refuses a file that has one."""
_TAGS = {"<sub>": LOWERED, "<sup>": RAISED, "</sub>": END, "</sup>": END}


class Span(NamedTuple):
    text: str
    shifts: str
    """The marks LOWERED and RAISED that it stands within, outermost first."""
    is_bold: bool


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


def notice_text(notice: Notice) -> str:
    return _from_html(notice.html)


def _from_html(html: str) -> str:
    for tag, mark in _TAGS.items():
        html = html.replace(tag, mark)
    return unescape(html)


def _after(marks: str, mark: str) -> str:
    return marks[:-1] if mark == END else marks + mark
