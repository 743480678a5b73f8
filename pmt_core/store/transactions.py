"""Opening, creating and committing a site's file."""

from __future__ import annotations

import errno
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from osgeo import gdal

from ..errors import SiteError, SiteExistsError, placed
from ..gdal_calls import gdal_calls, opened, selected, succeeded
from ..language import tr
from . import schema
from .geopackage import GeoPackage, is_new
from .integrity import check_structure, columns_in_file, missing_field, reserve_ids
from .migration import create_version_1, migrate
from .stored_names import LIST_COLUMN, StoredNames


@contextmanager
def transaction(path: Path, writing: bool, migrating: bool = True) -> Iterator[GeoPackage]:
    """An existing site. What the block writes is kept only if the block ends normally, and so is a migration."""
    with gdal_calls(), _explained(path):
        _check_file(path, writing)
        # A write that was killed leaves a journal, which only a writer can roll back.
        updating = writing or Path(f"{path}-journal").exists()
        mode = gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR | (gdal.OF_UPDATE if updating else gdal.OF_READONLY)
        site = GeoPackage(path, opened(gdal.OpenEx(str(path), mode, allowed_drivers=["GPKG"])))
        try:
            succeeded(site.dataset.StartTransaction())
            try:
                _read_version(site)
                if writing and migrating:
                    migrate(site)
                if writing:
                    reserve_ids(site)
                yield site
            except BaseException:
                site.dataset.RollbackTransaction()
                raise
            succeeded(site.dataset.CommitTransaction())
        finally:
            site.close()


@contextmanager
def creation(path: Path, crs_wkt: str | None) -> Iterator[GeoPackage]:
    """A new site, which appears at `path` whole or not at all, and never in the place of another."""
    draft = path.with_name(f".{uuid.uuid4().hex}.gpkg")
    with gdal_calls(), _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        if not is_new(path):
            raise SiteExistsError(path)
        # SQLite would play into the new site a journal that a deleted one of this name left behind.
        for ending in ("", "-journal", "-wal", "-shm"):
            if (leftover := Path(f"{path}{ending}")).exists() and is_new(path):
                leftover.unlink(missing_ok=True)
        # GDAL's optional table of row counts costs a trigger on every row that is written.
        options = ["ADD_GPKG_OGR_CONTENTS=NO"]
        site = GeoPackage(
            path, opened(gdal.GetDriverByName("GPKG").Create(str(draft), 0, 0, 0, gdal.GDT_Unknown, options))
        )
        try:
            succeeded(site.dataset.StartTransaction())
            create_version_1(site, crs_wkt)
            migrate(site)
            yield site
            succeeded(site.dataset.CommitTransaction())
            site.close()
            _publish(draft, path)
        finally:
            site.close()
            draft.unlink(missing_ok=True)


def _publish(draft: Path, path: Path) -> None:
    """A link is refused where the name is taken, with no gap between looking and writing. So is a rename on Windows."""
    try:
        os.link(draft, path)
    except OSError:
        # Some drives, such as memory sticks, have no links.
        try:
            if path.exists():
                raise FileExistsError from None
            draft.rename(path)
        except FileExistsError:
            raise SiteExistsError(path) from None


def _check_file(path: Path, writing: bool) -> None:
    if not path.is_file():
        raise SiteError(tr("{path}: there is no such site. Import files to create one.", path=path))
    # An administrator may write anywhere, but a file that was marked read-only is meant to stay as it is.
    if writing and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
        raise SiteError(
            tr("{path}: the site or its folder is read-only. Copy it to a folder you may write in.", path=path)
        )


def _read_version(site: GeoPackage) -> None:
    if site.dataset.GetLayerByName(schema.SITE.name) is None:
        raise SiteError(
            tr("{path}: this GeoPackage is not a pressuremeter site. Choose a site, or a new file.", path=site.path)
        )
    columns = columns_in_file(site)
    check_structure(site, columns, [schema.SITE])
    versions = [version for (version,) in site.rows(schema.SITE, ["format_version"])]
    if len(versions) != 1 or not isinstance(versions[0], int) or versions[0] < 1:
        raise SiteError(
            tr(
                "{path}: the site is damaged: {table} must hold one row, with its version.",
                path=site.path,
                table=schema.SITE.name,
            )
        )
    if versions[0] > schema.FORMAT_VERSION:
        raise SiteError(
            tr(
                "{path}: the site has format version {version}, and this plugin reads up to {newest}. Update the "
                "plugin.",
                path=site.path,
                version=versions[0],
                newest=schema.FORMAT_VERSION,
            )
        )
    site.version = versions[0]
    if site.version > 1 or site.has_field(schema.SITE, LIST_COLUMN):
        if LIST_COLUMN not in columns[schema.SITE.name]:
            raise missing_field(site, schema.SITE, LIST_COLUMN, columns)
        listing = selected(site.dataset, f"SELECT coalesce({LIST_COLUMN}, '') FROM {schema.SITE.name}")  # nosec B608
        site.names = StoredNames(listing.decode("utf-8", "replace"))
    for table in schema.UNSHOWN_TABLES:
        if site.names.table(table) not in columns:
            # No project shows it, so a copy may well lack it. The next write starts it anew.
            site.names = site.names.without(table)
    check_structure(site, columns, schema.TABLES)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (RuntimeError, OSError) as error:
        reason = str(error)
        if "disk is full" in reason or "disk I/O error" in reason:  # untranslated
            cause = tr("the disk is full, or has failed. Free some space, or copy the site to another disk")
        elif isinstance(error, OSError) and error.errno == errno.ENAMETOOLONG:
            cause = tr("its name is too long. Choose a shorter one")
        elif "is locked" in reason:  # untranslated
            cause = tr("another program has locked the site. Close it there, or save its edits, and try again")
        elif "readonly database" in reason or isinstance(error, PermissionError):  # untranslated
            cause = tr("the site or its folder is read-only. Copy it to a folder you may write in")
        elif "not recognized" in reason or "not a database" in reason:  # untranslated
            cause = tr("this is not a GeoPackage, or it is damaged. Choose a site, or a new file")
        elif "malformed" in reason or "no such" in reason:  # untranslated
            cause = tr(
                "the site is damaged. Restore a copy, or import the files into a new site ({reason})",
                reason=reason[-120:],
            )
        elif "BLOB" in reason:
            cause = tr("a cell holds binary data, in the place of a number or a text. Empty it, or restore a copy")
        else:
            cause = tr("the site cannot be used: {reason}", reason=reason[-300:])
        raise SiteError(placed(str(path), f"{cause}.")) from error
