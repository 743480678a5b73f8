import os
import subprocess
import sys

import pytest


@pytest.mark.starts_qgis
def test_the_command_outlives_a_letter_that_its_output_cannot_encode(checkout, tmp_path):
    """As on Windows, where output that goes to a file takes the system's code page."""
    (tmp_path / "log.csv").write_text("boring,x,y,depth (m),EM (MPa),ψ\nA,100,200,2,10,3\n", encoding="utf-8")
    (tmp_path / "pressuremeter").symlink_to(checkout)
    done = subprocess.run(
        [sys.executable, "-m", "pressuremeter", "log.csv", "--out", "out"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        encoding="cp1252",
    )
    assert done.returncode == 0, done.stderr
    assert r'columns not used: "\u03c8"' in done.stdout
