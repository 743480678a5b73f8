"""The models that ship in `models/`, as the toolbox shows them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingParameterEnum

from ..pmt_core.language import marked, tr
from .framework.base import as_processing_errors
from .framework.unloading import UNLOADED, is_unloaded, outlive_provider, refuse_if_unloaded

FOLDER = Path(__file__).parent / "models"
MODELS = {
    "allowable_pressure": (
        marked("Map of allowable pressure, from field files"),
        marked(
            "A model: it imports the files, reduces the tests, designs a square footing at every boring by "
            "NF P94-261, and contours its allowable pressure. Its file is in the plugin's folder processing/models."
        ),
    ),
    "pile_length": (
        marked("Map of pile length"),
        marked(
            "A model: it finds the shortest pile for a load at every boring, and contours its length. "
            "Its file is in the plugin's folder processing/models."
        ),
    ),
    "fill_settlement": (
        marked("Map of settlement under a fill, from field files"),
        marked(
            "A model: it imports the files, reduces the tests, and maps the settlement of the ground under a fill. "
            "Its file is in the plugin's folder processing/models."
        ),
    ),
}


class ExampleModel(QgsProcessingModelAlgorithm):
    """Its id is its file's name, in every language. It can be listed before it is read, and runs from a read copy."""

    def __init__(self, stem: str) -> None:
        super().__init__()
        self._stem = stem

    def read(self) -> ExampleModel:
        """Its steps must be registered by now."""
        self.fromFile(str(FOLDER / f"{self._stem}.model3"))
        # The file's words are English. Those of the steps' own parameters are the user's.
        for child in self.childAlgorithms().values():
            step = child.algorithm()
            for name, sources in child.parameterSources().items():
                if any(source.parameterName() == name for source in sources):
                    _copy_words(step.parameterDefinition(name), self.parameterDefinition(name))
            for name, output in child.modelOutputs().items():
                shown = self.parameterDefinition(f"{child.childId()}:{name}")
                _copy_words(step.parameterDefinition(output.childOutputName()), shown)
        return self

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """Each step guards only its own inputs and outputs."""
        refuse_if_unloaded(self)
        with as_processing_errors():
            from .framework.outputs.destinations import Destinations

            Destinations(self, parameters, context)
        return True

    def createInstance(self) -> ExampleModel:
        copy = ExampleModel(self._stem)
        return copy if is_unloaded(self) else copy.read()

    def initAlgorithm(self, config: Any = None) -> None:
        outlive_provider(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        return (False, tr(UNLOADED)) if is_unloaded(self) else super().checkParameterValues(parameters, context)

    def name(self) -> str:
        return self._stem.replace("_", "") + "map"

    def displayName(self) -> str:
        return tr(MODELS[self._stem][0])

    def shortHelpString(self) -> str:
        return tr(MODELS[self._stem][1])

    def groupId(self) -> str:
        return "models"

    def group(self) -> str:
        return tr("Example models")


def _copy_words(own: Any, shown: Any) -> None:
    shown.setDescription(own.description())
    shown.setHelp(own.help())
    if isinstance(own, QgsProcessingParameterEnum):
        shown.setOptions(own.options())
