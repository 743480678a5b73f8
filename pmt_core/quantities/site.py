"""What a boring's specific settlement says of itself, in values that do not change with the language."""

from __future__ import annotations

from . import Quantity

OBSTACLE = Quantity("obstacle", "Why the founding level gives no value", kind=str)
SOIL_IS_ASSUMED = Quantity("soil_assumed", "Soil is assumed", kind=bool)
