"""A test's values and flags, as HTML."""

from __future__ import annotations

from enum import Enum
from html import escape
from typing import Any

from ...pmt_core import quantities as q
from ...pmt_core.ground.set_aside import source_lines
from ...pmt_core.language import tr
from ...pmt_core.model.enumerations import Source
from ...pmt_core.model.result_columns import DERIVED, DETAILS, MAIN
from ...pmt_core.model.result_marks import marks_key, with_marks
from ...pmt_core.notice import Severity
from ...pmt_core.quantities import Quantity, UnitSystem
from ...pmt_core.reduction.derived import derive
from ...pmt_core.reduction.quality.acceptance import accepted_flags
from ...pmt_core.reduction.reduce import Reduction
from ...pmt_core.reports.result_words import SEVERITY_COLOURS, SOURCES, WITHHELD_LABEL, limit_reason, result_label
from ..theme import ink
from .session import TestView


def values_html(boring: str, view: TestView, units: UnitSystem) -> str:
    result = view.result
    depth = q.DEPTH.in_units(units)
    title = tr("{boring} at {depth:.4g} {unit}", boring=boring, depth=depth.shown(view.test.depth), unit=depth.unit)
    parts = [f"<b>{escape(title)}</b>, {tr(SOURCES[result.source])}"]
    main = [
        _row(quantity, getattr(result, name), units, with_marks("", result, name), True, result_label(result, name))
        for name, quantity in MAIN.items()
    ]
    parts.append(_table([_row(q.MODULUS, result.withheld_modulus, units, label=tr(WITHHELD_LABEL)), *main]))
    if key := marks_key(result, MAIN):
        parts.append(f"<div>{escape(key)}</div>")
    accepted = f" <i>{tr('Accepted.')}</i>"
    parts += [
        f'<div style="color:{ink(SEVERITY_COLOURS[flag.severity])}">{escape(flag.message)}'
        f"{accepted if flag in accepted_flags(view.test, result) else ''}</div>"
        for flag in result.flags
    ]
    parts += [f"<div>{escape(line)}</div>" for line in source_lines(view.set_aside)]
    if view.reduction:
        parts += _from_the_curve(view.reduction, result.source is Source.REPORTED, units)
    derived = derive(result, view.setting)
    rows = [_row(quantity, getattr(derived, name), units) for name, quantity in DERIVED.items()]
    if any(rows) or derived.notices:
        parts += [
            _heading(tr("Derived values")),
            _table(rows),
            *(f"<div>{notice.html}</div>" for notice in derived.notices),
        ]
    return "".join(parts)


def _from_the_curve(reduction: Reduction, is_unused: bool, units: UnitSystem) -> list[str]:
    result = reduction.result
    loop_values = ("unload_modulus", "reload_modulus")
    columns = {**(MAIN if is_unused else {}), **{name: one for name, one in DETAILS.items() if name not in loop_values}}
    rows = [
        _row(quantity, getattr(result, name), units, with_marks("", result, name)) for name, quantity in columns.items()
    ]
    for rank, loop in enumerate(reduction.loops, 1):
        for name in loop_values:
            label = tr("{label}, loop {rank}", label=DETAILS[name].label, rank=rank)
            rows.append(_row(DETAILS[name], getattr(loop, name), units, label=label))
    if reduction.curve and not reduction.curve.from_strain:
        rows.append(_row(q.PROBE_VOLUME, reduction.curve.cell_volume, units))
    parts = [_heading(tr("From the curve, not in use") if is_unused else tr("From the curve")), _table(rows)]
    if reduction.limit:
        parts.append(f"<div>{escape(limit_reason(reduction.limit))}</div>")
    if is_unused:
        parts += [f"<div>{escape(flag.message)}</div>" for flag in result.flags if flag.severity > Severity.NOTE]
    return parts


def _row(
    quantity: Quantity, value: Any, units: UnitSystem, marks: str = "", bold: bool = False, label: str = ""
) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        text = tr("yes") if value else tr("no")
    elif isinstance(value, (str, Enum)):
        text = tr(value.value if isinstance(value, Enum) else value)
    else:
        text = marks + quantity.in_units(units).text(value)
    cell = f"<b>{escape(text)}</b>" if bold else escape(text)
    return (
        f"<tr><td>{escape(label or quantity.label)}</td><td><nobr>{quantity.html}</nobr></td>"
        f'<td align="right"><nobr>{cell}</nobr></td></tr>'
    )


def _heading(text: str) -> str:
    return f"<p><b>{escape(text)}</b></p>"


def _table(rows: list[str]) -> str:
    return f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>'
