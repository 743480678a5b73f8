"""XLSX and ODS workbooks, read as plain grids and written by GDAL."""

from __future__ import annotations

import re
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from osgeo import gdal, ogr

from ....errors import InputError
from ....gdal_calls import gdal_calls, opened, raise_if_failed, succeeded
from ....language import tr
from ....progress import SILENT, Progress
from ...archives import damaged, opened_archive, xml_parser
from ...limits import MOST_UNPACKED_BYTES, check_grid
from .sheet import OutputTable, Sheet

_PLAIN_GRID = {
    "OGR_XLSX_HEADERS": "DISABLE",
    "OGR_XLSX_FIELD_TYPES": "STRING",
    "OGR_ODS_HEADERS": "DISABLE",
    "OGR_ODS_FIELD_TYPES": "STRING",
}
# GDAL would give these cells as empty.
_UNCALCULATED = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>')
_CHUNK = 1 << 16
_MOST_SHEET_ROWS = 1_048_575


def read_workbook(data: bytes, file: str, driver: str, progress: Progress = SILENT) -> list[Sheet]:
    with opened_archive(data, file, MOST_UNPACKED_BYTES) as archive:
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")) and not member.filename.startswith("META-INF/"):
                _check_member(archive, member, file)
    try:
        with gdal_calls(**_PLAIN_GRID), memory_file(driver.lower()) as name:
            gdal.FileFromMemBuffer(name, data)
            return _read_sheets(opened(gdal.OpenEx(name, gdal.OF_VECTOR, allowed_drivers=[driver])), file, progress)
    except (RuntimeError, UnicodeError) as error:
        raise damaged(file, error) from error


@contextmanager
def memory_file(extension: str) -> Iterator[str]:
    """GDAL tells a workbook by its extension, which a user's file may lack."""
    name = f"/vsimem/{uuid.uuid4().hex}.{extension}"
    try:
        yield name
    finally:
        if gdal.VSIStatL(name):
            gdal.Unlink(name)


def _check_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str) -> None:
    """Reads to the end, since GDAL may give part of a damaged sheet without a word."""
    parser = xml_parser(file)
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk)
            if b"</f>" in chunk and _UNCALCULATED.search(chunk):
                raise InputError(
                    file, tr("it has formulas that were never calculated. Open it in a spreadsheet and save it.")
                )
    if member.file_size:
        parser.Parse(b"", True)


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
        sheets.append(Sheet(file, rows, row_numbers, layer.GetName().strip()))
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
