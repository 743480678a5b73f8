"""Running a stored case, and the account of what has changed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ...pmt_core import quantities as q
from ...pmt_core.language import tr, trn
from ...pmt_core.model.cases import Case, RowVerdict, VerdictChanges, verdict_changes
from ...pmt_core.model.result_marks import DOUBT_PREFIX
from ...pmt_core.store.cases import store_results
from ...pmt_core.store.sites import boring_names
from ...pmt_core.text import listed
from ...pmt_core.verdict import Verdict
from ..framework import compat
from ..framework.base import Outcome
from ..framework.inputs.feature_values import finite_number
from ..framework.vector_layers import open_layer, text_in
from .parameters import RUNNING, algorithm_of, parameters_of
from .stamps import stamp_of

MOST_NAMED = 20


def run_case(site: Path, case: Case, drafts: Mapping[str, str], context: Any, feedback: Any) -> Outcome:
    """It writes only the drafts. Its layers bear the case's name, and their recipe points to the case."""
    parameters = {**parameters_of(site, case), **drafts, RUNNING: case}
    made: Outcome = algorithm_of(case).outcome(parameters, context, feedback)
    shown = {name: one._replace(title=title_of(case, name, one.title)) for name, one in made.presentations.items()}
    stamp = stamp_of(case, made.recipe.stamp)
    recipe = made.recipe._replace(parameters={"SITE": str(site)}, is_repeatable=True, stamp=stamp, case=case.id)
    return Outcome(made.results, shown, recipe)


def title_of(case: Case, output: str, title: str) -> str:
    return case.name if output == "OUTPUT" else f"{case.name} · {title.rpartition(' · ')[2]}"


class MadeCase(NamedTuple):
    case: Case
    files: Mapping[str, Path]
    changes: VerdictChanges


@dataclass(frozen=True)
class CaseAccount:
    made: list[MadeCase] = field(default_factory=list)
    broken: list[tuple[Case, str]] = field(default_factory=list)
    """Each case or report that could not be made again, with the reason."""
    reports: list[Path] = field(default_factory=list)

    def record(self, site: Path, case: Case, outcome: Outcome, files: Mapping[str, Path]) -> None:
        """Stores that the case is up to date, with its verdicts."""
        verdicts = _verdicts(site, outcome.results["OUTPUT"], _sizes_of(case))
        store_results(site, replace(case, verdicts=verdicts, stamp=outcome.recipe.stamp, is_written=True))
        self.made.append(MadeCase(case, files, verdict_changes(case.verdicts or verdicts, verdicts)))

    @property
    def changed_count(self) -> int:
        return sum(len(one.changes.changed) for one in self.made)

    def changes(self) -> list[str]:
        """A line for each case whose verdicts, sizes or rows have changed."""
        found = ((one.case.name, " ".join(_sentences(one.changes))) for one in self.made)
        return [tr('Case "{name}": {changes}', name=name, changes=text) for name, text in found if text]

    def warnings(self) -> list[str]:
        lines = [
            tr("The report is out of date. {reason}", reason=reason)
            if case.is_report
            else tr('The case "{name}" was not run. {reason}', name=case.name, reason=reason)
            for case, reason in self.broken
        ]
        for case in (one.case for one in self.made if one.case.deleted_borings):
            names = listed(case.deleted_borings, MOST_NAMED)
            lines.append(tr('The case "{name}" names deleted borings: {names}.', name=case.name, names=names))
        return lines

    def summary(self) -> list[str]:
        lines = [trn("Ran {count} case.", "Ran {count} cases.", len(self.made))] if self.made else []
        if self.changed_count:
            lines.append(trn("{count} verdict changed.", "{count} verdicts changed.", self.changed_count))
        elif self.made:
            lines.append(tr("No verdict changed."))
        if resized := sum(len(one.changes.resized) for one in self.made):
            lines.append(trn("{count} size changed.", "{count} sizes changed.", resized))
        return [*lines, *(tr("The report is up to date in {path}.", path=path) for path in self.reports)]


def _sizes_of(case: Case) -> list[q.Quantity]:
    """The columns that may hold the size that it finds, the best first."""
    algorithm = algorithm_of(case)
    if scheduling := getattr(algorithm, "SCHEDULING", None):
        return [scheduling.size, scheduling.least]
    sizing = getattr(getattr(algorithm, "PANEL", None), "sizing", None)
    return list(sizing.found.values()) if sizing and sizing.switch and case.inputs.get(sizing.switch) else []


def _verdicts(site: Path, draft: str, sizes: list[q.Quantity]) -> tuple[RowVerdict, ...]:
    layer = open_layer(draft)
    fields = (q.NAME, q.BORING, q.VERDICT, q.UTILISATION, q.IN_DOUBT)
    name, boring, verdict, utilisation, in_doubt = (layer.fields().lookupField(one.field) for one in fields)
    size = next((column for one in sizes if (column := layer.fields().lookupField(one.field)) >= 0), -1)
    ids = {name: fid for fid, name in boring_names(site).items()} if name < 0 else {}
    return tuple(
        RowVerdict(
            title := text_in(row, boring if name < 0 else name),
            text_in(row, verdict) or None,
            finite_number(text_in(row, utilisation)),
            ids.get(title),
            in_doubt >= 0 and bool(compat.python_value(row[in_doubt])),
            finite_number(text_in(row, size)),
        )
        for row in layer.getFeatures()
    )


def _sentences(changes: VerdictChanges) -> Iterator[str]:
    by_change: dict[tuple[str, str], list[str]] = {}
    for before, after in changes.changed:
        by_change.setdefault((_label(before), _label(after)), []).append(_with_utilisation(after))
    for (first, last), names in by_change.items():
        yield tr('From "{first}" to "{last}": {names}.', first=first, last=last, names=listed(names, MOST_NAMED))
    if changes.resized:
        sizes = (
            tr("{name} from {first:g} to {last:g} m", name=after.name, first=before.size, last=after.size)
            for before, after in changes.resized
        )
        yield tr("Sizes have changed: {sizes}.", sizes=listed(sizes, MOST_NAMED))
    by_verdict: dict[str, list[str]] = {}
    for row in changes.new:
        by_verdict.setdefault(_label(row), []).append(_with_utilisation(row))
    for verdict, names in by_verdict.items():
        yield tr('New, with the verdict "{verdict}": {names}.', verdict=verdict, names=listed(names, MOST_NAMED))
    if changes.gone:
        yield tr("No longer there: {names}.", names=listed((row.name for row in changes.gone), MOST_NAMED))


def _label(row: RowVerdict) -> str:
    return next((one for one in Verdict if one.value == row.verdict), Verdict.NOT_ASSESSED).label


def _with_utilisation(row: RowVerdict) -> str:
    name = DOUBT_PREFIX * row.in_doubt + row.name
    if row.utilisation is None:
        return name
    return tr("{name} (utilisation {value})", name=name, value=q.UTILISATION.text(row.utilisation))
