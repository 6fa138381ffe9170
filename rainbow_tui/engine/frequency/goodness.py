"""Test the goodness of fit by χ², Kolmogorov-Smirnov and Anderson-Darling."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rainbow_tui.engine.frequency.fit import Fit
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array, ignore_float_errors
from rainbow_tui.engine.numerics.special import chi_square_tail, log_gamma

TEST_LEVELS = (0.20, 0.10, 0.05)
TEST_LABELS = {
    "chi_square": "χ²",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov",
    "anderson_darling": "Anderson-Darling",
}
# χ² hangs on the choice of classes, so it is shown but has no vote.
DECIDING_TESTS = ("kolmogorov_smirnov", "anderson_darling")
# With fewer values the tests pass almost any model.
FEWEST_TESTED = 10
_FEWEST_IN_CLASS = 5
# A value outside the fitted range would make a statistic infinite.
_SMALLEST_PROBABILITY = 1e-12


@frozen()
class FitTest:
    """This is the result of one goodness-of-fit test. It has no statistic if the test is not possible."""

    statistic: float | None
    p_value: float | None
    p_value_corrected: float | None = None
    degrees_of_freedom: int | None = None

    @property
    def best_p_value(self) -> float | None:
        """Return the p-value corrected by simulation if there is one, or else the textbook p-value."""
        return self.p_value if self.p_value_corrected is None else self.p_value_corrected


class FitStatistics(NamedTuple):
    """These statistics say how far each sample of a batch lies from the distribution fitted to it."""

    chi_square: Array
    degrees_of_freedom: Array
    kolmogorov_smirnov: Array
    anderson_darling: Array


class HistogramClass(NamedTuple):
    """This is one bar of a histogram, on the transformed scale. An outer class expects its whole tail."""

    lower: float
    upper: float
    observed: int
    expected: float


def _count_per_class(fitted: FittedDistribution, samples: Array) -> tuple[Array, Array, Array, Array]:
    """Divide a batch of transformed samples into the classes of the histogram and of the χ² test.

    Equal slices of each sample's range are joined from the left until every class holds five values. Return
    each slice's upper edge, whether it closes a class (the last always does), and that class's observed and
    expected counts.
    """
    batch, n = samples.shape
    slices = math.ceil(3 * n**0.4)
    lowest, span = samples.min(axis=1, keepdims=True), np.ptp(samples, axis=1, keepdims=True)
    edges = lowest + span * np.arange(1, slices + 1) / slices
    # The nudge keeps a value that lies on an edge on the same side of it in any unit.
    index = np.clip(np.nan_to_num((samples - lowest) / span) * slices - 1e-7, 0, slices - 1).astype(int)
    cells = (index + slices * np.arange(batch)[:, None]).ravel()
    running = np.bincount(cells, minlength=batch * slices).reshape(batch, slices).cumsum(axis=1)

    closes = np.ones((batch, slices), bool)
    classified = np.zeros(batch, int)
    for column, total in enumerate(running.T[:-1]):
        closes[:, column] = (total - classified >= _FEWEST_IN_CLASS) & (n - total >= _FEWEST_IN_CLASS)
        classified = np.where(closes[:, column], total, classified)
    cumulative = np.array(fitted.transformed_cdf(edges))
    cumulative[:, -1] = 1
    return edges, closes, _class_totals(running, closes), n * _class_totals(cumulative, closes)


def _class_totals(running: Array, closes: Array) -> Array:
    """Turn running totals over a histogram's slices into the amount in the class that each slice closes."""
    at_last_close = np.maximum.accumulate(np.where(closes, running, 0), axis=1)
    return np.diff(at_last_close, axis=1, prepend=0)


@ignore_float_errors
def histogram(fit: Fit) -> list[HistogramClass]:
    """Return the classes of the χ² test, with the counts that were observed and that the fit expects."""
    transformed = fit.fitted.transformed(fit.values)
    edges, closes, observed, expected = _count_per_class(fit.fitted, transformed[None])
    uppers = edges[closes].tolist()
    lowers = [transformed.min().item(), *uppers[:-1]]
    return list(map(HistogramClass, lowers, uppers, observed[closes].tolist(), expected[closes].tolist()))


@ignore_float_errors
def fit_statistics(fitted: FittedDistribution, transformed: Array, parameter_count: int) -> FitStatistics:
    """Compute the χ², Kolmogorov-Smirnov and Anderson-Darling statistics of each sample in a batch."""
    n = transformed.shape[1]
    _, closes, observed, expected = _count_per_class(fitted, transformed)
    terms = (observed - expected) ** 2 / np.maximum(expected, _SMALLEST_PROBABILITY)

    cdf = fitted.transformed_cdf(np.sort(transformed, axis=1))
    middles = (np.arange(n) + 0.5) / n
    largest_gap = np.abs(cdf - middles).max(axis=1) + 0.5 / n
    cdf = np.clip(cdf, _SMALLEST_PROBABILITY, 1 - _SMALLEST_PROBABILITY)
    weighted = -n - 2 * (np.log(cdf) @ middles + np.log1p(-cdf) @ middles[::-1])
    return FitStatistics(terms.sum(axis=1), closes.sum(axis=1) - 1 - parameter_count, largest_gap, weighted)


