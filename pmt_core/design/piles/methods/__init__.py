"""The methods for a pile's resistance. Each is one module, whose `METHOD` is a subclass of `PileMethod`.

Scripts choose a method by its index, so a new one goes at the end.
"""

from ....language import marked
from ..kinds import Option

METHODS = (
    NF_P94_262 := Option(marked("NF P94-262"), f"{__name__}.nf_p94_262"),
    FASCICULE_62 := Option(marked("Fascicule 62"), f"{__name__}.fascicule_62"),
    FHWA := Option(marked("FHWA"), f"{__name__}.fhwa"),
    MENARD := Option(marked("Ménard"), f"{__name__}.menard"),
)
