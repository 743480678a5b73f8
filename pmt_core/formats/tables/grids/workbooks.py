"""XLSX, XLS and ODS workbooks, read as plain grids and written by GDAL."""

from __future__ import annotations

import io
import re
import tempfile
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

from ....errors import InputError, writing_to
from ....gdal_calls import gdal_calls, opened, raise_if_failed, succeeded
from ....language import tr
from ....progress import SILENT, Progress
from ...archives import damaged, opened_archive, xml_parser
from ...files import InputFile
from ...limits import MOST_UNPACKED_BYTES, check_grid
from ...place import Place
from .sheet import OutputTable, Sheet

_PLAIN_GRID = {
    f"OGR_{driver}_{option}": value
    for driver in ("XLSX", "ODS", "XLS")
    for option, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
}
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_UNCALCULATED = re.compile(rb'<c (?![^<>]*t="str")[^<>]*?(r="\w+")[^<>]*><f[^<>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_CHUNK = 1 << 16
_MOST_SHEET_ROWS = 1_048_575


def driver_for(file: InputFile) -> str | None:
    """GDAL's name for the file's format, if it is a workbook."""
    suffix = file.path.suffix.lower()
    if file.start.startswith(_OLD_OFFICE):
        return None if suffix in (".doc", ".ppt", ".msg", ".db") else "XLS"
    if "xl/workbook.xml" in file.members:
        return "XLSX"
    is_ods = "content.xml" in file.members and (b"opendocument.spreadsheet" in file.start[:200] or suffix == ".ods")
    return "ODS" if is_ods else None


def read_workbook(data: bytes, file: str, driver: str, progress: Progress = SILENT) -> list[Sheet]:
    if driver == "XLS":
        return _read_old_workbook(data, file, progress)
    with opened_archive(data, file, MOST_UNPACKED_BYTES) as archive:
        parts = [one for one in archive.infolist() if one.filename.endswith((".xml", ".rels"))]
        uncalculated = [_check_member(archive, one, file) for one in parts if not one.filename.startswith("META-INF/")]
        if any(uncalculated) or any(part.compress_type == zipfile.ZIP_STORED for part in parts):
            data = _with_formulas_as_text(archive)
    try:
        with gdal_calls(**_PLAIN_GRID), memory_file(driver.lower()) as name:
            gdal.FileFromMemBuffer(name, data)
            return _read_sheets(opened(gdal.OpenEx(name, gdal.OF_VECTOR, allowed_drivers=[driver])), file, progress)
    except (RuntimeError, UnicodeError) as error:
        raise damaged(file, error) from error


def _read_old_workbook(data: bytes, file: str, progress: Progress) -> list[Sheet]:
    """GDAL reads these only from a disk, and only under a plain name that ends in .xls."""
    if gdal.GetDriverByName("XLS") is None:
        raise InputError(file, tr("this QGIS has no driver for XLS files. Save the workbook as XLSX."))
    with writing_to(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "workbook.xls")
        copy.write_bytes(data)
        try:
            with gdal_calls(**_PLAIN_GRID):
                return _read_sheets(
                    opened(gdal.OpenEx(str(copy), gdal.OF_VECTOR, allowed_drivers=["XLS"])), file, progress
                )
        except (RuntimeError, UnicodeError) as error:
            cause = tr("it is damaged, protected by a password, or no workbook. Save it as plain XLSX.")
            raise InputError(file, cause) from error


def _with_formulas_as_text(archive: zipfile.ZipFile) -> bytes:
    """GDAL would give a formula that was never calculated as an empty cell. As text, it is set aside by name."""
    stream = io.BytesIO()
    # GDAL 3.3 misses the end of a member that is not compressed.
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in archive.namelist():
            copy.writestr(name, _UNCALCULATED.sub(rb'<c \1 t="inlineStr"><is><t>=\2</t></is></c>', archive.read(name)))
    return stream.getvalue()


@contextmanager
def memory_file(extension: str) -> Iterator[str]:
    """GDAL tells a workbook by its extension, which a user's file may lack."""
    name = f"/vsimem/{uuid.uuid4().hex}.{extension}"
    try:
        yield name
    finally:
        if gdal.VSIStatL(name):
            gdal.Unlink(name)


def _check_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str) -> bool:
    """Whether it has formulas that were never calculated.

    It reads to the end, since GDAL may give part of a damaged sheet without a word.
    """
    parser, previous, is_uncalculated = xml_parser(file), b"", False
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk)
            text, previous = previous[-1000:] + chunk, chunk
            is_uncalculated |= b"</f>" in text and bool(_UNCALCULATED.search(text))
    if member.file_size:
        parser.Parse(b"", True)
    return is_uncalculated


def _read_sheets(dataset: Any, file: str, progress: Progress) -> list[Sheet]:
    sheets = []
    row_count = cell_count = 0
    layer_count = dataset.GetLayerCount()
    raise_if_failed()
    for index in range(layer_count):
        layer = dataset.GetLayer(index)
        columns = range(layer.GetLayerDefn().GetFieldCount())
        height = layer.GetFeatureCount()
        raise_if_failed()
        row_count += height
        cell_count += height * len(columns)
        check_grid(file, row_count, cell_count)
        rows: list[tuple[str, ...]] = []
        row_numbers = []
        for feature in layer:
            if len(rows) % 5000 == 0:
                progress.reach((index + len(rows) / max(height, 1)) / layer_count)
            rows.append(tuple(map(str.strip, map(feature.GetFieldAsString, columns))))
            row_numbers.append(feature.GetFID())
        sheets.append(Sheet(Place(file, layer.GetName().strip()), rows, row_numbers))
    return sheets


def workbook_bytes(tables: Sequence[OutputTable], file: str, progress: Progress) -> bytes:
    """An XLSX file. GDAL stores text as text, so that none is ever run as a formula."""
    if any(len(table.rows) > _MOST_SHEET_ROWS for table in tables):
        raise InputError(
            file, tr("a sheet cannot hold more than {most:,} rows. Export to CSV or AGS.", most=_MOST_SHEET_ROWS)
        )
    try:
        with gdal_calls(), memory_file("xlsx") as name:
            dataset = opened(opened(gdal.GetDriverByName("XLSX")).Create(name, 0, 0, 0, gdal.GDT_Unknown))
            for table, part in progress.shared_among(tables):
                _write_sheet(dataset, table, part)
            del dataset
            raise_if_failed()
            stream = opened(gdal.VSIFOpenL(name, "rb"))
            data = bytes(gdal.VSIFReadL(1, gdal.VSIStatL(name).size, stream))
            gdal.VSIFCloseL(stream)
            return data
    except RuntimeError as error:
        raise InputError(
            file, tr("the workbook cannot be made ({reason}). Export to CSV or AGS.", reason=error)
        ) from error


def _write_sheet(dataset: Any, table: OutputTable, progress: Progress) -> None:
    layer = opened(dataset.CreateLayer(table.name, geom_type=ogr.wkbNone))
    is_text = [any(isinstance(row[index], str) for row in table.rows) for index in range(len(table.headings))]
    for heading, holds_text in zip(table.headings, is_text):
        succeeded(layer.CreateField(ogr.FieldDefn(heading, ogr.OFTString if holds_text else ogr.OFTReal)))
    definition = layer.GetLayerDefn()
    # GDAL writes no headings above no rows.
    for row in progress.over(table.rows or [[]]):
        feature = ogr.Feature(definition)
        for index, cell in enumerate(row):
            if cell is not None:
                feature.SetFieldString(index, cell if isinstance(cell, str) else f"{cell:.12g}")
        succeeded(layer.CreateFeature(feature))
