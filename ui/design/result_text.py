"""A design's verdict, values and notices, and its methods side by side, as HTML."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from ...pmt_core import quantities as q
from ...pmt_core.language import tr
from ...pmt_core.model.result_marks import DOUBT_PREFIX
from ...pmt_core.notice import Notice, Severity
from ...pmt_core.reports.result_words import SEVERITY_COLOURS
from ...pmt_core.verdict import Check, Verdict, governing
from ...processing.framework.design.designer import Design
from ..theme import ink

VERDICT_COLOURS = {
    Verdict.PASS: "#00795a",
    Verdict.FAIL: SEVERITY_COLOURS[Severity.FAULT],
    Verdict.NOT_ASSESSED: "#666666",
}
_TABLE = '<table width="100%" cellspacing="0" cellpadding="{padding}" {look}>{rows}</table>'  # untranslated


def message_html(title: str, message: str = "") -> str:
    """In the place of a result."""
    return _banner(title, "", VERDICT_COLOURS[Verdict.NOT_ASSESSED]) + f"<div>{escape(message)}</div>"


def result_html(designer: Any, design: Design[Any], others: Sequence[Design[Any]] | None, news: str = "") -> str:
    """`others` has a design by each method, or is None while they are being calculated. `news` is HTML."""
    pressing = [one for one in design.notices if one.severity is not Severity.NOTE]
    # The checks that fail are spelt out under the verdict.
    notes = [one for one in design.notices if one.severity is Severity.NOTE and one.code != "check_failed"]
    utilisation = (
        "" if design.utilisation is None else f"{q.UTILISATION.label} {q.UTILISATION.text(design.utilisation)}"
    )
    colour = VERDICT_COLOURS[design.verdict]
    if design.is_in_doubt and design.verdict is not Verdict.FAIL:
        colour = SEVERITY_COLOURS[Severity.DOUBT]
    verdict = tr("{verdict}, in doubt", verdict=verdict_words(design)) if design.is_in_doubt else verdict_words(design)
    headlines = [
        f"<tr><td>{escape(quantity.label)}</td>{_number_cell(f'<b>{_value(quantity, design)}</b>')}</tr>"
        for quantity in designer.HEADLINES
        if design.cells.get(quantity) is not None
    ]
    return "".join(
        [
            _banner(verdict.capitalize(), utilisation, colour),
            *(f"<div>{escape(_check_words(check))}</div>" for check in governing(design.checks)),
            news,
            _TABLE.format(padding=0, look='style="margin-top:3px"', rows="".join(headlines)) if headlines else "",
            notices_html(pressing),
            _methods(designer, design, others),
            notices_html(notes),
        ]
    )


def verdict_words(design: Design[Any]) -> str:
    return tr("not designed") if design.result is None else design.verdict.label


def notices_html(notices: Iterable[Notice]) -> str:
    lines = []
    for notice in notices:
        colour = "" if notice.severity is Severity.NOTE else f"color:{ink(SEVERITY_COLOURS[notice.severity])}"
        mark = DOUBT_PREFIX if notice.severity is Severity.DOUBT else ""
        lines.append(f'<div style="margin-top:3px;{colour}">{mark}{notice.html}</div>')
    return "".join(dict.fromkeys(lines))


def _banner(left: str, right: str, colour: str) -> str:
    row = f'<tr><td><b>{escape(left)}</b></td><td align="right"><b>{escape(right)}</b></td></tr>'
    return _TABLE.format(padding=3, look=f'bgcolor="{colour}" style="color:white"', rows=row)


def _number_cell(html: str) -> str:
    return f'<td align="right" style="white-space:nowrap">&nbsp;{html}</td>'


def _check_words(check: Check) -> str:
    if not math.isfinite(check.utilisation):
        return tr('The check "{check}" fails.', check=check.title)
    demand, limit = (check.quantity.text(one).replace(" ", "\N{NO-BREAK SPACE}") for one in (check.demand, check.limit))
    return tr("{check}: {demand} against {limit}", check=check.title, demand=demand, limit=limit)


def _value(quantity: q.Quantity, design: Design[Any]) -> str:
    value = design.cells.get(quantity)
    return "–" if value is None else escape(quantity.text(value))


def _methods(designer: Any, design: Design[Any], others: Sequence[Design[Any]] | None) -> str:
    """A method's name is a link to its index."""
    chief = next(iter(designer.HEADLINES))
    headings = "".join(f'<th align="right">&nbsp;&nbsp;{one}</th>' for one in (chief.html, q.UTILISATION.label))
    rows, chosen = [f'<tr><th align="left">{q.METHOD.label}</th>{headings}</tr>'], (design.values or {}).get("METHOD")
    for index, (method, title) in enumerate(designer.methods.items()):
        name = f"<b>{escape(tr(title))}</b>" if method == chosen else f'<a href="#{index}">{escape(tr(title))}</a>'
        one = design if method == chosen else others[index] if others else None
        cells = _method_cells(chief, one) if one else ["…", "…"]
        rows.append(f"<tr><td>{name}</td>{''.join(map(_number_cell, cells))}</tr>")
    return _TABLE.format(padding=0, look='style="margin-top:6px"', rows="".join(rows))


def _method_cells(chief: q.Quantity, design: Design[Any]) -> list[str]:
    """A tick or a cross gives the verdict, for whose words there is no room."""
    utilisation = "–" if design.utilisation is None else q.UTILISATION.text(design.utilisation)
    mark = {Verdict.PASS: " ✓", Verdict.FAIL: " ✗"}.get(design.verdict, "")
    judged = DOUBT_PREFIX * design.is_in_doubt + utilisation + mark
    return [_value(chief, design), f'<span style="color:{ink(VERDICT_COLOURS[design.verdict])}">{judged}</span>']
