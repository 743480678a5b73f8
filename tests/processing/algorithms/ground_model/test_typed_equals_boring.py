"""A design on a typed profile equals that on a boring with the same layers, however its tests are spaced."""

import math
import os

import pytest
from formation_sites import reported_test
from random_ground import random_ground

from pressuremeter.pmt_core.model.formations import TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import Assumptions, Boring, Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import create_site

SEEDS = range(int(os.environ["PMT_GROUNDS"])) if "PMT_GROUNDS" in os.environ else (0, 6)
"""The ground 6 has a layer that is partly treated as a buried soft one."""
SPACINGS = (0.7, 1.9)
FOOTING = {"WIDTH": 2.2, "LENGTH": 3, "DEPTH": 1.2, "LOAD": 700}
PILE = {"DIAMETER": 0.6, "LENGTH": 13.3, "LOAD": 700}
LATERAL = {"DIAMETER": 0.8, "LENGTH": 12, "STIFFNESS": 400_000, "SHEAR": 100}
WALL = {"HEIGHT": 3, "EMBEDMENT": 6, "STIFFNESS": 100_000, "FRICTION_ANGLE": 30}
CASES = [
    ("footing", {**FOOTING, "SHEAR": 40, "ECCENTRICITY": 0.1}, "METHOD"),
    ("footing", {**FOOTING, "DEPTH": 3, "EXCAVATION": 2}, "METHOD"),
    ("sizefooting", {"DEPTH": 1.5, "LOAD": 1500, "SETTLEMENT_LIMIT": 20}, "METHOD"),
    ("raft", {"WIDTH": 5, "LENGTH": 20, "DEPTH": 1, "PRESSURE": 90}, "METHOD"),
    ("pile", PILE, "METHOD"),
    ("sizepile", {"DIAMETER": 0.6, "LOAD": 1200, "GREATEST_LENGTH": 30}, "METHOD"),
    ("pilesettlement", {**PILE, "LOAD": 400}, "SPRINGS"),
    ("pilesettlement", {**PILE, "LOAD": 300, "SETTLING_DEPTH": 4, "GROUND_SETTLEMENT": 50, "SURCHARGE": 30}, None),
    ("pilegroup", {**PILE, "LOAD": 2500, "ROWS": 2, "COLUMNS": 3, "SPACING": 1.5}, "METHOD"),
    ("lateralpile", LATERAL, "METHOD"),
    ("lateralpile", {**LATERAL, "METHOD": 3}, "SPRING_RULE"),
    ("wall", WALL, "METHOD"),
    ("wall", {**WALL, "FRICTION_ANGLE": None, "PASSIVE": 1}, None),
]
OF_THE_GROUND = {"fid", "boring", "ground", "warnings", "notice_codes", "in_doubt", "coverage"}


def boring_of(ground, spacing):
    """Each layer has a test just under its top, since a pile is penalised where the first one comes late."""
    strata, tests, top = [], [], 0.0
    for base, soil, modulus, limit in ground.layers:
        strata.append(Stratum(top, base, soil, unit_weight=17 + len(strata)))
        depths = (top + 0.1 + spacing * step for step in range(math.ceil((base - top - 0.11) / spacing)))
        tests += [reported_test(depth, modulus, limit, net_creep_pressure=limit / 1.8) for depth in depths]
        top = base
    return Boring(f"every {spacing} m", water_depth=ground.water_depth, strata=tuple(strata), tests=tuple(tests))


def typed_of(ground):
    layers = tuple(
        TypedLayer(base, modulus, limit, soil, net_creep_pressure=limit / 1.8, unit_weight=17 + at)
        for at, (base, soil, modulus, limit) in enumerate(ground.layers)
    )
    return TypedProfile("typed", layers, ground.water_depth)


def options_of(provider, name, key):
    count = len(provider.algorithm(name).parameterDefinition(key).options()) if key else 0
    return [{key: index} for index in range(count)] or [{}]


def differences(typed, tested, tolerance):
    return {
        field: (value, tested[field])
        for field, value in typed.items()
        if field not in OF_THE_GROUND
        and tested[field] != (pytest.approx(value, rel=tolerance, abs=1e-6) if isinstance(value, float) else value)
    }


@pytest.mark.parametrize(("name", "inputs", "key"), CASES)
def test_every_method_gives_the_same(run, rows_of, provider, tmp_path, name, inputs, key):
    """With K0 = 0 and no water under piles, a test's p_L does not depend on its depth."""
    found, designed = [], 0
    for seed in SEEDS:
        ground, site = random_ground(seed), tmp_path / f"{seed}.gpkg"
        if name in ("pile", "sizepile", "pilegroup"):
            ground = type(ground)(ground.layers)
        borings = tuple(boring_of(ground, spacing) for spacing in SPACINGS)
        create_site(site, Site(borings, assumptions=Assumptions(k0=1e-9), typed_profiles=(typed_of(ground),)))
        for option in options_of(provider, name, key):
            given = {"SITE": site, **inputs, **option}
            try:
                out = run(name, **given, TYPED_PROFILE="typed", OUTPUT=tmp_path / "typed.geojson")["OUTPUT"]
            except Exception as error:
                assert "whole test curves" in str(error)
                continue
            (typed,) = rows_of(out)
            designed += "no_result" not in (typed["notice_codes"] or "")
            for tested in rows_of(run(name, **given, OUTPUT=tmp_path / "tested.geojson")["OUTPUT"]):
                if unlike := differences(
                    typed, tested, 2e-3 if name in ("wall", "lateralpile", "pilesettlement") else 1e-6
                ):
                    found.append((seed, option, tested["boring"], unlike))
    assert designed
    assert not found, "\n".join(map(str, found))


@pytest.mark.parametrize("method", range(4))
def test_a_gross_limit_pressure_is_that_of_a_test_in_the_middle_of_each_metre(run, rows_of, tmp_path, method):
    tests = tuple(reported_test(metre + 0.5, 10_000, 1120) for metre in range(30))
    boring = Boring("B", water_depth=2.0, strata=(Stratum(0, 30, Soil.CLAY),), tests=tests)
    typed = TypedProfile("typed", (TypedLayer(30, 10_000, 1120, Soil.CLAY),), 2.0)
    create_site(site := tmp_path / "site.gpkg", Site((boring,), typed_profiles=(typed,)))
    (tested,), (layered,) = (
        rows_of(run("pile", SITE=site, METHOD=method, **PILE, **given, OUTPUT=tmp_path / "rows.geojson")["OUTPUT"])
        for given in ({}, {"TYPED_PROFILE": "typed"})
    )
    assert layered["rc_kn"] and not differences(layered, tested, 1e-6)
