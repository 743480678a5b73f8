"""The tests that an engineer should look at, worst first."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..flags import MODULUS, Flag, Severity
from ..model import Boring, Picks, PressuremeterTest, Site
from ..progress import SILENT, Progress
from ..result import Result
from .acceptance import accepted_flags, values_text
from .in_use import results_of


@dataclass(frozen=True)
class ReviewItem:
    boring: Boring
    test: PressuremeterTest
    flags: tuple[Flag, ...]
    """Worst first."""


def open_flags(test: PressuremeterTest, result: Result) -> tuple[Flag, ...]:
    """The doubts and faults that the engineer has neither accepted, nor settled by rejecting the test."""
    if result.is_rejected:
        return ()
    accepted = accepted_flags(test, result)
    return tuple(flag for flag in result.flags if flag.severity > Severity.NOTE and flag not in accepted)


def accepting(test: PressuremeterTest, result: Result) -> Picks:
    flags = accepted_flags(test, result) | set(open_flags(test, result))
    return replace(test.picks, accepted=flags, accepted_values=values_text(result))


def review_list(site: Site, progress: Progress = SILENT) -> list[ReviewItem]:
    """Faults come first, then doubts on the modulus, then the most flags, then the shallowest, which weigh most."""
    items = [
        ReviewItem(boring, test, flags)
        for boring in progress.over(site.borings)
        for test, result in zip(boring.tests, results_of(site, boring))
        if (flags := open_flags(test, result))
    ]
    return sorted(
        items,
        key=lambda item: (
            -item.flags[0].severity,
            not any(MODULUS in flag.doubts for flag in item.flags),
            -len(item.flags),
            item.test.depth,
        ),
    )
