"""The verdict on each boring against a contract."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.set_aside import set_aside_notices
from ...ground.slices import Measure
from ...model.result import Result
from ...notice import Amount, Depths, Notice, Phrase, Significant, WithNotices, by_urgency, distinct
from ...text import significant
from ...verdict import Check, Verdict, governing_titles, greatest_utilisation
from .contract import CRITERIA, Contract, Criterion, Tested, is_within, meets, usable_values
from .evidence import LONGEST_UNTESTED, evidence_of, mean_by_thickness

UNEVEN = 0.95
"""A pass is in doubt if the mean by thickness fails, and is under this share of the tests' own mean."""


class Figures(NamedTuple):
    """Of one value of the tests in the range, in kPa. Lower bounds count as they are."""

    tests: Sequence[Tested]
    least: float
    mean: float


class FailingTest(NamedTuple):
    depth: float
    result: Result
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class Acceptance(WithNotices):
    """A check's demand is the contract's value, and its limit is what the ground gave."""

    profile: GroundProfile
    verdict: Verdict = Verdict.NOT_ASSESSED
    notices: tuple[Notice, ...] = ()
    depths: tuple[float, float] | None = None
    coverage: float | None = None
    figures: Mapping[Measure, Figures] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    """Only those that the tests settle. A boring with no verdict has none."""
    failing: tuple[FailingTest, ...] = ()

    @property
    def test_count(self) -> int:
        return len({one.depth for figures in self.figures.values() for one in figures.tests})

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation(self.checks)

    @property
    def governed_by(self) -> str | None:
        return governing_titles(self.checks)


def judge_site(profiles: Sequence[GroundProfile], contract: Contract) -> list[Acceptance]:
    """It never raises for one boring."""
    found = [_judged(profile, contract) for profile in profiles]
    values: dict[Measure, list[float]] = {one.measure: [] for one in CRITERIA}
    for measure, figures in (pair for one in found for pair in one.figures.items()):
        values[measure] += [test.value for test in figures.tests]
    of_units = contract.unit_doubts(values)
    return [
        replace(one, notices=by_urgency(distinct(of_units, one.notices, set_aside_notices(one.profile.boring))))
        for one in found
    ]


def _judged(profile: GroundProfile, contract: Contract) -> Acceptance:
    try:
        given_top, base = contract.depths_at(profile.boring)
    except CalculationError as error:
        return Acceptance(profile, notices=(Notice.refusal(error),))
    top, figures = max(0.0, given_top), {}
    for criterion in CRITERIA:
        if tests := usable_values(profile, criterion.measure, top, base):
            values = [one.value for one in tests]
            figures[criterion.measure] = Figures(tests, min(values), criterion.mean_of(values))
    checks: list[Check] = []
    gaps: list[Notice] = []
    others, shares = list(_above_ground(given_top)), []
    for criterion in contract.criteria:
        own = figures.get(criterion.measure)
        evidence = evidence_of(profile, contract, criterion, own.tests if own else (), top, base)
        shares.append(evidence.coverage)
        gaps += evidence.gaps
        others += evidence.others
        if own:
            checks += _checks(contract, criterion, own)
            gaps += _unproven(contract, criterion, own)
            others += _on_values(profile, contract, criterion, own, top, base)
    failing = tuple(_failing_tests(profile, contract, top, base))
    found = Acceptance(profile, depths=(top, base), coverage=min(shares, default=None), figures=figures)
    if not all(one.passes for one in checks):
        notices = _of_failure(contract, figures, checks, [*gaps, *others])
        return replace(found, verdict=Verdict.FAIL, notices=notices, checks=tuple(checks), failing=failing)
    if gaps:
        lead = Notice.doubt("too_little_to_pass", "No verdict: the tests are too few to show that the contract is met.")
        return replace(found, notices=(lead, *gaps, *others))
    verdict = Verdict.PASS if checks else Verdict.NOT_ASSESSED
    return replace(found, verdict=verdict, notices=tuple(others), checks=tuple(checks))


def _check(criterion: Criterion, is_mean: bool, required: float, value: float) -> Check:
    quantity = criterion.mean if is_mean else criterion.least
    return Check(quantity.label, quantity, required, max(value, required) if meets(value, required) else value)


def _fails(test: Tested, required: float | None) -> bool:
    return not (test.is_bound or meets(test.value, required))


