"""Reads gettext's .po files. It imports nothing of the project, so that scripts can load it alone."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import NamedTuple

_LINE = re.compile(r'(msgid_plural|msgid|msgstr(?:\[\d\])?)?\s*(".*")')


class Entry(NamedTuple):
    message: str
    plural: str | None
    translations: tuple[str, ...]
    lines: range
    """Where it stands in its file, counted from 0."""


def read_entries(path: Path) -> list[Entry]:
    """Every entry but the header. A line that is not understood is a ValueError."""
    found: list[tuple[dict[str, str], list[int]]] = []
    keyword = ""
    for index, line in enumerate(map(str.strip, path.read_text(encoding="utf-8").split("\n"))):
        if not line or line.startswith("#"):
            continue
        match = _LINE.fullmatch(line)
        try:
            if match is None or not (found or match[1] == "msgid"):
                raise ValueError
            text = json.loads(match[2]) if "\\" in line or line.count('"') > 2 else match[2][1:-1]
        except ValueError:
            raise ValueError(f"{path}:{index + 1}: {line}") from None
        if match[1] == "msgid":
            found.append(({}, []))
        keyword = match[1] or keyword
        parts, lines = found[-1]
        parts[keyword] = parts.get(keyword, "") + text
        lines.append(index)
    return [
        Entry(
            parts["msgid"],
            parts.get("msgid_plural"),
            tuple(parts[key] for key in sorted(parts) if key.startswith("msgstr")),
            range(lines[0], lines[-1] + 1),
        )
        for parts, lines in found
        if parts["msgid"]
    ]
