"""pmt:pile"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterNumber,
    QgsUnitTypes,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice, codes, sentences
from ....pmt_core.quantities import piles as pq
from ....pmt_core.text import listed
from ....pmt_core.verdict import verdict_of
from ...framework import compat
from ...framework.design.algorithm import LOW, Design
from ...framework.design.in_panel import InPanel, Sizing
from ...framework.design.inputs import FOUNDATIONS, Number, Values
from ...framework.design.places import is_on_layers
from ...framework.design.tables import declare_table
from ...framework.run import Run
from ...framework.vector_layers import open_layer
from .. import load_inputs
from . import pile_inputs
from .pile_algorithm import PileAlgorithm, resistance_columns

if TYPE_CHECKING:
    from ....pmt_core.design.piles.capacity import Capacity
    from ....pmt_core.design.piles.case import PileCase
    from ....pmt_core.design.piles.model_pile import ModelPile
    from ....pmt_core.figures.live.drawing import Drawing
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.reports.notes.calculation_note import CalculationNote

_STATES = ("uls", "accidental", "characteristic", "permanent")
_LIMITS = {
    quantity: f"resistance.limits.{direction}.{state}"
    for direction, quantities in (("compression", pq.COMPRESSION_LIMITS), ("tension", pq.TENSION_LIMITS))
    for quantity, state in zip(quantities, _STATES)
}


class PileResistance(PileAlgorithm["tuple[PileCase, float]", "Capacity"]):
    NAME = "pile"
    TITLE = "Pile under axial load"
    HELP = (
        "Gives a pile's tip and shaft resistance, in compression and tension, at every boring or for a layer of "
        "foundations, by NF P94-262, Fascicule 62, FHWA or Ménard.\n\nrb_kn and rs_kn are unfactored, and rb_kn is "
        "limited by punching into any weaker ground under the tip. A permanent and a variable load are checked at "
        "every limit state, and a single load at the one that you choose. With NF P94-262 each row follows the "
        "ground-model procedure, and the model-pile procedure over all the borings is given as well.\n\nWhere the "
        "method has no value for the pile and the soil, the row is empty and says why. The strength of the pile itself "
        "is not checked."
    )
    INPUTS = (
        *pile_inputs.PILE,
        pile_inputs.LENGTH,
        *load_inputs.LOADS,
        Number("LOAD", pq.PILE_LOAD, pile_inputs.LOAD_HELP),
        pile_inputs.LIMIT_STATE,
        *pile_inputs.SECOND_LOAD,
        *load_inputs.FACTORS,
        *pile_inputs.DETAILS,
        *pile_inputs.CONE,
    )
    COLUMNS: ClassVar = {**resistance_columns(""), **_LIMITS}
    HEADLINES: ClassVar = {
        pq.DESIGN_RESISTANCE: LOW,
        pq.COMPRESSION: LOW,
        pq.TIP_RESISTANCE: LOW,
        pq.SHAFT_RESISTANCE: LOW,
    }
    COMPARES_METHODS = True
    PANEL = InPanel(
        marked("Pile"),
        leading=("PERMANENT_LOAD", "VARIABLE_LOAD", "DIAMETER", "LENGTH", "PILE_TYPE", "METHOD"),
        usual={"PERMANENT_LOAD": 1000},
        dragged={"LENGTH": 1},
        sizing=Sizing("sizepile", {"LENGTH": pq.PILE_LENGTH}),
    )

    def declare_more(self) -> None:
        self.add(
            QgsProcessingParameterNumber("AREA", pq.INVESTIGATED_AREA.caption, compat.DOUBLE, 2500.0, False, 100, 2500),
            tr("For the model-pile procedure of NF P94-262. The greatest area is on the safe side."),
            advanced=True,
        )
        super().declare_more()
        declare_table(
            self, "MODEL_PILE", tr("Model pile"), tr("One row with the design resistances by the model-pile procedure.")
        )
        self.addOutput(QgsProcessingOutputNumber("MODEL_RCK", tr("Model pile: characteristic resistance (kN)")))
        self.addOutput(QgsProcessingOutputNumber("MODEL_RD", tr("Model pile: design resistance for the load (kN)")))
        self.addOutput(QgsProcessingOutputString("MODEL_VERDICT", tr("Model pile: verdict")))

    def case(self, values: Values) -> tuple[PileCase, float]:
        from ....pmt_core.design.piles.case import require_length

        return pile_inputs.case_of(values), require_length(values["LENGTH"])

    def design(self, profile: GroundProfile, case: tuple[PileCase, float]) -> Capacity:
        from ....pmt_core.design.piles.capacity import pile_capacity

        return pile_capacity(profile, *case)

    def drawing(self, profile: GroundProfile, case: tuple[PileCase, float], result: Capacity | None) -> Drawing:
        from ....pmt_core.figures.live.piles import pile_drawing

        return pile_drawing(profile, *case, result)

    def explain(self, note: CalculationNote, profile: GroundProfile, result: Capacity) -> None:
        from ....pmt_core.reports.notes.piles.resistance import explain_capacity, explain_with_depth

        explain_capacity(note, profile, result)
        explain_with_depth(note, profile, result)

    def introduce(self, note: CalculationNote, run: Run, designs: Sequence[Design]) -> None:
        from ....pmt_core.reports.notes.piles.resistance import explain_model_pile

        super().introduce(note, run, designs)
        try:
            if model := _model_pile(run, designs):
                explain_model_pile(note, model)
        except CalculationError as error:
            note.notices([Notice.refusal(error)])

    def tables(self, run: Run, designs: Sequence[Design]) -> dict[str, Any]:
        outputs = super().tables(run, designs) | dict.fromkeys(("MODEL_PILE", "MODEL_RCK", "MODEL_RD", "MODEL_VERDICT"))
        try:
            model = _model_pile(run, designs)
        except CalculationError as error:
            run.warn(str(error))
            return outputs
        if model is None:
            if run.has("MODEL_PILE") and is_on_layers(run):
                run.warn(tr("There is no model pile: that procedure needs the borings, and not the ground model."))
            elif run.has("MODEL_PILE"):
                run.warn(tr("There is no model pile: it needs NF P94-262, and one pile at every boring."))
            return outputs
        warnings, verdict, resistance = sentences(model.notices), verdict_of(model.checks), model.resistance
        run.warn_all(warnings)
        sides = (resistance.limits.compression, resistance.limits.tension)
        cells = {
            q.BORING_COUNT: model.boring_count,
            pq.CHARACTERISTIC_COMPRESSION: resistance.compression,
            **dict(zip(_LIMITS, (getattr(side, state) for side in sides for state in _STATES))),
            q.VERDICT: verdict,
            q.IN_DOUBT: model.is_in_doubt,
            q.WARNINGS: " ".join(warnings),
            q.NOTICE_CODES: " ".join(codes(model.notices)),
        }
        table = run.write("MODEL_PILE", list(cells), [(None, list(cells.values()))]) if run.has("MODEL_PILE") else None
        run.on_load(table, tr("Model pile"))
        found = {"MODEL_RCK": resistance.compression, "MODEL_RD": model.design_resistance}
        return {**outputs, **found, "MODEL_PILE": table, "MODEL_VERDICT": verdict.value}


def _model_pile(run: Run, designs: Sequence[Design]) -> ModelPile | None:
    """None where the procedure does not apply."""
    from ....pmt_core.design.piles.model_pile import has_model_pile, model_pile

    values = designs[0].values
    if run.has(FOUNDATIONS) or is_on_layers(run) or not values or not has_model_pile(values["METHOD"]):
        return None
    if any(design.values != values for design in designs):
        return None
    if refused := [design.place.name for design in designs if design.result is None]:
        raise CalculationError(
            tr(
                "There is no model pile: nothing is designed at {names}. Leave them out, or change the pile.",
                names=listed(refused),
            )
        )
    system = open_layer(f"{run.text('SITE')}|layername=borings").crs()
    metres = QgsUnitTypes.fromUnitToUnitFactor(system.mapUnits(), compat.METRES)
    points = [design.place.point.asPoint() for design in designs if design.place.point is not None]
    positions = [(metres * point.x(), metres * point.y()) for point in points]
    capacities = {one.place.name: replace(one.result, notices=one.notices) for one in designs if one.result}
    return model_pile(capacities, run.number("AREA"), positions)
