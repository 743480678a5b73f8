"""The values of a boring's tests, which stand in the curve's place where it has no readings."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QTreeWidget, QTreeWidgetItem

from ...pmt_core import quantities as q
from ...pmt_core.language import number
from ...pmt_core.model.result import VALUES, Result
from ...pmt_core.model.result_marks import marks_key, with_marks
from ...pmt_core.notice import Severity
from ...pmt_core.reports.result_words import SEVERITY_COLOURS
from ...pmt_core.text import significant
from ..settings import display_units
from ..theme import ink
from ..widgets import symbol_heading
from .session import Session

SHOWN = ("modulus", "limit_pressure", "net_limit_pressure", "creep_pressure")


class TestsTable(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.header().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.currentItemChanged.connect(lambda row: session.show_test(self.indexOfTopLevelItem(row)))
        session.boring_changed.connect(self._fill)
        session.test_changed.connect(self._mark_test)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._fill()
        self._mark_test()

    def keyPressEvent(self, event: Any) -> None:
        """The panel steps through the tests and the borings, as it does from the log."""
        event.ignore()

    def _fill(self) -> None:
        boring, units = self.session.boring, display_units()
        if not self.isVisible():
            return
        self.blockSignals(True)
        self.clear()
        depth, *values = (one.in_units(units) for one in (q.DEPTH, *(VALUES[name].quantity for name in SHOWN)))
        self.setHeaderLabels([*(symbol_heading(one, "\n") for one in (depth, *values, q.MODULUS_RATIO)), q.FLAGS.label])
        for test, result in zip(boring.tests if boring else (), self.session.results):
            texts = [
                with_marks(significant(quantity.shown(value)), result, name) if (value := getattr(result, name)) else ""
                for name, quantity in zip(SHOWN, values)
            ]
            self._add_row([number(depth.shown(test.depth), ".2f"), *texts, _ratio(result)], result)
        for column in range(self.columnCount() - 1):
            self.headerItem().setTextAlignment(column, Qt.AlignmentFlag.AlignRight)
            self.resizeColumnToContents(column)
        self.blockSignals(False)

    def _add_row(self, numbers: list[str], result: Result) -> None:
        flags = [flag for flag in result.flags if flag.severity > Severity.NOTE or result.is_rejected]
        row = QTreeWidgetItem(self, [*numbers, ". ".join(flag.cause for flag in flags)])
        font = self.font()
        font.setStrikeOut(result.is_rejected)
        for column in range(len(numbers)):
            row.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            row.setFont(column, font)
            row.setToolTip(column, marks_key(result, SHOWN))
        if flags:
            row.setForeground(len(numbers), QColor(ink(SEVERITY_COLOURS[flags[0].severity])))

    def _mark_test(self) -> None:
        self.blockSignals(True)
        self.setCurrentItem(self.topLevelItem(self.session.test_index))
        self.blockSignals(False)


def _ratio(result: Result) -> str:
    """The ratio of a bound is no value."""
    if (
        not (result.modulus and result.net_limit_pressure)
        or result.limit_is_lower_bound
        or result.modulus_is_lower_bound
    ):
        return ""
    return significant(result.modulus / result.net_limit_pressure)
