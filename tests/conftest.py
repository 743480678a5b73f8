import importlib.util
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parent.parent

# The plugin is imported as `pressuremeter`, whatever the checkout is called.
_spec = importlib.util.spec_from_file_location("pressuremeter", ROOT / "__init__.py")
sys.modules["pressuremeter"] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules["pressuremeter"])

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def checkout():
    return ROOT


@pytest.fixture(scope="session")
def outside_data():
    """Other people's data, which the project may read but not ship."""
    folder = ROOT.parent / "shared"
    if not (folder / "field-data").is_dir():
        pytest.skip("The outside data is not beside the checkout.")
    return folder


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from pressuremeter.processing.provider import Provider

    registered = Provider()
    qgis_app.processingRegistry().addProvider(registered)
    return registered
