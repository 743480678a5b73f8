import base64
import re

import numpy as np
import pytest
from matplotlib.figure import Figure
from pykrige.ok import OrdinaryKriging

from pressuremeter.pmt_core.figures.validation import draw_variogram
from pressuremeter.pmt_core.quantities import Quantity
from pressuremeter.pmt_core.reports.document.document import Document
from pressuremeter.pmt_core.site.geostatistics.scale import Scale
from pressuremeter.pmt_core.site.geostatistics.surface import fit_surface
from pressuremeter.pmt_core.site.geostatistics.survey import Observation, gather

HOSTILE = "<script>$\\x$ & \"'"
PLACES = np.random.default_rng(2).uniform(0, 100, (30, 2)).round(1)
VALUES = 10 + PLACES[:, 0] / 20 + 60 * (np.arange(30) == 7)
ROWS = np.column_stack([PLACES, VALUES]).tolist()


@pytest.fixture
def note_of(run, tmp_path):
    def note(points, **parameters):
        run("contour", INPUT=points, CELL_SIZE=5, NOTE=tmp_path / "note.html", **parameters)
        return (tmp_path / "note.html").read_text(encoding="utf-8")

    return note


def test_a_page_escapes_all_its_text():
    page = Document(HOSTILE)
    for add in (page.heading, page.paragraph, page.aside):
        add(HOSTILE)
    page.warnings([HOSTILE])
    page.table([HOSTILE], [[HOSTILE]])
    assert "<script" not in page.html() and page.html().count("&lt;script&gt;") == 8


def test_the_note_stands_alone_and_names_the_outlier(note_of, points_of):
    points = points_of(ROWS)
    points.dataProvider().changeAttributeValues({8: {0: HOSTILE}})
    note = note_of(points, VARIOGRAM=1, RANGE=120, AZIMUTH=30, RATIO=2)
    assert "range 120 m along azimuth 30° and 60.0 m across" in note and "The anisotropy is given." in note
    sources = re.findall(r'(?:src|href)="([^"]*)"', note)
    assert [base64.b64decode(source.removeprefix("data:image/png;base64,"))[1:4] for source in sources] == [b"PNG"] * 2

    others = np.delete(np.arange(30), 7)
    model = {"sill": 1, "range": 120, "nugget": 0}
    kriging = OrdinaryKriging(
        *PLACES[others].T, np.log(VALUES[others]), "exponential", model, anisotropy_scaling=2, anisotropy_angle=60
    )
    predicted = np.exp(kriging.execute("points", *PLACES[7])[0][0])
    name, *numbers = re.findall(r"<td[^>]*>([^<]*)", note.partition("Outlying points")[2])[:3]
    assert name.startswith("&lt;script&gt;") and numbers == [f"{VALUES[7]:.1f}", f"{predicted:.1f}"]


@pytest.mark.parametrize(
    ("rows", "parameters", "said", "figures"),
    [
        (ROWS, {"METHOD": 1}, "no point is judged", 1),
        (ROWS[:3], {"METHOD": 1}, "every point is on the edge", 0),
        ([(0, 0, 1), (50, 0, 2), (25, 43, 3)], {}, "too few to fit a variogram", 2),
        ([(x, y, 3) for x, y, _ in ROWS], {}, "the same value", 0),
        ([(x, y, value - 12) for x, y, value in ROWS], {}, "of the values", 2),
    ],
)
def test_the_note_of_a_poor_survey_says_what_it_lacks(note_of, points_of, rows, parameters, said, figures):
    note = note_of(points_of(rows), **parameters)
    assert said in note and note.count("<img") == figures


@pytest.mark.parametrize(("unit", "squared"), [("m", "m²"), ("MPa/m", "(MPa/m)²"), ("kN·m", "(kN·m)²")])
def test_a_semivariance_is_in_the_square_of_the_whole_unit(unit, squared):
    survey, figure = gather([Observation("", (x, y), value) for x, y, value in ROWS], ""), Figure()
    draw_variogram(figure, fit_surface(survey, scale=Scale.PLAIN), Quantity("value", "Value", unit))
    assert figure.axes[0].get_ylabel() == f"Semivariance ({squared})"


def test_the_note_is_skipped_by_default_and_a_bad_path_gets_a_message(run, provider, points_of, tmp_path):
    from qgis.core import QgsProcessingException

    assert not provider.algorithm("contour").parameterDefinition("NOTE").createByDefault()
    assert run("contour", INPUT=points_of(ROWS), CELL_SIZE=5)["NOTE"] is None
    (tmp_path / "taken.html").mkdir()
    with pytest.raises(QgsProcessingException, match="cannot be written"):
        run("contour", INPUT=points_of(ROWS[:4]), METHOD=2, CELL_SIZE=5, NOTE=tmp_path / "taken.html")
