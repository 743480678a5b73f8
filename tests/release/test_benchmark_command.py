"""The command alone, in a copy that has two instant benchmarks and nothing to set up."""

import os
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.starts_qgis


@pytest.fixture
def benchmark(checkout, tmp_path):
    for name in ("scripts/benchmark", "benchmarks/_machine.py"):
        (tmp_path / name).parent.mkdir()
        shutil.copy(checkout / name, tmp_path / name)
    (tmp_path / "scripts/setup").symlink_to(shutil.which("true"))
    (tmp_path / "benchmarks/broken.py").write_text("raise SystemExit(3)")
    (tmp_path / "benchmarks/sound.py").write_text("import sys; print('ran with', sys.argv[1:])")
    environment = {**os.environ, "PMT_VENV": sys.prefix}
    return lambda *arguments: subprocess.run(
        [tmp_path / "scripts/benchmark", *arguments], env=environment, capture_output=True, text=True
    )


def test_it_finds_every_benchmark_and_goes_on_after_a_failure(benchmark):
    assert benchmark("--list").stdout == "broken\nsound\n"
    done = benchmark()
    assert done.returncode == 1 and "Failed: broken" in done.stderr and "ran with []" in done.stdout
    assert all(word in done.stdout for word in ("cores", "QGIS", "NumPy"))


def test_it_runs_only_those_named(benchmark):
    done = benchmark("sound", "--", "--sites", "2")
    assert done.returncode == 0 and "ran with ['--sites', '2']" in done.stdout and "broken" not in done.stdout
    unknown = benchmark("sound", "other")
    assert unknown.returncode == 2 and "broken sound" in unknown.stderr and not unknown.stdout
