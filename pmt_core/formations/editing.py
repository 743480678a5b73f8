"""What the engineer does to formations and typed profiles. Each function gives a new site, and none changes a log.

Depths and levels are in m. What is touched is no longer a proposal.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import PressuremeterError
from ..language import tr
from ..model.formations import Formation, Span, TypedProfile, free_colour, including_those_named
from ..model.site import Boring, Site
from ..model.strata_rows import SAME_DEPTH, joined
from ..text import listed

DECIMALS = 6
"""A depth that comes from a level is rounded, so that a test on it falls on the side that its figures say."""


def formation_named(site: Site, name: str) -> Formation:
    for formation in site.formations:
        if formation.name == name:
            return formation
    raise PressuremeterError(tr('The site has no formation "{name}" any more.', name=name))


def has_own_work(site: Site) -> bool:
    """Whether the site has a formation or a boundary that no proposal made."""
    spans = (span for boring in site.borings for span in boring.spans)
    return not (all(one.is_proposed for one in site.formations) and all(span.is_proposed for span in spans))


def described(site: Site, name: str, /, **values: Any) -> Site:
    """Sets the formation's soil, its colour, or values that have no basis."""
    old = formation_named(site, name)
    new = replace(old, **values, is_proposed=False)
    return replace(site, formations=tuple(new if one is old else one for one in site.formations))


def retained(site: Site, name: str, attribute: str, value: float | None, characteristic: float) -> Site:
    """Types E_M, p_L* or p_f* (kPa), with the whole site's characteristic value as its basis. None clears it."""
    return described(site, name, **{attribute: value, f"{attribute}_basis": None if value is None else characteristic})


def added(site: Site, name: str) -> Site:
    """The formation goes last, and no boring has it yet."""
    formation = Formation(_free_name(site, name), colour=free_colour(site.formations))
    return replace(site, formations=(*site.formations, formation))


def renamed(site: Site, name: str, new_name: str) -> Site:
    if _tidy(new_name) == name:
        return site
    new_name = _free_name(site, new_name, name)
    return _with_spans_of(
        described(site, name, name=new_name), {name}, lambda _, span: [replace(span, formation=new_name)]
    )


def merged(site: Site, names: Collection[str], into: str) -> Site:
    """The formation `into` takes the ground of the others. It keeps its own place, soil, colour and typed values."""
    others = {formation_named(site, name).name for name in names} - {into}
    site = _with_spans_of(described(site, into), others, lambda _, span: [Span(span.top, span.base, into)])
    return replace(site, formations=tuple(one for one in site.formations if one.name not in others))


def split(site: Site, name: str, lower_name: str, at: float, is_level: bool = False) -> Site:
    """In every boring, what lies under this depth or level goes to a new formation, which comes next in the order.

    It takes the soil, α, γ, φ′ and c′ of the old one. Its E_M, p_L* and p_f* are those of its own tests.
    """
    upper, lower_name = formation_named(site, name), _free_name(site, lower_name)
    meeting = [boring for boring in site.borings if any(span.formation == name for span in boring.spans)]
    if is_level and (unlevelled := [boring.name for boring in meeting if boring.ground_level is None]):
        raise PressuremeterError(
            tr(
                "These borings have no ground level: {names}. Give them one, or split at a depth.",
                names=listed(unlevelled),
            )
        )

    def parts(boring: Boring, span: Span) -> list[Span]:
        depth = round((boring.ground_level or 0.0) - at if is_level else at, DECIMALS)
        cut = min(max(depth, span.top), span.base)
        return [Span(span.top, cut, name), Span(cut, span.base, lower_name)]

    site = _with_spans_of(described(site, name), {name}, parts)
    if not {name, lower_name} <= {span.formation for boring in site.borings for span in boring.spans}:
        raise PressuremeterError(tr('All of "{name}" lies on one side of that. Split it where it is found.', name=name))
    kept = {key: getattr(upper, key) for key in ("soil", "alpha", "unit_weight", "friction_angle", "cohesion")}
    formations = list(site.formations)
    formations.insert(_rank(site, name) + 1, Formation(lower_name, colour=free_colour(formations), **kept))
    return replace(site, formations=tuple(formations))


def reordered(site: Site, name: str, steps: int) -> Site:
    """Moves the formation down the order, or up for negative steps."""
    rank = _rank(site, name)
    place = min(max(rank + steps, 0), len(site.formations) - 1)
    if place == rank:
        return site
    formations = list(described(site, name).formations)
    formations.insert(place, formations.pop(rank))
    return replace(site, formations=tuple(formations))


def removed(site: Site, names: Collection[str]) -> Site:
    """Their ground is then in no formation."""
    site = _with_spans_of(site, names, lambda boring, span: [])
    return replace(site, formations=tuple(one for one in site.formations if one.name not in names))


