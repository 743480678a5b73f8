"""An AGS file's groups as tables, so that the readers of tables serve for it too."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...language import tr, trn
from ...text import listed
from ..findings import Findings
from ..options import ImportOptions
from ..place import Place
from ..tables.records.column import Column
from ..tables.records.table import Table, rows_read_as
from ..tables.wording.headings import Heading
from ..tables.wording.meanings import MEANINGS, Meaning
from .groups import Group, united

_SEQUENCE_SUFFIXES = ("_DPTH", "_TESN", "_TREF", "_SEQ", "_TOP", "_LNO", "_CYNO", "_PROB", "_KIND")


@dataclass
class AgsFile:
    name: str
    groups: list[Group]
    options: ImportOptions
    findings: Findings
    _taken: dict[str, Group] = field(default_factory=dict)

    def take(self, name: str) -> Group:
        """The group of that name, which is empty if the file has none."""
        if name not in self._taken:
            parts = [group for group in self.groups if group.name == name] or [Group(name)]
            keys = [h for h in parts[0].headings if h in ("LOCA_ID", "HOLE_ID") or h.endswith(_SEQUENCE_SUFFIXES)]
            self._taken[name] = united(parts, keys or parts[0].headings)
            for line, cause in self._taken[name].faults:
                self.findings.set_aside(Place(self.name, row=line), cause)
        return self._taken[name]

    def table(self, group: Group, **headings: str) -> Table:
        """`headings` gives the group's heading for each meaning. Those that it lacks are left out."""
        place = Place(self.name, group=group.name)
        table = Table(place, group.lines, {}, self.options, self.findings, has_numeric_cells=True, dot_is_decimal=True)
        for name, heading in {"boring": boring_heading(group), **headings}.items():
            add_column(table, name, group, heading)
        return table

    def account(self, table: Table, read: set[int], kind: str) -> None:
        if len(table):
            self.findings.note(table.place, f"{rows_read_as(len(read), tr(kind))}.")
        table.tell_of_unread_rows(read)

    def name_unused_groups(self) -> None:
        unused = [group for group in self.groups if group.name not in self._taken]
        if unused:
            names = (
                trn("{group} ({count} row)", "{group} ({count} rows)", len(group.rows), group=group.name)
                for group in unused
            )
            self.findings.note(Place(self.name), tr("groups not used: {names}.", names=listed(names, most=100)))
        # A damaged GROUP line leaves its rows in the group above.
        for group in unused:
            if group.faults:
                self.findings.warn(
                    Place(self.name, row=group.faults[0][0]),
                    trn(
                        "{count} line in or after the unused group {group} cannot be read. Check that no tests are "
                        "among them.",
                        "{count} lines in or after the unused group {group} cannot be read. Check that no tests are "
                        "among them.",
                        len(group.faults),
                        group=group.name,
                    ),
                )


def boring_heading(group: Group) -> str:
    return "HOLE_ID" if "HOLE_ID" in group else "LOCA_ID"


def add_column(table: Table, name: str, group: Group, heading: str, meaning: Meaning | None = None) -> None:
    if heading in group:
        column_heading = Heading(heading, name, group.unit(heading))
        table.columns[name] = Column(column_heading, meaning or MEANINGS[name], group.cells(heading))


def add_cells(table: Table, name: str, heading: str, cells: Sequence[str], meaning: Meaning | None = None) -> None:
    """A column of words, or of numbers that carry their units."""
    if any(cells):
        table.columns[name] = Column(Heading(heading, name), meaning or MEANINGS[name], cells)
