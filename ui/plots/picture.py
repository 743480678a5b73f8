"""A figure that may take seconds to draw, and so is drawn in the background."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QImage, QPixmap
from qgis.PyQt.QtWidgets import QLabel, QScrollArea

from ...pmt_core.language import tr
from ..background import Job

PIXELS_PER_INCH = 100
SETTLING_TIME = 150
"""Milliseconds without a resize."""


class Picture(QScrollArea):
    """A figure that fills its widget, and scrolls where it needs more room. A hidden one costs nothing."""

    def __init__(self) -> None:
        super().__init__()
        self.figure: Any = None
        self.draw: Callable[[Any], None] | None = None
        self._least_size = (3.0, 2.0)
        self._job: Job | None = None
        self._label = QLabel()
        self._label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._label.setTextFormat(Qt.TextFormat.PlainText)
        self._label.setWordWrap(True)
        self.setWidgetResizable(True)
        self.setWidget(self._label)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._redraw)

    def show_figure(self, draw: Callable[[Any], None], least_size: tuple[float, float] = (3.0, 2.0)) -> None:
        """`draw` runs in another thread, so it must touch no widget. The size is in inches."""
        self.show_text(tr("Drawing…"))
        self.draw, self._least_size = draw, least_size
        self._redraw()

    def show_text(self, text: str) -> None:
        self._stop()
        self.figure = self.draw = None
        self._label.setText(text)

    def showEvent(self, event: Any) -> None:
        self._redraw()

    def hideEvent(self, event: Any) -> None:
        self._stop()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._timer.start(SETTLING_TIME)

    def _stop(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()

    def _redraw(self) -> None:
        # Room is left for the scroll bars, whose coming would otherwise ask for another size.
        room, bar = self.maximumViewportSize(), self.verticalScrollBar().sizeHint().width()
        sides = (room.width() - bar, room.height() - bar)
        size = [max(least, side / PIXELS_PER_INCH) for side, least in zip(sides, self._least_size)]
        draw, density = self.draw, self.devicePixelRatioF()
        is_drawn = self.figure is not None and math.dist(self.figure.get_size_inches(), size) < 0.01
        if draw is None or is_drawn or not self.isVisible():
            return

        def drawn(job: Job) -> Any:
            canvas = FigureCanvasAgg(Figure(size, dpi=PIXELS_PER_INCH * density))
            draw(canvas.figure)
            job.reporter.reach(0.5)
            canvas.draw()
            return canvas.figure

        self._stop()
        self._job = Job(tr("Drawing…"), drawn, self._show, self.show_text).start()

    def _show(self, figure: Any) -> None:
        self.figure, pixels = figure, figure.canvas.buffer_rgba()
        content, (height, width, _) = bytes(pixels), pixels.shape
        picture = QPixmap.fromImage(QImage(content, width, height, QImage.Format.Format_RGBA8888).copy())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        self._label.setPixmap(picture)
