from osgeo import ogr

from pressuremeter.pmt_core.reduction.in_use import reduce_site
from pressuremeter.pmt_core.store import schema
from pressuremeter.pmt_core.store.sites import read_site
from pressuremeter.processing.project.open_sites import site_layers


def said(commands):
    return [item.text() for item in commands.iface.messageBar().items()]


def test_a_pick_stores_its_own_boring_at_once_and_then_the_whole_table(commands, project, small_site, user):
    dataset = ogr.Open(str(small_site), 1)
    dataset.ExecuteSQL("DELETE FROM results WHERE test_id < 30")
    dataset.ExecuteSQL("UPDATE borings SET water_depth_m = 0.1")
    dataset = None
    commands.open_site(small_site)
    user.wait()
    session, (results,) = commands.workbench.session, site_layers(project, small_site, schema.RESULTS)
    session.pick(elastic_first=4, elastic_last=14)
    assert results.featureCount() == 16 + 5
    user.wait(lambda: not session.upkeep.stale)
    site = read_site(small_site)
    assert results.featureCount() == 45 and reduce_site(site) == site and said(commands) == []


def test_a_typed_result_is_told_of_when_it_is_saved_and_when_a_pick_replaces_it(commands, bench, project, small_site):
    (results,) = site_layers(project, small_site, schema.RESULTS)
    results.startEditing()
    results.changeAttributeValue(next(results.getFeatures("test_id = 2")).id(), results.fields().indexOf("em_mpa"), 99)
    assert results.commitChanges()
    assert ["SP1 at 3 m (em_mpa = 99)" in text for text in said(commands)] == [True]
    commands.iface.messageBar().clearWidgets()
    bench.session.pick(remark="seen")
    assert ["SP1 at 3 m (em_mpa = 99)" in text for text in said(commands)] == [True]
    assert next(results.getFeatures("test_id = 2"))["em_mpa"] != 99
