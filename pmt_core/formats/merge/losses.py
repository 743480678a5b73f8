"""Keeping a boring's record of what was set aside true: new losses are added, and mended ones go."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from ...model.enumerations import SetAsidePart
from ...model.site import Boring, Picks, PressuremeterTest, SetAside, depth_key


def holds_data(test: PressuremeterTest) -> bool:
    return bool(len(test.readings) or test.reported)


def with_losses(
    boring: Boring,
    tests: dict[int, PressuremeterTest],
    lost: Sequence[SetAside],
    read_again: Collection[str],
    kept: Collection[int],
) -> Boring:
    """`boring` with these tests, which are by `depth_key`. A test that was set aside whole stands there empty.

    `read_again` has the origins that this import read. `kept` has the tests that it was not allowed to replace.
    """
    before = {depth_key(test.depth): test for test in boring.tests}

    def is_mended(entry: SetAside) -> bool:
        key = None if entry.depth is None else depth_key(entry.depth)
        has_gained = key is not None and tests.get(key) is not before.get(key)
        is_filled = has_gained and entry.part is SetAsidePart.TEST
        return is_filled or (entry.origin in read_again and key not in kept)

    stored = {replace(entry, is_reviewed=False): entry for entry in boring.set_aside}
    entries = {bare: entry for bare, entry in stored.items() if not is_mended(entry)}
    for entry in lost:
        if entry.depth is not None:
            test = tests.setdefault(depth_key(entry.depth), PressuremeterTest(entry.depth, origin=entry.origin))
            if entry.part is SetAsidePart.TEST and holds_data(test):
                entry = replace(entry, part=SetAsidePart.VALUE if len(test.readings) else SetAsidePart.READING)
        entries[entry] = stored.get(entry, entry)
    standing = {depth_key(entry.depth) for entry in entries if entry.depth}
    for key in {depth_key(entry.depth) for entry in stored if entry.depth} - standing:
        if key in tests and not holds_data(tests[key]) and tests[key].picks == Picks():
            del tests[key]
    if tests.keys() == before.keys() and entries == stored and all(tests[key] is before[key] for key in tests):
        return boring
    return replace(
        boring,
        tests=tuple(tests[key] for key in sorted(tests)),
        set_aside=tuple(sorted(entries.values(), key=lambda one: (one.depth or math.inf, one.origin, one.row or 0))),
    )
