"""Long work, off the main thread, in QGIS's task bar where it shows progress and can be cancelled."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback, QgsTask
from qgis.PyQt.QtCore import QEventLoop, Qt

from ..pmt_core.errors import CancelledError, PressuremeterError
from ..pmt_core.libraries import library_errors
from ..pmt_core.progress import Progress
from ..processing.framework import compat
from ..processing.framework.unloading import ended_by_unloading
from ..processing.framework.worker import as_worker

_EXPECTED = (PressuremeterError, QgsProcessingException)


class Job(QgsTask):
    """One of `on_done`, `on_failed` and `on_cancelled` is called on the main thread, unless the job was stopped."""

    # The task manager owns the C++ object, but forgets the Python half unless something holds it.
    running: set[Job] = set()  # noqa: RUF012

    def __init__(
        self,
        title: str,
        work: Callable[[Job], Any],
        on_done: Callable[[Any], None],
        on_failed: Callable[[str], None],
        on_cancelled: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(title, compat.QUIET_TASK)
        self._work, self._on_done, self._on_failed, self._on_cancelled = work, on_done, on_failed, on_cancelled
        self.feedback = QgsProcessingFeedback()
        self.feedback.progressChanged.connect(self.setProgress, Qt.ConnectionType.DirectConnection)
        self.reporter = Progress(lambda share: self.setProgress(100 * share), self.isCanceled)
        self._outcome: Any = None
        self._error: Exception | None = CancelledError()
        """A job that is cancelled in the queue never runs."""
        self._is_stopped = False

    def start(self) -> Job:
        self.running.add(self)
        QgsApplication.taskManager().addTask(self)
        return self

    def run(self) -> bool:
        """False only for a fault of the plugin's, since QGIS announces it as a failed task."""
        try:
            with ended_by_unloading(self.feedback), as_worker(), library_errors():
                self._outcome, self._error = self._work(self), None
        except Exception as error:  # It is passed on, on the main thread.
            self._error = error
        return self._error is None or isinstance(self._error, _EXPECTED)

    def cancel(self) -> None:
        self.feedback.cancel()
        super().cancel()

    def stop(self) -> None:
        """Cancel a job whose outcome is no longer wanted. It may be over, and so deleted."""
        if self in self.running:
            self._is_stopped = True
            self.cancel()

    def finished(self, result: bool) -> None:
        self.running.discard(self)
        # They may hold a whole site, and the job's owner keeps the job.
        outcome, error, self._outcome, self._error = self._outcome, self._error, None, None
        if self._is_stopped:
            return
        if error is not None and self.feedback.isCanceled():
            self._on_cancelled()
            return
        try:
            if error is not None:
                raise error
            with library_errors():
                self._on_done(outcome)
        except _EXPECTED as refusal:
            self._on_failed(str(refusal))

    @classmethod
    def wait_for(cls, title: str, work: Callable[[Job], Any]) -> Any:
        """Runs a job and waits for what it returns, for a modal dialog or a disabled panel.

        The window goes on being drawn, and a refusal or a cancellation is raised here.
        """
        loop, done, refusals = QEventLoop(), list[Any](), list[PressuremeterError]()

        def keeping_refusal(job: Job) -> Any:
            try:
                return work(job)
            except PressuremeterError as refusal:
                refusals.append(refusal)
                raise

        job = cls(title, keeping_refusal, done.append, lambda reason: refusals.append(PressuremeterError(reason)))
        job.taskCompleted.connect(loop.quit)
        job.taskTerminated.connect(loop.quit)
        job.start()
        loop.exec()
        if not done:
            raise refusals[0] if refusals else CancelledError()
        return done[0]

    @classmethod
    def stop_all(cls) -> None:
        for job in list(cls.running):
            job.stop()
