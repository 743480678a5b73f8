"""Making the design of one place: on which ground, with which notices, and which of several borings is the worst."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError, arithmetic_guarded
from ....pmt_core.language import tr
from ....pmt_core.notice import Amount, Notice, Severity, by_urgency, distinct, has_doubt, sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.verdict import Check, Checked, Verdict, governing_titles, greatest_utilisation, verdict_of
from ..inputs.feature_values import FeatureValues
from ..run import Run
from .in_panel import InPanel
from .inputs import Choice, Input, Values, in_force
from .places import Place

if TYPE_CHECKING:
    from ....pmt_core.decisions.siting import Candidate
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

HIGH, LOW = 1, -1
"""Which end of a value is the worse."""


CaseT = TypeVar("CaseT")
ResultT = TypeVar("ResultT", bound=Checked)


class Scheduling(NamedTuple):
    """What an algorithm that sizes a foundation says of its schedule."""

    letter: str
    """It leads the mark of each type, as in F1."""
    least: Quantity
    """The column with the least size."""
    size: Quantity
    step: float
    """The usual step (m) of the types' sizes."""
    power: int
    """The cost grows as the size to this power."""
    alike: Sequence[str]
    """The inputs in which the foundations of one type agree."""
    smallest: str
    greatest: str
    """The inputs between which the size is sought."""
    only: Callable[[float], Values]
    """The inputs that make the search try one size alone."""
    loads_only: Mapping[str, Any] = MappingProxyType({})
    """The inputs that lift the search's own rules, so that a size need only carry its loads."""


class FoundationType(NamedTuple):
    """A foundation's line in the schedule."""

    mark: str
    size: float
    utilisation: float | None


@dataclass(frozen=True)
class Design(Generic[ResultT]):
    """One row of results. Where it could not be designed, `result` is None and a notice says why."""

    place: Place
    values: Values | None = None
    ground: Candidate | None = None
    result: ResultT | None = None
    notices: tuple[Notice, ...] = ()
    cells: Mapping[Quantity, Any] = field(default_factory=dict)
    """The values of the algorithm's columns."""
    omissions: list[Notice] = field(default_factory=list)
    """What `guarded` has had to leave out of the tables and the note."""
    foundation_type: FoundationType | None = None

    @contextmanager
    def guarded(self, output: str) -> Iterator[None]:
        """If this row's part of the output with that title cannot be calculated, the row says so."""
        try:
            with arithmetic_guarded():
                yield
        except CalculationError as error:
            self.omissions.append(
                Notice.fault(
                    "output_incomplete",
                    'The output "{output}" lacks some or all of this row. {reason}',
                    output=output,
                    reason=str(error),
                )
            )

    @property
    def all_notices(self) -> tuple[Notice, ...]:
        return (*self.notices, *self.omissions)

    @property
    def is_in_doubt(self) -> bool:
        return self.result is not None and has_doubt(self.notices)

    @cached_property
    def sentences(self) -> list[str]:
        return sentences(self.notices)

    @cached_property
    def checks(self) -> Sequence[Check]:
        return self.result.checks if self.result else ()

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    @property
    def utilisation(self) -> float | None:
        return greatest_utilisation(self.checks)

    @property
    def governed_by(self) -> str | None:
        """A sizing has a column of its own for it, which names what rules out the next size down."""
        own = (value for quantity, value in self.cells.items() if quantity.field == q.GOVERNED_BY.field)
        return next(filter(None, own), None) or governing_titles(self.checks)


