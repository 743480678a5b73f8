"""The files and sheets of an import, each with what it was recognised as."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from html import escape

from qgis.PyQt.QtCore import QPoint, Qt, pyqtSignal
from qgis.PyQt.QtGui import QBrush, QColor
from qgis.PyQt.QtWidgets import QMenu, QTreeWidget, QTreeWidgetItem

from ...pmt_core.formats import Preview
from ...pmt_core.formats.place import Place
from ...pmt_core.formats.tables.wording.meanings import UNUSED
from ...pmt_core.language import tr
from ...pmt_core.model.enumerations import CalibrationKind
from ..theme import ink
from .account import REFUSAL, WARNING

WIDEST_NAME = 190


class SheetList(QTreeWidget):
    told = pyqtSignal(str, object)
    """A sheet's title, and what the user says it is: one of a mapping's kinds of sheet, or None."""

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[QTreeWidgetItem, Preview]] = []
        self.setHeaderLabels([tr("File and sheet"), tr("Rows"), tr("Recognised as")])
        self.setIndentation(12)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_kinds)

    def show_previews(self, previews: Sequence[Preview], set_aside: Sequence[Place]) -> None:
        chosen = self.chosen()
        self.blockSignals(True)
        self.clear()
        self._rows, workbooks, touched = [], {}, {place.table for place in set_aside}
        for one in previews:
            file, sheet = one.place.file, one.place.sheet
            if sheet is not None and file not in workbooks:
                workbooks[file] = QTreeWidgetItem(self, [file])
                workbooks[file].setFirstColumnSpanned(True)
                workbooks[file].setFlags(Qt.ItemFlag.ItemIsEnabled)
            verdict = tr("not read") if one.problem else ", ".join(map(tr, one.kinds)) or tr("labelled cells")
            texts = [file if sheet is None else sheet, str(one.row_count or ""), verdict]
            item = QTreeWidgetItem(self if sheet is None else workbooks[file], texts)
            item.setToolTip(0, f"<p>{escape(str(one.place))}</p>")
            item.setToolTip(2, f"<p>{escape(one.problem or verdict)}</p>")
            if one.problem or one.place in touched:
                item.setForeground(2, QBrush(QColor(ink(REFUSAL if one.problem else WARNING))))
            self._rows.append((item, one))
        self.expandAll()
        for column in range(2):
            self.resizeColumnToContents(column)
        self.setColumnWidth(0, min(WIDEST_NAME, self.columnWidth(0)))
        if self._rows:
            self.setCurrentItem(next((item for item, one in self._rows if one.kinds), self._rows[0][0]))
        if chosen:
            self.choose(chosen.place)
        self.blockSignals(False)

    def chosen(self) -> Preview | None:
        return next((one for item, one in self._rows if item is self.currentItem()), None)

    def choose(self, place: Place) -> None:
        for item, one in self._rows:
            if one.place == place:
                self.setCurrentItem(item)

    def _offer_kinds(self, at: QPoint) -> None:
        chosen = self.chosen()
        if chosen is None or chosen.sheet is None:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for title, kind in (
            (tr("Calibration in Air"), CalibrationKind.MEMBRANE.value),
            (tr("Calibration in Tube"), CalibrationKind.SYSTEM.value),
            (tr("Not used"), UNUSED),
            (tr("As Recognised"), None),
        ):
            menu.addAction(title).triggered.connect(partial(self._tell, chosen.sheet.title, kind))
        menu.popup(self.viewport().mapToGlobal(at))

    def _tell(self, title: str, kind: str | None, *_: object) -> None:
        self.told.emit(title, kind)
