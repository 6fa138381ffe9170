"""Give second opinions on the headline estimate: the recommended one, and one without the prior."""

from dataclasses import replace

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, with_default_probabilities
from rainbow_tui.engine.frequency.fit import Fit, fit_model
from rainbow_tui.engine.frequency.posterior.average import (
    PRIORS,
    AveragingPrior,
    PosteriorMedian,
    fit_posterior,
)
from rainbow_tui.engine.frequency.rounding import round_estimate, supported_decimals, text_like
from rainbow_tui.engine.frequency.simulation import interval_of, simulated_values
from rainbow_tui.engine.messages import decimals_for, figure_text, remedy, rounded_text
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import ignore_float_errors
from rainbow_tui.engine.settings import RECOMMENDED, Model, Request
from rainbow_tui.engine.yearly.kinds import KINDS, series_kind_of, statistic_of
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.engine.yearly.series import Series, Statistic

RECOMMENDED_REMEDY = remedy("distribution", RECOMMENDED)
# A prior this wide leaves the shape to the record.
_VAGUE_SD = 0.6
# The record contradicts the prior if it leaves less than this chance on the far side of the prior's mean.
_CONTRADICTING = 0.02
# Temperatures and levels vary less than this beside their mean. Storms and floods vary more.
_LEAST_VARIATION = 0.12

SEE_RECOMMENDED = "see_recommended"
UNUSUAL_TAIL = "unusual_tail"
OUTSIDE_RECOMMENDED = NoticeType(
    SEE_RECOMMENDED,
    "grave",
    "This model disagrees with the recommended answer",
    "The recommended {name} is {value} ({lower} to {upper}), and this model's {estimate} lies outside that. "
    "Use {recommended}.",
)
USE_RECOMMENDED = NoticeType(
    SEE_RECOMMENDED,
    "caution",
    "Use the recommended answer instead",
    "The recommended {name} is {value} ({lower} to {upper}). Use {recommended}.",
)
_ROWS_IN_DOUBT = NoticeType(
    SEE_RECOMMENDED,
    "caution",
    "The model is in doubt for some rows",
    "For {parts} the model is rejected, or lies outside the recommended interval. Use {recommended}.",
)
_HEAVIER_TAIL = NoticeType(
    UNUSUAL_TAIL,
    "caution",
    "The record has a heavier tail than the method expects",
    "The record has a heavier tail than the storms and floods that the method expects. Left to itself (ξ "
    "{shape:z.2f}, not {expected:g}), it puts the {name} at {value}.",
)
_SHORTER_TAIL = NoticeType(
    UNUSUAL_TAIL,
    "caution",
    "The record has a shorter tail than the method expects",
    "The record has a shorter tail than the storms and floods that the method expects. Left to itself (ξ "
    "{shape:z.2f}, not {expected:g}), it puts the {name} at {value}.",
)
_LIKE_LEVELS = NoticeType(
    UNUSUAL_TAIL,
    "caution",
    "The record does not look like storms or floods",
    "The record looks more like levels or temperatures than the storms and floods that the method expects. "
    "Left to itself (ξ {shape:z.2f}, not {expected:g}), it puts the {name} at {value}.",
)
_ASSUMED_KIND = NoticeType(
    "assumed_kind",
    "caution",
    "Nothing says what the yearly values are",
    "Nothing says what the yearly values are, so the recommended answer takes them as {kind}. If they are "
    "not, set {statistic}.",
)


def assume_series_kind(series: Series, model: Model, request: Request) -> Series:
    """Assume maxima, minima or totals, with a warning, for a series that does not say which it holds.

    This is for when nobody can be asked, and goes by the request and the model.
    """
    if statistic_of(series):
        return series
    named = DISTRIBUTIONS.get(model.distribution or "")
    request = with_default_probabilities(request, extremes=named is not None and named.for_extremes)
    statistic: Statistic = "total"
    if request.return_periods and not request.exceedance:
        statistic = "min" if request.tail == "low" else "max"
    warning = _ASSUMED_KIND(kind=KINDS[statistic], statistic=remedy("statistic"))
    return replace(series, statistic=statistic, warnings=(*series.warnings, warning))


