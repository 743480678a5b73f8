"""The names of a case's files, which lie beside its site.

The case's id makes them distinct. Of its name, only letters and digits get through.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping
from pathlib import Path

from qgis.core import QgsProcessingUtils

from ...pmt_core.language import tr
from ...pmt_core.model.cases import Case
from ...pmt_core.outputs.own_files import is_own, write_own
from ...pmt_core.outputs.paths import is_present

LAYER_ENDINGS = (".gpkg", ".tif")
_MOST_BYTES = 60
"""Of the site's name, and of the case's, in the name of a file."""


def draft_files(endings: Mapping[str, str]) -> dict[str, str]:
    return {name: QgsProcessingUtils.generateTempFilename(name.lower() + ending) for name, ending in endings.items()}


def file_for(site: Path, case: Case, output: str, ending: str) -> Path:
    """A layer keeps its file when the case is renamed, since projects show it."""
    if ending not in LAYER_ENDINGS:
        return _first_unedited(usual_file(site, case, output, ending))
    pattern = re.compile(f"{re.escape(_start(site, case))}[^_.]*{re.escape(_end(output) + ending)}")
    earlier = sorted(path for path in site.parent.iterdir() if pattern.fullmatch(path.name))
    return earlier[0] if earlier else usual_file(site, case, output, ending)


def files_of(site: Path, case: Case) -> list[Path]:
    """Every file that was named for the case, under any name that it has had."""
    return [path for path in site.parent.iterdir() if path.name.startswith(_start(site, case))]


def write_document(site: Path, case: Case, output: str, draft: Path, warnings: list[str]) -> Path:
    """A note or a report. One that the user has edited stays as it is, where it is."""
    usual, path = usual_file(site, case, output, draft.suffix), file_for(site, case, output, draft.suffix)
    is_news = path != usual and not is_present(path)
    warnings += write_own(site.parent, {path.name: draft.read_bytes()})
    if is_news:
        warnings.append(
            tr(
                "{path} was not written by this plugin, or has been changed since. It is left as it is, and the new "
                "one is {name}.",
                path=usual,
                name=path.name,
            )
        )
    return path


def site_beside(file: Path, former_site: str) -> Path | None:
    """The site of that name in the file's folder, if the file is one of its cases'."""
    # The project may have been saved on Windows.
    site = file.parent / re.split(r"[\\/]", former_site)[-1]
    return site.resolve() if file.name.startswith(f"{_cut(site.stem)}_case_") and is_present(site) else None


def usual_file(site: Path, case: Case, output: str, ending: str) -> Path:
    if case.is_report:
        return site.with_name(f"{_cut(site.stem)}_report{_end(output)}{ending}")
    words = _cut("-".join(re.findall(r"[^\W_]+", case.name)))
    return site.with_name(f"{_start(site, case)}{words}{_end(output)}{ending}")


def _start(site: Path, case: Case) -> str:
    return f"{_cut(site.stem)}_case_{case.id}_"


def _end(output: str) -> str:
    return "" if output == "OUTPUT" else f"_{output.lower()}"


def _cut(text: str) -> str:
    return text.encode(errors="ignore")[:_MOST_BYTES].decode(errors="ignore")


def _first_unedited(usual: Path) -> Path:
    numbered = (usual.with_stem(f"{usual.stem}_{number}") for number in itertools.count(2))
    return next(path for path in itertools.chain([usual], numbered) if not is_present(path) or _is_ours(path))


def _is_ours(path: Path) -> bool:
    return not path.is_symlink() and is_own(path)
