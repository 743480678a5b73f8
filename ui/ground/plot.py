"""The plot of all tests by formation, in which a click opens a test."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np
from matplotlib.backend_bases import MouseButton
from qgis.PyQt.QtCore import Qt, pyqtSignal

from ...pmt_core.figures import style
from ...pmt_core.figures.formations import Panel
from ...pmt_core.formations.values import DESIGN_MEASURES, Sample
from ...pmt_core.language import tr
from ...pmt_core.model.result import VALUES
from ...pmt_core.model.result_marks import with_marks
from ...pmt_core.reports.result_words import length_text
from ..panel.session import Session
from ..plots.canvas import Canvas
from ..settings import display_units

REACH = 8
"""Pixels."""


class GroundPlot(Canvas):
    opened = pyqtSignal(int, int)
    """The ids of a boring and of its test."""

    def __init__(self, session: Session, draw: Callable[[Any], list[Panel]]) -> None:
        super().__init__(self._plot_tests)
        self.session, self._draw_on = session, draw
        self.panels: list[Panel] = []
        self._rings: list[Any] = []
        session.test_changed.connect(self._ring_test)
        self.mpl_connect("motion_notify_event", self._hover)
        self.mpl_connect("button_release_event", self._click)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._ring_test()

    def _plot_tests(self) -> None:
        self.panels = self._draw_on(self.figure)
        look = {"marker": "o", "markersize": 10, "fillstyle": "none", "color": style.INK, "linestyle": "", "zorder": 5}
        self._rings = [panel.axes.plot([], [], **look)[0] for panel in self.panels]
        self._ring_test()

    def _ring_test(self) -> None:
        if self.isVisible():
            shown = self.session.view.test.id if self.session.view else None
            for panel, ring in zip(self.panels, self._rings):
                ring.set_data(*panel.points[[one.test.id == shown for one in panel.samples]].T)
            self.draw_idle()

    def _sample_at(self, event: Any) -> Sample | None:
        for panel in self.panels:
            if event.inaxes is panel.axes and panel.samples:
                distances = np.hypot(*(panel.axes.transData.transform(panel.points) - (event.x, event.y)).T)
                if distances.min() <= REACH * self.devicePixelRatioF():
                    return panel.samples[int(distances.argmin())]
        return None

    def _hover(self, event: Any) -> None:
        sample = self._sample_at(event)
        self.setCursor(Qt.CursorShape.PointingHandCursor if sample else Qt.CursorShape.ArrowCursor)
        self.setToolTip(_described(sample) if sample else "")

    def _click(self, event: Any) -> None:
        sample = self._sample_at(event)
        if sample and event.button == MouseButton.LEFT:
            self.opened.emit(sample.boring.id, sample.test.id)
        elif sample and event.button == MouseButton.RIGHT:
            self.session.show_boring(sample.boring.id, sample.test.id)


def _described(sample: Sample) -> str:
    units = display_units()
    title = tr("{boring}, test at {depth}", boring=sample.boring.name, depth=length_text(sample.test.depth, units))
    lines = [f"<b>{escape(title)}</b>"]
    for name in (measure.attribute for measure in DESIGN_MEASURES):
        if value := getattr(sample.result, name):
            quantity = VALUES[name].quantity.in_units(units)
            lines.append(f"{quantity.html} {escape(with_marks(quantity.text(value), sample.result, name))}")
    return "<br>".join([*lines, tr("Click to open it. Right-click to show its boring here.")])
