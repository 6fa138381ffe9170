"""The pages and the JSON of dependable values through the year, and of return levels by season."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, replace

from rainbow_tui.analyses.dependable.compute import WEATHER, DependableResult, estimate_at
from rainbow_tui.analyses.dependable.period_values import PeriodValues
from rainbow_tui.engine.dated.aggregate import describe_statistic
from rainbow_tui.engine.dated.periods import MONTH_NAMES
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import estimate_name, requested_probabilities
from rainbow_tui.engine.messages import decimals_for, join_messages
from rainbow_tui.views.estimates import EstimatePresenter, index_of_nearest, result_tone
from rainbow_tui.views.json_output import JsonData, notices_json, sample_and_request_json
from rainbow_tui.views.page.axes import answer_layer, curve_layer, return_period_axis
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Page,
    Paragraph,
    Reading,
    Table,
    Tick,
)
from rainbow_tui.views.page.numbers import capitalised, number_cell, percent_text, period_text, titled
from rainbow_tui.views.page.tables import FITS_COLUMN, TableRow, fits_cell, table_of
from rainbow_tui.views.yearly.settings_line import record_settings_line

_RAIN_NAMES = {percent: name for name, percent in WEATHER.items()}
# Dry weather has a high ET0, so the names for rain would mislead.
_OTHER_NAMES = dict(zip(WEATHER.values(), ("low", "normal", "high"), strict=True))
_MOST_CURVES = 6
_PERIOD_COLUMN = Column("period", "Period", numeric=False)


def _headings(result: DependableResult) -> list[tuple[str, list[str]]]:
    """Return a column id, and the one or two lines of its heading, for each probability asked."""
    names = _RAIN_NAMES if result.record.quantity == "rain" else _OTHER_NAMES
    request, headings = result.request, []
    for percent in request.exceedance:
        share = f"{percent_text(percent)} %"
        headings.append((f"exceedance_{percent}", [names[percent], share] if percent in names else [share]))
    for period in request.return_periods:
        years = f"{period_text(period)}-yr"
        headings.append((f"return_period_{period}", [years, "low"] if request.tail == "low" else [years]))
    return headings


def _statistic_name(result: DependableResult) -> str:
    return describe_statistic(result.record, result.derivation)


def _presenter_of_each_period(result: DependableResult) -> dict[PeriodValues, EstimatePresenter]:
    values = [each.value for period in result.periods for each in period.estimates]
    # A light rain must not read as none.
    decimals = max(decimals_for(values), int(any(0 < value < 10 for value in values)))
    presenters = {}
    for period in result.periods:
        # A reader compares seasons with each other, and with the year that holds them.
        rows = [
            result.requested_estimates(each)
            for each in (result.periods if result.step == "season" else [period])
        ]
        unit = result.year.series.unit
        presenters[period] = EstimatePresenter(result.request, unit, rows, period.sample.nil, decimals)
    return presenters


def _basis_label(result: DependableResult, period: PeriodValues) -> str:
    """Name what a period's values rest on: its model, or else such as `as observed` or `always dry`."""
    if period.analysis:
        return model_label(period.analysis.model, method=False)
    if period.basis == "always nil":
        return "always dry" if result.record.quantity == "rain" else period.basis
    return "as observed" if period.basis == "observed" else period.basis


def _highest_period(result: DependableResult) -> PeriodValues:
    answered = [period for period in result.periods if period.basis != "too few years"]
    return max(answered, key=lambda period: (estimate_at(period, 50).value, estimate_at(period, 20).value))


def _dependable_verdict(result: DependableResult) -> str:
    """State the values of the wettest period, or of every season, and how many periods were fitted."""
    presenters = _presenter_of_each_period(result)
    answered = [period for period in result.periods if period.basis != "too few years"]
    if result.step == "season":
        index = index_of_nearest([period for _, period in requested_probabilities(result.request)], 100)
        pairs = [(period, result.requested_estimates(period)[index]) for period in answered]
        values = ", ".join(f"{period.label} {presenters[period].value_text(each)}" for period, each in pairs)
        lead = f"The {estimate_name(pairs[0][1])} of the {_statistic_name(result)}: {values}."
    else:
        top = _highest_period(result)
        low, middle, high = (
            presenters[top].value_text(estimate_at(top, percent)) for percent in WEATHER.values()
        )
        superlative = "wettest" if result.record.quantity == "rain" else "highest"
        lead = (
            f"The {superlative} {result.step} is {top.label}: {low} in four years of five, {middle} in one "
            f"of two, {high} in one of five."
        )
    counts = Counter(
        _basis_label(result, period) if period.fits is None else "fitted" if period.fits else "fitted poorly"
        for period in result.periods
    )
    return f"{lead} Periods: {', '.join(f'{n} {what}' for what, n in counts.most_common())}."


def dependable_table(result: DependableResult, *, with_limits: bool = False) -> Table:
    """Tabulate the values of each part of the year with its model, and with their limits if asked."""
    rows, notes = [], []
    for period, values, limits in _value_and_limit_cells(result):
        row = {_PERIOD_COLUMN: Cell(period.label)} | values
        row[Column("model", "Model", numeric=False)] = Cell(_basis_label(result, period))
        row[FITS_COLUMN] = fits_cell(period.fits, bool(result.request.resamples))
        row[Column("years", "Years", optional=True)] = number_cell(period.sample.n, 0)
        row[Column("nil_years", "Nil\nyears", optional=True)] = number_cell(period.sample.nil_count, 0)
        rows.append(row | limits if with_limits else row)
    if result.request.exceedance:
        notes.append("Percentages are of the years in which the value is exceeded.")
    if any(period.basis == "observed" for period in result.periods):
        notes.append("As observed: too few different values above nil for a model, so read from the ranks.")
    title = titled(capitalised(f"{_statistic_name(result)} by {result.step}"), result.year.series.unit)
    return table_of("values", title, rows, *notes)


