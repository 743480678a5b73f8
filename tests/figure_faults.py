"""What makes a drawn figure hard to read."""

import itertools

LEAST_SPACE = 0.02
"""Between two labels in a row, in inches."""


def faults_of(figure):
    figure.canvas.draw()
    renderer = figure.canvas.get_renderer()
    labels = [
        (label.get_text(), label.get_window_extent(renderer))
        for axes in figure.axes
        for axis in (axes.xaxis, axes.yaxis)
        for label in _shown_labels(axis)
    ]
    faults = [
        ("merged", text, other_text)
        for (text, box), (other_text, other) in itertools.combinations(labels, 2)
        if box.expanded(1 + 2 * LEAST_SPACE * figure.dpi / box.width, 0.85).overlaps(other)
    ]
    for legend in filter(None, [*figure.legends, *(axes.get_legend() for axes in figure.axes)]):
        box = legend.get_window_extent(renderer)
        if not all(figure.bbox.padded(2).contains(*corner) for corner in box.corners()):
            faults.append(("cut off", [text.get_text() for text in legend.get_texts()]))
        faults += [("over a label", text) for text, label in labels if box.overlaps(label)]
        for axes in figure.axes:
            for line in (line for line in axes.lines if line.get_marker() not in ("", "None")):
                if count := box.count_contains(line.get_transform().transform(line.get_xydata())):
                    faults.append(("hidden", count))
    return faults


def _shown_labels(axis):
    low, high = sorted(axis.get_view_interval())
    ticks = zip(axis.get_majorticklocs(), axis.get_major_ticks())
    return [
        tick.label1 for at, tick in ticks if low <= at <= high and tick.label1.get_visible() and tick.label1.get_text()
    ]
