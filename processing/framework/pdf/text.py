"""Measuring and painting a line of a report's text, with its subscripts."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib
from qgis.PyQt.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QFontMetricsF

from ....pmt_core.reports.site_report.paper import LOWERED, RAISED, Font

DOTS = 10
"""In a point. Qt sizes fonts in whole dots."""
FAMILY = "DejaVu Sans"
"""matplotlib brings it, so a report looks the same on every computer."""
SUBSCRIPT_SIZE, SUBSCRIPT_DROP = 0.72, 0.16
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
        for run, is_lowered in _runs(text):
            size = font.size * (SUBSCRIPT_SIZE if is_lowered else 1)
            painter.setFont(self._font(size, font.bold))
            painter.drawText(round(across * DOTS), round(is_lowered * SUBSCRIPT_DROP * font.size * DOTS), run)
            across += self._ems(run, font.bold) * size
        painter.restore()

    def _measure(self, text: str, bold: bool) -> float:
        advance = self._metrics[bold].horizontalAdvance
        dots = sum(advance(run) * (SUBSCRIPT_SIZE if is_lowered else 1) for run, is_lowered in _runs(text))
        return float(dots) / DOTS / _MEASURED_AT


def _runs(text: str) -> list[tuple[str, bool]]:
    pieces = re.split(f"[{LOWERED}{RAISED}]", unicodedata.normalize("NFC", re.sub(r"[\x00-\x1f]", " ", text)))
    return [(piece, bool(index % 2)) for index, piece in enumerate(pieces) if piece]


def _qt_font(size: float, bold: bool) -> QFont:
    font = QFont(FAMILY)
    font.setPixelSize(max(1, int(size * DOTS + 1e-6)))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would hide its word from a search.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font