def assigned(site: Site, boring_name: str, top: float, base: float, name: str | None) -> Site:
    """Gives these depths of a boring to a formation, or to none. A new one takes the place in the order that fits."""
    if not 0 <= top < base - SAME_DEPTH:
        raise PressuremeterError(tr("The top must be at or under the ground, and above the base."))
    if name is not None and name not in [one.name for one in site.formations]:
        name = _free_name(site, name)
    boring = _boring_named(site, boring_name)
    above, below = [], []
    for span in boring.spans:
        is_proposed = span.is_proposed and (span.base < top - SAME_DEPTH or span.top > base + SAME_DEPTH)
        above.append(Span(span.top, min(span.base, top), span.formation, is_proposed))
        below.append(Span(max(span.top, base), span.base, span.formation, is_proposed))
    spans = _tidy_spans([*above, *([Span(top, base, name)] if name else []), *below])
    borings = tuple(replace(one, spans=spans) if one is boring else one for one in site.borings)
    return replace(site, borings=borings, formations=including_those_named(site.formations, [spans]))


def boundaries(spans: Sequence[Span]) -> list[float]:
    """The depths that can be moved, from the top down. The ground's surface is not one."""
    return sorted({depth for span in spans for depth in (span.top, span.base) if depth > SAME_DEPTH})


def boundary_limits(spans: Sequence[Span], depth: float) -> tuple[float, float]:
    """A boundary moves as far as the next one each way, where the formation between them pinches out."""
    others = boundaries(spans)
    return (
        max((one for one in others if one < depth - SAME_DEPTH), default=0.0),
        min((one for one in others if one > depth + SAME_DEPTH), default=math.inf),
    )


def boundary_moved(site: Site, boring_name: str, depth: float, new_depth: float) -> Site:
    spans = _boring_named(site, boring_name).spans
    upper = next((span.formation for span in spans if abs(span.base - depth) <= SAME_DEPTH), None)
    lower = next((span.formation for span in spans if abs(span.top - depth) <= SAME_DEPTH), None)
    if upper is None and lower is None:
        raise PressuremeterError(tr("That boundary is no longer in the site."))
    least, greatest = boundary_limits(spans, depth)
    new_depth = min(max(new_depth, least), greatest)
    if abs(new_depth - depth) <= 2 * SAME_DEPTH:
        return site
    top, base = sorted((depth, new_depth))
    return assigned(site, boring_name, top, base, upper if new_depth > depth else lower)


def with_profile(site: Site, profile: TypedProfile, replacing: str | None = None) -> Site:
    """Adds a typed profile, or puts it in the place of the one named `replacing`."""
    name, profiles = _tidy(profile.name), site.typed_profiles
    if not name or name.casefold() in [one.name.casefold() for one in profiles if one.name != replacing]:
        raise PressuremeterError(tr("Give the profile a name that no other has."))
    old = next((one for one in profiles if one.name == replacing), None)
    new = replace(profile, name=name, id=old.id if old else None)
    return replace(site, typed_profiles=tuple(new if one is old else one for one in profiles) + (new,) * (old is None))


def without_profile(site: Site, name: str) -> Site:
    return replace(site, typed_profiles=tuple(one for one in site.typed_profiles if one.name != name))


def _tidy(name: str) -> str:
    return " ".join(name.replace("\0", "").split())


def _free_name(site: Site, name: str, former: str | None = None) -> str:
    name = _tidy(name)
    if not name:
        raise PressuremeterError(tr("Give the formation a name."))
    if name.casefold() in [one.name.casefold() for one in site.formations if one.name != former]:
        raise PressuremeterError(
            tr('There is a formation "{name}" already. Choose another name, or merge the two.', name=name)
        )
    return name


def _rank(site: Site, name: str) -> int:
    return site.formations.index(formation_named(site, name))


def _boring_named(site: Site, name: str) -> Boring:
    for boring in site.borings:
        if boring.name == name:
            return boring
    raise PressuremeterError(tr('The site has no boring "{name}" any more.', name=name))


def _with_spans_of(site: Site, names: Collection[str], parts: Callable[[Boring, Span], list[Span]]) -> Site:
    """Each span of these formations gives way to its parts."""

    def changed(boring: Boring) -> Boring:
        if not any(span.formation in names for span in boring.spans):
            return boring
        found = (parts(boring, span) if span.formation in names else [span] for span in boring.spans)
        return replace(boring, spans=_tidy_spans(span for spans in found for span in spans))

    return replace(site, borings=tuple(map(changed, site.borings)))


def _tidy_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    return joined(span for span in spans if span.base - span.top > SAME_DEPTH)
