"""The models that ship in `models/`, as the toolbox shows them."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm

from ..pmt_core.language import marked, tr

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
}


class ExampleModel(QgsProcessingModelAlgorithm):
    """Its id is its file's name, in every language. It can be listed before it is read, and runs from a read copy."""

    def __init__(self, stem: str) -> None:
        super().__init__()
        self._stem = stem

    def read(self) -> ExampleModel:
        """Its steps must be registered by now."""
        self.fromFile(str(FOLDER / f"{self._stem}.model3"))
        registry = QgsApplication.processingRegistry()
        steps = [registry.algorithmById(child.algorithmId()) for child in self.childAlgorithms().values()]
        # The file's words are English. Those of the steps' own parameters are the user's.
        for name in self.parameterComponents():
            own = next(filter(None, (step.parameterDefinition(name) for step in steps if step)), None)
            if own is not None:
                self.parameterDefinition(name).setDescription(own.description())
                self.parameterDefinition(name).setHelp(own.help())
        return self

    def createInstance(self) -> ExampleModel:
        return ExampleModel(self._stem).read()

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
