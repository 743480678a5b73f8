"""What a proposal says of itself."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.formations import Formation
from ...model.site import Boring, Site
from ...notice import Names, Notice
from .labels import WEAK_STRAY
from .own_work import has_values
from .spans import UNSEEN


def of_own_work(site: Site, kept: Site, made: Site) -> Iterator[Notice]:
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
            if names := Names(a.name for a, b in pairs if _depths(a, formation) != _depths(b, formation)):
                yield Notice.doubt(
                    "typed_values_spread",
                    '{names}: The proposal has changed which ground is in "{formation}". Check that the values typed '
                    "for it suit that ground.",
                    names=names,
                    formation=formation.name,
                )


def _depths(boring: Boring, formation: Formation) -> list[tuple[float, float]]:
    return [(span.top, span.base) for span in boring.spans if span.formation == formation.name]


def of_count(found: int, count: int | None, has_kept: bool) -> Iterator[Notice]:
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


def of_borings(empty: Names, starting_deep: Names, with_loose_boundary: Names, with_stray: Names) -> Iterator[Notice]:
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
    if with_stray:
        yield Notice.note(
            "proposal_weak_tests",
            "{names}: A test is over {factor:g} times weaker than the rest of its formation. It may be a bad test, or "
            "a weak layer that needs a formation of its own.",
            names=with_stray,
            factor=WEAK_STRAY,
        )
