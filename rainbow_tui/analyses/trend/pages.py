"""The pages of a trend analysis, and its JSON."""

from dataclasses import asdict

from rainbow_tui.analyses.trend import verdict as words
from rainbow_tui.analyses.trend.candidates import FAILURES, Fitted
from rainbow_tui.analyses.trend.charts import moving_chart, residual_chart
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.notices import trend_notices
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.views.frequency.application_pages import tone_for
from rainbow_tui.views.frequency.side_by_side import mark_cells, probability_cells, value_cells
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, decimals_for, number_cell, p_value_cell, readable
from rainbow_tui.views.page.tables import NOTE_COLUMN, table_of
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance

_STACKED_NAMES = {"common": "{} %\nvalue", "high": "{}-year\nvalue", "low": "{}-year\nlow"}


def _page(title: str, trend: Trend, sentence: str, *blocks: Block) -> Page:
    warnings = trend_notices(trend)
    return Page(title, sentence, tone_for(warnings), blocks, in_force(trend.sample), warnings)


def values_table(trend: Trend) -> Table:
    request, unit, nil = trend.request, trend.sample.series.unit, trend.sample.nil
    rows = [
        probability_cells(changing)
        | value_cells("changing", f"In {trend.year}", unit, changing, request, nil)
        | value_cells("unchanging", "Unchanging", unit, unchanging, request, nil)
        | mark_cells(changing, trend.estimates)
        for changing, unchanging in zip(trend.estimates, trend.stationary, strict=True)
    ]
    note = "Unchanging: the design values of the whole record."
    if any(each.extrapolated for each in trend.estimates):
        note += " * Rarer than once in twice the record."
    return table_of("values", f"Design values for {words.when(trend)}", rows, note, words.basis(trend))


def _model_note(trend: Trend, fitted: Fitted) -> str:
    if fitted is trend.choice.recommended:
        return "recommended"
    if (weight := round(100 * trend.choice.weights.get(fitted, 0))) > 0:
        return f"weight {weight} %"
    return "no fit" if fitted.failure else ""


def _models_notes(trend: Trend) -> list[str]:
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


def models_table(trend: Trend) -> Table:
    row = trend.estimates.index(trend.headline)
    value_column = Column("value", estimate_name(trend.headline, _STACKED_NAMES), optional=True)

    def cells(fitted: Fitted) -> dict[Column, Cell]:
        form, estimates = fitted.form, trend.likeliest_estimates(fitted)
        value = estimates[row].value if estimates else None
        scale = "pro rata" if form.proportional else "yes" if form.scale else None
        return {
            Column("model", "Model", numeric=False): Cell(fitted.model.distribution.label),
            Column("location", "Location\nfollows", numeric=False): Cell(", ".join(form.location))
            if form.location
            else NO_VALUE_CELL,
            Column("scale", "Scale\ntoo", numeric=False): Cell(scale) if scale else NO_VALUE_CELL,
            Column("log_likelihood", "Log\nlik.", export="Log-likelihood"): number_cell(
                fitted.log_likelihood if fitted.peak else None, 2
            ),
            Column("p_value", "p"): p_value_cell(fitted.p_value),
            value_column: number_cell(value, decimals_for(trend.sample.values)),
            NOTE_COLUMN: Cell(_model_note(trend, fitted)),
        }

    # An average has more rows than a small screen, so those that make the answer come first.
    models = sorted(trend.choice.models, key=lambda fitted: -trend.choice.weights.get(fitted, 0))
    return table_of(
        "models",
        "Models, by maximum likelihood",
        [cells(fitted) for fitted in models],
        *_models_notes(trend),
    )


def parameters_table(trend: Trend) -> Table:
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
    return table_of("parameters", f"Parameters of the {words.form_label(fitted.form)}", rows, note)


def series_page(trend: Trend) -> Page:
    return _page("Series", trend, words.verdict(trend), moving_chart(trend))


def values_page(trend: Trend) -> Page:
    sentence = f"{words.value_sentence(trend)} {words.life_sentence(trend)}".strip()
    return _page("Design values", trend, sentence, values_table(trend))


def models_page(trend: Trend) -> Page:
    return _page("Models", trend, words.finding(trend), models_table(trend), parameters_table(trend))


def residuals_page(trend: Trend) -> Page:
    sentence = (
        f"The years should lie near the line, if the {words.form_label(trend.choice.recommended.form)} fits."
    )
    return _page("Residuals", trend, sentence, residual_chart(trend))


def whole_page(trend: Trend) -> Page:
    series = trend.sample.series
    pages = (page(trend) for page in (values_page, series_page, models_page, residuals_page))
    blocks = [block for page in pages for block in page.blocks]
    return _page(
        readable(series.description) or "Trend", trend, words.verdict(trend), *blocks, *provenance(series)
    )


def _model_data(trend: Trend, fitted: Fitted) -> JsonData:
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


def _life_data(trend: Trend) -> JsonData | None:
    if trend.over_life is None:
        return None
    found, unchanging = trend.over_life
    return {
        "years": len(trend.life),
        "risk_percent": trend.outlook.risk,
        "value": found.value,
        "lower": found.lower,
        "upper": found.upper,
        "stationary_value": unchanging.value,
    }


def _nil_data(trend: Trend) -> JsonData | None:
    found = trend.nil_share
    if found.change is None:
        return None
    return {
        "changes": found.supported,
        "break_year": found.change.break_year,
        "p_value": found.p_value,
        "percent": 100 * trend.nil_share_in(trend.year),
    }


def trend_data(trend: Trend) -> JsonData:
    covariate = trend.covariate
    return (
        sample_data(trend.sample)
        | request_data(trend.request)
        | {
            "year": trend.year,
            "year_origin": trend.years[0] - 1,
            "covariate_value": trend.terms([trend.year])[covariate.name].item() if covariate else None,
            "break_year": trend.choice.break_year,
            "nil_years": _nil_data(trend),
            "persistence": trend.choice.recommended.persistence,
            "models": [_model_data(trend, fitted) for fitted in trend.choice.models],
            "basis": words.basis(trend),
            "estimates": [asdict(each) for each in trend.estimates],
            "stationary_estimates": [asdict(each) for each in trend.stationary],
            "lifetime": _life_data(trend),
        }
    )
