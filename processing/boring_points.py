"""What the algorithms that give a point for each boring share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..pmt_core import quantities as q
from ..pmt_core.language import tr
from ..pmt_core.quantities import Quantity
from ..pmt_core.text import listed
from . import compat
from .run import Run
from .site_algorithm import chosen_borings, crs_of, point_of

if TYPE_CHECKING:
    from ..pmt_core.model import Site
    from ..pmt_core.profile import GroundProfile

Answer = tuple[Sequence[Any], Sequence[str]]
"""A value for each column, and warnings."""


class BoringPoints:
    def __init__(self, run: Run) -> None:
        from ..pmt_core.store.sites import read_site

        self.run = run
        self.site: Site = read_site(Path(run.text("SITE")))
        self._rows: list[tuple[Any, list[Any]]] = []

    def compute(self, answer: Callable[[GroundProfile], Answer], **profile_options: Any) -> None:
        """The log gets each warning once, with the borings that it bears on."""
        from ..pmt_core.profile import GroundProfile
        from ..pmt_core.reduction.in_use import results_of

        warned: dict[str, list[str]] = {}
        for boring in self.run.progress.over(chosen_borings(self.run, self.site)):
            profile = GroundProfile(boring, results_of(self.site, boring), self.site.assumptions, **profile_options)
            cells, own = answer(profile)
            warnings = [*[tr("There is no position, so the boring is left off the map.")] * (not boring.position), *own]
            self._rows.append((point_of(boring), [boring.name, *cells, " ".join(warnings)]))
            for warning in warnings:
                warned.setdefault(warning, []).append(boring.name)
        for warning, names in warned.items():
            self.run.warn(tr("{names}: {warning}", names=listed(names), warning=warning))

    @property
    def values(self) -> list[float]:
        """Those of the first column that are known, in the core's unit."""
        return [cells[1] for _, cells in self._rows if cells[1] is not None]

    def write(self, columns: Sequence[Quantity]) -> str | None:
        """As OUTPUT, with the boring's name before `columns` and its warnings after."""
        return self.run.write("OUTPUT", (q.BORING, *columns, q.WARNINGS), self._rows, compat.POINT, crs_of(self.site))
