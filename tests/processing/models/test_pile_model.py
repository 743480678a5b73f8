"""The shipped model maps the length of a pile over the example site, through qgis_process."""

import pytest
from delivery.test_installs import call, profile, program  # noqa: F401


@pytest.mark.parametrize(("is_registered", "socket"), [(False, []), (True, []), (True, ["LEAST_SOCKET=1.5"])])
def test_the_model_maps_the_example_site(profile, run, checkout, rows_of, tmp_path, is_registered, socket):  # noqa: F811
    site = run("import", INPUTS=[checkout / "examples/invented_site"], SITE=tmp_path / "site.gpkg")["SITE"]
    shipped = profile / "profiles/default/python/plugins/pressuremeter/processing/models/pile_length.model3"
    call(
        *(program("qgis_process"), "run", "pmt:pilelengthmap" if is_registered else shipped, "--"),
        *(f"SITE={site}", "LOAD=1500", "LIMIT_STATE=2", "PILE_TYPE=5", "piles:Piles=piles.gpkg"),
        *socket,
        *("contour:Lines=lines.gpkg", "contour:Bands=bands.gpkg"),
        folder=tmp_path,
        QGIS_CUSTOM_CONFIG_PATH=profile,
    )
    piles = {row["boring"]: row for row in rows_of(tmp_path / "piles.gpkg")}
    assert len(piles) == 25 and all(row["rd_kn"] >= 1500 and row["socket_m"] > 1.499 for row in piles.values())
    assert {row["limit_state"] for row in piles.values()} == {"ULS, fundamental"}
    # SP1 and SP12 are in the buried channel, and SP2 and SP4 on the terrace.
    lengths = {name: row["pile_length_m"] for name, row in piles.items()}
    assert min(lengths["SP1"], lengths["SP12"]) > max(lengths["SP2"], lengths["SP4"]) + 1.5
    levels = {row["level"] for row in rows_of(tmp_path / "lines.gpkg")}
    assert len(levels) > 2 and min(lengths.values()) - 0.5 < min(levels) < max(levels) < max(lengths.values()) + 0.5
    assert rows_of(tmp_path / "bands.gpkg")
