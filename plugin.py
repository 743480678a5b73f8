"""The plugin's entry. It registers things and computes nothing."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTimer

from .pmt_core.language import set_language

if TYPE_CHECKING:
    from .processing.provider import Provider


class PressuremeterPlugin:
    def __init__(self, iface: Any) -> None:
        # Only the translation follows `qgis --lang`. qgis_process has none.
        set_language(QgsApplication.instance().translation() or QgsApplication.locale())
        self.iface = iface
        self.provider: Provider | None = None
        self.commands: Any = None

    def initProcessing(self) -> None:
        self._add_provider()
        self._read_models()

    def initGui(self) -> None:
        from .ui.collector import CollectorPause

        # Imports leave no garbage, but make enough objects to set off a search for it through all of QGIS's.
        collector = CollectorPause()
        collector.begin(1000)
        try:
            from .ui.commands import Commands

            self._add_provider()
            self.commands = Commands(self.iface)
        finally:
            collector.end()
        # Until then the models are listed and can be run, and only their parameters are missing from the registry.
        self.iface.initializationCompleted.connect(self._read_models_soon)
        if self.iface.mainWindow().isVisible():
            self._read_models_soon()

    def unload(self) -> None:
        if self.commands is not None:
            self.iface.initializationCompleted.disconnect(self._read_models_soon)
            self.commands.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.commands = self.provider = None

    def _add_provider(self) -> None:
        from .processing.provider import Provider

        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def _read_models_soon(self) -> None:
        QTimer.singleShot(0, self._read_models)

    def _read_models(self) -> None:
        if self.provider is not None:
            self.provider.read_models()
