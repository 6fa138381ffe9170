"""Model the peaks over a threshold, with Poisson arrivals and generalised Pareto excesses."""

import numpy as np

from rainbow_tui.engine.distributions.generalised import EXCESS
from rainbow_tui.engine.errors import FitError, Progress
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.simulation import (
    Batches,
    Simulation,
    interval_of,
    simulate,
    standard_deviations,
)
from rainbow_tui.engine.frequency.transforms import Identity
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Model, Request


@frozen(eq=False)
class PeakModel:
    fit: Fit
    years: float
    """This is the time observed."""
    simulation: Simulation | None
    seed: int

    @property
    def peaks_per_year(self) -> float:
        return len(self.fit.values) / self.years

    def return_levels(self, periods: Array) -> Array:
        """Return the levels exceeded on average once in so many years, or NaN if under the threshold."""
        rate = self.peaks_per_year
        return np.where(rate * periods >= 1, _return_levels(self.fit.fitted, rate, periods), np.nan)

    def level_limits(self, periods: Array, confidence: float) -> Array:
        """Return the levels' confidence limits, with rates drawn from Jeffreys' posterior for the count."""
        assert self.simulation
        rng = np.random.default_rng([self.seed, 1])
        counts = rng.gamma(len(self.fit.values) + 0.5, size=self.simulation.resamples)
        return interval_of(self._simulated_levels(self.simulation.plausible, counts, periods), confidence)

    def standard_errors(self, periods: Array) -> Array:
        assert self.simulation
        rng = np.random.default_rng([self.seed, 2])
        counts = rng.poisson(len(self.fit.values), size=self.simulation.resamples)
        return standard_deviations(self._simulated_levels(self.simulation.refitted, counts, periods))

    def _simulated_levels(self, batches: Batches, counts: Array, periods: Array) -> Array:
        """Return a row of return levels for each simulated distribution, given its number of peaks."""
        ends = np.cumsum([len(batch.parameters.scale) for batch in batches])
        rates = np.split(counts[:, None] / self.years, ends[:-1])
        levels = [
            _return_levels(batch, rate, periods)[batch.parameters.valid[:, 0]]
            for batch, rate in zip(batches, rates, strict=True)
        ]
        return np.concatenate(levels)


@ignore_float_errors
def _return_levels(fitted: FittedDistribution, rate: Array | float, periods: Array) -> Array:
    return fitted.quantile(1 - np.minimum(1 / (rate * periods), 1))


@ignore_float_errors
def fit_peak_model(
    peaks: Array,
    threshold: float,
    years: float,
    method: str,
    request: Request,
    progress: Progress | None = None,
) -> PeakModel:
    model = Model("genpareto", method)
    parameters = EXCESS.estimators[method](peaks - threshold, model)
    if not np.ptp(peaks) > 0 or not parameters.valid.all():
        raise FitError(
            f"The generalised Pareto cannot be fitted to the {len(peaks)} peaks above {threshold:g}: "
            "they are too alike, or end too abruptly. Try a lower threshold, or the other method."
        )
    fit = Fit(model, FittedDistribution(EXCESS, parameters, Identity(), constant=-threshold), peaks)
    simulation = simulate(fit, request.resamples, request.seed, progress) if request.resamples else None
    return PeakModel(fit, years, simulation, request.seed)
