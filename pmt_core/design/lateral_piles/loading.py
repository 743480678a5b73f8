"""Loading a pile on its p-y curves. Shear and moment rise together, under an axial load that is already there."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ..beam.closed_forms import transfer_length
from ..beam.equations import Beam, Head, SpringBed
from ..beam.loading import Outcome, State, load
from ..beam.mesh import Mesh, Section, element_size
from ..beam.springs import Springs
from .layers import PyLayer, springs_at
from .pile import LateralPile

ULTIMATE_SHARE = 0.1
"""The ultimate load deflects a pile by this share of its width. FHWA §9.6."""
CURVE_POINTS = 20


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
    trace_curve: Callable[[], tuple[CurvePoint, ...]] = tuple
    """The head's curve takes most of a design's time, and no check rests on it."""


def beam_of(layers: Sequence[PyLayer], pile: LateralPile, base: Springs | None = None) -> Beam:
    """`base` is a spring at the tip. A pile with no load gets a unit shear, so that it still has an ultimate load."""
    sections = [Section(*section) for section in pile.sections]
    stiffest = max(layer.spring_constant() for layer in layers)
    shortest = transfer_length(min(section.stiffness for section in sections), stiffest)
    size = element_size(pile.length + pile.free_length, shortest)
    mesh = Mesh(sections, pile.length, size, [layer.top for layer in layers])
    beds = [SpringBed(mesh.points, mesh.shares, springs_at(layers, mesh.points))]
    if base:
        beds.append(SpringBed(np.array([pile.length]), np.ones(1), base))
    head = Head(
        pile.shear if is_loaded(pile) else 1.0, pile.acting_moment, pile.axial_load, pile.rotation_stiffness or 0.0
    )
    if pile.fixity == 1:
        head = replace(head, rotation_stiffness=math.inf)
    elif pile.fixity:
        own = Beam(mesh, beds, head).head_rotation_stiffness()
        head = replace(head, rotation_stiffness=own * pile.fixity / (1 - pile.fixity))
    return Beam(mesh, beds, head)


def load_to_limit(layers: Sequence[PyLayer], pile: LateralPile, base: Springs | None = None) -> Loading:
    """For springs that have a limit, and so give the ultimate load. No equilibrium is sought beyond one width."""
    beam, movement_limit = beam_of(layers, pile, base), ULTIMATE_SHARE * pile.width
    factor = float(is_loaded(pile))
    state = ultimate = load(beam, movement_limit, factor)
    if state.outcome is Outcome.CARRIED:
        ultimate = load(beam, movement_limit, math.inf, state)
    elif state.outcome is Outcome.TOO_FAR:
        state = load(beam, pile.width, factor, state)
    end = state if state.outcome is Outcome.CARRIED and state.factor > ultimate.factor else ultimate
    return Loading(tuple(layers), beam, state, ultimate, partial(_curve, layers, pile, base, end))


def load_without_limit(layers: Sequence[PyLayer], pile: LateralPile, most_shear: float | None) -> Loading:
    """For springs that would carry any load. No equilibrium is sought beyond one width, or beyond `most_shear` (kN)."""
    beam, factor = beam_of(layers, pile), float(is_loaded(pile))
    most = most_factor(beam, most_shear)
    state = load(beam, pile.width, min(factor, most))
    if state.outcome is Outcome.CARRIED and most < factor:
        state = state._replace(outcome=Outcome.PEAK)
    end = max(state, load(beam, ULTIMATE_SHARE * pile.width, most), key=lambda one: one.factor)
    return Loading(tuple(layers), beam, state, None, partial(_curve, layers, pile, None, end))


def is_loaded(pile: LateralPile) -> bool:
    return bool(pile.shear or pile.acting_moment)


def most_factor(beam: Beam, most_shear: float | None) -> float:
    return most_shear / abs(beam.head.shear) if most_shear and beam.head.shear else math.inf


def _curve(layers: Sequence[PyLayer], pile: LateralPile, base: Springs | None, end: State) -> tuple[CurvePoint, ...]:
    """The head's curve from rest to `end`. Its points are closer together near the end, where it bends."""
    if not 0 < end.factor < math.inf:
        return ()
    # Made again, since a beam is too large to keep for every row.
    beam = beam_of(layers, pile, base)
    states = [State(0.0, np.zeros(beam.size))]
    for share in np.sin(np.linspace(0, math.pi / 2, CURVE_POINTS + 1)[1:-1]).tolist():
        if (state := load(beam, pile.width, share * end.factor, states[-1])).outcome is not Outcome.CARRIED:
            break
        states.append(state)
    return tuple(curve_point(beam, state) for state in (*states, end))


def curve_point(beam: Beam, state: State) -> CurvePoint:
    greatest = beam.response(state.solution, state.factor).greatest_moment
    return CurvePoint(
        state.factor * beam.head.shear, state.factor * beam.head.moment, float(state.solution[0]), greatest
    )
