"""The site's cases, with their verdicts, and what can be done to each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProject
from qgis.PyQt.QtCore import QSize, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QHeaderView,
    QInputDialog,
    QLineEdit,
    QTextBrowser,
    QToolBar,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import PressuremeterError, SiteError
from ....pmt_core.language import tr, trn
from ....pmt_core.libraries import library_errors
from ....pmt_core.model.cases import Case
from ....pmt_core.model.result_marks import DOUBT_PREFIX
from ....pmt_core.text import listed
from ....pmt_core.verdict import Verdict
from ....processing.algorithms.data.run_cases import RunCases
from ....processing.cases import library
from ....processing.cases.parameters import CASE
from ....processing.framework.icons import themed
from ....processing.framework.worker import scopes_for_workers
from ....processing.project.open_sites import site_events
from ...background import Job
from ...panel.session import Session
from ...theme import ink
from ...widgets import is_confirmed
from ..kinds import Parameters
from ..result_text import VERDICT_COLOURS

DETAIL_LINES = 3


class CaseList(QWidget):
    opened = pyqtSignal(str)
    renamed = pyqtSignal(str, str)
    """The new name is empty for a case that is deleted."""
    note_found = pyqtSignal(str)
    counted = pyqtSignal(int, bool)
    """With whether any is out of date."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.cases: list[library.ListedCase] = []
        self._reading: Job | None = None
        self._running: Job | None = None
        self._wanted = self._news = ""
        self.tree, self.details, bar = QTreeWidget(), QTextBrowser(), QToolBar()
        self.tree.setColumnCount(2)
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.details.document().setDocumentMargin(2)
        self.details.setFixedHeight(DETAIL_LINES * self.fontMetrics().lineSpacing() + 8)
        bar.setIconSize(QSize(16, 16))
        commands = {
            "open": ("mActionFileOpen", tr("Open"), lambda name: self.opened.emit(name)),
            "note": ("mIconHtml", tr("Open Its Note"), self._open_note),
            "copy": ("mActionEditCopy", tr("Copy…"), self._copy),
            "rename": ("mActionToggleEditing", tr("Rename…"), self._rename),
            "delete": ("mActionDeleteSelected", tr("Delete…"), self._delete),
        }
        self.commands = {
            key: bar.addAction(themed(icon), title, lambda command=command: self._on_current(command))
            for key, (icon, title, command) in commands.items()
        }
        self.tree.addActions(list(self.commands.values()))
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        bar.addSeparator()
        self.update_all = bar.addAction(themed("mActionRefresh"), tr("Update"), self._update_all)
        self.update_all.setToolTip(tr("Runs again the cases that are out of date, and says which verdicts changed."))
        bar.widgetForAction(self.update_all).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for part in (bar, self.tree, self.details):
            layout.addWidget(part)

        self.tree.itemDoubleClicked.connect(self.commands["open"].trigger)
        self.tree.currentItemChanged.connect(self._show_current)
        session.site_changed.connect(self._follow_site)
        session.picks_stored.connect(self._follow_site)
        site_events.cases_changed.connect(self.read)
        self._site: Path | None = None
        self._follow_site()

    @property
    def current(self) -> library.ListedCase | None:
        index = self.tree.indexOfTopLevelItem(self.tree.currentItem())
        return self.cases[index] if 0 <= index < len(self.cases) else None

    @property
    def is_running(self) -> bool:
        return self._running in Job.running

    def read(self, *_: Any) -> None:
        if self._reading:
            self._reading.stop()
        if site := self._site:
            self._reading = Job(tr("Reading the cases"), lambda job: library.list_cases(site), self._show, self._tell)
            self._reading.start()

    def store(self, algorithm: str, parameters: Parameters) -> None:
        """Runs the algorithm with CASE, in the background."""
        self._wanted = parameters[CASE]
        self._run(
            tr('Running the case "{name}"', name=parameters[CASE]),
            lambda context, feedback: library.save_case(algorithm, parameters, context, feedback),
        )

    def _update_all(self) -> None:
        names = "\n".join(one.case.name for one in self.cases if one.is_out_of_date)
        parameters = {"SITE": str(self._site), "CASES": names, "WITH_REPORT": False}
        self._run(tr("Bringing the cases up to date"), lambda *more: RunCases.as_step(parameters, *more))

    def _run(self, title: str, run: Callable[[Any, Any], Any]) -> None:
        project = QgsProject.instance()
        scopes = scopes_for_workers(project)

        def work(job: Job) -> Any:
            context = QgsProcessingContext()
            context.setProject(project)
            context.setExpressionContext(scopes)
            return run(context, job.feedback).results

        def report(results: dict[str, Any]) -> None:
            for warning in (results.get("WARNINGS") or "").splitlines():
                self.session.warned.emit(warning)
            self._tell(results["SUMMARY"])

        def fail(reason: str) -> None:
            self.session.failed.emit(reason)
            self._tell(reason)

        self._running = Job(title, work, report, fail, lambda: self._tell(tr("Cancelled."))).start()
        self._tell(f"{title}…")

    def _follow_site(self) -> None:
        """What the last run found may no longer hold."""
        if self.session.path != self._site:
            self._site = self.session.path
            self._show([])
        self._tell(self._news if self.is_running else "")
        self.read()

    def _tell(self, news: str) -> None:
        self._news = news
        self._show_current()

    def _show(self, cases: list[library.ListedCase]) -> None:
        names = [one.case.name for one in cases]
        shown = self._wanted if self._wanted in names else self.current.case.name if self.current else ""
        if shown == self._wanted:
            self._wanted = ""
        self.tree.blockSignals(True)
        self.tree.clear()
        self.cases = cases
        for one in cases:
            words, verdict = _verdict_of(one.case)
            item = QTreeWidgetItem(self.tree, [one.case.name, words])
            item.setToolTip(1, "<p>{}</p>".format(escape(" ".join(_details(one)))))
            item.setToolTip(0, f"<b>{escape(one.case.name)}</b>")
            item.setForeground(1, QColor(ink(VERDICT_COLOURS[Verdict.NOT_ASSESSED if one.is_out_of_date else verdict])))
            if one.is_out_of_date:
                item.setIcon(0, themed("mIconWarning"))
                item.setText(1, tr("out of date"))
        self.tree.setCurrentItem(self.tree.topLevelItem(names.index(shown) if shown in names else 0))
        self.tree.blockSignals(False)
        self.counted.emit(len(cases), any(one.is_out_of_date for one in cases))
        self._show_current()

    def _show_current(self, chosen: Any = None) -> None:
        """The news of the last run stays until another case is chosen."""
        if chosen is not None and not self.is_running:
            self._news = ""
        current, is_free = self.current, not self.is_running
        for action in self.commands.values():
            action.setEnabled(current is not None and is_free)
        self.update_all.setEnabled(is_free and any(one.is_out_of_date for one in self.cases))
        words = " ".join(_details(current)) if current else tr("The site keeps no case yet. Apply makes one.")
        self.details.setPlainText(self._news or words)

    def _on_current(self, command: Callable[[str], None]) -> None:
        try:
            with library_errors():
                if self.current:
                    command(self.current.case.name)
        except PressuremeterError as error:
            self.session.failed.emit(str(error))

    @property
    def _path(self) -> Path:
        if self._site is None:
            raise SiteError(tr("No site is open. Import files, or open a site."))
        return self._site

    def _open_note(self, name: str) -> None:
        note = library.case_files(self._path, name).get("NOTE")
        if note is None or (self.current and self.current.is_out_of_date):
            raise SiteError(tr('The case "{name}" has no note that is up to date. Update it first.', name=name))
        self.note_found.emit(str(note))

    def _ask_name(self, title: str, usual: str) -> str | None:
        name, is_given = QInputDialog.getText(self, title, tr("Name of the case"), QLineEdit.EchoMode.Normal, usual)
        return name if is_given else None

    def _copy(self, name: str) -> None:
        if (new_name := self._ask_name(tr("Copy the case"), tr("{name} (copy)", name=name))) is not None:
            self._wanted = library.copy_case(self._path, name, new_name)
            self._tell("")

    def _rename(self, name: str) -> None:
        if (new_name := self._ask_name(tr("Rename the case"), name)) not in (None, name):
            self._wanted = library.rename_case(self._path, name, new_name or "", QgsProject.instance())
            self.renamed.emit(name, self._wanted)
            self._tell("")

    def _delete(self, name: str) -> None:
        question = tr('Delete the case "{name}", with its layer and its note? This cannot be undone.', name=name)
        if is_confirmed(self, tr("Delete the case"), question):
            kept = listed(path.name for path in library.delete_case(self._path, name, QgsProject.instance()))
            self.renamed.emit(name, "")
            self._tell(tr("These files stay, since they were changed: {names}.", names=kept) if kept else "")


