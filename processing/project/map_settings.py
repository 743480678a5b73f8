"""What the project's maps of specific settlement were made with, so that a report can take the same."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsProcessingUtils

from ...pmt_core.language import tr
from .recipe import Recipe

SUBSTRATUM = ("SUBSTRATUM_DEPTH", "SUBSTRATUM_MODULUS")


class MapSettings(NamedTuple):
    layer: str
    """The name of the layer of points."""
    parameters: dict[str, Any]
    """Those of pmt:specificsettlement, and BOUNDARY."""
    boundary_warning: str = ""


def map_settings(context: Any, site: Path) -> MapSettings | None:
    """On the main thread. Of several layers, the uppermost that is shown counts."""
    project = context.project()
    made = list(_recipes(project)) if project else []
    points = [(one, recipe) for one, recipe in made if recipe.algorithm == "specificsettlement"]
    points = [(one, recipe) for one, recipe in points if (own := recipe.site(project)) and own.resolve() == site]
    if not points:
        return None
    settings = MapSettings(points[0][0].name(), points[0][1].parameters)
    contours = [(one, recipe) for one, recipe in made if recipe.algorithm == "contour"]
    for layer, _ in points:
        for lines, recipe in contours:
            if (source := _layer(recipe, "INPUT", context, False)) is not None and source.id() == layer.id():
                return _with_boundary(settings, lines.name(), recipe, context)
    return settings


def _recipes(project: Any) -> Iterator[tuple[Any, Recipe]]:
    nodes = sorted(project.layerTreeRoot().findLayers(), key=lambda node: not node.isVisible())
    for layer in (node.layer() for node in nodes):
        if layer is not None and (recipe := Recipe.read(layer)):
            yield layer, recipe


def _layer(recipe: Recipe, name: str, context: Any, may_load: bool) -> Any:
    return QgsProcessingUtils.mapLayerFromString(str(recipe.parameters.get(name, "")), context, may_load)


def _with_boundary(settings: MapSettings, name: str, recipe: Recipe, context: Any) -> MapSettings:
    if not recipe.parameters.get("BOUNDARY"):
        return settings
    if (layer := _layer(recipe, "BOUNDARY", context, True)) is None or not layer.isValid():
        gone = tr('The boundary of "{layer}" cannot be found, so the report\'s maps have none.', layer=name)
        return settings._replace(boundary_warning=gone)
    whole = tr('"{layer}" was made from a selection. The report takes the whole layer of its boundary.', layer=name)
    parameters = {**settings.parameters, "BOUNDARY": recipe.parameters["BOUNDARY"]}
    return MapSettings(settings.layer, parameters, "" if recipe.is_repeatable else whole)
