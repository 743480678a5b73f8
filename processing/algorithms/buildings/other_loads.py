"""Buildings and supports among each other, and among a layer of loads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ....pmt_core.language import marked
from ....pmt_core.notice import sentences
from ...framework.run import Run
from ..loaded_areas import neighbour_inputs as inputs
from .structure_inputs import StructureInput

if TYPE_CHECKING:
    from ....pmt_core.decisions.explored import ExploredGround
    from ....pmt_core.decisions.structure import Structure
    from ....pmt_core.site.plan.frame import Frame

MEAN_PRESSURE = StructureInput(
    "MEAN_PRESSURE",
    marked("Mean net pressure over the footprint (kPa)"),
    marked("What the whole building adds to the ground. Its neighbours settle under it. One on a raft needs none."),
    "mean_pressure_kpa",
    1.0,
)


def among_loads(
    run: Run, structures: Sequence[Structure], ground: ExploredGround | Frame, system: Any, reach: float | None = None
) -> Sequence[Structure]:
    """With what the other loads add, if the run counts any. Supports have a `reach` (m)."""
    if not inputs.counts_others(run):
        return structures
    from ....pmt_core.decisions.among_loads import Structures
    from ....pmt_core.loaded_areas.neighbours.neighbourhood import Neighbourhood

    placed = Structures(structures, ground, reach)
    loads, unknown = inputs.read_other_loads(run, system, placed.frame, run.algorithm.expression_context(run))
    own, own_unknown = placed.as_loads() if run.switch(inputs.NEIGHBOURS) else ([], [])
    around = Neighbourhood([*loads, *own], [*unknown, *own_unknown], inputs.read_substratum(run))
    run.warn_all(sentences(around.site_notices()))
    return placed.among(around, run.spend(0.5))
