"""Long work, off the main thread, in QGIS's task bar where it shows progress and can be cancelled."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback, QgsTask
from qgis.PyQt.QtCore import QEventLoop, Qt

from ..pmt_core.errors import CancelledError, PressuremeterError
from ..pmt_core.progress import Progress
from ..processing import compat
from ..processing.thread_state import keep_thread_state


class Job(QgsTask):
    # The task manager owns the C++ object, but forgets the Python half unless something holds it.
    running: set[Job] = set()  # noqa: RUF012

    def __init__(
        self, title: str, work: Callable[[Job], Any], done: Callable[[Any], None], failed: Callable[[str], None]
    ) -> None:
        super().__init__(title, compat.QUIET_TASK)
        self.work, self.done, self.failed = work, done, failed
        self.feedback = QgsProcessingFeedback()
        self.feedback.progressChanged.connect(self.setProgress, Qt.ConnectionType.DirectConnection)
        self.reporter = Progress(lambda share: self.setProgress(100 * share), self.isCanceled)
        self.outcome: Any = None
        self.error: Exception | None = None

    def start(self) -> Job:
        self.running.add(self)
        QgsApplication.taskManager().addTask(self)
        return self

    def run(self) -> bool:
        keep_thread_state()
        try:
            self.outcome = self.work(self)
        except Exception as error:  # It is passed on, on the main thread.
            self.error = error
        return self.error is None or isinstance(self.error, (PressuremeterError, QgsProcessingException))

    def cancel(self) -> None:
        self.feedback.cancel()
        super().cancel()

    def stop(self) -> None:
        """As `cancel`, for a job that may be over, and so deleted."""
        if self in self.running:
            self.cancel()

    def finished(self, result: bool) -> None:
        self.running.discard(self)
        if self.feedback.isCanceled() or isinstance(self.error, CancelledError):
            return
        try:
            if self.error is not None:
                raise self.error
            self.done(self.outcome)
        except (PressuremeterError, QgsProcessingException) as error:
            self.failed(str(error))

    @classmethod
    def wait_for(cls, title: str, work: Callable[[Job], Any]) -> None:
        """For a modal dialog. The window goes on being drawn, and what `work` raises is raised here."""
        loop, job = QEventLoop(), cls(title, work, lambda outcome: None, lambda reason: None)
        job.taskCompleted.connect(loop.quit)
        job.taskTerminated.connect(loop.quit)
        job.start()
        loop.exec()
        if job.error is not None or job.outcome is None:
            raise job.error or CancelledError()

    @classmethod
    def cancel_all(cls) -> None:
        for job in list(cls.running):
            job.cancel()
