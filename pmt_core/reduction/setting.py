"""All that a test's results depend on, besides the test and its probe."""

from __future__ import annotations

from dataclasses import dataclass

from ..ground import stresses
from ..ground.set_aside import set_aside_from
from ..model.enumerations import SetAsidePart
from ..model.site import Boring, PressuremeterTest, Site
from ..model.soils import Soil

LEAST_SPACING = 0.75 - 1e-6


@dataclass(frozen=True)
class Setting:
    """Stresses in kPa."""

    total_stress: float
    pore_pressure: float
    at_rest_pressure: float
    soil: Soil | None = None
    alpha: float | None = None
    is_crowded: bool = False
    site_has_calibrations: bool = False
    set_aside: frozenset[SetAsidePart] = frozenset()


def setting_of(site: Site, boring: Boring, test: PressuremeterTest) -> Setting:
    """A test on a boundary belongs to the stratum below, unless the log ends there."""
    depth = test.depth
    stratum = next((one for one in reversed(boring.strata) if one.top <= depth <= one.base), None)
    return Setting(
        stresses.total_stress(boring, depth, site.assumptions),
        stresses.pore_pressure(boring, depth),
        stresses.at_rest_pressure(boring, depth, site.assumptions),
        stratum.soil if stratum else None,
        stratum.alpha if stratum else None,
        any(0 < abs(other.depth - depth) < LEAST_SPACING for other in boring.tests),
        any(probe.membrane or probe.system for probe in site.probes.values()),
        frozenset(entry.part for entry in set_aside_from(boring, test)),
    )
