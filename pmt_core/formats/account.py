"""What an import says of its files, grouped so that a large one gives a page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ..errors import placed
from ..language import marked, tr
from ..text import listed, quoted
from .place import Place


class Sentence(str):
    """A sentence that remembers its wording, so that sentences which differ only in their values can be grouped."""

    wording: str


def sentence(wording: str, /, **values: Any) -> Sentence:
    """Translates as `tr` does, for a message that an import may repeat."""
    said = Sentence(tr(marked(wording), **values))
    said.wording = wording
    return said


class Remark(NamedTuple):
    place: Place | None
    text: str
    rows: Sequence[int] = ()
    """The numbers of the rows that it bears on, where there are several."""

    @property
    def row_numbers(self) -> Sequence[int]:
        return self.rows or ([] if self.place is None or self.place.row is None else [self.place.row])


def grouped(remarks: Iterable[Remark], in_full: int, most_places: int, frame: str = "{text}") -> list[str]:
    """A line for each different sentence. Past `in_full` of one wording, one more line gives the places of the rest."""
    by_wording: dict[str, dict[str, list[Remark]]] = {}
    for remark in remarks:
        wording = getattr(remark.text, "wording", remark.text)
        by_wording.setdefault(wording, {}).setdefault(remark.text, []).append(remark)
    lines = []
    for by_text in by_wording.values():
        texts = list(by_text)
        shown = texts if len(texts) <= in_full + 1 else texts[:in_full]
        for text in shown:
            places, said = places_named(by_text[text], most_places), tr(frame, text=text)
            lines.append(placed(places, said) if places else said)
        if rest := texts[len(shown) :]:
            places = places_named([remark for text in rest for remark in by_text[text]], most_places)
            count = tr("{count} more like the above", count=len(rest))
            lines.append(f"{placed(count, places) if places else count}.")
    return lines


def places_named(remarks: Iterable[Remark], most: int) -> str:
    rows_by_table: dict[Place, set[int]] = {}
    for remark in remarks:
        if remark.place is not None:
            rows_by_table.setdefault(remark.place.table, set()).update(remark.row_numbers)
    parts = []
    for file, tables in groupby(rows_by_table, lambda table: _file_if_whole_sheet(table, rows_by_table[table])):
        own = list(tables)
        if file is not None and len(own) > 1:
            sheets = listed((quoted(table.sheet or "") for table in own), most)
            parts.append(tr("{file}, sheets {sheets}", file=file, sheets=sheets))
        else:
            parts += [_with_rows(table, rows_by_table[table], most) for table in own]
    shown = tr("{first}; {second}", first="", second="").join(parts[:most])
    return tr("{names} and {count} more", names=shown, count=len(parts) - most) if len(parts) > most else shown


def _file_if_whole_sheet(table: Place, rows: set[int]) -> str | None:
    return table.file if table.sheet is not None and not rows else None


def _with_rows(table: Place, rows: set[int], most: int) -> str:
    if len(rows) <= 1:
        return str(table.at(*rows) if rows else table)
    spans = []
    for _, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
        run = [str(row) for _, row in pairs]
        spans += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
    return tr("{place}, rows {numbers}", place=table, numbers=listed(spans, most))
