"""Where one formation lies in one boring, for maps of its top, its base and its thickness."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import CalculationError
from ..language import tr
from ..model.formations import Formation
from ..model.site import Boring
from ..notice import Notice, WithNotices
from ..text import listed
from .geometry import passage_notices, passage_of, without_gaps


@dataclass(frozen=True)
class Extent(WithNotices):
    """Depths and the thickness are in m. None is what the boring does not show."""

    top: float | None = None
    base: float | None = None
    thickness: float | None = None
    is_absent: bool = False
    is_not_reached: bool = False
    ends_in_it: bool = False
    """The thickness is then a lower bound, and there is no base."""
    uppermost: tuple[float, float] | None = None
    """The top and the base of the first unbroken stretch of it."""
    notices: tuple[Notice, ...] = ()


def formation_named(formations: Sequence[Formation], name: str) -> Formation:
    """Case and outer spaces do not matter, unless two formations differ by nothing else."""
    if not formations:
        raise CalculationError(tr("The site has no formations. Propose some, or import them with the strata."))
    alike = [one for one in formations if one.name.strip().casefold() == name.strip().casefold()]
    if found := [one for one in alike if one.name == name or len(alike) == 1]:
        return found[0]
    known = listed((f'"{one.name}"' for one in formations), len(formations))
    if not name.strip():
        raise CalculationError(tr("Give the name of a formation. The site has {known}.", known=known))
    raise CalculationError(tr('The site has no formation "{name}". It has {known}.', name=name, known=known))


def extent_in(boring: Boring, formation: Formation, formations: Sequence[Formation]) -> Extent:
    """As the ground model reads the boring."""
    if not boring.spans:
        return Extent(notices=(Notice.note("boring_without_formations", "The boring has no formations."),))
    passage, index = passage_of(boring, formations), formations.index(formation)
    notices = passage_notices([passage])
    spans = without_gaps(boring.spans)
    own = [span for span in spans if span.formation == formation.name]
    if not own and index < passage.last:
        absent = Notice.note("formation_absent", "The formation is absent: the boring passes its place.")
        return Extent(thickness=0.0, is_absent=True, notices=(absent, *notices))
    if not own:
        short = Notice.note(
            "formation_not_reached", "The boring ends at {depth:g} m, above the formation's place.", depth=passage.end
        )
        return Extent(is_not_reached=True, notices=(short, *notices))
    ends_in_it = own[-1] is spans[-1]
    if ends_in_it:
        notices.append(
            Notice.note(
                "formation_not_passed",
                "The boring ends in the formation at {depth:g} m, so its base is unknown and its thickness is a lower "
                "bound.",
                depth=passage.end,
            )
        )
    top, base = own[0].top, None if ends_in_it else own[-1].base
    first_base = next((one.top for one in spans if one.top > top and one not in own), passage.end)
    return Extent(top, base, passage.thicknesses[index], False, False, ends_in_it, (top, first_base), tuple(notices))
