"""Making again, in place, what was made from a site: a project's layers, the design cases and the report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsExpressionContext,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...pmt_core.errors import CancelledError, PressuremeterError
from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.outputs.drafts import drafting
from ...pmt_core.outputs.own_files import own_files_in, record
from ...pmt_core.store.cases import check_writable, read_cases
from ...pmt_core.store.sites import typed_result_warnings
from ...pmt_core.text import listed
from ..cases.files import LAYER_ENDINGS, draft_files
from ..cases.layers import add_layers, layers_of, refuse_edited, write_files
from ..cases.parameters import checked_outputs
from ..cases.report import following_project, renew_report
from ..cases.running import CaseAccount, run_case
from ..framework import compat
from ..framework.base import Algorithm, Outcome
from ..framework.crs_cache import read_system_of
from ..framework.main_thread import on_main_thread
from ..framework.vector_layers import open_layer
from ..framework.worker import scopes_for_workers
from .assessment import refresh_sheet
from .local_grid import hide_local_grid, is_placed, take_system
from .open_sites import refuse_if_editing, reload_site
from .own_columns import has_rows_like, renew_rows, unwritable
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
    case: Case | None = None
    """It gives the inputs, and has files of its own."""
    follows: Case | None = None
    """The case that it runs or maps."""
    input_id: str | None = None
    """The layer that it maps."""
    names: tuple[str, ...] = ()
    """Those of its layers."""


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
    reports: list[Case] = field(default_factory=list)
    account: CaseAccount = field(default_factory=CaseAccount)
    failed: set[str] = field(default_factory=set)
    """The ids of the layers that stay out of date because their step failed, or the one that it rests on."""

    @classmethod
    def plan(cls, project: QgsProject | None, site: Path, cases: Sequence[Case] | None = None) -> Refresh:
        """Given `cases`, it is only for those and for the maps of their layers. Without a project, any thread may."""
        refuse_if_editing(project, site)
        runs: dict[str, list[tuple[Any, Recipe]]] = defaultdict(list)
        if project is not None:
            read_system_of(f"{site}|layername=borings")
            for layer in project.mapLayers().values():
                if recipe := Recipe.read(layer):
                    runs[recipe.run_id].append((layer, recipe))
        refresh = cls(site, QgsExpressionContext() if project is None else scopes_for_workers(project))
        drafts: dict[str, str] = {}
        stored = read_cases(site) if cases is None else cases
        refresh.reports.extend(case for case in stored if case.is_report)
        for case in (one for one in stored if not one.is_report):
            refresh._plan_case(project, case, drafts)
        for made in sorted(runs.values(), key=lambda made: "SITE" not in made[0][1].parameters):
            layer, recipe = made[0]
            if recipe.case is None and (cases is None or recipe.parameters.get("INPUT") in drafts):
                refresh._plan_run(project, made, drafts)
            elif cases is None and recipe.site(project, layer) == site:
                refresh.left.extend(layer.name() for layer, _ in made if layer.id() not in drafts)
        return refresh

    def compute(self, context: Any, feedback: Any, done: Sequence[Outcome] = ()) -> list[Outcome | None]:
        """`done` has the outcomes of the first steps. A step that fails has none, nor has a map of it."""
        context.setExpressionContext(self.scopes)
        stepped = QgsProcessingMultiStepFeedback(max(1, len(self.steps) + len(self.reports)), feedback)
        outcomes: list[Outcome | None] = [*done, *[None] * (len(self.steps) - len(done))]
        self.warnings.extend(typed_result_warnings(self.site) if self.steps and not done else ())
        for number, step in list(enumerate(self.steps))[len(done) :]:
            stepped.setCurrentStep(number)
            with self._apart(step):
                if step.case:
                    check_writable(self.site)
                    stepped.pushInfo(tr('Case "{name}"', name=step.case.name))
                    outcomes[number] = run_case(self.site, step.case, step.parameters, context, stepped)
                elif self._is_orphan(step):
                    self.failed.update(step.layer_outputs)
                else:
                    outcomes[number] = Algorithm.BY_NAME[step.algorithm].as_step(step.parameters, context, stepped)
        return outcomes

    def apply(
        self,
        project: QgsProject | None,
        outcomes: Sequence[Outcome | None],
        feedback: Any = None,
        adds_layers: bool = True,
    ) -> int:
        """Returns how many layers were refreshed. Until all are, and the printed map, they count as out of date."""
        feedback = feedback or QgsProcessingFeedback()
        refreshed: dict[str, Outcome] = {}
        own = own_files_in(self.site.parent)
        try:
            for step, outcome in zip(self.steps, outcomes):
                if self._is_orphan(step):
                    self.failed.update(step.layer_outputs)
                elif outcome is not None:
                    with self._apart(step):
                        refreshed |= self._apply_step(project, step, outcome, feedback, adds_layers)
        finally:
            record(path for path in own if path.suffix in LAYER_ENDINGS)
        if project is not None:
            on_main_thread(partial(reload_site, project, self.site), feedback)
            self.warnings.extend(refresh_sheet(project, refreshed, self.failed, feedback))
            held = self._inputs_of_failed()
            complete = {layer_id: one for layer_id, one in refreshed.items() if layer_id not in held}
            on_main_thread(partial(_stamp, project, complete), feedback)
        self._renew_reports(project, feedback)
        return len(refreshed)

    def _apply_step(
        self, project: QgsProject | None, step: RefreshStep, outcome: Outcome, feedback: Any, adds_layers: bool
    ) -> dict[str, Outcome]:
        """Returns the outcome by the id of each layer that now shows it."""
        if (case := step.case) is None:
            return self._renew_layers(project, step, outcome, feedback)
        files = write_files(project, self.site, case, outcome, self.warnings, feedback)
        refreshed = self._renew_layers(project, step, outcome, feedback)
        self.account.record(self.site, case, outcome, files)
        if project is not None and adds_layers:
            added = on_main_thread(partial(add_layers, project, self.site, case, outcome, files), feedback)
            refreshed |= dict.fromkeys(added, outcome)
        return refreshed

    def left_warnings(self) -> list[str]:
        message = tr(
            "These layers were not refreshed, and may be out of date: {names}. They are in edit mode, or "
            "were made from a selection or from a layer that is gone.",
            names=listed(self.left),
        )
        return [message] if self.left else []

    def _renew_layers(
        self, project: QgsProject, step: RefreshStep, outcome: Outcome, feedback: Any
    ) -> dict[str, Outcome]:
        refreshed = {}
        for layer_id, output in step.layer_outputs.items():
            if step.case and not on_main_thread(partial(self._takes, project, layer_id, outcome, output), feedback):
                continue
            on_main_thread(partial(_recall_style, project, layer_id, outcome.presentations[output]), feedback)
            # Writing a large table takes seconds, so this thread does it where it can, through a layer of its own.
            if found := on_main_thread(partial(_geopackage_of, project, layer_id), feedback):
                source, name, is_joined = found
                self._renew_rows(open_layer(source, name), outcome.results[output], is_joined)
            if on_main_thread(partial(self._renew, project, layer_id, outcome, output, bool(found)), feedback):
                refreshed[layer_id] = outcome
        return refreshed

    def _takes(self, project: QgsProject, layer_id: str, outcome: Outcome, output: str) -> bool:
        """A case may have been stored again with other outputs or other fields than its layer has."""
        if (layer := project.mapLayer(layer_id)) is None:
            return False
        draft = outcome.results.get(output)
        if draft and (isinstance(layer, QgsRasterLayer) or has_rows_like(layer, draft)):
            return True
        self.left.append(layer.name())
        return False

    def _renew_reports(self, project: QgsProject | None, feedback: Any) -> None:
        count = len(self.steps) + len(self.reports)
        stepped = QgsProcessingMultiStepFeedback(max(1, count), feedback)
        for number, report in enumerate(self.reports, len(self.steps)):
            stepped.setCurrentStep(number)
            context = QgsProcessingContext()
            context.setExpressionContext(self.scopes)
            with self._apart(RefreshStep(report.algorithm, {}, {}, report, report)):
                follow = partial(following_project, project, self.site, report, self.warnings)
                today = report if project is None else on_main_thread(follow, feedback)
                self.account.reports.append(renew_report(self.site, today, self.warnings, context, stepped))

    @contextmanager
    def _apart(self, step: RefreshStep) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Whatever stops one step, the others must still be made.
            if isinstance(error, CancelledError):
                raise
            self.failed.update(step.layer_outputs)
            is_explained = isinstance(error, (PressuremeterError, QgsProcessingException))
            reason = str(error) if is_explained else f"{type(error).__name__}: {error}"
            if step.case:
                self.account.broken.append((step.case, reason))
            elif step.follows:
                words = {"name": step.follows.name, "reason": reason}
                self.warnings.append(tr('A map of the case "{name}" is out of date. {reason}', **words))
            else:
                message = tr(
                    "These layers stay out of date, with any map of them: {names}. {reason}",
                    names=listed(step.names),
                    reason=reason,
                )
                self.warnings.append(message)

    def _inputs_of_failed(self) -> set[str | None]:
        """A map is known to be out of date only by the stamp of the layer that it was made from."""
        found: set[str | None] = set()
        for step in reversed(self.steps):
            if step.layer_outputs.keys() & (self.failed | found):
                found.add(step.input_id)
        return found

    def _is_orphan(self, step: RefreshStep) -> bool:
        return step.input_id in self.failed or any(case is step.follows for case, _ in self.account.broken)

    def _plan_case(self, project: QgsProject | None, case: Case, drafts: dict[str, str]) -> None:
        shown = layers_of(project, self.site, case)
        step = RefreshStep(case.algorithm, {}, {layer.id(): output for layer, output in shown}, case, case)
        with self._apart(step):
            refuse_edited([layer for layer, _ in shown])
            step.parameters.update(draft_files(checked_outputs(case)))
            drafts.update({layer.id(): step.parameters[name] for layer, name in shown if name in step.parameters})
            self.steps.append(step)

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
        outputs = {layer.id(): own.output for layer, own in made}
        input_id, names = recipe.parameters.get("INPUT"), tuple(layer.name() for layer, _ in made)
        follows = next((step.follows for step in self.steps if input_id in step.layer_outputs), None)
        self.steps.append(RefreshStep(recipe.algorithm, parameters, outputs, None, follows, input_id, names))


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
