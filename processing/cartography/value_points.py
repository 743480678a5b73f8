"""How borings with a mean or a depth look."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsExpression, QgsRuleBasedRenderer, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.quantities import Quantity
from .borings import style_settlement_points
from .labels import INK, label_settings, marker, set_labels

NO_VALUE = "Boring with no value"
ALERT = "#b3261e"
DOUBT = f"""if("{q.IN_DOUBT.field}", ' *', '')"""


def number_text(quantity: Quantity) -> str:
    """An expression for the field to three significant digits, or a level to the centimetre. Null stays null."""
    value = QgsExpression.quotedColumnRef(quantity.field)
    steps = " ".join(f"WHEN abs({value}) < {below} THEN {3 - n}" for n, below in enumerate((0.9995, 9.995, 99.95)))
    places = "2" if quantity.field.endswith(tuple(one.field for one in q.ELEVATIONS)) else f"CASE {steps} ELSE 0 END"
    unit = QgsExpression.quotedString(f" {quantity.unit}".rstrip())
    return f"if({value} IS NULL, NULL, replace(format_number({value}, {places}, 'en'), ',', '') || {unit})"


def style_founded_points(layer: QgsVectorLayer) -> None:
    """From a founding level, a boring may lack a specific settlement though it has moduli."""
    style_settlement_points(layer)
    for rule in layer.renderer().rootRule().children():
        if rule.filterExpression().endswith("IS NULL"):
            rule.setLabel(NO_VALUE)


def style_parameter_points(layer: QgsVectorLayer, quantity: Quantity) -> None:
    bound = f"""if("{q.IS_LOWER_BOUND.field}", '≥ ', '')"""
    missing = marker(INK, INK, "cross2"), f'"{quantity.field}" IS NULL', NO_VALUE
    _style(layer, quantity, f"{bound} || {number_text(quantity)} || {DOUBT}", [missing])


def style_strong_ground_points(layer: QgsVectorLayer) -> None:
    bound = f"""if("{q.MAY_BE_SHALLOWER.field}", '≤ ', '')"""
    depth = f"{bound} || {number_text(q.STRONG_DEPTH)} || ' deep' || {DOUBT}"
    level = f"coalesce('\\nlevel ' || {number_text(q.STRONG_LEVEL)}, '')"
    unreached = f"""if("{q.NOT_REACHED.field}", 'not reached at ' || {number_text(q.LAST_TEST_DEPTH)}, NULL)"""
    others = [
        (marker(ALERT, "white", "diamond"), f'"{q.NOT_REACHED.field}"', "Boring that does not reach it"),
        (marker(INK, INK, "cross2"), f'"{q.LAST_TEST_DEPTH.field}" IS NULL', "Boring with no usable test"),
    ]
    others[0][0].setSize(3.4)
    _style(layer, q.STRONG_DEPTH, f"coalesce({depth} || {level}, {unreached})", others)


def _style(layer: QgsVectorLayer, quantity: Quantity, value_text: str, others: Sequence[tuple[Any, str, str]]) -> None:
    """Only the kinds of boring that occur get a line in the legend."""
    known, low = f'"{quantity.field}" IS NOT NULL', f'"{q.LOW_COVERAGE.field}"'
    key = " (* in doubt: see its warnings)" * any(True for _ in layer.getFeatures(f'"{q.IN_DOUBT.field}"'))
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, title in (
        (marker(INK, "white"), f"{known} AND NOT {low}", f"Boring{key}"),
        (marker("white", INK), f"{known} AND {low}", f"Boring with low coverage{key}"),
        *others,
    ):
        if any(True for _ in layer.getFeatures(condition)):
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    labels = label_settings(f""""{q.BORING.field}" || coalesce('\\n' || {value_text}, '')""", 7.5, INK)
    labels.priority = 10
    set_labels(layer, labels)
    layer.setDisplayExpression(f'"{q.BORING.field}"')
