"""Colours of text that can be read in any of QGIS's themes. Figures stay on white, as the map does."""

from __future__ import annotations

from functools import lru_cache

from qgis.PyQt.QtGui import QColor, QPalette
from qgis.PyQt.QtWidgets import QApplication

LEAST_CONTRAST = 4.5
"""The ratio that WCAG 2 asks of text."""
PROBLEM_LOOK = "QLabel { color: #a31515; background: #fdecec; padding: 2px }"  # untranslated
WARNING_LOOK = "color:#6b3900; background-color:#ffe6ad"  # untranslated
"""These two bring their own background, since no colour can be read on the middle grey of some themes' windows."""


def ink(colour: str) -> str:
    """The colour, made lighter or darker until it can be read in a list, a table or a box of text."""
    return _readable(colour, QApplication.palette().color(QPalette.ColorRole.Base).name())


def contrast(first: QColor, second: QColor) -> float:
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


@lru_cache
def _readable(colour: str, background: str) -> str:
    shade, behind = QColor(colour), QColor(background)
    step = 4 if contrast(QColor("white"), behind) > contrast(QColor("black"), behind) else -4
    # Some themes stripe their lists, or tint their boxes, so a dark one gets a margin.
    wanted = LEAST_CONTRAST * (1.4 if step > 0 else 1)
    hue, saturation, lightness, _ = shade.getHsl()
    while contrast(shade, behind) < wanted and 0 <= lightness + step <= 255:
        lightness += step
        shade = QColor.fromHsl(hue, saturation, lightness)
    return str(shade.name())


def _luminance(colour: QColor) -> float:
    parts = (one / 12.92 if one <= 0.04045 else ((one + 0.055) / 1.055) ** 2.4 for one in colour.getRgbF()[:3])
    return float(sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), parts)))
