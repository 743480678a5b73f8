"""Tables of borings and of strata."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ....crs import LOCAL_GRID, Point
from ....language import tr
from ....model.enumerations import Answer
from ....model.formations import Span
from ....model.site import Stratum
from ....model.soil_descriptions import describes_intermediate, principal_soil, soil_named
from ....text import listed, quoted
from ....units import LENGTH
from ...account import sentence
from ...findings import FoundBoring, FoundSpan, FoundStratum
from ...limits import GREATEST_DEPTH
from ..wording.cell_words import says_yes
from ..wording.numerals import is_missing
from .column import shortened
from .formations import TYPED, formation_names
from .keys import choices, has_any, named_rows, optional, positive_numbers
from .table import Table

LOGGER = "logger"
LOCAL = "local"
CONTINUED, UNLOGGED = "continued", "unlogged"
"""An export cuts the log at the formations' boundaries, and marks the rows that this makes."""
UNKNOWN_SOIL = "unknown"
"""An export writes it where the name of the formation would suggest a soil that the log does not give."""


def read_borings(table: Table, names: Sequence[str], is_alone: bool) -> set[int]:
    """Gives the rows read, as each reader of a table does."""
    grids, degrees = _points(table, "x", "y"), _points(table, "longitude", "latitude")
    levels, waters = optional(table.numbers("ground_level")), optional(table.numbers("water_depth"))
    systems, sources = table.texts("crs"), table.texts("position_source")
    stated = {system for system in systems if not is_missing(system)}
    common_system = stated.pop() if len(stated) == 1 else ""
    has_values = has_any(table, "x", "y", "longitude", "latitude", "ground_level", "water_depth")
    rows = named_rows(table, names, has_values | np.array([is_alone and bool(name) for name in names], dtype=bool))
    if not is_alone and _varies_within_a_boring(names, levels, rows):
        levels = optional(np.round(table.numbers("ground_level") + table.numbers("depth"), 3))
        if "depth" in table and not _varies_within_a_boring(names, levels, rows):
            table.findings.note(table.place, tr("the ground level is taken as each test's level plus its depth."))
        else:
            cause = tr("the level changes within a boring, so it is not taken as the ground level.")
            table.findings.warn(table.place, cause)
            levels = [None] * len(table)
    if (
        any(waters)
        and (heading := table.columns["water_depth"].heading).level > 0
        and not table.columns["water_depth"].holds_levels
        and not heading.concepts & {"ground", "ground_level"}
    ):
        table.findings.warn(
            table.place, tr('"{heading}" is read as a depth below the ground, not as a level.', heading=heading.text)
        )
    units = _grid_units(table)
    if len(units) > 1:
        table.findings.set_aside(table.place, tr("x and y are not all in one unit. State the same unit for both."))
        grids = [None] * len(table)
    unit = units.pop() if len(units) == 1 else None
    seen = set()
    for row in rows:
        system = _as_definition(common_system if is_missing(systems[row]) else systems[row])
        values = (names[row], grids[row], degrees[row], system, unit, sources[row] == LOGGER, levels[row], waters[row])
        if values not in seen:
            seen.add(values)
            table.findings.borings.append(FoundBoring(table.place_of(row), *values))
    return set() if _is_labelled_only(table) else set(rows)


def _is_labelled_only(table: Table) -> bool:
    names = ("x", "longitude", "ground_level", "water_depth")
    return all(table.columns[name].label_place for name in names if name in table)


def _as_definition(system: str) -> str | None:
    if system.lower() == LOCAL:
        return LOCAL_GRID
    return f"EPSG:{system}" if system.isdecimal() else system or None


def _grid_units(table: Table) -> set[float | None]:
    """The sizes of the units that x and y state. Where they state one, their values have been turned into metres."""
    if "x" not in table or "y" not in table:
        return set()
    columns = table.columns["x"], table.columns["y"]
    return {
        LENGTH.factor(numeral.unit or column.heading.unit or "")
        for column in columns
        for numeral in column.numerals.values()
        if numeral
    }


def _points(table: Table, first: str, second: str) -> list[Point | None]:
    if first not in table or second not in table:
        return [None] * len(table)
    is_half = table.is_blank(first) != table.is_blank(second)
    table.set_aside(
        np.flatnonzero(is_half),
        tr("it has only one of {first} and {second}. Give both or neither.", first=first, second=second),
        first,
    )
    pairs = zip(optional(table.numbers(first)), optional(table.numbers(second)))
    return [None if a is None or b is None else (a, b) for a, b in pairs]


def _varies_within_a_boring(names: Sequence[str], values: Sequence[float | None], rows: Sequence[int]) -> bool:
    pairs = {(names[row], values[row]) for row in rows if values[row] is not None}
    return len(pairs) > len({name for name, _ in pairs})


