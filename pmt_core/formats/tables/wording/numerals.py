"""Numbers as people write them: either decimal mark, grouped thousands, a unit, a lower bound."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ....text import fold
from .unit_words import is_unit

_LONGEST = 60
_CELL = re.compile(r"(>=?|≥)?\s*([-+]?)\s*([0-9.,](?:[0-9.,' ]*[0-9.,])?)([eE][-+]?[0-9]{1,3})?\s*([^\W\d].*|[%°])?")
_LOOKALIKES = str.maketrans("−–\u00a0\u202f\u2009’＞０１２３４５６７８９．－", "--   '>0123456789.-")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_UNGROUPED = re.compile(r"[0-9]*([.,])[0-9]+|[0-9]+([.,])?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_OTHER_MARK = {".": ",", ",": "."}
_MISSING = frozenset(
    ["", "nd", "na", "nan", "nc", "nm", "nr", "null", "none", "neant", "nonmesure", "nonmesuree", "sansobjet", "so"]
)
_ANGLE = re.compile(
    r"([-+NSEWO]?)\s*([0-9]{1,3})(?:\s*[°:º˚D]\s*|\s+)([0-5]?[0-9](?:[.,][0-9]+)?)\s*[':M]?"
    r"\s*(?:(?<=[':M ])([0-5]?[0-9](?:[.,][0-9]+)?)\s*(?:\"|''|(?<=[0-9])S(?=\s*[NSEWO]))?)?\s*([NSEWO]?)"
)
_RANGE = re.compile(
    r"(?:(?:from|de|da|von)\s*)?([0-9][0-9.,]*)\s*(m|ft)?\s*(?:[-–—−÷/]|->|→|to|a|bis)\s*([0-9][0-9.,]*)\s*(m|ft)?"
)
_HOLD_TIME = re.compile(r"(1|2|15|30|60|120)\s*(s|sec|secs|seg|sek|min|mn|['′’\"″]{1,2})?\.?", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(r"""([0-9]{1,3})'(?:[ -]*([0-9]{1,2}(?:\.[0-9]+)?) ?(?:"|''))?""")
_PRIMES = str.maketrans({**dict.fromkeys("′’‘´`", "'"), **dict.fromkeys("″”“", '"'), "−": "-"})
_DECIMAL_ANGLE = re.compile(r"(?=.*[NSEWO])([NSEWO]?)\s*([0-9]{1,3}(?:[.,][0-9]+)?)\s*°?()()\s*([NSEWO]?)")


class Numeral(NamedTuple):
    digits: str
    """The digits, with the sign and exponent and without grouping. The decimal mark, sure or not, is a dot."""
    mark: str | None = None
    """The decimal mark that its writer uses, if this number shows it."""
    doubtful_mark: str | None = None
    """The mark in a number such as 1,240, which may be decimal or may group thousands."""
    is_grouped: bool = False
    unit: str | None = None
    is_lower_bound: bool = False

    @property
    def last_place(self) -> float:
        """The size of its last digit."""
        mantissa, _, exponent = self.digits.lower().partition("e")
        return float(f"1e{int(exponent or 0) - len(mantissa.partition('.')[2])}")

    def value(self, decimal_mark: str | None) -> float:
        groups = self.doubtful_mark not in (None, decimal_mark)
        return float(self.digits.replace(".", "") if groups else self.digits)


def read_numeral(cell: str) -> Numeral | None:
    if len(cell) > _LONGEST:
        return None
    if "'" in cell and (length := _FEET_AND_INCHES.fullmatch(cell)):
        return Numeral(f"{int(length[1]) + float(length[2] or 0) / 12:.6f}", unit="ft")
    found = _CELL.fullmatch(cell if cell.isascii() else cell.translate(_LOOKALIKES))
    if not found:
        return None
    bound, sign, body, exponent, unit = found.groups()
    mark = doubtful_mark = grouped = None
    if not exponent and _EITHER.fullmatch(body):
        doubtful_mark = body[-4]
    elif ungrouped := _UNGROUPED.fullmatch(body):
        mark = ungrouped[1] or ungrouped[2]
    elif grouped := _GROUPED.fullmatch(body):
        mark = grouped[2] or _OTHER_MARK.get(grouped[1])
        body = body.replace(grouped[1], "")
    else:
        return None
    digits = sign + body.replace(",", ".") + (exponent or "")
    return Numeral(digits, mark, doubtful_mark, bool(grouped), unit, bool(bound))


def rounded(value: float) -> float:
    """The value without the noise of a change of unit: 9.2 bar is 920 kPa, not 919.9999999999999."""
    return float(f"{value:.12g}")


def is_number(cell: str) -> bool:
    """Whether the cell is a number, with or without a unit. "30 s volume" is not a number."""
    numeral = read_numeral(cell) if cell[:1] in "0123456789+-−.,>≥" else None
    return numeral is not None and (numeral.unit is None or len(numeral.unit) < 3 or is_unit(numeral.unit))


def is_hold_time(cell: str) -> bool:
    return bool(_HOLD_TIME.fullmatch(cell))


def is_value(cell: str) -> bool:
    """A number, but not a heading such as "60 s"."""
    return is_number(cell) and (cell.isdecimal() or not is_hold_time(cell))


@lru_cache(maxsize=1024)
def is_missing(cell: str) -> bool:
    """Whether the cell says that there is no value: "-", "n.d.", "N/A" and the like."""
    return cell == "\\N" or re.sub(r"[-–—−_./\\?#\s]", "", fold(cell)) in _MISSING


def read_range(cell: str) -> tuple[str, str] | None:
    """The two ends of "0,4 - 6" or "from 2 to 5 m", each with the unit."""
    found = len(cell) <= _LONGEST and _RANGE.fullmatch(fold(cell))
    return (
        (f"{found[1]} {found[2] or found[4] or ''}".strip(), f"{found[3]} {found[4] or ''}".strip()) if found else None
    )


def read_sexagesimal(cell: str) -> float | None:
    """Degrees from 45°45'35"N, -3:24:10.5 or 4.9187 W."""
    text = cell.upper().translate(_PRIMES)
    found = len(cell) <= _LONGEST and (_ANGLE.fullmatch(text) or _DECIMAL_ANGLE.fullmatch(text))
    if not found:
        return None
    before, *parts, after = found.groups()
    size = sum(float(part.replace(",", ".")) / 60**index for index, part in enumerate(parts) if part)
    return -size if {before, after} & {"-", "S", "W", "O"} else size
