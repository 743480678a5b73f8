"""pmt:assess"""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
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

from ...pmt_core.errors import CalculationError, PressuremeterError, UnwritableError, writing_to
from ...pmt_core.language import marked, tr, trn
from ...pmt_core.quantities import SPECIFIC_SETTLEMENT
from .. import compat
from ..base import MAPS, Algorithm, Outcome, as_processing_errors
from ..cartography.file_names import PDF_FILE, PNG_FILE, PROJECT_FILE
from ..founding_inputs import read_level_raster
from ..import_inputs import COUNTS, declare_import
from ..open_sites import refuse_if_editing, reload_site, site_events
from ..run import Run
from ..system_cache import read_system_of
from ..vector_layers import open_layer
from .contour import Contour
from .import_files import Import
from .reduce import Reduce
from .specific_settlement import FIGURES, SpecificSettlement, declare_settlement
from .variability import Variability

if TYPE_CHECKING:
    from ..cartography.project import Assessment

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
PREVIOUS_PROJECT_FILE = "site_previous.qgz"
BUILDINGS_FILE = "map_buildings.gpkg"
PATIENCE = 5
"""Seconds that a worker waits for the main thread, before it leaves the map to the end of the run."""


class Assess(Algorithm):
    NAME = "assess"
    TITLE = "Assess a site: from field files to the map"
    GROUP = MAPS
    HELP = (
        "Imports the files, reduces the tests, and maps the specific settlement and its variability.\n\nThe folder "
        "gets site.gpkg, the layers, the project site.qgz, and the printed map as map.pdf and map.png. A site that is "
        "there already is added to, and keeps the engineer's picks. The other files are written anew."
    )
    _folder: Path
    _undrawn: Assessment | None = None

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
        from ..cartography.project import write_project

        if self._undrawn:
            write_project(self._undrawn, feedback)

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        with as_processing_errors():
            self.draw(feedback or QgsProcessingFeedback())
        reload_site(context.project(), self._path("SITE"))
        site_events.changed.emit(self._path("SITE"))
        site_events.assessed.emit(self._path("PROJECT"))
        return {}

    def execute(self, run: Run) -> dict[str, Any]:
        from ..cartography.project import Assessment, write_project
        from ..main_thread import MainThreadBusyError, on_main_thread

        steps = _Steps(run, 5)
        site = {**run.parameters, "SITE": str(self._path("SITE"))}
        if (raster := read_level_raster(run)) is not None:
            # The new project has no such layer, so Refresh Maps must find it by its file.
            source = raster.source()
            site["LEVEL_RASTER"] = str(Path(source).resolve()) if Path(source).exists() else source
        imported = steps.take(Import, site)
        self._remove_earlier_outputs()
        tests = steps.take(Reduce, {**site, "OUTPUT": str(self._path("TESTS"))})
        with suppress(MainThreadBusyError):
            on_main_thread(lambda: read_system_of(tests.results["OUTPUT"]), run.feedback, PATIENCE)
        points = steps.take(SpecificSettlement, {**site, "OUTPUT": str(self._path("POINTS"))})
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
        sources = {layer.source().partition("|")[0] for layer in project.mapLayers().values()} if project else set()
        if any(str(self._path(name)) in sources for name in set(FILES) - {"SITE"}):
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

    def _remove_earlier_outputs(self) -> None:
        """If a later step fails, no map of the site as it was may remain beside the site as it is."""
        if self._path("PROJECT").exists():
            with writing_to(self._path("PROJECT")):
                self._path("PROJECT").replace(self._folder / PREVIOUS_PROJECT_FILE)
        for name in set(FILES) - {"SITE"}:
            with writing_to(self._path(name)):
                for ending in ("", "-wal", "-shm", ".aux.xml"):
                    Path(f"{self._path(name)}{ending}").unlink(missing_ok=True)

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
            layer, str(path), run.context.transformContext(), options
        )
        if error != QgsVectorFileWriter.WriterError.NoError:
            raise UnwritableError(path, reason)
        return path


class _Steps:
    def __init__(self, run: Run, count: int) -> None:
        self.run = run
        self.feedback = QgsProcessingMultiStepFeedback(count + 1, run.feedback)
        self.taken = 0
        self.notes: list[str] = []

    def take(self, algorithm: type[Algorithm], parameters: dict[str, Any]) -> Outcome:
        self.feedback.setCurrentStep(self.taken)
        self.taken += 1
        return algorithm.as_step(parameters, self.run.context, self.feedback)

    def take_if_possible(self, algorithm: type[Algorithm], parameters: dict[str, Any], lack: str) -> Outcome | None:
        try:
            return self.take(algorithm, parameters)
        except CalculationError as error:
            self.notes.append(tr(lack, reason=error))
            self.run.warn(self.notes[-1])
            return None
