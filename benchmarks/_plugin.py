"""Makes the checkout importable as `pressuremeter`, whatever it is called."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def load(root: Path = ROOT) -> None:
    """Does nothing if a checkout is loaded already."""
    if "pressuremeter" in sys.modules:
        return
    spec = importlib.util.spec_from_file_location("pressuremeter", root / "__init__.py")
    sys.modules["pressuremeter"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["pressuremeter"])
