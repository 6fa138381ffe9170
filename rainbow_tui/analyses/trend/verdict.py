"""The sentences that describe a trend analysis."""

import math

import numpy as np

from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.compute_candidates import SIGNIFICANCE_LEVEL
from rainbow_tui.analyses.trend.compute_model import YEAR, ModelStructure
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import decimals_for, list_names
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.views.estimates import EstimatePresenter
from rainbow_tui.views.page.numbers import number, p_phrase, with_unit

_MOST_NAMED = 2


def describe_model(structure: ModelStructure) -> str:
    """Describe a model in words, as `GEV whose location follows year`."""
    label = DISTRIBUTIONS[structure.distribution].label
    if not structure.location:
        return f"{label} that does not change"
    break_term = None if structure.break_year is None else structure.time_term
    terms = list_names([f"a break {term}" if term == break_term else term for term in structure.location])
    if structure.proportional:
        return f"{label} that changes in proportion with {terms}"
    return f"{label} whose {'location and scale follow' if structure.scale else 'location follows'} {terms}"


def trend_presenter(trend: Trend) -> EstimatePresenter:
    """Make the presenter of a trend's estimates for the stated year, and of the unchanging ones."""
    return EstimatePresenter.for_sample(
        trend.sample, trend.request, trend.estimates, trend.stationary_estimates
    )


def _slope_text(trend: Trend, term: str) -> str:
    """Say how fast the series changes with time or a covariate, as `rises by 2 mm a decade`."""
    fitted = trend.choice.recommended
    slope = fitted.slope_and_error(term)[0] * (10 if term == YEAR else 1)
    if not fitted.is_relative:
        size = with_unit(number(abs(slope), digits=2), trend.sample.series.unit)
    elif abs(slope) < 100:
        size = f"{number(abs(100 * math.expm1(slope)), digits=2)} %"
    else:
        size = f"{number(abs(slope), digits=2)} in its logarithm"
    step = "a decade" if term == YEAR else f"per unit of {term}"
    return f"{'rises' if slope > 0 else 'falls'} by {size} {step}"


def _describe_break(trend: Trend, year: int) -> str:
    values, is_after = trend.choice.recommended.model.values, np.array(trend.years) > year
    decimals, unit = decimals_for(trend.sample.values), trend.sample.series.unit
    before, after = (with_unit(number(values[part].mean(), decimals), unit) for part in (~is_after, is_after))
    means = f"its mean goes from {before} to {after}"
    return f"A break after {year} explains the record better than a slope: {means}."


def _describe_slope(trend: Trend) -> str:
    fitted = trend.choice.recommended
    terms = fitted.structure.location
    changes = list_names([_slope_text(trend, term) for term in terms])
    tested = next(each for each in trend.choice.tested if each.structure.location == terms)
    # Of two terms, the test is that of the weaker.
    p = p_phrase(tested.p_value, at_most=len(terms) > 1)
    if fitted.structure.scale:
        return f"The series {changes} ({p}), and its spread changes too ({p_phrase(fitted.p_value)})."
    return f"The series {changes} ({p})."


def _no_change_finding(trend: Trend) -> str:
    """Say that the record does not prove a change, with the p-value that came nearest."""
    tried = [each for each in trend.choice.tested if each.structure.term_count == 1]
    nearest = min(tried, key=lambda each: each.p_value or 1)
    names = [each.structure.location[0] for each in tried]
    terms = " or ".join("time" if name == YEAR else name for name in names)
    p = p_phrase(nearest.p_value)
    if (nearest.p_value or 1) <= SIGNIFICANCE_LEVEL:
        p += ", too weak for a record of this length and persistence"
    if trend.allows_for_rise:
        return f"The record leans to a rise but does not prove it ({p})."
    if trend.nil_share.is_significant:
        return f"The other years show no change with {terms} ({p})."
    return f"The record does not support a change with {terms} ({p})."


def _describe_nil_share_change(trend: Trend) -> str:
    change = trend.nil_share.change
    if not (change and trend.nil_share.is_significant):
        return ""
    if change.break_year is None:
        first, last = (100 * trend.nil_share_in(trend.sample.years[end]) for end in (0, -1))
        p = p_phrase(trend.nil_share.p_value)
        return f"The share of nil years has changed, from {first:.0f} % to {last:.0f} % ({p})."
    after = change.years > change.break_year
    before, since = (
        f"{part.sum():.0f} of {len(part)}" for part in (change.is_nil[~after], change.is_nil[after])
    )
    return f"The share of nil years has changed: {before} up to {change.break_year}, then {since}."


