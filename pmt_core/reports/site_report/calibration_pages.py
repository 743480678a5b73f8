"""A probe's calibrations, printed once for all the tests that they correct."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from ... import quantities as q
from ...figures.calibration import plot_calibrations, swelling_text, verdict_of
from ...language import tr
from ...model.site import Calibration, Probe
from ...notice import Severity
from ...quantities import UnitSystem
from ...reduction.correcting.calibration import calibrate
from ..document.flow import TITLE, Flow, TableColumn
from ..document.paper import ASIDE, SMALL
from ..result_words import SEVERITY_COLOURS
from .readings_table import reading_texts, sampled_rows

FIGURE_HEIGHT = 250.0


def calibration_facts(probe: Probe, units: UnitSystem) -> Iterator[str]:
    calibrated = calibrate(probe)
    if membrane := calibrated.membrane:
        yield tr(
            "The membrane resists with {pressure} at {volume}.",
            pressure=q.PRESSURE.in_units(units).text(membrane.pressures[-1]),
            volume=q.VOLUME.text(membrane.volumes[-1]),
        )
    if tube := calibrated.tube:
        yield tr("The system swells by a = {swelling}.", swelling=swelling_text(tube.swelling, units))


def write_calibrations(flow: Flow, probe: Probe, units: UnitSystem) -> None:
    flow.paragraph(tr("Calibrations of the probe {name}", name=probe.name), TITLE)
    flow.paragraph(" ".join(calibration_facts(probe, units)), SMALL)
    colour = SEVERITY_COLOURS[Severity.DOUBT if calibrate(probe).flags else Severity.NOTE]
    flow.paragraph(verdict_of(probe), replace(SMALL, colour=colour))
    flow.paper.figure(flow.take(FIGURE_HEIGHT), "calibrations", lambda figure: plot_calibrations(figure, probe, units))
    pressure, both = q.PRESSURE.in_units(units), (probe.membrane, probe.system)
    flow.heading(tr("Readings"))
    if any(holds and len(sampled_rows(len(holds.pressure))) < len(holds.pressure) for holds in both):
        flow.paragraph(tr("Only some readings are listed. All are in the site, and can be exported."), ASIDE)

    def cells(holds: Calibration | None) -> list[tuple[str, ...]]:
        if holds is None:
            return []
        pressures, volumes = reading_texts(pressure, holds.pressure), reading_texts(q.VOLUME, holds.volume)
        return [(pressures[row], volumes[row]) for row in sampled_rows(len(pressures))]

    headings = (
        tr("In air: pressure ({unit})", unit=pressure.unit),
        tr("In air: volume (cm³)"),
        tr("In the tube: pressure ({unit})", unit=pressure.unit),
        tr("In the tube: volume (cm³)"),
    )
    flow.table(
        [TableColumn(heading, 1) for heading in headings],
        ((*in_air, *in_tube) for in_air, in_tube in zip_longest(*map(cells, both), fillvalue=("", ""))),
    )
