"""Compute the uncertainty of the expected moments (Cohn and others 2001). NaN marks what has no solution.

Every function takes a batch. Logarithms are in standard units, so the moments are (0, 1, skew).
"""

import numpy as np

from rainbow_tui.analyses.flood.compute_moments import (
    LOWEST_SKEW,
    LogIntervals,
    expected_powers,
    partial_moments,
)
from rainbow_tui.engine.numerics.arrays import Array

SMALL_SKEW = 0.0632456
"""PeakFQ's gamma form fails nearer to zero, so it interpolates across; we do so to give its answers."""

# The centre of a grid is held within this while its covariance is sought. Its points are not.
_LARGEST_GRID_SKEW = 1.5
_STEP_SIZE = 1e-4
_TRIANGLE = np.triu_indices(3)
_NEWTON_STEPS, _HALVINGS = 40, 12
# These are the corners of the grid, as signs for the variance, mean and skew.
_SIGNS = np.array([(a, b, c) for a in (-1, 1) for b in (-1, 1) for c in (-1, 1)], float)
_VARIANCE_FIRST = [1, 0, 2]


def _standard_moments(skew: Array) -> Array:
    """Return the moments (0, 1, skew) of a standardised distribution, for each skew."""
    return np.stack([np.zeros_like(skew), np.ones_like(skew), skew], axis=-1)


def _raw_moment_jacobian(skew: Array) -> Array:
    """Return the derivatives of the raw moments by the mean, variance and skew, in standard units."""
    slopes = np.tile(np.eye(3), (*skew.shape, 1, 1))
    slopes[..., 2, 0], slopes[..., 2, 1] = 3, 1.5 * skew
    return slopes


def _inverse_or_nan(matrices: Array) -> Array:
    """Invert a batch of matrices, with NaN for a singular one, where numpy would refuse the whole batch."""
    usable = (np.abs(np.linalg.det(matrices)) > 1e-200)[..., None, None]
    return np.where(usable, np.linalg.inv(np.where(usable, matrices, np.eye(matrices.shape[-1]))), np.nan)


def _raw_moments(mean: Array, first: Array, second: Array, third: Array) -> Array:
    """Convert the first three moments about `mean` to moments about zero."""
    raw3 = third + 3 * mean * second + 3 * mean**2 * first + mean**3
    return np.stack([first + mean, second + 2 * mean * first + mean**2, raw3], axis=-1)


def _covariance_and_feedback(perception: LogIntervals, moments: Array, skew: Array) -> tuple[Array, Array]:
    """Return a year's average Cov(Y), and D/n: how far the fit feeds back through the censored years."""
    mean, sd = moments[..., 0:1], np.sqrt(moments[..., 1:2])
    low, high = (perception.low - mean) / sd, (perception.high - mean) / sd
    share = perception.count / perception.count.sum()
    far = np.full_like(low, np.inf)
    side_low, side_high = np.concatenate([-far, high], axis=-1), np.concatenate([low, far], axis=-1)
    chance = partial_moments(side_low, side_high, skew[..., None], 1)[..., 0] * np.tile(share, 2)

    offsets = _STEP_SIZE * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    perturbed = _standard_moments(skew)[..., None, :] + offsets
    powers = expected_powers(side_low[..., None, :], side_high[..., None, :], perturbed)
    expected = _raw_moments(perturbed[..., 0:1], *np.moveaxis(powers, -1, 0))
    slopes = (expected[..., 1:4, :, :] - expected[..., 4:, :, :]) / (2 * _STEP_SIZE)
    feedback = np.einsum("...s,...jsi->...ij", chance, slopes) @ _inverse_or_nan(_raw_moment_jacobian(skew))

    recorded = share @ partial_moments(low, high, skew[..., None], 6)
    censored = np.einsum("...s,...si,...sj->...ij", chance, expected[..., 0, :, :], expected[..., 0, :, :])
    raw = _standard_moments(skew)
    products = recorded[..., np.add.outer([1, 2, 3], [1, 2, 3])] + censored
    return products - raw[..., :, None] * raw[..., None, :], feedback


def skew_information(perception: LogIntervals, moments: Array) -> float:
    """Return the share of a full record's information on the skew that censoring leaves: the HWN weight."""
    if abs(moments[2]) < 0.04:
        return 1.0
    skew = np.asarray(moments[2])
    slopes = _raw_moment_jacobian(skew)
    _, feedback = _covariance_and_feedback(perception, moments, skew)
    kept = np.eye(3) - _inverse_or_nan(slopes) @ feedback @ slopes
    return float(np.linalg.det(kept) / np.linalg.det(kept[:2, :2]))


def quadrature_grid(moments: Array, covariance: Array) -> tuple[Array, Array]:
    """Return eight weighted points around `moments` that have this covariance, given in standard units."""
    factor = _cholesky_or_nan(covariance[..., _VARIANCE_FIRST, :][..., _VARIANCE_FIRST])
    # Two-point quadrature for a gamma distribution, so that the variance stays positive.
    shape = 1 / covariance[..., 1, 1, None]
    z = np.broadcast_to(_SIGNS, (*shape.shape[:-1], 8, 3)).copy()
    z[..., 0] = (1 + _SIGNS[:, 0] * np.sqrt(shape + 1)) / np.sqrt(shape)
    weights = (1 - _SIGNS[:, 0] / np.sqrt(shape + 1)) / 8
    variance = moments[..., 1]
    scale = np.stack([np.sqrt(variance), variance, np.ones_like(variance)], axis=-1)
    steps = (z @ np.swapaxes(factor, -1, -2))[..., _VARIANCE_FIRST]
    points = moments[..., None, :] + steps * scale[..., None, :]
    return points, weights


