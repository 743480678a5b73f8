"""What a sheet's name says that its cells may not: the boring, the depth or the kind of calibration."""

from __future__ import annotations

import re
from pathlib import PurePath

from ....language import tr
from ....terms import CalibrationKind
from ....text import fold
from ....units import LENGTH
from ...findings import Findings
from ..grids.sheet import Sheet
from ..wording.cell_words import calibration_named
from ..wording.headings import Heading
from ..wording.numerals import read_numeral
from .blocks import CALIBRATIONS, READINGS, Block, Label

_BORING_AND_DEPTH = re.compile(r"(?:(.*?[^\s_@-])[\s_@-]+(?:[aà]t? )?)?([0-9]+(?:[.,][0-9]+)?)\s*(m|ft)", re.IGNORECASE)
_DEFAULT_NAME = re.compile(
    r"(sheet|feuil|feuille|tabelle|hoja|table|data|donnees|results?|resultats?|readings|strata|essai|test)[\s_]*[0-9]*"
)


def complete_from_names(blocks: list[tuple[Sheet, Block]], findings: Findings) -> None:
    """Adds labels to the blocks of one file."""
    for sheet, block in blocks:
        _take_calibration_kind(sheet, block)
        if block.rows and sheet.name and CALIBRATIONS not in block.kinds:
            _take_boring_and_depth(sheet, sheet.name, block, findings)
    if any(CALIBRATIONS in block.kinds and block.lacking and sheet.name for sheet, block in blocks):
        probe = PurePath(blocks[0][0].file).stem
        findings.note(
            blocks[0][0].file,
            tr('its calibrations and tests that name no probe share the probe "{probe}".', probe=probe),
        )
        for sheet, block in blocks:
            if "probe" not in block.meanings and {CALIBRATIONS, READINGS} & set(block.kinds):
                _add_label(sheet, block, "probe", probe)


def _add_label(sheet: Sheet, block: Block, meaning: str, value: str) -> None:
    block.labels[meaning] = Label(Heading(meaning, meaning), value, sheet.place)


def _take_calibration_kind(sheet: Sheet, block: Block) -> None:
    if "kind" in block.labels and "depth" in block.labels and not calibration_named(block.labels["kind"].value):
        del block.labels["kind"]
    if READINGS not in block.kinds or "depth" in block.column_meanings:
        return
    names = [sheet.name or PurePath(sheet.file).stem]
    if "depth" not in block.labels:
        names += [" ".join(sheet.rows[row]) for row in block.title_rows]
    kinds: set[CalibrationKind] = {kind for name in names if (kind := calibration_named(name))}
    if len(kinds) == 1 and not _BORING_AND_DEPTH.fullmatch(names[0][:100]):
        _add_label(sheet, block, "kind", kinds.pop().value)


def _take_boring_and_depth(sheet: Sheet, name: str, block: Block, findings: Findings) -> None:
    found = _BORING_AND_DEPTH.fullmatch(name[:100]) if READINGS in block.kinds else None
    boring = found[1] if found else name
    if found and "depth" not in block.meanings:
        _add_label(sheet, block, "depth", f"{float(found[2].replace(',', '.')):.4f} {found[3]}")
        findings.warn(sheet.place, tr("no cell gives the depth, so it is taken from the sheet's name."))
    elif found and "depth" in block.labels and _disagrees(block.labels["depth"], found[2], found[3]):
        findings.warn(
            sheet.place,
            tr(
                "the sheet's name and its depth cell disagree. The cell is used: {depth}.",
                depth=block.labels["depth"].value,
            ),
        )
    if boring and block.lacking == ["boring"] and not _DEFAULT_NAME.fullmatch(fold(boring)):
        _add_label(sheet, block, "boring", boring)
        findings.warn(
            sheet.place, tr('no cell names the boring, so it is called "{boring}" after the sheet.', boring=boring)
        )


def _disagrees(label: Label, number: str, unit: str) -> bool:
    numeral = read_numeral(label.value)
    if numeral is None:
        return False
    in_cell = float(numeral.digits) * (LENGTH.factor(numeral.unit or label.heading.unit or "m") or 1.0)
    return abs(in_cell - float(number.replace(",", ".")) * (LENGTH.factor(unit) or 1.0)) > 0.005
