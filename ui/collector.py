"""Keeping Python's garbage collector out of short waits. In QGIS, a full collection takes as long as a click may."""

from __future__ import annotations

import gc

from qgis.PyQt.QtCore import QTimer


class CollectorPause:
    """It leaves the collector as it found it."""

    def __init__(self) -> None:
        self._is_holding = False
        self._timer = QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.end)

    def begin(self, milliseconds: int) -> None:
        """For so long at most. A pause that is under way is not made longer."""
        if gc.isenabled():
            gc.disable()
            self._is_holding = True
            self._timer.start(milliseconds)

    def end(self) -> None:
        self._timer.stop()
        if self._is_holding:
            self._is_holding = False
            gc.enable()
