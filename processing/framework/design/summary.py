"""The answer of a run in a few sentences, with which its log ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ....pmt_core import quantities as q
from ....pmt_core.language import tr
from ....pmt_core.quantities import Quantity
from ....pmt_core.text import listed
from ....pmt_core.verdict import Verdict, governing
from .designer import Design, ResultT

MOST_HEADLINES = 2


def counts_of(designs: Sequence[Design[ResultT]]) -> dict[str, int]:
    designed = sum(design.result is not None for design in designs)
    return {
        "COUNT": designed,
        "REFUSED": len(designs) - designed,
        "FAILED": sum(design.verdict is Verdict.FAIL for design in designs),
        "IN_DOUBT": sum(design.is_in_doubt for design in designs),
    }


def summary_of(designs: Sequence[Design[ResultT]], headlines: Mapping[Quantity, int]) -> list[str]:
    counts = counts_of(designs)
    return [
        tr("Designed: {COUNT}. Not designed: {REFUSED}. Failing: {FAILED}. In doubt: {IN_DOUBT}.", **counts),
        *list(_ranges(designs, list(headlines)))[:MOST_HEADLINES],
        *_verdicts(designs),
    ]


def _ranges(designs: Sequence[Design[ResultT]], headlines: Sequence[Quantity]) -> Iterator[str]:
    for quantity in headlines:
        known = [(value, one.place.name) for one in designs if (value := one.cells.get(quantity)) is not None]
        if not known:
            continue
        (least, first), (most, last) = min(known), max(known)
        if quantity.text(least) == quantity.text(most):
            yield tr("{quantity}: {value}.", quantity=quantity.label, value=quantity.text(most))
        else:
            yield tr(
                "{quantity}: from {least} at {first} to {most} at {last}.",
                quantity=quantity.label,
                least=quantity.text(least),
                first=first,
                most=quantity.text(most),
                last=last,
            )


def _verdicts(designs: Sequence[Design[ResultT]]) -> Iterator[str]:
    """Which rows fail each check, or else which comes nearest to failing."""
    failing: dict[str, dict[str, None]] = {}
    for design in designs:
        for check in governing(design.checks):
            if not check.passes:
                failing.setdefault(check.title, {})[design.place.name] = None
    for title, names in failing.items():
        yield tr('The check "{check}" fails at {names}.', check=title, names=listed(names))
    checked = [design for design in designs if design.checks]
    if checked and not failing:
        worst = max(checked, key=lambda design: design.utilisation or 0.0)
        yield tr(
            'The greatest utilisation is {utilisation}, at {name}, in the check "{check}".',
            utilisation=q.UTILISATION.text(worst.utilisation or 0.0),
            name=worst.place.name,
            check=governing(worst.checks)[0].title,
        )
