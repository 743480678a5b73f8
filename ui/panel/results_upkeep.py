"""Completing a site's table of results after a pick, which itself reduces only its own boring."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...pmt_core.errors import PressuremeterError
from ...pmt_core.language import tr
from ...pmt_core.progress import Progress
from ...pmt_core.reduction.in_use import reduce_site
from ...pmt_core.store.sites import read_site, typed_result_warnings, update_site
from ...processing.project.open_sites import refuse_if_editing, reload_site
from ..background import Job

_BORINGS_AT_ONCE = 3


class ResultsUpkeep(QObject):
    """Stale borings are sought in the background, and stored between the window's events, so no pick meets a lock."""

    warned = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path: Path | None = None
        self._is_checked = False
        self._job: Job | None = None
        self.stale: list[int] = []
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._store_some)

    def follow(self, path: Path | None) -> None:
        """Another site is open, or this one was changed otherwise than by a pick."""
        if path != self._path:
            self._stop()
        self._path, self._is_checked = path, False

    def complete(self) -> None:
        if (path := self._path) and not self._is_checked:
            self._stop()
            self._is_checked = True
            self._job = Job(
                tr("Checking the table of results"),
                lambda job: _stale_borings(path, job.reporter),
                self._begin,
                self._give_up,
                self._stop,
            ).start()

    def _begin(self, stale: list[int]) -> None:
        self.stale = stale
        if stale:
            self._timer.start(0)

    def _store_some(self) -> None:
        path, project, some = self._path, QgsProject.instance(), self.stale[:_BORINGS_AT_ONCE]
        if path is None:
            return
        try:
            refuse_if_editing(project, path)
            typed = typed_result_warnings(path, some)
            update_site(path, reduce_site, some)
        except PressuremeterError as error:
            self._give_up(str(error))
            return
        del self.stale[:_BORINGS_AT_ONCE]
        for warning in typed:
            self.warned.emit(warning)
        if not self.stale:
            self._timer.stop()
            reload_site(project, path)

    def _give_up(self, reason: str) -> None:
        self._stop()
        self._is_checked = True
        self.warned.emit(
            tr("The table of results may be out of date: run Reduce tests before you copy it. {reason}", reason=reason)
        )

    def _stop(self) -> None:
        if self._job:
            self._job.stop()
        self._timer.stop()
        self.stale, self._is_checked = [], False


def _stale_borings(path: Path, progress: Progress) -> list[int]:
    site = read_site(path, progress=progress.part(0, 0.5))
    reduced = reduce_site(site, progress=progress.part(0.5, 1))
    return [stored.id or 0 for stored, current in zip(site.borings, reduced.borings) if stored != current]
