"""The `pmt` provider."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..pmt_core.language import tr
from . import algorithms
from .base import Algorithm
from .example_models import MODELS, ExampleModel
from .icons import icon


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "pmt"

    def name(self) -> str:
        return tr("Pressuremeter")

    def icon(self) -> QIcon:
        return icon("pressuremeter")

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
        if QgsApplication.processingRegistry().providerById(self.id()) is self:
            self._add_models()

    def register(self) -> None:
        """A model finds its steps through the registry, which takes a provider only after loading it."""
        if QgsApplication.processingRegistry().addProvider(self):
            self._add_models()
            self.algorithmsLoaded.emit()

    def _add_models(self) -> None:
        for stem in MODELS:
            self.addAlgorithm(ExampleModel(stem))


def algorithm_classes() -> Iterator[type[Algorithm]]:
    for found in pkgutil.iter_modules(algorithms.__path__):
        module = importlib.import_module(f"{algorithms.__name__}.{found.name}")
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Algorithm) and value.__module__ == module.__name__:
                yield value
