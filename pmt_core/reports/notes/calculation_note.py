"""A calculation note: each value with its symbol, unit, formula and source, so that an engineer can check it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from html import escape
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ... import quantities as q
from ...design.steps import Step
from ...figures.foundation import Sketch, Zone, draw_foundation
from ...ground.layered import LayeredProfile
from ...ground.profile import GroundProfile, Layer
from ...ground.slices import Measure, Slice, slices_between
from ...language import number, tr
from ...notice import Notice
from ...quantities import Quantity
from ...quantities.quantity import formula_html
from ...text import significant
from ...verdict import Check, Verdict, verdict_of
from .layered_ground import explain_layered_ground
from .page import Page

DIGITS = 4
FIGURE_SIZE = (6.9, 3.8)
NO_VALUE = "–"


class CalculationNote(Page):
    def __init__(self, title: str) -> None:
        super().__init__(title)
        self._figures: dict[Callable[..., None], Figure] = {}

    def steps(self, steps: Iterable[Step]) -> None:
        rows = [
            [
                escape(step.quantity.label),
                step.quantity.html,
                escape(value_text(step.quantity, step.value)),
                escape(step.quantity.unit),
                formula_html(step.formula),
                f'<span class="source">{escape(step.source)}</span>' if step.source else "",
            ]
            for step in steps
            if step.value is not None
        ]
        headings = [tr("Quantity"), tr("Symbol"), tr("Value"), tr("Unit"), tr("Formula"), tr("Source")]
        kept = [column for column in range(len(headings)) if column < 4 or any(row[column] for row in rows)]
        self.html_table(
            [escape(headings[column]) for column in kept], [[row[column] for column in kept] for row in rows], (2,)
        )

    def rows(self, columns: Sequence[Quantity], rows: Iterable[Sequence[Any]]) -> None:
        """A table of values in the core's units. A column is headed by its symbol, with a key underneath."""
        headings = [
            (one.html or escape(one.label)) + (f"<br>({escape(one.unit)})" if one.unit else "") for one in columns
        ]
        cells = [[escape(value_text(one, value)) for one, value in zip(columns, row)] for row in rows]
        self.html_table(headings, cells, [index for index, one in enumerate(columns) if one.kind in (float, int)])
        if key := [f"{one.html} = {escape(one.label)}" for one in columns if one.symbol]:
            self.html_paragraph(". ".join(key) + ".", "aside")

    def columns(self, columns: Iterable[tuple[Quantity, Sequence[Any]]]) -> None:
        """As `rows`, from columns, of which those with no value are left out."""
        kept = [(quantity, values) for quantity, values in columns if any(value is not None for value in values)]
        self.rows([quantity for quantity, _ in kept], zip(*(values for _, values in kept)))

    def formula(self, text: str) -> None:
        """A paragraph in the notation of `Step.formula`, and so with none of the user's text."""
        self.html_paragraph(formula_html(text))

    def notices(self, notices: Iterable[Notice]) -> None:
        for html in dict.fromkeys(notice.html for notice in notices):
            self.html_paragraph(html, "warning")

    def plot(self, caption: str, draw: Callable[..., None], *arguments: Any, height: float = FIGURE_SIZE[1]) -> None:
        """`draw(figure, *arguments)`, as wide as the page. Every case redraws the same figure, to keep its axes."""
        if draw not in self._figures:
            self._figures[draw] = FigureCanvasAgg(Figure((FIGURE_SIZE[0], height))).figure
        draw(self._figures[draw], *arguments)
        self.figure(self._figures[draw], caption)

    def ground(self, profile: GroundProfile, sketch: Sketch, zones: Sequence[Zone]) -> None:
        """The profile with the foundation and its zones of influence drawn, and then the values that were used."""
        self.subheading(tr("Ground"))
        if isinstance(profile, LayeredProfile):
            explain_layered_ground(self, profile, sketch, zones)
            return
        caption = tr("Each test stands for the ground halfway to its neighbours, or to a logged boundary.")
        self.plot(caption, draw_foundation, profile, sketch, zones)
        measures = [Measure.MODULUS, Measure.LIMIT]
        if any(zone.measure is Measure.CREEP for zone in zones):
            measures.append(Measure.CREEP)
        columns = [q.MODULUS, q.NET_LIMIT_PRESSURE, q.NET_CREEP_PRESSURE][: len(measures)]
        headings = [q.FROM_DEPTH.caption, q.TO_DEPTH.caption, q.SOIL.label, "γ (kN/m³)", q.TEST_DEPTH.caption]
        slices = slices_between(profile, 0.0, max([sketch.base, *(zone.base for zone in zones)]))
        self.html_table(
            [*map(escape, headings), *(f"{one.html} ({one.unit})" for one in columns)],
            [list(map(escape, _ground_row(profile, one, measures, columns))) for one in slices],
            (0, 1, 3, 4, 5, 6, 7),
        )
        water = profile.boring.water_depth
        self.aside(
            tr("No water level is recorded.") if water is None else tr("The water is {depth:g} m deep.", depth=water)
        )

    def verdict(self, checks: Sequence[Check], is_in_doubt: bool) -> None:
        if checks:
            rows = [
                [
                    check.title,
                    *(value_text(check.quantity, value) for value in (check.demand, check.limit)),
                    check.quantity.unit,
                    value_text(q.UTILISATION, check.utilisation),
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
        self.html_paragraph(f"<b>{escape(words[verdict])}</b>", "fails" if verdict is Verdict.FAIL else "verdict")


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
) -> list[str]:
    layers = [ground.modulus, ground.limit, ground.creep][: len(measures)]
    stratum = ground.stratum
    weight = stratum.unit_weight if stratum and ground.top < stratum.base else None
    depths = dict.fromkeys(layer.test_depth for layer in layers if layer and layer.test_depth is not None)
    return [
        number(ground.top, ".2f"),
        number(ground.base, ".2f"),
        ground.soil_words,
        number(weight or profile.assumptions.unit_weight, ".1f"),
        " / ".join(number(depth, ".2f") for depth in depths),
        *(_layer_text(*one) for one in zip(layers, measures, columns)),
    ]


def _layer_text(layer: Layer | None, measure: Measure, quantity: Quantity) -> str:
    return NO_VALUE if layer is None else "≥ " * measure.is_bound(layer.result) + value_text(quantity, layer.value)
