"""Maximise the likelihood of the GEV and the generalised Pareto, by Newton's method on whole batches.

With z = (x − location) / scale and y = ln(1 + ξ z) / ξ, a value adds −ln scale − (1 + ξ) y to the
log-likelihood of the generalised Pareto, and a further −exp(−y) to that of the GEV.
"""

import numpy as np

from rainbow_tui.engine.distributions.base import Estimator, Parameters
from rainbow_tui.engine.numerics.arrays import Array
from rainbow_tui.engine.settings import Model

# The likelihood has no upper limit for ξ < −1, nor for a very large ξ: only a peak between them counts.
_SHAPE_LIMITS = (-1.0, 5.0)
_EDGE = 1e-3
_REMAINING_GAIN = 1e-10
_MOST_STEPS = 80
_MOST_HALVINGS = 25
_LONGEST_SHAPE_STEP = 0.3


def avoid_zero(shape: Array, smallest: float) -> Array:
    """Replace a shape ξ near zero by a tiny one, so that formulas that divide by ξ reach their limit."""
    return np.where(np.abs(shape) < smallest, smallest, shape)


def likelihood_estimator(fit_zero_shape: Estimator, *, pareto: bool) -> Estimator:
    """Make an estimator that climbs from the best fit with ξ = 0 to the likelihood's peak, or gives NaN.

    It fits the GEV, or with `pareto` the generalised Pareto, whose location stays where it starts.
    """

    def fit_by_likelihood(samples: Array, model: Model) -> Parameters:
        start = fit_zero_shape(samples, model)
        values = ((samples - start.location) / start.scale).reshape(-1, samples.shape[-1])
        peaks = _climb_to_peak(values, np.zeros((len(values), 3)), pareto)
        location, log_scale, shape = (column.reshape(start.scale.shape) for column in peaks.T)
        return Parameters(start.location + start.scale * location, start.scale * np.exp(log_scale), shape)

    return fit_by_likelihood


def _climb_to_peak(values: Array, point: Array, pareto: bool) -> Array:
    """Find each sample's peak of the likelihood by Newton steps, as a location, a log scale and a shape."""
    peaks = np.full_like(point, np.nan)
    rows = np.arange(len(point))
    free = slice(1 if pareto else 0, 3)
    height = _log_likelihood(values, point, pareto)
    going = np.isfinite(height)
    for _ in range(_MOST_STEPS):
        if not going.all():
            values, point, height, rows = values[going], point[going], height[going], rows[going]
        if not len(rows):
            break
        gradient, curvature = _likelihood_derivatives(values, point, pareto)
        step = np.zeros_like(point)
        step[:, free], concave = newton_step(gradient[:, free], curvature[:, free, free])
        arrived = concave & ((gradient * step).sum(axis=1) < _REMAINING_GAIN)
        step /= np.maximum(1, np.maximum(np.abs(step[:, 2:]) / _LONGEST_SHAPE_STEP, np.abs(step[:, 1:2])))
        step[:, 0] *= np.exp(point[:, 1])
        peaks[rows[arrived]] = (point + step)[arrived]

        moved = _move_uphill(values, point, height, step, np.flatnonzero(~arrived), pareto)
        going = moved & (point[:, 2] > _SHAPE_LIMITS[0] + _EDGE) & (point[:, 2] < _SHAPE_LIMITS[1] - _EDGE)
    return peaks


def _move_uphill(
    values: Array, point: Array, height: Array, step: Array, waiting: Array, pareto: bool
) -> Array:
    """Halve each step until the likelihood gains, update `point` and `height`, and return which moved."""
    moved = np.zeros(len(point), bool)
    for halvings in range(_MOST_HALVINGS):
        if not len(waiting):
            break
        trial = point[waiting] + step[waiting] / 2**halvings
        reached = _log_likelihood(values[waiting], trial, pareto)
        inside = (trial[:, 2] > _SHAPE_LIMITS[0]) & (trial[:, 2] < _SHAPE_LIMITS[1])
        gained = inside & np.isfinite(reached) & (reached >= height[waiting])
        point[waiting[gained]], height[waiting[gained]] = trial[gained], reached[gained]
        moved[waiting[gained]] = True
        waiting = waiting[~gained]
    return moved


