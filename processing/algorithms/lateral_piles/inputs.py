"""The inputs of a laterally loaded pile."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.design.lateral_piles.options import LINEAR_RULES, METHODS, Duration
from ....pmt_core.language import marked
from ....pmt_core.quantities import beam as qb
from ....pmt_core.quantities import lateral_piles as ql
from ...framework.design.inputs import Choice, Input, Number, Switch, Values

if TYPE_CHECKING:
    from ....pmt_core.design.lateral_piles.pile import LateralPile

METHOD = Choice(
    "METHOD",
    q.METHOD,
    marked(
        "How the p-y curves are made. Briaud–Smith–Meyer needs the tests' readings, and is best with a reload loop. "
        "Linear springs and Imai's method suit working loads only."
    ),
    METHODS,
)
SPRING_RULE = Choice(
    "SPRING_RULE",
    ql.SPRING_RULE,
    marked("How each test gives its spring constant, when the method is linear springs."),
    LINEAR_RULES,
    advanced=True,
)

_ATTRIBUTES = {"DIAMETER": "width", "STIFFNESS": "given_stiffness", "SQUARE": "is_square", "DISPLACEMENT": "displaces"}
INPUTS: tuple[Input, ...] = (
    METHOD,
    Number("DIAMETER", ql.DIAMETER, marked("Across the direction of the load."), 0.6),
    Number("LENGTH", ql.EMBEDDED_LENGTH, marked("From the boring's ground level to the tip."), 10.0),
    Number("STIFFNESS", ql.STIFFNESS, marked("EI. Empty takes a solid section of uncracked concrete, with a warning.")),
    Number("SHEAR", ql.HEAD_SHEAR, marked("The horizontal load. It is used as it is, with no factor."), 100.0),
    Number("MOMENT", ql.HEAD_MOMENT, marked("Positive if it turns the head as a positive shear above it would."), 0.0),
    Number("AXIAL_LOAD", ql.AXIAL_LOAD, marked("Positive in compression, and taken as the same at every depth."), 0.0),
    Number("FREE_LENGTH", ql.FREE_LENGTH, marked("From the ground up to the head, where the loads act."), 0.0),
    Number(
        "FIXITY",
        ql.FIXITY,
        marked("0 is a free head, and 1 a head that cannot turn. Between them, the share of a fixed head's moment."),
        0.0,
    ),
    Choice(
        "DURATION",
        ql.DURATION,
        marked("A lasting load halves the slope. An accidental load may go on to the limit pressure."),
        {
            Duration.SHORT: marked("Short-term"),
            Duration.LASTING: marked("Lasting"),
            Duration.ACCIDENTAL: marked("Accidental"),
        },
    ),
    Number(
        "ALLOWABLE_DEFLECTION",
        qb.ALLOWABLE_DEFLECTION,
        marked("If it is empty, a deflection over 50 mm or a tenth of the width is in doubt."),
    ),
    Number("MOMENT_RESISTANCE", ql.MOMENT_RESISTANCE, marked("Empty leaves it unchecked.")),
    Number("SAFETY_FACTOR", ql.SAFETY_FACTOR, marked("The ultimate load is divided by it in the check."), 1.0, True),
    Number(
        "ROTATION_STIFFNESS", ql.ROTATION_STIFFNESS, marked("A spring at the head, in place of a fixity."), None, True
    ),
    Number("LOWER_STIFFNESS", ql.LOWER_STIFFNESS, marked("For a pile whose section changes."), None, True),
    Number(
        "STIFFNESS_DEPTH",
        ql.STIFFNESS_DEPTH,
        marked("Below the ground. It is negative in the free length."),
        None,
        True,
    ),
    Switch("SQUARE", ql.IS_SQUARE, marked("It sets Briaud, Smith and Meyer's shape factors."), False, True),
    Switch(
        "DISPLACEMENT",
        ql.DISPLACES,
        marked("Driven and closed-ended. Briaud's and FHWA's springs then come from the reloading alone."),
        False,
        True,
    ),
    SPRING_RULE,
    Number(
        "SPRING_CONSTANT",
        ql.SPRING_CONSTANT,
        marked("For linear springs: one value, in place of the rule."),
        None,
        True,
    ),
    Number("ALPHA", q.ALPHA, marked("One value for all the ground. Empty takes each stratum's own."), None, True),
    Number(
        "SURFACE_FACTOR",
        ql.SURFACE_FACTOR,
        marked(
            "ψ above the pile's critical depth, as read from the chart. Empty takes 0.5 at the surface, rising to 1."
        ),
        None,
        True,
    ),
    Number(
        "CRITICAL_DEPTH", ql.CRITICAL_DEPTH, marked("Empty takes the method's rule. Zero reduces nothing."), None, True
    ),
    Number(
        "PROBE_FACTOR",
        ql.PROBE_FACTOR,
        marked("χ for tests above the probe's critical depth, as read from the chart. Empty takes 1, which is safe."),
        None,
        True,
    ),
    Number(
        "PROBE_DIAMETER",
        ql.PROBE_DIAMETER,
        marked("For Imai's method and for χ. Empty takes it from the cell's volume and length, or else 60 mm."),
        None,
        True,
    ),
    Number(
        "AVERAGING_DEPTH",
        ql.AVERAGING_DEPTH,
        marked("For the closed forms and Imai's method. Empty finds it from the pile's stiffness."),
        None,
        True,
    ),
    Number(
        "BASE_STRENGTH",
        ql.BASE_STRENGTH,
        marked(
            "For Briaud–Smith–Meyer. Empty takes it from the curve under the tip, under a rigid or stubby pile only."
        ),
        None,
        True,
    ),
)


def pile_of(values: Values) -> LateralPile:
    from ....pmt_core.design.lateral_piles.pile import LateralPile

    return LateralPile(**{_ATTRIBUTES.get(key, key.lower()): value for key, value in values.items()})
