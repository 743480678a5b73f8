"""Finding layers that were made before their site last changed."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.core import QgsProject

from ..pmt_core.language import tr
from ..processing.project.recipe import Recipe
from .background import Job


def find_stale_layers(project: QgsProject, done: Callable[[list[str]], None]) -> None:
    """Calls `done` with their names, once the sites have been read in the background."""
    made = [
        (layer.name(), site, recipe.stamp)
        for layer in project.mapLayers().values()
        if (recipe := Recipe.read(layer)) and (site := recipe.site(project)) and site.exists()
    ]

    def stale_names(job: Job) -> list[str]:
        from ..pmt_core.store.sites import content_stamp

        stamps: dict[Path, str] = {site: content_stamp(site) for site in {site for _, site, _ in made}}
        return [name for name, site, stamp in made if stamp != stamps[site]]

    if made:
        # A site that cannot be read is reported by whatever next uses it.
        Job(tr("Checking that the maps are up to date"), stale_names, done, lambda reason: None).start()
    else:
        done([])
