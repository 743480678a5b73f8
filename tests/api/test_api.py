import csv
import dataclasses
import inspect
import math
import os
import re
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx

from pressuremeter import api

# Invented. It is straight from 100 to 600 kPa, where Ménard's formula gives E_M = 2.66 (V_c + V_m) Δp/ΔV.
PRESSURES = np.array([0, 50, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000.0])
VOLUMES = np.array([0, 60, 100, 115, 130, 145, 160, 175, 210, 270, 370, 540.0])
MODULUS = 2.66 * (535 + 137.5) * 0.5 / 75
TEST = {"pressure_kpa": PRESSURES, "volume_cm3": VOLUMES, "depth_m": 5, "probe_volume_cm3": 535}
VALUES = ("em_mpa", "pl_mpa", "pl_net_mpa", "pf_mpa", "pf_net_mpa", "p0_mpa")
BOUNDS = ("em_is_lower_bound", "pl_is_lower_bound", "pf_is_lower_bound")


def flags_of(result):
    return {flag.name: flag.severity for flag in result.flags}


def edit(site, statement):
    ogr.Open(str(site), 1).ExecuteSQL(statement)


def test_the_surface():
    """It may grow. Nothing here may be renamed, moved or removed."""
    records = {
        "Site": ["borings", "crs_wkt"],
        "Boring": ["name", "x", "y", "ground_level_m", "water_depth_m", "tests", "strata", "formations"],
        "Span": ["top_m", "base_m", "formation", "is_proposed"],
        "Formation": [
            *("name", "soil", "count", "boring_count", "em_retained_mpa", "pl_net_retained_mpa"),
            *("in_doubt", "notices", "values"),
        ],
        "PressuremeterTest": ["depth_m", "result", "readings", "derived"],
        "Reading": ["step", "pressure_kpa", "volume_cm3", "volume_30s_cm3", "radial_strain_pct", "time_s"],
        "Stratum": [
            "top_m",
            "base_m",
            "soil",
            "description",
            "unit_weight_knm3",
            "alpha",
            "phi_deg",
            "cohesion_kpa",
            "intermediate",
        ],
        "Layer": ["base_m", "soil", "em_mpa", "pl_net_mpa", "unit_weight_knm3"],
        "Notice": ["code", "severity", "message"],
        "SpecificSettlement": ["ws_mm", "coverage", "in_doubt", "notices"],
        "FootingDesign": ["q_allow_kpa", "load_allow_kn", "settlement_mm", "verdict", "in_doubt", "notices"],
        "PileDesign": ["rb_kn", "rs_kn", "rd_kn", "verdict", "in_doubt", "notices"],
        "Result": [*VALUES, *BOUNDS, "source", "rejected", "flags"],
        "Flag": ["name", "severity", "message"],
        "Calibration": ["pressure_kpa", "volume_cm3"],
    }
    functions = ["read_site", "reduce_test", "read_profiles", "layered_profile", "specific_settlement"]
    functions.append("read_formations")
    assert sorted(api.__all__) == sorted([*records, *functions, "design_footing", "design_pile", "Error", "Profile"])
    assert all(getattr(api, name).__module__.startswith("pressuremeter.api") for name in api.__all__)
    for name, fields in records.items():
        assert [field.name for field in dataclasses.fields(getattr(api, name))] == fields
        assert getattr(api, name).__dataclass_params__.frozen

    def signature(function):
        full = inspect.signature(function)
        bare = [one.replace(annotation=one.empty) for one in full.parameters.values()]
        return str(inspect.Signature(bare))

    assert signature(api.read_site) == "(path)"
    assert signature(api.reduce_test) == (
        "(pressure_kpa, volume_cm3, *, depth_m, probe_volume_cm3, volume_30s_cm3=None, membrane=None, system=None, "
        "gauge_height_m=None, water_depth_m=None, p0_kpa=None)"
    )


def test_a_corrected_curve():
    result = api.reduce_test(**TEST)
    assert result.em_mpa == approx(MODULUS) and result.source == "automatic"
    assert flags_of(result)["TAKEN_AS_CORRECTED"] == "note"


@pytest.mark.parametrize(
    ("given", "at_rest"),
    [({}, 45), ({"water_depth_m": 1}, 45 + 0.5 * 4 * 9.81), ({"p0_kpa": 80}, 80), ({"p0_kpa": 0}, 0)],
)
def test_the_pressure_at_rest(given, at_rest):
    result = api.reduce_test(**TEST, **given)
    assert [result.p0_mpa, result.pl_mpa - result.pl_net_mpa] == approx([at_rest / 1000] * 2, abs=1e-4)


def test_raw_readings_are_corrected():
    # The gauge reads p_r = p − head + 0.1 V_r and V_r = V + 0.003 p_r.
    pressures = (PRESSURES - 9.81 * 6 + 0.1 * VOLUMES) / (1 - 0.1 * 0.003)
    raw = {"pressure_kpa": pressures, "volume_cm3": VOLUMES + 0.003 * pressures, "gauge_height_m": 1}
    membrane = api.Calibration([0, 35, 70], [0, 350, 700])
    system = api.Calibration([500, 1500, 2500], [101.5, 104.5, 107.5])
    result, corrected = api.reduce_test(**{**TEST, **raw}, membrane=membrane, system=system), api.reduce_test(**TEST)
    assert result.em_mpa == approx(MODULUS, rel=1e-3) and result.pl_mpa == approx(corrected.pl_mpa, rel=1e-3)
    assert flags_of(api.reduce_test(**{**TEST, **raw}))["CALIBRATIONS_MISSING"] == "fault"


