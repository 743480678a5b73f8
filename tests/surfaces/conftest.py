import numpy as np
import pytest

from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather


@pytest.fixture(scope="session")
def invented():
    """Positions (m) and settlements (mm) of borings over an invented soft channel."""

    def borings(count=24, seed=0):
        rng = np.random.default_rng(seed)
        points = rng.uniform(0, [260, 170], (count, 2))
        offset = points[:, 1] - 40 - 0.35 * points[:, 0]
        return points, np.exp(1 + 2.3 * np.exp(-((offset / 40) ** 2)) + rng.normal(0, 0.15, count))

    return borings


@pytest.fixture(scope="session")
def survey_of():
    def survey(points, values, system="EPSG:2154"):
        placed = np.asarray(points, dtype=float) + np.array([650_000, 6_860_000])
        rows = enumerate(zip(placed.tolist(), values), 1)
        return gather([Observation(f"B{number}", tuple(point), value) for number, (point, value) in rows], system)

    return survey
