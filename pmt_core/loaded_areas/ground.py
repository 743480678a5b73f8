"""How compressible the ground is at any place of a site: from the borings round it, or from the ground model."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..errors import CalculationError
from ..formations.beds import formation_bed, stacked
from ..formations.profiles import ModelProfiles
from ..ground.layered import BOTTOM, LayeredProfile, layered_fields
from ..ground.profile import GroundProfile
from ..language import tr
from ..model.site import Boring
from ..model.soils import Soil
from ..site.plan.frame import Frame
from ..site.plan.positions import Array, Indices
from ..text import listed
from .compression import Compressibility

NEIGHBOURS = 12
POWER = 3
_UNBREAKABLE = 50.0
"""The ln p_L* of ground whose limit pressure no boring nearby gives."""


class Slices(NamedTuple):
    """The ground between some depths, with a row for each place."""

    loading: Array
    """∫α/E_M dz (m/kPa) over each slice, as far as the sum goes."""
    reloading: Array
    log_limits: Array
    """∫ln p_L* dz down to each depth."""
    bases: Array
    """The depth (m) at which the sum stops."""
    unreached: Array | None = None
    """What `loading` would gain if the short borings had the ground of the deeper ones under them."""


class Share(NamedTuple):
    profile: GroundProfile
    weight: float
    base: float
    """The depth (m) at which its sum stops."""


class SiteGround(Protocol):
    substratum: float | None
    depth: float
    """The greatest (m) to which any sum goes."""

    def slices(self, places: Array, depths: Array) -> Slices: ...

    def shares_at(self, place: Array) -> list[Share]:
        """The profiles whose sums, so weighted, make up the one at this place. The greatest comes first."""


class BlendedBorings:
    """α/E_M itself is interpolated, by depth below the ground, so a soft layer counts in full wherever it lies."""

    def __init__(self, profiles: Sequence[GroundProfile], positions: Array, substratum: float | None) -> None:
        self.substratum, self._profiles, self._tree = substratum, profiles, cKDTree(positions)
        self._grounds = [Compressibility.of(one) for one in profiles]
        self._bases = np.array([one.tested_depth if substratum is None else substratum for one in self._grounds])
        self._has_limits = np.array([one.log_limits is not None for one in self._grounds], dtype=float)
        self.depth = float(self._bases.max())
        self._depths = self._known = np.empty(0)
        self._is_known = np.zeros(len(profiles), dtype=bool)

    def slices(self, places: Array, depths: Array) -> Slices:
        nearest, shares = self._weights(places)
        starts = np.arange(len(places) + 1) * nearest.shape[1]
        weights = csr_matrix((shares.ravel(), nearest.ravel(), starts), (len(places), len(self._grounds)))
        tables = self._tables(depths, np.flatnonzero(np.bincount(nearest.ravel())))
        loading, reloading = (weights @ np.diff(one) for one in tables[:2])
        with_limits = (weights @ self._has_limits)[:, None]
        logs = weights @ tables[2] / np.maximum(with_limits, 1e-300)
        logs[with_limits[:, 0] == 0] = _UNBREAKABLE * depths
        unreached = None
        if np.ptp(self._bases):
            reached = weights @ _reached(self._bases, depths)
            unreached = loading * (_reached(self._bases[nearest].max(axis=1), depths) / np.maximum(reached, 1e-300) - 1)
        return Slices(loading, reloading, logs, weights @ self._bases, unreached)

    def _tables(self, depths: Array, wanted: Indices) -> Array:
        """Each boring's three integrals at these depths. They are kept, since the same depths come again and again."""
        if not np.array_equal(depths, self._depths):
            self._depths, self._known = depths, np.zeros((3, len(self._grounds), len(depths)))
            self._is_known[:] = False
        for at in wanted[~self._is_known[wanted]]:
            ground, summed = self._grounds[at], np.minimum(depths, self._bases[at])
            self._known[:, at] = ground.loading(summed), ground.reloading(summed), ground.log_limit(depths)
        self._is_known[wanted] = True
        return self._known

    def shares_at(self, place: Array) -> list[Share]:
        nearest, shares = (one[0].tolist() for one in self._weights(place[None, :]))
        found = [Share(self._profiles[at], share, float(self._bases[at])) for at, share in zip(nearest, shares)]
        return sorted(found, key=lambda one: -one.weight)

    def _weights(self, places: Array) -> tuple[Indices, Array]:
        """(1/d − 1/R)³ for the nearest borings, where R is the distance to the next. After Franke and Little.

        They are never negative, a boring has all the weight at its own place, and none jumps as a boring drops out.
        """
        distances, nearest = self._tree.query(places, range(1, min(NEIGHBOURS, self._tree.n) + 2))
        nearness = 1 / np.maximum(distances, 1e-6)
        weights = (nearness[:, :-1] - (1 - 1e-9) * nearness[:, -1:]) ** POWER
        return nearest[:, :-1], weights / weights.sum(axis=1, keepdims=True)


