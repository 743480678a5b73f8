"""Processing's dialogs, tasks and models keep their copies of an algorithm when the plugin is unloaded.

A copy points to its provider, which QGIS deletes. And whatever it imported afterwards would be of another version.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ...pmt_core.language import marked, tr
from .icons import icon

UNLOADED = marked(
    "The Pressuremeter plugin was switched off or upgraded. Close this window, and open the algorithm again."
)
LONGEST_WAIT = 30
"""Seconds for which unloading waits for the work that it has cancelled."""

_changes = threading.Condition()
_at_work: list[tuple[int, Any]] = []
"""The thread and the feedback of each piece of work."""


class NamedProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "pmt"

    def name(self) -> str:
        return tr("Pressuremeter")

    def icon(self) -> QIcon:
        return icon("pressuremeter")


class LastingProvider(NamedProvider):
    """The provider of every copy of an algorithm. It is in no registry, and lives as long as QGIS."""

    def __init__(self) -> None:
        super().__init__(QgsApplication.instance())
        self.is_unloaded = False

    def loadAlgorithms(self) -> None:
        """This provider lists no algorithms."""

    def end_work(self) -> None:
        """Cancels what other threads are doing, and waits for it."""
        own = threading.get_ident()
        with _changes:
            self.is_unloaded = True
            for _, feedback in _at_work:
                feedback.cancel()
            _changes.wait_for(lambda: all(thread == own for thread, _ in _at_work), LONGEST_WAIT)


def outlive_provider(algorithm: Any) -> None:
    """Call it from `initAlgorithm`, where a copy already has its provider and the registry's own algorithm has none
    yet.
    """
    provider = algorithm.provider()
    if provider is not None:
        # QGIS owns the C++ object, but forgets the Python half unless something holds it.
        algorithm.lasting_provider = getattr(provider, "lasting", provider)
        algorithm.setProvider(algorithm.lasting_provider)


def is_unloaded(algorithm: Any) -> bool:
    return bool(getattr(algorithm.provider(), "is_unloaded", False))


def refuse_if_unloaded(algorithm: Any) -> None:
    if is_unloaded(algorithm):
        raise QgsProcessingException(tr(UNLOADED))


@contextmanager
def ended_by_unloading(feedback: Any) -> Iterator[None]:
    work = threading.get_ident(), feedback
    with _changes:
        _at_work.append(work)
    try:
        yield
    finally:
        with _changes:
            _at_work.remove(work)
            _changes.notify_all()


@contextmanager
def while_loaded(algorithm: Any, feedback: Any) -> Iterator[None]:
    """A run that unloading has cancelled, or that waited in the queue until then, says why it failed."""
    with ended_by_unloading(feedback):
        refuse_if_unloaded(algorithm)
        try:
            yield
        except QgsProcessingException:
            refuse_if_unloaded(algorithm)
            raise
