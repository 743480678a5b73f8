"""The `pmt` provider."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterator

from qgis.core import QgsApplication

from . import algorithms
from .base import Algorithm
from .example_models import MODELS, ExampleModel
from .unloading import LastingProvider, NamedProvider


class Provider(NamedProvider):
    def __init__(self) -> None:
        super().__init__()
        self.lasting = LastingProvider()

    def unload(self) -> None:
        self.lasting.end_work()

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
        for stem in MODELS:
            self.addAlgorithm(ExampleModel(stem))
        if QgsApplication.processingRegistry().providerById(self.id()) is self:
            self.read_models()

    def register(self) -> None:
        QgsApplication.processingRegistry().addProvider(self)
        self.read_models()

    def read_models(self) -> None:
        """A model finds its steps through the registry, which takes a provider only after loading it."""
        for algorithm in self.algorithms():
            if isinstance(algorithm, ExampleModel) and not algorithm.parameterDefinitions():
                algorithm.read()


def algorithm_classes() -> Iterator[type[Algorithm]]:
    names = [found.name for found in pkgutil.iter_modules(algorithms.__path__)]
    # QGIS does not see what importlib imports, and would keep those modules when it unloads the plugin.
    package = __import__(algorithms.__name__, fromlist=names)
    for module in (getattr(package, name) for name in names):
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Algorithm) and value.__module__ == module.__name__:
                yield value
