"""Small invented files, written without the code under test."""

import io
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import pytest
from scipy.io import netcdf_file

from pressuremeter.pmt_core.errors import ImportRefusedError
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Site

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"


class Files:
    def __init__(self, folder):
        self.folder = folder

    def write(self, content, name="log.csv"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def load(self, *contents, site=None, **options):
        """Imports paths, and texts or bytes as a.csv, b.csv and so on."""
        paths = [
            self.write(content, f"{'abcdef'[index]}.csv") if isinstance(content, (str, bytes)) else content
            for index, content in enumerate(contents)
        ]
        return import_files(paths, site or Site(), ImportOptions(**options))

    def refusal(self, *contents, **options):
        with pytest.raises(ImportRefusedError) as caught:
            self.load(*contents, **{"strict": True, **options})
        return str(caught.value)

    def tests(self, *contents, **options):
        return [test for boring in self.load(*contents, **options).site.borings for test in boring.tests]

    def zip(self, members, name):
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for member, content in members.items():
                archive.writestr(member, content)
        return self.write(stream.getvalue(), name)

    def xlsx(self, sheets, name="book.xlsx", prolog=""):
        numbers = range(1, len(sheets) + 1)
        listing = "".join(f'<sheet name="{title}" sheetId="{n}" r:id="r{n}"/>' for n, title in zip(numbers, sheets))
        links = "".join(
            f'<Relationship Id="r{n}" Type="{RELATIONS}/worksheet" Target="worksheets/sheet{n}.xml"/>' for n in numbers
        )
        members = {
            "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types"><Override PartName="/xl/worksheets/'
            'sheet1.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"/>'
            "</Types>",
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><sheets>{listing}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>',
        }
        for number, rows in zip(numbers, sheets.values()):
            body = "".join(_xlsx_row(index, row) for index, row in enumerate(rows, 1) if row)
            members[f"xl/worksheets/sheet{number}.xml"] = (
                f'{prolog}<worksheet xmlns="{MAIN}"><sheetData>{body}</sheetData></worksheet>'
            )
        return self.zip(members, name)

    def ods(self, rows, name="book.ods", repeated=1):
        body = "".join(
            f'<table:table-row table:number-rows-repeated="{repeated if index else 1}">'
            f"{''.join(map(_ods_cell, row))}</table:table-row>"
            for index, row in enumerate(rows)
        )
        spaces = " ".join(
            f'xmlns:{space}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
            for space in ("office", "table", "text")
        )
        content = (
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Data">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>"
        )
        return self.zip({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content}, name)

    def bor(self, name, kind, inner, bars=(0.82, 2.5, 5.0), volumes=(50, 120, 200), top="", prolog=""):
        record = self.folder / ".data.nc"
        with netcdf_file(record, "w") as dataset:
            dataset.createDimension("time", None)
            series = {"PR60": (bars, "bar"), "V60": (volumes, "cm3"), "V30": (np.array(volumes) - 2, "cm3")}
            for key, (values, unit) in series.items():
                variable = dataset.createVariable(key, "f", ("time",))
                variable[:] = values
                variable.unit = unit
        description = (
            f'{prolog}<description xmlns="http://www.lim.eu/description">{top}'
            f"<convention><pressuremeter><{kind}>{inner}</{kind}></pressuremeter></convention></description>"
        )
        return self.zip({"description.xml": description, "data.nc": record.read_bytes()}, name)


def _xlsx_row(number, row):
    cells = "".join(
        f'<c r="{chr(65 + column)}{number}" t="inlineStr"><is><t>{escape(cell)}</t></is></c>'
        if isinstance(cell, str)
        else f'<c r="{chr(65 + column)}{number}"><v>{cell}</v></c>'
        for column, cell in enumerate(row)
        if cell is not None
    )
    return f'<row r="{number}">{cells}</row>'


def _ods_cell(cell):
    if isinstance(cell, str):
        return f'<table:table-cell office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
    return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture(scope="module")
def reused_files(tmp_path_factory):
    """For Hypothesis, which runs many examples in one fixture."""
    return Files(tmp_path_factory.mktemp("examples"))


@pytest.fixture
def said():
    return lambda sentences, *parts: any(all(part in sentence for part in parts) for sentence in sentences)
