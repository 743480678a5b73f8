"""The labels, markers and legend rules that every style shares."""

from __future__ import annotations

from collections.abc import Iterable
from string import Formatter
from typing import Optional

from qgis.core import (
    QgsExpression,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsTextBufferSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...pmt_core.language import localised, tr
from ...pmt_core.model.result_marks import DOUBT_MARK, doubt_key
from ...pmt_core.quantities import IN_DOUBT
from ..framework import compat

INK = "#1a1a1a"
HALO_WIDTH = 0.6  # mm
LABEL_GAP = 1.6  # mm
_IN_DOUBT = f'"{IN_DOUBT.field}"'

Rule = tuple[Optional[QgsSymbol], str, str]
"""A symbol, the condition under which it is drawn, and its title in the legend."""


def marker(fill: str, outline: str, shape: str = "circle") -> QgsMarkerSymbol:
    look = {"name": shape, "size": "2.4", "color": fill, "outline_color": outline, "outline_width": "0.35"}
    return QgsMarkerSymbol.createSimple(look)


def label_settings(expression: str, size: float, ink: str) -> QgsPalLayerSettings:
    """`size` is in points."""
    halo = QgsTextBufferSettings()
    halo.setEnabled(True)
    halo.setSize(HALO_WIDTH)
    halo.setColor(QColor("white"))
    text = QgsTextFormat()
    text.setFont(compat.installed_font())
    text.setSize(size)
    text.setColor(QColor(ink))
    text.setBuffer(halo)
    labels = QgsPalLayerSettings()
    labels.setFormat(text)
    labels.fieldName = expression
    labels.isExpression = True
    labels.dist = LABEL_GAP
    return labels


def phrase(message: str, /, **expressions: str) -> str:
    """An expression for a marked message, whose {placeholders} are expressions. It is null if one of them is."""
    parts = []
    for words, name, _, _ in Formatter().parse(tr(message)):
        parts += [QgsExpression.quotedString(words)] if words else []
        parts += [f"({expressions[name]})"] if name else []
    return f"({' || '.join(parts)})"


def decimals(value: str, places: str) -> str:
    """An expression for a number to so many places, with the language's decimal mark. Null stays null."""
    digits = f"replace(format_number({value}, {places}, 'en'), ',', '')"
    return f"if({value} IS NULL, NULL, {with_decimal_mark(digits)})"


def with_decimal_mark(numeral: str) -> str:
    return f"replace(to_string({numeral}), '.', '{localised('.')}')"


def doubt_mark(condition: str = _IN_DOUBT) -> str:
    """An expression for what follows the label of a row: the mark if it is in doubt, and otherwise nothing."""
    return f"if({condition}, ' {DOUBT_MARK}', '')"


def doubt_rule(condition: str = _IN_DOUBT) -> Rule:
    """A line of the legend that explains the mark."""
    return None, condition, tr("{doubt}, see its warnings", doubt=doubt_key())


def set_labels(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def set_rules(layer: QgsVectorLayer, rules: Iterable[Rule]) -> None:
    """Only the rules that some feature meets get a line in the legend."""
    root = QgsRuleBasedRenderer.Rule(None)
    for symbol, condition, title in rules:
        if next(iter(layer.getFeatures(condition)), None) is not None:
            root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))
