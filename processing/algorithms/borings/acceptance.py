"""pmt:acceptance"""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, codes, sentences
from ....pmt_core.quantities import acceptance as aq
from ....pmt_core.text import listed
from ....pmt_core.verdict import Verdict, governing_titles, greatest_utilisation
from ...cases.algorithm import CaseAlgorithm
from ...framework import compat
from ...framework.design.tables import declare_table
from ...framework.inputs.chosen_ground import crs_of, point_of, position_notices, profiles_of, read_chosen
from ...framework.outputs.documents import note_formats, write_note_file
from ...framework.run import Run
from ...framework.site_algorithm import SITE_FILTER
from ...framework.version import plugin_version
from ..buildings.structure_inputs import DECISIONS

if TYPE_CHECKING:
    from ....pmt_core.decisions.acceptance.contract import Contract
    from ....pmt_core.decisions.acceptance.gain import Gain
    from ....pmt_core.decisions.acceptance.verdicts import Acceptance, FailingTest
    from ....pmt_core.model.site import Site

_OF_EACH = marked("No test in the range may be under it. Empty leaves this unchecked.")
_OF_MEAN = marked("The mean of each boring's tests in the range may not be under it. Empty leaves this unchecked.")
_BY_LEVEL = marked("In place of the depth, on the datum of the borings' ground levels.")
CONTRACT = {
    "LEAST_LIMIT": (aq.REQUIRED_LIMIT, _OF_EACH),
    "LEAST_MODULUS": (aq.REQUIRED_MODULUS, _OF_EACH),
    "MEAN_LIMIT": (aq.REQUIRED_MEAN_LIMIT, _OF_MEAN),
    "MEAN_MODULUS": (aq.REQUIRED_MEAN_MODULUS, _OF_MEAN),
    "TOP": (aq.TOP, marked("Below the ground at each boring. With no top, the range starts at the ground.")),
    "BASE": (aq.BASE, marked("Below the ground at each boring. Give this, or the level of the base.")),
    "TOP_LEVEL": (aq.TOP_LEVEL, _BY_LEVEL),
    "BASE_LEVEL": (aq.BASE_LEVEL, _BY_LEVEL),
}
"""Each parameter fills the attribute of a Contract that has its name."""
COUNTS = {
    "PASSED": (Verdict.PASS, marked("Passes")),
    "FAILED": (Verdict.FAIL, marked("Fails")),
    "NOT_ASSESSED": (Verdict.NOT_ASSESSED, marked("Not assessed")),
}
FAILURE_COLUMNS = (
    *(q.BORING, q.DEPTH, q.ELEVATION, q.NET_LIMIT_PRESSURE, q.LIMIT_IS_LOWER_BOUND, q.MODULUS),
    *(q.MODULUS_IS_LOWER_BOUND, q.UTILISATION, q.GOVERNED_BY, q.FLAGS),
)