def change_finding(trend: Trend) -> str:
    """Say what change the record shows: a break, a slope or none, and any in its share of nil years."""
    if (year := trend.choice.break_year) is not None:
        finding = _describe_break(trend, year)
    else:
        finding = _describe_slope(trend) if trend.values_change else _no_change_finding(trend)
    return f"{_describe_nil_share_change(trend)} {finding}".strip()


def stated_year_text(trend: Trend) -> str:
    """Write the year that the values are for, with the covariate's value if the model follows one."""
    if covariate := trend.followed_covariate:
        value = trend.terms([trend.year])[covariate.name].item()
        return f"{trend.year}, with {covariate.name} at {number(value)}"
    return str(trend.year)


def _comparison_text(
    trend: Trend, presenter: EstimatePresenter, value: Estimate, unchanging: Estimate
) -> str:
    """Write an estimate with its interval, and against it the value if nothing changed."""
    answer = presenter.with_interval(value)
    if trend.equals_design_values or (value.nil and unchanging.nil):
        return answer
    other = "if nothing changed" if trend.changes else "by the design values"
    return f"{answer}, against {presenter.value_text(unchanging)} {other}"


def yearly_value_sentence(trend: Trend) -> str:
    """State the leading design value in the stated year."""
    opening = "As in Design values, for" if trend.equals_design_values else "For"
    unchanging = headline_estimate(trend.stationary_estimates)
    answer = _comparison_text(trend, trend_presenter(trend), trend.headline_estimate, unchanging)
    year = f"{stated_year_text(trend)}," if trend.followed_covariate else stated_year_text(trend)
    sentence = f"{opening} {year} the {estimate_name(trend.headline_estimate)} is {answer}."
    presenter = trend_presenter(trend)
    if trend.equals_design_values and presenter.limits_text(trend.headline_estimate) != presenter.limits_text(
        unchanging
    ):
        return f"{sentence} The interval is wider here, as it allows for a change."
    return sentence


def lifetime_sentence(trend: Trend) -> str:
    """State the value that has the accepted risk over a project's life, if a lifetime was given."""
    if trend.lifetime_estimates is None:
        return ""
    side, risk = "below" if trend.request.tail == "low" else "above", f"{trend.settings.risk:g} %"
    years = format_year_ranges(trend.lifetime_years)
    if side == "below" and trend.lifetime_estimates[0].nil:
        return f"Over {years} the risk of a nil year is above {risk}."
    presenter = EstimatePresenter.for_sample(trend.sample, trend.request, trend.lifetime_estimates)
    answer = _comparison_text(trend, presenter, *trend.lifetime_estimates)
    return f"Over {years} there is a {risk} risk of a year {side} {answer}."


def trend_verdict(trend: Trend) -> str:
    """Say what change the record shows, and what the design value then is."""
    return f"{change_finding(trend)} {yearly_value_sentence(trend)} {lifetime_sentence(trend)}".rstrip()


def _values_basis(trend: Trend) -> str:
    """Say from which model or average of models the design values of a trend analysis come."""
    ensemble = trend.ensemble
    if trend.choice.weights:
        mean = (
            "The values are a weighted mean over the changing models. The spread follows the level unless "
            "the record says otherwise."
        )
        if not ensemble.design_weight:
            return mean
        share = 100 * ensemble.design_weight
        return f"{mean} The change is unsure, so the design values have {share:.0f} % of the weight."
    if trend.equals_design_values:
        return "The values are those of the design command."
    if ensemble.design_weight:
        return f"The values are those of the design command, with the share of nil years of {trend.year}."
    if not ensemble.prior_weight:
        return "The values are those of the recommended model's maximum likelihood fit."
    with_prior = (
        "This record cannot fix the shape of the tail, so the values are posterior medians of a GEV with "
        "the recommended terms, and the prior on the shape that the design values use."
    )
    if ensemble.prior_weight == 1:
        return with_prior
    share = 100 * (1 - ensemble.prior_weight)
    return f"{with_prior} Its length moves them {share:.0f} % of the way to maximum likelihood."


def basis_text(trend: Trend) -> str:
    """Say how the values and their intervals were made."""
    values, rivals = _values_basis(trend), trend.choice.rivals
    if not (rivals and trend.request.resamples):
        return values
    if (count := len(rivals)) > _MOST_NAMED:
        return f"{values} Their intervals also allow for {count} models that the record cannot rule out."
    names = "; ".join(f"a {describe_model(each.structure)}" for each in rivals)
    return f"{values} Their intervals also allow for what the record cannot rule out: {names}."
