"""Where a sheet's tables are: their headings, units, labelled cells and rows."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from ....language import marked, tr
from ..grids.sheet import Sheet
from ..wording.headings import Heading, bare_unit, is_unit, read_heading, read_headings, read_label
from ..wording.mapping import Mapping
from ..wording.numerals import is_missing, is_number

MOST_TITLE_ROWS = 100
BORINGS, STRATA, RESULTS = marked("borings"), marked("strata"), marked("results")
READINGS, CALIBRATIONS = marked("readings"), marked("calibrations")

_LABELLED = {
    *("boring", "depth", "probe", "probe_volume", "gauge_height", "tube_diameter", "cell_length", "kind", "instrument"),
    *("x", "y", "longitude", "latitude", "crs", "ground_level", "water_depth"),
}
_ANY_LABEL = re.compile(r"[^0-9]*:|.*:$").match
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*").fullmatch


@dataclass(frozen=True)
class Label:
    """A value that holds for the whole table."""

    heading: Heading
    value: str
    place: str


@dataclass
class Block:
    """One table of a sheet. Rows are indices into the sheet."""

    heading_row: int
    headings: list[Heading]
    labels: dict[str, Label] = field(default_factory=dict)
    title_rows: Sequence[int] = ()
    rows: list[int] = field(default_factory=list)
    repeated_headings: int = 0
    problems: list[tuple[str, str]] = field(default_factory=list)

    @property
    def column_meanings(self) -> set[str]:
        return {heading.meaning for heading in self.headings if heading.meaning}

    @property
    def meanings(self) -> set[str]:
        return self.column_meanings | set(self.labels)

    @property
    def kinds(self) -> tuple[str, ...]:
        """Judged by the values it holds. `lacking` tells whether they can be tied to a boring or a probe."""
        kinds = _value_kinds(self.column_meanings)
        if READINGS in kinds and "kind" in self.meanings and "depth" not in self.column_meanings:
            is_named_by_column = "kind" in self.column_meanings and "depth" in self.labels
            if not is_named_by_column:
                return (CALIBRATIONS,)
        if kinds and BORINGS not in kinds and _describes_borings(self.meanings):
            kinds.insert(0, BORINGS)
        return tuple(kinds)

    @property
    def lacking(self) -> list[str]:
        kinds = self.kinds
        needed = ["probe"] if CALIBRATIONS in kinds else ["boring"]
        if RESULTS in kinds or READINGS in kinds:
            needed.append("depth")
        return [name for name in needed if name not in self.meanings]


def _describes_borings(meanings: Collection[str]) -> bool:
    pairs = (("x", "y"), ("longitude", "latitude"), ("ground_level",), ("water_depth",))
    return any(all(name in meanings for name in pair) for pair in pairs)


def _value_kinds(meanings: set[str]) -> list[str]:
    holds = {
        BORINGS: "boring" in meanings and _describes_borings(meanings),
        STRATA: {"top", "base"} <= meanings and meanings & {"soil", "description"},
        RESULTS: meanings & {"modulus", "limit_pressure", "net_limit_pressure"} and meanings & {"boring", "depth"},
        READINGS: meanings & {"pressure", "corrected_pressure"}
        and meanings & {"volume", "corrected_volume", "radial_strain"},
    }
    return [kind for kind, is_held in holds.items() if is_held]


def find_blocks(sheet: Sheet, mapping: Mapping) -> list[Block]:
    blocks: list[Block] = []
    unit_row = None
    for index, cells in enumerate(sheet.rows):
        if not blocks and index >= MOST_TITLE_ROWS:
            break
        if index == unit_row or not any(cells):
            continue
        headings = None if blocks and any(map(_PLAIN_NUMBER, cells)) else _headings_in(cells, mapping)
        if headings is None:
            if blocks:
                blocks[-1].rows.append(index)
            continue
        block = Block(index, headings)
        unit_row = _take_units(sheet, block)
        if blocks:
            _follow(sheet, blocks, block, mapping, has_units=unit_row is not None)
        else:
            block.title_rows = [row for row in range(index) if any(sheet.rows[row])]
            _take_labels(sheet, block, mapping)
            blocks.append(block)
    return blocks


def likeliest_block(sheet: Sheet, mapping: Mapping) -> Block | None:
    """For a sheet with no known table: the row most like headings, for the user to map."""
    top = sheet.rows[:MOST_TITLE_ROWS]
    words = [sum(bool(cell) and not is_number(cell) for cell in cells) for cells in top]
    if max(words, default=0) < 2:
        return None
    index = words.index(max(words))
    block = Block(index, read_headings(top[index], mapping))
    first = (_take_units(sheet, block) or index) + 1
    block.rows = list(range(first, len(sheet.rows)))
    return block


def _headings_in(cells: Sequence[str], mapping: Mapping) -> list[Heading] | None:
    recognised = sum(read_heading(cell, mapping).meaning is not None for cell in cells if cell)
    # A row of labels and their values, such as "X", 100, "Y", 200, is not a row of headings.
    if recognised < 2 or 2 * sum(map(is_number, cells)) >= recognised:
        return None
    headings = read_headings(cells, mapping)
    return headings if _value_kinds({heading.meaning for heading in headings if heading.meaning}) else None


def _follow(sheet: Sheet, blocks: list[Block], block: Block, mapping: Mapping, has_units: bool) -> None:
    """Headings below a table either repeat its own, or start another with the labelled cells above them."""
    previous = blocks[-1]
    titles: list[int] = []
    while previous.rows and _is_label_row(sheet.rows[previous.rows[-1]], mapping):
        titles.insert(0, previous.rows.pop())
    if not has_units and _texts(block) == _texts(previous):
        block.headings = previous.headings
    if not titles and block.headings == previous.headings:
        previous.repeated_headings += 1
        return
    block.title_rows = titles
    _take_labels(sheet, block, mapping)
    if "boring" not in block.labels:
        shared = {name: label for name, label in previous.labels.items() if name not in ("depth", "kind")}
        block.labels = {name: label for name, label in shared.items() if name not in block.meanings} | block.labels
    blocks.append(block)


def _texts(block: Block) -> list[str]:
    return [heading.text for heading in block.headings]


def _is_label_row(cells: Sequence[str], mapping: Mapping) -> bool:
    first = next(cell for cell in cells if cell)
    is_labelled_pair = sum(map(bool, cells)) == 2 and read_heading(first, mapping).meaning in _LABELLED
    return is_labelled_pair or (":" in first and not first[0].isdigit())


def _take_units(sheet: Sheet, block: Block) -> int | None:
    """Adds the units in the row beneath the headings, and gives that row if there is one."""
    following = range(block.heading_row + 1, min(block.heading_row + 4, len(sheet.rows)))
    index = next((row for row in following if any(sheet.rows[row])), None)
    if index is None or any(map(is_number, sheet.rows[index])):
        return None
    units = [bare_unit(cell) for cell in sheet.rows[index]]
    is_name = [heading.meaning == "boring" for heading in block.headings]
    if not any(is_unit(unit) for unit, is_boring in zip(units, is_name) if not is_boring):
        return None
    for column, (heading, unit) in enumerate(zip(block.headings, units)):
        if is_missing(unit) or heading.unit_is_chosen:
            continue
        if heading.unit is None:
            block.headings[column] = replace(heading, unit=unit)
        elif heading.meaning and is_unit(unit) and unit.casefold() != heading.unit.casefold():
            cause = tr(
                'the unit "{unit}" contradicts the heading "{heading}". Remove one of them.',
                unit=unit,
                heading=heading.text,
            )
            block.problems.append((sheet.place_of(index), cause))
    return index


def _take_labels(sheet: Sheet, block: Block, mapping: Mapping) -> None:
    pairs = [(row, *pair) for row in block.title_rows for pair in _labelled_cells(sheet.rows[row], sheet, mapping)]
    has_position = any(read_heading(text, mapping).meaning in ("x", "longitude") for _, text, _, _ in pairs)
    for row, text, value, unit in pairs:
        heading = read_label(text, mapping, has_position)
        name = heading.meaning
        is_vague = heading.rank > 0 and name in ("boring", "kind")
        if name is None or name not in _LABELLED or name in block.column_meanings or is_vague:
            continue
        label = Label(replace(heading, unit=heading.unit or unit), value, sheet.place_of(row))
        earlier = block.labels.setdefault(name, label)
        if heading.rank < earlier.heading.rank:
            block.labels[name] = label
        elif heading.rank == earlier.heading.rank and earlier.value != value:
            cause = tr(
                '"{text}" is given as both "{first}" and "{second}". Keep one.',
                text=text,
                first=earlier.value,
                second=value,
            )
            block.problems.append((label.place, cause))


def _labelled_cells(cells: Sequence[str], sheet: Sheet, mapping: Mapping) -> list[tuple[str, str, str | None]]:
    """Each label with its value and any unit, whether they share a cell or follow one another."""
    filled = [cell for cell in cells if cell]
    if sheet.separator == "," and any(a[-1].isdigit() and b[0].isdigit() for a, b in zip(filled, filled[1:])):
        # The comma in "Depth: 3,5" may be decimal: rejoined, it is read or refused as one number.
        filled = re.sub(r"(?<=[0-9])\x00(?=[0-9])", ",", "\x00".join(filled)).split("\x00")
    parts: list[tuple[str, bool]] = []
    for cell in filled:
        label, *value = (part.strip() for part in re.split("[:=]", cell, maxsplit=1))
        if value and read_heading(label, mapping).meaning:
            parts += [(label, True), (value[0], False)] if value[0] else [(label, True)]
        elif label:
            parts.append((cell, bool(_ANY_LABEL(cell)) or read_heading(cell, mapping).meaning in _LABELLED))
    parts.append(("", True))
    return [
        (text, value, after if is_unit(after) else None)
        for (text, is_label), (value, value_is_label), (after, _) in zip(parts, parts[1:], parts[2:])
        if is_label and not value_is_label and not is_missing(value)
    ]
