"""The published examples of axially loaded piles, and those worked by hand from the French tables."""

from functools import partial
from math import pi

from layered_ground import layered_ground
from pmt_core.design.piles.cases import capacity, case, changed, described, soils
from published_case import Origin, Published

from pressuremeter.pmt_core.design.piles.drag.downdrag import Downdrag
from pressuremeter.pmt_core.design.piles.groups.grid import Group
from pressuremeter.pmt_core.design.piles.kinds import Section
from pressuremeter.pmt_core.design.piles.methods.nf_p94_262 import correlation_factors
from pressuremeter.pmt_core.design.piles.model_pile import model_pile
from pressuremeter.pmt_core.design.piles.settlement.pile_settlement import SettlementCase, pile_settlement

FT, TSF, PCF = 0.3048, 95.76, 0.157087
TON = TSF * FT**2


def example_1(friction=f"clay = {0.31 * TSF}", poisson=0.33):
    clay = (25, "clay", 40 * TSF, 5.9 * TSF)
    profile = layered_ground(clay, unit_weight=118 * PCF, limit_pressure=8 * TSF, reload_modulus=100 * TSF)
    pile = case(1, FT, "FHWA", 10, friction=friction, given_unit_weight=150 * PCF)
    return pile_settlement(profile, SettlementCase(pile, 50 * FT, "fhwa", poisson))


def example_2(friction=f"silt = {0.2 * TSF}; sand = {0.84 * TSF}"):
    """The silt's limit pressure is only in a figure, so its friction is entered as the book reads it."""
    layers = (47 * FT, "silt", 50 * TSF, 3 * TSF), (30, "sand", 200 * TSF, 18.5 * TSF)
    profile = layered_ground(*layers, unit_weight=125 * PCF, reload_modulus=150 * TSF)
    profile = changed(profile, 47 * FT, 30, limit_pressure=21 * TSF, reload_modulus=830 * TSF)
    tube = {"section": Section.TUBE, "given_thickness": 3 / 8 / 12 * FT, "given_unit_weight": 450 * PCF}
    pile = case(13, 2 * FT, "FHWA", 10, friction=friction, **tube)
    return pile_settlement(profile, SettlementCase(pile, 60 * FT, "fhwa", 0.3))


def nf_example():
    return capacity(soils((8, "clay", 300), (20, "sand", 2000)), 10, 1, 1.0)


def fascicule_example():
    return capacity(soils((5, "clay", 500), (12, "sand", 1500), (25, "marl", 2500)), 15, 2, 0.8, "FASCICULE")


def long_pile():
    return capacity(soils((45, "sand", 1800)), 35, 2, 1.0, "FASCICULE")


def pile_in_loose_sand():
    return capacity(soils((20, "sand", 300)), 8, 9, 0.4, "FASCICULE")


def pile_in_clayey_sand():
    return capacity(described(soils((20, "sand", 2500)), "clayey sand"), 12, 6, 0.6)


def cerema_example():
    """The guide's R_b and R_s are entered, as a bearing factor and a unit friction."""
    given = {"bearing_factor": 436 / (2000 * pi * 0.21**2), "friction": f"marl = {1395 / (pi * 0.42 * 13)}"}
    pile = capacity(soils((20, "marl", 2000)), 13, 6, 0.42, model_factor=1.45, **given)
    return model_pile({"B": pile}, 338).resistance


def dragged_pile():
    """The account has all 8 m drag, so the ground is given a settlement of which B/100 is a negligible part."""
    profile = soils((8, "sand", 400), (30, "marl", 3000), unit_weight=10.5)
    return pile_settlement(profile, SettlementCase(case(2, 0.9, load=1000), 20, drag=Downdrag(8, 10.0, 55)))


def close_group():
    """The pile is given the account's design resistances at the ULS, where γ_Rd1·γ_Rd2·γ_t is 1.15·1.1·1.1."""
    factors = 1.15 * 1.1 * 1.1
    tip, friction = 640 * factors / (0.45**2 * pi), 1860 * factors / (0.9 * pi * 20)
    pile = case(2, 0.9, load=1000, state="ULS", friction=f"clay = {friction}", bearing_factor=tip / 1000)
    return pile_settlement(soils((40, "clay", 1000)), SettlementCase(pile, 20, group=Group(6, 2.79, 4.68)))


def _value(example, path, unit):
    found = example()
    for name in path.split("."):
        found = found[int(name)] if name.lstrip("-").isdigit() else getattr(found, name)
    return found / {"tsf": TSF, "tons": TON, "tsf/ft": TSF / FT}.get(unit, 1)


def _cases(source, example, *rows):
    return [
        Published(source, quantity, published, unit, partial(_value, example, path, unit), *rest)
        for quantity, published, unit, path, *rest in rows
    ]


