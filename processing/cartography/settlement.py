"""How the ground's settlement looks. Ground that fails has a colour of its own, and the loads are outlines."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsColorRampShader, QgsFillSymbol, QgsRasterLayer, QgsRendererRange, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ...pmt_core import quantities as q
from ...pmt_core.figures.settlement import FAILED
from ...pmt_core.language import marked, tr
from ...pmt_core.quantities import loaded_areas as a
from ...pmt_core.verdict import Verdict
from ..algorithms.maps.surface_raster import read_notes
from ..framework import compat
from . import surfaces
from .decisions import BLUE, DARK_VERMILION, GREY
from .labels import INK, decimals, doubt_mark, doubt_rule, label_settings, phrase, set_labels, set_rules

_BEYOND_ALL = 1e30


def style_settlement(layer: QgsRasterLayer) -> None:
    """Its only empty cells are those where the ground fails."""
    surfaces.style_surface(layer, a.GROUND_SETTLEMENT)
    layer.renderer().setNodataColor(QColor(FAILED))
    if read_notes(layer.source()).has_failures:
        renderer: Any = layer.renderer()
        classes = renderer.shader().rasterShaderFunction()
        items = classes.colorRampItemList()
        items[-1].value = _BEYOND_ALL
        classes.setColorRampItemList(
            [*items, QgsColorRampShader.ColorRampItem(math.inf, QColor(FAILED), a.FAILS.label)]
        )
        # The legend is made when the renderer is set.
        layer.setRenderer(renderer.clone())


def style_settlement_bands(layer: QgsVectorLayer) -> None:
    surfaces.style_bands(layer, a.GROUND_SETTLEMENT)
    if next(iter(layer.getFeatures(f'"{a.FAILS.field}"')), None) is not None:
        renderer: Any = layer.renderer()
        symbol = QgsFillSymbol.createSimple({"color": FAILED, "outline_style": "no"})
        renderer.setClassAttribute(f"coalesce({renderer.classAttribute()}, {_BEYOND_ALL})")
        renderer.addClassRange(QgsRendererRange(_BEYOND_ALL / 2, 2 * _BEYOND_ALL, symbol, a.FAILS.label))


def style_loads(layer: QgsVectorLayer) -> None:
    passes, fails, unassessed = (f"\"{q.VERDICT.field}\" = '{verdict.value}'" for verdict in Verdict)
    set_rules(
        layer,
        (
            (_outline(BLUE, "solid", 0.6), passes, tr("Passes")),
            (_outline(DARK_VERMILION, "dash", 0.9), fails, tr("Fails")),
            (_outline(GREY, "solid", 0.35), unassessed, tr("Not assessed")),
            doubt_rule(),
        ),
    )
    ends = {name: decimals(f'"{one.field}"', f'if(abs("{one.field}") < 10, 1, 0)') for name, one in _ENDS.items()}
    figures = phrase(marked("{least} to {greatest} mm"), **ends)
    word = f"CASE WHEN {fails} THEN {phrase(marked('FAILS'))} WHEN {passes} THEN {phrase(marked('Passes'))} END"
    lines = " || ".join(f"coalesce('\\n' || {line}, '')" for line in (figures, word))
    labels = label_settings(f'"{q.NAME.field}" || {doubt_mark()} || {lines}', 8, INK)
    labels.placement, labels.multilineAlign, labels.priority = compat.LABEL_HORIZONTAL, compat.LABEL_CENTRED, 10
    set_labels(layer, labels)
    layer.setDisplayExpression(f'"{q.NAME.field}"')


_ENDS = {"least": a.LEAST, "greatest": a.GREATEST}


def _outline(colour: str, line: str, width: float) -> QgsFillSymbol:
    look = {"style": "no", "outline_color": colour, "outline_width": str(width), "outline_style": line}
    return QgsFillSymbol.createSimple({**look, "joinstyle": "miter"})
