"""The settlement of an isolated footing by Ménard's formula. D.60 §4.2 and 4.3; FHWA-IP-89-008 §7.4."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.coverage import DOUBTFUL_SHARE, LOW_COVERAGE
from ...ground.profile import Estimate, GroundProfile
from ...ground.slices import Measure, geometric_limit
from ...language import tr
from ...units import METRES_PER_FOOT
from ..classes import SURFACE_FACTOR
from ..zone import Rheology, pieces_between, prevalent_rheology
from .footing import Footing
from .zone_quality import data_warnings, flagged_share, ground_warnings

SLICE_GROUPS = ((1, 1), (2, 2), (3, 5), (6, 8), (9, 16))
"""The first and last slice of each group. Slices are B/2 thick, and count down from the base."""

_LENGTH_RATIOS = (1, 2, 3, 5, 20)
_DEVIATORIC_SHAPE = (1.12, 1.53, 1.78, 2.14, 2.65)
_SPHERICAL_SHAPE = (1.1, 1.2, 1.3, 1.4, 1.5)


@dataclass(frozen=True)
class Rule:
    """What differs between the published forms of the formula."""

    reference_width: float
    """B0, in m."""
    weights: tuple[float, ...]
    """Of each group's 1/E in 1/E_d."""
    surface_increase: float


_MENARD_WEIGHTS = (1 / 4, 1 / (4 * 0.85), 1 / 4, 1 / (4 * 2.5), 1 / (4 * 2.5))
MENARD = Rule(0.6, _MENARD_WEIGHTS, 0.2)
FHWA = Rule(2 * METRES_PER_FOOT, _MENARD_WEIGHTS, 0.0)
FASCICULE_62 = Rule(0.6, _MENARD_WEIGHTS, 0.0)
NF_P94_261 = Rule(0.6, (0.25, 0.30, 0.25, 0.10, 0.10), 0.0)


@dataclass(frozen=True)
class FootingSettlement:
    """Settlements in m; pressures and moduli in kPa."""

    rule: Rule
    net_pressure: float
    group_depths: tuple[tuple[float, float], ...]
    group_moduli: tuple[Estimate, ...]
    """E_1, E_2, E_3/4/5, E_6/7/8 and E_9/16."""
    deviatoric_modulus: float
    deviatoric_rheology: Rheology
    spherical_rheology: Rheology
    deviatoric_shape: float
    spherical_shape: float
    deviatoric: float
    spherical: float
    embedment_factor: float
    coverage: float
    """The share of the weights of E_d that lies on tested ground."""
    working_limit: float | None
    """See `working_limit`."""
    is_in_doubt: bool
    """Coverage is low, a quarter of a term rests on flagged moduli, or the ground or the load is beyond the formula."""
    warnings: tuple[str, ...]

    @property
    def spherical_modulus(self) -> float:
        return self.group_moduli[0].value

    @property
    def value(self) -> float:
        return self.embedment_factor * (self.deviatoric + self.spherical)


