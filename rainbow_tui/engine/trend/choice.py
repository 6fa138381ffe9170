"""The nested models, the tests between them, and the one that the record supports."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array, quietly
from rainbow_tui.engine.numerics.ranks import normal_scores
from rainbow_tui.engine.numerics.special import chi_square_tail
from rainbow_tui.engine.trend.fitting import Peak, find_peak
from rainbow_tui.engine.trend.model import YEAR, ChangingModel, Form, Terms

LEVEL = 0.05
# A scale that changes by chance does more harm to a rare value than a location does.
SCALE_LEVEL = 0.01
SHORTEST_PERIOD = 5
# A break's year is searched for, so it must gain more log-likelihood than a test of one term would ask.
BREAK_OVER_NONE = 7.0
BREAK_OVER_SLOPE = 3.5
# A model this far below the recommended one in log-likelihood is ruled out.
_DECISIVE = 4.0


@dataclass(frozen=True, eq=False)
class Fitted:
    model: ChangingModel
    peak: Peak | None
    failure: str | None = None
    against: Form | None = None
    """The likeliest of the models that are one step simpler."""
    p_value: float | None = None
    supported: bool = False
    """Over that model."""

    @property
    def form(self) -> Form:
        return self.model.form

    @property
    def log_likelihood(self) -> float:
        return self.peak.height if self.peak else -np.inf

    @property
    def coefficients(self) -> dict[str, tuple[float, float]]:
        """Each with its standard error."""
        return self.model.coefficients(self.peak.point, self.peak.covariance) if self.peak else {}


@dataclass(frozen=True, eq=False)
class Choice:
    models: tuple[Fitted, ...]
    recommended: Fitted
    rivals: tuple[Fitted, ...]
    """Models that the record cannot rule out, which an interval must therefore allow for."""
    step_year: int
    """The last year before the likeliest break, whether or not the record supports one."""

    @property
    def break_year(self) -> int | None:
        """That year, if the recommended model has the break."""
        return self.step_year if break_term(self.step_year) in self.recommended.form.location else None


def _fit(form: Form, values: Array, terms: Terms) -> Fitted:
    model = ChangingModel(form, values, terms)
    if model.distribution.positive and values.min() <= 0:
        return Fitted(model, None, "it needs values above zero")
    peak = find_peak(model)
    return Fitted(model, peak, None if peak else "its likelihood has no single peak")


def _likeliest(models: Sequence[Fitted]) -> Fitted:
    return max(models, key=lambda each: each.log_likelihood)


def _tested(fitted: Fitted, others: Sequence[Fitted], term_count: int) -> Fitted:
    """The p-value is the textbook one. Support asks more, or chance would pass too often for a change:

    the statistic is shrunk for the record's length (Bartlett), and the terms on offer share the level.
    """
    simpler = [each for each in others if each.peak and fitted.form.extends(each.form)]
    if not (fitted.peak and simpler):
        return fitted
    base, n = _likeliest(simpler), len(fitted.model.values)
    statistic = 2 * max(fitted.log_likelihood - base.log_likelihood, 0)
    shrunk = statistic * (1 - (len(fitted.peak.point) + 2 * fitted.model.has_shape) / n)
    degrees = np.array(fitted.form.term_count - base.form.term_count)
    plain, corrected = chi_square_tail(np.array([statistic, shrunk]), degrees).tolist()
    level = SCALE_LEVEL if fitted.form.scale else LEVEL if base.form.location else LEVEL / term_count
    return replace(fitted, against=base.form, p_value=max(plain, SMALLEST_P), supported=corrected <= level)


def _climb(family: Sequence[Fitted]) -> Fitted:
    """From the unchanging model, take the best supported step for as long as there is one."""
    reached = family[0]
    while steps := [each for each in family if each.supported and each.against == reached.form]:
        reached = min(steps, key=lambda each: each.p_value or 0)
    return reached


def _with_break(model: ChangingModel, years: Array) -> tuple[Fitted, int]:
    """The model with a step in place of its slope, after the year where the values' ranks shift most."""
    n, scores = len(years), normal_scores(model.values)
    before = np.arange(SHORTEST_PERIOD, n - SHORTEST_PERIOD + 1)
    shifts = (scores - scores.mean()).cumsum()[before - 1] ** 2 / (before * (n - before))
    year = int(years[before[shifts.argmax()] - 1])
    location = (break_term(year), *(term for term in model.form.location if term != YEAR))
    form = Form(model.form.distribution, location, location if model.form.scale else ())
    return _fit(form, model.values, {**model.terms, break_term(year): 1.0 * (years > year)}), year


def break_term(year: int) -> str:
    return f"after {year}"


@quietly
def choose(values: Array, years: Array, terms: Terms, distributions: Sequence[str]) -> Choice:
    """A distribution with a shape is kept if it can be fitted: no test can show that a shape is zero."""
    subsets = [each for size in range(len(terms) + 1) for each in itertools.combinations(terms, size)]
    structures = [(each, ()) for each in subsets] + [(each, each) for each in subsets[1:]]
    families = []
    for name in distributions:
        fits = [_fit(Form(name, *structure), values, terms) for structure in structures]
        families.append([_tested(each, fits, len(terms)) for each in fits])
    usable = [family for family in families if all(each.peak for each in family[: len(terms) + 1])]
    if not usable:
        failure = next(each for each in families[0] if each.failure)
        raise FitError(f"The {failure.model.distribution.label} model cannot be fitted: {failure.failure}.")

    def fullest(family: Sequence[Fitted]) -> Fitted:
        return _likeliest(family[: len(subsets)])

    usable = [family for family in usable if family[0].model.has_shape] or usable
    family = max(usable, key=lambda each: fullest(each).log_likelihood)
    reached = _climb(family)
    models = [each for one in families for each in one]
    rivals = [*map(fullest, usable), max(family, key=lambda each: each.log_likelihood - each.form.term_count)]
    # Where rain grows, its spread as a rule grows with it, which takes a long record to show.
    rivals += [each for each in family if each.form.scale and each.form.extends(reached.form)]
    step, year = _with_break(reached.model, years)
    sloping = YEAR in reached.form.location
    if step.log_likelihood - reached.log_likelihood > (BREAK_OVER_SLOPE if sloping else BREAK_OVER_NONE):
        models.append(step)
        reached = step
    elif sloping:
        rivals.append(step)
    least = reached.log_likelihood - _DECISIVE
    kept = [each for each in dict.fromkeys(rivals) if each is not reached and each.log_likelihood > least]
    return Choice(tuple(models), reached, tuple(kept), year)
