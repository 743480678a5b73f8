"""Whether the doubts about a boring's tests matter to a result, found by calculating it again on cautious ground."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ..errors import CalculationError, arithmetic_guarded
from ..language import tr
from ..model.soils import Soil
from ..notice import Amount, Depths, Notice, Phrase, Severity, phrase
from ..quantities import ELEVATIONS, Quantity
from ..verdict import Verdict
from .cautious import Cause, Gap, drilled_deeper, gaps_of, softest_below_log, softest_value, with_cautious_values
from .layered import BOTTOM, Caution, LayeredProfile, Reservation
from .profile import GREATEST_REACH, GroundProfile
from .set_aside import set_aside_without_test, unsettled_entries
from .slices import Measure

_OF_COVERAGE = frozenset(
    {"low_coverage", "governing_ground_low_coverage", "embedment_untested", "friction_untested", "tip_below_tests"}
)
WEIGHED = _OF_COVERAGE | {"stratum_untested", "set_aside_in_zone", "test_flagged", "governing_ground_in_doubt"}
"""The codes of `coverage`'s doubts, and of those in which a method says the same of a part of the ground."""
TENTH = 0.1
NOTHING = 0.01
"""A result does not depend on what changes it by a smaller share."""
STAND_IN_TRIALS = (4.0, 0.25)
"""The multiples of a missing value's stand-in that are tried."""
MOST_TRIALS = 3
"""The gaps of one cause are tried in at most this many groups."""
MOST_REMEDIES = 3
FURTHER_DRILLING = (1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 40, 60, 100)
"""In m below the tested ground."""


class Outcome(NamedTuple):
    """What an engineer takes from a result."""

    headlines: Mapping[Quantity, float | None]
    verdict: Verdict
    notices: Sequence[Notice]

    @property
    def lacks_coverage(self) -> bool:
        return any(notice.code in _OF_COVERAGE and notice.severity is Severity.DOUBT for notice in self.notices)


Key = TypeVar("Key")
Calculation = Callable[[GroundProfile], Outcome]


class _Change(NamedTuple):
    share: float
    """Of the headline that changes most. It is infinite where the verdict changes, or a value is lost."""
    words: Phrase

    @property
    def matters(self) -> bool:
        return self.share >= TENTH


def weighed(profile: GroundProfile, outcome: Outcome, calculate: Calculation) -> tuple[Notice, ...]:
    """The outcome's notices, whose doubts about the tests become notes if cautious values hardly change it.

    If they stay doubts, the first notice says what would settle them. `calculate` gives the outcome on any profile.
    It is not called for a result that has no such doubt, unless that result passes with a note of the same kind.
    """
    if isinstance(profile, LayeredProfile):
        return _weighed_on_layers(profile, outcome, _Trial(profile, outcome, calculate))
    notices, lacks_coverage = tuple(outcome.notices), outcome.lacks_coverage
    doubts = [notice for notice in notices if notice.code in WEIGHED and notice.severity is Severity.DOUBT]
    # Too little to be a doubt on its own may still turn a verdict that is close.
    may_turn = outcome.verdict is Verdict.PASS and any(notice.code in WEIGHED for notice in notices)
    if not doubts and not may_turn:
        return notices
    if any(notice.code == "set_aside_in_zone" for notice in doubts) and not _can_place_set_aside(profile):
        remedy = phrase("Mend and import again what was set aside.")
        return (_settling([remedy], phrase("No cautious value can stand in for it.")), *notices)
    if not (gaps := [gap for gap in gaps_of(profile) if lacks_coverage or not _is_topsoil(gap)]):
        return notices
    trial = _Trial(profile, outcome, calculate)
    if (change := trial.change(gaps)).matters:
        return (_settling(trial.remedies(gaps), change.words), *notices)
    if not doubts:
        return notices
    # Half of the last test is no bound on ground that nobody has seen.
    softest = softest_below_log(profile) if lacks_coverage else None
    if softest and trial.change([*gaps[:-1], softest]).matters:
        effect = phrase("Soft ground under the boring would change this result.")
        return (_settling([trial.drilling([gap for gap in gaps if gap.cause is Cause.BELOW_TESTS])], effect), *notices)
    checked = Notice.note(
        "cautious_values_agree",
        "With cautious values for the doubtful tests and the untested ground, the verdict stands and no main result "
        "changes by more than {share:.0f} %.",
        share=math.ceil(100 * change.share),
    )
    return (*(notice.doubt_if(False) if notice in doubts else notice for notice in notices), checked)


