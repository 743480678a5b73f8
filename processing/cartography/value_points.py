"""How borings with a mean or a depth look."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsExpression, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.language import marked, tr
from ...pmt_core.quantities import Quantity
from .borings import label_borings
from .labels import INK, decimals, marker, phrase, set_rules

ALERT = "#b3261e"
DOUBT = f"""if("{q.IN_DOUBT.field}", ' *', '')"""


def number_text(quantity: Quantity) -> str:
    """An expression for the field to three significant digits, or a level to the centimetre. Null stays null."""
    value = QgsExpression.quotedColumnRef(quantity.field)
    steps = " ".join(f"WHEN abs({value}) < {below} THEN {3 - n}" for n, below in enumerate((0.9995, 9.995, 99.95)))
    places = "2" if quantity.field.endswith(tuple(one.field for one in q.ELEVATIONS)) else f"CASE {steps} ELSE 0 END"
    unit = QgsExpression.quotedString(f" {quantity.unit}".rstrip())
    return f"({decimals(value, places)} || {unit})"


def style_parameter_points(layer: QgsVectorLayer, quantity: Quantity) -> None:
    bound = f"""if("{q.IS_LOWER_BOUND.field}", '≥ ', '')"""
    missing = marker(INK, INK, "cross2"), f'"{quantity.field}" IS NULL', tr("Boring with no value")
    _style(layer, quantity, f"{bound} || {number_text(quantity)} || {DOUBT}", [missing])


def style_strong_ground_points(layer: QgsVectorLayer) -> None:
    bound = f"""if("{q.MAY_BE_SHALLOWER.field}", '≤ ', '')"""
    deep = phrase(marked("{depth} deep"), depth=number_text(q.STRONG_DEPTH))
    at_level = phrase(marked("level {level}"), level=number_text(q.STRONG_LEVEL))
    not_reached = phrase(marked("not reached at {depth}"), depth=number_text(q.LAST_TEST_DEPTH))
    depth, level = f"{bound} || {deep} || {DOUBT}", f"coalesce('\\n' || {at_level}, '')"
    unreached = f'if("{q.NOT_REACHED.field}", {not_reached}, NULL)'
    others = [
        (marker(ALERT, "white", "diamond"), f'"{q.NOT_REACHED.field}"', tr("Boring that does not reach it")),
        (marker(INK, INK, "cross2"), f'"{q.LAST_TEST_DEPTH.field}" IS NULL', tr("Boring with no usable test")),
    ]
    others[0][0].setSize(3.4)
    _style(layer, q.STRONG_DEPTH, f"coalesce({depth} || {level}, {unreached})", others)


def _style(layer: QgsVectorLayer, quantity: Quantity, value_text: str, others: Sequence[tuple[Any, str, str]]) -> None:
    known, low = f'"{quantity.field}" IS NOT NULL', f'"{q.LOW_COVERAGE.field}"'
    has_doubts = any(True for _ in layer.getFeatures(f'"{q.IN_DOUBT.field}"'))
    key = " " + tr("(* in doubt: see its warnings)") if has_doubts else ""
    usual = (marker(INK, "white"), f"{known} AND NOT {low}", tr("Boring") + key)
    thin = (marker("white", INK), f"{known} AND {low}", tr("Boring with low coverage") + key)
    set_rules(layer, [usual, thin, *others])
    label_borings(layer, value_text)
