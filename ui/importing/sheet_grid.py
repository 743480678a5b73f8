"""A sheet as a grid, with what was understood marked on it. The user points at a cell to correct it."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, QPoint, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAbstractItemView, QMenu, QTableView

from ...pmt_core.formats import ColumnChoice
from ...pmt_core.formats.tables.layout.block import LABELLED
from ...pmt_core.formats.tables.marked_sheet import Mark, MarkedSheet
from ...pmt_core.formats.tables.wording.meanings import MEANINGS, UNUSED, Meaning
from ...pmt_core.language import localised, marked, tr

UNDERSTOOD, GUESSED, SET_ASIDE = "#d5efd5", "#ffe6ad", "#f8cccc"
WIDEST_COLUMN = 260
COLUMN_MENUS = {
    marked("Readings"): (
        *("pressure", "volume", "volume_30s", "corrected_pressure", "corrected_volume", "creep_volume"),
        *("radial_strain", "step", "time"),
    ),
    marked("Results"): (
        *("modulus", "limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure"),
        *("reload_modulus", "at_rest_pressure"),
    ),
    marked("Strata"): (
        "top",
        "base",
        "depth_range",
        "soil",
        "description",
        "formation",
        "unit_weight",
        "alpha",
        "friction_angle",
        "cohesion",
        "intermediate",
    ),
}
LABEL_MENUS = {
    marked("Position and levels"): ("x", "y", "longitude", "latitude", "crs", "ground_level", "water_depth"),
    marked("Probe and calibrations"): (
        *("probe", "probe_volume", "gauge_height", "membrane_reference", "system_reference", "kind"),
        *("tube_diameter", "cell_length", "slotted_tube", "instrument"),
    ),
}


class _Cells(QAbstractTableModel):
    def __init__(self, sheet: MarkedSheet | None, rows_set_aside: Collection[int | None]) -> None:
        super().__init__()
        self.sheet, self._rows_set_aside = sheet, rows_set_aside
        self._width = max(map(len, sheet.rows), default=0) if sheet else 0

    def rowCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return len(self.sheet.rows) if self.sheet else 0

    def columnCount(self, parent: QModelIndex = QModelIndex()) -> int:
        return self._width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or self.sheet is None:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.sheet.row_numbers[section])
        return (chr(ord("A") + section // 26 - 1) if section >= 26 else "") + chr(ord("A") + section % 26)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if self.sheet is None:
            return None
        row, column = index.row(), index.column()
        text = "".join(self.sheet.rows[row][column : column + 1])
        mark = self.sheet.marks.get((row, column))
        if role == Qt.ItemDataRole.DisplayRole:
            text = _as_in_a_spreadsheet(" ".join(text.split()))
            return f"{text}\n→ {_reading_of(mark)}" if mark and mark.is_named_here else text
        if text and self.sheet.row_numbers[row] in self._rows_set_aside:
            colour = SET_ASIDE
        elif mark and (text or mark.is_named_here):
            colour = GUESSED if mark.is_guess else UNDERSTOOD
        else:
            return None
        colours = {Qt.ItemDataRole.BackgroundRole: colour, Qt.ItemDataRole.ForegroundRole: "black"}
        return next((QColor(name) for own, name in colours.items() if own == role), None)


def _as_in_a_spreadsheet(cell: str) -> str:
    """The cell as a spreadsheet shows it, without the noise of a stored 68.51000000000001."""
    is_long_number = len(cell) > 15 and cell.replace(".", "", 1).lstrip("-").isdecimal() and "." in cell
    return localised(f"{float(cell):.12g}") if is_long_number else cell


def _reading_of(mark: Mark) -> str:
    label = MEANINGS[mark.meaning].label
    return f"{label} ({mark.unit})" if mark.unit else label


class SheetGrid(QTableView):
    pointed = pyqtSignal(int, int)
    """The row and the column of a click, while `is_pointing`."""
    corrected = pyqtSignal(int, int, object)
    """A row, a column and their ColumnChoice."""

    def __init__(self) -> None:
        super().__init__()
        self.is_pointing = False
        self._cells = _Cells(None, ())
        self.setModel(self._cells)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(lambda at: self._offer_meanings(self.indexAt(at)))
        self.clicked.connect(self._click)
        self.horizontalHeader().sectionClicked.connect(self._click_column)
        self.horizontalHeader().setMaximumSectionSize(WIDEST_COLUMN)

    @property
    def sheet(self) -> MarkedSheet | None:
        return self._cells.sheet

    def show_sheet(self, sheet: MarkedSheet | None, rows_set_aside: Collection[int | None]) -> None:
        bars = (self.horizontalScrollBar(), self.verticalScrollBar())
        is_same = bool(sheet and self.sheet and sheet.place == self.sheet.place)
        scrolled = [bar.value() * is_same for bar in bars]
        cells = _Cells(sheet, rows_set_aside)
        self.setModel(cells)
        self._cells = cells
        self.resizeColumnsToContents()
        self.resizeRowsToContents()
        self.updateGeometries()
        for bar, value in zip(bars, scrolled):
            bar.setValue(value)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._click(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _click(self, index: QModelIndex) -> None:
        if self.is_pointing and index.isValid():
            self.pointed.emit(index.row(), index.column())
        else:
            self._offer_meanings(index)

    def _click_column(self, column: int) -> None:
        if area := next((area for area in (self.sheet.areas if self.sheet else ()) if column in area.headings), None):
            self._click(self._cells.index(area.signature_row, column))

    def _offer_meanings(self, index: QModelIndex) -> None:
        if not index.isValid() or self.sheet is None:
            return
        row, column = index.row(), index.column()
        is_column = self.sheet.area_at(row, column) is not None
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("This column holds:") if is_column else tr("This cell holds:")).setEnabled(False)

        def offer(parent: QMenu, title: str, choice: ColumnChoice) -> None:
            parent.addAction(title).triggered.connect(lambda: self.corrected.emit(row, column, choice))

        def offer_meaning(parent: QMenu, meaning: Meaning) -> None:
            offer(parent, meaning.label[0].upper() + meaning.label[1:], ColumnChoice(meaning.name))

        for name in ("boring", "depth"):
            offer_meaning(menu, MEANINGS[name])
        for title, names in {**COLUMN_MENUS, **LABEL_MENUS}.items():
            if is_column or LABELLED.issuperset(names):
                submenu = menu.addMenu(tr(title))
                for name in names:
                    offer_meaning(submenu, MEANINGS[name])
        menu.addSeparator()
        mark = self.sheet.marks.get((row, column))
        if mark and len(units := MEANINGS[mark.meaning].units) > 1:
            submenu = menu.addMenu(tr("Unit"))
            for unit in units:
                offer(submenu, unit, ColumnChoice(mark.meaning, unit))
        offer(menu, tr("Not used"), ColumnChoice(UNUSED))
        menu.popup(self.viewport().mapToGlobal(self.visualRect(index).bottomLeft() + QPoint(0, 1)))


def legend_html() -> str:
    swatches = {UNDERSTOOD: tr("understood"), GUESSED: tr("guessed"), SET_ASIDE: tr("set aside")}
    marks = [f'<span style="background:{c}; color:black">&nbsp;{text}&nbsp;</span>' for c, text in swatches.items()]
    return " &nbsp;".join([*marks, tr("Right-click a cell or a column to say what it holds.")])
