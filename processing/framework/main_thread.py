"""Work that only the main thread may do, asked for by a worker in pieces, between which the window is drawn.

Projects, their layers and layouts are not thread-safe: QGIS flags its own algorithms that export one NoThreading.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, Qt, pyqtSignal, pyqtSlot

from ...pmt_core.errors import CancelledError
from . import compat

T = TypeVar("T")
Stages = Generator[None, None, T]
"""It yields wherever the window may have its turn, and the user may then have changed anything."""


class MainThreadBusyError(Exception):
    """The main thread is handling no events, as when a script waits there for the worker itself."""


class _Courier(QObject):
    sent = pyqtSignal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.moveToThread(QCoreApplication.instance().thread())
        self.sent.connect(self._do, Qt.ConnectionType.QueuedConnection)

    def send(self, work: Callable[[], T]) -> Future[T]:
        answer: Future[T] = Future()
        self.sent.emit(work, answer)
        return answer

    @pyqtSlot(object, object)
    def _do(self, work: Callable[[], T], answer: Future[T]) -> None:
        if answer.set_running_or_notify_cancel():
            try:
                answer.set_result(work())
            except Exception as error:  # It is raised in the thread that asked.
                answer.set_exception(error)


_couriers: list[_Courier] = []


def _send(work: Callable[[], T]) -> Future[T]:
    if not _couriers:
        _couriers.append(_Courier())
    return _couriers[0].send(work)


def on_main_thread(work: Callable[[], T], feedback: Any, patience: float = math.inf) -> T:
    """Cancelling ends the wait, and not the work. Work that has not begun within `patience` seconds is withdrawn."""
    if compat.is_main_thread():
        return work()
    answer, deadline = _send(work), time.monotonic() + patience
    while True:
        is_done = bool(wait([answer], 0.1).done)
        if feedback.isCanceled():
            raise CancelledError
        if is_done:
            return answer.result()
        if time.monotonic() > deadline and answer.cancel():
            raise MainThreadBusyError


def in_stages(stages: Stages[T], feedback: Any, patience: float = math.inf) -> T:
    """Takes each stage on the main thread, and returns what `stages` returns."""
    returned: list[T] = []

    def advance() -> None:
        try:
            next(stages)
        except StopIteration as end:
            returned.append(end.value)

    try:
        while not returned:
            on_main_thread(advance, feedback, patience)
    except (CancelledError, MainThreadBusyError):
        _send(stages.close)
        raise
    return returned[0]