def _answer(text: str) -> Answer | None:
    return None if not text or (said := says_yes(text)) is None else Answer.YES if said else Answer.NO


def _continues(above: FoundStratum, boring: str, part: Stratum) -> bool:
    """A marked row that has since been made different is a stratum of its own."""
    return above.boring == boring and replace(above.stratum, top=above.stratum.base, base=part.base) == part


def read_strata(table: Table, names: Sequence[str]) -> set[int]:
    tops, bases = optional(table.numbers("top")), optional(table.numbers("base"))
    formations, proposed = formation_names(table, names), table.texts("formation_proposed")
    # A facies names a soil as well as a formation.
    is_facies = "soil" not in table and "formation" in table and "facies" in table.columns["formation"].heading.concepts
    soils, parts = formations if is_facies else table.texts("soil"), table.texts("stratum_part")
    descriptions = table.texts("description") if "description" in table or is_facies else formations
    is_logged = is_facies | ~np.logical_and.reduce([table.is_blank(name) for name in ("soil", "description", *TYPED)])
    only_named = set(compress(names, formations)) - set(compress(names, is_logged))
    weights, alphas = (optional(positive_numbers(table, name)) for name in ("unit_weight", "alpha"))
    angles, cohesions = (optional(table.numbers(name)) for name in ("friction_angle", "cohesion"))
    marks = choices(table, "intermediate", _answer, tr("Write yes or no."))
    lacks_top, lacks_base = table.is_blank("top"), table.is_blank("base")
    # Beside results, the soil is often repeated on rows that start no stratum.
    is_described = np.array(
        [bool(text) and "depth" not in table for text in map(max, soils, descriptions, formations)], dtype=bool
    )
    rows = named_rows(table, names, ~lacks_top | ~lacks_base | is_described)
    table.set_aside(
        [row for row in rows if lacks_top[row] or lacks_base[row]], tr("it lacks a top or a base. Give both."), "top"
    )
    found: list[FoundStratum] = []
    unknown, inferred, read = [], [], set()
    for row in rows:
        top, base = tops[row], bases[row]
        if top is None or base is None:
            continue
        if not 0 <= top < base <= GREATEST_DEPTH:
            cause = sentence(
                "a stratum cannot run from {top:g} to {base:g} m. Give depths, with the base below the top.",
                top=top,
                base=base,
            )
            table.set_aside([row], cause, "top")
            continue
        read.add(row)
        if formations[row]:
            span = Span(top, base, formations[row], bool(says_yes(proposed[row])))
            table.findings.spans.append(FoundSpan(table.place_of(row), names[row], span))
        if parts[row] == UNLOGGED and not (soils[row] or descriptions[row]):
            continue
        term = "" if is_missing(soils[row]) or soils[row] == UNKNOWN_SOIL else soils[row]
        named = soil_named(term)
        soil = named or principal_soil(term) or principal_soil(descriptions[row])
        is_continued = parts[row] == CONTINUED and row - 1 in read and bool(found) and soils[row] == soils[row - 1]
        if soil is None and is_continued:
            soil = found[-1].stratum.soil
        elif soil is None and soils[row] != UNKNOWN_SOIL and (soil := principal_soil(formations[row])):
            inferred.append(row)
        description = descriptions[row] or (None if named else term or None)
        stratum = Stratum(top, base, soil, soil is not None and not named, weights[row], description, alphas[row])
        stratum = replace(stratum, friction_angle=angles[row], cohesion=cohesions[row])
        # A term such as "clayey sand" is not kept beside a description, which may not repeat it.
        is_said = soil and describes_intermediate(term, soil) and not stratum.is_intermediate_as(soil)
        stratum = replace(stratum, intermediate=marks[row] or (Answer.YES if is_said else None))
        if is_continued and _continues(found[-1], names[row], stratum):
            found[-1] = replace(found[-1], stratum=replace(found[-1].stratum, base=base))
            continue
        found.append(FoundStratum(table.place_of(row), names[row], stratum, names[row] in only_named))
        if soil is None and names[row] not in only_named:
            unknown.append(row)
    table.findings.strata += found
    table.note_rows(inferred, tr("nothing else gives the soil, so it is inferred from the name of the formation."))
    if unknown:
        texts = listed(dict.fromkeys(quoted(shortened(soils[row] or descriptions[row])) for row in unknown), most=5)
        table.warn_rows(
            unknown,
            sentence(
                "no soil is recognised in {texts}, so it is left unknown. Write peat, clay, silt, sand, gravel, "
                "chalk, marl, rock or fill.",
                texts=texts,
            ),
        )
    return read
