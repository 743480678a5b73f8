"""Walls, against limit equilibrium worked out here from FHWA eq. 134 and 135."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from layered_ground import layered_ground
from notices_given import doubts, found, says
from scipy.integrate import quad
from scipy.optimize import brentq

from pressuremeter.pmt_core.design.beam.loading import Outcome
from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.digging import dig as dig_in_stages
from pressuremeter.pmt_core.design.walls.digging import wall_mesh
from pressuremeter.pmt_core.design.walls.method import wall_layers
from pressuremeter.pmt_core.design.walls.options import SPRING_RULES
from pressuremeter.pmt_core.design.walls.stages import stages_of
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall
from pressuremeter.pmt_core.errors import CalculationError
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.verdict import Verdict, verdict_of

WEIGHT = 19.0
SAND = layered_ground((40, "sand", 20_000, 2000), unit_weight=WEIGHT)


class Dig(NamedTuple):
    height: float
    angle: float
    surcharge: float = 0.0
    behind: float = 99.0
    in_front: float = 99.0
    anchor: float = None

    def wall(self, embedment, **more):
        anchors = () if self.anchor is None else (Anchor(1, self.anchor, 5e4),)
        inputs = {"stiffness": 2e6, "anchors": anchors, "water_behind": self.behind, "water_in_front": self.in_front}
        return Wall(self.height, embedment, friction_angle=self.angle, surcharge=self.surcharge, **{**inputs, **more})

    def net(self, z, is_outward, factor=1.0):
        """Toward the excavation, where the wall moves one way or the other."""
        active = math.tan(math.radians(45 - self.angle / 2)) ** 2
        passive = 1 / active / factor
        u1, u2 = (9.81 * max(0, z - level) for level in (self.behind, self.in_front))
        pond = 9.81 * max(0, self.height - self.in_front)
        s1 = self.surcharge + WEIGHT * z - u1
        s2 = WEIGHT * (z - self.height) + pond - u2 if z > self.height else 0
        return (active * s1 - passive * s2 if is_outward else passive * s1 - active * s2) + u1 - u2

    def sum(self, top, base, is_outward, factor, about=None):
        kinks = [z for z in (self.height, self.behind, self.in_front) if top < z < base]
        arm = (lambda z: 1) if about is None else (lambda z: z - about)
        return quad(lambda z: self.net(z, is_outward, factor) * arm(z), top, base, points=kinks or None)[0]

    def limit_equilibrium(self, factor=1.0, leans_back=False):
        """Free earth support about the anchor; or a cantilever that turns about a point, below which pressures swap.

        A wall that `leans_back` above its anchor has passive pressure there, as it does on springs.
        """

        def moment(toe):
            if self.anchor is not None:
                above = self.sum(0, self.anchor, not leans_back, factor, self.anchor)
                return above + self.sum(self.anchor, toe, True, factor, self.anchor)
            pivot = brentq(lambda z: self.sum(0, z, True, factor) + self.sum(z, toe, False, factor), 0, 2 * toe)
            return self.sum(0, pivot, True, factor, 0) + self.sum(pivot, toe, False, factor, 0)

        least = 1.1 * self.height
        if self.anchor is None:
            least = brentq(lambda toe: self.sum(0, toe, True, factor), least, 6 * self.height)
        return brentq(moment, least, 6 * self.height) - self.height


DIGS = [
    Dig(4, 30),
    Dig(3, 36, surcharge=20),
    Dig(5, 32, 10, behind=2, in_front=5),
    Dig(4, 28, behind=1, in_front=1),
    Dig(8, 30, anchor=0),
    Dig(7, 33, 15, anchor=1.2),
    Dig(8, 30, 10, behind=3, in_front=8, anchor=1.5),
]


@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_the_least_stable_embedment_is_that_of_limit_equilibrium(dig):
    for given in (0.5, 20):
        result = design_wall(SAND, dig.wall(given))
        assert result.least_embedment == pytest.approx(dig.limit_equilibrium(), rel=0.01)
        assert result.required_embedment == pytest.approx(dig.limit_equilibrium(1.5), rel=0.01)


@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_the_balance_behind_each_embedment(dig):
    result = design_wall(SAND, dig.wall(3))
    assert [one.embedment for one in result.balances] == [result.least_embedment, result.required_embedment]
    for balance in result.balances:
        forces, moments = [], []
        for one in balance.segments:
            limits = (one.top, one.base, dig.anchor is not None or one.base <= balance.pivot, balance.factor)
            forces.append(dig.sum(*limits))
            moments.append(-dig.sum(*limits, balance.pivot))
        assert [one.force for one in balance.segments] == pytest.approx(forces, rel=1e-3)
        assert [one.moment for one in balance.segments] == pytest.approx(moments, rel=1e-3)
        assert [-one.force for one in balance.anchor_forces] == pytest.approx(
            [sum(forces)] * (dig.anchor is not None), rel=1e-3
        )
        assert abs(balance.force) < 1e-3 * np.abs(forces).sum() and abs(balance.moment) < 5e-3 * np.abs(moments).sum()


@pytest.mark.parametrize("springs", SPRING_RULES)
@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_the_solver_alone_stands_two_percent_above_it_and_falls_two_percent_below(dig, springs):
    for share, stands in ((1.02, True), (0.98, False)):
        wall = dig.wall(share * dig.limit_equilibrium(leans_back=True), springs=springs)
        layers = wall_layers(SAND, wall, wall.length)
        state = dig_in_stages(SAND, wall, layers, wall_mesh(SAND, wall, layers), stages_of(wall), 1000)
        assert (state.outcome is Outcome.CARRIED) == stands and state.outcome is not Outcome.NOT_CONVERGED


@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_five_percent_short_of_the_classical_embedment_there_is_no_deflection(dig):
    short, long = (design_wall(SAND, dig.wall(share * dig.limit_equilibrium())) for share in (0.95, 1.05))
    assert short.deflected is None and long.deflected.greatest_deflection > 0


def test_near_its_limit_an_anchored_wall_has_the_force_and_moment_of_free_earth_support():
    dig = DIGS[4]
    toe = dig.height + dig.limit_equilibrium()
    force = dig.sum(0, toe, True, 1)
    span = brentq(lambda z: dig.sum(0, z, True, 1) - force, 1, dig.height)
    deflected = design_wall(SAND, dig.wall(1.002 * dig.limit_equilibrium())).deflected
    assert deflected.anchor_forces[1] == pytest.approx(force, rel=0.01)
    assert deflected.response.greatest_moment == pytest.approx(dig.sum(0, span, True, 1, 0), rel=0.01)
    assert deflected.response.moment.min() == pytest.approx(-deflected.response.greatest_moment, rel=1e-3)


def test_a_cantilever_that_has_moved_carries_the_active_thrust():
    response = design_wall(SAND, Dig(4, 30, 10).wall(6, stiffness=5e4)).deflected.response
    shear, moment = (np.interp(4, response.depth, values) for values in (response.shear, response.moment))
    assert (shear, moment) == pytest.approx(((WEIGHT * 8 + 40) / 3, (WEIGHT * 64 / 6 + 80) / 3), rel=1e-4)
    assert response.deflection[0] > 0


@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_pressures_and_anchors_balance(dig):
    deflected = design_wall(SAND, dig.wall(1.5 * dig.limit_equilibrium(), stiffness=1e5)).deflected
    z, net = deflected.response.depth, deflected.pressures[0] - deflected.pressures[1]
    forces, middles = np.diff(z) * (net[1:] + net[:-1]) / 2, (z[1:] + z[:-1]) / 2
    anchor = deflected.anchor_forces.get(1, 0)
    assert forces.sum() == pytest.approx(anchor, abs=0.002 * np.abs(forces).sum())
    assert forces @ middles == pytest.approx(anchor * (dig.anchor or 0), abs=0.002 * np.abs(forces) @ middles)
    least, most = (np.array([dig.net(depth, is_outward) for depth in z]) for is_outward in (True, False))
    assert (least - 1e-3 <= net).all() and (net <= most + 1e-3).all()


def test_the_springs_have_menards_slope_below_the_excavation_and_terzaghis_movements_above():
    result = design_wall(SAND, Dig(4, 30).wall(6))
    behind, front = result.faces
    slope = 20_000 / (2 / 3 + 0.133 * 36 ** (1 / 3))
    assert (behind.active_movement[0], behind.passive_movement[0]) == pytest.approx((0.002, 0.02))
    assert front.passive_movement[-1] == pytest.approx(2.5 * WEIGHT * 6 / slope)
    assert says(result, "corrected_embedment_assumed")
    read = design_wall(SAND, Dig(4, 30).wall(6, corrected_embedment=1.5))
    assert read.layers[0].subgrade_modulus == pytest.approx(20_000 / (1 / 6 + 0.133 * 9 ** (1 / 3)))
    assert not says(read, "corrected_embedment_assumed")


@pytest.mark.parametrize(("soil", "ratio", "divisor"), [("sand", 10, 3.5), ("clay", 12.5, 2.95), ("clay", 20, 3.2)])
def test_menards_passive_limit_comes_with_its_warning(soil, ratio, divisor):
    ground = layered_ground((40, soil, 1000 * ratio, 1000), unit_weight=WEIGHT)
    result = design_wall(ground, Dig(4, 30).wall(6, passive="menard_passive"))
    assert result.faces[1].passive[-1] == pytest.approx(1000 / divisor + 0.5 * WEIGHT * 6)
    assert says(result, "passive_limit_short_term") and says(result, "passive_divisor_out_of_range") == (ratio > 15)


def test_anchors_take_their_preload_go_slack_and_yield():
    def anchored(*anchors):
        return design_wall(SAND, Dig(6, 30).wall(9, anchors=anchors, stiffness=1e5))

    loose, tight = (anchored(Anchor(1, 1, 5000, preload)) for preload in (0, 80))
    assert tight.deflected.deflection < loose.deflected.deflection
    response = tight.deflected.response
    locked, last = (np.interp(1, response.depth, one.response.deflection) for one in tight.stages[1:])
    assert tight.envelope.first_anchor == pytest.approx(80 + 5000 * (last - locked))
    assert -np.diff(response.shear[response.depth == 1]) == pytest.approx(tight.envelope.first_anchor)
    slack = anchored(Anchor(1, 0, 1e5), Anchor(2, 1, 1e3, 300))
    assert slack.deflected.anchor_forces[1] == 0 and says(slack, "anchor_slack", number=1)
    weak = anchored(Anchor(1, 1, 5e4, 0, 20))
    assert weak.envelope.first_anchor == pytest.approx(20) and says(weak, "anchor_yields", number=1)
    assert verdict_of(weak.checks) is Verdict.FAIL


def test_a_wall_too_short_fails_and_one_that_falls_has_no_deflection():
    dig = DIGS[0]
    fallen, marginal, safe = (design_wall(SAND, dig.wall(share * dig.limit_equilibrium())) for share in (0.9, 1.1, 1.5))
    assert fallen.deflected is None and says(fallen, "wall_not_held")
    assert marginal.deflected.deflection > safe.deflected.deflection
    assert [verdict_of(one.checks) for one in (fallen, marginal, safe)] == [Verdict.FAIL, Verdict.FAIL, Verdict.PASS]
    limp = design_wall(SAND, dig.wall(8, stiffness=100))
    assert (
        limp.deflected is None
        and verdict_of(limp.checks) is Verdict.FAIL
        and says(limp, "wall_deflection_out_of_range")
    )


@pytest.mark.parametrize("dig", DIGS, ids=str)
def test_a_wall_too_short_is_told_the_embedment_that_passes(dig):
    (notice,) = found(design_wall(SAND, dig.wall(1)), "embedment_too_short")
    advised = round(notice.values["depth"], 2)
    assert advised == pytest.approx(dig.limit_equilibrium(1.5), rel=0.01)
    longer = design_wall(SAND, dig.wall(advised))
    assert verdict_of(longer.checks) is Verdict.PASS and not says(longer, "embedment_too_short")


def test_assumptions_are_told():
    result = design_wall(layered_ground((8, None, 20_000, 2000)), Wall(4, 6, 1e5))
    assert result.is_in_doubt
    assert doubts(result, "friction_angle_assumed", angle=30) and says(result, "unit_weight_assumed", weight=18)
    assert says(result, "water_level_missing") and says(result, "profile_too_short")
    assert says(result, "soil_assumed", soil=Soil.SILT)
    assert says(design_wall(SAND, DIGS[2].wall(12)), "seepage_not_checked")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"anchors": (Anchor(2, 5, 1e4),)}, "Anchor 2: depth"),
        ({"anchors": (Anchor(1, 1, 1e4, 50, 40),)}, "Anchor 1: preload"),
        ({"at_rest_coefficient": 0.2}, "must rise"),
    ],
)
def test_an_impossible_wall_is_refused_by_name(inputs, words):
    with pytest.raises(CalculationError, match=words):
        Dig(4, 30).wall(6, **inputs)
