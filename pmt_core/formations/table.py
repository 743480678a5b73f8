"""The table of the formations' values: its columns, declared once for the algorithm, the panel and the report."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .. import quantities as q
from ..ground.slices import Measure
from ..model.soils import DEFAULT_SOIL
from ..notice import by_urgency, codes, sentences
from ..quantities import Quantity
from ..quantities import formations as f
from .values import FormationValues


class Column(NamedTuple):
    quantity: Quantity
    value: Callable[[FormationValues], Any]
    """In the core's units, or None where there is none."""
    typed_as: str | None = None
    """The attribute of `Formation` by which the engineer overrules it."""

    def is_own(self, values: FormationValues) -> bool:
        """Whether the engineer typed this value."""
        return self.typed_as is not None and getattr(values.formation, self.typed_as) is not None


class MeasureColumns(NamedTuple):
    """Those of one of E_M, p_L* and p_f*."""

    tests: Column
    least: Column
    greatest: Column
    mean: Column
    deviation: Column
    characteristic: Column
    low: Column
    retained: Column


def _of_measure(measure: Measure, retained: Quantity, **statistics: Quantity) -> MeasureColumns:
    def column(name: str) -> Column:
        return Column(statistics[name], lambda values: getattr(values.retained[measure].statistics, name, None))

    return MeasureColumns(
        Column(statistics["count"], lambda values: len(values.retained[measure].samples)),
        column("least"),
        column("greatest"),
        column("mean"),
        column("deviation"),
        column("characteristic"),
        column("low"),
        Column(retained, lambda values: values.retained[measure].value, measure.attribute),
    )


MODULUS = _of_measure(
    Measure.MODULUS,
    f.RETAINED_MODULUS,
    count=f.MODULUS_COUNT,
    least=f.LEAST_MODULUS,
    greatest=f.GREATEST_MODULUS,
    mean=f.MEAN_MODULUS,
    deviation=f.MODULUS_DEVIATION,
    characteristic=f.CHARACTERISTIC_MODULUS,
    low=f.LOW_MODULUS,
)
LIMIT = _of_measure(
    Measure.LIMIT,
    f.RETAINED_LIMIT,
    count=f.LIMIT_COUNT,
    least=f.LEAST_LIMIT,
    greatest=f.GREATEST_LIMIT,
    mean=f.MEAN_LIMIT,
    deviation=f.LIMIT_DEVIATION,
    characteristic=f.CHARACTERISTIC_LIMIT,
    low=f.LOW_LIMIT,
)
CREEP = _of_measure(
    Measure.CREEP,
    f.RETAINED_CREEP,
    count=f.CREEP_COUNT,
    least=f.LEAST_CREEP,
    greatest=f.GREATEST_CREEP,
    mean=f.MEAN_CREEP,
    deviation=f.CREEP_DEVIATION,
    characteristic=f.CHARACTERISTIC_CREEP,
    low=f.LOW_CREEP,
)
OF_MEASURE = {Measure.MODULUS: MODULUS, Measure.LIMIT: LIMIT, Measure.CREEP: CREEP}


def _alpha(values: FormationValues) -> float | None:
    """The table needs E_M/p_L*. Where the soil is unknown it is entered as silt, as a design does by default."""
    return values.alpha(DEFAULT_SOIL) if values.formation.alpha or values.modulus_ratio else None


def _own_values(values: FormationValues) -> str:
    return " ".join(column.quantity.field for column in COLUMNS if column.is_own(values))


NAME = Column(f.FORMATION, lambda values: values.formation.name)
SOIL = Column(q.SOIL, lambda values: values.soil)
COLOUR = Column(f.COLOUR, lambda values: values.formation.colour)
TESTS = Column(f.TEST_COUNT, lambda values: sum(any(map(sample.value, Measure)) for sample in values.samples))
BORINGS = Column(
    f.TESTED_BORINGS, lambda values: len({one.boring.name for one in values.samples if any(map(one.value, Measure))})
)
MODULUS_RATIO = Column(q.MODULUS_RATIO, lambda values: values.modulus_ratio)
ALPHA = Column(q.ALPHA, _alpha, "alpha")
UNIT_WEIGHT = Column(f.UNIT_WEIGHT, lambda values: values.formation.unit_weight, "unit_weight")
FRICTION_ANGLE = Column(q.FRICTION_ANGLE, lambda values: values.formation.friction_angle, "friction_angle")
COHESION = Column(q.COHESION, lambda values: values.formation.cohesion, "cohesion")

COLUMNS = (
    *(NAME, SOIL, TESTS, BORINGS, MODULUS.retained, LIMIT.retained, CREEP.retained, MODULUS_RATIO, ALPHA),
    *(column for columns in OF_MEASURE.values() for column in columns if column is not columns.retained),
    *(UNIT_WEIGHT, FRICTION_ANGLE, COHESION, COLOUR),
    Column(f.OWN_VALUES, _own_values),
    Column(q.IN_DOUBT, lambda values: values.is_in_doubt),
    Column(q.WARNINGS, lambda values: " ".join(sentences(by_urgency(values.notices)))),
    Column(q.NOTICE_CODES, lambda values: " ".join(codes(by_urgency(values.notices)))),
)
