"""The worked examples of FHWA-IP-89-008 §7.7 and of Cerema's guide to NF P94-261."""

from dataclasses import replace

from layered_ground import layered_ground
from published_case import Origin, Published
from shapely.geometry import box

from pressuremeter.pmt_core.decisions.explored import ExploredGround
from pressuremeter.pmt_core.decisions.ground_settlement.site_settlement import settle_site
from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading, Surroundings
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import fhwa as fhwa_rules
from pressuremeter.pmt_core.design.footings.methods import nf_p94_261
from pressuremeter.pmt_core.design.footings.raft import RaftCase, design_raft
from pressuremeter.pmt_core.design.footings.soft_layers import SoftLayer
from pressuremeter.pmt_core.design.limit_state import LimitState
from pressuremeter.pmt_core.loaded_areas.ground import BlendedBorings
from pressuremeter.pmt_core.loaded_areas.limits import Limits
from pressuremeter.pmt_core.loaded_areas.loads import Load
from pressuremeter.pmt_core.model.soils import Soil

FT, TSF, INCH, PCF = 0.3048, 95.76, 0.0254, 0.157087


def us_ground(unit_weight, *layers, **options):
    """Layers of (base in ft, soil, E_M and p_L* in tsf)."""
    metric = ((base * FT, soil, modulus * TSF, limit * TSF) for base, soil, modulus, limit in layers)
    return layered_ground(*metric, unit_weight=unit_weight * PCF, **options)


# The book's figures of the profiles are not reproduced. These have the means that its text gives for each zone.
CLAY = us_ground(115, (70, "clay", 115, 8.2))
SAND = us_ground(
    124,
    *((3.1, "sand", 170, 25), (5, "sand", 170, 20), (6.2, "sand", 161.2, 20), (8.5, "sand", 161.2, 18)),
    *((9.3, "sand", 165.7, 18), (12, "sand", 165.7, 17), (12.4, "sand", 251.8, 17), (22.5, "sand", 251.8, 19)),
    (70, "sand", 301.2, 30),
)
SAND_ON_A_SLOPE = us_ground(124, (8.5, "sand", 161.2, 20), (70, "sand", 200, 19))
BURIED_SILT = us_ground(124, (19.75, "sand", 200, 20), (25.75, "silt", 27.4, 2.9), (70, "sand", 200, 20))
THIN_SILT = us_ground(
    124,
    *((3.5, "silt", 22.5, 2.5), (5.5, "silt", 17.1, 2.0), (7.5, "silt", 16.3, 1.8), (9.5, "silt", 15, 1.9)),
    (100, "rock", 5000, 100),
)
CEREMA = layered_ground((0.8, "silt", 10000, 1000), (3.8, "silt", 6000, 700), (30, "sand", 20000, 2000), unit_weight=20)


def fhwa(ground, width, length, depth, net_pressure=None, inclination=None, alpha=None, **around):
    footing = Footing(width * FT, length * FT, depth * FT)
    load = net_pressure and (net_pressure * TSF + ground.total_stress(footing.depth)) * footing.area
    loading = Loading(load, inclination=inclination)
    return design_footing(ground, FootingCase(footing, loading, Surroundings(**around), "fhwa", alpha=alpha))


def example_1():
    return fhwa(CLAY, 6, 13, 5)


def example_2(alpha=1 / 3):
    return fhwa(SAND, 7, 33, 5, 7.45, alpha=alpha)


def example_5():
    plan = FootingCase(Footing(160 * FT, 160 * FT, 1.5 * FT), method="fhwa")
    return design_raft(THIN_SILT, RaftCase(plan, (0.54 + 124 * 1.5 / 2000) * TSF))


def loaded_area_5():
    """The ground is dug out, and the raft then adds its net pressure to the weight that was removed."""
    explored = ExploredGround([replace(THIN_SILT, boring=replace(THIN_SILT.boring, position=(0, 0)))], "")
    raft = Load(
        "Raft", box(-80 * FT, -80 * FT, 80 * FT, 80 * FT), (0.54 + 124 * 1.5 / 2000) * TSF, -1.5 * FT, 0, 124 * PCF
    )
    ground = BlendedBorings(explored.profiles, explored.positions, 9.5 * FT)
    return settle_site(explored, ground, [(raft, Limits())], cell_size=5).rows[0].greatest