def fit_recommended(sample: Sample, model: Model, request: Request) -> PosteriorMedian | None:
    """Fit the recommended method as a second opinion on `model`, or return None if it cannot be fitted."""
    sample = replace(sample, series=assume_series_kind(sample.series, model, request))
    try:
        fitted = fit_model(sample, Model(RECOMMENDED)).fitted
    except FitError:
        return None
    return fitted if isinstance(fitted, PosteriorMedian) else None


@ignore_float_errors
def recommended_estimate(sample: Sample, model: Model, request: Request, like: Estimate) -> Estimate | None:
    """Return the recommended method's value and interval at the probability of another model's estimate."""
    if (fitted := fit_recommended(sample, model, request)) is None:
        return None
    draws = simulated_values(fitted.draws, np.array([like.exceedance_percent / 100]))
    lower, upper = interval_of(draws, request.confidence)[:, 0].tolist()
    value = float(np.median(draws))
    return Estimate(like.exceedance_percent, like.return_period, value, lower=lower, upper=upper)


def is_outside_interval(value: float, other: Estimate | None) -> bool:
    if other is None or other.lower is None or other.upper is None:
        return False
    return not other.lower <= value <= other.upper


def assumed_kind_warnings(sample: Sample, model: Model, request: Request) -> tuple[Notice, ...]:
    """Return a warning if the recommended answer had to assume that values are maxima, minima or totals."""
    return assume_series_kind(replace(sample.series, warnings=()), model, request).warnings


def round_beside(estimate: Estimate, value: float) -> Estimate:
    """Round an estimate, with a digit more if its limits would seem to hold a value that they do not."""
    rounded = round_estimate(estimate)
    if is_outside_interval(value, rounded) == is_outside_interval(value, estimate):
        return rounded
    return estimate.converted(lambda figure: round(figure, supported_decimals(figure, estimate) + 1))


def recommendation_notice(estimate: Estimate, recommended: Estimate, sample: Sample) -> Notice:
    """Make the notice that refers the user from a doubtful classical model to the recommended answer."""
    notice = OUTSIDE_RECOMMENDED if is_outside_interval(estimate.value, recommended) else USE_RECOMMENDED
    recommended = round_beside(recommended, estimate.value)
    assert recommended.lower is not None and recommended.upper is not None
    return notice(
        name=estimate_name(estimate),
        value=figure_text(recommended.value),
        lower=figure_text(recommended.lower),
        upper=figure_text(recommended.upper),
        estimate=rounded_text(estimate.value, decimals_for(sample.values)),
        recommended=RECOMMENDED_REMEDY,
    )


def doubtful_rows_notice(parts: str) -> Notice:
    """Make the notice that advises the recommended answer for some durations or periods of a table."""
    return _ROWS_IN_DOUBT(parts=parts, recommended=RECOMMENDED_REMEDY)


@ignore_float_errors
def prior_conflict_warnings(sample: Sample, fit: Fit, leading: Estimate) -> list[Notice]:
    """Warn if a record of maxima contradicts the recommended method's prior, that of storms and floods."""
    if series_kind_of(sample.series) != "maxima":
        return []
    family = PRIORS["maxima"].shape_family
    without_prior = fit_posterior(
        fit.values, AveragingPrior(replace(family, shape_sd=_VAGUE_SD), 0), fit.nil_count, fit.fitted.floor
    )
    shapes = without_prior.draws[0].parameters.shape
    heavier = np.mean(shapes > family.shape_mean)
    # Where Box-Cox has taken over, it is the bound at zero that sets a GEV's shape.
    if heavier > 1 - _CONTRADICTING and fit.parameters["boxcox_weight"] < 0.5:
        finding = _HEAVIER_TAIL
    elif heavier < _CONTRADICTING:
        finding = _SHORTER_TAIL
    elif fit.values.min() < 0 or fit.values.std() < _LEAST_VARIATION * fit.values.mean():
        finding = _LIKE_LEVELS
    else:
        return []
    value = without_prior.value_at(np.array([leading.exceedance_percent / 100])).item()
    name, text = estimate_name(leading), text_like(leading, sample.values, value)
    return [finding(shape=np.median(shapes), expected=family.shape_mean, name=name, value=text)]
