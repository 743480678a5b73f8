"""What every algorithm of the provider shares."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException
from qgis.PyQt.QtGui import QIcon

from ..pmt_core.errors import PressuremeterError, explain_missing_package
from . import compat
from .icons import icon
from .run import Run

DATA = ("data", "Site data")
MAPS = ("maps", "Maps")


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, adds its parameters in `declare`, and works in `execute`.

    It imports the core's calculations inside `execute`, so that QGIS starts without NumPy.
    """

    NAME: ClassVar[str]
    TITLE: ClassVar[str]
    GROUP: ClassVar[tuple[str, str]]
    HELP: ClassVar[str]

    def declare(self) -> None:
        raise NotImplementedError

    def execute(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def add(self, parameter: Any, help_text: str, advanced: bool = False) -> None:
        parameter.setHelp(help_text)
        if advanced:
            parameter.setFlags(parameter.flags() | compat.ADVANCED)
        self.addParameter(parameter)

    def initAlgorithm(self, config: Any = None) -> None:
        self.declare()

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        try:
            return self.execute(Run(self, parameters, context, feedback))
        except PressuremeterError as error:
            raise QgsProcessingException(str(error)) from None
        except ModuleNotFoundError as error:
            raise QgsProcessingException(explain_missing_package(error)) from None

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def groupId(self) -> str:
        return self.GROUP[0]

    def group(self) -> str:
        return self.GROUP[1]

    def shortHelpString(self) -> str:
        return self.HELP

    def icon(self) -> QIcon:
        return icon("pressuremeter")
