"""The base class of the algorithms that design a foundation: the parameters that they share, and the order of a run."""

from __future__ import annotations

import gc
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar

from qgis.core import (
    QgsFeature,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProperty,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ...cases.algorithm import CaseAlgorithm
from ...cases.parameters import CellsByPlace
from .. import compat
from ..inputs.feature_values import FeatureReader, FeatureValues, expression_of
from ..outputs.documents import note_formats
from ..run import Run
from .designer import HIGH, LOW, CaseT, Design, Designer, ResultT
from .inputs import Input, Number, declare_inputs, input_columns, source_of
from .places import Place, Places, declare_ground, declare_places
from .schedule import declare_schedule, scheduled
from .summary import counts_of, summary_of
from .tables import declare_table, write_results, write_schedule

__all__ = ["HIGH", "LOW", "Design", "DesignAlgorithm"]

FOUNDATION_DESIGN = ("foundations", marked("Foundations"))
RARE_INPUTS = ("SECOND_LOAD", "SECOND_LIMIT_STATE", "CUT_OFF_LEVEL", "FRICTION")

_NEVER = 2**30


class DesignAlgorithm(CaseAlgorithm, Designer[CaseT, ResultT]):
    """A subclass fills in what `Designer` asks for. It names its types in quotes, so that QGIS starts without them:

    class Raft(DesignAlgorithm["RaftCase", "RaftDesign"])
    """

    GROUP = FOUNDATION_DESIGN
    COMPARES_METHODS: ClassVar[bool] = False
    """Sets the options of the input METHOD side by side."""

    def needs_curves(self, run: Run) -> bool:
        """Whether profiles must have `curves`."""
        return False

    def places(self, run: Run) -> Places:
        return Places(run, self.needs_curves(run))

    def declare_surroundings(self) -> None:
        """Adds the parameters that describe what lies round the foundations."""

    def read_at(self, run: Run, system: Any, places: Sequence[Place]) -> list[dict[str, Any]]:
        """For each place, the values of inputs that come from neither a constant nor a field."""
        return [{}] * len(places)

    def together(self, run: Run, places: Places, designs: list[Design[ResultT]]) -> list[Design[ResultT]]:
        """The rows, after whatever depends on all of them."""
        return scheduled(self, self.SCHEDULING, run, designs) if self.SCHEDULING and places.are_foundations else designs

    def declare_more(self) -> None:
        """Adds the parameters and outputs that belong to the whole run, and not to each foundation."""

    def more_outputs(self, run: Run, designs: Sequence[Design[ResultT]]) -> dict[str, Any]:
        return {}

    def rare_parameters(self) -> Collection[str]:
        """With the inputs that serve the other way of giving loads, unless a default load would then act unseen."""
        replaced = {key for one in self.INPUTS if isinstance(one, Number) for key in one.replaces}
        has_default = any(isinstance(one, Number) and one.default for one in self.INPUTS if one.key in replaced)
        return {*RARE_INPUTS, *(() if has_default else replaced)}

    def declare(self) -> None:
        self.declare_site()
        declare_inputs(self, [one for one in self.INPUTS if not one.advanced])
        declare_places(self)
        self.declare_surroundings()
        self.declare_case()
        declare_inputs(self, [one for one in self.INPUTS if one.advanced])
        declare_ground(self)
        if self.SCHEDULING:
            declare_schedule(self, self.SCHEDULING)
        self.add(
            QgsProcessingParameterNumber("NOTE_CASES", tr("Calculations shown in full"), compat.INTEGER, 25, False, 0),
            tr("The note lists every result, and gives the whole calculation for this many, worst first."),
            advanced=True,
        )
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", tr("Results"), compat.POINT_SOURCE),
            tr("A point for each boring or foundation, with its results and warnings. Contour map takes any field."),
        )
        self.add(
            QgsProcessingParameterFileDestination("NOTE", tr("Calculation note"), note_formats(), None, True, True),
            tr(
                "One file with the inputs, the ground, every step with its source, the warnings and the verdict. "
                "End its name with .html, .pdf or .docx."
            ),
        )
        if self.COMPARES_METHODS:
            declare_table(
                self,
                "COMPARISON",
                tr("Methods side by side"),
                tr("A table with a row for each method at each boring or foundation. The note then has them too."),
            )
        self.declare_more()
        if self.SCHEDULING:
            help_text = tr("With a layer of foundations, a table with a row for each type. The note has it too.")
            declare_table(self, "SCHEDULE", tr("Foundation schedule"), help_text)
        for name, title in (("COUNT", tr("Designed")), ("REFUSED", tr("Not designed")), ("FAILED", tr("Failing"))):
            self.addOutput(QgsProcessingOutputNumber(name, title))
        self.addOutput(QgsProcessingOutputNumber("IN_DOUBT", q.IN_DOUBT.label))
        self.addOutput(QgsProcessingOutputString("SUMMARY", tr("Summary")))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """QGIS 3.22 does not know "field:" and "expression:"."""
        expressions = {one.key: expression_of(parameters.get(one.key)) for one in self.INPUTS}
        known = {key: QgsProperty.fromExpression(text) for key, text in expressions.items() if text is not None}
        known |= {key: QgsProperty.fromField(key) for key, one in parameters.items() if isinstance(one, CellsByPlace)}
        is_valid, message = super().checkParameterValues({**parameters, **known}, context)
        return is_valid, message

    def features_without_layer(self, run: Run) -> tuple[Any, dict[str, Any]]:
        places = self.places(run)
        return places.fields, {one.name: one.feature for one in places.all()}

    def designs(self, run: Run) -> tuple[Places, list[Design[ResultT]]]:
        """Every row of the run. It writes nothing."""
        places = self.places(run)
        kept = [(one, cells) for one in self.INPUTS if isinstance(cells := run.parameters.get(one.key), CellsByPlace)]
        sources = [source_of(run, one) for one in self.INPUTS if all(one is not other for other, _ in kept)]
        reader = FeatureReader(sources, places.fields, self.expression_context(run))
        if reader.is_constant and not kept and not any(map(run.has, self.SAMPLED)):
            # Impossible constants refuse the whole run, and not each row in turn.
            self.case(reader.read(QgsFeature()).values)
        every, designs = places.all(), []
        rows = list(zip(every, self.read_at(run, places.system, every)))
        with _no_full_collections():
            for one, more in run.progress.part(0.2, 0.7).over(rows):
                read = _with_kept(reader.read(one.feature), kept, one.name)
                designs.append(self.design_at(one, read._replace(values={**read.values, **more})))
            return places, self.together(run, places, designs)

    def execute(self, run: Run) -> dict[str, Any]:
        from ...cartography.designs import name_fields, style_designs
        from .note import write_note

        places, designs = self.designs(run)
        comparisons = []
        if self.COMPARES_METHODS and run.has("COMPARISON"):
            comparisons = [self.by_every_method(design) for design in run.progress.part(0.7, 0.8).over(designs)]
        # The results come last, since a row says what the tables and the note had to leave out.
        outputs = self.more_outputs(run, designs)
        if self.SCHEDULING:
            outputs["SCHEDULE"] = write_schedule(self, self.SCHEDULING, run, places, designs)
        outputs["NOTE"] = write_note(self, run, places.are_foundations, designs, comparisons)
        outputs["OUTPUT"] = write_results(self, run, "OUTPUT", places, designs)
        inputs = list(input_columns(self.INPUTS))
        style = partial(style_designs, headlines=list(self.HEADLINES), inputs=inputs)
        run.on_load(outputs["OUTPUT"], places.titled(self.displayName()), style)
        if self.COMPARES_METHODS:
            outputs["COMPARISON"] = write_results(
                self, run, "COMPARISON", places, [d for row in comparisons for d in row]
            )
            run.on_load(outputs["COMPARISON"], tr("Methods side by side"), partial(name_fields, quantities=inputs))
        run.warn_of_rows((design.place.name, design.all_notices) for design in designs)
        summary = summary_of(designs, self.HEADLINES)
        for line in summary:
            run.tell(line)
        # QGIS ends its log with the outputs in the order of their names, so this one is read last.
        return {**outputs, **counts_of(designs), "SUMMARY": " ".join(summary)}


@contextmanager
def _no_full_collections() -> Iterator[None]:
    """Python would search all the rows so far for garbage, again and again. It still collects what is short-lived."""
    young, middle, old = gc.get_threshold()
    if old == _NEVER:  # Another run began first, and will put it back.
        yield
        return
    gc.set_threshold(young, middle, _NEVER)
    try:
        yield
    finally:
        gc.set_threshold(young, middle, old)


def _with_kept(read: FeatureValues, kept: Sequence[tuple[Input, CellsByPlace]], place: str) -> FeatureValues:
    """Adds the inputs that a case keeps for each boring."""
    for one, cells in kept:
        try:
            cell = cells.at(place, one.quantity.caption, is_required=one.default is not None)
            read.values[one.key] = None if cell is None else one.parsed(cell)
        except CalculationError as error:
            read = read._replace(faults=(*read.faults, error))
    return read
