"""The Design tab: the form, the figure and the result of one foundation, and the buttons that act on it."""

from __future__ import annotations

from collections.abc import Callable
from html import escape
from typing import Any

from qgis.core import QgsProcessingUtils, QgsProject
from qgis.PyQt.QtCore import Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon
from qgis.PyQt.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QTabWidget,
    QTextBrowser,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...pmt_core.errors import PressuremeterError, SiteError
from ...pmt_core.language import tr
from ...pmt_core.libraries import library_errors
from ...pmt_core.notice import Severity, codes
from ...pmt_core.store.cases import read_cases
from ...pmt_core.verdict import Verdict
from ...processing.cases.library import case_parameters, find_case
from ...processing.framework.design.designer import Design
from ...processing.framework.design.places import Place
from ...processing.framework.icons import themed
from ..panel.session import Session
from ..widgets import show_held
from .calculator import Calculator
from .cases.apply_dialog import ApplyDialog, OpenedCase
from .cases.case_list import CaseList
from .cases.reopening import form_values, is_sized, open_in_processing
from .figure_view import FigureView
from .form import Form
from .grounds import Grounds
from .kinds import Kind, Parameters, all_kinds
from .result_text import message_html, notices_html, result_html
from .trial import Trial

ROW_WIDTH = 900
"""In a narrower tab, the figure goes under the form and the result."""
DRAG_DIGITS, SIZE_DIGITS = 1, 4
"""Decimals of a metre."""


class DesignTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.kinds = session, all_kinds()
        self.grounds, self.figure, self.calculator = Grounds(session), FigureView(), Calculator(self)
        self.result, self.side_tabs = QTextBrowser(), QTabWidget()
        self.result.setOpenLinks(False)
        self.result.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.result.anchorClicked.connect(lambda link: self.form.change({"METHOD": int(link.fragment())}))
        self.side_tabs.setDocumentMode(True)
        self.side_tabs.addTab(self.result, tr("Result"))
        self.cases, self._opened = CaseList(session), dict[str, OpenedCase]()
        self.side_tabs.addTab(self.cases, tr("Cases"))
        self._forms: dict[str, Form] = {}
        self._form_stack, self._grid = QStackedWidget(), QGridLayout()
        self._is_in_a_row: bool | None = None
        self._is_stale = True
        self._news = ""
        self._grabbed: tuple[str, float] | None = None
        self._soon = QTimer(self)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(self._update)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        self._bars = self._bar()
        layout.addLayout(self._bars)
        layout.addLayout(self._grid, 1)
        for part in (self._form_stack, self.figure, self.side_tabs):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._arrange()

        self.grounds.changed.connect(self.invalidate)
        self.calculator.answered.connect(self._show_answer)
        self.calculator.compared.connect(self._show_result)
        self.calculator.failed.connect(self._show_failure)
        self.figure.grabbed.connect(self._grab)
        self.figure.dragged.connect(self._drag)
        self.figure.abandoned.connect(lambda: self._drag(0.0))
        self.cases.opened.connect(lambda name: self._guarded(lambda: self.open_case(name)))
        self.cases.renamed.connect(self._follow_renaming)
        self.cases.note_found.connect(self._show_note)
        self.cases.counted.connect(self._count_cases)
        QgsProject.instance().readProject.connect(self._recall)
        QgsProject.instance().cleared.connect(self._recall)
        self.choose(self.kinds[0])

    @property
    def form(self) -> Form:
        return self._forms[self.kind.name]

    @property
    def is_busy(self) -> bool:
        return self._soon.isActive() or self.calculator.is_busy

    def choose(self, kind: Kind) -> None:
        self.kind = kind
        if kind.name not in self._forms:
            self._forms[kind.name] = Form(kind)
            self.form.changed.connect(self.invalidate)
            self._form_stack.addWidget(self.form)
        self._form_stack.setCurrentWidget(self.form)
        self.kind_buttons[kind.name].setChecked(True)
        self.figure.show_design(None, None)
        self.form.take_keyboard()
        self.invalidate()

    def invalidate(self) -> None:
        """Changes that come together, as in a drag, are calculated once."""
        self.calculator.drop()
        self._is_stale, self._news = True, ""
        if self.isVisible():
            self._soon.start(0)

    def showEvent(self, event: Any) -> None:
        self.form.take_keyboard()
        self._update()

    def resizeEvent(self, event: Any) -> None:
        self._arrange()

    def size_foundation(self) -> None:
        kind, sizing = self.kind, self.kind.panel.sizing
        if sizing and (place := self._place(parameters := self._parameters(tuple(sizing.found)))):
            trial = Trial(kind.sizer, kind.for_sizing(parameters), place)
            self._tell(_bold(tr("Sizing…")))
            self.calculator.in_background(tr("Sizing…"), trial.design, self._take_size)

    def open_note(self) -> None:
        trial, answer, site = self.calculator.trial, self.calculator.answer, self.session.path
        if trial and answer and site:
            note = QgsProcessingUtils.generateTempFilename(f"{self.kind.name}.html")
            self.calculator.in_background(
                tr("Writing the note"), lambda: trial.write_note(answer.design, site, note), self._show_note
            )

    def apply(self) -> None:
        if (site := self.session.path) is None:
            raise SiteError(tr("No site is open. Import files, or open a site."))
        if self.cases.is_running:
            raise SiteError(tr("A case is being run. Wait for it to end."))
        taken = {case.name: case.algorithm for case in read_cases(site) if not case.is_report}
        opened = self._opened.get(self.kind.name)
        opened = opened if opened and opened.parameters["SITE"] == str(site) and opened.name in taken else None
        dialog = ApplyDialog(self.session, self.kind, self._parameters(), taken, opened, self)
        dialog.applied.connect(self._store_case)
        show_held(dialog)

    def open_case(self, name: str) -> None:
        """Apply then offers to store it again."""
        if (site := self.session.path) is None:
            return
        algorithm, parameters = case_parameters(site, name)
        outputs = {one: "TEMPORARY_OUTPUT" for one in find_case(site, name).outputs if one not in ("OUTPUT", "NOTE")}
        if (kind := next((one for one in self.kinds if one.has(algorithm)), None)) is None:
            open_in_processing(algorithm, {**parameters, **outputs})
            return
        self._opened[kind.name] = OpenedCase(name, is_sized(kind, algorithm, parameters), {**parameters, **outputs})
        self.choose(kind)
        self.grounds.choose(parameters)
        self.form.fill(form_values(kind, algorithm, parameters))
        self.side_tabs.setCurrentWidget(self.result)
        self._news = _bold(tr('These are the inputs of the case "{name}". Apply stores your changes.', name=name))

    def _store_case(self, algorithm: str, parameters: Parameters) -> None:
        """The next case gets a name of its own, unless one is opened."""
        self._opened.pop(self.kind.name, None)
        self.side_tabs.setCurrentWidget(self.cases)
        self.cases.store(algorithm, parameters)

    def _follow_renaming(self, name: str, new_name: str) -> None:
        self._opened = {
            key: one._replace(name=new_name) if one.name == name else one for key, one in self._opened.items()
        }

    def _count_cases(self, count: int, are_stale: bool) -> None:
        self.side_tabs.setTabText(1, tr("Cases") + f" ({count})" * bool(count))
        self.side_tabs.setTabIcon(1, themed("mIconWarning") if are_stale else QIcon())

    def _show_note(self, path: str) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self.session.warned.emit(tr("No program opens the note. It is in {path}.", path=path))

    def _bar(self) -> QHBoxLayout:
        bars, kinds, bar, group = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), QButtonGroup(self)
        bars.setSpacing(2)
        bars.addLayout(kinds)
        bars.addLayout(bar, 1)
        self.kind_buttons: dict[str, QToolButton] = {}
        for kind in self.kinds:
            button = self.kind_buttons[kind.name] = QToolButton()
            button.setText(kind.title)
            button.setCheckable(True)
            button.setAutoRaise(True)
            button.clicked.connect(lambda _, kind=kind: self.choose(kind))
            group.addButton(button)
            kinds.addWidget(button)
        kinds.addStretch()
        self.grounds.setMaximumWidth(240)
        bar.addWidget(self.grounds, 10)
        bar.addStretch(1)
        self.size_button = self._button(
            tr("Size"), tr("Finds the least width, length or embedment that passes here."), self.size_foundation
        )
        self.note_button = self._button(tr("Note"), tr("Opens the calculation note of this design."), self.open_note)
        self.apply_button = self._button(
            tr("Apply…"), tr("Designs it at other borings, or for a layer, and keeps that as a case."), self.apply
        )
        for one in (self.size_button, self.note_button, self.apply_button):
            bar.addWidget(one)
        return bars

    def _button(self, title: str, tip: str, command: Callable[[], Any]) -> QToolButton:
        button = QToolButton()
        button.setText(title)
        button.setToolTip(tip)
        button.clicked.connect(lambda: self._guarded(command))
        return button

    def _guarded(self, command: Callable[[], Any]) -> None:
        try:
            with library_errors():
                self._update()
                command()
        except PressuremeterError as error:
            self._show_failure(str(error))

    def _arrange(self) -> None:
        if (is_in_a_row := self.width() >= ROW_WIDTH) == self._is_in_a_row:
            return
        self._is_in_a_row, grid = is_in_a_row, self._grid
        places = (
            ((0, 0, 1, 1), (0, 1, 1, 1), (0, 2, 1, 1)) if is_in_a_row else ((0, 0, 1, 1), (1, 0, 1, 3), (0, 2, 1, 1))
        )
        parts: list[QWidget] = [self._form_stack, self.figure, self.side_tabs]
        for part, place in zip(parts, places):
            grid.removeWidget(part)
            grid.addWidget(part, *place)
        grid.setSpacing(3)
        ways = QHBoxLayout.Direction
        self._bars.setDirection(ways.LeftToRight if is_in_a_row else ways.TopToBottom)
        for column, share in enumerate((27, 44, 29) if is_in_a_row else (48, 0, 52)):
            grid.setColumnStretch(column, share)
        for row, share in enumerate((1, 0) if is_in_a_row else (1, 1)):
            grid.setRowStretch(row, share)

    def _recall(self) -> None:
        for form in self._forms.values():
            form.recall()
        self.invalidate()

    def _parameters(self, may_be_empty: tuple[str, ...] = ()) -> Parameters:
        return {**self.form.parameters(may_be_empty), **self.grounds.parameters}

    def _place(self, parameters: Parameters) -> Place | None:
        return self.grounds.place(self.kind.algorithm, self.kind.for_design(parameters))

    def _update(self) -> None:
        if not self._is_stale:
            return
        self._is_stale, place = False, None
        self.size_button.setEnabled(self.kind.panel.sizing is not None)
        self.note_button.setEnabled(False)
        try:
            with library_errors():
                parameters = self._parameters()
                if place := self._place(parameters):
                    self.calculator.start(Trial(self.kind.algorithm, self.kind.for_design(parameters), place))
        except PressuremeterError as error:
            self.form.blame(str(error))
            self._show_no_result(tr("No result"), str(error))
            return
        self.size_button.setEnabled(self.size_button.isEnabled() and place is not None)
        if self.calculator.answer is None:
            self._show_no_result(tr("Calculating…") if place else tr("Making the ground model"))

    def _show_no_result(self, title: str, message: str = "") -> None:
        """The ground stays in view if it can be had, and so does a foundation whose result is on its way."""
        trial, profile = self.calculator.trial, None
        try:
            place = trial.place if trial else self._place({**self.form.soils(), **self.grounds.parameters})
            profile = place.candidates()[0].profile if place else None
        except PressuremeterError:
            pass
        self.figure.show_design(profile, trial.drawing(profile) if trial and profile else None)
        self.result.setHtml(message_html(title, message) + self._news)

    def _show_answer(self) -> None:
        if answer := self.calculator.answer:
            design = answer.design
            self.figure.show_design(design.ground.profile if design.ground else None, answer.drawing)
            self.note_button.setEnabled(design.result is not None)
            self._show_result()

    def _show_result(self) -> None:
        if answer := self.calculator.answer:
            bar = self.result.verticalScrollBar()
            scrolled = bar.value()
            self.result.setHtml(result_html(self.kind.algorithm, answer.design, self.calculator.others, self._news))
            bar.setValue(scrolled)

    def _show_failure(self, reason: str) -> None:
        self._tell(_bold(reason))

    def _tell(self, html: str) -> None:
        self._news = html
        self.side_tabs.setCurrentWidget(self.result)
        self.result.verticalScrollBar().setValue(0)
        if self.calculator.answer:
            self._show_result()
        else:
            self.result.setHtml(message_html(tr("No result")) + html)

    def _take_size(self, sized: Design[Any]) -> None:
        """An optional input that is empty stays so, as the length of a square does."""
        sizing, fields = self.kind.panel.sizing, self.form.fields
        found = {
            key: round(quantity.shown(value), SIZE_DIGITS)
            for key, quantity in (sizing.found.items() if sizing else ())
            if (value := sized.cells.get(quantity)) is not None and (fields[key].entry or not fields[key].is_optional)
        }
        if found:
            self.form.change(found)
            self._update()
        answer = self.calculator.answer
        # The design on show has been weighed on cautious ground in its own right.
        said = {*codes(answer.design.notices if answer else ()), "cautious_values_agree"}
        words = tr("This is the least size that passes.")
        if not found or sized.verdict is Verdict.FAIL:
            words = tr("No size was found that passes.")
        elif sized.verdict is Verdict.NOT_ASSESSED:
            words = tr("This size has no verdict.")
        own = [one for one in sized.notices if one.code not in said]
        # What else is said of a size that was not taken would be read as being about the one on show.
        own = own if found else [one for one in own if one.severity is Severity.FAULT or one.code.endswith("_passes")]
        self._tell(_bold(words) + notices_html(own))

    def _grab(self) -> None:
        fields = self.form.fields
        key = next(key for key in self.kind.panel.dragged if fields[key].entry)
        self._grabbed = key, fields[key].value()

    def _drag(self, lower: float) -> None:
        """In steps of a decimetre from where it was, which cannot take it above its limit."""
        if self._grabbed:
            key, start = self._grabbed
            steps = int(round(lower * 10**DRAG_DIGITS, 6))
            value = round(start + self.kind.panel.dragged[key] * steps / 10**DRAG_DIGITS, SIZE_DIGITS)
            if value != self.form.fields[key].value():
                self.form.change({key: value})


def _bold(text: str) -> str:
    return f'<div style="margin-top:3px"><b>{escape(text)}</b></div>'
