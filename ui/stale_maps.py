"""Finding the layers, the cases and the reports that were made before their site last changed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from qgis.core import QgsProject

from ..pmt_core.language import tr
from ..processing.project.open_sites import open_sites
from ..processing.project.recipe import Recipe
from .background import Job

if TYPE_CHECKING:
    from ..pmt_core.model.cases import Case


class _Made(NamedTuple):
    name: str
    recipe: Recipe
    source: str
    is_mapped: bool


def find_stale_layers(project: QgsProject, done: Callable[[list[str]], None]) -> None:
    """Calls `done` with their names, once the sites have been read in the background."""
    made: dict[Path, list[_Made]] = {site: [] for site in open_sites(project)} if project.count() else {}
    recipes = [(layer, recipe) for layer in project.mapLayers().values() if (recipe := Recipe.read(layer))]
    mapped = {recipe.parameters.get("INPUT") for _, recipe in recipes}
    for layer, recipe in recipes:
        if site := recipe.site(project, layer):
            made.setdefault(site, []).append(_Made(layer.name(), recipe, layer.source(), layer.id() in mapped))

    def stale_names(job: Job) -> list[str]:
        names = (name for site, layers in made.items() if site.exists() for name in _stale_of(site, layers))
        return list(dict.fromkeys(names))

    if made:
        # A site that cannot be read is reported by whatever next uses it.
        Job(tr("Checking that the maps are up to date"), stale_names, done, lambda reason: None).start()
    else:
        done([])


def _stale_of(site: Path, layers: list[_Made]) -> Iterator[str]:
    from ..pmt_core.store.cases import read_cases
    from ..pmt_core.store.sites import Today
    from ..processing.cases.files import site_beside
    from ..processing.cases.stamps import stamp_of
    from ..processing.framework.outputs.layer_files import split_source

    cases, today = read_cases(site), Today(site)
    by_id = {case.id: case for case in cases}

    def is_stale(stamp: str | None, case: Case | None) -> bool:
        return not (today.has(stamp, partial(stamp_of, case, cases=cases)) if case else today.has(stamp))

    for name, recipe, source, is_mapped in layers:
        case = by_id.get(recipe.case)
        # A case's own file is renewed even while the project is closed, but the maps of it are not.
        is_renewed = case and recipe.output in case.outputs and site_beside(split_source(source).path, str(site))
        if (is_mapped or not is_renewed) and is_stale(recipe.stamp, case):
            yield name
    yield from (case.name for case in cases if is_stale(case.stamp, case))