class Designer(Generic[CaseT, ResultT]):
    """A subclass lists its inputs and columns, and calls the core in `case`, `design` and `explain`."""

    INPUTS: ClassVar[Sequence[Input]]
    COLUMNS: ClassVar[Mapping[Quantity, str]]
    """Each field, with the dotted path to its value in a result. A None along the path gives an empty cell."""
    HEADLINES: ClassVar[Mapping[Quantity, int]]
    """The chief columns, and whether HIGH or LOW is the worse. They label the map, and rank the borings in turn."""
    PANEL: ClassVar[InPanel | None] = None
    """With it, and with `drawing`, the Design tab offers this foundation."""
    SCHEDULING: ClassVar[Scheduling | None] = None
    """For an algorithm that sizes a foundation."""

    def case(self, values: Values) -> CaseT:
        """The core's description of the foundation. Raises CalculationError for impossible input."""
        raise NotImplementedError

    def design(self, profile: GroundProfile, case: CaseT) -> ResultT:
        """Raises CalculationError where this ground does not allow the design."""
        raise NotImplementedError

    def explain(self, note: CalculationNote, profile: GroundProfile, result: ResultT) -> None:
        """Writes the ground and the calculation. The inputs come before, and the warnings and the verdict after."""
        raise NotImplementedError

    def drawing(self, profile: GroundProfile, case: CaseT, result: ResultT | None) -> Drawing:
        """For the Design tab. A foundation that was refused has no result, and is still drawn."""
        raise NotImplementedError

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design[ResultT]]) -> None:
        """Writes what the note says of the whole run, under its summary."""

    def last_columns(self, run: Run) -> Mapping[Quantity, str]:
        """As `COLUMNS`, for the fields that only some runs have."""
        return {}

    def cell(self, result: ResultT | None, quantity: Quantity) -> Any:
        return value_at(result, self.COLUMNS[quantity].split("."))

    @cached_property
    def _paths(self) -> list[tuple[Quantity, list[str]]]:
        return [(quantity, path.split(".")) for quantity, path in self.COLUMNS.items()]

    def severity(self, result: ResultT) -> tuple[float, ...]:
        """A key that is greatest for the worst result: first by its utilisation, and then by each headline."""
        utilisation = max((check.utilisation for check in result.checks), default=0.0)
        return (utilisation, *(self.badness(result, quantity) for quantity in self.HEADLINES))

    def badness(self, result: ResultT, quantity: Quantity) -> float:
        """A headline's value, with the sign that makes the worse value the greater. A missing value is the worst."""
        value = self.cell(result, quantity)
        return float("inf") if value is None else self.HEADLINES[quantity] * value

    @cached_property
    def methods(self) -> Mapping[Any, str]:
        """The options of the input METHOD, if there is one."""
        return next((one.options for one in self.INPUTS if one.key == "METHOD" and isinstance(one, Choice)), {})

    def method_of(self, design: Design[ResultT]) -> str | None:
        return tr(self.methods[design.values["METHOD"]]) if self.methods and design.values else None

    def design_at(self, place: Place, inputs: FeatureValues) -> Design[ResultT]:
        if inputs.faults:
            return Design(place, notices=distinct([Notice.refusal(inputs.faults[0])], place.notices))
        values, unused = in_force(self.INPUTS, inputs.values)
        return self.design_with(place._replace(notices=(*place.notices, *inputs.notices, *unused)), values)

    def by_every_method(self, design: Design[ResultT]) -> list[Design[ResultT]]:
        if not design.values:
            return [design]
        return [self.design_with(design.place, {**design.values, "METHOD": method}) for method in self.methods]

    def design_with(self, place: Place, values: Values) -> Design[ResultT]:
        try:
            with arithmetic_guarded():
                case, candidates = self.case(values), place.candidates()
        except CalculationError as error:
            return Design(place, values, notices=distinct([Notice.refusal(error)], place.notices))
        designs = [self._design_on(place, values, case, ground) for ground in candidates]
        if len(designs) == 1:
            return designs[0]
        return self._worst_of(self._sized_for_all(designs, self.SCHEDULING) if self.SCHEDULING else designs)

    def _sized_for_all(self, designs: list[Design[ResultT]], scheduling: Scheduling) -> list[Design[ResultT]]:
        """The size that one boring needs may fail on another, which is then sized again from there up."""
        tried = 0.0
        while None not in (sizes := [one.cells.get(scheduling.least) for one in designs]):
            if (size := max(filter(None, sizes))) <= tried:
                break
            tried = size
            designs = [
                one if own == size else self._sized_from(one, size, scheduling) for one, own in zip(designs, sizes)
            ]
        return designs

    def _sized_from(self, design: Design[ResultT], size: float, scheduling: Scheduling) -> Design[ResultT]:
        """The same design, if its boring carries the loads at this greater size too."""
        values, ground = design.values, design.ground
        if values is None or ground is None:
            return design
        with suppress(CalculationError), arithmetic_guarded():
            case = self.case({**values, **scheduling.only(size), **scheduling.loads_only})
            if verdict_of(self.design(ground.profile, case).checks) is not Verdict.FAIL:
                return design
        again = self._design_on(design.place, values, self.case({**values, scheduling.smallest: size}), ground)
        notice = Notice.note(
            "size_fails_nearby",
            "Another boring needs {size}, and that size does not pass on {boring}. The search starts from it here.",
            size=Amount(scheduling.least, size),
            boring=ground.profile.boring.name,
        )
        return replace(again, notices=(*again.notices, notice))

    def _design_on(self, place: Place, values: Values, case: CaseT, ground: Candidate) -> Design[ResultT]:
        from ....pmt_core.design.judging import judged
        from ....pmt_core.ground.set_aside import set_aside_notices

        of_ground = distinct(place.notices, set_aside_notices(ground.profile.boring), ground.notices)
        try:
            result, notices = judged(ground.profile, lambda profile: self.design(profile, case), self._headlines_of)
            with arithmetic_guarded():
                cells = {quantity: value_at(result, path) for quantity, path in self._paths}
        except CalculationError as error:
            return Design(place, values, ground, None, (Notice.refusal(error), *of_ground))
        return Design(place, values, ground, result, by_urgency(distinct(of_ground, notices)), cells)

    def _headlines_of(self, result: ResultT) -> dict[Quantity, Any]:
        return {quantity: self.cell(result, quantity) for quantity in self.HEADLINES}

    def _worst_of(self, designs: Sequence[Design[ResultT]]) -> Design[ResultT]:
        """A boring on which nothing can be designed is the worst of all, since weak ground may be the reason."""
        from ....pmt_core.ground.set_aside import named_set_aside_notices

        if refused := next((design for design in designs if design.result is None), None):
            advice = Notice.note(
                "nearby_boring_refused",
                "A boring within the radius cannot be designed on. Leave it out to design on the others.",
            )
            return replace(refused, notices=(*refused.notices, advice))
        found = [(one, one.ground.profile.boring, one.result) for one in designs if one.ground and one.result]
        worst, _, worst_result = max(found, key=lambda one: self.severity(one[2]))
        others = [(boring, result) for design, boring, result in found if design is not worst]
        results = [(boring.name, result) for boring, result in others]
        notices = (
            *named_set_aside_notices([boring for boring, _ in others]),
            *self._worse_headlines(worst_result, results),
            *_nearby_doubts([design for design in designs if design is not worst]),
        )
        return replace(worst, notices=by_urgency((*worst.notices, *notices)))

    def _worse_headlines(self, chosen: ResultT, others: Sequence[tuple[str, ResultT]]) -> list[Notice]:
        """The boring that is the worst on the whole may not be the worst in every headline."""
        notices = []
        for quantity in self.HEADLINES:
            boring, result = max(others, key=lambda one: self.badness(one[1], quantity))
            if self.badness(result, quantity) > self.badness(chosen, quantity):
                value = self.cell(result, quantity)
                notices.append(
                    Notice.note(
                        "worse_nearby",
                        "{quantity} is worse at {boring}: {value}.",
                        quantity=quantity,
                        boring=boring,
                        value=tr("none") if value is None else quantity.text(value),
                    )
                )
        return notices


def value_at(value: Any, path: Sequence[str]) -> Any:
    for name in path:
        value = None if value is None else getattr(value, name)
    return value


def _nearby_doubts(others: Sequence[Design[ResultT]]) -> Iterator[Notice]:
    """What is in doubt about the place, and not about a boring, is on the chosen row already."""
    for other, ground in ((one, one.ground) for one in others if one.ground):
        shared = (*other.place.notices, *ground.notices)
        if doubts := [one for one in other.notices if one.severity is Severity.DOUBT and one not in shared]:
            yield Notice.doubt(
                "nearby_boring_in_doubt",
                "The result at {boring} is in doubt, and may be worse. {warning}",
                boring=ground.profile.boring.name,
                warning=doubts[0],
            )
