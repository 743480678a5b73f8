"""The panel: its toolbar, its main tabs, and the first of them, with a boring's log, a test's curve and its values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QLabel,
    QMenu,
    QStackedWidget,
    QTabWidget,
    QTextBrowser,
    QToolBar,
    QToolButton,
    QWidget,
)

from ...pmt_core.errors import PressuremeterError, placed
from ...pmt_core.figures.calibration import draw_calibrations
from ...pmt_core.figures.log import draw_log
from ...pmt_core.language import marked, tr
from ...pmt_core.reports.result_words import length_text
from ...processing.framework.icons import themed
from ..messages import TITLE
from ..plots.canvas import Canvas
from ..settings import display_units
from ..theme import WARNING_LOOK
from .curve_editor import CurveEditor, draw_test
from .layout import column, splitter
from .log_view import LogView
from .pages import Pages
from .pick_controls import PickControls
from .placing import fit_panel, is_side
from .review_view import ReviewView
from .session import Session
from .status import Status
from .tests_table import TestsTable
from .values_text import values_html

HINT = marked("Drag the rings, p₀ or p<sub>f</sub>. Right-click a reading to leave it out.")
GROUND_HINT = marked("Drag a boundary on the log, or right-click it.")
DESIGN_HINT = marked("Drag the ring to move the base or the tip.")
STALE = marked("The site has changed: refresh the maps.")
LOG_SIZE, CURVE_SIZE, CALIBRATIONS_SIZE = (6.0, 8.0), (6.5, 5.5), (8.5, 4.5)
"""The sizes of the saved figures, in inches."""


class Dock(QgsDockWidget):
    def __init__(self, session: Session, site_actions: list[Any], parent: QWidget | None = None) -> None:
        super().__init__(tr(TITLE), parent)
        self.setObjectName("PressuremeterDock")
        self.session = session
        self.borings = QComboBox()
        self.borings.setMinimumContentsLength(12)
        self.borings.activated.connect(lambda index: session.show_boring(self.borings.itemData(index)))
        self.status, self._are_maps_stale = Status(), False
        self.log, self.review, self.curve = LogView(session), ReviewView(session), CurveEditor(session)
        self.calibrations = Canvas(self._plot_calibrations)
        self.values = QTextBrowser()
        self.values.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.values.setMinimumHeight(50)
        self.controls = PickControls(session)
        self.site_tabs = _tabs({tr("Log"): self.log, tr("Review"): self.review})
        self.tests, self.curve_or_tests = TestsTable(session), QStackedWidget()
        self.curve_or_tests.addWidget(self.curve)
        self.curve_or_tests.addWidget(self.tests)
        self.test_tabs = _tabs({tr("Curve"): self.curve_or_tests, tr("Calibrations"): self.calibrations})
        self.site_tabs.currentChanged.connect(lambda: self.site_tabs.currentWidget().setFocus())
        self.test_parts = splitter(self.test_tabs, column(self.values, self.controls))
        self.splitter = splitter(self.site_tabs, self.test_parts)
        self.pages = Pages()
        self._focused: QWidget | None = None
        self.pages.add("tests", tr("Tests"), lambda: self.splitter, tr(HINT))
        self.pages.add("ground", tr("Ground"), self._ground_tab, tr(GROUND_HINT))
        self.pages.add("design", tr("Design"), self._design_tab, tr(DESIGN_HINT))
        self._site_actions, self._bar = site_actions, self._toolbar(site_actions)
        self.setWidget(column(self._bar, self.status.banner, self.pages))
        self._show_status()
        self._suit_area(Qt.DockWidgetArea.BottomDockWidgetArea)

        self.review.counted.connect(lambda n: self.site_tabs.setTabText(1, tr("Review") + f" ({n})" * bool(n)))
        self.pages.currentChanged.connect(self._show_status)
        self.dockLocationChanged.connect(self._suit_area)
        session.site_changed.connect(self._list_borings)
        session.boring_changed.connect(self._show_boring)
        session.test_changed.connect(self._show_test)
        session.picks_stored.connect(self._show_history)
        session.busy.connect(self._wait)

    def _ground_tab(self) -> QWidget:
        from ..ground.tab import GroundTab

        tab = GroundTab(self.session)
        tab.plot.opened.connect(self._open_test)
        tab.design_asked.connect(lambda: self.pages.open("design").grounds.choose_model())
        save = self.save_menu.addAction(tr("Tests by formation"), tab.save_figure)
        self.pages.currentChanged.connect(lambda: save.setVisible(self.pages.currentWidget() is tab))
        return tab

    def _open_test(self, boring_id: int, test_id: int) -> None:
        self.session.show_boring(boring_id, test_id)
        self.pages.open("tests")
        self.site_tabs.setCurrentWidget(self.log)
        self.log.setFocus()

    def _wait(self, is_busy: bool) -> None:
        if is_busy:
            self._focused = self.focusWidget()
        self.setEnabled(not is_busy)
        if not is_busy and self._focused and not sip.isdeleted(self._focused):
            self._focused.setFocus()

    def _design_tab(self) -> QWidget:
        from ..design.tab import DesignTab

        return DesignTab(self.session)

    def set_maps_stale(self, is_stale: bool) -> None:
        self._are_maps_stale = is_stale
        self._show_status()

    def _show_status(self) -> None:
        warning = f'<b style="{WARNING_LOOK}">{tr(STALE)}</b>'
        self.status.say(warning if self._are_maps_stale else self.pages.hint, self._are_maps_stale)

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
        bar.addWidget(self.pages.bar)
        bar.addWidget(QLabel(f"  {tr('Boring')} "))
        bar.addWidget(self.borings)
        self.undo = bar.addAction(themed("mActionUndo"), tr("Undo"), self.session.undo)
        self.redo = bar.addAction(themed("mActionRedo"), tr("Redo"), self.session.redo)
        bar.addSeparator()
        bar.addActions(site_actions)
        self.save_menu = QMenu(bar)
        self.save_menu.addAction(tr("Log"), self._save_log)
        self.save_menu.addAction(tr("Curve"), self._save_curve)
        self.save_menu.addAction(tr("Calibrations"), self._save_calibrations)
        save = bar.addAction(themed("mActionSaveMapAsImage"), tr("Save a Figure"))
        save.setMenu(self.save_menu)
        bar.widgetForAction(save).setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        for action in (self.undo, self.redo, save):
            bar.widgetForAction(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        bar.addWidget(self.status)
        self._show_history()
        return bar

    def _suit_area(self, area: Any) -> None:
        """When the panel is docked at a side, the log takes the whole height, and the values go under the curve."""
        at_side = is_side(area)
        self.test_parts.setOrientation(Qt.Orientation.Vertical if at_side else Qt.Orientation.Horizontal)
        self.test_parts.setSizes([5800, 4200] if at_side else [6000, 4000])
        self.splitter.setSizes([4400, 5600] if at_side else [3000, 7000])
        looks = Qt.ToolButtonStyle
        for action in self._site_actions:
            button = self._bar.widgetForAction(action)
            button.setToolButtonStyle(looks.ToolButtonIconOnly if at_side else looks.ToolButtonTextBesideIcon)
        self.pages.is_at_side = False
        self.pages.updateGeometry()
        QTimer.singleShot(0, self._fit)

    def _fit(self) -> None:
        window = self.parentWidget()
        fit_panel(window, self)
        self.pages.is_at_side = is_side(window.dockWidgetArea(self))
        self.pages.updateGeometry()

    def _list_borings(self) -> None:
        path = self.session.path
        title = tr("Pressuremeter: {site}", site=f"{path.parent.name}/{path.name}") if path else tr(TITLE)
        self.setWindowTitle(title.replace("&", "&&"))
        self.borings.clear()
        for boring_id, name in self.session.names.items():
            self.borings.addItem(name, boring_id)
        self._show_history()

    def _show_boring(self) -> None:
        boring = self.session.boring
        self.borings.setCurrentIndex(self.borings.findData(boring.id) if boring else -1)
        has_no_curve = bool(boring and boring.tests and not any(len(test.readings) for test in boring.tests))
        self.curve_or_tests.setCurrentWidget(self.tests if has_no_curve else self.curve)
        self.test_tabs.setTabText(0, tr("Results") if has_no_curve else tr("Curve"))

    def _show_test(self) -> None:
        view, boring = self.session.view, self.session.boring
        scrolled = self.values.verticalScrollBar().value()
        self.values.setHtml(values_html(boring.name, view, display_units()) if view and boring else "")
        self.values.verticalScrollBar().setValue(scrolled)
        self.calibrations.invalidate()
        drawn = boring, view and view.reduction, view and self.session.site.probe_of(view.test)
        for action, subject in zip(self.save_menu.actions(), drawn):
            action.setEnabled(subject is not None)

    def _show_history(self) -> None:
        for action, history in ((self.undo, self.session.undoable), (self.redo, self.session.redoable)):
            action.setEnabled(bool(history))
            action.setToolTip(placed(action.text(), history[-1].title) if history else action.text())

    def _plot_calibrations(self) -> None:
        view = self.session.view
        probe = self.session.site.probe_of(view.test) if view else None
        draw_calibrations(self.calibrations.figure, probe, display_units())

    def _save_log(self) -> None:
        if boring := self.session.boring:
            results, title = self.session.results, tr("Log of {boring}", boring=boring.name)
            formations = self.session.site.formations
            self._save(title, lambda figure: draw_log(figure, boring, results, display_units(), formations), LOG_SIZE)

    def _save_curve(self) -> None:
        view, boring = self.session.view, self.session.boring
        if view and boring and (reduction := view.reduction):
            title = tr(
                "{boring}, test at {depth}", boring=boring.name, depth=length_text(view.test.depth, display_units())
            )
            self._save(title, lambda figure: draw_test(figure, reduction, view.result), CURVE_SIZE)

    def _save_calibrations(self) -> None:
        if self.session.view and (probe := self.session.site.probe_of(self.session.view.test)):
            title = tr("Calibrations of the probe {name}", name=probe.name)
            self._save(title, lambda figure: draw_calibrations(figure, probe, display_units()), CALIBRATIONS_SIZE)

    def _save(self, title: str, draw: Callable[[Any], Any], size: tuple[float, float]) -> None:
        from ..plots.figure_files import save_figure_as

        try:
            save_figure_as(self, title, draw, size)
        except PressuremeterError as error:
            self.session.failed.emit(str(error))


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    tabs.setDocumentMode(True)
    tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
