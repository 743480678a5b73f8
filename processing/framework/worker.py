"""What an algorithm or a job needs in order to work in one of QGIS's threads."""

from __future__ import annotations

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsExpressionContext, QgsExpressionContextUtils, QgsProject

SHORT_TURN = 0.0002
"""Seconds for which a worker may keep the interpreter from the window. Python's own figure is 0.005."""
_NEVER = 2**30

_counting = threading.Lock()
_turns_before: list[float] = []
"""One for each worker at work. The first is the interpreter's own."""


@contextmanager
def as_worker() -> Iterator[None]:
    """Enter it before importing SciPy or matplotlib."""
    _keep_thread_state()
    with _short_turns():
        yield


@contextmanager
def no_full_collections() -> Iterator[None]:
    """Python would search all the rows so far for garbage, again and again. It still collects what is short-lived."""
    young, middle, old = gc.get_threshold()
    if old == _NEVER:  # Another run began first, and will put it back.
        yield
        return
    gc.set_threshold(young, middle, _NEVER)
    try:
        yield
    finally:
        gc.set_threshold(young, middle, old)


def _keep_thread_state() -> None:
    """Python's state for this thread then outlives the present call from QGIS.

    pybind11 remembers the state of the thread that first imports one of its modules. PyQt frees that state when the
    call returns, so the next task or step of a model in the same thread crashed QGIS:
    https://github.com/pybind/pybind11/issues/2888. An Ensure that is never released holds it.
    """
    import ctypes

    if ensure := getattr(ctypes.pythonapi, "PyGILState_Ensure", None):
        ensure()


@contextmanager
def _short_turns() -> Iterator[None]:
    """Every call to QGIS gives the interpreter away, so a click would wait out hundreds of a worker's turns."""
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

    Given none, Processing asks the project for them. It builds them on demand, with no lock, and QGIS crashes if the
    map is asking too.
    """
    scopes = QgsExpressionContext()
    scopes.appendScope(QgsExpressionContextUtils.globalScope())
    scopes.appendScope(QgsExpressionContextUtils.projectScope(project))
    return scopes
