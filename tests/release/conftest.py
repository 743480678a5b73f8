import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def build(checkout):
    def build_zip(*arguments):
        command = [sys.executable, checkout / "scripts/build_zip.py", *arguments]
        return subprocess.run(command, capture_output=True, text=True)

    return build_zip
