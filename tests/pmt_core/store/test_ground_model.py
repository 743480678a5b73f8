"""Formations and typed profiles in a site's file."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from formation_sites import boring_through, site_of, spans_down_to

from pressuremeter.pmt_core.model.formations import Formation, Span, TypedLayer, TypedProfile
from pressuremeter.pmt_core.model.site import Site, Stratum
from pressuremeter.pmt_core.model.soils import Soil
from pressuremeter.pmt_core.model.strata_rows import rows_of, spans_of, strata_of
from pressuremeter.pmt_core.store.sites import content_stamp, create_site, read_site, update_site

VERSION_1 = Path(__file__).parents[2] / "data" / "site-v1.gpkg"


def random_ranges(random):
    limits = sorted({round(z, 1) for z in random.uniform(0, 8, random.integers(0, 9))})
    return [pair for pair in zip(limits, limits[1:]) if random.random() > 0.25]


def test_any_log_and_any_formations_come_back_from_their_rows():
    random = np.random.default_rng(3)
    for _ in range(500):
        strata = tuple(Stratum(*one, [None, Soil.CLAY][random.integers(2)]) for one in random_ranges(random))
        spans = tuple(Span(*one, f"F{number}", number % 2 == 0) for number, one in enumerate(random_ranges(random)))
        rows = rows_of(strata, spans)
        assert (strata_of(rows), spans_of(rows)) == (strata, spans)


def test_formations_that_only_the_logs_name_take_the_order_of_the_logs(tmp_path):
    borings = (
        boring_through("1", None, (5, "Sand"), (9, "Marl")),
        boring_through("2", None, (1, "Fill"), (3, "Peat"), (9, "Sand")),
    )
    create_site(tmp_path / "s.gpkg", Site(borings))
    formations = read_site(tmp_path / "s.gpkg", [1]).formations
    assert [one.name for one in formations] == ["Fill", "Peat", "Sand", "Marl"]
    assert len({one.colour for one in formations}) == 4


def test_typed_values_and_profiles_are_stored_changed_and_removed(tmp_path):
    path, marl = tmp_path / "s.gpkg", Formation('l\'"marne"', Soil.MARL, "#123456", 20_000.0, modulus_basis=18_000.0)
    layers = (TypedLayer(3.0, 4000.0, 400.0, Soil.CLAY), TypedLayer(9.0, 20_000.0, 2000.0, name="Marl"))
    create_site(path, site_of(formations=[marl], typed_profiles=(TypedProfile("P", layers, 2.0),)))
    site = read_site(path)
    assert (site.formations, site.typed_profiles) == ((replace(marl, id=1),), (TypedProfile("P", layers, 2.0, id=1),))
    shorter = replace(site.typed_profiles[0], layers=layers[1:])
    update_site(path, lambda site: replace(site, typed_profiles=(TypedProfile("Q", layers), shorter)))
    assert read_site(path).typed_profiles == (shorter, TypedProfile("Q", layers, id=2))
    update_site(path, lambda site: replace(site, formations=(), typed_profiles=()))
    assert read_site(path) == Site()


@pytest.mark.parametrize("boundary", [0.35, 2.0])
def test_a_site_of_version_1_takes_formations_and_keeps_its_logs(tmp_path, boundary):
    path = Path(shutil.copy(VERSION_1, tmp_path))
    before, stamp = read_site(path), content_stamp(path)
    spans = spans_down_to((boundary, "Upper"), (99, "Lower"))
    update_site(path, lambda site: replace(site, borings=tuple(replace(one, spans=spans) for one in site.borings)))
    after = read_site(path)
    assert [(one.strata, one.spans) for one in after.borings] == [(one.strata, spans) for one in before.borings]
    assert [one.name for one in after.formations] == ["Upper", "Lower"]
    assert content_stamp(path) != stamp
