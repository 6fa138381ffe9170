"""Maximise the likelihood of a changing model, and draw from its posterior."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.trend.compute_model import ChangingModel
from rainbow_tui.engine.distributions.likelihood import newton_step
from rainbow_tui.engine.frequency.posterior.average import PRIORS
from rainbow_tui.engine.numerics.arrays import Array, batch_sizes, ignore_float_errors

DRAWS = 2_000
# The GEV's likelihood has no upper limit below a shape of −1, and no record supports one far above 1.
_SHAPE_LIMITS = (-0.99, 2.0)
_MOST_STEPS = 60
_REMAINING_GAIN = 1e-9
_STEP_FRACTIONS = 0.5 ** np.arange(14)[:, None]
_PROPOSAL_COUNTS = (1_000, 4_000)
_PROPOSAL_DEGREES = 6

# Each year's density is differenced on a cube of 27 points about its location, log scale and shape.
_DELTA = 1e-4
_CUBE = _DELTA * np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=3))).T[..., None]
_STENCILS = np.array([[0, 1, 0], [-0.5 / _DELTA, 0, 0.5 / _DELTA], np.array([1, -2, 1]) / _DELTA**2])
_AXES = np.eye(3, dtype=int)
_GRADIENTS = np.array([np.einsum("i,j,k", *_STENCILS[axis]).ravel() for axis in _AXES])
_CURVATURES = np.array([[np.einsum("i,j,k", *_STENCILS[a + b]).ravel() for b in _AXES] for a in _AXES])


class ShapePrior(NamedTuple):
    mean: float = 0.0
    sd: float = np.inf


FLAT_PRIOR = ShapePrior()
DESIGN_PRIOR = ShapePrior(PRIORS["maxima"].shape_family.shape_mean, PRIORS["maxima"].shape_family.shape_sd)


class LikelihoodMaximum(NamedTuple):
    point: Array
    covariance: Array
    """This is the inverse of the observed information."""
    log_likelihood: float


def _penalised_likelihood(model: ChangingModel, points: Array, prior: ShapePrior) -> Array:
    """Return the log-likelihood plus the shape's log prior, or minus infinity for a shape out of bounds."""
    shape = model.shape_parameter(points)[..., 0]
    penalised = model.log_likelihood(points) - ((shape - prior.mean) / prior.sd) ** 2 / 2
    return np.where((shape > _SHAPE_LIMITS[0]) & (shape < _SHAPE_LIMITS[1]), penalised, -np.inf)


def _likelihood_derivatives(model: ChangingModel, point: Array, prior: ShapePrior) -> tuple[Array, Array]:
    """Return the gradient and minus the Hessian of the log-likelihood with its prior on the shape."""
    design, shape_row = model.design_matrix, model.design_matrix[2, 0]
    densities = model.log_densities(*((design @ point)[:, None] + _CUBE))
    gradient = np.einsum("ay,ayp->p", _GRADIENTS @ densities, design)
    by_year = np.einsum("aby,byq->ayq", _CURVATURES @ densities, design)
    curvature = -np.einsum("ayp,ayq->pq", design, by_year)
    pull = shape_row / prior.sd**2
    return gradient - pull * (shape_row @ point - prior.mean), curvature + np.outer(pull, shape_row)


@ignore_float_errors
def maximise_likelihood(model: ChangingModel, prior: ShapePrior = FLAT_PRIOR) -> LikelihoodMaximum | None:
    """Maximise the likelihood by Newton's method. Return None where it rises to an edge or has a ridge."""
    point = model.starting_point()
    best = _penalised_likelihood(model, point, prior)
    for _ in range(_MOST_STEPS):
        gradient, curvature = _likelihood_derivatives(model, point, prior)
        (step,), (concave,) = newton_step(gradient[None], curvature[None])
        if concave and gradient @ step < _REMAINING_GAIN:
            strengths = np.linalg.eigvalsh(curvature)
            sharp = strengths[0] > 1e-9 * strengths[-1]
            return LikelihoodMaximum(point, np.linalg.inv(curvature), float(best)) if sharp else None
        trials = point + _STEP_FRACTIONS * step / max(1, 2 * np.abs(step).max())
        tried = _penalised_likelihood(model, trials, prior)
        if not tried.max() > best:
            break
        point, best = trials[tried.argmax()], tried.max()
    return None


def sample_posterior(
    model: ChangingModel, maximum: LikelihoodMaximum, prior: ShapePrior, scale_power: float, seed: int
) -> Array:
    """Draw a model's coefficients from their posterior. The log scale's prior is the scale to this power.

    The other coefficients of the location and the scale have flat priors.
    """

    def log_density(points: Array) -> Array:
        scale_prior = scale_power * points[:, model.scale_index]
        return np.asarray(_penalised_likelihood(model, points, prior) + scale_prior)

    return importance_sample(log_density, maximum, len(model.values), seed)


@ignore_float_errors
def importance_sample(
    log_density: Callable[[Array], Array], maximum: LikelihoodMaximum, year_count: int, seed: int
) -> Array:
    """Draw equally likely points, by importance sampling from a Student's t that a first round adapts."""
    rng, size = np.random.default_rng(seed), len(maximum.point)
    centre, covariance = maximum.point, 1.3 * maximum.covariance
    for count in _PROPOSAL_COUNTS:
        half = rng.standard_normal((count // 2, size))
        half /= np.sqrt(rng.chisquare(_PROPOSAL_DEGREES, (count // 2, 1)) / _PROPOSAL_DEGREES)
        steps = np.concatenate([half, -half])
        points = centre + steps @ np.linalg.cholesky(covariance).T
        batches = np.array_split(points, len(batch_sizes(count, year_count)))
        log_weights = np.concatenate([log_density(batch) for batch in batches])
        log_weights += (_PROPOSAL_DEGREES + size) / 2 * np.log1p((steps**2).sum(axis=1) / _PROPOSAL_DEGREES)
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        centre = weights @ points
        covariance = (points - centre).T * weights @ (points - centre) + 0.1 * maximum.covariance
    return np.asarray(points[np.searchsorted(weights.cumsum(), (np.arange(DRAWS) + 0.5) / DRAWS)])
