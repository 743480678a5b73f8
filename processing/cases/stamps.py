"""Whether a case's results still follow from the site."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence

from ...pmt_core.model.cases import Case
from ..framework.version import plugin_version


def stamp_of(case: Case, content: str, cases: Sequence[Case] = ()) -> str:
    """A digest of the case, of the site's `content_stamp` and of the methods. A report follows the `cases` too."""
    from ...pmt_core.reduction.in_use import METHOD_VERSION

    given = [case.algorithm, case.inputs, case.outputs, case.layers, case.borings, case.names_borings]
    shown = [stamp_of(one, content) for one in cases if not one.is_report] if case.is_report else case.name
    facts = json.dumps([content, plugin_version(), METHOD_VERSION, given, shown], sort_keys=True)
    return hashlib.sha256(facts.encode()).hexdigest()[:24]
