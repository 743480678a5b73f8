"""The settlement of an isolated footing by Ménard's formula. D.60 §4.2 and 4.3; FHWA-IP-89-008 §7.4."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

from ...errors import CalculationError
from ...ground.coverage import coverage_of
from ...ground.profile import Estimate, GroundProfile, Layer
from ...ground.rheology import next_step
from ...ground.slices import SLIVER, Measure, geometric_limit, has_flag_on, slice_at
from ...language import tr
from ...model.flags import Flag
from ...model.soils import Soil
from ...notice import Amount, Depths, Names, Notice, WithNotices, distinct
from ...quantities import footings as f
from ..classes import SURFACE_FACTOR
from ..zone import Part, Piece, Rheology, parts_of, pieces_between
from .footing import Footing

SLICE_GROUPS = ((1, 1), (2, 2), (3, 5), (6, 8), (9, 16))
"""The first and last slice of each group. Slices are B/2 thick, and count down from the base."""

# The shape factors of D.60 §4.2. A circle has 1 for both.
# fmt: off
_LENGTH_RATIOS    = (1,    2,    3,    5,    20)    # L/B
_DEVIATORIC_SHAPE = (1.12, 1.53, 1.78, 2.14, 2.65)  # λ_d
_SPHERICAL_SHAPE  = (1.10, 1.20, 1.30, 1.40, 1.50)  # λ_c
# fmt: on

SOFT_LAYER_CONTRAST = 4.0
"""A buried layer this many times softer than the ground above it is beyond the formula. D.60 §4.4 gives no figure."""
WORKING_SAFETY = 3.0
"""The formulas for settlement hold under loads that keep this safety against failure."""
LEAST_SELF_BEARING = 300.0
"""No soil is self-bearing under this p_L* (kPa), which is the value for clay in D.60 §4.9."""
NOTABLE, DOUBTFUL = 1.05, 1.1
"""Another way to calculate is told if it gives the first multiple of the settlement, and is a doubt from the second."""


@dataclass(frozen=True)
class SettlementRule:
    """What differs between the published forms of the formula."""

    reference_width: float
    """B0, in m."""
    weights: tuple[float, ...]
    """The weight of each group's 1/E in 1/E_d."""
    surface_increase: float
    """The share by which a footing at the surface settles more than an embedded one."""
    moduli_source: str
    formula_source: str


MENARD_WEIGHTS = (1 / 4, 1 / (4 * 0.85), 1 / 4, 1 / (4 * 2.5), 1 / (4 * 2.5))
"""D.60 §4.3; FHWA eq. 57."""
MENARD = SettlementRule(
    reference_width=0.6,
    weights=MENARD_WEIGHTS,
    surface_increase=0.2,
    moduli_source="D.60 §4.3",
    formula_source="D.60 §4.2",
)
"""The formula as Ménard gave it. The later standards give their own forms in `methods/`."""


