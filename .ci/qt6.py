"""Checks a package against Qt 6 without running it. Usage: qt6.py FOLDER, in the environment of .ci/shipped.

mypy reads `qgis.PyQt` as PyQt6's stubs, and `qgis.core` and `qgis.gui` as the stubs of a late QGIS 3, which have only
scoped enums and mark what is deprecated. Where mypy cannot tell a value's type, its methods are checked by name.
"""

from __future__ import annotations

import ast
import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from pathlib import Path

PACKAGES = Path(sysconfig.get_path("purelib"))
STUBS = Path(sys.prefix, "qt6-stubs")
PYQT5 = Path("/usr/lib/python3/dist-packages/PyQt5")
"""Its stubs are read as text, for the names that Qt 6 has dropped."""
QT_MODULES = ("QtCore", "QtGui", "QtWidgets", "QtPrintSupport", "QtSvg", "QtTest", "QtXml")
PUT_BACK = {"QtWidgets": "from PyQt6.QtGui import QAction as QAction, QShortcut as QShortcut\n"}
"""By QGIS's own `qgis.PyQt`."""
UNSTUBBED = "class QgsCsException(Exception): ...\nclass QgsProcessingException(Exception): ...\n"
DOWNCAST = ("QObject", "QWidget", "QgsMapLayer", "QgsLayerTreeNode", "QgsProcessingAlgorithm")
"""The stubs promise these where the bindings return a subclass."""
OPTIONS = ("--check-untyped-defs", "--no-strict-optional", "--enable-error-code=deprecated", "--no-error-summary")
EXCUSED = (
    r'compat\.py.*"type\[QVariant\]" has no attribute',  # In the branch for QGIS before 3.38.
    r'"type\[Qgis\]" has no attribute "QGIS_VERSION_INT"',  # The stubs leave out constants.
    r'"QgsPalLayerSettings" has no attribute "displayAll"',  # A property, which the stubs leave out.
    r'incompatible type "int"; expected "Flags \| Flag"',  # The stubs take a union of QGIS's flags for an int.
)


def write_stubs() -> None:
    files = {"qgis/__init__": "", "qgis/PyQt/__init__": "", "qgis/PyQt/sip": "from PyQt6.sip import *\n"}
    files |= {f"qgis/PyQt/{name}": f"from PyQt6.{name} import *\n{PUT_BACK.get(name, '')}" for name in QT_MODULES}
    files |= dict.fromkeys(
        ("qgis/processing", "qgis/utils"), "import typing\ndef __getattr__(name: str) -> typing.Any: ..."
    )
    files |= {"PyQt6/__init__": "", "PyQt6/sip": _read(PACKAGES / "PyQt6/sip.pyi")}
    files |= {f"PyQt6/{name}": _mended(_read(PACKAGES / f"PyQt6/{name}.pyi")) for name in QT_MODULES}
    for name, more in (("core", UNSTUBBED), ("gui", "")):
        text = _read(PACKAGES / f"qgis-stubs/_{name}.pyi").replace("PyQt5", "PyQt6")
        files[f"qgis/_{name}"] = text.replace(
            "from warnings import deprecated", "from typing_extensions import deprecated"
        )
        files[f"qgis/{name}"] = f"from qgis._{name} import *\n{more}"
    for name, text in files.items():
        (STUBS / name).parent.mkdir(parents=True, exist_ok=True)
        (STUBS / f"{name}.pyi").write_text(text, encoding="utf-8")
    # mypy caches only the modules in which it reports nothing.
    quiet = "[mypy-qgis.*,PyQt6.*,pressuremeter.pmt_core.*]\nignore_errors = True\n"
    (STUBS / "mypy.ini").write_text(
        f"[mypy]\nmypy_path = {STUBS}\ncache_dir = {STUBS}/cache\n{quiet}", encoding="utf-8"
    )


def _mended(stub: str) -> str:
    """PyQt6's stubs write Self for the class itself, even of a parent, and make a signal's `arguments` compulsory."""
    stub = stub.replace("arguments: collections.abc.Sequence[str])", "arguments: collections.abc.Sequence[str] = ...)")
    parts = re.split(r"(?m)^(?=class )", stub)
    return parts[0] + "".join(part.replace("typing.Self", re.split(r"\W", part)[1]) for part in parts[1:])


