"""The test's curve, on which the engineer drags the picks."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

from matplotlib.backend_bases import MouseButton
from qgis.PyQt.QtCore import Qt

from ...pmt_core.figures import style
from ...pmt_core.figures.curve import CurvePlot, draw_curve
from ...pmt_core.language import tr
from ...pmt_core.model.enumerations import Source
from ...pmt_core.model.result import Result
from ...pmt_core.model.site import Picks
from ...pmt_core.reduction.correcting.point import Point
from ...pmt_core.reduction.interpreting.slopes import slope
from ...pmt_core.reduction.reduce import Reduction
from ..plots.canvas import Canvas
from ..settings import display_units
from .session import Session

REACH = 9
"""Pixels."""
FIRST, LAST, AT_REST, CREEP = "elastic_first", "elastic_last", "at_rest_pressure", "creep_pressure"


def draw_test(figure: Any, reduction: Reduction, in_use: Result) -> CurvePlot | None:
    return draw_curve(figure, reduction, display_units(), is_in_use=in_use.source is not Source.REPORTED)


class CurveEditor(Canvas):
    def __init__(self, session: Session) -> None:
        super().__init__(self._plot_curve)
        self.session = session
        self.plot: CurvePlot | None = None
        self._dragged: str | None = None
        self._pressed_at = (0.0, 0.0)
        self._has_moved = False
        session.test_changed.connect(self.invalidate)
        self.mpl_connect("button_press_event", self._press)
        self.mpl_connect("motion_notify_event", self._move)
        self.mpl_connect("button_release_event", self._release)

    def keyPressEvent(self, event: Any) -> None:
        if self._dragged is None:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape:
            self._dragged = None
            self.session.show_test(self.session.test_index)

    def pixel_of(self, point: Point) -> tuple[float, float]:
        """The point's position in matplotlib's pixels, from the bottom left."""
        if self.plot is None:
            return math.inf, math.inf
        x, y = self.plot.axes.transData.transform(self.plot.place(point))
        return float(x), float(y)

    def _plot_curve(self) -> None:
        view, earlier = self.session.view, self.plot
        # The axes stand still under the pointer during a drag.
        limits = (earlier.axes.get_xlim(), earlier.axes.get_ylim()) if earlier and self._dragged else None
        if view is None or view.reduction is None:
            self.plot = None
            style.show_message(
                self.figure, tr("This test has no readings.") if view else tr("There is no test to show.")
            )
            return
        self.plot = draw_test(self.figure, view.reduction, view.result)
        if self.plot and limits:
            self.plot.axes.set(xlim=limits[0], ylim=limits[1])

    def _distance(self, point: Point, event: Any) -> float:
        return math.dist(self.pixel_of(point), (event.x, event.y)) / self.devicePixelRatioF()

    def _handle_at(self, event: Any) -> str | None:
        reduction = self.session.view.reduction if self.session.view else None
        if event.inaxes is None or reduction is None or reduction.elastic is None or reduction.creep is None:
            return None
        ends = {FIRST: reduction.elastic.start, LAST: reduction.elastic.end}
        lines = {CREEP: reduction.creep.pressure, AT_REST: reduction.result.at_rest_pressure or 0.0}
        for distances in (
            {name: self._distance(point, event) for name, point in ends.items()},
            {
                name: abs(self.pixel_of(Point(0, pressure, 0))[0] - event.x) / self.devicePixelRatioF()
                for name, pressure in lines.items()
            },
        ):
            nearest = min(distances, key=distances.__getitem__)
            if distances[nearest] <= REACH:
                return nearest
        return None

    def _press(self, event: Any) -> None:
        if event.button == MouseButton.RIGHT and self._dragged is None:
            self._toggle_reading(event)
        elif event.button == MouseButton.LEFT:
            self._dragged, self._pressed_at, self._has_moved = self._handle_at(event), (event.x, event.y), False

    def _move(self, event: Any) -> None:
        if self._dragged is None:
            self.setCursor(Qt.CursorShape.SizeHorCursor if self._handle_at(event) else Qt.CursorShape.ArrowCursor)
            return
        # A hand that trembles during a click must not turn an automatic value into a manual one.
        self._has_moved |= math.dist(self._pressed_at, (event.x, event.y)) > 3
        picks = self._dragged_picks(event) if self._has_moved else None
        if picks is not None and self.session.view and picks != self.session.view.test.picks:
            self.session.preview(picks)

    def _release(self, event: Any) -> None:
        if self._dragged is not None and event.button == MouseButton.LEFT and self.session.view:
            self._dragged = None
            self.session.store(self.session.view.test.picks)

    def _dragged_picks(self, event: Any) -> Picks | None:
        view = self.session.view
        reduction = view.reduction if view else None
        if not (view and self.plot and reduction and reduction.elastic and reduction.branches):
            return None
        loading, start, end = reduction.branches.loading, reduction.elastic.start, reduction.elastic.end
        if self._dragged in (FIRST, LAST):
            moves_first = self._dragged == FIRST
            ranges = [(point, end) if moves_first else (start, point) for point in loading]
            valid = [(first, last) for first, last in ranges if first.step < last.step and slope(first, last)]
            nearest = min(valid, key=lambda ends: self._distance(ends[0 if moves_first else 1], event))
            if nearest == (start, end):
                return None
            return replace(view.test.picks, elastic_first=nearest[0].step, elastic_last=nearest[1].step)
        shown = self.plot.axes.transData.inverted().transform((event.x, event.y))[0]
        highest = max(point.pressure for point in loading)
        pressure = min(highest, float(f"{max(shown, 0.0):.3g}") * self.plot.pressure.size)
        if self._dragged == AT_REST:
            return replace(view.test.picks, at_rest_pressure=pressure)
        return replace(view.test.picks, creep_pressure=pressure) if pressure > 0 else None

    def _toggle_reading(self, event: Any) -> None:
        view = self.session.view
        if not (view and view.reduction and view.reduction.branches):
            return
        branches, left_out = view.reduction.branches, view.test.picks.left_out
        in_loops = [] if branches.is_thinned else [point for loop in branches.loops for point in loop]
        points = [*branches.loading, *branches.left_out, *in_loops]
        nearest = min(points, key=lambda point: self._distance(point, event), default=None)
        if nearest is not None and self._distance(nearest, event) <= REACH:
            self.session.pick(left_out=left_out ^ {nearest.step})
