"""A site on a local grid is given its coordinate system."""

import struct
from dataclasses import replace

import pytest
from osgeo import ogr

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.model.site import Boring, Site
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, read_site, update_site

OWN_PROJECTION = (
    crs.wkt("EPSG:2154").replace("700000", "712345").rpartition(",ID[")[0].replace("Lambert-93", "own") + "]"
)


def column(dataset, query):
    found = dataset.ExecuteSQL(query)
    cells = [row.GetField(0) for row in found]
    dataset.ReleaseResultSet(found)
    return cells


@pytest.mark.parametrize("former", [crs.LOCAL_GRID, None], ids=["local", "none"])
@pytest.mark.parametrize("system", ["EPSG:2154", OWN_PROJECTION], ids=["coded", "own"])
@pytest.mark.parametrize("shift", [0, 600000])
def test_the_file_is_as_if_it_had_been_made_in_that_system(tmp_path, former, system, shift):
    def placed(site):
        moved = (replace(one, position=one.position and (one.position[0] + shift, 5.0)) for one in site.borings)
        return replace(site, borings=tuple(moved), crs_wkt=crs.wkt(system))

    path = tmp_path / "site.gpkg"
    create_site(path, Site((Boring("A", (0.0, 5.0)), Boring("B", (30.0, 5.0)), Boring("C")), crs_wkt=former))
    dataset = ogr.Open(str(path))
    before, tables = content_stamp(path), [layer.GetName() for layer in dataset]
    dataset = None
    update_site(path, placed)
    site = read_site(path)
    assert crs.reference(site.crs_wkt).IsSame(crs.reference(system))
    assert [boring.position for boring in site.borings] == [(shift, 5), (shift + 30, 5), None]
    assert content_stamp(path) != before

    dataset = ogr.Open(str(path))
    borings = dataset.GetLayerByName("borings")
    assert [layer.GetName() for layer in dataset] == tables
    assert borings.GetExtent() == pytest.approx((shift, shift + 30, 5, 5))
    (system_id,) = column(dataset, "SELECT srs_id FROM gpkg_geometry_columns")
    assert column(dataset, "SELECT srs_id FROM gpkg_contents WHERE table_name = 'borings'") == [system_id]
    headers = column(dataset, "SELECT typeof(geom) || hex(substr(geom, 5, 4)) FROM borings WHERE geom NOTNULL")
    assert headers == ["blob" + struct.pack("<i", system_id).hex().upper()] * 2
    borings.SetSpatialFilterRect(shift + 20, 0, shift + 40, 10)
    assert [row["boring"] for row in borings] == ["B"]