class TreatmentAcceptance(CaseAlgorithm):
    NAME = "acceptance"
    TITLE = "Acceptance of ground treatment"
    GROUP = DECISIONS
    HELP = (
        "Checks compacted or treated ground against a contract, which sets a least net limit pressure and a least "
        "modulus for each test and for their means, over a range of depths or levels. Give those that your contract "
        "has, in MPa.\n\nA boring fails if a test or a mean is under its value. It passes only if its tests cover "
        "the range, and otherwise gets no verdict.\n\nWith a site of the tests made before the treatment, each boring "
        "also gets its gain over the nearest earlier one, and the note plots both."
    )

    def declare(self) -> None:
        self.declare_site()
        for key, (quantity, help_text) in CONTRACT.items():
            parameter = QgsProcessingParameterNumber(key, quantity.caption, compat.DOUBLE, None, True)
            parameter.setMetadata({"widget_wrapper": {"decimals": 3}})
            self.add(parameter, tr(help_text))
        self.add(
            QgsProcessingParameterFile(
                "BEFORE", tr("Site of the tests before treatment"), optional=True, fileFilter=tr(SITE_FILTER)
            ),
            tr("Another site's GeoPackage, in any coordinate system. A run with it cannot be kept as a case."),
        )
        self.add(
            QgsProcessingParameterNumber(
                "DISTANCE", tr("Greatest distance to an earlier boring (m)"), compat.DOUBLE, 15, False, 0
            ),
            tr("A boring with no earlier one this near gets no gain."),
        )
        self.declare_case()
        self.add(
            QgsProcessingParameterNumber("NOTE_CASES", tr("Calculations shown in full"), compat.INTEGER, 25, False, 0),
            tr("The note lists every result, and gives the whole calculation for this many, worst first."),
            advanced=True,
        )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Results"), compat.POINT_SOURCE),
            tr("A point for each boring, with its verdict, its least values, its means, its gains and its warnings."),
        )
        declare_table(self, "FAILURES", aq.FAILING_COUNT.label, tr("A row for each test that is under a least value."))
        self.add(
            QgsProcessingParameterFileDestination("NOTE", tr("Calculation note"), note_formats(), None, True, True),
            tr(
                "One file with the contract, the verdicts, the tests that fail, and plots of before and after. End its "
                "name with .html, .pdf or .docx."
            ),
        )
        for name, (_, title) in COUNTS.items():
            self.addOutput(QgsProcessingOutputNumber(name, tr(title)))
        self.addOutput(QgsProcessingOutputNumber("IN_DOUBT", q.IN_DOUBT.label))
        self.addOutput(QgsProcessingOutputString("SUMMARY", tr("Summary")))

    def execute(self, run: Run) -> dict[str, Any]:
        from ....pmt_core.decisions.acceptance.verdicts import judge_site
        from ...cartography.designs import style_designs

        contract, site = _contract(run), read_chosen(run)
        if not site.borings:
            raise CalculationError(tr("The site has no boring. Import its tests first."))
        found = judge_site(list(profiles_of(site, run.spend(0.2))), contract)
        borings = list(zip(found, _gains(run, site, found)))
        counts = {name: sum(one.verdict is verdict for one in found) for name, (verdict, _) in COUNTS.items()}
        summary = _summary(found, counts)
        note = _write_note(run, contract, borings, summary)
        cells = [_cells(contract, *one) for one in borings]
        rows = [(point_of(one.profile.boring), list(row.values())) for one, row in zip(found, cells)]
        output = run.write("OUTPUT", list(cells[0]), rows, compat.POINT, crs_of(site))
        inputs = [quantity for _, quantity, _ in contract.requirements()]
        style = partial(style_designs, headlines=_headlines(contract), inputs=inputs, no_verdict=tr("Not assessed"))
        run.on_load(output, self.displayName(), style)
        failures = None
        if run.has("FAILURES"):
            failing = [(None, _failure_row(one, test)) for one in found for test in one.failing]
            failures = run.write("FAILURES", FAILURE_COLUMNS, failing)
            run.on_load(failures, aq.FAILING_COUNT.label)
        run.warn_of_rows((one.profile.boring.name, _notices(one, gain)) for one, gain in borings)
        run.tell(summary)
        outputs = {"OUTPUT": output, "FAILURES": failures, "NOTE": note}
        return {**outputs, **counts, "IN_DOUBT": sum(one.is_in_doubt for one in found), "SUMMARY": summary}


def _contract(run: Run) -> Contract:
    from ....pmt_core.decisions.acceptance.contract import Contract

    given = {key.lower(): run.number(key) * one.size for key, (one, _) in CONTRACT.items() if run.has(key)}
    contract = Contract(**given)
    if not contract.criteria and not run.has("BEFORE"):
        raise CalculationError(tr("Give at least one value that the contract requires, or a site of earlier tests."))
    return contract


def _gains(run: Run, site: Site, found: Sequence[Acceptance]) -> list[Gain]:
    from ....pmt_core.decisions.acceptance.gain import Gain, gains_over
    from ....pmt_core.outputs.paths import same_file
    from ....pmt_core.store.sites import read_site

    if not run.has("BEFORE"):
        return [Gain()] * len(found)
    path = Path(run.text("BEFORE").partition("|layername=")[0])
    if same_file(path, Path(run.text("SITE"))):
        raise CalculationError(tr("The earlier site is the site itself. Import the earlier tests into another one."))
    before = read_site(path, progress=run.spend(0.1))
    profiles = list(profiles_of(before, run.spend(0.2)))
    return gains_over(found, site.crs_wkt or "", profiles, before.crs_wkt or "", run.number("DISTANCE"))


def _notices(found: Acceptance, gain: Gain) -> tuple[Notice, ...]:
    return (*found.notices, *gain.notices, *position_notices(found.profile.boring))


