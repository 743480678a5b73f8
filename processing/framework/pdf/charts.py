"""A chart on a page that Qt paints."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QPainterPath, QPen, QPolygonF

from ....pmt_core.figures.charts.canvas import Fill, Lettering, Pen, Run
from ....pmt_core.reports.document.paper import Font
from ....pmt_core.reports.document.rich_text import from_figure
from .text import DOTS, Typesetter


class PaintedCanvas:
    """The painter has `DOTS` units to the point, and its origin at the chart's top left corner."""

    def __init__(self, painter: Any, typesetter: Typesetter, text_scale: float) -> None:
        self.painter, self.typesetter, self.text_scale = painter, typesetter, text_scale

    def measure(self, text: str, lettering: Lettering) -> float:
        return self.typesetter.width(from_figure(text), self._font(lettering))

    def text(self, x: float, y: float, text: str, lettering: Lettering, side: float, is_turned: bool = False) -> None:
        text, font = from_figure(text), self._font(lettering)
        back = side * self.typesetter.width(text, font)
        x, y = (x, y + back) if is_turned else (x - back, y)
        self.typesetter.paint(self.painter, x, y, text, font, 90 * is_turned)

    def lines(self, runs: Sequence[Run], pen: Pen) -> None:
        # One stroke, so that lines which overlap are no darker.
        path = QPainterPath()
        for run in runs:
            path.addPolygon(polygon(run))
        self._take(None, pen)
        self.painter.drawPath(path)

    def shapes(self, rings: Sequence[Run], fill: Fill | None, pen: Pen | None) -> None:
        self._take(fill, pen)
        for ring in rings:
            self.painter.drawPolygon(polygon(ring))

    def discs(self, centres: Run, radius: float, fill: Fill, pen: Pen | None) -> None:
        self._take(fill, pen)
        for x, y in centres:
            self.painter.drawEllipse(QPointF(x * DOTS, y * DOTS), radius * DOTS, radius * DOTS)

    def _font(self, lettering: Lettering) -> Font:
        return Font(lettering.size * self.text_scale, lettering.is_bold, lettering.colour)

    def _take(self, fill: Fill | None, pen: Pen | None) -> None:
        stroke = QPen(Qt.PenStyle.NoPen)
        if pen:
            stroke = QPen(_colour(pen.colour, pen.alpha), pen.width * DOTS, cap=Qt.PenCapStyle.FlatCap)
            stroke.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            if pen.dashes:
                stroke.setDashPattern(list(pen.dashes))
        self.painter.setPen(stroke)
        self.painter.setBrush(QBrush(_colour(*fill)) if fill else QBrush())


def polygon(places: Run) -> QPolygonF:
    return QPolygonF([QPointF(x * DOTS, y * DOTS) for x, y in places])


def _colour(name: str, alpha: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(alpha)
    return colour
