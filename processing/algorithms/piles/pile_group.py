"""pmt:pilegroup"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource

from ....pmt_core import quantities as q
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import codes
from ....pmt_core.quantities import pile_groups as gq
from ....pmt_core.quantities import piles as pq
from ....pmt_core.verdict import Verdict
from ...framework import compat
from ...framework.design.algorithm import HIGH, LOW, Design
from ...framework.design.inputs import Number, Values
from ...framework.design.places import Place, Places
from ...framework.inputs.feature_values import FeatureValues
from ...framework.run import Row, Run
from . import drag_inputs, pile_inputs
from .group_places import PILES, GroupPlaces, turned
from .pile_inputs import advanced
from .settlement_map import OnSettlementMap

if TYPE_CHECKING:
    from ....pmt_core.design.piles.groups.design import GroupCase, GroupDesign
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

USUAL_SPACING, USUAL_COUNT = 3, 2
"""In widths, and in piles each way."""
_GRID = ("ROWS", "COLUMNS", "SPACING", "ROW_SPACING")
_PILE_COLUMNS = (
    *(q.NAME, gq.GROUP, q.BORING, gq.PILE_X, gq.PILE_Y, gq.PILE_FORCE, pq.DRAG, pq.DESIGN_RESISTANCE, q.UTILISATION),
    *(q.GOVERNED_BY, q.VERDICT, q.IN_DOUBT, q.WARNINGS, q.NOTICE_CODES),
)


class PileGroup(OnSettlementMap["GroupCase", "GroupDesign"]):
    NAME = "pilegroup"
    TITLE = "Group of piles"
    HELP = (
        "Shares a vertical load and two moments between equal piles under a rigid cap, and gives each pile's load and "
        "verdict. The piles are a grid, or the points of a layer. Each is checked in compression or in tension with "
        "the group's efficiency, and the block round them is checked as one foundation.\n\nThe piles are pinned to "
        "the cap, so one line of piles carries no moment across it. Where the ground settles, Combarieu's drag adds "
        "to the loads.\n\nThe cap itself and horizontal loads are not checked. Settlement of a pile gives the "
        "settlement of a group."
    )
    INPUTS = (
        *pile_inputs.PILE,
        pile_inputs.LENGTH,
        Number("ROWS", gq.ROWS, marked("Of a grid, whose rows run along x. Empty means 2.")),
        Number("COLUMNS", gq.COLUMNS, marked("Empty means 2.")),
        Number("SPACING", gq.SPACING, marked("From centre to centre. Empty means three diameters.")),
        Number("ROW_SPACING", gq.ROW_SPACING, marked("Empty takes the spacing along a row.")),
        Number(
            "LOAD",
            gq.CAP_LOAD,
            marked(
                "On the whole group, with the cap's weight, and negative for uplift. It acts at the foundation's "
                "centre. It and the moments are already factored for the limit state below."
            ),
            2000.0,
        ),
        Number(
            "MOMENT_X", gq.MOMENT_X, marked("If positive, it presses on the piles of greater y, to the north."), 0.0
        ),
        Number("MOMENT_Y", gq.MOMENT_Y, marked("If positive, it presses on the piles of greater x, to the east."), 0.0),
        pile_inputs.LIMIT_STATE,
        advanced(
            "ROTATION", gq.ROTATION, marked("Anticlockwise from east. It turns the grid and the axes of the moments.")
        ),
        *drag_inputs.SETTLING_GROUND,
        *drag_inputs.COMBARIEU,
        *pile_inputs.DETAILS,
    )
    COLUMNS: ClassVar = {
        gq.COUNT: "count",
        gq.LEAST_SPACING: "group.grid.least_spacing",
        gq.CAP_LOAD: "given.load.vertical",
        gq.GREATEST_LOAD: "greatest_load",
        gq.LEAST_LOAD: "least_load",
        pq.DRAG: "greatest_drag",
        gq.EFFICIENCY: "group.efficiency.shaft",
        pq.LIMIT_STATE: "total.state",
        gq.PILE_RESISTANCE: "pile_resistance",
        gq.GROUP_RESISTANCE: "group_resistance",
        gq.BLOCK_RESISTANCE: "block_resistance",
        gq.FAILING_PILES: "failing_count",
        q.UTILISATION: "utilisation",
    }
    HEADLINES: ClassVar = {gq.GREATEST_LOAD: HIGH, gq.PILE_RESISTANCE: LOW}
    COMPARES_METHODS = True
    _places: GroupPlaces

    def declare_more(self) -> None:
        self.add(
            QgsProcessingParameterFeatureSource(PILES, tr("Piles as points"), [compat.POINT_SOURCE], None, True),
            tr(
                "In place of the grid. Each pile stands under the nearest of the foundations. With no layer of "
                "foundations, they make one group, which is loaded at its centroid."
            ),
        )
        self.add(
            QgsProcessingParameterFeatureSink(
                "PILE_LOADS", tr("Load on each pile"), compat.POINT_SOURCE, None, True, True
            ),
            tr("A point for each pile, with its load, its resistance in the group and its verdict."),
        )

    def execute(self, run: Run) -> dict[str, Any]:
        try:
            return super().execute(run)
        finally:
            # The places hold the user's layers open, and Processing keeps an algorithm after its run.
            self.__dict__.pop("_places", None)

    def places(self, run: Run) -> Places:
        self._places = GroupPlaces(run)
        return self._places

    def design_at(self, place: Place, inputs: FeatureValues) -> Design[GroupDesign]:
        from ....pmt_core.design.unused import unused_notices

        if (drawn := self._places.drawn_under(place)) is None:
            return super().design_at(place, inputs)
        unused = unused_notices(
            *((one.quantity, inputs.values.get(one.key), False) for one in self.INPUTS if one.key in _GRID)
        )
        values, notices = {**inputs.values, PILES: drawn}, (*inputs.notices, *unused)
        return super().design_at(place, inputs._replace(values=values, notices=notices))

    def case(self, values: Values) -> GroupCase:
        from ....pmt_core.design.limits import require
        from ....pmt_core.design.piles.groups.cap import CapLoad
        from ....pmt_core.design.piles.groups.design import GroupCase
        from ....pmt_core.design.piles.groups.layout import GridSize, grid_positions, layout_of

        case = pile_inputs.case_of({**values, "LOAD": None})
        require(gq.ROTATION, values["ROTATION"], -360, 360, optional=True)
        if drawn := values.get(PILES):
            layout = layout_of(case, turned(drawn.offsets, -(values["ROTATION"] or 0.0)), drawn.names)
        else:
            rows, columns = (_given(values[key], USUAL_COUNT) for key in ("ROWS", "COLUMNS"))
            spacing = _given(values["SPACING"], USUAL_SPACING * max(case.base_diameter, *case.pile.sides))
            size = GridSize(rows, columns, spacing, _given(values["ROW_SPACING"], spacing))
            layout = layout_of(case, grid_positions(size))
        load = CapLoad(values["LOAD"], values["MOMENT_X"], values["MOMENT_Y"])
        return GroupCase(case, values["LENGTH"], layout, load, drag_inputs.drag_of(values))

    def design(self, profile: GroundProfile, case: GroupCase) -> GroupDesign:
        from ....pmt_core.design.piles.groups.design import design_group

        return design_group(profile, case)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: GroupDesign) -> None:
        from ....pmt_core.reports.notes.piles.group import explain_group

        explain_group(note, profile, result)

    def tables(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        from ...cartography.designs import style_designs

        if not run.has("PILE_LOADS"):
            return {"PILE_LOADS": None}
        rows: list[Row] = []
        for design in designs:
            with design.guarded(tr("Load on each pile")):
                rows += self._pile_rows(design)
        layer = run.write("PILE_LOADS", _PILE_COLUMNS, rows, compat.POINT, self._places.system)
        run.on_load(
            layer, self._places.titled(tr("Load on each pile")), lambda one: style_designs(one, [gq.PILE_FORCE])
        )
        return {"PILE_LOADS": layer}

    def _pile_rows(self, design: Design[GroupDesign]) -> Iterator[Row]:
        """The piles of a group that is not designed keep their points, and say why."""
        place, result = design.place, design.result
        names = (place.name, design.ground.profile.boring.name if design.ground else None)
        warnings = (design.is_in_doubt, " ".join(design.sentences), " ".join(codes(design.notices)))
        if result is None or design.values is None:
            for name, point in self._places.drawn_points(place):
                yield point, [name, *names, *[None] * 7, Verdict.NOT_ASSESSED, *warnings]
            return
        offsets = turned(result.given.layout.positions, design.values["ROTATION"] or 0.0)
        for pile, point in zip(result.piles, self._places.points_of(place, offsets)):
            loads = (round(pile.x, 4), round(pile.y, 4), pile.force, pile.drag, pile.own_check.limit)
            yield point, [pile.name, *names, *loads, pile.utilisation, pile.governing.title, pile.verdict, *warnings]


def _given(value: float | None, usual: float) -> float:
    return usual if value is None else value
