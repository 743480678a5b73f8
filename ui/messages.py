"""Messages in QGIS's bar."""

from __future__ import annotations

import html
from typing import Any

from qgis.core import Qgis

TITLE = "Pressuremeter"


class Messages:
    def __init__(self, iface: Any) -> None:
        self.iface = iface

    def tell(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Success, 5)

    def warn(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Warning, 0)

    def _push(self, text: str, level: Any, seconds: int) -> None:
        # The bar shows HTML, and messages quote users' text.
        self.iface.messageBar().pushMessage(TITLE, html.escape(text, quote=False), level, seconds)
