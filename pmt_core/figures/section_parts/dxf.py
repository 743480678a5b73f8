"""A section as DXF. Its x is the distance along the line and its y the level, both in true metres."""

from __future__ import annotations

import os
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import hsv_to_rgb, rgb_to_hsv, to_hex, to_rgb
from osgeo import gdal, ogr
from shapely.geometry import LineString, Point, Polygon, box
from shapely.geometry.base import BaseGeometry

from ... import quantities as q
from ...errors import PressuremeterError
from ...formations.section import FormationCut
from ...gdal_calls import file_content, gdal_calls, opened, succeeded
from ...language import tr
from ...model.result import Result
from ...model.result_columns import MAIN
from ...model.result_marks import with_marks
from ...quantities import UnitSystem
from ...site.mapping.levels import round_levels
from ...site.plan.shapes import parts
from ...site.section import Section, Station
from ...text import plain, significant
from .. import style
from ..formation_colours import formation_colours
from ..log import soil_name
from .formations import retained_text

BLACK = "#000000"
"""CAD programs show it as white on a dark screen."""
TOLERANCE = 0.002
"""In m. Lines are thinned to this."""
LARGEST_TEXT, SMALLEST_TEXT = 0.3, 0.05
LONGEST_LINE = 150
LEFT, CENTRE, RIGHT = 4, 5, 6
"""OGR's anchors, at the middle of the text's height."""
_HEADER = {b"$INSUNITS": b"6", b"$MEASUREMENT": b"1"}
"""Metres. GDAL's header says inches, and only its latest versions have an option for that."""


def section_dxf(
    section: Section, cut: FormationCut | None, results: Sequence[Sequence[Result]], notes: Sequence[str]
) -> bytes:
    """`results` has a list for each station. `notes` go under the drawing, after its key."""
    drawing = _Drawing(section, cut)
    if cut:
        drawing.add_formations(cut)
    elif len(section.stations) > 1:
        drawing.line("GROUND", [(one.chainage, one.ground_level) for one in section.stations])
    for station, own in zip(section.stations, results):
        drawing.add_boring(station, own)
    drawing.add_axes()
    for line in (line for note in notes for line in textwrap.wrap(note, LONGEST_LINE)):
        drawing.add_note(line)
    try:
        content = _written(drawing.entities)
    except RuntimeError as error:
        raise PressuremeterError(tr("GDAL could not make the DXF drawing: {reason}", reason=str(error))) from None
    for name, value in _HEADER.items():
        content = re.sub(b"(" + re.escape(name) + rb"\s+70\s+)\d+", rb"\g<1>" + value, content, count=1)
    # GDAL writes each space as a code, which some programs show as it is.
    return re.sub(rb"\\.", lambda code: b" " if code[0] == b"\\~" else code[0], content)


def layer_name(number: int, formation: str) -> str:
    """In the letters that every CAD program takes. The number keeps the layers apart, and in order."""
    letters = "".join(one for one in unicodedata.normalize("NFKD", formation) if not unicodedata.combining(one))
    return f"FORMATION_{number:02}_{re.sub(r'[^A-Za-z0-9-]+', '_', letters).strip('_')[:60]}".rstrip("_")


def _hatch_colour(colour: str) -> str:
    """GDAL takes the nearest of DXF's 255 colours. Their tints are half saturated, and a paler one would turn grey."""
    hue, saturation, value = rgb_to_hsv(to_rgb(colour))
    return str(to_hex(hsv_to_rgb((hue, 0.5 if saturation > 0.1 else 0.0, 1.0 if value > 0.75 else 0.65))))


