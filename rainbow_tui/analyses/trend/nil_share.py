"""The share of nil years, which may change with time whether or not the other values do."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.trend.candidates import (
    break_margin,
    lag_correlation,
    likeliest_break,
    residual_correlation,
    variance_inflation,
)
from rainbow_tui.analyses.trend.fitting import DRAWS, LikelihoodMaximum, sampled_points
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array, ignore_float_errors
from rainbow_tui.engine.yearly.selection import Sample

# The values have their own test, so this one is stricter to keep false alarms of either kind rare.
NIL_LEVEL = 0.02
# A weak prior on the log odds keeps them finite where all the nil years come at one end.
_PRIOR_SD = 3.0
_NEWTON_STEPS = 25


def _logistic(log_odds: Array) -> Array:
    return np.asarray((1 + np.tanh(log_odds / 2)) / 2)


@dataclass(frozen=True, eq=False)
class NilChange:
    """A logistic regression of the nil years on the year, or on a break."""

    years: Array
    is_nil: Array
    """1 in a nil year, and otherwise 0."""
    break_year: int | None = None

    def _term(self, years: Array) -> Array:
        return 1.0 * (years if self.break_year is None else years > self.break_year)

    def _design(self, years: Array) -> Array:
        own = self._term(self.years)
        return np.array([np.ones(len(years)), (self._term(years) - own.mean()) / own.std()])

    def shares(self, points: Array, years: Array) -> Array:
        """Return the chance of a nil year, with a row for each point and a column for each year."""
        return _logistic(points @ self._design(years))

    def _log_likelihood(self, points: Array) -> Array:
        log_odds = points @ self._design(self.years)
        return np.asarray((self.is_nil * log_odds - np.logaddexp(0, log_odds)).sum(axis=-1))

    def _log_posterior(self, points: Array) -> Array:
        return np.asarray(self._log_likelihood(points) - (points**2).sum(axis=-1) / (2 * _PRIOR_SD**2))

    @cached_property
    def peak(self) -> LikelihoodMaximum:
        design, point = self._design(self.years), np.zeros(2)
        for _ in range(_NEWTON_STEPS):
            shares = _logistic(point @ design)
            covariance = np.linalg.inv(design * shares * (1 - shares) @ design.T + np.eye(2) / _PRIOR_SD**2)
            step = covariance @ (design @ (self.is_nil - shares) - point / _PRIOR_SD**2)
            point = point + step / max(1, np.abs(step).max())
        return LikelihoodMaximum(point, covariance, float(self._log_likelihood(point)))

    @cached_property
    def inflation(self) -> float:
        """Dry years come in runs, which makes a change look surer than it is."""
        residuals = self.is_nil - self.shares(self.peak.point, self.years)
        correlation = residual_correlation(residuals, self.years, 2 if self.break_year is None else 4)
        return variance_inflation(correlation, lag_correlation(self._term(self.years), self.years))

    def posterior_points(self, seed: int) -> Array:
        points = sampled_points(self._log_posterior, self.peak, len(self.years), seed)
        centre = points.mean(axis=0)
        return np.asarray(centre + math.sqrt(self.inflation) * (points - centre))


@dataclass(frozen=True, eq=False)
class NilShare:
    """What a record says of its nil years."""

    count: int
    year_count: int
    change: NilChange | None = None
    """The better of a slope and a break, supported or not. None where no year is nil."""
    supported: bool = False
    p_value: float | None = None
    """Of a slope, allowing for persistence."""

    @property
    def constant(self) -> float:
        return self.count / self.year_count

    def constant_draws(self, seed: int) -> Array:
        """Return a column of plausible shares, if the share does not change."""
        if not self.count:
            return np.zeros((DRAWS, 1))
        rng = np.random.default_rng(seed)
        return rng.beta(self.count + 0.5, self.year_count - self.count + 0.5, (DRAWS, 1))


@ignore_float_errors
def fit_nil_share(sample: Sample) -> NilShare:
    """Test the share of nil years for a slope and for a break, as the values are tested."""
    count, n = sample.nil_count, sample.n
    if not count:
        return NilShare(0, n)
    years = np.array(sample.years)
    is_nil = 1.0 - np.isin(years, [year for year, _ in sample.non_nil])
    slope, step = NilChange(years, is_nil), NilChange(years, is_nil, likeliest_break(is_nil, years))
    constant = count * math.log(count / n) + (n - count) * math.log(1 - count / n)
    gain = max(slope.peak.height - constant, 0) / slope.inflation
    p_value = max(math.erfc(math.sqrt(gain)), SMALLEST_P)
    sloping = p_value <= NIL_LEVEL
    step_gain = (step.peak.height - (slope.peak.height if sloping else constant)) / step.inflation
    stepping = break_margin(step_gain, sloping=sloping) >= 0
    return NilShare(count, n, step if stepping else slope, sloping or stepping, p_value)
