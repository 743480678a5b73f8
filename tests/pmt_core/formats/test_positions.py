import math

import pytest

from pressuremeter.pmt_core import crs

# Lambert-93 puts 3° E, 46.5° N at its false origin.
ORIGIN = (700_000, 6_600_000)
GRID = "boring,x,y\nA,700000,6600000\nB,700030,6600040\n"
DEGREES = "boring,latitude,longitude\nC,46.5,3\n"


def positions(imported):
    return {boring.name: boring.position for boring in imported.site.borings}


def test_crs_column_wins_over_the_option(files):
    imported = files.load("boring,x,y,crs\nA,700000,6600000,EPSG:2154\nB,700030,6600040,\n")
    assert "Lambert-93" in crs.name(imported.site.crs_wkt) and not imported.warnings
    other = files.load("boring,x,y,epsg\nA,3,46.5,4326\n", crs="EPSG:2154")
    assert positions(other)["A"] == pytest.approx(ORIGIN, abs=0.01)
    assert "not a known coordinate system" in files.refusal("boring,x,y,crs\nA,5,5,EPSG:1\n")


def test_later_files_go_to_the_sites_system(files):
    site = files.load(GRID, crs="EPSG:2154").site
    imported = files.load(DEGREES, "boring,x,y\nD,700005,6600000\n", site=site)
    assert imported.site.crs_wkt == site.crs_wkt
    assert positions(imported)["C"] == pytest.approx(ORIGIN, abs=0.01) and positions(imported)["D"] == (700005, 6600000)


@pytest.mark.parametrize("cells", ["-33.5,-69", "33°30'00\"S,69°00'W", "33.5 S,-69:00:00"])
def test_degrees_go_to_their_utm_zone(files, cells):
    imported = files.load(f"boring,lat,lon\nA,{cells}\n")
    assert crs.name(imported.site.crs_wkt).endswith("UTM zone 19S")
    assert positions(imported)["A"] == pytest.approx((500_000, 6_293_280), abs=5)


def test_grid_in_feet_gives_distances_in_metres(files):
    imported = files.load("boring,x (ft),y (ft)\nA,990000,200000\nB,990300,200400\n", crs="EPSG:2263")
    assert math.dist(*positions(imported).values()) == pytest.approx(152.4, rel=1e-3)
    assert positions(files.load("boring,x,y\nA,990000,200000\n", crs="EPSG:2263"))["A"] == pytest.approx(
        positions(imported)["A"], abs=0.001
    )
    assert positions(files.load("boring,x (ft),y (ft)\nA,100,200\n"))["A"] == (30.48, 60.96)


def test_local_grid(files, said):
    imported = files.load(GRID)
    assert crs.is_local(imported.site.crs_wkt) and said(imported.warnings, "local grid")
    assert "local grid" in files.refusal(DEGREES, site=imported.site)
    assert "local grid" in files.refusal(GRID, DEGREES)


@pytest.mark.parametrize("system", [None, "EPSG:2154"])
def test_degrees_are_not_taken_for_metres(files, system):
    assert "look like degrees" in files.refusal("boring,x,y\nA,4.9187,45.7597\nB,4.9193,45.7601\n", crs=system)


def test_metres_are_not_taken_for_degrees(files):
    assert "no longitude and latitude" in files.refusal(GRID, crs="EPSG:4326")


def test_system_may_change_while_nothing_is_placed(files):
    site = files.load("boring,depth,EM (MPa)\nA,1,5\n", crs="EPSG:27700").site
    assert "Lambert-93" in crs.name(files.load(GRID, site=site, crs="EPSG:2154").site.crs_wkt)


def test_origin_is_no_position(files, said):
    imported = files.load(DEGREES + "D,0,0\n")
    assert positions(imported)["D"] is None and said(imported.warnings, "boring D is at 0, 0")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GRID + "C,709000,6600000\n", "Boring C is 9.0 km from the rest"),
        (GRID + "C,6600010,700010\n", "seem to be swapped"),
        (GRID.replace("x,y", "y,x"), "seem to be swapped"),
        ("boring,x,y\nA,100,200\n", "outside the area"),
    ],
)
def test_suspect_positions(files, said, text, words):
    assert said(files.load(text, crs="EPSG:2154").warnings, words)


def test_swapped_degrees_are_noticed_on_a_national_grid(files, said):
    assert said(files.load("boring,lon,lat\nA,46.5,3\n", crs="EPSG:2154").warnings, "outside the area")