@dataclass(frozen=True)
class FootingSettlement(WithNotices):
    """Settlements in m; pressures and moduli in kPa."""

    profile: GroundProfile = field(repr=False, compare=False)
    rule: SettlementRule
    footing: Footing
    net_pressure: float
    group_depths: tuple[tuple[float, float], ...]
    pieces: tuple[Piece, ...]
    parts: tuple[Part, ...]
    """The ground that the formula sums. Other parts give the same footing on other ground: see `on`."""
    deviatoric_shape: float
    spherical_shape: float
    embedment_factor: float
    of_range: tuple[Notice, ...] = ()
    """Where the formula may not hold on its own."""

    @property
    def group_moduli(self) -> tuple[Estimate, ...]:
        """E_1, E_2, E_3/4/5, E_6/7/8 and E_9/16, as tested."""
        return tuple(self.profile.harmonic_modulus(*depths) for depths in self.group_depths)

    @property
    def coverage(self) -> float:
        """The share of the weights of E_d that lies on tested ground."""
        weights, shares = self.rule.weights, (self.profile.modulus_coverage(*depths) for depths in self.group_depths)
        return sum(weight * share for weight, share in zip(weights, shares)) / sum(weights)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        profile, footing, zone = self.profile, self.footing, self.pieces
        first_slice = [piece for piece in zone if piece.top < self.group_depths[0][1]]
        flagged = max(_flagged_share(zone), _flagged_share(first_slice))
        coverage = coverage_of(profile, Measure.MODULUS, footing.depth, footing.settlement_base, self.coverage, flagged)
        notices = [*own_weight_doubts(profile, zone), *coverage.notices]
        if any(piece.soil_is_assumed for piece in zone):
            notices.append(
                Notice.note(
                    "soil_assumed", "No soil is logged at some depths: {soil} is assumed.", soil=profile.default_soil
                )
            )
        return distinct(self.of_range, notices, *(part.rheology.notices for part in self.parts))

    def on(self, parts: Sequence[Part]) -> FootingSettlement:
        return replace(self, parts=tuple(parts))

    def deviatoric_of(self, part: Part) -> float:
        """What this ground adds to s_d."""
        width, reference = self.footing.width, self.rule.reference_width
        return part.weight * deviatoric_settlement(
            self.net_pressure, width, part.modulus, part.alpha, self.deviatoric_shape, reference
        )

    def spherical_of(self, part: Part) -> float:
        """What this ground adds to s_c."""
        return self._spherical_weight(part) * spherical_settlement(
            self.net_pressure, self.footing.width, part.modulus, part.alpha, self.spherical_shape
        )

    @cached_property
    def deviatoric(self) -> float:
        return sum(map(self.deviatoric_of, self.parts))

    @cached_property
    def spherical(self) -> float:
        return sum(map(self.spherical_of, takewhile(self._is_in_first_slice, self.parts)))

    @property
    def value(self) -> float:
        return self.embedment_factor * (self.deviatoric + self.spherical)

    @property
    def deviatoric_modulus(self) -> float:
        return 1 / sum(part.weight / part.modulus for part in self.parts)

    @property
    def spherical_modulus(self) -> float:
        return 1 / sum(self._spherical_weight(part) / part.modulus for part in self.parts)

    @property
    def deviatoric_rheology(self) -> Rheology:
        """The single α that gives the same s_d with E_d."""
        size = self.deviatoric_shape * max(1.0, self.footing.width / self.rule.reference_width)
        modulus = self.deviatoric_modulus
        shares = [(part, modulus * part.weight / part.modulus) for part in self.parts]
        mean = _mean_rheology(shares)
        if math.isclose(size, 1):
            return mean
        return replace(mean, alpha=math.log(sum(share * size**part.alpha for part, share in shares), size))

    @property
    def spherical_rheology(self) -> Rheology:
        """The single α that gives the same s_c with E_c."""
        modulus = self.spherical_modulus
        return _mean_rheology([(part, modulus * self._spherical_weight(part) / part.modulus) for part in self.parts])

    def _spherical_weight(self, part: Part) -> float:
        return part.weight / self.rule.weights[0] if self._is_in_first_slice(part) else 0.0

    def _is_in_first_slice(self, part: Part) -> bool:
        return part.top < self.group_depths[0][1] - SLIVER


def _mean_rheology(shares: Sequence[tuple[Part, float]]) -> Rheology:
    chief, _ = max(shares, key=lambda one: one[1])
    return Rheology(sum(share * part.alpha for part, share in shares), chief.rheology.soil, None)


def footing_settlement(
    profile: GroundProfile,
    footing: Footing,
    net_pressure: float,
    rule: SettlementRule = MENARD,
    alpha: float | None = None,
    floor: float = 0.0,
    checks_load: bool = True,
) -> FootingSettlement:
    """The basic formula on its own, with doubts where it may not hold. `response.py` adds the rules for soft layers.

    With `checks_load`, a pressure near failure is a doubt. A caller that checks the bearing capacity turns that off.
    """
    found = basic_settlement(profile, footing, net_pressure, rule, alpha, floor)
    stepped = found.on([part.beyond_step() for part in found.parts])
    notices = [
        *([buried_layer_doubt()] if has_soft_layer(found.parts, SOFT_LAYER_CONTRAST) else ()),
        *(near_failure_doubts(net_pressure, working_limit(profile, footing)) if checks_load else ()),
        *step_notices(found.parts, found.value, stepped.value),
    ]
    return replace(found, of_range=tuple(notices))


