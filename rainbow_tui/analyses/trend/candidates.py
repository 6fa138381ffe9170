"""The models that are fitted to a record, and the test of each against a simpler one."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import Literal

import numpy as np

from rainbow_tui.analyses.trend.fitting import DESIGN_PRIOR, LikelihoodMaximum, find_peak
from rainbow_tui.analyses.trend.model import (
    YEAR,
    ChangingModel,
    ModelStructure,
    ProportionalModel,
    Terms,
    break_term,
)
from rainbow_tui.analyses.trend.persistence import lag_correlation, residual_correlation, variance_inflation
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array
from rainbow_tui.engine.numerics.positions import normal_scores
from rainbow_tui.engine.numerics.special import chi_square_tail

LEVEL = 0.05
# A scale that changes by chance does more harm to a rare value than a location does.
SCALE_LEVEL = 0.01
SHORTEST_PERIOD = 5
# A break's year is searched for, so it must gain more log-likelihood than a test of one term would ask.
BREAK_OVER_NONE = 7.0
BREAK_OVER_SLOPE = 3.5

Failure = Literal["not_positive", "no_peak"]
FAILURES: dict[Failure, str] = {
    "not_positive": "it needs values above zero",
    "no_peak": "its likelihood has no single peak",
}


@dataclass(frozen=True, eq=False)
class Fitted:
    model: ChangingModel
    peak: LikelihoodMaximum | None
    failure: Failure | None = None
    against: ModelStructure | None = None
    """The likeliest of the models that are one step simpler."""
    p_value: float | None = None
    """The textbook one."""
    adjusted_p_value: float | None = None
    """It allows for the record's length and persistence."""
    margin: float = -math.inf
    """The standard errors by which the evidence passes what support asks, or if negative falls short."""

    @property
    def supported(self) -> bool:
        return self.margin >= 0

    @property
    def form(self) -> ModelStructure:
        return self.model.form

    @property
    def log_likelihood(self) -> float:
        return self.peak.height if self.peak else -np.inf

    @property
    def coefficients(self) -> dict[str, tuple[float, float]]:
        """Each with its standard error."""
        return self.model.coefficients(self.peak.point, self.peak.covariance) if self.peak else {}

    @cached_property
    def peak_with_prior(self) -> LikelihoodMaximum | None:
        """The peak under the design values' prior on the shape. It exists on more records than `peak`."""
        return find_peak(self.model, DESIGN_PRIOR) if self.model.has_shape else self.peak

    @cached_property
    def _residuals(self) -> Array:
        peak = self.peak or self.peak_with_prior
        assert peak
        return np.asarray(self.model.reduced(*(self.model.design[:2] @ peak.point)))

    @property
    def residual_skewness(self) -> float:
        centred = self._residuals - self._residuals.mean()
        return float((centred**3).mean() / centred.std() ** 3)

    @cached_property
    def persistence(self) -> float:
        """The lag-1 correlation that the model leaves, by ranks so that no extreme year decides it."""
        scores = normal_scores(self._residuals)
        # The search for a break's year takes up about as much of a swing as two more coefficients would.
        count = 1 + len(self.form.location) + (0 if self.form.break_year is None else 2)
        return residual_correlation(scores, self.model.terms[YEAR], count)

    def inflation(self, term: str) -> float:
        """Return how many times persistence multiplies the variance of this term of the location."""
        terms = self.model.terms
        return variance_inflation(self.persistence, lag_correlation(terms[term], terms[YEAR]))

    def slope(self, term: str) -> float:
        """Return the change in the location per unit of a term, or in its logarithm if `is_relative`."""
        return self._slope(term)[0]

    def slope_error(self, term: str) -> float:
        return self._slope(term)[1]

    def _slope(self, term: str) -> tuple[float, float]:
        return self.coefficients[f"log_location_{term}" if self.form.proportional else f"location_{term}"]

    @property
    def is_relative(self) -> bool:
        return self.form.proportional or self.model.distribution.logarithmic


def fit_form(form: ModelStructure, values: Array, terms: Terms) -> Fitted:
    model = (ProportionalModel if form.proportional else ChangingModel)(form, values, terms)
    if model.distribution.positive and values.min() <= 0:
        return Fitted(model, None, "not_positive")
    peak = find_peak(model)
    return Fitted(model, peak, None if peak else "no_peak")


