"""Making again, in place, every layer of a project that was made from a site."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsExpressionContext,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...pmt_core.language import tr
from ...pmt_core.outputs.drafts import drafting
from ...pmt_core.outputs.own_files import own_files_in, record
from ...pmt_core.store.sites import typed_result_warnings
from ..framework import compat
from ..framework.base import Outcome
from ..framework.crs_cache import read_system_of
from ..framework.main_thread import on_main_thread
from ..framework.vector_layers import open_layer
from ..framework.worker import scopes_for_workers
from ..provider import algorithm_classes
from .assessment import refresh_sheet
from .local_grid import hide_local_grid, is_placed, take_system
from .open_sites import refuse_if_editing, reload_site
from .own_columns import renew_rows, unwritable
from .own_style import remembers_style, restyle, take_remembered_style
from .presentation import Presentation
from .recipe import Recipe


@dataclass(frozen=True)
class RefreshStep:
    algorithm: str
    parameters: dict[str, Any]
    """The outputs are temporary files, and so are the inputs that an earlier step makes."""
    layer_outputs: dict[str, str]
    """The output that each layer shows, by the layer's id."""


@dataclass(frozen=True)
class Refresh:
    """A refresh is planned on the main thread. Any thread may then compute it, which changes no layer, and apply it."""

    site: Path
    scopes: QgsExpressionContext
    steps: list[RefreshStep] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    """The names of layers that may come from the site, and cannot be made again."""
    warnings: list[str] = field(default_factory=list)
    """These say what became of the user's own work."""

    @classmethod
    def plan(cls, project: QgsProject, site: Path) -> Refresh:
        refuse_if_editing(project, site)
        read_system_of(f"{site}|layername=borings")
        runs: dict[str, list[tuple[Any, Recipe]]] = defaultdict(list)
        for layer in project.mapLayers().values():
            if recipe := Recipe.read(layer):
                runs[recipe.run_id].append((layer, recipe))
        refresh = cls(site, scopes_for_workers(project))
        drafts: dict[str, str] = {}
        for made in sorted(runs.values(), key=lambda made: "SITE" not in made[0][1].parameters):
            refresh._plan_run(project, made, drafts)
        return refresh

    def compute(self, context: Any, feedback: Any) -> list[Outcome]:
        context.setExpressionContext(self.scopes)
        stepped = QgsProcessingMultiStepFeedback(max(1, len(self.steps)), feedback)
        algorithms = {algorithm.NAME: algorithm for algorithm in algorithm_classes()}
        outcomes = []
        self.warnings.extend(typed_result_warnings(self.site) if self.steps else ())
        for number, step in enumerate(self.steps):
            stepped.setCurrentStep(number)
            outcomes.append(algorithms[step.algorithm].as_step(step.parameters, context, stepped))
        return outcomes

    def apply(self, project: QgsProject, outcomes: list[Outcome], feedback: Any = None) -> int:
        """Returns how many layers were refreshed. Until all are, and the printed map, they count as out of date."""
        feedback, refreshed = feedback or QgsProcessingFeedback(), {}
        own = own_files_in(self.site.parent)
        for step, outcome in zip(self.steps, outcomes):
            for layer_id, output in step.layer_outputs.items():
                on_main_thread(partial(_recall_style, project, layer_id, outcome.presentations[output]), feedback)
                # Writing a large table takes seconds, so this thread does it where it can, through a layer of its own.
                if found := on_main_thread(partial(_geopackage_of, project, layer_id), feedback):
                    source, name, is_joined = found
                    self._renew_rows(open_layer(source, name), outcome.results[output], is_joined)
                if on_main_thread(partial(self._renew, project, layer_id, outcome, output, bool(found)), feedback):
                    refreshed[layer_id] = outcome
        on_main_thread(partial(reload_site, project, self.site), feedback)
        record(path for path in own if path.suffix in (".gpkg", ".tif"))
        self.warnings.extend(refresh_sheet(project, refreshed, feedback))
        on_main_thread(partial(_stamp, project, refreshed), feedback)
        return len(refreshed)

    def _renew(self, project: QgsProject, layer_id: str, outcome: Outcome, output: str, is_written: bool) -> bool:
        """False for a layer that has gone since the plan."""
        if (layer := project.mapLayer(layer_id)) is None:
            return False
        draft = outcome.results[output]

        def renew() -> None:
            if isinstance(layer, QgsRasterLayer):
                _replace_raster(layer, draft)
            else:
                if not is_written:
                    self._renew_rows(layer, draft, bool(layer.vectorJoins()))
                _follow_system(project, layer, draft)
                layer.reload()
                layer.updateExtents()
            outcome.presentations[output].apply(layer)

        if restyle(layer, renew):
            self.warnings.append(
                tr(
                    '"{layer}" keeps the symbols that you changed. Check that their classes and their legend still '
                    "fit the new values: what falls outside the classes is not drawn.",
                    layer=layer.name(),
                )
            )
        if not project.crs().isValid():
            # A raster that is read again takes the system of its file.
            hide_local_grid(layer)
        return True

    def _renew_rows(self, layer: QgsVectorLayer, draft: str, is_joined: bool) -> None:
        self.warnings.extend(renew_rows(layer, draft, self.site.parent, is_joined))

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
            draft = QgsProcessingUtils.generateTempFilename(own.output.lower() + _draft_suffix(layer))
            drafts[layer.id()] = parameters.setdefault(own.output, draft)
        self.steps.append(RefreshStep(recipe.algorithm, parameters, {layer.id(): own.output for layer, own in made}))


