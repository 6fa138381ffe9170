"""Run the simulation behind standard errors, corrected tests and intervals.

Samples drawn from the fitted distribution and refitted give the standard errors and the corrected tests.
Their percentiles would be too narrow an interval for a short record, so the simulation is also turned round:
for each set of random numbers, which true distribution would have given the fit that we have? Intervals are
percentiles over those distributions. With no shape this is the exact pivotal interval.

Ties make a sample look far from any smooth curve, so for the tests the samples are rounded as the data were.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.distributions import Parameters
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.goodness import FitStatistics, fit_statistics
from rainbow_tui.engine.frequency.transforms import TRANSFORMS
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, batch_sizes, ignore_float_errors
from rainbow_tui.engine.numerics.roots import solve_increasing
from rainbow_tui.engine.numerics.rounding import GaugeMarks, detect_gauge_marks

# The matched shape is settled to this fraction of its own standard error.
_SHAPE_TOLERANCE = 0.01
_MOST_SHAPE_STEPS = 16
# A step under this many times sd / √n hardly moves the tests, and is not worth a further refit.
_FINEST_ROUNDING = 0.15

Batches = tuple[FittedDistribution, ...]


@frozen(eq=False)
class Simulation:
    """This holds the simulated distributions of a fit, in batches. A failed resample has NaN parameters."""

    refitted: Batches
    plausible: Batches
    statistics: FitStatistics
    """These are the test statistics of the resamples that could be refitted."""
    resamples: int
    failed: int

    def value_limits(self, exceedance: Array, confidence: float) -> Array:
        """Return the lower and upper confidence limits of the value at each exceedance, as two rows."""
        return interval_of(simulated_values(self.plausible, exceedance), confidence)

    def exceedance_limits(self, values: Array, confidence: float) -> Array:
        """Return the lower and upper confidence limits of each value's exceedance, as two rows."""
        return interval_of(_stack_rows(self.plausible, lambda batch: batch.exceedance_of(values)), confidence)

    def quantile_limits(self, non_exceedance: Array, confidence: float) -> Array:
        """Return the lower and upper confidence limits of the quantiles of the non-nil values alone."""
        return interval_of(
            _stack_rows(self.plausible, lambda batch: batch.quantile(non_exceedance)), confidence
        )


def _stack_rows(batches: Batches, rows_of: Callable[[FittedDistribution], Array]) -> Array:
    """Apply a function to batches of distributions, and stack the rows of those whose fit did not fail."""
    return np.concatenate([rows_of(batch)[batch.parameters.valid[:, 0]] for batch in batches])


def simulated_values(batches: Batches, exceedance: Array) -> Array:
    """Return the values at these exceedances, in a row for each simulated distribution that did not fail."""
    return _stack_rows(batches, lambda batch: batch.value_at(exceedance))


@ignore_float_errors
def standard_deviations(draws: Array) -> Array:
    """Return the standard deviation of each column of draws, or NaN if they are too few or unbounded."""
    return np.asarray(draws.std(axis=0, ddof=1)) if len(draws) > 1 else np.full(draws.shape[1], np.nan)


def interval_of(draws: Array, confidence: float) -> Array:
    """Return the central interval of each column of draws, by order statistics since some may be infinite."""
    if not len(draws):
        return np.full((2, draws.shape[1]), np.nan)
    outside = max(int((len(draws) + 1) * (100 - confidence) / 200 + 1e-9), 1)
    return np.asarray(np.sort(draws, axis=0)[[outside - 1, -outside]])


@ignore_float_errors
def simulate(fit: Fit, resamples: int, seed: int, progress: Progress | None = None) -> Simulation:
    """Resample a fitted model, for its standard errors, corrected tests of fit and confidence intervals."""
    rng = np.random.default_rng(seed)
    n, marks, distribution = len(fit.values), _coarse_rounding(fit), fit.fitted.distribution
    refitted, plausible, statistics, failed, done = [], [], [], 0, 0
    for size in batch_sizes(resamples, n):
        if progress:
            progress(done / resamples)
        noise = distribution.variate.random_noise(rng, (size, n))
        refit, transformed = _resample_and_refit(fit, noise)
        match, tested = _plausible_distributions(fit, noise, refit)
        if distribution.variate.shape_limits:
            # The statistics depend on the shape, so they come from the samples that give the fitted one.
            transformed = distribution.from_paper(_draw_samples(fit, noise, match.parameters.shape))
        usable = match.parameters.valid[:, 0] & tested.parameters.valid[:, 0]
        if marks:
            as_read = marks.nearest(tested.untransformed(transformed), _lower_bound(fit))
            tested, transformed = _fit_to_samples(fit, as_read + fit.fitted.constant)
        testable = usable & tested.parameters.valid[:, 0]
        statistics.append(
            [each[testable] for each in fit_statistics(tested, transformed, fit.parameter_count)]
        )
        if fit.nil_count:
            total = n + fit.nil_count
            refit = replace(refit, nil_share=rng.binomial(total, fit.fitted.nil_share, (size, 1)) / total)
            match = replace(match, nil_share=rng.beta(fit.nil_count + 0.5, n + 0.5, (size, 1)))
        refitted.append(refit)
        plausible.append(match)
        failed += int((~(usable & refit.parameters.valid[:, 0])).sum())
        done += size
    joined = FitStatistics(*(np.concatenate(columns) for columns in zip(*statistics, strict=True)))
    return Simulation(tuple(refitted), tuple(plausible), joined, resamples, failed)


