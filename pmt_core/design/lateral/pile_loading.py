"""Loading a pile on its p-y curves. Shear and moment rise together, under an axial load that is already there."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ...ground.slices import Slice
from .beam import Beam, Bed, Head
from .briaud import BASE_SLIP
from .closed_forms import transfer_length
from .imai import ImaiGround
from .layers import PyLayer, springs_at
from .linear import straight_layer
from .loading import Outcome, State, load
from .mesh import Mesh, Section, element_size
from .pile import LateralPile
from .springs import Springs

ULTIMATE_SHARE = 0.1
"""The ultimate load deflects a pile by this share of its width. FHWA §9.6."""
CURVE_POINTS = 20
_LEAST_DEFLECTION = 1e-7


class CurvePoint(NamedTuple):
    shear: float
    moment: float
    deflection: float
    greatest_moment: float


@dataclass(frozen=True)
class Loading:
    """The factors of `state` and `ultimate` are on the shear and the moment of the beam's head."""

    layers: tuple[PyLayer, ...]
    beam: Beam
    state: State
    """Under the pile's own loads, if its outcome is that they are carried."""
    ultimate: State | None
    """None where the springs have no limit."""
    curve: tuple[CurvePoint, ...]


def beam_of(layers: Sequence[PyLayer], pile: LateralPile, base_shear: float = 0.0) -> Beam:
    """A pile with no load gets a unit shear, so that it still has a curve and an ultimate load."""
    sections = [Section(*section) for section in pile.sections]
    stiffest = max(layer.spring_constant() for layer in layers)
    shortest = transfer_length(min(section.stiffness for section in sections), stiffest)
    size = element_size(pile.length + pile.free_length, shortest)
    mesh = Mesh(sections, pile.length, size, [layer.top for layer in layers])
    beds = [Bed(mesh.points, mesh.shares, springs_at(layers, mesh.points))]
    if base_shear:
        base = Springs.symmetric(np.array([[0, BASE_SLIP]]), np.array([[0, base_shear]]))
        beds.append(Bed(np.array([pile.length]), np.ones(1), base))
    head = Head(
        pile.shear if _is_loaded(pile) else 1.0, pile.acting_moment, pile.axial_load, pile.rotation_stiffness or 0.0
    )
    if pile.fixity == 1:
        head = replace(head, rotation_stiffness=math.inf)
    elif pile.fixity:
        own = Beam(mesh, beds, head).head_rotation_stiffness()
        head = replace(head, rotation_stiffness=own * pile.fixity / (1 - pile.fixity))
    return Beam(mesh, beds, head)


def load_pile(layers: Sequence[PyLayer], pile: LateralPile, base_shear: float, most_shear: float | None) -> Loading:
    """No equilibrium is sought beyond a deflection of one width, nor a linear one beyond `most_shear`."""
    beam, reach = beam_of(layers, pile, base_shear), ULTIMATE_SHARE * pile.width
    factor = float(_is_loaded(pile))
    if pile.method.has_a_limit:
        state = ultimate = load(beam, reach, factor)
        if state.outcome is Outcome.CARRIED:
            ultimate = load(beam, reach, math.inf, state)
        elif state.outcome is Outcome.TOO_FAR:
            state = load(beam, pile.width, factor, state)
        end = state if state.outcome is Outcome.CARRIED and state.factor > ultimate.factor else ultimate
        return Loading(tuple(layers), beam, state, ultimate, _curve(beam, pile.width, end))
    most = _most_factor(beam, most_shear)
    state = load(beam, pile.width, min(factor, most))
    if state.outcome is Outcome.CARRIED and most < factor:
        state = state._replace(outcome=Outcome.PEAK)
    end = max(state, load(beam, reach, most), key=lambda one: one.factor)
    return Loading(tuple(layers), beam, state, None, _curve(beam, pile.width, end))


def load_by_imai(ground: ImaiGround, slices: Sequence[Slice], pile: LateralPile, most_shear: float | None) -> Loading:
    """The spring is that of the pile's greatest deflection. The solver stands in for Imai's long-pile formula."""

    def at(deflection: float) -> Loading:
        constant = ground.spring_constant(pile.width, deflection)
        layers = tuple(straight_layer(one, pile.width, constant) for one in slices)
        beam = beam_of(layers, pile)
        stiffness = beam.first_stiffness
        if stiffness is None:
            return Loading(layers, beam, State(0.0, np.zeros(beam.size), Outcome.BUCKLED), None, ())
        unit = beam.solved(stiffness, beam.loads)
        factor = deflection / (float(np.abs(unit[::2]).max()) or math.inf)
        return Loading(layers, beam, State(factor, factor * unit), None, ())

    deflections = [_LEAST_DEFLECTION, *(pile.width * np.geomspace(1e-4, 1, 3 * CURVE_POINTS // 2)).tolist()]
    path, outcome = [at(deflections[0])], Outcome.TOO_FAR
    if path[0].state.outcome is Outcome.BUCKLED:
        return path[0]
    factor, most = float(_is_loaded(pile)), _most_factor(path[0].beam, most_shear)
    for deflection in deflections[1:]:
        last = path[-1].state
        if last.factor >= most or (last.factor >= factor and deflection > ULTIMATE_SHARE * pile.width):
            break
        if (step := at(deflection)).state.factor <= last.factor:
            outcome = Outcome.PEAK
            break
        path.append(step)
    last, sought = path[-1].state, min(factor, most)

    def deflection_under(share: float) -> float:
        if share <= path[0].state.factor:
            return deflections[0]
        return float(
            brentq(lambda y: at(y).state.factor - share, deflections[0], deflections[len(path) - 1], rtol=1e-9)
        )

    end = deflection_under(min(most, last.factor))
    steps = (at(end * (point / CURVE_POINTS) ** 2) for point in range(1, CURVE_POINTS + 1))
    curve = (CurvePoint(0, 0, 0, 0), *(_point(step.beam, step.state) for step in steps))
    if last.factor < sought:
        return replace(path[-1], state=last._replace(outcome=outcome), curve=curve)
    found = at(deflection_under(sought))
    state = State(
        sought, found.state.solution * sought / found.state.factor, Outcome.PEAK if most < factor else Outcome.CARRIED
    )
    return replace(found, state=state, curve=curve)


def _is_loaded(pile: LateralPile) -> bool:
    return bool(pile.shear or pile.acting_moment)


def _most_factor(beam: Beam, most_shear: float | None) -> float:
    return most_shear / abs(beam.head.shear) if most_shear and beam.head.shear else math.inf


def _curve(beam: Beam, reach: float, end: State) -> tuple[CurvePoint, ...]:
    """Its points are closer where it bends."""
    if not 0 < end.factor < math.inf:
        return ()
    states = [State(0.0, np.zeros(beam.size))]
    for share in np.sin(np.linspace(0, math.pi / 2, CURVE_POINTS + 1)[1:-1]).tolist():
        if (state := load(beam, reach, share * end.factor, states[-1])).outcome is not Outcome.CARRIED:
            break
        states.append(state)
    return tuple(_point(beam, state) for state in (*states, end))


def _point(beam: Beam, state: State) -> CurvePoint:
    greatest = beam.response(state.solution, state.factor).greatest_moment
    return CurvePoint(
        state.factor * beam.head.shear, state.factor * beam.head.moment, float(state.solution[0]), greatest
    )