def _checks(contract: Contract, criterion: Criterion, figures: Figures) -> Iterator[Check]:
    """A lower bound that is under the contract's value proves nothing either way."""
    each, mean = contract.required(criterion)
    if each is not None:
        if failing := [one.value for one in figures.tests if _fails(one, each)]:
            yield _check(criterion, False, each, min(failing))
        elif meets(figures.least, each):
            yield _check(criterion, False, each, figures.least)
    if mean is not None and not _is_mean_open(criterion, figures, mean):
        yield _check(criterion, True, mean, figures.mean)


def _is_mean_open(criterion: Criterion, figures: Figures, required: float) -> bool:
    """Whether the mean falls short, and its lower bounds could make that up."""
    greatest = criterion.mean_of([1e200 if one.is_bound else one.value for one in figures.tests])
    return not meets(figures.mean, required) and meets(greatest, required)


def _unproven(contract: Contract, criterion: Criterion, figures: Figures) -> Iterator[Notice]:
    each, mean = contract.required(criterion)
    is_open = mean is not None and _is_mean_open(criterion, figures, mean)
    if depths := Depths(one.depth for one in figures.tests if one.is_bound and (is_open or not meets(one.value, each))):
        yield Notice.doubt(
            "bound_proves_nothing",
            "At {depths}: {symbol} is only a lower bound, too low to show whether the contract is met.",
            depths=depths,
            symbol=Phrase(criterion.measure.net_symbol),
        )


def _on_values(
    profile: GroundProfile, contract: Contract, criterion: Criterion, figures: Figures, top: float, base: float
) -> Iterator[Notice]:
    each, mean = contract.required(criterion)
    if depths := Depths(one.depth for one in figures.tests if one.is_bound and meets(one.value, each)):
        yield Notice.note(
            "lower_bound",
            "At {depths}: {symbol} is a lower bound, and is used as it is.",
            depths=depths,
            symbol=Phrase(criterion.measure.symbol),
        )
    if mean is not None and meets(figures.mean, mean):
        weighted = mean_by_thickness(profile, criterion, figures.tests, top, base)
        if not meets(weighted, mean) and weighted < UNEVEN * figures.mean:
            yield Notice.doubt(
                "mean_by_thickness_fails",
                "The weaker tests stand for more ground. By thickness the mean {symbol} is {mean}, which fails.",
                symbol=Phrase(criterion.measure.net_symbol),
                mean=Amount(criterion.mean, weighted),
            )


def _above_ground(top: float) -> Iterator[Notice]:
    if top < 0:
        notice = Notice.doubt(
            "range_above_ground", "The range starts {height:.3g} m above the ground, which is not checked.", height=-top
        )
        yield notice.doubt_if(-top > LONGEST_UNTESTED / 2)


def _failing_tests(profile: GroundProfile, contract: Contract, top: float, base: float) -> Iterator[FailingTest]:
    for test, result in zip(profile.boring.tests, profile.results):
        checks = tuple(
            Check(criterion.quantity.label, criterion.quantity, each, one.value)
            for criterion in CRITERIA
            if (each := contract.required(criterion)[0]) is not None
            for one in usable_values(profile, criterion.measure, test.depth, test.depth)
            if _fails(one, each)
        )
        if checks and is_within(test.depth, top, base):
            yield FailingTest(test.depth, result, checks)


def _of_failure(
    contract: Contract, figures: Mapping[Measure, Figures], checks: Sequence[Check], notices: Sequence[Notice]
) -> tuple[Notice, ...]:
    """One sound test that fails settles the verdict, whatever else is missing."""
    failing = [
        one.measure.is_flagged(test.result)
        for one in contract.criteria
        if one.measure in figures
        for test in figures[one.measure].tests
        if _fails(test, contract.required(one)[0])
    ]
    if not all(failing):
        notices = [one.doubt_if(False) for one in notices]
    elif failing:
        notices = [Notice.doubt("only_flagged_tests_fail", "Every test that fails is flagged. Review them."), *notices]
    return (*(_shortfall(one) for one in checks if not one.passes), *notices)


def _shortfall(check: Check) -> Notice:
    """With enough digits that a narrow failure does not read as 1.00 against 1."""
    value, required = check.quantity.shown(check.limit), check.quantity.shown(check.demand)
    digits = next((n for n in range(3, 10) if significant(value, n) != significant(required, n)), 10)
    return Notice.note(
        "check_failed",
        "{check}: {value} MPa, where the contract asks for {required:g} MPa.",
        check=check.quantity,
        value=Significant(value, digits),
        required=required,
    )
