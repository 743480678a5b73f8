"""A table on the clipboard, from which a spreadsheet takes numbers as numbers and names as text."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from html import escape

from qgis.PyQt.QtCore import QMimeData
from qgis.PyQt.QtWidgets import QApplication

from ...pmt_core.text import neutral, plain

# Excel reads the style and `x:num`, and LibreOffice `sdnum` and `sdval`.
_TEXT_CELL = """<td style='mso-number-format:"\\@"' sdnum="1033;0;@">{}</td>"""  # untranslated
_NUMBER_CELL = '<td x:num="{0}" sdval="{0}" sdnum="1033;">{1}</td>'  # untranslated
_EXCEL = "urn:schemas-microsoft-com:office:excel"
_PAGE = f'<html xmlns:x="{_EXCEL}"><meta charset="utf-8"/><table>{{}}</table></html>'  # untranslated


def copy_table(rows: Sequence[Sequence[str | float | None]]) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_plain_cell, row) for row in rows)
    content = QMimeData()
    content.setText(text.getvalue())
    content.setHtml(_PAGE.format("".join(f"<tr>{''.join(map(_html_cell, row))}</tr>" for row in rows)))
    QApplication.clipboard().setMimeData(content)


def _plain_cell(cell: str | float | None) -> str:
    if isinstance(cell, str):
        # A spreadsheet would take it for a formula.
        return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
    return "" if cell is None else plain(cell)


def _html_cell(cell: str | float | None) -> str:
    if cell is None or isinstance(cell, str):
        return _TEXT_CELL.format(escape(cell)) if cell else "<td></td>"
    return _NUMBER_CELL.format(neutral(cell), plain(cell))
