"""A probe's two calibrations, with what is read from them."""

from __future__ import annotations

from typing import Any

from .. import quantities as q
from ..language import tr
from ..model.flags import describe
from ..model.site import Calibration, Probe
from ..quantities import Quantity, UnitSystem
from ..reduction.correcting.calibration import CalibratedProbe, calibrate
from ..text import significant
from . import style

MARGINS = (0.58, 0.62, 0.15, 0.3)
LEAST_FULL_WIDTH = 5.0
"""In inches."""


def draw_calibrations(figure: Any, probe: Probe | None, units: UnitSystem) -> None:
    if probe is None or not (probe.membrane or probe.system):
        style.show_message(figure, tr("This test's probe has no calibration."))
        return
    plot_calibrations(figure, probe, units)
    colour = style.VERMILION if calibrate(probe).flags else style.GREY
    text = style.literal(tr("{probe}: {verdict}", probe=probe.name, verdict=verdict_of(probe)))
    figure.text(0.5, 0.01, text, ha="center", va="bottom", fontsize=style.FONT, color=colour, wrap=True)


def verdict_of(probe: Probe) -> str:
    return describe(calibrate(probe).flags) or tr("Both calibrations pass their checks.")


def swelling_text(swelling: float, units: UnitSystem) -> str:
    pressure = q.LIMIT_PRESSURE.in_units(units)
    return f"{significant(swelling * pressure.size)} {q.VOLUME.unit}/{pressure.unit}"


def plot_calibrations(figure: Any, probe: Probe, units: UnitSystem) -> None:
    style.start(figure)
    calibrated = calibrate(probe)
    low, high = q.PRESSURE.in_units(units), q.LIMIT_PRESSURE.in_units(units)
    in_air = _readings(figure, (0, 0.43), tr("Membrane, in air"), probe.membrane, low)
    in_tube = _readings(figure, (0.57, 1), tr("System, in the steel tube"), probe.system, high)
    if membrane := calibrated.membrane:
        pressures = [low.shown(pressure) for pressure in membrane.pressures]
        in_air.plot(pressures, membrane.volumes, color=style.BLUE, linewidth=1.2, label=tr("as used"))
    if probe.system:
        _draw_tube(in_tube, probe.system, calibrated, units)
    if figure.get_figwidth() < LEAST_FULL_WIDTH:
        in_tube.set_ylabel("")
    else:
        style.add_legend(in_air)
    style.add_legend(in_tube, loc="lower right")  # untranslated


def _readings(
    figure: Any, across: tuple[float, float], title: str, holds: Calibration | None, pressure: Quantity
) -> Any:
    axes = style.add_axes(figure, MARGINS, across=across)
    axes.set_title(title if holds else tr("{title}: none", title=title), fontsize=style.FONT + 1, pad=4)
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
