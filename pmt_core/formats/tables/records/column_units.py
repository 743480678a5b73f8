"""The unit of a column's bare numbers: its own, the import's, a sibling's, or a question for the user."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import median

from ....language import marked, tr
from ....units import ANGLE, PRESSURE, STRAIN
from ...account import sentence
from ...findings import Findings, Lack, Question
from ...options import ImportOptions
from ...place import Place
from ..wording.meanings import NUMBER
from ..wording.unit_words import is_unit
from .column import InputColumn

_SIBLINGS = (
    ("volume", "volume_30s", "corrected_volume", "creep_volume"),
    ("pressure", "corrected_pressure"),
    ("limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure"),
    ("modulus", "reload_modulus"),
    ("top", "base"),
)
_SIBLING_RATIO = 3.0
"""Siblings in one unit have values this near each other. In bar and MPa they would not."""
_GREATEST_FRACTION = 1.5


def column_factor(
    column: InputColumn, columns: Mapping[str, InputColumn], table: Place, options: ImportOptions, findings: Findings
) -> float:
    """The factor to the core's unit, for the cells that have no unit of their own. It is NaN if they are set aside."""
    meaning, heading, place = column.meaning, column.heading, column.label_place or table
    units = {numeral.unit for numeral in column.numerals.values() if numeral}
    unit = heading.unit
    if column.holds_levels and "ground_level" not in columns:
        cause = tr('"{heading}" holds levels. Give depths below the ground, or the ground level.', heading=heading.text)
        findings.set_aside(place, cause)
        return math.nan
    if meaning.dimension is None or meaning.dimension is NUMBER or None not in units:
        return 1.0
    if unit is None and meaning.name in ("x", "y"):
        return 1.0  # Their unit is the coordinate system's.
    question = Question(Lack.UNIT, place.table, heading.text, meaning.name)
    if heading.contradicting_unit:
        cause = tr(
            'the unit "{unit}" contradicts the heading "{heading}". Remove one of them.',
            unit=heading.contradicting_unit,
            heading=heading.text,
        )
        findings.set_aside(place, cause, asks=question)
        return math.nan
    if unit is None and meaning.dimension is not ANGLE and any(is_unit(own) for own in units if own):
        cause = tr('only some values of "{heading}" have a unit. Put one in the heading.', heading=heading.text)
        findings.set_aside(place, cause, asks=question)
        return math.nan
    unit = unit or _unstated_unit(column, columns, place, options, findings)
    factor = meaning.dimension.factor(unit) if unit else None
    if factor is None:
        findings.set_aside(place, _why_no_factor(column, unit), asks=question)
    return math.nan if factor is None else factor


def _unstated_unit(
    column: InputColumn, columns: Mapping[str, InputColumn], place: Place, options: ImportOptions, findings: Findings
) -> str | None:
    meaning, heading = column.meaning, column.heading
    unit = options.pressure_unit if meaning.dimension is PRESSURE else None
    if unit is None and (sibling := _sibling_with_unit(column, columns)):
        tell = findings.note if meaning.name == "creep_volume" else findings.warn
        tell(
            place.table,
            sentence(
                '"{heading}" states no unit, and is read in {unit}, like "{sibling}".',
                heading=heading.text,
                unit=sibling.heading.unit,
                sibling=sibling.heading.text,
            ),
        )
        return sibling.heading.unit
    if meaning.dimension is STRAIN and heading.says_ratio and max(_sizes(column), default=0) <= _GREATEST_FRACTION:
        findings.note(place.table, tr('"{heading}" is read as a fraction: 0.1 is 10 %.', heading=heading.text))
        return "m/m"
    unit = unit or meaning.default_unit
    if unit and meaning.dimension is not ANGLE:
        said = sentence('"{heading}" states no unit, and is read in {unit}.', heading=heading.text, unit=unit)
        findings.note(place.table, said)
    return unit


def _sibling_with_unit(column: InputColumn, columns: Mapping[str, InputColumn]) -> InputColumn | None:
    dimension = column.meaning.dimension
    family = next((names for names in _SIBLINGS if column.meaning.name in names), ())
    for sibling in (columns[name] for name in family if name in columns):
        if not (dimension and dimension.factor(sibling.heading.unit or "")):
            continue
        own, other = _sizes(column), _sizes(sibling)
        is_exempt = column.meaning.name in ("creep_volume", "top", "base")
        if is_exempt or (own and other and 1 / _SIBLING_RATIO < median(own) / median(other) < _SIBLING_RATIO):
            return sibling
    return None


def _sizes(column: InputColumn) -> list[float]:
    return [size for numeral in column.numerals.values() if numeral and (size := abs(float(numeral.digits)))]


def _why_no_factor(column: InputColumn, unit: str | None) -> str:
    if unit:
        cause = marked('"{heading}" has the unknown unit "{unit}". Put one of {units} in the heading.')
    elif column.meaning.dimension is PRESSURE:
        cause = marked(
            '"{heading}" states no unit. Put one of {units} in the heading, or give the import\'s pressure unit.'
        )
    elif column.meaning.dimension is STRAIN:
        cause = marked(
            '"{heading}" states no unit. Put (%) in the heading if 10 % is written 10, or (m/m) if it is 0.1.'
        )
    else:
        cause = marked('"{heading}" states no unit. Put one of {units} in the heading.')
    return sentence(cause, heading=column.heading.text, unit=unit, units=", ".join(column.meaning.units))
