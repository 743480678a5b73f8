"""The settlement under 200 loads on 500 × 500 cells, beside one kriged surface and a loop of groundhog's stresses.

The benchmark makes its own environment for groundhog, .venv-groundhog, and runs both programs there. It gives CPU time.
"""

import importlib.util
import os
import resource
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path

from _plugin import ROOT, load

ENVIRONMENT = ROOT / ".venv-groundhog"
REQUIREMENTS = Path(__file__).with_name("loaded-areas-requirements.txt")
BORINGS, DEPTH = 300, 20
PLOTS, PLOT_SIZE = (20, 10), (22.9, 45.8)  # m
PEER_POINTS, PEER_SLICE = 6, 0.25  # m
FORMATIONS = ("Crust", "Clay", "Sand", "Marl")


def enter_environment():
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", ENVIRONMENT], check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "-r", REQUIREMENTS], check=True)
    # With one thread, CPU time is the time that a user waits.
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    os.execve(python, [python, __file__, *sys.argv[1:]], {**os.environ, **threads})


def timed(work):
    began = time.process_time()
    result = work()
    return time.process_time() - began, result


def invented_site(random):
    """A soft layer of varying thickness, with a test every metre."""
    import numpy as np

    from pressuremeter.pmt_core.model.enumerations import Source
    from pressuremeter.pmt_core.model.formations import Formation, Span
    from pressuremeter.pmt_core.model.result import Result
    from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Site, Stratum
    from pressuremeter.pmt_core.model.soils import Soil

    soils, moduli = (Soil.SILT, Soil.CLAY, Soil.SAND, Soil.MARL), (8e3, 4e3, 2e4, 8e4)
    borings = []
    for number, (east, north) in enumerate(random.uniform(0, 460, (BORINGS, 2)).tolist()):
        bases = [1, round(5 + 3 * np.sin(east / 60 + north / 90)), 13, DEPTH]
        limits, tests = list(zip([0, *bases], bases)), []
        for depth in np.arange(0.5, DEPTH).tolist():
            modulus = moduli[np.searchsorted(bases, depth)] * random.lognormal(0, 0.2)
            result = Result(Source.REPORTED, modulus, net_limit_pressure=modulus / 10)
            tests.append(PressuremeterTest(depth, reported=result))
        strata = tuple(Stratum(*own, soil) for own, soil in zip(limits, soils))
        spans = tuple(Span(*own, name) for own, name in zip(limits, FORMATIONS))
        borings.append(Boring(f"B{number}", (east, north), strata=strata, tests=tuple(tests), spans=spans))
    return Site(tuple(borings), formations=tuple(map(Formation, FORMATIONS, soils)))


def rectangles(random):
    """Rows of (west, south, east, north, pressure). The first and the last reach the corners of the site."""
    import numpy as np

    plots = np.argwhere(np.ones(PLOTS)) * PLOT_SIZE
    lows, highs = (plots + random.uniform(*shares, plots.shape) * PLOT_SIZE for shares in ((0, 0.3), (0.7, 1)))
    lows[0], highs[-1] = 0.0, 458.0
    return np.column_stack([lows, highs, random.uniform(10, 40, len(plots))])


def peer_compression(loads, place, shares):
    """Σ α·Δσ·Δz/E at the middle of thin slices, with four of groundhog's corners for each rectangle."""
    import numpy as np
    from groundhog.shallowfoundations.stressdistribution import stresses_rectangle

    from pressuremeter.pmt_core.loaded_areas.compression import Compressibility

    limits, total = np.arange(0, DEPTH + PEER_SLICE / 2, PEER_SLICE), 0.0
    compliances = sum(one.weight * np.diff(Compressibility.of(one.profile).loading(limits)) for one in shares)
    for depth, compliance in zip((limits[1:] - PEER_SLICE / 2).tolist(), compliances):
        for west, south, east, north, pressure in (loads - [*place, *place, 0]).tolist():
            for x, y, sign in ((east, north, 1), (west, north, -1), (east, south, -1), (west, south, 1)):
                stress = stresses_rectangle(imposedstress=pressure, length=abs(x), width=abs(y), z=depth)
                total += compliance * sign * np.sign(x * y) * stress["delta sigma z [kPa]"]
    return total, len(compliances)


