"""The words that cells use for the data model's enumerations."""

from __future__ import annotations

import re

from ....terms import CalibrationKind, Instrument
from ....text import fold
from .headings import key_of
from .numerals import is_missing

PROGRAM = "Pressuremeter for QGIS"  # untranslated

_CALIBRATIONS = {  # untranslated
    CalibrationKind.MEMBRANE: r"etalonnage|\bmembrane\b|inertie|pressure.?loss|^air$|calib.*\bair\b|\bair\b.*calib",
    CalibrationKind.SYSTEM: r"calibrage|volume.?loss|^(systeme?|tube)$|calib.*(tube|system)|(tube|system).*calib",
}
# The first match counts: a "self-boring Ménard" probe is self-boring.
_INSTRUMENTS = {  # untranslated
    Instrument.SELF_BORING: r"self.?bor|autofor|sbp|\bpaf\b|camkometer",
    Instrument.PUSHED: r"push|driven|displacement|pencel|\bcone\b|\b(pip|cpm|fdp|rpm)\b",
    Instrument.DILATOMETER: r"dilatomet|hpd",
    Instrument.PREBORED: r"pre.?bored|pre.?for|menard|texam|\b(mpm|pbp)\b",
}


def calibration_named(text: str) -> CalibrationKind | None:
    words = fold(text[:200]).replace("_", " ").strip()
    kinds = [kind for kind, pattern in _CALIBRATIONS.items() if re.search(pattern, words)]
    return kinds[0] if len(kinds) == 1 else None


def instrument_named(text: str) -> Instrument | None:
    if is_missing(text):
        return None
    words = fold(text)
    return next((kind for kind, pattern in _INSTRUMENTS.items() if re.search(pattern, words)), Instrument.OTHER)


def says_yes(text: str) -> bool | None:
    """None if the text is neither yes nor no. An empty cell is no."""
    key = key_of(text)
    if key in ("1", "y", "yes", "true", "x", "oui", "vrai"):
        return True
    return False if key in ("", "0", "n", "no", "false", "non", "faux") else None