class _Drawing:
    def __init__(self, section: Section, cut: FormationCut | None) -> None:
        self.section = section
        self.entities: list[tuple[str, BaseGeometry, str]] = []
        """Each has its layer, its shape and its OGR style."""
        tests = [station.boring.tests for station in section.stations]
        closest = min((b.depth - a.depth for own in tests for a, b in zip(own, own[1:])), default=1.0)
        self.size = min(LARGEST_TEXT, max(SMALLEST_TEXT, 0.6 * closest))
        """The height of the text, in m."""
        self.top = max([*(one.ground_level for one in section.stations), *(cut.ground if cut else ())])
        self.floor = cut.floor if cut else min(one.ground_level - one.depth_reached for one in section.stations)
        self.formations = [one.formation for one in cut.values] if cut else []
        self.colours = formation_colours(self.formations)
        self.layers = {one.name: layer_name(at, one.name) for at, one in enumerate(self.formations, 1)}
        self.next_note = self.floor - 10 * self.size

    def line(self, layer: str, points: Any, colour: str = BLACK) -> None:
        self.entities.append((layer, LineString(points).simplify(TOLERANCE), f"PEN(c:{colour})"))

    def area(self, layer: str, shape: BaseGeometry, colour: str) -> None:
        for part in parts(shape.buffer(0).simplify(TOLERANCE), "Polygon"):
            self.entities.append((layer, part, f"BRUSH(fc:{colour})"))

    def text(self, layer: str, x: float, y: float, text: str, anchor: int = CENTRE) -> None:
        # CAD programs read braces and a doubled per cent sign as formatting, and GDAL does not escape them.
        words = re.sub("%(?=[%<])", "% ", " ".join(text.split())).translate(str.maketrans("{}", "()"))
        quoted = words.replace("\\", "\\\\").replace('"', '\\"')
        look = f'LABEL(f:"Arial",t:"{quoted}",s:{self.size:.3f}g,p:{anchor},c:{BLACK})'  # untranslated
        self.entities.append((layer, Point(x, y), look))

    def add_formations(self, cut: FormationCut) -> None:
        for index in cut.shown:
            values = cut.values[index]
            layer, colour = self.layers[values.formation.name], _hatch_colour(self.colours[values.formation.name])
            for ring in cut.outlines(index, only_proven=True):
                self.area(layer, Polygon(ring), colour)
            for ring in cut.outlines(index):
                self.line(layer, [*ring, ring[0]], self.colours[values.formation.name])
            retained = retained_text(values, UnitSystem.SI, lambda one: one.symbol.replace("_", ""))
            left, half = self.section.extent[0], 0.7 * self.size
            self.area("KEY", box(left, self.next_note - half, left + 4 * half, self.next_note + half), colour)
            self.add_note(tr("{names}: {warning}", names=values.formation.name, warning=retained), 5 * half)
        self.line("GROUND", np.column_stack([cut.chainages, cut.ground]))
        self.line("PROVEN_DEPTH", np.column_stack([cut.chainages, cut.proven]), style.GREY)
        if cut.water is not None:
            self.line("WATER", np.column_stack([cut.chainages, cut.water]), style.BLUE)

    def add_boring(self, station: Station, results: Sequence[Result]) -> None:
        boring, x, ground, size = station.boring, station.chainage, station.ground_level, self.size
        self.line("BORINGS", [(x, ground), (x, ground - station.depth_reached)])
        lines = [station.level_text(q.CHAINAGE), station.offset_text(q.CHAINAGE), boring.name]
        for row, text in enumerate(lines):
            self.text("BORING_NAMES", x, self.top + (2 + 1.8 * row) * size, text)
        for span in boring.spans:
            self.line("BORINGS", [(x - size / 2, ground - span.base), (x + size / 2, ground - span.base)])
            block = box(x - size / 2, ground - span.base, x + size / 2, ground - span.top)
            self.area("BORINGS", block, self.colours.get(span.formation, style.GREY))
        for stratum in boring.strata:
            self.line("STRATA", [(x + 6 * size, ground - stratum.base), (x + 11 * size, ground - stratum.base)])
            if stratum.soil:
                self.text("STRATA", x + 6 * size, ground - (stratum.top + stratum.base) / 2, soil_name(stratum), LEFT)
        if boring.water_depth is not None:
            level = ground - boring.water_depth
            mark = [(x, level), (x - size / 2, level + size), (x + size / 2, level + size), (x, level)]
            self.line("WATER", mark, style.BLUE)
        for test, result in zip(boring.tests, results):
            for layer, name, side, anchor in (("EM", "modulus", -1, RIGHT), ("PL", "limit_pressure", 1, LEFT)):
                value = getattr(result, name)
                text = "–" if value is None else with_marks(significant(MAIN[name].shown(value)), result, name)
                self.text(layer, x + side * size, ground - test.depth, "×" if result.is_rejected else text, anchor)

    def add_axes(self) -> None:
        (first, last), floor, size = self.section.extent, self.floor, self.size
        left, has_levels = first - 10 * size, self.section.has_levels
        self.line("AXES", [(left, self.top), (left, floor), (last, floor)])
        for level in round_levels(floor, self.top + 1e-6):
            self.line("AXES", [(left - size, level), (left, level)])
            self.text("AXES", left - 1.5 * size, level, plain(level if has_levels else abs(level)), RIGHT)
        for chainage in round_levels(first - 1e-6, last + 1e-6):
            self.line("AXES", [(chainage, floor), (chainage, floor - size)])
            self.text("AXES", chainage, floor - 2 * size, plain(chainage))
        self.text("AXES", left, self.top + 2 * size, (q.ELEVATION if has_levels else q.DEPTH).caption, RIGHT)
        self.text("AXES", (first + last) / 2, floor - 6 * size, q.CHAINAGE.caption)
        for chainage, name in self.section.marks:
            self.text("AXES", chainage, floor - 4 * size, name)

    def add_note(self, text: str, indent: float = 0.0) -> None:
        self.text("KEY", self.section.extent[0] + indent, self.next_note, text, LEFT)
        self.next_note -= 2 * self.size


def _written(entities: Sequence[tuple[str, BaseGeometry, str]]) -> bytes:
    folder = f"/vsimem/{os.urandom(16).hex()}"
    name = f"{folder}/section.dxf"
    with gdal_calls(DXF_WRITE_HATCH="YES"):
        try:
            drawing = opened(opened(ogr.GetDriverByName("DXF")).CreateDataSource(name))
            layer = opened(drawing.CreateLayer("entities"))
            for layer_name, shape, look in entities:
                feature = ogr.Feature(layer.GetLayerDefn())
                feature.SetField("Layer", layer_name)
                feature.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
                feature.SetStyleString(look)
                succeeded(layer.CreateFeature(feature))
            # Only this closes the file.
            del layer, drawing
            return file_content(name)
        finally:
            gdal.RmdirRecursive(folder)
