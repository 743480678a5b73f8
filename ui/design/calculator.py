"""Keeping the design on show up to date with its inputs and its ground, without holding up the window."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...pmt_core.language import tr
from ...processing.framework.design.designer import Design
from ..background import Job
from .trial import Answer, Trial

LONGEST_WAIT = 0.25
"""After a design that took more seconds than this, the next is made in the background."""
PAUSE = 200
"""Milliseconds without a change, after which work starts in the background."""


class Calculator(QObject):
    """Whatever it holds is of the present trial: `drop` forgets it all, and stops the work that is under way."""

    answered = pyqtSignal()
    compared = pyqtSignal()
    failed = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.trial: Trial | None = None
        self.answer: Answer | None = None
        self.others: list[Design[Any]] | None = None
        """A design by each method."""
        self._seconds: dict[str, float] = {}
        self._jobs: list[Job] = []
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._go_on)

    @property
    def is_busy(self) -> bool:
        return self._pause.isActive() or any(job in Job.running for job in self._jobs)

    def drop(self) -> None:
        self._pause.stop()
        while self._jobs:
            self._jobs.pop().stop()
        self.trial = self.answer = self.others = None

    def start(self, trial: Trial) -> None:
        self.drop()
        self.trial = trial
        if self._seconds.get(trial.algorithm.NAME, 0.0) <= LONGEST_WAIT:
            self._take(trial.answer())
        else:
            self._pause.start(PAUSE)

    def in_background(self, title: str, work: Callable[[], Any], done: Callable[[Any], None]) -> None:
        """`done` is not called if the trial is dropped first."""
        job = Job(title, lambda job: work(), done, self.failed.emit, lambda: self.failed.emit(tr("Cancelled.")))
        self._jobs.append(job.start())

    def _take(self, answer: Answer) -> None:
        if self.trial:
            self._seconds[self.trial.algorithm.NAME], self.answer = answer.seconds, answer
            self._pause.start(PAUSE)
            self.answered.emit()

    def _go_on(self) -> None:
        trial, answer = self.trial, self.answer
        if trial and answer is None:
            self.in_background(tr("Designing"), trial.answer, self._take)
        elif trial and answer:
            self.in_background(tr("Methods side by side"), lambda: trial.by_every_method(answer.design), self._compare)

    def _compare(self, others: list[Design[Any]]) -> None:
        self.others = others
        self.compared.emit()
