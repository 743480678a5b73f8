"""What the algorithms that take a site share: SITE, which defaults to the open one, and the choice of borings."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from ...pmt_core.errors import SiteError
from ...pmt_core.language import marked, tr
from ...pmt_core.text import listed
from ..project.open_sites import open_sites, refuse_if_editing, reload_site, site_events, site_layers, site_table_of
from . import compat
from .base import Algorithm, Outcome, as_processing_errors
from .crs_cache import read_system_of
from .inputs.order import in_dialog_order
from .run import Run

if TYPE_CHECKING:
    from ...pmt_core.model.site import Site

SITE_FILTER = marked("Pressuremeter site (*.gpkg)")


class JustStored(NamedTuple):
    """A whole site, as an earlier step of the same job has reduced and stored it."""

    site: Site
    stamp: str


class SiteAlgorithm(Algorithm):
    WRITES_SITE: ClassVar[bool] = False
    just_stored: JustStored | None = None
    """A job sets it to spare its step the reading of the file."""
    _site: Path | None = None

    def declare_site(self, with_borings: bool = True) -> None:
        self.add(
            QgsProcessingParameterFile(
                "SITE", tr("Site, if not the one in the project"), optional=True, fileFilter=tr(SITE_FILTER)
            ),
            tr("A site's GeoPackage, as made by Import. Empty takes the site that is open in the project."),
        )
        if not with_borings:
            return
        names = QgsProcessingParameterString("BORING_NAMES", tr("Only these borings, by name"), optional=True)
        names.setMetadata({"widget_wrapper": {"class": f"{__package__}.inputs.boring_picker.WithList"}})
        self.add(
            names,
            tr(
                "Their names, with commas between them. A name that holds a comma may be put in double quotes. "
                "Empty takes every boring. If a layer also picks borings, only those in both are taken."
            ),
        )
        self.add(
            QgsProcessingParameterFeatureSource(
                "BORINGS", tr("Only the borings that a layer picks"), [compat.TABLE_SOURCE], optional=True
            ),
            tr(
                'A layer, or its selection, that picks borings by the names in its field "boring". '
                "A layer without that field picks those that its shapes cover."
            ),
        )

    def rare_parameters(self) -> Collection[str]:
        """Those that Processing shows among the advanced ones, though they are not declared so."""
        return ()

    def arranged(self, parameters: list[Any]) -> list[Any]:
        return in_dialog_order(parameters, self.rare_parameters())

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """The project may be read here, on the main thread, and not later."""
        project = context.project()
        with as_processing_errors():
            self._site = site_named(Run(self, parameters, context, feedback).text("SITE"), project)
            if self.WRITES_SITE:
                refuse_if_editing(project, self._site)
            elif project and any(layer.isModified() for layer in site_layers(project, self._site)):
                feedback.pushWarning(tr("The site has unsaved edits. They are not used."))
        read_system_of(f"{self._site}|layername=borings")
        return super().prepareAlgorithm(parameters, context, feedback)

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        if isinstance(names := parameters.get("BORING_NAMES"), (list, tuple)):
            from ...pmt_core.model.boring_names import names_text

            if not names:
                raise QgsProcessingException(tr("The list of borings' names is empty. Leave it out to take them all."))
            parameters = {**parameters, "BORING_NAMES": names_text(map(str, names))}
        return super().processAlgorithm({**parameters, "SITE": str(self._site)}, context, feedback)

    def outcome(self, parameters: dict[str, Any], context: Any, feedback: Any) -> Outcome:
        from ...pmt_core.store.sites import content_stamp, typed_result_warnings

        if self.just_stored:
            outcome = super().outcome(parameters, context, feedback)
            return outcome._replace(recipe=outcome.recipe._replace(stamp=self.just_stored.stamp))
        site = Path(parameters["SITE"])
        for warning in typed_result_warnings(site):
            feedback.pushWarning(warning)
        before = None if self.WRITES_SITE else content_stamp(site)
        outcome = super().outcome(parameters, context, feedback)
        return outcome._replace(recipe=outcome.recipe._replace(stamp=before or content_stamp(site)))

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        if self.WRITES_SITE and self._site:
            reload_site(context.project(), self._site)
            site_events.changed.emit(self._site)
        return {}


def site_named(text: str, project: Any) -> Path:
    """The site that the parameter SITE gives: a path, a layer's id, or nothing for the one that is open."""
    if text:
        shown = site_table_of(project.mapLayer(text)) if project else None
        return shown[0] if shown else Path(text.partition("|layername=")[0]).resolve()
    sites = open_sites(project) if project else []
    if len(sites) != 1:
        several = tr("Several sites are open: {sites}. Choose a site's GeoPackage.", sites=listed(map(str, sites)))
        raise SiteError(several if sites else tr("No site is open in the project. Choose a site's GeoPackage."))
    return sites[0]


def with_site_suffix(path: Path) -> Path:
    return path if path.suffix.lower() == ".gpkg" else path.with_name(f"{path.name}.gpkg")
