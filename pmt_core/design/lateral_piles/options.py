"""The choices that a laterally loaded pile offers. QGIS loads this module when it starts, so it must stay light.

A rule is listed by the name of its module in `methods/`, with its title. Scripts choose an option by its place in the
list, so a new one goes at the end.
"""

from __future__ import annotations

from enum import Enum, auto

from ...language import marked

METHODS = {
    "nf_p94_262": marked("NF P94-262"),
    "briaud": marked("Briaud–Smith–Meyer"),
    "menard": marked("Ménard's bilinear curve"),
    "linear": marked("Linear springs"),
    "imai": marked("Imai"),
}
LINEAR_RULES = {
    "linear_fhwa": marked("FHWA: first-load and reload moduli"),
    "linear_texam": marked("Briaud: 2.3 times the modulus"),
    "linear_briaud": marked("Briaud–Smith–Meyer, simplified"),
    "linear_menard": marked("Ménard–Gambin"),
}
DEFAULT_METHOD, DEFAULT_LINEAR_RULE = next(iter(METHODS)), next(iter(LINEAR_RULES))


class Duration(Enum):
    SHORT = auto()
    LASTING = auto()
    ACCIDENTAL = auto()
