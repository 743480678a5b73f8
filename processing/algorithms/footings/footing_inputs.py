"""The inputs that the algorithms for footings and rafts share, and the core's description of a footing from them."""

from __future__ import annotations

import math
from enum import Enum, auto
from typing import TYPE_CHECKING

from ....pmt_core import quantities as q
from ....pmt_core.design.footings.methods import DEFAULT_METHOD, METHODS
from ....pmt_core.design.limit_state import LimitState
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.quantities import footings as f
from ...framework.design.inputs import Choice, Number, Switch, Values
from ..load_inputs import actions_of

if TYPE_CHECKING:
    from ....pmt_core.design.footings.case import FootingCase
    from ....pmt_core.design.footings.footing import Footing

OTHER_LOADS = "OTHER_LOADS"
"""The key under which a row's values hold the loads round it."""


class Shape(Enum):
    RECTANGLE = auto()
    STRIP = auto()
    CIRCLE = auto()


METHOD = Choice(
    "METHOD",
    q.METHOD,
    marked("FHWA and Ménard use a stand-in for their chart of the bearing factor, unless you give your own."),
    METHODS,
)
SHAPE = Choice(
    "SHAPE",
    f.SHAPE,
    marked("A circle's width is its diameter. The loads on a strip are for each metre of its length."),
    {Shape.RECTANGLE: marked("Rectangle"), Shape.STRIP: marked("Strip"), Shape.CIRCLE: marked("Circle")},
)
WIDTH = Number("WIDTH", f.WIDTH, marked("The shorter side, or the diameter."), 2.0)
LENGTH = Number("LENGTH", f.LENGTH, marked("Of a rectangle. Empty gives a square."))
DEPTH = Number("DEPTH", f.DEPTH, marked("Below the ground at the boring."), 1.0)
LEVEL = Number(
    "LEVEL",
    f.LEVEL,
    marked("An elevation, which takes the place of the depth. If the ground is cut down, give the excavation too."),
    advanced=True,
)
LOAD = Number(
    "LOAD",
    f.LOAD,
    marked("At the base, with the weight of the footing and its backfill. Empty gives what the ground allows."),
)
ADD_WEIGHT = Switch(
    "ADD_WEIGHT",
    f.ADD_WEIGHT,
    marked(
        "For a column's load alone: the weight of the ground that the footing replaces is added. It is factored only "
        "as part of a permanent load."
    ),
)
LIMIT_STATE = Choice(
    "LIMIT_STATE",
    f.LIMIT_STATE,
    marked("Of the single load, which you have factored. It sets the factor of safety and the limit on eccentricity."),
    {
        LimitState.PERMANENT: marked("Service, quasi-permanent"),
        LimitState.CHARACTERISTIC: marked("Service, characteristic"),
        LimitState.ULS: marked("Ultimate"),
        LimitState.ACCIDENTAL: marked("Accidental"),
    },
)
SERVICE_LOAD = Number("SERVICE_LOAD", f.SERVICE_LOAD, marked("Give it when the load is a factored one."), advanced=True)
SETTLEMENT_LIMIT = Number(
    "SETTLEMENT_LIMIT", f.SETTLEMENT_LIMIT, marked("With a design life, it applies to the settlement at its end.")
)
LOAD_AND_SLOPE = (
    Number(
        "SHEAR",
        f.SHEAR,
        marked(
            "The resultant, taken across the width. Positive is towards a slope, and the way of the eccentricity. "
            "Beside a permanent load, give it unfactored."
        ),
        advanced=True,
    ),
    Number("INCLINATION", f.INCLINATION, marked("From the vertical, in place of a horizontal load."), advanced=True),
    Number("ECCENTRICITY", f.ECCENTRICITY, marked("The moment at the base over the vertical load."), advanced=True),
    Number("SLOPE", f.SLOPE, marked("From the horizontal, of ground that falls away from the footing."), advanced=True),
    Number(
        "SLOPE_DISTANCE",
        f.SLOPE_DISTANCE,
        marked("From the footing's edge to the face of the slope, at the level of the base."),
        advanced=True,
    ),
)
REDUCTIONS = (
    Number(
        "ECCENTRICITY_ALONG", f.ECCENTRICITY_ALONG, marked("The moment at the base over the vertical load."), None, True
    ),
    Number(
        "EQUIVALENT_SLOPE",
        f.EQUIVALENT_SLOPE,
        marked("β′ of FHWA figure 25. The FHWA and Ménard methods need it near a slope."),
        advanced=True,
    ),
    Choice(
        "BEHAVIOUR",
        f.BEHAVIOUR,
        marked("For the French reductions, and for undrained sliding. Empty takes only clay as cohesive."),
        {True: marked("Cohesive"), False: marked("Frictional")},
        None,
        advanced=True,
    ),
    Number("REDUCTION", f.GIVEN_REDUCTION, marked("From 0 to 1, in place of the method's."), advanced=True),
    Number("GAP", f.GAP, marked("A gap of less than the width limits the bearing factor."), advanced=True),
)
STABILITY = (
    Number(
        "SERVICE_ECCENTRICITY",
        f.SERVICE_ECCENTRICITY,
        marked("Of the quasi-permanent load. Empty takes that of the factored load."),
        advanced=True,
    ),
    Number(
        "SERVICE_ECCENTRICITY_ALONG",
        f.SERVICE_ECCENTRICITY_ALONG,
        marked("Of the quasi-permanent load. Empty takes that of the factored load."),
        advanced=True,
    ),
    Number(
        "FRICTION_ANGLE",
        f.BASE_FRICTION,
        marked("For drained sliding. Empty derives it from the test under the base."),
        advanced=True,
    ),
    Number(
        "UNDRAINED_STRENGTH",
        f.BASE_STRENGTH,
        marked("For undrained sliding. Empty derives it from the test under the base, in cohesive ground."),
        advanced=True,
    ),
    Switch(
        "SMOOTH_BASE",
        f.SMOOTH_BASE,
        marked("For a precast footing, which slides at two thirds of the friction angle."),
        advanced=True,
    ),
)
GROUND = (
    Number(
        "EXCAVATION",
        f.EXCAVATION,
        marked("Embedment is counted from its floor, and the ground reloads up to the weight that was removed."),
        advanced=True,
    ),
    Switch(
        "SOFTENED",
        f.SOFTENED,
        marked("Takes 20 % off the limit pressure for 2 m under the floor, for sensitive soil that is left open."),
        advanced=True,
    ),
    Number(
        "BACKFILL_LIMIT",
        f.BACKFILL_LIMIT,
        marked("For the embedment, in place of the ground above the base. Ménard gives 0.1 to 0.4 MPa."),
        advanced=True,
    ),
    Number("BEARING_FACTOR", f.GIVEN_FACTOR, marked("Read from a chart, in place of the method's."), advanced=True),
    Number("ALPHA", f.GIVEN_ALPHA, marked("For all the ground, in place of the table's."), advanced=True),
    Switch(
        "SOFT_LAYERS",
        f.SOFT_LAYERS,
        marked("A layer four times softer than the ground above is compressed apart, if that settles more."),
        True,
        advanced=True,
    ),
)
LIFE = (
    Number("LIFE", f.LIFE, marked("Also gives the settlement after this time, by Briaud's rule."), advanced=True),
    Number(
        "CREEP_EXPONENT",
        q.CREEP_EXPONENT,
        marked("For the design life. Empty takes it from the tests' long holds."),
        advanced=True,
    ),
)


