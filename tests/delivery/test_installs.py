"""The main job, away from the checkout, from each thing that a user installs."""

import configparser
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from pytest import approx
from qgis_programs import clean_environment, program

from pressuremeter.pmt_core.store.sites import read_site

pytestmark = pytest.mark.starts_qgis

LOG = "boring,x,y,depth (m),EM\nA,652000,6861000,2,100\nB,652040,6861000,2,200\nC,652000,6861040,2,50\n"
MEAN = (6.78 + 3.39 + 13.56) / 3


def call(*command, folder, **variables):
    environment = clean_environment()
    environment.update({name: str(value) for name, value in {"QT_QPA_PLATFORM": "offscreen", **variables}.items()})
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_mapped(folder, rows_of):
    assert (folder / "map.pdf").read_bytes().startswith(b"%PDF") and (folder / "site.qgz").exists()
    assert [row["ws_mm"] for row in rows_of(folder / "settlement_points.gpkg")] == approx([6.78, 3.39, 13.56])
    assert rows_of(folder / "settlement_lines.gpkg")


@pytest.fixture
def profile(checkout, tmp_path):
    """A clean profile's root, with the plugin from its ZIP."""
    archive = call(sys.executable, checkout / "scripts/build_zip.py", tmp_path, folder=tmp_path).strip()
    default = tmp_path / "settings/profiles/default"
    with zipfile.ZipFile(archive) as opened:
        assert {name.split("/")[0] for name in opened.namelist()} == {"pressuremeter"}
        opened.extractall(default / "python/plugins")
    (default / "QGIS").mkdir()
    # Without its news feed and its download of fonts, QGIS stays off the network.
    (default / "QGIS/QGIS3.ini").write_text(
        "[PythonPlugins]\npressuremeter=true\n[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        "[app]\nnews-feed\\disabled=true\nnews-feed\\items\\httpsfeedqgisorg\\disabled=true\n"
        "[fonts]\ndownloadMissingFonts=false\n"
    )
    return tmp_path / "settings"


@pytest.fixture
def repository(checkout, tmp_path):
    ignored = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "out", "*.egg-info")
    copy = shutil.copytree(checkout, tmp_path / "some-checkout", ignore=ignored)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for command in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Copy"]):
        call("git", *command, folder=copy)
    return copy


