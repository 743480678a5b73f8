"""A table's columns, each with a meaning and a unit that the user can correct."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from ..pmt_core.formats import ColumnChoice
from ..pmt_core.formats.previewing import ColumnPreview, MeaningChoice
from ..pmt_core.language import tr

MEANING, UNIT = 2, 3


class _CellChoice(QComboBox):
    def wheelEvent(self, event: Any) -> None:
        """The wheel scrolls the table. Otherwise it would change whichever unit passed under the pointer."""
        event.ignore()


class ColumnTable(QTableWidget):
    corrected = pyqtSignal(str, object)
    """A heading, and its ColumnChoice."""

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._headings: list[str] = []
        self.setHorizontalHeaderLabels([tr("Heading"), tr("First values"), tr("Read as"), tr("Unit")])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(_CellChoice().sizeHint().height())
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)

    def show_columns(self, columns: Sequence[ColumnPreview], meanings: Sequence[MeaningChoice]) -> None:
        headings = [column.heading for column in columns]
        scrolled = self.verticalScrollBar().value() if headings == self._headings else 0
        self._headings = headings
        self.setRowCount(0)
        self.setRowCount(len(columns))
        for row, column in enumerate(columns):
            self.setItem(row, 0, QTableWidgetItem(column.heading))
            self.setItem(row, 1, QTableWidgetItem(" | ".join(column.sample)))
            meaning = _CellChoice()
            for choice in meanings:
                meaning.addItem(choice.label, choice.name)
            meaning.setCurrentIndex(max(0, meaning.findData(column.meaning)))
            meaning.activated.connect(partial(self._correct, column.heading, meaning, None))
            self.setCellWidget(row, MEANING, meaning)
            if units := meanings[meaning.currentIndex()].units:
                unit = _CellChoice()
                if column.unit not in units:
                    unit.addItem(tr("choose a unit") if column.needs_unit else "", None)
                for name in units:
                    unit.addItem(name, name)
                unit.setCurrentIndex(max(0, unit.findData(column.unit)))
                unit.setStyleSheet("color: #c62828" if column.needs_unit else "")
                unit.activated.connect(partial(self._correct, column.heading, meaning, unit))
                self.setCellWidget(row, UNIT, unit)
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def _correct(self, heading: str, meaning: QComboBox, unit: QComboBox | None, index: int) -> None:
        self.corrected.emit(heading, ColumnChoice(meaning.currentData(), None if unit is None else unit.currentData()))
