"""What the panel shows: a site, one of its borings and one of its tests. Its one history holds all that is edited."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...pmt_core.errors import ChangedSinceError, PressuremeterError, SiteError
from ...pmt_core.formations.changes import GroundChange
from ...pmt_core.ground.set_aside import set_aside_from
from ...pmt_core.language import tr
from ...pmt_core.model.result import Result
from ...pmt_core.model.site import Boring, Picks, PressuremeterTest, SetAside, Site
from ...pmt_core.reduction.in_use import reduce_site, result_in_use, results_of
from ...pmt_core.reduction.reduce import Reduction, reduce_test
from ...pmt_core.reduction.setting import Setting, setting_of
from ...pmt_core.store.sites import boring_names, read_site, typed_result_warnings, update_ground, update_site
from ...processing.project.open_sites import refuse_if_editing, reload_site
from ..background import Job
from .results_upkeep import ResultsUpkeep

MOST_BORINGS_AT_ONCE = 60
"""An edit of the formations of more borings than this is stored in the background."""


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
    is_replayed: bool = False
    """It is undone or redone, so the site may hold newer picks than it knows of."""

    @property
    def title(self) -> str:
        return tr("Edit a test")

    def reversed(self) -> _Edit:
        return replace(self, before=self.after, after=self.before, is_replayed=True)

    def applied_to(self, site: Site) -> Site:
        for boring in site.borings:
            if isinstance(self.after, SetAside) and self.before in boring.set_aside:
                entries = tuple(self.after if entry == self.before else entry for entry in boring.set_aside)
                return replace(site, borings=(replace(boring, set_aside=entries),))
            if isinstance(self.after, Picks) and (
                test := next((t for t in boring.tests if t.id == self.test_id), None)
            ):
                if self.is_replayed and not (_agree(test.picks, self.before) or _agree(test.picks, self.after)):
                    raise ChangedSinceError(boring.name)
                tests = tuple(replace(t, picks=self.after) if t.id == self.test_id else t for t in boring.tests)
                return replace(site, borings=(replace(boring, tests=tests),))
        raise SiteError(tr("That test is no longer in the site."))


def _agree(stored: Picks, known: Picks | SetAside) -> bool:
    """But for the rounding of a number that is stored, and for an empty text."""
    return all(
        math.isclose(own, other) if isinstance(own, float) and other else (own or None) == (other or None)
        for own, other in zip(vars(stored).values(), vars(known).values())
    )


@dataclass(frozen=True)
class _GroundEdit:
    """An edit of formations or of typed profiles."""

    title: str
    change: GroundChange
    boring_ids: Sequence[int] | None
    """Those that must be read to undo it. None is all."""

    def reversed(self) -> _GroundEdit:
        return replace(self, change=self.change.reversed())


class Session(QObject):
    site_changed = pyqtSignal()
    """Another site is open, or its data changed otherwise than by an edit in the panel."""
    boring_changed = pyqtSignal()
    test_changed = pyqtSignal()
    picks_stored = pyqtSignal()
    """An edit was stored, undone or redone, whether of picks or of the ground model."""
    ground_stored = pyqtSignal(object)
    """Before that, for the ground model: the site as it is now, with the borings that were read and no tests."""
    chosen_changed = pyqtSignal()
    busy = pyqtSignal(bool)
    """The panel waits for a job."""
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
        self.chosen: set[int] = set()
        """The borings that are selected on the map."""
        self.undoable: list[_Edit | _GroundEdit] = []
        self.redoable: list[_Edit | _GroundEdit] = []
        """The last of each list is the last edit that was made in the other direction."""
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

    def choose(self, boring_ids: set[int]) -> None:
        if boring_ids != self.chosen:
            self.chosen = boring_ids
            self.chosen_changed.emit()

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

    def edit_ground(self, title: str, change: Callable[[Site], Site], boring_ids: Sequence[int] | None) -> None:
        """Store a change to the formations or the typed profiles, or raise its refusal.

        `change` is given the site as it is stored, with these borings or else all, and without their tests.
        """
        path, made = self.path, self._store_ground(change, boring_ids)
        if made and path == self.path:
            self._remember(_GroundEdit(title, made, None if made.changes_names else boring_ids))

    @contextmanager
    def waiting(self) -> Iterator[None]:
        """Round `Job.wait_for`, where no dialog keeps the engineer from starting another edit."""
        self.busy.emit(True)
        try:
            yield
        finally:
            self.busy.emit(False)

    def _record(self, edit: _Edit) -> None:
        try:
            self._write(edit)
        except PressuremeterError as error:
            self.failed.emit(tr("The pick was not stored. {reason}", reason=error))
            self.show_test(self.test_index)
        else:
            self._remember(edit)

    def _remember(self, edit: _Edit | _GroundEdit) -> None:
        self.undoable.append(edit)
        self.redoable.clear()
        self.picks_stored.emit()

    def undo(self) -> None:
        self._take_back(self.undoable, self.redoable)

    def redo(self) -> None:
        self._take_back(self.redoable, self.undoable)

    def _take_back(self, history: list[_Edit | _GroundEdit], other: list[_Edit | _GroundEdit]) -> None:
        if not history:
            return
        edit = history[-1].reversed()
        try:
            self._write(edit)
        except ChangedSinceError as error:
            # It would otherwise bar the way to the edits before it.
            history.pop()
            self.failed.emit(tr("This step is passed over: {step}. {reason}", step=edit.title, reason=error))
            self.open(self.path)
        except PressuremeterError as error:
            self.failed.emit(tr("Nothing was changed. {reason}", reason=error))
        else:
            history.pop()
            other.append(edit)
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

    def _write(self, edit: _Edit | _GroundEdit) -> None:
        if isinstance(edit, _GroundEdit):
            self._store_ground(edit.change.applied_to, edit.boring_ids)
        else:
            self.change_site(edit.applied_to, [edit.boring_id])
            self.show_boring(edit.boring_id, edit.test_id)

    def _store_ground(self, change: Callable[[Site], Site], boring_ids: Sequence[int] | None) -> GroundChange:
        path = self._writable_path()
        if len(self.names if boring_ids is None else boring_ids) <= MOST_BORINGS_AT_ONCE:
            before, after = update_ground(path, change, boring_ids)
        else:
            with self.waiting():
                before, after = Job.wait_for(
                    tr("Storing the formations"), lambda _: update_ground(path, change, boring_ids)
                )
        made = GroundChange.between(before, after)
        reload_site(QgsProject.instance(), path)
        if path == self.path:
            self.ground_stored.emit(after)
            shown = self.boring.id if self.boring else None
            # A boundary that is put back is shown.
            touched = list(made.after.spans)
            self.show_boring(touched[0] if len(touched) == 1 else shown, self.view.test.id if self.view else None)
        return made

    def _view_of(self, test: PressuremeterTest) -> TestView:
        setting = setting_of(self.site, self.site.borings[0], test)
        reduction = reduce_test(test, self.site.probe_of(test), setting) if len(test.readings) else None
        result = result_in_use(test, reduction.result if reduction else None, setting)
        return TestView(test, setting, reduction, result, set_aside_from(self.site.borings[0], test))


def _natural_order(name: str) -> list[Any]:
    """SP2 before SP10."""
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(re.split(r"([0-9]{1,18})", name))]
