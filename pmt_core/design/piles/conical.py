"""Short conical displacement piles, by D.60 §3.7.6."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...model.site import Array
from ...model.soils import Soil
from ..classes import FAMILIES, menard_factor
from .case import Case, Cone
from .column import Column
from .menard import categories_at
from .terms import Each

SHEAR_RATIO = 1 / 6
"""The shear strength over the limit pressure."""
LONGEST_CONE, LEAST_TAPER = 6.0, 0.01
"""D.60 says only "short" and "conical". This length (m) and this tangent of half the angle are our reading."""
_DENSIFICATIONS = (0.0, 0.01, 0.02, 0.04)
_GRANULAR = (1.0, 1.3, 1.5, 2.0)
_GAINS = {
    Soil.SAND: _GRANULAR,
    Soil.GRAVEL: _GRANULAR,
    Soil.SILT: (1.0, 1.2, 1.4, 1.6),
    Soil.CLAY: (1.0, 1.1, 1.2, 1.3),
}


@dataclass(frozen=True)
class ConeElements:
    """Each has a row for each length of pile, and a column for each slice."""

    top: Each
    base: Each
    radius: Each
    taper: Each
    net_limit: Each
    gain: Each
    factor: Each
    resistance: Each


def cone_elements(column: Column, case: Case, cone: Cone, depths: Array) -> ConeElements:
    """Each element carries 2π·r·Δz·β·p_L*·(1/6 + f·k), where k is that of a pile of its radius at its depth."""
    start = column.head + case.no_friction
    thickness = column.thicknesses(start, depths)
    top = np.maximum(start, column.tops) + np.zeros_like(thickness)
    middle = np.minimum(top + thickness / 2, depths[:, None])
    taper = (case.pile.width - cone.tip_diameter) / 2 / (depths[:, None] - column.head)
    radius = np.maximum(case.pile.width / 2 - taper * (middle - column.head), 1e-9)
    gain = np.array([_gain(one.soil, cone.densification) for one in column.slices])
    categories = categories_at(column, np.arange(len(gain)), column.gross)
    greatest, critical = np.array([(one.driven, one.square_embedment) for one in categories]).T
    embedment = column.integral(column.net, column.surface, middle) / column.net
    factor = menard_factor(greatest, embedment / (critical * radius))
    if case.bearing_factor is not None:
        factor = np.full_like(factor, case.bearing_factor)
    carries = (thickness > 0) & np.array([one.soil in FAMILIES for one in column.slices])
    resistance = 2 * math.pi * radius * thickness * gain * column.net * (SHEAR_RATIO + taper * factor)
    terms = (top, top + thickness, radius, taper, column.net, gain, factor, np.where(carries, resistance, 0.0))
    return ConeElements(*np.broadcast_arrays(*terms))


def _gain(soil: Soil, densification: float) -> float:
    """β, by which a close group raises the limit pressure. It is given for sand, silt and clay."""
    if soil not in _GAINS:
        return math.nan if densification and soil in FAMILIES else 1.0
    return float(np.interp(densification, _DENSIFICATIONS, _GAINS[soil]))
