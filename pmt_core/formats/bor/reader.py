"""BOR files from LIM loggers: tests, and the calibrations that they link to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

import numpy as np

from ...errors import InputError, unreadable
from ...language import marked, tr, trn
from ...model import Calibration, PressuremeterTest, Probe, Readings
from ...progress import Progress
from ...terms import ReadingState
from ...units import ANGLE, LENGTH, PRESSURE, TIME, VOLUME
from ..files import InputFile, read_bytes
from ..findings import Findings, FoundBoring, FoundProbe, FoundTest
from ..limits import GREATEST_DEPTH
from ..options import ImportOptions
from ..place import Place
from .file import DESCRIPTION, GROUND, PRESSURE_LOSS, VOLUME_LOSS, BorFile, read_bor_file

KIND_NAMES = {
    GROUND: marked("a test"),
    PRESSURE_LOSS: marked("a membrane calibration"),
    VOLUME_LOSS: marked("a tube calibration"),
}


def claims(file: InputFile) -> bool:
    return DESCRIPTION in file.members


def read(files: Sequence[InputFile], options: ImportOptions, findings: Findings, progress: Progress) -> None:
    reader = BorReader(findings)
    for file in progress.over(files):
        with findings.collecting(file.place):
            reader.add(file.path)
    reader.finish()


class BorReader:
    """Reads an import's BOR files together, since one may link to any other."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._files: dict[Path, BorFile] = {}
        self._given: dict[str, Path] = {}
        self._linked: set[Path] = set()

    def add(self, path: Path) -> None:
        self._load(path)
        self._given.setdefault(path.name.casefold(), path)

    def finish(self) -> None:
        given = list(self._files.items())
        for path, file in given:
            with self._findings.collecting(Place(file.name)):
                if file.kind == GROUND:
                    self._read_test(path, file)
                elif file.kind == PRESSURE_LOSS:
                    self._read_probe(path, file)
        for path, file in given:
            if file.kind is None:
                self._findings.warn(Place(file.name), tr("passed over: this BOR file is not from a pressuremeter."))
            elif file.kind == VOLUME_LOSS and path not in self._linked:
                self._findings.warn(
                    Place(file.name), tr("passed over: no membrane calibration links to this tube calibration.")
                )

    def _load(self, path: Path) -> BorFile:
        if path not in self._files:
            self._files[path] = read_bor_file(read_bytes(path), path.name)
        return self._files[path]

    def _readings(self, file: BorFile) -> Readings:
        pressure, volume = file.series("PR60", PRESSURE), file.series("V60", VOLUME)
        if pressure is None or volume is None:
            raise InputError(file.name, tr("it has no readings at 60 s (PR60 and V60). Export the file again."))
        self._findings.rows_read += len(pressure)
        self._findings.note(
            Place(file.name),
            trn(
                "{count} hold read as {kind}.",
                "{count} holds read as {kind}.",
                len(pressure),
                kind=tr(KIND_NAMES[file.kind or GROUND]),
            ),
        )
        return Readings.of(
            pressure, volume=volume, volume_30s=file.series("V30", VOLUME), time=file.series("time", TIME)
        )

    def _calibration(self, file: BorFile) -> Calibration | None:
        readings = self._readings(file)
        is_whole = ~np.isnan(readings.pressure + readings.volume)
        if not is_whole.all():
            self._findings.warn(
                Place(file.name),
                trn("{count} incomplete hold left out.", "{count} incomplete holds left out.", int((~is_whole).sum())),
            )
        pressures, volumes = readings.pressure[is_whole].tolist(), readings.volume[is_whole].tolist()
        return Calibration(tuple(pressures), tuple(volumes)) if pressures else None

    def _read_test(self, path: Path, file: BorFile) -> None:
        depth = file.quantity("test_depth", LENGTH)
        if depth is None or not 0.001 <= depth <= GREATEST_DEPTH:
            raise InputError(
                file.name, tr("it gives no depth below the ground. Set the test's depth and export it again.")
            )
        boring = file.text("borehole_ref")
        if not boring:
            boring = PurePath(file.name).stem
            self._findings.warn(
                Place(file.name),
                tr('it names no boring, so its boring is called "{boring}". Rename it.', boring=boring),
            )
        if linked := self._follow(path, file, PRESSURE_LOSS):
            self._read_probe(linked, self._files[linked])
        test = PressuremeterTest(
            depth,
            self._readings(file),
            ReadingState.RAW,
            probe=PurePath(linked or file.text("pressure_loss_filename")).stem or None,
            gauge_height=file.quantity("cu_height", LENGTH),
            origin=file.name,
        )
        self._findings.tests.append(FoundTest(Place(file.name), boring, test))
        longitude, latitude = file.quantity("position/longitude", ANGLE), file.quantity("position/latitude", ANGLE)
        if longitude is not None and latitude is not None:
            self._findings.borings.append(
                FoundBoring(Place(file.name), boring, degrees=(longitude, latitude), from_logger=True)
            )

    def _read_probe(self, path: Path, file: BorFile) -> None:
        if path in self._linked:
            return
        self._linked.add(path)
        probe = Probe(path.stem, membrane=self._calibration(file))
        if linked := self._follow(path, file, VOLUME_LOSS):
            self._linked.add(linked)
            tube = self._files[linked]
            sizes = [tube.quantity(name, LENGTH) for name in ("calibration_cylinder_diameter", "central_cell_length")]
            diameter, length = (size if size and size > 0 else None for size in sizes)
            probe = replace(probe, tube_diameter=diameter, cell_length=length, system=self._calibration(tube))
        self._findings.probes.append(FoundProbe(Place(file.name), probe))

    def _follow(self, path: Path, file: BorFile, kind: str) -> Path | None:
        link = file.text(f"{kind}_filename")
        if any(mark in link for mark in "/\\:") or link == "..":
            raise InputError(
                file.name,
                tr('its link "{link}" leads out of its folder. Link to a file that lies beside it.', link=link),
            )
        linked = self._find(path, link) if link else None
        if linked is None:
            warning = (
                marked('for {kind} it names "{link}", which is not beside it. Import that calibration too.')
                if link
                else marked("for {kind} it names no file. Import that calibration too.")
            )
            self._findings.warn(Place(file.name), tr(warning, kind=tr(KIND_NAMES[kind]), link=link))
        elif self._load(linked).kind != kind:
            raise InputError(
                file.name,
                tr('its link "{link}" is not {kind}. Link to the right file.', link=link, kind=tr(KIND_NAMES[kind])),
            )
        return linked

    def _find(self, path: Path, link: str) -> Path | None:
        names = (link.casefold(), f"{link.casefold()}.bor")
        if (path.parent / link) in self._files:
            return path.parent / link
        try:
            for neighbour in sorted(path.parent.iterdir()):
                if neighbour.name.casefold() in names and neighbour.is_file():
                    if neighbour not in self._files and neighbour.resolve().parent != path.parent.resolve():
                        raise InputError(
                            path.name, tr('its link "{link}" leads out of its folder. Copy the file there.', link=link)
                        )
                    return neighbour
        except OSError as error:
            raise unreadable(path.parent, error) from error
        return next((self._given[name] for name in names if name in self._given), None)
