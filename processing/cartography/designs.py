"""How designed foundations look. A verdict has a shape as well as a colour."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from qgis.core import QgsExpression, QgsVectorLayer

from ...pmt_core import quantities as q
from ...pmt_core.language import tr
from ...pmt_core.model.result_marks import DOUBT_MARK
from ...pmt_core.quantities import Quantity
from ...pmt_core.quantities.loads import TYPE
from ...pmt_core.verdict import Verdict
from .borings import number_text
from .crowding import label_points
from .labels import INK, doubt_mark, label_settings, marker, set_rules

BLUE, DARK_BLUE = "#0072b2", "#003f66"
DARK_RED = "#8b0000"
"""Darker than any band of a contour map, whose worst ground is where foundations fail."""
MOST_LABELLED = 2
LONGEST_TIP = 300
"""The characters of the warnings that a map tip shows."""


def style_designs(
    layer: QgsVectorLayer, headlines: Sequence[Quantity], inputs: Sequence[Quantity] = (), no_verdict: str = ""
) -> None:
    """`no_verdict` is one title for all the rows that have none, where they are not designs."""
    passes, fails, unassessed = (f""""{q.VERDICT.field}" = '{verdict.value}'""" for verdict in Verdict)
    doubt = f'"{q.IN_DOUBT.field}"'
    empty = " AND ".join(f'"{quantity.field}" IS NULL' for quantity in headlines)
    failing = marker(DARK_RED, "white", "triangle")
    failing.setSize(4.2)
    labelled = _when_labelled(headlines)
    undecided = (
        (marker(INK, "white"), f"{unassessed} AND NOT ({empty}) AND NOT {doubt}", tr("Designed, with no verdict")),
        (
            marker("white", INK),
            f"{unassessed} AND NOT ({empty}) AND {doubt}",
            tr("In doubt ({mark}): see its warnings", mark=DOUBT_MARK),
        ),
        (marker(INK, INK, "cross2"), f"{unassessed} AND {empty}", tr("Not designed: see its warnings")),
    )
    set_rules(
        layer,
        (
            (marker(BLUE, "white", "square"), f"{passes} AND NOT {doubt}", tr("Passes")),
            (
                marker("white", BLUE, "square"),
                f"{passes} AND {doubt}",
                tr("Passes, in doubt ({mark}): see its warnings", mark=DOUBT_MARK),
            ),
            (failing, f"{fails} AND NOT {doubt}", tr("Fails")),
            (
                failing.clone(),
                f"{fails} AND {doubt}",
                tr("Fails, in doubt ({mark}): see its warnings", mark=DOUBT_MARK),
            ),
            *([(marker("white", INK), unassessed, no_verdict)] if no_verdict else undecided),
            *((None, condition, _key(quantity)) for quantity, condition in labelled.items()),
        ),
    )
    are_borings = layer.fields().lookupField(q.NAME.field) < 0
    name = f'"{(q.BORING if are_borings else q.NAME).field}"'
    lines = "".join(f" || if({when}, '\\n' || {_valued(quantity)}, '')" for quantity, when in labelled.items())
    has_types = layer.fields().lookupField(TYPE.field) >= 0
    mark = f""" || coalesce(' · ' || "{TYPE.field}", '')""" if has_types else ""
    labels = label_settings(f"{name} || {doubt_mark()}{mark}{lines}", 7.5, DARK_BLUE)
    labels.priority = 10
    labels.obstacleSettings().setFactor(2)
    label_points(layer, labels, are_borings)
    layer.setDisplayExpression(name)
    layer.setMapTipTemplate(_map_tip(name, [*headlines, q.UTILISATION, q.GOVERNED_BY], inputs))
    name_fields(layer, inputs)


def name_fields(layer: QgsVectorLayer, quantities: Sequence[Quantity]) -> None:
    """For the fields of inputs, whose captions depend on the algorithm."""
    for quantity in quantities:
        if (index := layer.fields().lookupField(quantity.field)) >= 0:
            layer.setFieldAlias(index, quantity.caption)


def _map_tip(name: str, results: Sequence[Quantity], inputs: Sequence[Quantity]) -> str:
    """The verdict and the results, the start of the warnings, and then the inputs. An empty cell has no line."""
    quoted = QgsExpression.quotedString
    labels = ", ".join(f"{quoted(one.value)}, {quoted(one.label)}" for one in Verdict)
    verdict = f'map_get(map({labels}), "{q.VERDICT.field}")'
    warnings = f'"{q.WARNINGS.field}"'
    start = f"left({warnings}, {LONGEST_TIP}) || if(length({warnings}) > {LONGEST_TIP}, '…', '')"
    return (
        f"<b>[% {_escaped(name)} || {doubt_mark()} %]</b> · [% {verdict} %]{''.join(map(_tip_line, results))}"
        f"<p>[% coalesce({_escaped(start)}, '') %]</p><small>{''.join(map(_tip_line, inputs))}</small>"
    )


def _tip_line(quantity: Quantity) -> str:
    quoted, field = QgsExpression.quotedString, f'"{quantity.field}"'
    if quantity.kind is bool:
        value = f"if({field}, {quoted(tr('yes'))}, {quoted(tr('no'))})"
    else:
        value = _escaped(field) if quantity.kind is str else number_text(quantity)
    label = quoted("<br>" + tr("{symbol}: {meaning}", symbol=escape(quantity.label, quote=False), meaning=""))
    return f"[% if({field} IS NULL, '', {label} || {value}) %]"


def _escaped(text: str) -> str:
    return f"replace(replace({text}, '&', '&amp;'), '<', '&lt;')"


def _when_labelled(headlines: Sequence[Quantity]) -> dict[Quantity, str]:
    """The later ones stand in where the first have no value, as for a wall that the ground cannot hold."""
    first = headlines[:MOST_LABELLED]
    bare = "".join(f' AND "{quantity.field}" IS NULL' for quantity in first)
    return {one: f'"{one.field}" IS NOT NULL{"" if one in first else bare}' for one in headlines}


def _key(quantity: Quantity) -> str:
    return tr("{symbol}: {meaning}", symbol=_symbol(quantity), meaning=quantity.label)


def _valued(quantity: Quantity) -> str:
    """The value with its symbol, since another layer's label at the same boring may have the same unit."""
    return f"{QgsExpression.quotedString(f'{_symbol(quantity)} = ')} || {number_text(quantity)}"


def _symbol(quantity: Quantity) -> str:
    if not quantity.symbol:
        return "z" if quantity in q.ELEVATIONS else quantity.label
    return "".join(letter for letter in quantity.symbol if letter not in "_{}")
