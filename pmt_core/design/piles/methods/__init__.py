"""The methods for a pile's resistance. Each is one module, whose `METHOD` is a subclass of `PileMethod`.

Scripts choose a method by its index, so a new one goes at the end.
"""

from ....language import marked

METHODS = {
    "nf_p94_262": marked("NF P94-262"),
    "fascicule_62": marked("Fascicule 62"),
    "fhwa": marked("FHWA"),
    "menard": marked("Ménard"),
}
DEFAULT_METHOD = next(iter(METHODS))
