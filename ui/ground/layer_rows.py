"""A typed profile's layers as the rows of a grid, and back."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Optional

from ...pmt_core import quantities as q
from ...pmt_core.errors import InputError, PressuremeterError, placed
from ...pmt_core.formations.typed_values import BOUNDS, LIMIT, MODULUS, question_on
from ...pmt_core.formats.tables.wording.headings import read_heading
from ...pmt_core.formats.tables.wording.mapping import Mapping as NoChoices
from ...pmt_core.language import tr
from ...pmt_core.model.formations import TypedLayer
from ...pmt_core.model.soil_descriptions import principal_soil, soil_named
from ...pmt_core.model.soils import Soil
from ...pmt_core.quantities import Quantity, UnitSystem
from ...pmt_core.text import listed
from ..settings import display_units
from ..widgets import symbol_heading
from .typed_text import DEEPEST, dimension_of, text_of, value_from

GridColumn = Optional[tuple[str, Quantity]]
"""A layer's attribute, with the unit in which the column has it. None for a column that is not read."""
BASE, TOP, NAME, SOIL = "base", "top", "name", "soil"
_NAMES = ("boring", "description", "formation")
"""What the import takes a column of names for."""
_SAME_TOP = 0.005  # m


def own_columns(units: UnitSystem) -> dict[str, Quantity]:
    columns = {BASE: Quantity("base_m", "Base", "m"), NAME: q.NAME, SOIL: q.SOIL}
    columns.update((name, bounds.quantity) for name, bounds in BOUNDS.items())
    return {name: quantity.in_units(units) for name, quantity in columns.items()}


def heading_of(quantity: Quantity) -> str:
    return symbol_heading(quantity) if quantity.symbol else quantity.caption


def cells_of(layer: Mapping[str, Any], columns: Mapping[str, Quantity]) -> list[str]:
    texts = {NAME: layer.get(NAME) or "", SOIL: layer[SOIL].label if layer.get(SOIL) else ""}
    return [texts[name] if name in texts else text_of(layer.get(name), shown) for name, shown in columns.items()]


def pasted_columns(headings: Sequence[str], own: Mapping[str, Quantity]) -> list[GridColumn]:
    """They are recognised as a file's are. One with no unit has that of the dialog's own column."""
    known = {**own, TOP: own[BASE]}
    read = [read_heading(text, NoChoices()) for text in headings]
    meanings = [NAME if one.meaning in _NAMES else one.meaning for one in read]
    if BASE not in meanings:
        meanings = [BASE if one == "depth" else one for one in meanings]
    if LIMIT not in meanings and "limit_pressure" in meanings:
        place = headings[meanings.index("limit_pressure")]
        raise InputError(place, tr("a profile needs the net limit pressure. Head its column pL*, and paste again."))
    columns: list[GridColumn] = []
    for at, (heading, name) in enumerate(zip(read, meanings)):
        if name not in known or heading.says_level or (name == NAME and name in meanings[:at]):
            columns.append(None)
            continue
        if name in meanings[:at]:
            raise InputError(heading.text, tr("another column gives the same value. Paste only the one to use."))
        shown = known[name]
        if heading.unit and (dimension := dimension_of(shown)):
            if (size := dimension.factor(heading.unit)) is None:
                raise InputError(
                    heading.text, tr("its unit is not known. Use one of: {units}.", units=dimension.choices)
                )
            shown = replace(shown, unit=heading.unit, size=size)
        columns.append((name, shown))
    found = {column[0] for column in columns if column}
    if missing := [heading_of(own[name]) for name in (BASE, MODULUS, LIMIT) if name not in found]:
        raise PressuremeterError(
            tr("The pasted headings lack: {names}. Add them, and paste again.", names=listed(missing))
        )
    return columns


def read_layers(
    rows: Sequence[Sequence[str]], columns: Sequence[GridColumn], headings: Sequence[str]
) -> tuple[tuple[TypedLayer, ...], list[str]]:
    """The layers, and what is unlikely in them. Raises InputError at the first cell that cannot be true."""
    layers: list[TypedLayer] = []
    questions = [
        tr('The column "{heading}" is not used.', heading=heading or at + 1)
        for at, heading in enumerate(headings)
        if (at >= len(columns) or columns[at] is None) and any(row[at] for row in rows)
    ]
    for number, row in enumerate(rows, 1):
        if any(row):
            places = {
                column[0]: tr("Row {row}, {column}", row=number, column=heading)
                for column, heading in zip(columns, headings)
                if column
            }
            values = {one[0]: _value(text, *one, places[one[0]]) for one, text in zip(columns, row) if one}
            layers.append(_layer(values, places, layers[-1].base if layers else 0.0))
            asked = {
                question_on(places[name], name, values, display_units(), values.get(SOIL)): name
                for name in BOUNDS
                if name in values
            }
            questions += [placed(places[name], question) for question, name in asked.items() if question]
    if not layers:
        raise PressuremeterError(tr("Give the profile one layer at least."))
    return tuple(layers), questions


def _value(text: str, name: str, shown: Quantity, place: str) -> Any:
    if name == NAME or not text:
        return text or None
    if name != SOIL:
        return value_from(text, shown, place)
    if soil := soil_named(text) or principal_soil(text):
        return soil
    soils = listed(soil.label for soil in Soil)
    raise InputError(place, tr('"{text}" is no soil that is known. Use one of: {soils}.', text=text, soils=soils))


def _layer(values: Mapping[str, Any], places: Mapping[str, str], top: float) -> TypedLayer:
    for name in (BASE, MODULUS, LIMIT):
        if values[name] is None:
            raise InputError(places[name], tr("give a number."))
    if values[BASE] <= top:
        raise InputError(places[BASE], tr("a base is a depth under the ground, and is deeper than the one above it."))
    if values[BASE] > DEEPEST:
        raise InputError(places[BASE], tr("this cannot be true. Check the value and its unit."))
    if values.get(TOP) is not None and abs(values[TOP] - top) > _SAME_TOP:
        raise InputError(places[TOP], tr("a layer starts at the base of the one above, and the first at the ground."))
    return TypedLayer(**{name: value for name, value in values.items() if name != TOP})
