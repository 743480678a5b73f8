"""Which labelled cells, and which notes on units, hold for each table of a sheet."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....text import fold
from ...account import sentence
from ..grids.sheet import Sheet
from ..wording.cell_words import calibration_named
from ..wording.headings import CHOSEN, Heading, as_meaning, read_heading, settled
from ..wording.mapping import Mapping
from ..wording.matching import concepts_in
from ..wording.meanings import MEANINGS, VAGUE
from ..wording.numerals import is_missing, is_number, read_numeral
from ..wording.unit_words import bare_unit, dimension_of, is_unit
from .block import LABELLED, OF_THE_BORING, OF_THE_PROBE, OF_THE_RESULT, READINGS, Block, Label
from .captions import Caption
from .labelled_cells import is_band, read_titles

_ROWS_WITH_SIDE_LABELS = 60
_ROWS_OF_A_COVER = 100
_CLAUSE = re.compile(r"([^,;.]+?)\s*(?:\b(?:in|en|em)\b|:)\s*([^\s,;)]+)")
_LIMITS = ("limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure", "at_rest_pressure")
_SPOKEN_OF = {
    "modulus": ("modulus", "reload_modulus"),
    "em": ("modulus", "reload_modulus"),
    "pressure": ("pressure", "corrected_pressure", *_LIMITS),
    "pl": _LIMITS[:2],
    "pf": _LIMITS[2:4],
    "volume": ("volume", "volume_30s", "corrected_volume", "creep_volume"),
    "depth": ("depth", "top", "base", "depth_range"),
}
_OF_EVERY_COLUMN = re.compile(r"\b(units?|unites?|values|valeurs|results|resultats)\b").search


def take_labels(bands: Sequence[Sequence[Block]], mapping: Mapping) -> None:
    """`bands` are a sheet's tables from the top down, with those that lie side by side together."""
    above: dict[str, Label] = {}
    for band in bands:
        sheet = band[0].sheet
        width = max(map(len, sheet.rows[: band[0].heading_rows.stop + _ROWS_WITH_SIDE_LABELS]), default=0)
        starts = [0, *(block.first_column for block in band[1:]), width]
        for block, start, end in zip(band, starts, starts[1:]):
            block.has_neighbours = len(band) > 1 or bool(block.beside)
            _take_own_labels(block, start, end, mapping)
        counts = Counter(name for block in band for name in block.labels)
        shared = {name: label for block in band for name, label in block.labels.items() if counts[name] == 1}
        for block in band:
            block.inherited = _fit_for(block, {**above, **shared})
            block.site_label = block.site_label or band[0].site_label or bands[0][0].site_label
        above = {**band[-1].inherited, **band[-1].labels}


def all_labels(sheet: Sheet, mapping: Mapping) -> list[Label]:
    """The labelled cells of a sheet that has no table."""
    return read_titles(sheet, range(min(len(sheet.rows), _ROWS_OF_A_COVER)), mapping).labels


def cover_labels(sheets: Sequence[Sheet], mapping: Mapping) -> dict[str, Label]:
    """What the sheets with no table say plainly of the whole workbook. A depth there is the hole's, and no test's."""
    labels = [label for sheet in sheets for label in all_labels(sheet, mapping)]
    if not labels:
        return {}
    cover = Block(sheets[0], range(0), 0, (), {})
    choose_labels(cover, labels)
    return {name: label for name, label in _fit_for(cover, cover.labels).items() if not label.heading.is_loose}


def _fit_for(block: Block, labels: dict[str, Label]) -> dict[str, Label]:
    """The labels, without those that speak of another boring, another probe or another test."""
    unfit = {"depth", "kind", *OF_THE_RESULT}
    for names in (OF_THE_BORING, OF_THE_PROBE):
        own, other = block.labels.get(names[0]), labels.get(names[0])
        if names[0] in block.column_meanings or (own and other and own.value != other.value):
            unfit.update(names)
    return {name: label for name, label in labels.items() if name not in unfit}


