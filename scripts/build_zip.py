"""Builds the ZIP that QGIS installs. The same files always give the same bytes."""

from __future__ import annotations

import argparse
import configparser
import re
import stat
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = (
    *("__*.py", "plugin.py", "api/*.py", "metadata.txt", "LICENSE", "README.md"),
    *("pmt_core/**/*.py", "processing/**/*.py", "ui/**/*.py", "icons/*.svg", "examples/**/*.*", "docs/**/*.*"),
    *("i18n/*/*.po", "processing/models/*.model3"),
)
FOR_TESTS_ONLY = "pmt_core/invented/"
CONTACTS = {
    "repository": "the public source code",
    "tracker": "the issue tracker",
    "homepage": "a page on how to use the plugin, and not the repository's root",
    "email": "the maintainer's address",
}


def shipped_names() -> list[str]:
    names = {file.relative_to(ROOT).as_posix() for pattern in SHIPPED for file in ROOT.glob(pattern) if file.is_file()}
    return sorted(
        name for name in names if not re.search(r"(^|/)(\.|__pycache__)", name) and FOR_TESTS_ONLY not in name
    )


def build_zip(folder: Path, contacts: Mapping[str, str]) -> Path:
    text = (ROOT / "metadata.txt").read_text(encoding="utf-8").rstrip() + "\n"
    # QGIS and plugins.qgis.org both take a lone % for the start of a substitution.
    text += "".join(f"{key}={value.replace('%', '%%')}\n" for key, value in contacts.items())
    metadata = configparser.ConfigParser()
    metadata.read_string(text)
    path = folder / f"pressuremeter-{metadata['general']['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name in shipped_names():
            entry = zipfile.ZipInfo(f"pressuremeter/{name}")
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16  # Unix, and not executable.
            content = text.encode() if name == "metadata.txt" else (ROOT / name).read_bytes()
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


def url(text: str) -> str:
    if not re.fullmatch(r"https?://[^\s/]+\.[^\s/]+(/\S*)?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a web address that starts with https://")
    return text


def email(text: str) -> str:
    if not re.fullmatch(r"[^\s@]+@[^\s@]+\.[^\s@]+", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not an e-mail address")
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist", help="by default dist")
    parser.add_argument("--release", action="store_true", help="for plugins.qgis.org: needs all the options below")
    for key, meaning in CONTACTS.items():
        parser.add_argument(f"--{key}", type=email if key == "email" else url, help=meaning)
    options = parser.parse_args()
    contacts = {key: value for key in CONTACTS if (value := getattr(options, key))}
    if options.release and (missing := [f"--{key}" for key in CONTACTS if key not in contacts]):
        parser.error(f"plugins.qgis.org will not take a release without {', '.join(missing)}")
    print(build_zip(options.folder, contacts))


if __name__ == "__main__":
    main()