def main():
    import numpy as np
    from shapely.geometry import box

    load()
    from pressuremeter.pmt_core.decisions.explored import ExploredGround
    from pressuremeter.pmt_core.decisions.ground_settlement.site_settlement import settle_site, site_ground
    from pressuremeter.pmt_core.formations.model import GroundModel
    from pressuremeter.pmt_core.ground.profile import GroundProfile
    from pressuremeter.pmt_core.loaded_areas.limits import Limits
    from pressuremeter.pmt_core.loaded_areas.loads import Load
    from pressuremeter.pmt_core.site.geostatistics.kriging import Kriging
    from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface
    from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather
    from pressuremeter.pmt_core.site.geostatistics.variogram import Model, Variogram
    from pressuremeter.pmt_core.site.mapping.boundary import boundary_of
    from pressuremeter.pmt_core.site.mapping.surface_map import map_surface

    random = np.random.default_rng(0)
    site, loads = invented_site(random), rectangles(random)
    results = [[test.reported for test in boring.tests] for boring in site.borings]

    def settle(on_model):
        explored = ExploredGround(list(map(GroundProfile, site.borings, results)), "")
        ground, _ = site_ground(explored, GroundModel(site, results), None, on_model)
        shapes = (explored.frame.shape_to_local(box(*one[:4])) for one in loads)
        given = [(Load(str(at), shape, loads[at, 4]), Limits()) for at, shape in enumerate(shapes)]
        return settle_site(explored, ground, given, cell_size=1.0)

    times = {}
    for words, on_model in (("the ground model", True), ("the borings", False)):
        times[words], found = timed(lambda on_model=on_model: settle(on_model))
    contours, explored = found.map.contours, found.site.explored
    centres = contours.grid.centres
    values = np.array([sum(1e5 / result.modulus for result in own) for own in results])
    variogram = Variogram(Model.EXPONENTIAL, 150.0)
    survey = gather([Observation(one.name, one.position, value) for one, value in zip(site.borings, values)], "")
    boundary, grid = boundary_of(survey, [box(-20, -20, 478, 478).wkb]), contours.grid
    peers = {
        "a kriged map, fitted and contoured": lambda: map_surface(fit_surface(survey), boundary, cell_size=1.0),
        "its cells alone": lambda: Kriging(explored.positions, values, variogram).on_grid(
            grid.eastings, grid.northings
        ),
    }
    kriged = {words: np.median([timed(work)[0] for _ in range(3)]) for words, work in peers.items()}
    rows, columns = contours.grid.shape
    print(
        f"{len(loads)} loads, {BORINGS} borings, {rows} × {columns} cells: the map, its contours and every load's row"
    )
    for words, seconds in times.items():
        ratios = (f"{seconds / own:.1f} times the {own:.2f} s of {peer}" for peer, own in kriged.items())
        print(f"  on {words}: {seconds:.1f} s, {', and '.join(ratios)}")
    print(f"  {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB at most")

    local, gaps, spent = loads - [*explored.frame.origin, *explored.frame.origin, 0], [], []
    for cell in random.choice(np.flatnonzero(contours.values > 1), PEER_POINTS):
        shares = found.site.ground.shares_at(centres[cell])
        seconds, (peer, slices) = timed(lambda cell=cell, own=shares: peer_compression(local, centres[cell], own))
        gaps.append(abs(contours.values.flat[cell] / 1000 / peer - 1))
        spent.append(seconds)
    each, ours = np.median(spent), times["the borings"] / len(centres)
    print(
        f"groundhog {version('groundhog')}, at {PEER_POINTS} cells: {each:.1f} s for each, with {slices} slices, "
        f"against {1e6 * ours:.0f} µs; {each / ours:,.0f} times as fast, and within {max(gaps):.2%}"
    )


if __name__ == "__main__":
    main() if importlib.util.find_spec("groundhog") else enter_environment()
