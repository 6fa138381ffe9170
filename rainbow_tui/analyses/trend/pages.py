"""The pages of a trend analysis, and its JSON."""

import re
from dataclasses import asdict

from rainbow_tui.analyses.trend import verdict
from rainbow_tui.analyses.trend.charts import quantiles_chart, residual_chart
from rainbow_tui.analyses.trend.compute import Trend
from rainbow_tui.analyses.trend.compute_candidates import FAILURE_REASONS, ModelFit
from rainbow_tui.analyses.trend.notices import trend_notices
from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.views.estimates import estimate_rows, extrapolation_note, limits_note, result_tone
from rainbow_tui.views.frequency.fitted_model import parameter_label
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number_cell, p_value_cell
from rainbow_tui.views.page.tables import NOTE_COLUMN, TableRow, table_of
from rainbow_tui.views.yearly.series import with_title_and_notes
from rainbow_tui.views.yearly.settings_line import settings_line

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


def trend_chart_page(trend: Trend) -> Page:
    return _trend_page("Series", trend, verdict.trend_verdict(trend), quantiles_chart(trend))


def trend_design_values_page(trend: Trend) -> Page:
    sentence = f"{verdict.yearly_value_sentence(trend)} {verdict.lifetime_sentence(trend)}".strip()
    return _trend_page("Design values", trend, sentence, _design_values_table(trend))


def candidate_models_page(trend: Trend) -> Page:
    tables = _models_table(trend), _parameters_table(trend)
    return _trend_page("Models", trend, verdict.change_finding(trend), *tables)


def residual_plot_page(trend: Trend) -> Page:
    model = verdict.describe_model(trend.choice.recommended.structure)
    sentence = f"The years should lie near the line, if the {model} fits."
    return _trend_page("Residuals", trend, sentence, residual_chart(trend))


def whole_result_page(trend: Trend) -> Page:
    parts = _design_values_table, quantiles_chart, _models_table, _parameters_table, residual_chart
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
