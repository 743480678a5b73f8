"""The most that an import accepts. Each limit is far above a real site's needs."""

from __future__ import annotations

from ..errors import InputError
from ..language import marked, tr

MEGABYTE = 1_000_000

MOST_FILES = 20_000
MOST_FILE_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_BOR_BYTES = 20 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_CELLS = 30_000_000
GREATEST_DEPTH = 10_000.0
GREATEST_NUMBER = 1e12


def check_size(place: str, size: int, most: int, is_unpacked: bool = False) -> None:
    if size > most:
        cause = (
            marked("it unpacks to {size:.0f} MB, and the limit is {most} MB. Split the file.")
            if is_unpacked
            else marked("it holds {size:.0f} MB, and the limit is {most} MB. Split the file.")
        )
        raise InputError(place, tr(cause, size=size / MEGABYTE, most=most // MEGABYTE))


def check_grid(place: str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            place, tr("it has more than {most:,} rows, which is the limit. Split the file.", most=MOST_ROWS)
        )
    if cells > MOST_CELLS:
        raise InputError(
            place, tr("it has more than {most:,} cells, which is the limit. Split the file.", most=MOST_CELLS)
        )
