"""The model of peaks over a threshold: Poisson arrivals, generalised Pareto excesses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rainbow_tui.engine.distributions.generalised import EXCESS
from rainbow_tui.engine.errors import FitError, Progress
from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.law import FittedDistribution
from rainbow_tui.engine.frequency.simulation import Simulation, limits, simulate
from rainbow_tui.engine.frequency.transforms import Identity
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.settings import Model, Request


@dataclass(frozen=True, eq=False)
class PeakModel:
    fit: Fit
    years: float
    """The time observed."""
    simulation: Simulation | None
    seed: int

    @property
    def rate(self) -> float:
        return len(self.fit.values) / self.years

    def levels(self, periods: Array) -> Array:
        """Exceeded on average once in so many years. NaN where that lies under the threshold."""
        return np.where(self.rate * periods >= 1, _levels(self.fit.law, self.rate, periods), np.nan)

    def level_limits(self, periods: Array, confidence: float) -> Array:
        """Each plausible law gets a plausible rate, from Jeffreys' distribution for a Poisson count."""
        assert self.simulation
        counts = np.random.default_rng([self.seed, 1]).gamma(len(self.fit.values) + 0.5, size=self._draws)
        return limits(self._simulated(self.simulation.plausible, counts, periods), confidence)

    @ignore_float_errors
    def standard_errors(self, periods: Array) -> Array:
        assert self.simulation
        counts = np.random.default_rng([self.seed, 2]).poisson(len(self.fit.values), size=self._draws)
        levels = self._simulated(self.simulation.refitted, counts, periods)
        return np.asarray(levels.std(axis=0, ddof=1)) if len(levels) > 1 else np.full(len(periods), np.nan)

    @property
    def _draws(self) -> tuple[int, int]:
        return self.simulation.resamples if self.simulation else 0, 1

    def _simulated(self, laws: Sequence[FittedDistribution], counts: Array, periods: Array) -> Array:
        batches = np.split(counts, np.cumsum([len(law.parameters.scale) for law in laws])[:-1])
        return np.concatenate(
            [
                _levels(law, batch / self.years, periods)[law.parameters.valid[:, 0]]
                for law, batch in zip(laws, batches, strict=True)
            ]
        )


@ignore_float_errors
def _levels(law: FittedDistribution, rate: Array | float, periods: Array) -> Array:
    return law.quantile(1 - np.minimum(1 / (rate * periods), 1))


@ignore_float_errors
def fit_peaks(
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
