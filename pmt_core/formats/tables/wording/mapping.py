"""A user's corrections to what headings mean, kept as JSON for the next import."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

from ....errors import InputError, unreadable, writing_to
from ....language import tr
from ....text import fold
from ...limits import MEGABYTE, check_size
from .meanings import MEANINGS, UNUSED

_VERSION = 1


@dataclass(frozen=True)
class ColumnChoice:
    """None leaves the meaning, or the unit, to the heading."""

    meaning: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Mapping:
    columns: dict[str, ColumnChoice] = field(default_factory=dict)
    """By heading, which matches across case, accents and spacing."""

    def __post_init__(self) -> None:
        for heading, choice in self.columns.items():
            if choice.meaning not in (None, UNUSED, *MEANINGS):
                raise InputError(
                    tr('Mapping of "{heading}"', heading=heading),
                    tr(
                        '"{meaning}" is not a meaning. Use one of {choices}.',
                        meaning=choice.meaning,
                        choices=", ".join([*MEANINGS, UNUSED]),
                    ),
                )

    def choice_for(self, heading: str) -> ColumnChoice | None:
        return self._by_key.get(_key(heading)) if self.columns else None

    @cached_property
    def _by_key(self) -> dict[str, ColumnChoice]:
        return {_key(heading): choice for heading, choice in self.columns.items()}

    def to_json(self) -> str:
        columns = {heading: asdict(choice) for heading, choice in self.columns.items()}
        return json.dumps({"version": _VERSION, "columns": columns}, ensure_ascii=False, indent=2) + "\n"

    @classmethod
    def from_json(cls, text: str | bytes, place: str = "") -> Mapping:
        place = place or tr("Mapping")
        try:
            saved = json.loads(text)
            if saved["version"] != _VERSION:
                raise InputError(place, tr("this mapping is of another version. Update the plugin, or save it again."))
            columns = {heading: ColumnChoice(**choice) for heading, choice in saved["columns"].items()}
            if not all(isinstance(choice.unit or "", str) for choice in columns.values()):
                raise TypeError
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise InputError(place, tr("this is not a saved mapping. Save one from the import dialog.")) from error
        return cls(columns)

    def save(self, path: Path) -> None:
        with writing_to(path):
            path.write_text(self.to_json(), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> Mapping:
        try:
            check_size(path.name, path.stat().st_size, MEGABYTE)
            return cls.from_json(path.read_bytes(), path.name)
        except OSError as error:
            raise unreadable(path, error) from error


def _key(heading: str) -> str:
    return "".join(fold(heading).split()).rstrip(":")
