"""The simulation behind standard errors, corrected tests and intervals.

Samples drawn from the fitted law and refitted give the standard errors and the corrected tests. Their
percentiles would be too narrow an interval for a short record, so the simulation is also turned round:
for each set of random numbers, which true law would have led the estimator to the fit that we have?
Intervals are percentiles over those laws. With no shape parameter this is the exact pivotal interval.

Ties make a sample look far from any smooth law, so for the tests the samples are rounded as the data were.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.goodness import Distances, distances
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.numerics.arrays import Array, batch_sizes, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.numerics.rounding import Marks, marks_of

# The matched shape is settled to this fraction of its own standard error.
_SHAPE_TOLERANCE = 0.01
_MOST_SHAPE_STEPS = 16
# A step under this many times sd / √n hardly moves the tests, and is not worth a further refit.
_FINEST_ROUNDING = 0.15


@dataclass(frozen=True, eq=False)
class Simulation:
    """Laws come in batches. A failed resample has NaN parameters."""

    refitted: tuple[FittedDistribution, ...]
    plausible: tuple[FittedDistribution, ...]
    distances: Distances
    """Of the resamples that could be refitted."""
    resamples: int
    failed: int

    def standard_errors(self, exceedance: Array) -> Array:
        """NaN where resampled estimates are unbounded."""
        return standard_deviations(values_at(self.refitted, exceedance))

    def value_limits(self, exceedance: Array, confidence: float) -> Array:
        """The lower and the upper limits, as two rows."""
        return limits(values_at(self.plausible, exceedance), confidence)

    def exceedance_limits(self, values: Array, confidence: float) -> Array:
        return limits(_evaluate(self.plausible, lambda batch: batch.exceedance_of(values)), confidence)

    def line_limits(self, non_exceedance: Array, confidence: float) -> Array:
        """As `value_limits`, for the non-nil values alone."""
        return limits(_evaluate(self.plausible, lambda batch: batch.quantile(non_exceedance)), confidence)


def _evaluate(batches: Sequence[FittedDistribution], rows_of: Callable[[FittedDistribution], Array]) -> Array:
    """Apply a function to batches of distributions, and stack the rows of those whose fit did not fail."""
    return np.concatenate([rows_of(batch)[batch.parameters.valid[:, 0]] for batch in batches])


def values_at(batches: Sequence[FittedDistribution], exceedance: Array) -> Array:
    """Return the values at these exceedances, in a row for each simulated distribution that did not fail."""
    return _evaluate(batches, lambda batch: batch.value_at(exceedance))


@ignore_float_errors
def standard_deviations(draws: Array) -> Array:
    """Return the standard deviation of each column of draws, or NaN if they are too few or unbounded."""
    return np.asarray(draws.std(axis=0, ddof=1)) if len(draws) > 1 else np.full(draws.shape[1], np.nan)


def limits(draws: Array, confidence: float) -> Array:
    """Central percentiles of each column, as order statistics: draws may be infinite."""
    if not len(draws):
        return np.full((2, draws.shape[1]), np.nan)
    outside = max(int((len(draws) + 1) * (100 - confidence) / 200 + 1e-9), 1)
    return np.asarray(np.sort(draws, axis=0)[[outside - 1, -outside]])


@ignore_float_errors
def simulate(fit: Fit, resamples: int, seed: int, progress: Progress | None = None) -> Simulation:
    rng = np.random.default_rng(seed)
    n, marks = len(fit.values), _coarse_marks(fit)
    refitted, plausible, found, failed, done = [], [], [], 0, 0
    for size in batch_sizes(resamples, n):
        if progress:
            progress(done / resamples)
        noise = fit.law.distribution.variate.noise(rng, (size, n))
        refit, transformed = _refit(fit, noise)
        match, tested = _match(fit, noise, refit)
        if fit.law.distribution.variate.shape_limits:
            # The statistics depend on the shape, so they come from the samples that give the fitted one.
            transformed = fit.law.distribution.from_paper(_draw(fit, noise, match.parameters.shape))
        usable = match.parameters.valid[:, 0] & tested.parameters.valid[:, 0]
        if marks:
            as_read = marks.nearest(tested.untransformed(transformed), _bound(fit))
            tested, transformed = _fit_to(fit, as_read + fit.law.constant)
        testable = usable & tested.parameters.valid[:, 0]
        found.append([column[testable] for column in distances(tested, transformed, fit.parameter_count)])
        if fit.nil_count:
            total = n + fit.nil_count
            refit = replace(refit, nil_share=rng.binomial(total, fit.law.nil_share, (size, 1)) / total)
            match = replace(match, nil_share=rng.beta(fit.nil_count + 0.5, n + 0.5, (size, 1)))
        refitted.append(refit)
        plausible.append(match)
        failed += int((~(usable & refit.parameters.valid[:, 0])).sum())
        done += size
    joined = Distances(*(np.concatenate(columns) for columns in zip(*found, strict=True)))
    return Simulation(tuple(refitted), tuple(plausible), joined, resamples, failed)


def _coarse_marks(fit: Fit) -> Marks | None:
    marks, ranked = marks_of(fit.values), fit.ranked
    # From the quartiles, as a long tail says nothing of how close the other values lie.
    spread = (ranked[3 * len(ranked) // 4] - ranked[len(ranked) // 4]) / 1.35
    return marks if marks and marks.step * len(ranked) ** 0.5 > _FINEST_ROUNDING * spread else None


def _bound(fit: Fit) -> float:
    """What the model needs every value to exceed, whatever its parameters."""
    return float(fit.law.from_paper(np.array([0.0 if fit.law.distribution.starts_at_zero else -np.inf]))[0])


def _estimate(fit: Fit, on_paper: Array) -> Parameters:
    return fit.law.distribution.estimators[fit.model.method or ""](on_paper, fit.model)


def _draw(fit: Fit, noise: Array, shape: Array) -> Array:
    location, scale, _ = fit.law.parameters
    return np.asarray(location + scale * fit.law.distribution.variate.draw(noise, shape))


def _fits_its_transform(fit: Fit) -> bool:
    return TRANSFORMS[fit.model.transform].parameter_count(fit.model) > 0


def _refit(fit: Fit, noise: Array) -> tuple[FittedDistribution, Array]:
    """The laws fitted to samples from `fit`, and those samples, transformed."""
    law, transform = fit.law, TRANSFORMS[fit.model.transform]
    if not _fits_its_transform(fit):
        on_paper = _draw(fit, noise, law.parameters.shape)
        return replace(law, parameters=_estimate(fit, on_paper)), law.distribution.from_paper(on_paper)
    # Box-Cox has no inverse for part of the normal curve, so samples come from the rest.
    reach = np.array([0 if transform.needs == "positive" else -np.inf, np.inf])
    low, high = law.transformed_cdf(law.rescaling.forward(reach))
    uniform = low + (high - low) * law.distribution.variate.cdf(noise, law.parameters.shape)
    return _fit_to(fit, law.rescaling.inverse(law.line(uniform)))


def _fit_to(fit: Fit, shifted: Array) -> tuple[FittedDistribution, Array]:
    """The laws fitted to samples of value + constant, and those samples, transformed."""
    law = fit.law
    if _fits_its_transform(fit):
        law = replace(law, rescaling=TRANSFORMS[fit.model.transform].fit(shifted, fit.model, None))
    transformed = law.rescaling.forward(shifted)
    return replace(law, parameters=_estimate(fit, law.distribution.to_paper(transformed))), transformed


def _match(
    fit: Fit, noise: Array, refit: FittedDistribution
) -> tuple[FittedDistribution, FittedDistribution]:
    """The laws under which each row of `noise` would have given the fit, and the refits to test."""
    law = fit.law
    observed, shape, estimate = law.parameters, law.parameters.shape, refit.parameters
    if _fits_its_transform(fit):
        shifted = fit.values + law.constant
        law = replace(law, rescaling=TRANSFORMS[fit.model.transform].fit(shifted, fit.model, noise))
        observed = _estimate(fit, law.rescaling.forward(shifted))
        estimate = _estimate(fit, _draw(fit, noise, shape))
    elif law.distribution.variate.shape_limits:
        shape, estimate = _match_shape(fit, noise, estimate, law.distribution.variate.shape_limits)
        refit = replace(refit, parameters=estimate)
    drawn_from = fit.law.parameters
    scale = observed.scale * drawn_from.scale / estimate.scale
    location = observed.location - scale * (estimate.location - drawn_from.location) / drawn_from.scale
    return replace(law, parameters=Parameters(location, scale, shape)), refit


def _match_shape(
    fit: Fit, noise: Array, first: Parameters, shape_limits: tuple[float, float]
) -> tuple[Array, Parameters]:
    """The true shapes whose samples give the fitted shape, and the estimates from those samples."""
    target = fit.law.parameters.shape.item()
    last = Parameters(*(np.array(parameter) for parameter in first))
    usable = first.shape[first.valid]
    spread = usable.std() if len(usable) > 1 else 0.2
    shape_limits = (
        min(shape_limits[0], target - 3 * spread) if shape_limits[0] < 0 else shape_limits[0],
        max(shape_limits[1], target + 3 * spread),
    )

    def residual(shape: Array, rows: Array) -> Array:
        if (shape != target).any():
            for kept, new in zip(last, _estimate(fit, _draw(fit, noise[rows], shape[:, None])), strict=True):
                kept[rows] = new
        # An estimator fails by running off the near end of its range, which still gives the direction.
        return np.where(
            last.valid[rows, 0], last.shape[rows, 0] - target, np.where(shape < 0.3, -np.inf, np.inf)
        )

    shape = solve_increasing(
        residual,
        np.full((len(noise), 1), target),
        shape_limits,
        tolerance=_SHAPE_TOLERANCE * spread,
        most_steps=_MOST_SHAPE_STEPS,
    )
    return shape, last
