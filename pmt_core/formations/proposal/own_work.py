"""What a proposal must leave as it is, and what it says when it is asked to replace that."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...model.formations import Formation, Span, including_those_named
from ...model.result import VALUES
from ...model.site import Site
from ...notice import Amount, Names, Notice, Phrase, phrase
from ...text import quoted

_PRESSURES = {"modulus": "E_M", "net_limit_pressure": "p_L*", "net_creep_pressure": "p_f*"}
_OTHERS = {"alpha": "α", "unit_weight": "γ", "friction_angle": "φ′", "cohesion": "c′"}
_UNITS = {"unit_weight": " kN/m³", "friction_angle": "°", "cohesion": " kPa"}


def has_values(formation: Formation) -> bool:
    return any(getattr(formation, name) is not None for name in (*_PRESSURES, *_OTHERS))


def is_own(formation: Formation) -> bool:
    return not formation.is_proposed or has_values(formation)


def kept_part(site: Site, chosen: Collection[str], afresh: bool, recount: bool) -> Site:
    """The site without what may be proposed again in the chosen borings.

    Proposed spans stay where their formation has typed values, and where they are all that shows which ground the
    engineer meant by a name. So do those that share a boundary with a span that stays, unless that span is only
    proposed and a number of formations is asked for (`recount`).
    """
    formations = including_those_named(site.formations, [boring.spans for boring in site.borings])
    drawn = {span.formation for boring in site.borings for span in boring.spans if not span.is_proposed}
    fixed = {one.name for one in formations if has_values(one) or not (one.is_proposed or one.name in drawn)}
    borings = []
    for boring in site.borings:
        spans = boring.spans
        if boring.name in chosen:
            spans = () if afresh else _staying(spans, fixed, recount)
        borings.append(boring if spans == boring.spans else replace(boring, spans=spans))
    used = {span.formation for boring in borings for span in boring.spans}
    keeps_own = not afresh or len(chosen) < len(borings)
    formations = tuple(one for one in formations if one.name in used or (keeps_own and is_own(one)))
    return replace(site, borings=tuple(borings), formations=formations)


def _staying(spans: Sequence[Span], fixed: Collection[str], recount: bool) -> tuple[Span, ...]:
    firm = [at for at, one in enumerate(spans) if not one.is_proposed or (one.formation in fixed and not recount)]
    return tuple(one for at, one in enumerate(spans) if one.formation in fixed or {at - 1, at, at + 1} & set(firm))


def replacement_notices(site: Site, kept: Site) -> Iterator[Notice]:
    staying = {one.name for one in kept.formations}
    dropped = [one for one in site.formations if is_own(one) and one.name not in staying]
    if dropped:
        yield Notice.note(
            "formations_replaced",
            "The formation {names} was replaced.",
            "The formations {names} were replaced.",
            names=Names(quoted(one.name) for one in dropped),
            count=len(dropped),
        )
    redrawn = (a for a, b in zip(site.borings, kept.borings) if not b.spans)
    if names := Names(boring.name for boring in redrawn if any(not span.is_proposed for span in boring.spans)):
        yield Notice.note(
            "boundaries_replaced",
            "{names}: The boundaries that were typed, dragged or imported were replaced.",
            names=names,
        )
    for formation in filter(has_values, dropped):
        yield Notice.doubt(
            "typed_values_dropped",
            'The values typed for "{formation}" went with it: {values}. Type them again if they suit a new formation.',
            formation=formation.name,
            values=_typed_values(formation),
        )


def _typed_values(formation: Formation) -> Phrase:
    parts = [
        phrase("{symbol} = {value}", symbol=Phrase(symbol), value=Amount(VALUES[name].quantity, value))
        for name, symbol in _PRESSURES.items()
        if (value := getattr(formation, name)) is not None
    ]
    parts += [
        phrase("{symbol} = {value:.3g}{unit}", symbol=symbol, value=value, unit=_UNITS.get(name, ""))
        for name, symbol in _OTHERS.items()
        if (value := getattr(formation, name)) is not None
    ]
    whole = parts[0]
    for part in parts[1:]:
        whole = phrase("{first}; {second}", first=whole, second=part)
    return whole
