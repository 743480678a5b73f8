"""The `pmt` provider."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..pmt_core.language import tr
from . import algorithms
from .base import Algorithm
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


def algorithm_classes() -> Iterator[type[Algorithm]]:
    for found in pkgutil.iter_modules(algorithms.__path__):
        module = importlib.import_module(f"{algorithms.__name__}.{found.name}")
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Algorithm) and value.__module__ == module.__name__:
                yield value
