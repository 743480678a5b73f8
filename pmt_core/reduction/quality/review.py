"""The tests that an engineer should look at, worst first."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...ground.set_aside import FLAGS, set_aside_from, set_aside_without_test
from ...model.flags import MODULUS, Flag
from ...model.result import Result
from ...model.site import Boring, Picks, PressuremeterTest, SetAside, Site
from ...notice import Severity
from ...progress import SILENT, Progress
from ..in_use import results_of
from .acceptance import accepted_flags, values_text


@dataclass(frozen=True)
class ReviewItem:
    boring: Boring
    test: PressuremeterTest | None
    """None for one row that was set aside, and belongs to no test."""
    flags: tuple[Flag, ...]
    """Worst first."""
    set_aside: tuple[SetAside, ...] = ()

    @property
    def depth(self) -> float | None:
        return self.test.depth if self.test else self.set_aside[0].depth


def item_of_test(boring: Boring, test: PressuremeterTest, flags: tuple[Flag, ...]) -> ReviewItem:
    return ReviewItem(boring, test, flags, tuple(set_aside_from(boring, test)))


def items_without_test(boring: Boring) -> list[ReviewItem]:
    """The set-aside rows that belong to no test, and that the engineer has not yet accepted."""
    entries = dict.fromkeys(set_aside_without_test(boring))
    return [ReviewItem(boring, None, (FLAGS[entry.part],), (entry,)) for entry in entries if not entry.is_reviewed]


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
        item_of_test(boring, test, flags)
        for boring in progress.over(site.borings)
        for test, result in zip(boring.tests, results_of(site, boring))
        if (flags := open_flags(test, result))
    ]
    items += [item for boring in site.borings for item in items_without_test(boring)]
    return sorted(
        items,
        key=lambda item: (
            -item.flags[0].severity,
            not any(MODULUS in flag.doubts for flag in item.flags),
            -len(item.flags),
            item.depth or 0.0,
        ),
    )
