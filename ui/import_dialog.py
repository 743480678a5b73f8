"""The import dialog: drop files, see how they will be read, correct that, and import."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, QTimer, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..pmt_core import crs
from ..pmt_core.errors import PressuremeterError
from ..pmt_core.formats import ColumnChoice, Imported, Mapping, Preview, preview
from ..pmt_core.language import marked, tr, trn
from ..processing.import_request import ImportRequest
from ..processing.open_sites import refuse_if_editing
from .background import Job
from .column_table import ColumnTable
from .import_options import ImportSettings
from .widgets import fitting_the_screen

MAPPING_FILTER = marked("Column mapping (*.json)")
WELCOME = marked("Drop field files or a folder here: tables (CSV, TXT, XLSX, ODS), BOR files and AGS files.")


class ImportDialog(QDialog):
    imported = pyqtSignal(object)
    """The site's path."""

    def __init__(self, site: Path | None, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import field files"))
        self.setAcceptDrops(True)
        self.resize(fitting_the_screen(self, 1000, 760))
        self.paths: list[Path] = []
        self.mapping = Mapping()
        self.found: Preview | None = None
        self._job: Job | None = None
        self.tables = QTreeWidget()
        self.tables.setRootIsDecorated(False)
        self.tables.setHeaderLabels([tr("File"), tr("Sheet"), tr("Rows"), tr("Recognised as")])
        self.tables.currentItemChanged.connect(self._show_columns)
        self.columns = ColumnTable()
        self.columns.corrected.connect(self._correct)
        self.settings = ImportSettings(site)
        self.account = QTextBrowser()
        self.account.setAcceptDrops(False)
        self.account.setPlainText(tr(WELCOME))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.import_button = buttons.addButton(tr("Import"), QDialogButtonBox.ButtonRole.ActionRole)
        self.import_button.setEnabled(False)
        self.import_button.clicked.connect(self._import)
        buttons.rejected.connect(self.reject)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._rehearse)
        self.settings.changed.connect(self._outdate)
        self.finished.connect(self._cancel_job)
        panes = QSplitter(Qt.Orientation.Vertical)
        for pane in (self.tables, self.columns, self.settings, self.account):
            panes.addWidget(pane)
        panes.setSizes([160, 230, 110, 190])
        layout = QVBoxLayout(self)
        layout.addLayout(self._button_row())
        layout.addWidget(panes, 1)
        layout.addWidget(buttons)

    def add_paths(self, names: Iterable[str]) -> None:
        self.paths = list(dict.fromkeys([*self.paths, *(Path(name) for name in names if name)]))
        self._outdate()

    def dragEnterEvent(self, event: Any) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: Any) -> None:
        self.add_paths(url.toLocalFile() for url in event.mimeData().urls())

    def _button_row(self) -> QHBoxLayout:
        row = QHBoxLayout()
        for title, command in (
            (tr("Add Files…"), lambda: self.add_paths(QFileDialog.getOpenFileNames(self, tr("Field files"))[0])),
            (tr("Add a Folder…"), lambda: self.add_paths([QFileDialog.getExistingDirectory(self, tr("Field files"))])),
            (tr("Clear"), self._clear),
            (tr("Load a Mapping…"), self._load_mapping),
            (tr("Save the Mapping…"), self._save_mapping),
        ):
            button = QPushButton(title)
            button.setAutoDefault(False)
            button.clicked.connect(command)
            row.addWidget(button)
        row.insertStretch(3)
        return row

    def _clear(self) -> None:
        self.paths, self.mapping = [], Mapping()
        self._outdate()

    def _load_mapping(self) -> None:
        if name := QFileDialog.getOpenFileName(self, tr("Load a mapping"), "", tr(MAPPING_FILTER))[0]:
            try:
                self.mapping = Mapping.load(Path(name))
                self._outdate()
            except PressuremeterError as error:
                self._refuse(str(error))

    def _save_mapping(self) -> None:
        if name := QFileDialog.getSaveFileName(self, tr("Save the mapping"), "mapping.json", tr(MAPPING_FILTER))[0]:
            try:
                self.mapping.save(Path(name))
            except PressuremeterError as error:
                self._refuse(str(error))

    def _correct(self, heading: str, choice: ColumnChoice) -> None:
        self.mapping = Mapping({**self.mapping.columns, heading: choice})
        self._outdate()

    def _cancel_job(self) -> None:
        self._timer.stop()
        if self._job:
            self._job.stop()

    def _outdate(self) -> None:
        self._cancel_job()
        self.import_button.setEnabled(False)
        self._timer.start(200)

    def _request(self) -> ImportRequest:
        settings = self.settings
        return ImportRequest(
            settings.site_path(), list(self.paths), settings.point_table(), settings.options(self.mapping)
        )

    def _rehearse(self) -> None:
        try:
            request = self._request()
        except PressuremeterError as error:
            self._refuse(str(error))
            return

        def work(job: Job) -> tuple[Preview, Imported | str]:
            found = preview(request.files, request.options, job.reporter.part(0, 0.4))
            try:
                return found, request.rehearse(job.reporter.part(0.4, 1))
            except PressuremeterError as error:
                return found, str(error)

        self.account.setPlainText(tr("Reading…"))
        self._job = Job(tr("Reading field files"), work, self._show_rehearsal, self._refuse).start()

    def _show_rehearsal(self, outcome: tuple[Preview, Imported | str]) -> None:
        self.found, account = outcome
        current = max(0, self.tables.indexOfTopLevelItem(self.tables.currentItem()))
        self.tables.blockSignals(True)
        self.tables.clear()
        for table in self.found.tables:
            verdict = (
                tr("Not read: {reason}", reason=table.problem) if table.problem else ", ".join(map(tr, table.kinds))
            )
            QTreeWidgetItem(self.tables, [table.path.name, table.sheet or "", str(table.row_count or ""), verdict])
        for column in range(3):
            self.tables.resizeColumnToContents(column)
        self.tables.setCurrentItem(self.tables.topLevelItem(min(current, len(self.found.tables) - 1)))
        self.tables.blockSignals(False)
        self._show_columns()
        if isinstance(account, str):
            self._refuse(account)
            return
        site = self.settings.site_path()
        self.account.setHtml(
            _account_html(
                account,
                site,
                marked("Ready to import: {borings} and {tests}.")
                if site
                else marked("To import {borings} and {tests}, first choose the site's file, above."),
            )
        )
        self.import_button.setEnabled(site is not None)

    def _show_columns(self) -> None:
        index = self.tables.indexOfTopLevelItem(self.tables.currentItem())
        if self.found is not None:
            shown = self.found.tables[index].columns if 0 <= index < len(self.found.tables) else ()
            self.columns.show_columns(shown, self.found.meanings)

    def _import(self) -> None:
        try:
            request = self._request()
            if request.site:
                refuse_if_editing(QgsProject.instance(), request.site)
        except PressuremeterError as error:
            self._refuse(str(error))
            return

        def done(account: Imported) -> None:
            self.account.setHtml(_account_html(account, request.site, marked("Imported: {borings} and {tests}.")))
            self.imported.emit(request.site)

        self.import_button.setEnabled(False)
        self.account.setPlainText(tr("Importing…"))
        title = tr("Importing field files")
        Job(title, lambda job: request.carry_out(job.reporter), done, self._refuse, self._outdate).start()

    def _refuse(self, reason: str) -> None:
        self.account.setHtml(_lines(reason.splitlines(), "#c62828"))


def _account_html(account: Imported, site: Path | None, verdict: str) -> str:
    system = crs.name(account.site.crs_wkt) if account.site.crs_wkt else tr("none, since no boring has a position")
    borings = trn("{count} new boring", "{count} new borings", account.borings_added)
    summary = [
        tr(verdict, borings=borings, tests=trn("{count} new test", "{count} new tests", account.tests_added)),
        trn("{count} row read, none refused.", "{count} rows read, none refused.", account.rows_read),
    ]
    if account.tests_changed:
        summary.append(tr("Tests that differ from the site's: {count}.", count=account.tests_changed))
    facts = [tr("Site's file: {path}", path=site)] if site else []
    facts.append(tr("Coordinate system: {system}.", system=system))
    return f"<b>{' '.join(summary)}</b>{_lines(facts)}{_lines(account.warnings, '#b86200')}{_lines(account.notes)}"


def _lines(lines: Iterable[str], colour: str = "") -> str:
    look = f' style="color:{colour}"' if colour else ""
    return "".join(f"<div{look}>{escape(line)}</div>" for line in lines)
