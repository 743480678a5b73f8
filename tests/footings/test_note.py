from pressuremeter.pmt_core.quantities import footings as f
from pressuremeter.pmt_core.reports.notes.calculation_note import CalculationNote, value_text


def as_warning(text):
    note = CalculationNote("Note")
    note.warnings([text])
    return note.html().split('<p class="warning">')[1].split("</p>")[0]


def test_a_warning_gets_its_subscripts_back():
    expected = "k<sub>p</sub>, p<sub>Le</sub>*, 3E<sub>M</sub>/p<sub>L</sub>* and D<sub>e</sub>/B."
    assert as_warning("kp, pLe*, 3EM/pL* and De/B.") == expected


def test_words_and_names_in_a_warning_stay_as_they_are():
    text = "De plus, the known limit at EM-1, SP-K0, site_K0, K01 and my_boring is in kN."
    assert as_warning(text) == text
    assert as_warning("<b>") == "&lt;b&gt;"


def test_a_level_that_is_given_keeps_its_centimetres():
    assert [value_text(f.LEVEL, level) for level in (1234.56, 101.35, -12.25)] == ["1234.56", "101.35", "−12.25"]
