"""What is said changes with the language. What is stored or exported does not."""

import subprocess
import sys
import zipfile

import pytest
from qgis_programs import clean_environment, program

from pressuremeter.pmt_core.errors import ImportRefusedError
from pressuremeter.pmt_core.formats import (
    ExportFormat,
    ImportOptions,
    export_site,
    import_files,
    import_pasted,
    write_templates,
)
from pressuremeter.pmt_core.language import speaking
from pressuremeter.pmt_core.model.site import Site, depth_key
from pressuremeter.pmt_core.reduction import in_use
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, read_site
from pressuremeter.pmt_core.store.transactions import transaction

LOG = "boring,x,y,depth (m),EM (bar)\nA,652000,6861000,2,100\nB,652040,6861000,2,200\nC,652000,6861040,2,50\n"


def reduced(*paths, strict=False):
    return in_use.reduce_site(import_files(paths, Site(), ImportOptions(strict=strict)).site)


def export(site, path, format):
    results = {
        (boring.name, depth_key(test.depth)): result
        for boring in site.borings
        for test, result in zip(boring.tests, in_use.results_of(site, boring))
    }
    assert any(result.flags for result in results.values())
    return export_site(site, results, path, format).paths


def contents(path):
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def stored(path):
    with transaction(path, writing=False) as file:
        return [
            (file.layer(table).GetMetadataItem("DESCRIPTION"), file.rows(table, [c.name for c in table.columns]))
            for table in schema.TABLES
        ]


def test_a_refusal_names_file_row_and_cause(tmp_path):
    (tmp_path / "log.csv").write_text("sondage;profondeur (m);EM (MPa)\nSP1;1,5;10\nSP1;2.5 / 3;12\n")
    with speaking("fr"), pytest.raises(ImportRefusedError) as caught:
        reduced(tmp_path / "log.csv", strict=True)
    assert str(caught.value).replace("\u00a0", " ") == (
        "log.csv, ligne 3 : la valeur « 2.5 / 3 » (profondeur) n’est pas un nombre. "
        "Indiquez un seul nombre, ou laissez la cellule vide.\nRien n’a été importé."
    )


def test_a_contradiction_gives_both_values_as_they_were_typed(tmp_path):
    (tmp_path / "log.csv").write_text("Sondage: SP1.1;\nSondage: SP1.2;\nprofondeur (m);EM (MPa)\n1;10\n")
    with speaking("fr"), pytest.raises(ImportRefusedError, match=r"ligne 2.*SP1\.1.*SP1\.2"):
        reduced(tmp_path / "log.csv", strict=True)


def test_the_words_that_french_messages_ask_for_are_read(tmp_path):
    tables = {
        "a.csv": "sonde;type;pression (kPa);volume (cm3)\nS;étalonnage;10;100\nS;calibrage;500;20\n",
        "b.csv": "sondage;profondeur (m);pression (kPa);volume (cm3);reading_state;ignored\nA;1;50;9;corrigées;oui\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    site = reduced(tmp_path)
    (test,) = site.borings[0].tests
    assert (test.reading_state.value, test.readings.ignored[0]) == ("corrected", 1)
    assert (site.probes["S"].membrane.volume, site.probes["S"].system.volume) == ((100,), (20,))


@pytest.mark.parametrize("format", ExportFormat)
def test_exports_and_the_sites_made_of_them_are_alike_in_both_languages(small_files, tmp_path, format, monkeypatch):
    written, sites = {}, {}
    for code in ("fr", "en"):
        with speaking(code):
            written[code] = export(reduced(small_files), tmp_path / code / f"site.{format.value}", format)
    assert list(map(contents, written["fr"])) == list(map(contents, written["en"]))
    for code in ("fr", "en"):
        with speaking(code):
            site = import_pasted("depth (m)\tEM (MPa)\n1\t9", reduced(*written["fr"]), ImportOptions(), "New").site
            sites[code] = tmp_path / f"{code}.gpkg"
            create_site(sites[code], site)
    assert stored(sites["fr"]) == stored(sites["en"]) and content_stamp(sites["fr"]) == content_stamp(sites["en"])
    site, stale = read_site(sites["fr"]), []
    monkeypatch.setattr(in_use, "reduce_tests", lambda jobs: stale.extend(jobs) or [])
    results = [result for boring in site.borings for result in in_use.results_of(site, boring)]
    assert len(results) == 46 and not stale


def test_the_templates_are_alike_in_both_languages(tmp_path):
    with speaking("fr"):
        french = write_templates(tmp_path / "fr", ExportFormat.CSV).paths
    assert list(map(contents, french)) == list(map(contents, write_templates(tmp_path / "en", ExportFormat.CSV).paths))


def call(*command, folder, **variables):
    kept = {name: value for name, value in clean_environment().items() if not name.startswith(("PMT_L", "LANG", "LC_"))}
    environment = {**kept, "LANG": "C.UTF-8", "QT_QPA_PLATFORM": "offscreen", **variables}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=400)
    return done.returncode, (done.stdout + done.stderr).replace("\u00a0", " ")


def test_the_command_maps_in_french(checkout, tmp_path, rows_of):
    (tmp_path / "log.csv").write_text(LOG)
    arguments = ["log.csv", "--out", "out", "--crs", "EPSG:2154", "--language", "fr"]
    code, said = call(checkout / "scripts/pmt", *arguments, folder=tmp_path, PMT_LANGUAGE="en")
    assert code == 0 and "log.csv : 3 lignes lues comme sondages et résultats." in said and "Carte : " in said
    settlements = [row["ws_mm"] for row in rows_of(tmp_path / "out/settlement_points.gpkg")]
    assert settlements == pytest.approx([6.78, 3.39, 13.56])


@pytest.mark.parametrize(
    ("system", "expected"), [("fr_FR:en", "sont obligatoires : FICHIER"), ("de", "are required: FILE")]
)
def test_the_command_follows_the_system(checkout, tmp_path, system, expected):
    code, said = call(checkout / "scripts/pmt", folder=tmp_path, LANGUAGE=system)
    assert code == 2 and expected in said


@pytest.mark.starts_qgis
def test_the_zip_follows_the_language_chosen_in_qgis(checkout, tmp_path):
    _, archive = call(sys.executable, checkout / "scripts/build_zip.py", tmp_path, folder=tmp_path)
    profile = tmp_path / "profiles/default"
    with zipfile.ZipFile(archive.strip()) as opened:
        opened.extractall(profile / "python/plugins")
    (profile / "QGIS").mkdir()
    settings = "[PythonPlugins]\npressuremeter=true\n[locale]\noverrideFlag=true\nuserLocale=fr\n"
    (profile / "QGIS/QGIS3.ini").write_text(settings)
    (tmp_path / "log.csv").write_text(LOG)
    command = [program("qgis_process"), "run", "pmt:import", "--", "INPUTS=log.csv", "CRS=EPSG:2154", "SITE=site.gpkg"]
    code, said = call(*command, folder=tmp_path, QGIS_CUSTOM_CONFIG_PATH=str(tmp_path))
    assert code == 0 and "3 lignes lues" in said
