"""What the panel shows: a site, one of its borings and one of its tests. All changes to picks go through here."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...pmt_core.errors import PressuremeterError, SiteError
from ...pmt_core.ground.set_aside import set_aside_from
from ...pmt_core.language import tr
from ...pmt_core.model.result import Result
from ...pmt_core.model.site import Boring, Picks, PressuremeterTest, SetAside, Site
from ...pmt_core.reduction.in_use import reduce_site, result_in_use, results_of
from ...pmt_core.reduction.reduce import Reduction, reduce_test
from ...pmt_core.reduction.setting import Setting, setting_of
from ...pmt_core.store.sites import boring_names, read_site, typed_result_warnings, update_site
from ...processing.project.open_sites import refuse_if_editing, reload_site
from ..background import Job
from .results_upkeep import ResultsUpkeep


@dataclass(frozen=True)
class TestView:
    test: PressuremeterTest
    setting: Setting
    reduction: Reduction | None
    result: Result
    """The one in use."""
    set_aside: Sequence[SetAside] = ()


@dataclass(frozen=True)
class _Edit:
    """An edit of a test's picks, or of a row that was set aside."""

    boring_id: int
    test_id: int | None
    before: Picks | SetAside
    after: Picks | SetAside

    def reversed(self) -> _Edit:
        return replace(self, before=self.after, after=self.before)

    def applied_to(self, site: Site) -> Site:
        for boring in site.borings:
            if isinstance(self.after, SetAside) and self.before in boring.set_aside:
                entries = tuple(self.after if entry == self.before else entry for entry in boring.set_aside)
                return replace(site, borings=(replace(boring, set_aside=entries),))
            if isinstance(self.after, Picks) and any(test.id == self.test_id for test in boring.tests):
                tests = tuple(replace(t, picks=self.after) if t.id == self.test_id else t for t in boring.tests)
                return replace(site, borings=(replace(boring, tests=tests),))
        raise SiteError(tr("That test is no longer in the site."))