def _weighed_on_layers(profile: LayeredProfile, outcome: Outcome, trial: _Trial) -> tuple[Notice, ...]:
    """The same rule, where each reservation brings its own cautious ground."""
    _refuse_if_value_is_missing(profile, outcome, trial)
    notices = tuple(outcome.notices)
    by_remedy: dict[Phrase, list[Caution]] = {}
    for notice in notices:
        if isinstance(notice, Reservation):
            by_remedy.setdefault(notice.remedy, []).extend(notice.cautions)
    doubts = [one for one in notices if one.severity is Severity.DOUBT and _is_weighed_on_layers(one)]
    if not by_remedy or not (doubts or outcome.verdict is Verdict.PASS):
        return notices
    cautions = list(dict.fromkeys(caution for own in by_remedy.values() for caution in own))
    if (change := trial.change_on(profile.with_cautions(cautions))).matters:
        shares = {
            remedy: trial.change_on(profile.with_cautions(own)).share if len(by_remedy) > 1 else math.inf
            for remedy, own in by_remedy.items()
        }
        remedies = _chief(shares)
        settled = [one for one in doubts if isinstance(one, Reservation) and one.remedy not in remedies]
        kept = (notice.doubt_if(False) if notice in settled else notice for notice in notices)
        return (_settling(remedies[:MOST_REMEDIES], change.words), *kept)
    if not doubts:
        return notices
    softest = [Caution(profile.proved_depth, BOTTOM, one, softest_value(one, Soil.CLAY)) for one in Measure]
    if outcome.lacks_coverage and trial.change_on(profile.with_cautions([*cautions, *softest])).matters:
        return (_settling([profile.short_remedy()], phrase("Soft ground there would change this result.")), *notices)
    checked = Notice.note(
        "cautious_values_agree",
        "With cautious ground for what is uncertain, the verdict stands and no main result changes by more than "
        "{share:.0f} %.",
        share=math.ceil(100 * change.share),
    )
    return (*(notice.doubt_if(False) if notice in doubts else notice for notice in notices), checked)


def _is_weighed_on_layers(notice: Notice) -> bool:
    return isinstance(notice, Reservation) or notice.code in WEIGHED - {"set_aside_in_zone"}


def _chief(shares: Mapping[Key, float]) -> list[Key]:
    """Those that matter on their own, or else those that together make up a tenth."""
    chosen, total = [], 0.0
    for key, share in sorted(shares.items(), key=lambda pair: -pair[1]):
        if share < TENTH and (total >= TENTH or (total and not share)):
            break
        chosen.append(key)
        total += share
    return chosen


def _refuse_if_value_is_missing(profile: LayeredProfile, outcome: Outcome, trial: _Trial) -> None:
    """A search that fails may have passed through a layer, so its verdict must not rest on a stand-in either."""
    loaded = {one.values["formation"] for one in outcome.notices if one.code == "formation_without_value"}
    for index, bed in enumerate(profile.beds):
        if not bed.missing or not (bed.name in loaded or (index and outcome.verdict is Verdict.FAIL)):
            continue
        for factor in STAND_IN_TRIALS:
            other = bed.with_values({measure: factor * (bed.value(measure) or 0.0) for measure in bed.missing})
            share = trial.change_on(profile.with_beds([other if one is bed else one for one in profile.beds])).share
            if share == math.inf or (share > NOTHING and bed.name in loaded):
                raise CalculationError(
                    tr(
                        'The design loads "{formation}", which has no {symbols}. Type its retained values in the '
                        "Ground tab.",
                        formation=bed.name,
                        symbols=Phrase(", ".join(one.net_symbol for one in Measure if one in bed.missing)),
                    )
                )


def _is_topsoil(gap: Gap) -> bool:
    """No boring has a test so near the surface. That tells against a result only where its coverage is in doubt."""
    return gap.cause is Cause.UNTESTED and gap.test is None and gap.base <= GREATEST_REACH


def _settling(remedies: Sequence[Phrase], effect: Phrase) -> Notice:
    remedy, *others = remedies
    for other in others:
        remedy = Phrase("{first} {second}", (("first", remedy), ("second", other)))
    return Notice.doubt("cautious_values_differ", "{remedy} {effect}", remedy=remedy, effect=effect)


def _can_place_set_aside(profile: GroundProfile) -> bool:
    """A row with no depth could be anywhere, and another boring's has no test of this profile to lower."""
    unplaced = set_aside_without_test(profile.boring)
    is_placed = not any(entry in unplaced for entry in unsettled_entries(profile.boring))
    return is_placed and not any(map(unsettled_entries, profile.blended_borings))


