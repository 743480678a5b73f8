"""The parameters with which a foundation or a building takes the settlement that other loads cause."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterFeatureSource, QgsProperty

from ....pmt_core.design.limits import require
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import loaded_areas as a
from ...framework import compat
from ...framework.base import Algorithm, optional_number
from ...framework.design.inputs import declare_inputs
from ...framework.inputs.feature_values import expression_of
from ...framework.run import Run
from .load_layer import LOAD_INPUTS, read_loads

if TYPE_CHECKING:
    from ....pmt_core.loaded_areas.neighbours.neighbourhood import NeighbourLoad, UnknownLoad
    from ....pmt_core.site.plan.frame import Frame

NEIGHBOURS, LOADS, SUBSTRATUM = "NEIGHBOURS", "LOADS", "SUBSTRATUM_DEPTH"
PREFIX = "LOADS_"
_TITLES = (
    marked("Other loads: net pressure"),
    marked("Other loads: height of fill, negative for an excavation"),
    marked("Other loads: side slopes, horizontal for 1 vertical"),
    marked("Other loads: unit weight"),
)
_INPUTS = [
    one._replace(key=PREFIX + one.key, quantity=one.quantity.relabelled(title), advanced=index > 0)
    for index, (one, title) in enumerate(zip(LOAD_INPUTS, _TITLES))
]


def declare_neighbours(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterBoolean(NEIGHBOURS, tr("Count the settlement from neighbours"), False),
        tr("Each feature of the layer then also settles under the net service loads of all the others."),
    )
    algorithm.add(
        QgsProcessingParameterFeatureSource(LOADS, tr("Other loads"), [compat.POLYGON_SOURCE], None, True),
        tr(
            "Fills, slabs and excavations, with a pressure or a height. The settlement that they cause is added, as if "
            "they came after the foundations. No heave is taken off."
        ),
    )
    declare_inputs(algorithm, _INPUTS, LOADS)
    algorithm.add(
        optional_number(SUBSTRATUM, a.SUBSTRATUM_DEPTH.caption),
        tr("The sum under the other loads stops there. Empty stops it with the tests."),
        advanced=True,
    )


def with_properties(parameters: dict[str, Any]) -> dict[str, Any]:
    """For `checkParameterValues`. QGIS 3.22 does not know "field:" and "expression:"."""
    expressions = {one.key: expression_of(parameters.get(one.key)) for one in _INPUTS}
    return parameters | {key: QgsProperty.fromExpression(text) for key, text in expressions.items() if text is not None}


def is_of_other_loads(key: str) -> bool:
    """Whether an input reads the fields of the layer of loads, and not those of the foundations."""
    return key.startswith(PREFIX)


def counts_others(run: Run) -> bool:
    if not run.has(LOADS) and any(run.has(one.key) for one in _INPUTS[:2]):
        raise CalculationError(tr("The other loads have a pressure or a height, but no layer. Choose their layer."))
    return run.switch(NEIGHBOURS) or run.has(LOADS)


def read_substratum(run: Run) -> float | None:
    depth = run.optional_number(SUBSTRATUM)
    require(a.SUBSTRATUM_DEPTH, depth, 0.1, 1000, optional=True)
    return depth


def read_other_loads(
    run: Run, system: Any, frame: Frame, context: Any = None
) -> tuple[Sequence[NeighbourLoad], Sequence[UnknownLoad]]:
    """Those of the layer LOADS, in the frame's metres. The log says why any is refused."""
    from ....pmt_core.loaded_areas.neighbours.neighbourhood import UnknownLoad
    from ....pmt_core.loaded_areas.neighbours.plans import loads_of_layer

    if not run.has(LOADS):
        return [], []
    rows = read_loads(run, LOADS, system, frame, prefix=PREFIX, context=context)
    run.warn_of_rows((row.name, row.load.notices if row.load else filter(None, [row.refusal])) for row in rows)
    unknown = [UnknownLoad(row.name, row.shape or None) for row in rows if row.load is None]
    return loads_of_layer([row.load for row in rows if row.load]), unknown
