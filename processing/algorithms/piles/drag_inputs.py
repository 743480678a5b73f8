"""The inputs that describe ground that settles round piles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....pmt_core.language import marked
from ....pmt_core.quantities import neighbours as n
from ....pmt_core.quantities import pile_groups as gq
from ....pmt_core.quantities import piles as pq
from ...framework.design.inputs import Input, Switch, Text, Values
from .pile_inputs import advanced

if TYPE_CHECKING:
    from ....pmt_core.design.piles.drag.downdrag import Downdrag

MAPPED = Text(
    "MAPPED_SETTLEMENT",
    n.MAPPED,
    marked("Leave it empty. A stored case keeps here what the map of settlement gave at each place."),
    advanced=True,
)
SETTLING_GROUND: tuple[Input, ...] = (
    advanced("SETTLING_DEPTH", pq.SETTLING_DEPTH, marked("For negative friction, with a settlement or a surcharge.")),
    advanced("GROUND_SETTLEMENT", pq.SOIL_MOVEMENT, marked("At the surface, after the pile is built.")),
    advanced(
        "SURCHARGE",
        pq.SURCHARGE,
        marked("A wide fill that is not in the log. With no settlement given, the ground settles under it by rule T5."),
    ),
    MAPPED,
)
COMBARIEU: tuple[Input, ...] = (
    advanced("DRAG_FACTOR", gq.DRAG_FACTOR, marked("Combarieu's K·tan δ. Empty takes it from the pile and the soil.")),
    Switch("BITUMEN", gq.IS_COATED, marked("Combarieu's K·tan δ is then 0.05."), False, True),
)


def drag_of(values: Values) -> Downdrag | None:
    """None where every input is empty. The core refuses any that is needed and empty."""
    from ....pmt_core.design.piles.drag.downdrag import Downdrag

    depth = values["SETTLING_DEPTH"]
    numbers = [values.get(key) for key in ("GROUND_SETTLEMENT", "SURCHARGE", "NEGATIVE_FRICTION", "DRAG_FACTOR")]
    if not values["BITUMEN"] and all(value is None for value in (depth, *numbers)):
        return None
    settlement, surcharge, friction, factor = numbers
    return Downdrag(depth, settlement, surcharge, friction, factor, values["BITUMEN"], values.get("DRAG_METHOD"))
