"""Estimate the share of nil years, which may change with time whether or not the other values do."""

import math
from functools import cached_property

import numpy as np

from rainbow_tui.analyses.trend.compute_candidates import (
    break_margin,
    lag1_correlation,
    likeliest_break_year,
    residual_correlation,
    variance_inflation,
)
from rainbow_tui.analyses.trend.compute_likelihood import DRAWS, LikelihoodMaximum, importance_sample
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array, ignore_float_errors
from rainbow_tui.engine.yearly.selection import Sample

# The values have their own test, so this one is stricter to keep false alarms of either kind rare.
NIL_SIGNIFICANCE_LEVEL = 0.02
# A weak prior on the log odds keeps them finite where all the nil years come at one end.
_PRIOR_SD = 3.0
_NEWTON_STEPS = 25


@frozen(eq=False)
class NilChange:
    """A logistic regression of the nil years on the year, or on a break."""

    years: Array
    is_nil: Array
    """This is 1 in a nil year, and otherwise 0."""
    break_year: int | None = None

    def _predictor(self, years: Array) -> Array:
        """Return the regression's predictor: the year itself, or 0 up to the break and 1 after it."""
        return 1.0 * (years if self.break_year is None else years > self.break_year)

    def _design_matrix(self, years: Array) -> Array:
        recorded = self._predictor(self.years)
        return np.array([np.ones(len(years)), (self._predictor(years) - recorded.mean()) / recorded.std()])

    def shares(self, points: Array, years: Array) -> Array:
        """Return the chance of a nil year, with a row for each point and a column for each year."""
        log_odds = points @ self._design_matrix(years)
        return np.asarray((1 + np.tanh(log_odds / 2)) / 2)

    def _log_likelihood(self, points: Array) -> Array:
        log_odds = points @ self._design_matrix(self.years)
        return np.asarray((self.is_nil * log_odds - np.logaddexp(0, log_odds)).sum(axis=-1))

    def _log_posterior(self, points: Array) -> Array:
        return np.asarray(self._log_likelihood(points) - (points**2).sum(axis=-1) / (2 * _PRIOR_SD**2))

    @cached_property
    def maximum(self) -> LikelihoodMaximum:
        """The regression's best fit under a weak prior, found by Newton's method."""
        design, point = self._design_matrix(self.years), np.zeros(2)
        for _ in range(_NEWTON_STEPS):
            shares = self.shares(point, self.years)
            covariance = np.linalg.inv(design * shares * (1 - shares) @ design.T + np.eye(2) / _PRIOR_SD**2)
            step = covariance @ (design @ (self.is_nil - shares) - point / _PRIOR_SD**2)
            point = point + step / max(1, np.abs(step).max())
        return LikelihoodMaximum(point, covariance, float(self._log_likelihood(point)))

    @cached_property
    def variance_inflation(self) -> float:
        """How many times runs of dry years multiply the variance. They make a change look too sure."""
        residuals = self.is_nil - self.shares(self.maximum.point, self.years)
        correlation = residual_correlation(residuals, self.years, 2 if self.break_year is None else 4)
        return variance_inflation(correlation, lag1_correlation(self._predictor(self.years), self.years))

    def sample_posterior(self, seed: int) -> Array:
        points = importance_sample(self._log_posterior, self.maximum, len(self.years), seed)
        centre = points.mean(axis=0)
        return np.asarray(centre + math.sqrt(self.variance_inflation) * (points - centre))


@frozen(eq=False)
class NilShare:
    """How many years of a record are nil, and whether their share changes with time."""

    count: int
    year_count: int
    change: NilChange | None = None
    """This is the better of a slope and a break, significant or not. It is None where no year is nil."""
    is_significant: bool = False
    p_value: float | None = None
    """This tests a slope, allowing for persistence."""

    @property
    def overall_share(self) -> float:
        return self.count / self.year_count

    def draw_constant_shares(self, seed: int) -> Array:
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
    slope, step = NilChange(years, is_nil), NilChange(years, is_nil, likeliest_break_year(is_nil, years))
    constant = count * math.log(count / n) + (n - count) * math.log(1 - count / n)
    gain = max(slope.maximum.log_likelihood - constant, 0) / slope.variance_inflation
    p_value = max(math.erfc(math.sqrt(gain)), SMALLEST_P)
    sloping = p_value <= NIL_SIGNIFICANCE_LEVEL
    simpler = slope.maximum.log_likelihood if sloping else constant
    step_gain = (step.maximum.log_likelihood - simpler) / step.variance_inflation
    stepping = break_margin(step_gain, sloping=sloping) >= 0
    return NilShare(count, n, step if stepping else slope, sloping or stepping, p_value)
