"""Writes the tables of docs/reference/notices.md from the source. With --codes, it prints the codes instead."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/reference/notices.md"
SOURCES = ("*.py", "pmt_core/**/*.py", "processing/**/*.py", "ui/**/*.py")
MAKERS = ("Notice.note", "Notice.doubt", "Notice.fault")
FIRST_HEADING = "## Codes of results\n"
"""The page is kept as it is above this heading, and is written anew from there down."""
REFUSAL = {"no_result": ["{the reason why this row has no result}"]}


def read_source(root: Path = ROOT) -> tuple[dict[str, list[str]], dict[str, tuple[str, str]]]:
    """The messages of each notice's code, and the severity and the message of each flag's code."""
    notices = dict(REFUSAL)
    flags: dict[str, tuple[str, str]] = {}
    for path in sorted(path for pattern in SOURCES for path in root.glob(pattern)):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in MAKERS:
                for code in _literals(node.args[0], path):
                    notices[code] = sorted({*notices.get(code, ()), *_literals(node.args[1], path)})
            elif isinstance(node, ast.ClassDef) and node.name == "Flag":
                flags.update(_flags(node, path))
    return notices, flags


def codes() -> list[str]:
    notices, flags = read_source()
    return sorted({*notices, *flags})


def page() -> str:
    notices, flags = read_source()
    lines = [FIRST_HEADING, "| Code | Messages |", "|---|---|"]
    lines += [f"| `{code}` | {'<br>'.join(map(readable, notices[code]))} |" for code in sorted(notices)]
    lines += ["\n## Codes of tests\n", "| Code | Severity | Message |", "|---|---|---|"]
    lines += [f"| `{code}` | {severity} | {readable(cause)}. |" for code, (severity, cause) in sorted(flags.items())]
    introduction, _ = PAGE.read_text(encoding="utf-8").split(FIRST_HEADING)
    return introduction + "\n".join(lines) + "\n"


def readable(message: str) -> str:
    """As a cell of a table, with "‹tested depth›" in the place of "{tested_depth:.3g}"."""
    named = re.sub(r"\{([\w ]+)[^{}]*\}", lambda found: f"‹{found[1].replace('_', ' ')}›", message)
    return re.sub(r"[*|<]", r"\\\g<0>", named)


def _flags(enumeration: ast.ClassDef, path: Path) -> Iterator[tuple[str, tuple[str, str]]]:
    for member in enumeration.body:
        if isinstance(member, ast.Assign) and isinstance(member.value, ast.Call):
            severity = ast.unparse(member.value.func).lstrip("_")
            yield ast.unparse(member.targets[0]).lower(), (severity, _literals(member.value.args[0], path)[0])


def _literals(node: ast.expr, path: Path) -> list[str]:
    if isinstance(node, ast.IfExp):
        return [*_literals(node.body, path), *_literals(node.orelse, path)]
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return [node.value]
    raise ValueError(f"{path}:{node.lineno}: write the code and the message in the call, or they cannot be listed.")


if __name__ == "__main__":
    if sys.argv[1:] == ["--codes"]:
        print("\n".join(codes()))
    else:
        PAGE.write_text(page(), encoding="utf-8")
        print(PAGE)
