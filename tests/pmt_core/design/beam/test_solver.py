"""The beam on springs, against closed forms, statics and openpile."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pmt_core.design.beam import peer_cases
from scipy.integrate import solve_bvp

from pressuremeter.pmt_core.design.beam import loading
from pressuremeter.pmt_core.design.beam.closed_forms import closed_form
from pressuremeter.pmt_core.design.beam.equations import Beam, Head, SpringBed
from pressuremeter.pmt_core.design.beam.loading import Outcome, load
from pressuremeter.pmt_core.design.beam.mesh import Mesh, Section, element_size
from pressuremeter.pmt_core.design.beam.springs import Springs

EI, K, L0 = 1e5, 25_000.0, 2.0
LINEAR = ([0, 100], [0, 100 * K])
PLASTIC = ([0, 0.004], [0, 100])
PEER = json.loads(Path(__file__).with_name("openpile.json").read_text())["cases"]


def beam_on(curve, length, head, stiffness=EI, free=0.0, size=None, lower=()):
    size = size or element_size(length + free, (4 * stiffness * curve[0][1] / curve[1][1]) ** 0.25)
    mesh = Mesh([Section(-free, stiffness), *lower], length, size)
    springs = Springs.symmetric(*(np.tile(np.array(one, float), (len(mesh.points), 1)) for one in curve))
    return Beam(mesh, [SpringBed(mesh.points, mesh.shares, springs)], head)


def solved(beam, reach=1.0):
    state = load(beam, reach)
    assert state.outcome is Outcome.CARRIED and state.first_peak is None
    return beam.response(state.solution)


LOADINGS = [
    (100, 0, 0, 0),
    (0, 80, 0, 0),
    (100, -30, 0, 0),
    (100, 50, 0.7, 0),
    (100, 0, 0, math.inf),
    (100, 20, 1.5, 3e4),
]


def beside_closed_form(slenderness, shear, moment, free, restraint):
    stiffness = K * (10 / slenderness) ** 4 / 4
    response = solved(beam_on(LINEAR, 10, Head(shear, moment, 0, restraint), stiffness, free), 50)
    return (
        response,
        int(np.searchsorted(response.depth, 0)),
        closed_form(10, stiffness, K, shear, moment, free, restraint),
    )


@pytest.mark.parametrize("slenderness", [0.01, 0.1, 0.35, 5, 8, 40])
@pytest.mark.parametrize("loads", LOADINGS)
def test_long_and_rigid_piles_are_within_half_a_percent_of_the_closed_forms(slenderness, loads):
    response, ground, form = beside_closed_form(slenderness, *loads)
    assert response.deflection[ground] == pytest.approx(form.ground_deflection, rel=0.005)
    assert response.slope[ground] == pytest.approx(form.ground_slope, rel=0.005, abs=1e-5 * abs(form.ground_deflection))
    assert response.moment[ground] == pytest.approx(form.ground_moment, abs=0.005 * form.greatest_moment)
    if not all(loads[2:]):
        assert response.greatest_moment == pytest.approx(form.greatest_moment, rel=0.005)


@pytest.mark.parametrize("loads", LOADINGS[:4])
def test_so_are_a_free_heads_deflection_and_moment_at_half_a_transfer_length(loads):
    response, ground, form = beside_closed_form(0.5, *loads)
    assert response.deflection[ground] == pytest.approx(form.ground_deflection, rel=0.005)
    assert response.greatest_moment == pytest.approx(form.greatest_moment, rel=0.005)


@pytest.mark.parametrize("x", [0.5, 1, 2, 3])
def test_shorter_piles_follow_hetenyis_exact_solution(x):
    """At 0.5·l0 the pile's own bending adds 1.2 % to the rigid formula's deflection of a fixed head."""
    sinh, cosh, sin, cos = math.sinh(x), math.cosh(x), math.sin(x), math.cos(x)
    a, b, c = (
        (one / (sinh**2 - sin**2)) for one in (sinh * cosh - sin * cos, sinh**2 + sin**2, sinh * cosh + sin * cos)
    )
    free, fixed = (solved(beam_on(LINEAR, x * L0, Head(100, 0, 0, restraint))) for restraint in (0, math.inf))
    assert (free.deflection[0], free.slope[0]) == pytest.approx((200 * a / (L0 * K), -200 * b / (L0**2 * K)), rel=1e-5)
    assert fixed.deflection[0] == pytest.approx(100 * (2 * a - b * b / c) / (L0 * K), rel=1e-5)


def test_the_closed_forms_of_a_fixed_head_are_the_guides():
    assert closed_form(20, EI, K, 100, rotation_stiffness=math.inf).ground_deflection == pytest.approx(100 / (L0 * K))
    assert closed_form(1, EI, K, 100, rotation_stiffness=math.inf).ground_deflection == pytest.approx(100 / K)
    assert closed_form(2 * L0, EI, K, 100) is None


def test_the_profiles_of_a_long_pile_are_fhwa_eq_96_to_101():
    response = solved(beam_on(LINEAR, 30, Head(100, 60)))
    x = response.depth / L0
    cos, sin = np.exp(-x) * np.cos(x), np.exp(-x) * np.sin(x)
    for found, expected in (
        (response.deflection, 200 / (L0 * K) * cos + 120 / (L0**2 * K) * (cos - sin)),
        (response.slope, -200 / (L0**2 * K) * (cos + sin) - 240 / (L0**3 * K) * cos),
        (response.moment, 100 * L0 * sin + 60 * (cos + sin)),
        (response.shear, 100 * (cos - sin) - 120 / L0 * sin),
    ):
        assert np.abs(found - expected).max() < 2e-4 * np.abs(expected).max()


def test_it_converges_as_the_mesh_is_refined():
    errors = [abs(solved(beam_on(LINEAR, 32, Head(100), size=size)).deflection[0] / 0.004 - 1) for size in (2, 1, 0.5)]
    assert errors[0] > 12 * errors[1] > 144 * errors[2]
    heads = [solved(beam_on(PLASTIC, 16, Head(300), size=size)).deflection[0] for size in (2, 1, 0.5, None, 0.02)]
    gaps = np.abs(np.array(heads[:-1]) / heads[-1] - 1)
    assert gaps[0] > gaps[1] > gaps[2] and gaps[3] < 2e-4


def test_a_yielding_pile_of_two_sections_under_an_axial_load_agrees_with_collocation():
    """SciPy's boundary-value solver, on the differential equation itself, with both sections mapped to 0 to 1."""
    y = np.linspace(0, 0.1, 400)
    beam = beam_on((y, 150 * np.tanh(y / 0.006)), 12, Head(220, 40, 2500), lower=[Section(3, EI / 3)])
    response = solved(beam)

    def section(u, stiffness, length):
        return length * np.array([u[1], u[2] / stiffness, u[3] - 2500 * u[1], -150 * np.tanh(u[0] / 0.006)])

    def ends(top, base):
        return np.r_[top[2] - 40, top[3] - 220, base[:4] - top[4:], base[6:]]

    x = np.linspace(0, 1, 200)
    peer = solve_bvp(lambda _, u: np.r_[section(u[:4], EI, 3), section(u[4:], EI / 3, 9)], ends, x, np.zeros((8, 200)))
    assert peer.success
    assert response.deflection[0] == pytest.approx(peer.y[0, 0], rel=0.002)
    assert response.greatest_moment == pytest.approx(np.abs(peer.y[[2, 6]]).max(), rel=0.002)


