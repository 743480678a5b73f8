"""Merging the formations and the typed profiles that an import found into a site's ground model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

from ...language import tr
from ...model.formations import Formation, TypedProfile, free_colour, including_those_named, name_key
from ...model.site import Boring, Site
from ...model.soil_descriptions import principal_soil
from ...text import listed, quoted
from ..account import sentence
from ..findings import Findings, FoundSpan
from ..place import Place
from ..tables.records.formations import BASES, TYPED
from .combining import agree, outcome
from .formation_names import FormationNames
from .spans import merge_spans, spans_in_files


def with_formations(site: Site, found: Mapping[str, Sequence[FoundSpan]], findings: Findings, replaces: bool) -> Site:
    """`found` is by boring."""
    if not found and not findings.formations:
        return site
    names = FormationNames(site, findings, replaces)
    names.keep_apart([one.formation.name for one in findings.formations])
    merged = _with_spans(site, found, names, findings, replaces)
    formations = _with_listed(_without_abandoned(site, merged), names, findings, replaces)
    known = {formation.name for formation in formations}
    everyone = including_those_named(formations, (boring.spans for boring in merged.borings))
    merged = replace(
        merged, formations=tuple(one if one.name in known else _with_soil(one, merged) for one in everyone)
    )
    for boring, before in zip(merged.borings, site.borings):
        if boring.spans != before.spans:
            place = found[boring.name][0].place.table
            _check_order(boring, merged.formations, place, findings)
            gained = {span.formation for span in boring.spans} - {span.formation for span in before.spans}
            for name in sorted(names.split & gained):
                said = sentence(
                    'the formation "{name}" was split in the site, and comes in whole at {boring}. Split it there.',
                    name=name,
                    boring=boring.name,
                )
                findings.warn(place, said)
    return merged


def _with_spans(
    site: Site, found: Mapping[str, Sequence[FoundSpan]], names: FormationNames, findings: Findings, replaces: bool
) -> Site:
    borings, arrived, edited = [], dict(site.arrived_spans), []
    for boring in site.borings:
        own = [
            replace(one, span=replace(one.span, formation=names.spelling(one.span.formation)))
            for one in found.get(boring.name, ())
        ]
        if own and (in_files := spans_in_files(own, findings)):
            place = own[0].place
            taken = [
                replace(span, formation=name)
                for span in in_files
                if (name := names.in_the_site(span.formation, place.table))
            ]
            merged = merge_spans(boring.spans, arrived.get(boring.name, ()), in_files, taken, replaces)
            if merged.differs:
                said = sentence(
                    "the division of {boring} into formations differs from the site's. {outcome}",
                    boring=boring.name,
                    outcome=outcome(replaces),
                )
                findings.warn(place, said)
            if merged.spans != boring.spans:
                if any(span.is_proposed for span in boring.spans):
                    findings.note(place.table, tr("its formations replace those that were proposed."))
                if all(one.span.top == one.span.base for one in own):
                    findings.note(place.table, tr("the boundaries of its formations are put halfway between tests."))
                boring = replace(boring, spans=merged.spans)
            edited += [boring.name] * merged.keeps_edits
            arrived[boring.name] = merged.arrived
        borings.append(boring)
    if edited:
        findings.note(
            None,
            tr(
                "The formations of {borings} were changed in the site, and are kept. To go back to the files, clear "
                "a boring's formations and import with replacement.",
                borings=listed(edited),
            ),
        )
    return replace(site, borings=tuple(borings), arrived_spans=arrived)


def _without_abandoned(before: Site, after: Site) -> list[Formation]:
    """A proposed formation goes once files have taken its last span, unless the engineer has typed a value for it."""
    if before.arrivals is None:
        # Only some of the site's borings may have been read.
        return list(before.formations)
    used, still = ({span.formation for boring in site.borings for span in boring.spans} for site in (before, after))
    return [
        one
        for one in before.formations
        if not (one.is_proposed and one.name in used - still and all(getattr(one, name) is None for name in TYPED))
    ]


def _with_soil(formation: Formation, site: Site) -> Formation:
    """Where no log gives a new formation a soil, its name may."""
    is_logged = any(
        stratum.soil and stratum.top < span.base and span.top < stratum.base
        for boring in site.borings
        for span in boring.spans
        if span.formation == formation.name
        for stratum in boring.strata
    )
    return formation if is_logged else replace(formation, soil=principal_soil(formation.name))


def _with_listed(stored: list[Formation], names: FormationNames, findings: Findings, replaces: bool) -> list[Formation]:
    """The site's formations, with those of the files' tables of formations."""
    by_name = {formation.name: formation for formation in stored}
    order: dict[str, Place] = {}
    for found in findings.formations:
        name = names.in_the_site(found.formation.name, found.place.table)
        # The values of a formation that has been merged into another are not that other's.
        if name is None or name_key(name) != name_key(found.formation.name) or names.was_split_up(name):
            continue
        new = replace(found.formation, name=name)
        if name in order and _laid_over(by_name[name], new)[1]:
            cause = sentence(
                'the formation "{name}" is also in {place}, with other values. Keep one.', name=name, place=order[name]
            )
            findings.set_aside(found.place, cause)
        elif name in by_name:
            by_name[name] = _kept_or_replaced(by_name[name], new, found.place, findings, replaces)
        else:
            by_name[name] = replace(new, colour=new.colour or free_colour(by_name.values()))
        order.setdefault(name, found.place)
    return [by_name[name] for name in _in_order([one.name for one in stored], order, findings, replaces)]


def _laid_over(old: Formation, new: Formation) -> tuple[Formation, bool]:
    """`old` with what `new` gives, and whether that overrules anything."""
    changes = {
        name: value
        for name in ("soil", "colour", *TYPED)
        if (value := getattr(new, name)) is not None and not agree(getattr(old, name), value)
    }
    bases = {basis: getattr(new, basis) for basis in BASES if basis.removesuffix("_basis") in changes}
    return replace(old, **changes, **bases), any(getattr(old, name) is not None for name in changes)


def _kept_or_replaced(old: Formation, new: Formation, place: Place, findings: Findings, replaces: bool) -> Formation:
    """An empty value is the engineer's choice too: it leaves the value to the tests."""
    laid, _ = _laid_over(old, new)
    if laid != old:
        said = sentence(
            'the soil, the colour or a typed value of "{name}" differs from the site\'s. {outcome}',
            name=old.name,
            outcome=outcome(replaces),
        )
        findings.warn(place, said)
    return laid if replaces else old


