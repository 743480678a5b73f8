"""How verdicts, supports and suggested borings look. Colours are Okabe and Ito's, and none carries a meaning alone."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsLineSymbol,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ...pmt_core import quantities as q
from ...pmt_core.language import marked, tr
from ...pmt_core.site.differential import Basis
from ...pmt_core.verdict import Verdict
from ..framework import compat
from .labels import (
    INK,
    decimals,
    doubt_mark,
    doubt_rule,
    label_settings,
    marker,
    phrase,
    set_labels,
    set_rules,
    with_decimal_mark,
)

BLUE, PURPLE, VERMILION, GREEN, GREY = "#0072b2", "#cc79a7", "#d55e00", "#009e73", "#555555"
DARK_VERMILION = "#7a2e00"
WIDE_HALO = 1.0  # mm
DISTORTION_CLASSES = (
    (0.0, 0.5, marked("Under 1/2000"), GREY, 0.3),
    (0.5, 1.0, marked("1/2000 to 1/1000"), BLUE, 0.55),
    (1.0, 2.0, marked("1/1000 to 1/500"), PURPLE, 0.9),
    (2.0, 1e99, marked("1/500 or more"), DARK_VERMILION, 1.3),
)
"""From and to (mm/m), title, colour and width (mm). They grade the map, and are no verdict."""


def style_verdicts(layer: QgsVectorLayer) -> None:
    passes, fails, unassessed = (f"{_column(q.VERDICT)} = '{verdict.value}'" for verdict in Verdict)
    reserved = _column(q.HAS_RESERVATIONS)
    in_doubt = f"{reserved} AND NOT ({unassessed})"
    set_rules(
        layer,
        (
            (_fill(BLUE, "#a9d6f2"), f"{passes} AND NOT {reserved}", tr("Passes")),
            (_fill(BLUE, "#e6f3fb", "dash"), f"{passes} AND {reserved}", tr("Passes, with reservations")),
            (_hatched(_fill(DARK_VERMILION, "#f6c9a8"), VERMILION), fails, tr("Fails")),
            (_fill(GREY, "#e3e3e3", "dot"), unassessed, tr("Not assessed")),
            doubt_rule(in_doubt),
        ),
    )
    failed, doubted = phrase(marked("FAILS")), phrase(marked("Passes, with reservations"))
    passed, left_out = phrase(marked("Passes")), phrase(marked("Not assessed"))
    word = f"CASE WHEN {fails} THEN {failed} WHEN {reserved} THEN {doubted} ELSE {passed} END"
    allowable = with_decimal_mark(f"round({_column(q.ALLOWABLE)}, 2)")
    # A narrow failure must not read as 5.0 > 5.
    places = f"if(abs({_column(q.DIFFERENTIAL)} - {_column(q.ALLOWABLE)}) < 0.06, 3, 1)"
    figures = f"'Δw ' || {_number(q.DIFFERENTIAL, places)} || if({fails}, ' > ', ' ≤ ') || {allowable} || ' mm'"
    name = f"{_column(q.NAME)} || {doubt_mark(in_doubt)}"
    text = f"{name} || '\\n' || if({unassessed}, {left_out}, {word} || '\\n' || {figures})"
    labels = label_settings(text, 8, INK)
    labels.placement = compat.LABEL_HORIZONTAL
    labels.multilineAlign = compat.LABEL_CENTRED
    _always_label(layer, labels)
    layer.setDisplayExpression(_column(q.NAME))


def style_supports(layer: QgsVectorLayer) -> None:
    is_own = f"{_column(q.BASIS)} IN ('{Basis.BORING.value}', '{Basis.GIVEN.value}')"
    set_rules(
        layer,
        (
            (marker(INK, "white", "square"), is_own, tr("At a boring, or given")),
            (marker("white", INK, "square"), f"NOT {is_own}", tr("Estimated")),
            (marker(INK, INK, "cross2"), f"{_column(q.BASIS)} IS NULL", tr("No settlement")),
        ),
    )
    labels = label_settings(
        f"{_column(q.NAME)} || coalesce('\\n' || {_number(q.SETTLEMENT, '1')} || ' mm', '')", 7.5, INK
    )
    labels.priority = 8
    set_labels(layer, labels)
    layer.setDisplayExpression(_column(q.NAME))


def style_links(layer: QgsVectorLayer) -> None:
    value, estimated = _column(q.DISTORTION), _column(q.IS_ESTIMATED)
    rules = [
        (
            QgsLineSymbol.createSimple({"color": colour, "width": str(width), "line_style": dash, "capstyle": "flat"}),
            f"{value} >= {low} AND {value} < {high} AND {condition}",
            words,
        )
        for low, high, title, colour, width in DISTORTION_CLASSES
        for condition, dash, words in (
            (f"NOT {estimated}", "solid", tr(title)),
            (estimated, "dash", tr("{distortion}, estimated", distortion=tr(title))),
        )
    ]
    set_rules(layer, rules)
    # Two figures, rounded toward the steeper.
    step = f"if({value} <= 1, 100, if({value} <= 10, 10, 1))"
    labels = label_settings(f"if({value} >= 0.1, '1/' || (floor(1000 / {value} / {step}) * {step}), '')", 7, INK)
    labels.placement = compat.LABEL_ALONG_LINE
    labels.lineSettings().setPlacementFlags(compat.LABEL_ON_LINE)
    labels.dist = 0
    set_labels(layer, labels)


def style_suggestions(layer: QgsVectorLayer) -> None:
    symbol = marker(GREEN, INK, "diamond")
    symbol.setSize(4.6)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    text = phrase(marked("New {rank}\ngain {gain} %"), rank=_column(q.RANK), gain=_number(q.GAIN, "1"))
    labels = label_settings(text, 8, "#00523c")
    labels.dist = 2.4
    _always_label(layer, labels)


def _always_label(layer: QgsVectorLayer, labels: Any) -> None:
    """Even where it is crowded, and legible over hatching and outlines."""
    text = labels.format()
    text.buffer().setSize(WIDE_HALO)
    labels.setFormat(text)
    labels.priority = 10
    labels.displayAll = True
    set_labels(layer, labels)


def _column(quantity: q.Quantity) -> str:
    return f'"{quantity.field}"'


def _number(quantity: q.Quantity, places: str) -> str:
    return decimals(_column(quantity), places)


def _fill(ink: str, tint: str, line: str = "solid") -> QgsFillSymbol:
    look = {"color": tint, "outline_color": ink, "outline_width": "0.6", "outline_style": line, "joinstyle": "miter"}
    return QgsFillSymbol.createSimple(look)


def _hatched(symbol: QgsFillSymbol, ink: str) -> QgsFillSymbol:
    hatch = QgsLinePatternFillSymbolLayer()
    hatch.setLineAngle(45)
    hatch.setDistance(2.2)
    hatch.setLineWidth(0.25)
    hatch.setColor(QColor(ink))
    symbol.appendSymbolLayer(hatch)
    return symbol
