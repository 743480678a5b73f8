"""The start of the report: its title, the site's figures and maps, and the table of borings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ... import quantities as q
from ...ground.set_aside import set_aside_notices
from ...language import number, tr
from ...model.enumerations import Source
from ...model.result import Result
from ...model.result_marks import DOUBT_PREFIX, doubt_key
from ...model.site import Boring, Site
from ...quantities import Quantity, UnitSystem
from ...reduction.quality.review import items_without_test, open_flags
from ...site.statistics import site_figures
from ...text import plain, significant
from ..document.flow import Flow, TableColumn, words
from ..document.paper import ASIDE, QUIET, SMALL, Font
from ..document.rich_text import symbol
from .site_map import MapGround, MapWriter, Settlements, SiteMap
from .site_words import coordinates, system_name

PLAN_HEIGHT, MAP_HEIGHT = 260.0, 420.0
BELOW_THE_MAP = 135.0
"""Room for its key and its notes."""


@dataclass(frozen=True)
class Summary:
    site: Site
    results: Mapping[str, Sequence[Result]]
    settlements: Settlements
    settlement_map: SiteMap
    variability_map: SiteMap | None
    write_map: MapWriter
    units: UnitSystem

    def write(self, flow: Flow, title: str, contents: Mapping[str, int], log_pages: Mapping[str, int]) -> None:
        flow.y += 4
        flow.paragraph(title or tr("Pressuremeter report"), Font(18, bold=True))
        if title:
            flow.paragraph(tr("Pressuremeter report"), Font(11, colour=QUIET))
        self._figures(flow, contents)
        self._maps(flow)
        self._borings(flow, log_pages)
        self._basis(flow)

    def _maps(self, flow: Flow) -> None:
        settlement, variability = self.settlement_map, self.variability_map
        flow.heading(tr("Map of specific settlement") if settlement.contours else tr("Location of the borings"))
        room = flow.bottom - flow.y - BELOW_THE_MAP
        height = min(max(room, PLAN_HEIGHT), MAP_HEIGHT) if settlement.contours else PLAN_HEIGHT

        def write(drawn: SiteMap, *more_notes: str) -> None:
            if any(boring.position for boring in self.site.borings):
                ground = MapGround.of(self.site, self.settlements, settlement.contours, self.units)
                self.write_map(flow, drawn, ground, height)
            for note in (*drawn.notes, *more_notes):
                flow.paragraph(note, SMALL)

        lack = variability.notes if variability and not variability.contours else ()
        write(settlement, self.settlements.basis, *lack)
        if variability and variability.contours:
            flow.need(height + BELOW_THE_MAP)
            flow.heading(tr("Map of the variability index"))
            write(variability)

    def _figures(self, flow: Flow, contents: Mapping[str, int]) -> None:
        flow.need(200)
        width, top = (flow.width - 24) / 3, flow.y
        tables = {
            tr("Investigation"): self._counts(),
            q.SPECIFIC_SETTLEMENT.label: self._statistics(),
            tr("Contents"): [(part, tr("p. {page}", page=page)) for part, page in contents.items()],
        }
        for index, (heading, rows) in enumerate(one for one in tables.items() if one[1]):
            column = flow.column(flow.left + index * (width + 12), top, width)
            column.heading(heading)
            column.table([words("", 2.3), TableColumn("", 1)], rows)
            flow.y = max(flow.y, column.y)

    def _counts(self) -> list[tuple[str, str]]:
        tests = [pair for boring in self.site.borings for pair in zip(boring.tests, self.results[boring.name])]
        counts = {
            tr("Borings"): len(self.site.borings),
            tr("Tests"): len(tests),
            tr("With reported values"): sum(result.source is Source.REPORTED for _, result in tests),
            tr("With manual picks"): sum(result.source is Source.MANUAL for _, result in tests),
            tr("Rejected by the engineer"): sum(result.is_rejected for _, result in tests),
            tr("Flagged, and not reviewed"): sum(bool(open_flags(test, result)) for test, result in tests)
            + sum(len(items_without_test(boring)) for boring in self.site.borings),
        }
        if incomplete := sum(bool(set_aside_notices(boring)) for boring in self.site.borings):
            counts[tr("Borings with data set aside")] = incomplete
        return [(label, str(count)) for label, count in counts.items()]

    def _statistics(self) -> list[tuple[str, str]]:
        quantity = q.SPECIFIC_SETTLEMENT.in_units(self.units)
        values = [one.value for one in self.settlements.by_boring.values() if one.value is not None]
        figures = site_figures(values)
        rows = (
            (tr("Mean"), quantity, figures.mean),
            (tr("Standard deviation"), quantity, figures.deviation),
            (tr("Least"), quantity, min(values, default=None)),
            (tr("Greatest"), quantity, max(values, default=None)),
            (q.VARIABILITY_INDEX.label, q.VARIABILITY_INDEX, figures.index),
        )
        known = [(label, one.text(value)) for label, one, value in rows if value is not None]
        return [(q.BORING_COUNT.label, str(figures.count)), *known]

    def _borings(self, flow: Flow, log_pages: Mapping[str, int]) -> None:
        length, settlement = q.DEPTH.in_units(self.units), q.SPECIFIC_SETTLEMENT.in_units(self.units)
        columns = [
            words(q.BORING.label, 1.7),
            TableColumn("x", 1.25),
            TableColumn("y", 1.25),
            TableColumn(tr("Ground level ({unit})", unit=length.unit), 1.05),
            TableColumn(tr("Water depth ({unit})", unit=length.unit), 1.15),
            TableColumn(tr("Tests"), 0.7),
            TableColumn(f"{symbol(settlement)} ({settlement.unit})", 0.9),
            TableColumn(tr("On tested ground"), 1.05),
            TableColumn(tr("Log, page"), 0.8),
        ]

        def row(boring: Boring) -> list[str]:
            found = self.settlements.of(boring.name)
            return [
                boring.name,
                *coordinates(self.site, boring),
                *(_fixed(length, value) for value in (boring.ground_level, boring.water_depth)),
                str(len(boring.tests)),
                "–"
                if found.value is None
                else DOUBT_PREFIX * found.is_in_doubt + significant(settlement.shown(found.value)),
                "–" if found.coverage is None else f"{100 * found.coverage:.0f}\u00a0%",
                str(log_pages.get(boring.name, "–")),
            ]

        flow.need(min(200, 60 + 12 * len(self.site.borings)))
        flow.heading(tr("Borings"))
        flow.table(columns, map(row, self.site.borings))
        if any(one.is_in_doubt for one in self.settlements.by_boring.values()):
            flow.paragraph(tr("{doubt}, see its warnings", doubt=doubt_key()) + ".", ASIDE)
        if warned := [(name, one.warnings) for name, one in self.settlements.by_boring.items() if one.warnings]:
            flow.heading(tr("Warnings on the specific settlement"))
            flow.table([words("", 1), words("", 5)], warned)

    def _basis(self, flow: Flow) -> None:
        assumed = self.site.assumptions
        flow.heading(tr("Basis"))
        for text in (
            tr("Coordinate system: {system}.", system=system_name(self.site)),
            tr(
                "Net pressures are net of the horizontal pressure at rest. Where that is neither reported nor picked, "
                "it is computed with {symbol} = {k0}, and a unit weight of {weight} kN/m³ for strata that give none.",
                symbol=symbol(q.K0),
                k0=plain(assumed.k0),
                weight=plain(assumed.unit_weight),
            ),
            tr(
                "Reported values were supplied with the data. Automatic picks were made by the program, and manual "
                "picks by the engineer. No map uses a rejected test."
            ),
        ):
            flow.paragraph(text, SMALL)


def _fixed(quantity: Quantity, value: float | None) -> str:
    return "–" if value is None else number(quantity.shown(value), ".2f")
