"""What a trend analysis says in words."""

import math
import re
from dataclasses import replace

import numpy as np

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.advice import prior_warnings
from rainbow_tui.engine.frequency.analysis import reach_warnings
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, headline_estimate
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.numerics.ranks import normal_scores
from rainbow_tui.engine.trend.analysis import Trend
from rainbow_tui.engine.trend.choice import Fitted
from rainbow_tui.engine.trend.model import YEAR, Form
from rainbow_tui.engine.trend.outlook import RECENT_YEARS
from rainbow_tui.engine.yearly.kinds import statistic_of
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.applications.beside import amount, with_interval
from rainbow_tui.views.page.numbers import decimals_for, listed, number, p_value_text, with_unit

# The one-sided 1 % point of a normal deviate.
_DEPENDENT = 2.33


def form_label(form: Form) -> str:
    label = DISTRIBUTIONS[form.distribution].label
    if not form.location:
        return f"{label} that does not change"
    terms = listed(
        [f"a break {term}" if re.fullmatch(r"after -?\d+", term) else term for term in form.location]
    )
    return f"{label} whose {'location and scale follow' if form.scale else 'location follows'} {terms}"


def _amount(trend: Trend, value: float) -> str:
    return with_unit(number(value, decimals_for(trend.sample.values)), trend.sample.series.unit)


def _p(fitted: Fitted) -> str:
    text = p_value_text(fitted.p_value)
    return f"p < {text[1:]}" if text.startswith("<") else f"p = {text}"


def _follows(trend: Trend, term: str) -> str:
    fitted = trend.choice.recommended
    slope = fitted.coefficients[f"location_{term}"][0] * (10 if term == YEAR else 1)
    if fitted.model.distribution.logarithmic and abs(slope) < 100:
        size = f"{number(abs(100 * math.expm1(slope)), digits=2)} %"
    else:
        size = with_unit(number(abs(slope), digits=2), trend.sample.series.unit)
    step = "a decade" if term == YEAR else f"per unit of {term}"
    return f"{'rises' if slope > 0 else 'falls'} by {size} {step}"


def finding(trend: Trend) -> str:
    choice, fitted = trend.choice, trend.choice.recommended
    if year := choice.break_year:
        values, after = fitted.model.values, np.array(trend.years) > year
        return (
            f"A break after {year} explains the record better than a slope: its mean goes from "
            f"{_amount(trend, values[~after].mean())} to {_amount(trend, values[after].mean())}."
        )
    if not trend.changes:
        tried = [each for each in choice.models if each.against == fitted.form]
        nearest = min(tried, key=lambda each: each.p_value or 1)
        terms = " or ".join(
            "time" if each.form.location == (YEAR,) else each.form.location[0] for each in tried
        )
        close = ", too weak for a record of this length" * ((nearest.p_value or 1) <= 0.05)
        return f"The record does not support a change with {terms} ({_p(nearest)}{close})."
    changes = listed([_follows(trend, term) for term in fitted.form.location])
    located = next(each for each in choice.models if each.form == replace(fitted.form, scale=()))
    # Of two terms, the test is that of the weaker.
    p = _p(located).replace("=", "≤" if len(fitted.form.location) > 1 else "=")
    return (
        f"The series {changes} ({p})"
        + f", and its spread changes too ({_p(fitted)})" * bool(fitted.form.scale)
        + "."
    )


def _uses_covariate(trend: Trend) -> bool:
    return bool(trend.covariate and trend.covariate.name in trend.choice.recommended.form.location)


def when(trend: Trend) -> str:
    if trend.covariate and _uses_covariate(trend):
        value = trend.terms([trend.year])[trend.covariate.name].item()
        return f"{trend.year}, with {trend.covariate.name} at {number(value)}"
    return str(trend.year)


def _answer(trend: Trend, found: Estimate, unchanging: Estimate) -> str:
    unit, nil = trend.sample.series.unit, trend.sample.nil
    other = "if nothing changed" if trend.changes else "by the design values"
    against = f", against {amount(unchanging, unit, nil)} {other}"
    return with_interval(found, trend.request, unit, nil) + against * (not trend.by_design)


def value_sentence(trend: Trend) -> str:
    opening = "The design values stand: for" if trend.by_design else "For"
    answer = _answer(trend, trend.headline, headline_estimate(trend.stationary))
    year = when(trend) + "," * _uses_covariate(trend)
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


