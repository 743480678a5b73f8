"""What the algorithms that give a point for each boring share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ....pmt_core import quantities as q
from ....pmt_core.notice import Notice, by_urgency, codes, sentences
from ....pmt_core.quantities import Quantity
from ...framework import compat
from ...framework.inputs.chosen_ground import crs_of, point_of, position_notices, profiles_of, read_chosen
from ...framework.run import Run

if TYPE_CHECKING:
    from ....pmt_core.ground.profile import GroundProfile

Answer = tuple[Sequence[Any], Sequence[Notice]]
"""A value for each column, and the notices."""


class BoringPoints:
    def __init__(self, run: Run) -> None:
        self.run, self.site = run, read_chosen(run)
        self._rows: list[tuple[Any, list[Any]]] = []

    def compute(self, answer: Callable[[GroundProfile], Answer], **profile_options: Any) -> None:
        from ....pmt_core.ground.set_aside import set_aside_notices

        warned = []
        for profile in profiles_of(self.site, self.run.progress, **profile_options):
            boring, (cells, own) = profile.boring, answer(profile)
            notices = by_urgency((*position_notices(boring), *set_aside_notices(boring), *own))
            self._rows.append(
                (point_of(boring), [boring.name, *cells, " ".join(sentences(notices)), " ".join(codes(notices))])
            )
            warned.append((boring.name, notices))
        self.run.warn_of_rows(warned)

    @property
    def values(self) -> list[float]:
        """The values of the first column that are known, in the core's unit."""
        return [cells[1] for _, cells in self._rows if cells[1] is not None]

    def write(self, columns: Sequence[Quantity]) -> str | None:
        """Writes OUTPUT, with the boring's name before `columns` and its notices after them."""
        return self.run.write(
            "OUTPUT", (q.BORING, *columns, q.WARNINGS, q.NOTICE_CODES), self._rows, compat.POINT, crs_of(self.site)
        )
