"""A test's values in the words that the report and the panel share."""

from __future__ import annotations

from .. import quantities as q
from ..language import marked, tr
from ..model.enumerations import Source
from ..model.result import Result
from ..model.result_columns import DETAILS, MAIN
from ..model.result_marks import is_borrowed
from ..notice import Severity
from ..quantities import UnitSystem
from ..reduction.interpreting.limit import LimitPressure
from ..text import plain

SEVERITY_COLOURS = {Severity.FAULT: "#c62828", Severity.DOUBT: "#b86200", Severity.NOTE: "#666666"}
SOURCES = {
    Source.REPORTED: marked("reported values"),
    Source.AUTOMATIC: marked("automatic picks"),
    Source.MANUAL: marked("manual picks"),
}
WITHHELD_LABEL = marked("Modulus, not in use")


def result_label(result: Result, name: str) -> str:
    label = {**MAIN, **DETAILS}[name].label
    return tr("{label}, from the curve", label=label) if is_borrowed(result, name) else label


def limit_reason(limit: LimitPressure) -> str:
    return tr("Limit pressure: {method}, because {reason}.", method=limit.method.label, reason=limit.reason)


def length_text(metres: float, units: UnitSystem) -> str:
    """A depth or a level, to the millimetre or the hundredth of a foot."""
    length = q.DEPTH.in_units(units)
    return f"{plain(round(length.shown(metres), 3 if units is UnitSystem.SI else 2))}\u00a0{length.unit}"
