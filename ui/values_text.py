"""A test's values and flags, as HTML."""

from __future__ import annotations

from enum import Enum
from html import escape
from typing import Any

from ..pmt_core import quantities as q
from ..pmt_core.flags import Flag, Severity
from ..pmt_core.quantities import Quantity, UnitSystem
from ..pmt_core.reduction.derived import derive
from ..pmt_core.reduction.reduce import Reduction
from ..pmt_core.reduction.review import accepted_flags
from ..pmt_core.result import Result
from ..pmt_core.result_columns import DERIVED, DETAILS, MAIN
from ..pmt_core.terms import Source
from .session import TestView

SEVERITY_COLOURS = {Severity.FAULT: "#c62828", Severity.DOUBT: "#b86200", Severity.NOTE: "#777777"}
_SOURCES = {Source.REPORTED: "reported values", Source.AUTOMATIC: "automatic picks", Source.MANUAL: "manual picks"}
_NOT_REPORTED = {
    "modulus": Flag.MODULUS_NOT_REPORTED,
    "limit_pressure": Flag.LIMIT_NOT_REPORTED,
    "creep_pressure": Flag.CREEP_NOT_REPORTED,
}
_BOUNDS = {"modulus": "modulus", "limit_pressure": "limit", "creep_pressure": "creep"}


def values_html(boring: str, view: TestView, units: UnitSystem) -> str:
    result = view.result
    depth = q.DEPTH.in_units(units)
    parts = [f"<b>{escape(boring)} at {depth.shown(view.test.depth):.4g} {depth.unit}</b>, {_SOURCES[result.source]}"]
    main = [
        _row(quantity, getattr(result, name), units, _is_bound(result, name), True, _origin(result, name))
        for name, quantity in MAIN.items()
    ]
    parts.append(_table(main))
    parts += [
        f'<div style="color:{SEVERITY_COLOURS[flag.severity]}">{escape(flag.message)}'
        f"{' <i>Accepted.</i>' if flag in accepted_flags(view.test, result) else ''}</div>"
        for flag in result.flags
    ]
    if view.reduction:
        parts += _from_the_curve(view.reduction, result.source is Source.REPORTED, units)
    derived = derive(result, view.setting)
    rows = [_row(quantity, getattr(derived, name), units) for name, quantity in DERIVED.items()]
    if any(rows) or derived.notes:
        parts += [
            "<p><b>Derived values</b></p>",
            _table(rows),
            *(f"<div>{escape(note)}</div>" for note in derived.notes),
        ]
    return "".join(parts)


def _origin(result: Result, name: str) -> str:
    return "From the curve: " if _NOT_REPORTED.get(name.removeprefix("net_")) in result.flags else ""


def _is_bound(result: Any, name: str) -> bool:
    return bool(getattr(result, f"{_BOUNDS.get(name.removeprefix('net_'))}_is_lower_bound", False))


def _from_the_curve(reduction: Reduction, is_unused: bool, units: UnitSystem) -> list[str]:
    result = reduction.result
    loop_values = ("unload_modulus", "reload_modulus")
    columns = {**(MAIN if is_unused else {}), **{name: one for name, one in DETAILS.items() if name not in loop_values}}
    rows = [_row(quantity, getattr(result, name), units, _is_bound(result, name)) for name, quantity in columns.items()]
    for number, loop in enumerate(reduction.loops, 1):
        rows += [_row(DETAILS[name], getattr(loop, name), units, prefix=f"Loop {number}: ") for name in loop_values]
    if reduction.curve and not reduction.curve.from_strain:
        rows.append(_row(q.PROBE_VOLUME, reduction.curve.cell_volume, units))
    parts = [f"<p><b>From the curve{', not in use' if is_unused else ''}</b></p>", _table(rows)]
    if reduction.limit:
        parts.append(f"<div>{reduction.limit.method.value.capitalize()}, because {reduction.limit.reason}.</div>")
    if is_unused:
        parts += [f"<div>{escape(flag.message)}</div>" for flag in result.flags if flag.severity > Severity.NOTE]
    return parts


def _row(
    quantity: Quantity, value: Any, units: UnitSystem, is_bound: bool = False, bold: bool = False, prefix: str = ""
) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        text = "yes" if value else "no"
    elif isinstance(value, (str, Enum)):
        text = value.value if isinstance(value, Enum) else value
    else:
        text = ("> " if is_bound else "") + quantity.in_units(units).text(value)
    cell = f"<b>{escape(text)}</b>" if bold else escape(text)
    label = prefix + quantity.label[0].lower() + quantity.label[1:] if prefix else quantity.label
    return (
        f"<tr><td>{escape(label)}</td><td><nobr>{quantity.html}</nobr></td>"
        f'<td align="right"><nobr>{cell}</nobr></td></tr>'
    )


def _table(rows: list[str]) -> str:
    return f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>'