def _coarse_rounding(fit: Fit) -> GaugeMarks | None:
    """Return the marks to which the values were rounded, if they are coarse enough to affect the tests."""
    marks, ranked = detect_gauge_marks(fit.values), fit.sorted_values
    # The spread comes from the quartiles, as a long tail says nothing of how close the other values lie.
    spread = (ranked[3 * len(ranked) // 4] - ranked[len(ranked) // 4]) / 1.35
    return marks if marks and marks.step * len(ranked) ** 0.5 > _FINEST_ROUNDING * spread else None


def _lower_bound(fit: Fit) -> float:
    """Return the lower bound that the model needs every value to exceed, whatever its parameters."""
    on_paper = 0.0 if fit.fitted.distribution.starts_at_zero else -np.inf
    return float(fit.fitted.from_paper(np.array([on_paper]))[0])


def _estimate_parameters(fit: Fit, on_paper: Array) -> Parameters:
    return fit.fitted.distribution.estimators[fit.model.method or ""](on_paper, fit.model)


def _draw_samples(fit: Fit, noise: Array, shape: Array) -> Array:
    location, scale, _ = fit.fitted.parameters
    return np.asarray(location + scale * fit.fitted.distribution.variate.from_noise(noise, shape))


def _transform_is_fitted(fit: Fit) -> bool:
    return TRANSFORMS[fit.model.transform].parameter_count(fit.model) > 0


def _resample_and_refit(fit: Fit, noise: Array) -> tuple[FittedDistribution, Array]:
    """Draw samples from a fit, and return the distributions fitted to them and the transformed samples."""
    fitted, transform = fit.fitted, TRANSFORMS[fit.model.transform]
    if not _transform_is_fitted(fit):
        on_paper = _draw_samples(fit, noise, fitted.parameters.shape)
        refit = replace(fitted, parameters=_estimate_parameters(fit, on_paper))
        return refit, fitted.distribution.from_paper(on_paper)
    # Box-Cox has no inverse for part of the normal curve, so samples come from the rest.
    value_range = np.array([0 if transform.needs == "positive" else -np.inf, np.inf])
    low, high = fitted.transformed_cdf(fitted.rescaling.forward(value_range))
    uniform = low + (high - low) * fitted.distribution.variate.cdf(noise, fitted.parameters.shape)
    return _fit_to_samples(fit, fitted.rescaling.inverse(fitted.line(uniform)))


def _fit_to_samples(fit: Fit, shifted: Array) -> tuple[FittedDistribution, Array]:
    """Fit the model to samples of value + constant, and return the fits and the transformed samples."""
    fitted = fit.fitted
    if _transform_is_fitted(fit):
        fitted = replace(fitted, rescaling=TRANSFORMS[fit.model.transform].fit(shifted, fit.model, None))
    transformed = fitted.rescaling.forward(shifted)
    parameters = _estimate_parameters(fit, fitted.distribution.to_paper(transformed))
    return replace(fitted, parameters=parameters), transformed


def _plausible_distributions(
    fit: Fit, noise: Array, refit: FittedDistribution
) -> tuple[FittedDistribution, FittedDistribution]:
    """Return the distributions under which each row of noise would give the fit, and the refits to test."""
    fitted = fit.fitted
    observed, shape, estimate = fitted.parameters, fitted.parameters.shape, refit.parameters
    if _transform_is_fitted(fit):
        shifted = fit.values + fitted.constant
        fitted = replace(fitted, rescaling=TRANSFORMS[fit.model.transform].fit(shifted, fit.model, noise))
        observed = _estimate_parameters(fit, fitted.rescaling.forward(shifted))
        estimate = _estimate_parameters(fit, _draw_samples(fit, noise, shape))
    elif fitted.distribution.variate.shape_limits:
        shape, estimate = _match_shape(fit, noise, estimate, fitted.distribution.variate.shape_limits)
        refit = replace(refit, parameters=estimate)
    drawn_from = fit.fitted.parameters
    scale = observed.scale * drawn_from.scale / estimate.scale
    location = observed.location - scale * (estimate.location - drawn_from.location) / drawn_from.scale
    return replace(fitted, parameters=Parameters(location, scale, shape)), refit


def _match_shape(
    fit: Fit, noise: Array, first: Parameters, shape_limits: tuple[float, float]
) -> tuple[Array, Parameters]:
    """Find the true shapes whose samples give the fitted shape, and the estimates from those samples."""
    target = fit.fitted.parameters.shape.item()
    last = Parameters(*(np.array(parameter) for parameter in first))
    usable = first.shape[first.valid]
    spread = usable.std() if len(usable) > 1 else 0.2
    shape_limits = (
        min(shape_limits[0], target - 3 * spread) if shape_limits[0] < 0 else shape_limits[0],
        max(shape_limits[1], target + 3 * spread),
    )

    def shape_residual(shape: Array, rows: Array) -> Array:
        if (shape != target).any():
            estimate = _estimate_parameters(fit, _draw_samples(fit, noise[rows], shape[:, None]))
            for kept, new in zip(last, estimate, strict=True):
                kept[rows] = new
        # An estimator fails by running off the near end of its range, which still gives the direction.
        return np.where(
            last.valid[rows, 0], last.shape[rows, 0] - target, np.where(shape < 0.3, -np.inf, np.inf)
        )

    shape = solve_increasing(
        shape_residual,
        np.full((len(noise), 1), target),
        shape_limits,
        tolerance=_SHAPE_TOLERANCE * spread,
        most_steps=_MOST_SHAPE_STEPS,
    )
    return shape, last