class ModelledGround:
    """The kriged thicknesses and the retained values. Formations go on under a short boring, so all sums end alike."""

    def __init__(
        self, profiles: ModelProfiles, frame: Frame, tested_depth: float, substratum: float | None, default_soil: Soil
    ) -> None:
        """Places are in the metres of `frame`. `tested_depth` (m) is that of the deepest boring."""
        self.substratum, self.depth = substratum, tested_depth if substratum is None else substratum
        self._profiles, self._frame, self.geometry = profiles, frame, profiles.model.geometry
        beds = [formation_bed(one) for one in profiles.model.values]
        thicknesses = np.array([one.thicknesses for one in self.geometry.passages])
        tops = thicknesses.cumsum(axis=1) - thicknesses
        is_summed = ((thicknesses > 0) & (tops < self.depth)).any(axis=0)
        if lacking := [bed.name for bed, summed in zip(beds, is_summed) if summed and bed.missing]:
            raise CalculationError(
                tr(
                    "The ground model lacks a modulus or a limit pressure for {names}. Type the retained values in "
                    "the Ground tab.",
                    names=listed(lacking),
                )
            )
        alone = (layered_fields(Boring(bed.name), stacked([(BOTTOM, bed)])) for bed in beds)
        grounds = [Compressibility.of(LayeredProfile(**one, default_soil=default_soil)) for one in alone]
        metre = np.ones(1)
        self._rates = np.array([(one.loading(metre), one.reloading(metre), one.log_limit(metre)) for one in grounds])[
            ..., 0
        ]

    def slices(self, places: Array, depths: Array) -> Slices:
        thicknesses = self.geometry.thicknesses(self._in_model(places))
        tops = np.vstack([np.zeros(len(places)), thicknesses.T[:-1].cumsum(axis=0)])[:, :, None]
        # Each formation changes the rates from its top down.
        changes = np.diff(self._rates, axis=0, prepend=0).T
        loading, reloading = np.tensordot(changes[:2], np.maximum(np.minimum(depths, self.depth) - tops, 0), 1)
        logs = np.tensordot(changes[2], np.maximum(depths - tops, 0), 1)
        return Slices(np.diff(loading), np.diff(reloading), logs, np.full(len(places), self.depth))

    def shares_at(self, place: Array) -> list[Share]:
        return [Share(self._profiles.at(self._in_model(place[None, :]))[0], 1.0, self.depth)]

    def _in_model(self, places: Array) -> Array:
        own = self.geometry.frame
        if own.metric_system == self._frame.metric_system:
            return places + np.subtract(self._frame.origin, own.origin)
        return own.to_local(self._frame.to_layer(places))


def _reached(bases: Array, depths: Array) -> Array:
    """The share of each slice that lies above each base."""
    return np.clip((bases[:, None] - depths[:-1]) / np.diff(depths), 0, 1)
