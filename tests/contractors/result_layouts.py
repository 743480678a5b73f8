"""Workbooks of interpreted results, with positions and strata."""

from __future__ import annotations

from random import Random

from .job import Boring, FieldTest, Job, Stratum
from .sheets import Block, Cell, Sheet, beneath, beside
from .template import PLAIN_NUMBER, Column, Field, Template
from .units import Unit
from .voice import Voice


def sheets_of_results(job: Job, voice: Voice, rng: Random) -> list[Sheet]:
    return ResultsBook(job, voice, rng).sheets()


class ResultsBook(Template):
    def sheets(self) -> list[Sheet]:
        job, is_one_table = self.job, self.job.habits.layout == "one table"
        has_positions_sheet = job.habits.position != "none" and self.habit("positions", 0.65 if is_one_table else 0.3)
        has_strata = bool(job.borings[0].strata)
        has_strata_sheet = has_strata and (is_one_table or self.habit("strata sheet", 0.3))
        if is_one_table:
            sheets = [self._one_table(with_borings=not has_positions_sheet)]
        else:
            with_strata = has_strata and not has_strata_sheet
            sheets = [self._boring_sheet(boring, not has_positions_sheet, with_strata) for boring in job.borings]
        others = [self.positions_sheet()] if has_positions_sheet else []
        if has_strata_sheet:
            names = self._names([(boring, len(boring.strata)) for boring in job.borings])
            strata = self._strata_columns([stratum for boring in job.borings for stratum in boring.strata])
            others.append(self.sheet(self.voice.say("strata_sheet"), self.table([names, *strata])))
        sheets = others + sheets if self.habit("results last", 0.5) else sheets + others
        return [self.cover_sheet([])] * self.habit("cover", 0.25) + sheets

    def _one_table(self, with_borings: bool) -> Sheet:
        written = {boring: self.job.written_tests(boring) for boring in self.job.borings}
        columns = [self._names([(boring, len(tests)) for boring, tests in written.items()])]
        if with_borings:
            columns += self.columns_of([self.boring_fields(boring) for boring, tests in written.items() for _ in tests])
        columns += self._result_columns([test for tests in written.values() for test in tests])
        return self.sheet(
            self.voice.say("results_sheet"), self.title(), self.labels(self.job_fields()), self.table(columns)
        )

    def _boring_sheet(self, boring: Boring, with_facts: bool, with_strata: bool) -> Sheet:
        fields = [*self.job_fields(), self.name_field(boring), *self.boring_fields(boring) * with_facts]
        body: Block = self.table(self._result_columns(self.job.written_tests(boring)))
        if with_strata:
            tables = [self.table(self._strata_columns(boring.strata)), body][:: self.choice("strata first", [1, -1])]
            body = beside(*tables) if self.habit("strata beside", 0.5) else beneath(*tables, gap=2)
        return self.sheet(boring.name, self.title(), self.labels(fields), body)

    def _names(self, runs: list[tuple[Boring, int]]) -> Column:
        (column,) = self.columns_of([[self.name_field(boring)] for boring, length in runs for _ in range(length)])
        return self.written_once(column, [length for _, length in runs]) if self.habit("names once", 0.25) else column

    def _result_columns(self, tests: list[FieldTest]) -> list[Column]:
        depths = [self.cell(test.depth, self.units.length, ((test, 0),)) for test in tests]
        keys = [Column(self.voice.say("depth"), self.units.length, depths, tuple((test, "depth") for test in tests))]
        if self.habit("numbers tests", 0.3):
            keys[:0] = self.columns_of([[Field("test_number", number + 1)] for number in range(len(tests))])
        values = [self._result_column(tests, name) for name in self.in_own_order(list(self.job.reported), str, 0.6)]
        if self.habit("ratio", 0.5):
            ratios = [test.results["modulus"] / test.results[self.job.reported[1]] for test in tests]
            cells = [Cell(self.voice.number(ratio, PLAIN_NUMBER)) for ratio in ratios]
            values.append(Column(self.voice.say("ratio"), None, cells))
        return keys + values

    def _result_column(self, tests: list[FieldTest], name: str) -> Column:
        unit = self.units.modulus if name == "modulus" else self.units.pressure
        cells = [self._result_cell(test, name, unit) for test in tests]
        return Column(self.voice.say(name), unit, cells, tuple((test, name) for test in tests))

    def _result_cell(self, test: FieldTest, name: str, unit: Unit) -> Cell:
        if test.limit_is_lower_bound and "limit" in name:
            sign = self.choice("bound", [">", "> ", "≥ "])
            return self.text_cell(sign + self.voice.digits(test.results[name], unit), unit)
        return self.cell(test.results[name], unit, ((test, 0),), self.job.mistakes.get((test, name, None)))

    def _strata_columns(self, strata: list[Stratum]) -> list[Column]:
        voice, unit = self.voice, self.units.length
        facts = tuple((stratum, "depths") for stratum in strata)
        tops = [self.job.mistakes.get((stratum, "top", None), stratum.top) for stratum in strata]
        bases = [stratum.base for stratum in strata]
        if self.habit("depth ranges", 0.35):
            dash = self.choice("dash", [" - ", " – ", "-", " à " if voice.language == "fr" else " to "])
            ranges = [voice.digits(top, unit) + dash + voice.digits(base, unit) for top, base in zip(tops, bases)]
            columns = [Column(voice.say("depth_range"), unit, [self.text_cell(text, unit) for text in ranges], facts)]
        else:
            columns = [
                Column(voice.say(meaning), unit, [self.cell(depth, unit) for depth in depths], facts)
                for meaning, depths in (("top", tops), ("base", bases))
            ]
        soils = [Cell(voice.say(stratum.soil), ((stratum, 0),)) for stratum in strata]
        return [*columns, Column(voice.say("soil"), None, soils, tuple((stratum, "soil") for stratum in strata))]
