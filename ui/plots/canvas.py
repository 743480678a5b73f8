"""A matplotlib figure as a widget."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure
from qgis.PyQt.QtCore import Qt, QTimer

from ...processing.framework import compat

FigureCanvas: Any = compat.figure_canvas()


class Canvas(FigureCanvas):
    """A canvas that calls `plot` when it is out of date and in sight, so a hidden figure costs nothing."""

    def __init__(self, plot: Callable[[], None]) -> None:
        super().__init__(Figure(figsize=(4, 3), dpi=100))
        self._plot = plot
        self._is_stale = True
        self._settled = QTimer(self)
        self._settled.setSingleShot(True)
        self._settled.timeout.connect(self.invalidate)
        self.setMinimumSize(240, 120)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def invalidate(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self._replot()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if self._is_stale:
            self._replot()

    def resizeEvent(self, event: Any) -> None:
        """A plot says less in a small figure."""
        super().resizeEvent(event)
        self._settled.start(120)

    def keyPressEvent(self, event: Any) -> None:
        """matplotlib would swallow the keys that the panel steps with."""
        event.ignore()

    def _replot(self) -> None:
        self._is_stale = False
        self._plot()
        self._draw_plot()

    def _draw_plot(self) -> None:
        self.draw_idle()
