#!/usr/bin/env python3
"""Keeps the catalogues in i18n/ in step with the source.

  missing [PATH...]    print, ready to fill in, the entries that no catalogue has
  unwrapped [PATH...]  list the strings that look like sentences for users, and are not translated
  prune FILE...        drop the entries that the source no longer uses, and those that are there twice
  check [PATH...]      fail on any of these, or on a faulty entry; PATH narrows it to some sources and catalogues

A string that users never read is let through by "# untranslated" on the first or last line of its expression or
assignment, and a whole module by a line that starts with "# untranslated file".
"""

from __future__ import annotations

import argparse
import json
import re
import runpy
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import Formatter
from typing import Any

from translatable import Message, Source  # type: ignore[import-not-found]

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("*.py", "api/*.py", "pmt_core/**/*.py", "processing/**/*.py", "ui/**/*.py")
read_entries = runpy.run_path(str(ROOT / "pmt_core" / "gettext_file.py"))["read_entries"]


class Project:
    def __init__(self, root: Path, language: str, paths: Sequence[Path]) -> None:
        self.root = root.resolve()
        self.paths = [path.resolve() for path in paths]
        files = sorted({file for pattern in SOURCES for file in self.root.glob(pattern)})
        sources = [Source(file, file.relative_to(self.root).as_posix()) for file in files]
        carriers = {name: places for source in sources for name, places in source.own_carriers.items()}
        for source in sources:
            source.learn_imported(carriers)
        self.used = {message for source in sources for message, _ in source.messages()}
        self.sources = [source for source in sources if self._is_chosen(source.path)]
        self.catalogues = {path: read_entries(path) for path in sorted(self.root.glob(f"i18n/{language}/*.po"))}

    def missing(self) -> dict[Message, str]:
        """Each with the place where it is first used."""
        known = {_message(entry) for entries in self.catalogues.values() for entry in entries}
        found: dict[Message, str] = {}
        for source in self.sources:
            for message, line in source.messages():
                if message not in known:
                    found.setdefault(message, f"{source.name}:{line}")
        return found

    def unwrapped(self) -> list[str]:
        return [
            f"{source.name}:{line}: not passed through tr: {_quoted(text)}"
            for source in self.sources
            for line, text in source.unwrapped()
        ]

    def problems(self) -> Iterator[str]:
        for message, place in self.missing().items():
            yield f"{place}: no translation of {_quoted(message.text)}"
        for source in self.sources:
            yield from (f"{source.name}:{line}: {misuse}" for line, misuse in source.misuses())
        yield from self.unwrapped()
        first: dict[Message, tuple[Path, Any]] = {}
        for path, entries in self.catalogues.items():
            for entry in entries:
                faults = list(self._faults(entry)) if self._is_chosen(path) else []
                other_path, other = first.setdefault(_message(entry), (path, entry))
                if _wording(other) != _wording(entry) and (self._is_chosen(path) or self._is_chosen(other_path)):
                    faults.append(f"{other_path.name} has {_quoted(other.translations[0])} for")
                place = f"{path.relative_to(self.root).as_posix()}:{entry.lines[0] + 1}"
                yield from (f"{place}: {fault} {_quoted(entry.message)}" for fault in faults)

    def prune(self, path: Path) -> None:
        wanted = set(self.used)
        dropped: set[int] = set()
        for entry in read_entries(path):
            if _message(entry) not in wanted:
                dropped.update(entry.lines)
            wanted.discard(_message(entry))
        lines = path.read_text(encoding="utf-8").split("\n")
        kept = "\n".join(line for index, line in enumerate(lines) if index not in dropped)
        path.write_text(re.sub(r"\n{3,}", "\n\n", kept).strip("\n") + "\n", encoding="utf-8")

    def _faults(self, entry: Any) -> Iterator[str]:
        english = [entry.message] if entry.plural is None else [entry.message, entry.plural]
        if _message(entry) not in self.used:
            yield "nothing uses"
        if len(entry.translations) != len(english) or not all(entry.translations):
            yield "empty translation of"
        elif not _placeholders_agree(english, entry.translations):
            yield "the placeholders differ from those of"

    def _is_chosen(self, file: Path) -> bool:
        return not self.paths or any(file.is_relative_to(path) for path in self.paths)


def _placeholders_agree(english: Sequence[str], translations: Sequence[str]) -> bool:
    """A singular may spell out its count, and may take the plural's placeholders."""
    try:
        last, translated_last = _placeholders(english[-1]), _placeholders(translations[-1])
        first, translated_first = _placeholders(english[0]), _placeholders(translations[0])
    except ValueError:
        return False
    needed = {placeholder for placeholder in first if placeholder[0] != "count"}
    return last == translated_last and needed <= translated_first <= first | last


def _placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    return {(name, spec, conversion) for _, name, spec, conversion in Formatter().parse(text) if name is not None}


def _message(entry: Any) -> Message:
    return Message(entry.message, entry.plural)


def _wording(entry: Any) -> list[str]:
    """Kinds of space and of apostrophe make no disagreement."""
    return [re.sub(r"\s", " ", text).replace("’", "'") for text in entry.translations]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _blank_entry(message: Message) -> str:
    if message.plural is None:
        return f'msgid {_quoted(message.text)}\nmsgstr ""\n'
    return f'msgid {_quoted(message.text)}\nmsgid_plural {_quoted(message.plural)}\nmsgstr[0] ""\nmsgstr[1] ""\n'


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("command", choices=["missing", "unwrapped", "prune", "check"])
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    parser.add_argument("--language", default="fr")
    parser.add_argument("--root", type=Path, default=ROOT, help="the plugin's folder")
    given = parser.parse_args()
    for path in given.paths:
        if not path.exists():
            parser.error(f"{path} does not exist")
    try:
        project = Project(given.root, given.language, given.paths)
    except (ValueError, SyntaxError) as error:
        print(f"Cannot read {error}", file=sys.stderr)
        return 1
    if given.command == "prune":
        for path in given.paths:
            project.prune(path)
        return 0
    if given.command == "missing":
        lines = [_blank_entry(message) for message in project.missing()]
    else:
        lines = project.unwrapped() if given.command == "unwrapped" else list(project.problems())
    for line in lines:
        print(line)
    return int(given.command == "check" and bool(lines))


if __name__ == "__main__":
    sys.exit(main())
