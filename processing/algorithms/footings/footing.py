"""pmt:footing"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.language import marked
from ....pmt_core.quantities import footings as f
from ....pmt_core.quantities import loads as lq
from ...framework.design.algorithm import HIGH, LOW
from ...framework.design.in_panel import InPanel, Sizing
from ...framework.design.inputs import Values
from .. import load_inputs
from . import footing_inputs as inputs
from .among_neighbours import AmongNeighbours

if TYPE_CHECKING:
    from ....pmt_core.design.footings.case import FootingCase
    from ....pmt_core.design.footings.design import FootingDesign
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

COLUMNS = {
    f.ALLOWABLE_PRESSURE: "allowable_pressure",
    f.ALLOWABLE_LOAD: "allowable_load",
    f.SETTLEMENT: "whole_settlement",
    f.APPLIED_PRESSURE: "applied_pressure",
    q.FOUNDING_DEPTH: "case.footing.depth",
    f.OVERBURDEN: "overburden",
    f.EQUIVALENT_LIMIT: "bearing.equivalent.net_limit_pressure",
    f.EMBEDMENT: "bearing.equivalent.embedment",
    f.BEARING_FACTOR: "bearing.factor",
    f.ECCENTRICITY_FACTOR: "bearing.eccentricity_factor",
    f.REDUCTION: "bearing.inclination_factor",
    f.ULTIMATE_PRESSURE: "bearing.ultimate",
    f.BEARING_PRESSURE: "bearing_pressure",
    f.SETTLEMENT_PRESSURE: "settlement_pressure",
    f.NET_PRESSURE: "net_pressure",
    f.SPHERICAL_MODULUS: "response.basic.spherical_modulus",
    f.DEVIATORIC_MODULUS: "response.basic.deviatoric_modulus",
    f.SPHERICAL: "spherical",
    f.DEVIATORIC: "deviatoric",
    f.BASIC_SETTLEMENT: "basic_settlement",
    f.SOFT_SETTLEMENT: "soft_settlement",
    f.LIFE_SETTLEMENT: "whole_life_settlement",
    f.SUBGRADE_MODULUS: "subgrade_modulus",
    f.MACHINE_MODULUS: "machine_modulus",
    f.THIN_SETTLEMENT: "thin.settlement",
    f.ALLOWABLE_SHEAR: "bearing.sliding.allowable",
    lq.COMBINATION: "governing_combination",
}


class DesignFooting(AmongNeighbours["FootingCase", "FootingDesign"]):
    NAME = "footing"
    TITLE = "Footing: capacity and settlement"
    HELP = (
        "Gives the bearing capacity and the settlement of a strip, rectangular or circular footing at every boring, or "
        "of each feature in a layer of foundations. Contour map turns the results into a map of allowable pressure or "
        "of settlement.\n\nGive a permanent and a variable load to have every limit state checked. One load that you "
        "have factored, eccentric and inclined loads, slopes, close footings, excavations and the design life are "
        "under the advanced parameters. The settlement can include that from the other footings of the layer, and from "
        "a layer of fills and slabs.\n\n"
        "An eccentric load is held to the method's limit, and an inclined one is "
        "checked for sliding. The stability of a slope and the concrete are not checked. Read each row's warnings, and "
        "the calculation note."
    )
    INPUTS = (
        *(inputs.METHOD, inputs.SHAPE, inputs.WIDTH, inputs.LENGTH, inputs.DEPTH, inputs.LEVEL),
        *load_inputs.LOADS,
        *(inputs.LOAD, inputs.ADD_WEIGHT, inputs.LIMIT_STATE, inputs.SERVICE_LOAD, inputs.SETTLEMENT_LIMIT),
        *load_inputs.FACTORS,
        *inputs.LOAD_AND_SLOPE,
        *inputs.REDUCTIONS,
        *inputs.STABILITY,
        *inputs.GROUND,
        *inputs.LIFE,
    )
    COLUMNS = COLUMNS
    HEADLINES = {f.ALLOWABLE_PRESSURE: LOW, f.SETTLEMENT: HIGH}
    COMPARES_METHODS = True
    PANEL = InPanel(
        marked("Footing"),
        leading=("PERMANENT_LOAD", "VARIABLE_LOAD", "WIDTH", "DEPTH", "SETTLEMENT_LIMIT", "METHOD"),
        usual={"PERMANENT_LOAD": 500, "SETTLEMENT_LIMIT": 25},
        of_layers=("NEIGHBOURS",),
        dragged={"LEVEL": -1, "DEPTH": 1},
        sizing=Sizing("sizefooting", {"WIDTH": f.WIDTH, "LENGTH": f.LENGTH}, ratios={"RATIO": ("LENGTH", "WIDTH")}),
    )

    def case(self, values: Values) -> FootingCase:
        return inputs.footing_case(values)

    def footing_of(self, result: FootingDesign) -> FootingDesign:
        return result

    def design(self, profile: GroundProfile, case: FootingCase) -> FootingDesign:
        from ....pmt_core.design.footings.design import design_footing

        return design_footing(profile, case)

    def drawing(self, profile: GroundProfile, case: FootingCase, result: FootingDesign | None) -> Drawing:
        from ....pmt_core.figures.live.footings import footing_drawing

        return footing_drawing(profile, case, result)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: FootingDesign) -> None:
        from ....pmt_core.reports.notes.footings.footing import explain_footing

        explain_footing(note, profile, result)
