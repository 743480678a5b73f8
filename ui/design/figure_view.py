"""The foundation on the log, where its base can be dragged."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal

from ...pmt_core.figures.live.drawing import Drawing
from ...pmt_core.figures.live.figure import LiveFigure
from ...pmt_core.ground.profile import GroundProfile
from ..plots.canvas import Canvas

REACH = 0.09
"""In inches, on either side of the base."""


class FigureView(Canvas):
    grabbed = pyqtSignal()
    dragged = pyqtSignal(float)
    """How far (m) the base is to be below where it was grabbed."""
    abandoned = pyqtSignal()

    def __init__(self) -> None:
        super().__init__(self._plot_design)
        self.live = LiveFigure(self.figure)
        self.profile: GroundProfile | None = None
        self.drawing: Drawing | None = None
        self._still: Any = None
        """The picture without the artists that move."""
        self._grab: tuple[float, float, float] | None = None
        """During a drag: the pixel where it began, the metres in a pixel, and how far the base may rise."""
        self.mpl_connect("draw_event", self._keep_still)
        self.mpl_connect("resize_event", self._forget_still)
        self.mpl_connect("button_press_event", self._press)
        self.mpl_connect("motion_notify_event", self._move)
        self.mpl_connect("button_release_event", self._release)

    def show_design(self, profile: GroundProfile | None, drawing: Drawing | None) -> None:
        self.profile, self.drawing = profile, drawing
        self.invalidate()

    def keyPressEvent(self, event: Any) -> None:
        if self._grab and event.key() == Qt.Key.Key_Escape:
            self._grab = None
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)

    def _plot_design(self) -> None:
        if self.profile is None:
            self.live.clear()
        if self.profile is None or self.live.show(self.profile, self.drawing, keeps_depths=bool(self._grab)):
            self._still = None

    def _draw_plot(self) -> None:
        if self._still is None:
            self.draw_idle()
        else:
            self.restore_region(self._still)
            self._draw_moving()
        self.update()

    def _keep_still(self, event: Any) -> None:
        self._still = self.copy_from_bbox(self.figure.bbox)
        self._draw_moving()

    def _forget_still(self, event: Any) -> None:
        self._still = None

    def _draw_moving(self) -> None:
        for artist in self.live.moving:
            self.figure.draw_artist(artist)

    def _is_on_base(self, event: Any) -> bool:
        if self.drawing is None or not self.live.depth_axes:
            return False
        axes = self.live.depth_axes
        base = axes[0].transData.transform((0, self.drawing.sketch.base))[1]
        return bool(axes[0].bbox.x0 <= event.x <= axes[-1].bbox.x1 and abs(event.y - base) <= REACH * self.figure.dpi)

    def _press(self, event: Any) -> None:
        if event.button == 1 and self.drawing and self._is_on_base(event):
            axes = self.live.depth_axes[0]
            deepest, top = axes.get_ylim()
            rise = max(0.0, self.drawing.sketch.base - self.drawing.shallowest)
            self._grab = (event.y, (deepest - top) / axes.bbox.height, rise)
            self.grabbed.emit()

    def _move(self, event: Any) -> None:
        if self._grab:
            start, scale, rise = self._grab
            self.dragged.emit(max(-rise, (start - event.y) * scale))
        else:
            self.setCursor(Qt.CursorShape.SizeVerCursor if self._is_on_base(event) else Qt.CursorShape.ArrowCursor)

    def _release(self, event: Any) -> None:
        if self._grab:
            self._grab = None
            self.invalidate()
