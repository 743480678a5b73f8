"""What a user has taught about a contractor's sheets, kept as JSON for the next import."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ....errors import InputError, unreadable
from ....language import tr
from ....model.enumerations import CalibrationKind
from ....outputs.drafts import write_file
from ....text import fold
from ...limits import MEGABYTE, check_size
from .meanings import MEANINGS, UNUSED

_VERSIONS = (1, 2)
SHEET_KINDS = (*(kind.value for kind in CalibrationKind), UNUSED)


@dataclass(frozen=True)
class ColumnChoice:
    """What the user says of a column. Where its meaning or its unit is None, the heading decides."""

    meaning: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Spot:
    """A column or a cell that has no text of its own to be known by, on the sheets that have these headings."""

    headings: tuple[str, ...]
    column: int
    row: int | None = None
    """Counted from the row of headings. None is the whole column."""


@dataclass(frozen=True)
class Mapping:
    columns: dict[str, ColumnChoice] = field(default_factory=dict)
    """The choice for each heading or label. Case, accents and spacing make no difference to its text."""
    spots: dict[Spot, ColumnChoice] = field(default_factory=dict)
    sheets: dict[str, str] = field(default_factory=dict)
    """The kind of each sheet, by its name. It is one of `SHEET_KINDS`."""
    contractor: str = ""

    def __post_init__(self) -> None:
        for name, choice in [*self.columns.items(), *((" ".join(s.headings), c) for s, c in self.spots.items())]:
            _check(name, choice.meaning, [*MEANINGS, UNUSED])
        for name, kind in self.sheets.items():
            _check(name, kind, SHEET_KINDS)

    def __bool__(self) -> bool:
        return bool(self.columns or self.spots or self.sheets)

    def choice_for(self, heading: str) -> ColumnChoice | None:
        return self._by_key.get(text_key(heading)) if self.columns else None

    def spots_under(self, headings: Sequence[str]) -> dict[Spot, ColumnChoice]:
        """The choices made by position for a table that has this row of headings."""
        key = row_key(headings) if self.spots else None
        return {spot: choice for spot, choice in self.spots.items() if row_key(spot.headings) == key}

    def kind_of_sheet(self, name: str) -> str | None:
        return next((kind for own, kind in self.sheets.items() if text_key(own) == text_key(name)), None)

    def with_sheet(self, name: str, kind: str | None) -> Mapping:
        """The mapping, with this kind for the sheet. With None, the import recognises the kind itself."""
        others = {own: value for own, value in self.sheets.items() if text_key(own) != text_key(name)}
        return replace(self, sheets=others if kind is None else {**others, name: kind})

    def with_lessons_of(self, other: Mapping) -> Mapping:
        return Mapping(
            self.columns | other.columns, self.spots | other.spots, self.sheets | other.sheets, self.contractor
        )

    @cached_property
    def _by_key(self) -> dict[str, ColumnChoice]:
        return {text_key(heading): choice for heading, choice in self.columns.items()}

    def to_json(self) -> str:
        saved = {
            "version": _VERSIONS[-1],
            "contractor": self.contractor,
            "columns": {heading: asdict(choice) for heading, choice in self.columns.items()},
            "spots": [{**asdict(spot), **asdict(choice)} for spot, choice in self.spots.items()],
            "sheets": self.sheets,
        }
        return json.dumps(saved, ensure_ascii=False, indent=2) + "\n"

    @classmethod
    def from_json(cls, text: str | bytes, place: str = "") -> Mapping:
        place = place or tr("Mapping")
        try:
            saved = json.loads(text)
            if saved["version"] not in _VERSIONS:
                raise InputError(place, tr("this mapping is of another version. Update the plugin, or save it again."))
            columns = {heading: _choice(**choice) for heading, choice in saved["columns"].items()}
            spots = dict(_spot(**entry) for entry in saved.get("spots", ()))
            return cls(columns, spots, dict(saved.get("sheets", {}).items()), str(saved.get("contractor", "")))
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise InputError(place, tr("this is not a saved mapping. Save one from the import dialog.")) from error

    def save(self, path: Path) -> None:
        if path.suffix.lower() != ".json":
            raise InputError(path.name, tr("a mapping is saved as JSON. End its name with .json."))
        write_file(path, self.to_json().encode())

    @classmethod
    def load(cls, path: Path) -> Mapping:
        try:
            check_size(path.name, path.stat().st_size, MEGABYTE)
            return cls.from_json(path.read_bytes(), path.name)
        except OSError as error:
            raise unreadable(path, error) from error


def _choice(meaning: Any = None, unit: Any = None) -> ColumnChoice:
    if not isinstance(unit or "", str):
        raise TypeError
    return ColumnChoice(meaning, unit)


def _spot(headings: Any, column: Any, row: Any = None, **choice: Any) -> tuple[Spot, ColumnChoice]:
    return Spot(tuple(map(str, headings)), int(column), None if row is None else int(row)), _choice(**choice)


def _check(name: str, meaning: str | None, choices: Sequence[str]) -> None:
    if meaning is not None and meaning not in choices:
        raise InputError(
            tr('Mapping of "{heading}"', heading=name),
            tr('"{meaning}" is not a meaning. Use one of {choices}.', meaning=meaning, choices=", ".join(choices)),
        )


def text_key(text: str) -> str:
    return "".join(fold(text).split()).rstrip(":")


def row_key(cells: Sequence[str]) -> str:
    return "\t".join(map(text_key, cells)).rstrip("\t")
