"""The pages of a trend analysis, and its JSON."""

from dataclasses import asdict

from rainbow_tui.analyses.trend import verdict as words
from rainbow_tui.analyses.trend.candidates import FAILURES, Fitted
from rainbow_tui.analyses.trend.charts import moving_quantiles_chart, residual_chart
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.notices import trend_notices
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.views.estimates import extrapolation_mark, extrapolation_note, result_tone
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, decimals_for, number_cell, p_value_cell
from rainbow_tui.views.page.tables import NOTE_COLUMN, TableRow, probability_cells, table_of
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import with_title_and_notes

_STACKED_NAMES = {"common": "{} %\nvalue", "high": "{}-year\nvalue", "low": "{}-year\nlow"}


def _trend_page(title: str, trend: Trend, sentence: str, *blocks: Block) -> Page:
    warnings = trend_notices(trend)
    return Page(title, sentence, result_tone(warnings), blocks, in_force(trend.sample), warnings)


def _design_values_table(trend: Trend) -> Table:
    """Tabulate the design values of the stated year beside those of an unchanging record."""
    presenter = words.trend_presenter(trend)
    rows = [
        probability_cells(changing.exceedance_percent, changing.return_period)
        | presenter.named_cells("changing", f"In {trend.year}", changing)
        | presenter.named_cells("unchanging", "Unchanging", unchanging)
        | extrapolation_mark(changing, trend.estimates)
        for changing, unchanging in zip(trend.estimates, trend.stationary, strict=True)
    ]
    note = (
        f"Unchanging: the design values of the whole record. {extrapolation_note(trend.estimates)}".rstrip()
    )
    return table_of(
        "values", f"Design values for {words.stated_year_text(trend)}", rows, note, words.basis_text(trend)
    )


def _model_role(trend: Trend, fitted: Fitted) -> str:
    """Say what part a model has in the answer: `recommended`, its weight, `no fit` or none."""
    if fitted is trend.choice.recommended:
        return "recommended"
    if (weight := round(100 * trend.choice.weights.get(fitted, 0))) > 0:
        return f"weight {weight} %"
    return "no fit" if fitted.failure else ""


def _models_footnotes(trend: Trend) -> list[str]:
    notes = [
        f"p: the likelihood-ratio test against the best model one step simpler. Values are for {trend.year}."
    ]
    if any(each.form.proportional for each in trend.choice.models):
        notes.append("Pro rata: the scale keeps its ratio to the location, as in a log-normal.")
    if trend.choice.weights:
        notes.append("The answer itself is a weighted mean of several models, so it differs from its row.")
    elif trend.ensemble.design_weight or trend.ensemble.prior_weight:
        notes.append("The answer itself also allows for the uncertain shape, so it differs from its row.")
    return notes


def _models_table(trend: Trend) -> Table:
    """Tabulate the candidate models of change, with their likelihoods, tests and values."""
    row = trend.estimates.index(trend.headline)
    value_column = Column("value", estimate_name(trend.headline, _STACKED_NAMES), optional=True)

    def cells(fitted: Fitted) -> TableRow:
        form, estimates = fitted.form, trend.likeliest_estimates(fitted)
        value = estimates[row].value if estimates else None
        scale = "pro rata" if form.proportional else "yes" if form.scale else None
        location = Cell(", ".join(form.location)) if form.location else NO_VALUE_CELL
        likelihood = fitted.log_likelihood if fitted.peak else None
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
    return table_of(
        "models", "Models, by maximum likelihood", list(map(cells, models)), *_models_footnotes(trend)
    )


def _parameters_table(trend: Trend) -> Table:
    """Tabulate the recommended model's parameters with their standard errors."""
    fitted = trend.choice.recommended
    rows = [
        {
            Column("parameter", "Parameter", numeric=False): Cell(name),
            Column("estimate", "Estimate"): number_cell(value),
            Column("standard_error", "Standard error"): number_cell(float(f"{error:.2g}")),
        }
        for name, (value, error) in fitted.coefficients.items()
    ]
    note = f"Time is the year less {trend.years[0] - 1}."
    if fitted.model.distribution.logarithmic:
        note += " They describe the natural logarithm of the values."
    return table_of("parameters", f"Parameters of the {words.describe_model(fitted.form)}", rows, note)


