"""Combarieu's negative friction, as in NF P94-262 annex H, from one public account of it. In m, kN and kPa.

The settling ground hangs on the pile, which lowers the vertical stress at the shaft.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from scipy.optimize import brentq

from ....ground.slices import SLIVER, Slice, slices_between
from ....ground.stresses import effective_stress
from ....language import localised, marked, tr
from ....model.enumerations import Term
from ....model.soil_descriptions import soil_of_fill
from ....model.soils import Soil
from ....quantities import pile_groups as gq
from ...classes import is_granular
from ...steps import Step
from ..capacity import Capacity
from ..groups.grid import Grid
from .downdrag import Downdrag, SettlingLayer, depth_with_settlement, settling_layers

SOURCE = marked("NF P94-262 annex H")


class DragClass(Term):
    PEAT = marked("peat")
    SOFT_CLAY = marked("soft clay")
    FIRM_CLAY = marked("firm clay")
    VERY_LOOSE_SAND = marked("very loose sand")
    LOOSE_SAND = marked("loose sand")
    OTHER_SAND = marked("denser sand")


CASED, BORED, DRIVEN = range(3)
# fmt: off
FACTORS = {
    #                           cased bored driven
    DragClass.PEAT:            (0.10, 0.15, 0.20),
    DragClass.SOFT_CLAY:       (0.10, 0.15, 0.20),
    DragClass.FIRM_CLAY:       (0.15, 0.20, 0.30),
    DragClass.VERY_LOOSE_SAND: (0.35, 0.35, 0.35),
    DragClass.LOOSE_SAND:      (0.45, 0.45, 0.45),
    DragClass.OTHER_SAND:      (1.00, 1.00, 1.00),
}
"""K·tan δ. Clay includes silt, and sand includes gravel."""
# fmt: on
BITUMEN_FACTOR = 0.05
CASING_LEFT = 3
"""The category of a cased pile."""
SOFT_CLAY, VERY_LOOSE_SAND, LOOSE_SAND = 700.0, 200.0, 500.0
"""The p_L* (kPa) under which ground is in each class. These limits are this program's."""
KNEE, NO_HANGING = 0.15, 0.385
"""The values of K·tan δ at which λ changes its formula, and at which it is zero."""
STILL_DIVISOR = 100
"""Ground that has less than the pile's width over this left to settle does not drag."""
GRID_SHARES = (1.0, 5 / 6, 7 / 12)
"""Inside a grid, on its edge and at its corner: the share of the grid's drag. The rest is that of a lone pile."""
CORNER = 2
TIGHTEST_CELL = 1.05
"""The least b/R. The equivalent radius of a square or an H that touches its neighbours is more than b."""


class DragPiece(NamedTuple):
    """A length of the shaft in one class of ground, and on one side of the water table."""

    top: float
    base: float
    ground: Slice
    drag_class: DragClass
    factor: float
    weight: float
    """γ′, in kN/m³."""
    decay: float
    """1/L_0, in 1/m."""
    top_stress: float
    earlier_stress: float
    """At the top, before the fill."""

    def stress_at(self, depth: float) -> float:
        """σ′_v = L_0·γ′ + (σ′_v − L_0·γ′)·exp(−Δz/L_0). With no hanging it is the stress in the free field."""
        step = depth - self.top
        if not self.decay:
            return self.top_stress + self.weight * step
        limit = self.weight / self.decay
        return limit + (self.top_stress - limit) * math.exp(-step * self.decay)

    def earlier_at(self, depth: float) -> float:
        return self.earlier_stress + (0.0 if is_fill(self.ground) else self.weight * (depth - self.top))

    def friction_to(self, depth: float) -> float:
        """∫K·tan δ·σ′_v dz from the top, in kN/m. It follows from dσ′_v/dz = γ′ − σ′_v/L_0."""
        step = min(max(depth, self.top), self.base) - self.top
        if not self.decay:
            return self.factor * step * (self.top_stress + self.weight * step / 2)
        return self.factor * (self.weight * step + self.top_stress - self.stress_at(self.top + step)) / self.decay


@dataclass(frozen=True)
class ShaftDrag:
    """The drag on a lone pile, or on one inside a grid."""

    pieces: tuple[DragPiece, ...]
    perimeter: float
    relief_depth: float | None
    """h_1, where it stops the drag."""

    def force_to(self, depth: float) -> float:
        return self.perimeter * sum(piece.friction_to(depth) for piece in self.pieces)

    @property
    def force(self) -> float:
        return self.force_to(math.inf)


class Assumed(NamedTuple):
    """What a cautious alternative may change."""

    class_of: Callable[[Slice], DragClass]
    water_drop: float = 0.0


