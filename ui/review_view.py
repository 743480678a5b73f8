"""The flagged tests, worst first, to be worked through from the keyboard."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QBrush, QColor
from qgis.PyQt.QtWidgets import QLabel, QSizePolicy, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from ..pmt_core import quantities as q
from ..pmt_core.flags import Flag, describe
from ..pmt_core.language import marked, number, tr
from ..pmt_core.reduction.acceptance import accepted_flags
from ..pmt_core.reduction.review import ReviewItem, accepting, open_flags, review_list
from ..pmt_core.reports.result_words import SEVERITY_COLOURS
from ..pmt_core.store.sites import read_site
from .background import Job
from .session import Session, TestView
from .settings import display_units

_IDS = _IS_OPEN = Qt.ItemDataRole.UserRole
_STATE, _FLAGS = 2, 3
OPEN = marked("to review")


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
            self._describe(self._new_row(item), OPEN, item.flags)
        for column in range(_FLAGS):
            self.list.resizeColumnToContents(column)
        self.list.blockSignals(False)
        self.counted.emit(len(items))

    def _new_row(self, item: ReviewItem) -> QTreeWidgetItem:
        depth = q.DEPTH.in_units(display_units()).shown(item.test.depth)
        row = QTreeWidgetItem(self.list, [item.boring.name, number(depth, ".4g")])
        row.setData(0, _IDS, [item.boring.id, item.test.id])
        return row

    def _describe(self, row: QTreeWidgetItem, state: str, flags: tuple[Flag, ...]) -> None:
        row.setText(_STATE, tr(state))
        row.setData(_STATE, _IS_OPEN, state == OPEN)
        row.setForeground(_STATE, QBrush(QColor(SEVERITY_COLOURS[flags[0].severity])) if flags else QBrush())
        if flags:
            row.setText(_FLAGS, ". ".join(flag.cause for flag in flags))
            row.setToolTip(_FLAGS, f"<p>{escape(describe(flags))}</p>")

    def _rows(self) -> list[QTreeWidgetItem]:
        return [self.list.topLevelItem(index) for index in range(self.list.topLevelItemCount())]

    def _show(self, row: QTreeWidgetItem | None) -> None:
        self.causes.setText(row.text(_FLAGS) if row is not None else "")
        self.causes.setVisible(row is not None)
        view = self.session.view
        if row is not None and not (view and view.test.id == row.data(0, _IDS)[1]):
            self.session.show_boring(*row.data(0, _IDS))

    def _settle(self, reject: bool) -> None:
        row = self.list.currentItem()
        self._show(row)
        view = self.session.view
        if row is None or view is None or view.test.id != row.data(0, _IDS)[1]:
            return
        if reject:
            self.session.pick(rejected=True)
        else:
            self.session.store(accepting(view.test, view.result))
        if not row.data(_STATE, _IS_OPEN) and (following := self.list.itemBelow(row)):
            self.list.setCurrentItem(following)

    def _update_shown(self) -> None:
        """Rows stay where they are as they are settled, so the engineer keeps their place."""
        view, boring = self.session.view, self.session.boring
        if view is None or boring is None:
            return
        flags = open_flags(view.test, view.result)
        row = next((row for row in self._rows() if row.data(0, _IDS)[1] == view.test.id), None)
        if row is None and flags:
            row = self._new_row(ReviewItem(boring, view.test, flags))
        if row is not None:
            self._describe(row, OPEN if flags else _how_settled(view), flags)
        self.counted.emit(sum(row.data(_STATE, _IS_OPEN) for row in self._rows()))


def _how_settled(view: TestView) -> str:
    if view.result.is_rejected:
        return marked("rejected")
    return marked("accepted") if accepted_flags(view.test, view.result) else marked("mended")
