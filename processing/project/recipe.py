"""How a layer was made, kept with the layer so that it can be made again."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProcessingFeatureSourceDefinition, QgsProject, QgsProperty

from ..framework import compat
from .open_sites import site_layers, site_table_of

_PROPERTY = "pressuremeter/recipe"


class Recipe(NamedTuple):
    algorithm: str
    parameters: dict[str, Any]
    """The inputs alone. A layer is its id or its source."""
    is_repeatable: bool
    """False where an input was a selection or an expression, which may have changed since."""
    run_id: str
    output: str = ""
    site_layer: str = ""
    stamp: str = ""
    """The stamp of the site's content when the layer was made. A case's layer has the case's own stamp."""
    case: int | None = None
    """The id of the case that the layer shows. Its inputs are then in the site, and not here."""

    @classmethod
    def of(cls, algorithm: Any, parameters: dict[str, Any]) -> Recipe:
        inputs, is_repeatable = {}, True
        for definition in algorithm.parameterDefinitions():
            value = compat.python_value(parameters.get(definition.name()))
            if isinstance(value, QgsProcessingFeatureSourceDefinition):
                is_repeatable &= not (value.selectedFeaturesOnly or getattr(value, "filterExpression", ""))
                is_repeatable &= value.featureLimit < 0
                value = value.source.staticValue()
            if isinstance(value, QgsProperty) and definition.isDynamic():
                value = f"expression:{value.asExpression()}" if value.isActive() else None
            if isinstance(value, QgsMapLayer):
                value = value.id()
            if definition.isDestination() or value is None:
                continue
            if isinstance(value, (str, int, float)):
                inputs[definition.name()] = value
            else:
                is_repeatable = False
        return cls(algorithm.name(), inputs, is_repeatable, os.urandom(16).hex())

    @classmethod
    def read(cls, layer: QgsMapLayer) -> Recipe | None:
        text = layer.customProperty(_PROPERTY)
        return cls(**json.loads(text)) if text else None

    def site(self, project: QgsProject, layer: QgsMapLayer | None = None) -> Path | None:
        """A case's own `layer` lies beside its site, wherever their folder has gone."""
        from ..cases.files import site_beside
        from ..framework.outputs.layer_files import file_of

        if "SITE" not in self.parameters:
            return None
        if shown := site_table_of(project.mapLayer(self.site_layer)):
            return shown[0]
        site = Path(self.parameters["SITE"])
        is_of_case = self.case is not None and layer is not None
        return (site_beside(file_of(layer).path, self.parameters["SITE"]) if is_of_case else None) or site

    def attach(self, layer: QgsMapLayer, output: str, project: QgsProject | None) -> None:
        """Inputs that are layers of `project` are also known by id, which survives moving the project's folder."""
        recipe = self._replace(output=output)
        if project is not None:
            if layer_id := _layer_in(project, str(self.parameters.get("INPUT", ""))):
                recipe = recipe._replace(parameters={**self.parameters, "INPUT": layer_id})
            if "SITE" in self.parameters and (layers := site_layers(project, Path(self.parameters["SITE"]))):
                recipe = recipe._replace(site_layer=layers[0].id())
        layer.setCustomProperty(_PROPERTY, json.dumps(recipe._asdict()))


def _layer_in(project: QgsProject, file: str) -> str | None:
    """The id of the last layer that shows this file."""
    from ...pmt_core.outputs.paths import same_file
    from ..framework.outputs.layer_files import split_source

    layers = reversed(project.mapLayers().values()) if file else ()
    return next((one.id() for one in layers if same_file(Path(split_source(one.source()).file), Path(file))), None)