@dataclass(frozen=True)
class Combarieu:
    capacity: Capacity
    given: Downdrag
    grid: Grid | None
    layers: tuple[SettlingLayer, ...]
    still_depth: float
    """h_2, or the depth of the tip if that is less."""
    lone: ShaftDrag
    in_grid: ShaftDrag | None
    cell_radius: float | None

    def force_to(self, depth: float, edges: int = CORNER) -> float:
        """The drag above a depth, on a pile that lies on this many edges of its grid."""
        if self.in_grid is None:
            return self.lone.force_to(depth)
        share = GRID_SHARES[edges]
        return share * self.in_grid.force_to(depth) + (1 - share) * self.lone.force_to(depth)

    def at(self, edges: int) -> float:
        return self.force_to(math.inf, edges)

    @property
    def force(self) -> float:
        """On the pile that is dragged the most."""
        return self.at(CORNER)

    @property
    def mean_force(self) -> float:
        if self.grid is None or self.in_grid is None:
            return self.force
        rows, columns = self.grid.rows - 2, self.grid.columns - 2
        counts = (rows * columns, 2 * (rows + columns), 4)
        return sum(count * self.at(edges) for edges, count in enumerate(counts)) / self.grid.count

    @property
    def stop_depth(self) -> float:
        return self.still_depth if self.lone.relief_depth is None else self.lone.relief_depth

    def steps(self) -> list[Step]:
        source, ours = tr(SOURCE), tr("this program's rule")
        still = tr("where w_g = B/{divisor}, or at the tip", divisor=STILL_DIVISOR)
        steps = [
            Step(gq.DRAG_RADIUS, self.lone.perimeter / (2 * math.pi), "P/2π", ours),
            Step(gq.RELIEF_DEPTH, self.lone.relief_depth, "σ′_v = σ′_v0", source),
            Step(gq.STILL_DEPTH, self.still_depth, still, source),
            Step(gq.LONE_DRAG, self.lone.force, "ΣΔG_n", source),
        ]
        if self.in_grid is None:
            return steps
        in_grid = tr("as G_n1, with {formula}", formula="μ = λ^2/(1 + λ − (1 + λ·b/R)·e^{−λ(b − R)/R})")
        edge, corner = (localised(f"{share:.4g}G_n2 + {1 - share:.4g}G_n1") for share in GRID_SHARES[1:])
        return [
            *steps,
            Step(gq.CELL_RADIUS, self.cell_radius, "√(d_x·d_y/π)", source),
            Step(gq.GRID_DRAG, self.in_grid.force, in_grid, source),
            Step(gq.EDGE_DRAG, self.at(1), edge, source),
            Step(gq.CORNER_DRAG, self.force, corner, source),
        ]

    def formulas(self) -> list[str]:
        formulas = [
            tr(
                "By Combarieu's method, ΔG_n = P·∫K·tan δ·σ′_v·dz. Over a length Δz, σ′_v becomes L_0·γ′ + (σ′_v − "
                "L_0·γ′)·e^{{−Δz/L0}}, with L_0 = R/(μ·K·tan δ) and μ = λ^2/(1 + λ). λ is 1/(0.5 + 25K·tan δ) up to "
                "K·tan δ = {knee:g}, then {none:g} − K·tan δ, and never under 0.",
                knee=KNEE,
                none=NO_HANGING,
            ),
            tr(
                "By this program's rule, clay and silt are soft under p_L* = {soft:g} kPa. Sand and gravel are very "
                "loose under {very_loose:g} kPa, and loose under {loose:g} kPa. Fill of no known soil is loose "
                "sand. The drag is greatest when the water is lowest.",
                soft=SOFT_CLAY,
                very_loose=VERY_LOOSE_SAND,
                loose=LOOSE_SAND,
            ),
        ]
        if self.given.settlement is not None:
            formulas.append(tr("The settlement that you entered may not be due to fill, so only h_2 stops the drag."))
        if self.grid and self.in_grid is None:
            formulas.append(tr("The piles fill no grid of two rows or more, so each has the drag of a lone pile."))
        return formulas


def is_fill(ground: Slice) -> bool:
    return ground.logged_soil is Soil.FILL


def dragging_soil(ground: Slice) -> Soil | None:
    """Fill is the soil that the user assigned to it, or else the one that its description names, if any."""
    if ground.settling_soil is not Soil.FILL:
        return ground.settling_soil
    return soil_of_fill(ground.stratum.description or "") if ground.stratum else None


def drag_class(ground: Slice, gain: float = 1.0, unknown: Soil | None = None) -> DragClass:
    """The row of the table, for `gain` times the p_L*. Fill of no known soil is loose sand, or else `unknown`.

    The table lacks chalk and marl, which are classed as clay, and rock, which is classed as sand.
    """
    soil, limit = dragging_soil(ground) or unknown, gain * (ground.limit.value if ground.limit else math.inf)
    if soil is None:
        return DragClass.LOOSE_SAND
    if soil is Soil.PEAT:
        return DragClass.PEAT
    if not (is_granular(soil) or soil is Soil.ROCK):
        return DragClass.SOFT_CLAY if limit < SOFT_CLAY else DragClass.FIRM_CLAY
    if limit < VERY_LOOSE_SAND:
        return DragClass.VERY_LOOSE_SAND
    return DragClass.LOOSE_SAND if limit < LOOSE_SAND else DragClass.OTHER_SAND


