"""The boring's log in the Ground tab, on which boundaries are dragged."""

from __future__ import annotations

import math
from typing import Any

from matplotlib.backend_bases import MouseButton
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ...pmt_core import quantities as q
from ...pmt_core.figures import style
from ...pmt_core.figures.log import formation_axes
from ...pmt_core.formations.editing import boundaries, boundary_limits
from ...pmt_core.model.formations import Span
from ...pmt_core.model.site import Stratum
from ...pmt_core.reports.result_words import length_text
from ..panel.log_view import LogView
from ..panel.session import Session
from ..settings import display_units

REACH, SNAP, TREMBLE = 5, 3, 3
"""Pixels."""


class FormationLog(LogView):
    """Depths are in m."""

    boundary_moved = pyqtSignal(float, float)
    range_dragged = pyqtSignal(float, float)
    clicked = pyqtSignal(float)
    """In the column of formations."""
    menu_asked = pyqtSignal(float)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setToolTip("")
        self._start: float | None = None
        """Where the drag began."""
        self._is_boundary = self._has_moved = False
        self._pressed_y = 0.0
        self._preview: list[Any] = []
        self.mpl_connect("button_press_event", self._press)
        self.mpl_connect("motion_notify_event", self._move)
        self.mpl_connect("button_release_event", self._release)

    def keyPressEvent(self, event: Any) -> None:
        if self._start is None:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape:
            self._end_drag()

    def pixel_of(self, depth: float) -> float:
        """From the bottom, as matplotlib counts."""
        return float(self.axes[0].transData.transform((0, q.DEPTH.in_units(display_units()).shown(depth)))[1])

    def _plot_log(self) -> None:
        self._start, self._preview = None, []
        super()._plot_log()
        for depth in boundaries(self.session.boring.spans) if self.session.boring else ():
            for axes in self.axes[1:3]:
                shown = q.DEPTH.in_units(display_units()).shown(depth)
                axes.axhline(shown, color=style.GREY, linewidth=0.8, linestyle=(0, (4, 2)), zorder=1.6)

    def _nearest(self, depths: list[float], event: Any, reach: float) -> float | None:
        distances = {depth: abs(self.pixel_of(depth) - event.y) / self.devicePixelRatioF() for depth in depths}
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest is not None and distances[nearest] <= reach else None

    def _boundary_at(self, event: Any) -> float | None:
        """The last one lies on the edge of the axes, so it is caught from just outside them too."""
        if not (self.session.boring and self.axes and event.x >= self.axes[0].bbox.x0):
            return None
        return self._nearest(boundaries(self.session.boring.spans), event, REACH)

    def _depth_at(self, event: Any) -> float:
        """A logged boundary that is near, or else a round depth."""
        boring, unit = self.session.boring, q.DEPTH.in_units(display_units())
        layers: list[Stratum | Span] = [*boring.strata, *boring.spans] if boring else []
        near = self._nearest([0.0, *(depth for one in layers for depth in (one.top, one.base))], event, SNAP)
        shown = self.axes[0].transData.inverted().transform((event.x, event.y))[1]
        return max(0.0, round(float(shown), 1) * unit.size) if near is None else near

    def _is_on_column(self, event: Any) -> bool:
        return event.inaxes is not None and event.inaxes in (*self.axes[:1], formation_axes(self.figure))

    def _press(self, event: Any) -> None:
        if event.button != MouseButton.LEFT:
            return
        boundary = self._boundary_at(event)
        self._is_boundary, self._has_moved, self._pressed_y = boundary is not None, False, event.y
        self._start = self._depth_at(event) if boundary is None and self._is_on_column(event) else boundary

    def _dragged_to(self, start: float, event: Any) -> float:
        boring = self.session.boring
        least, greatest = boundary_limits(boring.spans, start) if self._is_boundary and boring else (0.0, math.inf)
        return min(max(self._depth_at(event), least), greatest)

    def _move(self, event: Any) -> None:
        if self._start is None:
            is_over = self._boundary_at(event) is not None
            self.setCursor(Qt.CursorShape.SizeVerCursor if is_over else Qt.CursorShape.ArrowCursor)
            return
        self._has_moved |= abs(event.y - self._pressed_y) > TREMBLE
        if self._has_moved:
            self._show_drag(self._start, self._dragged_to(self._start, event))

    def _release(self, event: Any) -> None:
        start = self._start
        if start is None and event.button == MouseButton.RIGHT and event.inaxes in self.axes:
            self.menu_asked.emit(self._depth_at(event))
        if start is None or event.button != MouseButton.LEFT:
            return
        end = self._dragged_to(start, event)
        self._end_drag()
        if not self._has_moved:
            self.clicked.emit(start)
        elif self._is_boundary:
            self.boundary_moved.emit(start, end)
        elif end != start:
            self.range_dragged.emit(*sorted((start, end)))

    def _show_drag(self, start: float, end: float) -> None:
        self._clear_preview()
        units = display_units()
        first, last = (q.DEPTH.in_units(units).shown(depth) for depth in (start, end))
        limits = self.axes[0].get_ylim()
        for axes in self.axes:
            self._preview.append(axes.axhspan(first, last, color=style.ORANGE, alpha=0.3, linewidth=0, zorder=5))
            self._preview.append(axes.axhline(last, color=style.INK, linewidth=1.5, zorder=6))
        look = {"fontsize": style.FONT, "bbox": {"facecolor": "white", "edgecolor": style.GREY, "pad": 1.5}}
        place = self.axes[2].get_yaxis_transform()
        label = self.axes[2].text(
            0.95, last, length_text(end, units), ha="right", va="center", zorder=7, transform=place, **look
        )
        self._preview.append(label)
        self.axes[0].set_ylim(limits)
        self.draw_idle()

    def _clear_preview(self) -> None:
        while self._preview:
            self._preview.pop().remove()

    def _end_drag(self) -> None:
        self._start = None
        self._clear_preview()
        self.draw_idle()