def basic_settlement(
    profile: GroundProfile,
    footing: Footing,
    net_pressure: float,
    rule: SettlementRule = MENARD,
    alpha: float | None = None,
    floor: float = 0.0,
) -> FootingSettlement:
    """s = s_d + s_c, under a pressure (kPa) that is net of the total stress q0 at the base.

    E_c = E_1, and 1/E_d = (1/E_1 + 1/0.85E_2 + 1/E_3/4/5 + 1/2.5E_6/7/8 + 1/2.5E_9/16)/4. FHWA eq. 56 and 57.
    Each term is summed over the pieces of ground, each with its own α. With one α, that is the book's formula.
    `floor` is the depth of an excavation.
    """
    if not 0 <= net_pressure < math.inf:
        raise CalculationError(
            tr("The net pressure is {pressure:g} kPa. The formula gives no heave.", pressure=net_pressure)
        )
    half = footing.width / 2
    ranges = [(footing.depth + (first - 1) * half, footing.depth + last * half) for first, last in SLICE_GROUPS]
    groups = [pieces_between(profile, *depths, weight) for depths, weight in zip(ranges, rule.weights)]
    zone = tuple(piece for group in groups for piece in group)
    deviatoric_shape, spherical_shape = shape_factors(footing)
    return FootingSettlement(
        profile=profile,
        rule=rule,
        footing=footing,
        net_pressure=net_pressure,
        group_depths=tuple(ranges),
        pieces=zone,
        parts=parts_of(zone, alpha),
        deviatoric_shape=deviatoric_shape,
        spherical_shape=spherical_shape,
        embedment_factor=embedment_factor((footing.depth - floor) / footing.width, rule),
    )


def fails_instead(settlement: float, other: float, limit: float | None) -> bool:
    """Whether a settlement (m) is within its limit, and the one that another rule gives is not."""
    return limit is not None and settlement <= limit < other


def step_notices(
    parts: Sequence[Part], settlement: float, stepped: float, limit: float | None = None, is_loaded: bool = True
) -> list[Notice]:
    """`stepped` is the settlement (m) if all the tests that are near a step of the table of α lay beyond it.

    With no load the result is the allowable pressure, which a step changes only through the limit (m).
    """
    if not stepped > NOTABLE * settlement:
        return []
    near = [part for part in parts if part.beyond_step() is not part]
    steps: dict[tuple[Soil, float], float] = defaultdict(float)
    for part in near:
        steps[part.rheology.soil, part.alpha] += part.weight / part.modulus
    soil, alpha = max(steps, key=lambda step: steps[step])
    chief = [part for part in near if (part.rheology.soil, part.alpha) == (soil, alpha)]
    notice = Notice.doubt(
        "alpha_near_step",
        "Confirm α for the {soil} between {top:.3g} and {base:.3g} m. Its E_M/p_L* is near {step:g}, where the table's "
        "α steps up. With the higher α for all ground so near a step, the settlement is {settlement}.",
        soil=soil,
        top=chief[0].top,
        base=chief[-1].base,
        step=next_step(soil, alpha),
        settlement=Amount(f.SETTLEMENT, stepped),
    )
    is_doubtful = stepped >= DOUBTFUL * settlement or fails_instead(settlement, stepped, limit)
    return [notice.doubt_if(is_doubtful and (is_loaded or (limit is not None and stepped > limit)))]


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


def embedment_factor(relative_depth: float, rule: SettlementRule) -> float:
    """D.60 §4.2 adds 20 % at the surface, 10 % at a depth of B/2, and nothing from a depth of B."""
    return 1 + rule.surface_increase * max(0.0, 1 - relative_depth)


