"""What an AGS file says of the instrument that made each test."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...language import tr
from ...model.enumerations import Instrument
from ...text import fold, listed
from ..tables.records.table import Table
from ..tables.wording.cell_words import instrument_named, says_yes
from .keys import KeyedGroup

_SLOTTED = re.compile(r"slotted[ -](tube|casing)|tube (fendu|lanterne)")
_NEGATION = re.compile(r"\b(no|not|without|sans|pas)\b")


def instruments_of(keyed: KeyedGroup) -> list[str]:
    """The instrument of each row. A contractor's own code is explained among the file's abbreviations."""
    heading = f"{keyed.family.key}_TYPE"
    codes, meanings = keyed.group.cells(heading), keyed.file.abbreviations(heading)
    names = {}
    for code in set(codes):
        instrument = instrument_named(f"{code} {meanings.get(code, '')}") or Instrument.OTHER
        if instrument is Instrument.OTHER and not keyed.family.shear_modulus:
            names[code] = code and Instrument.PREBORED.value
        else:
            names[code] = instrument.value
    return [names[code] for code in codes]


def slotted_tube_marks(keyed: KeyedGroup) -> list[str]:
    """The standard has no heading for it, so other programs can only say it in words."""
    group, prefix, type_heading = keyed.group, keyed.family.general, f"{keyed.family.key}_TYPE"
    meanings = keyed.file.abbreviations(type_heading)
    types = [f"{code} {meanings.get(code, '')}" for code in group.glance(type_heading)]
    texts = map(". ".join, zip(types, *(group.glance(f"{prefix}_{suffix}") for suffix in ("METH", "REM", "CREM"))))
    marks = group.cells(f"{prefix}_SLOT")
    return ["yes" if (says_yes(mark) if mark else _says_slotted(text)) else "" for mark, text in zip(marks, texts)]


def _says_slotted(text: str) -> bool:
    clauses = re.split(r"[.,;:]", fold(text))
    return any(_SLOTTED.search(clause) and not _NEGATION.search(clause) for clause in clauses)


def tell_of_instruments(table: Table, instruments: Sequence[str], slotted: Sequence[str]) -> None:
    if others := sorted(Instrument(name).label for name in set(instruments) - {"", Instrument.PREBORED.value}):
        table.findings.warn(
            table.place,
            tr(
                "it has tests that are not prebored ({others}). The design rules do not cover them.",
                others=listed(others),
            ),
        )
    table.note_rows(
        [row for row, mark in enumerate(slotted) if mark],
        tr("the test was made in a slotted tube. No correction is made for the tube."),
    )
