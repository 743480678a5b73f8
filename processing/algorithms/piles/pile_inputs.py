"""The inputs that the algorithms of axially loaded piles share, and the case that they describe."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from ....pmt_core import quantities as q
from ....pmt_core.design.limit_state import LimitState
from ....pmt_core.design.piles.kinds import BORING_TECHNIQUES, PILE_TYPES, Section
from ....pmt_core.design.piles.methods import METHODS
from ....pmt_core.language import marked
from ....pmt_core.quantities import piles as pq
from ...framework.design.inputs import Choice, Input, Number, Switch, Text, Values
from ..load_inputs import actions_of

if TYPE_CHECKING:
    from ....pmt_core.design.piles.case import PileCase

Built = TypeVar("Built")
SERVICE_STATES = {state: state.value for state in (LimitState.PERMANENT, LimitState.CHARACTERISTIC)}
STATES = {**SERVICE_STATES, **{state: state.value for state in (LimitState.ULS, LimitState.ACCIDENTAL)}}


def advanced(key: str, quantity: q.Quantity, help_text: str) -> Number:
    return Number(key, quantity, help_text, None, True)


PILE: tuple[Input, ...] = (
    Choice(
        "METHOD",
        q.METHOD,
        marked("NF P94-262 is the current French standard. Fascicule 62 came before it, and Ménard's rules first."),
        METHODS,
    ),
    Choice(
        "PILE_TYPE",
        pq.PILE_TYPE,
        marked("The categories of NF P94-262. In a field or a script, give the category less one."),
        {kind: kind.title for kind in PILE_TYPES},
        1,
    ),
    Choice(
        "SECTION",
        pq.SECTION,
        marked("An open tube goes with category 13, an H with 14 or 15, and a barrette with 1, 2 or 5."),
        {section: section.value for section in Section},
    ),
    Number("DIAMETER", pq.DIAMETER, marked("Or a square's side, an H's flange width, or a barrette's thickness."), 0.6),
)
LENGTH = Number("LENGTH", pq.PILE_LENGTH, marked("From the cut-off to the tip."), 10.0)
LOAD_HELP = marked(
    "Positive in compression and negative in tension, already factored for the limit state below. Only FHWA takes "
    "off the pile's own weight: with the other methods, include it."
)
LIMIT_STATE = Choice(
    "LIMIT_STATE",
    pq.LIMIT_STATE,
    marked("The load is checked at this limit state alone. FHWA and Ménard have one safe load, for working loads."),
    STATES,
)
SECOND_LOAD: tuple[Input, ...] = (
    Number("SECOND_LOAD", pq.OTHER_LOAD, marked("Another load to check, such as the factored load or an uplift.")),
    Choice("SECOND_LIMIT_STATE", pq.OTHER_LIMIT_STATE, marked("Empty means the fundamental ULS."), STATES, None),
)
DETAILS: tuple[Input, ...] = (
    Number(
        "CUT_OFF_DEPTH",
        pq.CUT_OFF_DEPTH,
        marked(
            "Of the head, negative above the ground. Empty means at the ground. Ground above it counts for nothing."
        ),
    ),
    Number("CUT_OFF_LEVEL", pq.CUT_OFF_LEVEL, marked("In place of the depth. The borings need a ground level.")),
    Number("NO_FRICTION", pq.NO_FRICTION, marked("From the head down, for a sleeve or for disturbed ground.")),
    Text(
        "FRICTION",
        pq.OWN_FRICTION,
        marked(
            "In place of the method's, for a soil or a range of depths, at all borings or at one: \"clay = 40; "
            '3 to 5.5 = 0; SP2: marl = 150". A later entry overrides an earlier one.'
        ),
    ),
    advanced("BREADTH", pq.BREADTH, marked("Empty makes an H as deep as it is wide. A barrette needs it.")),
    advanced(
        "STEEL_THICKNESS", pq.STEEL_THICKNESS, marked("Of a tube's wall, or an H's web and flanges. Empty means 12.")
    ),
    advanced("TIP_AREA", pq.TIP_AREA, marked("Empty takes the area that the section encloses.")),
    advanced("PERIMETER", pq.PERIMETER, marked("Empty takes the outside of a tube, and all round the steel of an H.")),
    advanced("MATERIAL_AREA", pq.MATERIAL_AREA, marked("For weight and stiffness. Empty takes it from the section.")),
    advanced("UNIT_WEIGHT", pq.PILE_UNIT_WEIGHT, marked("For FHWA. Empty means 25 for concrete and 77 for steel.")),
    Switch("VIBRATED", pq.IS_VIBRATED, marked("NF P94-262 then takes 0.7 of qs and half of kp."), False, True),
    Choice(
        "MICROPILE_BORING",
        pq.MICROPILE_BORING,
        marked("For categories 17 and 18 in NF P94-262. Empty means bored dry."),
        {kind: kind.title for kind in BORING_TECHNIQUES},
        None,
        True,
    ),
    advanced("BEARING_FACTOR", pq.GIVEN_FACTOR, marked("In place of the method's, with no reduction for embedment.")),
    advanced("TIP_SHARE", pq.TIP_SHARE, marked("From 0 to 1, in place of the method's. With 0 the shaft alone bears.")),
    advanced("MODEL_FACTOR", pq.MODEL_FACTOR, marked("For NF P94-262. Empty takes it from the pile and the soil.")),
    advanced(
        "TENSION_MODEL_FACTOR",
        pq.TENSION_MODEL_FACTOR,
        marked("For NF P94-262. Empty takes it from the pile and the soil."),
    ),
    Switch(
        "LOAD_TEST",
        pq.HAS_LOAD_TEST,
        marked("Without such a test, NF P94-262 limits the quasi-permanent tension to 0.15 of the friction."),
        False,
        True,
    ),
    advanced("DRIVING_FORCE", pq.DRIVING_FORCE, marked("Refusal is foreseen where the friction in clay reaches it.")),
    advanced("BELL_DIAMETER", pq.BELL_DIAMETER, marked("For a belled pier, by Ménard's method.")),
    advanced("BELL_HEIGHT", pq.BELL_HEIGHT, marked("For a belled pier, by Ménard's method.")),
    advanced("BELL_FACTOR", pq.BELL_FACTOR, marked("For a belled pier, by Ménard's method.")),
    advanced(
        "EXPANDED_BASE_DIAMETER",
        pq.EXPANDED_DIAMETER,
        marked("For a base that is rammed out, as a Franki pile's is, by Ménard's method. It is no bell."),
    ),
    advanced("STRIPPED_FACES", pq.STRIPPED_FACES, marked("How many of a pier's four faces are dug clear. For Ménard.")),
    advanced("UNSTRIPPED_HEIGHT", pq.UNSTRIPPED_HEIGHT, marked("Empty means that they are stripped down to the base.")),
)
CONE: tuple[Input, ...] = (
    advanced("TIP_DIAMETER", pq.TIP_DIAMETER, marked("Makes a driven pile conical, by Ménard's method.")),
    advanced("DENSIFICATION", pq.DENSIFICATION, marked("The piles' share of the ground's volume, up to 4 %.")),
)


def case_of(values: Values) -> PileCase:
    from ....pmt_core.design.piles.case import Bell, Cone, Load, PileCase, Stripping, combined_loads
    from ....pmt_core.design.piles.method import method_for
    from ....pmt_core.design.piles.own_friction import parse_frictions
    from ....pmt_core.design.piles.pile import Pile

    pile = Pile(
        kind=values["PILE_TYPE"],
        width=values["DIAMETER"],
        section=values["SECTION"],
        breadth=values["BREADTH"],
        given_thickness=values["STEEL_THICKNESS"],
        given_area=values["TIP_AREA"],
        given_perimeter=values["PERIMETER"],
        given_material_area=values["MATERIAL_AREA"],
        given_unit_weight=values["UNIT_WEIGHT"],
        is_vibrated=values["VIBRATED"],
        boring_technique=values["MICROPILE_BORING"],
        expanded_diameter=values["EXPANDED_BASE_DIAMETER"],
    )
    actions = actions_of(values)
    loads = (
        (None if actions else values["LOAD"], values["LIMIT_STATE"]),
        (values.get("SECOND_LOAD"), values.get("SECOND_LIMIT_STATE") or LimitState.ULS),
    )
    case = PileCase(
        pile=pile,
        method=values["METHOD"],
        loads=tuple(Load(force, state) for force, state in loads if force is not None),
        state=values["LIMIT_STATE"] or LimitState.PERMANENT,
        cut_off_depth=values["CUT_OFF_DEPTH"],
        cut_off_level=values["CUT_OFF_LEVEL"],
        no_friction=values["NO_FRICTION"] or 0.0,
        own_frictions=parse_frictions(values["FRICTION"] or ""),
        bearing_factor=values["BEARING_FACTOR"],
        tip_share=values["TIP_SHARE"],
        model_factor=values["MODEL_FACTOR"],
        tension_model_factor=values["TENSION_MODEL_FACTOR"],
        has_load_test=values["LOAD_TEST"],
        driving_force=values["DRIVING_FORCE"],
        bell=if_any(Bell, values["BELL_DIAMETER"], values["BELL_HEIGHT"], values["BELL_FACTOR"]),
        stripping=if_any(Stripping, values["STRIPPED_FACES"], values["UNSTRIPPED_HEIGHT"], last=0.0),
        cone=if_any(Cone, values.get("TIP_DIAMETER"), values.get("DENSIFICATION"), last=0.0),
    )
    # This refuses a pile that the method does not cover, before any boring is tried.
    method = method_for(case)
    return replace(case, loads=(*combined_loads(actions, method.HAS_ULTIMATE_STATES), *case.loads)) if actions else case


def if_any(kind: Callable[..., Built], *values: float | None, last: float | None = None) -> Built | None:
    """Builds `kind` from inputs that go together, or gives None if they are all empty.

    `last` stands in for an empty last input. The core refuses any other input that is needed and empty.
    """
    if all(value is None for value in values):
        return None
    return kind(*values[:-1], last if values[-1] is None else values[-1])
