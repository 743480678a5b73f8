"""Files that come in again: what the user has deleted stays out, and what they have renamed or moved is followed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...language import tr
from ...model.site import Arrival, SetAside, Site, depth_key
from ..account import sentence
from ..findings import Findings, FoundBoring, FoundSpan, FoundStratum, FoundTest
from ..place import Place
from .losses import holds_data
from .positions import Position

_SAME_SPOT = 0.02  # m
_OTHER_SPOT = 5.0  # m


class Records(NamedTuple):
    borings: Sequence[FoundBoring]
    positions: Sequence[Position]
    strata: Sequence[FoundStratum]
    tests: Sequence[FoundTest]
    lost: Sequence[tuple[str, SetAside]]
    spans: Sequence[FoundSpan]


def follow_user_changes(
    site: Site, read: Records, findings: Findings, restores: bool
) -> tuple[Records, tuple[Arrival, ...] | None]:
    """The records under the names and depths that the site has for them, and the site's arrivals with these."""
    if site.arrivals is None:
        return read, None
    follower = _Follower(site, read, findings, restores)
    name_of = follower.name_of
    taken = Records(
        [replace(one, name=name) for one in read.borings if (name := name_of(one.place.origin, one.name))],
        [
            replace(one, found=replace(one.found, name=name))
            for one in read.positions
            if (name := name_of(one.found.place.origin, one.found.name))
        ],
        [replace(one, boring=name) for one in read.strata if (name := name_of(one.place.origin, one.boring))],
        list(filter(None, map(follower.follow_test, read.tests))),
        list(filter(None, (follower.follow_loss(*pair) for pair in read.lost))),
        [replace(one, boring=name) for one in read.spans if (name := name_of(one.place.origin, one.boring))],
    )
    return taken, tuple(arrival for by_origin in follower.arrivals.values() for arrival in by_origin.values())


