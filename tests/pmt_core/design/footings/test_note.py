from layered_ground import layered_ground

from pressuremeter.pmt_core.design.footings.case import FootingCase, Loading
from pressuremeter.pmt_core.design.footings.design import design_footing
from pressuremeter.pmt_core.design.footings.footing import Footing
from pressuremeter.pmt_core.design.footings.methods import fhwa, nf_p94_261
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.reports.notes.calculation_note import CalculationNote, value_text

SAND = layered_ground((30, "sand", 15000, 1500))


def test_a_notice_has_subscripts_in_the_note_and_none_in_a_row():
    (notice,) = design_footing(SAND, FootingCase(Footing(1, 1, 2.2), Loading(500))).notices
    note = CalculationNote("Note")
    note.notices([notice])
    assert "D<sub>e</sub>/B is 2.20" in note.html() and str(notice).startswith("De/B is 2.20")


def test_a_step_prints_the_constants_that_gave_its_value(monkeypatch):
    monkeypatch.setattr(nf_p94_261, "GREATEST_EMBEDMENT", 0)
    monkeypatch.setattr(fhwa, "SQUARE_OVER_STRIP", 1.6)
    square, _ = nf_p94_261.METHOD.bearing_factor(Soil.SAND, 1500, 1).steps()
    _, strip = fhwa.METHOD.bearing_factor(Soil.SAND, 1500, 0).steps()
    assert square.value == 1 and square.formula.endswith("min(D_e/B; 0)")
    assert (strip.value, strip.formula) == (0.5, "k_square/1.6")


def test_a_level_that_is_given_keeps_its_centimetres():
    assert [value_text(f.LEVEL, level) for level in (1234.56, 101.35, -12.25)] == ["1234.56", "101.35", "−12.25"]
