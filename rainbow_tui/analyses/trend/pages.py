"""The pages of a trend analysis, and its JSON."""

import math
import re
from dataclasses import asdict

import numpy as np

from rainbow_tui.analyses.trend import verdict
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.compute_candidates import FAILURE_REASONS, ModelFit
from rainbow_tui.analyses.trend.compute_model import YEAR
from rainbow_tui.analyses.trend.notices import trend_notices
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.distributions.base import NO_SHAPE
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.engine.numerics.positions import POSITIONS
from rainbow_tui.views.estimates import estimate_rows, extrapolation_note, limits_note, result_tone
from rainbow_tui.views.frequency.charts import interval_band
from rainbow_tui.views.frequency.fitted_model import parameter_label
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.axes import answer_layer, array_layer, curve_layer, value_axis
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Layer, Page, Reading, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number, number_cell, p_value_cell
from rainbow_tui.views.page.tables import NOTE_COLUMN, TableRow, table_of
from rainbow_tui.views.yearly.series import (
    YEAR_AXIS,
    points_layer,
    value_title,
    with_title_and_notes,
    yearly_readings,
)
from rainbow_tui.views.yearly.settings_line import settings_line

_MOST_YEARS = 200
_ASSUMED_STYLE = 3
_STACKED_NAMES = {"common": "{} %\nvalue", "high": "{}-year\nvalue", "low": "{}-year\nlow"}


def _trend_page(title: str, trend: Trend, sentence: str, *blocks: Block) -> Page:
    warnings = trend_notices(trend)
    return Page(title, sentence, result_tone(warnings), blocks, settings_line(trend.sample), warnings)


def _design_values_table(trend: Trend) -> Table:
    """Tabulate the design values of the stated year beside those of an unchanging record."""
    presenter = verdict.trend_presenter(trend)
    cells = (
        presenter.named_cells("changing", f"In {trend.year}", changing)
        | presenter.named_cells("unchanging", "Unchanging", unchanging, short_name="Unch.")
        for changing, unchanging in zip(trend.estimates, trend.stationary_estimates, strict=True)
    )
    title = f"Design values for {verdict.stated_year_text(trend)}"
    rows = estimate_rows(trend.estimates, cells)
    note = f"Unchanging: the design values of the whole record. {extrapolation_note(trend.estimates)}"
    return table_of(
        "values", title, rows, f"{limits_note(trend.request)} {note}".strip(), verdict.basis_text(trend)
    )


def _model_role(trend: Trend, fitted: ModelFit) -> str:
    """Say what part a model has in the answer: `recommended`, its weight, `no fit` or none."""
    if fitted is trend.choice.recommended:
        return "recommended"
    if (weight := round(100 * trend.choice.weights.get(fitted, 0))) > 0:
        return f"weight {weight} %"
    return "no fit" if fitted.failure else ""


def _model_notes(trend: Trend) -> list[str]:
    notes = [
        f"p: the likelihood-ratio test against the best model one step simpler. Values are for {trend.year}."
    ]
    if any(each.structure.proportional for each in trend.choice.models):
        notes.append("Pro rata: the scale keeps its ratio to the location, as in a log-normal.")
    if trend.choice.weights:
        notes.append("The answer itself is a weighted mean of several models, so it differs from its row.")
    elif trend.ensemble.design_weight or trend.ensemble.prior_weight:
        notes.append("The answer itself also allows for the uncertain shape, so it differs from its row.")
    return notes


def _models_table(trend: Trend) -> Table:
    """Tabulate each candidate model of a trend with its likelihood, its test and its headline value."""
    row = trend.estimates.index(trend.headline_estimate)
    value_column = Column(
        "value",
        estimate_name(trend.headline_estimate, _STACKED_NAMES),
        optional=True,
        unit=trend.sample.series.unit,
    )

    def model_row(fitted: ModelFit) -> TableRow:
        structure, estimates = fitted.structure, trend.likeliest_estimates(fitted)
        value = estimates[row].value if estimates else None
        scale = "pro rata" if structure.proportional else "yes" if structure.scale else None
        location = Cell(", ".join(structure.location)) if structure.location else NO_VALUE_CELL
        likelihood = fitted.log_likelihood if fitted.maximum else None
        return {
            Column("model", "Model", numeric=False): Cell(fitted.model.distribution.label),
            Column("location", "Location\nfollows", numeric=False): location,
            Column("scale", "Scale\ntoo", numeric=False): Cell(scale) if scale else NO_VALUE_CELL,
            Column("log_likelihood", "Log\nlik.", export="Log-likelihood"): number_cell(likelihood, 2),
            Column("p_value", "p"): p_value_cell(fitted.p_value),
            value_column: number_cell(value, decimals_for(trend.sample.values)),
            NOTE_COLUMN: Cell(_model_role(trend, fitted)),
        }

    # An average has more rows than a small screen, so those that make the answer come first.
    models = sorted(trend.choice.models, key=lambda fitted: -trend.choice.weights.get(fitted, 0))
    return table_of("models", "Models, by maximum likelihood", map(model_row, models), *_model_notes(trend))


