"""The slips that are planted in a job. Each should cost only what it touches, and be named in a warning."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from random import Random

from .job import Job, invent_test

SHARE_WITH_A_SLIP = 0.35
BLANK, MISTYPED = "blank", "mistyped"


class Kind(Enum):
    MISTYPED_READING = "a mistyped reading"
    MISTYPED_RESULT = "a mistyped result"
    BLANK_FIRST_PRESSURE = "a blank first pressure"
    SECOND_TEST = "two tests at one depth"
    COPIED_DEPTH = "a depth cell left from a copied sheet"
    OVERLAP = "overlapping strata"


@dataclass(frozen=True)
class Slip:
    kind: Kind
    subjects: tuple
    """The tests, calibration or strata that it touches."""
    aspect: str | None = None
    index: int | None = None


def plant_slips(job: Job, rng: Random) -> list[Slip]:
    if rng.random() > SHARE_WITH_A_SLIP:
        return []
    habits = job.habits
    if habits.reports_results:
        planters = [_mistyped_result, _second_test] + [_overlap] * 2 * bool(job.borings[0].strata)
    else:
        planters = [_mistyped_reading, _mistyped_reading, _blank_first_pressure, _second_test]
        planters += [_copied_depth] * 2 * (habits.layout == "sheet per test" and habits.names_sheets_by_depth)
    return [rng.choice(planters)(job, rng)]


def stored_columns(job: Job, is_calibrated: bool) -> tuple[str, str]:
    """The pressure and the expansion that an import should keep."""
    curve = job.habits.curve
    if curve == "strain":
        return "corrected_pressure", "strain"
    if curve == "corrected" or (curve == "both" and not is_calibrated):
        return "corrected_pressure", "corrected_volume"
    return "pressure", "volume"


def _mistyped_reading(job: Job, rng: Random) -> Slip:
    test, column = rng.choice(job.tests), rng.choice(stored_columns(job, bool(job.calibrations)))
    index = rng.randrange(2, len(test.columns[column]) - 1)
    job.mistakes[test, column, index] = MISTYPED
    return Slip(Kind.MISTYPED_READING, (test,), column, index)


def _mistyped_result(job: Job, rng: Random) -> Slip:
    test = rng.choice(job.tests)
    job.mistakes[test, "modulus", None] = MISTYPED
    return Slip(Kind.MISTYPED_RESULT, (test,), "modulus")


def _blank_first_pressure(job: Job, rng: Random) -> Slip:
    if job.calibrations and rng.random() < 0.5:
        subject, column = rng.choice(job.calibrations), "pressure"
    else:
        subject, column = rng.choice(job.tests), stored_columns(job, bool(job.calibrations))[0]
    job.mistakes[subject, column, 0] = BLANK
    return Slip(Kind.BLANK_FIRST_PRESSURE, (subject,), column, 0)


def _second_test(job: Job, rng: Random) -> Slip:
    first = rng.choice(job.tests)
    job.repeats[first] = invent_test(rng, job, first.depth)
    return Slip(Kind.SECOND_TEST, (first, job.repeats[first]))


def _copied_depth(job: Job, rng: Random) -> Slip:
    tests = rng.choice(job.borings).tests
    index = rng.randrange(len(tests) - 1)
    original, *copies = tests[index : rng.choice([index + 2, len(tests)])]
    for copy in copies:
        job.mistakes[copy, "depth", None] = original.depth
    return Slip(Kind.COPIED_DEPTH, (original, *copies), "depth")


def _overlap(job: Job, rng: Random) -> Slip:
    strata = rng.choice(job.borings).strata
    index = rng.randrange(1, len(strata))
    upper, lower = strata[index - 1 : index + 1]
    job.mistakes[lower, "top", None] = job.habits.units.length.recorded(lower.top - rng.choice([0.05, 0.1, 0.3]))
    return Slip(Kind.OVERLAP, (upper, lower), "top")
