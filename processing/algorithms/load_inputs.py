"""The inputs that give a permanent and a variable load, which footings and piles share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...pmt_core.errors import CalculationError
from ...pmt_core.language import marked, tr
from ...pmt_core.quantities import loads as lq
from ..framework.design.inputs import Number, Values

if TYPE_CHECKING:
    from ...pmt_core.design.combinations import Actions

LOADS = (
    Number(
        "PERMANENT_LOAD",
        lq.PERMANENT_LOAD,
        marked(
            "Unfactored. It takes the place of the single load and its limit state: with the variable load, it is "
            "checked at every limit state of the method."
        ),
        replaces=("LOAD", "LIMIT_STATE", "SERVICE_LOAD"),
    ),
    Number("VARIABLE_LOAD", lq.VARIABLE_LOAD, marked("Unfactored, and negative for an uplift. Empty means none.")),
)
FACTORS = (
    Number("PERMANENT_FACTOR", lq.PERMANENT_FACTOR, marked("At the ULS. Empty means 1.35."), advanced=True),
    Number("VARIABLE_FACTOR", lq.VARIABLE_FACTOR, marked("At the ULS. Empty means 1.5."), advanced=True),
    Number(
        "PSI2",
        lq.QUASI_PERMANENT_SHARE,
        marked("Empty means 0.3, for dwellings and offices. Shops take 0.6, and stores 0.8."),
        advanced=True,
    ),
)
_ATTRIBUTES = {
    "VARIABLE_LOAD": "variable",
    "PERMANENT_FACTOR": "permanent_factor",
    "VARIABLE_FACTOR": "variable_factor",
    "PSI2": "quasi_permanent_share",
}


def actions_of(values: Values) -> Actions | None:
    """None where no permanent load is given, or the algorithm takes none."""
    from ...pmt_core.design.combinations import Actions

    if values.get("PERMANENT_LOAD") is None:
        if values.get("VARIABLE_LOAD") is not None:
            raise CalculationError(tr("A variable load is given, but no permanent load. Give both."))
        return None
    given = {attribute: values[key] for key, attribute in _ATTRIBUTES.items() if values[key] is not None}
    return Actions(values["PERMANENT_LOAD"], **given)
