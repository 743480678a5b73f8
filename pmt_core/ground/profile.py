"""The ground at a boring as every map and design method sees it."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from ..errors import CalculationError
from ..language import marked, tr
from ..model.expansion import ExpansionCurve
from ..model.result import Result
from ..model.site import Assumptions, Boring, Stratum
from ..model.soils import DEFAULT_SOIL, Soil
from .stresses import total_stress

Answer = TypeVar("Answer")
GREATEST_REACH = 1.0
"""The ground counts as tested at most this far (m) above and below a test."""
_NO_MODULUS = marked("No test of boring {name} has a usable modulus.")
_ALL_WITHHELD = marked(
    "No test of boring {name} has a usable modulus. Those that cannot be true are used only if accepted in review."
)
NO_LIMIT = marked("No test of boring {name} has a usable net limit pressure.")
_NO_VALUE = marked("No test of boring {name} has a usable value.")


@dataclass(frozen=True)
class Substratum:
    """Ground of a known modulus (kPa) from `depth` down, in place of the last test's."""

    depth: float
    modulus: float


@dataclass(frozen=True)
class Layer:
    """The ground that one value stands for, and the part of it that counts as tested."""

    top: float
    base: float
    value: float
    tested_top: float
    tested_base: float
    test_depth: float | None
    result: Result | None
    name: str | None = None
    """That of its formation or its typed layer, where it stands for no single test."""
    given_ratio: float | None = None

    @property
    def modulus_ratio(self) -> float | None:
        """The E_M/p_L* from which α is read, for a layer of moduli."""
        if self.name is not None:
            return self.given_ratio
        limit = self.result.net_limit_pressure if self.result else None
        return self.value / limit if limit else None

    def thickness_between(self, top: float, base: float) -> float:
        return _overlap(self.top, self.base, top, base)

    def tested_between(self, top: float, base: float) -> float:
        return _overlap(self.tested_top, self.tested_base, top, base)


@dataclass(frozen=True)
class Estimate:
    """An answer over a depth range, with how well the tests support it."""

    value: float
    tested_share: float
    layers: tuple[Layer, ...]