def newton_step(gradient: Array, curvature: Array) -> tuple[Array, Array]:
    """Return Newton's step and where the surface is concave. Elsewhere it is mirrored to point uphill."""
    size = gradient.shape[1]
    broken = np.asarray(~np.isfinite(curvature).all(axis=(1, 2)))
    curvature = np.where(broken[:, None, None], -np.eye(size), curvature)
    minors = [np.linalg.det(curvature[:, :order, :order]) for order in range(2, size + 1)]
    concave: Array = (curvature[:, 0, 0] > 0) & (np.min(minors, axis=0) > 1e-12)
    if not concave.all():
        strengths, axes = np.linalg.eigh(curvature[~concave])
        strengths = np.maximum(np.abs(strengths), 1e-9 * np.abs(strengths).max(axis=1, keepdims=True) + 1e-9)
        curvature[~concave] = (axes * strengths[:, None, :]) @ axes.transpose(0, 2, 1)
    return np.linalg.solve(curvature, gradient[..., None])[..., 0], concave


def _reduced_variates(values: Array, point: Array) -> tuple[Array, Array, Array]:
    """Return the standardised values z, their reduced variates y and the shape ξ at trial parameters."""
    shape = avoid_zero(point[:, 2:], 1e-7)
    z = (values - point[:, :1]) * np.exp(-point[:, 1:2])
    return z, np.log1p(shape * z) / shape, shape


def _log_likelihood(values: Array, point: Array, pareto: bool) -> Array:
    _, y, shape = _reduced_variates(values, point)
    total = -values.shape[1] * point[:, 1] - (1 + shape[:, 0]) * y.sum(axis=1)
    return np.asarray(total if pareto else total - np.exp(-y).sum(axis=1))


def _likelihood_derivatives(values: Array, point: Array, pareto: bool) -> tuple[Array, Array]:
    """Return the log-likelihood's gradient and minus its Hessian, by location / scale, log scale and ξ."""
    z, y, shape = _reduced_variates(values, point)
    tail = 0.0 if pareto else np.exp(-y)
    y_z = 1 / (1 + shape * z)
    ratio = z * y_z
    y_shape = (ratio - y) / shape
    l_y = tail - (1 + shape)
    l_z = l_y * y_z
    l_zz = -(tail + shape * l_y) * y_z * y_z
    cross = tail * y_shape + 1
    l_z_shape = -(cross + l_y * ratio) * y_z

    def dot(left: Array, right: Array) -> Array:
        return np.asarray(np.einsum("ij,ij->i", left, right))

    l_y = np.broadcast_to(l_y, z.shape)
    sum_l_z, z_l_z, z_l_zz, l_y_shape = l_z.sum(axis=1), dot(z, l_z), z * l_zz, dot(l_y, y_shape)
    gradient = np.stack([-sum_l_z, -values.shape[1] - z_l_z, l_y_shape - y.sum(axis=1)], axis=1)
    curvature = np.empty((len(point), 3, 3))
    curvature[:, 0, 0] = -l_zz.sum(axis=1)
    curvature[:, 0, 1] = curvature[:, 1, 0] = -z_l_zz.sum(axis=1) - sum_l_z
    curvature[:, 1, 1] = -dot(z, z_l_zz) - z_l_z
    curvature[:, 0, 2] = curvature[:, 2, 0] = l_z_shape.sum(axis=1)
    curvature[:, 1, 2] = curvature[:, 2, 1] = dot(z, l_z_shape)
    curvature[:, 2, 2] = dot(cross + 1, y_shape) + (dot(l_y * ratio, ratio) + 2 * l_y_shape) / shape[:, 0]
    return gradient, curvature
