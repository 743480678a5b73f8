"""The Ground tab: a boring's log, the plot of all tests, and the table of the formations' values."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QCursor, QStandardItemModel
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QMenu,
    QPushButton,
    QSpinBox,
    QStackedWidget,
    QTextBrowser,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...pmt_core import quantities as q
from ...pmt_core.errors import CancelledError, PressuremeterError
from ...pmt_core.figures import style
from ...pmt_core.figures.formations import Panel, draw_formations
from ...pmt_core.formations.model import GroundModel
from ...pmt_core.language import tr, trn
from ...pmt_core.model.formations import span_at
from ...pmt_core.notice import Notice
from ...processing.framework.icons import themed
from ..panel.layout import column, splitter
from ..panel.session import Session
from ..plots.figure_files import save_figure_as
from ..settings import display_units
from ..theme import PROBLEM_LOOK
from .edits import Edits
from .log import FormationLog
from .notices_text import notices_html
from .plot import GroundPlot
from .profiles_menu import ProfilesMenu
from .proposing import propose
from .source import GroundSource
from .table import Row, ValuesTable

MOST_FORMATIONS = 20
WIDE = 1.7
"""A tab that is less wide than this many times its height has the table under the figures."""
PROMINENT = f"background: {style.BLUE}; color: white; font-weight: bold; padding: 8px 20px"  # untranslated
FIGURE_SIZE = (7.0, 7.5)  # inches


class GroundTab(QWidget):
    design_asked = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.source = session, GroundSource(session, self.isVisible, self)
        self.shown: GroundModel | None = None
        """Of the whole site, or of the chosen borings."""
        self._is_stale = True
        self._of_proposal: tuple[Notice, ...] = ()
        self.log, self.plot, self.table = FormationLog(session), GroundPlot(session, self._draw), ValuesTable()
        self.edits = Edits(self.source, self.table, self._guarded)
        self.notices, self.problem = QTextBrowser(), QLabel()
        self.notices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.notices.setMinimumHeight(36)
        self.problem.setTextFormat(Qt.TextFormat.PlainText)
        self.problem.setWordWrap(True)
        self.problem.setStyleSheet(PROBLEM_LOOK)
        self.problem.hide()
        self.table_and_notices = splitter(self.table, self.notices)
        self.table_and_notices.setOrientation(Qt.Orientation.Vertical)
        self.table_and_notices.setSizes([7000, 3000])
        self.values = QStackedWidget()
        self.values.addWidget(self.table_and_notices)
        self.values.addWidget(self._invitation())
        self.figures = splitter(self.log, column(self._plot_bar(), self.plot))
        self.figures.setSizes([4600, 5400])
        self.splitter = splitter(self.figures, column(self._table_bar(), self.problem, self.values))
        self.splitter.setSizes([6000, 4000])
        # Or else the parts in a row would widen the window as the panel is moved to its side.
        self.splitter.setMinimumWidth(560)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.splitter)
        self.setFocusProxy(self.log)
        self._connect()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.source.read_if_stale()
        if self._is_stale:
            self._show_model()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        wanted = Qt.Orientation.Horizontal if self.width() > WIDE * self.height() else Qt.Orientation.Vertical
        if wanted != self.splitter.orientation():
            self.splitter.setOrientation(wanted)
            self.splitter.setSizes([6000, 4000] if wanted == Qt.Orientation.Horizontal else [5200, 4800])

    def save_figure(self) -> None:
        title = tr("Tests by formation")
        self._guarded(lambda: save_figure_as(self, title, partial(self._draw, with_names=True), FIGURE_SIZE))

    def _connect(self) -> None:
        self.source.changed.connect(self._show_model)
        self.session.chosen_changed.connect(self._follow_chosen)
        self.session.ground_stored.connect(self._forget_proposal)
        self.session.site_changed.connect(self._forget_proposal)
        self.log.boundary_moved.connect(partial(self._guarded, self.edits.move_boundary))
        self.log.range_dragged.connect(partial(self._guarded, self.edits.give_range))
        self.log.clicked.connect(self._go_to_formation)
        self.log.menu_asked.connect(self._pop_up)
        # An editor is still open as it says what was typed.
        queued = Qt.ConnectionType.QueuedConnection
        self.table.typed.connect(self._take_typed, queued)
        self.table.emptied.connect(partial(self._guarded, self.edits.empty))
        self.table.colour_asked.connect(partial(self._guarded, self.edits.choose_colour))
        self.table.currentCellChanged.connect(self._follow_row)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(lambda: self._pop_up(None))

    def _plot_bar(self) -> QToolBar:
        self.scope, self.height_kind, self.single = QComboBox(), QComboBox(), QCheckBox(tr("One formation"))
        self._scopes = QStandardItemModel(self.scope)
        self.scope.setModel(self._scopes)
        self.scope.addItems(["", ""])
        self.scope.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scope.setToolTip(tr("Select borings on the map to see only their tests."))
        self.scope.activated.connect(self._show_model)
        self.height_kind.addItems([q.DEPTH.label, q.ELEVATION.label])
        self.height_kind.activated.connect(self.plot.invalidate)
        self.single.setToolTip(tr("Plot only the formation that is chosen in the table."))
        self.single.clicked.connect(self.plot.invalidate)
        return _bar(self.scope, self.height_kind, self.single)

    def _table_bar(self) -> QToolBar:
        self.propose, self.count = QPushButton(tr("Propose")), QSpinBox()
        self.propose.clicked.connect(lambda: self._guarded(self._propose))
        self.count.setRange(0, MOST_FORMATIONS)
        self.count.setSpecialValueText(tr("Auto"))
        self.count.setToolTip(tr("How many formations to propose"))
        self.formations_menu = QMenu(tr("Formations"), self)
        self.formations_menu.aboutToShow.connect(lambda: self.edits.fill_menu(self.formations_menu))
        self.log_menu = QMenu(self)
        self.profiles_menu = ProfilesMenu(self.source, self._guarded, self)
        bar = _bar(self.propose, self.count)
        for menu in (self.formations_menu, self.profiles_menu):
            bar.addAction(menu.menuAction())
            bar.widgetForAction(menu.menuAction()).setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.copy = bar.addAction(themed("mActionEditCopy"), tr("Copy the Table"), self.table.copy)
        self.design = bar.addAction(tr("Design on It"), self.design_asked.emit)
        self.design.setToolTip(tr("Opens the Design tab on the ground model."))
        return bar

    def _invitation(self) -> QWidget:
        self.invitation, self.first_proposal = QLabel(), QPushButton(tr("Propose Formations"))
        self.invitation.setTextFormat(Qt.TextFormat.PlainText)
        self.invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.invitation.setWordWrap(True)
        self.first_proposal.setStyleSheet(PROMINENT)
        self.first_proposal.clicked.connect(lambda: self._guarded(self._propose))
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.addStretch()
        layout.addWidget(self.invitation)
        layout.addWidget(self.first_proposal, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch()
        return page

    def _guarded(self, command: Callable[..., Any], *arguments: Any) -> None:
        self.problem.hide()
        try:
            command(*arguments)
        except CancelledError:
            return
        except PressuremeterError as error:
            self.problem.setText(str(error))
            self.problem.show()

    def _take_typed(self, *typed: Any) -> None:
        self._guarded(self.edits.take_typed, *typed)

    @property
    def _is_of_some(self) -> bool:
        return bool(self.session.chosen) and self.scope.currentIndex() == 1

    def _propose(self) -> None:
        only = [boring.name for boring in self.shown.site.borings] if self._is_of_some and self.shown else None
        self._of_proposal = propose(self.source, self.count.value() or None, only, self)
        self._show_notices()

    def _forget_proposal(self) -> None:
        self._of_proposal = ()
        self.problem.hide()

    def _follow_chosen(self) -> None:
        """One boring is also selected just to see its log, so it takes two to narrow the plot and a proposal."""
        was_of_some = self.scope.currentIndex() == 1
        self.scope.setCurrentIndex(int(len(self.session.chosen) > 1))
        if was_of_some or self._is_of_some:
            self._show_model()
        self._name_scopes()

    def _follow_row(self, row: int, column: int, former_row: int) -> None:
        if self.single.isChecked() and row != former_row:
            self.plot.invalidate()

    def _go_to_formation(self, depth: float) -> None:
        if self.session.boring and (span := span_at(self.session.boring.spans, depth)):
            self.table.go_to(span.formation)

    def _pop_up(self, depth: float | None) -> None:
        if self.source.model:
            self.edits.fill_menu(self.log_menu, depth)
            self.log_menu.popup(QCursor.pos())

    def _name_scopes(self) -> None:
        chosen = len(self.session.chosen)
        self.scope.setItemText(0, trn("Site: {count} boring", "Site: {count} borings", len(self.session.names)))
        self.scope.setItemText(1, trn("Chosen: {count} boring", "Chosen: {count} borings", chosen))
        self._scopes.item(1).setEnabled(bool(chosen))
        self.propose.setToolTip(
            tr("Propose formations in the chosen borings")
            if self._is_of_some
            else tr("Propose formations over the site")
        )

    def _show_model(self) -> None:
        self._is_stale = not self.isVisible()
        if self._is_stale:
            return
        model = self.source.model
        self.shown = self.source.of_borings(self.session.chosen) if self._is_of_some else model
        site = self.shown.site if self.shown else None
        self.table.fill(list(map(Row, model.values, self.shown.values)) if model and self.shown else [])
        has_borings = bool(site and site.borings)
        has_levels = bool(site and any(boring.ground_level is not None for boring in site.borings))
        if not has_levels:
            self.height_kind.setCurrentIndex(0)
        self.height_kind.setEnabled(has_levels)
        for control in (self.propose, self.count, self.scope):
            control.setEnabled(has_borings)
        for control in (self.copy, self.single, self.design):
            control.setEnabled(bool(self.table.rows))
        self.formations_menu.menuAction().setEnabled(model is not None)
        self.first_proposal.setVisible(has_borings)
        self.invitation.setText(self._why_no_table())
        self.values.setCurrentIndex(0 if self.table.rows else 1)
        self._name_scopes()
        self._show_notices()
        self.plot.invalidate()

    def _why_no_table(self) -> str:
        if self.session.path is None:
            return tr("Import field files, open a site, or type a profile.")
        if self.source.model is None:
            return self.source.problem or tr("Reading the site…")
        if not self.source.model.site.borings:
            return tr("This site has no borings. A typed profile needs none.")
        return tr("This site has no formations yet. A proposal is a start, which you then correct.")

    def _show_notices(self) -> None:
        model = self.source.model
        self.notices.setHtml(notices_html(model, self._of_proposal, self._is_of_some) if model else "")

    def _draw(self, figure: Any, with_names: bool = False) -> list[Panel]:
        """On the screen, the table beside it is the key to the colours."""
        if self.shown is None or self.source.model is None:
            style.start(figure)
            return []
        only = self.table.current_name if self.single.isChecked() else None
        by_level, whole_site = self.height_kind.currentIndex() == 1, self.source.model.values
        return draw_formations(
            figure, self.shown, display_units(), by_level, only, whole_site, with_names or bool(only)
        )


def _bar(*widgets: QWidget) -> QToolBar:
    bar = QToolBar()
    bar.setIconSize(QSize(16, 16))
    bar.layout().setContentsMargins(0, 0, 0, 0)
    bar.layout().setSpacing(3)
    for widget in widgets:
        bar.addWidget(widget)
    return bar
