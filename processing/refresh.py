"""Making again, in place, every layer of a project that was made from a site."""

from __future__ import annotations

import shutil
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ..pmt_core.errors import PressuremeterError
from ..pmt_core.language import tr
from .base import Outcome
from .cartography.project import refresh_sheet
from .open_sites import refuse_if_editing, reload_site
from .provider import algorithm_classes
from .recipe import Recipe

SHAPEFILE_NAME_LENGTH = 10


@dataclass(frozen=True)
class Step:
    algorithm: str
    parameters: dict[str, Any]
    """With temporary files as outputs, and as inputs where those are made by an earlier step."""
    layer_outputs: dict[str, str]
    """The output that each layer shows, by the layer's id."""


@dataclass(frozen=True)
class Refresh:
    """It is planned and applied on the main thread. Any thread may compute it, which changes no layer."""

    site: Path
    steps: list[Step] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    """The names of layers that may come from the site, and cannot be made again."""

    @classmethod
    def plan(cls, project: QgsProject, site: Path) -> Refresh:
        refuse_if_editing(project, site)
        runs: dict[str, list[tuple[Any, Recipe]]] = defaultdict(list)
        for layer in project.mapLayers().values():
            if recipe := Recipe.read(layer):
                runs[recipe.run_id].append((layer, recipe))
        refresh = cls(site)
        drafts: dict[str, str] = {}
        for made in sorted(runs.values(), key=lambda made: "SITE" not in made[0][1].parameters):
            refresh._plan_run(project, made, drafts)
        return refresh

    def compute(self, context: Any, feedback: Any) -> list[Outcome]:
        stepped = QgsProcessingMultiStepFeedback(max(1, len(self.steps)), feedback)
        algorithms = {algorithm.NAME: algorithm for algorithm in algorithm_classes()}
        outcomes = []
        for number, step in enumerate(self.steps):
            stepped.setCurrentStep(number)
            outcomes.append(algorithms[step.algorithm].as_step(step.parameters, context, stepped))
        return outcomes

    def apply(self, project: QgsProject, outcomes: list[Outcome]) -> int:
        """Returns how many layers were refreshed."""
        refreshed = {}
        for step, outcome in zip(self.steps, outcomes):
            for layer_id, output in step.layer_outputs.items():
                if (layer := project.mapLayer(layer_id)) is not None:
                    fill = _replace_raster if isinstance(layer, QgsRasterLayer) else _replace_features
                    fill(layer, outcome.results[output])
                    if recipe := Recipe.read(layer):
                        replace(recipe, stamp=outcome.recipe.stamp).attach(layer, output, None)
                    outcome.presentations[output].apply(layer)
                    refreshed[layer_id] = outcome
        reload_site(project, self.site)
        refresh_sheet(project, refreshed)
        return len(refreshed)

    def _plan_run(self, project: QgsProject, made: list[tuple[Any, Recipe]], drafts: dict[str, str]) -> None:
        recipe = made[0][1]
        parameters = dict(recipe.parameters)
        is_repeatable = recipe.is_repeatable
        if "SITE" in parameters:
            if recipe.site(project) != self.site:
                return
            parameters["SITE"] = str(self.site)
        else:
            source = QgsProcessingUtils.mapLayerFromString(parameters.get("INPUT", ""), _context_of(project), False)
            if source is not None and source.id() in drafts:
                subset = source.subsetString()
                parameters["INPUT"] = drafts[source.id()] + (f"|subset={subset}" if subset else "")
            elif source is None or source.name() in self.left:
                is_repeatable = False
            else:
                return
        if not is_repeatable or any(isinstance(layer, QgsVectorLayer) and layer.isEditable() for layer, _ in made):
            self.left.extend(layer.name() for layer, _ in made)
            return
        for layer, own in made:
            suffix = ".tif" if isinstance(layer, QgsRasterLayer) else ".gpkg"
            draft = QgsProcessingUtils.generateTempFilename(own.output.lower() + suffix)
            drafts[layer.id()] = parameters.setdefault(own.output, draft)
        self.steps.append(Step(recipe.algorithm, parameters, {layer.id(): own.output for layer, own in made}))


def _context_of(project: QgsProject) -> Any:
    context = QgsProcessingContext()
    context.setProject(project)
    return context


def _replace_features(layer: QgsVectorLayer, draft: str) -> None:
    fresh, provider, subset = QgsVectorLayer(draft, "", "ogr"), layer.dataProvider(), layer.subsetString()
    names = {name[:SHAPEFILE_NAME_LENGTH]: name for name in fresh.fields().names()}
    names.update({name: name for name in fresh.fields().names()})
    fields = provider.fields()
    sources = [fresh.fields().indexOf(names[name]) if name in names else None for name in fields.names()]
    is_alike = sources == list(range(fresh.fields().count()))
    features = list(fresh.getFeatures())
    # Going through Python, the attributes of a large table would hold the window for seconds.
    for feature in () if is_alike else features:
        values = feature.attributes()
        feature.setFields(fields)
        feature.setAttributes([None if source is None else values[source] for source in sources])
    layer.setSubsetString("")
    is_written = provider.truncate() and provider.addFeatures(features)[0]
    layer.setSubsetString(subset)
    if not is_written:
        raise PressuremeterError(
            tr('The layer "{layer}" cannot be written. Make it again from the toolbox.', layer=layer.name())
        )
    layer.reload()
    layer.updateExtents()


def _replace_raster(layer: QgsRasterLayer, draft: str) -> None:
    path = layer.source()
    # The layer lets go of its file while that is replaced.
    layer.setDataSource(draft, layer.name(), "gdal")
    try:
        Path(f"{path}.aux.xml").unlink(missing_ok=True)
        shutil.copyfile(draft, path)
    except OSError as error:
        raise PressuremeterError(
            tr("{path} cannot be replaced: {reason}. Close it elsewhere.", path=path, reason=error.strerror)
        ) from error
    finally:
        layer.setDataSource(path, layer.name(), "gdal")
