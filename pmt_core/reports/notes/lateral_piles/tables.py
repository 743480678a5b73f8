"""The tables of a laterally loaded pile, which its note and its table outputs share."""

from __future__ import annotations

from ....design.lateral_piles.design import LateralResult
from ..beam_tables import Rows, rounded_forces, rows_of


def pile_profile(result: LateralResult) -> Rows:
    if (deflected := result.deflected) is None:
        return []
    one = deflected.response
    return rows_of(one.depth, one.deflection, one.slope, *rounded_forces(one.moment, one.shear, deflected.reaction))


def head_curve(result: LateralResult) -> Rows:
    return list(result.curve)


def pile_curves(result: LateralResult) -> Rows:
    """At the top and at the base of each layer. The solver's curves are linear in depth between the two."""
    rows: Rows = []
    for number, layer in enumerate(result.layers, 1):
        has_parts = layer.probe_factor is not None
        for depth, factor in ((layer.top, layer.top_factor), (layer.base, layer.base_factor)):
            for point, (y, p, *parts) in enumerate(
                rows_of(layer.y, layer.reaction(factor), factor * layer.front, layer.friction), 1
            ):
                rows.append((number, depth, point, y, p, *(parts if has_parts else (None, None)), layer.source))
    return rows
