"""Fit Sherman's formula through a family of IDF curves."""

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array

_ZOOMS = 6
_TRIALS = 21


@frozen()
class ShermanFormula:
    """The intensity per hour is a · T^m / (d + b)^c, with T in years and d in minutes."""

    a: float
    m: float
    b: float
    c: float
    rms_error_percent: float
    largest_error_percent: float


def fit_sherman_formula(minutes: Array, periods: Array, intensities: Array) -> ShermanFormula | None:
    """Fit by least squares on logarithms. Two durations leave b at 0, and one return period leaves m at 0."""
    durations = np.unique(minutes)
    if len(durations) < 2 or not (np.isfinite(intensities) & (intensities > 0)).all():
        return None
    logs = np.log(intensities)
    log_periods = np.log(periods) if np.ptp(periods) else np.zeros_like(logs)

    def least_squares_for_b(b: float) -> tuple[Array, Array]:
        design = np.stack([np.ones_like(logs), log_periods, -np.log(minutes + b)], axis=1)
        coefficients = np.linalg.lstsq(design, logs)[0]
        return coefficients, design @ coefficients - logs

    # For a given b the rest is linear. Beyond the middle duration b and c only offset each other.
    b, low, high = 0.0, 0.0, float(np.median(durations))
    for _ in range(_ZOOMS if len(durations) > 2 else 0):
        trials = np.linspace(low, high, _TRIALS)
        best = int(np.argmin([np.square(least_squares_for_b(trial)[1]).sum() for trial in trials]))
        b, low, high = float(trials[best]), trials[max(best - 1, 0)], trials[min(best + 1, _TRIALS - 1)]
    (log_a, m, c), residuals = least_squares_for_b(b)
    errors = 100 * np.expm1(residuals)
    rms, largest = np.sqrt(np.square(errors).mean()), np.abs(errors).max()
    return ShermanFormula(float(np.exp(log_a)), float(m), b, float(c), float(rms), float(largest))
