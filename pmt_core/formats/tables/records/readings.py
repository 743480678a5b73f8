"""Tables of readings."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from ....language import tr
from ....model.enumerations import CalibrationKind, ReadingState, SetAsidePart
from ....model.site import Array, PressuremeterTest, Readings
from ....progress import Progress
from ....text import fold
from ...account import Remark
from ...findings import FoundTest
from ..wording.cell_words import calibration_named, instrument_named, says_yes
from ..wording.numerals import is_missing
from .calibrations import cited_texts
from .keys import choices, has_any, lose_tests_without_depth, optional, positive_numbers, rows_of_tests, sole
from .table import UNREADABLE, Table

_PRESSURES, _SIZES = ("pressure", "corrected_pressure"), ("volume", "corrected_volume", "radial_strain")
_FEWEST_READINGS = 3
_MOST_LOSSES_KEPT = 5
"""The site keeps this many set-aside readings for one test. The import's account names every row."""
_STATES = {
    **dict.fromkeys(("raw", "brut", "brute", "brutes"), ReadingState.RAW),
    **dict.fromkeys(("corrected", "corrige", "corrigee", "corrigees"), ReadingState.CORRECTED),
}


def read_readings(table: Table, names: Sequence[str], depths: Array, progress: Progress) -> set[int]:
    progress.reach(0)
    columns = ReadingColumns(table, depths, _calibration_rows(table))
    progress.reach(0.2)
    probes = _given(table.texts("probe"), lambda text: not is_missing(text) and text != UNREADABLE)
    volumes, heights = optional(positive_numbers(table, "probe_volume")), optional(table.numbers("gauge_height"))
    states = choices(table, "reading_state", lambda text: _STATES.get(fold(text)), tr("Write raw or corrected."))
    instruments = _given(table.texts("instrument"), bool)
    slotted, cited = table.texts("slotted_tube"), {kind: cited_texts(table, kind) for kind in CalibrationKind}
    groups = rows_of_tests(table, names, depths, columns.is_reading)
    is_named_by_block = (
        "probe" in table
        and None in probes
        and any(len({probes[row] is None for row in rows}) == 2 for rows in groups.values())
    )
    probe, read, origin = None, set(), table.place.origin
    for (name, _), group in progress.part(0.4, 1).over(list(groups.items())):
        for rows in columns.runs(group):
            own_probe = sole(table, "probe", probes, rows)
            if own_probe or not is_named_by_block:
                probe = own_probe
            elif probe:
                table.findings.note(
                    table.place, tr('tests that name no probe take "{probe}" from the rows above.', probe=probe)
                )
            depth = float(depths[rows[0]])
            if not columns.survives(name, depth, rows):
                continue
            readings, state, corrected = columns.readings(rows)
            test = PressuremeterTest(
                depth,
                readings,
                sole(table, "reading_state", states, rows) or state,
                instrument_named(sole(table, "instrument", instruments, rows) or ""),
                probe,
                sole(table, "probe_volume", volumes, rows),
                sole(table, "gauge_height", heights, rows),
                origin=origin,
                in_slotted_tube=bool(slotted[rows[0]] and says_yes(slotted[rows[0]])),
            )
            cites = tuple((kind, texts[rows[0]]) for kind, texts in cited.items() if texts[rows[0]])
            table.findings.tests.append(FoundTest(table.place_of(rows[0]), name, test, corrected, cites=cites))
            read.update(rows)
    _lose_rows_without_depth(table, names, depths, columns.is_reading)
    read.difference_update(table.broken)
    return read


def _given(texts: Sequence[str], is_given: Callable[[str], bool]) -> list[str | None]:
    given = {text: text for text in set(texts) if is_given(text)}
    return list(map(given.get, texts)) if given else [None] * len(texts)


def _calibration_rows(table: Table) -> Array:
    """Sets aside calibration rows among the readings, with the rows beneath them that give no depth."""
    is_calibration = np.zeros(len(table), dtype=bool)
    if "kind" in table:
        cells, lacks_depth = table.columns["kind"].cells, table.is_blank("depth")
        kinds = {cell for cell in set(cells) if calibration_named(cell)}
        for row, cell in enumerate(cells):
            is_calibration[row] = cell in kinds or (not cell and lacks_depth[row] and is_calibration[row - 1])
    if is_calibration.any():
        cause = tr("this is a calibration among tests. Put calibrations in a table with no depth.")
        table.set_aside(np.flatnonzero(is_calibration), cause)
        table.findings.files_with_unread_calibrations.add(table.place.file)
    return is_calibration


def _lose_rows_without_depth(table: Table, names: Sequence[str], depths: Array, is_reading: Array) -> None:
    """A row with no depth that stands between two readings of a test is a reading of that test."""
    is_lost = is_reading & ~np.isfinite(depths)
    for row in np.flatnonzero(is_lost[1:-1]) + 1:
        if names[row - 1] and names[row - 1] == names[row + 1] and depths[row - 1] == depths[row + 1] < np.inf:
            place, content = table.place_of(row), table.content_of(row)
            table.findings.lose(names[row - 1], SetAsidePart.READING, float(depths[row - 1]), place, content)
            is_lost[row] = False
    lose_tests_without_depth(table, names, depths, is_lost)


