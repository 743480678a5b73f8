"""Comparison plots for chosen borings."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from pathlib import Path

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import PressuremeterError
from ...pmt_core.figures import comparison
from ...pmt_core.language import tr
from ...pmt_core.model.site import Site
from ...pmt_core.store.sites import read_site
from ..panel.session import Session
from ..settings import display_units
from ..widgets import fitting_the_screen
from .figure_files import save_figure_as
from .picture import Picture

MOST_BORINGS = 30
SAVED_SIZE = (9.0, 6.5)
"""In inches."""


class CompareDialog(QDialog):
    def __init__(self, session: Session, path: Path, chosen: Collection[int], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Compare borings"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(fitting_the_screen(self, 980, 620))
        self.path, self.site, self.units = path, Site(), display_units()
        self.depth_quantity = q.DEPTH.in_units(self.units)
        self.borings = QListWidget()
        self.borings.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.borings.setMaximumWidth(170)
        for boring_id, name in session.names.items():
            item = QListWidgetItem(name, self.borings)
            item.setData(Qt.ItemDataRole.UserRole, boring_id)
            item.setSelected(boring_id in chosen)
        self.note = QLabel()
        self.note.setTextFormat(Qt.TextFormat.PlainText)
        self.note.setWordWrap(True)
        self.logs, self.curves, self.chart = Picture(), Picture(), Picture()
        self.save_button = QPushButton(tr("Save As…"))
        self.save_button.setAutoDefault(False)
        self.save_button.clicked.connect(self._save)
        shown_depth = session.view.test.depth if session.view else 1.0
        self.top, self.base = self._depth_box(shown_depth - 0.5), self._depth_box(shown_depth + 0.5)
        self.tabs = QTabWidget()
        for title, page in (
            (tr("Logs"), self.logs),
            (tr("Curves"), self._curves_page()),
            (tr("Chart of ratios"), self.chart),
        ):
            self.tabs.addTab(page, title)
        grid = QGridLayout(self)
        grid.addWidget(self.borings, 0, 0)
        grid.addWidget(self.tabs, 0, 1, 1, 2)
        grid.addWidget(self.note, 1, 0, 1, 2)
        grid.addWidget(self.save_button, 1, 2)
        grid.setColumnStretch(1, 1)
        self.borings.itemSelectionChanged.connect(self._read)
        session.picks_stored.connect(self._read)
        session.site_changed.connect(self.close)
        self._read()

    def _depth_box(self, depth: float) -> QDoubleSpinBox:
        box = QDoubleSpinBox()
        box.setRange(0, 9999)
        box.setDecimals(1)
        box.setSuffix(f" {self.depth_quantity.unit}")
        box.setValue(self.depth_quantity.shown(depth))
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self._show_curves)
        return box

    def _curves_page(self) -> QWidget:
        row = QHBoxLayout()
        for widget in (QLabel(tr("Tests from")), self.top, QLabel(tr("down to")), self.base):
            row.addWidget(widget)
        row.addStretch()
        page = QWidget()
        column = QVBoxLayout(page)
        column.addLayout(row)
        column.addWidget(self.curves, 1)
        return page

    def _read(self) -> None:
        items = sorted(self.borings.selectedItems(), key=self.borings.row)
        ids = [item.data(Qt.ItemDataRole.UserRole) for item in items[:MOST_BORINGS]]
        too_many = tr("Only the first {most} of the {count} borings are drawn.", most=MOST_BORINGS, count=len(items))
        self.note.setText(too_many if len(items) > len(ids) else tr("Choose borings in the list, with Ctrl or Shift."))
        try:
            site = read_site(self.path, ids)
            self.site = replace(site, borings=tuple(sorted(site.borings, key=lambda boring: ids.index(boring.id))))
        except PressuremeterError as error:
            self.site = Site()
            self.note.setText(str(error))
        self.logs.show_figure(partial(comparison.draw_logs, site=self.site, units=self.units))
        self.chart.show_figure(partial(comparison.draw_ratio_chart, site=self.site))
        self._show_curves()

    def _save(self) -> None:
        index = self.tabs.currentIndex()
        draw, title = (self.logs, self.curves, self.chart)[index].draw, self.tabs.tabText(index)
        try:
            if draw and (path := save_figure_as(self, title, draw, SAVED_SIZE)):
                self.note.setText(tr("Saved as {path}.", path=path))
        except PressuremeterError as error:
            self.note.setText(str(error))

    def _show_curves(self) -> None:
        top, base = (box.value() * self.depth_quantity.size for box in (self.top, self.base))
        self.curves.show_figure(
            partial(comparison.draw_curves, site=self.site, top=top - 1e-6, base=base + 1e-6, units=self.units)
        )