def series_page(trend: Trend) -> Page:
    """Build the page that charts the series with its moving quantiles."""
    return _trend_page("Series", trend, words.trend_verdict(trend), moving_quantiles_chart(trend))


def values_page(trend: Trend) -> Page:
    """Build the page that tabulates the design values with and without the change."""
    sentence = f"{words.yearly_value_sentence(trend)} {words.lifetime_sentence(trend)}".strip()
    return _trend_page("Design values", trend, sentence, _design_values_table(trend))


def models_page(trend: Trend) -> Page:
    """Build the page that tabulates the candidate models and the recommended one's parameters."""
    return _trend_page(
        "Models", trend, words.change_finding(trend), _models_table(trend), _parameters_table(trend)
    )


def residuals_page(trend: Trend) -> Page:
    """Build the page of the probability plot of the residuals."""
    model = words.describe_model(trend.choice.recommended.form)
    verdict = f"The years should lie near the line, if the {model} fits."
    return _trend_page("Residuals", trend, verdict, residual_chart(trend))


def whole_page(trend: Trend) -> Page:
    """Build the one page that holds a trend analysis, for text and reports."""
    parts = _design_values_table, moving_quantiles_chart, _models_table, _parameters_table, residual_chart
    page = _trend_page("Trend", trend, words.trend_verdict(trend), *(make(trend) for make in parts))
    return with_title_and_notes(page, trend.sample.series)


def _candidate_model_data(trend: Trend, fitted: Fitted) -> JsonData:
    """Return the JSON of one candidate model of change."""
    form = fitted.form
    return {
        "distribution": form.distribution,
        "location": form.location,
        # So that these three keys still tell every model from the others.
        "scale": ("location",) if form.proportional else form.scale,
        "proportional": form.proportional,
        "log_likelihood": fitted.log_likelihood,
        "parameters": {name: value for name, (value, _) in fitted.coefficients.items()},
        "standard_errors": {name: error for name, (_, error) in fitted.coefficients.items()},
        "p_value": fitted.p_value,
        "adjusted_p_value": fitted.adjusted_p_value,
        "weight": trend.choice.weights.get(fitted, 0.0) if trend.choice.weights else None,
        "recommended": fitted is trend.choice.recommended,
        "estimates": [asdict(each) for each in trend.likeliest_estimates(fitted)],
        "failure": FAILURES[fitted.failure] if fitted.failure else None,
    }


def _lifetime_data(trend: Trend) -> JsonData | None:
    """Return the JSON of the value over a project's life, if a lifetime was given."""
    if trend.over_life is None:
        return None
    changing, unchanging = trend.over_life
    return {
        "years": len(trend.life),
        "risk_percent": trend.outlook.risk,
        "value": changing.value,
        "lower": changing.lower,
        "upper": changing.upper,
        "stationary_value": unchanging.value,
    }


def _nil_share_data(trend: Trend) -> JsonData | None:
    """Return the JSON of the change in the share of nil years, if that was tested."""
    share = trend.nil_share
    if share.change is None:
        return None
    return {
        "changes": share.supported,
        "break_year": share.change.break_year,
        "p_value": share.p_value,
        "percent": 100 * trend.nil_share_in(trend.year),
    }


def trend_data(trend: Trend) -> JsonData:
    """Return the JSON of a trend analysis."""
    covariate = trend.covariate
    return {
        **sample_data(trend.sample),
        **request_data(trend.request),
        "year": trend.year,
        "year_origin": trend.years[0] - 1,
        "covariate_value": trend.terms([trend.year])[covariate.name].item() if covariate else None,
        "break_year": trend.choice.break_year,
        "nil_years": _nil_share_data(trend),
        "persistence": trend.choice.recommended.persistence,
        "models": [_candidate_model_data(trend, fitted) for fitted in trend.choice.models],
        "basis": words.basis_text(trend),
        "estimates": [asdict(each) for each in trend.estimates],
        "stationary_estimates": [asdict(each) for each in trend.stationary],
        "lifetime": _lifetime_data(trend),
    }
