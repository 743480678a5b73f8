"""A group as the standards see it: m rows of n piles, inside a block. Lengths are in m."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....errors import CalculationError
from ....language import tr
from ....notice import Notice
from ....quantities import Quantity
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ...limits import require
from ...steps import Step
from ..pile import Pile


@dataclass(frozen=True)
class Grid:
    """Rows and columns are not whole where they stand for piles that fill no grid."""

    count: float
    rows: float
    columns: float
    least_spacing: float
    cell_area: float
    """d·d′, in m². It is zero for one row, and for piles that fill no grid."""

    @property
    def neighbours(self) -> float:
        """2 − 1/m − 1/n, which is the number of pairs of neighbours for each pile."""
        return 2 - 1 / self.rows - 1 / self.columns

    def spacing_ratio(self, pile: Pile) -> float:
        """d/B, from 1 for piles that touch. A barrette or an H may face either way, so B is its longer side."""
        return max(1.0, self.least_spacing / max(pile.sides))


class Plan(NamedTuple):
    """The block round the piles."""

    width: float
    length: float
    area: float
    perimeter: float


class Efficiency(NamedTuple):
    """The shares of its tip and of its shaft that a pile keeps in a group, and the note's steps that give them."""

    tip: float
    shaft: float
    steps: Sequence[Step]


@dataclass(frozen=True)
class Group:
    """A group known by its count and its sides. `width` and `length` are measured over the outer piles."""

    count: float
    width: float
    length: float
    rows: float | None = None

    def __post_init__(self) -> None:
        require(pq.PILE_COUNT, self.count, 2, 100_000)
        require(pq.GROUP_WIDTH, self.width, 0.1, 1000)
        require(pq.GROUP_LENGTH, self.length, self.width, 1000)
        if self.rows is not None:
            require_whole(gq.ROWS, self.rows, self.count)

    @property
    def plan(self) -> Plan:
        return Plan(self.width, self.length, self.width * self.length, 2 * (self.width + self.length))

    def grid(self, pile: Pile) -> Grid:
        """Unless the rows are given, they are those that leave the piles furthest apart."""
        if self.rows:
            return self._in_rows(int(self.rows), pile)
        if self.width < 2 * pile.width or self.count < 3:
            return self._in_rows(1, pile)
        grids = (self._in_rows(rows, pile) for rows in range(2, math.isqrt(int(self.count)) + 2))
        return max(grids, key=lambda grid: grid.least_spacing)

    def notices(self, pile: Pile) -> Iterator[Notice]:
        grid = self.grid(pile)
        if grid.least_spacing < 0.99 * pile.width:
            yield Notice.doubt(
                "piles_overlap",
                "Check the group's sides and its rows: the piles would be {spacing:.2f} m apart, and overlap.",
                spacing=grid.least_spacing,
            )

    def _in_rows(self, rows: int, pile: Pile) -> Grid:
        columns = math.ceil(self.count / rows)
        sides = ((self.width, rows), (self.length, columns))
        spacings = [max(0.0, side - pile.width) / (count - 1) for side, count in sides if count > 1]
        is_full = len(spacings) == 2 and rows * columns == self.count
        return Grid(self.count, rows, columns, min(spacings), math.prod(spacings) if is_full else 0.0)


def require_whole(quantity: Quantity, count: float, most: float) -> None:
    require(quantity, count, 1, most)
    if count != int(count):
        raise CalculationError(
            tr("{quantity} is {value:g}. It must be a whole number.", quantity=quantity.caption, value=count)
        )
