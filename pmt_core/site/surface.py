"""A surface fitted to a survey, which can be asked about any position."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..errors import CalculationError
from ..progress import SILENT, Progress
from ..text import listed
from .estimate import Interpolator
from .interpolators import InverseDistance, Linear
from .kriging import Kriging
from .levels import is_flat
from .positions import Array
from .scale import Scale
from .survey import COINCIDENT, Survey
from .validation import Validation, validate
from .variogram_fit import NO_OVERRIDES, Origin, Overrides, VariogramFit, fit_variogram


class Method(Enum):
    KRIGING = "Ordinary kriging"
    LINEAR = "Linear interpolation (TIN)"
    INVERSE_DISTANCE = "Inverse-distance weighting (power 2)"


@dataclass(frozen=True, eq=False)
class Surface:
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
    warnings: tuple[str, ...]

    @property
    def note(self) -> str:
        """The method in a sentence or two, for a printed map."""
        count = len(self.positions)
        if np.ptp(self.scaled_values) == 0:
            return f"All {count} points have the same value."
        subject = "logarithms" if self.scale is Scale.LOG else "values"
        method = f"{self.method.value} of the {subject} at {count} points."
        if self.fit is None:
            return method
        origin = {
            Origin.FITTED: "Fitted variogram",
            Origin.SHORTEST: "Fitted variogram, held at the shortest range allowed",
            Origin.DEFAULT: "Too few points to fit a variogram, so a default stands in",
            Origin.GIVEN: "Variogram with the range given",
        }[self.fit.origin]
        anisotropy = f" The anisotropy is {'fitted' if self.fit.anisotropy_is_fitted else 'given'}."
        return f"{method} {origin}: {self.fit.variogram}." + anisotropy * (self.fit.variogram.anisotropy.ratio > 1)


def fit_surface(
    survey: Survey,
    method: Method = Method.KRIGING,
    scale: Scale | None = None,
    overrides: Overrides = NO_OVERRIDES,
    progress: Progress = SILENT,
) -> Surface:
    """With no `scale`, the logarithm is interpolated unless a value is not positive."""
    warnings = list(survey.warnings)
    not_positive = listed(survey.names[index] for index in np.flatnonzero(survey.values <= 0))
    if (survey.values > 0).all():
        scale = scale or Scale.LOG
    elif scale is Scale.LOG:
        raise CalculationError(
            f"The value is zero or negative at {not_positive}, and has no logarithm. Set the transform to None."
        )
    elif scale is None:
        scale = Scale.PLAIN
        warnings.append(f"The value is zero or negative at {not_positive}, so values are interpolated as they are.")

    positions, names = survey.distinct_positions, survey.place_names
    values = survey.mean_by_place(scale.forward(survey.values))
    if merged := [name for name, place in zip(names, survey.places) if len(place) > 1]:
        mean = "geometric mean" if scale is Scale.LOG else "mean"
        warnings.append(
            f"Points within {COINCIDENT:g} m of each other count as one, with the {mean} of their values: "
            f"{listed(merged)}."
        )
    if is_flat(scale.back(values).min(), scale.back(values).max()):
        values = np.full_like(values, values[0])
        warnings.append("Every point has the same value. The map has no contours, and shows nothing of what may vary.")

    fit = None
    interpolator: Interpolator
    if method is Method.KRIGING:
        if overrides.anisotropy.ratio > 1 or overrides.seeks_anisotropy:
            overrides = replace(overrides, anisotropy=replace(overrides.anisotropy, north=survey.frame.north))
        fit = fit_variogram(positions, values, overrides, progress)
        interpolator = Kriging(positions, values, fit.variogram)
        warnings += fit.warnings
        if overrides.nugget_share:
            warnings.append("With a nugget the map is smoothed, and no longer passes through the points' values.")
    else:
        interpolator = (Linear if method is Method.LINEAR else InverseDistance)(positions, values)
        if overrides != NO_OVERRIDES:
            warnings.append("The variogram's settings are ignored: only kriging uses them.")
    validation = validate(interpolator.leave_one_out(), values, names, scale)
    return Surface(
        survey, method, scale, positions, values, interpolator, fit, validation, (*warnings, *validation.warnings)
    )
