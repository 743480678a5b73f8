"""Merging the formations that files give for a boring, without undoing the engineer's work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...model.formations import Span, name_key
from ...model.site import Stratum, depth_key
from ...model.strata_rows import joined
from ..findings import Findings, FoundSpan, FoundStratum
from .strata import gather_strata, outside, overlap

_REACH_OF_A_LONE_TEST = 0.5  # m
_SHALLOW_TEST = 2.0
"""A first test within this depth (m), or within its distance to the next, speaks for the ground up to the surface."""


def spans_in_files(found: Sequence[FoundSpan], findings: Findings) -> tuple[Span, ...]:
    """Those of one boring. The formations beside its tests count only where no table of strata gives any."""
    logged = [one for one in found if one.span.base > one.span.top]
    return _gathered(logged, findings) if logged else _between_tests([one.span for one in found])


def _gathered(found: Sequence[FoundSpan], findings: Findings) -> tuple[Span, ...]:
    """Overlaps are settled as those of a log are, and a row that the log has set aside is not named twice."""
    as_strata = [
        FoundStratum(one.place, one.boring, Stratum(one.span.top, one.span.base, None, description=one.span.formation))
        for one in found
    ]
    own = Findings()
    strata = gather_strata(as_strata, own)
    if own.problems:
        told = {problem.place for problem in findings.problems}
        findings.problems += [problem for problem in own.problems if problem.place not in told]
    proposed = {one.span.top for one in found if one.span.is_proposed}
    return joined(Span(one.top, one.base, one.description or "", one.top in proposed) for one in strata)


def _between_tests(tests: Sequence[Span]) -> tuple[Span, ...]:
    names: dict[float, str] = {}
    for test in tests:
        names[test.top] = names.get(test.top) or test.formation
    depths = sorted(names)
    halves = [(lower - upper) / 2 for upper, lower in zip(depths, depths[1:])] or [_REACH_OF_A_LONE_TEST]
    top = 0.0 if depths[0] <= max(_SHALLOW_TEST, 2 * halves[0]) else depths[0] - halves[0]
    limits = [round(limit, 6) for limit in (top, *map(sum, zip(depths[:-1], halves)), depths[-1] + halves[-1])]
    return joined(Span(top, base, names[depth]) for depth, top, base in zip(depths, limits, limits[1:]) if names[depth])


class MergedSpans(NamedTuple):
    spans: tuple[Span, ...]
    arrived: tuple[Span, ...]
    """What has now come in from files, under the files' own names."""
    keeps_edits: bool = False
    """The files are as they were, and the engineer has changed the boring's formations since."""
    differs: bool = False
    """The files give other formations than the site's own, and than they gave before."""


def merge_spans(
    stored: Sequence[Span], arrived: Sequence[Span], in_files: Sequence[Span], taken: Sequence[Span], replaces: bool
) -> MergedSpans:
    """`arrived` came from files before, and `in_files` comes now. `taken` is the latter under the site's names."""
    own = [span for span in stored if not span.is_proposed]
    differs = any(overlap(old, new) and old.formation != new.formation for old in own for new in taken)
    is_as_before = _keys(arrived) == _keys(in_files)
    if replaces and not is_as_before:
        return MergedSpans(_together(taken, outside(own, taken)), tuple(in_files), differs=differs)
    cleared = [] if replaces else outside(arrived, stored)
    added = outside(taken, [*own, *cleared])
    spans = _together(own, added) if added else tuple(stored)
    if is_as_before:
        is_short = any(overlap(gap, new) for gap in cleared for new in taken)
        return MergedSpans(spans, tuple(arrived), keeps_edits=differs or is_short)
    if differs:
        # Were the files recorded as come in, an import with replacement would take them for unchanged.
        came = outside(in_files, [*own, *arrived])
        return MergedSpans(spans, _together(arrived, came), differs=True)
    return MergedSpans(spans, _together(in_files, outside(arrived, in_files)))


def _together(*groups: Iterable[Span]) -> tuple[Span, ...]:
    return joined(sorted((span for group in groups for span in group), key=lambda span: span.top))


def _keys(spans: Iterable[Span]) -> list[tuple[int, int, str]]:
    return [(depth_key(span.top), depth_key(span.base), name_key(span.formation)) for span in spans]
