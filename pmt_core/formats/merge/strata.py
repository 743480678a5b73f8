"""Merging the strata that were found into a boring's log."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ...model.formations import Span, name_key, span_at
from ...model.site import Boring, Stratum, depth_key
from ...model.soil_descriptions import principal_soil
from ..account import sentence
from ..findings import Findings, FoundStratum
from .combining import outcome, overlay

Interval = TypeVar("Interval", Span, Stratum)


def _span(stratum: Stratum) -> tuple[int, int]:
    return depth_key(stratum.top), depth_key(stratum.base)


def overlap(first: Span | Stratum, second: Span | Stratum) -> bool:
    return depth_key(max(first.top, second.top)) < depth_key(min(first.base, second.base))


def _overlay_stratum(old: Stratum, new: Stratum) -> tuple[Stratum, list[str]]:
    # A soil that was stated is not overruled by one inferred from the same description.
    if new.soil_is_inferred and old.soil and old.description == new.description:
        new = replace(new, soil=None)
    stratum, differences = overlay(
        old, new, ("soil", "unit_weight", "description", "alpha", "friction_angle", "cohesion", "intermediate")
    )
    if new.soil is None and old.soil_is_inferred and "description" in differences:
        return replace(stratum, soil=None, soil_is_inferred=False), differences
    return stratum if stratum.soil is old.soil else replace(stratum, soil_is_inferred=new.soil_is_inferred), differences


def gather_strata(found_strata: Sequence[FoundStratum], findings: Findings) -> list[Stratum]:
    """Where two strata overlap, no more is set aside than is needed to make the log whole."""
    ordered = sorted(found_strata, key=lambda found: _span(found.stratum))
    gathered = ordered[:1]
    for index, found in enumerate(ordered[1:], 1):
        above = gathered[-1]
        upper, lower = above.stratum, found.stratum
        if _span(upper) == _span(lower) and not (joined := _overlay_stratum(upper, lower))[1]:
            gathered[-1] = replace(above, stratum=joined[0])
        elif _span(upper) != _span(lower) and not overlap(upper, lower):
            gathered.append(found)
        elif _span(upper)[0] < _span(lower)[0] and _carry_the_log_on(upper, [one.stratum for one in ordered[index:]]):
            findings.set_aside(
                above.place,
                sentence(
                    "this stratum of {boring} overlaps that in {place}, and is ended at {top:g} m instead of "
                    "{base:g} m. Correct one.",
                    boring=found.boring,
                    place=found.place,
                    top=lower.top,
                    base=upper.base,
                ),
            )
            gathered[-1:] = [replace(above, stratum=replace(upper, base=lower.top)), found]
        else:
            findings.set_aside(
                found.place,
                sentence(
                    "this stratum of {boring} overlaps that in {place}. Correct one.",
                    boring=found.boring,
                    place=above.place,
                ),
            )
    return [found.stratum for found in gathered]


def _carry_the_log_on(upper: Stratum, following: Sequence[Stratum]) -> bool:
    """Whether these take over from `upper`, whose base is then the slip, rather than being bands within it."""
    reached, count = _span(following[0])[1], 1
    for stratum in following[1:]:
        if _span(stratum)[0] == reached:
            reached, count = _span(stratum)[1], count + 1
    return reached >= _span(upper)[1] or count == len(following) > 1


def _only_names_formations(boring: Boring) -> bool:
    """Whether its strata, if it has any, hold nothing but the names of its formations and the soils in those names."""
    for one in boring.strata:
        span = span_at(boring.spans, (one.top + one.base) / 2)
        if span is None or name_key(one.description or span.formation) != name_key(span.formation):
            return False
        soil = principal_soil(span.formation)
        if one != Stratum(one.top, one.base, soil, soil is not None, description=one.description):
            return False
    return True


def outside(parts: Iterable[Interval], others: Iterable[Span | Stratum]) -> list[Interval]:
    """What none of `others` covers of these."""
    left = list(parts)
    for other in others:
        cut = [
            [replace(one, base=other.top), replace(one, top=other.base)] if overlap(one, other) else [one]
            for one in left
        ]
        left = [piece for pieces in cut for piece in pieces if depth_key(piece.top) < depth_key(piece.base)]
    return left


def with_strata(boring: Boring, found: Sequence[FoundStratum], findings: Findings, replaces: bool) -> Boring:
    log = [one for one in found if not one.is_only_named]
    is_stand_in = _only_names_formations(boring)
    found = log or (found if is_stand_in else [])
    if not found:
        return boring
    stored = outside(boring.strata, [one.stratum for one in log]) if is_stand_in else boring.strata
    by_span = {_span(stratum): stratum for stratum in stored}
    strata, differs = [], False
    for new in gather_strata(found, findings):
        stratum, differences = _overlay_stratum(by_span.pop(_span(new), new), new)
        strata.append(stratum)
        differs |= bool(differences)
    untouched = [old for old in by_span.values() if not any(overlap(old, new) for new in strata)]
    if differs or len(untouched) < len(by_span):
        findings.warn(
            found[0].place,
            sentence(
                "the log of {boring} differs from the site's. {outcome}", boring=boring.name, outcome=outcome(replaces)
            ),
        )
        if not replaces:
            return boring
    merged = tuple(sorted([*untouched, *strata], key=_span))
    return boring if merged == boring.strata else replace(boring, strata=merged)
