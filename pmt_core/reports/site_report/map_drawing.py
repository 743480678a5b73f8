"""A map of the report: its bands, the borings with their specific settlement, a scale bar and a key."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex

from ... import quantities as q
from ...figures.style import INK
from ...language import tr, trn
from ...model.site import Array, Site
from ...quantities import Quantity, UnitSystem
from ...site.mapping.contours import Band
from ...site.plan.frame import Frame
from ...site.plan.shapes import parts
from ...text import plain, significant
from .flow import Flow
from .paper import ASIDE, CENTRE, DOUBTFUL, QUIET, RULE, SMALL, Box, Font, Place, symbol
from .site_map import Palette, Settlements, SiteMap

LABEL = Font(6)
VEIL = "#a0ffffff"
"""Between a label and the contours: white, partly transparent."""
LEAST_EXTENT = 40.0
"""In m."""
PADDING = 30.0
LONGEST_SCALE_BAR = 110.0
LONGEST_LABEL = 90.0
MOST_LABELS = 150
SHORTEST_LABELLED_CONTOUR = 45.0
_SHARES_ALONG = (0.5, 0.35, 0.65, 0.2, 0.8)
_CORNERS = ((1, -1), (1, 1), (-1, -1), (-1, 1), (0, -1), (0, 1), (1, 0), (-1, 0))


class MapDrawing:
    """Every map of a report shows the same ground: that of `extent`, or else the borings alone."""

    def __init__(self, flow: Flow, site: Site, settlements: Settlements, extent: SiteMap, units: UnitSystem) -> None:
        self.flow, self.paper, self.settlements = flow, flow.paper, settlements
        self.units, self.settlement = units, q.SPECIFIC_SETTLEMENT.in_units(units)
        contours = extent.contours
        self.area = contours.area if contours else None
        located = {boring.name: boring.position for boring in site.borings if boring.position}
        self.frame = contours.frame if contours else Frame.around(list(located.values()), site.crs_wkt or "")
        self.names, self.positions = list(located), self.frame.to_local(np.array(list(located.values())))

    def write(self, drawn: SiteMap, palette: Palette, height: float) -> None:
        box = self.flow.take(height)
        corners = self.positions if self.area is None else np.reshape(self.area.bounds, (2, 2))
        everything = np.vstack([corners, self.positions])
        middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
        extent = np.maximum(np.ptp(everything, axis=0), LEAST_EXTENT)
        scale = min((box.width - 2 * PADDING) / extent[0], (box.height - 2 * PADDING) / extent[1])

        def on_page(points: Array) -> list[Place]:
            placed = (np.asarray(points) - middle) * (scale, -scale) + (box.left + box.width / 2, box.top + height / 2)
            return [(x, y) for x, y in placed.tolist()]

        def paint(shape: Any, fill: str | None, edge: str) -> None:
            for polygon in parts(shape, "Polygon"):
                rings = [on_page(np.array(ring.coords)) for ring in (polygon.exterior, *polygon.interiors)]
                self.paper.shape(rings, fill, edge)

        bands = drawn.contours.bands if drawn.contours else ()
        colours = _colours(palette, len(bands))
        if self.area is not None:
            paint(self.area, None, RULE)
        for band, colour in zip(bands, colours):
            paint(band.shape, colour, palette.edge)
        taken = [self._scale_bar(box, scale), self._arrow(box)]
        unlabelled = self._borings(box, on_page(self.positions), taken)
        for line in drawn.contours.lines if drawn.contours else ():
            if line.shape.length * scale >= SHORTEST_LABELLED_CONTOUR:
                along = [line.shape.interpolate(share, normalized=True).coords[0] for share in _SHARES_ALONG]
                self._level(plain(line.level), on_page(np.array(along)), replace(LABEL, colour=palette.ink), taken)
        self.paper.shape([box.corners], None, QUIET)
        self.flow.y += 4
        if bands:
            self._bands_key(drawn.quantity, bands, colours, palette.edge)
        self._borings_key(unlabelled)

    def _scale_bar(self, box: Box, scale: float) -> Box:
        unit = q.DEPTH.in_units(self.units)
        longest = unit.shown(LONGEST_SCALE_BAR / scale)
        power = 10 ** math.floor(math.log10(longest))
        length = max(power * step for step in (1, 2, 5) if power * step <= longest)
        width, left, top = length * unit.size * scale, box.left + 12, box.bottom - 10
        self.paper.shape([Box(left, top, width, 3).corners], "#ffffff", INK)
        self.paper.shape([Box(left, top, width / 2, 3).corners], INK)
        self.paper.text(left, top - 6, "0", LABEL, CENTRE)
        self.paper.text(left + width, top - 6, f"{plain(length)} {unit.unit}", LABEL, CENTRE)
        return Box(box.left, top - 11, width + 36, 21)

    def _arrow(self, box: Box) -> Box:
        x, y, turn = box.right - 15, box.top + 26, math.radians(self.frame.north)
        cos, sin = math.cos(turn), math.sin(turn)
        outline = [(0, -10), (4.5, 8), (0, 4), (-4.5, 8)]
        self.paper.shape([[(x + a * cos - b * sin, y + a * sin + b * cos) for a, b in outline]], INK)
        self.paper.text(x, y - 17, "N", SMALL, CENTRE)
        return Box(x - 10, box.top, 25, 38)

    def _borings(self, box: Box, places: Sequence[Place], taken: list[Box]) -> int:
        """Returns how many found no room for a label."""
        radius = 2.2 if len(places) <= MOST_LABELS else 1.1
        for name, (x, y) in zip(self.names, places):
            found = self.settlements.of(name)
            if found.value is None:
                for slope in (1, -1):
                    self.paper.line([(x - radius, y - slope * radius), (x + radius, y + slope * radius)], INK, 0.8)
            else:
                turns = [index * math.pi / 8 for index in range(16)]
                ring = [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]
                self.paper.shape([ring], "#ffffff" if found.has_low_coverage else INK, INK)
            taken.append(Box(x - radius, y - radius, 2 * radius, 2 * radius))
        if len(places) > MOST_LABELS:
            return len(places)
        return sum(not self._label(name, place, box, taken) for name, place in zip(self.names, places))

    def _label(self, name: str, place: Place, box: Box, taken: list[Box]) -> bool:
        found, lines = self.settlements.of(name), [self.paper.shortened(name, LABEL, LONGEST_LABEL)]
        if found.value is not None:
            lines.append(DOUBTFUL * found.is_in_doubt + significant(self.settlement.shown(found.value)))
        width, height = max(self.paper.measure(line, LABEL) for line in lines), len(lines) * LABEL.line
        for across, down in _CORNERS:
            left = place[0] - width / 2 + across * (width / 2 + 3)
            top = place[1] - height / 2 + down * (height / 2 + (0.5 if across else 3))
            room = Box(left - 0.5, top, width + 1, height)
            inside = box.left < room.left and room.right < box.right and box.top < top and room.bottom < box.bottom
            if inside and not any(map(room.overlaps, taken)):
                side = (1 - across) / 2
                self.paper.shape([room.corners], VEIL)
                self.paper.lines(left + side * width, top, lines, LABEL, side)
                taken.append(room)
                return True
        return False

    def _level(self, text: str, places: Sequence[Place], font: Font, taken: list[Box]) -> None:
        """On its contour, at the first of `places` that is free."""
        width = self.paper.measure(text, font) + 2
        for x, y in places:
            room = Box(x - width / 2, y - font.line / 2, width, font.line)
            if not any(map(room.overlaps, taken)):
                self.paper.shape([room.corners], VEIL)
                self.paper.text(x, y, text, font, CENTRE)
                taken.append(room)
                return

    def _bands_key(self, quantity: Quantity, bands: Sequence[Band], colours: Sequence[str], edge: str) -> None:
        row, caption = self.flow.take(22), quantity.relabelled(f"{quantity.label}, {symbol(quantity)}").caption
        self.paper.text(row.left, row.top + 5, caption, SMALL)
        left = row.left + self.paper.measure(caption, SMALL) + 10
        width = (row.right - left) / len(bands)
        for index, (band, colour) in enumerate(zip(bands, colours)):
            self.paper.shape([Box(left + index * width, row.top, width, 9).corners], colour, edge)
            self.paper.text(left + index * width, row.top + 15, plain(band.lower) if index else "", LABEL, CENTRE)
        if len(bands) == 1:
            low, high = significant(bands[0].lower), significant(bands[0].upper)
            span = low if low == high else tr("{low} to {high}", low=low, high=high)
            self.paper.text(left + width / 2, row.top + 15, span, LABEL, CENTRE)

    def _borings_key(self, unlabelled: int) -> None:
        key = tr(
            "●: a boring, with its specific settlement in {unit}. ○: under 75 % of the weights lie on tested ground. "
            "×: no value. †: the value rests largely on flagged tests or on ground with no modulus of its own, or "
            "data were set aside at import.",
            unit=self.settlement.unit,
        )
        crowded = trn(
            "{count} boring has no room for a label.", "{count} borings have no room for a label.", unlabelled
        )
        self.flow.paragraph(f"{key} {crowded}" if unlabelled else key, ASIDE)


def _colours(palette: Palette, count: int) -> list[str]:
    ramp = LinearSegmentedColormap.from_list("bands", list(palette.bands))
    return [to_hex(ramp(index / max(1, count - 1))) for index in range(count)]
