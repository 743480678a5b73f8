"""Workbooks of field readings and calibrations."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from .job import Boring, Calibration, FieldTest, Job, Probe
from .sheets import Block, Cell, Sheet, beneath, beside
from .template import Column, Field, Template
from .units import MILLIMETRE, Unit
from .voice import Voice

UNNAMED_SHEETS = {"en": "Sheet", "fr": "Feuil"}


def sheets_of_readings(job: Job, voice: Voice, rng: Random) -> list[Sheet]:
    return FieldBook(job, voice, rng).sheets()


class FieldBook(Template):
    def __init__(self, job: Job, voice: Voice, rng: Random) -> None:
        super().__init__(job, voice, rng)
        self.habits = job.habits
        self.has_cover = self.habit("cover", 0.25)
        self.boring_is_on_cover = self.has_cover and len(job.borings) == 1 and self.habit("boring on cover", 0.5)
        self.has_positions_sheet = (
            self.habits.position != "none" and not self.boring_is_on_cover and self.habit("positions sheet", 0.5)
        )
        places = ["tests"] * 3 + ["cover"] * 2 * (self.has_cover and len(job.probes) == 1)
        self.cell_volume_is_on = self.choice("cell volume", places + ["calibrations"] * bool(job.calibrations))
        self.names_probe = len(job.probes) > 1 or self.habit("names probe", 0.65)
        self.cites_calibrations = self.habits.calibrations == "by reference" or (
            bool(job.calibrations) and voice.knows("membrane_reference") and self.habit("cites calibrations", 0.3)
        )

    def sheets(self) -> list[Sheet]:
        lay_out = {
            "sheet per test": self._sheet_per_test,
            "stacked": self._sheet_per_boring,
            "side by side": self._sheet_per_boring,
            "long table": self._long_table,
        }[self.habits.layout]
        parts = [self._calibration_sheets(), lay_out(), [self.positions_sheet()] if self.has_positions_sheet else []]
        parts = self.in_own_order(list(enumerate(parts)), lambda part: part[0], 0.6)
        return self._cover() + [sheet for _, sheets in parts for sheet in sheets]

    def _cover(self) -> list[Sheet]:
        if not self.has_cover:
            return []
        fields, boring = [], self.job.borings[0]
        if self.boring_is_on_cover:
            fields += [self.name_field(boring), *self.boring_fields(boring)]
        if self.cell_volume_is_on == "cover":
            fields += self._probe_fields(self.job.probes[0], (), with_volume=True)
        return [self.cover_sheet(fields)]

    def _about_boring(self, boring: Boring) -> list[Field]:
        is_only_on_cover = self.boring_is_on_cover and self.habit("boring only on cover", 0.5)
        name = [] if is_only_on_cover else [self.name_field(boring)]
        return name + ([] if self.boring_is_on_cover or self.has_positions_sheet else self.boring_fields(boring))

    def _about_equipment(self, *tests: FieldTest) -> list[Field]:
        """For tests that share it."""
        first, facts = tests[0], tuple((test, "calibration") for test in tests)
        fields = self._probe_fields(first.probe, facts, with_volume=self.cell_volume_is_on == "tests")
        if self.cites_calibrations:
            fields += [
                Field(f"{one.kind}_reference", one.reference, None, facts) for one in (first.membrane, first.system)
            ]
        if self.job.gauge_height is not None:
            fields.append(
                Field("gauge_height", self.job.gauge_height, self.units.length, ((self.job, "gauge_height"),))
            )
        return fields

    def _probe_fields(self, probe: Probe, facts: tuple, with_volume: bool) -> list[Field]:
        name = Field("probe", probe.name, None, facts)
        volume = Field("cell_volume", probe.cell_volume, self.units.cell_volume, ((probe, "cell_volume"),))
        return [name] * self.names_probe + [volume] * with_volume

    def _depth_field(self, test: FieldTest) -> Field:
        depth = self.job.mistakes.get((test, "depth", None), test.depth)
        return Field("depth", depth, self.units.length, ((test, "depth"),))

    def _about_test(self, test: FieldTest, number: int) -> list[Field]:
        return [self._depth_field(test), *self.distractors(test_number=(number,)), *self.hole_distractors(test.depth)]

    def _sheet_per_test(self) -> list[Sheet]:
        sheets, by_depth = [], self.habits.names_sheets_by_depth
        has_depth_cell = not by_depth or self.job.mistakes or self.habit("depth cell", 0.88)
        for boring in self.job.borings:
            for number, test in enumerate(self.job.written_tests(boring), 1):
                fields = self.job_fields() + self._about_boring(boring)
                fields += self._about_test(test, number) if has_depth_cell else []
                labels = self.labels(fields + self._about_equipment(test))
                table = self.table(self._reading_columns([test]))
                body = [beside(labels, table)] if self.habit("labels to the left", 0.05) else [labels, table]
                name = self._test_sheet_name(boring, test, number)
                sheets.append(
                    self.sheet(name, self.title(), *body, self._remarks(), facts=((test, "depth"),) * by_depth)
                )
        return sheets

    def _test_sheet_name(self, boring: Boring, test: FieldTest, number: int) -> str:
        if self.habits.names_sheets_by_depth:
            patterns = ["{boring} {depth}", "{boring}_{depth}", "{boring} - {depth}"] * (not boring.name.isdigit())
            alone = ["{depth}", "{test} {depth}"] * (len(self.job.borings) == 1)
            patterns = patterns + alone or ["B{boring} at {depth}"]
        else:
            patterns = ["{boring} {test} {number}", "{boring}-T{number}"]
            patterns += ["{test} {number}", "T{number}"] * (len(self.job.borings) == 1)
        return self.choice("sheet names", patterns).format(
            boring=boring.name, depth=self.short_depth(test.depth), test=self.voice.say("test_sheet"), number=number
        )

    def _remarks(self) -> Block:
        if not self.voice.knows("remarks") or not self.habit("remarks", 0.2):
            return []
        return [
            [],
            [
                Cell(self.voice.say("remarks") + self.voice.colon),
                Cell("RAS" if self.voice.language == "fr" else "None"),
            ],
        ]

    def _sheet_per_boring(self) -> list[Sheet]:
        sheets, repeats_everything = [], self.habit("repeats the whole form", 0.35)
        shares_equipment = self.habits.calibrations in ("none", "one pair") and not repeats_everything
        for boring in self.job.borings:
            tests, blocks = self.job.written_tests(boring), []
            common = self.job_fields() + self._about_boring(boring)
            for number, test in enumerate(tests, 1):
                fields = [] if shares_equipment else self._about_equipment(test)
                if repeats_everything:
                    head = self.labels(common + self._about_test(test, number) + fields)
                elif self.voice.knows("test_caption") and self.habit("captions", 0.3):
                    caption = f"{self.voice.say('test_caption')} {self.short_depth(test.depth)}"
                    head = [[Cell(caption, ((test, "depth"),), caption)], *self.labels(fields)]
                else:
                    head = self.labels(self._about_test(test, number) + fields)
                blocks.append(beneath(head, self.table(self._reading_columns([test])), gap=min(self.gap, 1)))
            body = beneath(*blocks, gap=self.gap + 1) if self.habits.layout == "stacked" else beside(*blocks)
            top = [] if repeats_everything else self.labels(common + self._about_equipment(*tests) * shares_equipment)
            sheets.append(self.sheet(boring.name, self.title(), beneath(top, body)))
        return sheets

    def _long_table(self) -> list[Sheet]:
        written = [(boring, test) for boring in self.job.borings for test in self.job.written_tests(boring)]
        tests = [test for _, test in written]
        boring_is_above = len(self.job.borings) == 1 and self.habit("boring above", 0.6)
        equipment_is_above = self.habits.calibrations in ("none", "one pair") and self.habit("equipment above", 0.7)
        # Without its number, a second test at one depth would read as the first one's second cycle.
        is_numbered = self.job.repeats or self.habit("numbers tests", 0.3)
        records, lengths = [], [len(test.columns["pressure"]) for test in tests]
        for number, ((boring, test), length) in enumerate(zip(written, lengths), 1):
            record = [] if boring_is_above else self._about_boring(boring)
            record += [Field("test_number", number)] * bool(is_numbered) + [self._depth_field(test)]
            records += [record + ([] if equipment_is_above else self._about_equipment(test))] * length
        keys = self.columns_of(records)
        if self.habit("writes keys once", 0.3):
            keys = [self.written_once(column, lengths) for column in keys]
        above = self.job_fields() + self._about_boring(written[0][0]) * boring_is_above
        above += self._about_equipment(*tests) * equipment_is_above
        table = self.table(keys + self._reading_columns(tests))
        return [self.sheet(self.voice.say("readings_sheet"), self.title(), self.labels(above), table)]

    def _column(self, subjects: list, aspect: str, meaning: str, unit: Unit) -> Column:
        cells = [
            self.cell(value, unit, ((subject, index),), self.job.mistakes.get((subject, aspect, index)))
            for subject in subjects
            for index, value in enumerate(subject.columns[aspect])
        ]
        return Column(self.voice.say(meaning), unit, cells, tuple((subject, aspect) for subject in subjects))

    def _reading_columns(self, tests: list[FieldTest]) -> list[Column]:
        curve, units = self.habits.curve, self.units
        if curve == "strain":
            meaning = self.choice("pressure beside strain", ["pressure", "corrected_pressure"])
            groups = [
                self._in_its_units(tests, "corrected_pressure", meaning),
                [self._column(tests, "strain", "strain", units.strain)],
            ]
        elif curve == "both" and self.habit("raw and corrected as groups", 0.45):
            raw = [self._column(tests, "pressure", "pressure", units.pressure), *self._volumes(tests, "volume")]
            corrected = [
                self._column(tests, "corrected_pressure", "pressure", units.pressure),
                self._column(tests, "corrected_volume", "volume", units.volume),
            ]
            groups = [
                [replace(column, group=self.voice.say(meaning)) for column in columns]
                for meaning, columns in (("raw", raw), ("corrected", corrected))
            ]
        else:
            groups = [] if curve == "corrected" else self._gauge_groups(tests)
            if curve in ("corrected", "both"):
                groups += [self._in_its_units(tests, name, name) for name in ("corrected_pressure", "corrected_volume")]
            if curve == "corrected" and self.voice.knows("strain") and self.habit("strain too", 0.3):
                groups.append([self._column(tests, "strain", "strain", units.strain)])
        groups = self.in_own_order(list(enumerate(groups)), lambda group: group[0], 0.35)
        return self._steps(tests) + [column for _, group in groups for column in group]

    def _gauge_groups(self, tests: list[FieldTest]) -> list[list[Column]]:
        says_raw = self.habits.curve == "raw" or (self.habits.curve == "both" and self.habit("says raw", 0.6))
        prefix = "raw_" if says_raw else ""
        groups = [self._in_its_units(tests, "pressure", f"{prefix}pressure")]
        if not self.job.gives_volume_30s:
            return [*groups, self._in_its_units(tests, "volume", f"{prefix}volume")]
        if self.voice.knows("guard_pressure") and self.habit("guard cells", 0.3):
            groups.append([self._column(tests, "guard_pressure", "guard_pressure", self.units.pressure)])
        groups.append(self._timed_volumes(tests))
        if self.voice.knows("creep") and self.habit("creep", 0.35):
            pairs = [pair for test in tests for pair in zip(test.columns["volume"], test.columns["volume_30s"])]
            cells = [self.cell(late - early, self.units.volume) for late, early in pairs]
            groups.append([Column(self.voice.say("creep"), self.units.volume, cells)])
        return groups

    def _volumes(self, subjects: list, meaning: str) -> list[Column]:
        """One column, or one for each time at which the volume is read."""
        if not self.job.gives_volume_30s:
            return [self._column(subjects, "volume", meaning, self.units.volume)]
        early = ["volume_15s"] * (self.voice.knows("volume_15s") and self.habit("reads at 15 s", 0.4)) + ["volume_30s"]
        columns = [self._column(subjects, name, name, self.units.volume) for name in early]
        return [*columns, self._column(subjects, "volume", "volume_60s", self.units.volume)]

    def _timed_volumes(self, subjects: list) -> list[Column]:
        columns = self._volumes(subjects, "volume")
        if len(columns) == 1 or not self.habit("times under one heading", 0.3):
            return columns
        pattern, group = self.choice("seconds", ["{} s", "{}s", "{} sec"]), self.voice.say("volume")
        return [
            replace(column, heading=pattern.format(seconds), group=group, group_has_unit=True)
            for column, seconds in zip(columns, (15, 30, 60)[-len(columns) :])
        ]

    def _in_its_units(self, tests: list[FieldTest], aspect: str, meaning: str) -> list[Column]:
        is_pressure, units = aspect.endswith("pressure"), self.units
        first = self._column(tests, aspect, meaning, units.pressure if is_pressure else units.volume)
        if not self.habit("two units", 0.15) or not (is_pressure or self.voice.language == "en"):
            return [first]
        unit = units.second_pressure if is_pressure else units.second_volume
        # The second column is worked out from the first, so it is empty wherever the first has a slip.
        cells = [
            self.cell(None if (test, aspect, index) in self.job.mistakes else value, unit)
            for test in tests
            for index, value in enumerate(test.columns[aspect])
        ]
        columns = [first, replace(first, unit=unit, cells=cells)]
        if self.habit("units under one heading", 0.4):
            return [replace(column, heading="", group=column.heading) for column in columns]
        return columns

    def _steps(self, subjects: list) -> list[Column]:
        if not self.habit("numbers steps", 0.5):
            return []
        cells = [Cell(index + 1) for subject in subjects for index in range(len(subject.columns["pressure"]))]
        return [Column(self.voice.say("step"), None, cells)]

    def _calibration_sheets(self) -> list[Sheet]:
        ways = ["name"] * 5 + ["title", "type label", "one sheet"] * self.voice.knows("membrane_title")
        known_by = self.choice("calibrations known by", ways)
        pairs = [(probe, one) for probe in self.job.probes for one in probe.membranes + probe.systems]
        blocks = [self._calibration_block(probe, one, known_by) for probe, one in pairs]
        if pairs and known_by == "one sheet":
            body = beside(*blocks) if self.habit("calibrations side by side", 0.5) else beneath(*blocks, gap=2)
            return [self.sheet("Calibrations", body)]
        sheets = []
        for number, ((probe, calibration), block) in enumerate(zip(pairs, blocks), 1):
            if known_by == "name":
                suffix = {"by reference": calibration.reference, "by probe": probe.name}.get(self.habits.calibrations)
                name = f"{self.voice.say(calibration.kind)} {suffix or ''}"
            else:
                name = f"{UNNAMED_SHEETS[self.voice.language]}{number}"
            sheets.append(self.sheet(name, block, facts=((calibration, "kind"),)))
        return sheets

    def _calibration_block(self, probe: Probe, calibration: Calibration, known_by: str) -> Block:
        kind, facts = calibration.kind, ((calibration, "kind"),)
        fields = self._probe_fields(probe, facts, with_volume=self.cell_volume_is_on == "calibrations")
        is_on_test_form = known_by != "one sheet" and self.habit("calibrations on the test form", 0.4)
        if is_on_test_form:
            blank_depth = Field("depth", None, self.units.length)
            fields = [*self.job_fields(), Field("boring", self.job.borings[0].name), blank_depth, *fields]
        if self.cites_calibrations:
            other = (probe.systems if kind == "membrane" else probe.membranes)[0]
            cited = sorted([calibration, other][: 1 + is_on_test_form], key=lambda one: one.kind)
            fields += [Field(f"{one.kind}_reference", one.reference, None, facts) for one in cited]
        if known_by == "type label":
            fields.insert(0, Field("calibration_kind", self.voice.say(kind), None, facts))
        if kind == "system":
            fields += self.distractors(tube_diameter=(probe.tube_diameter, MILLIMETRE))
        has_title = known_by in ("title", "one sheet") or self.habit("titles calibrations", 0.4)
        title = self.title(f"{kind}_title" if self.voice.knows(f"{kind}_title") else kind, facts) if has_title else []
        pressure = self._column([calibration], "pressure", "pressure", self.units.pressure)
        if is_on_test_form:
            columns = [*self._steps([calibration]), pressure, *self._timed_volumes([calibration])]
        else:
            volume = self._column([calibration], "volume", "volume", self.units.volume)
            columns = [volume, pressure] if self.habit("volume first", 0.3) else [pressure, volume]
        return beneath(title, self.labels(fields), self.table(columns), gap=min(self.gap, 1))