def assumptions(trend: Trend) -> list[str]:
    """What is carried past the record."""
    found, life, covariate = [], trend.life, trend.covariate
    first, last = trend.sample.years[0], trend.sample.years[-1]
    beyond = f"to {life[-1]}" if life[-1] > last else f"back to {life[0]}" if life[0] < first else ""
    if beyond:
        if YEAR in trend.choice.recommended.form.location:
            what = f"the trend of {first}-{last} is carried on {beyond}"
        elif trend.choice.break_year:
            what = f"no other break comes, {beyond}"
        else:
            what = f"what held in {first}-{last} holds {beyond}"
        found.append(f"Assumption: {what}. The record cannot show that it will.")
    if covariate and _uses_covariate(trend):
        name, used = covariate.name, trend.terms(life)[covariate.name]
        lacking = [year for year in life if year not in covariate.by_year]
        if lacking and trend.outlook.covariate_value is None:
            found.append(
                f"Assumption: {name} has no value for {year_ranges(lacking, 3)}, and is held at "
                f"{number(covariate.recent_mean)}, the mean of its last {RECENT_YEARS}. For another, give "
                + remedy("covariate_value")
                + "."
            )
        seen = trend.choice.recommended.model.terms[name]
        if used.min() < seen.min() or used.max() > seen.max():
            found.append(
                f"Assumption: the link with {name} holds outside the range on record, {number(seen.min())} "
                f"to {number(seen.max())}."
            )
    return found


def _doubts(trend: Trend) -> list[str]:
    found: list[str] = []
    choice, sample, covariate = trend.choice, trend.sample, trend.covariate
    if year := choice.break_year:
        found.append(
            f"Find the cause of the break after {year}: a dam, the climate, or a moved gauge, which calls "
            "for a correction. Take the later years alone with " + remedy("from_year", year + 1) + "."
        )
    if covariate and (lacking := [year for year, _ in sample.non_nil if year not in covariate.by_year]):
        found.append(
            f"There is no {covariate.name} for {year_ranges(lacking)}: the models leave those years out."
        )
    if failed := [each for each in choice.models if each.failure]:
        others = f" and {len(failed) - 1} more" * (len(failed) > 1)
        found.append(f"No fit for the {form_label(failed[0].form)}{others}: {failed[0].failure}.")
    if sample.nil_count:
        nil = sorted({*sample.years} - {year for year, _ in sample.non_nil})
        found.append(
            f"The share of nil years ({year_ranges(nil, 6)}) is held constant: a change in how often they "
            "come is not tested."
        )
    scores = normal_scores(trend.residual_probabilities)
    serial = scores[1:] @ scores[:-1] / max(scores @ scores, 1)
    if serial * math.sqrt(len(scores)) > _DEPENDENT:
        found.append(
            f"Successive years are more alike than the model explains (correlation {serial:.2f}), "
            "so a slow swing can pass for a trend, and the tests and intervals claim too much."
        )
    if statistic_of(sample.series) is None and not trend.outlook.distribution:
        found.append(
            "Nothing says what the yearly values are, so they are taken as maxima. If they are not, set "
            + remedy("statistic")
            + "."
        )
    return found


def warnings(trend: Trend) -> tuple[str, ...]:
    """The gravest first."""
    sample = replace(trend.sample, series=replace(trend.sample.series, statistic=trend.statistic))
    of_design = prior_warnings(sample, trend.design, trend.headline) if trend.by_design else ()
    return (
        *assumptions(trend),
        *_doubts(trend),
        *of_design,
        *trend.sample.warnings,
        *(trend.covariate.warnings if trend.covariate else ()),
        *reach_warnings(trend.sample, (trend.headline,)),
    )


def basis(trend: Trend) -> str:
    """How the values and their intervals were made."""
    if trend.by_design:
        values = "The values are those of the design command."
    elif trend.uses_prior:
        values = (
            "This record cannot fix the shape of the tail, so the values are posterior medians of a GEV with "
            "the recommended terms, and the prior on the shape that the design values use."
        )
    else:
        values = "The values are those of the recommended model's maximum likelihood fit."
    if not (trend.choice.rivals and trend.request.resamples):
        return values
    rivals = "; ".join(f"a {form_label(each.form)}" for each in trend.choice.rivals)
    return f"{values} Their intervals also allow for what the record cannot rule out: {rivals}."