@dataclass(frozen=True)
class GroundProfile:
    """A test stands for the ground up to halfway to its neighbours, or to a logged boundary between them.

    The first test extends to the surface and the last downward. A test that is rejected, or lacks
    the value asked for, is passed over.
    """

    boring: Boring
    results: Sequence[Result]
    """One for each of the boring's tests."""
    assumptions: Assumptions = Assumptions()
    default_soil: Soil = DEFAULT_SOIL
    substratum: Substratum | None = None
    assigned_soils: Mapping[Soil, Soil] = field(default_factory=dict)
    """What the tables of bearing factors and friction take peat or fill for."""
    curves: Sequence[ExpansionCurve | None] = ()
    """One for each test, where a method needs them."""
    blended_borings: Sequence[Boring] = ()
    """The other borings whose values are in `results`, where the profile is interpolated."""

    @property
    def deepest_test(self) -> float:
        return self.boring.tests[-1].depth

    def harmonic_modulus(self, top: float, base: float) -> Estimate:
        """Harmonic mean of E_M (kPa) between two depths."""
        parts = self._parts(self._modulus_layers, top, base, self.no_modulus_message)
        mean = (base - top) / sum(thickness / layer.value for layer, thickness in parts)
        return _estimate(mean, parts, top, base)

    def modulus_coverage(self, top: float, base: float) -> float:
        """The share of the ground between two depths that has a modulus of its own."""
        return _tested_share(self._parts(self._modulus_layers, top, base, self.no_modulus_message), top, base)

    @cached_property
    def no_modulus_message(self) -> str:
        """The untranslated message for a boring in which no test has a usable modulus."""
        is_withheld = any(result.withheld_modulus and not result.is_rejected for result in self.results)
        return _ALL_WITHHELD if is_withheld else _NO_MODULUS

    def net_limit_pressure_integral(self, top: float, base: float) -> Estimate:
        """Integral of p_L* (kPa·m) between two depths."""
        parts = self.limit_thicknesses(top, base)
        return _estimate(sum(thickness * layer.value for layer, thickness in parts), parts, top, base)

    def limit_thicknesses(self, top: float, base: float) -> list[tuple[Layer, float]]:
        """The layers of p_L* at or next to these depths, each with its thickness (m) between them."""
        return self._parts(self.layers_of("net_limit_pressure"), top, base, NO_LIMIT)

    def mean(self, values: Sequence[float | None], top: float, base: float, harmonic: bool = False) -> Estimate:
        """Mean by thickness, between two depths, of any value that is given for each test."""
        parts = self._parts(self.layers(values), top, base, _NO_VALUE)
        if harmonic:
            mean = (base - top) / sum(thickness / layer.value for layer, thickness in parts)
        else:
            mean = sum(thickness * layer.value for layer, thickness in parts) / (base - top)
        return _estimate(mean, parts, top, base)

    def layers_of(self, attribute: str) -> list[Layer]:
        """The layers, from the surface down, for the attribute of a Result that has this name."""
        if attribute == "modulus":
            return self._modulus_layers
        return self.remembered(attribute, lambda: self.layers([getattr(one, attribute) for one in self.results]))

    def remembered(self, key: Hashable, compute: Callable[[], Answer]) -> Answer:
        """Computes once what depends on the profile alone, since thousands of designs may share one."""
        if key not in self._memory:
            self._memory[key] = compute()
        answer: Answer = self._memory[key]
        return answer

    def total_stress(self, depth: float) -> float:
        return total_stress(self.boring, depth, self.assumptions)

    def soil_thicknesses(self, top: float, base: float) -> dict[Soil | None, float]:
        """Metres of each soil between two depths, under None where the log names none.

        The last stratum extends downward, as the last test does.
        """
        strata = self.boring.strata
        found: dict[Soil | None, float] = {}
        for stratum in strata:
            stratum_base = math.inf if stratum is strata[-1] else stratum.base
            if thickness := _overlap(stratum.top, stratum_base, top, base):
                found[stratum.soil] = found.get(stratum.soil, 0.0) + thickness
        unlogged = base - top - sum(found.values())
        if unlogged > 1e-9:
            found[None] = found.get(None, 0.0) + unlogged
        return found

    def untested_strata(self, values: Sequence[float | None] | None = None) -> list[Stratum]:
        """The strata with no usable modulus, or with none of `values`. Adjacent strata of one soil count as one."""
        known = tuple(result.modulus for result in self.results) if values is None else tuple(values)
        return self.remembered(known, lambda: self._untested_strata(known))

    def _untested_strata(self, values: Sequence[float | None]) -> list[Stratum]:
        merged: list[Stratum] = []
        for stratum in self.boring.strata:
            if merged and merged[-1].soil is stratum.soil:
                stratum = replace(stratum, top=merged.pop().top)
            merged.append(stratum)
        depths = [
            test.depth
            for test, result, value in zip(self.boring.tests, self.results, values)
            if value is not None and not result.is_rejected
        ]
        # A test on a boundary belongs to the stratum below, where the log has one there.
        tested = [next((one for one in reversed(merged) if one.top <= z <= one.base), None) for z in depths]
        return [one for one in merged if not any(one is other for other in tested)]

    @cached_property
    def _modulus_layers(self) -> list[Layer]:
        layers = self.layers([result.modulus for result in self.results])
        if self.substratum is None or not layers:
            return layers
        # A substratum never overrides a measurement: it starts below the last tested ground.
        last = layers[-1]
        top = max(self.substratum.depth, last.tested_base)
        return [
            *layers[:-1],
            replace(last, base=top),
            Layer(top, math.inf, self.substratum.modulus, top, top, None, None),
        ]

    @cached_property
    def _memory(self) -> dict[Hashable, Any]:
        return {}

    @cached_property
    def _boundaries(self) -> list[float]:
        """The depths at which the logged strata change. The end of the log is not one of them."""
        return [z for stratum in self.boring.strata for z in (stratum.top, stratum.base)][:-1]

    def layers(self, values: Sequence[float | None]) -> list[Layer]:
        """The layers, from the surface down, for any value that is given for each test."""
        depths = [test.depth for test in self.boring.tests]
        reaches = [min((lower - upper) / 2, GREATEST_REACH) for upper, lower in zip(depths, depths[1:])]
        reaches = [*reaches[:1], *reaches, *reaches[-1:]] or [GREATEST_REACH] * 2
        usable = [
            (depth, value, result, depth - above, depth + below)
            for depth, value, result, above, below in zip(depths, values, self.results, reaches, reaches[1:])
            if value is not None and not result.is_rejected
        ]
        limits = [
            0.0,
            *(self._change_between(upper[0], lower[0]) for upper, lower in zip(usable, usable[1:])),
            math.inf,
        ]
        return [
            Layer(top, base, value, tested_top, tested_base, depth, result)
            for top, base, (depth, value, result, tested_top, tested_base) in zip(limits, limits[1:], usable)
        ]

    def _change_between(self, upper: float, lower: float) -> float:
        halfway = (upper + lower) / 2
        # A test on a boundary belongs to the stratum below.
        logged = [z for z in self._boundaries if upper < z <= lower]
        return min(logged, key=lambda z: abs(z - halfway), default=halfway)

    def _parts(self, layers: list[Layer], top: float, base: float, if_none: str) -> list[tuple[Layer, float]]:
        if not layers:
            raise CalculationError(tr(if_none, name=self.boring.name))
        if not 0 <= top < base:
            raise CalculationError(
                tr("{top:g} to {base:g} m is not a range of depths below the ground.", top=top, base=base)
            )
        first = bisect_right([layer.top for layer in layers], top) - 1
        parts = []
        # The neighbours come too: a test's reach can cross a logged boundary.
        for layer in layers[max(0, first - 1) :]:
            if layer.top >= base and layer.tested_top >= base:
                break
            parts.append((layer, _overlap(layer.top, layer.base, top, base)))
        return parts


def _overlap(top: float, base: float, other_top: float, other_base: float) -> float:
    # Every design comes here hundreds of times, and `min` and `max` would take three times as long.
    thickness = (other_base if other_base < base else base) - (other_top if other_top > top else top)
    return thickness if thickness > 0 else 0.0


def _estimate(value: float, parts: list[tuple[Layer, float]], top: float, base: float) -> Estimate:
    used = tuple(layer for layer, thickness in parts if thickness > 0)
    return Estimate(value, _tested_share(parts, top, base), used)


def _tested_share(parts: list[tuple[Layer, float]], top: float, base: float) -> float:
    return min(1.0, sum(layer.tested_between(top, base) for layer, _ in parts) / (base - top))
