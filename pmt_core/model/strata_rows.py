"""A boring's logged strata and its formations as one table, which is how a site and an exchange file hold them.

A formation's boundary may fall inside a logged stratum, or where nothing is logged. The rows that it makes are marked,
so that the log is read back as the driller gave it, and no design on a single boring depends on a formation.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from .formations import Span
from .site import Stratum

SAME_DEPTH = 1e-6  # m


class StratumRow(NamedTuple):
    stratum: Stratum
    formation: str | None = None
    formation_is_proposed: bool = False
    is_continued: bool = False
    """It continues the stratum of the row above."""
    is_unlogged: bool = False


def rows_of(strata: Sequence[Stratum], spans: Sequence[Span]) -> list[StratumRow]:
    if not spans:
        return [StratumRow(stratum) for stratum in strata]
    logged = {depth for stratum in strata for depth in (stratum.top, stratum.base)}
    cuts = {depth for span in spans for depth in (span.top, span.base)}
    limits = sorted(logged | {cut for cut in cuts if all(abs(cut - depth) > SAME_DEPTH for depth in logged)})
    rows = []
    for top, base in zip(limits, limits[1:]):
        middle = (top + base) / 2
        stratum = next((one for one in strata if one.top <= middle < one.base), None)
        span = next((one for one in spans if one.top <= middle < one.base), None)
        if stratum or (span and base - top > SAME_DEPTH):
            part = replace(stratum, top=top, base=base) if stratum else Stratum(top, base, None)
            name, is_proposed = (span.formation, span.is_proposed) if span else (None, False)
            rows.append(StratumRow(part, name, is_proposed, bool(stratum and stratum.top != top), stratum is None))
    return rows


def strata_of(rows: Iterable[StratumRow]) -> tuple[Stratum, ...]:
    """A marked row that the user has since filled in, or made different, is a stratum of its own."""
    strata: list[Stratum] = []
    for part, _, _, is_continued, is_unlogged in rows:
        if is_continued and strata and replace(strata[-1], top=strata[-1].base, base=part.base) == part:
            strata[-1] = replace(strata[-1], base=part.base)
        elif not (is_unlogged and part == Stratum(part.top, part.base, None)):
            strata.append(part)
    return tuple(strata)


def spans_of(rows: Iterable[StratumRow]) -> tuple[Span, ...]:
    return joined(
        Span(part.top, part.base, name.strip(), is_proposed)
        for part, name, is_proposed, *_ in rows
        if name and name.strip()
    )


def joined(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Spans of one formation that touch become one, which is the engineer's own if any of them was."""
    found: list[Span] = []
    for span in spans:
        if found and found[-1].formation == span.formation and abs(found[-1].base - span.top) <= SAME_DEPTH:
            found[-1] = replace(found[-1], base=span.base, is_proposed=found[-1].is_proposed and span.is_proposed)
        else:
            found.append(span)
    return tuple(found)