def _take_own_labels(block: Block, first: int, end: int, mapping: Mapping) -> None:
    sheet = block.sheet
    start, headed = block.heading_rows.start, block.headed_columns
    table_columns = range(min(headed, default=0), max(headed, default=0) + 1)
    start = max(start, max(block.title_rows, default=-1) + 1)
    table_rows = range(start, max(block.rows, default=block.heading_rows.stop - 1) + 1)

    def is_hidden(row: int, column: int) -> bool:
        if row < start and min(abs(column - first), abs(column - end)) < 2:
            column = _column_of_its_label(sheet, row, column, mapping)
        return not first <= column < end or (row in table_rows and column in table_columns)

    view = sheet.without(is_hidden)
    titles = read_titles(view, [*block.title_rows, *table_rows[:_ROWS_WITH_SIDE_LABELS], *block.footer_rows], mapping)
    block.captions = [
        text for row, text in reversed(titles.captions) if row < start or (block.beside and row in table_rows)
    ]
    labels = _taught_cells(block, mapping)
    for label in titles.labels:
        row, column = label.value_cell or (0, 0)
        if row < start or column in block.beside:
            labels.append(label)
        elif label.heading.meaning or row not in table_rows:
            # What follows a table is often computed from it, so it never outranks a label above.
            labels.append(replace(label, heading=replace(label.heading, rank=label.heading.rank + 1)))
            block.has_neighbours |= row in table_rows
    choose_labels(block, labels)
    take_unit_notes(block, (cell for row in [*block.title_rows, *block.footer_rows] for cell in sheet.rows[row]))


def _column_of_its_label(sheet: Sheet, row: int, column: int, mapping: Mapping) -> int:
    """A value and its unit go with their label, even past the edge of the table beneath."""
    cell = column - (is_unit(bare_unit(sheet.cell(row, column))) and is_number(sheet.cell(row, column - 1)))
    is_value = _is_label(sheet.cell(row, cell - 1), mapping) and not _is_label(sheet.cell(row, cell), mapping)
    return cell - 1 if is_value and not is_band(sheet, row, mapping) else column


def _is_label(cell: str, mapping: Mapping) -> bool:
    return cell.endswith(":") or (len(cell) > 3 and read_heading(cell, mapping).meaning in LABELLED)


def _taught_cells(block: Block, mapping: Mapping) -> list[Label]:
    labels = []
    for spot, choice in mapping.spots_under(block.signature).items():
        row = block.signature_row + (spot.row or 0)
        if spot.row is not None and not is_missing(value := block.sheet.cell(row, spot.column)):
            unit = bare_unit(block.sheet.cell(row, spot.column + 1))
            text = MEANINGS[choice.meaning].label if choice.meaning in MEANINGS else ""
            heading = Heading(text, unit=unit if is_unit(unit) else None).as_chosen(choice)
            labels.append(Label(heading, value, block.sheet.place_of(row), None, (row, spot.column)))
    return labels


def choose_labels(block: Block, labels: Sequence[Label]) -> None:
    """Keeps the best label for each meaning. The others are listed as unused."""
    has_position = any(label.heading.meaning in ("x", "longitude") for label in labels)
    symbols = {label.heading.symbol for label in labels}
    by_meaning: dict[str, list[Label]] = {}
    taught = {label.value_cell for label in labels if label.label_cell is None}
    for label, heading in zip(labels, settled([label.heading for label in labels])):
        if label.label_cell and label.value_cell in taught:
            continue
        label = replace(label, heading=_as_label(heading, label.value, has_position, symbols))
        if _may_name_the_site(label):
            block.site_label = min(filter(None, [block.site_label, label]), key=_preference)
        elif (label.heading.meaning in LABELLED or _is_result_of(block, label)) and _displaces_column(
            block, label.heading
        ):
            by_meaning.setdefault(label.heading.meaning or "", []).append(label)
        else:
            block.unused_labels.append(label)
    for name, rivals in by_meaning.items():
        best, *others = sorted(rivals, key=_preference)
        tied = [other for other in others if _preference(other) == _preference(best) and other.value != best.value]
        block.unused_labels += [other for other in others if other not in tied]
        if len(tied) == 1 and _unit_of(tied[0]) != _unit_of(best):
            block.labels[name] = replace(best, twin=tied[0])
        elif tied and (best.heading.is_guess or name in OF_THE_RESULT):
            block.unused_labels += [best, *tied]
        elif tied:
            cause = sentence(
                '"{text}" is given as both "{first}" and "{second}". Keep one.',
                text=best.heading.text,
                first=best.value,
                second=tied[0].value,
            )
            block.problems.append((tied[0].place, cause))
        else:
            block.labels[name] = best


