"""Writing AGS 4.2: the syntax, and the groups that define what the others use."""

# untranslated file: what is exported is the same in every language.

from __future__ import annotations

import datetime
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from ...progress import Progress
from ..tables.grids.sheet import Cell
from ..tables.wording.cell_words import PROGRAM

PROJECT_ID = "1"
NUMBER = "number"
_MOST_PLACES = 20

_UNITS = {
    "m": "metre",
    "mm": "millimetre",
    "kPa": "kilopascal",
    "MPa": "megapascal",
    "cm3": "cubic centimetre",
    "kN/m3": "kilonewton per cubic metre",
    "%": "percentage",
    "deg": "degree (angle)",
    "s": "second",
    "yyyy-mm-dd": "year month day",
}
_TYPES = {
    "ID": "Unique Identifier",
    "X": "Text",
    "DT": "Date time in international format",
    "YN": "Yes or No",
    "PA": "Text listed in ABBR Group",
    "PT": "Text listed in TYPE Group",
    "PU": "Text listed in UNIT Group",
}
_DICTIONARY_CODES = {
    "GROUP": "Flag to indicate definition is a GROUP",
    "HEADING": "Flag to indicate definition is a HEADING",
    "KEY": "Key field",
    "OTHER": "Other field",
}
_LOOKALIKES = str.maketrans(
    {"’": "'", "‘": "'", "“": '"', "”": '"', "–": "-", "—": "-", "−": "-", "œ": "oe", "Œ": "OE"}
)


class Field(NamedTuple):
    heading: str
    type: str = "X"
    """`NUMBER` becomes as many decimal places as the values need."""
    unit: str = ""
    description: str = ""
    """Given only for a heading that the standard lacks, and that DICT must declare."""
    is_key: bool = False
    least_places: int = 0


@dataclass
class OutputGroup:
    name: str
    fields: Sequence[Field]
    rows: list[list[Cell]] = field(default_factory=list)
    description: str = ""
    parent: str = ""
    """This and `description` are given only for a group that the standard lacks."""


def latin(text: str) -> str:
    """The nearest text in the characters that AGS allows."""
    plain = "".join(c if ord(c) < 256 else unicodedata.normalize("NFKD", c)[0] for c in text.translate(_LOOKALIKES))
    return plain.encode("latin-1", errors="replace").decode("latin-1")


def ags_text(data: Sequence[OutputGroup], abbreviations: dict[str, str], progress: Progress) -> str:
    """`abbreviations` explains each code in a field of type PA."""
    groups = [group for group in [*_front_matter(), *data] if group.rows]
    places = _decimal_places(groups)
    groups = [_formatted(group, places) for group in progress.part(0.2, 0.7).over(groups)]
    groups += filter(lambda group: group.rows, [_dictionary(groups)])
    groups += filter(lambda group: group.rows, [_abbreviations(groups, {**_DICTIONARY_CODES, **abbreviations})])
    types = dict.fromkeys(each.type for group in groups for each in group.fields)
    units = dict.fromkeys(each.unit for group in groups for each in group.fields if each.unit)
    type_rows: list[list[Cell]] = [[code, _TYPES.get(code, f"Value; {code[:-2]} decimal places")] for code in types]
    groups.append(OutputGroup("TYPE", [Field("TYPE_TYPE"), Field("TYPE_DESC")], type_rows))
    groups.append(OutputGroup("UNIT", [Field("UNIT_UNIT"), Field("UNIT_DESC")], [[u, _UNITS[u]] for u in units]))
    return "\r\n".join(map(_group_text, progress.part(0.7, 1).over(groups)))


def _front_matter() -> list[OutputGroup]:
    transmission = {
        Field("TRAN_ISNO"): "1",
        Field("TRAN_DATE", "DT", "yyyy-mm-dd"): datetime.date.today().isoformat(),
        Field("TRAN_PROD"): PROGRAM,
        Field("TRAN_STAT"): "Draft",
        Field("TRAN_AGS"): "4.2",
        Field("TRAN_RECV"): "Not stated",
        Field("TRAN_DLIM"): "|",
        Field("TRAN_RCON"): "+",
    }
    return [
        OutputGroup("PROJ", [Field("PROJ_ID", "ID")], [[PROJECT_ID]]),
        OutputGroup("TRAN", list(transmission), [list(transmission.values())]),
    ]


def _exact(number: Cell) -> Decimal:
    return Decimal(f"{number:.12g}")


def _decimal_places(groups: Sequence[OutputGroup]) -> dict[str, int]:
    """The decimal places of each heading. A key must be written alike in every group that has it."""
    places: dict[str, int] = {}
    for group in groups:
        for each, cells in zip(group.fields, zip(*group.rows)):
            if each.type == NUMBER:
                needed = [-int(_exact(cell).as_tuple().exponent) for cell in set(cells) - {None}]
                places[each.heading] = min(_MOST_PLACES, max([places.get(each.heading, each.least_places), *needed]))
    return places


def _formatted(group: OutputGroup, places: dict[str, int]) -> OutputGroup:
    """The group with its numbers written as text, and with their types set."""
    fields, columns = [], []
    for each, cells in zip(group.fields, zip(*group.rows)):
        if each.type == NUMBER:
            texts = {cell: f"{_exact(cell):.{places[each.heading]}f}" for cell in set(cells) - {None}}
            each, cells = each._replace(type=f"{places[each.heading]}DP"), tuple(map(texts.get, cells))
        fields.append(each)
        columns.append(cells)
    return OutputGroup(group.name, fields, list(map(list, zip(*columns))), group.description, group.parent)


def _dictionary(groups: Sequence[OutputGroup]) -> OutputGroup:
    rows: list[list[Cell]] = []
    for group in groups:
        if group.description:
            rows.append(["GROUP", group.name, None, None, None, group.description, None, group.parent])
        rows += [
            ["HEADING", group.name, f.heading, "KEY" if f.is_key else "OTHER", f.type, f.description, f.unit, None]
            for f in group.fields
            if f.description
        ]
    types = {"TYPE": "PA", "GRP": "X", "HDNG": "X", "STAT": "PA", "DTYP": "PT", "DESC": "X", "UNIT": "PU", "PGRP": "X"}
    return OutputGroup("DICT", [Field(f"DICT_{suffix}", code) for suffix, code in types.items()], rows)


def _abbreviations(groups: Sequence[OutputGroup], meanings: dict[str, str]) -> OutputGroup:
    used = dict.fromkeys(
        (each.heading, str(row[index]))
        for group in groups
        for index, each in enumerate(group.fields)
        if each.type == "PA"
        for row in group.rows
        if row[index]
    )
    fields = [Field("ABBR_HDNG"), Field("ABBR_CODE"), Field("ABBR_DESC")]
    return OutputGroup("ABBR", fields, [[heading, code, meanings[code]] for heading, code in used])


def _group_text(group: OutputGroup) -> str:
    lines = [
        _line("GROUP", [group.name]),
        _line("HEADING", (each.heading for each in group.fields)),
        _line("UNIT", (each.unit for each in group.fields)),
        _line("TYPE", (each.type for each in group.fields)),
        *(_line("DATA", row) for row in group.rows),
    ]
    return "".join(lines)


def _line(descriptor: str, cells: Iterable[Cell]) -> str:
    joined = '","'.join([descriptor, *(str(cell).replace('"', '""') if cell else "" for cell in cells)])
    return '"' + joined.replace("\r", " ").replace("\n", " ") + '"\r\n'
