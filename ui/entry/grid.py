"""A grid that is typed in or pasted into, like a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

SPARE_ROWS = 15
MOST_EQUAL_COLUMNS = 5
"""With more, equal widths would cut their headings."""


class EntryGrid(QTableWidget):
    def __init__(self) -> None:
        super().__init__(SPARE_ROWS, 0)
        self.headings: list[str] = []
        self.has_pasted_headings = False
        self.horizontalHeader().setStretchLastSection(True)
        self.cellChanged.connect(lambda row, _: self.setRowCount(max(self.rowCount(), row + 3)))

    def set_headings(self, headings: Sequence[str]) -> None:
        self.headings = list(headings)
        self.setColumnCount(len(headings))
        self.setHorizontalHeaderLabels(self.headings)
        modes = QHeaderView.ResizeMode
        is_narrow = len(headings) <= MOST_EQUAL_COLUMNS
        self.horizontalHeader().setSectionResizeMode(modes.Stretch if is_narrow else modes.ResizeToContents)

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste(QApplication.clipboard().text())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for item in self.selectedItems():
                item.setText("")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.setCurrentCell(min(self.currentRow() + 1, self.rowCount() - 1), self.currentColumn())
        else:
            super().keyPressEvent(event)

    def paste(self, text: str) -> None:
        """A first row without a number is taken for headings, which replace the grid's."""
        rows = list(csv.reader(io.StringIO(text.replace("\0", ""), newline=None), delimiter="\t"))
        top, left = max(0, self.currentRow()), max(0, self.currentColumn())
        if len(rows) > 1 and len(rows[0]) > 1 and not any(re.match(r"\s*[-+>.,]*\s*\d", cell) for cell in rows[0]):
            self.clearContents()
            self.set_headings(rows.pop(0))
            self.has_pasted_headings = True
            top = left = 0
        # Nothing that is pasted may fall off the edge unseen.
        missing = left + max(map(len, rows), default=0) - len(self.headings)
        self.set_headings([*self.headings, *[""] * missing])
        self.setRowCount(max(self.rowCount(), top + len(rows) + 2))
        for row, cells in enumerate(rows, top):
            for column, cell in enumerate(cells, left):
                self.setItem(row, column, QTableWidgetItem(cell))

    def as_text(self, constants: Mapping[str, str]) -> str:
        """Tab-separated, with `constants` as further columns. Rows keep their numbers."""
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t")
        for row in range(self.rowCount()):
            items = [self.item(row, column) for column in range(self.columnCount())]
            cells = [item.text() if item else "" for item in items]
            writer.writerow([*cells, *(value if any(cells) else "" for value in constants.values())])
        return text.getvalue()