def _coefficient_label(name: str) -> str:
    """Name a coefficient for people. Its name in JSON and CSV is a parameter, and perhaps `_` and a term."""
    parts = re.fullmatch(r"(log_[a-z]+|[a-z]+)(?:_(.+))?", name, re.DOTALL)
    parameter, term = parts.groups() if parts else (name, None)
    parameter = parameter_label(parameter)
    return f"change in {parameter} ({term})" if term else parameter


def _parameters_table(trend: Trend) -> Table:
    fitted = trend.choice.recommended
    rows = [
        {
            Column("parameter", "Parameter", numeric=False): Cell(_coefficient_label(name), export=name),
            Column("estimate", "Estimate"): number_cell(value),
            Column("standard_error", "Standard error"): number_cell(float(f"{error:.2g}")),
        }
        for name, (value, error) in fitted.coefficients.items()
    ]
    note = f"Time is the year less {trend.years[0] - 1}."
    if fitted.model.distribution.logarithmic:
        note += " They describe the natural logarithm of the values."
    return table_of("parameters", f"Parameters of the {verdict.describe_model(fitted.structure)}", rows, note)


def _thin_years(years: list[int]) -> list[int]:
    """Keep few enough evenly spaced years to draw, and always the last."""
    return [*years[: -1 : 1 + len(years) // _MOST_YEARS], years[-1]]


def _moving_value_layers(trend: Trend, label: str, like: Estimate, style: int) -> list[Layer]:
    """Draw one estimate through the recorded years, and in another style through those that are assumed."""
    presenter, last = verdict.trend_presenter(trend), trend.sample.years[-1]
    recorded, ahead = _thin_years(list(trend.years)), list(range(last + 1, trend.lifetime_years[-1] + 1))
    estimates = dict(
        zip(recorded, trend.estimates_by_year(trend.terms(recorded, recorded=True), like), strict=True)
    )
    if ahead := ahead and _thin_years(ahead):
        estimates |= zip(ahead, trend.estimates_by_year(trend.terms(ahead), like), strict=True)
    readings = [
        Reading(year, each.value, presenter.reading_text(f"{year}, {label}", each))
        for year, each in estimates.items()
    ]
    layers = [curve_layer(label, readings[: len(recorded)], style).with_readings(readings)]
    is_headline = like is trend.headline_estimate
    if ahead:
        assumed = curve_layer("assumed" if is_headline else "", readings[len(recorded) :], _ASSUMED_STYLE)
        layers.append(assumed.with_readings(()))
    if is_headline and trend.request.resamples:
        lower, upper = np.array([(each.lower, each.upper) for each in estimates.values()]).T
        layers.append(interval_band(trend.request, np.array(list(estimates)), lower, upper))
    return layers


def _quantiles_chart(trend: Trend) -> Chart:
    """Chart the series with its median and leading design value as they change over the years."""
    sample, headline = trend.sample, trend.headline_estimate
    pairs = list(zip(sample.years, sample.values, strict=True))
    layers = [points_layer("value", pairs).with_readings(yearly_readings(pairs, sample.series.unit))]
    if headline.exceedance_percent != 50:
        layers += _moving_value_layers(trend, "median", Estimate(50, 2, math.nan), 1)
    layers += _moving_value_layers(trend, estimate_name(headline), headline, 2)
    layers.append(
        answer_layer(trend.year, headline.value, verdict.trend_presenter(trend).value_text(headline), 2)
    )
    y = value_axis(value_title(sample.series), layers)
    return Chart("The series and its moving values", YEAR_AXIS, y, tuple(layers))


def _residual_chart(trend: Trend) -> Chart:
    """Draw the probability plot of the residuals, which are standard Gumbel for a GEV, or else normal."""
    fitted = trend.choice.recommended
    paper = DISTRIBUTIONS["gumbel" if fitted.model.distribution.for_extremes else "normal"]
    positions = 1 - POSITIONS["gringorten"].exceedance(len(fitted.model.terms[YEAR]))
    expected = paper.variate.quantile(positions, NO_SHAPE)
    ranked = np.clip(np.sort(trend.residual_probabilities), 1e-15, 1 - 1e-15)
    actual = paper.variate.quantile(ranked, NO_SHAPE)
    ends = expected[[0, -1]].tolist()
    years = np.array(trend.years)[np.argsort(trend.residual_probabilities)]
    readings = (
        Reading(x, y, f"{year}: residual {number(y, 2)}, against {number(x, 2)} for its rank")
        for year, x, y in zip(years, expected, actual, strict=True)
    )
    points = array_layer("points", "years", expected, actual).with_readings(readings)
    layers = points, Layer("line", "a perfect fit", ends, ends, 1)
    x = Axis(f"Expected {paper.label} variate")
    return Chart("Probability plot of the residuals", x, Axis("Residual"), layers)


def trend_chart_page(trend: Trend) -> Page:
    return _trend_page("Series", trend, verdict.trend_verdict(trend), _quantiles_chart(trend))


def trend_design_values_page(trend: Trend) -> Page:
    sentence = f"{verdict.yearly_value_sentence(trend)} {verdict.lifetime_sentence(trend)}".strip()
    return _trend_page("Design values", trend, sentence, _design_values_table(trend))


def candidate_models_page(trend: Trend) -> Page:
    tables = _models_table(trend), _parameters_table(trend)
    return _trend_page("Models", trend, verdict.change_finding(trend), *tables)


def residual_plot_page(trend: Trend) -> Page:
    model = verdict.describe_model(trend.choice.recommended.structure)
    sentence = f"The years should lie near the line, if the {model} fits."
    return _trend_page("Residuals", trend, sentence, _residual_chart(trend))


def whole_result_page(trend: Trend) -> Page:
    parts = _design_values_table, _quantiles_chart, _models_table, _parameters_table, _residual_chart
    page = _trend_page("Trend", trend, verdict.trend_verdict(trend), *(make(trend) for make in parts))
    return with_title_and_notes(page, trend.sample.series)


def _candidate_model_json(trend: Trend, fitted: ModelFit) -> JsonData:
    structure = fitted.structure
    return {
        "distribution": structure.distribution,
        "location": structure.location,
        # With this, the first three keys still tell every model from the others.
        "scale": ("location",) if structure.proportional else structure.scale,
        "proportional": structure.proportional,
        "log_likelihood": fitted.log_likelihood,
        "parameters": {name: value for name, (value, _) in fitted.coefficients.items()},
        "standard_errors": {name: error for name, (_, error) in fitted.coefficients.items()},
        "p_value": fitted.p_value,
        "adjusted_p_value": fitted.adjusted_p_value,
        "weight": trend.choice.weights.get(fitted, 0.0) if trend.choice.weights else None,
        "recommended": fitted is trend.choice.recommended,
        "estimates": [asdict(each) for each in trend.likeliest_estimates(fitted)],
        "failure": FAILURE_REASONS[fitted.failure] if fitted.failure else None,
    }


def _lifetime_value_json(trend: Trend) -> JsonData | None:
    if trend.lifetime_estimates is None:
        return None
    changing, unchanging = trend.lifetime_estimates
    return {
        "years": len(trend.lifetime_years),
        "risk_percent": trend.settings.risk,
        "value": changing.value,
        "lower": changing.lower,
        "upper": changing.upper,
        "stationary_value": unchanging.value,
    }


def _nil_share_change_json(trend: Trend) -> JsonData | None:
    share = trend.nil_share
    if share.change is None:
        return None
    return {
        "changes": share.is_significant,
        "break_year": share.change.break_year,
        "p_value": share.p_value,
        "percent": 100 * trend.nil_share_in(trend.year),
    }


def trend_json(trend: Trend) -> JsonData:
    covariate = trend.covariate
    return {
        **sample_and_request_json(trend.sample, trend.request),
        "year": trend.year,
        "year_origin": trend.years[0] - 1,
        "covariate_value": trend.terms([trend.year])[covariate.name].item() if covariate else None,
        "break_year": trend.choice.break_year,
        "nil_years": _nil_share_change_json(trend),
        "persistence": trend.choice.recommended.persistence,
        "models": [_candidate_model_json(trend, fitted) for fitted in trend.choice.models],
        "basis": verdict.basis_text(trend),
        "estimates": [asdict(each) for each in trend.estimates],
        "stationary_estimates": [asdict(each) for each in trend.stationary_estimates],
        "lifetime": _lifetime_value_json(trend),
    }
