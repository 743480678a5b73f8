"""The plugin's entry. It registers things and computes nothing."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .pmt_core.language import set_language
from .processing.provider import Provider


class PressuremeterPlugin:
    def __init__(self, iface: Any) -> None:
        set_language(QgsApplication.locale())
        self.iface = iface
        self.provider: Provider | None = None
        self.commands: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            self.provider.register()

    def initGui(self) -> None:
        from .ui.commands import Commands

        self.initProcessing()
        self.commands = Commands(self.iface)

    def unload(self) -> None:
        if self.commands is not None:
            self.commands.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.commands = self.provider = None
