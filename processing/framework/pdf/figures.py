"""A matplotlib figure on a page that Qt paints, as lines and real text."""

from __future__ import annotations

from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QBrush, QColor, QPainterPath, QPen

from ....pmt_core.reports.document.paper import Box, Font
from ....pmt_core.reports.document.rich_text import from_figure
from .text import DOTS, Typesetter

TEXT_SCALE = 0.875
"""The figures are lettered for a screen."""
DESCENT = 0.24
HATCH_WIDTH = 0.6


class FigureRenderer(RendererBase):
    """Draws a figure that has 72 dots to the inch.

    It sets the quantities' symbols itself: matplotlib's parser of formulas is slow, and two threads cannot share it.
    """

    def __init__(self, painter: Any, typesetter: Typesetter, box: Box) -> None:
        super().__init__()
        self.painter, self.typesetter, self.box = painter, typesetter, box

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.box.width, self.box.height

    def get_text_width_height_descent(self, text: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        font = _font(prop)
        return self.typesetter.width(from_figure(text) if ismath else text, font), font.size, DESCENT * font.size

    def draw_text(
        self, gc: Any, x: float, y: float, text: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        font = _font(prop, to_hex(gc.get_rgb()))
        self.typesetter.paint(
            self.painter, self.box.left + x, self.box.bottom - y, from_figure(text) if ismath else text, font, angle
        )

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        outline = self._outline(path, transform, self.box.left, self.box.bottom)
        self._paint(gc, [outline], rgbFace)
        if gc.get_hatch():
            self._hatch(gc, outline)

    def draw_markers(
        self, gc: Any, marker_path: Any, marker_trans: Any, path: Any, trans: Any, rgbFace: Any = None
    ) -> None:
        marker, box = self._outline(marker_path, marker_trans, 0, 0), self.box
        places = trans.transform(path.vertices).tolist()
        self._paint(gc, [marker.translated((box.left + x) * DOTS, (box.bottom - y) * DOTS) for x, y in places], rgbFace)

    def _hatch(self, gc: Any, outline: QPainterPath) -> None:
        """matplotlib's pattern fills one square inch."""
        painter, side = self.painter, 72 * DOTS
        tile = self._outline(gc.get_hatch_path(), Affine2D().scale(72), 0, 72)
        painter.save()
        self._clip(gc)
        painter.setClipPath(outline, Qt.ClipOperation.IntersectClip)
        painter.setPen(QPen(QColor.fromRgbF(*gc.get_hatch_color()), HATCH_WIDTH * DOTS))
        area = outline.boundingRect() & QRectF(*(DOTS * one for one in self.box))
        pattern = QPainterPath()
        for across in range(int(area.left() // side), int(area.right() // side) + 1):
            for down in range(int(area.top() // side), int(area.bottom() // side) + 1):
                pattern.addPath(tile.translated(across * side, down * side))
        # One stroke, so that lines which overlap are no darker.
        painter.strokePath(pattern, painter.pen())
        painter.restore()

    def _clip(self, gc: Any) -> None:
        if (clip := gc.get_clip_rectangle()) is not None:
            sides = (self.box.left + clip.x0, self.box.bottom - clip.y1, clip.width, clip.height)
            self.painter.setClipRect(QRectF(*(DOTS * side for side in sides)))

    def _outline(self, path: Any, transform: Any, left: float, bottom: float) -> QPainterPath:
        outline = QPainterPath()
        steps = {
            Path.MOVETO: outline.moveTo,
            Path.LINETO: outline.lineTo,
            Path.CURVE3: outline.quadTo,
            Path.CURVE4: outline.cubicTo,
            Path.CLOSEPOLY: lambda *_: outline.closeSubpath(),
        }
        for vertices, code in path.iter_segments(transform):
            values = enumerate(vertices.tolist())
            steps[code](*(DOTS * (bottom - value if index % 2 else left + value) for index, value in values))
        return outline

    def _paint(self, gc: Any, outlines: list[QPainterPath], face: Any) -> None:
        painter = self.painter
        painter.save()
        self._clip(gc)
        if width := gc.get_linewidth():
            pen = QPen(QColor.fromRgbF(*gc.get_rgb()), width * DOTS, cap=Qt.PenCapStyle.FlatCap)
            if (dashes := gc.get_dashes()[1]) is not None:
                pen.setDashPattern([length / width for length in dashes])
            painter.setPen(pen)
        else:
            painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QBrush() if face is None else QBrush(QColor.fromRgbF(*face)))
        for outline in outlines:
            painter.drawPath(outline)
        painter.restore()


def _font(prop: Any, colour: str = "") -> Font:
    return Font(prop.get_size_in_points() * TEXT_SCALE, prop.get_weight() == "bold", colour)
