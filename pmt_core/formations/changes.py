"""The difference between two ground models, which can be taken back without touching what was done since."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

from ..errors import ChangedSinceError
from ..model.formations import Formation, Span, TypedProfile
from ..model.site import Boring, Site

_Named = TypeVar("_Named", Formation, TypedProfile)


@dataclass(frozen=True)
class GroundState:
    formations: tuple[Formation, ...]
    typed_profiles: tuple[TypedProfile, ...]
    spans: Mapping[int | None, tuple[Span, ...]]
    """By the boring's id, for the borings that the change touches."""


@dataclass(frozen=True)
class GroundChange:
    before: GroundState
    after: GroundState

    @classmethod
    def between(cls, before: Site, after: Site) -> GroundChange:
        """The two sites hold the same borings."""
        old, new = ({boring.id: boring.spans for boring in site.borings} for site in (before, after))
        ids = [one for one in new if old[one] != new[one]]
        return cls(
            GroundState(before.formations, before.typed_profiles, {one: old[one] for one in ids}),
            GroundState(after.formations, after.typed_profiles, {one: new[one] for one in ids}),
        )

    def __bool__(self) -> bool:
        return self.before != self.after

    def reversed(self) -> GroundChange:
        return GroundChange(self.after, self.before)

    @property
    def changes_names(self) -> bool:
        """If so, any boring may stand in its way."""
        return {one.name for one in self.before.formations} != {one.name for one in self.after.formations}

    def applied_to(self, site: Site) -> Site:
        """Raises ChangedSinceError where the site has neither what the change found nor what it would leave."""
        borings = tuple(map(self._of_boring, site.borings))
        formations = _of_named(site.formations, self.before.formations, self.after.formations)
        names = {formation.name for formation in formations}
        for boring in borings:
            if any(span.formation not in names for span in boring.spans):
                raise ChangedSinceError(boring.name)
        profiles = _of_named(site.typed_profiles, self.before.typed_profiles, self.after.typed_profiles)
        return replace(site, borings=borings, formations=formations, typed_profiles=profiles)

    def _of_boring(self, boring: Boring) -> Boring:
        if boring.id not in self.after.spans:
            return boring
        if boring.spans not in (self.before.spans[boring.id], self.after.spans[boring.id]):
            raise ChangedSinceError(boring.name)
        return replace(boring, spans=self.after.spans[boring.id])


def _of_named(current: tuple[_Named, ...], before: tuple[_Named, ...], after: tuple[_Named, ...]) -> tuple[_Named, ...]:
    now, old, new = ({one.name: one for one in group} for group in (current, before, after))
    found = {name: _of_one(name, now.get(name), old.get(name), new.get(name)) for name in {**now, **old, **new}}
    order = list(now) if list(old) == list(new) else _order(list(now), list(old), list(new))
    return tuple(one for name in order if (one := found[name]))


def _of_one(name: str, now: _Named | None, old: _Named | None, new: _Named | None) -> _Named | None:
    if _same(old, new) or _same(now, new):
        return now
    if now and old and new:
        changes = {key: value for key, value in vars(new).items() if key != "id" and value != getattr(old, key)}
        if all(getattr(now, key) in (getattr(old, key), value) for key, value in changes.items()):
            # A value that was typed since is the engineer's own, whatever it was before.
            if "is_proposed" in changes and not _same(now, old):
                changes["is_proposed"] = False
            return replace(now, **changes)
    elif _same(now, old):
        return new
    raise ChangedSinceError(name)


def _same(first: _Named | None, second: _Named | None) -> bool:
    """A row that is removed and brought back has another id."""
    return (first and replace(first, id=None)) == (second and replace(second, id=None))


def _order(now: list[str], old: list[str], new: list[str]) -> list[str]:
    """The new order, in which each name that has come since follows the same name as it does now."""
    for expected, found in zip([name for name in old if name in now], [name for name in now if name in old]):
        if expected != found:
            raise ChangedSinceError(found)
    order, place = list(new), 0
    for name in now:
        if name not in order:
            order.insert(place, name)
        place = order.index(name) + 1
    return order
