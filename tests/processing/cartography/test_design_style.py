from qgis.core import QgsVectorLayer

from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.processing.cartography.designs import style_designs


def test_the_legend_explains_every_mark_and_symbol_on_the_map(run, small_site, tmp_path):
    rows = run(
        "footing", SITE=small_site, LOAD=100, SETTLEMENT_LIMIT=0.1, NOTE_CASES=0, OUTPUT=tmp_path / "footings.gpkg"
    )["OUTPUT"]
    layer, shown = QgsVectorLayer(rows, "", "ogr"), []
    layer.rendererChanged.connect(lambda: shown.extend(item.label() for item in layer.renderer().legendSymbolItems()))
    style_designs(layer, [f.ALLOWABLE_PRESSURE, f.SETTLEMENT])
    assert shown[-2:] == ["qa: Allowable pressure", "s: Settlement"]
    assert any(row[q.IN_DOUBT.field] for row in layer.getFeatures())
    assert "Fails, in doubt (†): see its warnings" in shown and "Passes" not in shown