def working_limit(profile: GroundProfile, footing: Footing) -> float | None:
    """The net pressure (kPa) that keeps a safety of 3 with the least bearing factor: 0.8·p_Le*/3.

    p_Le* is the geometric mean over 1.5B under the base. This screens the formula's range; it designs nothing.
    """
    if not Measure.LIMIT.layers(profile):
        return None
    return SURFACE_FACTOR * geometric_limit(profile, footing.depth, footing.bearing_base) / WORKING_SAFETY


def yield_factor(safety: float) -> float | None:
    """β = (2/3)F/(F − 1) for F < 3, or else 1: a settlement's growth near failure. FHWA eq. 64. None at failure."""
    safety = min(WORKING_SAFETY, safety)
    return 2 / 3 * safety / (safety - 1) if safety > 1 else None


def near_failure_doubts(net_pressure: float, limit: float | None) -> list[Notice]:
    """`limit` is the `working_limit`, or None where the boring has no limit pressure."""
    if limit is None:
        return [failure_unchecked_doubt()]
    if net_pressure <= limit:
        return []
    return [
        Notice.doubt(
            "near_failure", "The pressure may leave a safety under 3 against failure: check the bearing capacity."
        )
    ]


def failure_unchecked_doubt() -> Notice:
    return Notice.doubt(
        "failure_not_checked", "With no limit pressure, nothing shows that the load is far enough from failure."
    )


def own_weight_doubts(profile: GroundProfile, pieces: Sequence[Piece]) -> list[Notice]:
    """For ground that settles with no load, which no formula for a load covers. D.60 §4.9."""
    doubts, soil = [], slice_at(profile, pieces[0].top).logged_soil or profile.default_soil
    if soil in (Soil.PEAT, Soil.FILL):
        doubts.append(
            Notice.doubt(
                "base_on_peat_or_fill",
                "The footing rests on {soil}, which may also settle under its own weight.",
                soil=soil,
            )
        )
    anywhere = profile.remembered(
        _is_not_self_bearing, lambda: list(filter(_is_not_self_bearing, Measure.LIMIT.layers(profile)))
    )
    weak = [layer for layer in anywhere if layer.thickness_between(pieces[0].top, pieces[-1].base) > SLIVER]
    if names := Names(dict.fromkeys(layer.name for layer in weak if layer.name is not None)):
        doubts.append(
            Notice.doubt(
                "not_self_bearing",
                "{names}: This ground is not self-bearing, and may also settle under its own weight. Put the base "
                "below it, or improve it.",
                names=names,
            )
        )
    elif weak:
        doubts.append(
            Notice.doubt(
                "not_self_bearing",
                "Put the base below the ground tested at {depths}, or improve that ground. It is not self-bearing, and "
                "may also settle under its own weight.",
                depths=Depths(sorted(layer.test_depth or 0.0 for layer in weak)),
            )
        )
    return doubts


def _is_not_self_bearing(layer: Layer) -> bool:
    """A test has the flag only in a logged soil that D.60's table lists."""
    is_weak = layer.value < LEAST_SELF_BEARING and not Measure.LIMIT.is_bound(layer.result)
    return is_weak or (layer.result is not None and Flag.NOT_SELF_BEARING in layer.result.flags)


def buried_layer_doubt() -> Notice:
    return Notice.doubt(
        "buried_soft_layer",
        "A much softer layer lies under stiffer ground, and may settle more than the formula gives.",
    )


def has_soft_layer(parts: Sequence[Part], contrast: float) -> bool:
    """Whether any ground is over `contrast` times softer than the harmonic mean of that above it."""
    thickness = compliance = 0.0
    for top, base, modulus, _, _ in parts:
        if contrast * modulus * compliance < thickness:
            return True
        thickness += base - top
        compliance += (base - top) / modulus
    return False


def _flagged_share(pieces: Sequence[Piece]) -> float:
    """The share of the zone's compliance that comes from flagged moduli."""
    flagged = [piece for piece in pieces if has_flag_on(piece.layer.result, Measure.MODULUS.doubts)]
    return sum(piece.compliance for piece in flagged) / sum(piece.compliance for piece in pieces)
