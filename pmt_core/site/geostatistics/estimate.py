"""What every way of interpolating gives."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from ...progress import SILENT, Progress
from ..plan.positions import Array


@dataclass(frozen=True, eq=False)
class Estimate:
    value: Array
    variance: Array | None = None
    """Only kriging knows its own."""


class Interpolator(Protocol):
    def predict(self, targets: Array, progress: Progress = SILENT) -> Estimate: ...

    def leave_one_out(self) -> Estimate:
        """Each point as the others predict it, or NaN where they cannot."""
        ...
