"""The `pmt` provider."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import QgsApplication

from .algorithms.borings import acceptance, depth_to_strength, parameter, section, specific_settlement
from .algorithms.buildings import differential_settlement, support_settlement
from .algorithms.data import assess, export, import_files, reduce, report, run_cases
from .algorithms.footings import footing, load_settlement, raft, size_footing
from .algorithms.ground import formations, propose_formations
from .algorithms.lateral_piles import lateral_pile
from .algorithms.loaded_areas import ground_settlement
from .algorithms.maps import contour, gradient, suggest_borings, variability, zones
from .algorithms.piles import pile, pile_group, pile_settlement, size_pile
from .algorithms.walls import wall
from .example_models import MODELS, ExampleModel
from .framework.base import Algorithm
from .framework.unloading import LastingProvider, NamedProvider

_MODULES = (
    *(assess, import_files, reduce, export, report),
    *(propose_formations, formations),
    *(specific_settlement, parameter, depth_to_strength, section),
    *(contour, variability, gradient, zones, suggest_borings),
    *(differential_settlement, support_settlement, acceptance),
    ground_settlement,
    *(footing, size_footing, load_settlement, raft),
    *(pile, size_pile, pile_settlement, pile_group),
    *(lateral_pile, wall),
    run_cases,
)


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
    for module in _MODULES:
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Algorithm) and value.__module__ == module.__name__:
                yield value