def footing_settlement(
    profile: GroundProfile,
    footing: Footing,
    net_pressure: float,
    rule: Rule = MENARD,
    alpha: float | None = None,
    floor: float = 0.0,
    is_screened: bool = True,
) -> FootingSettlement:
    """s = s_d + s_c, under a pressure (kPa) that is net of the total stress q0 at the base.

    E_c = E_1, and 1/E_d = (1/E_1 + 1/0.85E_2 + 1/E_3/4/5 + 1/2.5E_6/7/8 + 1/2.5E_9/16)/4. FHWA eq. 56 and 57.
    `floor` is the depth of an excavation. A caller that checks the bearing capacity has no need of `is_screened`.
    """
    if not 0 <= net_pressure < math.inf:
        raise CalculationError(
            tr("The net pressure is {pressure:g} kPa. The formula gives no heave.", pressure=net_pressure)
        )
    half = footing.width / 2
    ranges = [(footing.depth + (first - 1) * half, footing.depth + last * half) for first, last in SLICE_GROUPS]
    moduli = tuple(profile.harmonic_modulus(*depths) for depths in ranges)
    groups = [pieces_between(profile, *depths, weight) for depths, weight in zip(ranges, rule.weights)]
    zone = [piece for group in groups for piece in group]
    deviatoric_modulus = 1 / sum(weight / modulus.value for weight, modulus in zip(rule.weights, moduli))
    deep, shallow = (
        Rheology(alpha, one[0].soil, None) if alpha else prevalent_rheology(one) for one in (zone, groups[0])
    )
    deviatoric_shape, spherical_shape = shape_factors(footing)
    coverage = sum(weight * modulus.tested_share for weight, modulus in zip(rule.weights, moduli)) / sum(rule.weights)
    limit = working_limit(profile, footing) if is_screened else None

    doubts = ground_warnings(profile, zone)
    if coverage < LOW_COVERAGE:
        doubts.append(
            tr("Low coverage: only {share:.0f} % of the footing's weights lie on tested ground.", share=100 * coverage)
        )
    if is_screened and limit is None:
        doubts.append(tr("With no limit pressure, nothing shows that the load is far enough from failure."))
    elif limit is not None and net_pressure > limit:
        doubts.append(tr("The pressure may leave a safety under 3 against failure: check the bearing capacity."))
    return FootingSettlement(
        rule=rule,
        net_pressure=net_pressure,
        group_depths=tuple(ranges),
        group_moduli=moduli,
        deviatoric_modulus=deviatoric_modulus,
        deviatoric_rheology=deep,
        spherical_rheology=shallow,
        deviatoric_shape=deviatoric_shape,
        spherical_shape=spherical_shape,
        deviatoric=deviatoric_settlement(
            net_pressure, footing.width, deviatoric_modulus, deep.alpha, deviatoric_shape, rule.reference_width
        ),
        spherical=spherical_settlement(net_pressure, footing.width, moduli[0].value, shallow.alpha, spherical_shape),
        embedment_factor=embedment_factor((footing.depth - floor) / footing.width, rule),
        coverage=coverage,
        working_limit=limit,
        is_in_doubt=bool(doubts) or max(flagged_share(zone), flagged_share(groups[0])) >= DOUBTFUL_SHARE,
        warnings=tuple(dict.fromkeys([*doubts, *data_warnings(profile, zone), *deep.warnings, *shallow.warnings])),
    )


def deviatoric_settlement(
    net_pressure: float, width: float, modulus: float, alpha: float, shape: float, reference_width: float
) -> float:
    """s_d (m) = 2q·B0·(λ_d·B/B0)^α/(9E_d), or 2q·B·λ_d^α/(9E_d) where B < B0. D.60 §4.2; FHWA eq. 54."""
    reference = min(width, reference_width)
    return 2 * net_pressure * reference * math.pow(shape * width / reference, alpha) / (9 * modulus)


def spherical_settlement(net_pressure: float, width: float, modulus: float, alpha: float, shape: float) -> float:
    """s_c (m) = α·q·λ_c·B/(9E_c). D.60 §4.2. FHWA eq. 54 drops the 9, which its eq. 61 and its examples have."""
    return alpha * net_pressure * shape * width / (9 * modulus)


def shape_factors(footing: Footing) -> tuple[float, float]:
    """λ_d and λ_c, linear in L/B between the columns of D.60 §4.2, and constant past L/B = 20."""
    if footing.is_circle:
        return 1.0, 1.0
    ratio = min(footing.length / footing.width, _LENGTH_RATIOS[-1])
    upper = max(1, bisect_left(_LENGTH_RATIOS, ratio))
    share = (ratio - _LENGTH_RATIOS[upper - 1]) / (_LENGTH_RATIOS[upper] - _LENGTH_RATIOS[upper - 1])
    deviatoric, spherical = (
        row[upper - 1] * (1 - share) + row[upper] * share for row in (_DEVIATORIC_SHAPE, _SPHERICAL_SHAPE)
    )
    return deviatoric, spherical


def embedment_factor(relative_depth: float, rule: Rule) -> float:
    """D.60 §4.2 adds 20 % at the surface, 10 % at a depth of B/2, and nothing from a depth of B."""
    return 1 + rule.surface_increase * max(0.0, 1 - relative_depth)


def working_limit(profile: GroundProfile, footing: Footing) -> float | None:
    """The net pressure (kPa) that keeps a safety of 3 with the least bearing factor: 0.8·p_Le*/3.

    p_Le* is the geometric mean over 1.5B under the base. This screens the formula's range; it designs nothing.
    """
    if not Measure.LIMIT.layers(profile):
        return None
    return SURFACE_FACTOR * geometric_limit(profile, footing.depth, footing.bearing_base) / 3
