"""The compression of one profile under a stress that varies with depth. D.60 §4.4.1 and §4.7; FHWA eq. 63."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..design.footings.settlement import WORKING_SAFETY, failure_unchecked_doubt, yield_factor
from ..design.zone import Piece, parts_of, pieces_between
from ..errors import CalculationError
from ..ground.coverage import DOUBTFUL_SHARE, coverage_of
from ..ground.profile import GroundProfile
from ..ground.rheology import reload_ratio
from ..ground.slices import SLIVER, Measure, slices_between, soil_notices
from ..ground.weighing import TENTH
from ..language import tr
from ..model.flags import Flag
from ..model.soils import Soil
from ..notice import Amount, Notice, WithNotices, distinct
from ..quantities import loaded_areas as a
from ..site.plan.positions import Array
from .safety import NO_STRESS, Safety, least_safety, slice_depths
from .stress import LoadedEdges

ENDLESS = 1e5
"""A depth (m) below which no load gives any stress."""
UNNOTICED = 0.001
"""A doubt about less settlement (m) than this is no doubt."""
_BOTTOM = 5000.0

StressIntegral = Callable[[Array], Array]
"""∫Δσ dz (kPa·m) at one place, down to each depth (m) below the ground."""


@dataclass(frozen=True, eq=False)
class Compressibility:
    """A profile as pieces of ground, from the surface down. The last goes on downward. Moduli are in kPa."""

    pieces: tuple[Piece, ...]
    limits: Array
    """The depths (m) of the pieces' tops, and of the last one's base."""
    alphas: Array
    moduli: Array
    reload_moduli: Array
    """E_R from a loop, or else D.60's usual multiple of E_M."""
    log_limits: Array | None
    """ln p_L*. None where no test has a limit pressure."""
    tested_depth: float
    """Where the sum stops if no substratum is given."""
    alpha_notices: tuple[tuple[Notice, ...], ...]

    @classmethod
    def of(cls, profile: GroundProfile) -> Compressibility:
        return profile.remembered(cls.__name__, lambda: cls._of(profile))

    @classmethod
    def _of(cls, profile: GroundProfile) -> Compressibility:
        if not Measure.MODULUS.layers(profile):
            raise CalculationError(tr(profile.no_modulus_message, name=profile.boring.name))
        pieces, slices = pieces_between(profile, 0.0, _BOTTOM, 1.0), slices_between(profile, 0.0, _BOTTOM)
        parts = parts_of(pieces)
        limits = [one.limit.value for one in slices if one.limit]
        return cls(
            tuple(pieces),
            np.array([*(one.top for one in pieces), _BOTTOM]),
            np.array([one.alpha for one in parts]),
            np.array([one.modulus for one in parts]),
            np.array([_measured_reload(one) or one.layer.value * reload_ratio(one.soil) for one in pieces]),
            np.log(limits) if limits else None,
            tested_depth(profile),
            tuple(one.rheology.notices for one in parts),
        )

    @cached_property
    def _integrals(self) -> Array:
        logs = np.zeros(len(self.pieces)) if self.log_limits is None else self.log_limits
        rates = np.array([self.alphas / self.moduli, self.alphas / self.reload_moduli, logs])
        return np.hstack([np.zeros((3, 1)), np.cumsum(rates * np.diff(self.limits), axis=1)])

    def loading(self, depths: Array) -> Array:
        """∫α/E_M dz (m/kPa), from the ground down to each depth (m)."""
        return np.interp(depths, self.limits, self._integrals[0])

    def reloading(self, depths: Array) -> Array:
        """∫α/E_R dz, likewise."""
        return np.interp(depths, self.limits, self._integrals[1])

    def log_limit(self, depths: Array) -> Array:
        """∫ln p_L* dz, likewise."""
        return np.interp(depths, self.limits, self._integrals[2])


