"""The figures that sum up a site or a zone. D.60 §2.7."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from ..text import significant


@dataclass(frozen=True)
class SiteFigures:
    count: int
    mean: float | None
    deviation: float | None
    """Over n − 1, so one boring has none."""
    index: float | None
    """The variability index: the deviation over the mean."""

    def lines(self) -> list[str]:
        """In words, for settlements in mm."""
        figures = (
            ("Mean", self.mean, " mm"),
            ("Standard deviation", self.deviation, " mm"),
            ("Variability index", self.index, ""),
        )
        known = [f"{name}: {significant(value)}{unit}" for name, value, unit in figures if value is not None]
        return [f"Borings with a value: {self.count}", *known]


def site_figures(settlements: Sequence[float]) -> SiteFigures:
    mean = statistics.fmean(settlements) if settlements else None
    deviation = statistics.stdev(settlements) if len(settlements) > 1 else None
    return SiteFigures(len(settlements), mean, deviation, deviation / mean if mean and deviation is not None else None)
