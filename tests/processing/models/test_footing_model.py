"""The shipped model, from field files to contours of allowable pressure, through qgis_process."""

import pytest
from delivery.test_installs import call, profile, program  # noqa: F401
from pytest import approx

HEADINGS = "boring,x,y,depth (m),EM (MPa),net limit pressure (MPa)\n"
BORINGS = {"A,652000,6861000": 0.69, "B,652040,6861000": 1.38, "C,652000,6861040": 2.76}


@pytest.mark.parametrize("is_registered", [False, True])
def test_the_model_maps_the_allowable_pressure(profile, rows_of, tmp_path, is_registered):  # noqa: F811
    rows = (f"{boring},{depth},{20 * limit},{limit}\n" for boring, limit in BORINGS.items() for depth in range(1, 9))
    (tmp_path / "log.csv").write_text(HEADINGS + "".join(rows))
    shipped = profile / "profiles/default/python/plugins/pressuremeter/processing/models/allowable_pressure.model3"
    outputs = {
        "import:Site": "site",
        "footing:Footings": "footings",
        "contour:Lines": "lines",
        "contour:Bands": "bands",
    }
    call(
        *(program("qgis_process"), "run", "pmt:allowablepressuremap" if is_registered else shipped, "--"),
        *("INPUTS=log.csv", "CRS=EPSG:2154", "DEPTH=0", "WIDTH=1", "SETTLEMENT_LIMIT=25", "footing:Note=note.html"),
        *(f"{name}={file}.gpkg" for name, file in outputs.items()),
        folder=tmp_path,
        QGIS_CUSTOM_CONFIG_PATH=profile,
    )
    # At the surface of silt, NF P94-261 allows 0.8·p_L*/2.76.
    assert [row["q_allow_kpa"] for row in rows_of(tmp_path / "footings.gpkg")] == approx([200, 400, 800])
    assert {300, 500} <= {row["level"] for row in rows_of(tmp_path / "lines.gpkg")}
    assert "NF P94-261" in (tmp_path / "note.html").read_text(encoding="utf-8")


def test_a_models_choices_have_the_words_of_the_step_that_takes_them(provider):
    model, step = provider.algorithm("pilelengthmap").create(), provider.algorithm("sizepile")
    for name in ("METHOD", "PILE_TYPE", "LIMIT_STATE"):
        shown, own = model.parameterDefinition(name), step.parameterDefinition(name)
        assert (shown.options(), shown.help()) == (own.options(), own.help())
