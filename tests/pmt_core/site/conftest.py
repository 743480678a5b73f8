import numpy as np
import pytest

from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather


@pytest.fixture(scope="session")
def survey_of():
    def survey(points, values, system="EPSG:2154"):
        placed = np.asarray(points, dtype=float) + np.array([650_000, 6_860_000])
        rows = enumerate(zip(placed.tolist(), values), 1)
        return gather([Observation(f"B{number}", tuple(point), value) for number, (point, value) in rows], system)

    return survey
