"""What an import set aside at a boring: what is still missing, and what results must say of it."""

from __future__ import annotations

from collections.abc import Sequence

from ..language import tr, trn
from ..model.enumerations import SetAsidePart
from ..model.flags import Flag
from ..model.site import Boring, PressuremeterTest, SetAside, depth_key
from ..notice import Depths, Notice
from .profile import GREATEST_REACH, GroundProfile

FLAGS = {
    SetAsidePart.TEST: Flag.TEST_SET_ASIDE,
    SetAsidePart.SECOND_TEST: Flag.SECOND_TEST_SET_ASIDE,
    SetAsidePart.VALUE: Flag.VALUE_SET_ASIDE,
    SetAsidePart.READING: Flag.READING_SET_ASIDE,
}
_MISSING_PARTS = (SetAsidePart.TEST, SetAsidePart.SECOND_TEST, SetAsidePart.VALUE)
"""A reading that was set aside is not among them: its test is still there, and carries the flag."""
LONGEST_CONTENT = 200


def set_aside_from(boring: Boring, test: PressuremeterTest) -> list[SetAside]:
    return [entry for entry in boring.set_aside if _is_of(entry, test) and not _is_mended(entry, test)]


def set_aside_without_test(boring: Boring) -> list[SetAside]:
    """The entries whose depth could not be read, or whose test has been deleted since."""
    return [entry for entry in boring.set_aside if _test_of(boring, entry) is None]


def set_aside_notices(boring: Boring) -> list[Notice]:
    """Every result at this boring carries these notes, whatever depths it uses."""
    missing, notices = _missing(boring), []

    def depths_of(part: SetAsidePart) -> Depths:
        return Depths(sorted({entry.depth for entry in missing if entry.part is part and entry.depth is not None}))

    if depths := depths_of(SetAsidePart.TEST):
        notices.append(
            Notice.note(
                "test_set_aside", "The import set aside a test at {depths}: it may be the weak one.", depths=depths
            )
        )
    if depths := depths_of(SetAsidePart.SECOND_TEST):
        notices.append(
            Notice.note(
                "second_test_set_aside",
                "The import set aside a second, different test at {depths}: it may be weaker.",
                depths=depths,
            )
        )
    if depths := depths_of(SetAsidePart.VALUE):
        notices.append(
            Notice.note("value_set_aside", "The import set aside a reported value at {depths}.", depths=depths)
        )
    if count := sum(entry.depth is None for entry in missing):
        notices.append(
            Notice.note(
                "row_set_aside",
                "The import set aside {count} row whose depth is unknown: it may be the weak test.",
                "The import set aside {count} rows whose depths are unknown: one may be the weak test.",
                count=count,
            )
        )
    return notices


def named_set_aside_notices(borings: Sequence[Boring]) -> list[Notice]:
    """The same notes after each boring's name, for a result that rests on several borings."""
    return [notice.about(boring.name) for boring in borings for notice in set_aside_notices(boring)]


def set_aside_doubts(profile: GroundProfile, top: float, base: float) -> list[Notice]:
    """A doubt if something was set aside between or near these depths, unless its test has been rejected."""
    for boring in (profile.boring, *profile.blended_borings):
        for entry in unsettled_entries(boring):
            if entry.depth is None or top - GREATEST_REACH < entry.depth < base + GREATEST_REACH:
                return [Notice.doubt("set_aside_in_zone", "What the import set aside could change this result.")]
    return []


def unsettled_entries(boring: Boring) -> list[SetAside]:
    """What is still missing, but for the tests that the engineer has rejected."""
    return [one for one in _missing(boring) if not ((test := _test_of(boring, one)) and test.picks.rejected)]


def source_lines(entries: Sequence[SetAside], most: int = 10) -> list[str]:
    """A line for each entry, which says where it came from and what it held."""
    lines = [_source_line(entry) for entry in entries[:most]]
    if (rest := len(entries) - most) > 0:
        lines.append(trn("{count} more row was set aside.", "{count} more rows were set aside.", rest))
    return lines


def _source_line(entry: SetAside) -> str:
    place = entry.origin if entry.row is None else tr("{file}, row {row}", file=entry.origin, row=entry.row)
    content = " ".join((entry.content or "").split())
    if not content:
        return tr("Set aside ({part}) from {place}.", part=entry.part.label, place=place)
    content = content if len(content) <= LONGEST_CONTENT else f"{content[:LONGEST_CONTENT]}…"
    return tr('Set aside ({part}) from {place}: "{content}".', part=entry.part.label, place=place, content=content)


def _missing(boring: Boring) -> list[SetAside]:
    return [
        one for one in boring.set_aside if one.part in _MISSING_PARTS and not _is_mended(one, _test_of(boring, one))
    ]


def _is_mended(entry: SetAside, test: PressuremeterTest | None) -> bool:
    """A test is no longer missing once it has been given readings or values."""
    if entry.part is not SetAsidePart.TEST or test is None:
        return False
    typed = test.reported
    return bool(len(test.readings) or (typed and (typed.modulus or typed.limit_pressure or typed.net_limit_pressure)))


def _test_of(boring: Boring, entry: SetAside) -> PressuremeterTest | None:
    return next((test for test in boring.tests if _is_of(entry, test)), None)


def _is_of(entry: SetAside, test: PressuremeterTest) -> bool:
    return entry.depth is not None and depth_key(entry.depth) == depth_key(test.depth)
