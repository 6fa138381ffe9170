"""The model that a record supports, among those whose spread is constant until a test says otherwise."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rainbow_tui.analyses.trend.candidates import (
    BREAK_OVER_SLOPE,
    FAILURES,
    Fitted,
    climb,
    fit_family,
    fit_form,
    fullest,
    is_usable,
    likeliest_break,
    with_break,
)
from rainbow_tui.analyses.trend.model import YEAR, ModelStructure, Terms
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors

# A model this far below the recommended one in log-likelihood is ruled out.
_DECISIVE = 4.0
# Levels and temperatures vary less than this beside their mean. Their zero is arbitrary, so a ratio is too.
LEAST_VARIATION = 0.12
# A model's score is its log-likelihood less these handicaps, and less that of a break.
CONSTANT_SPREAD_HANDICAP = 2.5
FREE_SPREAD_HANDICAP = 5.0
LOGNORMAL_HANDICAP = 0.5
# A model that scores this far below the best is left out of the intervals.
_RULED_OUT = 3.0
_LEAST_WEIGHT = 0.01
# The weight of a change goes from none to all over this many standard errors of evidence.
_FALL_RAMP = 1.0
_WIDEST_RISE_RAMP = 1.3
# These are standard errors of the log of the rise over the whole record. Under the first, any rise that
# matters is found, so an unproven one has no weight. From the second, a doubling is missed as often as not.
_RISE_ERRORS = (0.15, 0.35)


@dataclass(frozen=True, eq=False)
class ModelSelection:
    models: tuple[Fitted, ...]
    recommended: Fitted
    rivals: tuple[Fitted, ...]
    """Models that the record cannot rule out, which an interval must therefore allow for."""
    step_year: int
    """The last year before the likeliest break, whether or not the record supports one."""
    tested: tuple[Fitted, ...]
    """The family whose tests decided which terms are supported."""
    weights: Mapping[Fitted, float] = field(default_factory=dict)
    """Of the changing models, where the answer is an average. The design values have the rest of 1."""

    @property
    def break_year(self) -> int | None:
        return self.recommended.form.break_year

    @property
    def first_steps(self) -> tuple[Fitted, ...]:
        return tuple(each for each in self.tested if each.form.term_count == 1)


@ignore_float_errors
def choose(values: Array, years: Array, terms: Terms, distributions: Sequence[str]) -> ModelSelection:
    """A distribution with a shape is kept if it can be fitted: no test can show that a shape is zero."""
    families = [fit_family(ModelStructure(name), values, terms) for name in distributions]
    usable = [family for family in families if is_usable(family)]
    if not usable:
        label = families[0][0].model.distribution.label
        reason = next(FAILURES[each.failure] for each in families[0] if each.failure)
        raise FitError(f"The {label} model cannot be fitted: {reason}.")
    usable = [family for family in usable if family[0].model.has_shape] or usable
    family = max(usable, key=lambda each: fullest(each).log_likelihood)
    reached = climb(family)
    models = [each for one in families for each in one]
    rivals = [*map(fullest, usable), max(family, key=lambda each: each.log_likelihood - each.form.term_count)]
    # Where rain grows, its spread as a rule grows with it, which takes a long record to show.
    rivals += [each for each in family if each.form.scale and each.form.extends(reached.form)]
    year = likeliest_break(values, years)
    step = with_break(reached, years, year)
    if step.supported:
        models.append(step)
        reached = step
    elif YEAR in reached.form.location:
        rivals.append(step)
    least = reached.log_likelihood - _DECISIVE
    kept = [each for each in dict.fromkeys(rivals) if each is not reached and each.log_likelihood > least]
    return ModelSelection(tuple(models), reached, tuple(kept), year, tuple(family))


def can_grow_in_proportion(values: Array) -> bool:
    """Say whether maxima are amounts, such as floods and storms, rather than levels."""
    return bool(values.min() > 0 and values.std() >= LEAST_VARIATION * values.mean())


def _score(fitted: Fitted) -> float:
    if not (peak := fitted.peak_with_prior):
        return -math.inf
    form = fitted.form
    if fitted.is_relative:
        handicap = 0.0 if form.proportional else LOGNORMAL_HANDICAP
    else:
        handicap = FREE_SPREAD_HANDICAP if form.scale else CONSTANT_SPREAD_HANDICAP
    if form.distribution == "lognormal":
        # Where the logarithms lean to the left, as on a river that runs nearly dry, a log-normal's high tail
        # is several times too long. It loses the log-likelihood that allowing for that skew would gain.
        handicap += len(fitted.model.values) * min(fitted.residual_skewness, 0) ** 2 / 12
    if form.break_year is not None:
        handicap += BREAK_OVER_SLOPE
    return peak.height - handicap


def _variants(
    fitted: Fitted, known: Mapping[ModelStructure, Fitted], bases: Sequence[ModelStructure]
) -> list[Fitted]:
    """Return the models with the same terms as this one, for each distribution and each kind of spread."""
    location, model = fitted.form.location, fitted.model
    forms = [replace(base, location=location, break_year=fitted.form.break_year) for base in bases]
    constant = replace(forms[0], proportional=False)
    forms += [constant, replace(constant, scale=location)]
    return [known.get(form) or fit_form(form, model.values, model.terms) for form in forms]


def _change_weight(slope: Fitted, step: Fitted) -> float:
    """Return the weight of a change with time. The doubt goes to the safe side.

    A fall begins to gain weight once it is supported, and a rise has all of it by then. The more of a rise
    the record could hide, the sooner it begins to count.
    """
    strongest = max(slope, step, key=lambda each: each.margin)
    assert strongest.form.time_term
    if strongest.slope(strongest.form.time_term) < 0:
        return min(max(strongest.margin / _FALL_RAMP, 0.0), 1.0)
    if strongest.supported:
        return 1.0
    error = slope.slope_and_error(YEAR)[1] * np.ptp(slope.model.terms[YEAR])
    ramp = float(np.interp(error, _RISE_ERRORS, (0, _WIDEST_RISE_RAMP)))
    return max(1 + strongest.margin / ramp, 0.0) if ramp else 0.0


def _weights(models: Sequence[Fitted], total: float) -> dict[Fitted, float]:
    scores = np.array([_score(each) for each in models])
    # Taking the least weight off all of them lets a model leave the average without a jump.
    shares = np.maximum(np.exp(scores - scores.max()) - _LEAST_WEIGHT, 0)
    weights = (total * shares / shares.sum()).tolist()
    return {each: weight for each, weight in zip(models, weights, strict=True) if weight > 0}


@ignore_float_errors
def choose_growth(
    values: Array, years: Array, terms: Terms, distribution: str | None, *, high: bool
) -> ModelSelection:
    """Choose among models that change by a factor. A stated distribution gives one model and no average.

    `high` says that the high tail is asked for, so that a larger value is the safer one.
    """
    usual = (distribution,) if distribution else ("gev", "gumbel")
    bases = [ModelStructure(usual[0], proportional=True)]
    if not distribution:
        bases.append(ModelStructure("lognormal"))
    growing = [fit_family(base, values, terms, scales=False) for base in bases]
    usable = [family for family in growing if is_usable(family)]
    if not usable:
        return choose(values, years, terms, usual)
    family = max(usable, key=lambda each: _score(fullest(each)))
    reached, year = climb(family), likeliest_break(values, years)
    step = with_break(reached, years, year)

    models = [each for name in usual for each in fit_family(ModelStructure(name), values, terms)]
    # With no terms, a proportional model is the unchanging one again.
    models += [each for one in growing for each in one if each.form.location or not each.form.proportional]
    known = {each.form: each for each in (*models, step)}
    slope = next(each for each in family if each.form.location == (YEAR,))
    sloping = _variants(reached if reached.form.location else slope, known, bases)
    stepping = _variants(step, known, bases)
    supported = stepping if step.supported else sloping if reached.form.location else []
    if fitting := [each for each in supported if each.peak]:
        recommended = max(fitting, key=_score)
    else:
        recommended = next((each for each in models if each.peak and not each.form.location), family[0])

    by_covariate_alone = reached.form.location and not reached.form.time_term and not step.supported
    averaged = sloping if by_covariate_alone else sloping + stepping
    if set(reached.form.location) - {YEAR}:
        total = 1.0
    elif not high:
        total = float(bool(supported))
    else:
        alone = with_break(family[0], years, year) if reached.form.location else step
        total = _change_weight(slope, alone)
    weights = {} if distribution else _weights(averaged, total)

    least = max(map(_score, averaged)) - _RULED_OUT
    rivals = [each for each in (*averaged, fullest(family)) if _score(each) > least]
    models += [each for each in stepping if step.supported or each in weights]
    kept = tuple(each for each in dict.fromkeys(rivals) if each is not recommended)
    return ModelSelection(tuple(models), recommended, kept, year, tuple(family), weights)
