"""The shear strength that follows from p_L* (kPa), which both a test's derived values and the design methods need."""

from __future__ import annotations

import math

from ..units import KPA_PER_BAR

ATMOSPHERE = 100.0


def menard_friction_angle(net_limit: float) -> float:
    """φ′ (degrees) from Ménard's rule p_L* = 2.5·2^((φ′ − 24)/4) bar, which takes no account of depth."""
    return 24 + 4 * math.log2(net_limit / KPA_PER_BAR / 2.5)


def undrained_strength(net_limit: float) -> float:
    """S_u (kPa) = 0.21·p_a·(p_L*/p_a)^0.75. FHWA eq. 19. For cohesive ground."""
    return 0.21 * ATMOSPHERE * math.pow(net_limit / ATMOSPHERE, 0.75)
