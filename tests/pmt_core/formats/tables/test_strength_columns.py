"""The friction angle and the cohesion of strata, under their usual headings."""

import pytest


def strengths(imported):
    return [(one.friction_angle, one.cohesion) for one in imported.site.borings[0].strata]


@pytest.mark.parametrize(
    "headings",
    [
        "phi;c",
        "φ';c'",
        "φ′ (°);c′ (kPa)",
        "Phi' (deg);C' (kN/m2)",
        "phi_deg;cohesion_kpa",
        "Friction angle (°);Cohesion (kPa)",
        "Effective friction angle;Effective cohesion",
        "Angle of shearing resistance (deg);Drained cohesion (kPa)",
        "Angle de frottement;Cohésion",
        "Angle de frottement interne φ' (°);Cohésion effective c' (kPa)",
        "Angle de frottement effectif (degrés);Cohésion à long terme (kPa)",
    ],
)
def test_usual_headings(files, headings):
    imported = files.load(f"boring;top;base;soil;{headings}\nA;0;2;sand;32,5;0\nA;2;5;clay;;12\n")
    assert strengths(imported) == [(32.5, 0), (None, 12)]


@pytest.mark.parametrize(
    "headings",
    [
        "phi u;cu (kPa)",
        "φu (°);Cohésion non drainée (kPa)",
        "Undrained friction angle (°);Undrained cohesion (kPa)",
        "Residual friction angle;Cohésion apparente",
        "Φ (mm);Cohésion à court terme (kPa)",
        "Wall friction angle;Skin friction (kPa)",
    ],
)
def test_other_strengths_are_not_taken_for_the_drained_one(files, headings):
    assert strengths(files.load(f"boring;top;base;soil;{headings}\nA;0;2;clay;12;60\n")) == [(None, None)]


def test_units_are_converted_and_an_unlikely_value_is_pointed_out(files, said):
    imported = files.load("boring,top,base,soil,phi,c' (MPa)\nA,0,2,clay,0.52,0.015\n")
    assert strengths(imported) == [(0.52, 15)] and said(imported.warnings, "friction angle")
