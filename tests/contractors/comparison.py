"""Every way in which an imported site differs from a workbook's truth, whatever the import said of it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from osgeo import osr

from pressuremeter.pmt_core.model import site as model
from pressuremeter.pmt_core.model.enumerations import ReadingState

from . import Workbook
from .job import Boring, Calibration, FieldTest
from .sheets import Place
from .slips import Kind, Slip, stored_columns

DEPTH_TOLERANCE = 0.002
# Enough for a value taken from the column in the second unit, or converted by a rounder factor.
RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 5e-4, 0.011
DEGREE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Fault:
    text: str
    topic: str
    """What a warning must speak of, to be about this fault: a key of `judge.TOPICS`."""
    subject: object
    places: list[Place]
    is_absence: bool = False
    """Something is missing, as against stored wrongly."""
    is_optional: bool = False
    boring: str | None = None


def faults_in(site: model.Site, workbook: Workbook) -> list[Fault]:
    return list(_Comparison(site, workbook).faults())


def _is_close(stored: float | None, true: float, tolerance: float = ABSOLUTE_TOLERANCE) -> bool:
    return stored is not None and math.isclose(stored, true, rel_tol=RELATIVE_TOLERANCE, abs_tol=tolerance)


def _is_at(stored: float, true: float) -> bool:
    return abs(stored - true) <= DEPTH_TOLERANCE


def _is_empty(test: model.PressuremeterTest) -> bool:
    return not len(test.readings) and test.reported is None


def _same_name(stored: str, true: str) -> bool:
    return stored.strip().casefold() == true.casefold()


class _Comparison:
    def __init__(self, site: model.Site, workbook: Workbook) -> None:
        self.site, self.job, self.workbook = site, workbook.job, workbook
        self.unmatched = [(boring, test) for boring in site.borings for test in boring.tests if not _is_empty(test)]

    def places(self, subject: object, *aspects: object) -> list[Place]:
        return [place for aspect in aspects for place in self.workbook.places.get((subject, aspect), [])]

    def slip_at(self, subject: object, *kinds: Kind) -> Slip | None:
        return next((slip for slip in self.workbook.slips if slip.kind in kinds and subject in slip.subjects), None)

    def faults(self) -> Iterator[Fault]:
        matches, known = self._matches(), []
        for boring in self.job.borings:
            holders = [matches[test][0] for test in boring.tests if test in matches]
            named = [one for one in self.site.borings if _same_name(one.name, boring.name)]
            known += named + holders
            for test in boring.tests:
                yield from self._test(boring, test, *matches.get(test, (None, None)))
            if named or holders:
                yield from self._boring(boring, (named or holders)[0])
        for holder, stored in self.unmatched:
            text = f"a test that the workbook does not hold is stored in {holder.name} at {stored.depth:g} m"
            sheets = {place.sheet for places in self.workbook.places.values() for place in places}
            places = [Place(sheet, None, "") for sheet in sheets if f'"{sheet}"' in (stored.origin or "")]
            yield Fault(text, "depth", None, places)
            known.append(holder)
        for stored in self.site.borings:
            if not any(stored is one for one in known):
                places = [place for boring in self.job.borings for place in self.places(boring, "name")]
                yield Fault(
                    f'a boring "{stored.name}" is stored that the workbook does not hold', "boring", None, places
                )

    def _matches(self) -> dict[FieldTest, tuple[model.Boring, model.PressuremeterTest]]:
        """Each true test with its stored one: the one in its place, or else one that holds its values."""

        def is_in_place(boring, test, holder, stored):
            return _same_name(holder.name, boring.name) and _is_at(stored.depth, test.depth)

        def has_its_values(boring, test, holder, stored):
            if stored.reported:
                return any(
                    _is_close(getattr(stored.reported, name), test.results[name]) for name in self.job.reported[:2]
                )
            last = [values[-1] for values in test.columns.values()]
            ends = (stored.readings.pressure[-1], stored.readings.volume[-1])
            return all(any(_is_close(end, value) for value in last) for end in ends if not math.isnan(end))

        matches = {}
        for is_match in (is_in_place, has_its_values):
            for boring in self.job.borings:
                for test in (test for test in boring.tests if test not in matches):
                    index = next((i for i, one in enumerate(self.unmatched) if is_match(boring, test, *one)), None)
                    if index is not None:
                        matches[test] = self.unmatched.pop(index)
        return matches

    def _test(self, boring: Boring, test: FieldTest, holder, stored) -> Iterator[Fault]:
        name = f"{boring.name} at {test.depth:g} m"
        if stored is None:
            places = self.places(test, "depth", *test.columns, *test.results) + self.places(boring, "name")
            own_sheet = self.places(test, 0)[0].sheet
            places = [place for place in places if place.sheet == own_sheet]
            yield Fault(f"{name} is missing", "test", test, places, is_absence=True)
            return
        if not _same_name(holder.name, boring.name):
            places = self.places(boring, "name") + self.places(test, 0)[:1]
            yield Fault(f'{name} is stored in boring "{holder.name}"', "boring", test, places)
        if not _is_at(stored.depth, test.depth):
            yield Fault(f"{name} is stored at {stored.depth:g} m", "depth", test, self.places(test, "depth"))
        if self.job.habits.reports_results:
            yield from self._results(name, test, stored)
        else:
            yield from self._readings(name, test, stored)
            yield from self._corrections(name, test, stored)
            yield from self._equipment(name, test, stored)

    def _value(self, name: str, subject, aspect: str, stored, true, boring: str | None = None) -> Iterator[Fault]:
        """For a value that an import can do without."""
        if stored is None if true is None else _is_close(stored, true, DEPTH_TOLERANCE):
            return
        text = f"{name}: {aspect} is {'missing' if stored is None else stored}, and should be {true}"
        yield Fault(text, aspect, subject, self.places(subject, aspect), stored is None, stored is None, boring)

    def _results(self, name: str, test: FieldTest, stored: model.PressuremeterTest) -> Iterator[Fault]:
        result, slip = stored.reported, self.slip_at(test, Kind.MISTYPED_RESULT)
        if result is None or len(stored.readings):
            yield Fault(f"{name}: its results are stored as readings", "result", test, self.places(test, "modulus"))
            return
        for aspect, true in test.results.items():
            value = getattr(result, aspect)
            is_given = aspect in self.job.reported and not (slip and slip.aspect == aspect)
            if not _is_close(value, true) and (is_given or value is not None):
                text = f"{name}: {aspect} is {'missing' if value is None else value}, and should be {true:g}"
                places = self.places(test, *([aspect] if is_given else self.job.reported))
                yield Fault(text, "result", test, places, value is None, value is None)
        has_limit = result.limit_pressure is not None or result.net_limit_pressure is not None
        bounds = (result.limit_is_lower_bound, result.modulus_is_lower_bound, result.creep_is_lower_bound)
        if has_limit and bounds != (test.limit_is_lower_bound, False, False):
            yield Fault(
                f"{name}: a lower bound is lost or made up", "result", test, self.places(test, *self.job.reported)
            )
        if result.reload_modulus is not None:
            yield Fault(f"{name}: a reload modulus is made up", "result", test, self.places(test, "modulus"))

    def _stored_calibrations(self, stored: model.PressuremeterTest) -> list[model.Calibration | None]:
        probe = self.site.probe_of(stored)
        return [probe.membrane, probe.system] if probe else [None, None]

    def _readings(self, name: str, test: FieldTest, stored: model.PressuremeterTest) -> Iterator[Fault]:
        readings = stored.readings
        pressure, expansion = stored_columns(self.job, all(self._stored_calibrations(stored)))
        columns = {
            pressure: readings.pressure,
            expansion: readings.radial_strain if expansion == "strain" else readings.volume,
        }
        has_30s, has_strain = (not all(map(math.isnan, one)) for one in (readings.volume_30s, readings.radial_strain))
        if has_strain:
            columns["strain"] = readings.radial_strain
        if has_30s:
            columns["volume_30s"] = readings.volume_30s
        elif self.job.gives_volume_30s and expansion == "volume":
            yield Fault(
                f"{name}: the 30 s volumes are missing", "volume", test, self.places(test, "volume_30s"), True, True
            )
        true = dict(test.columns)
        if expansion == "corrected_volume":
            # Beside corrected volumes, 30 s volumes are right only if they leave the creep as it was read.
            late, early = test.columns["volume"], test.columns["volume_30s"]
            true["volume_30s"] = [v - (v60 - v30) for v, v60, v30 in zip(true[expansion], late, early)]
        yield from self._columns(name, test, columns, true)
        if any(flag == 1 for flag in readings.ignored):
            yield Fault(f"{name}: readings are marked as invalid", "reading", test, self.places(test, pressure))

    def _columns(self, name: str, subject, stored: dict, true: dict, topic: str | None = None) -> Iterator[Fault]:
        slip = self.slip_at(subject, Kind.MISTYPED_READING, Kind.BLANK_FIRST_PRESSURE)
        for aspect, values in stored.items():
            indices, places = list(range(len(true[aspect]))), self.places(subject, aspect)
            tolerance = 1e-4 if aspect == "strain" else ABSOLUTE_TOLERANCE
            if slip and len(values) == len(indices) - 1:
                indices.remove(slip.index)
            if len(values) != len(indices):
                is_part = all(any(_is_close(one, right, tolerance) for right in true[aspect]) for one in values)
                text = f"{name}: {len(values)} readings are stored of {len(indices)}"
                yield Fault(text, topic or "reading", subject, places, is_absence=is_part)
                return
            for index, value in zip(indices, values):
                is_lost = math.isnan(value)
                is_slip = slip and (slip.aspect, slip.index) == (aspect, index)
                if not _is_close(value, true[aspect][index], tolerance) and not (is_lost and is_slip):
                    text = f"{name}: {aspect} {index + 1} is {value:g}, and should be {true[aspect][index]:g}"
                    own_topic = "pressure" if "pressure" in aspect else "volume"
                    yield Fault(text, topic or own_topic, subject, places, is_absence=is_lost)
                    break

    def _corrections(self, name: str, test: FieldTest, stored: model.PressuremeterTest) -> Iterator[Fault]:
        calibrations, state = self._stored_calibrations(stored), stored.reading_state
        is_taken_as_corrected = state is ReadingState.CORRECTED or (state is None and not any(calibrations))
        is_raw = test.membrane is not None and stored_columns(self.job, all(calibrations))[0] == "pressure"
        own_places = self.places(test, "calibration") + self.places(test, 0)[:1]
        if is_raw and is_taken_as_corrected:
            places = own_places + [place for one in (test.membrane, test.system) for place in self._places_of(one)]
            yield Fault(f"{name}: raw readings would be taken as corrected", "calibration", test, places, True)
        if not is_raw and not is_taken_as_corrected:
            yield Fault(f"{name}: corrected readings would be taken as raw", "calibration", test, own_places)
        for true, found in zip((test.membrane, test.system), calibrations):
            if true is None and found:
                yield Fault(f"{name}: a calibration is made up", "calibration", test, own_places)
            elif found:
                what, columns = f"{name}, {true.kind} calibration", {"pressure": found.pressure, "volume": found.volume}
                for fault in self._columns(what, true, columns, true.columns, "calibration"):
                    yield Fault(fault.text, fault.topic, true, own_places + self._places_of(true), fault.is_absence)
            elif true and self.job.habits.curve != "corrected":
                text = f"{name}: its {true.kind} calibration is missing"
                yield Fault(text, "calibration", true, own_places + self._places_of(true), is_absence=True)

    def _places_of(self, calibration: Calibration) -> list[Place]:
        return self.places(calibration, "kind", "pressure", "volume")

    def _equipment(self, name: str, test: FieldTest, stored: model.PressuremeterTest) -> Iterator[Fault]:
        probe = self.site.probe_of(stored)
        cell_volume = stored.cell_volume or (probe.cell_volume if probe else None)
        if cell_volume is not None or self.job.habits.curve != "strain":
            for fault in self._value(name, test.probe, "cell_volume", cell_volume, test.probe.cell_volume):
                fault.places.extend(self.places(test, 0)[:1])
                yield fault
        yield from self._value(name, self.job, "gauge_height", stored.gauge_height, self.job.gauge_height)
        if probe and probe.tube_diameter is not None:
            yield from self._value(name, test.probe, "tube_diameter", probe.tube_diameter, test.probe.tube_diameter)

    def _boring(self, boring: Boring, stored: model.Boring) -> Iterator[Fault]:
        for aspect in ("water_depth", "ground_level"):
            yield from self._value(
                boring.name, boring, aspect, getattr(stored, aspect), getattr(boring, aspect), stored.name
            )
        if not self._is_in_position(stored.position, boring.position):
            text, is_absent = (
                f"{boring.name}: position is {stored.position}, and should be {boring.position}",
                not stored.position,
            )
            yield Fault(text, "position", boring, self.places(boring, "position"), is_absent, is_absent, stored.name)
        yield from self._strata(boring, stored)

    def _is_in_position(self, stored: tuple | None, true: tuple | None) -> bool:
        if stored is None or true is None:
            return stored == true
        is_grid = self.job.habits.position == "grid"
        systems = [osr.SpatialReference(), osr.SpatialReference()]
        for system, name in zip(systems, (self.site.crs_wkt or self.job.crs, self.job.crs if is_grid else "EPSG:4326")):
            system.SetFromUserInput(name)
            system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        as_written = osr.CoordinateTransformation(*systems).TransformPoint(*stored)[:2]
        return math.dist(as_written, true) <= (0.02 if is_grid else DEGREE_TOLERANCE)

    def _strata(self, boring: Boring, stored: model.Boring) -> Iterator[Fault]:
        unmatched = list(stored.strata)
        for stratum in boring.strata:
            name, slip = f"{boring.name}, {stratum.soil} from {stratum.top:g} m", self.slip_at(stratum, Kind.OVERLAP)
            tops, bases = [stratum.top], [stratum.base]
            if slip:
                # Either of the two depths may stand for the boundary, and one of the two strata may be set aside.
                upper, lower = slip.subjects
                (bases if stratum is upper else tops).append(self.job.mistakes[lower, "top", None])
            matching = (
                one
                for one in unmatched
                if any(_is_at(one.top, top) for top in tops) and any(_is_at(one.base, base) for base in bases)
            )
            found = next(matching, None)
            if found is None:
                if not (slip and len(stored.strata) == len(boring.strata) - 1):
                    places = self.places(stratum, "depths", "soil")
                    yield Fault(f"{name} is missing", "strata", stratum, places, is_absence=True, is_optional=True)
                continue
            unmatched.remove(found)
            if found.soil is None or found.soil.value != stratum.soil:
                text = f"{name} is stored as {found.soil and found.soil.value}"
                yield Fault(text, "strata", stratum, self.places(stratum, "soil"), is_absence=found.soil is None)
        for one in unmatched:
            places = [place for stratum in boring.strata for place in self.places(stratum, "depths")]
            yield Fault(
                f"{boring.name}: a stratum from {one.top:g} to {one.base:g} m is made up", "strata", None, places
            )
