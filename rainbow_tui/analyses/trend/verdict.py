"""What a trend analysis says in words."""

import math

import numpy as np

from rainbow_tui.analyses.trend.candidates import LEVEL, Fitted
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.model import YEAR, ModelStructure
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import list_names
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.frequency.side_by_side import amount, with_interval
from rainbow_tui.views.page.numbers import decimals_for, number, p_phrase, with_unit

_MOST_NAMED = 2


def form_label(form: ModelStructure) -> str:
    label = DISTRIBUTIONS[form.distribution].label
    if not form.location:
        return f"{label} that does not change"
    break_term = None if form.break_year is None else form.time_term
    terms = list_names([f"a break {term}" if term == break_term else term for term in form.location])
    if form.proportional:
        return f"{label} that changes in proportion with {terms}"
    return f"{label} whose {'location and scale follow' if form.scale else 'location follows'} {terms}"


def _amount(trend: Trend, value: float) -> str:
    return with_unit(number(value, decimals_for(trend.sample.values)), trend.sample.series.unit)


def _follows(trend: Trend, term: str) -> str:
    fitted = trend.choice.recommended
    slope = fitted.slope(term) * (10 if term == YEAR else 1)
    if not fitted.is_relative:
        size = with_unit(number(abs(slope), digits=2), trend.sample.series.unit)
    elif abs(slope) < 100:
        size = f"{number(abs(100 * math.expm1(slope)), digits=2)} %"
    else:
        size = f"{number(abs(slope), digits=2)} in its logarithm"
    step = "a decade" if term == YEAR else f"per unit of {term}"
    return f"{'rises' if slope > 0 else 'falls'} by {size} {step}"


def _break_finding(trend: Trend, year: int) -> str:
    values, after = trend.choice.recommended.model.values, np.array(trend.years) > year
    return (
        f"A break after {year} explains the record better than a slope: its mean goes from "
        f"{_amount(trend, values[~after].mean())} to {_amount(trend, values[after].mean())}."
    )


def _slope_finding(trend: Trend) -> str:
    fitted = trend.choice.recommended
    terms = fitted.form.location
    changes = list_names([_follows(trend, term) for term in terms])
    tested = next(each for each in trend.choice.tested if each.form.location == terms)
    # Of two terms, the test is that of the weaker.
    p = p_phrase(tested.p_value, at_most=len(terms) > 1)
    if fitted.form.scale:
        return f"The series {changes} ({p}), and its spread changes too ({p_phrase(fitted.p_value)})."
    return f"The series {changes} ({p})."


def _term_name(fitted: Fitted) -> str:
    (term,) = fitted.form.location
    return "time" if term == YEAR else term


def _no_change_finding(trend: Trend) -> str:
    tried = trend.choice.first_steps
    nearest = min(tried, key=lambda each: each.p_value or 1)
    terms, p = " or ".join(map(_term_name, tried)), p_phrase(nearest.p_value)
    if (nearest.p_value or 1) <= LEVEL:
        p += ", too weak for a record of this length and persistence"
    if trend.allows_for_rise:
        return f"The record leans to a rise but does not prove it ({p})."
    if trend.nil_share.supported:
        return f"The other years show no change with {terms} ({p})."
    return f"The record does not support a change with {terms} ({p})."


def _nil_finding(trend: Trend) -> str:
    change = trend.nil_share.change
    if not (change and trend.nil_share.supported):
        return ""
    if change.break_year is None:
        first, last = (100 * trend.nil_share_in(trend.sample.years[end]) for end in (0, -1))
        return (
            f"The share of nil years has changed, from {first:.0f} % to {last:.0f} % "
            f"({p_phrase(trend.nil_share.p_value)})."
        )
    after = change.years > change.break_year
    before, since = (
        f"{part.sum():.0f} of {len(part)}" for part in (change.is_nil[~after], change.is_nil[after])
    )
    return f"The share of nil years has changed: {before} up to {change.break_year}, then {since}."


def finding(trend: Trend) -> str:
    if (year := trend.choice.break_year) is not None:
        of_values = _break_finding(trend, year)
    else:
        of_values = _slope_finding(trend) if trend.values_change else _no_change_finding(trend)
    return f"{_nil_finding(trend)} {of_values}".strip()


def when(trend: Trend) -> str:
    if covariate := trend.followed_covariate:
        value = trend.terms([trend.year])[covariate.name].item()
        return f"{trend.year}, with {covariate.name} at {number(value)}"
    return str(trend.year)


def _answer(trend: Trend, found: Estimate, unchanging: Estimate) -> str:
    unit, nil = trend.sample.series.unit, trend.sample.nil
    answer = with_interval(found, trend.request, unit, nil)
    if trend.by_design or (found.nil and unchanging.nil):
        return answer
    other = "if nothing changed" if trend.changes else "by the design values"
    return f"{answer}, against {amount(unchanging, unit, nil)} {other}"


def value_sentence(trend: Trend) -> str:
    opening = "As in Design values, for" if trend.by_design else "For"
    answer = _answer(trend, trend.headline, headline_estimate(trend.stationary))
    year = f"{when(trend)}," if trend.followed_covariate else when(trend)
    return f"{opening} {year} the {estimate_name(trend.headline)} is {answer}."


def life_sentence(trend: Trend) -> str:
    if trend.over_life is None:
        return ""
    side, risk = "below" if trend.request.tail == "low" else "above", f"{trend.outlook.risk:g} %"
    if side == "below" and trend.over_life[0].nil:
        return f"Over {year_ranges(trend.life)} the risk of a nil year is above {risk}."
    answer = _answer(trend, *trend.over_life)
    return f"Over {year_ranges(trend.life)} there is a {risk} risk of a year {side} {answer}."


def verdict(trend: Trend) -> str:
    return " ".join(filter(None, [finding(trend), value_sentence(trend), life_sentence(trend)]))


def _values_basis(trend: Trend) -> str:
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
    if trend.by_design:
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


def basis(trend: Trend) -> str:
    """Say how the values and their intervals were made."""
    values, rivals = _values_basis(trend), trend.choice.rivals
    if not (rivals and trend.request.resamples):
        return values
    if len(rivals) > _MOST_NAMED:
        return (
            f"{values} Their intervals also allow for {len(rivals)} models that the record cannot rule out."
        )
    names = "; ".join(f"a {form_label(each.form)}" for each in rivals)
    return f"{values} Their intervals also allow for what the record cannot rule out: {names}."
