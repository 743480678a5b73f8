"""How borings and buildings look."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

from qgis.core import (
    QgsExpression,
    QgsFillSymbol,
    QgsProperty,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)

from ...pmt_core import quantities as q
from ...pmt_core.language import marked, tr
from ...pmt_core.model.result_marks import LOWER_BOUND_MARK, lower_bound_key
from ...pmt_core.quantities import BORING, LOW_COVERAGE, SPECIFIC_SETTLEMENT, Quantity
from ...pmt_core.quantities.formations import FORMATION_ABSENT, FORMATION_NOT_REACHED
from ..framework import compat
from .crowding import MANY_POINTS, label_points
from .labels import INK, Rule, decimals, doubt_mark, doubt_rule, label_settings, marker, phrase, set_labels, set_rules

BUILDING_INK = "#24476b"
CROWDED = 1 / 100
"""A share of the distance across the borings: about a marker's width on the printed map."""
ALERT = "#b3261e"


def style_borings(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(marker(INK, "white")))
    label_points(layer, label_settings(f'"{BORING.field}"', 8, INK))


def style_settlement_points(layer: QgsVectorLayer, quantity: Quantity = SPECIFIC_SETTLEMENT) -> None:
    value, low = f'"{quantity.field}"', f'"{LOW_COVERAGE.field}"'
    rules = (
        (marker(INK, "white"), f"{value} IS NOT NULL AND NOT {low}", tr("Boring, with its specific settlement")),
        (marker("white", INK), f"{value} IS NOT NULL AND {low}", tr("Boring with low coverage")),
        (marker(INK, INK, "cross2"), f"{value} IS NULL", tr("Boring with no value")),
        doubt_rule(),
    )
    set_rules(layer, rules)
    steps = " ".join(f"WHEN {value} < {below} THEN {places}" for below, places in ((0.0995, 3), (0.995, 2), (99.95, 1)))
    number = decimals(value, f"CASE {steps} ELSE 0 END")
    label_borings(layer, f"{number} || ' {quantity.unit}' || {doubt_mark()}")


def label_borings(layer: QgsVectorLayer, value: str) -> None:
    """Labels the borings with their names, and with the expression `value` where it is not null.

    On a small site a crowded boring keeps its label on a printed map, which cannot be zoomed.
    """
    text = f""""{BORING.field}" || coalesce('\\n' || {value}, '')"""
    is_small = layer.featureCount() <= MANY_POINTS
    if is_small and _is_crowded(layer):
        # Single lines can be stacked beside a cluster.
        text = f"replace({text}, '\\n', ' · ')"
    labels = label_settings(text, 7.5, INK)
    labels.priority = 10
    in_print = QgsProperty.fromExpression("@layout_name IS NOT NULL", is_small)
    labels.dataDefinedProperties().setProperty(compat.LABEL_FORCED, in_print)
    labels.obstacleSettings().setFactor(2)
    label_points(layer, labels)
    layer.setDisplayExpression(f'"{BORING.field}"')


def _is_crowded(layer: QgsVectorLayer) -> bool:
    points = [(at.x(), at.y()) for feature in layer.getFeatures() for at in feature.geometry().vertices()]
    gaps = [math.dist(*pair) for pair in itertools.combinations(points, 2)]
    return bool(gaps) and min(gaps) < CROWDED * max(gaps)


def style_buildings(layer: QgsVectorLayer) -> None:
    fill = {"style": "no", "outline_color": BUILDING_INK, "outline_width": "0.45", "joinstyle": "miter"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))
    if layer.fields().lookupField("name") >= 0:
        labels = label_settings('"name"', 7.5, BUILDING_INK)
        labels.priority = 3
        labels.placement = compat.LABEL_HORIZONTAL
        labels.obstacleSettings().setIsObstacle(False)
        set_labels(layer, labels)


