"""An AGS file's groups as tables, so that the readers of tables serve for it too."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...language import tr, trn
from ...text import listed
from ...units import ANGLE, PRESSURE
from ..account import sentence
from ..findings import Findings, Lack, Question
from ..options import ImportOptions
from ..place import Place
from ..tables.records.column import InputColumn, shortened
from ..tables.records.table import UNREADABLE, Table, rows_read_as, tidy_text
from ..tables.wording.headings import Heading
from ..tables.wording.meanings import MEANINGS, NUMBER, Meaning
from ..tables.wording.numerals import Numeral, is_missing, read_numeral
from .groups import Group, united
from .heading_units import is_standard, sibling_with_unit, standard_unit
from .syntax import name_from_headings

_TEST_GROUPS = ("PM", "PRT")
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")


class _AgsColumn(InputColumn):
    @cached_property
    def numerals(self) -> dict[str, Numeral | None]:
        """A dot is decimal in AGS, so nearly every cell is read without the search for marks and units."""
        is_plain = _PLAIN_NUMBER.fullmatch
        return {
            cell: Numeral(cell) if is_plain(cell) else read_numeral(cell) for cell in dict.fromkeys(self.cells) if cell
        }


@dataclass
class AgsFile:
    name: str
    groups: list[Group]
    options: ImportOptions
    findings: Findings
    _taken: dict[str, Group] = field(default_factory=dict)

    def take(self, name: str) -> Group:
        """The group of that name, which is empty if the file has none. Its damaged lines are set aside."""
        if name not in self._taken:
            parts = [group for group in self.groups if group.name == name] or self._misnamed(name) or [Group(name)]
            self._taken[name] = group = united(parts)
            for fault in group.faults:
                self.findings.set_aside(self.place_of(group).at(fault.line), fault.cause)
            if group.joined_lines:
                said = tr("the group stands more than once, and these rows add to its earlier ones.")
                self.findings.note(self.place_of(group), said, group.joined_lines)
                self.findings.rows_read += len(group.joined_lines)
        return self._taken[name]

    def _misnamed(self, name: str) -> list[Group]:
        """Groups with the headings of `name`, and none of their own."""
        parts = []
        for group in self.groups:
            is_own = any(heading.startswith(f"{group.name}_") for heading in group.headings)
            if name and group.name not in self._taken and not is_own and name_from_headings(group.headings) == name:
                self.findings.warn(self.place_of(group), tr("by its headings, it is read as {group}.", group=name))
                group.name = name
                parts.append(group)
        return parts

    def place_of(self, group: Group) -> Place:
        return Place(self.name, group=group.name or None)

    @cached_property
    def borings(self) -> set[str]:
        """The names that whole rows give."""
        return {tidy_text(name) for group in self.groups for name in set(group.glance(group.boring_heading))} - {""}

    def abbreviations(self, heading: str) -> dict[str, str]:
        """What the file says that each code under this heading means."""
        return {
            code: text
            for group in self.groups
            if group.name == "ABBR"
            for own, code, text in zip(*map(group.glance, ("ABBR_HDNG", "ABBR_CODE", "ABBR_DESC")))
            if own == heading
        }

    def table(self, group: Group, **headings: str) -> Table:
        """`headings` gives the group's heading for each meaning. Those that it lacks are left out."""
        table = Table(
            self.place_of(group),
            group.lines,
            {},
            self.options,
            self.findings,
            has_numeric_cells=True,
            dot_is_decimal=True,
        )
        for name, heading in {"boring": group.boring_heading, **headings}.items():
            self.add_column(table, name, group, heading)
        return table

    def add_column(
        self,
        table: Table,
        name: str,
        group: Group,
        heading: str,
        meaning: Meaning | None = None,
        is_needed: Sequence[bool] = (),
    ) -> None:
        """Cells that are ambiguous, or whose unit is not known, are set aside here. `is_needed` picks some rows."""
        if heading not in group:
            return
        meaning, cells = meaning or MEANINGS[name], group.cells(heading)
        if not all(is_needed):
            cells = [cell if wanted else "" for cell, wanted in zip(cells, is_needed)]
        if UNREADABLE in cells:
            rows = [row for row, cell in enumerate(cells) if cell == UNREADABLE]
            if group.headings.count(heading) > 1:
                cause = sentence("{heading} stands twice, with different values. Remove one.", heading=heading)
            else:
                cause = sentence("{heading} is cut short or ambiguous. Correct the row.", heading=heading)
            table.set_aside(rows, cause, name)
            if meaning.dimension is None:
                cells = ["" if cell == UNREADABLE else cell for cell in cells]
        column: InputColumn = _AgsColumn(Heading(heading, name), meaning, cells)
        if meaning.dimension not in (None, NUMBER, ANGLE):
            column = self._with_unit(table, name, group, column)
        table.columns[name] = column

    def _with_unit(self, table: Table, name: str, group: Group, column: InputColumn) -> InputColumn:
        heading, meaning = column.heading.text, column.meaning
        bare = {cell for cell, numeral in column.numerals.items() if numeral and not numeral.unit}
        if not bare or meaning.dimension is None:
            return column
        unit = self._unit(group, heading, meaning)
        is_implied = unit is None and (meaning.default_unit or name in ("x", "y"))
        if is_implied or meaning.dimension.factor(unit or ""):
            column.heading = replace(column.heading, unit=unit)
            return column
        rows = [row for row, cell in enumerate(column.cells) if cell in bare]
        is_asked = group.name.startswith(_TEST_GROUPS) and meaning.name in MEANINGS
        question = Question(Lack.UNIT, table.place, heading, meaning.name) if is_asked else None
        table.set_aside(rows, _why_no_unit(heading, meaning, unit), name, question)
        return replace(column, cells=[UNREADABLE if cell in bare else cell for cell in column.cells])

    def _unit(self, group: Group, heading: str, meaning: Meaning) -> str | None:
        choice = self.options.mapping.choice_for(heading)
        if unit := (choice and choice.unit) or group.unit(heading):
            return unit
        if sibling := sibling_with_unit(group, heading):
            said = sentence(
                '"{heading}" states no unit, and is read in {unit}, like "{sibling}".',
                heading=heading,
                unit=group.unit(sibling),
                sibling=sibling,
            )
            self.findings.note(self.place_of(group), said)
            return group.unit(sibling)
        elsewhere = {unit for other in self.groups if (unit := other.unit(heading))} - {UNREADABLE}
        if len(elsewhere) == 1:
            return elsewhere.pop()
        unit = self.options.pressure_unit
        # Outside the Ménard groups moduli are in MPa and pressures in kPa, so one unit cannot serve for both.
        if unit and meaning.dimension is PRESSURE and (group.name.startswith("PMM") or is_standard(heading, unit)):
            said = sentence('"{heading}" states no unit, and is read in {unit}.', heading=heading, unit=unit)
            self.findings.note(self.place_of(group), said)
            return unit
        return None

    def set_aside(self, group: Group, rows: Collection[int], cause: str) -> None:
        """The caller goes on with `group.without(rows)`."""
        if rows:
            self.findings.set_aside(self.place_of(group), cause, sorted(group.lines[row] for row in rows))

    def account(self, table: Table, read: set[int], kind: str) -> None:
        if read:
            self.findings.note(table.place, f"{rows_read_as(len(read), tr(kind))}.")
        table.tell_of_unread_rows(read)

    def name_unused_headings(self) -> None:
        """Reports the unused headings of the pressuremeter groups, since the engineer may count on any value there."""
        for name, group in self._taken.items():
            unused = [
                heading
                for heading in dict.fromkeys(group.headings)
                if name.startswith(_TEST_GROUPS) and heading and heading not in group.used
                if not all(map(is_missing, set(group.glance(heading))))
            ]
            if unused:
                said = sentence("headings that hold values and are not used: {names}.", names=listed(unused, most=100))
                self.findings.note(self.place_of(group), said)

    def name_unused_groups(self) -> None:
        self.take("")
        unused = [group for group in self.groups if group.name not in self._taken]
        if unused:
            names = (
                trn("{group} ({count} row)", "{group} ({count} rows)", group.row_count, group=group.name)
                for group in unused
            )
            self.findings.note(Place(self.name), tr("groups not used: {names}.", names=listed(names, most=300)))
        for group in unused:
            if group.faults:
                said = tr("this is damaged, in a group that is not used. Check that no test has strayed there.")
                self.findings.warn(self.place_of(group), said, [fault.line for fault in group.faults])


def _why_no_unit(heading: str, meaning: Meaning, unit: str | None) -> str:
    standard = standard_unit(heading) or meaning.units[0]
    if unit in (None, UNREADABLE):
        return sentence(
            "{heading} states no unit that can be read. Give it in the group's line of units: the standard's is "
            "{standard}.",
            heading=heading,
            standard=standard,
        )
    return sentence(
        "{heading} is in \"{unit}\", which is not one of {units}. Correct the group's line of units: the standard's "
        "is {standard}.",
        heading=heading,
        unit=shortened(unit or ""),
        units=", ".join(meaning.units),
        standard=standard,
    )


def add_cells(table: Table, name: str, heading: str, cells: Sequence[str], meaning: Meaning | None = None) -> None:
    """A column of words, or of numbers that carry their units."""
    if any(cells):
        table.columns[name] = InputColumn(Heading(heading, name), meaning or MEANINGS[name], cells)
    else:
        table.columns.pop(name, None)
