"""Proposes a site's formations, and where each boring meets them."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ...errors import CalculationError
from ...language import tr
from ...model.formations import Formation
from ...model.result import Result
from ...model.site import Site
from ...notice import Names, Notice, WithNotices
from ...progress import SILENT, Progress
from . import notices
from .cells import FREE, Cell, as_arrays, cells_of
from .labels import final_labels, has_weak_stray
from .naming import new_formations
from .neighbours import places_of, with_neighbours
from .own_work import kept_part, replacement_notices
from .search import best_fit
from .spans import UNSEEN, first_seen, has_loose_boundary, in_order, spans_of, with_tops_from_neighbours

MOST_ASKED = 20


@dataclass(frozen=True)
class Proposal(WithNotices):
    site: Site
    notices: tuple[Notice, ...]


def proposed(
    site: Site,
    results: Sequence[Sequence[Result]],
    count: float | None = None,
    replace: bool = False,
    progress: Progress = SILENT,
    only: Collection[str] | None = None,
) -> Proposal:
    """`results` has a list for each boring, and `count` is the number of formations that the borings should show.

    The engineer's own work stays, unless `replace`. With `only`, the borings of other names stay as they are.
    Raises CalculationError if there is nothing to propose from.
    """
    if count is not None and count not in range(1, MOST_ASKED + 1):
        raise CalculationError(
            tr(
                "The number of formations must be a whole number from 1 to {most}. Leave it empty to have it chosen.",
                most=MOST_ASKED,
            )
        )
    count = None if count is None else int(count)
    chosen = {boring.name for boring in site.borings if only is None or boring.name in only}
    kept = kept_part(site, chosen, replace, count is not None)
    logs = {
        boring.name: log
        for boring, own in zip(progress.part(0, 0.1).over(kept.borings), results)
        if (boring.name in chosen or boring.spans) and (log := cells_of(boring, own, boring.spans))
    }
    if not chosen.intersection(logs):
        raise CalculationError(
            tr("No boring has a logged soil, or a test with a modulus or a limit pressure. Import some first.")
        )
    made, fitted_count, of_logs = _fitted(kept, logs, chosen, count, progress.part(0.1, 1))
    progress.reach(1.0)
    return Proposal(
        made,
        (
            *replacement_notices(site, kept),
            *notices.of_own_work(site, kept, made),
            *notices.of_count(fitted_count, count, any(boring.spans for boring in kept.borings)),
            *of_logs,
        ),
    )


def _fitted(
    kept: Site, logs: Mapping[str, Sequence[Cell]], chosen: Collection[str], count: int | None, progress: Progress
) -> tuple[Site, int, Iterator[Notice]]:
    """The site with its gaps filled, the number of formations that its borings show, and the notices on borings."""
    borings = [boring for boring in kept.borings if boring.name in logs]
    places = places_of(borings, kept.crs_wkt or "")
    met = {span.formation for boring in borings for span in boring.spans}
    pinned = [one for one in kept.formations if one.name in met]
    cells = as_arrays(list(logs.values()), [one.name for one in pinned])
    fit = with_neighbours(best_fit(cells, len(pinned), count, progress), borings, places)
    numbers, labels = final_labels(fit, count)
    formations = {at: pinned[number] for at, number in enumerate(numbers) if number != FREE}
    ranks = {formation.name: at for at, formation in formations.items()}
    rows = {name: in_order(logs[name], row, ranks) for name, row in zip(logs, labels.tolist()) if name in chosen}
    contents: dict[int, list[Cell]] = {}
    for name, row in rows.items():
        for cell, label in zip(logs[name], row):
            contents.setdefault(label, []).append(cell)
    new = sorted(set(contents) - set(formations))
    formations.update(zip(new, new_formations([contents[at] for at in new], kept.formations)))
    redrawn = {name: spans_of(logs[name], [formations[label].name for label in row]) for name, row in rows.items()}
    spans = [redrawn.get(boring.name, boring.spans) for boring in borings]
    starts = [first_seen(log) if name in chosen else 0.0 for name, log in logs.items()]
    spans = with_tops_from_neighbours(spans, starts, places, {one.name: at for at, one in formations.items()})
    by_name = dict(zip(logs, spans))
    made = dataclasses.replace(
        kept,
        borings=tuple(dataclasses.replace(one, spans=by_name.get(one.name, ())) for one in kept.borings),
        formations=_merged([formations[at] for at in sorted(formations)], kept.formations),
    )
    of_logs = notices.of_borings(
        Names(one.name for one in kept.borings if one.name in chosen and one.name not in logs),
        Names(name for name, start in zip(logs, starts) if start > UNSEEN),
        Names(name for name, row in rows.items() if has_loose_boundary(logs[name], row)),
        Names(name for name, has_stray in zip(logs, has_weak_stray(cells, labels)) if has_stray and name in chosen),
    )
    return made, len(formations), of_logs


def _merged(fitted: Sequence[Formation], kept: Sequence[Formation]) -> tuple[Formation, ...]:
    """A kept formation that no boring meets stays above the kept one that it was above."""
    merged, place = list(fitted), len(fitted)
    for formation in reversed(kept):
        if formation in merged:
            place = merged.index(formation)
        else:
            merged.insert(place, formation)
    return tuple(merged)
