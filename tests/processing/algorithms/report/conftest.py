"""Reports on awkward sites, with every piece of text caught on its way to the PDF."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import pytest
from qgis.PyQt.QtGui import QFontMetricsF, QPainter, QPdfWriter

from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.invented.site import invented_site
from pressuremeter.pmt_core.model.enumerations import LimitMethod, Source
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, Picks, PressuremeterTest, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.store.sites import create_site
from pressuremeter.processing.framework.pdf import paper as pdf_paper

NAME = 'Forage « Été » $\\bad{$ <b> "n°1" d\'œuvre'
LONG = 'Argile sableuse gris-verdâtre <molle> à $5, avec débris de "coquilles" et passées tourbeuses. '


class Word(NamedTuple):
    """In points, from the top left."""

    text: str
    left: float
    top: float
    right: float
    bottom: float


class Printed(NamedTuple):
    pages: list
    size: tuple
    results: dict

    def text(self, page):
        return " ".join(word.text for word in self.pages[page - 1]).replace("\N{NO-BREAK SPACE}", " ")

    def pages_with(self, text):
        return [page for page in range(1, len(self.pages) + 1) if text in self.text(page)]

    def faults(self):
        found = []
        for page, words in enumerate(self.pages, 1):
            for index, one in enumerate(words):
                if one.left < 36 or one.top < 18 or one.right > self.size[0] - 36 or one.bottom > self.size[1] - 18:
                    found.append((page, "in the margin", one))
                found += [
                    (page, one, other)
                    for other in words[:index]
                    if min(one.right, other.right) - max(one.left, other.left) > 0.3
                    and min(one.bottom, other.bottom) - max(one.top, other.top) > 0.3
                ]
        return found


@pytest.fixture
def report(run, tmp_path, monkeypatch):
    """The boxes are Qt's own, of the glyphs that it paints, and owe nothing to the report's measurements."""
    words, state = defaultdict(list), {}

    class Writer(QPdfWriter):
        def newPage(self):
            state["page"] += 1
            return super().newPage()

    class Painter(QPainter):
        def drawText(self, place, text):
            super().drawText(place, text)
            ink = QFontMetricsF(self.font(), self.device()).tightBoundingRect(text).translated(place)
            box, scale = self.transform().mapRect(ink), 72 / self.device().resolution()
            state["size"] = self.device().width() * scale, self.device().height() * scale
            words[state["page"]].append(Word(text, *(scale * side for side in box.getCoords())))

    monkeypatch.setattr(pdf_paper, "QPdfWriter", Writer)
    monkeypatch.setattr(pdf_paper, "QPainter", Painter)

    def printed(site, **parameters):
        words.clear()
        state["page"] = 0
        results = run("report", SITE=site, **{"OUTPUT": tmp_path / "report.pdf", **parameters})
        return Printed([words[page] for page in range(state["page"] + 1)], state["size"], results)

    return printed


def reported(depth, modulus, limit, picks=Picks(), **others):
    result = Result(Source.REPORTED, modulus=modulus, limit_pressure=limit, **others)
    return PressuremeterTest(depth, reported=result, picks=picks)


def awkward():
    """Invented: a boring with 60 tests, one with 100 close ones and thin strata, and some with almost nothing."""
    site = invented_site(borings=4, tests=60).site
    deep, *others = site.borings
    first, second, third, fourth, *rest = deep.tests
    readings = first.readings
    stiff = replace(readings, volume=readings.volume[::-1], volume_30s=readings.volume_30s[::-1])
    tests = [
        replace(first, picks=Picks(3, 7, 20.0, 150.0, left_out=frozenset({2}), remark=LONG * 40, initial_volume=2.0)),
        replace(second, picks=Picks(rejected=True, remark="Membrane « percée » <à> 3 $")),
        replace(third, readings=stiff, cell_volume=900.0),
        replace(fourth, reported=Result(Source.REPORTED, limit_pressure=2e5, creep_pressure=3e5), cell_volume=900.0),
        rest[0],
        replace(rest[1], picks=Picks(limit_method=LimitMethod.POLYNOMIAL, polynomial_degree=3)),
        *(reported(test.depth, 900.0 * test.depth**2, 60.0 * test.depth) for test in rest[2:]),
    ]
    strata = [replace(one, description=LONG * (1 + 9 * (index == 1))) for index, one in enumerate(deep.strata)]
    crowded = Boring(
        "W" * 120,
        (deep.position[0] + 0.5, deep.position[1]),
        water_depth=-1.0,
        strata=tuple(Stratum(n / 10, (n + 1) / 10, Soil.PEAT, True, description=LONG * 2) for n in range(40)),
        tests=tuple(
            reported(1 + n / 20, 10.0 ** (2 + n % 7), 48000.0, Picks(rejected=n == 3), limit_is_lower_bound=n % 2 == 1)
            for n in range(100)
        ),
    )
    borings = [
        replace(deep, name=NAME, tests=tuple(tests), strata=tuple(strata)),
        crowded,
        *(replace(boring, tests=boring.tests[:1], strata=()) for boring in others),
        Boring("Empty"),
    ]
    return replace(site, borings=tuple(borings), crs_wkt=crs.wkt(site.crs_wkt))


@pytest.fixture(scope="session")
def awkward_site(qgis_app, tmp_path_factory):
    path = tmp_path_factory.mktemp("awkward") / "site.gpkg"
    create_site(path, awkward())
    return path
