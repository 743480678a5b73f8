"""A note draws each case on the axes of the case before, and nothing of that one may remain."""

import re

import pytest
from matplotlib.figure import Figure
from pmt_core.design.piles.cases import soils

from pressuremeter.pmt_core.figures import style
from pressuremeter.pmt_core.figures.log import draw_log
from pressuremeter.pmt_core.quantities import UnitSystem


@pytest.mark.parametrize("name", ["lateralpile", "wall", "pile", "pilesettlement", "sizefooting", "loadsettlement"])
def test_kept_axes_give_the_pictures_of_new_ones(name, run, small_site, site_of, tmp_path, monkeypatch):
    site = small_site
    if name != "loadsettlement":
        site = site_of(
            soils((4, "clay", 400), (25, "marl", 4000), name="A", position=(700_000, 6_600_000)),
            soils((14, "sand", 1200), name="B", position=(700_100, 6_600_000)),
        )

    def pictures():
        run(name, SITE=site, OUTPUT=tmp_path / "rows.gpkg", NOTE=tmp_path / "note.html", NOTE_CASES=2)
        return re.findall(r'src="([^"]*)"', (tmp_path / "note.html").read_text("utf-8"))

    kept, start = pictures(), style.start
    monkeypatch.setattr(style, "start", lambda figure, layout: start(figure))
    assert len(set(kept)) >= 4 and kept == pictures()


def test_a_log_that_is_drawn_again_keeps_its_limits():
    figure, ground = Figure(), soils((4, "clay", 400), (25, "marl", 4000))
    first, second = (
        [axes.axis() for axes in draw_log(figure, ground.boring, ground.results, UnitSystem.US)] for _ in range(2)
    )
    assert first == second and not figure.axes[0].get_autoscalex_on()