def _value_and_limit_cells(result: DependableResult) -> Iterator[tuple[PeriodValues, TableRow, TableRow]]:
    """Yield each period with the cells of its values, and those of their lower and upper limits."""
    for period, presenter in _presenter_of_each_period(result).items():
        values, limits = {}, {}
        for (id, lines), estimate in zip(_headings(result), result.requested_estimates(period), strict=True):
            short, full = capitalised(lines[0]), capitalised(" ".join(lines))
            column = Column(id, capitalised("\n".join(lines)), export=titled(full, presenter.unit))
            cell, *ends = presenter.cells(estimate)
            values[column] = replace(cell, value=result.reliable_value(estimate)) if estimate.nil else cell
            for end, limit in zip(("lower", "upper"), ends, strict=True):
                limits[
                    Column(f"{id}_{end}", f"{short}\n{end}", export=f"{full} {end}", unit=presenter.unit)
                ] = limit
        yield period, values, limits


def limits_block(result: DependableResult) -> Block:
    """Tabulate the confidence limits of every part of the year, or say that there are none."""
    if not result.request.resamples:
        return Paragraph("There are no intervals, as no resamples were asked for.")
    rows = [{_PERIOD_COLUMN: Cell(each.label)} | limits for each, _, limits in _value_and_limit_cells(result)]
    level = f"{result.request.confidence:g} %"
    note = f"The limits hold the true value with {level} confidence."
    return table_of("intervals", titled(f"{level} intervals", result.year.series.unit), rows, note)


def dependable_chart(result: DependableResult) -> Chart:
    """Draw the values through the year, or the return levels of each season."""
    presenters = _presenter_of_each_period(result)
    y = Axis(titled(capitalised(_statistic_name(result)), result.year.series.unit))
    names = [" ".join(lines) for _, lines in _headings(result)]

    def reading(x: float, period: PeriodValues, index: int) -> Reading:
        estimate = result.requested_estimates(period)[index]
        text = presenters[period].reading_text(f"{period.label}, {names[index]}", estimate)
        return Reading(x, result.reliable_value(estimate), text)

    probabilities = requested_probabilities(result.request)
    if result.step == "season" and len(probabilities) > 1:
        logs = [math.log10(years) for _, years in probabilities]
        layers = [
            curve_layer(
                period.label, sorted(reading(x, period, index) for index, x in enumerate(logs)), style
            )
            for style, period in enumerate(result.periods)
        ]
        return Chart("Return levels by season", return_period_axis(10 ** max(logs)), y, tuple(layers))
    layers = [
        curve_layer(name, [reading(x, period, style) for x, period in enumerate(result.periods)], style)
        for style, name in enumerate(names[:_MOST_CURVES])
    ]
    percents = [percent for percent, _ in probabilities[:_MOST_CURVES]]
    if result.step != "season" and WEATHER["dry"] in percents:
        top, style = _highest_period(result), percents.index(WEATHER["dry"])
        label = presenters[top].value_text(estimate_at(top, WEATHER["dry"]))
        layers.append(answer_layer(*reading(result.periods.index(top), top, style)[:2], label, style))
    labels = [period.label for period in result.periods]
    if result.step != "season":
        labels = [MONTH_NAMES[month - 1][:3] for month in result.first_months]
    ticks = tuple(Tick(labels.index(label), label) for label in dict.fromkeys(labels))
    x = Axis(capitalised(result.step), ticks, (-0.5, len(labels) - 0.5))
    return Chart(f"Dependable values by {result.step}", x, y, tuple(layers))


def dependable_page(title: str, result: DependableResult, *blocks: Block) -> Page:
    """Build a page of these blocks under the verdict, settings and warnings of the result."""
    line = record_settings_line(result.year, f"{_statistic_name(result)} by {result.step}")
    tone = result_tone(result.warnings)
    return Page(title, _dependable_verdict(result), tone, blocks, line, result.warnings)


def whole_result_page(result: DependableResult) -> Page:
    models = dict.fromkeys(model_label(each.analysis.model) for each in result.periods if each.analysis)
    how = "Models, chosen period by period" if result.automatic else "Model"
    method = f"{how}: {'; '.join(models)}. Nil years enter as a share. " if models else ""
    notes = Paragraph(method + join_messages(" ", result.record.notes), result.record.notes)
    blocks = dependable_table(result), dependable_chart(result), limits_block(result), notes
    return dependable_page(result.record.name or "Dependable values", result, *blocks)


def dependable_json(result: DependableResult) -> JsonData:
    def period_json(period: PeriodValues) -> JsonData:
        analysis = period.analysis
        return {
            "label": period.label,
            **{name: result.reliable_value(estimate_at(period, each)) for name, each in WEATHER.items()},
            "n": period.sample.n,
            "nil_count": period.sample.nil_count,
            "basis": period.basis,
            "model": asdict(analysis.model) if analysis else None,
            "parameters": analysis.fit.parameters if analysis else {},
            "fits": period.fits,
            "failure": period.failure or None,
            "estimates": [asdict(each) for each in result.requested_estimates(period)],
            **notices_json(analysis.model_warnings if analysis else ()),
        }

    return {
        **sample_and_request_json(result.year, result.request),
        "description": result.record.name,
        "notes": result.record.notes,
        "step": result.step,
        "periods": [period_json(period) for period in result.periods],
    }
