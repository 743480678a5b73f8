"""A layer of slabs, fills and excavations, with inputs that are constants or come from its fields."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import Notice
from ....pmt_core.quantities import loaded_areas as a
from ...framework.design.inputs import Number, Values, source_of
from ...framework.inputs.feature_values import FeatureReader, expression_of
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ...framework.vector_layers import column_of, name_of

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from ....pmt_core.loaded_areas.loads import Load
    from ....pmt_core.site.plan.frame import Frame

PRESSURE = Number(
    "PRESSURE",
    a.PRESSURE,
    marked("What the load adds to the ground, in service. It is on the polygon alone. A negative one unloads."),
)
HEIGHT = Number(
    "HEIGHT",
    a.HEIGHT,
    marked(
        "The polygon is then the crest of the fill, or the floor of the excavation. Any pressure is added to the "
        "weight of this height."
    ),
)
SIDE_SLOPE = Number(
    "SIDE_SLOPE",
    a.SIDE_SLOPE,
    marked("The slopes lie outside the polygon. Give 1.5 for slopes of 3 in 2. Empty gives vertical sides."),
)
UNIT_WEIGHT = Number("UNIT_WEIGHT", a.UNIT_WEIGHT, marked("It turns a height into a pressure. Empty gives 20 kN/m³."))
LOAD_INPUTS = (PRESSURE, HEIGHT, SIDE_SLOPE, UNIT_WEIGHT)


class LoadRow(NamedTuple):
    name: str
    feature: Any
    values: Values
    """By the inputs' keys, without any prefix."""
    shape: BaseGeometry | None
    load: Load | None
    refusal: Notice | None
    """Why the feature gives no load."""


def read_loads(
    run: Run,
    layer: str,
    system: Any,
    frame: Frame,
    others: Sequence[Number] = (),
    prefix: str = "",
    name_field: str = "",
    context: Any = None,
) -> list[LoadRow]:
    """A row for each feature of the parameter `layer`, with its load in the frame's metres.

    `system` is the site's. The algorithm has declared `LOAD_INPUTS` and any `others`, with `prefix` before their keys.
    """
    from ....pmt_core.loaded_areas.loads import USUAL_UNIT_WEIGHT, Load

    shapes, inputs = Shapes(run, layer, system), (*LOAD_INPUTS, *others)
    if not any(run.has(key := prefix + one.key) or expression_of(run.parameters.get(key)) for one in LOAD_INPUTS[:2]):
        raise CalculationError(tr("Give the loads a pressure or a height, as a number or from a field."))
    sources = [source_of(run, one._replace(key=prefix + one.key))._replace(key=one.key) for one in inputs]
    reader = FeatureReader(sources, shapes.source.fields(), context)
    column, rows = column_of(shapes.source, name_field, q.NAME.field), []
    for feature in shapes.some_features():
        name, (values, _, faults) = name_of(feature, column), reader.read(feature)
        shape = None
        try:
            shape = frame.area_within([outline] if (outline := shapes.outline(feature)) else [])
            for fault in faults:
                raise fault
            weight = values[UNIT_WEIGHT.key]
            load = Load(
                name,
                shape,
                values[PRESSURE.key],
                values[HEIGHT.key],
                values[SIDE_SLOPE.key] or 0.0,
                USUAL_UNIT_WEIGHT if weight is None else weight,
                shapes.notices,
            )
        except CalculationError as error:
            rows.append(LoadRow(name, feature, values, shape, None, Notice.refusal(error)))
        else:
            rows.append(LoadRow(name, feature, values, shape, load, None))
    return rows
