"""BOR files from LIM loggers: tests, and the calibrations that they link to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

import numpy as np

from ...errors import InputError
from ...language import tr, trn
from ...model.enumerations import ReadingState, SetAsidePart
from ...model.site import Calibration, PressuremeterTest, Probe, Readings
from ...progress import Progress
from ...units import ANGLE, LENGTH, PRESSURE, TIME, VOLUME, Dimension
from ..account import Remark, sentence
from ..files import InputFile
from ..findings import Findings, FoundBoring, FoundProbe, FoundTest, Lack, Question
from ..limits import GREATEST_DEPTH
from ..options import ImportOptions
from ..place import Place
from ..tables.wording.cell_words import says_yes
from ..tables.wording.numerals import read_numeral
from .file import DESCRIPTION, GROUND, PRESSURE_LOSS, VOLUME_LOSS, BorFile
from .links import KIND_NAMES, BorFiles


def claims(file: InputFile) -> bool:
    return DESCRIPTION in file.members


def read(files: Sequence[InputFile], options: ImportOptions, findings: Findings, progress: Progress) -> None:
    library = BorFiles(files, findings)
    given = [(file.path, loaded) for file in progress.over(files) if (loaded := library.load(file.path))]
    reader = _Reader(library, options, findings)
    for path, file in given:
        if file.kind == GROUND:
            reader.read_test(path, file)
        elif file.kind == PRESSURE_LOSS:
            reader.read_probe(path, file)
    for path, file in given:
        if file.kind is None:
            findings.warn(Place(file.name), tr("passed over: this BOR file is not from a pressuremeter."))
        elif file.kind == VOLUME_LOSS and path not in reader.tubes:
            findings.warn(Place(file.name), tr("passed over: no membrane calibration links to this tube calibration."))
    reader.tell_of_slotted_probes_without_tests()


class _Reader:
    def __init__(self, files: BorFiles, options: ImportOptions, findings: Findings) -> None:
        self._files, self._options, self._findings = files, options, findings
        self._is_slotted: dict[Path, bool] = {}
        """By the membrane calibrations that were read."""
        self._slotted_without_tests: dict[Path, str] = {}
        self.tubes: dict[Path, Calibration | None] = {}

    def read_test(self, path: Path, file: BorFile) -> None:
        place, boring = Place(file.name), self._boring(file)
        depth = self._depth(file)
        readings = self._readings(file) if depth else None
        self._read_position(file, boring)
        if depth is None or readings is None:
            self._findings.lose(boring, SetAsidePart.TEST, depth, place)
            return
        if np.isnan(readings.pressure + readings.volume).any():
            cause = tr("the reading lacks its pressure, or its volume or strain. It is stored, and not reduced.")
            self._findings.gaps.append(Remark(place, cause))
        height = self._quantity(file, "cu_height", LENGTH)
        if height is None and file.text("cu_height"):
            self._findings.lose(boring, SetAsidePart.VALUE, depth, place, f"cu_height {file.text('cu_height')}")
        probe, is_slotted = self._probe_of(path, file)
        if is_slotted := is_slotted or _says_slotted(file):
            self._findings.note(place, tr("the test was made in a slotted tube. No correction is made for the tube."))
        test = PressuremeterTest(
            depth,
            readings,
            ReadingState.RAW,
            probe=probe,
            gauge_height=height,
            origin=place.origin,
            in_slotted_tube=is_slotted,
        )
        self._findings.tests.append(FoundTest(place, boring, test))

    def _answer(self, file: BorFile, meaning: str) -> str:
        return self._options.answers.get(Place(file.name), {}).get(meaning, "").strip()

    def _boring(self, file: BorFile) -> str:
        if boring := file.text("borehole_ref"):
            return boring
        place = Place(file.name)
        if boring := self._answer(file, "boring") or (self._options.boring or "").strip():
            self._findings.note(
                place, sentence('it names no boring, and takes the import\'s, "{boring}".', boring=boring)
            )
            return boring
        boring = PurePath(file.name).stem
        self._findings.ask(Question(Lack.BORING, place))
        self._findings.warn(
            place,
            sentence(
                'it names no boring, so its boring is called "{boring}". Give the boring at import.', boring=boring
            ),
        )
        return boring

    def _depth(self, file: BorFile) -> float | None:
        """A logger writes 0 where the operator typed no depth."""
        place, depth = Place(file.name), self._quantity(file, "test_depth", LENGTH)
        if depth is None and file.text("test_depth"):
            return None
        if not depth and (depth := _metres(self._answer(file, "depth")) or self._options.test_depth):
            said = sentence("it gives no depth, and takes the import's, {depth:g} m.", depth=depth)
            self._findings.note(place, said)
        if not depth:
            cause = tr("it gives no depth below the ground. Import it alone, and give the test's depth.")
            self._findings.set_aside(place, cause, asks=Question(Lack.DEPTH, place))
        elif not 0.001 <= depth <= GREATEST_DEPTH:
            cause = tr(
                "the depth is not between 0 and {most:.0f} m. Give it as a positive distance below the ground.",
                most=GREATEST_DEPTH,
            )
            self._findings.set_aside(place, cause)
        else:
            return depth
        return None

    def _read_position(self, file: BorFile, boring: str) -> None:
        longitude, latitude = (self._quantity(file, f"position/{name}", ANGLE) for name in ("longitude", "latitude"))
        if longitude is not None and latitude is not None:
            found = FoundBoring(Place(file.name), boring, degrees=(longitude, latitude), from_logger=True)
            self._findings.borings.append(found)

    def _probe_of(self, path: Path, file: BorFile) -> tuple[str | None, bool]:
        """The probe's name, by which a missing calibration can come later, and whether it lies in a slotted tube."""
        with self._findings.collecting(Place(file.name)):
            linked = self._files.follow(path, file, PRESSURE_LOSS)
            if linked is None:
                return PurePath(file.text("pressure_loss_filename")).stem or None, False
            self.read_probe(*linked)
            self._slotted_without_tests.pop(linked[0], None)
            return linked[0].stem, self._is_slotted[linked[0]]
        return None, False

    def read_probe(self, path: Path, file: BorFile) -> None:
        if path in self._is_slotted:
            return
        probe, linked = Probe(path.stem, membrane=self._calibration(file)), None
        with self._findings.collecting(Place(file.name)):
            linked = self._files.follow(path, file, VOLUME_LOSS)
        self._is_slotted[path] = _says_slotted(file) or bool(linked and _says_slotted(linked[1]))
        if self._is_slotted[path]:
            self._slotted_without_tests[path] = file.name
        if linked:
            tube_path, tube = linked
            if tube_path not in self.tubes:
                self.tubes[tube_path] = self._calibration(tube)
            names = ("calibration_cylinder_diameter", "central_cell_length")
            sizes = [self._quantity(tube, name, LENGTH) for name in names]
            diameter, length = (size if size and size > 0 else None for size in sizes)
            probe = replace(probe, tube_diameter=diameter, cell_length=length, system=self.tubes[tube_path])
        if probe != Probe(path.stem):
            self._findings.probes.append(FoundProbe(Place(file.name), probe))

    def tell_of_slotted_probes_without_tests(self) -> None:
        for name in self._slotted_without_tests.values():
            said = tr("this probe lies in a slotted tube. Import its tests together with it, so that they say so.")
            self._findings.warn(Place(name), said)

    def _quantity(self, file: BorFile, path: str, dimension: Dimension) -> float | None:
        with self._findings.collecting(Place(file.name)):
            return file.quantity(path, dimension)
        return None

    def _readings(self, file: BorFile) -> Readings | None:
        place = Place(file.name)
        with self._findings.collecting(place):
            pressure, volume = file.series("PR60", PRESSURE), file.series("V60", VOLUME)
            if pressure is None or volume is None or not len(pressure):
                raise InputError(file.name, tr("it has no readings at 60 s (PR60 and V60). Export the file again."))
            others = {}
            for name, variable, dimension in (("volume_30s", "V30", VOLUME), ("time", "time", TIME)):
                with self._findings.collecting(place):
                    others[name] = file.series(variable, dimension)
            self._findings.rows_read += len(pressure)
            kind = tr(KIND_NAMES[file.kind or GROUND])
            said = trn("{count} hold read as {kind}.", "{count} holds read as {kind}.", len(pressure), kind=kind)
            self._findings.note(place, said)
            return Readings.of(pressure, volume=volume, **others)
        return None

    def _calibration(self, file: BorFile) -> Calibration | None:
        readings = self._readings(file)
        if readings is None:
            return None
        is_whole = ~np.isnan(readings.pressure + readings.volume)
        if not is_whole.all():
            self._findings.warn(
                Place(file.name),
                trn("{count} incomplete hold left out.", "{count} incomplete holds left out.", int((~is_whole).sum())),
            )
        pressures, volumes = readings.pressure[is_whole].tolist(), readings.volume[is_whole].tolist()
        return Calibration(tuple(pressures), tuple(volumes)) if pressures else None


def _says_slotted(file: BorFile) -> bool:
    return bool(says_yes(file.text("slotted_tube")))


def _metres(answer: str) -> float | None:
    numeral = read_numeral(answer)
    factor = numeral and LENGTH.factor(numeral.unit or "m")
    return float(numeral.digits) * factor if numeral and factor else None
