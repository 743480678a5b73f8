"""A stored case as the report shows it. It is run on today's data, and its rows and its note are kept in memory."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingMultiStepFeedback

from ...pmt_core.errors import CancelledError, PressuremeterError
from ...pmt_core.language import tr, trn
from ...pmt_core.model.cases import Case
from ...pmt_core.model.site import Site
from ...pmt_core.notice import Notice
from ...pmt_core.progress import Progress
from ...pmt_core.quantities import Quantity
from ...pmt_core.reports.site_report.design_chapter import CaseRow, ReportedCase, is_about_a_row, plain_note
from ...pmt_core.text import listed, quoted
from ..cartography.report_plans import PlanLayer, case_plan
from ..framework.run import Row, Run
from .files import draft_files
from .parameters import RUNNING, algorithm_of, checked_outputs, parameters_of

MOST_NAMED = 30


class _KeptRun(Run):
    """It keeps what a run would write and say."""

    def __init__(self, algorithm: Any, parameters: dict[str, Any], outer: Run, progress: Progress) -> None:
        context = QgsProcessingContext()
        context.copyThreadSafeSettings(outer.context)
        super().__init__(algorithm, parameters, context, QgsProcessingMultiStepFeedback(1, outer.feedback))
        self.progress, self.notes = progress, []
        self.tables: dict[str, tuple[Sequence[Quantity], list[Row]]] = {}
        self.said: list[str] = []
        self.warnings: list[str] = []
        self.notices: dict[str, deque[tuple[Notice, ...]]] = defaultdict(deque)
        """For the rows of each name, in their order."""

    def write(self, name: str, columns: Sequence[Quantity], rows: Iterable[Row], *_: Any, **__: Any) -> str:
        self.tables[name] = columns, list(rows)
        return name

    def tell(self, message: str) -> None:
        self.said.append(message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def warn_of_rows(self, rows: Iterable[tuple[str, Iterable[Notice]]]) -> None:
        for name, notices in rows:
            self.notices[name].append(tuple(notices))


def reported_case(outer: Run, site: Site, case: Case, progress: Progress) -> ReportedCase:
    """`site` has all its borings. Whatever a stored case holds, the report must still be written."""
    kind = ""
    try:
        algorithm = algorithm_of(case)
        kind = algorithm.displayName()
        return _reported(_run_of(outer, algorithm, case, progress), site, case)
    except CancelledError:
        raise
    except Exception as error:
        is_explained = isinstance(error, (PressuremeterError, QgsProcessingException))
        return ReportedCase(case.name, kind, str(error) if is_explained else f"{type(error).__name__}: {error}")


def _run_of(outer: Run, algorithm: Any, case: Case, progress: Progress) -> _KeptRun:
    """The outputs are named only so that the algorithm makes them."""
    endings = {name: ending for name, ending in checked_outputs(case).items() if name in ("NOTE", "COMPARISON")}
    endings |= dict.fromkeys(("OUTPUT", *algorithm.REPORT_MAP), ".gpkg")
    parameters = {**parameters_of(Path(outer.text("SITE")), case), **draft_files(endings), RUNNING: case}
    run = _KeptRun(algorithm, {**parameters, "NOTE_CASES": 1}, outer, progress)
    run.carry_out()
    return run


def _reported(run: _KeptRun, site: Site, case: Case) -> ReportedCase:
    columns, written = run.tables["OUTPUT"]
    fields, rows = [column.field for column in columns], []
    for _, values in written:
        waiting = run.notices.get(values[0])
        rows.append(CaseRow(dict(zip(fields, values)), waiting.popleft() if waiting else ()))
    warnings = list(dict.fromkeys(run.warnings))
    if run.notes:
        note = run.notes[0].blocks
    else:
        note = plain_note(rows, run.algorithm.REPORT_COLUMNS or columns[:1], run.said)
        warnings = [text for text in warnings if not is_about_a_row(text, rows)]
    if names := case.deleted_borings:
        warnings.append(tr('The case "{name}" names deleted borings: {names}.', name=case.name, names=listed(names)))
    layers = [
        PlanLayer(*run.tables[name], run.presentations[name].style)
        for name in run.algorithm.REPORT_MAP
        if name in run.presentations
    ]
    plan = case_plan(case.name, site, layers, shows_borings=bool(case.layers))
    return ReportedCase(case.name, run.algorithm.displayName(), "", _basis(site, case), rows, note, plan, warnings)


def _basis(site: Site, case: Case) -> str:
    from ..framework.design.places import MODEL, TYPED_PROFILE

    said = []
    if profile := str(case.inputs.get(TYPED_PROFILE) or "").strip():
        said.append(tr('Designed on the typed profile "{name}". All its values are the engineer\'s own.', name=profile))
    elif case.names_borings:
        names = listed((one.name for one in case.borings if one.id is not None), MOST_NAMED)
        said.append(tr("Computed on these borings only: {names}.", names=names))
    elif count := len(site.borings):
        said.append(trn("Computed on the site's {count} boring.", "Computed on all the site's {count} borings.", count))
    if not profile and case.inputs.get("GROUND") == MODEL:
        said.append(tr("The ground is the ground model, with its retained values."))
    if titles := [quoted(layer.title) for layer in case.layers.values() if layer.title]:
        said.append(tr("The places are those of the layer {names}.", names=listed(titles)))
    return " ".join(said)
