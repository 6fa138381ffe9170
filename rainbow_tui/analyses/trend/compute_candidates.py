"""Fit the candidate models to a record, and test each against a simpler one, allowing for persistence."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from statistics import NormalDist
from typing import Literal

import numpy as np

from rainbow_tui.analyses.trend.compute_likelihood import DESIGN_PRIOR, LikelihoodMaximum, maximise_likelihood
from rainbow_tui.analyses.trend.compute_model import (
    YEAR,
    ChangingModel,
    ModelStructure,
    ProportionalModel,
    Terms,
    break_term_name,
)
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array
from rainbow_tui.engine.numerics.positions import normal_scores
from rainbow_tui.engine.numerics.special import chi_square_tail

# Nearer to 1 the inflation has no limit, and a record cannot tell one such correlation from another.
_MOST_CORRELATION = 0.9
SIGNIFICANCE_LEVEL = 0.05
# A scale that changes by chance does more harm to a rare value than a location does.
SCALE_SIGNIFICANCE_LEVEL = 0.01
SHORTEST_PERIOD = 5
# A break's year is searched for, so it must gain more log-likelihood than a test of one term would ask.
BREAK_OVER_NONE = 7.0
BREAK_OVER_SLOPE = 3.5

FitFailure = Literal["not_positive", "no_peak"]
FAILURE_REASONS: dict[FitFailure, str] = {
    "not_positive": "it needs values above zero",
    "no_peak": "its likelihood has no single peak",
}


def lag1_correlation(values: Array, years: Array) -> float:
    """Return the correlation of each value with the next year's. Pairs across a gap count as unrelated."""
    centred = values - values.mean()
    squares = float(centred @ centred)
    return float((centred[1:] * centred[:-1]) @ (np.diff(years) == 1)) / squares if squares else 0.0


def residual_correlation(residuals: Array, years: Array, fitted_count: int) -> float:
    """Estimate the lag-1 correlation of a model's residuals, corrected for bias and never below 0.

    Each coefficient that was fitted to the level takes up a part of any slow swing, so that part is put back.
    """
    observed, n = lag1_correlation(residuals, years), len(years)
    unbiased = observed + (fitted_count + (fitted_count + 3) * observed) / n
    return min(max(unbiased, 0.0), _MOST_CORRELATION)


def variance_inflation(correlation: float, term_correlation: float = 1.0) -> float:
    """Return how many times persistence multiplies the variance of a term's coefficient.

    Both the residuals and the term are taken as first-order autoregressions. A term that jumps about from
    year to year is hardly affected. The default is for the mean.
    """
    product = correlation * max(term_correlation, 0.0)
    return (1 + product) / (1 - product)


@frozen(eq=False)
class ModelFit:
    """A model fitted to the record, with the result of its test against a simpler one."""

    model: ChangingModel
    maximum: LikelihoodMaximum | None
    failure: FitFailure | None = None
    compared_with: ModelStructure | None = None
    """This is the likeliest of the models that are one step simpler."""
    p_value: float | None = None
    """This comes from the textbook likelihood-ratio test."""
    adjusted_p_value: float | None = None
    """It allows for the record's length and persistence."""
    margin: float = -math.inf
    """The evidence passes what significance asks by this many standard errors, or falls short if negative."""

    @property
    def is_significant(self) -> bool:
        return self.margin >= 0

    @property
    def structure(self) -> ModelStructure:
        return self.model.structure

    @property
    def log_likelihood(self) -> float:
        return self.maximum.log_likelihood if self.maximum else -np.inf

    @property
    def coefficients(self) -> dict[str, tuple[float, float]]:
        """The fitted coefficients by name, each with its standard error."""
        return self.model.coefficients(self.maximum.point, self.maximum.covariance) if self.maximum else {}

    @cached_property
    def maximum_with_prior(self) -> LikelihoodMaximum | None:
        """The best fit under the design values' shape prior. It exists on more records than the plain fit."""
        return maximise_likelihood(self.model, DESIGN_PRIOR) if self.model.has_shape else self.maximum

    @cached_property
    def _residuals(self) -> Array:
        maximum = self.maximum or self.maximum_with_prior
        assert maximum
        return np.asarray(self.model.reduced_values(*(self.model.design_matrix[:2] @ maximum.point)))

    @property
    def residual_skewness(self) -> float:
        centred = self._residuals - self._residuals.mean()
        return float((centred**3).mean() / centred.std() ** 3)

    @cached_property
    def persistence(self) -> float:
        """The lag-1 correlation of the residuals, by ranks so that no extreme year decides it."""
        scores = normal_scores(self._residuals)
        # The search for a break's year takes up about as much of a swing as two more coefficients would.
        count = 1 + len(self.structure.location) + (0 if self.structure.break_year is None else 2)
        return residual_correlation(scores, self.model.terms[YEAR], count)

    def variance_inflation(self, term: str) -> float:
        """Return how many times persistence multiplies the variance of this term of the location."""
        terms = self.model.terms
        return variance_inflation(self.persistence, lag1_correlation(terms[term], terms[YEAR]))

    def slope_and_error(self, term: str) -> tuple[float, float]:
        """Return the location's change per unit of a term (its log's if `is_relative`), and its error."""
        parameter = "log_location" if self.structure.proportional else "location"
        return self.coefficients[f"{parameter}_{term}"]

    @property
    def is_relative(self) -> bool:
        """Whether the model changes by a factor, and not by an added amount."""
        return self.structure.proportional or self.model.distribution.logarithmic


