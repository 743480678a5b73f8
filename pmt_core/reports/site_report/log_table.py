"""The numbers of a boring's log, as a table."""

from __future__ import annotations

from collections.abc import Sequence

from ... import quantities as q
from ...language import number, tr
from ...model.result import Result
from ...model.result_columns import MAIN
from ...model.result_marks import DOUBT_MARK, DOUBT_PREFIX, LOWER_BOUND_MARK, is_in_doubt, is_lower_bound, with_marks
from ...model.site import Boring, Site
from ...quantities import UnitSystem
from ...reduction.derived import Derived, derive
from ...reduction.setting import setting_of
from ...text import significant
from ..document.blocks import NO_VALUE, Cell, Column, Table
from ..document.rich_text import symbol
from ..result_words import SOURCES

_VALUES = ("modulus", "creep_pressure", "limit_pressure", "net_limit_pressure")


def log_table(site: Site, boring: Boring, results: Sequence[Result], units: UnitSystem) -> Table:
    quantities = [one.in_units(units) for one in (q.DEPTH, *(MAIN[name] for name in _VALUES), q.MODULUS_RATIO)]
    rows = []
    for test, result in zip(boring.tests, results):
        depth = quantities[0].shown(test.depth)
        rows.append(
            [
                Cell(number(depth, ".2f"), depth),
                *(value_cell(result, name, units) for name in _VALUES),
                ratio_cell(result, derive(result, setting_of(site, boring, test))),
                Cell(tr("Rejected by the engineer") if result.is_rejected else tr(SOURCES[result.source])),
            ]
        )
    return Table([*(Column(symbol(one), one.unit, True, one.label) for one in quantities), Column(tr("Source"))], rows)


def value_cell(result: Result, name: str, units: UnitSystem) -> Cell:
    """A rejected value is only text, so that no formula of a workbook takes it in."""
    if (value := getattr(result, name)) is None:
        return Cell(NO_VALUE)
    shown, bound = MAIN[name].in_units(units).shown(value), LOWER_BOUND_MARK * is_lower_bound(result, name)
    if result.is_rejected:
        return Cell(f"({bound}{significant(shown)})")
    return Cell(with_marks(significant(shown), result, name), shown, DOUBT_MARK * is_in_doubt(result, name) + bound)


def ratio_cell(result: Result, derived: Derived) -> Cell:
    if not derived.modulus_ratio or result.is_rejected:
        return Cell("")
    is_doubtful = is_in_doubt(result, "modulus") or is_in_doubt(result, "limit_pressure")
    text = DOUBT_PREFIX * is_doubtful + number(derived.modulus_ratio, ".1f")
    return Cell(text, derived.modulus_ratio, DOUBT_MARK * is_doubtful)
