"""Each support's own settlement, compared directly with its neighbours'. D.60 §5.1."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely.wkb

from ..errors import CalculationError
from ..notice import Names, Notice, WithNotices, distinct
from ..progress import SILENT, Progress
from ..site.differential import Basis
from ..site.geostatistics.survey import COINCIDENT
from ..site.plan.frame import Frame
from ..site.plan.neighbours import neighbour_pairs
from .explored import ExploredGround, main_borings
from .structure import FromOthers, Structure


@dataclass(frozen=True)
class Link:
    """Two neighbouring supports, by their places in the list. Lengths in m."""

    first: int
    second: int
    span: float
    differential: float
    is_estimated: bool
    """The two settlements do not come from different borings at the supports, nor from the user."""

    @property
    def distortion(self) -> float:
        return self.differential / self.span


@dataclass(frozen=True)
class SupportSettlement(WithNotices):
    notices: tuple[Notice, ...]
    position: tuple[float, float] | None = None
    """In local metres."""
    value: float | None = None
    basis: Basis | None = None
    borings: tuple[str, ...] = ()
    worst: Link | None = None
    from_others: FromOthers = FromOthers()
    """`value` is under its own load alone."""

    @property
    def whole(self) -> float | None:
        return None if self.value is None else self.value + self.from_others.settlement


def settle_supports(
    ground: ExploredGround | Frame, supports: Sequence[Structure], reach: float, progress: Progress = SILENT
) -> tuple[list[SupportSettlement], list[Link]]:
    """No rigidity is counted. A boring within `reach` (m) of one is its own.

    Where each support has its settlement already, a frame is all that is needed of the ground.
    """
    found = []
    for support in progress.part(0, 0.8).over(supports):
        try:
            own, others = _settle(ground, support, reach), support.from_others
            notices = distinct(own.notices, others.notices_beside(own.value or 0.0))
            found.append(replace(own, notices=notices, from_others=others))
        except CalculationError as error:
            found.append(SupportSettlement((Notice.refusal(error),)))
    groups: dict[str | None, list[int]] = defaultdict(list)
    for index, support in enumerate(supports):
        groups[support.group].append(index)
    cancellable = Progress(is_cancelled=progress.is_cancelled)
    links = [
        link for one in progress.part(0.8, 1).over(list(groups.values())) for link in _links(found, one, cancellable)
    ]
    ending: dict[int, list[Link]] = defaultdict(list)
    for link in links:
        ending[link.first].append(link)
        ending[link.second].append(link)
    for members in groups.values():
        missing = [supports[index].name for index in members if found[index].value is None]
        places = np.array([found[index].position or (math.nan, math.nan) for index in members])
        for index, place in zip(members, places):
            if found[index].value is not None:
                is_doubled = (np.linalg.norm(places - place, axis=1) <= COINCIDENT).sum() > 1
                found[index] = _compared(found[index], ending[index], missing, is_doubled)
    return found, links


def frame_around(supports: Sequence[Structure], system: str) -> Frame:
    centres = [shapely.wkb.loads(one.outline).centroid.coords[0] for one in supports if one.outline]
    return Frame.around(centres or [(0.0, 0.0)], system if centres else "")


def _settle(ground: ExploredGround | Frame, support: Structure, reach: float) -> SupportSettlement:
    support.check()
    frame = ground if isinstance(ground, Frame) else ground.frame
    centre = frame.shape_to_local(shapely.wkb.loads(support.outline)).centroid
    position, node = (centre.x, centre.y), np.array([[centre.x, centre.y]])
    if support.settlement is not None or isinstance(ground, Frame):
        basis = Basis.MODEL if support.ground else Basis.GIVEN
        return SupportSettlement(support.notices, position, support.settlement, basis)
    load = support.loaded_footing()
    notices = [*ground.position_notices(centre, node), *support.notices]
    distance, nearest = ground.tree.query(node[0])
    if distance > reach and (kriged := ground.kriged_settlement(node, *load)) is not None:
        basis, borings, value = Basis.KRIGED, main_borings(ground.weights(node)), kriged
    else:
        basis = Basis.BORING if distance <= reach else Basis.NEAREST
        borings = sorted(ground.tree.query_ball_point(node[0], max(reach, distance + COINCIDENT)))
        value = float(np.mean([ground.settlement(one, *load).value for one in borings]))
    ground.refuse_if_crushed(borings, *load)
    if basis is not Basis.BORING:
        notices.append(
            Notice.note(
                "no_own_boring",
                "It has no boring of its own: the nearest, {name}, is {distance:.1f} m away.",
                name=ground.names[nearest],
                distance=distance,
            )
        )
    notices += ground.by_boring((one, ground.settlement(one, *load).notices) for one in borings)
    return SupportSettlement(tuple(notices), position, value, basis, tuple(ground.names[one] for one in borings))


def _links(found: Sequence[SupportSettlement], members: Sequence[int], progress: Progress) -> list[Link]:
    settled = [(index, one.position, one.value) for index in members if (one := found[index]).position and one.value]
    links = []
    for pair in neighbour_pairs(np.array([position for _, position, _ in settled]), progress):
        (first, here, value), (second, there, other) = (settled[end] for end in pair)
        is_estimated = bool(
            {found[first].basis, found[second].basis} & {Basis.KRIGED, Basis.NEAREST, Basis.MODEL}
            or set(found[first].borings) & set(found[second].borings)
        )
        # The other loads may come later or never, so they are not counted on to level two supports.
        near, far = found[first].from_others, found[second].from_others
        added = (0.0, near.settlement - far.settlement, near.with_heave - far.with_heave)
        differential = max(abs(value - other + more) for more in added)
        links.append(Link(first, second, math.dist(here, there), differential, is_estimated))
    return links


def _compared(
    support: SupportSettlement, links: Sequence[Link], missing: Sequence[str], is_doubled: bool
) -> SupportSettlement:
    notices = []
    if not links:
        notices.append(Notice.note("no_neighbour", "It has no neighbour to be compared with."))
    if links and support.basis is Basis.MODEL:
        notices.append(
            Notice.note(
                "distortion_estimated",
                "Each layer has one value everywhere, so the true distortion may be much larger.",
            )
        )
    elif any(link.is_estimated for link in links):
        notices.append(
            Notice.note(
                "distortion_estimated",
                "It and a neighbour do not each have a boring, so the true distortion may be much larger.",
            )
        )
    if is_doubled:
        notices.append(
            Notice.note("supports_coincide", "Another support stands at the same place, and is not compared with it.")
        )
    if missing:
        notices.append(
            Notice.note(
                "supports_left_out", "Left out of the comparison, with no settlement: {names}.", names=Names(missing)
            )
        )
    worst = max(links, key=lambda link: link.distortion, default=None)
    return replace(support, worst=worst, notices=(*notices, *support.notices))
