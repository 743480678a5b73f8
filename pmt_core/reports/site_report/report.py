"""The client's report: a summary with the maps, a log for each boring, and a sheet for each test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from ...errors import CalculationError
from ...language import tr
from ...model.site import Boring, Site
from ...progress import SILENT, Progress
from ...quantities import UnitSystem
from ...reduction.in_use import results_of
from ...reduction.reduce import reduce_tests
from ...reduction.setting import setting_of
from ..document.flow import Flow, Letterhead
from ..document.paper import Paper
from .calibration_pages import write_calibrations
from .log_pages import LogPages
from .log_values import TestColumns
from .sheet_pages import TestSheet
from .site_map import MapWriter, Settlements, site_maps
from .summary_pages import Summary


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


@dataclass
class _Index:
    """The page on which each thing starts."""

    parts: dict[str, int] = field(default_factory=dict)
    logs: dict[str, int] = field(default_factory=dict)
    probes: dict[str, int] = field(default_factory=dict)
    sheets: dict[str, dict[float, int]] = field(default_factory=dict)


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
        if not (self.summary or self.logged or tests):
            raise CalculationError(
                tr("The report would be empty: only tests with readings have a sheet. Include the summary or the logs.")
            )

    def write(self, paper: Paper, progress: Progress = SILENT) -> None:
        """The report is laid out on blank paper first, to learn the page numbers that it refers to."""
        title = self.options.title or tr("Pressuremeter report")
        letterhead, index, blank = Letterhead(title, self.options.origin), _Index(), paper.blank()
        has = {tr("Logs"): self.logged, tr("Calibrations"): self.probes, tr("Test sheets"): self.sheet_count}
        index.parts = {part: 0 for part, items in has.items() if items}
        self._lay_out(Flow(blank, letterhead), index, progress.part(0, 0.1))
        self._lay_out(Flow(paper, replace(letterhead, page_count=blank.page)), index, progress.part(0.1, 1))

    def _lay_out(self, flow: Flow, index: _Index, progress: Progress) -> None:
        count, part = 1 + len(self.logged) + len(self.probes) + self.sheet_count, ""
        for done, (own_part, subject, write) in enumerate(self._sections(flow, index)):
            progress.reach(done / count)
            flow.start(subject)
            if own_part != part:
                part, index.parts[own_part] = own_part, flow.paper.page
            write()
        progress.reach(1)

    def _sections(self, flow: Flow, index: _Index) -> Iterator[tuple[str, str, Callable[[], None]]]:
        """Each section's part, its subject, and what writes it. A section starts on a new page."""
        units, paper = self.options.units, flow.paper
        if self.summary:
            yield "", tr("Summary"), partial(self.summary.write, flow, self.options.title, index.parts, index.logs)
        in_use = [result for results in self.results.values() for result in results if not result.is_rejected]
        columns = TestColumns.covering(paper, units, in_use, bool(self.sheet_count))
        for boring in self.logged:
            index.logs[boring.name] = paper.page + 1
            pages = LogPages(flow, columns, self.site, boring, self.results[boring.name])
            subject = tr("Log of {boring}", boring=boring.name)
            yield tr("Logs"), subject, partial(pages.write, index.sheets.get(boring.name, {}))
        for probe in self.probes:
            index.probes[probe.name] = paper.page + 1
            subject = tr("Calibrations of the probe {name}", name=probe.name)
            yield tr("Calibrations"), subject, partial(write_calibrations, flow, probe, units)
        for boring in self.site.borings if self.sheet_count else ():
            for sheet in self._sheets(boring):
                index.sheets.setdefault(boring.name, {})[sheet.test.depth] = paper.page + 1
                yield (
                    tr("Test sheets"),
                    sheet.title,
                    partial(sheet.write, flow, index.probes.get(sheet.test.probe or "")),
                )

    def _sheets(self, boring: Boring) -> list[TestSheet]:
        site = self.site
        read = [(test, result) for test, result in zip(boring.tests, self.results[boring.name]) if len(test.readings)]
        reductions = reduce_tests([(test, site.probe_of(test), setting_of(site, boring, test)) for test, _ in read])
        return [
            TestSheet(site, boring, test, reduction, result, self.options.units)
            for (test, result), reduction in zip(read, reductions)
        ]
