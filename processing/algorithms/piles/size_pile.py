"""pmt:sizepile"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, ClassVar

from ....pmt_core import quantities as q
from ....pmt_core.language import marked
from ....pmt_core.quantities import loads as lq
from ....pmt_core.quantities import piles as pq
from ...framework.design.algorithm import HIGH, LOW
from ...framework.design.designer import Scheduling
from ...framework.design.inputs import Number, Values
from .. import load_inputs
from . import pile_inputs
from .pile_algorithm import PileAlgorithm, resistance_columns

if TYPE_CHECKING:
    from ....pmt_core.design.piles.case import PileCase
    from ....pmt_core.design.piles.sizing import Search, SizedPile
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote


class SizePile(PileAlgorithm["tuple[PileCase, Search]", "SizedPile"]):
    NAME = "sizepile"
    TITLE = "Pile length for a load"
    HELP = (
        "Finds the shortest pile that carries a load, at every boring or for a layer of foundations. Contour map turns "
        "pile_length_m or tip_level_m into a map.\n\nResistance does not always grow with depth, so every length is "
        "tried. The tip enters its bearing layer, is checked for punching into weaker ground, and never stops close "
        "above peat or fill. safe_length_m is the length from which every longer pile passes too. Where no pile is "
        "enough, the length is empty and the verdict is a failure. With a layer of foundations, the lengths are also "
        "rounded to the few types of a schedule."
    )
    INPUTS = (
        *pile_inputs.PILE,
        *load_inputs.LOADS,
        Number("LOAD", pq.PILE_LOAD, pile_inputs.LOAD_HELP, 1000.0),
        pile_inputs.LIMIT_STATE,
        *pile_inputs.SECOND_LOAD,
        Number(
            "LEAST_SOCKET",
            pq.LEAST_SOCKET,
            marked(
                "Empty means three diameters, or 1.5 m if that is less. Any length but zero also keeps the tip from "
                "stopping just short of a stronger layer."
            ),
        ),
        *load_inputs.FACTORS,
        *pile_inputs.DETAILS,
        *pile_inputs.CONE,
        Number("LEAST_LENGTH", pq.LEAST_LENGTH, marked("From the cut-off to the tip."), 2.0, True),
        Number("GREATEST_LENGTH", pq.GREATEST_LENGTH, marked("Empty stops the tip at the last test."), None, True),
        Number("STEP", pq.LENGTH_STEP, marked("The length is a multiple of it."), 0.1, True),
    )
    COLUMNS: ClassVar = {
        pq.PILE_LENGTH: "found.resistance.length",
        pq.SAFE_LENGTH: "safe_length",
        q.NOT_REACHED: "not_reached",
        **resistance_columns("found."),
        pq.LENGTH_TO_ALLOW: "length_to_allow",
    }
    HEADLINES: ClassVar = {pq.PILE_LENGTH: HIGH, q.TIP_LEVEL: LOW}
    COMPARES_METHODS = True
    SCHEDULING = Scheduling(
        letter="P",
        least=pq.PILE_LENGTH,
        size=lq.TYPE_LENGTH,
        step=0.5,
        power=1,
        alike=("PILE_TYPE", "SECTION", "DIAMETER", "BREADTH"),
        smallest="LEAST_LENGTH",
        greatest="GREATEST_LENGTH",
        only=lambda length: {"LEAST_LENGTH": length, "GREATEST_LENGTH": length, "STEP": 0.01},
        loads_only={"LEAST_SOCKET": 0.0},
    )

    def case(self, values: Values) -> tuple[PileCase, Search]:
        from ....pmt_core.design.piles.sizing import Search, require_load

        case = pile_inputs.case_of(values)
        require_load(case)
        return case, Search(values["LEAST_LENGTH"], values["GREATEST_LENGTH"], values["STEP"], values["LEAST_SOCKET"])

    def design(self, profile: GroundProfile, case: tuple[PileCase, Search]) -> SizedPile:
        from ....pmt_core.design.piles.sizing import size_pile

        return size_pile(profile, *case)

    def severity(self, result: SizedPile) -> tuple[float, ...]:
        """Every sized pile only just passes, so the longest is the worst."""
        return (math.inf if result.not_reached else result.capacity.resistance.length, *super().severity(result))

    def explain(self, note: CalculationNote, profile: GroundProfile, result: SizedPile) -> None:
        from ....pmt_core.reports.notes.piles.resistance import explain_sizing

        explain_sizing(note, profile, result)
