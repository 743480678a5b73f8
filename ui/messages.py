"""Messages in QGIS's bar."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

from qgis.core import Qgis
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QPushButton

from ..pmt_core.language import marked, tr

TITLE = marked("Pressuremeter")
OFFER = "PressuremeterOffer"


class Messages:
    def __init__(self, iface: Any) -> None:
        self.iface = iface

    def tell(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Success, 5)

    def warn(self, text: str) -> None:
        self._push(text, Qgis.MessageLevel.Warning, 0)

    def offer(self, text: str, title: str, command: Callable[[], None]) -> None:
        bar, button = self.iface.messageBar(), QPushButton(title)
        # The bar's items go when a project is closed, so the command waits until this click is over.
        button.clicked.connect(lambda: QTimer.singleShot(0, command))
        message = bar.createMessage(tr(TITLE), html.escape(text, quote=False))
        message.layout().addWidget(button)
        message.setObjectName(OFFER)
        bar.pushWidget(message, Qgis.MessageLevel.Success, 0)

    def withdraw_offers(self) -> None:
        bar = self.iface.messageBar()
        for message in bar.items():
            if message.objectName() == OFFER:
                bar.popWidget(message)

    def _push(self, text: str, level: Any, seconds: int) -> None:
        # The bar shows HTML, and messages quote users' text.
        self.iface.messageBar().pushMessage(tr(TITLE), html.escape(text, quote=False), level, seconds)
