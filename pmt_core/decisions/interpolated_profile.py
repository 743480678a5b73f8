"""A ground profile for a place between borings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..ground.profile import GroundProfile, Layer
from ..ground.slices import SLIVER, Measure, slice_at
from ..model.flags import Flag, worst_first
from ..model.result import Result

_GROSS = {Measure.LIMIT: "limit_pressure", Measure.CREEP: "creep_pressure"}


def interpolated_profile(profiles: Sequence[GroundProfile], weights: Sequence[float]) -> GroundProfile:
    """The first boring's log, water and test depths, with values that are weighted geometric means of all.

    Another boring counts only where it is tested at the same depth, and in the same soil: α, k_p and friction follow
    the soil, so a sand's strength must not be lent to a clay. Its flags and lower bounds come with its values.
    """
    nearest = profiles[0]
    results = list(nearest.results)
    index_of = {test.depth: index for index, test in enumerate(nearest.boring.tests)}
    for measure in Measure:
        for layer in measure.layers(nearest):
            if layer.test_depth is not None:
                index = index_of[layer.test_depth]
                results[index] = _blended(results[index], measure, layer, profiles, weights)
    return replace(nearest, results=results, curves=(), blended_borings=[one.boring for one in profiles[1:]])


def soils_differ(nearest: GroundProfile, other: GroundProfile) -> bool:
    depths = [test.depth for test in nearest.boring.tests]
    return any(slice_at(nearest, depth).soil is not slice_at(other, depth).soil for depth in depths)


def _blended(
    result: Result, measure: Measure, own: Layer, profiles: Sequence[GroundProfile], weights: Sequence[float]
) -> Result:
    top, base = max(own.top, own.tested_top), min(own.base, own.tested_base)
    soil = slice_at(profiles[0], own.test_depth or 0.0).soil
    parts = [(weights[0], own)]
    for profile, weight in zip(profiles[1:], weights[1:]):
        for layer in measure.layers(profile):
            shared = min(base, layer.base, layer.tested_base) - max(top, layer.top, layer.tested_top)
            if shared > SLIVER and slice_at(profile, layer.test_depth or 0.0).soil is soil:
                parts.append((weight * shared / (base - top), layer))
    value = math.exp(sum(weight * math.log(layer.value) for weight, layer in parts) / sum(w for w, _ in parts))
    found: list[Flag] = [f for _, one in parts if one.result for f in one.result.flags if measure.doubt in f.doubts]
    is_bound = any(measure.is_bound(layer.result) for _, layer in parts)
    changes: dict[str, Any] = {measure.attribute: value, measure.bound_attribute: is_bound}
    if measure in _GROSS and (gross := getattr(result, _GROSS[measure])) is not None:
        changes[_GROSS[measure]] = gross + value - own.value
    if measure is Measure.MODULUS and result.reload_modulus:
        changes["reload_modulus"] = result.reload_modulus * value / own.value
    return replace(result, flags=worst_first([*result.flags, *found]), **changes)
