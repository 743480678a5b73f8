"""The ground model that the tab shows. The site is read once, in the background, and then follows each edit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...pmt_core.formations.model import GroundModel
from ...pmt_core.language import tr
from ...pmt_core.model.formations import including_those_named
from ...pmt_core.model.site import Site
from ...pmt_core.store.sites import read_site
from ..background import Job
from ..panel.session import Session


class GroundSource(QObject):
    changed = pyqtSignal()

    def __init__(self, session: Session, is_wanted: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self.session, self._is_wanted = session, is_wanted
        self.model: GroundModel | None = None
        """Of the whole site."""
        self.problem = ""
        """Why there is no model, once it is no longer being read."""
        self._path: Path | None = None
        self._is_stale = True
        self._job: Job | None = None
        session.site_changed.connect(self._read_again)
        session.ground_stored.connect(self._take_ground)
        session.picks_stored.connect(self._take_picks)

    def read_if_stale(self) -> None:
        if not (self._is_stale and self._is_wanted()):
            return
        self._is_stale, self._path, self.problem = False, self.session.path, ""
        if path := self._path:
            self._job = Job(
                tr("Reading the ground model"),
                lambda job: _model_of(path, job),
                self._take,
                self._give_up,
                lambda: self._give_up(tr("Cancelled.")),
            ).start()
        if self.model is None:
            self.changed.emit()

    def of_borings(self, boring_ids: set[int]) -> GroundModel | None:
        if self.model is None:
            return None
        site = self.model.site
        kept = [index for index, boring in enumerate(site.borings) if boring.id in boring_ids]
        borings = tuple(site.borings[index] for index in kept)
        return GroundModel(replace(site, borings=borings), [self.model.results[index] for index in kept])

    def edit(self, title: str, change: Callable[[Site], Site], boring_ids: list[int] | None) -> None:
        """See `Session.edit_ground`. A formation that only the strata name is lost to a reading of other borings."""
        is_all_stored = self.model is not None and all(one.id for one in self.model.site.formations)
        self.session.edit_ground(title, change, boring_ids if is_all_stored else None)

    def _read_again(self) -> None:
        if self._job:
            self._job.stop()
        self._job, self._is_stale = None, True
        if self.session.path != self._path:
            self.model = None
        self.read_if_stale()

    def _take(self, model: GroundModel) -> None:
        self._job, self.model = None, model
        self.changed.emit()

    def _give_up(self, reason: str) -> None:
        self._job, self.model, self.problem, self._is_stale = None, None, reason, True
        self.changed.emit()

    def _take_ground(self, stored: Site) -> None:
        if self.model:
            site, spans = self.model.site, {boring.id: boring.spans for boring in stored.borings}
            borings = tuple(replace(one, spans=spans[one.id]) if one.id in spans else one for one in site.borings)
            formations = including_those_named(stored.formations, (boring.spans for boring in borings))
            site = replace(site, borings=borings, formations=formations, typed_profiles=stored.typed_profiles)
            self.model = GroundModel(site, self.model.results)
            self.changed.emit()

    def _take_picks(self) -> None:
        """A pick changes only the boring that is shown."""
        shown = self.session.boring
        if self._job:
            # It may have read the site before the edit.
            self._read_again()
        elif self.model and shown:
            borings, results = list(self.model.site.borings), list(self.model.results)
            index = next((index for index, boring in enumerate(borings) if boring.id == shown.id), None)
            if index is not None and results[index] != self.session.results:
                borings[index] = replace(borings[index], tests=shown.tests)
                results[index] = self.session.results
                self.model = GroundModel(replace(self.model.site, borings=tuple(borings)), results)
                self.changed.emit()


def _model_of(path: Path, job: Job) -> GroundModel:
    model = GroundModel.of(read_site(path, progress=job.reporter.part(0, 0.6)), job.reporter.part(0.6, 1))
    # They are computed on first use, which would be on the main thread.
    _ = model.values
    return model
