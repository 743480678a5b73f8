"""A surface fitted to a survey, which can be asked about any position."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...errors import CalculationError
from ...language import marked, tr
from ...notice import Names, Notice, WithNotices
from ...progress import SILENT, Progress
from ..mapping.levels import is_flat
from ..plan.positions import Array
from .interpolators import Interpolator, InverseDistance, Linear
from .kriging import Kriging
from .plausible import Plausible, plausible_variograms, widening
from .scale import Scale
from .survey import COINCIDENT, Survey
from .validation import Validation, validate
from .variogram_fit import NO_OVERRIDES, Origin, Overrides, VariogramFit, fit_variogram

_ORIGINS = {
    Origin.FITTED: marked("Fitted variogram: {variogram}."),
    Origin.SHORTEST: marked("Fitted variogram, held at the shortest range allowed: {variogram}."),
    Origin.DEFAULT: marked("Default variogram: {variogram}."),
    Origin.GIVEN: marked("Variogram with the range given: {variogram}."),
}


class Method(Enum):
    KRIGING = marked("Ordinary kriging")
    LINEAR = marked("Linear interpolation (TIN)")
    INVERSE_DISTANCE = marked("Inverse-distance weighting (power 2)")


@dataclass(frozen=True, eq=False)
class Surface(WithNotices):
    survey: Survey
    method: Method
    scale: Scale
    positions: Array
    """With coincident points merged."""
    scaled_values: Array
    interpolator: Interpolator
    """Works on `scale`, in the survey's local metres. A `Kriging` where `fit` is not None."""
    fit: VariogramFit | None
    validation: Validation
    notices: tuple[Notice, ...]
    plausible: Plausible | None = None
    """The variograms that the points allow. None without kriging, or where the values are equal."""
    widening: float = 1.0
    """What they multiply the deviations by. The interpolator's variances include it."""

    @property
    def note(self) -> str:
        """The method in a sentence or two, for a printed map."""
        count = len(self.positions)
        if np.ptp(self.scaled_values) == 0:
            return tr("All {count} points have the same value.", count=count)
        if self.scale is Scale.LOG:
            method = tr("{method} of the logarithms at {count} points.", method=tr(self.method.value), count=count)
        else:
            method = tr("{method} of the values at {count} points.", method=tr(self.method.value), count=count)
        if self.fit is None:
            return method
        sentences = [method, tr(_ORIGINS[self.fit.origin], variogram=self.fit.variogram)]
        if self.fit.variogram.anisotropy.ratio > 1:
            is_fitted = self.fit.anisotropy_is_fitted
            sentences.append(tr("The anisotropy is fitted.") if is_fitted else tr("The anisotropy is given."))
        return " ".join(sentences)


def fit_surface(
    survey: Survey,
    method: Method = Method.KRIGING,
    scale: Scale | None = None,
    overrides: Overrides = NO_OVERRIDES,
    progress: Progress = SILENT,
) -> Surface:
    """With no `scale`, the logarithm is interpolated unless a value is not positive."""
    notices = list(survey.notices)
    not_positive = Names(survey.names[index] for index in np.flatnonzero(survey.values <= 0))
    if (survey.values > 0).all():
        scale = scale or Scale.LOG
    elif scale is Scale.LOG:
        raise CalculationError(
            tr(
                "The value is zero or negative at {names}, and has no logarithm. Set the transform to None.",
                names=not_positive,
            )
        )
    elif scale is None:
        scale = Scale.PLAIN
        notices.append(
            Notice.note(
                "values_not_positive",
                "The value is zero or negative at {names}, so values are interpolated as they are.",
                names=not_positive,
            )
        )

    positions, names = survey.distinct_positions, survey.place_names
    values = survey.mean_by_place(scale.forward(survey.values))
    if merged := [name for name, place in zip(names, survey.places) if len(place) > 1]:
        notices.append(_merged_notice(Names(merged), scale))
    if is_flat(scale.back(values).min(), scale.back(values).max()):
        values = np.full_like(values, values[0])
        notices.append(
            Notice.note(
                "values_all_equal",
                "Every point has the same value. The map has no contours, and shows nothing of what may vary.",
            )
        )

    fit, plausible, factor = None, None, 1.0
    interpolator: Interpolator
    if method is Method.KRIGING:
        if overrides.anisotropy.ratio > 1 or overrides.seeks_anisotropy:
            overrides = replace(overrides, anisotropy=replace(overrides.anisotropy, north=survey.frame.north))
        fit = fit_variogram(positions, values, overrides, progress.part(0, 0.7))
        if np.ptp(values) > 0:
            plausible = plausible_variograms(
                positions, values, overrides, fit.variogram.anisotropy, progress.part(0.7, 1)
            )
            factor = widening(positions, values, fit.variogram, plausible)
        interpolator = Kriging(positions, values, fit.variogram, factor)
        notices += fit.notices
        if overrides.nugget_share:
            notices.append(
                Notice.note(
                    "smoothed_by_nugget",
                    "With a nugget the map is smoothed, and no longer passes through the points' values.",
                )
            )
    else:
        interpolator = (Linear if method is Method.LINEAR else InverseDistance)(positions, values)
        if overrides != NO_OVERRIDES:
            notices.append(
                Notice.note("variogram_ignored", "The variogram's settings are ignored: only kriging uses them.")
            )
    validation = validate(interpolator.leave_one_out(), values, names, scale, factor)
    notices += validation.notices
    return Surface(
        survey, method, scale, positions, values, interpolator, fit, validation, tuple(notices), plausible, factor
    )


def _merged_notice(names: Names, scale: Scale) -> Notice:
    if scale is Scale.LOG:
        return Notice.note(
            "points_merged",
            "Points within {gap:g} m of each other count as one, with the geometric mean of their values: {names}.",
            gap=COINCIDENT,
            names=names,
        )
    return Notice.note(
        "points_merged",
        "Points within {gap:g} m of each other count as one, with the mean of their values: {names}.",
        gap=COINCIDENT,
        names=names,
    )
