"""Whether a case's results still follow from the site."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ...pmt_core.model.cases import Case
from ...pmt_core.store.cases import read_cases
from ...pmt_core.store.sites import Today
from ..framework.version import plugin_version


class ListedCase(NamedTuple):
    case: Case
    """It has the `name`, the `algorithm`, the last `verdicts`, and a `fault` if its rows cannot be read."""
    is_out_of_date: bool


def list_cases(site: Path, with_reports: bool = False) -> list[ListedCase]:
    """In the order in which they were first stored. It may read the whole site, so a panel asks in a job."""
    cases, today = read_cases(site), Today(site)
    listed = (case for case in cases if with_reports or not case.is_report)
    return [ListedCase(case, not today.has(case.stamp, partial(stamp_of, case, cases=cases))) for case in listed]


def stamp_of(case: Case, content: str, cases: Sequence[Case] = ()) -> str:
    """A digest of the case, of the site's `content_stamp` and of the methods. A report follows the `cases` too."""
    from ...pmt_core.reduction.in_use import METHOD_VERSION

    given = [case.algorithm, case.inputs, case.outputs, case.layers, case.borings, case.names_borings]
    shown = [stamp_of(one, content) for one in cases if not one.is_report] if case.is_report else case.name
    facts = json.dumps([content, plugin_version(), METHOD_VERSION, given, shown], sort_keys=True)
    return f"{hashlib.sha256(facts.encode()).hexdigest()[:24]}-{content.partition('-')[2]}"
