"""The values of a test, in the groups in which tables show them. Each group gives an attribute's quantity."""

from .derived import Derived
from .result import VALUES, declarations

_DERIVED = declarations(Derived)
_BOUNDS = {one.bound_attribute for one in VALUES.values()}

DECLARATIONS = {**VALUES, **_DERIVED}
MAIN = {name: one.quantity for name, one in VALUES.items() if one.is_main}
LOWER_BOUNDS = {name: one.quantity for name, one in VALUES.items() if name in _BOUNDS}
DETAILS = {name: one.quantity for name, one in VALUES.items() if not one.is_main and name not in _BOUNDS}
DERIVED = {name: one.quantity for name, one in _DERIVED.items()}
