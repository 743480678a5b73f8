"""Finding the layers, the cases and the reports that were made before their site last changed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsProject

from ..pmt_core.language import tr
from ..processing.project.open_sites import open_sites
from ..processing.project.recipe import Recipe
from .background import Job


class _Made(NamedTuple):
    name: str
    recipe: Recipe
    source: str


def find_stale_layers(project: QgsProject, done: Callable[[list[str]], None]) -> None:
    """Calls `done` with their names, once the sites have been read in the background."""
    made: dict[Path, list[_Made]] = {site: [] for site in open_sites(project)} if project.count() else {}
    for layer in project.mapLayers().values():
        if (recipe := Recipe.read(layer)) and (site := recipe.site(project, layer)):
            made.setdefault(site, []).append(_Made(layer.name(), recipe, layer.source()))

    def stale_names(job: Job) -> list[str]:
        return [name for site, layers in made.items() if site.exists() for name in _stale_of(site, layers)]

    if made:
        # A site that cannot be read is reported by whatever next uses it.
        Job(tr("Checking that the maps are up to date"), stale_names, done, lambda reason: None).start()
    else:
        done([])


def _stale_of(site: Path, layers: list[_Made]) -> Iterator[str]:
    from ..pmt_core.store.sites import content_stamp
    from ..processing.cases.files import site_beside
    from ..processing.cases.library import list_cases
    from ..processing.framework.outputs.layer_files import split_source

    cases = {one.case.id: one for one in list_cases(site, with_reports=True)}
    content = content_stamp(site) if any(one.recipe.case is None for one in layers) else None
    for name, recipe, source in layers:
        if recipe.case is None:
            is_stale = recipe.stamp != content
        elif (listed := cases.get(recipe.case)) is None:
            is_stale = True
        else:
            # A case's own file is renewed even while the project is closed.
            is_own_file = site_beside(split_source(source).path, str(site)) is not None
            is_stale = not (listed.is_out_of_date or is_own_file) and recipe.stamp != listed.stamp
        if is_stale:
            yield name
    stale = (one.case for one in cases.values() if one.is_out_of_date)
    yield from dict.fromkeys(tr("Report") if case.is_report else case.name for case in stale)
