"""The panel and the algorithm give the same numbers, for random inputs that are typed into the real widgets."""

import random

import pytest
from qgis.core import QgsProcessingException

from pressuremeter.pmt_core.notice import codes
from pressuremeter.pmt_core.store.sites import read_site

LOADS = [
    {"PERMANENT_LOAD": (100, 1500), "VARIABLE_LOAD": (0, 600), "PSI2": (0, 0.8)},
    {"PERMANENT_LOAD": None, "VARIABLE_LOAD": None, "LOAD": (100, 2000), "LIMIT_STATE": [0, 1, 2, 3]},
]
RANGES = {
    "footing": {"WIDTH": (0.8, 4), "DEPTH": (0.5, 3), "SHAPE": [0, 1, 2], "ADD_WEIGHT": [False, True]}
    | {"SETTLEMENT_LIMIT": (5, 40), "ECCENTRICITY": (0, 0.1)},
    "raft": {"PRESSURE": (30, 200), "WIDTH": (6, 15), "LENGTH": (15, 40), "DEPTH": (0.5, 4), "ALPHA": (0.3, 0.9)},
    "pile": {"DIAMETER": (0.4, 1.2), "LENGTH": (4, 19), "PILE_TYPE": [0, 1, 5, 8], "CUT_OFF_DEPTH": (0, 1.5)}
    | {"FRICTION": ["", "clay = 40"]},
    "lateralpile": {"SHEAR": (20, 300), "MOMENT": (-50, 150), "LENGTH": (4, 15), "FIXITY": (0, 1), "DURATION": [0, 1]}
    | {"ALLOWABLE_DEFLECTION": (3, 30), "SPRING_RULE": [0, 1, 2, 3]},
    "wall": {"HEIGHT": (2, 4), "EMBEDMENT": (3, 9), "SURCHARGE": (0, 20), "FRICTION_ANGLE": (25, 36)},
}
SOILS = {"DEFAULT_SOIL": [1, 2, 3], "PEAT_AS": [None, 0, 1]}


def drawn(chance, among):
    if among is None or isinstance(among, list):
        return among and chance.choice(among)
    return round(chance.uniform(*among), 2)


def typed(chance, value):
    return str(value).replace(".", chance.choice(".,")) if isinstance(value, float) else value


@pytest.mark.parametrize("kind", RANGES)
def test_the_panel_gives_the_algorithms_row_by_every_method_on_every_ground(
    kind, engineer, site, run, rows_of, tmp_path
):
    chance, tab, designed = random.Random(kind), engineer.tab, 0
    grounds = [{}, {"GROUND": 3}, {"TYPED_PROFILE": read_site(site, ()).typed_profiles[0].name}]
    engineer.choose(kind)
    for place, ground in enumerate(grounds):
        engineer.step_to(tab.grounds, place)
        engineer.show(boring := f"SP{chance.randint(1, 3)}")
        for method in range(tab.form.fields["METHOD"].box.count()):
            ranges = {**RANGES[kind], **SOILS, **(chance.choice(LOADS) if kind in ("footing", "pile") else {})}
            given = {"METHOD": method, **{key: drawn(chance, among) for key, among in ranges.items()}}
            empty = [key for key, among in ranges.items() if among is None]
            tab.form.reset.click()
            engineer.enter(**{key: "" if key in empty else typed(chance, value) for key, value in given.items()})
            # The ground model is made from every boring.
            only = {} if ground else {"BORINGS": f"{site}|layername=borings|subset=boring = '{boring}'"}
            parameters = {"SITE": site, "OUTPUT": tmp_path / f"{place}{method}.gpkg", "NOTE": None, **only, **ground}
            try:
                rows = rows_of(run(kind, **parameters, **given)["OUTPUT"])
            except QgsProcessingException as refusal:
                assert tab.calculator.answer is None and str(refusal) in engineer.shown, given
                continue
            (row,) = rows if "TYPED_PROFILE" in ground else [one for one in rows if one["boring"] == boring]
            design = engineer.design
            assert (design.verdict.value, design.is_in_doubt) == (row["verdict"], row["in_doubt"]), given
            assert " ".join(codes(design.notices)) == (row["notice_codes"] or ""), given
            assert design.utilisation == pytest.approx(row["utilisation"]), given
            for quantity, value in design.cells.items():
                assert quantity.stored(value) == row[quantity.field], (quantity.field, given)
            for quantity in tab.kind.algorithm.HEADLINES:
                assert (
                    row[quantity.field] is None or quantity.text(row[quantity.field] * quantity.size) in engineer.shown
                )
            assert tab.calculator.others[method].cells == design.cells
            designed += design.result is not None
    assert designed >= 8
