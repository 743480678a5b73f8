"""The borings that a run is for, and their ground."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFeatureRequest, QgsGeometry, QgsPointXY

from ....pmt_core import quantities
from ....pmt_core.errors import SiteError
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice
from ....pmt_core.progress import Progress
from ....pmt_core.text import listed
from .. import compat
from ..crs_cache import system_from_wkt
from ..run import Run

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.model.site import Boring, Site

READING_SHARE = 0.2
SAME_PLACE = 0.5
"""In the site's units, which are metres or feet."""


def read_chosen(run: Run) -> Site:
    """The site of the parameter SITE, with only the borings that BORING_NAMES and BORINGS pick."""
    return only_chosen(run, read_whole(run))


def read_whole(run: Run) -> Site:
    from ....pmt_core.store.sites import read_site

    stored = run.algorithm.just_stored
    return stored.site if stored else read_site(Path(run.text("SITE")), progress=run.spend(READING_SHARE))


def only_chosen(run: Run, site: Site) -> Site:
    return replace(site, borings=tuple(chosen_borings(run, site)))


def profiles_of(site: Site, progress: Progress, with_curves: bool = False, **options: Any) -> Iterator[GroundProfile]:
    """The ground at each boring. `options` are passed on to `GroundProfile`."""
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reduction.expansion import expansion_curves
    from ....pmt_core.reduction.in_use import results_of

    for boring in progress.over(site.borings):
        results = results_of(site, boring)
        curves = expansion_curves(site, boring, results) if with_curves else ()
        yield GroundProfile(boring, results, site.assumptions, curves=curves, **options)


def position_notices(boring: Boring) -> tuple[Notice, ...]:
    return (
        ()
        if boring.position
        else (Notice.note("no_position", "There is no position, so the boring is left off the map."),)
    )


def crs_of(site: Site) -> QgsCoordinateReferenceSystem:
    return system_from_wkt(site.crs_wkt or "")


def point_of(boring: Boring) -> QgsGeometry | None:
    return QgsGeometry.fromPointXY(QgsPointXY(*boring.position)) if boring.position else None


def picks_borings(run: Run) -> bool:
    return run.has("BORINGS") or bool(run.text("BORING_NAMES").strip())


def chosen_borings(run: Run, site: Site) -> Sequence[Boring]:
    from ....pmt_core.model.boring_names import known_names

    picked = _picked_by_layer(run, site)
    if not (text := run.text("BORING_NAMES")).strip():
        return picked
    names = known_names(text, dict.fromkeys(boring.name for boring in site.borings))
    if not names:
        raise SiteError(tr("The list of borings' names is empty. Leave it out to take them all."))
    chosen = [boring for boring in picked if boring.name in names]
    if left := sorted(names - {boring.name for boring in chosen}):
        message = tr("These borings are named, but the layer does not pick them: {names}.", names=listed(left))
        if not chosen:
            raise SiteError(message)
        run.warn(message)
    return chosen


def _picked_by_layer(run: Run, site: Site) -> Sequence[Boring]:
    source = run.source("BORINGS")
    if source is None:
        return site.borings
    column = source.fields().lookupField(quantities.BORING.field)
    if column >= 0:
        names = {
            str(feature[column]) for feature in source.getFeatures() if compat.python_value(feature[column]) is not None
        }
        chosen = [boring for boring in site.borings if boring.name in names]
        if unknown := sorted(names - {boring.name for boring in chosen}):
            run.warn(tr("These borings are not in the site: {names}.", names=listed(unknown)))
    else:
        request = QgsFeatureRequest().setDestinationCrs(crs_of(site), run.context.transformContext())
        shapes = [feature.geometry() for feature in source.getFeatures(request) if feature.hasGeometry()]
        chosen = [boring for boring in site.borings if _is_covered(point_of(boring), shapes)]
    if not chosen:
        raise SiteError(tr('The layer "{layer}" picks none of the site\'s borings.', layer=source.sourceName()))
    return chosen


def _is_covered(point: QgsGeometry | None, shapes: Sequence[QgsGeometry]) -> bool:
    return point is not None and any(0 <= shape.distance(point) <= SAME_PLACE for shape in shapes)
