"""The boring's log, in which a click chooses a test."""

from __future__ import annotations

from typing import Any

from ...pmt_core import quantities as q
from ...pmt_core.figures import style
from ...pmt_core.figures.log import draw_log
from ...pmt_core.language import tr
from ..plots.canvas import Canvas
from ..settings import display_units
from .session import Session


class LogView(Canvas):
    def __init__(self, session: Session) -> None:
        super().__init__(self._plot_log)
        self.session = session
        self.axes: list[Any] = []
        self._cursors: list[Any] = []
        self._marked: float | None = None
        self.setToolTip(
            tr("Click a test. The up and down arrows step through the tests, and left and right the borings.")
        )
        session.boring_changed.connect(self.invalidate)
        session.test_changed.connect(self._mark_test)
        self.mpl_connect("button_press_event", self._choose_test)

    def _plot_log(self) -> None:
        self.axes, self._cursors, self._marked = [], [], None
        boring = self.session.boring
        if boring is None:
            hint = tr("This site has no borings.") if self.session.path else tr("Import field files, or open a site.")
            style.show_message(self.figure, hint)
            return
        self.axes = draw_log(self.figure, boring, self.session.results, display_units(), self.session.site.formations)
        look = {"color": style.SKY, "alpha": 0.35, "linewidth": 8, "zorder": 1.5, "visible": False}
        self._cursors = [axes.axhline(0, **look) for axes in self.axes[1:3]]
        self._mark_test()

    def _mark_test(self) -> None:
        depth = self.session.view.test.depth if self.session.view else None
        if depth != self._marked:
            self._marked = depth
            for cursor in self._cursors:
                cursor.set_visible(depth is not None)
                cursor.set_ydata([q.DEPTH.in_units(display_units()).shown(depth or 0.0)] * 2)
            self.draw_idle()

    def _choose_test(self, event: Any) -> None:
        boring = self.session.boring
        if boring and boring.tests and event.inaxes in self.axes:
            depth = event.ydata * q.DEPTH.in_units(display_units()).size
            self.session.show_test(min(range(len(boring.tests)), key=lambda i: abs(boring.tests[i].depth - depth)))
