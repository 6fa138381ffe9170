"""Choose the model that a record supports, in one of two ways.

Levels and totals have a constant spread until a test says otherwise, and one model gives their answer. Floods
and storms have a spread that follows their level. No one model gives their answer, because one more year
could then switch the model and halve the value. It is an average, with weights that move little when the
record does.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field, replace

import numpy as np

from rainbow_tui.analyses.trend.compute_candidates import (
    BREAK_OVER_SLOPE,
    FAILURE_REASONS,
    ModelFit,
    fit_nested_models,
    fit_structure,
    fit_with_break,
    fullest_model,
    has_testable_terms,
    likeliest_break_year,
    select_forward,
)
from rainbow_tui.analyses.trend.compute_model import YEAR, ModelStructure, Terms
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.series import Statistic

# A model this far below the recommended one in log-likelihood is ruled out.
_RULED_OUT_LOG_LIKELIHOOD = 4.0
# Levels and temperatures vary less than this beside their mean. Their zero is arbitrary, so a ratio is too.
LEAST_VARIATION = 0.12
# A model's score is its log-likelihood less these handicaps, and less that of a break.
CONSTANT_SPREAD_HANDICAP = 2.5
FREE_SPREAD_HANDICAP = 5.0
LOGNORMAL_HANDICAP = 0.5
# A model that scores this far below the best is left out of the intervals.
_RULED_OUT_SCORE = 3.0
_LEAST_WEIGHT = 0.01
# The weight of a change goes from none to all over this many standard errors of evidence.
_FALL_RAMP = 1.0
_WIDEST_RISE_RAMP = 1.3
# These are standard errors of the log of the rise over the whole record. Under the first, any rise that
# matters is found, so an unproven one has no weight. From the second, a doubling is missed as often as not.
_RISE_ERRORS = (0.15, 0.35)


@frozen(eq=False)
class ModelSelection:
    models: tuple[ModelFit, ...]
    recommended: ModelFit
    rivals: tuple[ModelFit, ...]
    """The record cannot rule these models out, so an interval must allow for them."""
    likeliest_break_year: int
    """This is the last year before the likeliest break, whether or not the record supports one."""
    tested: tuple[ModelFit, ...]
    """The tests of these nested models decided which terms are significant."""
    weights: Mapping[ModelFit, float] = field(default_factory=dict)
    """If the answer is an average, these weigh the changing models. The design values have the rest of 1."""

    @property
    def break_year(self) -> int | None:
        return self.recommended.structure.break_year


def _choose_additive(
    values: Array, years: Array, terms: Terms, distributions: Sequence[str]
) -> ModelSelection:
    """Choose a model that shifts by an added amount, with a shape if it fits: no test can show it is 0."""
    families = [fit_nested_models(ModelStructure(name), values, terms) for name in distributions]
    usable = [family for family in families if has_testable_terms(family)]
    if not usable:
        label = families[0][0].model.distribution.label
        reason = next(FAILURE_REASONS[each.failure] for each in families[0] if each.failure)
        raise FitError(f"The {label} model cannot be fitted: {reason}.")
    usable = [family for family in usable if family[0].model.has_shape] or usable
    family = max(usable, key=lambda each: fullest_model(each).log_likelihood)
    selected = select_forward(family)
    models = [each for nested in families for each in nested]
    best_by_aic = max(family, key=lambda each: each.log_likelihood - each.structure.term_count)
    rivals = [*map(fullest_model, usable), best_by_aic]
    # Where rain grows, its spread as a rule grows with it, which takes a long record to show.
    rivals += [each for each in family if each.structure.scale and each.structure.extends(selected.structure)]
    year = likeliest_break_year(values, years)
    step = fit_with_break(selected, years, year)
    if step.is_significant:
        models.append(step)
        selected = step
    elif YEAR in selected.structure.location:
        rivals.append(step)
    least = selected.log_likelihood - _RULED_OUT_LOG_LIKELIHOOD
    kept = [each for each in dict.fromkeys(rivals) if each is not selected and each.log_likelihood > least]
    return ModelSelection(tuple(models), selected, tuple(kept), year, tuple(family))


def _can_grow_in_proportion(values: Array) -> bool:
    """Say whether maxima are amounts, such as floods and storms, rather than levels."""
    return bool(values.min() > 0 and values.std() >= LEAST_VARIATION * values.mean())


def _model_score(fitted: ModelFit) -> float:
    """Return a model's log-likelihood less the handicaps of its distribution, spread and break."""
    if not (maximum := fitted.maximum_with_prior):
        return -math.inf
    structure = fitted.structure
    if fitted.is_relative:
        handicap = 0.0 if structure.proportional else LOGNORMAL_HANDICAP
    else:
        handicap = FREE_SPREAD_HANDICAP if structure.scale else CONSTANT_SPREAD_HANDICAP
    if structure.distribution == "lognormal":
        # Where the logarithms lean to the left, as on a river that runs nearly dry, a log-normal's high tail
        # is several times too long. It loses the log-likelihood that allowing for that skew would gain.
        handicap += len(fitted.model.values) * min(fitted.residual_skewness, 0) ** 2 / 12
    if structure.break_year is not None:
        handicap += BREAK_OVER_SLOPE
    return maximum.log_likelihood - handicap


