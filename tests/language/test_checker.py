"""scripts/translations.py, on small invented plugins."""

import subprocess
import sys

import pytest

SOURCE = 'def f(w):\n    return tr("It is {width:g} m wide.", width=w)\n'
ENTRY = 'msgid "It is {width:g} m wide."\nmsgstr "Sa largeur est de {width:g} m."\n'
UNUSED = '\nmsgid "Gone"\nmsgstr "Parti"\n'


@pytest.fixture
def translations(checkout, tmp_path):
    def run(*arguments, source=SOURCE, **catalogues):
        files = {"processing/a.py": source, **{f"i18n/fr/{name}.po": text for name, text in catalogues.items()}}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        command = [sys.executable, checkout / "scripts/translations.py", *arguments, "--root", tmp_path]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
        return done.returncode, done.stdout + done.stderr

    return run


def test_a_whole_translation_passes(translations):
    assert translations("check", a=ENTRY, b=ENTRY) == (0, "")


@pytest.mark.parametrize(
    ("catalogues", "fault"),
    [
        ({}, "processing/a.py:2: no translation"),
        ({"a": 'msgid "It is {width:g} m wide."\nmsgstr ""\n'}, "a.po:1: empty translation"),
        ({"a": ENTRY + UNUSED}, 'a.po:4: nothing uses "Gone"'),
        ({"a": ENTRY.replace("de {width:g}", "de {largeur:g}")}, "placeholders differ"),
        ({"a": ENTRY.replace("de {width:g}", "de {width}")}, "placeholders differ"),
        ({"a": ENTRY.replace("de {width:g}", "de {width:g")}, "placeholders differ"),
        ({"a": ENTRY, "b": ENTRY.replace("Sa", "La")}, 'b.po:1: a.po has "Sa largeur'),
        ({"a": ENTRY + "msgstr oops\n"}, "a.po:3"),
    ],
)
def test_a_faulty_catalogue_fails(translations, catalogues, fault):
    code, said = translations("check", **catalogues)
    assert code == 1 and fault in said and len(said.splitlines()) == 1


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('def g(w): return tr(f"{w}")', "built at run time"),
        ('def g(w): return tr("a" + w)', "built at run time"),
        ('def g(w): return tr("It is {width:g} m wide.", wide=w)', "no value for width"),
        ("X = tr(Y)", "import time"),
        ("def g(x=tr(Y)): pass", "import time"),
        ('def g(w): raise E(f"The width {w} is wrong.")', "not passed through tr"),
        ('def g(n): return f"{n} borings"', "not passed through tr"),
        ('def g(): return QPushButton("Close")', "not passed through tr"),
    ],
)
def test_a_string_that_escapes_translation_fails(translations, line, fault):
    code, said = translations("check", source=f"{SOURCE}{line}\n", a=ENTRY)
    assert code == 1 and said.startswith("processing/a.py:3: ") and fault in said


def test_what_users_never_read_passes(translations):
    source = '''"""A docstring is a sentence."""
QUERY = "SELECT name FROM borings WHERE fid = 1"
PATTERN = re.compile("made ground|top soil")
WORDS = "peat clay silt"  # untranslated
NAMES = ("depth_m", "site.gpkg", "color: dark red;", f"{QUERY} mm")
LATER = lambda: tr(WORDS)
'''
    assert translations("check", source=source) == (0, "")


def test_missing_prints_every_kind_of_message(translations):
    source = """
def _length(field, label):
    return Quantity(field, label, "m")
A, B, C = Quantity("a", "One"), _length("b", "Two"), marked('Say "three"')
class Algorithm:
    NAME = "id"
    TITLE = "Four"
    HELP: str = ("Fi" "ve")
    def f(self, n):
        return trn("{count} six", "{count} sixes", n)
"""
    _, said = translations("missing", source=source)
    assert {line for line in said.splitlines() if line.startswith("msgid")} == {
        *(f'msgid "{text}"' for text in ("One", "Two", 'Say \\"three\\"', "Four", "Five", "{count} six")),
        'msgid_plural "{count} sixes"',
    }
    assert 'msgstr[0] ""\nmsgstr[1] ""' in said


def test_prune_keeps_what_is_used_once(translations, tmp_path):
    translations("prune", "i18n/fr/a.po", a=f"{ENTRY}{UNUSED}\n{ENTRY}")
    assert (tmp_path / "i18n/fr/a.po").read_text(encoding="utf-8") == ENTRY