class _Follower:
    """A name alone proves nothing, since a later campaign may use it again. The file or the position must agree."""

    def __init__(self, site: Site, read: Records, findings: Findings, restores: bool) -> None:
        self.findings, self.restores = findings, restores
        self.borings = {boring.name: boring for boring in site.borings}
        self.arrivals: dict[tuple[str, int | None], dict[str, Arrival]] = defaultdict(dict)
        """By the name and the depth in the file, and then by origin."""
        for arrival in site.arrivals or ():
            self._record(arrival)
        self.followed = {_key(one.name, one.depth) for one in site.arrivals or () if one.name}
        self.held_by_others = {
            _key(one.name, one.depth)
            for one in site.arrivals or ()
            if one.name and _key(one.name, one.depth) != _key(one.name_in_file, one.depth_in_file)
        }
        self.test_origins: dict[tuple[str, int | None], set[str]] = defaultdict(set)
        for test in read.tests:
            self.test_origins[_key(test.boring, test.test.depth)].add(test.place.origin)
        self.places: dict[str, dict[str, Place]] = defaultdict(dict)
        for name, place in (
            *((one.name, one.place) for one in read.borings),
            *((one.boring, one.place) for one in read.strata),
            *((one.boring, one.place) for one in read.tests),
            *((one.boring, one.place) for one in read.spans),
            *((name, Place(one.origin)) for name, one in read.lost),
        ):
            self.places[name].setdefault(place.origin, place)
        points = {one.found.name: one.point for one in reversed(read.positions) if not one.found.from_logger}
        self.names: dict[tuple[str, str], str | None] = {}
        for name in self.places:
            self._follow_boring(name, points.get(name))

    def name_of(self, origin: str, name_in_file: str) -> str | None:
        """The name that this boring has in the site, or None if it is left out of the import."""
        return self.names[origin, name_in_file]

    def follow_test(self, found: FoundTest) -> FoundTest | None:
        origin, depth = found.place.origin, found.test.depth
        if (name := self.name_of(origin, found.boring)) is None:
            return None
        earlier = self._earlier_test(origin, found.boring, depth)
        if earlier and earlier.name and earlier.depth:
            if _key(earlier.name, earlier.depth) != _key(name, depth):
                self.findings.warn(
                    found.place,
                    sentence(
                        "the test of {boring} at {depth:g} m was moved to {name} at {new_depth:g} m, and is taken as "
                        "that test. Correct the file too.",
                        boring=found.boring,
                        depth=depth,
                        name=earlier.name,
                        new_depth=earlier.depth,
                    ),
                )
                name, depth = earlier.name, earlier.depth
        elif earlier and name in self.borings:
            comes_back, outcome = self._fate_of_deleted(name, depth)
            self.findings.warn(
                found.place,
                sentence(
                    "the test of {boring} at {depth:g} m was deleted from the site. {outcome}",
                    boring=found.boring,
                    depth=depth,
                    outcome=outcome,
                ),
            )
            if not comes_back:
                return None
        if holds_data(found.test) or found.computed:
            self._record(Arrival(origin, found.boring, found.test.depth, name, depth))
        if (name, depth) == (found.boring, found.test.depth):
            return found
        return replace(found, boring=name, test=replace(found.test, depth=depth))

    def follow_loss(self, name_in_file: str, loss: SetAside) -> tuple[str, SetAside] | None:
        if (name := self.name_of(loss.origin, name_in_file)) is None:
            return None
        if loss.depth is None or (earlier := self._earlier_test(loss.origin, name_in_file, loss.depth)) is None:
            return name, loss
        if earlier.name:
            return earlier.name, replace(loss, depth=earlier.depth)
        return (name, loss) if name not in self.borings or self._fate_of_deleted(name, loss.depth)[0] else None

    def _earlier_test(self, origin: str, name_in_file: str, depth: float) -> Arrival | None:
        """The test that came earlier from this file, or else from any other that went to the same boring."""
        by_origin, boring = self.arrivals[_key(name_in_file, depth)], self.arrivals[name_in_file, None]
        if origin in by_origin:
            return by_origin[origin]
        alike = [
            one for one in by_origin.values() if one.origin in boring and boring[one.origin].name == boring[origin].name
        ]
        # A test that is done again at the depth of a deleted one comes in a file of its own.
        together = self.test_origins[_key(name_in_file, depth)]
        return next((one for one in alike if one.name or one.origin in together), None)

    def _follow_boring(self, name_in_file: str, point: tuple[float, float] | None) -> None:
        places, earlier = self.places[name_in_file], dict(self.arrivals[name_in_file, None])
        gaps = {
            one.name: math.dist(point, position)
            for one in earlier.values()
            if point and one.name and one.name != name_in_file and (position := self.borings[one.name].position)
        }
        known = {
            origin: one.name
            for origin, one in earlier.items()
            if origin in places and gaps.get(one.name or "", 0) <= _OTHER_SPOT
        }
        at_the_spot = [name for name, gap in gaps.items() if gap <= _SAME_SPOT]
        usual = next(iter([*known.values(), *at_the_spot]), name_in_file)
        if not earlier and name_in_file not in self.borings:
            usual = self._renamed_before_any_record(name_in_file, point) or name_in_file
        elif not known and not at_the_spot and name_in_file not in self.borings:
            self.findings.warn(
                next(iter(places.values())),
                sentence(
                    "boring {boring} is added as a new one. An earlier boring of that name was renamed or deleted: "
                    "check that this is not the same.",
                    boring=name_in_file,
                ),
            )
        for origin in (places.keys() & earlier.keys()) - known.keys():
            self._forget(origin, name_in_file)
        told = set()
        for origin, place in places.items():
            name, said = known.get(origin, usual), None
            if name is None:
                comes_back, outcome = self._fate_of_deleted(name_in_file, None)
                name = name_in_file if comes_back else None
                said = sentence(
                    "boring {boring} was deleted from the site. {outcome}", boring=name_in_file, outcome=outcome
                )
            elif name != name_in_file:
                said = sentence(
                    "boring {boring} was renamed {name} in the site, and is taken as that boring. If it is another, "
                    "give it another name in the files.",
                    boring=name_in_file,
                    name=name,
                )
            if said and said not in told:
                told.add(said)
                self.findings.warn(place, said)
            self.names[origin, name_in_file] = name
            self._record(Arrival(origin, name_in_file, None, name, None))

    def _renamed_before_any_record(self, name_in_file: str, point: tuple[float, float] | None) -> str | None:
        """Finds a renamed boring in an older site: it is at this spot, no file names it now, and its tests came from
        these files.
        """
        for name, boring in self.borings.items():
            is_unclaimed = name not in self.places and (name, None) not in self.followed
            is_there = is_unclaimed and point and boring.position and math.dist(point, boring.position) <= _SAME_SPOT
            if is_there and any(test.origin in self.places[name_in_file] for test in boring.tests):
                return name
        return None

    def _fate_of_deleted(self, name: str, depth: float | None) -> tuple[bool, str]:
        """Whether it comes back, and the sentence that says so."""
        if _key(name, depth) in self.held_by_others:
            return False, tr("It is left out, since another has taken its place.")
        if self.restores:
            return True, tr("It is brought back.")
        return False, tr("It is left out: import with replacement to bring it back.")

    def _forget(self, origin: str, name_in_file: str) -> None:
        """This file now gives the name to another boring."""
        for (name, _), by_origin in self.arrivals.items():
            if name == name_in_file:
                by_origin.pop(origin, None)

    def _record(self, arrival: Arrival) -> None:
        self.arrivals[_key(arrival.name_in_file, arrival.depth_in_file)][arrival.origin] = arrival


def _key(name: str, depth: float | None) -> tuple[str, int | None]:
    return name, None if depth is None else depth_key(depth)
