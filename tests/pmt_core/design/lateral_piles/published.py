"""The worked examples of the books, for laterally loaded piles and walls."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
from layered_ground import layered_ground
from published_case import Origin, Published

from pressuremeter.pmt_core.design.beam import closed_forms
from pressuremeter.pmt_core.design.lateral_piles.design import design_lateral_pile
from pressuremeter.pmt_core.design.lateral_piles.methods import imai, linear_briaud
from pressuremeter.pmt_core.design.lateral_piles.pile import LateralPile
from pressuremeter.pmt_core.design.lateral_piles.rules_of_thumb import guide_ultimate
from pressuremeter.pmt_core.design.walls.design import design_wall
from pressuremeter.pmt_core.design.walls.earth_pressure import faces_at
from pressuremeter.pmt_core.design.walls.method import wall_layers
from pressuremeter.pmt_core.design.walls.wall import Anchor, Wall
from pressuremeter.pmt_core.model.expansion import Branch, ExpansionCurve

FT, IN, PSI, TSF = 0.3048, 0.0254, 6.894757, 95.76
TON, LB, PSF = TSF * FT**2, PSI * IN**2, TSF / 2000
MUSTANG_EI = 5.867e10 * LB * IN**2
MUSTANG_RELOADING = Branch(np.array([0, 5.5, 10, 14.4, 19.4]) / 265, PSI * np.array([0, 15.5, 21.9, 24.1, 24.7]))
IMAI_RANGE = (1.585 - 0.2446, *(math.sqrt((199.79 + volume) / (math.pi * 22.8)) for volume in (21, 59.5)))
IMAI_LAYERS = ((5.32, 213.4), (3.16, 167.6), (17.78, 99.1), (30.32, 91.4), (30.86, 114.3), (8.67, 228.6))


def on_linear_springs(constant, limit, *pile):
    ground = layered_ground((pile[1] + 1, "clay", 10 * limit, limit))
    return design_lateral_pile(ground, LateralPile(*pile, method="linear", spring_constant=constant))


@cache
def fhwa_long():
    return on_linear_springs(
        250 * TSF, 6 * TSF, 2 * FT, 110 * FT, 2.16e6 * 0.0936 * TON * FT**2, 10 * TON, 4 * TON * FT
    )


@cache
def fhwa_short():
    stiffness = 2.16e5 * 117.8 * TON * FT**2
    return on_linear_springs(600 * TSF, 10 * TSF, 7 * FT, 20 * FT, stiffness, 30 * TON, 1500 * TON * FT)


@cache
def guide():
    return on_linear_springs(15_000, 600, 0.61, 33.5, 2e8 * 8.08e-4, 89.1, 10.9)


@cache
def mustang():
    """Every test has the curve of that at 4 ft."""
    ground = layered_ground((22, "sand", 2000, 35 * PSI))
    ground = replace(ground, curves=[ExpansionCurve(MUSTANG_RELOADING, MUSTANG_RELOADING)] * len(ground.results))
    pile = LateralPile(24 * IN, 69 * FT, MUSTANG_EI, 20e3 * LB, method="briaud", displaces=True, surface_factor=0.9)
    return design_lateral_pile(ground, pile)


def mustang_point(index):
    layer = next(one for one in mustang().layers if one.top <= 4 * FT < one.base)
    return layer.y[index] / IN, layer.reaction(layer.factor_at(4 * FT))[index] / (LB / IN)


def mustang_simplified():
    return closed_forms.long_pile(MUSTANG_EI, 370 * 24 * PSI, 20e3 * LB, 0)


def imai_mean():
    """Each layer is given the elastic range of the first, with its pressure scaled to the printed k0."""
    base, tests, first = 0.0, [], imai.specific_stiffness_cm(*IMAI_RANGE)
    layer = layered_ground((10, "sand", 1, 1)).layers_of("modulus")[0]
    for stiffness, thickness in IMAI_LAYERS:
        layer, base = replace(layer, top=base, base=base + thickness / 100), base + thickness / 100
        tests.append(imai.ImaiTest(layer, IMAI_RANGE[0] * stiffness / first, *IMAI_RANGE[1:]))
    return imai.mean_specific_stiffness(tuple(tests), base)


def imai_load():
    ground = imai.ImaiGround((), 9.144, imai_mean(), imai.basic_stiffness_cm(imai_mean(), 60.96))
    return imai.imai_shear(MUSTANG_EI, ground.spring_constant(0.6096, 0.00127), 0.00127, 0, 0) / 9.80665e-3


def houston(feet):
    """Both faces of the wall, in dry ground of 120 pcf with φ = 30°."""
    ground = layered_ground((25, "clay", 20_000, 2000), unit_weight=120 * PSF / FT)
    wall = Wall(22 * FT, 46 * FT, 1e6, friction_angle=30, passive="menard_passive")
    return faces_at(ground, wall, wall_layers(ground, wall, wall.length), np.array([feet * FT]))


def houston_corner(feet, is_outward):
    """The net pressure (psf) at which one face has just become active: points B and C of table 13."""
    behind, front = houston(feet)
    y = behind.active_movement if is_outward else -front.active_movement
    return float((behind.pressure(y) - front.pressure(y))[0]) / PSF


@cache
def staged_wall():
    """H 6 m, D 4 m and k 54,740 kN/m³, in dry ground of φ′ 30°. An anchor at 3 m is stressed to 40 kN/m."""
    anchors = (Anchor(1, 3, 10_000, 40),)
    wall = Wall(6, 4, 200_000, friction_angle=30, surcharge=10, anchors=anchors, subgrade_modulus=54_740)
    return design_wall(layered_ground((20, "sand", 20_000, 2000), unit_weight=19), wall).stages


STAGED = "Wall in three stages, by finite differences"
LONG, SHORT = "FHWA §9.7, long pile", "FHWA §9.7, short pile"
GUIDE, MUSTANG = "TEXAM practice guide, figure 29", "Briaud–Smith–Meyer §3.2"
SIMPLIFIED, IMAI, HOUSTON = "Briaud–Smith–Meyer §3.3", "Briaud–Smith–Meyer §3.4", "FHWA table 13"
ROUNDED = "The book rounds y0 to 0.047 ft, and so prints {}."

CASES = [
    Published(LONG, "l0", 7.54, "ft", lambda: fhwa_long().uniform.transfer_length / FT, 0.001),
    Published(LONG, "y0, closed form", 0.0112, "ft", lambda: fhwa_long().closed_form.ground_deflection / FT, 0.005),
    Published(LONG, "y0, solver", 0.0112, "ft", lambda: fhwa_long().deflected.deflection / FT, 0.005),
    Published(LONG, "slope", -0.00156, "rad", lambda: fhwa_long().deflected.slope, 0.004),
    Published(LONG, "z_max", 5.54, "ft", lambda: fhwa_long().deflected.response.greatest_moment_depth / FT, 0.002),
    Published(LONG, "M_max", 26.95, "t·ft", lambda: fhwa_long().deflected.response.greatest_moment / TON / FT, 0.001),
    Published(LONG, "creep factor", 4.29, "", lambda: fhwa_long().deflected.creep.factor, 0.005),
    Published(SHORT, "l0", 20.29, "ft", lambda: fhwa_short().uniform.transfer_length / FT, 0.001),
    Published(
        SHORT, "y0", 0.0475, "ft", lambda: fhwa_short().closed_form.ground_deflection / FT, 0.001, "Printed as 0.047."
    ),
    Published(SHORT, "slope", -0.0045, "rad", lambda: fhwa_short().closed_form.ground_slope, 0.001),
    Published(
        SHORT,
        "z_max",
        1.11,
        "ft",
        lambda: fhwa_short().closed_form.greatest_moment_depth / FT,
        0.005,
        ROUNDED.format(0.89),
    ),
    Published(
        SHORT,
        "M_max",
        1516.4,
        "t·ft",
        lambda: fhwa_short().closed_form.greatest_moment / TON / FT,
        0.0001,
        ROUNDED.format(1515.8),
    ),
    Published(GUIDE, "l0", 2.56, "m", lambda: guide().uniform.transfer_length, 0.002),
    Published(GUIDE, "y0", 4.86, "mm", lambda: 1000 * guide().deflected.deflection, 0.002),
    Published(GUIDE, "slope", -1.98, "mrad", lambda: 1000 * guide().deflected.slope, 0.003),
    Published(
        GUIDE,
        "z_max",
        1.90,
        "m",
        lambda: guide().deflected.response.greatest_moment_depth,
        0.003,
        "The book rounds l0 and the angle, and prints 1.89.",
    ),
    Published(GUIDE, "M_max", 80.8, "kN·m", lambda: guide().deflected.response.greatest_moment, 0.001),
    Published(GUIDE, "creep factor", 5.02, "", lambda: guide().deflected.creep.factor, 0.002),
    Published(GUIDE, "H_ou on D_v = 1.89 m", 518.8, "kN", lambda: guide_ultimate(600, 0.61, 1.89), 0.001),
    Published(MUSTANG, "RR", 8.43, "", lambda: mustang().springs.critical_depth.relative_rigidity, 0.001),
    Published(MUSTANG, "z_c", 5.4, "ft", lambda: mustang().springs.critical_depth.depth / FT, 0.01),
    *(
        Published(MUSTANG, f"y at point {point}", y, "in", lambda point=point: mustang_point(point)[0], 0.004)
        for point, y in enumerate((0.125, 0.227, 0.326, 0.440), 1)
    ),
    *(
        Published(MUSTANG, f"P at point {point}", p, "lb/in", lambda point=point: mustang_point(point)[1], 0.002)
        for point, p in enumerate((563.0, 619.4, 525.0, 486.7), 1)
    ),
    Published(
        SIMPLIFIED,
        "k",
        220.3,
        "lb/in³",
        lambda: linear_briaud.subgrade_modulus(18.85 * PSI * 265 / 6.5, 24 * IN, False, 0.9) / (PSI / IN),
        0.001,
    ),
    Published(
        SIMPLIFIED, "l0", 71.7, "in", lambda: closed_forms.transfer_length(MUSTANG_EI, 370 * 24 * PSI) / IN, 0.001
    ),
    Published(SIMPLIFIED, "z_max", 56.3, "in", lambda: mustang_simplified().greatest_moment_depth / IN, 0.001),
    Published(
        SIMPLIFIED,
        "M_max",
        38.5,
        "kip·ft",
        lambda: mustang_simplified().greatest_moment / (1000 * LB * FT),
        0.002,
        "The printed 145.4 does not follow from the report's own eq. 20.",
    ),
    Published(IMAI, "k_m", 9.12, "kg/cm³", lambda: imai.probe_stiffness_cm(*IMAI_RANGE), 0.001),
    Published(IMAI, "k0", 5.32, "", lambda: imai.specific_stiffness_cm(*IMAI_RANGE), 0.001),
    Published(IMAI, "mean k0", 12.8, "", imai_mean, 0.004),
    Published(IMAI, "K0", 4.58, "", lambda: imai.basic_stiffness_cm(imai_mean(), 60.96), 0.002),
    Published(
        IMAI,
        "H at y = 0.127 cm",
        8570,
        "kg",
        imai_load,
        0.002,
        "The printed 4,312 has an EI a thousand times too small, and a β without its 4.",
    ),
    Published(HOUSTON, "at rest at 22 ft", 1320, "psf", lambda: float(houston(22)[0].at_rest[0]) / PSF, 0.001),
    Published(HOUSTON, "active at 22 ft", 880, "psf", lambda: float(houston(22)[0].active[0]) / PSF, 0.001),
    Published(HOUSTON, "summed curve at 57 ft, point B", 2720, "psf", lambda: houston_corner(57, False), 0.002),
    Published(HOUSTON, "summed curve at 57 ft, point C", -960, "psf", lambda: houston_corner(57, True), 0.006),
    Published(HOUSTON, "summed curve at 42 ft, point C", -360, "psf", lambda: houston_corner(42, True), 0.014),
    *(
        Published(STAGED, f"top, stage {n + 1}", top, "mm", lambda n=n: 1000 * staged_wall()[n].deflection, 0.01)
        for n, top in enumerate((15.9, 15.9, 19.9))
    ),
    *(
        Published(
            STAGED,
            f"M_max, stage {n + 1}",
            moment,
            "kN·m/m",
            lambda n=n: staged_wall()[n].response.greatest_moment,
            0.01,
        )
        for n, moment in enumerate((150, 145, 58))
    ),
    *(
        Published(STAGED, f"anchor, stage {n + 1}", force, "kN/m", lambda n=n: staged_wall()[n].anchor_forces[1], 0.01)
        for n, force in enumerate((40, 103), 1)
    ),
]

ORIGINS = {
    f"{SHORT}: y0": Origin("corrected", "0.047"),
    f"{SHORT}: z_max": Origin("corrected", "0.89"),
    f"{SHORT}: M_max": Origin("corrected", "1515.8"),
    f"{GUIDE}: z_max": Origin("corrected", "1.89"),
    f"{SIMPLIFIED}: M_max": Origin("corrected", "145.4"),
    f"{IMAI}: H at y = 0.127 cm": Origin("corrected", "4312"),
    STAGED: Origin("worked"),
}
