"""Whether the disk has room, for the writers that must go to it themselves and cannot tell."""

from __future__ import annotations

import os
from pathlib import Path

from ..errors import writing_to
from .paths import hidden_beside

_BLOCK = 1 << 20


def check_room(path: Path, growth: int) -> None:
    """Raises unless the file could grow by this many bytes."""
    trial = hidden_beside(path)
    with writing_to(path):
        try:
            with trial.open("xb") as stream:
                for start in range(0, growth, _BLOCK):
                    stream.write(os.urandom(min(_BLOCK, growth - start)))
                stream.truncate(growth + (path.stat().st_size if path.exists() else 0))
        finally:
            trial.unlink(missing_ok=True)
