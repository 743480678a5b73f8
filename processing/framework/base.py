"""What every algorithm of the provider shares."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, NamedTuple

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingOutputString,
    QgsProcessingParameterNumber,
    QgsProject,
)
from qgis.PyQt.QtGui import QIcon

from ...pmt_core.errors import PressuremeterError
from ...pmt_core.language import marked, tr
from ...pmt_core.libraries import library_errors
from ..project.presentation import Presentation, when_loaded
from ..project.recipe import Recipe
from . import compat
from .crs_cache import read_systems_of_inputs
from .icons import icon
from .run import Run
from .unloading import UNLOADED, is_unloaded, outlive_provider, while_loaded
from .worker import as_worker

DATA = ("data", marked("Site data"))
MAPS = ("maps", marked("Maps"))


class Outcome(NamedTuple):
    """What a run gave, with all it takes to show its layers."""

    results: dict[str, Any]
    presentations: dict[str, Presentation]
    """By the name of the output."""
    recipe: Recipe

    def present(self, output: str, layer: Any, project: QgsProject | None) -> None:
        from ..cartography.crowding import introduce

        self.presentations[output].apply(layer)
        self.recipe.attach(layer, output, project)
        if project:
            introduce(layer, project)

    def present_loaded(self, output: str, layer: Any, project: QgsProject | None) -> None:
        from ..project.layer_order import arrange_soon

        self.present(output, layer, project)
        recipe = Recipe.read(layer)
        if project and recipe and compat.is_desktop():
            arrange_soon(project, layer.id(), recipe.parameters.get("INPUT"))


def optional_number(name: str, title: str) -> QgsProcessingParameterNumber:
    return QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=0)


@contextmanager
def as_processing_errors() -> Iterator[None]:
    try:
        with library_errors():
            yield
    except PressuremeterError as error:
        raise QgsProcessingException(str(error)) from None


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, adds its parameters in `declare`, and works in `execute`.

    It imports the core's calculations inside `execute`, so that QGIS starts without NumPy.
    """

    NAME: ClassVar[str]
    TITLE: ClassVar[str]
    GROUP: ClassVar[tuple[str, str]]
    HELP: ClassVar[str]
    BY_NAME: ClassVar[dict[str, type[Algorithm]]] = {}
    """Every algorithm, for those that run others and so cannot import the provider, which imports them."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "NAME" in vars(cls):
            cls.BY_NAME.setdefault(cls.NAME, cls)

    def __init__(self) -> None:
        super().__init__()
        self._parameters: dict[str, Any] = {}
        self._outputs: list[Any] = []
        """Both wait here until all are declared, since QGIS cannot put them in order afterwards."""

    def declare(self) -> None:
        raise NotImplementedError

    def execute(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def add(self, parameter: Any, help_text: str, advanced: bool = False) -> None:
        parameter.setHelp(help_text)
        if advanced:
            parameter.setFlags(parameter.flags() | compat.ADVANCED)
        self._parameters[parameter.name()] = parameter

    def addOutput(self, output: Any) -> bool:
        """It waits for the parameters, so that their layers and files stay the first of the outputs."""
        self._outputs.append(output)
        return True

    def parameterDefinition(self, name: str) -> Any:
        """It also finds one that `declare` has just added."""
        return self._parameters.get(name) or super().parameterDefinition(name)

    def arranged(self, parameters: list[Any]) -> list[Any]:
        """The parameters in the order of the dialog."""
        return parameters

    def _declare_in_order(self) -> None:
        self.declare()
        for parameter in self.arranged(list(self._parameters.values())):
            self.addParameter(parameter)
        for output in self._outputs:
            super().addOutput(output)
        self._parameters, self._outputs = {}, []

    def declare_warnings(self) -> None:
        self.addOutput(QgsProcessingOutputString("WARNINGS", tr("Warnings, one on each line")))

    @classmethod
    def as_step(cls, parameters: dict[str, Any], context: Any, feedback: Any) -> Outcome:
        """Run as part of a larger job, which gets the project's own exceptions."""
        return cls.declared().outcome(parameters, context, feedback)

    @classmethod
    def declared(cls) -> Any:
        algorithm = cls()
        algorithm._declare_in_order()
        return algorithm

    def outcome(self, parameters: dict[str, Any], context: Any, feedback: Any) -> Outcome:
        run = Run(self, parameters, context, feedback)
        results = run.carry_out()
        shown = {name: run.presentations[value] for name, value in results.items() if value in run.presentations}
        return Outcome(results, shown, Recipe.of(self, parameters))

    def initAlgorithm(self, config: Any = None) -> None:
        outlive_provider(self)
        self._declare_in_order()

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        return (False, tr(UNLOADED)) if is_unloaded(self) else super().checkParameterValues(parameters, context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        read_systems_of_inputs(self, parameters, context)
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        with while_loaded(self, feedback), as_worker(), as_processing_errors():
            outcome = self.outcome(parameters, context, feedback)
        for output, presentation in outcome.presentations.items():
            when_loaded(context, outcome.results[output], presentation.title, partial(outcome.present_loaded, output))
        return outcome.results

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return tr(self.TITLE)

    def groupId(self) -> str:
        return self.GROUP[0]

    def group(self) -> str:
        return tr(self.GROUP[1])

    def shortHelpString(self) -> str:
        return tr(self.HELP)

    def icon(self) -> QIcon:
        return icon("pressuremeter")