class SummedLayer(NamedTuple):
    """Depths in m, and the modulus and the mean Δσ in kPa. Ground that is unloaded has its reload modulus."""

    top: float
    base: float
    piece: Piece
    alpha: float
    modulus: float
    stress: float

    @property
    def compression(self) -> float:
        """α·Δσ·Δz/E (m)."""
        return self.alpha * self.stress * (self.base - self.top) / self.modulus


@dataclass(frozen=True)
class GroundSum(WithNotices):
    """The settlement (m) of one profile at one place. Heave is negative."""

    profile: GroundProfile
    top: float
    base: float
    layers: tuple[SummedLayer, ...]
    weakest: Safety | None
    """None where no test has a limit pressure."""
    stress_left: float
    """Δσ at `base`, as a share of the greatest Δσ."""
    below: float
    """What the ground under `base` would add, with the last test carried on down."""
    notices: tuple[Notice, ...] = ()

    @property
    def compression(self) -> float:
        """Σ α·Δσ·Δz/E, before the increase β near failure."""
        return sum(one.compression for one in self.layers)

    @property
    def safety(self) -> float:
        return float(self.weakest.value[0]) if self.weakest else math.inf

    @property
    def settlement(self) -> float | None:
        """w = β·Σ α·Δσ·Δz/E. β leaves a heave as it is. None where the ground fails."""
        factor = yield_factor(self.safety)
        return factor and self.compression + (factor - 1) * sum(max(0.0, one.compression) for one in self.layers)


def tested_depth(profile: GroundProfile) -> float:
    """The base (m) of the ground that the last test with a modulus stands for."""
    return min(_BOTTOM, max(layer.tested_base for layer in Measure.MODULUS.layers(profile)))


def sum_under(
    profile: GroundProfile, edges: LoadedEdges, point: Array, top: float = 0.0, substratum: float | None = None
) -> GroundSum:
    """The settlement of the ground below `top` (m), at an (east, north) point in the edges' metres.

    Its notices are not yet weighed on cautious ground: the caller does that for its whole result.
    """
    place = np.reshape(point, (1, 2))
    pressure = float(edges.stresses(place, np.array([top]))[0, 0])
    found = sum_down(profile, lambda depths: edges.stress_integrals(place, depths)[0], pressure, top, substratum)
    short = stop_notices(found.base, found.stress_left, found.below, found.compression) if substratum is None else []
    return replace(found, notices=distinct(found.notices, short))


def sum_down(
    profile: GroundProfile, integral: StressIntegral, pressure: float, top: float, substratum: float | None
) -> GroundSum:
    """From `top`, where the stress is `pressure` (kPa), to the substratum or else the end of the tested ground."""
    ground = Compressibility.of(profile)
    base = max(top, ground.tested_depth if substratum is None else substratum)
    slices = slice_depths(base - top)
    limits = np.unique(np.clip(ground.limits, top, base))
    deeper = np.append(ground.limits[:-1][ground.limits[:-1] > base], ENDLESS)
    asked = [top + slices, limits, np.append(base, deeper), np.array([base, base + 0.01])]
    at_slices, at_limits, at_deeper, at_base = np.split(
        integral(np.concatenate(asked)), np.cumsum([len(one) for one in asked[:-1]])
    )
    stresses = np.diff(at_slices) / np.diff(slices)
    layers = _layers(ground, limits, at_limits)
    weakest = None
    if ground.log_limits is not None:
        logs = ground.log_limit(top + slices)[None, :]
        weakest = least_safety(slices, logs, stresses[None, :], np.array([pressure]), np.array([base - top]))
    left, greatest = float(abs(at_base[1] - at_base[0]) / 0.01), max(abs(pressure), float(abs(stresses).max()))
    below = sum(one.compression for one in _layers(ground, asked[2], at_deeper))
    found = GroundSum(profile, top, base, layers, weakest, min(1.0, left / max(greatest, NO_STRESS)), below)
    return replace(found, notices=_notices(found, ground))


