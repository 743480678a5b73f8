"""The shipped model maps the settlement under the example's platform, through qgis_process."""

from delivery.test_installs import call, profile, program  # noqa: F401


def test_the_platform_settles_most_over_the_channel(profile, checkout, rows_of, tmp_path):  # noqa: F811
    call(
        *(program("qgis_process"), "run", "pmt:fillsettlementmap", "--"),
        *(f"INPUTS={checkout / 'examples/invented_site'}", f"LOADS={checkout / 'examples/invented_platform.geojson'}"),
        *(
            "HEIGHT=0.6",
            "SETTLEMENT_LIMIT=20",
            "import:Site=site.gpkg",
            "fill:Loads=loads.gpkg",
            "fill:Bands=bands.gpkg",
        ),
        folder=tmp_path,
        QGIS_CUSTOM_CONFIG_PATH=profile,
    )
    platform = rows_of(tmp_path / "loads.gpkg")[0]
    assert platform["verdict"] == "fail" and platform["max_settlement_mm"] > 5 * platform["min_settlement_mm"] > 0
    assert len(rows_of(tmp_path / "bands.gpkg")) > 5
