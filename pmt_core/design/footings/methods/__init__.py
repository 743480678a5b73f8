"""The standards for footings and rafts, each in its own module. QGIS reads this list when it starts."""

from ....language import marked

METHODS = {
    "nf_p94_261": marked("NF P94-261"),
    "fascicule_62": marked("Fascicule 62"),
    "fhwa": marked("FHWA"),
    "menard": marked("Ménard"),
}
"""The name of each module, and its title. Scripts choose a method by its place here, so add a new one at the end."""

DEFAULT_METHOD = next(iter(METHODS))
