"""The command alone, in a copy that has two instant benchmarks and nothing to set up."""

import os
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.starts_qgis


@pytest.fixture
def benchmark(checkout, tmp_path):
    for name in ("scripts/benchmark", "benchmarks/_machine.py", "benchmarks/_against.py", "benchmarks/_plugin.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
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


COMPARING = """
from _against import compare, internal, step

def job():
    return internal("seconds")()

if __name__ == "__main__":
    compare("Job", step(job))
"""


def test_it_runs_a_job_on_another_commit_whose_modules_have_moved(benchmark, tmp_path):
    (tmp_path / "benchmarks/comparing.py").write_text(COMPARING)
    (tmp_path / "__init__.py").touch()
    (tmp_path / "pmt_core").mkdir()
    (tmp_path / "pmt_core/before.py").write_text("def seconds(): return 6")
    git = ["git", "-C", tmp_path, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in (["init"], ["add", "__init__.py", "pmt_core"], ["commit", "-m", "Start"]):
        subprocess.run([*git, *command], check=True, capture_output=True)
    (tmp_path / "pmt_core/before.py").unlink()
    (tmp_path / "pmt_core/after.py").write_text("def seconds(): return 2")
    done = benchmark("--against", "HEAD", "comparing")
    assert done.returncode == 0 and "Job: 2.00 s" in done.stdout and "3.00 times as fast" in done.stdout
    unknown = benchmark("comparing", "--against", "nowhere")
    assert unknown.returncode == 2 and "nowhere" in unknown.stderr and not unknown.stdout