@pytest.mark.parametrize("name", peer_cases.CASES)
def test_it_is_within_two_percent_of_openpile(name):
    response, peer = peer_cases.solve(peer_cases.beam_of(peer_cases.CASES[name])), PEER[name]
    deflections = np.interp(peer["depth"], response.depth, response.deflection)
    assert deflections == pytest.approx(peer["deflection"], abs=0.02 * peer["deflection"][0])
    assert response.greatest_moment == pytest.approx(peer["greatest_moment"], rel=0.02)


@given(
    length=st.floats(1, 40),
    stiffness=st.floats(3, 9).map(lambda power: 10**power),
    share=st.floats(0.05, 0.95),
    arm=st.floats(-2, 2),
    axial=st.sampled_from([0, 300, -300]),
    restraint=st.sampled_from([0, 1e4, math.inf]),
    residual=st.sampled_from([100, 60]),
)
def test_the_reactions_balance_the_loads(length, stiffness, share, arm, axial, restraint, residual):
    curve = ([0, 0.004, 0.02], [0, 100, residual])
    beam = beam_on(curve, length, Head(1, arm, axial, restraint), stiffness, 0.5)
    shear = share * load(beam, 0.05, math.inf).factor
    response = beam.response(load(beam, 0.05, shear).solution, shear)
    z = np.linspace(0, length, 20_001)
    y = np.interp(z, response.depth, response.deflection)
    forces = np.sign(y) * np.interp(np.abs(y), *curve) * np.r_[0.5, np.ones(len(z) - 2), 0.5] * z[1]
    turning = response.moment[0] + axial * (response.deflection[0] - y[-1]) + shear * 0.5 + forces @ z
    assert abs(forces.sum() - shear) < 0.01 * np.abs(forces).sum()
    assert abs(turning) < 0.01 * np.abs(forces) @ (z + 0.5)
    assert abs(response.shear[-1]) < 1e-5 * shear and abs(response.moment[-1]) < 1e-5 * shear * length


