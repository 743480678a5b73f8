"""Proposes a site's formations, and where each boring meets them."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ...errors import CalculationError
from ...language import tr
from ...model.formations import Formation
from ...model.result import Result
from ...model.site import Boring, Site
from ...notice import Names, Notice, WithNotices
from ...progress import SILENT, Progress
from .cells import FREE, Cell, as_arrays, cells_of
from .labels import final_labels
from .naming import new_formations
from .neighbours import places_of, with_neighbours
from .own_work import has_values, kept_part, replacement_notices
from .search import best_fit
from .spans import UNSEEN, first_seen, has_loose_boundary, in_order, spans_of, with_tops_from_neighbours


@dataclass(frozen=True)
class Proposal(WithNotices):
    site: Site
    notices: tuple[Notice, ...]


def proposed(
    site: Site,
    results: Sequence[Sequence[Result]],
    count: int | None = None,
    replace: bool = False,
    progress: Progress = SILENT,
    only: Collection[str] | None = None,
) -> Proposal:
    """`results` has a list for each boring, and `count` is the number of formations that the borings should show.

    The engineer's own work stays, unless `replace`. With `only`, the borings of other names stay as they are.
    Raises CalculationError if there is nothing to propose from.
    """
    if count is not None and count < 1:
        raise CalculationError(tr("The number of formations must be 1 or more. Leave it empty to have it chosen."))
    chosen = {boring.name for boring in site.borings if only is None or boring.name in only}
    kept = kept_part(site, chosen, replace)
    logs = {
        boring.name: log
        for boring, own in zip(progress.part(0, 0.1).over(kept.borings), results)
        if (boring.name in chosen or boring.spans) and (log := cells_of(boring, own, boring.spans))
    }
    if not chosen.intersection(logs):
        raise CalculationError(
            tr("No boring has a logged soil, or a test with a modulus or a limit pressure. Import some first.")
        )
    borings = [boring for boring in kept.borings if boring.name in logs]
    places = places_of(borings, site.crs_wkt or "")
    met = {span.formation for boring in borings for span in boring.spans}
    pinned = [one for one in kept.formations if one.name in met]
    cells = as_arrays(list(logs.values()), [one.name for one in pinned])
    fit = with_neighbours(best_fit(cells, len(pinned), count, progress.part(0.1, 0.9)), borings, places)
    numbers, labels = final_labels(fit, count)
    ranks = {pinned[number].name if number != FREE else f"\0{at}": at for at, number in enumerate(numbers)}
    rows = [
        in_order(log, row, ranks) if boring.spans else row[: len(log)]
        for boring, log, row in zip(borings, logs.values(), labels.tolist())
    ]
    contents: dict[int, list[Cell]] = {at: [] for at in range(len(numbers))}
    for name, row in zip(logs, rows):
        for cell, label in zip(logs[name] if name in chosen else (), row):
            contents[label].append(cell)
    new = [at for at, number in enumerate(numbers) if number == FREE and contents[at]]
    fitted = {at: pinned[number] for at, number in enumerate(numbers) if number != FREE}
    fitted.update(zip(new, new_formations([contents[at] for at in new], kept.formations)))
    spans = [
        spans_of(logs[boring.name], [fitted[label].name for label in row]) if boring.name in chosen else boring.spans
        for boring, row in zip(borings, rows)
    ]
    starts = [first_seen(log) if name in chosen else 0.0 for name, log in logs.items()]
    spans = with_tops_from_neighbours(spans, starts, places, {one.name: at for at, one in fitted.items()})
    by_name = dict(zip(logs, spans))
    made = dataclasses.replace(
        kept,
        borings=tuple(dataclasses.replace(one, spans=by_name.get(one.name, ())) for one in kept.borings),
        formations=_merged([fitted[at] for at in sorted(fitted)], kept.formations),
    )
    progress.reach(1.0)
    notices = (
        *replacement_notices(site, kept),
        *_of_own_work(site, kept, made),
        *_of_count(len(fitted), count, bool(pinned)),
        *_of_borings(
            Names(one.name for one in site.borings if one.name in chosen and one.name not in logs),
            Names(name for name, start in zip(logs, starts) if start > UNSEEN),
            Names(name for name, row in zip(logs, rows) if name in chosen and has_loose_boundary(logs[name], row)),
        ),
    )
    return Proposal(made, notices)


def _merged(fitted: Sequence[Formation], kept: Sequence[Formation]) -> tuple[Formation, ...]:
    """A kept formation that no boring meets stays above the kept one that it was above."""
    merged, place = list(fitted), len(fitted)
    for formation in reversed(kept):
        if formation in merged:
            place = merged.index(formation)
        else:
            merged.insert(place, formation)
    return tuple(merged)


def _of_own_work(site: Site, kept: Site, made: Site) -> Iterator[Notice]:
    if not kept.formations:
        return
    if names := Names(after.name for before, after in zip(site.borings, made.borings) if before.spans != after.spans):
        yield Notice.note(
            "formations_kept",
            "Your own formations and boundaries were kept. The rest of the ground was fitted to them in {names}.",
            names=names,
        )
    else:
        yield Notice.note(
            "proposal_unchanged",
            "Nothing was changed, since your own formations and boundaries are kept. Replace them to start afresh.",
        )
    met = {span.formation for boring in made.borings for span in boring.spans}
    for formation in kept.formations:
        if formation.name not in met:
            yield Notice.note(
                "formation_not_met",
                '"{formation}" is in no boring, so nothing shows which ground it is. Give it to a part of one boring, '
                "and propose again.",
                formation=formation.name,
            )
        elif has_values(formation):
            pairs = zip(site.borings, made.borings)
            if names := Names(
                a.name for a, b in pairs if not math.isclose(_metres(a, formation), _metres(b, formation))
            ):
                yield Notice.doubt(
                    "typed_values_spread",
                    '{names}: The proposal has changed which ground is in "{formation}". Check that the values typed '
                    "for it suit that ground.",
                    names=names,
                    formation=formation.name,
                )


def _metres(boring: Boring, formation: Formation) -> float:
    return sum(span.base - span.top for span in boring.spans if span.formation == formation.name)


def _of_count(found: int, count: int | None, has_kept: bool) -> Iterator[Notice]:
    if count is None or found == count:
        return
    if has_kept:
        yield Notice.note(
            "formation_count_kept",
            "The number of formations is {found} and not {asked}, since your own are kept. Replace them to start "
            "afresh.",
            found=found,
            asked=count,
        )
    else:
        yield Notice.note(
            "formation_count_short",
            "The number of formations is {found} and not {asked}, since there are too few tests and strata for more.",
            found=found,
            asked=count,
        )


def _of_borings(empty: Names, starting_deep: Names, with_loose_boundary: Names) -> Iterator[Notice]:
    if empty:
        yield Notice.note(
            "proposal_no_evidence",
            "{names}: With no logged soil and no test that has a value, the boring was given no formation.",
            names=empty,
        )
    if starting_deep:
        yield Notice.doubt(
            "proposal_top_unseen",
            "{names}: Nothing is tested or logged in the top {depth:g} m or more. The formations there are a guess, "
            "from the nearest boring that shows that ground or else from the first test. Check them.",
            names=starting_deep,
            depth=UNSEEN,
        )
    if with_loose_boundary:
        yield Notice.doubt(
            "proposal_boundary_loose",
            "{names}: A boundary was put midway between two tests that are more than {depth:g} m apart. Check it.",
            names=with_loose_boundary,
            depth=UNSEEN,
        )