def _cholesky_or_nan(matrix: Array) -> Array:
    """Return Cholesky factors, or NaN where not positive definite. The last variable may be known exactly."""
    factor = np.zeros_like(matrix)
    for row, column in zip(*np.tril_indices(3), strict=True):
        rest = matrix[..., row, column] - (factor[..., row, :] * factor[..., column, :]).sum(axis=-1)
        factor[..., row, column] = np.sqrt(rest) if row == column else rest / factor[..., column, column]
    return factor


def _symmetric_matrix(entries: Array) -> Array:
    return np.asarray(entries[..., [[0, 1, 2], [1, 3, 4], [2, 4, 5]]])


def _raw_moment_covariance(entries: Array, skew: Array) -> Array:
    """Convert a covariance of the mean, variance and skew to that of the raw moments, each as six entries."""
    points, weights = quadrature_grid(_standard_moments(skew), _symmetric_matrix(entries))
    mean, variance, skews = np.moveaxis(points, -1, 0)
    raw = _raw_moments(mean, 0 * mean, variance, skews * variance**1.5)
    raw -= weights[..., None, :] @ raw
    return np.asarray((weights[..., None] * raw[..., _TRIANGLE[0]] * raw[..., _TRIANGLE[1]]).sum(axis=-2))


def moment_covariance(perception: LogIntervals, moments: Array, *, first_order: bool = False) -> Array:
    """Return the covariance of the estimated mean, variance and skew for each row, in standard units."""
    skew = np.copysign(np.clip(np.abs(moments[:, 2]), SMALL_SKEW, -LOWEST_SKEW), moments[:, 2])
    spread, feedback = _covariance_and_feedback(perception, moments, skew)
    gain = _inverse_or_nan(np.eye(3) - feedback)
    raw = gain @ spread @ np.swapaxes(gain, 1, 2) / perception.count.sum()
    back = _inverse_or_nan(_raw_moment_jacobian(skew))
    delta = back @ raw @ np.swapaxes(back, 1, 2)
    if first_order:
        return np.asarray(delta)
    centre = np.clip(moments[:, 2], -_LARGEST_GRID_SKEW, _LARGEST_GRID_SKEW)
    return _symmetric_matrix(_solve_covariance(delta[:, *_TRIANGLE], raw[:, *_TRIANGLE], centre))


def _solve_covariance(entries: Array, target: Array, skew: Array) -> Array:
    """Find by Newton's method the covariance whose grid gives the raw moments the target covariance."""
    scale = _covariance_entry_scales(target)
    for _ in range(_NEWTON_STEPS):
        increments = 1e-7 * _covariance_entry_scales(entries)
        tried = entries[:, None] + np.vstack([np.zeros(6), np.eye(6)]) * increments[:, None]
        errors = (_raw_moment_covariance(tried, skew[:, None]) - target[:, None]) / scale[:, None]
        unsolved = np.abs(errors[:, 0]).max(axis=1) > 1e-8
        if not unsolved.any():
            break
        slopes = np.swapaxes(errors[:, 1:] - errors[:, :1], 1, 2) / 1e-7
        step = (_inverse_or_nan(slopes) @ errors[:, 0, :, None])[..., 0] * increments / 1e-7
        halved = entries[:, None] - step[:, None] * 0.5 ** np.arange(_HALVINGS)[:, None]
        longest = np.argmax(_cholesky_or_nan(_symmetric_matrix(halved))[..., 2, 2] > 0, axis=1)
        entries = np.where(unsolved[:, None], halved[np.arange(len(entries)), longest], entries)
    return np.where((np.abs(errors[:, 0]).max(axis=1) <= 1e-8)[:, None], entries, np.nan)


def _covariance_entry_scales(entries: Array) -> Array:
    """Return, for each of a covariance's six entries, the product of its two standard deviations."""
    sd = np.sqrt(entries[..., [0, 3, 5]])
    return np.asarray(sd[..., _TRIANGLE[0]] * sd[..., _TRIANGLE[1]])


def uncensored_skew_mse(n: int, skew: Array) -> Array:
    """Return the skew's mean square error by Bulletin 17B's formula, for n years with none censored."""
    size = np.abs(skew)
    level = np.where(size <= 0.9, -0.33 + 0.08 * size, -0.52 + 0.30 * size)
    decay = np.where(size <= 1.5, 0.94 - 0.26 * size, 0.55)
    return np.asarray(10 ** (level - decay * np.log10(n / 10)))


def censored_skew_mse(perception: LogIntervals, moments: Array, *, first_order: bool = False) -> Array:
    """Return the skew's mean square error by Bulletin 17B, scaled up for what censoring hides of the skew."""
    n, skew = min(int(perception.count.sum()), 150), moments[:, 2]
    small = np.abs(skew) < SMALL_SKEW
    below, above = moments.copy(), moments.copy()
    below[small, 2], above[small, 2] = -SMALL_SKEW, SMALL_SKEW
    # PeakFQ's weight extrapolates where interpolation was surely meant. It is kept to give the same answers.
    weight = np.where(small, (skew - SMALL_SKEW) / (2 * SMALL_SKEW), 0)

    def skew_variance(ranges: LogIntervals) -> Array:
        both = moment_covariance(ranges, np.vstack([below, above]), first_order=first_order)[:, 2, 2]
        return np.asarray(weight * both[: len(skew)] + (1 - weight) * both[len(skew) :])

    uncensored = LogIntervals(np.array([-np.inf]), np.array([np.inf]), np.array([n]))
    return np.asarray(uncensored_skew_mse(n, skew) * skew_variance(perception) / skew_variance(uncensored))
