"""Telling a sheet of calibration from a test: by its name, by its title, by what it cites, or by its readings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...language import tr
from ...model.enumerations import CalibrationKind
from ...model.site import Array
from ..account import sentence
from ..findings import Findings
from ..merge.combining import KIND_NAMES
from ..options import ImportOptions
from .block_tables import table_of
from .layout.block import CALIBRATIONS, READINGS, Block
from .layout.captions import read_caption
from .wording.cell_words import calibration_named, says_calibration
from .wording.matching import concepts_in
from .wording.vocabulary import OTHER

_FEWEST_HOLDS = 4
_MOST_SWELLING_IN_TUBE = 0.04
_LEAST_SWELLING_IN_AIR = 1.0
"""In cm³/kPa, over the upper half of the holds. A tube gives about 0.003, and a membrane in air about 8."""
_MOST_PRESSURE_IN_AIR = 400.0


def name_calibrations(blocks: Sequence[Block], options: ImportOptions, findings: Findings) -> None:
    """Gives their kind to the tables of one file that say that they are calibrations."""
    for block in blocks:
        if READINGS not in block.kinds or "depth" in block.column_meanings:
            continue
        sheet = block.sheet
        name = sheet.title
        if taught := options.mapping.kind_of_sheet(name):
            block.give("kind", taught)
            continue
        is_alone = sum(other.sheet is sheet and bool(other.kinds) for other in blocks) == 1
        has_depth = "depth" in block.labels and bool(block.labels["depth"].value.strip("0.,m "))
        texts = (
            ([] if is_alone else block.captions[:1]) if has_depth else [*block.captions, *_titles_among_labels(block)]
        )
        if read_caption(name).depth is None and (is_alone or not has_depth):
            texts.insert(0 if is_alone else len(texts), name)
        stated = next(filter(None, map(calibration_named, texts)), None)
        if stated or any(map(says_calibration, texts)):
            _give_kind(block, stated, options, findings)


def _titles_among_labels(block: Block) -> list[str]:
    """The kind may be the value of an unknown label, and a title followed by another cell passes for a label."""
    titles = [label.heading.text for label in block.unused_labels if not label.heading.meaning]
    return [
        text for text in [*(label.value for label in block.unused_labels), *titles] if OTHER not in concepts_in(text)
    ]


def _give_kind(block: Block, stated: CalibrationKind | None, options: ImportOptions, findings: Findings) -> None:
    shown = _kind_shown(*_holds(block, options))
    if kind := shown or stated:
        block.give("kind", kind.value)
    if shown and stated and shown is not stated:
        findings.warn(
            block.sheet.place,
            sentence(
                "it is called a {stated}, but its readings are those of a {shown}, and it is read as one.",
                stated=tr(KIND_NAMES[stated]),
                shown=tr(KIND_NAMES[shown]),
            ),
        )


def find_unnamed_calibrations(blocks: Sequence[Block], options: ImportOptions, findings: Findings) -> None:
    """Among tests, readings with no depth may be a calibration that the workbook otherwise lacks."""
    tests = [block for block in blocks if READINGS in block.kinds and "depth" in block.meanings]
    unnamed = [block for block in blocks if READINGS in block.kinds and "depth" in block.lacking]
    if not tests or not unnamed:
        return
    named = [block.labels["kind"].value for block in blocks if CALIBRATIONS in block.kinds and "kind" in block.labels]
    least_pressure = min(max(_holds(block, options)[0], default=np.inf) for block in tests)
    for block in unnamed:
        pressures, volumes = _holds(block, options)
        kind = _kind_shown(pressures, volumes)
        is_weak_test = (
            kind is CalibrationKind.MEMBRANE and "boring" in block.labels and max(pressures) > least_pressure / 2
        )
        if kind and not is_weak_test and kind not in map(calibration_named, named):
            block.give("kind", kind.value)
            findings.warn(
                block.sheet.place,
                sentence(
                    "it has no depth, and its readings are those of a {kind}, so it is read as one. If it is a test, "
                    "give its depth.",
                    kind=tr(KIND_NAMES[kind]),
                ),
            )


def _holds(block: Block, options: ImportOptions) -> tuple[Array, Array]:
    # Its faults are told when it is read, so here they go to findings of their own.
    table = table_of(block, options, Findings())
    pressures, volumes = table.numbers("pressure"), table.numbers("volume")
    is_whole = ~np.isnan(pressures + volumes)
    return pressures[is_whole], volumes[is_whole]


def _kind_shown(pressures: Array, volumes: Array) -> CalibrationKind | None:
    if len(pressures) < _FEWEST_HOLDS:
        return None
    peak = int(np.argmax(pressures))
    middle = peak // 2
    if pressures[peak] <= pressures[middle]:
        return None
    swelling = (volumes[peak] - volumes[middle]) / (pressures[peak] - pressures[middle])
    if 0 <= swelling < _MOST_SWELLING_IN_TUBE and pressures[peak] > _MOST_PRESSURE_IN_AIR:
        return CalibrationKind.SYSTEM
    is_in_air = swelling > _LEAST_SWELLING_IN_AIR and pressures[peak] < _MOST_PRESSURE_IN_AIR
    return CalibrationKind.MEMBRANE if is_in_air else None
