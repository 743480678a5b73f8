"""The most that an import accepts. Each limit is far above a real site's needs."""

from __future__ import annotations

from ..errors import InputError

MEGABYTE = 1_000_000

MOST_FILES = 20_000
MOST_FILE_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_BOR_BYTES = 20 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_CELLS = 30_000_000
GREATEST_DEPTH = 10_000.0
GREATEST_NUMBER = 1e12


def check_size(place: str, size: int, most: int, verb: str = "holds") -> None:
    if size > most:
        raise InputError(
            place, f"it {verb} {size / MEGABYTE:.0f} MB, and the limit is {most // MEGABYTE} MB. Split the file."
        )


def check_grid(place: str, rows: int, cells: int) -> None:
    for count, most, noun in ((rows, MOST_ROWS, "rows"), (cells, MOST_CELLS, "cells")):
        if count > most:
            raise InputError(place, f"it has more than {most:,} {noun}, which is the limit. Split the file.")
