"""Which fields of a layer of foundations give which inputs, by their names."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ....pmt_core.language import LANGUAGES, speaking
from ....pmt_core.text import fold
from ....processing.framework.design.inputs import Input, Number, input_columns

_SHORT_NAMES = {
    "LOAD": ("charge", "n"),
    "PERMANENT_LOAD": ("permanent", "permanente", "gk", "dead", "dead_load"),
    "VARIABLE_LOAD": ("variable", "exploitation", "qk", "live", "live_load"),
    "DEPTH": ("profondeur",),
    "PRESSURE": ("pression",),
    "HEIGHT": ("hauteur",),
}


def guessed_fields(inputs: Sequence[Input], fields: Sequence[str]) -> dict[str, str]:
    """By the input's key. A field may end in its input's own unit and no other: `load_t` is not taken for kN."""
    numbers = {column: one for column, one in input_columns(inputs).items() if isinstance(one, Number)}
    claims: dict[str, set[str]] = {}
    for column, one in numbers.items():
        unit = _letters(column.field.removeprefix(f"input_{one.key.lower()}"))
        for name in map(_letters, _names_of(one)):
            for spelling in (name, name + unit) if name else ():
                claims.setdefault(spelling, set()).add(one.key)
    guesses: dict[str, str] = {}
    # Of two fields for one input, the longer name says more.
    for field in sorted(fields, key=len):
        keys = claims.get(_letters(field), set())
        if len(keys) == 1:
            guesses[min(keys)] = field
    return guesses


def _names_of(one: Number) -> Iterator[str]:
    yield from (one.key, f"input_{one.key}", one.quantity.symbol, *_SHORT_NAMES.get(one.key, ()))
    for language in LANGUAGES:
        with speaking(language):
            label = one.quantity.label
        yield label.partition(",")[0]


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))