def cerema_bearing():
    return design_footing(CEREMA, FootingCase(Footing(3, depth=0.8), Loading(174, 20.6))).bearing


def cerema_allowed_load(vertical, horizontal, state):
    loading = Loading(vertical, horizontal, limit_state=state)
    return design_footing(CEREMA, FootingCase(Footing(3, depth=0.8), loading)).allowable_load


def cerema_settlement(alpha=1 / 2):
    return design_footing(CEREMA, FootingCase(Footing(3, 15, 0.8), Loading(118 * 15), alpha=alpha))


def strip_on_sand_over_clay(sand_modulus):
    ground = layered_ground((3, "sand", sand_modulus, 1200), (30, "clay", 12000, 700), unit_weight=18)
    return design_footing(ground, FootingCase(Footing(2), Loading(336)))


def nf_factor(soil, shape):
    return getattr(nf_p94_261.METHOD.bearing_factor(Soil(soil), 1000, 2), shape)


ROUNDED = "The book rounds k to 0.86, and prints {}."
CASES = [
    Published(
        "FHWA footing 1",
        "Ultimate pressure",
        7.38,
        "tsf",
        lambda: (example_1().overburden + example_1().bearing.ultimate) / TSF,
        0.002,
        ROUNDED.format(7.34),
    ),
    Published(
        "FHWA footing 1",
        "Safe pressure",
        2.65,
        "tsf",
        lambda: example_1().allowable_pressure / TSF,
        0.002,
        ROUNDED.format(2.64),
    ),
    Published(
        "FHWA footing 1", "Settlement", 0.44, "in", lambda: example_1().settlement / INCH, 0.012, ROUNDED.format(0.43)
    ),
    Published(
        "FHWA footing 2", "p_Le*", 19.6, "tsf", lambda: example_2().bearing.equivalent.net_limit_pressure / TSF, 0.003
    ),
    Published(
        "FHWA footing 2",
        "k of a square",
        1.31,
        "",
        lambda: fhwa_rules.METHOD.bearing_factor(Soil.SAND, 0, 0.91).square,
        0.01,
    ),
    Published("FHWA footing 2", "E_c", 161.2, "tsf", lambda: example_2().response.basic.spherical_modulus / TSF, 0.001),
    Published(
        "FHWA footing 2", "E_d", 200.7, "tsf", lambda: example_2().response.basic.deviatoric_modulus / TSF, 0.001
    ),
    Published("FHWA footing 2", "Settlement", 0.58, "in", lambda: example_2().settlement / INCH, 0.009),
    Published(
        "FHWA footing 3",
        "Reduction near a slope",
        0.633,
        "",
        lambda: fhwa(SAND_ON_A_SLOPE, 7, 33, 2, inclination=5, equivalent_slope=13.4).bearing.inclination_factor,
        0.001,
    ),
    Published(
        "FHWA footing 4",
        "Soft layer, under the book's stress",
        0.0194,
        "ft",
        lambda: SoftLayer(14.75 * FT, 20.75 * FT, 27.4 * TSF, 200 * TSF, 0.5, 0.205).compression(TSF) / FT,
        0.003,
        "The book prints 2/27.4 for 1/27.4.",
    ),
    Published("α by pieces", "FHWA footing 2", 0.61, "in", lambda: example_2(None).settlement / INCH, 0.009),
    Published(
        "α by pieces", "Cerema footing 1, s_d", 1.09, "mm", lambda: cerema_settlement(None).deviatoric * 1000, 0.005
    ),
    Published(
        "α by pieces",
        "Sand of 15 MPa over clay",
        10.5,
        "mm",
        lambda: strip_on_sand_over_clay(15000).settlement * 1000,
        0.005,
    ),
    Published(
        "α by pieces",
        "Sand of 14.4 MPa over clay",
        9.4,
        "mm",
        lambda: strip_on_sand_over_clay(14400).settlement * 1000,
        0.006,
    ),
    Published("FHWA footing 5", "Raft on a thin layer", 0.125, "ft", lambda: example_5().settlement / FT, 0.004),
    Published("FHWA footing 5", "Safety of that layer", 3.0, "", lambda: example_5().thin.safety, 0.017),
    Published("FHWA footing 5", "The same, as a loaded area", 0.125, "ft", lambda: loaded_area_5() / FT, 0.004),
    Published("Cerema footing 1", "p_Le*", 993, "kPa", lambda: cerema_bearing().equivalent.net_limit_pressure, 0.001),
    Published("Cerema footing 1", "D_e", 0.805, "m", lambda: cerema_bearing().equivalent.embedment, 0.001),
    Published("Cerema footing 1", "k_p", 0.860, "", lambda: cerema_bearing().factor, 0.001),
    Published("Cerema footing 1", "i_δ", 0.754, "", lambda: cerema_bearing().inclination_factor, 0.001),
    Published("Cerema footing 1", "q_net", 644, "kPa", lambda: cerema_bearing().ultimate, 0.001),
    *(
        Published("Cerema footing 1", name, value, "kN/m", lambda load=load: cerema_allowed_load(*load), 0.015)
        for name, value, load in (
            ("Load allowed, ultimate", 1191, (174, 20.6, LimitState.ULS)),
            ("Load allowed, characteristic", 765, (129, 13.7, LimitState.CHARACTERISTIC)),
            ("Load allowed, quasi-permanent", 744, (118, 13.7, LimitState.PERMANENT)),
        )
    ),
    Published(
        "Cerema footing 1",
        "E_d",
        8.76,
        "MPa",
        lambda: cerema_settlement().response.basic.deviatoric_modulus / 1000,
        0.001,
    ),
    Published(
        "Cerema footing 1", "Deviatoric settlement", 1.16, "mm", lambda: cerema_settlement().deviatoric * 1000, 0.005
    ),
    Published(
        "Cerema footing 1", "Spherical settlement", 0.91, "mm", lambda: cerema_settlement().spherical * 1000, 0.006
    ),
    Published(
        "Cerema footing 2", "i_β", 0.86, "", lambda: nf_p94_261.slope_factor(35, 3.5, 3, 0.8, is_cohesive=True), 0.006
    ),
    *(
        Published(
            "NF P94-261", f"Greatest k_p, {shape} on {soil}", value, "", lambda s=soil, h=shape: nf_factor(s, h), 0.0006
        )
        for soil, values in {
            "clay": (1.022, 1.123),
            "sand": (1.393, 1.580),
            "chalk": (1.517, 1.768),
            "marl": (1.399, 1.598),
        }.items()
        for shape, value in zip(("strip", "square"), values)
    ),
]

ORIGINS = {
    "FHWA footing 1: Ultimate pressure": Origin("corrected", "7.34"),
    "FHWA footing 1: Safe pressure": Origin("corrected", "2.64"),
    "FHWA footing 1: Settlement": Origin("corrected", "0.43"),
    "α by pieces": Origin("worked"),
    "Cerema footing 1: p_Le*": Origin("quoted", "990"),
    "Cerema footing 1: D_e": Origin("quoted", "0.81"),
    "Cerema footing 1: k_p": Origin("quoted"),
    "Cerema footing 1: i_δ": Origin("quoted", "0.75"),
    "Cerema footing 1: q_net": Origin("quoted", "640"),
    "Cerema footing 1: Load allowed, ultimate": Origin("quoted"),
    "Cerema footing 1: Load allowed, characteristic": Origin("quoted"),
    "Cerema footing 1: Load allowed, quasi-permanent": Origin("quoted"),
    "Cerema footing 1: E_d": Origin("quoted", "9"),
    "Cerema footing 1: Deviatoric settlement": Origin("quoted", "1.1"),
    "Cerema footing 1: Spherical settlement": Origin("quoted", "0.9"),
    "Cerema footing 2": Origin("quoted"),
    "NF P94-261": Origin("quoted"),
}
