"""The inputs of an embedded wall."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.design.limits import require
from ....pmt_core.design.walls.options import PASSIVE_RULES, SPRING_RULES, PassiveSafety
from ....pmt_core.language import marked
from ....pmt_core.quantities import beam as qb
from ....pmt_core.quantities import walls as qw
from ...framework.design.inputs import Choice, Input, Number, Switch, Values

if TYPE_CHECKING:
    from ....pmt_core.design.walls.wall import Wall

_ANCHOR_INPUTS = {
    "DEPTH": (qw.ANCHOR_DEPTHS, marked("Of an anchor or a strut, below the top of the wall. Empty is none.")),
    "STIFFNESS": (
        qw.ANCHOR_STIFFNESSES,
        marked("Horizontal, for each metre of wall: EA·cos²(inclination)/(free length × spacing)."),
    ),
    "PRELOAD": (qw.ANCHOR_PRELOADS, marked("Its horizontal force when it is stressed and locked. Empty is none.")),
    "CAPACITY": (qw.ANCHOR_CAPACITIES, marked("The horizontal force at which it yields. Empty never yields.")),
}
_NUMBERS = range(1, len(qw.ANCHOR_DEPTHS) + 1)
_RANKINE = marked("Empty takes Rankine's, for a smooth wall and level ground.")

INPUTS: tuple[Input, ...] = (
    Choice(
        "METHOD",
        q.METHOD,
        marked("The slope of the springs. Above the excavation FHWA's are always conventional."),
        SPRING_RULES,
    ),
    Number("HEIGHT", qw.RETAINED_HEIGHT, marked("From the boring's ground level down to the excavation."), 4.0),
    Number("EMBEDMENT", qw.EMBEDMENT, marked("From the excavation down to the toe."), 6.0),
    Switch(
        "SIZE_EMBEDMENT",
        qw.SIZE_EMBEDMENT,
        marked("Gives each wall the embedment that it requires, and at least 1 m, in place of the one above."),
    ),
    Number("STIFFNESS", qw.WALL_STIFFNESS, marked("EI for each metre of wall. Empty takes 100,000, with a warning.")),
    Number(
        "FRICTION_ANGLE",
        q.FRICTION_ANGLE,
        marked("Drained, for the strata that have none of their own. Empty takes 30°, with a warning."),
    ),
    Number("SURCHARGE", qw.SURCHARGE, marked("Uniform, over all the retained ground."), 0.0),
    Number("WATER_BEHIND", qw.WATER_BEHIND, marked("Below the top of the wall. Empty takes the boring's.")),
    Number(
        "WATER_IN_FRONT",
        qw.WATER_IN_FRONT,
        marked("Below the top of the wall. Empty takes the water behind, pumped down to the excavation."),
    ),
    *(
        Number(f"ANCHOR_{number}_{key}", quantities[number - 1], help_text, None, number > 1)
        for number in _NUMBERS
        for key, (quantities, help_text) in _ANCHOR_INPUTS.items()
    ),
    Number(
        "PASSIVE_FACTOR", qw.PASSIVE_FACTOR, marked("For the required embedment alone. The springs have none."), 1.5
    ),
    Choice(
        "PASSIVE_SAFETY",
        qw.PASSIVE_SAFETY,
        marked("NF P94-282 asks 1.89 of a permanent wall, and 1.485 of a temporary wall and of every earlier stage."),
        {
            PassiveSafety.GIVEN: marked("The safety factor that is given"),
            PassiveSafety.PERMANENT: marked("NF P94-282: permanent wall"),
            PassiveSafety.TEMPORARY: marked("NF P94-282: temporary wall"),
        },
    ),
    Number(
        "ALLOWABLE_DEFLECTION",
        qb.ALLOWABLE_DEFLECTION,
        marked("If it is empty, over 50 mm or 1 % of the retained height is in doubt, and over 10 % fails."),
    ),
    Number("MOMENT_RESISTANCE", qw.WALL_RESISTANCE, marked("Empty leaves it unchecked.")),
    Choice(
        "PASSIVE",
        qw.PASSIVE_RULE,
        marked("Ménard's can be many times the classical limit, and holds for short-term loads only."),
        PASSIVE_RULES,
        advanced=True,
    ),
    Number("ACTIVE_COEFFICIENT", qw.ACTIVE_COEFFICIENT, _RANKINE, None, True),
    Number("AT_REST_COEFFICIENT", qw.AT_REST_COEFFICIENT, marked("Empty takes 1 − sin φ′."), None, True),
    Number("PASSIVE_COEFFICIENT", qw.PASSIVE_COEFFICIENT, _RANKINE, None, True),
    Number("PASSIVE_DIVISOR", qw.PASSIVE_DIVISOR, marked("Empty takes it from the soil and each test."), None, True),
    Number(
        "CORRECTED_EMBEDMENT",
        qw.CORRECTED_EMBEDMENT,
        marked("h in Ménard's modulus, as read from FHWA figure 59. Empty takes the embedment."),
        None,
        True,
    ),
    Number("ACTIVE_MOVEMENT", qw.ACTIVE_MOVEMENT, marked("Empty takes 0.05 % of the retained height."), None, True),
    Number("PASSIVE_MOVEMENT", qw.PASSIVE_MOVEMENT, marked("Empty takes 0.5 % of the retained height."), None, True),
    Number("ALPHA", q.ALPHA, marked("One value for all the ground. Empty takes each stratum's own."), None, True),
    Number(
        "SUBGRADE_MODULUS",
        qw.SUBGRADE_MODULUS,
        marked("Your own spring constant, on both faces and over the whole wall. Empty takes the method's springs."),
        None,
        True,
    ),
    Number("OVERDIG", qw.OVERDIG, marked("The ground is dug this far below an anchor before it is placed."), 0.5, True),
)


def wall_of(values: Values) -> Wall:
    from ....pmt_core.design.walls.wall import Anchor, Wall

    anchors = []
    for number in _NUMBERS:
        depth, stiffness, preload, capacity = parts = [values[f"ANCHOR_{number}_{key}"] for key in _ANCHOR_INPUTS]
        if any(part is not None for part in parts):
            require(qw.ANCHOR_DEPTHS[number - 1], depth)
            anchors.append(Anchor(number, depth, stiffness, preload or 0.0, capacity))
    others = {key.lower(): value for key, value in values.items() if not key.startswith("ANCHOR_")}
    return Wall(springs=others.pop("method"), anchors=tuple(anchors), **others)