_R, _ONE, _TWO = "capacity.resistance.", "FHWA §8.5, example 1", "FHWA §8.5, example 2"
_NF, _FASCICULE = "NF P94-262, worked from its formulas", "Fascicule 62, worked from its formulas"
_DRAG, _GROUP = "NF P94-262 annex H, a public example", "NF P94-262 annex J, a public example"
_CHART = "The book reads its chart; Fascicule 62's formula stands in."
CASES = [
    *_cases(
        _ONE,
        example_1,
        ("q_L", 10.0, "tsf", _R + "tip_terms.pressure", 0.005),
        ("Q_p", 7.85, "tons", _R + "tip", 0.005),
        ("Q_s", 48.7, "tons", _R + "shaft", 0.002),
        ("Safe load", 17.2, "tons", "capacity.design_resistance", 0.005, "With concrete at 150 pcf; 100 is printed."),
        ("Creep load", 36.4, "tons", _R + "limits.creep", 0.002),
        ("Slope of the shaft", 15.3, "tsf/ft", "springs.0.slope.value", 0.004),
    ),
    *_cases(_ONE, partial(example_1, poisson=0.35), ("Slope of the tip", 58, "tsf/ft", "tip_slope.value", 0.002)),
    *_cases(_ONE, partial(example_1, ""), ("Curve Q1 at 8 tsf", 0.31, "tsf", "springs.0.limit", 0.03, _CHART)),
    *_cases(
        _TWO,
        example_2,
        ("k", 3.65, "", _R + "tip_terms.factor", 0.001),
        ("q_L", 71.3, "tsf", _R + "tip_terms.pressure", 0.001),
        ("Q_p, open-ended", 112, "tons", _R + "tip", 0.002),
        ("Q_s", 127.7, "tons", _R + "shaft", 0.001, "The book's 63.8 puts a 1 ft shaft on this 2 ft pile."),
        ("Weight", 2.6, "tons", _R + "limits.weight", 0.01),
        ("Slope of the tip", 581, "tsf/ft", "tip_slope.value", 0.001),
        ("Slope of the shaft in sand", 72.5, "tsf/ft", "springs.-1.slope.value", 0.001),
        ("Slope of the shaft in silt", 13.1, "tsf/ft", "springs.0.slope.value", 0.004),
    ),
    *_cases(_TWO, partial(example_2, ""), ("Curve Q2 at 21 tsf", 0.84, "tsf", "springs.-1.limit", 0.01, _CHART)),
    *_cases(_DRAG, dragged_pile, ("Drag in 8 m of loose sand", 987, "kN", "dragged.force", 0.002)),
    *_cases(
        _GROUP,
        close_group,
        ("C_e of 3 × 2 piles", 0.7375, "", "group_resistance.efficiency.shaft", 1e-6),
        ("Design resistance of the group", 12070, "kN", "piles_resistance", 1e-4),
    ),
    *_cases(
        _NF,
        nf_example,
        ("p_Le*", 2000, "kPa", "resistance.tip_terms.limit", 1e-6),
        ("D_ef", 3.2, "m", "resistance.tip_terms.embedment", 1e-6),
        ("k_p", 1.064, "", "resistance.tip_terms.factor", 1e-6),
    ),
    *_cases(
        _FASCICULE,
        fascicule_example,
        ("q_s in clay", 22.2, "kPa", "parts.0.friction.value", 0.002),
        ("q_s in sand", 75, "kPa", "parts.8.friction.value", 1e-6),
        ("q_s in marl", 120, "kPa", "parts.-1.friction.value", 1e-6),
        ("Q_p", 2262, "kN", "resistance.tip", 3e-4),
        ("Q_s", 2504, "kN", "resistance.shaft", 3e-4),
    ),
    *_cases(_FASCICULE, long_pile, ("Q_s, 35 m under mud in sand", 4398, "kN", "resistance.shaft", 3e-4)),
    *_cases(_FASCICULE, pile_in_loose_sand, ("Q_s, capped by Q5", 112, "kN", "resistance.shaft", 0.005)),
    *_cases(_NF, pile_in_clayey_sand, ("R_s in clayey sand", 2036, "kN", "resistance.shaft", 3e-4)),
    *_cases(
        "Cerema pile 1",
        cerema_example,
        ("R_k", 1098, "kN", "compression", 0.005),
        ("ULS", 998, "kN", "limits.compression.uls", 0.005),
        ("Characteristic SLS", 796, "kN", "limits.compression.characteristic", 0.005),
        ("Quasi-permanent SLS", 651, "kN", "limits.compression.permanent", 0.005),
    ),
    *_cases(
        "Cerema, 3 borings on 312.5 m²",
        partial(correlation_factors, 3, 312.5),
        ("ξ3", 1.12, "", "0", 0.005),
        ("ξ4", 1.08, "", "1", 0.005),
    ),
    *_cases(
        "Cerema, 6 borings on 1,500 m²",
        partial(correlation_factors, 6, 1500),
        ("ξ3", 1.22, "", "0", 0.005),
        ("ξ4", 1.12, "", "1", 0.005),
    ),
]

ORIGINS = {
    _DRAG: Origin("quoted"),
    _GROUP: Origin("quoted"),
    f"{_TWO}: Q_s": Origin("corrected", "63.8"),
    "Cerema pile 1": Origin("quoted"),
    "Cerema, 3 borings on 312.5 m²": Origin("quoted"),
    "Cerema, 6 borings on 1,500 m²": Origin("quoted"),
    _NF: Origin("worked"),
    _FASCICULE: Origin("worked"),
}