def hanging_factor(factor: float) -> float:
    """λ, from K·tan δ."""
    return 1 / (0.5 + 25 * factor) if factor <= KNEE else max(0.0, NO_HANGING - factor)


def hanging_share(hanging: float, cell_ratio: float | None) -> float:
    """μ, from λ. `cell_ratio` is b/R in a grid, and None for a lone pile."""
    if cell_ratio is None:
        return hanging**2 / (1 + hanging) if hanging > 1e-3 else 0.0
    if hanging < 1e-4:
        return 2 / (cell_ratio**2 - 1)
    return hanging**2 / (1 + hanging - (1 + hanging * cell_ratio) * math.exp(-hanging * (cell_ratio - 1)))


def combarieu(
    capacity: Capacity,
    given: Downdrag,
    grid: Grid | None = None,
    layers: Sequence[SettlingLayer] = (),
    assumed: Assumed = Assumed(drag_class),
) -> Combarieu:
    """The drag acts down to h_1 or h_2, whichever is higher. `layers` take the place of those that `given` settles.

    A settlement that is entered may have a cause other than fill, so h_1 then does not stop the drag.
    """
    ground, perimeter = capacity.ground, capacity.resistance.ultimate.perimeter
    layers = tuple(layers) or settling_layers(ground.profile, given, ground.surface)
    still = min(depth_with_settlement(layers, capacity.case.pile.width / STILL_DIVISOR), capacity.resistance.depth)

    def drag_in(cell_ratio: float | None) -> ShaftDrag:
        pieces = list(drag_pieces(capacity, given, still, cell_ratio, assumed))
        relief = _relief_depth(pieces) if given.settlement is None else None
        if relief is not None:
            pieces = [one._replace(base=min(one.base, relief)) for one in pieces if one.top < relief]
        return ShaftDrag(tuple(pieces), perimeter, relief)

    cell_radius = math.sqrt(grid.cell_area / math.pi) if grid and grid.cell_area else None
    in_grid = drag_in(max(TIGHTEST_CELL, 2 * math.pi * cell_radius / perimeter)) if cell_radius else None
    grid = grid if grid and grid.count > 1 else None
    return Combarieu(capacity, given, grid, layers, still, drag_in(None), in_grid, cell_radius)


def drag_pieces(
    capacity: Capacity, given: Downdrag, base: float, cell_ratio: float | None, assumed: Assumed
) -> Iterator[DragPiece]:
    """From the cut-off down to `base`. Ground above the cut-off may stay, so it weighs on the rest."""
    profile, surface = capacity.ground.profile, capacity.ground.surface
    radius, water = capacity.resistance.ultimate.perimeter / (2 * math.pi), profile.boring.water_depth
    water = None if water is None else water + assumed.water_drop
    free_stress = partial(effective_stress, replace(profile.boring, water_depth=water), assumptions=profile.assumptions)
    stress, earlier = given.surcharge or 0.0, 0.0
    for one in slices_between(profile, 0.0, base):
        inside = {cut for cut in (water, surface) if cut is not None and one.top + SLIVER < cut < one.base - SLIVER}
        cuts = [one.top, *sorted(inside), one.base]
        found = assumed.class_of(one)
        factor = _factor(capacity, given, found)
        decay = hanging_share(hanging_factor(factor), cell_ratio) * factor / radius
        for top, bottom in zip(cuts, cuts[1:]):
            weight = max(0.0, free_stress(bottom) - free_stress(top)) / (bottom - top)
            is_on_shaft = top > surface - 2 * SLIVER
            piece = DragPiece(top, bottom, one, found, factor, weight, decay * is_on_shaft, stress, earlier)
            stress, earlier = piece.stress_at(bottom), piece.earlier_at(bottom)
            if is_on_shaft:
                yield piece


def _factor(capacity: Capacity, given: Downdrag, found: DragClass) -> float:
    if given.factor is not None:
        return given.factor
    if given.is_coated:
        return BITUMEN_FACTOR
    kind = capacity.case.pile.kind
    return FACTORS[found][DRIVEN if kind.displaces else CASED if kind.category == CASING_LEFT else BORED]


def _relief_depth(pieces: Sequence[DragPiece]) -> float | None:
    """Under the last fill, σ′_v − σ′_v0 only falls with depth."""
    first = max((index + 1 for index, one in enumerate(pieces) if is_fill(one.ground)), default=0)
    piece = next((one for one in pieces[first:] if one.stress_at(one.base) < one.earlier_at(one.base)), None)
    if piece is None:
        return None
    if piece.stress_at(piece.top) <= piece.earlier_stress:
        return piece.top
    return float(brentq(lambda depth: piece.stress_at(depth) - piece.earlier_at(depth), piece.top, piece.base))