def footing_of(values: Values) -> Footing:
    """Only a rectangle has a length."""
    from ....pmt_core.design.footings.footing import Footing

    shape, width = values["SHAPE"], values["WIDTH"]
    length = width if values.get("LENGTH") is None or shape is Shape.CIRCLE else values["LENGTH"]
    return Footing(width, math.inf if shape is Shape.STRIP else length, values["DEPTH"], shape is Shape.CIRCLE)


def footing_case(values: Values) -> FootingCase:
    """An input that the algorithm does not have counts as empty."""
    from ....pmt_core.design.footings.case import FootingCase, Interface, Loading, Surroundings

    get = values.get
    if get("CREEP_EXPONENT") is not None and get("LIFE") is None:
        raise CalculationError(tr("A creep exponent is given, but no design life."))
    actions = actions_of(values)
    return FootingCase(
        footing=footing_of(values),
        loading=Loading(
            vertical=None if actions else get("LOAD"),
            horizontal=get("SHEAR"),
            inclination=get("INCLINATION"),
            eccentricity=get("ECCENTRICITY") or 0.0,
            eccentricity_along=get("ECCENTRICITY_ALONG") or 0.0,
            service=None if actions else get("SERVICE_LOAD"),
            adds_weight=bool(get("ADD_WEIGHT")),
            limit_state=get("LIMIT_STATE") or LimitState.PERMANENT,
            service_eccentricity=get("SERVICE_ECCENTRICITY"),
            service_eccentricity_along=get("SERVICE_ECCENTRICITY_ALONG"),
            actions=actions,
        ),
        surroundings=Surroundings(
            slope=get("SLOPE"),
            slope_distance=get("SLOPE_DISTANCE"),
            equivalent_slope=get("EQUIVALENT_SLOPE"),
            gap=get("GAP"),
            floor=get("EXCAVATION") or 0.0,
            is_softened=bool(get("SOFTENED")),
            backfill_limit=get("BACKFILL_LIMIT"),
        ),
        method=get("METHOD") or DEFAULT_METHOD,
        level=get("LEVEL"),
        is_cohesive=get("BEHAVIOUR"),
        interface=Interface(get("FRICTION_ANGLE"), get("UNDRAINED_STRENGTH"), bool(get("SMOOTH_BASE"))),
        bearing_factor=get("BEARING_FACTOR"),
        reduction=get("REDUCTION"),
        alpha=get("ALPHA"),
        treats_soft_layers_apart=bool(get("SOFT_LAYERS")),
        settlement_limit=get("SETTLEMENT_LIMIT"),
        life=get("LIFE"),
        creep_exponent=get("CREEP_EXPONENT"),
        neighbours=get(OTHER_LOADS),
    )