def fit_structure(structure: ModelStructure, values: Array, terms: Terms) -> ModelFit:
    model = (ProportionalModel if structure.proportional else ChangingModel)(structure, values, terms)
    if model.distribution.needs_positive_values and values.min() <= 0:
        return ModelFit(model, None, "not_positive")
    maximum = maximise_likelihood(model)
    return ModelFit(model, maximum, None if maximum else "no_peak")


def fit_nested_models(
    base: ModelStructure, values: Array, terms: Terms, *, scales: bool = True
) -> list[ModelFit]:
    """Fit and test a distribution whose location follows each subset of the terms, simplest first.

    With `scales`, the models whose scale follows the same terms come after those.
    """
    subsets = [each for size in range(len(terms) + 1) for each in itertools.combinations(terms, size)]
    structures = [replace(base, location=each) for each in subsets]
    if scales:
        structures += [replace(base, location=each, scale=each) for each in subsets[1:]]
    fits = [fit_structure(each, values, terms) for each in structures]
    return [_test_likelihood_ratio(each, fits, len(terms)) for each in fits]


def has_testable_terms(family: Sequence[ModelFit]) -> bool:
    """Say whether the unchanging model and all those with one term could be fitted, and so be tested."""
    return all(each.maximum for each in family if each.structure.term_count <= 1)


def fullest_model(family: Sequence[ModelFit]) -> ModelFit:
    """Return the model whose location follows every term that could be fitted."""
    return max((each for each in family if not each.structure.scale), key=lambda each: each.log_likelihood)


def _two_sided_normal_deviate(p_value: float) -> float:
    return -NormalDist().inv_cdf(max(p_value, SMALLEST_P) / 2)


def _test_likelihood_ratio(fitted: ModelFit, others: Sequence[ModelFit], term_count: int) -> ModelFit:
    """Return the fit with the p-values of its likelihood-ratio test against the best simpler model.

    Significance asks more than the textbook p-value, or chance would pass too often for a change. The
    statistic is shrunk for the record's length (Bartlett) and persistence, and the terms share the level.
    """
    simpler = [each for each in others if each.maximum and fitted.structure.extends(each.structure)]
    if not (fitted.maximum and simpler):
        return fitted
    base, n = max(simpler, key=lambda each: each.log_likelihood), len(fitted.model.values)
    if fitted.structure.scale:
        # A scale is fitted to the squares of the residuals, whose correlation is the square of theirs.
        level, inflation = SCALE_SIGNIFICANCE_LEVEL, variance_inflation(fitted.persistence**2)
    else:
        (term,) = set(fitted.structure.location) - set(base.structure.location)
        level = SIGNIFICANCE_LEVEL if base.structure.location else SIGNIFICANCE_LEVEL / term_count
        inflation = fitted.variance_inflation(term)
    statistic = 2 * max(fitted.log_likelihood - base.log_likelihood, 0)
    shrunk = statistic * (1 - (len(fitted.maximum.point) + 2 * fitted.model.has_shape) / n) / inflation
    degrees = np.array(fitted.structure.term_count - base.structure.term_count)
    p_values = chi_square_tail(np.array([statistic, shrunk]), degrees)
    textbook, adjusted = np.maximum(p_values, SMALLEST_P).tolist()
    margin = _two_sided_normal_deviate(adjusted) - _two_sided_normal_deviate(level)
    return replace(
        fitted, compared_with=base.structure, p_value=textbook, adjusted_p_value=adjusted, margin=margin
    )


def select_forward(family: Sequence[ModelFit]) -> ModelFit:
    """Choose a model by forward selection: from no change, add the most significant term each time."""
    current = family[0]
    significant = [each for each in family if each.is_significant]
    while steps := [each for each in significant if each.compared_with == current.structure]:
        current = min(steps, key=lambda each: each.p_value or 0)
    return current


def likeliest_break_year(values: Array, years: Array) -> int:
    """Return the year after which the values' ranks shift most."""
    n, scores = len(years), normal_scores(values)
    before = np.arange(SHORTEST_PERIOD, n - SHORTEST_PERIOD + 1)
    shifts = (scores - scores.mean()).cumsum()[before - 1] ** 2 / (before * (n - before))
    return int(years[before[shifts.argmax()] - 1])


def fit_with_break(fitted: ModelFit, years: Array, year: int) -> ModelFit:
    """Refit a model with a break after this year in place of its slope, and test it against the original."""
    model, term = fitted.model, break_term_name(year)
    location = (term, *(each for each in model.structure.location if each != YEAR))
    scale = location if model.structure.scale else ()
    structure = replace(model.structure, location=location, scale=scale, break_year=year)
    step = fit_structure(structure, model.values, {**model.terms, term: 1.0 * (years > year)})
    if not step.maximum:
        return step
    gain = (step.log_likelihood - fitted.log_likelihood) / step.variance_inflation(term)
    return replace(step, margin=break_margin(gain, sloping=YEAR in model.structure.location))


def break_margin(gain: float, *, sloping: bool) -> float:
    """Return the standard errors by which a break's gain in log-likelihood is significant, or falls short."""
    required = BREAK_OVER_SLOPE if sloping else BREAK_OVER_NONE
    spare = gain - BREAK_OVER_SLOPE
    return math.copysign(math.sqrt(2 * abs(spare)), spare) - math.sqrt(2 * (required - BREAK_OVER_SLOPE))
