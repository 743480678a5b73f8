"""Measuring and painting a line of a report's text, with its subscripts, superscripts and bold."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib
from qgis.PyQt.QtCore import QPointF
from qgis.PyQt.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QFontMetricsF, QPen

from ....pmt_core.reports.document.paper import Font
from ....pmt_core.reports.document.rich_text import spans

DOTS = 10
"""In a point. Qt sizes fonts in whole dots."""
FAMILY = "DejaVu Sans"
"""matplotlib brings it, so a report looks the same on every computer."""
_MEASURED_AT = 50.0


class Typesetter:
    def __init__(self) -> None:
        if QFontInfo(QFont(FAMILY)).family() != FAMILY:
            for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
                QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
        self._metrics = {bold: QFontMetricsF(_qt_font(_MEASURED_AT, bold)) for bold in (False, True)}
        self._set = lru_cache(maxsize=16384)(self._pieces)
        self._font = lru_cache(maxsize=64)(_qt_font)
        self._pen = lru_cache(maxsize=64)(lambda colour: QPen(QColor(colour)))

    def width(self, text: str, font: Font) -> float:
        return self._set(text, font.bold)[0] * font.size

    def paint(self, painter: Any, x: float, baseline: float, text: str, font: Font, angle: float = 0) -> None:
        """Paints text at a position given in points. The angle is in degrees, anticlockwise."""
        if angle:
            painter.save()
            painter.translate(x * DOTS, baseline * DOTS)
            painter.rotate(-angle)
            self.paint(painter, 0, 0, text, font)
            painter.restore()
            return
        painter.setPen(self._pen(font.colour))
        size = font.size
        for words, is_bold, share, across, drop in self._set(text, font.bold)[1]:
            painter.setFont(self._font(share * size, is_bold))
            painter.drawText(QPointF((x + across * size) * DOTS, (baseline + drop * size) * DOTS), words)

    def _pieces(self, text: str, is_bold: bool) -> tuple[float, list[tuple[str, bool, float, float, float]]]:
        """The width, and for each piece its words, its weight, its size and its place, all in sizes of the font."""
        width, pieces = 0.0, []
        for span in spans(unicodedata.normalize("NFC", text.replace("\n", " "))):
            (share, drop), weight = span.size_and_drop, is_bold or span.is_bold
            pieces.append((span.text, weight, share, width, drop))
            width += share * float(self._metrics[weight].horizontalAdvance(span.text)) / DOTS / _MEASURED_AT
        return width, pieces


def _qt_font(size: float, bold: bool) -> QFont:
    font = QFont(FAMILY)
    font.setPixelSize(max(1, int(size * DOTS + 1e-6)))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would hide its word from a search.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font