class ReadingColumns:
    """A table's raw and corrected readings, to be cut into tests."""

    def __init__(self, table: Table, depths: Array, is_excluded: Array) -> None:
        self._table = table
        has_pressure, has_size = has_any(table, *_PRESSURES), has_any(table, *_SIZES)
        self._is_whole = has_pressure & has_size
        # A column that is set aside whole costs nothing where another, such as volume for strain, stands in.
        needed = [name for name in (*_PRESSURES, *_SIZES) if not np.isnan(table.numbers(name)).all()]
        self._is_spoiled = np.where(self._is_whole, table.spoiled("", *needed), table.spoiled(*_PRESSURES, *_SIZES))
        self.is_reading = (has_pressure | has_size | self._is_spoiled) & ~is_excluded
        if {"pressure", "volume", "corrected_pressure", "corrected_volume"} <= set(needed):
            is_half = np.logical_or(*(table.is_blank(p) != table.is_blank(v) for p, v in zip(_PRESSURES, _SIZES)))
            cause = tr("a raw or a corrected cell is blank. The reading is left out if those are the ones used.")
            table.warn_rows(np.flatnonzero(is_half & self._is_whole), cause)
        self._parts_runs = self.is_reading & np.isfinite(depths)
        self._steps = self._whole_steps()
        is_clock = "time" in table and any(":" in cell for cell in table.columns["time"].numerals)
        self._times = table.numbers("" if is_clock else "time")
        marks = choices(table, "ignored", says_yes, tr("Write yes or no."))
        self._ignored = np.where(np.array(marks, dtype=bool), 1.0, np.nan)
        self._values = {
            name: table.numbers(name)
            for name in ("pressure", "volume", "volume_30s", "radial_strain", "corrected_pressure", "corrected_volume")
        }
        creep = table.numbers("creep_volume")
        at_30s = self._values["volume_30s"]
        self._values["volume_30s"] = at_30s = np.where(np.isnan(at_30s), self._values["volume"] - creep, at_30s)
        self._creep = np.where(np.isnan(creep), self._values["volume"] - at_30s, creep)
        self._has_corrected = has_any(table, "corrected_pressure", "corrected_volume").tolist()
        self._is_sound = (self._is_whole & ~self._is_spoiled).tolist()
        self._goes_on = self._rows_that_go_on(needed).tolist()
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

    def _rows_that_go_on(self, filled_columns: Sequence[str]) -> Array:
        """Whether the next row plainly begins no new test: its number does not fall, and nor does the curve."""
        rises = np.zeros(len(self._table), dtype=bool)
        for names in (_PRESSURES, _SIZES):
            if name := next((name for name in names if name in filled_columns), None):
                rises |= np.diff(self._values[name], append=np.nan) >= 0
        return rises & ~(np.diff(self._steps, append=np.nan) < 0)

    def _are_numbered(self, rows: Sequence[int]) -> bool:
        if "step" not in self._table:
            return False
        steps = self._steps[rows].tolist()
        return not math.isnan(sum(steps)) and len(set(steps)) == len(steps)

    def runs(self, rows: list[int]) -> list[list[int]]:
        """Rows at one depth are two tests if another test lies between them, or if they start again."""
        if self._are_numbered(rows):
            return [sorted(rows, key=self._steps.__getitem__)]
        if rows[-1] - rows[0] == len(rows) - 1 and all(self._goes_on[rows[0] : rows[-1]]):
            return [rows]
        starts = [
            position + 1
            for position in np.flatnonzero((np.diff(rows) > 1) | (np.diff(self._steps[rows]) < 0)).tolist()
            if self._steps[rows[position + 1]] < self._steps[rows[position]]
            or self._parts_runs[rows[position] + 1 : rows[position + 1]].any()
        ]
        starts = sorted({*starts, *self._restarts(rows)})
        return [rows[start:end] for start, end in zip([0, *starts], [*starts, len(rows)])]

    def _restarts(self, rows: list[int]) -> list[int]:
        """Where the probe is suddenly as it was at first, and stays low. An unloading comes down by steps."""
        if len(rows) < 2 * _FEWEST_READINGS:
            return []
        is_restart = np.ones(len(rows) - 2, dtype=bool)
        for names in (_PRESSURES, _SIZES):
            values = next((own for name in names if not np.isnan(own := self._values[name][rows]).all()), None)
            if values is None:
                return []
            gained = values - np.nanmin(values)
            before = np.fmax.accumulate(gained)[:-2]
            is_restart &= (gained[:-2] > 0.5 * before) & ~(gained[1:-1] > 0.15 * before) & ~(gained[2:] > 0.75 * before)
        starts = (np.flatnonzero(is_restart) + 1).tolist()
        return [start for start in starts if _FEWEST_READINGS <= start <= len(rows) - _FEWEST_READINGS]

    def survives(self, boring: str, depth: float, rows: list[int]) -> bool:
        """Whether the test keeps any readings. What it loses is recorded."""
        if all(map(self._is_sound.__getitem__, rows)):
            return True
        table, index = self._table, np.array(rows)
        is_whole, is_spoiled = self._is_whole[index], self._is_spoiled[index]
        survives = bool(is_whole.any() or not is_spoiled.any())
        for row in index[is_spoiled][: _MOST_LOSSES_KEPT if survives else 1].tolist():
            part = SetAsidePart.READING if survives else SetAsidePart.TEST
            table.findings.lose(boring, part, depth, table.place_of(row), table.content_of(row))
        if len(halves := index[~is_whole & ~is_spoiled]):
            cause = tr("the reading lacks its pressure, or its volume or strain. It is stored, and not reduced.")
            table.findings.gaps.append(Remark(table.place, cause, table.numbers_of(halves)))
        return survives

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
        if not any(map(self._has_corrected.__getitem__, rows)):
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
