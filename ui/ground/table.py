"""The table of the formations' values. It stores nothing itself, and only says what was typed."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from html import escape
from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QEvent, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QKeySequence
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import placed
from ...pmt_core.formations import table
from ...pmt_core.formations.table import Column
from ...pmt_core.formations.values import FormationValues
from ...pmt_core.language import marked, tr
from ...pmt_core.model.soils import Soil
from ...pmt_core.notice import Severity
from ...pmt_core.quantities.formations import OWN_VALUES
from ...pmt_core.reports.result_words import SEVERITY_COLOURS
from ...pmt_core.text import listed, significant
from ...processing.framework.icons import themed
from ..settings import display_units
from ..theme import ink
from ..widgets import symbol_heading
from .clipboard import copy_table
from .typed_text import text_of

RETAINED, MEAN, CHARACTERISTIC, LOW = marked("retained"), marked("mean"), marked("charact."), marked("low")
SHOWN: tuple[tuple[Column, str], ...] = (
    *((column, "") for column in (table.COLOUR, table.NAME, table.SOIL, table.TESTS, table.BORINGS)),
    *((columns.retained, RETAINED) for columns in table.OF_MEASURE.values()),
    (table.ALPHA, ""),
    (table.MODULUS.mean, MEAN),
    (table.MODULUS.characteristic, CHARACTERISTIC),
    (table.LIMIT.mean, MEAN),
    (table.LIMIT.characteristic, CHARACTERISTIC),
    (table.LIMIT.low, LOW),
    *((column, "") for column in (table.MODULUS_RATIO, table.UNIT_WEIGHT, table.FRICTION_ANGLE, table.COHESION)),
)
"""Each with the word that stands over its symbol."""
COLUMNS = [column for column, _ in SHOWN]
MEASURE_OF = {columns.retained: measure for measure, columns in table.OF_MEASURE.items()}
WIDEST_NAME = 150


class Row(NamedTuple):
    of_site: FormationValues
    """What designs use."""
    shown: FormationValues
    """Of the borings that are shown."""

    @property
    def name(self) -> str:
        return self.of_site.formation.name

    def value(self, column: Column) -> Any:
        return column.value(self.of_site if column.typed_as or column is table.SOIL else self.shown)

    def has_moved(self, column: Column) -> bool:
        return column in MEASURE_OF and self.of_site.retained[MEASURE_OF[column]].has_moved


class ValuesTable(QTableWidget):
    typed = pyqtSignal(str, object, object)
    """A formation's name, the column, and the text or the soil."""
    emptied = pyqtSignal(object)
    """Pairs of a formation's name and a column."""
    colour_asked = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(0, len(COLUMNS))
        self.rows: list[Row] = []
        self.offered: str | None = None
        """The text with which the next editor opens."""
        self.setItemDelegate(_Editors(self))
        self.setWordWrap(False)
        # Names often differ only at their end.
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setMinimumHeight(80)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setMinimumSectionSize(18)
        self.horizontalHeader().setHighlightSections(False)
        self.cellDoubleClicked.connect(self._ask_for_colour)

    @property
    def current_name(self) -> str | None:
        return self.rows[self.currentRow()].name if 0 <= self.currentRow() < len(self.rows) else None

    @property
    def selected_names(self) -> list[str]:
        rows = sorted({index.row() for index in self.selectedIndexes()})
        return [self.rows[row].name for row in rows] or list(filter(None, [self.current_name]))

    def fill(self, rows: Sequence[Row]) -> None:
        """The current cell follows its formation."""
        name, place = self.current_name, self.currentRow()
        self.blockSignals(True)
        self.rows = list(rows)
        self.setRowCount(len(rows))
        for at, (column, word) in enumerate(SHOWN):
            self.setHorizontalHeaderItem(at, _heading(column, word))
            for index, row in enumerate(rows):
                self.setItem(index, at, self._item(row, column))
        self.resizeColumnsToContents()
        self.setColumnWidth(0, 18)
        self.setColumnWidth(1, min(self.columnWidth(1), WIDEST_NAME))
        names = [row.name for row in rows]
        place = names.index(name) if name in names else min(max(place, 0), len(rows) - 1)
        if place != self.currentRow():
            self.setCurrentCell(place, self.currentColumn() if self.currentColumn() > 0 else 1)
        self.blockSignals(False)

    def go_to(self, name: str, column: Column = table.NAME) -> bool:
        names = [row.name for row in self.rows]
        if name in names:
            self.setCurrentCell(names.index(name), COLUMNS.index(column))
        return name in names

    def open_editor(self, name: str, column: Column, text: str | None = None) -> None:
        if self.go_to(name, column):
            self.offered = text
            self.setFocus()
            self.editItem(self.currentItem())
            self.offered = None

    def copy(self) -> None:
        """The whole table, with the statistics for which the panel has no room."""
        units = display_units()
        others = [column for columns in table.OF_MEASURE.values() for column in columns if column not in COLUMNS]
        columns = [*COLUMNS[1:], *others]
        shown = [column.quantity.in_units(units) for column in columns]
        lines: list[list[Any]] = [[*(one.caption for one in shown), OWN_VALUES.label]]
        for row in self.rows:
            own = listed(one.quantity.symbol.replace("_", "") for one in columns if one.is_own(row.of_site))
            lines.append([*(_copied(row.value(column), one) for column, one in zip(columns, shown)), own])
        copy_table(lines)

    def event(self, event: Any) -> bool:
        # Otherwise QGIS would copy or delete features, or take a letter for one of its own shortcuts.
        if event.type() == QEvent.Type.ShortcutOverride and (
            event.matches(QKeySequence.StandardKey.Copy)
            or event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace, Qt.Key.Key_F2)
            or (event.text() and not _is_command(event))
        ):
            event.accept()
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        is_editing = self.state() == QAbstractItemView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            cells = [(self.rows[index.row()].name, COLUMNS[index.column()]) for index in self.selectedIndexes()]
            self.emptied.emit(cells)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not is_editing:
            self._ask_for_colour(self.currentRow(), self.currentColumn())
        else:
            super().keyPressEvent(event)
            # An arrow at the table's edge must not step through the borings.
            event.setAccepted(event.isAccepted() or not _is_command(event))

    def _ask_for_colour(self, row: int, column: int) -> None:
        if row >= 0 and COLUMNS[column] is table.COLOUR:
            self.colour_asked.emit(self.rows[row].name)

    def _item(self, row: Row, column: Column) -> QTableWidgetItem:
        value, item, font = row.value(column), QTableWidgetItem(), self.font()
        formation = row.of_site.formation
        if not (column.typed_as or column in (table.NAME, table.SOIL)):
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            item.setBackground(QColor(value) if column is table.COLOUR else self.palette().window())
        if column is table.COLOUR:
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setToolTip(tr("Double-click to choose the colour."))
        elif column is table.NAME:
            item.setText(value)
            font.setItalic(formation.is_proposed)
            item.setToolTip(f"<p>{escape(value)}</p>" + tr("It is as it was proposed.") * formation.is_proposed)
        elif column is table.SOIL:
            item.setText(value.label if value else "")
        elif value is not None:
            shown = column.quantity.in_units(display_units())
            is_own = column.is_own(row.of_site)
            item.setText(text_of(value, shown, 4) if is_own else _rounded(value, shown))
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            font.setBold(is_own)
        if column in MEASURE_OF:
            item.setToolTip(_statistics_html(row, column))
        if row.has_moved(column):
            item.setIcon(themed("mIconWarning"))
            item.setForeground(QColor(ink(SEVERITY_COLOURS[Severity.DOUBT])))
        item.setFont(font)
        return item


