"""The name that the site has for a formation of a file, whatever the engineer has made of it since it came in."""

from __future__ import annotations

from collections import Counter

from ...model.formations import name_key
from ...model.site import Site
from ..account import sentence
from ..findings import Findings
from ..place import Place

_MOST = 0.8
"""A formation was renamed or merged if another now holds this share of the ground that it came in with."""


class FormationNames:
    """No edit leaves a record. What became of a formation is read from what now lies where the files put it."""

    def __init__(self, site: Site, findings: Findings, restores: bool) -> None:
        self.findings, self.restores = findings, restores
        self.in_site = {formation.name for formation in site.formations}
        self.by_key: dict[str, str | None] = {name_key(one.name): one.name for one in reversed(site.formations)}
        self.in_files: dict[str, str] = {}
        self.successors = _successors(site)
        self.split = {
            name
            for name in self.in_site
            if (held := self.successors.get(name_key(name)))
            if sum(self._named_by_engineer(held).values()) > (1 - _MOST) * sum(held.values())
        }

    def keep_apart(self, names: list[str]) -> None:
        """A table of formations lists these, so they are distinct even if they differ only in case."""
        counts = Counter(map(name_key, set(names)))
        self.in_site |= {name for name in names if counts[name_key(name)] > 1}

    def was_split_up(self, name: str) -> bool:
        """Whether it was split, and no part has kept its name."""
        return name in self.split and name not in self.in_site

    def spelling(self, name: str) -> str:
        """One spelling for the ways in which the files write a name."""
        return name if name in self.in_site else self.in_files.setdefault(name_key(name), name)

    def in_the_site(self, name: str, place: Place) -> str | None:
        """None if it is left out."""
        if name in self.in_site:
            return name
        if (key := name_key(name)) not in self.by_key:
            self.by_key[key] = (
                self._follow(self.spelling(name), place) if key in self.successors else self.spelling(name)
            )
        return self.by_key[key]

    def _named_by_engineer(self, held: Counter[str | None]) -> Counter[str | None]:
        own = (name for name in held if name and name_key(name) not in self.successors)
        return Counter({name: held[name] for name in own})

    def _follow(self, name: str, place: Place) -> str | None:
        held = self.successors[name_key(name)]
        if not held:
            if self.restores:
                said = sentence('the formation "{name}" was deleted from the site, and is brought back.', name=name)
            else:
                said = sentence(
                    'the formation "{name}" was deleted from the site, and is left out. Import with replacement to '
                    "bring it back.",
                    name=name,
                )
            self.findings.warn(place, said)
            return name if self.restores else None
        # A boundary that was dragged gives some of its ground to a neighbour, which is no successor.
        if 2 * sum((new := self._named_by_engineer(held)).values()) > sum(held.values()):
            held = new
        ((successor, length),) = held.most_common(1)
        if successor is None:
            return name
        if length < _MOST * sum(held.values()):
            self.split.add(name)
            return name
        said = sentence(
            'the formation "{name}" was renamed or merged, and is taken as "{successor}".',
            name=name,
            successor=successor,
        )
        self.findings.warn(place, said)
        return successor


def _successors(site: Site) -> dict[str, Counter[str | None]]:
    """For each formation that came in, the millimetres of it that each formation now holds. A proposal's is None."""
    found: dict[str, Counter[str | None]] = {}
    for boring in site.borings:
        for arrived in site.arrived_spans.get(boring.name, ()):
            held = found.setdefault(name_key(arrived.formation), Counter())
            for span in boring.spans:
                if (shared := round(1000 * (min(span.base, arrived.base) - max(span.top, arrived.top)))) > 0:
                    held[None if span.is_proposed and not arrived.is_proposed else span.formation] += shared
    return found