def number_text(quantity: Quantity) -> str:
    """An expression for the field to three significant digits, or a level to the centimetre. Null stays null."""
    value = QgsExpression.quotedColumnRef(quantity.field)
    steps = " ".join(f"WHEN abs({value}) < {below} THEN {3 - n}" for n, below in enumerate((0.9995, 9.995, 99.95)))
    places = "2" if quantity.field.endswith(tuple(one.field for one in q.ELEVATIONS)) else f"CASE {steps} ELSE 0 END"
    unit = QgsExpression.quotedString(f" {quantity.unit}".rstrip())
    return f"({decimals(value, places)} || {unit})"


def style_parameter_points(layer: QgsVectorLayer, quantity: Quantity) -> None:
    bound = f"""if("{q.IS_LOWER_BOUND.field}", '{LOWER_BOUND_MARK}', '')"""
    missing = marker(INK, INK, "cross2"), f'"{quantity.field}" IS NULL', tr("Boring with no value")
    bounded = None, f'"{q.IS_LOWER_BOUND.field}"', lower_bound_key()
    _style(layer, quantity, f"{bound} || {number_text(quantity)} || {doubt_mark()}", [missing, bounded])


def style_formation_points(layer: QgsVectorLayer, quantity: Quantity) -> None:
    absent, short, value = (f'"{one.field}"' for one in (FORMATION_ABSENT, FORMATION_NOT_REACHED, quantity))
    rules = [
        (marker(INK, "white"), f"{value} IS NOT NULL AND NOT {absent}", tr("Boring")),
        (marker("white", INK, "square"), absent, tr("Boring where the formation is absent")),
        (marker(ALERT, "white", "diamond"), short, tr("Boring that ends too high")),
        (marker(INK, INK, "cross2"), f"{value} IS NULL AND NOT {absent} AND NOT {short}", tr("Boring with no value")),
        (None, f'"{q.IS_LOWER_BOUND.field}"', lower_bound_key()),
        doubt_rule(),
    ]
    set_rules(layer, rules)
    bound = f"""if("{q.IS_LOWER_BOUND.field}", '{LOWER_BOUND_MARK}', '')"""
    word = QgsExpression.quotedString(tr("absent"))
    label_borings(layer, f"if({absent}, {word}, {bound} || {number_text(quantity)}) || {doubt_mark()}")


def style_strong_ground_points(layer: QgsVectorLayer) -> None:
    bound = f"""if("{q.MAY_BE_SHALLOWER.field}", '≤ ', '')"""
    deep = phrase(marked("{depth} deep"), depth=number_text(q.STRONG_DEPTH))
    at_level = phrase(marked("level {level}"), level=number_text(q.STRONG_LEVEL))
    not_reached = phrase(marked("not reached at {depth}"), depth=number_text(q.LAST_TEST_DEPTH))
    depth, level = f"{bound} || {deep} || {doubt_mark()}", f"coalesce('\\n' || {at_level}, '')"
    unreached = f'if("{q.NOT_REACHED.field}", {not_reached}, NULL)'
    others = [
        (marker(ALERT, "white", "diamond"), f'"{q.NOT_REACHED.field}"', tr("Boring that does not reach it")),
        (marker(INK, INK, "cross2"), f'"{q.LAST_TEST_DEPTH.field}" IS NULL', tr("Boring with no usable test")),
    ]
    others[0][0].setSize(3.4)
    _style(layer, q.STRONG_DEPTH, f"coalesce({depth} || {level}, {unreached})", others)


def _style(layer: QgsVectorLayer, quantity: Quantity, value_text: str, others: Sequence[Rule]) -> None:
    known, low = f'"{quantity.field}" IS NOT NULL', f'"{q.LOW_COVERAGE.field}"'
    usual = (marker(INK, "white"), f"{known} AND NOT {low}", tr("Boring"))
    thin = (marker("white", INK), f"{known} AND {low}", tr("Boring with low coverage"))
    set_rules(layer, [usual, thin, *others, doubt_rule()])
    label_borings(layer, value_text)
