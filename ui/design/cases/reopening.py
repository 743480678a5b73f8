"""A stored case as the form's values, or in Processing's dialog if the tab does not offer its foundation."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject, QgsProperty, QgsVectorLayer
from qgis.utils import isPluginLoaded

from ....pmt_core.errors import PressuremeterError
from ....pmt_core.language import tr
from ....processing.algorithms.loaded_areas.neighbour_inputs import is_of_other_loads
from ....processing.cases.parameters import CellsByPlace
from ....processing.framework import compat
from ....processing.framework.design.inputs import FOUNDATIONS
from ..kinds import Kind, Parameters


def is_sized(kind: Kind, algorithm: str, parameters: Parameters) -> bool:
    sizing = kind.panel.sizing
    return bool(sizing and sizing.algorithm == algorithm and (not sizing.switch or parameters.get(sizing.switch)))


def form_values(kind: Kind, algorithm: str, parameters: Parameters) -> Parameters:
    """An input that varies shows its first value."""
    values = kind.defaults(kind.algorithm if algorithm == kind.name else kind.sizer)
    for key, value in parameters.items():
        if is_of_other_loads(key):
            continue
        if isinstance(value, (QgsProperty, CellsByPlace)):
            value = _first(value, parameters.get(FOUNDATIONS))
        if value is not None:
            values[key] = value
    if (sizing := kind.panel.sizing) and algorithm != kind.name:
        for key, (over, under) in sizing.ratios.items():
            if isinstance(ratio := values.get(key), (int, float)) and ratio != 1:
                values[over] = ratio * values[under]
    return values


def open_in_processing(algorithm: str, parameters: Parameters) -> None:
    """Its dialog offers only the project's layers, so the case's own are there while it is open."""
    if not isPluginLoaded("processing"):
        raise PressuremeterError(tr("This needs QGIS's Processing plugin. Switch it on in the Plugin Manager."))
    if any(isinstance(value, CellsByPlace) for value in parameters.values()):
        raise PressuremeterError(
            tr("This case has a value for each boring, which a dialog cannot show. Run its algorithm again instead.")
        )
    from qgis import processing

    project = QgsProject.instance()
    ids = {
        key: project.addMapLayer(one, False).id() for key, one in parameters.items() if isinstance(one, QgsVectorLayer)
    }
    try:
        processing.execAlgorithmDialog(f"pmt:{algorithm}", {**parameters, **ids})
    finally:
        project.removeMapLayers(list(ids.values()))


def _first(varying: Any, layer: Any) -> Any:
    if isinstance(varying, CellsByPlace):
        cells = list(varying.cells.values())
    else:
        cells = [compat.python_value(row[varying.field()]) for row in layer.getFeatures()]
    return next((cell for cell in cells if cell is not None), None)
