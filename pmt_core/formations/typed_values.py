"""Checks on a value as it is typed. One that cannot be true is refused, and one that is unlikely is questioned.

Values are in the core's units. A value in bar taken for MPa is ten times too high, and one in kPa a thousand times.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from .. import quantities as q
from ..errors import InputError
from ..ground.rheology import ALPHA_RANGE
from ..ground.slices import Measure
from ..language import tr
from ..model.soils import Soil
from ..quantities import Quantity, UnitSystem
from ..quantities.formations import UNIT_WEIGHT
from ..reduction.quality.value_quality import REAL_LIMITS, REAL_MODULI
from ..text import plain, significant
from ..units import PRESSURE
from .beds import USUAL_UNIT_WEIGHTS, USUAL_VALUES, usual_ratios
from .statistics import Statistics

MODULUS, LIMIT, CREEP = "modulus", "net_limit_pressure", "net_creep_pressure"
FAR_ABOVE_MEAN, FAR_BELOW_MEAN = 2.5, 6.0
SOIL_LIMITS = {Soil.PEAT: 1000.0, Soil.CLAY: 4000.0, Soil.SILT: 4000.0, Soil.FILL: 4000.0, Soil.SAND: 5000.0}
"""kPa. The greatest p_L* that is not questioned where there is no test."""
SOIL_MODULUS_RATIO = 40.0
"""The same for E_M, as a multiple of that p_L*."""


class Bounds(NamedTuple):
    quantity: Quantity
    possible: tuple[float, float]
    usual: tuple[float, float]


BOUNDS = {
    MODULUS: Bounds(q.MODULUS, REAL_MODULI, USUAL_VALUES[Measure.MODULUS]),
    LIMIT: Bounds(q.NET_LIMIT_PRESSURE, REAL_LIMITS, USUAL_VALUES[Measure.LIMIT]),
    CREEP: Bounds(q.NET_CREEP_PRESSURE, (REAL_LIMITS[0] / 2, REAL_LIMITS[1]), USUAL_VALUES[Measure.CREEP]),
    "alpha": Bounds(q.ALPHA, (0.1, 1.0), ALPHA_RANGE),
    "unit_weight": Bounds(UNIT_WEIGHT, (3.0, 40.0), USUAL_UNIT_WEIGHTS),
    "friction_angle": Bounds(q.FRICTION_ANGLE, (0.0, 60.0), (10.0, 50.0)),
    "cohesion": Bounds(q.COHESION, (0.0, 1e4), (0.5, 200.0)),
}
"""By the attribute that a formation and a typed layer share."""
_MAY_BE_ZERO = ("friction_angle", "cohesion")


def question_on(
    place: str,
    attribute: str,
    values: Mapping[str, float | None],
    units: UnitSystem,
    soil: Soil | None = None,
    tests: Statistics | None = None,
) -> str | None:
    """Why `values[attribute]` is unlikely, if it is. Raises InputError, at `place`, if it cannot be true.

    The other `values` are those that it would be used with, and `tests` are the formation's own of this value.
    """
    value, (quantity, possible, usual) = values[attribute], BOUNDS[attribute]
    if value is None or (value == 0 and attribute in _MAY_BE_ZERO):
        return None
    shown = quantity.in_units(units)
    typed = f"{_symbol(shown)} = {_text(shown, value)}"
    if not possible[0] <= value <= possible[1]:
        low, high = (_text(shown, one) for one in possible)
        cause = tr("{value} cannot be true. Give a value from {low} to {high}.", value=typed, low=low, high=high)
        raise InputError(place, cause + _other_unit(shown, value, tests.mean if tests else None, usual))
    modulus, limit, creep = (values.get(name) for name in (MODULUS, LIMIT, CREEP))
    if attribute in (LIMIT, CREEP) and limit and creep and creep > limit:
        creep_text, limit_text = _text(shown, creep), _text(shown, limit)
        raise InputError(
            place, tr("pf*, {creep}, cannot be above pL*, {limit}. Check both.", creep=creep_text, limit=limit_text)
        )
    if tests and not tests.mean / FAR_BELOW_MEAN <= value <= tests.mean * FAR_ABOVE_MEAN:
        doubt = tr("{value} is far from the mean of its tests, {mean}.", value=typed, mean=shown.text(tests.mean))
        return doubt + _other_unit(shown, value, tests.mean, usual)
    if tests:
        return None
    if soil and soil in SOIL_LIMITS and attribute in (MODULUS, LIMIT, CREEP):
        usual = usual[0], SOIL_LIMITS[soil] * (SOIL_MODULUS_RATIO if attribute == MODULUS else 1)
    if not usual[0] <= value <= usual[1]:
        low, high = (_text(shown, one) for one in usual)
        doubt = tr("{value} is outside the usual range, {low} to {high}.", value=typed, low=low, high=high)
        return doubt + _other_unit(shown, value, None, usual)
    if attribute in (MODULUS, LIMIT) and modulus and limit and not _within(modulus / limit, usual_ratios(soil)):
        return tr("EM/pL* would be {ratio}, which is unusual. Check both units.", ratio=significant(modulus / limit))
    return None


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _symbol(quantity: Quantity) -> str:
    return quantity.symbol.replace("_", "")


def _text(quantity: Quantity, value: float) -> str:
    return f"{plain(float(f'{quantity.shown(value):.4g}'))} {quantity.unit}".strip()


def _other_unit(shown: Quantity, value: float, mean: float | None, usual: tuple[float, float]) -> str:
    """A sentence on the unit in which the same figure would be likely, if there is one."""
    if PRESSURE.factor(shown.unit) is None or value <= 0:
        return ""
    likely = (mean / FAR_ABOVE_MEAN, mean * FAR_ABOVE_MEAN) if mean else usual
    readings = {unit: shown.shown(value) * PRESSURE.factors[unit] for unit in ("MPa", "bar", "kPa")}
    fitting = [unit for unit, reading in readings.items() if _within(reading, likely)]
    if not fitting:
        return ""
    unit = min(fitting, key=lambda one: abs(math.log(readings[one] ** 2 / (likely[0] * likely[1]))))
    return " " + tr("If it is in {unit}, that is {value}.", unit=unit, value=_text(shown, readings[unit]))