def _in_order(stored: list[str], in_files: dict[str, Place], findings: Findings, replaces: bool) -> list[str]:
    """A new formation goes beneath the one that the files put above it."""
    names = list(stored)
    shared = [name for name in in_files if name in stored]
    if shared != [name for name in stored if name in in_files]:
        said = tr("the order of the formations differs from the site's. {outcome}", outcome=outcome(replaces))
        findings.warn(in_files[shared[0]].table, said)
        if replaces:
            following = iter(shared)
            names = [next(following) if name in in_files else name for name in stored]
    place = names.index(shared[0]) if shared else len(names)
    for name in in_files:
        if name not in names:
            names.insert(place, name)
        place = names.index(name) + 1
    return names


def _check_order(boring: Boring, formations: Sequence[Formation], place: Place, findings: Findings) -> None:
    ranks = {formation.name: rank for rank, formation in enumerate(formations)}
    for upper, lower in zip(boring.spans, boring.spans[1:]):
        if ranks[lower.formation] < ranks[upper.formation]:
            said = sentence(
                "in {boring}, {lower} lies beneath {upper} at {depth:g} m, against the order of the site's formations. "
                "It is kept so. Correct the log or the order, or give a lens a name of its own.",
                boring=boring.name,
                lower=quoted(lower.formation),
                upper=quoted(upper.formation),
                depth=lower.top,
            )
            findings.warn(place, said)
            return


def with_typed_profiles(site: Site, findings: Findings, replaces: bool) -> Site:
    profiles = {profile.name: profile for profile in site.typed_profiles}
    for found in findings.typed_profiles:
        old = profiles.setdefault(found.profile.name, found.profile)
        if not _are_same(old, found.profile):
            said = sentence(
                'the typed profile "{name}" differs from the site\'s. {outcome}',
                name=old.name,
                outcome=outcome(replaces),
            )
            findings.warn(found.place, said)
            profiles[old.name] = replace(found.profile, id=old.id) if replaces else old
    return replace(site, typed_profiles=tuple(profiles.values()))


def _are_same(first: TypedProfile, second: TypedProfile) -> bool:
    values = [
        [one.water_depth, one.ground_level, *(value for layer in one.layers for value in astuple(layer))]
        for one in (first, second)
    ]
    return len(first.layers) == len(second.layers) and all(map(agree, *values))
