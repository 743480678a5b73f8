"""The start of the report: the site's figures and maps, and the table of borings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ... import quantities as q
from ...ground.set_aside import set_aside_notices
from ...language import number, tr
from ...model.enumerations import Source
from ...model.result import Result
from ...model.result_marks import DOUBT_MARK, DOUBT_PREFIX, doubt_key
from ...model.site import Boring, Site
from ...quantities import Quantity, UnitSystem
from ...reduction.quality.review import items_without_test, open_flags
from ...site.statistics import site_figures
from ...text import plain, significant
from ..document.blocks import NO_VALUE, Block, Cell, Column, Drawing, Heading, Paragraph, SideBySide, Table, Tone
from ..document.flow import Flow
from ..document.paper import SMALL
from ..document.rich_text import symbol
from .site_map import MapGround, MapWriter, Settlements, SiteMap
from .site_words import coordinates, system_name

LEAST_MAP_HEIGHT, PLAN_HEIGHT, MAP_HEIGHT = 200.0, 260.0, 420.0
KEY_HEIGHT = 76.0


def log_anchor(boring: Boring) -> tuple[str, str]:
    return "log", boring.name


@dataclass(frozen=True)
class Summary:
    site: Site
    results: Mapping[str, Sequence[Result]]
    settlements: Settlements
    settlement_map: SiteMap
    variability_map: SiteMap | None
    write_map: MapWriter
    units: UnitSystem

    def blocks(self, has_logs: bool, findings: Sequence[Block] = ()) -> Iterator[Block]:
        yield Heading(tr("Summary"))
        yield from findings
        yield SideBySide(
            [
                [Heading(tr("Investigation"), 2, is_listed=False), self._counts()],
                [Heading(q.SPECIFIC_SETTLEMENT.label, 2, is_listed=False), self._statistics()],
            ]
        )
        yield from self._maps()
        yield from self._borings(has_logs)
        yield from self._basis()

    def _maps(self) -> Iterator[Block]:
        settlement, variability = self.settlement_map, self.variability_map
        height = PLAN_HEIGHT

        def write(drawn: SiteMap, notes: Sequence[str], flow: Flow) -> None:
            """The first map takes the rest of its page, and the second has its scale."""
            nonlocal height
            if drawn is settlement:
                room = flow.bottom - flow.y - KEY_HEIGHT - flow.height_of(notes, SMALL)
                height = min(max(room, LEAST_MAP_HEIGHT), MAP_HEIGHT if drawn.contours else PLAN_HEIGHT)
            ground = MapGround.of(self.site, self.settlements, settlement.contours, self.units)
            self.write_map(flow, drawn, ground, height)

        def blocks(title: str, drawn: SiteMap, least_height: float, *more_notes: str) -> Iterator[Block]:
            notes = [note for note in (*drawn.notes, *more_notes) if note]
            yield Heading(title, 2)
            if any(boring.position for boring in self.site.borings):
                yield Drawing(title, partial(write, drawn, notes), least_height=least_height)
            yield from (Paragraph(note, Tone.SMALL) for note in notes)

        title = tr("Map of specific settlement") if settlement.contours else tr("Location of the borings")
        lack = variability.notes if variability and not variability.contours else ()
        yield from blocks(title, settlement, LEAST_MAP_HEIGHT + KEY_HEIGHT, self.settlements.basis, *lack)
        if variability and variability.contours:
            yield from blocks(tr("Map of the variability index"), variability, MAP_HEIGHT + KEY_HEIGHT)

    def _counts(self) -> Table:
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
        rows = [[Cell(label), _count(count)] for label, count in counts.items()]
        return Table([Column(tr("Item")), Column(tr("Value"), is_number=True)], rows, shows_headings=False)

    def _statistics(self) -> Table:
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
        known = [
            [Cell(label), Cell(significant(one.shown(value)), one.shown(value)), Cell(one.unit)]
            for label, one, value in rows
            if value is not None
        ]
        columns = [Column(tr("Quantity")), Column(tr("Value"), is_number=True), Column(tr("Unit"))]
        count = [Cell(q.BORING_COUNT.label), _count(figures.count), Cell("")]
        return Table(columns, [count, *known], shows_headings=False)

    def _borings(self, has_logs: bool) -> Iterator[Block]:
        length, settlement = q.DEPTH.in_units(self.units), q.SPECIFIC_SETTLEMENT.in_units(self.units)
        columns = [
            Column(q.BORING.label),
            Column("x", is_number=True),
            Column("y", is_number=True),
            Column(tr("Ground level"), length.unit, True),
            Column(tr("Water depth"), length.unit, True),
            Column(tr("Tests"), is_number=True),
            Column(symbol(settlement), settlement.unit, True, settlement.label),
            Column(tr("On tested ground"), "%", True),
            *[Column(tr("Log, page"), is_number=True)] * has_logs,
        ]

        def row(boring: Boring) -> list[Cell]:
            found, value = self.settlements.of(boring.name), Cell(NO_VALUE)
            if found.value is not None:
                shown, is_in_doubt = settlement.shown(found.value), found.is_in_doubt
                value = Cell(DOUBT_PREFIX * is_in_doubt + significant(shown), shown, DOUBT_MARK * is_in_doubt)
            return [
                Cell(boring.name),
                *map(Cell, coordinates(self.site, boring), boring.position or (None, None)),
                *(_fixed(length, one) for one in (boring.ground_level, boring.water_depth)),
                _count(len(boring.tests)),
                value,
                Cell(NO_VALUE) if found.coverage is None else Cell(f"{100 * found.coverage:.0f}", 100 * found.coverage),
                *[Cell(NO_VALUE, page_of=log_anchor(boring))] * has_logs,
            ]

        yield Heading(tr("Borings"), 2)
        yield Table(columns, [row(boring) for boring in self.site.borings])
        by_boring = self.settlements.by_boring
        if any(one.is_in_doubt for one in by_boring.values()):
            yield Paragraph(tr("{doubt}, see its warnings", doubt=doubt_key()) + ".", Tone.ASIDE)
        if warned := [[Cell(name), Cell(one.warnings)] for name, one in by_boring.items() if one.warnings]:
            yield Heading(tr("Warnings on the specific settlement"), 2)
            yield Table([Column(q.BORING.label), Column(q.WARNINGS.label)], warned, shows_headings=False)

    def _basis(self) -> Iterator[Block]:
        assumed = self.site.assumptions
        yield Heading(tr("Basis"), 2)
        for text in (
            tr("Coordinate system: {system}.", system=system_name(self.site)),
            self.settlements.settings,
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
            if text:
                yield Paragraph(text, Tone.SMALL)


def _count(count: int) -> Cell:
    return Cell(str(count), count)


def _fixed(quantity: Quantity, value: float | None) -> Cell:
    return Cell(NO_VALUE) if value is None else Cell(number(quantity.shown(value), ".2f"), quantity.shown(value))
