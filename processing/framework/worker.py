"""What an algorithm or a job needs in order to work in one of QGIS's threads."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsExpressionContext, QgsExpressionContextUtils, QgsProject

SHORT_TURN = 0.0002
"""Seconds for which a worker may keep the interpreter from the window. Python's own figure is 0.005."""

_counting = threading.Lock()
_turns_before: list[float] = []
"""One for each worker at work. The first is the interpreter's own."""


@contextmanager
def as_worker() -> Iterator[None]:
    """A worker enters this before it imports SciPy or matplotlib. Both of its measures affect the whole process."""
    _keep_thread_state()
    with _short_turns():
        yield


def _keep_thread_state() -> None:
    """Makes Python's state for this thread outlive the present call from QGIS.

    pybind11 remembers the state of the thread that first imports one of its modules, and PyQt frees that state when
    the call returns: https://github.com/pybind/pybind11/issues/2888. The next step of a model in the same thread then
    crashes QGIS. SciPy 1.15 shows this, and 1.10 does not. An Ensure that is never released keeps the state.
    """
    import ctypes

    if ensure := getattr(ctypes.pythonapi, "PyGILState_Ensure", None):
        ensure()


@contextmanager
def _short_turns() -> Iterator[None]:
    """Makes a worker hand the interpreter back to the window sooner.

    The window gives the interpreter away at every call to QGIS, and then waits for the worker's turn to end. With
    Python's usual turns, a click on a boring takes six times as long while a worker is busy.
    """
    with _counting:
        _turns_before.append(sys.getswitchinterval())
        sys.setswitchinterval(SHORT_TURN)
    try:
        yield
    finally:
        with _counting:
            sys.setswitchinterval(_turns_before.pop())


def scopes_for_workers(project: QgsProject | None) -> QgsExpressionContext:
    """The variables of QGIS and of the project, for expressions. Call it on the main thread.

    Without them, Processing asks the project for them from the worker. The project builds them on demand, with no lock,
    and QGIS crashes if the main thread is asking too.
    """
    scopes = QgsExpressionContext()
    scopes.appendScope(QgsExpressionContextUtils.globalScope())
    scopes.appendScope(QgsExpressionContextUtils.projectScope(project))
    return scopes