def _verdict_of(case: Case) -> tuple[str, Verdict]:
    """The worst that its rows have, and how many have it. A row in doubt could have another."""
    counts, total = Counter(row.verdict for row in case.verdicts), len(case.verdicts)
    if case.fault:
        return tr("unreadable"), Verdict.NOT_ASSESSED
    doubtful = sum(row.in_doubt for row in case.verdicts)
    doubts = f", {DOUBT_PREFIX}{tr('in doubt: {count}', count=doubtful)}" if doubtful else ""
    if not any(counts):
        return trn("{count} row", "{count} rows", total) + doubts, Verdict.NOT_ASSESSED
    worst = next(
        one for one in (Verdict.FAIL, Verdict.NOT_ASSESSED, Verdict.PASS) if counts[one.value] or one is Verdict.PASS
    )
    words = tr("{verdict}: {count} of {total}", verdict=worst.label, count=counts[worst.value], total=total)
    return words + doubts, Verdict.NOT_ASSESSED if doubtful and worst is Verdict.PASS else worst


def _details(listed_case: library.ListedCase) -> Iterator[str]:
    case = listed_case.case
    if case.fault:
        yield case.fault
        return
    if listed_case.is_out_of_date:
        yield tr("It is out of date. When it was last run: {verdicts}.", verdicts=_verdict_of(case)[0])
    if failing := [row.name for row in case.verdicts if row.verdict == Verdict.FAIL.value]:
        yield tr("It fails at {names}.", names=listed(failing))
    if doubtful := [row.name for row in case.verdicts if row.in_doubt]:
        yield tr("It is in doubt at {names}: its note says why.", names=listed(doubtful))
    if rated := [(row.utilisation, row.name) for row in case.verdicts if row.utilisation is not None]:
        utilisation, name = max(rated)
        yield tr("The greatest utilisation is {value}, at {name}.", value=q.UTILISATION.text(utilisation), name=name)
    if case.deleted_borings:
        yield tr("These borings are not in the site: {names}.", names=listed(case.deleted_borings))
