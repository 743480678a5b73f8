"""pmt:raft"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import footings as f
from ...framework.design.algorithm import HIGH, LOW, Design
from ...framework.design.in_panel import InPanel
from ...framework.design.inputs import Number, Switch, Values
from . import footing_inputs as inputs
from .among_neighbours import AmongNeighbours

if TYPE_CHECKING:
    from ....pmt_core.design.footings.design import FootingDesign
    from ....pmt_core.design.footings.raft import RaftCase, RaftDesign
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote
    from ...framework.design.places import Place
    from ...framework.inputs.feature_values import FeatureValues


class Raft(AmongNeighbours["RaftCase", "RaftDesign"]):
    NAME = "raft"
    TITLE = "Raft or grouped footings"
    HELP = (
        "Gives the settlement and the bearing capacity of a raft under its service pressure, and checks strips along "
        "its edge, where a soft layer near the surface fails first.\n\nSoft ground over firm ground is also "
        "compressed on its own, down to half the width, and the greater settlement is kept.\n\nOn a layer of "
        "buildings, each raft can take the size of its footprint. One of another size is in doubt.\n\nFor a building "
        "on close "
        "footings, give its outline and mean pressure, and one footing's size and pressure. It then settles as a raft "
        "plus that footing."
    )
    INPUTS = (
        *(inputs.METHOD, inputs.SHAPE, inputs.WIDTH._replace(default=20), inputs.LENGTH, inputs.DEPTH, inputs.LEVEL),
        Switch(
            "SIZE_FROM_FOOTPRINT",
            f.SIZE_FROM_FOOTPRINT,
            marked("For a layer of polygons: the least rectangle round each takes the place of the width and length."),
        ),
        Number("PRESSURE", f.RAFT_PRESSURE, marked("The whole service load over the whole area."), 50),
        Number("EDGE_PRESSURE", f.EDGE_PRESSURE, marked("For the edge strips. Empty takes the mean pressure.")),
        inputs.SETTLEMENT_LIMIT._replace(help=marked("Empty leaves the settlement unchecked.")),
        Number(
            "FIRM_DEPTH",
            f.FIRM_DEPTH,
            marked("Empty looks for ground that is four times stiffer than that under the base."),
            advanced=True,
        ),
        Number("FOOTING_WIDTH", f.GROUP_WIDTH, marked("Empty designs a raft."), advanced=True),
        Number("FOOTING_LENGTH", f.GROUP_LENGTH, marked("Empty gives strips."), advanced=True),
        Number("FOOTING_PRESSURE", f.GROUP_PRESSURE, marked("In service, with its own weight."), advanced=True),
        *inputs.GROUND,
    )
    COLUMNS = {
        f.SETTLEMENT: "whole_settlement",
        f.BEARING_PRESSURE: "whole.bearing.allowable",
        f.EDGE_ALLOWABLE: "edge_allowable",
        f.EDGE_WIDTH: "edge_width",
        q.FOUNDING_DEPTH: "whole.case.footing.depth",
        f.OVERBURDEN: "whole.overburden",
        f.NET_PRESSURE: "whole.net_pressure",
        f.EQUIVALENT_LIMIT: "whole.bearing.equivalent.net_limit_pressure",
        f.BEARING_FACTOR: "whole.bearing.factor",
        f.ULTIMATE_PRESSURE: "whole.bearing.ultimate",
        f.GENERAL_SETTLEMENT: "whole.general_settlement",
        f.THIN_SETTLEMENT: "thin.settlement",
        f.LAYER_SAFETY: "thin.safety",
        f.LOCAL_SETTLEMENT: "local_settlement",
        f.SUBGRADE_MODULUS: "subgrade_modulus",
    }
    HEADLINES = {f.SETTLEMENT: HIGH, f.EDGE_ALLOWABLE: LOW, f.BEARING_PRESSURE: LOW}
    COMPARES_METHODS = True
    COVERS_FOOTPRINT = True
    PANEL = InPanel(
        marked("Raft"),
        leading=("PRESSURE", "WIDTH", "LENGTH", "DEPTH", "SETTLEMENT_LIMIT", "METHOD"),
        dragged={"LEVEL": -1, "DEPTH": 1},
        of_layers=("SIZE_FROM_FOOTPRINT", "NEIGHBOURS"),
    )

    def case(self, values: Values) -> RaftCase:
        from ....pmt_core.design.footings.raft import Group, RaftCase

        width, length, pressure = (values[f"FOOTING_{name}"] for name in ("WIDTH", "LENGTH", "PRESSURE"))
        group = None
        if (width, length, pressure) != (None, None, None):
            if width is None or pressure is None:
                raise CalculationError(tr("Grouped footings need both the width of one and the pressure under it."))
            group = Group(width, math.inf if length is None else length, pressure)
        plan = inputs.footing_case(values)
        return RaftCase(plan, values["PRESSURE"], values["EDGE_PRESSURE"], values["FIRM_DEPTH"], group)

    def design_at(self, place: Place, given: FeatureValues) -> Design[RaftDesign]:
        try:
            given = given if given.faults else _on_footprint(given, place.sides())
        except CalculationError as error:
            given = given._replace(faults=(error,))
        return super().design_at(place, given)

    def footing_of(self, result: RaftDesign) -> FootingDesign:
        return result.whole

    def design(self, profile: GroundProfile, case: RaftCase) -> RaftDesign:
        from ....pmt_core.design.footings.raft import design_raft

        return design_raft(profile, case)

    def drawing(self, profile: GroundProfile, case: RaftCase, result: RaftDesign | None) -> Drawing:
        from ....pmt_core.figures.live.footings import raft_drawing

        return raft_drawing(profile, case, result)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: RaftDesign) -> None:
        from ....pmt_core.reports.notes.footings.raft import explain_raft

        explain_raft(note, profile, result)


def _on_footprint(given: FeatureValues, sides: tuple[float, float] | None) -> FeatureValues:
    """The inputs with the footprint's size if that is asked for, and with a doubt if the sizes still differ."""
    from ....pmt_core.design.footings.raft import footprint_notices

    values = given.values
    if values["SIZE_FROM_FOOTPRINT"]:
        if sides is None:
            raise CalculationError(tr("There is no footprint to take the size from. Give a layer of polygons."))
        values = {**values, "WIDTH": round(sides[0], 2), "LENGTH": round(sides[1], 2)}
    doubts = footprint_notices(inputs.footing_of(values), *sides) if sides else []
    return given._replace(values=values, notices=(*doubts, *given.notices))
