"""The flagged tests, worst first, to be worked through from the keyboard."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QBrush, QColor
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from ...pmt_core import quantities as q
from ...pmt_core.ground.set_aside import source_lines
from ...pmt_core.language import marked, number, tr
from ...pmt_core.model.flags import Flag, describe
from ...pmt_core.model.site import Boring, SetAside
from ...pmt_core.reduction.quality.acceptance import accepted_flags
from ...pmt_core.reduction.quality.review import ReviewItem, accepting, item_of_test, open_flags, review_list
from ...pmt_core.reports.result_words import SEVERITY_COLOURS
from ...pmt_core.store.sites import read_site
from ..background import Job
from ..settings import display_units
from ..theme import ink
from .session import Session, TestView

_IS_OPEN = Qt.ItemDataRole.UserRole
_STATE, _FLAGS = 2, 3
OPEN = marked("to review")
MOST_SOURCES = 2
"""More would crowd out the list. The test's values show the others."""


class _Row(QTreeWidgetItem):
    def __init__(self, parent: QTreeWidget, item: ReviewItem) -> None:
        depth = "?" if item.depth is None else number(q.DEPTH.in_units(display_units()).shown(item.depth), ".4g")
        super().__init__(parent, [item.boring.name, depth])
        self.boring_id, self.test_id = item.boring.id or 0, item.test.id if item.test else None
        self.entry: SetAside | None = None if item.test else item.set_aside[0]
        """The row that was set aside, where there is no test."""
        self.sources = source_lines(item.set_aside, MOST_SOURCES)
        self.first_flags = item.flags
        self.describe(OPEN, item.flags)

    def describe(self, state: str, flags: tuple[Flag, ...]) -> None:
        self.setText(_STATE, tr(state))
        self.setData(_STATE, _IS_OPEN, state == OPEN)
        self.setForeground(_STATE, QBrush(QColor(ink(SEVERITY_COLOURS[flags[0].severity]))) if flags else QBrush())
        if flags:
            self.setText(_FLAGS, ". ".join(flag.cause for flag in flags))
            self.setToolTip(_FLAGS, "".join(f"<p>{escape(text)}</p>" for text in (describe(flags), *self.sources)))


class _List(QTreeWidget):
    settled = pyqtSignal(bool)
    """Whether the test is rejected, or else accepted."""

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.settled.emit(False)
        elif event.key() in (Qt.Key.Key_R, Qt.Key.Key_Delete):
            self.settled.emit(True)
        else:
            super().keyPressEvent(event)


class ReviewView(QWidget):
    counted = pyqtSignal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._job: Job | None = None
        self.list = _List()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setMinimumHeight(60)
        self.list.currentItemChanged.connect(self._show)
        self.list.itemClicked.connect(self._show)
        self.list.settled.connect(self._settle)
        self.causes = QLabel()
        """Of the current row, in full, since the list seldom has the width."""
        self.causes.setTextFormat(Qt.TextFormat.PlainText)
        self.causes.setWordWrap(True)
        self.causes.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.causes.hide()
        self.setFocusProxy(self.list)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.list, 1)
        layout.addWidget(self.causes)
        layout.addWidget(QLabel(tr("<b>↑ ↓</b> move &nbsp; <b>Enter</b> accept &nbsp; <b>R</b> reject")))
        session.site_changed.connect(self.reload)
        session.picks_stored.connect(self._update_shown)

    def reload(self) -> None:
        if self._job:
            self._job.stop()
        self._fill([])
        if path := self.session.path:
            self._job = Job(
                tr("Listing the tests to review"),
                lambda job: review_list(read_site(path, progress=job.reporter.part(0, 0.5)), job.reporter.part(0.5, 1)),
                self._fill,
                self.session.failed.emit,
            ).start()

    def _fill(self, items: list[ReviewItem]) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        self.causes.hide()
        depth = f"{q.DEPTH.symbol} ({q.DEPTH.in_units(display_units()).unit})"
        self.list.setHeaderLabels([q.BORING.label, depth, tr("State"), q.FLAGS.label])
        for item in items:
            _Row(self.list, item)
        for column in range(_FLAGS):
            self.list.resizeColumnToContents(column)
        self.list.blockSignals(False)
        self.counted.emit(len(items))

    def _rows(self) -> list[Any]:
        return [self.list.topLevelItem(index) for index in range(self.list.topLevelItemCount())]

    def _show(self, row: Any) -> None:
        self.causes.setText("\n".join([row.text(_FLAGS), *row.sources]) if row is not None else "")
        self.causes.setVisible(row is not None)
        if row is not None and not self._is_shown(row):
            self.session.show_boring(row.boring_id, row.test_id)

    def _is_shown(self, row: _Row) -> bool:
        boring, view = self.session.boring, self.session.view
        return bool(boring and boring.id == row.boring_id if row.entry else view and view.test.id == row.test_id)

    def _settle(self, reject: bool) -> None:
        row: Any = self.list.currentItem()
        self._show(row)
        if row is None or not self._is_shown(row):
            return
        if row.entry and reject:
            self.session.failed.emit(tr("This row has no test to reject. Accept it, or mend its file and import it."))
            return
        if row.entry:
            if row.data(_STATE, _IS_OPEN):
                self.session.accept_set_aside(row.boring_id, row.entry)
        elif reject:
            self.session.pick(rejected=True)
        elif view := self.session.view:
            self.session.store(accepting(view.test, view.result))
        if not row.data(_STATE, _IS_OPEN) and (following := self.list.itemBelow(row)):
            self.list.setCurrentItem(following)

    def _update_shown(self) -> None:
        """Rows stay where they are as they are settled, so the engineer keeps their place."""
        view, boring = self.session.view, self.session.boring
        if boring is None:
            return
        if view is not None:
            self._update_test(boring, view)
        for row in self._rows():
            if row.entry and row.boring_id == boring.id:
                is_open = row.entry in boring.set_aside
                row.describe(OPEN if is_open else marked("accepted"), row.first_flags if is_open else ())
        self.counted.emit(sum(row.data(_STATE, _IS_OPEN) for row in self._rows()))

    def _update_test(self, boring: Boring, view: TestView) -> None:
        flags = open_flags(view.test, view.result)
        row = next((row for row in self._rows() if row.test_id == view.test.id), None)
        if row is not None:
            row.describe(OPEN if flags else _how_settled(view), flags)
        elif flags:
            _Row(self.list, item_of_test(boring, view.test, flags))


def _how_settled(view: TestView) -> str:
    if view.result.is_rejected:
        return marked("rejected")
    return marked("accepted") if accepted_flags(view.test, view.result) else marked("mended")
