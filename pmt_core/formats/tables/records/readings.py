"""Tables of readings."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ....language import tr
from ....model import Array, PressuremeterTest, Readings
from ....progress import Progress
from ....terms import ReadingState
from ....text import fold
from ...findings import FoundTest
from ..wording.cell_words import calibration_named, instrument_named, says_yes
from ..wording.numerals import is_missing
from .keys import choices, has_any, optional, positive_numbers, rows_of_tests, sole
from .table import Table

_STATES = {
    **dict.fromkeys(("raw", "brut", "brute", "brutes"), ReadingState.RAW),
    **dict.fromkeys(("corrected", "corrige", "corrigee", "corrigees"), ReadingState.CORRECTED),
}


def read_readings(table: Table, names: Sequence[str], depths: Array, progress: Progress) -> set[int]:
    progress.reach(0)
    _refuse_calibrations(table)
    columns = ReadingColumns(table)
    progress.reach(0.2)
    probes = [None if is_missing(text) else text for text in table.texts("probe")] if "probe" in table else []
    volumes, heights = optional(positive_numbers(table, "probe_volume")), optional(table.numbers("gauge_height"))
    states = choices(table, "reading_state", lambda text: _STATES.get(fold(text)), tr("Write raw or corrected."))
    instruments = [text or None for text in table.texts("instrument")]
    groups = rows_of_tests(table, names, depths, columns.has_values)
    is_named_by_block = bool(probes) and any(
        len({probes[row] is None for row in rows}) == 2 for rows in groups.values()
    )
    probe = None
    for (name, _), group in progress.part(0.4, 1).over(list(groups.items())):
        for rows in columns.runs(group):
            own_probe = sole(table, "probe", probes, rows)
            if own_probe or not is_named_by_block:
                probe = own_probe
            elif probe:
                table.findings.note(
                    table.place, tr('tests that name no probe take "{probe}" from the rows above.', probe=probe)
                )
            readings, state, corrected = columns.readings(rows)
            test = PressuremeterTest(
                float(depths[rows[0]]),
                readings,
                sole(table, "reading_state", states, rows) or state,
                instrument_named(sole(table, "instrument", instruments, rows) or ""),
                probe,
                sole(table, "probe_volume", volumes, rows),
                sole(table, "gauge_height", heights, rows),
                origin=table.origin,
            )
            table.findings.tests.append(
                FoundTest(table.place_of(rows[0]), name, test, corrected, table_place=table.place)
            )
    return {row for rows in groups.values() for row in rows}


def _refuse_calibrations(table: Table) -> None:
    if "kind" in table:
        cells = table.columns["kind"].cells
        kinds = {cell for cell in set(cells) if calibration_named(cell)}
        rows = [row for row, cell in enumerate(cells) if cell in kinds]
        table.refuse_rows(rows[:1], tr("this is a calibration among tests. Put calibrations in a table with no depth."))


class ReadingColumns:
    """A table's raw and corrected readings, to be cut into tests."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.has_values = has_any(
            table, "pressure", "volume", "radial_strain", "corrected_pressure", "corrected_volume"
        )
        self._steps = self._whole_steps()
        is_clock = "time" in table and any(":" in cell for cell in table.columns["time"].numerals)
        self._times = table.numbers("" if is_clock else "time")
        marks = choices(table, "ignored", says_yes, tr("Write yes or no."))
        self._ignored = np.array([1.0 if mark else np.nan for mark in marks])
        self._values = {
            name: table.numbers(name)
            for name in ("pressure", "volume", "volume_30s", "radial_strain", "corrected_pressure", "corrected_volume")
        }
        creep = table.numbers("creep_volume")
        at_30s = self._values["volume_30s"]
        self._values["volume_30s"] = at_30s = np.where(np.isnan(at_30s), self._values["volume"] - creep, at_30s)
        self._creep = np.where(np.isnan(creep), self._values["volume"] - at_30s, creep)
        self._has_corrected = has_any(table, "corrected_pressure", "corrected_volume")
        self._says_raw = table.holds_raw_readings or any(
            table.columns[name].heading.says_raw for name in ("pressure", "volume") if name in table
        )

    def _whole_steps(self) -> Array:
        """The file's own numbers, which are only a convenience: any that is odd is left out."""
        if "step" not in self._table:
            return np.full(len(self._table), np.nan)
        texts = self._table.texts("step")
        steps = {text: int(text) if text.isdecimal() and len(text) < 10 else np.nan for text in set(texts)}
        return np.array([steps[text] for text in texts], dtype=float)

    def _are_numbered(self, rows: Sequence[int]) -> bool:
        steps = self._steps[rows].tolist()
        return not math.isnan(sum(steps)) and len(set(steps)) == len(steps)

    def runs(self, rows: list[int]) -> list[list[int]]:
        """Rows at one depth are two tests if another test lies between them, or if their numbers start again."""
        if self._are_numbered(rows):
            return [sorted(rows, key=self._steps.__getitem__)]
        starts = [
            position + 1
            for position in np.flatnonzero((np.diff(rows) > 1) | (np.diff(self._steps[rows]) < 0)).tolist()
            if self._steps[rows[position + 1]] < self._steps[rows[position]]
            or self.has_values[rows[position] + 1 : rows[position + 1]].any()
        ]
        return [rows[start:end] for start, end in zip([0, *starts], [*starts, len(rows)])]

    def readings(self, rows: list[int]) -> tuple[Readings, ReadingState | None, Readings | None]:
        """A test's readings, their state, and their corrected form if the table has both."""
        index = np.array(rows)
        values = {name: column[index] for name, column in self._values.items()}
        shared = {
            "time": self._times[index],
            "ignored": self._ignored[index],
            "step": self._steps[index] if self._are_numbered(rows) else np.arange(1.0, len(rows) + 1),
        }
        plain = {name: values[name] for name in ("pressure", "volume", "volume_30s", "radial_strain")}
        if not self._has_corrected[index].any():
            return Readings(**plain, **shared), ReadingState.RAW if self._says_raw else None, None
        given = {name for name, column in values.items() if not np.isnan(column).all()}
        raw = Readings(**plain, **shared) if {"pressure", "volume"} <= given else None
        has_corrected_size = "corrected_volume" in given or ("radial_strain" in given and "volume" not in given)
        if "corrected_pressure" not in given or not has_corrected_size:
            if raw:
                return raw, ReadingState.RAW, None
            self._table.findings.warn(
                self._table.place, tr("only one of pressure and volume is said to be corrected. Both are taken to be.")
            )
        volume = values["corrected_volume" if "corrected_volume" in given else "volume"]
        # Creep is a difference at one pressure, which the correction leaves as it is.
        at_30s = volume - self._creep[index]
        pressure = values["corrected_pressure" if "corrected_pressure" in given else "pressure"]
        strain = None if raw else values["radial_strain"]
        corrected = Readings.of(pressure, volume=volume, volume_30s=at_30s, radial_strain=strain, **shared)
        return (raw, ReadingState.RAW, corrected) if raw else (corrected, ReadingState.CORRECTED, None)
