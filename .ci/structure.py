"""Fails on a cycle of imports, even of those made late or only for types, and on a crowded folder."""

from __future__ import annotations

import sys
from collections import Counter
from graphlib import CycleError, TopologicalSorter

import grimp

PACKAGE = "pressuremeter"
SOURCE = tuple(f"{PACKAGE}.{folder}." for folder in ("pmt_core", "processing", "ui"))
MOST_FILES = 17


def faults() -> list[str]:
    graph = grimp.build_graph(PACKAGE, cache_dir=None)
    files = [name for name in graph.modules if name.startswith(SOURCE) and not graph.find_children(name)]
    folders = Counter(name.rpartition(".")[0] for name in files)
    found = [f"{name} has {count} files: group them." for name, count in folders.items() if count > MOST_FILES]
    try:
        TopologicalSorter({name: graph.find_modules_directly_imported_by(name) for name in graph.modules}).prepare()
    except CycleError as error:
        found.append(f"These import each other: {' <- '.join(error.args[1])}")
    return found


if __name__ == "__main__":
    sys.path.insert(0, ".")
    sys.exit("\n".join(faults()) or None)
