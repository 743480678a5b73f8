"""A probe's two calibrations, with what is read from them."""

from __future__ import annotations

import textwrap
from typing import Any

from .. import quantities as q
from ..language import tr
from ..model.flags import describe
from ..model.site import Calibration, Probe
from ..quantities import Quantity, UnitSystem
from ..reduction.correcting.calibration import CalibratedProbe, calibrate
from ..text import significant
from . import style
from .fitting.legends import LETTER_WIDTH, clear_of_readings

MARGINS = (0.58, 0.62, 0.15, 0.3)
LEAST_FULL_WIDTH, TEXT_LINE = 5.0, 0.135
"""In inches."""
MOST_LINES = 4


def draw_calibrations(figure: Any, probe: Probe | None, units: UnitSystem) -> None:
    if probe is None or not (probe.membrane or probe.system):
        style.show_message(figure, tr("This test's probe has no calibration."))
        return
    text = tr("{probe}: {verdict}", probe=probe.name, verdict=verdict_of(probe))
    lines = textwrap.wrap(text, int(figure.get_figwidth() / LETTER_WIDTH), max_lines=MOST_LINES, placeholder="…")
    plot_calibrations(figure, probe, units, TEXT_LINE * (len(lines) - 1))
    colour = style.VERMILION if calibrate(probe).flags else style.GREY
    figure.text(0.5, 0.01, style.literal("\n".join(lines)), ha="center", va="bottom", fontsize=style.FONT, color=colour)


def verdict_of(probe: Probe) -> str:
    return describe(calibrate(probe).flags) or tr("Both calibrations pass their checks.")


def swelling_text(swelling: float, units: UnitSystem) -> str:
    pressure = q.LIMIT_PRESSURE.in_units(units)
    return f"{significant(swelling * pressure.size)} {q.VOLUME.unit}/{pressure.unit}"


def plot_calibrations(figure: Any, probe: Probe, units: UnitSystem, raised: float = 0.0) -> None:
    """`raised` is the room (inches) for more lines of text under the plots."""
    style.start(figure)
    margins = (MARGINS[0], MARGINS[1] + raised, *MARGINS[2:])
    calibrated = calibrate(probe)
    low, high = q.PRESSURE.in_units(units), q.LIMIT_PRESSURE.in_units(units)
    in_air = _readings(figure, margins, (0, 0.43), tr("Membrane, in air"), probe.membrane, low)
    in_tube = _readings(figure, margins, (0.57, 1), tr("System, in the steel tube"), probe.system, high)
    if membrane := calibrated.membrane:
        pressures = [low.shown(pressure) for pressure in membrane.pressures]
        in_air.plot(pressures, membrane.volumes, color=style.BLUE, linewidth=1.2, label=tr("as used"))
    if probe.system:
        _draw_tube(in_tube, probe.system, calibrated, units)
    if figure.get_figwidth() < LEAST_FULL_WIDTH:
        in_tube.set_ylabel("")
    else:
        style.add_legend(in_air)
    style.add_legend(in_tube)
    for axes in (in_air, in_tube):
        clear_of_readings(axes)


def _readings(
    figure: Any, margins: Any, across: tuple[float, float], title: str, holds: Calibration | None, pressure: Quantity
) -> Any:
    axes = style.add_axes(figure, margins, across=across)
    title = title if holds else tr("{title}: none", title=title)
    if figure.get_figwidth() < LEAST_FULL_WIDTH:
        axes.set_title(title.replace(", ", ",\n", 1), fontsize=style.FONT, pad=2, linespacing=1)
    else:
        axes.set_title(title, fontsize=style.FONT + 1, pad=4)
    axes.set(xlabel=tr("Pressure ({unit})", unit=pressure.unit), ylabel=q.VOLUME.caption)
    if holds:
        pressures = [pressure.shown(value) for value in holds.pressure]
        axes.plot(pressures, holds.volume, "o", color=style.INK, markerfacecolor="white", markersize=4, zorder=3)
    return axes


def _draw_tube(axes: Any, holds: Calibration, calibrated: CalibratedProbe, units: UnitSystem) -> None:
    tube, pressure = calibrated.tube, q.LIMIT_PRESSURE.in_units(units)
    if tube is None:
        return
    fitted = [(pressure.shown(holds.pressure[index]), holds.volume[index]) for index in tube.fitted]
    axes.plot(*zip(*fitted), "o", color=style.BLUE, markersize=4, zorder=4, label=tr("holds fitted"))
    lines = [f"a = {swelling_text(tube.swelling, units)}"]
    if tube.loop_swelling is not None:
        lines.append(tr("in a loop, {swelling}", swelling=swelling_text(tube.loop_swelling, units)))
    if calibrated.tube_cell_volume is not None:
        lines.append(f"{q.PROBE_VOLUME.math} = {q.PROBE_VOLUME.text(calibrated.tube_cell_volume)}")
    ends = (0.0, max(holds.pressure))
    axes.plot(
        [pressure.shown(end) for end in ends],
        [tube.line.at(end) for end in ends],
        color=style.BLUE,
        linewidth=1.2,
        label="\n".join(lines),
    )
