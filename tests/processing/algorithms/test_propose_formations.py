from dataclasses import replace

import pytest
from qgis.core import QgsProcessingException

from pressuremeter.pmt_core.store.sites import read_site, update_site


@pytest.fixture
def site(run, tmp_path):
    """Invented: three borings, soft to 5 m and stiff below."""
    rows = [
        f"B{boring},{700_000 + 20 * boring},6600000,{depth + 0.5},{(3 if depth < 5 else 20) + depth % 2},"
        f"{0.3 if depth < 5 else 1.8}"
        for boring in range(3)
        for depth in range(12)
    ]
    (tmp_path / "log.csv").write_text("\n".join(["boring,x,y,depth (m),EM (MPa),pl* (MPa)", *rows]), encoding="utf-8")
    run("import", INPUTS=[tmp_path / "log.csv"], CRS="EPSG:2154", SITE=tmp_path / "site.gpkg")
    return tmp_path / "site.gpkg"


def test_the_proposal_is_stored_and_told(run, site):
    results, stored = run("proposeformations", SITE=site), read_site(site)
    assert (results["COUNT"], results["NOTICE_CODES"]) == (2, "")
    assert all(one.is_proposed and one.name in results["log"] for one in stored.formations)
    for boring in stored.borings:
        assert [(one.top, one.base, one.is_proposed) for one in boring.spans] == [(0, 5, True), (5, 12, True)]
        assert boring.strata == ()
    assert run("proposeformations", SITE=site, COUNT=3)["COUNT"] == len(read_site(site).formations) == 3


def test_a_typed_value_stays_until_it_is_replaced(run, site):
    run("proposeformations", SITE=site)

    def typed(before):
        return replace(before, formations=(replace(before.formations[0], modulus=2500.0), before.formations[1]))

    update_site(site, typed)
    assert run("proposeformations", SITE=site)["NOTICE_CODES"] == "proposal_unchanged"
    assert read_site(site).formations[0].modulus == 2500
    assert "typed_values_dropped" in run("proposeformations", SITE=site, REPLACE=True)["NOTICE_CODES"]
    assert [one.modulus for one in read_site(site).formations] == [None, None]


def test_only_the_chosen_borings_change(run, site):
    run("proposeformations", SITE=site, BORINGS=f"{site}|layername=borings|subset=boring = 'B1'")
    assert [len(boring.spans) for boring in read_site(site).borings] == [0, 2, 0]


@pytest.mark.parametrize("count", [0, "2.5", "many", 500])
def test_a_bad_count_is_refused_and_stores_nothing(run, site, count):
    with pytest.raises(QgsProcessingException):
        run("proposeformations", SITE=site, COUNT=count)
    assert read_site(site).formations == ()
