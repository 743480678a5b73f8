"""From a cell that the user points at to a mapping that holds for every sheet like this one."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from .marked_sheet import MarkedSheet, TableArea
from .wording.mapping import ColumnChoice, Mapping, Spot, row_key, text_key
from .wording.meanings import UNUSED


def taught(mapping: Mapping, sheet: MarkedSheet, row: int, column: int, choice: ColumnChoice) -> Mapping:
    """The mapping with this choice.

    It is tied to the heading or label, which holds wherever that stands. With neither, it is tied to the position.
    """
    key = _key_of(sheet, row, column)
    if key is None:
        return mapping
    if choice.meaning not in (None, UNUSED):
        mapping = _without_meaning(mapping, sheet, choice.meaning)
    if isinstance(key, Spot):
        return replace(mapping, spots={**mapping.spots, key: choice})
    return _with_choice(mapping, key, choice)


def _with_choice(mapping: Mapping, heading: str, choice: ColumnChoice) -> Mapping:
    """A unit alone leaves the meaning that was taught."""
    earlier = mapping.choice_for(heading) or ColumnChoice()
    others = {text: own for text, own in mapping.columns.items() if text_key(text) != text_key(heading)}
    return replace(mapping, columns={**others, heading: replace(choice, meaning=choice.meaning or earlier.meaning)})


def with_unit(mapping: Mapping, sheet: MarkedSheet, meaning: str, unit: str) -> Mapping:
    """The mapping, with this unit for the sheet's column or cell that has this meaning."""
    for (row, column), mark in sheet.marks.items():
        if mark.meaning == meaning and mark.is_named_here:
            return taught(mapping, sheet, row, column, ColumnChoice(meaning, unit))
    return mapping


def fits(mapping: Mapping, sheets: Iterable[MarkedSheet]) -> bool:
    """Whether most of what it was taught is on these sheets."""
    sheets = list(sheets)
    texts = {text for sheet in sheets for text in _texts_on(sheet)}
    signatures = {row_key(area.signature) for sheet in sheets for area in sheet.areas}
    found = [
        *(text_key(text) in texts for text in mapping.columns),
        *(row_key(spot.headings) in signatures for spot in mapping.spots),
        *(any(mapping.kind_of_sheet(sheet.title) for sheet in sheets) for _ in list(mapping.sheets)[:1]),
    ]
    return 2 * sum(found) >= len(found) > 0


def _key_of(sheet: MarkedSheet, row: int, column: int) -> str | Spot | None:
    if area := sheet.area_at(row, column):
        text = area.headings[column].text
        is_unique = sum(text_key(other.text) == text_key(text) for other in area.headings.values()) == 1
        return text if text and (is_unique or _repeats_by_pane(area)) else Spot(area.signature, column)
    label = next(
        (one for one in sheet.labels if one.label_cell and (row, column) in (one.label_cell, one.value_cell)), None
    )
    if label and label.label_cell:
        twins = {one.label_cell for one in sheet.labels if text_key(one.heading.text) == text_key(label.heading.text)}
        if len(twins) <= max(1, len(sheet.areas)):
            return label.heading.text
        row, column = label.value_cell or (row, column)
    area = min(sheet.areas, key=lambda area: (area.signature_row < row, abs(area.signature_row - row)), default=None)
    return Spot(area.signature, column, row - area.signature_row) if area else None


def _repeats_by_pane(area: TableArea) -> bool:
    """Whether the row is one group of headings several times over, as with tests side by side."""
    texts = [heading.text for heading in area.headings.values() if heading.text]
    group = list(dict.fromkeys(texts))
    return len(group) > 1 and texts == group * (len(texts) // len(group))


def _without_meaning(mapping: Mapping, sheet: MarkedSheet, meaning: str | None) -> Mapping:
    """Pointing again corrects what was pointed at before."""
    texts, signatures = _texts_on(sheet), {row_key(area.signature) for area in sheet.areas}
    return replace(
        mapping,
        columns={text: c for text, c in mapping.columns.items() if c.meaning != meaning or text_key(text) not in texts},
        spots={s: c for s, c in mapping.spots.items() if c.meaning != meaning or row_key(s.headings) not in signatures},
    )


def _texts_on(sheet: MarkedSheet) -> set[str]:
    headings = [heading for area in sheet.areas for heading in area.headings.values()]
    return {text_key(heading.text) for heading in [*headings, *(label.heading for label in sheet.labels)]}
