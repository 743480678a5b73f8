"""The hint or the warning at the end of the panel's toolbar."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtWidgets import QLabel, QSizePolicy


class Status(QLabel):
    """Where the toolbar has no room for it, a hint is left out, and a warning goes to `banner`, a row of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.banner, self._is_warning = QLabel(), False
        self.banner.hide()
        self.setIndent(10)
        self.setWordWrap(True)
        self.setMinimumWidth(1)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def say(self, html: str, is_warning: bool = False) -> None:
        self._is_warning = is_warning
        self.setText(html)
        self.banner.setText(html)
        self._suit_room()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._suit_room()

    def paintEvent(self, event: Any) -> None:
        if self._fits():
            super().paintEvent(event)

    def _fits(self) -> bool:
        """In two lines. Rich text is a little taller than its lines."""
        return self.heightForWidth(self.width()) < 2.6 * self.fontMetrics().lineSpacing()

    def _suit_room(self) -> None:
        self.banner.setVisible(self._is_warning and not self._fits())
