"""pmt:assess"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingOutputFile,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterString,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ....pmt_core.errors import CalculationError, PressuremeterError, UnwritableError
from ....pmt_core.language import marked, tr, trn
from ....pmt_core.quantities import SPECIFIC_SETTLEMENT
from ...framework import compat
from ...framework.base import MAPS, Algorithm, Outcome, as_processing_errors
from ...framework.crs_cache import read_system_of
from ...framework.inputs.founding import read_level_raster
from ...framework.run import Run
from ...framework.site_algorithm import JustStored
from ...framework.vector_layers import open_layer
from ...project.file_names import PDF_FILE, PNG_FILE, PROJECT_FILE
from ...project.open_sites import refuse_if_editing, reload_site, site_events
from ..borings.specific_settlement import FIGURES, SpecificSettlement, declare_settlement
from ..maps.contour import Contour
from ..maps.variability import Variability
from .import_files import Import
from .import_inputs import COUNTS, declare_import
from .reduce import Reduce

if TYPE_CHECKING:
    from ....pmt_core.model.site import Site
    from ....pmt_core.outputs.own_files import Renewal
    from ...project.assessment import Assessment

FILES = {
    "SITE": ("site.gpkg", marked("Site")),
    "PROJECT": (PROJECT_FILE, marked("QGIS project")),
    "MAP_PDF": (PDF_FILE, marked("Map, as PDF")),
    "MAP_PNG": (PNG_FILE, marked("Map, as a picture")),
    "TESTS": ("test_results.gpkg", marked("Test results")),
    "POINTS": ("settlement_points.gpkg", marked("Specific settlement at the borings")),
    "LINES": ("settlement_lines.gpkg", marked("Contours of specific settlement")),
    "BANDS": ("settlement_bands.gpkg", marked("Bands of specific settlement")),
    "SURFACE": ("settlement_surface.tif", marked("Surface of specific settlement")),
    "UNCERTAINTY": ("settlement_uncertainty.tif", marked("Uncertainty of the surface")),
    "VARIABILITY_LINES": ("variability_lines.gpkg", marked("Contours of variability")),
    "VARIABILITY_BANDS": ("variability_bands.gpkg", marked("Bands of variability")),
    "VARIABILITY_SURFACE": ("variability_surface.tif", marked("Surface of variability")),
}
BUILDINGS_FILE = "map_buildings.gpkg"
RENEWED_FILES = (*(file for name, (file, _) in FILES.items() if name != "SITE"), BUILDINGS_FILE)
PATIENCE = 5
"""Seconds that a worker waits for the main thread, before it leaves the map to the end of the run."""


class Assess(Algorithm):
    NAME = "assess"
    TITLE = "Assess a site: from field files to the map"
    GROUP = MAPS
    HELP = (
        "Imports the files, reduces the tests, and maps the specific settlement and its variability.\n\nThe folder "
        "gets site.gpkg, the layers, the project site.qgz, and the printed map as map.pdf and map.png. A site that is "
        "there already is added to, and keeps the engineer's picks. The other files are written anew. One that "
        "you made or changed is kept under a new name."
    )
    _folder: Path
    _undrawn: Assessment | None = None
    _renewal: Renewal
    _has_site_changed = False

    def declare(self) -> None:
        declare_import(self)
        declare_settlement(self)
        self.add(
            QgsProcessingParameterString("TITLE", tr("Title"), optional=True), tr("The job's name, printed on the map.")
        )
        self.add(
            QgsProcessingParameterFeatureSource("BUILDINGS", tr("Buildings"), [compat.POLYGON_SOURCE], optional=True),
            tr('Outlines to draw on the map, labelled by their field "name" if they have one.'),
        )
        self.add(QgsProcessingParameterFolderDestination("FOLDER", tr("Folder")), tr("Where everything is written."))
        for name, (_, title) in FILES.items():
            self.addOutput(QgsProcessingOutputFile(name, tr(title)))

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self._folder = Path(self.parameterAsFileOutput(parameters, "FOLDER", context)).resolve()
        with as_processing_errors():
            refuse_if_editing(context.project(), self._path("SITE"))
            self._refuse_if_open(context.project())
        return super().prepareAlgorithm(parameters, context, feedback)

    def draw(self, feedback: Any) -> None:
        """Write the project and the map, if the main thread was too busy to while the algorithm ran."""
        from ...project.assessment import write_project

        if self._undrawn:
            with self._undone_on_failure(feedback):
                write_project(self._undrawn, feedback)
                self._confirm(feedback)
            self._undrawn = None

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        with as_processing_errors():
            self.draw(feedback or QgsProcessingFeedback())
        reload_site(context.project(), self._path("SITE"))
        site_events.changed.emit(self._path("SITE"))
        site_events.assessed.emit(self._path("PROJECT"))
        return {}

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.outputs.own_files import Renewal
        from ....pmt_core.outputs.paths import is_present

        renewed = [self._folder / file for file in RENEWED_FILES]
        for path in renewed:
            run.outputs.claim("FOLDER", path)
        steps, stamp = _Steps(run, 5), _stamp_of(self._path("SITE"))
        site = {**run.parameters, "SITE": str(self._path("SITE"))}
        if (raster := read_level_raster(run)) is not None:
            # The new project has no such layer, so Refresh Maps must find it by its file.
            source = raster.source()
            site["LEVEL_RASTER"] = str(Path(source).resolve()) if is_present(Path(source)) else source
        imported = steps.take_import(site)
        self._has_site_changed = steps.stored is None or stamp != steps.stored.stamp
        self._renewal = Renewal(renewed)
        with self._undone_on_failure(run.feedback):
            return self._map(run, steps, site, imported)

    def _map(self, run: Run, steps: _Steps, site: dict[str, Any], imported: Outcome) -> dict[str, Any]:
        from ...framework.main_thread import MainThreadBusyError, on_main_thread
        from ...project.assessment import Assessment, write_project

        tests = steps.take(Reduce, {**site, "OUTPUT": str(self._path("TESTS"))}, just_stored=steps.stored)
        with suppress(MainThreadBusyError):
            on_main_thread(lambda: read_system_of(tests.results["OUTPUT"]), run.feedback, PATIENCE)
        points = steps.take(SpecificSettlement, {**site, "OUTPUT": str(self._path("POINTS"))}, just_stored=steps.stored)
        # The maps need its memory.
        steps.stored = None
        contours = steps.take_if_possible(Contour, self._map_parameters(""), marked("No contours: {reason}"))
        variability = contours and steps.take_if_possible(
            Variability, self._map_parameters("VARIABILITY_"), marked("No variability map: {reason}")
        )
        notes = steps.notes
        if (changed := imported.results["TESTS_CHANGED"]) and not run.switch("REPLACE"):
            notes.append(
                trn(
                    "The files differ from the site at {count} test. The site's values are mapped.",
                    "The files differ from the site at {count} tests. The site's values are mapped.",
                    changed,
                )
            )
        if count := imported.results["SET_ASIDE"]:
            notes.append(
                trn(
                    "{count} item of the files could not be read, and was set aside.",
                    "{count} items of the files could not be read, and were set aside.",
                    count,
                )
            )
        buildings = self._copy_buildings(run, points)
        assessment = Assessment(
            self._path("SITE"), run.text("TITLE"), tests, points, contours, variability, buildings, tuple(notes)
        )
        try:
            write_project(assessment, run.feedback, PATIENCE)
            self._confirm(run.feedback)
        except MainThreadBusyError:
            self._undrawn = assessment
        pending = ("PROJECT", "MAP_PDF", "MAP_PNG")
        return {
            "FOLDER": str(self._folder),
            **{name: str(self._path(name)) if name in pending or self._path(name).exists() else None for name in FILES},
            **{name: imported.results[name] for name in COUNTS},
            **{name: points.results[name] for name in FIGURES},
        }

    def _path(self, name: str) -> Path:
        return self._folder / FILES[name][0]

    def _refuse_if_open(self, project: Any) -> None:
        """A layer whose file is replaced under it would go on showing the old map."""
        sources = [layer.source() for layer in project.mapLayers().values()] if project else []
        if shows_a_map(sources, self._folder):
            raise PressuremeterError(
                tr(
                    "The maps of {folder} are open. Close their project first, or use Import and then Refresh Maps.",
                    folder=self._folder,
                )
            )

    def _map_parameters(self, prefix: str) -> dict[str, Any]:
        outputs = [name for name in ("LINES", "BANDS", "SURFACE", "UNCERTAINTY") if prefix + name in FILES]
        inputs = {"INPUT": str(self._path("POINTS")), "FIELD": SPECIFIC_SETTLEMENT.field}
        return {**inputs, **{name: str(self._path(prefix + name)) for name in outputs}}

    def _confirm(self, feedback: Any) -> None:
        for kept in self._renewal.confirm():
            feedback.pushWarning(kept)

    @contextmanager
    def _undone_on_failure(self, feedback: Any) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._renewal.take_back()
            if self._has_site_changed:
                self._rename_printed_map(feedback)
            raise

    def _rename_printed_map(self, feedback: Any) -> None:
        """The project knows when it is out of date. A printed map would pass for one of the site as it is now."""
        from ....pmt_core.outputs.own_files import is_own
        from ....pmt_core.outputs.paths import free_name

        for path in filter(is_own, (self._path("MAP_PDF"), self._path("MAP_PNG"))):
            with suppress(OSError):
                kept = path.rename(free_name(path))
                feedback.pushWarning(
                    tr("{path} shows the site before this import. It is kept as {name}.", path=path, name=kept.name)
                )

    def _copy_buildings(self, run: Run, points: Outcome) -> Path | None:
        source = run.source("BUILDINGS")
        if source is None:
            return None
        system = open_layer(points.results["OUTPUT"]).crs()
        request = QgsFeatureRequest().setDestinationCrs(system, run.context.transformContext())
        layer = QgsVectorLayer("MultiPolygon", "", "memory")
        layer.setCrs(system)
        layer.dataProvider().addAttributes(source.fields())
        layer.updateFields()
        layer.dataProvider().addFeatures(list(source.getFeatures(request)))
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerOptions = "GPKG", ["FID=building_fid"]
        path = self._folder / BUILDINGS_FILE
        error, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
            layer, run.outputs.draft_of("FOLDER", path), run.context.transformContext(), options
        )
        if error != QgsVectorFileWriter.WriterError.NoError:
            raise UnwritableError(path, reason)
        run.outputs.put_in_place()
        return path


def shows_a_map(sources: Iterable[str], folder: PurePath) -> bool:
    """Whether any of these sources of layers is a file that an assessment writes anew in the folder."""
    from ....pmt_core.outputs.paths import same_file
    from ...framework.outputs.layer_files import split_source

    files = {type(folder)(split_source(source).file) for source in sources}
    return any(same_file(file, folder / name) for file in files for name in RENEWED_FILES)


def _stamp_of(site: Path) -> str | None:
    from ....pmt_core.store.geopackage import is_new
    from ....pmt_core.store.sites import content_stamp

    return None if is_new(site) else content_stamp(site)


class _Steps:
    def __init__(self, run: Run, count: int) -> None:
        self.run = run
        self.feedback = QgsProcessingMultiStepFeedback(count + 1, run.feedback)
        self.taken = 0
        self.notes: list[str] = []
        self.stored: JustStored | None = None

    def take_import(self, parameters: dict[str, Any]) -> Outcome:
        from ....pmt_core.store.sites import content_stamp, read_site

        def keep(site: Site) -> None:
            # The file words the coordinate system in its own way.
            path = Path(parameters["SITE"])
            site = replace(site, crs_wkt=read_site(path, ()).crs_wkt, arrivals=None)
            self.stored = JustStored(site, content_stamp(path))

        return self.take(Import, parameters, take_site=keep)

    def take(self, algorithm: type[Algorithm], parameters: dict[str, Any], **members: Any) -> Outcome:
        self.feedback.setCurrentStep(self.taken)
        self.taken += 1
        step = algorithm.declared()
        vars(step).update(members)
        outcome: Outcome = step.outcome(parameters, self.run.context, self.feedback)
        return outcome

    def take_if_possible(self, algorithm: type[Algorithm], parameters: dict[str, Any], lack: str) -> Outcome | None:
        try:
            return self.take(algorithm, parameters)
        except CalculationError as error:
            self.notes.append(tr(lack, reason=error))
            self.run.warn(self.notes[-1])
            return None