def _as_label(heading: Heading, value: str, has_position: bool, symbols: set[str]) -> Heading:
    if heading.symbol == "z":
        return replace(heading, meaning="ground_level" if has_position or heading.says_level else "depth")
    if heading.symbol and {"e", "n"} <= symbols:
        return replace(heading, meaning="x" if heading.symbol == "e" else "y")
    if heading.meaning == "kind" and not calibration_named(value):
        is_reference = heading.level == 0 and "kind" not in heading.concepts and re.search("[0-9]", value)
        return replace(heading, meaning="calibration_reference" if is_reference else None)
    if heading.meaning not in (*LABELLED, *OF_THE_RESULT):
        heading = as_meaning(heading, next((m.meaning for m in heading.alternatives if m.meaning in LABELLED), None))
    numeral = read_numeral(value)
    if heading.rank != CHOSEN and not heading.unit and numeral and numeral.unit and is_unit(numeral.unit):
        with_unit = read_heading(f"{heading.text.rstrip(' :')} ({numeral.unit})", Mapping())
        if with_unit.meaning or heading.meaning not in ("boring", "probe"):
            return replace(with_unit, text=heading.text, unit=None)
    return heading


def _is_result_of(block: Block, label: Label) -> bool:
    """A label counts as a result only if it is plain and has its unit, since a reported value is used before the
    reduced one.
    """
    heading, numeral = label.heading, read_numeral(label.value)
    is_one_test = READINGS in block.kinds and "depth" not in block.column_meanings
    is_plain = heading.meaning in OF_THE_RESULT and not heading.is_guess and not heading.symbol
    return is_one_test and is_plain and numeral is not None and is_unit(_unit_of(label) or "")


def _may_name_the_site(label: Label) -> bool:
    """Whether the label may name something other than a boring, as "Boring made by" does.

    It does not if its value looks like a boring's name.
    """
    heading = label.heading
    is_odd = heading.is_loose and not Caption(label.value).is_plain
    return heading.meaning == "boring" and (heading.level >= VAGUE or is_odd)


def _displaces_column(block: Block, label: Heading) -> bool:
    """A column outranks a label, unless its heading is only a guess, as "ID" is for a boring."""
    rivals = {column: heading for column, heading in block.headings.items() if heading.meaning == label.meaning}
    if any(not heading.is_guess or heading.rank <= label.rank for heading in rivals.values()):
        return False
    block.headings.update({column: replace(heading, meaning=None) for column, heading in rivals.items()})
    return True


def _preference(label: Label) -> tuple[int, bool, bool]:
    """Ranks labels of one meaning. Between "Boring: auger" and "Boring no.: B1", the second is the name."""
    return label.heading.rank, "name" not in label.heading.concepts, not re.search("[0-9]", label.value)


def _unit_of(label: Label) -> str | None:
    numeral = read_numeral(label.value)
    return numeral and (numeral.unit or label.heading.unit)


def take_unit_notes(block: Block, texts: Iterable[str]) -> None:
    """Gives a unit from a sentence such as "Pressures in bar" to the columns that state none of their own."""
    for subject, written in (clause for text in texts for clause in _CLAUSE.findall(text[:200])):
        unit = bare_unit(written).rstrip(".")
        dimension = dimension_of(unit)
        if dimension is None:
            continue
        names = [name for concept in concepts_in(subject) for name in _SPOKEN_OF.get(concept, ())]
        if not names and _OF_EVERY_COLUMN(fold(subject)):
            names = [name for group in _SPOKEN_OF.values() for name in group]
        for column, heading in block.headings.items():
            if heading.meaning in names and heading.unit is None and MEANINGS[heading.meaning].dimension is dimension:
                block.headings[column] = replace(heading, unit=unit)
