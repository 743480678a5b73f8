"""The base class of the footings and rafts that may settle under each other's loads, and under a layer of loads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.notice import Notice, sentences
from ....pmt_core.quantities import Quantity
from ....pmt_core.quantities import neighbours as n
from ...framework.design.algorithm import Design, DesignAlgorithm
from ...framework.design.designer import CaseT, ResultT
from ...framework.design.inputs import FOUNDATIONS
from ...framework.design.places import Places
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ..loaded_areas import neighbour_inputs as inputs
from .footing_inputs import OTHER_LOADS

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from ....pmt_core.design.footings.design import FootingDesign
    from ....pmt_core.loaded_areas.neighbours.layout import Founded
    from ....pmt_core.reports.notes.calculation_note import CalculationNote
    from ....pmt_core.site.plan.frame import Frame

MOST_ROUNDS = 8


class AmongNeighbours(DesignAlgorithm[CaseT, ResultT]):
    FOOTING: ClassVar[str] = ""
    """The dotted path, with its last dot, to what has a result's `settlement` and `neighbours`."""
    COVERS_FOOTPRINT: ClassVar[bool] = False
    """Whether a polygon is the foundation's own plan, whatever size it is designed with."""

    def footing_of(self, result: ResultT) -> FootingDesign | None:
        raise NotImplementedError

    def declare_surroundings(self) -> None:
        inputs.declare_neighbours(self)

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        return super().checkParameterValues(inputs.with_properties(parameters), context)

    def last_columns(self, run: Run) -> Mapping[Quantity, str]:
        paths = {n.OWN: "settlement", n.ADDED: "neighbours.value", n.MAIN: "neighbours.main_names"}
        return {quantity: self.FOOTING + path for quantity, path in paths.items() if inputs.counts_others(run)}

    def together(self, run: Run, places: Places, designs: list[Design[ResultT]]) -> list[Design[ResultT]]:
        """Sizing goes round again for as long as a footing outgrows the size at which its neighbours took it."""
        from ....pmt_core.loaded_areas.neighbours.layout import Layout

        is_mutual, counts = run.switch(inputs.NEIGHBOURS), inputs.counts_others(run)
        if is_mutual and not places.are_foundations:
            raise CalculationError(
                tr("Neighbours are the other features of a layer of foundations. Choose that layer.")
            )
        designs = super().together(run, places, designs)
        if not (counts or places.are_foundations):
            return designs
        if (frame := _frame_of(places, designs)) is None:
            return [self._among(one, None) for one in designs] if counts else designs
        if counts:
            shapes = _shapes_of(run, places, designs, frame)
            others = inputs.read_other_loads(run, places.system, frame, self.expression_context(run))
            layout = Layout(shapes, *others, is_mutual, inputs.read_substratum(run), self.COVERS_FOOTPRINT)
            names = [one.place.name for one in designs]
            layout.take(names, list(map(self._founded, designs)))
            for _ in range(MOST_ROUNDS):
                rows = run.progress.part(0.7, 0.7).over(list(zip(designs, layout.other_loads())))
                designs = super().together(run, places, [self._among(*row) for row in rows])
                if not layout.take(names, list(map(self._founded, designs))):
                    break
            else:
                raise CalculationError(tr("The footings keep growing under each other's loads. Design a raft."))
            run.warn_all(sentences(_site_notices(designs)))
        return designs if is_mutual or not places.are_foundations else self._with_crowding(designs, frame)

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design[ResultT]]) -> None:
        if run.switch(inputs.NEIGHBOURS):
            note.paragraph(tr("Each settlement includes what the other foundations of the layer cause."))
        if run.has(inputs.LOADS):
            layer = run.source(inputs.LOADS).sourceName()
            note.paragraph(tr('Each settlement includes what the loads of the layer "{layer}" cause.', layer=layer))
            if others := _other_loads(designs):
                from ....pmt_core.reports.notes.footings.neighbours import list_loads

                list_loads(note, others.neighbourhood)
        note.notices(_site_notices(designs))

    def _among(self, design: Design[ResultT], others: Any) -> Design[ResultT]:
        if design.values is None or design.result is None:
            return design
        if others is None:
            error = CalculationError(tr("It has no position, so the settlement from the other loads is not known."))
            return Design(design.place, design.values, design.ground, notices=(Notice.refusal(error),))
        return self.design_with(design.place, {**design.values, OTHER_LOADS: others})

    def _founded(self, design: Design[ResultT]) -> Founded | None:
        from ....pmt_core.loaded_areas.neighbours.layout import Founded

        if design.result is None or (found := self.footing_of(design.result)) is None:
            return None
        return Founded.of(found, design.foundation_type.size if design.foundation_type else None)

    def _with_crowding(self, designs: list[Design[ResultT]], frame: Frame) -> list[Design[ResultT]]:
        import numpy as np

        from ....pmt_core.loaded_areas.neighbours.plans import crowding_notices

        founded = {
            index: found for index, one in enumerate(designs) if (found := self._founded(one)) and one.place.point
        }
        if len(founded) < 2:
            return designs
        notices = crowding_notices(
            [designs[index].place.name for index in founded],
            frame.to_local(np.array([_position(designs[index]) for index in founded])),
            np.array([one.footing.width for one in founded.values()]),
        )
        designs = list(designs)
        for index, own in zip(founded, notices):
            if own and all(one.code != own[0].code for one in designs[index].notices):
                designs[index] = replace(designs[index], notices=(*designs[index].notices, *own))
        return designs


def _other_loads(designs: Sequence[Design[Any]]) -> Any:
    return next(filter(None, (one.values.get(OTHER_LOADS) for one in designs if one.result and one.values)), None)


def _site_notices(designs: Sequence[Design[Any]]) -> list[Notice]:
    return others.neighbourhood.site_notices() if (others := _other_loads(designs)) else []


def _position(design: Design[Any]) -> tuple[float, float]:
    point = design.place.point.asPoint() if design.place.point else None
    return (point.x(), point.y()) if point else (0.0, 0.0)


def _frame_of(places: Places, designs: Sequence[Design[Any]]) -> Frame | None:
    from ....pmt_core.site.plan.frame import Frame

    points = [_position(one) for one in designs if one.result and one.place.point]
    return Frame.around(points, places.system_wkt) if points else None


def _shapes_of(run: Run, places: Places, designs: Sequence[Design[Any]], frame: Frame) -> list[BaseGeometry | None]:
    """In local metres. None for a place that has no shape, or none on Earth."""
    import numpy as np
    import shapely.wkb

    layer = Shapes(run, FOUNDATIONS, places.system) if places.are_foundations else None

    def shape_of(design: Design[Any]) -> BaseGeometry | None:
        if not (point := design.place.point):
            return None
        try:
            outline = layer.outline(design.place.feature) if layer else bytes(point.asWkb())
            shape = frame.shape_to_local(shapely.wkb.loads(outline))
        except CalculationError:
            return None
        return shape if np.isfinite(shape.bounds).all() else None

    return [shape_of(one) for one in run.progress.part(0.7, 0.7).over(designs)]