@ignore_float_errors
def textbook_tests(fit: Fit) -> dict[str, FitTest]:
    """Test the fit, with the p-values that would hold if the parameters had not come from the sample."""
    statistics = fit_statistics(fit.fitted, fit.fitted.transformed(fit.values)[None], fit.parameter_count)
    chi_square, degrees, gap, weighted = (distance.item() for distance in statistics)
    chi_square_test = FitTest(None, None, degrees_of_freedom=degrees)
    if degrees >= 1:
        tail = chi_square_tail(statistics.chi_square, statistics.degrees_of_freedom).item()
        chi_square_test = FitTest(chi_square, max(tail, SMALLEST_P), degrees_of_freedom=degrees)
    return {
        "chi_square": chi_square_test,
        "kolmogorov_smirnov": FitTest(gap, kolmogorov_p_value(gap, len(fit.values))),
        "anderson_darling": FitTest(weighted, anderson_darling_p_value(weighted)),
    }


@ignore_float_errors
def corrected_tests(tests: dict[str, FitTest], simulated: FitStatistics) -> dict[str, FitTest]:
    """Add corrected p-values: the share of simulated samples that lie at least as far from their own fit."""
    corrected = dict(tests)
    for name, test in tests.items():
        if test.statistic is None or test.p_value is None:
            continue
        statistics = getattr(simulated, name)
        if test.degrees_of_freedom is None:
            as_far = statistics >= test.statistic * (1 - 1e-9)
        elif (possible := simulated.degrees_of_freedom >= 1).any():
            # Samples differ in their number of classes, so their p-values are compared.
            as_far = (
                chi_square_tail(statistics[possible], simulated.degrees_of_freedom[possible]) <= test.p_value
            )
        else:
            continue
        corrected[name] = replace(test, p_value_corrected=(int(as_far.sum()) + 1) / (len(as_far) + 1))
    return corrected


def rejecting_tests(tests: dict[str, FitTest], level: float = TEST_LEVELS[-1]) -> list[str]:
    """Return the names of the deciding goodness-of-fit tests that reject the fit at this level."""
    return [name for name in DECIDING_TESTS if (tests[name].best_p_value or 1) <= level]


def is_rejected(tests: dict[str, FitTest]) -> bool:
    """Return whether both deciding tests reject a fit at 5 %, or one at 2.5 %, as for 5 % of true models."""
    return len(rejecting_tests(tests)) == 2 or bool(rejecting_tests(tests, TEST_LEVELS[-1] / 2))


def kolmogorov_p_value(gap: float, n: int) -> float:
    """Return the two-sided p-value by Marsaglia, Tsang and Wang (2003): exact, except far in the tail."""
    if n * gap * gap > 7:
        return max(2 * math.exp(-(2.000071 + 0.331 / math.sqrt(n) + 1.409 / n) * n * gap * gap), SMALLEST_P)
    k = int(n * gap) + 1
    size, excess = 2 * k - 1, k - n * gap
    offsets = np.arange(size)[:, None] - np.arange(size) + 1
    matrix = (offsets >= 0).astype(float)
    powers = excess ** np.arange(1, size + 1)
    matrix[:, 0] -= powers
    matrix[-1] -= powers[::-1]
    matrix[-1, 0] += max(2 * excess - 1, 0) ** size
    # Dividing by e keeps the n-th power within range.
    matrix *= np.exp(-log_gamma(np.arange(1, size + 2)) - 1)[np.maximum(offsets, 0)]
    inside = np.linalg.matrix_power(matrix, n)[k - 1, k - 1] * math.exp(
        math.lgamma(n + 1) + n - n * math.log(n)
    )
    return float(np.clip(1 - inside, 1e-15, 1))


def anderson_darling_p_value(statistic: float) -> float:
    """Return the p-value from the limiting distribution, as Marsaglia and Marsaglia (2004) give it."""
    if statistic < 2:
        series = np.polyval([0.00168691, -0.011672, 0.0347962, -0.0649821, 0.247105, 2.00012], statistic)
        return float(1 - math.exp(-1.2337141 / statistic) / math.sqrt(statistic) * series)
    exponent = np.polyval([-0.0003146, 0.008056, -0.082433, 0.43424, -2.30695, 1.0776], statistic)
    return max(-math.expm1(-math.exp(exponent)), SMALLEST_P)
