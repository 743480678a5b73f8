"""A test's sheet: its curves, results, picks, flags and readings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ... import quantities as q
from ...figures.curve import chart_curve
from ...language import number, tr
from ...model.enumerations import LimitMethod, ReadingState, Source
from ...model.flags import Flag
from ...model.result import Result
from ...model.result_columns import DETAILS, MAIN
from ...model.result_marks import is_borrowed, marks_key, with_marks
from ...model.site import Boring, PressuremeterTest, Site
from ...notice import Severity
from ...quantities import UnitSystem
from ...reduction.derived import derive
from ...reduction.interpreting.limit import DEFAULT_DEGREE
from ...reduction.quality.acceptance import accepted_flags
from ...reduction.reduce import Reduction
from ...reduction.setting import setting_of
from ..document.flow import TITLE, Flow, TableColumn, words
from ..document.paper import ASIDE, SMALL, STRONG, Box
from ..document.rich_text import symbol
from ..result_words import SEVERITY_COLOURS, SOURCES, WITHHELD_LABEL, length_text, limit_reason, result_label
from .calibration_pages import calibration_facts
from .readings_table import write_readings

CURVE_HEIGHT, RESULTS_WIDTH = 325.0, 185.0
_OF_THE_CURVE = ("elastic_start", "elastic_end", "contact_pressure")


def sheet_title(boring: Boring, test: PressuremeterTest, units: UnitSystem) -> str:
    return tr("{boring}, test at {depth}", boring=boring.name, depth=length_text(test.depth, units))


@dataclass(frozen=True)
class TestSheet:
    site: Site
    boring: Boring
    test: PressuremeterTest
    reduction: Reduction
    result: Result
    """The one in use."""
    units: UnitSystem

    def write(self, flow: Flow, calibration_page: int | None) -> None:
        flow.paragraph(sheet_title(self.boring, self.test, self.units), TITLE)
        flow.paragraph(" ".join(self._facts()), SMALL)
        if self.result.is_rejected:
            flow.paragraph(Flag.REJECTED.message, replace(STRONG, colour=SEVERITY_COLOURS[Severity.FAULT]))
        self._curve_and_results(flow)
        self._loops(flow)
        flow.heading(tr("Calibrations and picks"))
        flow.paragraph(" ".join(self._corrections(calibration_page)), SMALL)
        flow.paragraph(" ".join(self._picks()), SMALL)
        self._flags(flow)
        write_readings(flow, self.test, self.reduction, self.units)

    def _facts(self) -> Iterator[str]:
        test, boring = self.test, self.boring
        if boring.ground_level is not None:
            yield tr("Elevation: {level}.", level=length_text(boring.ground_level - test.depth, self.units))
        if soil := setting_of(self.site, boring, test).soil:
            yield tr("Soil: {soil}.", soil=soil.label)
        if test.instrument:
            yield tr("Instrument: {instrument}.", instrument=test.instrument.label)
        yield tr("Source of the results: {source}.", source=tr(SOURCES[self.result.source]))
        if test.origin:
            yield tr("Read from {origin}.", origin=test.origin)

    def _curve_and_results(self, flow: Flow) -> None:
        flow.need(CURVE_HEIGHT + 160)
        top, width, is_reported = flow.y, flow.width - RESULTS_WIDTH, self.result.source is Source.REPORTED
        flow.paper.chart(
            Box(flow.left, top, width, CURVE_HEIGHT),
            lambda chart: chart_curve(chart, self.reduction, self.units, not is_reported),
        )
        side = flow.column(flow.left + width + 4, top, RESULTS_WIDTH - 4)
        rows = self._rows(self.result, tuple(MAIN))
        if withheld := self.result.withheld_modulus:
            modulus = q.MODULUS.in_units(self.units)
            rows.insert(0, [tr(WITHHELD_LABEL), symbol(modulus), modulus.text(withheld)])
        if ratio := derive(self.result, setting_of(self.site, self.boring, self.test)).modulus_ratio:
            rows.append([q.MODULUS_RATIO.label, symbol(q.MODULUS_RATIO), number(ratio, ".1f")])
        curve = self.reduction.result
        unused = ("modulus", "limit_pressure", "creep_pressure") if is_reported else ()
        others = {
            tr("Values in use") if is_reported else tr("Results"): rows,
            tr("From the curve, not in use"): self._rows(
                curve, tuple(name for name in unused if not is_borrowed(self.result, name))
            ),
            tr("From the curve"): self._rows(curve, _OF_THE_CURVE),
        }
        if self.test.reported and not is_reported:
            others[tr("Reported, not in use")] = self._rows(self.test.reported, tuple(MAIN))
        for heading, found in others.items():
            if found:
                side.heading(heading)
                side.table([words("", 92), words("", 33), TableColumn("", 60)], found)
        if key := marks_key(self.result, MAIN) or marks_key(curve, unused):
            side.paragraph(key, ASIDE)
        flow.y = max(top + CURVE_HEIGHT, side.y)

    def _rows(self, result: Result, names: tuple[str, ...]) -> list[list[str]]:
        rows = []
        for name in names:
            quantity = {**MAIN, **DETAILS}[name].in_units(self.units)
            if (value := getattr(result, name)) is not None:
                text = with_marks(quantity.text(value), result, name)
                rows.append([result_label(result, name), symbol(quantity), text])
        return rows

    def _loops(self, flow: Flow) -> None:
        if loops := self.reduction.loops:
            moduli = {name: DETAILS[name].in_units(self.units) for name in ("unload_modulus", "reload_modulus")}
            flow.heading(tr("Loops"))
            flow.table(
                [words(tr("Loop"), 1), *(TableColumn(f"{one.label}, {symbol(one)}", 2) for one in moduli.values())],
                (
                    [str(rank)]
                    + [one.text(value) if (value := getattr(loop, name)) else "–" for name, one in moduli.items()]
                    for rank, loop in enumerate(loops, 1)
                ),
            )

    def _corrections(self, calibration_page: int | None) -> Iterator[str]:
        test, curve, probe = self.test, self.reduction.curve, self.site.probe_of(self.test)
        if probe:
            yield tr("Probe: {name}.", name=probe.name)
        if curve and not curve.from_strain:
            yield tr("Volume of the cell: {volume}.", volume=q.PROBE_VOLUME.text(curve.cell_volume))
        if test.reading_state is ReadingState.CORRECTED:
            yield tr("The readings were supplied already corrected.")
        elif probe is None or not (probe.membrane or probe.system) or (curve and curve.from_strain):
            yield tr("No calibration corrects the readings.")
        else:
            yield from calibration_facts(probe, self.units)
            if test.gauge_height is not None:
                yield tr("Height of the gauge: {height}.", height=length_text(test.gauge_height, self.units))
            if calibration_page:
                yield tr("The calibrations are on page {page}.", page=calibration_page)

    def _picks(self) -> Iterator[str]:
        picks, elastic = self.test.picks, self.reduction.elastic
        if elastic:
            ends = {"first": int(elastic.start.step), "last": int(elastic.end.step)}
            if (picks.elastic_first, picks.elastic_last) == (elastic.start.step, elastic.end.step):
                yield tr("The engineer set the elastic range from reading {first} to {last}.", **ends)
            else:
                yield tr("The elastic range runs from reading {first} to {last}.", **ends)
        if self.reduction.limit:
            yield limit_reason(self.reduction.limit)
            if self.reduction.limit.method is LimitMethod.POLYNOMIAL:
                yield tr("The polynomial is of degree {degree}.", degree=picks.polynomial_degree or DEFAULT_DEGREE)
        for sentence, quantity, value in (
            (tr("The engineer set the pressure at rest to {value}."), q.AT_REST_PRESSURE, picks.at_rest_pressure),
            (tr("The engineer set the creep pressure to {value}."), q.CREEP_PRESSURE, picks.creep_pressure),
            (tr("The engineer set the reading tolerance to {value}."), q.VOLUME, picks.volume_tolerance),
            (tr("The initial pressure, {value}, is taken off."), q.PRESSURE, picks.initial_pressure),
            (tr("The initial volume, {value}, is taken off."), q.VOLUME, picks.initial_volume),
        ):
            if value is not None:
                yield sentence.format(value=quantity.in_units(self.units).text(value))
        if picks.left_out:
            yield tr("Readings left out by the engineer: {steps}.", steps=", ".join(map(str, sorted(picks.left_out))))

    def _flags(self, flow: Flow) -> None:
        accepted, remark = accepted_flags(self.test, self.result), self.test.picks.remark
        flags = [flag for flag in self.result.flags if flag is not Flag.REJECTED]
        # Reported values hide the faults of the curve that is drawn beside them.
        of_curve = [flag for flag in self.reduction.result.flags if flag not in flags and flag.severity > Severity.NOTE]
        flow.heading(tr("Flags and remark") if remark else tr("Flags"))
        if not flags and not of_curve:
            flow.paragraph(tr("None."), SMALL)
        for flag in (*flags, *of_curve):
            text = tr("{flag} Accepted by the engineer.", flag=flag.message) if flag in accepted else flag.message
            text = tr("On the curve: {flag}", flag=text) if flag in of_curve else text
            flow.paragraph(text, replace(SMALL, colour=SEVERITY_COLOURS[flag.severity]))
        if remark:
            flow.paragraph(tr("Remark: {remark}", remark=remark), SMALL)
