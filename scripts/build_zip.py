"""Builds the ZIP that QGIS installs. Usage: python3 scripts/build_zip.py [FOLDER], by default dist."""

import configparser
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = (
    *("*.py", "metadata.txt", "LICENSE", "README.md"),
    *("pmt_core/**/*.py", "processing/**/*.py", "ui/**/*.py", "icons/*.svg", "examples/**/*.*", "docs/**/*.*"),
    *("i18n/*/*.po", "processing/models/*.model3"),
)


def build_zip(folder: Path) -> Path:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    path = folder / f"pressuremeter-{metadata['general']['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted({file for pattern in SHIPPED for file in ROOT.glob(pattern)}):
            archive.write(file, f"pressuremeter/{file.relative_to(ROOT).as_posix()}")
    return path


if __name__ == "__main__":
    print(build_zip(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist"))
