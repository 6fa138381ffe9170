"""Follow how the mean excess and the generalised Pareto's parameters change with the threshold."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from rainbow_tui.analyses.peaks.exceedances import SearchedValues
from rainbow_tui.engine.distributions.generalised import EXCESS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Model

FEWEST_PEAKS = 10
_PEAKS_WANTED = 30
_MOST_A_YEAR_SCANNED = 10
_MOST_A_YEAR_SUGGESTED = 5
_MOST_TRIALS = 40


@frozen()
class ThresholdTrial:
    """This is the fit at one threshold. A margin is half a large-sample interval, or NaN if it failed."""

    threshold: float
    peaks: int
    mean_excess: float
    mean_excess_margin: float
    shape: float
    shape_margin: float
    modified_scale: float
    """This is scale − ξ × threshold, which like ξ stays level where the model holds."""
    modified_scale_margin: float


def scan_thresholds(searched: SearchedValues, confidence: float) -> tuple[ThresholdTrial, ...]:
    """Fit the generalised Pareto at each of a range of round thresholds that leaves enough peaks."""
    z = NormalDist().inv_cdf(0.5 + confidence / 200)
    trials = []
    for threshold in _thresholds_to_try(searched):
        peaks = searched.values[searched.peak_positions(threshold)]
        if peaks.size >= FEWEST_PEAKS:
            trials.append(_fit_at_threshold(threshold, peaks - threshold, z))
    return tuple(trials)


def suggest_threshold(trials: Sequence[ThresholdTrial], years: float) -> float | None:
    """Pick the lowest threshold with at most five peaks a year whose ξ is in every higher one's interval."""
    fitted = [trial for trial in trials if not math.isnan(trial.shape)]
    ample = [trial for trial in fitted if trial.peaks >= _PEAKS_WANTED]
    for index, trial in enumerate(ample):
        stable = all(abs(trial.shape - other.shape) <= other.shape_margin for other in ample[index:])
        if stable and trial.peaks <= _MOST_A_YEAR_SUGGESTED * years:
            return trial.threshold
    return next((trial.threshold for trial in (*ample[-1:], *fitted)), None)


def _thresholds_to_try(searched: SearchedValues) -> list[float]:
    """List round thresholds from ten peaks a year, or where clusters merge, to where too few are left."""
    ranked = np.sort(searched.values[~np.isnan(searched.values)])[::-1]
    if ranked.size <= 2 * FEWEST_PEAKS:
        return []
    most = _MOST_A_YEAR_SCANNED * ranked.size / searched.steps_a_year
    counts: dict[float, int] = {}
    for level in ranked[np.geomspace(FEWEST_PEAKS, ranked.size // 2, 60).astype(int)].tolist():
        if level not in counts:
            counts[level] = searched.peak_positions(level).size
        if counts[level] >= max(most, 2 * _PEAKS_WANTED):
            break
    low = max(counts, key=counts.__getitem__)
    high = max((level for level, count in counts.items() if count >= FEWEST_PEAKS), default=low)
    if high == low:
        return [low]
    power = math.floor(math.log10((high - low) / _MOST_TRIALS))
    step = next(d * 10.0**power for d in (1, 2, 5, 10) if d * 10.0**power * _MOST_TRIALS >= high - low)
    return [round(step * count, -power) for count in range(math.ceil(low / step), int(high // step) + 1)]


@ignore_float_errors
def _fit_at_threshold(threshold: float, excesses: Array, z: float) -> ThresholdTrial:
    n = excesses.size
    _, scale, shape = (each.item() for each in EXCESS.estimators["ml"](excesses, Model()))
    # The variances come from the expected information (Smith 1987), which exists only for ξ above −1/2.
    weight = (1 + shape) / n if shape > -0.5 else math.nan
    variance = weight * (2 * scale**2 + 2 * threshold * scale + threshold**2 * (1 + shape))
    return ThresholdTrial(
        threshold,
        n,
        float(excesses.mean()),
        z * float(excesses.std(ddof=1)) / math.sqrt(n),
        shape,
        z * math.sqrt(weight * (1 + shape)),
        scale - shape * threshold,
        z * math.sqrt(variance),
    )