def fit_family(base: ModelStructure, values: Array, terms: Terms, *, scales: bool = True) -> list[Fitted]:
    """Fit and test an unchanging form with each subset of the terms, simplest first.

    With `scales`, the forms whose scale follows the same terms come after those.
    """
    subsets = [each for size in range(len(terms) + 1) for each in itertools.combinations(terms, size)]
    forms = [replace(base, location=each) for each in subsets]
    if scales:
        forms += [replace(base, location=each, scale=each) for each in subsets[1:]]
    fits = [fit_form(form, values, terms) for form in forms]
    return [_tested(each, fits, len(terms)) for each in fits]


def first_steps(family: Sequence[Fitted]) -> tuple[Fitted, ...]:
    """Return the models that have one term."""
    return tuple(each for each in family if each.form.term_count == 1)


def is_usable(family: Sequence[Fitted]) -> bool:
    """Say whether each term could be tested against no change."""
    return all(each.peak for each in (family[0], *first_steps(family)))


def likeliest(models: Sequence[Fitted]) -> Fitted:
    return max(models, key=lambda each: each.log_likelihood)


def fullest(family: Sequence[Fitted]) -> Fitted:
    """Return the model whose location follows every term that could be fitted."""
    return likeliest([each for each in family if not each.form.scale])


def _deviate(p_value: float) -> float:
    return -NormalDist().inv_cdf(max(p_value, SMALLEST_P) / 2)


def _tested(fitted: Fitted, others: Sequence[Fitted], term_count: int) -> Fitted:
    """Support asks more than the textbook p-value, or chance would pass too often for a change.

    The statistic is shrunk for the record's length (Bartlett) and persistence, and the terms share the level.
    """
    simpler = [each for each in others if each.peak and fitted.form.extends(each.form)]
    if not (fitted.peak and simpler):
        return fitted
    base, n = likeliest(simpler), len(fitted.model.values)
    if fitted.form.scale:
        # A scale is fitted to the squares of the residuals, whose correlation is the square of theirs.
        level, inflation = SCALE_LEVEL, variance_inflation(fitted.persistence**2)
    else:
        (term,) = set(fitted.form.location) - set(base.form.location)
        level, inflation = LEVEL if base.form.location else LEVEL / term_count, fitted.inflation(term)
    statistic = 2 * max(fitted.log_likelihood - base.log_likelihood, 0)
    shrunk = statistic * (1 - (len(fitted.peak.point) + 2 * fitted.model.has_shape) / n) / inflation
    degrees = np.array(fitted.form.term_count - base.form.term_count)
    plain, adjusted = np.maximum(chi_square_tail(np.array([statistic, shrunk]), degrees), SMALLEST_P).tolist()
    margin = _deviate(adjusted) - _deviate(level)
    return replace(fitted, against=base.form, p_value=plain, adjusted_p_value=adjusted, margin=margin)


def climb(family: Sequence[Fitted]) -> Fitted:
    """From the unchanging model, take the best supported step for as long as there is one."""
    reached = family[0]
    while steps := [each for each in family if each.supported and each.against == reached.form]:
        reached = min(steps, key=lambda each: each.p_value or 0)
    return reached


def likeliest_break(values: Array, years: Array) -> int:
    """Return the year after which the values' ranks shift most."""
    n, scores = len(years), normal_scores(values)
    before = np.arange(SHORTEST_PERIOD, n - SHORTEST_PERIOD + 1)
    shifts = (scores - scores.mean()).cumsum()[before - 1] ** 2 / (before * (n - before))
    return int(years[before[shifts.argmax()] - 1])


def with_break(reached: Fitted, years: Array, year: int) -> Fitted:
    """Fit the model with a step after this year in place of its slope, and test it against the model."""
    model, term = reached.model, break_term(year)
    location = (term, *(each for each in model.form.location if each != YEAR))
    form = replace(model.form, location=location, scale=location if model.form.scale else (), break_year=year)
    step = fit_form(form, model.values, {**model.terms, term: 1.0 * (years > year)})
    if not step.peak:
        return step
    gain = (step.log_likelihood - reached.log_likelihood) / step.inflation(term)
    return replace(step, margin=break_margin(gain, sloping=YEAR in model.form.location))


def break_margin(gain: float, *, sloping: bool) -> float:
    """Return the margin of a break that gains this log-likelihood, once the search for its year is paid."""
    asked = BREAK_OVER_SLOPE if sloping else BREAK_OVER_NONE
    spare = gain - BREAK_OVER_SLOPE
    return math.copysign(math.sqrt(2 * abs(spare)), spare) - math.sqrt(2 * (asked - BREAK_OVER_SLOPE))
