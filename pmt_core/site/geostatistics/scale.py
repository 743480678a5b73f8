"""The scale on which values are interpolated."""

from __future__ import annotations

from enum import Enum

import numpy as np

from ..plan.positions import Array


class Scale(Enum):
    LOG = "log"
    PLAIN = "plain"

    def forward(self, values: Array) -> Array:
        return np.log(values) if self is Scale.LOG else values

    def back(self, scaled: Array) -> Array:
        return np.exp(scaled) if self is Scale.LOG else scaled
