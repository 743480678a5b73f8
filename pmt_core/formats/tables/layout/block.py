"""One table of a sheet, with the labelled cells that belong to it. Rows and columns are indices into the sheet."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from ....language import marked
from ...place import Place
from ..grids.sheet import Sheet
from ..wording.headings import CHOSEN, Heading
from ..wording.meanings import MEANINGS
from ..wording.numerals import is_number

BORINGS, STRATA, RESULTS = marked("borings"), marked("strata"), marked("results")
READINGS, CALIBRATIONS = marked("readings"), marked("calibrations")
FORMATIONS, TYPED_PROFILES = marked("formations"), marked("typed profiles")
OF_NO_BORING = frozenset([CALIBRATIONS, FORMATIONS, TYPED_PROFILES])

OF_THE_BORING = ("boring", "x", "y", "longitude", "latitude", "crs", "ground_level", "water_depth")
OF_THE_PROBE = (
    *("probe", "probe_volume", "tube_diameter", "cell_length", "slotted_tube"),
    *("membrane_reference", "system_reference", "calibration_reference"),
)
OF_THE_RESULT = ("modulus", "limit_pressure", "net_limit_pressure", "creep_pressure", "net_creep_pressure")
"""A sheet of one test's readings may give these too, as the contractor worked them out."""
LABELLED = frozenset([*OF_THE_BORING, *OF_THE_PROBE, "depth", "kind", "gauge_height", "instrument"])
"""The meanings that one cell can give for a whole table."""

Address = tuple[int, int]


@dataclass(frozen=True)
class Label:
    """A value that holds for the whole table."""

    heading: Heading
    value: str
    place: Place
    label_cell: Address | None = None
    value_cell: Address | None = None
    twin: Label | None = None
    """The same value in another unit."""

    @classmethod
    def given(cls, meaning: str, value: str, place: Place) -> Label:
        """A label that stands in no cell of the sheet."""
        return cls(Heading(MEANINGS[meaning].label, meaning, rank=CHOSEN), value, place)


@dataclass(eq=False)
class Block:
    sheet: Sheet
    heading_rows: range
    """Empty where the table has no headings."""
    signature_row: int
    """The row of headings by which sheets like this one are known, and from which taught cells are counted."""
    signature: tuple[str, ...]
    """The cells of that row."""
    headings: dict[int, Heading]
    """By column."""
    first_column: int = 0
    """The first of the columns that it shares with no table beside it."""
    title_rows: Sequence[int] = ()
    beside: frozenset[int] = frozenset()
    """The columns of the labels that share its rows."""
    rows: list[int] = field(default_factory=list)
    footer_rows: Sequence[int] = ()
    repeated_headings: int = 0
    has_neighbours: bool = False
    """Other tables or labels lie beside it, so that a row's cells are not all its own."""
    labels: dict[str, Label] = field(default_factory=dict)
    inherited: dict[str, Label] = field(default_factory=dict)
    """The labels of the tables above it and beside it, for what it does not say itself."""
    site_label: Label | None = None
    """One that may name the boring, or else the site."""
    unused_labels: list[Label] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    """Titles that are neither labels nor values, the nearest first."""
    problems: list[tuple[Place, str]] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return self.sheet.place_of(self.heading_rows[0] if self.heading_rows else self.heading_rows.start)

    @property
    def headed_columns(self) -> set[int]:
        return {column for column, heading in self.headings.items() if heading.text or heading.meaning}

    @property
    def column_meanings(self) -> set[str]:
        return {heading.meaning for heading in self.headings.values() if heading.meaning}

    @property
    def meanings(self) -> set[str]:
        return self.column_meanings | set(self.labels)

    @property
    def kinds(self) -> tuple[str, ...]:
        """Judged by the values it holds. `lacking` tells whether they can be tied to a boring and a depth."""
        kinds = value_kinds(self.column_meanings)
        if READINGS in kinds and "kind" in self.meanings and "depth" not in self.column_meanings:
            is_named_by_column = "kind" in self.column_meanings and "depth" in self.labels
            if not is_named_by_column:
                return (CALIBRATIONS,)
        if kinds == [READINGS] and self.labels.keys() & set(OF_THE_RESULT):
            kinds.insert(0, RESULTS)
        if kinds and BORINGS not in kinds and OF_NO_BORING.isdisjoint(kinds) and describes_borings(self.meanings):
            kinds.insert(0, BORINGS)
        return tuple(kinds)

    @property
    def lacking(self) -> list[str]:
        kinds = self.kinds
        needed = ["boring"] if kinds and OF_NO_BORING.isdisjoint(kinds) else []
        if RESULTS in kinds or READINGS in kinds:
            needed.append("depth")
        return [name for name in needed if name not in self.meanings]

    @property
    def holds_numbers(self) -> bool:
        """Unlike a blank form, whose rows may be numbered, or a cover sheet."""
        columns = [column for column, heading in self.headings.items() if heading.meaning != "step"]
        counts = [sum(is_number(self.sheet.cell(row, column)) for column in columns) for row in self.rows[:100]]
        return any(counts) if self.kinds else sum(count > 1 for count in counts) > 2

    def give(self, meaning: str, value: str) -> None:
        self.labels[meaning] = Label.given(meaning, value, self.sheet.place)


def describes_borings(meanings: Collection[str]) -> bool:
    pairs = (("x", "y"), ("longitude", "latitude"), ("ground_level",), ("water_depth",))
    return any(all(name in meanings for name in pair) for pair in pairs)


def value_kinds(meanings: set[str]) -> list[str]:
    if {"typed_profile", "base"} <= meanings:
        return [TYPED_PROFILES]
    # Without its order, a table of formations is a contractor's summary, whose means are no retained values.
    if {"formation", "formation_order"} <= meanings and not meanings & {"boring", "depth", "top"}:
        return [FORMATIONS]
    holds = {
        BORINGS: "boring" in meanings and describes_borings(meanings),
        STRATA: ({"top", "base"} <= meanings or "depth_range" in meanings)
        and meanings & {"soil", "description", "formation"},
        RESULTS: meanings & {"modulus", "limit_pressure", "net_limit_pressure"} and meanings & {"boring", "depth"},
        READINGS: meanings & {"pressure", "corrected_pressure"}
        and meanings & {"volume", "corrected_volume", "radial_strain"},
    }
    return [kind for kind, is_held in holds.items() if is_held]
