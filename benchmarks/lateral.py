"""The beam solver beside openpile, on the same springs and about 100 elements: agreement, and CPU time once warm.

openpile needs NumPy 1, so the benchmark makes its own environment, .venv-openpile, and runs both programs there.
With --record it rewrites tests/pmt_core/design/beam/openpile.json, the figures that the tests compare with.
"""

import contextlib
import importlib.util
import io
import json
import os
import subprocess
import sys
import time
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path

from _plugin import ROOT, load

ENVIRONMENT = ROOT / ".venv-openpile"
REQUIREMENTS = Path(__file__).with_name("lateral-requirements.txt")
RECORD = ROOT / "tests" / "lateral" / "openpile.json"
ROUNDS, OWN_REPEATS, RECORDED_NODES = 5, 40, 5


def enter_environment():
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "-r", REQUIREMENTS], check=True)
    # With one thread, CPU time is the time that a user waits.
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    os.execve(python, [python, __file__, *sys.argv[1:]], {**os.environ, **threads})


@cache
def tabulated_soil():
    from typing import ClassVar

    import numpy as np
    from openpile.soilmodels import LateralModel

    class Tabulated(LateralModel):
        spring_signature: ClassVar = np.array([True, False, False, False])
        p_multiplier: float = 1.0
        y_multiplier: float = 1.0
        m_multiplier: float = 1.0
        t_multiplier: float = 1.0

        def py_spring_fct(self, layer_height, depth_from_top_of_layer, **_):
            return self.y, self.shape * np.interp(depth_from_top_of_layer, [0, layer_height], self.scales)

    return Tabulated


def peer_model(case, cases):
    from openpile.construct import CircularPileSection, Layer, Model, Pile, SoilProfile
    from openpile.materials import PileMaterial

    soil = partial(tabulated_soil(), y=cases.Y)
    bases = [*(top for top, _ in case.walls[1:]), case.length]
    sections = [
        CircularPileSection(top=-top, bottom=-base, diameter=cases.DIAMETER, thickness=thickness)
        for (top, thickness), base in zip(case.walls, bases)
    ]
    steel = PileMaterial.custom(unitweight=78, young_modulus=cases.STEEL, poisson_ratio=0.3)
    layers = [
        Layer(name="", top=-top, bottom=-base, weight=18, lateral_model=soil(shape=shape, scales=scales))
        for top, base, shape, *scales in case.layers
    ]
    model = Model(
        name="",
        pile=Pile(name="", material=steel, sections=sections),
        soil=SoilProfile(name="", top_elevation=0, water_line=0, layers=layers),
        element_type="EulerBernoulli",
        coarseness=case.element * 1.0001,
        distributed_axial=False,
        base_axial=False,
    )
    head = -case.walls[0][0]
    model.set_support(elevation=-case.length, Tz=True)
    model.set_pointload(elevation=head, Py=case.shear, Mx=-case.moment)
    if case.is_fixed:
        model.set_support(elevation=head, Rx=True)
    return model


def peer_solve(model):
    from openpile.winkler import winkler

    with contextlib.redirect_stdout(io.StringIO()):
        return winkler(model)


def figures_of(result):
    deflection = result.deflection.iloc[::RECORDED_NODES]
    return {
        "depth": [round(-z, 6) + 0.0 for z in deflection["Elevation [m]"]],
        "deflection": [round(y, 8) for y in deflection["Deflection [m]"]],
        "greatest_moment": round(float(result.forces["M [kNm]"].abs().max()), 2),
    }


def cpu_times(build, solve, repeats=1):
    """To solve a new model, and to build and solve it."""
    building = solving = 0.0
    for _ in range(repeats):
        began = time.process_time()
        model = build()
        built = time.process_time()
        solve(model)
        building, solving = building + built - began, solving + time.process_time() - built
    return solving / repeats, (building + solving) / repeats


def main():
    import numpy as np

    load()
    sys.path.append(str(RECORD.parent))
    import peer_cases

    record = {"program": f"openpile {version('openpile')}", "cases": {}}
    print(f"{record['program']}, NumPy {np.__version__}, median of {ROUNDS} rounds")
    for name, case in peer_cases.CASES.items():
        build_peer, build_own = partial(peer_model, case, peer_cases), partial(peer_cases.beam_of, case)
        model = build_peer()
        peer, own = figures_of(peer_solve(model)), peer_cases.solve(build_own())
        record["cases"][name] = peer
        gap = np.abs(np.interp(peer["depth"], own.depth, own.deflection) - peer["deflection"]).max()
        print(
            f"{name}: {model.element_number} elements, deflection within {gap / peer['deflection'][0]:.2%}, "
            f"moment within {abs(own.greatest_moment / peer['greatest_moment'] - 1):.2%}"
        )
        # The two take turns, so that both meet the same load on the machine.
        rounds = [
            (cpu_times(build_peer, peer_solve), cpu_times(build_own, peer_cases.solve, OWN_REPEATS))
            for _ in range(ROUNDS)
        ]
        for task, theirs, ours in zip(("solve", "build and solve"), *np.median(rounds, axis=0)):
            print(f"  {task}: {1000 * ours:.2f} ms against {1000 * theirs:.0f} ms, {theirs / ours:.0f} times as fast")
    if "--record" in sys.argv:
        RECORD.write_text(json.dumps(record, indent=1) + "\n")


if __name__ == "__main__":
    main() if importlib.util.find_spec("openpile") else enter_environment()
