"""What the algorithms that design a foundation share: the two ways to run, the rows, the warnings and the note."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsFeature,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProperty,
)

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, distinct, has_doubt, notices_of, sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.verdict import Verdict, verdict_of
from ...cartography.designs import style_designs
from .. import compat
from ..run import Run
from ..site_algorithm import SiteAlgorithm
from ..worker import scopes_for_workers
from .inputs import Choice, Input, InputReader, Values, declare_inputs, expression_of
from .places import Place, Places, declare_ground, declare_places
from .rows import write_rows
from .tables import declare_table
from .worst import worst_of

if TYPE_CHECKING:
    from ....pmt_core.decisions.siting import Candidate
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

FOUNDATION_DESIGN = ("foundations", marked("Foundations"))
HIGH, LOW = 1, -1
"""Which end of a value is the worse."""


@dataclass(frozen=True)
class Design:
    """One row of results. Where it could not be designed, `result` is None and a warning says why."""

    place: Place
    values: Values | None = None
    ground: Candidate | None = None
    result: Any = None
    notices: tuple[Notice, ...] = ()

    @property
    def is_in_doubt(self) -> bool:
        return self.result is not None and has_doubt(self.notices)

    @cached_property
    def warnings(self) -> list[str]:
        return sentences(self.notices)

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.result.checks if self.result else ())


class DesignAlgorithm(SiteAlgorithm):
    """A subclass lists its inputs and columns, and calls the core in `case`, `design` and `explain`.

    A result is a frozen dataclass with `notices` and `checks`.
    """

    GROUP = FOUNDATION_DESIGN
    INPUTS: ClassVar[Sequence[Input]]
    COLUMNS: ClassVar[Mapping[Quantity, str]]
    """Each field, with the dotted path to its value in a result. A None along the path gives an empty cell."""
    HEADLINES: ClassVar[Mapping[Quantity, int]]
    """The chief columns, and whether HIGH or LOW is the worse. They label the map, and rank the borings in turn."""
    COMPARES_METHODS: ClassVar[bool] = False
    """Sets the options of the input METHOD side by side."""
    _scopes: Any

    def case(self, values: Values) -> Any:
        """The core's description of the foundation. Raises CalculationError for impossible input."""
        raise NotImplementedError

    def design(self, profile: GroundProfile, case: Any) -> Any:
        """Raises CalculationError where this ground does not allow it."""
        raise NotImplementedError

    def explain(self, note: CalculationNote, profile: GroundProfile, result: Any) -> None:
        """The ground and the calculation. The inputs come before, and the warnings and the verdict after."""
        raise NotImplementedError

    def needs_curves(self, run: Run) -> bool:
        """Whether profiles must have `curves`."""
        return False

    def declare_more(self) -> None:
        """Parameters and outputs of the whole run."""

    def more_outputs(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        return {}

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design]) -> None:
        """What the note says of the whole run, under its summary."""

    def declare(self) -> None:
        self.declare_site()
        declare_inputs(self, [one for one in self.INPUTS if not one.advanced])
        declare_places(self)
        declare_inputs(self, [one for one in self.INPUTS if one.advanced])
        declare_ground(self)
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
            QgsProcessingParameterFileDestination("NOTE", tr("Calculation note"), "HTML (*.html)", None, True, True),
            tr("One HTML file with the inputs, the ground, every step with its source, the warnings and the verdict."),
        )
        if self.COMPARES_METHODS:
            declare_table(
                self,
                "COMPARISON",
                tr("Methods side by side"),
                tr("A table with a row for each method at each boring or foundation. The note then has them too."),
            )
        self.declare_more()
        for name, title in (("COUNT", tr("Designed")), ("REFUSED", tr("Not designed")), ("FAILED", tr("Failing"))):
            self.addOutput(QgsProcessingOutputNumber(name, title))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        """QGIS 3.22 does not know "field:" and "expression:"."""
        expressions = {one.key: expression_of(parameters.get(one.key)) for one in self.INPUTS}
        known = {key: QgsProperty.fromExpression(text) for key, text in expressions.items() if text is not None}
        is_valid, message = super().checkParameterValues({**parameters, **known}, context)
        return is_valid, message

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        self._scopes = scopes_for_workers(context.project())
        return super().prepareAlgorithm(parameters, context, feedback)

    def execute(self, run: Run) -> dict[str, Any]:
        from .note import write_note

        places = Places(run, self.needs_curves(run))
        reader = InputReader(run, self.INPUTS, places.fields, self._expression_context(run))
        if reader.is_constant:
            self.case(reader.values(QgsFeature()))
        designs = [self._design_at(place, reader) for place in run.progress.part(0.2, 0.7).over(places.all())]
        comparisons = self._comparisons(run, designs) if self.COMPARES_METHODS and run.has("COMPARISON") else []
        refusals_first = sorted(designs, key=lambda design: design.result is not None)
        run.warn_of_rows((design.place.name, design.warnings) for design in refusals_first)
        outputs = {"OUTPUT": write_rows(self, run, "OUTPUT", places, designs), **self.more_outputs(run, designs)}
        title = places.titled(self.displayName())
        run.on_load(outputs["OUTPUT"], title, lambda layer: style_designs(layer, list(self.HEADLINES)))
        if self.COMPARES_METHODS:
            outputs["COMPARISON"] = write_rows(self, run, "COMPARISON", places, [d for row in comparisons for d in row])
            run.on_load(outputs["COMPARISON"], tr("Methods side by side"))
        outputs["NOTE"] = write_note(self, run, places.are_foundations, designs, comparisons)
        designed = sum(design.result is not None for design in designs)
        failed = sum(design.verdict is Verdict.FAIL for design in designs)
        counts = {"COUNT": designed, "REFUSED": len(designs) - designed, "FAILED": failed}
        run.tell(tr("Designed: {COUNT}. Not designed: {REFUSED}. Failing: {FAILED}.", **counts))
        return {**outputs, **counts}

    def cell(self, result: Any, quantity: Quantity) -> Any:
        for name in self.COLUMNS[quantity].split("."):
            result = None if result is None else getattr(result, name)
        return result

    def severity(self, result: Any) -> tuple[float, ...]:
        """The worst fails, is nearest to failing, or else has the worst headline. A missing headline is the worst."""
        utilisation = max((check.utilisation for check in result.checks), default=0.0)
        return (utilisation, *(self.badness(result, quantity) for quantity in self.HEADLINES))

    @cached_property
    def methods(self) -> Mapping[Any, str]:
        """The options of the input METHOD, if there is one."""
        return next((one.options for one in self.INPUTS if one.key == "METHOD" and isinstance(one, Choice)), {})

    def method_of(self, design: Design) -> str | None:
        return tr(self.methods[design.values["METHOD"]]) if self.methods and design.values else None

    def badness(self, result: Any, quantity: Quantity) -> float:
        value = self.cell(result, quantity)
        return float("inf") if value is None else self.HEADLINES[quantity] * value

    def _expression_context(self, run: Run) -> Any:
        """A dialog's context comes with its scopes, and a script's may not."""
        if run.context.expressionContext().scopeCount():
            return self.createExpressionContext(run.parameters, run.context)
        return self._scopes

    def _design_at(self, place: Place, reader: InputReader) -> Design:
        try:
            values = reader.values(place.feature)
        except CalculationError as error:
            return Design(place, notices=distinct([Notice.refusal(error)], place.warnings))
        return self._design_with(place._replace(warnings=(*place.warnings, *reader.empty_warnings(values))), values)

    def _design_with(self, place: Place, values: Values) -> Design:
        try:
            case, candidates = self.case(values), place.candidates()
        except CalculationError as error:
            return Design(place, values, notices=distinct([Notice.refusal(error)], place.warnings))
        designs = [self._design_on(place, values, case, ground) for ground in candidates]
        return designs[0] if len(designs) == 1 else worst_of(self, designs)

    def _design_on(self, place: Place, values: Values, case: Any, ground: Candidate) -> Design:
        from ....pmt_core.ground.set_aside import set_aside_notices

        of_ground = distinct(place.warnings, set_aside_notices(ground.profile.boring), notices_of(ground))
        try:
            result = self.design(ground.profile, case)
        except CalculationError as error:
            return Design(place, values, ground, None, (Notice.refusal(error), *of_ground))
        return Design(place, values, ground, result, distinct(of_ground, notices_of(result)))

    def _comparisons(self, run: Run, designs: Sequence[Design]) -> list[list[Design]]:
        return [
            [self._design_with(one.place, {**one.values, "METHOD": method}) for method in self.methods]
            if one.values
            else [one]
            for one in run.progress.part(0.7, 0.8).over(designs)
        ]
