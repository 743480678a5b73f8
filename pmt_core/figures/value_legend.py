"""A legend of values that change at every draw.

matplotlib is slow to parse a formula, and parses it again whenever its text changes. So a symbol is set apart from its
value, beside the sample of its line.
"""

from __future__ import annotations

import re
from typing import Any

from matplotlib.legend_handler import HandlerLine2D
from matplotlib.lines import Line2D
from matplotlib.text import Text

from . import style

SAMPLE_WIDTH, SYMBOL_WIDTH = 1.4, 1.8
"""In sizes of the font."""
_SYMBOL = re.compile(r"^(\$[^$]+\$) ")


class _LineAndSymbol(HandlerLine2D):
    def create_artists(self, legend: Any, line: Any, *box: Any) -> list[Any]:
        left, bottom, width, height, size, transform = box
        symbol = _SYMBOL.match(line.get_label())
        room = width - SYMBOL_WIDTH * size * bool(symbol)
        artists = [super().create_artists(legend, line, left, bottom, room, height, size, transform)[0]]
        if symbol:
            artists.append(Text(width, 0, symbol[1], size=size, ha="right", transform=transform))
        return artists


def add_value_legend(axes: Any, **options: Any) -> None:
    """A line's label may start with a symbol, as `Quantity.math` gives it."""
    lines, labels = axes.get_legend_handles_labels()
    style.add_legend(
        axes,
        handles=lines,
        labels=[_SYMBOL.sub("", label) for label in labels],
        handler_map={Line2D: _LineAndSymbol()},
        handlelength=SAMPLE_WIDTH + SYMBOL_WIDTH,
        handletextpad=0.35,
        labelspacing=0.4,
        **options,
    )
