"""The report's chapter on the ground model: its values, its tests, its sections, and the typed profiles."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Optional

import numpy as np

from ... import quantities as q
from ...errors import CalculationError
from ...figures.formations import draw_formations
from ...figures.section import SectionFigure
from ...formations import table
from ...formations.model import GroundModel
from ...formations.statistics import FEWEST_TESTS
from ...formations.values import FormationValues, samples_by_formation
from ...ground.slices import Measure
from ...language import number, tr, trn
from ...model.formations import TypedProfile
from ...model.result_marks import DOUBT_MARK, doubt_key
from ...model.site import Boring
from ...model.soils import DEFAULT_SOIL
from ...notice import Notice, Severity, by_urgency
from ...quantities import Quantity, UnitSystem
from ...quantities import formations as fq
from ...site.section import MOST_CHOSEN, Section, choose_sections
from ...text import listed, quoted, significant
from ..document.blocks import NO_VALUE, Cell, Column, Drawing, Paragraph, Plot, Table, Tone
from ..document.rich_text import bold, formula, notice_text, symbol
from ..notes.calculation_note import CalculationNote, column_of, value_cell
from ..notes.layered_ground import characteristic_words, retained_origin
from ..result_words import length_text
from .report import Chapter

OWN_MARK = "‡"
PLOT_HEIGHT = 3.7
SECTION_PAGE = (10.4, 7.3)
"""In inches, as is the height. A section lies along the page."""
TALLEST_SECTION = 0.8
"""A share of its width. Beyond it, the page would shrink the lettering too much."""
PlanDrawer = Callable[[Sequence[Section]], Optional[Drawing]]
"""Gives the plan of the borings with the lines of these sections. The core itself draws no map."""


def ground_chapter(model: GroundModel, units: UnitSystem, plan_of: PlanDrawer, stored_borings: int) -> Chapter:
    """`stored_borings` counts those of the whole site, of which the model may have only some."""
    site, note = model.site, CalculationNote("")
    if site.formations:
        if len(site.borings) < stored_borings:
            words = tr(
                "This chapter rests on the borings of this report alone, {count} of the site's {total}. A design on "
                "other borings has other retained values, which its calculation gives.",
                count=len(site.borings),
                total=stored_borings,
            )
            note.warnings([words])
        _retained_values(note, model, units)
        _statistics(note, model, units)
        _tops(note, model, units)
    for profile in site.typed_profiles:
        _typed_profile(note, profile, units)
    if any(boring.spans for boring in site.borings):
        _plots(note, model, units)
        _sections(note, model, units, plan_of)
    return Chapter(tr("Ground model"), note.blocks)


def _retained_values(note: CalculationNote, model: GroundModel, units: UnitSystem) -> None:
    site, values = model.site, model.values
    note.heading(tr("Formations and retained values"))
    note.paragraph(
        tr(
            "The ground is grouped into formations, which are listed from the top down. Each has one cautious value of "
            "each parameter, which is retained for design."
        )
    )
    optional = (table.CREEP.retained, table.ALPHA, table.UNIT_WEIGHT, table.FRICTION_ANGLE, table.COHESION)
    columns = [table.NAME, *[table.SOIL] * any(one.soil for one in values), table.TESTS, table.BORINGS]
    columns += [table.MODULUS.retained, table.LIMIT.retained]
    columns += [column for column in optional if any(column.value(one) is not None for one in values)]
    rows = [[_marked_cell(column, one, units) for column in columns] for one in values]
    quantities = [column.quantity.in_units(units) for column in columns]
    note.add(Table(list(map(column_of, quantities)), rows))
    key = [f"{symbol(one)} = {one.label}" for one in quantities if one.symbol]
    marks = "".join(cell.mark for row in rows for cell in row)
    key += [tr("{mark} marks a value that is the engineer's own", mark=OWN_MARK)] * (OWN_MARK in marks)
    note.aside(". ".join([*key, *[doubt_key()] * (DOUBT_MARK in marks)]) + ".")
    if any(not (one.soil or one.formation.alpha) and table.ALPHA.value(one) for one in values):
        note.aside(tr("Where no soil is known, α is that of {soil}.", soil=DEFAULT_SOIL.label))
    if proposed := [quoted(one.name) for one in site.formations if one.is_proposed]:
        words = tr("Proposed by the program, and not changed by the engineer: {names}.", names=listed(proposed, 30))
        note.warnings([words])
    elif proposed := [one.name for one in site.borings if any(span.is_proposed for span in one.spans)]:
        note.paragraph(tr("Some boundaries are as the program proposed them, at {names}.", names=listed(proposed)))
    if outside := samples_by_formation(site.borings, model.results).get(None):
        words = trn(
            "{count} test is in no formation, and is left out: see {borings}.",
            "{count} tests are in no formation, and are left out: see {borings}.",
            len(outside),
            borings=listed(dict.fromkeys(sample.boring.name for sample in outside)),
        )
        note.warnings([words])
    notices = [notice for one in values for notice in one.notices]
    if any(boring.spans and boring.position for boring in site.borings):
        notices += model.geometry.notices
    _notices(note, notices)
    if notices and units is not UnitSystem.SI:
        note.aside(tr("These remarks are in SI units."))


def _notices(note: CalculationNote, notices: Iterable[Notice]) -> None:
    for notice in by_urgency(notices):
        note.paragraph(notice_text(notice), Tone.SMALL if notice.severity is Severity.NOTE else Tone.WARNING)


def _marked_cell(column: table.Column, values: FormationValues, units: UnitSystem) -> Cell:
    cell = _cell(column.quantity.in_units(units), column.value(values))
    retained = (values.retained[measure] for measure, own in table.OF_MEASURE.items() if own.retained is column)
    is_in_doubt = any(one.is_in_doubt and one.value for one in retained)
    mark = OWN_MARK * column.is_own(values) + DOUBT_MARK * is_in_doubt
    return cell._replace(text=f"{mark}\N{NO-BREAK SPACE}{cell.text}", mark=mark) if mark else cell


def _cell(quantity: Quantity, value: Any) -> Cell:
    """To three digits, as the logs are, or a length to two decimals."""
    cell = value_cell(quantity, value)
    if cell.value is None or quantity.kind is not float:
        return cell
    is_length = quantity.unit in ("m", "ft")
    return cell._replace(text=number(cell.value, ".2f").replace("-", "−") if is_length else significant(cell.value))


def _statistics(note: CalculationNote, model: GroundModel, units: UnitSystem) -> None:
    note.heading(tr("Statistics of the tests"))
    method = tr(
        "A test belongs to the formation at its depth, and rejected tests are left out. The mean is harmonic for E_M, "
        "and geometric for the pressures."
    )
    fewest = tr("With fewer than {count} tests there is no statistic, and the least is retained.", count=FEWEST_TESTS)
    note.paragraph(formula(f"{method} {characteristic_words()} {fewest}"))
    titles = (tr("Least"), tr("Greatest"), tr("Mean"), tr("Characteristic"), tr("Retained"))
    for measure, own in table.OF_MEASURE.items():
        if not any(one.retained[measure].value for one in model.values):
            continue
        quantity = own.retained.quantity.in_units(units)
        columns = [Column(fq.FORMATION.label), Column(tr("Tests"), "", True), Column(tr("Borings"), "", True)]
        columns += [*(Column(title, quantity.unit, True) for title in titles), Column(tr("Origin"))]
        note.subheading(f"{_measure_title(measure)}, {symbol(quantity)}")
        note.add(Table(columns, [_statistics_row(one, measure, quantity) for one in model.values]))


def _measure_title(measure: Measure) -> str:
    quantities = (q.MODULUS, q.NET_LIMIT_PRESSURE, q.NET_CREEP_PRESSURE)
    return dict(zip(table.OF_MEASURE, quantities))[measure].label


def _statistics_row(values: FormationValues, measure: Measure, quantity: Quantity) -> list[Cell]:
    own, retained = table.OF_MEASURE[measure], values.retained[measure]
    count = len(retained.samples)
    figures = [column.value(values) for column in (own.least, own.greatest, own.mean)]
    figures.append(own.characteristic.value(values) if count >= FEWEST_TESTS else None)
    kept = _cell(quantity, retained.value)
    return [
        Cell(values.formation.name),
        *(Cell(str(one), one) for one in (count, retained.boring_count)),
        *(_cell(quantity, one) for one in figures),
        kept._replace(text=bold(kept.text)) if retained.value else kept,
        Cell(retained_origin(retained)),
    ]


def _tops(note: CalculationNote, model: GroundModel, units: UnitSystem) -> None:
    names, length = [one.name for one in model.site.formations], q.DEPTH.in_units(units)
    if not (borings := [boring for boring in model.site.borings if boring.spans]):
        return

    has_levels = any(boring.ground_level is not None for boring in borings)

    def row(boring: Boring) -> list[Cell]:
        tops = {span.formation: span.top for span in reversed(boring.spans)}
        depths = [*[boring.ground_level] * has_levels, *map(tops.get, names), max(span.base for span in boring.spans)]
        return [Cell(boring.name), *(_cell(length, one) for one in depths)]

    headings = [*[tr("Ground level")] * has_levels, *names, tr("End")]
    columns = [Column(q.BORING.label), *(Column(one, length.unit, True) for one in headings)]
    note.heading(tr("Depth to the top of each formation"))
    note.add(Table(columns, list(map(row, borings))))
    note.aside(tr("{dash} means that the boring does not meet the formation.", dash=NO_VALUE))


def _typed_profile(note: CalculationNote, profile: TypedProfile, units: UnitSystem) -> None:
    note.heading(tr('Typed profile "{name}"', name=profile.name))
    said = [tr("All its values are the engineer's own. The last layer extends downward.")]
    if profile.ground_level is not None:
        said.append(tr("Ground level: {level}.", level=length_text(profile.ground_level, units)))
    if profile.water_depth is not None:
        said.append(tr("Water depth: {depth}.", depth=length_text(profile.water_depth, units)))
    note.paragraph(" ".join(said))
    attributes = {
        q.SOIL: "soil",
        q.MODULUS: "modulus",
        q.NET_LIMIT_PRESSURE: "net_limit_pressure",
        q.NET_CREEP_PRESSURE: "net_creep_pressure",
        q.ALPHA: "alpha",
        fq.UNIT_WEIGHT: "unit_weight",
        q.FRICTION_ANGLE: "friction_angle",
        q.COHESION: "cohesion",
    }
    bases = [layer.base for layer in profile.layers]
    columns: dict[Quantity, Sequence[Any]] = {q.NAME: [layer.name for layer in profile.layers]}
    columns |= {q.FROM_DEPTH: [0.0, *bases][:-1], q.TO_DEPTH: bases}
    columns |= {one: [getattr(layer, name) for layer in profile.layers] for one, name in attributes.items()}
    note.columns((quantity.in_units(units), values) for quantity, values in columns.items())


def _plots(note: CalculationNote, model: GroundModel, units: UnitSystem) -> None:
    note.heading(tr("All tests, by formation"))
    note.plot(tr("The tests against depth."), draw_formations, model, units, height=PLOT_HEIGHT)
    if len({boring.ground_level for boring in model.site.borings if boring.tests} - {None}) > 1:
        by_level = partial(draw_formations, by_level=True)
        note.plot(tr("The tests against level."), by_level, model, units, height=PLOT_HEIGHT)


def _sections(note: CalculationNote, model: GroundModel, units: UnitSystem, plan_of: PlanDrawer) -> None:
    note.heading(tr("Sections"))
    try:
        sections = choose_sections(model.site)
        figures = [SectionFigure(model.site, _thinned(one), units, model=model) for one in sections]
    except CalculationError as error:
        note.warnings([str(error)])
        return
    if not sections:
        note.paragraph(tr("There is no section: it needs borings at two places."))
        return
    if plan := plan_of(sections):
        note.add(plan)
    note.paragraph(
        tr(
            "Between the borings, the thickness of each formation is kriged, and the thicknesses are stacked from the "
            "ground down. The sections are an interpretation: the ground is known only at the borings."
        )
    )
    for section, figure in zip(sections, figures):
        if (total := len(section.stations)) > (count := len(figure.section.stations)):
            words = {"ends": "–".join(section.ends), "count": count, "total": total}
            note.add(Paragraph(tr("Section {ends} has room for {count} of its {total} borings.", **words)))
        # They are set as text, which is upright and wraps whatever the borings' names.
        _notices(note, (notice.about("–".join(section.ends)) for notice in figure.section.notices))
        figure.section = replace(figure.section, notices=())
    for figure in figures:
        width, height = figure.least_size(SECTION_PAGE)
        size = 72 * width, 72 * min(height, TALLEST_SECTION * width)
        caption = tr("Section {ends}, whose line is on the plan of the sections.", ends="–".join(figure.section.ends))
        note.add(Plot(caption, figure.draw, (), size, is_sideways=True))


def _thinned(section: Section) -> Section:
    """Borings that stand on the line itself may be more than a page holds. The model still rests on all."""
    last = len(section.stations) - 1
    kept = np.unique(np.linspace(0, last, MOST_CHOSEN).round().astype(int)) if last >= MOST_CHOSEN else range(last + 1)
    return replace(section, stations=tuple(section.stations[index] for index in kept))