def _model_variants(
    fitted: ModelFit, fits: Mapping[ModelStructure, ModelFit], bases: Sequence[ModelStructure]
) -> list[ModelFit]:
    """Return the models with the same terms as this one, for each distribution and each kind of spread."""
    location, model = fitted.structure.location, fitted.model
    structures = [replace(base, location=location, break_year=fitted.structure.break_year) for base in bases]
    constant = replace(structures[0], proportional=False)
    structures += [constant, replace(constant, scale=location)]
    return [fits.get(each) or fit_structure(each, model.values, model.terms) for each in structures]


def _change_weight(slope: ModelFit, step: ModelFit) -> float:
    """Return the weight that a change with time gets in the answer. Doubt goes to the safe side.

    A fall begins to gain weight once it is supported, and a rise has all of it by then. The more of a rise
    the record could hide, the sooner it begins to count.
    """
    strongest = max(slope, step, key=lambda each: each.margin)
    assert strongest.structure.time_term
    if strongest.slope_and_error(strongest.structure.time_term)[0] < 0:
        return min(max(strongest.margin / _FALL_RAMP, 0.0), 1.0)
    if strongest.is_significant:
        return 1.0
    error = slope.slope_and_error(YEAR)[1] * np.ptp(slope.model.terms[YEAR])
    ramp = float(np.interp(error, _RISE_ERRORS, (0, _WIDEST_RISE_RAMP)))
    return max(1 + strongest.margin / ramp, 0.0) if ramp else 0.0


def _averaging_weights(models: Sequence[ModelFit], total: float) -> dict[ModelFit, float]:
    """Share a total weight among models by their scores, leaving out those that score far below the best."""
    scores = np.array([_model_score(each) for each in models])
    # Taking the least weight off all of them lets a model leave the average without a jump.
    shares = np.maximum(np.exp(scores - scores.max()) - _LEAST_WEIGHT, 0)
    weights = (total * shares / shares.sum()).tolist()
    return {each: weight for each, weight in zip(models, weights, strict=True) if weight > 0}


def _choose_proportional(
    values: Array, years: Array, terms: Terms, distribution: str | None, *, high: bool
) -> ModelSelection:
    """Choose among models that change by a factor. A stated distribution gives one model and no average.

    `high` says that the high tail is asked for, so that a larger value is the safer one.
    """
    names = (distribution,) if distribution else ("gev", "gumbel")
    bases = [ModelStructure(names[0], proportional=True)]
    if not distribution:
        bases.append(ModelStructure("lognormal"))
    growing = [fit_nested_models(base, values, terms, scales=False) for base in bases]
    usable = [family for family in growing if has_testable_terms(family)]
    if not usable:
        return _choose_additive(values, years, terms, names)
    family = max(usable, key=lambda each: _model_score(fullest_model(each)))
    selected, year = select_forward(family), likeliest_break_year(values, years)
    step, followed = fit_with_break(selected, years, year), selected.structure.location

    models = [each for name in names for each in fit_nested_models(ModelStructure(name), values, terms)]
    # With no terms, a proportional model is the unchanging one again.
    for nested in growing:
        models += [each for each in nested if each.structure.location or not each.structure.proportional]
    fits = {each.structure: each for each in (*models, step)}
    slope = next(each for each in family if each.structure.location == (YEAR,))
    sloping = _model_variants(selected if followed else slope, fits, bases)
    stepping = _model_variants(step, fits, bases)
    supported = stepping if step.is_significant else sloping if followed else []
    if fitting := [each for each in supported if each.maximum]:
        recommended = max(fitting, key=_model_score)
    else:
        unchanging = (each for each in models if each.maximum and not each.structure.location)
        recommended = next(unchanging, family[0])

    by_covariate_alone = followed and not selected.structure.time_term and not step.is_significant
    averaged = sloping if by_covariate_alone else sloping + stepping
    if set(followed) - {YEAR}:
        total = 1.0
    elif not high:
        total = float(bool(supported))
    else:
        alone = fit_with_break(family[0], years, year) if followed else step
        total = _change_weight(slope, alone)
    weights = {} if distribution else _averaging_weights(averaged, total)

    least = max(map(_model_score, averaged)) - _RULED_OUT_SCORE
    rivals = [each for each in (*averaged, fullest_model(family)) if _model_score(each) > least]
    models += [each for each in stepping if step.is_significant or each in weights]
    kept = tuple(each for each in dict.fromkeys(rivals) if each is not recommended)
    return ModelSelection(tuple(models), recommended, kept, year, tuple(family), weights)


@ignore_float_errors
def select_model(
    by_year: Mapping[int, float], terms: Terms, statistic: Statistic, stated: str | None, *, high: bool
) -> ModelSelection:
    """Choose among proportional models for floods and storms, and among additive ones for other series."""
    years, values = np.array([*by_year]), np.array([*by_year.values()])
    # A log-normal changes in proportion already.
    if statistic == "max" and stated != "lognormal" and _can_grow_in_proportion(values):
        return _choose_proportional(values, years, terms, stated, high=high)
    defaults = ("gev", "gumbel") if statistic == "max" else ("normal", "lognormal")
    return _choose_additive(values, years, terms, (stated,) if stated else defaults)
