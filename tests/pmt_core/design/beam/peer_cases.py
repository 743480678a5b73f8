"""Invented piles on nonlinear springs, which both this solver and openpile solve. It imports no test tool."""

import math
from typing import NamedTuple

import numpy as np

from pressuremeter.pmt_core.design.beam.equations import Beam, Head, SpringBed
from pressuremeter.pmt_core.design.beam.loading import Outcome, load
from pressuremeter.pmt_core.design.beam.mesh import Mesh, Section
from pressuremeter.pmt_core.design.beam.springs import Springs

STEEL = 210e6
DIAMETER = 0.8
Y = np.array([0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40, 60, 100, 1000]) / 1000
"""openpile takes fifteen points."""
ROUNDED = np.tanh(Y / 0.008)
PLASTIC = np.minimum(1, Y / 0.006)
BILINEAR = np.interp(Y, [0, 0.004, 0.011], [0, 0.53, 1])
SOFTENING = np.interp(Y, [0, 0.003, 0.006, 0.02], [0, 0.9, 1, 0.7])


class PeerCase(NamedTuple):
    layers: list
    """(top, base, shape of the curve, its scale in kN/m at the top, and at the base)."""
    walls: list
    """(top, thickness) of each section of the tube."""
    shear: float
    moment: float = 0.0
    is_fixed: bool = False

    @property
    def length(self):
        return self.layers[-1][1]

    @property
    def element(self):
        return (self.length - self.walls[0][0]) / 100


CASES = {
    "sand that stiffens with depth": PeerCase([(0, 20, ROUNDED, 20, 3000)], [(0, 0.02)], 600),
    "soft over stiff, with a moment": PeerCase(
        [(0, 4, PLASTIC, 80, 160), (4, 20, PLASTIC, 900, 900)], [(0, 0.02)], 400, 300
    ),
    "fixed head": PeerCase([(0, 20, BILINEAR, 200, 600)], [(0, 0.02)], 900, is_fixed=True),
    "free length and two sections": PeerCase([(0, 17, ROUNDED, 200, 900)], [(-3, 0.03), (5, 0.012)], 350),
    "short pile": PeerCase([(0, 5, BILINEAR, 300, 600)], [(0, 0.03)], 500),
    "softening springs": PeerCase([(0, 20, SOFTENING, 300, 300)], [(0, 0.02)], 600),
}


def beam_of(case):
    sections = [Section(top, STEEL * math.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * t) ** 4)) for top, t in case.walls]
    mesh = Mesh(sections, case.length, case.element, [layer[0] for layer in case.layers])
    p = np.zeros((len(mesh.points), len(Y)))
    for top, base, shape, upper, lower in case.layers:
        inside = (top < mesh.points) & (mesh.points < base)
        p[inside] = np.outer(np.interp(mesh.points[inside], [top, base], [upper, lower]), shape)
    springs = Springs.symmetric(np.tile(Y, (len(p), 1)), p)
    head = Head(case.shear, case.moment, 0.0, math.inf if case.is_fixed else 0.0)
    return Beam(mesh, [SpringBed(mesh.points, mesh.shares, springs)], head)


def solve(beam):
    state = load(beam, DIAMETER)
    assert state.outcome is Outcome.CARRIED
    return beam.response(state.solution)
