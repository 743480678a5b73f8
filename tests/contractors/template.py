"""A contractor's template: how it sets out labelled cells and tables, whatever they hold."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from itertools import groupby
from random import Random

from .job import Boring, Job, pick
from .sheets import Block, Cell, Sheet, beneath, beside, shifted
from .slips import BLANK, MISTYPED
from .units import FOOT, METRE, MILLIMETRE, Unit
from .voice import Voice

DEGREES = Unit(("°",), 1.0, 6)
PLAIN_NUMBER = Unit(("-",), 1.0, 1)
SITE_NAMES = {
    "en": ("Otter Fen Depot", "Larch Hill Bypass", "Old Tannery, Phase 2"),
    "fr": ("ZAC des Trois Saules", "Pont du Moulin Gris", "Collège des Aulnes, tranche 2"),
}
LABEL_STYLES = {"pairs": 45, "merged label": 10, "one cell": 13, "two pairs": 20, "above": 12}


@dataclass(frozen=True)
class Field:
    """A labelled value, or one cell of a column. A float is a quantity in `unit`; anything else is written as it is."""

    meaning: str
    value: object
    unit: Unit | None = None
    facts: tuple = ()


@dataclass(frozen=True)
class Column:
    heading: str
    unit: Unit | None
    cells: list[Cell]
    facts: tuple = ()
    group: str | None = None
    """A heading above this column and its neighbours. If there is no `heading`, the unit stands in its place."""
    group_has_unit: bool = False


class Template:
    def __init__(self, job: Job, voice: Voice, rng: Random) -> None:
        self.job, self.voice, self.units = job, voice, job.habits.units
        self._seed = rng.random()
        self._label_style = pick(rng, LABEL_STYLES)
        self._label_unit = pick(rng, {"in label": 55, "beside value": 22, "next cell": 23})
        self._column_unit = pick(rng, {"in heading": 66, "row beneath": 30, "beside value": 4})
        self._offset = rng.choice([(0, 0), (0, 0), (1, 1), (2, 0), (0, 1), (3, 2)])
        self.gap = rng.choice([0, 1, 1, 2])

    def habit(self, name: str, share: float) -> bool:
        """Whether this contractor is among the `share` who have the habit. The answer never changes."""
        return self._rng(name).random() < share

    def choice(self, name: str, options):
        return self._rng(name).choice(options)

    def _rng(self, name: str) -> Random:
        return Random(f"{self._seed} {name}")

    def in_own_order(self, items: list, name_of, share: float) -> list:
        if not self.habit(f"reorders {share}", share):
            return items
        return sorted(items, key=lambda item: self._rng(f"order {name_of(item)}").random())

    def sheet(self, name: str, *blocks: Block, facts: tuple = ()) -> Sheet:
        return Sheet(name, shifted(beneath(*blocks, gap=self.gap), *self._offset), facts)

    def title(self, meaning: str = "test_title", facts: tuple = ()) -> Block:
        if not facts and not self.habit("titles", 0.55):
            return []
        text, width = self.voice.say(meaning), self.choice("title width", [1, 2])
        return [[Cell(text, facts, text, width), *[Cell()] * (width - 1)]]

    def distractors(self, **values: tuple) -> list[Field]:
        """Those of the fields that this contractor fills in. None of them may be taken for anything."""
        return [
            Field(meaning, *value)
            for meaning, value in values.items()
            if self.voice.knows(meaning) and self.habit(meaning, 0.7 if meaning == "site" else 0.35)
        ]

    def job_fields(self) -> list[Field]:
        return self.distractors(
            site=(self.choice("site name", SITE_NAMES.get(self.voice.language, ("Villa Aurora 2", "Terminal Nord"))),),
            client=("Invented Estates",),
            job_number=(self.choice("job", ["24-0317", 20458, "G/1182"]),),
            operator=(self.choice("initials", ["J.B.", "MT"]),),
            date=(self.choice("day", [datetime.date(2024, 3, 14), "14/03/2024"]),),
        )

    def name_field(self, boring: Boring) -> Field:
        return Field("boring", int(boring.name) if boring.name.isdigit() else boring.name, None, ((boring, "name"),))

    def boring_fields(self, boring: Boring) -> list[Field]:
        """The same meanings for every boring of the job, so that they can be the columns of a table."""
        length, fields = self.units.length, self._position_fields(boring)
        if boring.ground_level is not None:
            fields.append(Field("ground_level", boring.ground_level, length, ((boring, "ground_level"),)))
        if any(one.water_depth is not None for one in self.job.borings):
            dry = self.voice.say("dry") if self.voice.knows("dry") and self.habit("says dry", 0.5) else None
            fields.append(Field("water_depth", boring.water_depth or dry, length, ((boring, "water_depth"),)))
        return fields + self.distractors(final_depth=(boring.tests[-1].depth + 1.2, length))

    def _position_fields(self, boring: Boring) -> list[Field]:
        if boring.position is None:
            return []
        (x, y), facts, kind = boring.position, ((boring, "position"),), self.job.habits.position
        if kind == "grid":
            return [Field("x", x, METRE, facts), Field("y", y, METRE, facts)]
        if kind == "degrees":
            x, y = self.voice.number(x, DEGREES), self.voice.number(y, DEGREES)
        else:
            x, y = self.voice.sexagesimal(x, "EW"), self.voice.sexagesimal(y, "NS")
        return [Field("latitude", y, None, facts), Field("longitude", x, None, facts)]

    def hole_distractors(self, depth: float) -> list[Field]:
        return self.distractors(
            casing_depth=(max(depth - 0.8, 0.3), self.units.length),
            probe_diameter=(self.job.probes[0].tube_diameter - 0.003, MILLIMETRE),
        )

    def labels(self, fields: list[Field]) -> Block:
        fields = self.in_own_order(fields, lambda field: field.meaning, 0.5)
        pairs = [self._labelled(field) for field in fields]
        if self._label_style == "two pairs" and pairs:
            return beside(pairs[::2], pairs[1::2], gap=self.choice("between pairs", [0, 1]))
        if self._label_style == "above":
            bands = [pairs[start : start + 5] for start in range(0, len(pairs), 5)]
            return beneath(*([list(row) for row in zip(*band)] for band in bands), [[]] * bool(pairs), gap=1)
        return pairs

    def _labelled(self, field: Field) -> list[Cell]:
        voice, style, unit_at = self.voice, self._label_style, self._label_unit
        wording, value, unit = voice.say(field.meaning), field.value, field.unit
        if unit_at == "next cell" and style in ("one cell", "above"):
            unit_at = "beside value"
        if unit and isinstance(value, float):
            write = (
                voice.quantity if unit_at == "beside value" else voice.digits if style == "one cell" else voice.number
            )
            value = write(value, unit)
        label = voice.with_unit(wording, unit if unit_at == "in label" else None).replace("\n", " ")
        if style == "one cell":
            return [Cell(f"{label}{voice.colon or ':'} {'' if value is None else value}".strip(), field.facts, wording)]
        width = 2 if style == "merged label" else 1
        cells = [Cell(label + voice.colon, field.facts, wording, width), *[Cell()] * (width - 1), Cell(value)]
        if unit_at == "next cell":
            cells.append(Cell(voice.spell(unit) if unit else None))
        return cells

    def cell(self, value: object, unit: Unit | None, facts: tuple = (), mistake: object = None) -> Cell:
        if mistake == BLANK:
            return Cell(None, facts)
        if mistake == MISTYPED:
            value = typed = self.voice.mistyped(value, unit)
            if self._column_unit == "beside value":
                value = f"{typed} {self.voice.spell(unit)}"
            return Cell(value, facts, typed)
        if unit and isinstance(value, float):
            write = self.voice.quantity if self._column_unit == "beside value" else self.voice.number
            value = write(value if mistake is None else mistake, unit)
        return Cell(value, facts)

    def text_cell(self, text: str, unit: Unit, facts: tuple = ()) -> Cell:
        """For a bound or a range, which needs its unit like any other value."""
        return Cell(f"{text} {self.voice.spell(unit)}" if self._column_unit == "beside value" else text, facts)

    def columns_of(self, records: list[list[Field]]) -> list[Column]:
        """A column for each field, from records that have the same fields in the same order."""
        return [
            Column(
                self.voice.say(fields[0].meaning),
                fields[0].unit,
                [self.cell(field.value, field.unit) for field in fields],
                tuple(dict.fromkeys(fact for field in fields for fact in field.facts)),
            )
            for fields in zip(*records)
        ]

    def written_once(self, column: Column, lengths: list[int]) -> Column:
        """With a value only on the first row of each run of rows, in a merged cell or above blank ones."""
        cells, merges = [], self.habit("merges down", 0.5)
        for length in lengths:
            cells += [replace(column.cells[len(cells)], height=length if merges else 1), *[Cell()] * (length - 1)]
        return replace(column, cells=cells)

    def table(self, columns: list[Column]) -> Block:
        has_groups = any(column.group for column in columns)
        stacks = []
        for group, members in groupby(columns, lambda column: column.group):
            members = list(members)
            for index, column in enumerate(members):
                above = [self._group_heading(members) if group and index == 0 else Cell()] if has_groups else []
                headings = above + self._headings(column)
                if has_groups and not group and self.habit("merges headings down", 0.6):
                    headings[:2] = replace(headings[1], height=2), Cell()
                stacks.append(headings + column.cells)
        rows = [list(row) for row in zip(*stacks)]
        return [row for row in rows if any(cell.value is not None for cell in row)]

    def _group_heading(self, members: list[Column]) -> Cell:
        first = members[0]
        unit = first.unit if first.group_has_unit and self._column_unit == "in heading" else None
        facts = tuple(fact for column in members for fact in column.facts)
        width = len(members) if self.habit("merges headings", 0.8) else 1
        return Cell(self.voice.with_unit(first.group, unit), facts, first.group, width)

    def _headings(self, column: Column) -> list[Cell]:
        voice, text, unit = self.voice, column.heading, column.unit
        if not text:
            text, unit = voice.spell(unit), None
        if self._column_unit == "row beneath":
            brackets = self.choice("brackets", ["{}", "({})", "[{}]"])
            return [Cell(text, column.facts, text), Cell(brackets.format(voice.spell(unit)) if unit else None)]
        is_here = self._column_unit == "in heading" and not column.group_has_unit
        return [Cell(voice.with_unit(text, unit if is_here else None), column.facts, text)]

    def positions_sheet(self) -> Sheet:
        records = [[self.name_field(boring), *self.boring_fields(boring)] for boring in self.job.borings]
        return self.sheet(self.voice.say("positions_sheet"), self.table(self.columns_of(records)))

    def cover_sheet(self, fields: list[Field]) -> Sheet:
        name = self.voice.say("cover_sheet") if self.voice.knows("cover_sheet") else "Info"
        return self.sheet(name, self.title(), self.labels(self.job_fields() + fields))

    def short_depth(self, depth: float) -> str:
        """As it stands in a sheet's name or a caption."""
        unit = self.units.length
        return self.voice.digits(depth, unit) + self.choice("depth space", ["", " "]) + ("ft" if unit is FOOT else "m")