def _headlines(contract: Contract) -> list[q.Quantity]:
    """For each value that the contract names, the least if that is checked, or else the mean."""
    named = [one.least if contract.required(one)[0] else one.mean for one in contract.criteria]
    return named or [aq.LIMIT_GAIN, aq.MODULUS_GAIN]


def _cells(contract: Contract, found: Acceptance, gain: Gain) -> dict[q.Quantity, Any]:
    from ....pmt_core.decisions.acceptance.contract import CRITERIA

    cells: dict[q.Quantity, Any] = {
        q.BORING: found.profile.boring.name,
        q.VERDICT: found.verdict,
        q.IN_DOUBT: found.is_in_doubt,
        q.UTILISATION: found.utilisation,
        q.GOVERNED_BY: found.governed_by,
    }
    for one in CRITERIA:
        figures = found.figures.get(one.measure)
        cells |= {one.least: figures and figures.least, one.mean: figures and figures.mean}
    cells |= {aq.TEST_COUNT: found.test_count, aq.FAILING_COUNT: len(found.failing), q.COVERAGE: found.coverage}
    cells |= zip((aq.TOP, aq.BASE), found.depths or (None, None))
    cells[aq.EARLIER_BORING] = gain.earlier and gain.earlier.boring.name
    cells |= {aq.EARLIER_DISTANCE: gain.distance, aq.IS_BY_LEVEL: gain.earlier and gain.rise is not None}
    for one, before, ratio in zip(CRITERIA, (aq.LIMIT_BEFORE, aq.MODULUS_BEFORE), (aq.LIMIT_GAIN, aq.MODULUS_GAIN)):
        means = gain.means.get(one.measure)
        cells |= {before: means and means.before, ratio: means and means.ratio}
    for one in CRITERIA:
        cells |= zip(one.required, contract.required(one))
    notices = _notices(found, gain)
    return {**cells, q.WARNINGS: " ".join(sentences(notices)), q.NOTICE_CODES: " ".join(codes(notices))}


def _failure_row(found: Acceptance, test: FailingTest) -> list[Any]:
    from ....pmt_core.model.flags import describe

    boring, result = found.profile.boring, test.result
    return [
        *(boring.name, test.depth, None if boring.ground_level is None else boring.ground_level - test.depth),
        *(result.net_limit_pressure, result.limit_is_lower_bound, result.modulus, result.modulus_is_lower_bound),
        *(greatest_utilisation(test.checks), governing_titles(test.checks), describe(result.flags)),
    ]


def _summary(found: Sequence[Acceptance], counts: dict[str, int]) -> str:
    passed, failed, others = counts.values()
    lines = [tr("Pass: {passed}. Fail: {failed}. Not assessed: {others}.", passed=passed, failed=failed, others=others)]
    if names := [one.profile.boring.name for one in found if one.verdict is Verdict.FAIL]:
        lines.append(tr("The contract is not met at {names}.", names=listed(names)))
    if names := [one.profile.boring.name for one in found if one.verdict is Verdict.PASS and one.is_in_doubt]:
        lines.append(tr("The pass is in doubt at {names}.", names=listed(names)))
    lines += sentences(one for one in found[0].notices if one.code == "requirement_unit_doubtful")
    return " ".join(lines)


def _write_note(run: Run, contract: Contract, borings: Sequence[tuple[Acceptance, Gain]], summary: str) -> str | None:
    if run.outputs.path("NOTE") is None:
        return None
    from ....pmt_core.reports.notes.acceptance import explain_borings, explain_site
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

    note = CalculationNote(run.algorithm.displayName())
    note.aside(
        tr(
            "Calculation note for the site {site}, made on {time} with Pressuremeter for QGIS {version}, which is not "
            "certified against any standard. The manual gives the source and the checks of each method.",
            site=Path(run.text("SITE")).name,
            time=f"{datetime.datetime.now():%Y-%m-%d %H:%M}",
            version=plugin_version(),
        )
    )
    note.paragraph(summary)
    if run.has("BEFORE"):
        note.paragraph(tr("The earlier tests are those of the site {site}.", site=Path(run.text("BEFORE")).name))
    explain_site(note, contract, borings)
    explain_borings(note, contract, borings, int(run.number("NOTE_CASES")))
    return write_note_file(run, note, run.progress)
