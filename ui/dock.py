"""The panel: a boring's log, a test's curve, and its values."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QEvent, QSize, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QComboBox, QLabel, QSplitter, QTabWidget, QTextBrowser, QToolBar, QVBoxLayout, QWidget

from ..pmt_core.figures.calibration import draw_calibrations
from ..processing.icons import themed
from .canvas import Canvas
from .curve_editor import CurveEditor
from .log_view import LogView
from .pick_controls import PickControls
from .review_view import ReviewView
from .session import Session
from .settings import display_units
from .values_text import values_html

HINT = "Drag the rings, p₀ or p<sub>f</sub>. Right-click a reading to leave it out."
STALE = '<b style="color:#b86200">The site has changed: refresh the maps.</b>'


class Dock(QgsDockWidget):
    def __init__(self, session: Session, site_actions: list[Any], parent: QWidget | None = None) -> None:
        super().__init__("Pressuremeter", parent)
        self.setObjectName("PressuremeterDock")
        self.session = session
        self.borings = QComboBox()
        self.borings.setMinimumContentsLength(12)
        self.borings.activated.connect(lambda index: session.show_boring(self.borings.itemData(index)))
        self.status = QLabel(HINT)
        self.status.setIndent(10)
        self.status.setMinimumWidth(1)
        self.log, self.review, self.curve = LogView(session), ReviewView(session), CurveEditor(session)
        self.calibrations = Canvas(self._plot_calibrations)
        self.values = QTextBrowser()
        self.values.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.values.setMinimumHeight(50)
        self.controls = PickControls(session)
        self.site_tabs = _tabs({"Log": self.log, "Review": self.review})
        self.test_tabs = _tabs({"Curve": self.curve, "Calibrations": self.calibrations})
        self.site_tabs.currentChanged.connect(lambda: self.site_tabs.currentWidget().setFocus())
        self.splitter = QSplitter()
        self.splitter.setChildrenCollapsible(False)
        for part in (self.site_tabs, self.test_tabs, _column(self.values, self.controls)):
            self.splitter.addWidget(part)
        self.splitter.setSizes([3000, 4200, 2800])
        self.setWidget(_column(self._toolbar(site_actions), self.splitter))

        self.review.counted.connect(lambda n: self.site_tabs.setTabText(1, f"Review ({n})" if n else "Review"))
        self.dockLocationChanged.connect(self._suit_area)
        session.site_changed.connect(self._list_borings)
        session.boring_changed.connect(self._show_boring)
        session.test_changed.connect(self._show_test)
        session.picks_stored.connect(self._show_history)

    def set_maps_stale(self, is_stale: bool) -> None:
        self.status.setText(STALE if is_stale else HINT)

    def event(self, event: Any) -> bool:
        # Otherwise QGIS takes these keys for its own undo, even while the panel has the focus.
        if event.type() == QEvent.Type.ShortcutOverride and self._command_for(event):
            event.accept()
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: Any) -> None:
        if command := self._command_for(event):
            command()
        else:
            super().keyPressEvent(event)

    def _command_for(self, event: Any) -> Any:
        session = self.session
        if event.matches(QKeySequence.StandardKey.Undo):
            return session.undo
        if event.matches(QKeySequence.StandardKey.Redo):
            return session.redo
        return {
            Qt.Key.Key_Up: lambda: session.step_test(-1),
            Qt.Key.Key_Down: lambda: session.step_test(1),
            Qt.Key.Key_Left: lambda: session.step_boring(-1),
            Qt.Key.Key_Right: lambda: session.step_boring(1),
        }.get(event.key())

    def _toolbar(self, site_actions: list[Any]) -> QToolBar:
        bar = QToolBar()
        bar.setIconSize(QSize(16, 16))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addWidget(QLabel(" Boring "))
        bar.addWidget(self.borings)
        self.undo = bar.addAction(themed("mActionUndo"), "Undo", self.session.undo)
        self.redo = bar.addAction(themed("mActionRedo"), "Redo", self.session.redo)
        bar.addSeparator()
        bar.addActions(site_actions)
        bar.addWidget(self.status)
        self._show_history()
        return bar

    def _suit_area(self, area: Any) -> None:
        at_side = area in (Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea)
        self.splitter.setOrientation(Qt.Orientation.Vertical if at_side else Qt.Orientation.Horizontal)

    def _list_borings(self) -> None:
        path = self.session.path
        self.setWindowTitle(
            f"Pressuremeter: {path.parent.name}/{path.name}".replace("&", "&&") if path else "Pressuremeter"
        )
        self.borings.clear()
        for boring_id, name in self.session.names.items():
            self.borings.addItem(name, boring_id)
        self._show_history()

    def _show_boring(self) -> None:
        boring = self.session.boring
        self.borings.setCurrentIndex(self.borings.findData(boring.id) if boring else -1)

    def _show_test(self) -> None:
        view, boring = self.session.view, self.session.boring
        scrolled = self.values.verticalScrollBar().value()
        self.values.setHtml(values_html(boring.name, view, display_units()) if view and boring else "")
        self.values.verticalScrollBar().setValue(scrolled)
        self.calibrations.invalidate()

    def _show_history(self) -> None:
        self.undo.setEnabled(bool(self.session.undoable))
        self.redo.setEnabled(bool(self.session.redoable))

    def _plot_calibrations(self) -> None:
        view = self.session.view
        probe = self.session.site.probe_of(view.test) if view else None
        draw_calibrations(self.calibrations.figure, probe, display_units())


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setDocumentMode(True)
    tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _column(*widgets: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(2, 0, 2, 2)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget)
    return column