def stop_notices(base: float, stress_left: float, below: float, settlement: float, turns: bool = False) -> list[Notice]:
    """For a sum that stops with the tests. `turns` says that the settlement `below` (m) would change the verdict."""
    if not turns and abs(below) < max(UNNOTICED, TENTH * abs(settlement)):
        return []
    return [
        Notice.doubt(
            "stress_below_tests",
            "Give the depth of the substratum, or drill deeper. The sum stops with the tests at {base:.3g} m, where "
            "{share:.0f} % of the stress is left. The same ground, carried on down, would add {more}.",
            base=base,
            share=100 * stress_left,
            more=Amount(a.GROUND_SETTLEMENT, below),
        )
    ]


def _layers(ground: Compressibility, limits: Array, integrals: Array) -> tuple[SummedLayer, ...]:
    layers = []
    for top, base, change in zip(limits.tolist(), limits[1:].tolist(), np.diff(integrals).tolist()):
        if base - top > SLIVER:
            at = min(int(np.searchsorted(ground.limits, top + SLIVER)), len(ground.pieces)) - 1
            modulus = float((ground.reload_moduli if change < 0 else ground.moduli)[at])
            layers.append(
                SummedLayer(top, base, ground.pieces[at], float(ground.alphas[at]), modulus, change / (base - top))
            )
    return tuple(layers)


def _measured_reload(piece: Piece) -> float | None:
    return piece.layer.result.reload_modulus if piece.layer.result else None


def _notices(found: GroundSum, ground: Compressibility) -> tuple[Notice, ...]:
    """Each layer counts by the movement that it gives."""
    profile, layers = found.profile, found.layers
    if not (total := sum(abs(one.compression) for one in layers)):
        return ()

    def share(of: Callable[[SummedLayer], float]) -> float:
        return sum(abs(one.compression) * of(one) for one in layers) / total

    limits = np.array([found.top, *(one.base for one in layers)])
    above = np.cumsum([0.0, *(abs(one.compression) / total for one in layers)])

    def between(top: Any, base: Any) -> Any:
        return np.interp(base, limits, above) - np.interp(top, limits, above)

    reaches = np.array([(one.tested_top, one.tested_base) for one in Measure.MODULUS.layers(profile)])
    tested = min(1.0, float(between(*reaches.T).sum()))
    flagged = share(lambda one: Measure.MODULUS.is_flagged(one.piece.layer.result))
    used = (
        one
        for one, piece in zip(ground.alpha_notices, ground.pieces)
        if found.top < piece.base and piece.top < found.base
    )
    notices = [
        *coverage_of(profile, Measure.MODULUS, found.top, found.base, tested, flagged, between).notices,
        *soil_notices(profile, slices_between(profile, found.top, found.base)),
        *(notice for own in used for notice in own),
    ]
    if found.weakest and found.safety < WORKING_SAFETY:
        top, base = (found.top + float(one[0]) for one in (found.weakest.tops, found.weakest.bases))
        notices += coverage_of(profile, Measure.LIMIT, top, base).notices
    if found.weakest is None and any(one.stress > NO_STRESS for one in layers):
        notices.append(failure_unchecked_doubt())
    if any(one.stress < -NO_STRESS and not _measured_reload(one.piece) for one in layers):
        notices.append(
            Notice.note(
                "reload_modulus_assumed", "Where no reload loop was measured, D.60's usual ratio E_R/E_M stands in."
            )
        )
    if found.compression > UNNOTICED and (creeping := share(_settles_alone)):
        notices.append(
            Notice.doubt(
                "not_self_bearing",
                "Peat, or ground that is not self-bearing, gives {share:.0f} % of the settlement. It may also creep "
                "and settle under its own weight, which is not counted.",
                share=100 * creeping,
            ).doubt_if(creeping >= DOUBTFUL_SHARE)
        )
    return distinct(notices)


def _settles_alone(layer: SummedLayer) -> bool:
    result = layer.piece.layer.result
    return layer.piece.soil is Soil.PEAT or (result is not None and Flag.NOT_SELF_BEARING in result.flags)
