"""Reads gettext's .po files. It imports nothing of the project, so that scripts can load it alone."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

_AS_JSON = {"msgid ": "],[", "msgid_plural ": ",", "msgstr ": ",null,", "msgstr[0] ": ",", "msgstr[1] ": ","}
_LINE = re.compile(rf'''({"|".join(map(re.escape, _AS_JSON))})?"([^"\\]|\\["\\nt])*"''')


class Entry(NamedTuple):
    message: str
    plural: str | None
    translations: tuple[str, ...]
    lines: range
    """Where it stands in its file, counted from 0."""


def parse(text: str) -> list[list[Any]]:
    """Each entry as its message, its plural or None, and its translations. What is not understood is a ValueError.

    QGIS's start waits for this. Rewritten as JSON, a catalogue is read three times as fast as line by line.
    """
    text = re.sub(r"\n#.*", "", f"\n{text}").replace('"\n"', "")
    for keyword, punctuation in _AS_JSON.items():
        text = text.replace(f"\n{keyword}", punctuation)
    return list(json.loads(f"[[{text}]]")[1:])


def read_entries(path: Path) -> list[Entry]:
    """Every entry but the header, with its place. A line that is not understood is a ValueError that names it."""
    lines = path.read_text(encoding="utf-8").split("\n")
    spoken = [index for index, line in enumerate(lines) if line and not line.startswith("#")]
    for index in spoken:
        if not _LINE.fullmatch(lines[index]):
            raise ValueError(f"{path}:{index + 1}: {lines[index]}")
    starts = [place for place, index in enumerate(spoken) if lines[index].startswith("msgid ")]
    places = [range(spoken[start], spoken[end - 1] + 1) for start, end in zip(starts, [*starts[1:], len(spoken)])]
    return [
        Entry(message, plural, tuple(translations), place)
        for (message, plural, *translations), place in zip(parse("\n".join(lines)), places)
        if message
    ]
