"""The user's display setting."""

from qgis.core import QgsSettings

from ..pmt_core.quantities import UnitSystem

_UNITS = "pressuremeter/units"


def display_units() -> UnitSystem:
    return UnitSystem.US if QgsSettings().value(_UNITS) == UnitSystem.US.value else UnitSystem.SI


def set_display_units(units: UnitSystem) -> None:
    QgsSettings().setValue(_UNITS, units.value)