class Session(QObject):
    site_changed = pyqtSignal()
    """Another site is open, or its data changed otherwise than by a pick."""
    boring_changed = pyqtSignal()
    test_changed = pyqtSignal()
    picks_stored = pyqtSignal()
    failed = pyqtSignal(str)
    warned = pyqtSignal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.path: Path | None = None
        self.names: dict[int, str] = {}
        self.site = Site()
        """With the one boring that is shown."""
        self.results: list[Result] = []
        self.test_index = 0
        self.view: TestView | None = None
        self.undoable: list[_Edit] = []
        self.redoable: list[_Edit] = []
        self.upkeep = ResultsUpkeep(self)
        self.upkeep.warned.connect(self.warned)

    @property
    def boring(self) -> Boring | None:
        return self.site.borings[0] if self.site.borings else None

    def open(self, path: Path | None, boring_id: int | None = None) -> None:
        """Open a site, or read the open one again and stay on the same test."""
        test_id = None
        if path != self.path:
            self.undoable, self.redoable = [], []
        elif boring_id is None and self.boring:
            boring_id, test_id = self.boring.id, self.view.test.id if self.view else None
        self.path, self.names = path, {}
        self.upkeep.follow(path)
        try:
            names = boring_names(path) if path else {}
            self.names = dict(sorted(names.items(), key=lambda item: _natural_order(item[1])))
        except PressuremeterError as error:
            self.failed.emit(str(error))
        self.site_changed.emit()
        self.show_boring(boring_id if boring_id in self.names else next(iter(self.names), None), test_id)

    def show_boring(self, boring_id: int | None, test_id: int | None = None) -> None:
        self.site = Site()
        try:
            if self.path and boring_id is not None:
                self.site = read_site(self.path, [boring_id])
        except PressuremeterError as error:
            self.failed.emit(str(error))
        boring = self.boring
        self.results = results_of(self.site, boring) if boring else []
        self.boring_changed.emit()
        ids = [test.id for test in boring.tests] if boring else []
        self.show_test(ids.index(test_id) if test_id in ids else 0)

    def show_test(self, index: int) -> None:
        tests = self.boring.tests if self.boring else ()
        self.test_index = max(0, min(index, len(tests) - 1))
        self.view = self._view_of(tests[self.test_index]) if tests else None
        self.test_changed.emit()

    def step_test(self, steps: int) -> None:
        self.show_test(self.test_index + steps)

    def step_boring(self, steps: int) -> None:
        ids = list(self.names)
        if self.boring and self.boring.id in ids and 0 <= (index := ids.index(self.boring.id) + steps) < len(ids):
            self.show_boring(ids[index])

    def preview(self, picks: Picks) -> None:
        """Show the test with these picks, and store nothing."""
        if self.view:
            self.view = self._view_of(replace(self.view.test, picks=picks))
            self.test_changed.emit()

    def pick(self, **changes: Any) -> None:
        if self.view:
            self.store(replace(self.view.test.picks, **changes))

    def store(self, picks: Picks) -> None:
        boring = self.boring
        if boring is None or boring.id is None or self.view is None or self.view.test.id is None:
            return
        edit = _Edit(boring.id, self.view.test.id, boring.tests[self.test_index].picks, picks)
        if edit.before == edit.after:
            self.show_test(self.test_index)
        else:
            self._record(edit)

    def accept_set_aside(self, boring_id: int, entry: SetAside) -> None:
        self._record(_Edit(boring_id, None, entry, replace(entry, is_reviewed=True)))

    def _record(self, edit: _Edit) -> None:
        if self._write(edit):
            self.undoable.append(edit)
            self.redoable.clear()
            self.picks_stored.emit()

    def undo(self) -> None:
        if self.undoable and self._write(self.undoable[-1].reversed()):
            self.redoable.append(self.undoable.pop())
            self.picks_stored.emit()

    def redo(self) -> None:
        if self.redoable and self._write(self.redoable[-1]):
            self.undoable.append(self.redoable.pop())
            self.picks_stored.emit()

    def change_site(self, change: Callable[[Site], Site], boring_ids: Sequence[int]) -> None:
        """Store a change to these borings, with the results that follow from it."""
        path = self._writable_path()
        typed = typed_result_warnings(path, boring_ids)
        update_site(path, lambda site: reduce_site(change(site)), boring_ids)
        reload_site(QgsProject.instance(), path)
        for warning in typed:
            self.warned.emit(warning)
        self.upkeep.complete()

    def add_boring(self, change: Callable[[Site], Site]) -> None:
        """It is checked against every other boring, so the whole site is read, in the background."""
        path = self._writable_path()
        Job.wait_for(tr("Adding the boring"), lambda job: update_site(path, change, reading=job.reporter))
        reload_site(QgsProject.instance(), path)
        self.upkeep.complete()

    def warn_of_typed_results(self) -> None:
        # A site that cannot be read is reported by whatever next uses it.
        with suppress(SiteError):
            for warning in typed_result_warnings(self.path) if self.path else ():
                self.warned.emit(warning)

    def _writable_path(self) -> Path:
        if self.path is None:
            raise SiteError(tr("No site is open. Import files, or open a site."))
        refuse_if_editing(QgsProject.instance(), self.path)
        return self.path

    def _write(self, edit: _Edit) -> bool:
        try:
            self.change_site(edit.applied_to, [edit.boring_id])
        except PressuremeterError as error:
            self.failed.emit(tr("The pick was not stored. {reason}", reason=error))
            self.show_test(self.test_index)
            return False
        self.show_boring(edit.boring_id, edit.test_id)
        return True

    def _view_of(self, test: PressuremeterTest) -> TestView:
        setting = setting_of(self.site, self.site.borings[0], test)
        reduction = reduce_test(test, self.site.probe_of(test), setting) if len(test.readings) else None
        result = result_in_use(test, reduction.result if reduction else None, setting)
        return TestView(test, setting, reduction, result, set_aside_from(self.site.borings[0], test))


def _natural_order(name: str) -> list[Any]:
    """SP2 before SP10."""
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(re.split(r"([0-9]{1,18})", name))]
