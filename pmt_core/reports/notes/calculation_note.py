"""A calculation note: each value with its symbol, unit, formula and source, so that an engineer can check it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from enum import Enum
from numbers import Real
from typing import Any

from ... import quantities as q
from ...design.steps import Step
from ...figures.foundation import Sketch, Zone, draw_foundation
from ...ground.layered import LayeredProfile
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import Measure, Slice, slices_between
from ...language import number, tr, trn
from ...notice import Notice
from ...quantities import Quantity
from ...text import significant
from ...verdict import Check, Verdict, verdict_of
from ..document.blocks import NO_VALUE, Cell, Column, Paragraph, Table, Tone
from ..document.document import Document
from ..document.rich_text import bold, formula, notice_text, symbol
from .layered_ground import explain_layered_ground

DIGITS = 4


class CalculationNote(Document):
    def steps(self, steps: Iterable[Step]) -> None:
        rows = [
            [
                Cell(step.quantity.label),
                Cell(symbol(step.quantity)),
                value_cell(step.quantity, step.value),
                Cell(step.quantity.unit),
                Cell(formula(step.formula)),
                Cell(step.source),
            ]
            for step in steps
            if step.value is not None
        ]
        headings = [tr("Quantity"), tr("Symbol"), tr("Value"), tr("Unit"), tr("Formula"), tr("Source")]
        kept = [column for column in range(len(headings)) if column < 4 or any(row[column].text for row in rows)]
        if rows:
            self.table([headings[column] for column in kept], [[row[column] for column in kept] for row in rows], (2,))

    def rows(self, columns: Sequence[Quantity], rows: Iterable[Sequence[Any]]) -> None:
        """A table of values in the core's units. A column is headed by its symbol, with a key underneath."""
        cells = [[value_cell(one, value) for one, value in zip(columns, row)] for row in rows]
        if not columns or not cells:
            return
        self.add(Table([column_of(one) for one in columns], cells))
        if key := [f"{symbol(one)} = {one.label}" for one in columns if one.symbol]:
            self.aside(". ".join(key) + ".")

    def columns(self, columns: Iterable[tuple[Quantity, Sequence[Any]]]) -> None:
        """As `rows`, from columns, of which those with no value are left out."""
        kept = [(quantity, values) for quantity, values in columns if any(value is not None for value in values)]
        self.rows([quantity for quantity, _ in kept], zip(*(values for _, values in kept)))

    def formula(self, text: str) -> None:
        """A paragraph in the notation of `Step.formula`, and so with none of the user's text."""
        self.paragraph(formula(text))

    def notices(self, notices: Iterable[Notice]) -> None:
        self.warnings(dict.fromkeys(map(notice_text, notices)))

    def left_out(self, count: int) -> None:
        """Says how many calculations are not shown."""
        if count:
            words = trn(
                "The calculations follow, worst first. {count} is left out: its warnings are in the results.",
                "The calculations follow, worst first. {count} are left out: their warnings are in the results.",
                count,
            )
            self.add(Paragraph(words, Tone.ASIDE, is_about_document=True))

    def ground(self, profile: GroundProfile, sketch: Sketch, zones: Sequence[Zone]) -> None:
        """The profile with the foundation and its zones of influence drawn, and then the values that were used."""
        self.subheading(tr("Ground"))
        if isinstance(profile, LayeredProfile):
            explain_layered_ground(self, profile, sketch, zones)
            return
        caption = tr("Each test stands for the ground halfway to its neighbours, or to a logged boundary.")
        self.chart(caption, draw_foundation, profile, sketch, zones)
        measures = [Measure.MODULUS, Measure.LIMIT]
        if any(zone.measure is Measure.CREEP for zone in zones):
            measures.append(Measure.CREEP)
        columns = [q.MODULUS, q.NET_LIMIT_PRESSURE, q.NET_CREEP_PRESSURE][: len(measures)]
        headings = [
            *(Column(one.label, one.unit, True) for one in (q.FROM_DEPTH, q.TO_DEPTH)),
            Column(q.SOIL.label),
            Column("γ", "kN/m³", True),
            Column(q.TEST_DEPTH.label, q.TEST_DEPTH.unit, True),
            *map(column_of, columns),
        ]
        slices = slices_between(profile, 0.0, max([sketch.base, *(zone.base for zone in zones)]))
        self.add(Table(headings, [_ground_row(profile, one, measures, columns) for one in slices]))
        water = profile.boring.water_depth
        self.aside(
            tr("No water level is recorded.") if water is None else tr("The water is {depth:g} m deep.", depth=water)
        )

    def verdict(self, checks: Sequence[Check], is_in_doubt: bool) -> None:
        if checks:
            rows: list[list[str | Cell]] = [
                [
                    check.title,
                    *(value_cell(check.quantity, value) for value in (check.demand, check.limit)),
                    check.quantity.unit,
                    value_cell(q.UTILISATION, check.utilisation),
                    verdict_of([check]).label,
                ]
                for check in checks
            ]
            headings = [tr("Check"), tr("Value"), tr("Limit"), tr("Unit"), q.UTILISATION.label, q.VERDICT.label]
            self.table(headings, rows, (1, 2, 4))
        verdict = verdict_of(checks)
        words = {
            Verdict.PASS: tr("Every check above is met. Nothing else is checked."),
            Verdict.FAIL: tr("FAILS: a check above is not met."),
            Verdict.NOT_ASSESSED: tr("No verdict: there is no load or limit to check, or a warning says why not."),
        }
        if is_in_doubt and verdict is Verdict.PASS:
            words[verdict] = tr("Every check above is met, but the result is in doubt: read the warnings.")
        self.paragraph(bold(words[verdict]), Tone.FAILS if verdict is Verdict.FAIL else Tone.VERDICT)