def test_a_rigid_pile_in_plastic_ground_gives_way_at_its_limit_load():
    limit = (math.sqrt(2) - 1) * 100 * 3
    assert solved(beam_on(PLASTIC, 3, Head(0.99 * limit), 1e9)).deflection[0] > 0.01
    state = load(beam_on(PLASTIC, 3, Head(1.01 * limit), 1e9), 10)
    assert state.outcome is Outcome.PEAK and 1.01 * state.factor == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("stiffness", [1e6, 7e7, 3e9])
def test_a_pile_that_cannot_turn_gives_way_when_all_its_springs_have_yielded(stiffness):
    state = load(beam_on(PLASTIC, 8, Head(1, 0, 500, math.inf), stiffness), 5, math.inf)
    assert state.outcome is Outcome.PEAK and state.factor == pytest.approx(800, rel=1e-3)


def test_buckling_loads_are_hetenyis_and_eulers():
    assert beam_on(LINEAR, 40, Head()).buckling_load() == pytest.approx(math.sqrt(K * EI), rel=1e-3)
    column = beam_on(([0, 1], [0, 1e13]), 1, Head(), free=10)
    assert column.buckling_load() == pytest.approx(math.pi**2 * EI / 20**2, rel=0.005)
    assert load(beam_on(LINEAR, 40, Head(1, 0, 1.01 * math.sqrt(K * EI))), 1).outcome is Outcome.BUCKLED


class TestSoftening:
    """A rigid pile that cannot turn follows its spring, over a length of 2 m."""

    def state(self, curve, shear):
        return load(beam_on(curve, 2, Head(shear, 0, 0, math.inf), 1e10), 0.2)

    @pytest.mark.parametrize("shear", [130, 199.9])
    def test_it_stays_on_the_rising_branch(self, shear):
        state = self.state(([0, 0.004, 0.01, 0.012, 0.1], [0, 100, 50, 150, 150]), shear)
        assert state.solution[0] == pytest.approx(shear / 2 / K, rel=1e-4) and state.first_peak is None

    def test_a_load_above_the_only_peak_is_not_carried(self):
        state = self.state(([0, 0.004, 0.01], [0, 100, 50]), 201)
        assert state.outcome is Outcome.PEAK and 201 * state.factor == pytest.approx(200, rel=1e-3)

    @pytest.mark.parametrize("dip", [(0.01, 50), (0.0042, 99)])
    def test_a_jump_to_a_later_branch_is_told(self, dip):
        state = self.state(([0, 0.004, dip[0], 0.05], [0, 100, dip[1], 200]), 300)
        assert state.outcome is Outcome.CARRIED and 300 * state.first_peak == pytest.approx(200, rel=1e-3)
        assert state.solution[0] == pytest.approx(np.interp(150, [dip[1], 200], [dip[0], 0.05]), rel=1e-4)


def test_a_solve_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(loading, "MOST_ITERATIONS", 1)
    assert load(beam_on(PLASTIC, 16, Head(300)), 1).outcome is Outcome.NOT_CONVERGED
