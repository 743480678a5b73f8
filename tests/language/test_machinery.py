import threading
from dataclasses import replace
from datetime import datetime
from string import Formatter

import numpy as np
import pytest

from pressuremeter.pmt_core import language
from pressuremeter.pmt_core import quantities as q
from pressuremeter.pmt_core.gettext_file import read_entries
from pressuremeter.pmt_core.language import current_language, set_language, speaking, tr, trn
from pressuremeter.pmt_core.model.enumerations import LimitMethod
from pressuremeter.pmt_core.model.flags import Flag
from pressuremeter.pmt_core.model.soil_descriptions import soil_named
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.text import listed, neutral, plain, significant


@pytest.fixture
def no_override(monkeypatch):
    monkeypatch.delenv("PMT_LANGUAGE")
    yield
    set_language("en")


@pytest.fixture
def french():
    with speaking("fr"):
        yield


@pytest.mark.parametrize(
    ("code", "expected"),
    [("fr", "fr"), ("fr_CA.UTF-8", "fr"), ("FR-be", "fr"), ("French_France", "fr"), ("fy", "en"), (None, "en")],
)
def test_a_locale_gives_its_language_or_english(no_override, code, expected):
    set_language(code)
    assert current_language() == expected


def test_the_variable_overrides_the_process_and_a_block_overrides_both(no_override, monkeypatch):
    set_language("en")
    monkeypatch.setenv("PMT_LANGUAGE", "fr")
    with pytest.raises(KeyError), speaking("en"):
        assert tr("Boring") == "Boring"
        raise KeyError
    assert tr("Boring") == "Sondage"


def test_a_block_leaves_other_threads_alone(french):
    said = []
    thread = threading.Thread(target=lambda: said.append(tr("Boring")))
    thread.start()
    thread.join()
    assert said == ["Boring"]


def test_english_reads_no_catalogue():
    language._catalogue.cache_clear()
    assert (q.DEPTH.caption, trn("{count} a", "{count} b", 0)) == ("Depth (m)", "0 b")
    assert language._catalogue.cache_info().misses == 0


def test_zero_and_one_are_singular_in_french(french):
    said = [trn("{count} row read as {kind}", "{count} rows read as {kind}", n, kind="x") for n in (0, 1, 2)]
    assert said == ["0 ligne lue comme x", "1 ligne lue comme x", "2 lignes lues comme x"]


def test_numbers_get_a_comma_and_users_text_is_left_alone(french):
    said = tr("{a:.2f} {b} {c:.1f} {d:,} {name}", a=1.5, b=np.float32(0.25), c=3, d=20000, name="SP1.5 {a} Boring")
    assert said == "1,50 0,25 3,0 20\u00a0000 SP1.5 {a} Boring"
    assert (significant(0.012345), plain(0.5), neutral(0.5), q.MODULUS.text(12345)) == (
        "0,0123",
        "0,5",
        "0.5",
        "12,3 MPa",
    )


def test_a_list_of_decimals_is_not_separated_by_commas(french):
    assert listed(map(plain, (1.5, 2, 3)), most=2) == "1,5\u00a0; 2 et 1 de plus"
    assert listed(["SP1", "SP2"]) == "SP1, SP2"


def test_a_quantity_is_the_same_in_every_language_but_for_its_label():
    by_quantity = {q.DEPTH: 1}
    with speaking("fr"):
        copy, feet = replace(q.DEPTH), q.DEPTH.in_units(q.UnitSystem.US)
        assert (feet.caption, feet.field, by_quantity[copy]) == ("Profondeur (ft)", "depth_m", 1)
        assert q.DEPTH.relabelled("w {z}").caption == "w {z} (m)"
    assert feet.caption == "Depth (ft)"


def test_terms_are_shown_in_french_and_stored_in_english(french):
    assert (Soil.CLAY.label, q.SOIL.stored(Soil.CLAY), LimitMethod.RECIPROCAL.label) == (
        "argile",
        "clay",
        "courbe inverse",
    )
    assert [soil_named(soil.label) for soil in Soil] == list(Soil)
    assert Flag.CURVED_ELASTIC_RANGE.message.endswith("n’est pas rectiligne (doute sur\u00a0: module).")


def test_every_french_entry_can_be_filled(french):
    entries = [entry for path in language.CATALOGUES.glob("fr/*.po") for entry in read_entries(path)]
    assert len(entries) > 500
    for entry in entries:
        places = [
            place for text in (entry.message, entry.plural or "") for place in Formatter().parse(text) if place[1]
        ]
        values = {name: datetime(2020, 1, 2) if spec.startswith("%") and spec[1:] else 7 for _, name, spec, _ in places}
        if entry.plural is None:
            said = [tr(entry.message, **values)]
        else:
            values.pop("count", None)
            said = [trn(entry.message, entry.plural, count, **values) for count in (1, 2)]
        for text, translation in zip(said, entry.translations):
            assert text and text.startswith(translation.partition("{")[0].partition("}")[0][:5]), entry
            assert not any(f"{{{name}" in text for name in values), entry


def test_a_catalogue_may_wrap_and_escape(tmp_path):
    path = tmp_path / "a.po"
    path.write_text(
        'msgid ""\nmsgstr "Language: fr\\n"\n\n# Note\nmsgid ""\n"a \\"b\\" "\n"c"\nmsgstr "é\\n"\n', "utf-8"
    )
    assert [(entry.message, entry.translations) for entry in read_entries(path)] == [('a "b" c', ("é\n",))]
    path.write_text('msgid "a"\nmsgstr "say "b""\n')
    with pytest.raises(ValueError, match=r"a\.po:2"):
        read_entries(path)