def _draft_suffix(layer: Any) -> str:
    """A shapefile's draft is one too, so that its long field names are cut and numbered in the same way."""
    if isinstance(layer, QgsRasterLayer):
        return Path(layer.source()).suffix or ".tif"
    return ".shp" if layer.storageType() == "ESRI Shapefile" else ".gpkg"


def _context_of(project: QgsProject) -> Any:
    context = QgsProcessingContext()
    context.setProject(project)
    return context


def _geopackage_of(project: QgsProject, layer_id: str) -> tuple[str, str, bool] | None:
    """A layer's source, its name and whether it has joins.

    It is None unless the layer is in a GeoPackage, which other programs may write meanwhile.
    """
    layer = project.mapLayer(layer_id)
    if not isinstance(layer, QgsVectorLayer):
        return None
    if layer.isEditable():
        raise unwritable(layer)
    return (layer.source(), layer.name(), bool(layer.vectorJoins())) if layer.storageType() == "GPKG" else None


def _recall_style(project: QgsProject, layer_id: str, presentation: Presentation) -> None:
    """A layer from an earlier release does not remember its style, so a copy is styled from its old values."""
    layer = project.mapLayer(layer_id)
    if layer is not None and layer.isValid() and not remembers_style(layer):
        model = layer.clone()
        # The style may need a field that the user has deleted.
        with suppress(KeyError):
            presentation.apply(model)
            take_remembered_style(layer, model)


def _follow_system(project: QgsProject, layer: QgsVectorLayer, draft: str) -> None:
    """A layer that was made on a local grid takes, with its file, the system that the site has been given since."""
    from ...pmt_core.store.layer_system import assign_system_in_file

    system = open_layer(draft).crs()
    if not is_placed(system) or (layer.crs() == system and is_placed(layer.dataProvider().crs())):
        return
    if layer.providerType() == "ogr":
        parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
        assign_system_in_file(Path(parts["path"]), parts.get("layerName") or None, system.toWkt(compat.PREFERRED_WKT))
    take_system(layer, system, project)


def _stamp(project: QgsProject, refreshed: dict[str, Outcome]) -> None:
    for layer_id, outcome in refreshed.items():
        if (layer := project.mapLayer(layer_id)) is not None and (recipe := Recipe.read(layer)):
            recipe._replace(stamp=outcome.recipe.stamp).attach(layer, recipe.output, None)


def _replace_raster(layer: QgsRasterLayer, draft: str) -> None:
    path = layer.source()
    # The layer lets go of its file while that is replaced.
    layer.setDataSource(draft, layer.name(), "gdal")
    try:
        with drafting() as drafts:
            # Some formats have a header beside the file. The draft's folder holds nothing else.
            for file in Path(draft).parent.iterdir():
                name = Path(path).stem + file.name.removeprefix(Path(draft).stem)
                drafts.add(Path(path).with_name(name), file.read_bytes())
    finally:
        layer.setDataSource(path, layer.name(), "gdal")
