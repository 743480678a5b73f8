"""The report's map: bands of specific settlement, the borings with their labels, a scale bar and a key."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, to_hex

from .. import quantities as q
from ..figures.style import INK
from ..language import tr, trn
from ..model import Array, Site
from ..quantities import UnitSystem
from ..site.contours import ContourMap
from ..site.frame import Frame
from ..site.shapes import parts
from ..text import plain, significant
from .flow import Flow
from .paper import ASIDE, CENTRE, DOUBTFUL, QUIET, SMALL, Box, Font, Place, symbol
from .site_map import Settlements

LABEL = Font(6)
CONTOUR_INK = "#a8703f"
VEIL = "#a0ffffff"
"""Between a label and the contours: white, partly transparent."""
LEAST_EXTENT = 40.0
"""In m."""
SIDE_ROOM, END_ROOM = 30.0, 30.0
LONGEST_LABEL = 90.0
MOST_LABELS = 150
_CORNERS = ((1, -1), (1, 1), (-1, -1), (-1, 1), (0, -1), (0, 1), (1, 0), (-1, 0))


class MapDrawing:
    def __init__(
        self, flow: Flow, site: Site, settlements: Settlements, contours: ContourMap | None, units: UnitSystem
    ) -> None:
        self.flow, self.paper, self.settlements, self.contours = flow, flow.paper, settlements, contours
        self.units, self.quantity = units, q.SPECIFIC_SETTLEMENT.in_units(units)
        located = {boring.name: boring.position for boring in site.borings if boring.position}
        self.frame = contours.frame if contours else Frame.around(list(located.values()), site.crs_wkt or "")
        self.names, self.positions = list(located), self.frame.to_local(np.array(list(located.values())))

    def write(self, height: float) -> None:
        box = self.flow.take(height)
        corners = np.reshape(self.contours.area.bounds, (2, 2)) if self.contours else self.positions
        everything = np.vstack([corners, self.positions])
        middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
        extent = np.maximum(np.ptp(everything, axis=0), LEAST_EXTENT)
        scale = min((box.width - 2 * SIDE_ROOM) / extent[0], (box.height - 2 * END_ROOM) / extent[1])

        def on_page(points: Array) -> list[Place]:
            placed = (np.asarray(points) - middle) * (scale, -scale) + (box.left + box.width / 2, box.top + height / 2)
            return [(x, y) for x, y in placed.tolist()]

        colours = self._colours()
        for band in self.contours.bands if self.contours else ():
            for polygon in parts(band.shape, "Polygon"):
                rings = [on_page(np.array(ring.coords)) for ring in (polygon.exterior, *polygon.interiors)]
                self.paper.shape(rings, colours[band.lower], CONTOUR_INK)
        taken = [self._scale_bar(box, scale), self._arrow(box)]
        unlabelled = self._borings(box, on_page(self.positions), taken)
        self.paper.shape([box.corners], None, QUIET)
        self._key(colours, unlabelled)

    def _colours(self) -> dict[float, str]:
        """By each band's lower limit."""
        lowers = sorted({band.lower for band in self.contours.bands}) if self.contours else []
        ramp = LinearSegmentedColormap.from_list("bands", list(self.settlements.colours))
        return {lower: to_hex(ramp(index / max(1, len(lowers) - 1))) for index, lower in enumerate(lowers)}

    def _scale_bar(self, box: Box, scale: float) -> Box:
        unit = q.DEPTH.in_units(self.units)
        longest = unit.shown(110 / scale)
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
            lines.append(DOUBTFUL * found.is_in_doubt + significant(self.quantity.shown(found.value)))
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

    def _key(self, colours: dict[float, str], unlabelled: int) -> None:
        flow, caption = self.flow, f"{self.quantity.label}, {symbol(self.quantity)} ({self.quantity.unit})"
        flow.y += 4
        if len(colours) > 1:
            row = flow.take(22)
            self.paper.text(row.left, row.top + 5, caption, SMALL)
            left = row.left + self.paper.measure(caption, SMALL) + 10
            width = (row.right - left) / len(colours)
            for index, (lower, colour) in enumerate(colours.items()):
                self.paper.shape([Box(left + index * width, row.top, width, 9).corners], colour, CONTOUR_INK)
                self.paper.text(left + index * width, row.top + 15, plain(lower) if index else "", LABEL, CENTRE)
        key = tr(
            "●: a boring, with its specific settlement in {unit}. ○: under 75 % of the weights lie on tested ground. "
            "×: no value. †: the value rests largely on flagged tests, or on ground with no modulus of its own.",
            unit=self.quantity.unit,
        )
        crowded = trn(
            "{count} boring has no room for a label.", "{count} borings have no room for a label.", unlabelled
        )
        flow.paragraph(f"{key} {crowded}" if unlabelled else key, ASIDE)
