"""The figures that sum up a site or a zone. D.60 §2.7."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from ..language import marked, tr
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
        """The figures in words. They must be settlements in mm."""
        figures = (
            (marked("Mean: {value} mm"), self.mean),
            (marked("Standard deviation: {value} mm"), self.deviation),
            (marked("Variability index: {value}"), self.index),
        )
        known = [tr(line, value=significant(value)) for line, value in figures if value is not None]
        return [tr("Borings with a value: {count}", count=self.count), *known]


def site_figures(settlements: Sequence[float]) -> SiteFigures:
    mean = statistics.fmean(settlements) if settlements else None
    deviation = statistics.stdev(settlements) if len(settlements) > 1 else None
    return SiteFigures(len(settlements), mean, deviation, deviation / mean if mean and deviation is not None else None)
