"""What the dialog asks, in the order that gets a file in, and what each answer changes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce

from ...pmt_core.formats import ColumnChoice, Mapping, Preview
from ...pmt_core.formats.findings import Lack, Question
from ...pmt_core.formats.place import Place
from ...pmt_core.formats.tables.marked_sheet import MarkedSheet
from ...pmt_core.formats.tables.teaching import fits, taught, with_unit
from ...pmt_core.formats.tables.wording.meanings import MEANINGS
from ...pmt_core.language import marked, tr
from ...pmt_core.model.enumerations import CalibrationKind
from ...pmt_core.text import listed, quoted
from ...pmt_core.units import PRESSURE
from ..widgets import number_from

ORDER = (Lack.UNIT, Lack.DECIMAL_MARK, Lack.DEPTH, Lack.BORING, Lack.PROBE_VOLUME, Lack.COORDINATE_SYSTEM)
READING_COLUMNS = {
    ("pressure", "corrected_pressure"): marked("Click the column of pressures."),
    ("volume", "corrected_volume", "radial_strain"): marked("Click the column of volumes (those at 60 s)."),
}
RESULT_COLUMNS = {
    ("depth",): marked("Click the column of depths."),
    ("modulus",): marked("Click the column of moduli."),
    ("limit_pressure", "net_limit_pressure"): marked("Click the column of limit pressures."),
}


@dataclass(frozen=True)
class Answers:
    """All that the user has told the dialog about these files."""

    mapping: Mapping = field(default_factory=Mapping)
    typed: dict[Place, dict[str, str]] = field(default_factory=dict)
    probe_volume: float | None = None
    pressure_unit: str | None = None
    decimal_mark: str | None = None
    tables_of_results: frozenset[tuple[str, ...]] = frozenset()
    """The headings of the unknown tables that the user said are of results."""
    skipped: frozenset[object] = frozenset()


@dataclass(frozen=True)
class Prompt:
    """A question to the user. Each way to answer it gives the new `Answers`."""

    key: object
    text: str
    place: Place | None = None
    on_point: Callable[[MarkedSheet, int, int], Answers] | None = None
    on_type: Callable[[str], Answers] | None = None
    hint: str = ""
    buttons: Sequence[tuple[str, Callable[[], Answers]]] = ()
    asks_system: bool = False


def next_prompt(
    answers: Answers, previews: Sequence[Preview], questions: Sequence[Question], saved: Sequence[Mapping]
) -> Prompt | None:
    prompts = _Prompts(answers, {one.place: one.sheet for one in previews if one.sheet}, questions)
    return next((prompt for prompt in prompts.all(saved) if prompt.key not in answers.skipped), None)


@dataclass(frozen=True)
class _Prompts:
    answers: Answers
    sheets: dict[Place, MarkedSheet]
    questions: Sequence[Question]

    def all(self, saved: Sequence[Mapping]) -> Iterator[Prompt]:
        for mapping in saved if not self.answers.mapping else ():
            if fits(mapping, self.sheets.values()):
                text = tr('These sheets look like those of "{contractor}".', contractor=mapping.contractor)
                use = partial(replace, self.answers, mapping=mapping)
                yield Prompt(("mapping", mapping.contractor), text, buttons=[(tr("Read Them That Way"), use)])
        for sheet in self.sheets.values():
            yield from self._columns(sheet)
        asking = {
            Lack.UNIT: self._unit,
            Lack.DECIMAL_MARK: self._decimal_mark,
            Lack.DEPTH: self._depth,
            Lack.BORING: self._boring,
            Lack.PROBE_VOLUME: self._probe_volume,
            Lack.COORDINATE_SYSTEM: self._system,
        }
        for question in sorted(self.questions, key=lambda question: ORDER.index(question.lack)):
            yield asking[question.lack](question)

    def _columns(self, sheet: MarkedSheet) -> Iterator[Prompt]:
        """Asks about the columns of a sheet of numbers that is of no known kind, or that the user has begun to teach as
        results.
        """
        results = self.answers.tables_of_results
        area = next(
            (one for one in sheet.areas if (one.is_unknown and not sheet.kinds) or one.signature in results), None
        )
        if area is None:
            return
        present = {heading.meaning for heading in area.headings.values()}
        is_of_results = area.signature in results or present & {"modulus", "limit_pressure", "net_limit_pressure"}
        switch = partial(replace, self.answers, tables_of_results=results ^ {area.signature})
        buttons = [(tr("These Are Readings") if area.signature in results else tr("These Are Results"), switch)]
        for meanings, text in (RESULT_COLUMNS if is_of_results else READING_COLUMNS).items():
            if not present & set(meanings):
                point = partial(self._pointed_at_column, meanings[0])
                yield Prompt(("columns", area.signature), tr(text), sheet.place, point, buttons=buttons)

    def _pointed_at_column(self, meaning: str, sheet: MarkedSheet, row: int, column: int) -> Answers:
        return self._pointed(meaning, sheet, row, column) if sheet.area_at(row, column) else self.answers

    def _pointed(self, meaning: str, sheet: MarkedSheet, row: int, column: int) -> Answers:
        return replace(self.answers, mapping=taught(self.answers.mapping, sheet, row, column, ColumnChoice(meaning)))

    def _pointer(self, question: Question, meaning: str) -> Callable[[MarkedSheet, int, int], Answers] | None:
        return partial(self._pointed, meaning) if question.place in self.sheets else None

    def _unit(self, question: Question) -> Prompt:
        """Once for all the columns of the sheet that lack the same kind of unit."""
        dimension = MEANINGS[question.meaning].dimension if question.meaning in MEANINGS else None
        alike = [
            other
            for other in self.questions
            if (other.lack, other.place) == (Lack.UNIT, question.place)
            and other.meaning in MEANINGS
            and MEANINGS[other.meaning].dimension is dimension
        ]
        sheet = self.sheets.get(question.place) if question.place else None

        def answered(unit: str) -> Answers:
            if sheet is None:
                return replace(self.answers, pressure_unit=unit)
            mapping = reduce(lambda own, one: with_unit(own, sheet, one.meaning, unit), alike, self.answers.mapping)
            return replace(self.answers, mapping=mapping)

        units = dimension.factors if dimension and (sheet or dimension is PRESSURE) else ()
        headings = listed(quoted(other.heading or MEANINGS[other.meaning].label) for other in alike) or question.heading
        buttons = [(tr("fraction") if unit == "m/m" else unit, partial(answered, unit)) for unit in units]
        text = tr("What is the unit of {headings}?", headings=headings)
        return Prompt((Lack.UNIT, question.heading), text, question.place, buttons=buttons)

    def _decimal_mark(self, question: Question) -> Prompt:
        marks = {tr("Point"): ".", tr("Comma"): ","}
        buttons = [(title, partial(replace, self.answers, decimal_mark=mark)) for title, mark in marks.items()]
        return Prompt(
            question.lack, tr("A number can be read in two ways. Which is the decimal mark?"), buttons=buttons
        )

    def _typed(self, places: Sequence[Place | None], meaning: str, value: str) -> Answers:
        typed = self.answers.typed
        return replace(
            self.answers, typed=typed | {one: {**typed.get(one, {}), meaning: value} for one in places if one}
        )

    def _depth(self, question: Question) -> Prompt:
        def typed(text: str) -> Answers:
            return self._typed([question.place], "depth", f"{number_from(text, tr('Depth')):.4f} m")

        def named(sheet: MarkedSheet, kind: CalibrationKind) -> Answers:
            return replace(self.answers, mapping=self.answers.mapping.with_sheet(sheet.title, kind.value))

        sheet = self.sheets.get(question.place) if question.place else None
        titles = {CalibrationKind.MEMBRANE: tr("Calibration in Air"), CalibrationKind.SYSTEM: tr("Calibration in Tube")}
        buttons = [(title, partial(named, sheet, kind)) for kind, title in titles.items()] if sheet else []
        text = tr("Click the cell that holds the test's depth, or type it.") if sheet else tr("Type the test's depth.")
        return Prompt(question, text, question.place, self._pointer(question, "depth"), typed, tr("Depth (m)"), buttons)

    def _boring(self, question: Question) -> Prompt:
        """A typed name serves every sheet of the file that lacks one."""
        file = question.place.file if question.place else None
        places = [
            one.place for one in self.questions if one.lack is Lack.BORING and one.place and one.place.file == file
        ]
        pointer = self._pointer(question, "boring")
        text = (
            tr("Click the cell that holds the boring's name, or type it.") if pointer else tr("Type the boring's name.")
        )
        return Prompt(
            (Lack.BORING, file), text, question.place, pointer, partial(self._typed, places, "boring"), tr("Boring")
        )

    def _probe_volume(self, question: Question) -> Prompt:
        def typed(text: str) -> Answers:
            return replace(self.answers, probe_volume=number_from(text, tr("Probe's volume (cm³)")))

        pointer = self._pointer(question, "probe_volume")
        text = (
            tr("Click the cell that holds the probe's volume, or type it.")
            if pointer
            else tr("Type the probe's volume.")
        )
        return Prompt(question.lack, text, question.place, pointer, typed, tr("Probe's volume (cm³)"))

    def _system(self, question: Question) -> Prompt:
        text = tr("In which coordinate system are x and y? Skip this if they are on a local grid.")
        return Prompt(question.lack, text, hint=tr("EPSG code, such as 2154"), asks_system=True)