class _Editors(QStyledItemDelegate):
    def __init__(self, owner: ValuesTable) -> None:
        super().__init__(owner)
        self.owner = owner

    def createEditor(self, parent: Any, option: Any, index: Any) -> QWidget:
        row, column = self.owner.rows[index.row()], COLUMNS[index.column()]
        editor = self._soils(row, parent) if column is table.SOIL else self._line(row, column, parent)
        # The rows may change while it is open.
        editor.setProperty("formation", row.name)
        return editor

    def setEditorData(self, editor: Any, index: Any) -> None:
        """The table is filled again after each edit, which must not wipe what is being typed in the next cell."""

    def setModelData(self, editor: Any, model: Any, index: Any) -> None:
        name, column = editor.property("formation"), COLUMNS[index.column()]
        if isinstance(editor, QComboBox):
            if editor.currentIndex() != editor.property("first"):
                editor.setProperty("first", editor.currentIndex())
                self.owner.typed.emit(name, column, [None, *Soil][editor.currentIndex()])
        elif editor.isModified():
            editor.setModified(False)
            self.owner.typed.emit(name, column, editor.text())

    def _line(self, row: Row, column: Column, parent: QWidget) -> QLineEdit:
        line, shown = QLineEdit(parent), column.quantity.in_units(display_units())
        if self.owner.offered is not None:
            line.setText(self.owner.offered)
        elif column is table.NAME:
            line.setText(row.name)
        elif column.is_own(row.of_site):
            line.setText(text_of(row.value(column), shown))
        else:
            line.setPlaceholderText(text_of(row.value(column), shown, 3))
        return line

    def _soils(self, row: Row, parent: QWidget) -> QComboBox:
        box = QComboBox(parent)
        box.addItems([tr("As logged"), *(soil.label for soil in Soil)])
        box.setCurrentIndex([None, *Soil].index(row.of_site.formation.soil))
        box.setProperty("first", box.currentIndex())
        box.setMinimumWidth(box.sizeHint().width())
        box.activated.connect(lambda: (self.commitData.emit(box), self.closeEditor.emit(box)))
        return box


def _is_command(event: Any) -> bool:
    keys = Qt.KeyboardModifier
    return bool(event.modifiers() & (keys.ControlModifier | keys.AltModifier | keys.MetaModifier))


def _heading(column: Column, word: str) -> QTableWidgetItem:
    shown = column.quantity.in_units(display_units())
    if word:
        text = f"{tr(word)}\n{symbol_heading(shown)}"
    else:
        text = symbol_heading(shown, "\n") if shown.symbol else shown.label * (column is not table.COLOUR)
    heading = QTableWidgetItem(text)
    heading.setToolTip(shown.caption)
    return heading


def _rounded(value: float, shown: q.Quantity) -> str:
    return str(value) if shown.kind is int else significant(shown.shown(value), 2 if shown == q.ALPHA else 3)


def _copied(value: Any, shown: q.Quantity) -> str | float | None:
    if isinstance(value, Enum):
        return tr(value.value)
    return value if value is None or isinstance(value, str) else float(f"{shown.shown(value):.6g}")


def _statistics_html(row: Row, retained: Column) -> str:
    lines = []
    for column in table.OF_MEASURE[MEASURE_OF[retained]]:
        if column is not retained and (value := row.value(column)) is not None:
            shown = column.quantity.in_units(display_units())
            lines.append(placed(shown.label, f"{_rounded(value, shown)} {shown.unit}"))
    return "<br>".join(f"<nobr>{escape(line)}</nobr>" for line in lines)
