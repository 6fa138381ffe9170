"""Find low outliers by the multiple Grubbs-Beck test (Cohn and others 2013), as PeakFQ applies it."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from rainbow_tui.engine.flood_inputs import AnnualPeak
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import scipy_special
from rainbow_tui.engine.yearly.outliers import critical_deviate

_LOG_OF_ZERO = -88.0
_OUTWARD_LEVEL, _INWARD_LEVEL = 0.005, 0.10
# PeakFQ approximates the noncentral t above this. The exact one would censor 38 floods at Orestimba, not 30.
_EXACT_DEGREES = 20
_INTEGRATION_NODES = np.linspace(-10, 8, 181)


@frozen()
class LowOutliers:
    test: Literal["mgbt", "grubbs-beck", "fixed"]
    threshold: float
    """A year wholly below this flow counts only as being below it. It is 0 if there is no low outlier."""
    p_values: tuple[tuple[float, float], ...] = ()
    """These are pairs of a flow and its p-value, for the smaller half of the sample."""


def find_low_outliers(gauged: Sequence[AnnualPeak], fixed: float | None) -> LowOutliers:
    """Find the low-outlier threshold by test, unless it is fixed. A few gauged peaks must be above zero."""
    points = [peak.low for peak in gauged if peak.is_exact]
    least = min(points)
    flows = np.sort(points + [peak.high for peak in gauged if peak.is_upper_limit and peak.high <= least])
    zeros = int((flows == 0).sum())
    if fixed is not None:
        return LowOutliers("fixed", float(fixed or (flows[zeros] if zeros else 0)))
    logs = np.log10(np.maximum(flows, 10**_LOG_OF_ZERO))
    if 2 * zeros >= len(flows):
        others = logs[zeros:]
        critical = critical_deviate(len(others))
        return LowOutliers("grubbs-beck", float(10 ** (others.mean() - critical * others.std(ddof=1))))
    p = _grubbs_beck_p_values(logs)
    outward = np.flatnonzero(p < _OUTWARD_LEVEL).max(initial=-1) + 1
    count = max(outward, np.cumprod(p < _INWARD_LEVEL).sum(), zeros)
    tested = tuple(zip(flows.tolist(), p.tolist(), strict=False))
    return LowOutliers("mgbt", float(flows[count]) if count else 0.0, tested)


@ignore_float_errors
def _grubbs_beck_p_values(logs: Array) -> Array:
    """Return the chance that each value in a sorted sample's lower half lies so far below those above it."""
    special, m = scipy_special(), len(logs)
    rank = np.arange(1, m // 2 + 1)[:, None]
    omega = np.array([[(logs[r] - logs[r + 1 :].mean()) / logs[r + 1 :].std(ddof=1)] for r in range(m // 2)])
    larger = m - rank

    # The integral runs over the normal order statistic itself, whose density is smooth and narrow.
    share = rank / (m + 1)
    centre = special.ndtri(share)
    z = centre + _INTEGRATION_NODES * np.sqrt(share * (1 - share) / (m + 2)) / _normal_density(centre)
    log_weight = (rank - 1) * special.log_ndtr(z) + larger * special.log_ndtr(-z) - z * z / 2
    weight = np.exp(log_weight - log_weight.max(axis=1, keepdims=True))

    h = _normal_density(z) / special.ndtr(-z)
    raw2, raw3, raw4 = 1 + h * z, h * (2 + z * z), 3 + h * z * (3 + z * z)
    c2 = raw2 - h**2
    c3 = raw3 - 3 * h * raw2 + 2 * h**3
    c4 = raw4 - 4 * h * raw3 + 6 * h**2 * raw2 - 3 * h**4
    shape = c2**2 / ((c4 - c2**2) / larger + 2 * c2**2 / (larger * (larger - 1)))
    mean_sd = np.sqrt(c2 / shape) * special.poch(shape, 0.5)
    covariance = c3 / (2 * mean_sd * np.sqrt(larger * (larger - 1)))
    slope = covariance / (c2 - mean_sd**2)
    variance = c2 / larger - slope * covariance
    t = -np.sqrt(c2 / variance) * (np.clip(omega, -1e6, 0) + slope)
    chance = 1 - _noncentral_t_cdf(t, 2 * shape, (h - slope * mean_sd - z) / np.sqrt(variance))
    # Undefined where the variance is not positive, or where this value and all above it are equal.
    return np.asarray((np.nan_to_num(chance, nan=1.0) * weight).sum(axis=1) / weight.sum(axis=1))


def _normal_density(z: Array) -> Array:
    return np.asarray(np.exp(-z * z / 2) / math.sqrt(2 * math.pi))


def _noncentral_t_cdf(t: Array, degrees: Array, shift: Array) -> Array:
    special = scipy_special()
    chance = special.ndtr((t * (1 - 1 / (4 * degrees)) - shift) / np.sqrt(1 + t * t / (2 * degrees)))
    few = degrees <= _EXACT_DEGREES
    exact = special.nctdtr(degrees[few], shift[few], t[few])
    # scipy gives NaN far in a tail, where the approximation is as good.
    chance[few] = np.where(np.isnan(exact), chance[few], exact)
    return np.asarray(chance)
