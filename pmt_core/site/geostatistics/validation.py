"""How well a surface predicts each point from the others."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...language import marked, tr, trn
from ...notice import Names, Notice, WithNotices
from ...text import significant
from ..plan.positions import Array
from .interpolators import Estimate
from .scale import Scale

INTERVAL = 0.9
INTERVAL_DEVIATIONS = float(ndtri((1 + INTERVAL) / 2))
FALSE_ALARMS = 0.01
"""The chance that a site which follows its variogram has some point named as outlying."""
FEWEST_POINTS_TO_JUDGE = 8


@dataclass(frozen=True, eq=False)
class Validation(WithNotices):
    """Errors are on the surface's scale: natural logarithms of ratios, or differences in the field's unit."""

    errors: Array
    """Predicted less measured, for each position. NaN where the others cannot predict it."""
    standardised_errors: Array | None
    """`errors` over kriging's standard deviations."""
    root_mean_square: float | None
    summary: str
    notices: tuple[Notice, ...]
    outlying: tuple[int, ...] = ()
    """The positions whose standardised error is beyond `outlying_limit`."""
    outlying_limit: float = math.inf


def validate(left_out: Estimate, values: Array, names: Sequence[str], scale: Scale, widening: float) -> Validation:
    """The variances include `widening`. A wild point must not hide behind the doubt that it causes, so whether a
    point is outlying is judged without it.
    """
    errors = left_out.value - values
    judged = np.isfinite(errors)
    if not judged.any():
        return Validation(errors, None, None, tr("No leave-one-out error: every point is on the edge of the map."), ())
    error = _root_mean_square(errors[judged])
    if np.ptp(values) == 0:
        return Validation(errors, None, 0.0, tr("Leave-one-out error: none, since the values are equal."), ())
    worst = int(np.nanargmax(np.abs(errors)))
    summary = tr(
        marked(
            "Leave-one-out error over {points}: root mean square {error} in the logarithm, a factor of {factor}; "
            "mean {mean:+.2g}; worst {worst:+.3g}, at {name}."
        )
        if scale is Scale.LOG
        else marked(
            "Leave-one-out error over {points}: root mean square {error}; mean {mean:+.2g}; worst {worst:+.3g}, at "
            "{name}."
        ),
        points=trn("{count} point", "{count} points", int(judged.sum())),
        error=significant(error),
        factor=significant(math.exp(error)) if scale is Scale.LOG else "",
        mean=errors[judged].mean(),
        worst=errors[worst],
        name=names[worst],
    )
    notices = []
    errors_of_the_mean = (values.mean() - values) * len(values) / (len(values) - 1)
    if judged.sum() >= FEWEST_POINTS_TO_JUDGE and error >= _root_mean_square(errors_of_the_mean[judged]):
        notices.append(
            Notice.note(
                "no_spatial_pattern",
                "The surface predicts a point no better than the mean of the others does. The points show no pattern "
                "at this spacing, so do not rely on the contours between them.",
            )
        )
    standardised_errors = None
    outlying: list[int] = []
    limit = float(ndtri(1 - FALSE_ALARMS / 2 / len(values))) / widening
    if left_out.variance is not None:
        standardised_errors = errors / np.sqrt(left_out.variance)
        held = np.mean(np.abs(standardised_errors) <= INTERVAL_DEVIATIONS)
        summary += " " + tr(
            "The {level:.0f} % interval holds {share:.0f} % of the points.", level=100 * INTERVAL, share=100 * held
        )
        if round(widening, 2) > 1:
            summary += " " + tr(
                "To allow for the doubt in the variogram, every standard deviation is {factor:.2f} times kriging's.",
                factor=widening,
            )
        outlying = np.flatnonzero(np.abs(standardised_errors) > limit).tolist()
        if outlying:
            notices.append(
                Notice.note(
                    "outlying_points",
                    "Far from what the neighbours predict: {names}. Check those values. If they are right, the "
                    "ground there changes faster than the uncertainty says.",
                    names=Names(names[index] for index in outlying),
                )
            )
    return Validation(errors, standardised_errors, error, summary, tuple(notices), tuple(outlying), limit)


def _root_mean_square(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))
