"""A guard against a crash of SciPy and matplotlib in QGIS's worker threads."""

from __future__ import annotations

import ctypes


def keep_thread_state() -> None:
    """Python's state for this thread then outlives the present call from QGIS. Call it before importing either.

    pybind11 remembers the state of the thread that first imports one of its modules. PyQt frees that state when the
    call returns, so the next task or step of a model in the same thread crashed QGIS:
    https://github.com/pybind/pybind11/issues/2888. An Ensure that is never released holds it.
    """
    if ensure := getattr(ctypes.pythonapi, "PyGILState_Ensure", None):
        ensure()
