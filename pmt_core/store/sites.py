"""Reading and changing a stored site."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..errors import SiteError
from ..model.site import Site
from ..progress import SILENT, Progress
from . import schema
from .arrivals import read_arrivals, read_arrived_spans
from .geopackage import NO_ROWS, GeoPackage
from .integrity import unreserved_ids
from .layer_system import assign_system
from .reading import read
from .stored_names import StoredNames
from .transactions import creation, transaction
from .typed_results import typed_over
from .writing import write

_REPORTED = "source = 'reported'"


def read_site(
    path: Path, boring_ids: Sequence[int] | None = None, progress: Progress = SILENT, with_arrivals: bool = False
) -> Site:
    with transaction(path, writing=False) as file:
        return _read(file, boring_ids, progress, with_arrivals)


def _read(file: GeoPackage, boring_ids: Sequence[int] | None, progress: Progress, with_arrivals: bool) -> Site:
    site = read(file, boring_ids, progress)
    if not with_arrivals:
        return site
    return replace(site, arrivals=read_arrivals(file, site), arrived_spans=read_arrived_spans(file, site))


def typed_result_warnings(path: Path, boring_ids: Sequence[int] | None = None) -> list[str]:
    """Ask before any reduction is stored, since that replaces what was typed."""
    with transaction(path, writing=False) as file:
        return typed_over(file, boring_ids)


def reserve_deleted_ids(path: Path) -> None:
    """Keeps the ids of deleted rows from being used again, before another program may add rows.

    Every write does this too. It writes only where that is needed and possible.
    """
    with transaction(path, writing=False) as file:
        is_needed = bool(unreserved_ids(file))
    if is_needed:
        with suppress(SiteError), transaction(path, writing=True, migrating=False):
            pass


def boring_names(path: Path) -> dict[int, str]:
    """Each boring's name by its id, without reading its tests."""
    with transaction(path, writing=False) as file:
        return {fid: str(name or "") for fid, name in sorted(file.rows(schema.BORINGS, ["fid", "boring"]))}


def stored_names(path: Path) -> StoredNames:
    with transaction(path, writing=False) as file:
        return file.names


def content_stamp(path: Path) -> str:
    """A digest that changes with anything in the site but the arrivals, the cases, and the stored reductions, which
    follow from the rest.

    Saved projects hold stamps, so a migration must not change it: an addition counts only once it holds something.
    The coordinate system counts through the geometries, which hold its id. After a hyphen comes a digest of the picks
    alone, for `Today`.
    """
    digest = hashlib.sha256()
    with transaction(path, writing=False) as file:
        for table in (one for one in schema.TABLES if one.since == 1):
            names = ["1" if column.name == "format_version" else column.name for column in table.first_columns]
            names += ["hex(geom)"] * (table is schema.BORINGS)
            if table is schema.RESULTS:
                # Its rows are written anew with each reduction, so their order means nothing.
                digest.update(repr(sorted(map(repr, file.rows(table, names, _REPORTED)))).encode())
            else:
                digest.update(file.rows_as_json(table, names, "1"))
        for table, column in (one for one in schema.additions() if one[0] not in schema.UNSHOWN_TABLES):
            is_filled = column.name if column.quantity.kind is bool else f"{column.name} NOTNULL"
            key, condition = ("test_id", _REPORTED) if table is schema.RESULTS else ("fid", "1")
            if (rows := file.rows_as_json(table, [key, column.name], f"{is_filled} AND {condition}")) != NO_ROWS:
                digest.update(f"{table.name}.{column.name}".encode() + rows)
        return f"{digest.hexdigest()[:24]}-{_picks_stamp(file)}"


def _picks_stamp(file: GeoPackage) -> str:
    names = [column.name for column in schema.PICKS.first_columns]
    return hashlib.sha256(file.rows_as_json(schema.PICKS, names, "1")).hexdigest()[:8]


class Today:
    """Tells whether stamps are those of the site as it is now. It serves one check, and is not to be kept.

    A stamp of other picks is out of date whatever else the site holds, so after a pick the rest is not read.
    """

    def __init__(self, path: Path) -> None:
        self._path = path

    def has(self, stamp: str | None, made_from: Callable[[str], str] = str) -> bool:
        """`made_from` turns a `content_stamp` into a stamp of this kind, with the same ending."""
        if not stamp:
            return False
        _, has_picks, picks = stamp.partition("-")
        if not has_picks:
            # The first release's stamps end before the hyphen.
            return stamp == made_from(self._content).partition("-")[0]
        return picks == self._picks and stamp == made_from(self._content)

    @cached_property
    def _picks(self) -> str:
        with transaction(self._path, writing=False) as file:
            return _picks_stamp(file)

    @cached_property
    def _content(self) -> str:
        return content_stamp(self._path)


def create_site(path: Path, site: Site, progress: Progress = SILENT) -> None:
    with creation(path, site.crs_wkt) as file:
        write(file, Site(), site, progress)


def update_site(
    path: Path,
    change: Callable[[Site], Site],
    boring_ids: Sequence[int] | None = None,
    reading: Progress = SILENT,
    writing: Progress = SILENT,
    with_arrivals: bool = False,
) -> Site:
    """Read the site, or some of its borings, and store what `change` makes of it, in one transaction."""
    with transaction(path, writing=True) as file:
        before = _read(file, boring_ids, reading, with_arrivals)
        after = change(before)
        write(file, before, after, writing)
        if after.crs_wkt is not None and after.crs_wkt != before.crs_wkt:
            assign_system(file.dataset, file.layer(schema.BORINGS), after.crs_wkt)
        return after


def update_ground(path: Path, change: Callable[[Site], Site], boring_ids: Sequence[int] | None) -> tuple[Site, Site]:
    """The same for a change to formations or typed profiles, for which no test is read.

    Returns the site as it was and as it is now stored, without its tests.
    """
    with transaction(path, writing=True) as file:
        before = read(file, boring_ids, SILENT, with_tests=False)
        write(file, before, change(before), SILENT)
        return before, read(file, boring_ids, SILENT, with_tests=False)
