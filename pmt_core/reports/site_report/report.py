"""The client's report: a summary with the maps, further chapters, a log for each boring, and a sheet for each test."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from ...errors import CalculationError
from ...language import tr
from ...model.site import Boring, Probe, Site
from ...progress import SILENT, Progress
from ...quantities import UnitSystem
from ...reduction.in_use import results_of
from ...reduction.reduce import reduce_tests
from ...reduction.setting import setting_of
from ..document.blocks import Block, Contents, Drawing, Heading, Paragraph, TitleBlock, Tone, lowered
from ..document.document import Document
from ..document.flow import Flow
from .calibration_pages import write_calibrations
from .log_pages import LogPages
from .log_table import log_table
from .log_values import TestColumns
from .sheet_pages import TestSheet, sheet_title
from .site_map import MapWriter, Settlements, site_maps
from .summary_pages import Summary, log_anchor


class Chapter(NamedTuple):
    title: str
    blocks: Sequence[Block]
    """Those of a note, or of a part of one. Their headings go one rank lower, and the contents list the first."""
    finding: Paragraph | None = None
    """What the summary says of it."""


@dataclass(frozen=True)
class ReportOptions:
    title: str
    origin: str
    """For the footer."""
    units: UnitSystem
    settlements: Settlements | None
    """Without them there is no summary."""
    write_map: MapWriter
    has_logs: bool
    has_sheets: bool
    title_fields: Sequence[tuple[str, str]] = ()
    """The title block's labels and texts."""
    reference: str = ""
    """The job and the revision, for the header."""
    has_title_page: bool = False
    """Whether logs and sheets that come alone have a page before them for the title block."""
    chapters: Sequence[Chapter] = ()
    """They stand between the summary and the logs."""
    mentions_sheets: bool = False
    """Whether to say that the test sheets are in the PDF."""


class SiteReport:
    def __init__(self, site: Site, options: ReportOptions, progress: Progress = SILENT) -> None:
        self.site, self.options = site, options
        self.results = {one.name: results_of(site, one) for one in progress.part(0, 0.4).over(site.borings)}
        self.summary = None
        if (settlements := options.settlements) is not None:
            maps = site_maps(site, settlements, options.units, progress.part(0.4, 1))
            self.summary = Summary(site, self.results, settlements, *maps, options.write_map, options.units)
        tests = [test for one in site.borings for test in one.tests if options.has_sheets and len(test.readings)]
        probes = dict.fromkeys(site.probe_of(test) for test in tests)
        self.probes = [probe for probe in probes if probe and (probe.membrane or probe.system)]
        self.logged = site.borings if options.has_logs else ()
        self.sheet_count = len(tests)
        if not (self.summary or options.chapters or self.logged or tests):
            raise CalculationError(
                tr("The report would be empty: the site has nothing for these parts. Include the summary or the logs.")
            )

    def document(self) -> Document:
        options, name = self.options, tr("Pressuremeter report")
        document = Document(options.title or name, options.origin, ())
        document.reference = options.reference
        if self.summary or options.chapters or options.has_title_page:
            title_block = TitleBlock(document.title, name if options.title else "", options.title_fields)
            document.add(title_block, Contents(2 if options.chapters else 1))
        if options.mentions_sheets:
            document.add(Paragraph(tr("The test sheets are in the PDF of this report."), Tone.ASIDE))
        if self.summary:
            findings = [chapter.finding for chapter in options.chapters if chapter.finding]
            document.add(*self.summary.blocks(bool(self.logged), findings))
        for chapter in options.chapters:
            document.add(Heading(chapter.title, new_page=True), *lowered(chapter.blocks))
        for title, drawings in (
            (tr("Logs"), list(self._logs())),
            (tr("Calibrations"), list(map(self._calibrations, self.probes))),
            (tr("Test sheets"), list(self._test_sheets())),
        ):
            if drawings:
                document.add(Heading(title, new_page=True), *drawings)
        return document

    def _logs(self) -> Iterator[Drawing]:
        units = self.options.units
        in_use = [result for results in self.results.values() for result in results if not result.is_rejected]
        columns = lru_cache(1)(lambda paper: TestColumns.covering(paper, units, in_use, bool(self.sheet_count)))

        def write(boring: Boring, flow: Flow) -> None:
            pages = {test.depth: flow.pages.get(("sheet", boring.name, test.depth), 0) for test in boring.tests}
            LogPages(flow, columns(flow.paper), self.site, boring, self.results[boring.name]).write(pages)

        for boring in self.logged:
            yield Drawing(
                tr("Log of {boring}", boring=boring.name),
                partial(write, boring),
                has_own_pages=True,
                anchor=log_anchor(boring),
                table=partial(log_table, self.site, boring, self.results[boring.name], units) if boring.tests else None,
            )

    def _calibrations(self, probe: Probe) -> Drawing:
        write = partial(write_calibrations, probe=probe, units=self.options.units)
        title = tr("Calibrations of the probe {name}", name=probe.name)
        return Drawing(title, write, has_own_pages=True, anchor=("probe", probe.name))

    def _test_sheets(self) -> Iterator[Drawing]:
        """A boring's tests are reduced together when its first sheet is drawn, and let go at the next boring."""
        borings = self.site.borings if self.sheet_count else ()
        sheets_of = lru_cache(1)(lambda index: self._sheets(borings[index]))

        def write(index: int, number: int, flow: Flow) -> None:
            sheet = sheets_of(index)[number]
            sheet.write(flow, flow.pages.get(("probe", sheet.test.probe)))

        for index, boring in enumerate(borings):
            for number, test in enumerate(test for test in boring.tests if len(test.readings)):
                title, anchor = sheet_title(boring, test, self.options.units), ("sheet", boring.name, test.depth)
                yield Drawing(title, partial(write, index, number), has_own_pages=True, anchor=anchor)

    def _sheets(self, boring: Boring) -> list[TestSheet]:
        site = self.site
        read = [(test, result) for test, result in zip(boring.tests, self.results[boring.name]) if len(test.readings)]
        reductions = reduce_tests([(test, site.probe_of(test), setting_of(site, boring, test)) for test, _ in read])
        return [
            TestSheet(site, boring, test, reduction, result, self.options.units)
            for (test, result), reduction in zip(read, reductions)
        ]
