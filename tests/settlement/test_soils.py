import pytest

from pressuremeter.pmt_core.soils import Soil, principal_soil


@pytest.mark.parametrize(
    ("description", "soil"),
    [
        ("firm sandy CLAY", Soil.CLAY),
        ("argile sableuse", Soil.CLAY),
        ("Sable calcaire", Soil.SAND),
        ("chalk gravel", Soil.GRAVEL),
        ("SAND with clay lenses", Soil.SAND),
        ("MADE GROUND: clay and brick", Soil.FILL),
        ("no recovery", None),
    ],
)
def test_the_principal_term_names_the_soil(description, soil):
    assert principal_soil(description) is soil
