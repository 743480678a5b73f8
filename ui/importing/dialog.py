"""The import dialog: drop files, see how they will be read, answer what they lack, and import."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from ...pmt_core.errors import PressuremeterError
from ...pmt_core.formats import ColumnChoice, Imported, Mapping, Preview, preview
from ...pmt_core.formats.findings import Question
from ...pmt_core.formats.outcome import FilesRefusedError
from ...pmt_core.formats.place import Place
from ...pmt_core.formats.tables.teaching import taught
from ...pmt_core.language import marked, tr
from ...pmt_core.outputs.paths import is_present
from ...processing.algorithms.data.import_request import ImportRequest
from ...processing.project.open_sites import refuse_if_editing
from ..background import Job
from ..widgets import fitting_the_screen
from .account import REFUSAL, account_html, lines
from .prompt_bar import PromptBar
from .prompts import Answers, next_prompt
from .saved_mappings import remember, saved_mappings
from .settings import ImportSettings
from .sheet_grid import SheetGrid, legend_html
from .sheet_list import SheetList

MAPPING_FILTER = marked("Column mapping (*.json)")
WELCOME = marked("Drop field files or a folder here: tables (CSV, TXT, XLSX, XLS, ODS), BOR files and AGS files.")
PAUSE_IN_TYPING = 200
"""In milliseconds."""


class ImportDialog(QDialog):
    imported = pyqtSignal(object)
    """The site's path."""

    def __init__(self, site: Path | None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import field files"))
        self.setAcceptDrops(True)
        self.resize(fitting_the_screen(self, 1180, 860))
        self.paths: list[Path] = []
        self.answers = Answers()
        self.found: list[Preview] | None = None
        self._earlier: list[Answers] = []
        self._questions: Sequence[Question] = ()
        self._set_aside: Sequence[Place] = ()
        self._saved = saved_mappings()
        self._job: Job | None = None
        self.sheets, self.grid, self.prompt = SheetList(), SheetGrid(), PromptBar()
        self.settings = ImportSettings(site)
        self.account = QTextBrowser()
        self.account.setAcceptDrops(False)
        self.account.setPlainText(tr(WELCOME))
        self.contractor = self._contractor_box()
        self.undo_button = self._button(tr("Undo"), self._undo)
        self.undo_button.setEnabled(False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.import_button = buttons.addButton(tr("Import"), QDialogButtonBox.ButtonRole.ActionRole)
        self.import_button.setEnabled(False)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._lay_out(buttons)
        self.import_button.clicked.connect(self._import)
        buttons.rejected.connect(self.reject)
        self._timer.timeout.connect(self._rehearse)
        self.settings.changed.connect(self._outdate)
        self.finished.connect(self._cancel_job)
        self.sheets.currentItemChanged.connect(self._show_sheet)
        self.sheets.told.connect(self._tell_sheet)
        self.grid.pointed.connect(self._point)
        self.grid.corrected.connect(self._correct)
        self.prompt.answered.connect(self._answer)
        self.prompt.skipped.connect(self._skip)
        self.prompt.system.crsChanged.connect(self.settings.system.setCrs)
        if site:
            self._outdate()

    def add_paths(self, names: Iterable[str]) -> None:
        self.paths = list(dict.fromkeys([*self.paths, *(Path(name) for name in names if name)]))
        if self.paths and self.settings.site_path() is None:
            self.settings.site.setFilePath(str(_new_site_beside(self.paths[0])))
        self._outdate()

    def dragEnterEvent(self, event: Any) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: Any) -> None:
        self.add_paths(url.toLocalFile() for url in event.mimeData().urls())

    def keyPressEvent(self, event: Any) -> None:
        """Enter ends what is being typed, and must not also close the dialog."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        top = QHBoxLayout()
        for title, command in (
            (tr("Add Files…"), lambda: self.add_paths(QFileDialog.getOpenFileNames(self, tr("Field files"))[0])),
            (tr("Add a Folder…"), lambda: self.add_paths([QFileDialog.getExistingDirectory(self, tr("Field files"))])),
            (tr("Clear"), self._clear),
        ):
            top.addWidget(self._button(title, command))
        top.addStretch(1)
        top.addWidget(QLabel(tr("Contractor")))
        top.addWidget(self.contractor, 1)
        top.addWidget(self._button(tr("Load a Mapping…"), self._load_mapping))
        top.addWidget(self._button(tr("Save the Mapping…"), self._save_mapping))
        foot = QHBoxLayout()
        foot.addWidget(QLabel(legend_html()), 1)
        foot.addWidget(self.undo_button)
        sheet = QWidget()
        column = QVBoxLayout(sheet)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.prompt)
        column.addWidget(self.grid, 1)
        column.addLayout(foot)
        across, down = QSplitter(Qt.Orientation.Horizontal), QSplitter(Qt.Orientation.Vertical)
        for splitter, panes, sizes in (
            (across, (self.sheets, sheet), [360, 800]),
            (down, (across, self.settings, self.account), [500, 110, 170]),
        ):
            for pane in panes:
                splitter.addWidget(pane)
            splitter.setSizes(sizes)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(down, 1)
        layout.addWidget(buttons)

    def _button(self, title: str, command: Any) -> QPushButton:
        button = QPushButton(title)
        button.setAutoDefault(False)
        button.clicked.connect(command)
        return button

    def _contractor_box(self) -> QComboBox:
        box = QComboBox()
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.addItems([mapping.contractor for mapping in self._saved])
        box.setCurrentIndex(-1)
        box.setToolTip(tr("The name under which corrections are kept"))
        box.activated.connect(self._choose_contractor)
        return box

    def _choose_contractor(self, index: int) -> None:
        """What was taught already stays, on top of what that contractor has."""
        saved, own = self._saved[index], self.answers.mapping
        self._take_mapping(saved if own.contractor else saved.with_lessons_of(own))

    def _take_mapping(self, mapping: Mapping) -> None:
        self._answer(replace(self.answers, mapping=mapping))

    def _answer(self, answers: Answers) -> None:
        if answers != self.answers:
            self._earlier.append(self.answers)
            self._set_answers(answers)

    def _undo(self) -> None:
        self._set_answers(self._earlier.pop())

    def _set_answers(self, answers: Answers) -> None:
        if answers.mapping.contractor != self.answers.mapping.contractor:
            self.contractor.setEditText(answers.mapping.contractor)
        self.answers = answers
        self.undo_button.setEnabled(bool(self._earlier))
        self._outdate()
        self._timer.start(0)

    def _skip(self, key: object) -> None:
        self.answers = replace(self.answers, skipped=self.answers.skipped | {key})
        self._ask()

    def _point(self, row: int, column: int) -> None:
        prompt, sheet = self.prompt.prompt, self.grid.sheet
        if prompt and prompt.on_point and sheet and self.prompt.isEnabled():
            self._answer(prompt.on_point(sheet, row, column))

    def _correct(self, row: int, column: int, choice: ColumnChoice) -> None:
        if self.grid.sheet:
            self._take_mapping(taught(self.answers.mapping, self.grid.sheet, row, column, choice))

    def _tell_sheet(self, title: str, kind: str | None) -> None:
        self._take_mapping(self.answers.mapping.with_sheet(title, kind))

    def _clear(self) -> None:
        self.paths, self._earlier = [], []
        self._set_answers(Answers())

    def _load_mapping(self) -> None:
        if name := QFileDialog.getOpenFileName(self, tr("Load a mapping"), "", tr(MAPPING_FILTER))[0]:
            try:
                self._take_mapping(Mapping.load(Path(name)))
            except PressuremeterError as error:
                self._refuse(str(error))

    def _save_mapping(self) -> None:
        if name := QFileDialog.getSaveFileName(self, tr("Save the mapping"), "mapping.json", tr(MAPPING_FILTER))[0]:
            try:
                replace(self.answers.mapping, contractor=self.contractor.currentText().strip()).save(Path(name))
            except PressuremeterError as error:
                self._refuse(str(error))

    def _cancel_job(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()

    def _outdate(self) -> None:
        self._cancel_job()
        self.import_button.setEnabled(False)
        self.prompt.setEnabled(False)
        self._timer.start(PAUSE_IN_TYPING)

    def _request(self) -> ImportRequest:
        settings = self.settings
        return ImportRequest(
            settings.site_path(), list(self.paths), settings.point_table(), settings.options(self.answers)
        )

    def _rehearse(self) -> None:
        try:
            request = self._request()
        except PressuremeterError as error:
            self._refuse(str(error))
            return

        def work(job: Job) -> tuple[list[Preview], Imported | PressuremeterError | None, Sequence[Question]]:
            found = preview(request.files, request.options, job.reporter.part(0, 0.4))
            questions: Sequence[Question] = ()
            with suppress(PressuremeterError):
                questions = request.questions_about_the_site()
            try:
                return found, None if request.is_empty else request.rehearse(job.reporter.part(0.4, 1)), questions
            except PressuremeterError as error:
                return found, error.with_traceback(None), questions

        if not request.is_empty:
            self.account.setPlainText(tr("Reading…"))
        self._job = Job(tr("Reading field files"), work, lambda done: self._show(*done), self._refuse).start()

    def _show(
        self, found: list[Preview], account: Imported | PressuremeterError | None, questions: Sequence[Question]
    ) -> None:
        self.found = found
        self._questions, self._set_aside = questions, ()
        if isinstance(account, (Imported, FilesRefusedError)):
            self._questions, self._set_aside = [*account.questions, *questions], account.set_aside
        self.sheets.show_previews(found, self._set_aside)
        self._ask()
        site = self.settings.site_path()
        if account is None:
            self.account.setPlainText(tr(WELCOME))
        elif isinstance(account, PressuremeterError):
            self._refuse(str(account))
        else:
            verdict = (
                marked("Ready to import: {borings} and {tests}.")
                if site
                else marked("To import {borings} and {tests}, first choose the site's file, above.")
            )
            self.account.setHtml(account_html(account, site, verdict))
            self.import_button.setEnabled(site is not None)

    def _ask(self) -> None:
        prompt = next_prompt(self.answers, self.found or (), self._questions, self._saved)
        self.prompt.ask(prompt)
        self.grid.is_pointing = bool(prompt and prompt.on_point)
        if prompt and prompt.place:
            self.sheets.choose(prompt.place)
        self._show_sheet()

    def _show_sheet(self) -> None:
        shown = self.sheets.chosen()
        rows = {place.row for place in self._set_aside if shown and place.table == shown.place}
        self.grid.show_sheet(shown.sheet if shown else None, rows)

    def _import(self) -> None:
        try:
            request = self._request()
            if request.site:
                refuse_if_editing(QgsProject.instance(), request.site)
        except PressuremeterError as error:
            self._refuse(str(error))
            return

        def done(account: Imported) -> None:
            verdict = marked("Imported: {borings} and {tests}.")
            self.account.setHtml(account_html(account, request.site, verdict, self._remember(request)))
            self.imported.emit(request.site)

        self.import_button.setEnabled(False)
        self.prompt.ask(None)
        self.grid.is_pointing = False
        self.account.setPlainText(tr("Importing…"))
        title = tr("Importing field files")
        Job(title, lambda job: request.carry_out(job.reporter), done, self._refuse, self._outdate).start()

    def _remember(self, request: ImportRequest) -> list[str]:
        """Keeps what was taught, and says where."""
        mapping = request.options.mapping
        name = self.contractor.currentText().strip() or (request.files[0].stem if request.files else "")
        if not mapping or not name or replace(mapping, contractor=name) in self._saved:
            return []
        was_chosen = any(one.mapping in self._saved and one.mapping.contractor == name for one in self._earlier)
        try:
            path = remember(replace(mapping, contractor=name), replaces=was_chosen)
        except PressuremeterError as error:
            return [str(error)]
        return [tr('Your corrections are kept under the name "{name}", in {path}.', name=name, path=path)]

    def _refuse(self, reason: str) -> None:
        self.account.setHtml(lines(reason.splitlines(), REFUSAL))


def _new_site_beside(path: Path) -> Path:
    names = (f"{path.stem}{f' {number}' * (number > 1)}.gpkg" for number in count(1))
    return next(site for site in (path.parent / name for name in names) if not is_present(site))
