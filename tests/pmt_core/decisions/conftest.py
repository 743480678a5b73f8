import pytest

from pressuremeter.pmt_core.decisions.explored import ExploredGround


@pytest.fixture(scope="session")
def silt(ground):
    """Explored ground from (east, north, E_M in MPa) for each boring, in uniform silt with E_M/p_L* = 10."""

    def build(*borings, bandwidth=None, base=30, **result):
        profiles = [
            ground((base, "silt", e and 1000 * e, e and 100 * e), name=f"B{number}", position=(x, y), **result)
            for number, (x, y, e) in enumerate(borings, 1)
        ]
        return ExploredGround(profiles, "", bandwidth)

    return build