def column_of(quantity: Quantity) -> Column:
    is_number = quantity.kind in (float, int)
    if quantity.symbol:
        return Column(symbol(quantity), quantity.unit, is_number, quantity.label)
    return Column(quantity.label, quantity.unit, is_number)


def value_cell(quantity: Quantity, value: Any) -> Cell:
    """`value` is in the core's units."""
    is_number = isinstance(value, Real) and not isinstance(value, (bool, Enum)) and quantity.kind in (float, int)
    return Cell(value_text(quantity, value), float(quantity.shown(value)) if is_number else None)


def value_text(quantity: Quantity, value: Any) -> str:
    if value is None:
        return NO_VALUE
    if isinstance(value, Enum):
        return str(getattr(value, "label", value.value))
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, str) or quantity.kind is not float:
        return str(value)
    shown = quantity.shown(value)
    if math.isinf(shown):
        return "∞"
    if shown and not 1e-6 <= abs(shown) < 1e10:
        return "0" if abs(shown) < 1e-12 else number(shown, f".{DIGITS - 1}e").replace("-", "−")
    # A level's last digits matter, whatever its first are.
    keeps_centimetres = quantity in q.ELEVATIONS or (quantity.unit == "m" and abs(shown) >= 100)
    text = number(shown, ".2f") if keeps_centimetres else significant(shown, DIGITS)
    return text.replace("-", "−")


def _ground_row(
    profile: GroundProfile, ground: Slice, measures: Sequence[Measure], columns: Sequence[Quantity]
) -> list[Cell]:
    layers = [ground.modulus, ground.limit, ground.creep][: len(measures)]
    stratum = ground.stratum
    weight = stratum.unit_weight if stratum and ground.top < stratum.base else None
    depths = dict.fromkeys(layer.test_depth for layer in layers if layer and layer.test_depth is not None)
    weight = weight or profile.assumptions.unit_weight
    return [
        *(Cell(number(depth, ".2f"), depth) for depth in (ground.top, ground.base)),
        Cell(ground.soil_words),
        Cell(number(weight, ".1f"), weight),
        Cell(" / ".join(number(depth, ".2f") for depth in depths), next(iter(depths)) if len(depths) == 1 else None),
        *(_layer_cell(*one) for one in zip(layers, measures, columns)),
    ]


def _layer_cell(layer: Layer | None, measure: Measure, quantity: Quantity) -> Cell:
    if layer is None:
        return Cell(NO_VALUE)
    cell = value_cell(quantity, layer.value)
    return Cell(f"≥ {cell.text}", cell.value, "≥") if measure.is_bound(layer.result) else cell
