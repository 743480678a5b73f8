"""What the Ground tab's table, log and menus ask for, as edits of the site."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QColorDialog, QMenu

from ...pmt_core.errors import PressuremeterError, placed
from ...pmt_core.formations import editing, table
from ...pmt_core.formations.proposal.own_work import has_values
from ...pmt_core.formations.table import Column
from ...pmt_core.formations.typed_values import CREEP, LIMIT, question_on
from ...pmt_core.formations.values import FormationValues
from ...pmt_core.language import tr
from ...pmt_core.model.formations import NO_TESTS, span_at
from ...pmt_core.model.site import Site
from ...pmt_core.text import listed, quoted
from ...processing.framework.icons import themed
from ..settings import display_units
from ..widgets import is_confirmed, menu_text, run_dialog
from .dialogs import AddDialog, RangeDialog, SplitDialog
from .source import GroundSource
from .table import MEASURE_OF, ValuesTable
from .typed_text import value_from


class Edits:
    """Each command raises its refusal. `guarded` runs one, and shows that."""

    def __init__(self, source: GroundSource, values: ValuesTable, guarded: Callable[..., None]) -> None:
        self.source, self.session, self.table, self._guarded = source, source.session, values, guarded

    def take_typed(self, name: str, column: Column, typed: Any) -> None:
        """What is refused is put back in its cell's editor, to be mended."""
        try:
            if column is table.SOIL:
                self.source.edit(tr("Choose a soil"), lambda site: editing.described(site, name, soil=typed), [])
            elif column is table.NAME:
                self.source.edit(tr("Rename a formation"), lambda site: editing.renamed(site, name, typed), None)
            else:
                self._take_value(name, column, typed)
        except PressuremeterError:
            self.table.open_editor(name, column, None if column is table.SOIL else typed)
            raise

    def empty(self, cells: Sequence[tuple[str, Column]]) -> None:
        def emptied(site: Site) -> Site:
            for name, column in cells:
                attribute = "soil" if column is table.SOIL else column.typed_as
                if attribute and getattr(editing.formation_named(site, name), attribute) is not None:
                    site = _with_value(site, name, column, attribute, None, NO_TESTS)
            return site

        self.source.edit(tr("Empty typed values"), emptied, [])

    def choose_colour(self, name: str) -> None:
        colour = QColorDialog.getColor(QColor(self._values_of(name).formation.colour), self.table)
        if colour.isValid():
            self.source.edit(
                tr("Choose a colour"), lambda site: editing.described(site, name, colour=colour.name()), []
            )

    def move_boundary(self, depth: float, new_depth: float) -> None:
        if boring := self.session.boring:
            change = partial(editing.boundary_moved, boring_name=boring.name, depth=depth, new_depth=new_depth)
            self.source.edit(tr("Move a boundary"), change, [boring.id or 0])

    def give_range(self, top: float, base: float) -> None:
        if (boring := self.session.boring) and self.source.model:
            run_dialog(RangeDialog(self.source, self.source.model.site, boring, top, base, self.table.window()))

    def fill_menu(self, menu: QMenu, depth: float | None = None) -> None:
        """For the formations that are selected in the table, or for what the log has at this depth."""
        menu.clear()
        for former in menu.findChildren(QMenu):
            former.deleteLater()
        boring, every = self.session.boring, [row.name for row in self.table.rows]
        span = span_at(boring.spans, depth) if boring and depth is not None else None
        names = self.table.selected_names if depth is None else [span.formation] if span else []

        def add(title: str, command: Callable[[], None], is_possible: bool = True, to: QMenu = menu) -> Any:
            action = to.addAction(menu_text(title), partial(self._guarded, command))
            action.setEnabled(is_possible)
            return action

        if boring:
            limits = (span.top, span.base) if span else self._gap_at(depth or 0.0)
            add(tr("Give Depths of {boring} to a Formation…", boring=boring.name), partial(self.give_range, *limits))
        add(tr("Add a Formation…"), lambda: run_dialog(AddDialog(self.source, self.table.window())))
        if not names or names[0] not in every:
            return
        name, is_one = names[0], len(names) == 1
        menu.addSection(menu_text(", ".join(names)))
        add(tr("Rename"), partial(self.table.open_editor, name, table.NAME), is_one)
        add(tr("Choose the Colour…"), partial(self.choose_colour, name), is_one)
        add(tr("Split…"), lambda: run_dialog(SplitDialog(self.source, name, depth, self.table.window())), is_one)
        targets = menu.addMenu(tr("Merge Into"))
        for other in (other for other in every if [other] != names):
            add(other, partial(self._merge, names, other), to=targets)
        targets.setEnabled(not targets.isEmpty())
        add(tr("Move Up"), partial(self._reorder, name, -1), is_one and name != every[0]).setIcon(
            themed("mActionArrowUp")
        )
        add(tr("Move Down"), partial(self._reorder, name, 1), is_one and name != every[-1]).setIcon(
            themed("mActionArrowDown")
        )
        add(tr("Remove"), partial(self._remove, names)).setIcon(themed("mActionDeleteSelected"))

    def _gap_at(self, depth: float) -> tuple[float, float]:
        """The ground in no formation round this depth, or else the whole boring."""
        boring = self.session.boring
        if boring is None:
            return 0.0, 0.0
        ends = [*(one.depth + 0.5 for one in boring.tests), *(one.base for one in boring.strata), depth]
        top = max((span.base for span in boring.spans if span.base <= depth), default=0.0)
        return top, min((span.top for span in boring.spans if span.top > depth), default=max(ends))

    def _merge(self, names: list[str], into: str) -> None:
        if self._may_go([name for name in names if name != into]):
            self.source.edit(tr("Merge formations"), lambda site: editing.merged(site, names, into), None)
            self.table.go_to(into)

    def _reorder(self, name: str, steps: int) -> None:
        self.source.edit(tr("Reorder the formations"), lambda site: editing.reordered(site, name, steps), [])

    def _remove(self, names: list[str]) -> None:
        if self._may_go(names):
            self.source.edit(tr("Remove formations"), lambda site: editing.removed(site, names), None)

    def _may_go(self, names: list[str]) -> bool:
        typed = [quoted(name) for name in names if has_values(self._values_of(name).formation)]
        question = tr("The values that you typed for {names} will go too. Go on?", names=listed(typed))
        return not typed or is_confirmed(self.table, tr("Ground"), question)

    def _values_of(self, name: str) -> FormationValues:
        """Of the whole site."""
        model = self.source.model
        formation = editing.formation_named(model.site if model else Site(), name)
        return next(one for one in (model.values if model else ()) if one.formation is formation)

    def _take_value(self, name: str, column: Column, text: str) -> None:
        values, units, attribute = self._values_of(name), display_units(), str(column.typed_as)
        value = value_from(text, column.quantity.in_units(units), name)
        if value is None:
            self.empty([(name, column)])
            return
        tests = values.retained[MEASURE_OF[column]].statistics if column in MEASURE_OF else None
        others = {measure.attribute: one.value for measure, one in values.retained.items()}
        if attribute == LIMIT:
            # A cautious p_L* may well be under the p_f* of the tests.
            others[CREEP] = values.formation.net_creep_pressure
        question = question_on(name, attribute, {**others, attribute: value}, units, values.soil, tests)
        if question and not is_confirmed(
            self.table, tr("Ground"), f"{placed(name, question)}\n\n{tr('Store it as it is?')}"
        ):
            raise PressuremeterError(placed(name, question))
        basis = tests.characteristic if tests else NO_TESTS
        self.source.edit(tr("Type a value"), lambda site: _with_value(site, name, column, attribute, value, basis), [])


def _with_value(site: Site, name: str, column: Column, attribute: str, value: float | None, basis: float) -> Site:
    if column in MEASURE_OF:
        return editing.retained(site, name, attribute, value, basis)
    return editing.described(site, name, **{attribute: value})
