"""The pages of a trend analysis, and its JSON."""

from dataclasses import asdict

from rainbow_tui.engine.frequency.estimates import estimate_name
from rainbow_tui.engine.trend.analysis import Trend
from rainbow_tui.engine.trend.choice import Fitted
from rainbow_tui.views.applications.beside import mark_cells, probability_cells, value_cells
from rainbow_tui.views.applications.shared import tone_for
from rainbow_tui.views.json_output import Data, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import decimals_for, number_cell, p_value_cell, readable
from rainbow_tui.views.page.tables import table_of
from rainbow_tui.views.trend import verdict as words
from rainbow_tui.views.trend.charts import moving_chart, residual_chart
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance


def _page(title: str, trend: Trend, sentence: str, *blocks: Block) -> Page:
    warnings = words.warnings(trend)
    return Page(title, sentence, tone_for(warnings), blocks, in_force(trend.sample), warnings)


def values_table(trend: Trend) -> Table:
    request, unit, nil = trend.request, trend.sample.series.unit, trend.sample.nil
    rows = [
        probability_cells(changing)
        | value_cells(f"In {trend.year}", unit, changing, request, nil)
        | value_cells("Unchanging", unit, unchanging, request, nil)
        | mark_cells(changing, trend.estimates)
        for changing, unchanging in zip(trend.estimates, trend.stationary, strict=True)
    ]
    marked = " * Rarer than once in twice the record." * any(each.extrapolated for each in trend.estimates)
    note = f"Unchanging: the design values of the whole record.{marked}"
    return table_of(f"Design values for {words.when(trend)}", rows, note, words.basis(trend))


def models_table(trend: Trend) -> Table:
    row = trend.estimates.index(trend.headline)

    def cells(fitted: Fitted) -> dict[Column, Cell]:
        form, estimates = fitted.form, trend.likeliest_estimates(fitted)
        note = "recommended" if fitted is trend.choice.recommended else "no fit" if fitted.failure else ""
        value = estimates[row].value if estimates else None
        return {
            Column("Model", numeric=False): Cell(fitted.model.distribution.label),
            Column("Location\nfollows", numeric=False): Cell(", ".join(form.location) or "-"),
            Column("Scale\ntoo", numeric=False): Cell("yes" if form.scale else "-"),
            Column("Log\nlik.", export="Log-likelihood"): number_cell(
                fitted.log_likelihood if fitted.peak else None, 2
            ),
            Column("p"): p_value_cell(fitted.p_value),
            Column(estimate_name(trend.headline).replace(" value", "\nvalue"), optional=True): number_cell(
                value, decimals_for(trend.sample.values)
            ),
            Column("", numeric=False, export="Note"): Cell(note),
        }

    return table_of(
        "Models, by maximum likelihood",
        [cells(fitted) for fitted in trend.choice.models],
        f"p: the likelihood-ratio test against the best model one step simpler. Values are for {trend.year}.",
        "The answer itself also allows for the uncertain shape, so it differs from its row."
        * (trend.by_design or trend.uses_prior),
    )


def parameters_table(trend: Trend) -> Table:
    fitted = trend.choice.recommended
    rows = [
        {
            Column("Parameter", numeric=False): Cell(name),
            Column("Estimate"): number_cell(value),
            Column("Standard error"): number_cell(float(f"{error:.2g}")),
        }
        for name, (value, error) in fitted.coefficients.items()
    ]
    logs = " They describe the natural logarithm of the values." * fitted.model.distribution.logarithmic
    note = f"Time is the year less {trend.years[0] - 1}.{logs}"
    return table_of(f"Parameters of the {words.form_label(fitted.form)}", rows, note)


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


def _model_data(trend: Trend, fitted: Fitted) -> Data:
    return asdict(fitted.form) | {
        "log_likelihood": fitted.log_likelihood,
        "parameters": {name: value for name, (value, _) in fitted.coefficients.items()},
        "standard_errors": {name: error for name, (_, error) in fitted.coefficients.items()},
        "p_value": fitted.p_value,
        "recommended": fitted is trend.choice.recommended,
        "estimates": [asdict(each) for each in trend.likeliest_estimates(fitted)],
        "failure": fitted.failure,
    }


def _life_data(trend: Trend) -> Data | None:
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


def trend_data(trend: Trend) -> Data:
    covariate = trend.covariate
    return (
        sample_data(trend.sample)
        | request_data(trend.request)
        | {
            "year": trend.year,
            "year_origin": trend.years[0] - 1,
            "covariate_value": trend.terms([trend.year])[covariate.name].item() if covariate else None,
            "break_year": trend.choice.break_year,
            "models": [_model_data(trend, fitted) for fitted in trend.choice.models],
            "basis": words.basis(trend),
            "estimates": [asdict(each) for each in trend.estimates],
            "stationary_estimates": [asdict(each) for each in trend.stationary],
            "lifetime": _life_data(trend),
            "warnings": words.warnings(trend),
        }
    )
