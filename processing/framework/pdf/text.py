"""Measuring and painting a line of a report's text, with its subscripts, superscripts and bold."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib
from qgis.PyQt.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QFontMetricsF

from ....pmt_core.reports.document.paper import Font
from ....pmt_core.reports.document.rich_text import LOWERED, Span, spans

DOTS = 10
"""In a point. Qt sizes fonts in whole dots."""
FAMILY = "DejaVu Sans"
"""matplotlib brings it, so a report looks the same on every computer."""
INDEX_SIZE, SUBSCRIPT_DROP, SUPERSCRIPT_RISE = 0.72, 0.16, 0.34
_MEASURED_AT = 50.0


class Typesetter:
    def __init__(self) -> None:
        if QFontInfo(QFont(FAMILY)).family() != FAMILY:
            for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
                QFontDatabase.addApplicationFont(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
        self._metrics = {bold: QFontMetricsF(_qt_font(_MEASURED_AT, bold)) for bold in (False, True)}
        self._ems = lru_cache(maxsize=4096)(self._measure)
        self._font = lru_cache(maxsize=64)(_qt_font)

    def width(self, text: str, font: Font) -> float:
        return self._ems(text, font.bold) * font.size

    def paint(self, painter: Any, x: float, baseline: float, text: str, font: Font, angle: float = 0) -> None:
        """Paints text at a position given in points. The angle is in degrees, anticlockwise."""
        painter.save()
        painter.translate(x * DOTS, baseline * DOTS)
        painter.rotate(-angle)
        painter.setPen(QColor(font.colour))
        across = 0.0
        for span in _spans(text):
            size, drop, bold = font.size, 0.0, font.bold or span.is_bold
            for shift in span.shifts:
                drop += size * (SUBSCRIPT_DROP if shift == LOWERED else -SUPERSCRIPT_RISE)
                size *= INDEX_SIZE
            painter.setFont(self._font(size, bold))
            painter.drawText(round(across * DOTS), round(drop * DOTS), span.text)
            across += self._ems(span.text, bold) * size
        painter.restore()

    def _measure(self, text: str, bold: bool) -> float:
        dots = sum(
            self._metrics[bold or span.is_bold].horizontalAdvance(span.text) * INDEX_SIZE ** len(span.shifts)
            for span in _spans(text)
        )
        return float(dots) / DOTS / _MEASURED_AT


def _spans(text: str) -> list[Span]:
    return spans(unicodedata.normalize("NFC", text.replace("\n", " ")))


def _qt_font(size: float, bold: bool) -> QFont:
    font = QFont(FAMILY)
    font.setPixelSize(max(1, int(size * DOTS + 1e-6)))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would hide its word from a search.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font
