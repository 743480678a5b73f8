"""Against plugins.qgis.org: its site's validator.py, security_scanner.py and page of requirements."""

import configparser
import re
import zipfile
from pathlib import Path, PurePosixPath

import pytest

CONTACTS = {
    "repository": "https://example.invalid/pressuremeter",
    "tracker": "https://example.invalid/issues?q=is%3Aopen",
    "homepage": "https://example.invalid/manual",
    "email": "maintainer@example.invalid",
}
REQUIRED = ("name", "description", "version", "qgisMinimumVersion", "author", "about", "license", *CONTACTS)


def options(**contacts):
    return [f"--{key}={value}" for key, value in contacts.items()]


def metadata_of(archive):
    """Read as the site reads it: keys keep their case, and % is special."""
    parser = configparser.ConfigParser()
    parser.optionxform = str
    parser.read_string(archive.read("pressuremeter/metadata.txt").decode("utf-8"))
    return dict(parser.items("general"))


@pytest.fixture(scope="module")
def release(build, tmp_path_factory):
    done = build(tmp_path_factory.mktemp("release"), "--release", *options(**CONTACTS))
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(done.stdout.strip()) as archive:
        yield archive


def test_it_is_one_small_sound_folder(release):
    assert Path(release.filename).stat().st_size <= 25_000_000 and release.testzip() is None
    assert {name.split("/")[0] for name in release.namelist()} == {"pressuremeter"}
    assert b"def classFactory(" in release.read("pressuremeter/__init__.py")
    assert re.search(rb"GNU GENERAL PUBLIC LICENSE\s+Version 2", release.read("pressuremeter/LICENSE"))


def test_nothing_is_hidden_compiled_or_executable(release):
    for entry in release.infolist():
        assert not re.search(r"\.\.|\.pyc|/\.|__pycache__|__MACOSX|\\", entry.filename)
        assert not re.search(r"\.(exe|dll|so|dylib|pyd|bat|sh|ps1|cmd|zip)$", entry.filename, re.IGNORECASE)
        assert entry.external_attr >> 16 == 0o100644, entry.filename


def test_all_but_the_manuals_pictures_is_text(release):
    for name in release.namelist():
        if re.fullmatch(r"pressuremeter/docs/.*\.png", name):
            assert release.read(name).startswith(b"\x89PNG"), name
        else:
            assert "\0" not in release.read(name).decode("utf-8"), name


def test_the_metadata_is_complete(release):
    metadata = metadata_of(release)
    assert [key for key in REQUIRED if not metadata.get(key)] == []
    assert {key: metadata[key] for key in CONTACTS} == CONTACTS
    assert "/" not in metadata["author"] and "plugin" not in metadata["name"].lower()
    assert "\n" not in metadata["description"] and re.fullmatch(r"\d+\.\d+\.\d+", metadata["version"])
    assert all(package in metadata["about"] for package in ("NumPy", "SciPy", "matplotlib", "Shapely"))
    assert f"pressuremeter/{metadata['icon']}" in release.namelist()
    assert all(metadata[f"{key}[fr]"] != metadata[key] for key in ("description", "about", "tags"))


def test_it_is_listed_for_qgis_3_and_4_without_the_withdrawn_key(release):
    metadata = metadata_of(release)
    assert (metadata["qgisMinimumVersion"], metadata["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert "supportsQt6" not in metadata


def test_it_has_every_file_that_the_plugin_uses(release, checkout):
    used = [file for part in ("pmt_core", "processing", "ui", "icons", "i18n") for file in (checkout / part).rglob("*")]
    names = {PurePosixPath(file.relative_to(checkout).as_posix()) for file in used if file.is_file()}
    wanted = {f"pressuremeter/{name}" for name in names if not {"__pycache__", "invented"} & set(name.parts)}
    assert wanted | {"pressuremeter/api/__init__.py"} <= set(release.namelist())


@pytest.mark.parametrize("left_out", CONTACTS)
def test_a_release_is_refused_without_each_contact(build, tmp_path, left_out):
    done = build(tmp_path, "--release", *options(**{key: CONTACTS[key] for key in CONTACTS if key != left_out}))
    assert done.returncode and done.stderr.rstrip().endswith(f"without --{left_out}") and not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    "bad", [{"tracker": "example.invalid"}, {"email": "nobody"}, {"homepage": "https://example.invalid/\nname=Other"}]
)
def test_a_malformed_contact_is_refused(build, tmp_path, bad):
    done = build(tmp_path, *options(**bad))
    assert done.returncode and f"argument --{next(iter(bad))}" in done.stderr and not any(tmp_path.iterdir())


def test_an_ordinary_build_has_no_contacts(build, tmp_path):
    with zipfile.ZipFile(build(tmp_path).stdout.strip()) as archive:
        assert not set(CONTACTS) & set(metadata_of(archive))
