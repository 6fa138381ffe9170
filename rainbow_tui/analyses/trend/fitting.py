"""The peak of a changing model's likelihood, and draws from its posterior."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.trend.model import ChangingModel
from rainbow_tui.engine.distributions.likelihood import newton_step
from rainbow_tui.engine.frequency.posterior.laws import PRIORS
from rainbow_tui.engine.numerics.arrays import Array, batch_sizes, ignore_float_errors

DRAWS = 2_000
# The GEV's likelihood has no upper limit below a shape of −1, and no record supports one far above 1.
_SHAPE_LIMITS = (-0.99, 2.0)
_MOST_STEPS = 60
_REMAINING_GAIN = 1e-9
_STRIDES = 0.5 ** np.arange(14)[:, None]
_PROPOSALS = (1_000, 4_000)
_DEGREES = 6

# Each year's density is differenced on a cube of 27 points about its location, log scale and shape.
_DELTA = 1e-4
_CUBE = _DELTA * np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=3))).T[..., None]
_STENCILS = np.array([[0, 1, 0], [-0.5 / _DELTA, 0, 0.5 / _DELTA], np.array([1, -2, 1]) / _DELTA**2])
_AXES = np.eye(3, dtype=int)
_SLOPES = np.array([np.einsum("i,j,k", *_STENCILS[axis]).ravel() for axis in _AXES])
_BENDS = np.array([[np.einsum("i,j,k", *_STENCILS[one + other]).ravel() for other in _AXES] for one in _AXES])


class ShapePrior(NamedTuple):
    mean: float = 0.0
    sd: float = np.inf


FLAT = ShapePrior()
DESIGN_PRIOR = ShapePrior(PRIORS["maxima"].bent.shape_mean, PRIORS["maxima"].bent.shape_sd)


class LikelihoodMaximum(NamedTuple):
    point: Array
    covariance: Array
    """The inverse of the observed information."""
    height: float


def _height(model: ChangingModel, points: Array, prior: ShapePrior) -> Array:
    shape = model.shape(points)[..., 0]
    height = model.log_likelihood(points) - ((shape - prior.mean) / prior.sd) ** 2 / 2
    return np.where((shape > _SHAPE_LIMITS[0]) & (shape < _SHAPE_LIMITS[1]), height, -np.inf)


def _derivatives(model: ChangingModel, point: Array, prior: ShapePrior) -> tuple[Array, Array]:
    """The gradient and minus the Hessian."""
    design, of_shape = model.design, model.design[2, 0]
    densities = model.log_densities(*((design @ point)[:, None] + _CUBE))
    gradient = np.einsum("ay,ayp->p", _SLOPES @ densities, design)
    curvature = -np.einsum("ayp,ayq->pq", design, np.einsum("aby,byq->ayq", _BENDS @ densities, design))
    pull = of_shape / prior.sd**2
    return gradient - pull * (of_shape @ point - prior.mean), curvature + np.outer(pull, of_shape)


@ignore_float_errors
def find_peak(model: ChangingModel, prior: ShapePrior = FLAT) -> LikelihoodMaximum | None:
    """By Newton's method. None where the likelihood rises to an edge or has a ridge."""
    point = model.start()
    height = _height(model, point, prior)
    for _ in range(_MOST_STEPS):
        gradient, curvature = _derivatives(model, point, prior)
        (step,), (concave,) = newton_step(gradient[None], curvature[None])
        if concave and gradient @ step < _REMAINING_GAIN:
            strengths = np.linalg.eigvalsh(curvature)
            sharp = strengths[0] > 1e-9 * strengths[-1]
            return LikelihoodMaximum(point, np.linalg.inv(curvature), float(height)) if sharp else None
        trials = point + _STRIDES * step / max(1, 2 * np.abs(step).max())
        heights = _height(model, trials, prior)
        if not heights.max() > height:
            break
        point, height = trials[heights.argmax()], heights.max()
    return None


def posterior_points(
    model: ChangingModel, peak: LikelihoodMaximum, prior: ShapePrior, scale_power: float, seed: int
) -> Array:
    """Draw equally likely points. The log scale has the scale to this power as its prior.

    The other coefficients of the location and the scale have flat priors.
    """

    def log_density(points: Array) -> Array:
        return np.asarray(_height(model, points, prior) + scale_power * points[:, model.scale_index])

    return sampled_points(log_density, peak, len(model.values), seed)


@ignore_float_errors
def sampled_points(
    log_density: Callable[[Array], Array], peak: LikelihoodMaximum, year_count: int, seed: int
) -> Array:
    """Draw equally likely points, by importance sampling from a Student's t that a first round adapts."""
    rng, size = np.random.default_rng(seed), len(peak.point)
    centre, covariance = peak.point, 1.3 * peak.covariance
    for count in _PROPOSALS:
        half = rng.standard_normal((count // 2, size))
        half /= np.sqrt(rng.chisquare(_DEGREES, (count // 2, 1)) / _DEGREES)
        steps = np.concatenate([half, -half])
        points = centre + steps @ np.linalg.cholesky(covariance).T
        batches = np.array_split(points, len(batch_sizes(count, year_count)))
        log_weights = np.concatenate([log_density(batch) for batch in batches])
        log_weights += (_DEGREES + size) / 2 * np.log1p((steps**2).sum(axis=1) / _DEGREES)
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        centre = weights @ points
        covariance = (points - centre).T * weights @ (points - centre) + 0.1 * peak.covariance
    return np.asarray(points[np.searchsorted(weights.cumsum(), (np.arange(DRAWS) + 0.5) / DRAWS)])