def test_the_zip_through_qgis_process(profile, rows_of, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    parameters = ["INPUTS=log.csv", "CRS=EPSG:2154", "PRESSURE_UNIT=bar", "FOLDER=out"]
    said = call(
        program("qgis_process"),
        "run",
        "pmt:assess",
        "--",
        *parameters,
        folder=tmp_path,
        QGIS_CUSTOM_CONFIG_PATH=profile,
    )
    assert float(re.search(r"^MEAN:\s*(\S+)", said, re.MULTILINE)[1]) == approx(MEAN)
    assert_mapped(tmp_path / "out", rows_of)
    report = ["run", "pmt:report", "--", "SITE=out/site.gpkg", "OUTPUT=report.pdf", "PARTS=0,1", "LANGUAGE=2"]
    said = call(program("qgis_process"), *report, folder=tmp_path, QGIS_CUSTOM_CONFIG_PATH=profile)
    assert re.search(r"^PAGES:\s*5$", said, re.MULTILINE) and b"/ToUnicode" in (tmp_path / "report.pdf").read_bytes()
    case = ["run", "pmt:raft", "--", "SITE=out/site.gpkg", "CASE=Raft 1", "NOTE_CASES=0", "OUTPUT=raft.gpkg"]
    for command in (case, ["run", "pmt:runcases", "--", "SITE=out/site.gpkg"]):
        said = call(program("qgis_process"), *command, folder=tmp_path, QGIS_CUSTOM_CONFIG_PATH=profile)
    assert re.search(r"^BROKEN:\s*0$", said, re.MULTILINE) and (tmp_path / "out/site_report.pdf").exists()
    assert rows_of(tmp_path / "out/site_case_2_Raft-1.gpkg") == rows_of(tmp_path / "raft.gpkg")
    report = ["run", "pmt:report", "--project_path=out/site.qgz", "--", "OUTPUT=report.docx", "PARTS=0"]
    said = call(program("qgis_process"), *report, folder=tmp_path, QGIS_CUSTOM_CONFIG_PATH=profile)
    assert 'of the map "Specific settlement at the borings"' in said and (tmp_path / "report.docx").exists()


def start_qgis(profile, checkout, script, *options):
    call(
        # Each process looks for a free display from a number of its own, so that two cannot take the same.
        *("xvfb-run", f"--server-num={100 + os.getpid() % 5000}", "--auto-servernum"),
        *("--server-args=-screen 0 1600x1000x24", program("qgis")),
        *("--nologo", "--noversioncheck", "--profiles-path", profile, *options, "--code", script),
        folder=profile.parent,
        PMT_REPORT=profile.parent / "seen.json",
        PMT_LANGUAGE="",
        PYQGIS_STARTUP=checkout / "tests/delivery/exit_on_error.py",
        QT_QPA_PLATFORM="xcb",
        TMPDIR=profile.parent,
    )


def test_a_plugin_that_does_not_load_is_reported_at_once(profile, checkout):
    (profile / "profiles/default/python/plugins/pressuremeter/plugin.py").write_text("import planted_fault")
    with pytest.raises(AssertionError, match="No module named 'planted_fault'"):
        start_qgis(profile, checkout, checkout / "tests/delivery/in_qgis.py")


def test_the_language_on_the_command_line_of_qgis(profile, checkout, tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, pathlib, qgis.utils\n"
        "pathlib.Path('name').write_bytes(qgis.utils.plugins['pressuremeter'].provider.name().encode())\n"
        "os._exit(0)\n"
    )
    start_qgis(profile, checkout, tmp_path / "script.py", "--lang", "fr")
    assert (tmp_path / "name").read_bytes().decode() == "Pressiomètre"


def test_unknown_labels_are_taught_in_under_ten_clicks_in_qgis_itself(profile, checkout, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Glorp", "K4"], ["Snaff", 2, "m"], ["Wumbo", 535, "cm3"], [], ["Kwim (bar)", "Zolt (cm3)"]):
        book.active.append(row)
    for row in enumerate((80, 100, 120, 140, 200, 380), 1):
        book.active.append(row)
    book.save(tmp_path / "job.xlsx")
    start_qgis(profile, checkout, checkout / "tests/delivery/teaching_in_qgis.py", "--lang", "en")
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert "error" not in seen and len(seen["clicks"]) < 10 and seen["layers"]
    (boring,) = read_site(tmp_path / "job.gpkg").borings
    assert (boring.name, [(test.depth, test.cell_volume) for test in boring.tests]) == ("K4", [(2, 535)])


def test_cases_that_the_design_tab_does_not_offer_reopen_whole_in_their_dialogs(profile, checkout, tmp_path):
    start_qgis(profile, checkout, checkout / "tests/delivery/reopening_in_qgis.py", "--lang", "en")
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert seen["errors"] == [] and seen["dialogs"] == ["pilegroup", "groundsettlement"]
    for before, after, edit in zip(seen["before"], seen["after"], ({"LENGTH": 5}, {"SUBSTRATUM_DEPTH": 4})):
        assert after["inputs"] == {**before["inputs"], **edit} and after["utilisations"] != before["utilisations"]
        assert (after["name"], after["layers"]) == (before["name"], before["layers"])
    layers = seen["layers_after"]
    assert len(seen["after"]) == 2 and set(layers) >= set(seen["layers_before"]) and len(set(layers)) == len(layers)


def test_the_zip_in_qgis_itself(profile, checkout, tmp_path):
    start_qgis(profile, checkout, checkout / "tests/delivery/in_qgis.py", "--lang", "en")
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert seen["errors"] == [] and seen["heavy_at_start"] == []
    assert seen["toolbox"] == seen["toolbox_reloaded"] and all(seen["toolbox"].values()) and seen["collects"]
    assert seen["toolbox"]["pilelengthmap"] == seen["early_model"] and "footing" in seen["toolbox"]
    assert seen["example"] == "SP13 at 1.5 m" and seen["curve_axes"] == ["Corrected volume (cm³)", "Creep (cm³)"]
    assert seen["in_use"] == {**dict.fromkeys(seen["in_use"], 1), "dialogs": 3}
    assert seen["unloaded"] == dict.fromkeys(seen["in_use"], 0)
    assert seen["reloaded"] == ["SP7 at 1.5 m", {**dict.fromkeys(seen["in_use"], 1), "dialogs": 0, "offers": 0}]
    assert (seen["without_its_map"], seen["without_borings"]) == ("SP8 at 1.5 m", "")
    assert seen["offered"] == ["assessed", "SP9 at 1.5 m", 0] and seen["closed"] == ["", 0, 0]
    points, *maps, site = seen["tutorial"]
    assert points == "Specific settlement at the borings" and site == "Site data (assessed/tutorial.gpkg)"
    assert maps == ["Specific settlement (mm), contours", "Specific settlement (mm)"]


def test_an_upgrade_stops_running_algorithms_and_their_dialogs_refuse_to_run(profile, checkout, tmp_path):
    start_qgis(profile, checkout, checkout / "tests/delivery/unloading.py", "--lang", "en")
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert "switched off or upgraded" in seen["log"] and "Traceback" not in seen["log"]
    assert ["switched off or upgraded" in answer for (answer,) in seen["answers"]] == [True, True]
    assert not list(tmp_path.glob("report.pdf*")) and seen["providers"] == ["pmt"] * 2 and seen["afterwards"] == [350]


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_the_command_installed_by_pip(repository, rows_of, tmp_path, kind):
    call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env", folder=tmp_path)
    pip, source = [sys.executable, "-m", "pip"], f"git+file://{repository}"
    if kind == "wheel":
        call(*pip, "wheel", "--no-build-isolation", "--no-index", repository, folder=tmp_path)
        (source,) = tmp_path.glob("*.whl")
        shipped = {name.removeprefix("pressuremeter/") for name in zipfile.ZipFile(source).namelist()}
        modules = [file for part in ("pmt_core", "processing", "ui") for file in (repository / part).rglob("*.py")]
        assert shipped >= {file.relative_to(repository).as_posix() for file in modules}
    call(
        *pip,
        "--python",
        tmp_path / "env/bin/python",
        "install",
        "--no-build-isolation",
        "--no-index",
        source,
        folder=tmp_path,
    )
    shutil.rmtree(repository)
    (tmp_path / "log.csv").write_text(LOG)
    call(
        tmp_path / "env/bin/pmt",
        "log.csv",
        "--out",
        "out",
        "--crs",
        "EPSG:2154",
        "--pressure-unit",
        "bar",
        folder=tmp_path,
    )
    assert_mapped(tmp_path / "out", rows_of)


def test_the_command_refuses_bad_input_without_a_traceback(checkout, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    done = subprocess.run(
        [checkout / "scripts/pmt", "log.csv", "--out", "out"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1 and '"EM" states no unit' in done.stderr and "Traceback" not in done.stderr


def test_the_plugin_and_the_package_have_one_version(checkout):
    metadata = configparser.ConfigParser()
    metadata.read(checkout / "metadata.txt", encoding="utf-8")
    assert f'\nversion = "{metadata["general"]["version"]}"\n' in (checkout / "pyproject.toml").read_text()