class _Trial:
    """Calculates one result again, with some of the gaps at their cautious values."""

    def __init__(self, profile: GroundProfile, outcome: Outcome, calculate: Calculation) -> None:
        self._profile, self._outcome, self._calculate = profile, outcome, calculate

    def change(self, gaps: Sequence[Gap]) -> _Change:
        return self.change_on(with_cautious_values(self._profile, gaps))

    def change_on(self, profile: GroundProfile) -> _Change:
        if (cautious := self._outcome_on(profile)) is None:
            return _Change(math.inf, phrase("With cautious values there is no result."))
        return _change(self._outcome, cautious)

    def _outcome_on(self, profile: GroundProfile) -> Outcome | None:
        try:
            with arithmetic_guarded():
                return self._calculate(profile)
        except CalculationError:
            return None

    def remedies(self, gaps: Sequence[Gap]) -> list[Phrase]:
        """For the groups of gaps that matter on their own, or else for those that together make up a tenth."""
        groups = list(_groups(gaps))
        shares = [self.change(group).share for group in groups] if len(groups) > 1 else [math.inf]
        chosen: dict[Cause, list[Gap]] = {}
        for index in _chief(dict(enumerate(shares))):
            chosen.setdefault(groups[index][0].cause, []).extend(groups[index])
        by_cause = (sorted(found, key=lambda gap: gap.top) for found in list(chosen.values())[:MOST_REMEDIES])
        return [remedy for found in by_cause for remedy in self._remedies_of(found)]

    def _remedies_of(self, gaps: Sequence[Gap]) -> list[Phrase]:
        cause, depths = gaps[0].cause, Depths(gap.top for gap in gaps)
        if cause is Cause.BELOW_TESTS:
            return [self.drilling(gaps)]
        if cause is Cause.SET_ASIDE:
            return [phrase("Mend and import again what was set aside at {depths}.", depths=depths)]
        if cause is Cause.UNTESTED_STRATUM:
            return [
                phrase("Test the {soil} from {top:g} to {base:g} m.", soil=gap.soil, top=gap.top, base=gap.base)
                for gap in gaps
            ]
        if cause is Cause.UNTESTED and all(gap.test is not None for gap in gaps):
            return [phrase("Test the ground again at {depths}.", depths=depths)]
        if cause is Cause.UNTESTED:
            top, base = gaps[0].top, gaps[-1].base
            return [phrase("Add tests where they are lacking, from {top:.3g} to {base:.3g} m.", top=top, base=base)]
        if self._profile.blended_borings:
            return [phrase("Review the flagged tests near {depths} in the borings that are blended.", depths=depths)]
        return [phrase("Review the test at {depths}.", "Review the tests at {depths}.", depths=depths, count=len(gaps))]

    def drilling(self, gaps: Sequence[Gap]) -> Phrase:
        """To the least depth that gives enough coverage, and under which cautious values no longer matter."""
        top = gaps[0].top
        depths = [math.floor(top) + further for further in FURTHER_DRILLING]

        def is_covered(depth: float) -> bool:
            deeper = self._outcome_on(drilled_deeper(self._profile, top, depth))
            return deeper is None or not deeper.lacks_coverage

        def is_harmless(depth: float) -> bool:
            deeper = [gap._replace(top=max(gap.top, depth)) for gap in gaps if gap.base > depth]
            return not deeper or not self.change(deeper).matters

        depths = depths[_first(depths, is_harmless) :]
        # Where the gaps between the tests are to blame, no depth gives the coverage.
        if self._outcome.lacks_coverage and not is_covered(depths[0]) and is_covered(depths[-1]):
            depths = depths[_first(depths, is_covered) :]
        return phrase("Drill and test down to {depth:g} m.", depth=depths[0])


def _first(depths: Sequence[float], is_enough: Callable[[float], bool]) -> int:
    """The index of the least depth that is enough, by bisection. It is the last if none is."""
    first, last = 0, len(depths) - 1
    while first < last:
        middle = (first + last) // 2
        first, last = (first, middle) if is_enough(depths[middle]) else (middle + 1, last)
    return first


def _groups(gaps: Sequence[Gap]) -> Iterator[list[Gap]]:
    for cause in Cause:
        if found := [gap for gap in gaps if gap.cause is cause]:
            size = len(found) if cause is Cause.BELOW_TESTS else math.ceil(len(found) / MOST_TRIALS)
            yield from (found[start : start + size] for start in range(0, len(found), size))


def _change(usual: Outcome, cautious: Outcome) -> _Change:
    # A level's zero is arbitrary, so a tenth of it means nothing.
    changes = [
        _change_of(quantity, value, cautious.headlines[quantity])
        for quantity, value in usual.headlines.items()
        if quantity not in ELEVATIONS
    ]
    greatest = max(changes, key=lambda change: change.share)
    if cautious.verdict is usual.verdict:
        return greatest
    words = phrase('{change} The verdict is then "{verdict}".', change=greatest.words, verdict=cautious.verdict)
    return _Change(math.inf, words)


def _change_of(quantity: Quantity, usual: float | None, cautious: float | None) -> _Change:
    if usual == cautious:
        share = 0.0
    elif not usual or cautious is None or not math.isfinite(cautious - usual):
        share = math.inf
    else:
        share = abs(cautious / usual - 1)
    after, before = (phrase("no value") if one is None else Amount(quantity, one) for one in (cautious, usual))
    words = phrase(
        "{quantity} with cautious values: {cautious} in place of {usual}.",
        quantity=quantity,
        cautious=after,
        usual=before,
    )
    return _Change(share, words)
