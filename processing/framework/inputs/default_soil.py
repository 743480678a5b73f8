"""The parameter DEFAULT_SOIL."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterEnum

from ....pmt_core.language import tr
from ....pmt_core.model.soils import DEFAULT_SOIL, Soil
from ..base import Algorithm
from ..run import Run


def declare_default_soil(algorithm: Algorithm, help_text: str) -> None:
    titles, default = [soil.label.capitalize() for soil in Soil], list(Soil).index(DEFAULT_SOIL)
    parameter = QgsProcessingParameterEnum("DEFAULT_SOIL", tr("Soil where none is logged"), titles, False, default)
    algorithm.add(parameter, help_text, advanced=True)


def read_default_soil(run: Run) -> Soil:
    return list(Soil)[run.choice("DEFAULT_SOIL")]