def by_type(folder: Path, known: set[str]) -> Iterator[str]:
    command = [sys.executable, "-m", "mypy", f"--config-file={STUBS}/mypy.ini", *OPTIONS, folder.name]
    done = subprocess.run(command, cwd=folder.parent, capture_output=True, text=True)
    if done.returncode and (done.returncode > 1 or ": error: " not in done.stdout):
        sys.exit(done.stdout + done.stderr or "mypy was stopped.")
    for line in done.stdout.splitlines():
        found = re.fullmatch(r"(.+?\.py):\d+: error: (.*)  \[([\w-]+)\]", line)
        if found and _uses_qgis(folder.parent / found[1]) and _is_about_qt(found[2], found[3], known):
            yield line


def _is_about_qt(message: str, code: str, known: set[str]) -> bool:
    """Every other finding belongs to the ordinary run of mypy, which has NumPy's types too."""
    if code in ("attr-defined", "union-attr") and (
        found := re.search(r'"([^"]+)".* has no attribute "(\w+)"', message)
    ):
        owner, name = found.groups()
        is_exact = message.startswith("Module") or re.match(r"type\[|Q", owner) is not None
        return name not in known or (is_exact and owner not in DOWNCAST)
    if code in ("arg-type", "call-arg", "call-overload"):
        is_vague = re.search(rf'types? .*"(object|{"|".join(DOWNCAST)})"(;|$)', message)
        return bool(re.search(r'(of|to|for) "Q\w+"', message)) and not is_vague
    if code.startswith("import"):
        return bool(re.search(r'"(qgis\.PyQt|PyQt)', message))
    return code in ("deprecated", "name-defined") or (code == "operator" and "operand types" in message)


def by_name(folder: Path, removed: set[str]) -> Iterator[str]:
    for source in filter(_uses_qgis, sorted(folder.rglob("*.py"))):
        for node in ast.walk(ast.parse(_read(source))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr in removed:
                is_module = isinstance(node.func.value, ast.Name) and node.func.value.id in sys.stdlib_module_names
                if not is_module:
                    yield f"{source.relative_to(folder.parent)}:{node.lineno}: error: Qt 6 has no {node.func.attr}()"


def _members(files: Iterable[Path]) -> set[str]:
    patterns = (r"def (\w+)\(", r"(?m)^ {4}(\w+): ")
    return {name for text in map(_read, files) for pattern in patterns for name in re.findall(pattern, text)}


def _uses_qgis(source: Path) -> bool:
    """Of a package, only the engineering core never holds an object of Qt's."""
    return "pmt_core" not in source.parts


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def findings_in(folder: Path) -> list[str]:
    write_stubs()
    known = _members([*STUBS.glob("PyQt6/*.pyi"), *STUBS.glob("qgis/*.pyi"), *folder.rglob("*.py")])
    removed = _members(PYQT5 / f"{name}.pyi" for name in ("QtCore", "QtGui", "QtWidgets")) - known
    found = (*by_type(folder, known), *by_name(folder, removed))
    return [one for one in found if not any(re.search(pattern, one) for pattern in EXCUSED)]


def missed_faults() -> list[str]:
    """The check must object to each line of qt5_faults that is marked as a fault, and to no other."""
    folder = Path(__file__).resolve().with_name("qt5_faults")
    lines = _read(folder / "__init__.py").splitlines()
    planted = {number for number, line in enumerate(lines, 1) if line.endswith("# fault")}
    found = {int(finding.split(":")[1]) for finding in findings_in(folder)}
    return [f"The check itself is wrong about: {lines[number - 1].strip()}" for number in sorted(planted ^ found)]


if __name__ == "__main__":
    problems = [*missed_faults(), *findings_in(Path(sys.argv[1]).absolute())]
    print("\n".join(problems) or "Nothing that Qt 6 lacks.")
    sys.exit(bool(problems))