def test_creep_gives_the_creep_pressure():
    creep = 1 + 0.1 * np.maximum(PRESSURES - 650, 0)
    assert api.reduce_test(**TEST, volume_30s_cm3=VOLUMES - creep).pf_mpa == approx(0.65, rel=1e-3)


@pytest.mark.parametrize("volumes", [[0, None, 9], [0, math.nan, 9], np.ma.array([0, 5, 9], mask=[0, 1, 0])])
def test_too_few_readings_give_a_flag_and_no_values(volumes):
    result = api.reduce_test([0, 100, 200], volumes, depth_m=5, probe_volume_cm3=535)
    assert (result.em_mpa, result.pl_mpa, flags_of(result)["TOO_FEW_READINGS"]) == (None, None, "fault")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("pressure_kpa", bad) for bad in (None, "1 2 3", ["a"], [[1, 2], [3, 4]], [1, math.inf])),
        *(("depth_m", bad) for bad in (-1, math.nan, None, "deep")),
        *(("membrane", bad) for bad in (([0], [0]), api.Calibration([0, 1], [0]), api.Calibration([0], [None]))),
        *(("volume_cm3", [1]), ("volume_30s_cm3", []), ("probe_volume_cm3", 0.535), ("p0_kpa", -1)),
        *(("gauge_height_m", math.inf), ("water_depth_m", math.nan), ("system", api.Calibration([], []))),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(api.Error, match=f"^{name}"):
        api.reduce_test(**{**TEST, name: value})


def test_a_site_is_as_its_files_and_pmt_reduce_say(run, rows_of, small_files, small_site, tmp_path):
    site = api.read_site(small_site)
    with (small_files / "borings.csv").open(encoding="utf-8-sig") as file:
        for boring, row in zip(site.borings, csv.DictReader(file)):
            given = [float(row[name]) for name in ("x", "y", "ground_level (m)", "water_depth (m)")]
            assert boring.name == row["boring"]
            assert [boring.x, boring.y, boring.ground_level_m, boring.water_depth_m] == approx(given)
    assert "Lambert-93" in site.crs_wkt
    rows = rows_of(run("reduce", SITE=small_site, OUTPUT=tmp_path / "results.gpkg")["OUTPUT"])
    tests = [test for boring in site.borings for test in boring.tests]
    assert len(tests) == len(rows) == 45
    for test, row in zip(tests, rows):
        names = (*VALUES, *BOUNDS, "source", "rejected")
        assert test.depth_m == row["depth_m"] and all(flag.message in row["flags"] for flag in test.result.flags)
        assert [getattr(test.result, name) for name in names] == approx([row[name] for name in names])


def test_results_are_current_and_the_file_is_untouched(run, small_site):
    run("reduce", SITE=small_site)
    before = api.read_site(small_site).borings[0].tests
    edit(small_site, "UPDATE readings SET pressure_kpa = 2 * pressure_kpa")
    edit(small_site, "INSERT INTO picks (test_id, rejected) SELECT min(fid), 1 FROM tests")
    content = small_site.read_bytes()
    after = api.read_site(str(small_site)).borings[0].tests
    assert all(new.result.em_mpa > 1.5 * old.result.em_mpa for old, new in zip(before, after))
    assert [test.result.rejected for test in after] == [True, False, False, False, False]
    assert small_site.read_bytes() == content


@pytest.mark.parametrize("content", [None, b"not a site"])
def test_a_file_that_is_no_site_is_named(tmp_path, content):
    if content:
        (tmp_path / "other.gpkg").write_bytes(content)
    with pytest.raises(api.Error, match=r"other\.gpkg"):
        api.read_site(tmp_path / "other.gpkg")


@pytest.fixture
def script(build, tmp_path):
    """Runs Python with the plugin from its ZIP, and gives what it prints."""
    with zipfile.ZipFile(build(tmp_path).stdout.strip()) as archive:
        archive.extractall(tmp_path / "plugins")
    folders = os.pathsep.join(filter(None, [str(tmp_path / "plugins"), os.environ.get("PYTHONPATH")]))
    variables = {"PYTHONPATH": folders, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "settings")}
    environment = {**os.environ, **variables, "QT_QPA_PLATFORM": "offscreen"}

    def output_of(code):
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return output_of


def test_it_needs_no_qgis(script, small_site):
    code = (
        "import sys; sys.modules.update(qgis=None, PyQt5=None, PyQt6=None); from pressuremeter import api\n"
        f"site = api.read_site({str(small_site)!r})\n"
        f"profile = api.read_profiles({str(small_site)!r})['SP1']\n"
        "assert api.design_footing(profile, width_m=1).q_allow_kpa and api.specific_settlement(profile).ws_mm\n"
        "assert api.design_pile(profile, category=2, diameter_m=0.6, length_m=1).rd_kn\n"
        "print(sum(test.result.em_mpa > 0 for boring in site.borings for test in boring.tests))"
    )
    assert script(code) == "45\n"


def test_every_example_in_the_manual(script, checkout, rows_of, tmp_path):
    page = (checkout / "docs/reference/python-api.md").read_text(encoding="utf-8")
    code, printed = ("".join(re.findall(f"```{kind}\n(.*?)```", page, re.DOTALL)) for kind in ("python", "text"))
    assert script(code + "print(len(rows), len(moduli))") == printed + "25 14\n"
    assert rows_of(tmp_path / "lines.gpkg") and "SP1" in (tmp_path / "footing.html").read_text(encoding="utf-8")
    assert [name for name in api.__all__ if name not in page] == []
