"""Dependable values through the year, and return levels by season."""

import math
from collections import Counter
from dataclasses import asdict
from typing import NamedTuple

import numpy as np

from rainbow_tui.analyses.dependable.compute import WEATHER, Dependable, at
from rainbow_tui.analyses.dependable.period_values import PeriodValues
from rainbow_tui.engine.dated.aggregate import STATISTIC_NAMES, statistic_for
from rainbow_tui.engine.dated.periods import MONTH_NAMES, duration_label, step_label
from rainbow_tui.engine.frequency.choices import model_label
from rainbow_tui.engine.frequency.estimates import Estimate, estimate_name, probabilities
from rainbow_tui.engine.messages import joined
from rainbow_tui.views.frequency.application_pages import (
    as_one_page,
    fit_cell,
    nearest,
    tone_for,
    years_in_force,
)
from rainbow_tui.views.frequency.estimates import is_nil, value_cell
from rainbow_tui.views.json_output import JsonData, notices_data, request_data, sample_data
from rainbow_tui.views.page.axes import array_layer, return_period_axis
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Page, Paragraph, Table, Tick
from rainbow_tui.views.page.numbers import (
    capitalised,
    decimals_for,
    number_cell,
    percent_text,
    period_text,
    titled,
    with_unit,
)
from rainbow_tui.views.page.tables import table_of

_RAIN_NAMES = {percent: name for name, percent in WEATHER.items()}
# Dry weather has a high ET0, so the names for rain would mislead.
_OTHER_NAMES = dict(zip(WEATHER.values(), ("low", "normal", "high"), strict=True))
_MOST_CURVES = 6


class _Probability(NamedTuple):
    """One of the probabilities asked, as it heads a column."""

    id: str
    name: str
    detail: str = ""

    def title(self, separator: str) -> str:
        return separator.join(filter(None, (self.name, self.detail)))


def _probabilities(result: Dependable) -> list[_Probability]:
    names = _RAIN_NAMES if result.record.quantity == "rain" else _OTHER_NAMES
    request, found = result.request, []
    for percent in request.exceedance:
        id, share = f"exceedance_{percent}", f"{percent_text(percent)} %"
        found.append(_Probability(id, names[percent], share) if percent in names else _Probability(id, share))
    low = "low" if request.tail == "low" else ""
    return found + [
        _Probability(f"return_period_{period}", f"{period_text(period)}-yr", low)
        for period in request.return_periods
    ]


def _statistic(result: Dependable) -> str:
    """Name what is taken from each period, as `total` or `3-day maximum`."""
    statistic = statistic_for(result.record, result.derivation)
    if statistic not in ("max", "min"):
        return STATISTIC_NAMES[statistic]
    length = result.derivation.duration or result.record.step
    window = duration_label(length) if isinstance(length, int) else step_label(length)
    return f"{window} {STATISTIC_NAMES[statistic]}"


def _decimals(result: Dependable) -> int:
    """Enough that a light rain does not read as none."""
    values = [each.value for period in result.periods for each in period.estimates]
    return max(decimals_for(values), int(any(0 < value < 10 for value in values)))


def _cell(period: PeriodValues, value: float | None, decimals: int) -> Cell:
    unknown = value is None or math.isnan(value)
    return number_cell(None) if unknown else value_cell(value, period.sample.nil, decimals)


def _basis(result: Dependable, period: PeriodValues) -> str:
    if period.analysis:
        return model_label(period.analysis.model, method=False)
    if period.basis == "always nil":
        return "always dry" if result.record.quantity == "rain" else period.basis
    return "as observed" if period.basis == "observed" else period.basis


def verdict(result: Dependable) -> str:
    decimals, unit = _decimals(result), result.year.series.unit

    def amount(period: PeriodValues, estimate: Estimate) -> str:
        text = _cell(period, estimate.value, decimals).text
        unitless = math.isnan(estimate.value) or is_nil(estimate.value, period.sample.nil)
        return text if unitless else with_unit(text, unit)

    answered = [period for period in result.periods if period.basis != "too few years"]
    if result.step == "season":
        index = nearest([period for _, period in probabilities(result.request)], 100)
        pairs = [(period, result.asked(period)[index]) for period in answered]
        values = ", ".join(f"{period.label} {amount(period, each)}" for period, each in pairs)
        opening = f"The {estimate_name(pairs[0][1])} of the {_statistic(result)}: {values}."
    else:
        top = max(answered, key=lambda period: (at(period, 50).value, at(period, 20).value))
        low, middle, high = (amount(top, at(top, percent)) for percent in WEATHER.values())
        superlative = "wettest" if result.record.quantity == "rain" else "highest"
        opening = (
            f"The {superlative} {result.step} is {top.label}: {low} in four years of five, {middle} in one "
            f"of two, {high} in one of five."
        )
    counts = Counter(
        _basis(result, period) if period.fits is None else "fitted" if period.fits else "fitted poorly"
        for period in result.periods
    )
    return f"{opening} Periods: {', '.join(f'{n} {what}' for what, n in counts.most_common())}."


def values_table(result: Dependable, *, limits: bool = False) -> Table:
    decimals, unit = _decimals(result), result.year.series.unit

    def row(period: PeriodValues) -> dict[Column, Cell]:
        cells = {Column("period", "Period", numeric=False): Cell(period.label)}
        for asked, estimate in zip(_probabilities(result), result.asked(period), strict=True):
            export = titled(capitalised(asked.title(" ")), unit)
            column = Column(asked.id, capitalised(asked.title("\n")), export=export)
            cells[column] = _cell(period, result.usable(estimate), decimals)
        cells[Column("model", "Model", numeric=False)] = Cell(_basis(result, period))
        cells[Column("fits", "Fits", numeric=False)] = fit_cell(period.fits, bool(result.request.resamples))
        cells[Column("years", "Years", optional=True)] = number_cell(period.sample.n, 0)
        cells[Column("nil_years", "Nil\nyears", optional=True)] = number_cell(period.sample.nil_count, 0)
        return cells | (_limit_cells(result, period, decimals) if limits else {})

    observed = any(period.basis == "observed" for period in result.periods)
    return table_of(
        "values",
        titled(capitalised(f"{_statistic(result)} by {result.step}"), unit),
        [row(period) for period in result.periods],
        "Percentages are of the years in which the value is exceeded." * bool(result.request.exceedance),
        "As observed: too few different values above nil for a model, so read from the ranks." * observed,
    )


def _limit_cells(result: Dependable, period: PeriodValues, decimals: int) -> dict[Column, Cell]:
    cells = {}
    for asked, estimate in zip(_probabilities(result), result.asked(period), strict=True):
        short, full = capitalised(asked.name), capitalised(asked.title(" "))
        for end, limit in (("lower", estimate.lower), ("upper", estimate.upper)):
            column = Column(f"{asked.id}_{end}", f"{short}\n{end}", export=f"{full} {end}")
            cells[column] = _cell(period, limit, decimals)
    return cells


def limits_table(result: Dependable) -> Table:
    decimals = _decimals(result)
    rows = [
        {Column("period", "Period", numeric=False): Cell(period.label)}
        | _limit_cells(result, period, decimals)
        for period in result.periods
    ]
    level = f"{result.request.confidence:g} %"
    note = f"The limits hold the true value with {level} confidence."
    return table_of("intervals", titled(f"{level} intervals", result.year.series.unit), rows, note)


def chart(result: Dependable) -> Chart:
    values = np.array([[*map(result.usable, result.asked(period))] for period in result.periods])
    y = Axis(titled(capitalised(_statistic(result)), result.year.series.unit))
    labels = [period.label for period in result.periods]
    periods = np.array([period for _, period in probabilities(result.request)])
    if result.step == "season" and len(periods) > 1:
        order = np.argsort(periods)
        layers = tuple(
            array_layer("line", label, np.log10(periods[order]), row[order], style)
            for style, (label, row) in enumerate(zip(labels, values, strict=True))
        )
        return Chart("Return levels by season", return_period_axis(periods.max()), y, layers)
    places = np.arange(len(labels))
    layers = tuple(
        array_layer("line" if len(labels) > 1 else "points", asked.title(" "), places, column, style)
        for style, (asked, column) in enumerate(
            zip(_probabilities(result)[:_MOST_CURVES], values.T, strict=False)
        )
    )
    if result.step != "season":
        labels = [MONTH_NAMES[month - 1] for month in result.first_months]
    ticks = tuple(Tick(labels.index(label), label) for label in dict.fromkeys(labels))
    x = Axis(capitalised(result.step), ticks, (-0.5, len(labels) - 0.5))
    return Chart(f"Dependable values by {result.step}", x, y, layers)


def _page(title: str, result: Dependable, *blocks: Block) -> Page:
    line = years_in_force(result.year, f"{_statistic(result)} by {result.step}")
    return Page(title, verdict(result), tone_for(result.warnings), blocks, line, result.warnings)


def chart_page(result: Dependable) -> Page:
    return _page("Dependable values", result, chart(result))


def table_page(result: Dependable) -> Page:
    return _page("Values", result, values_table(result))


def limits_page(result: Dependable) -> Page:
    off = Paragraph("There are no intervals, as no resamples were asked for.")
    return _page("Intervals", result, limits_table(result) if result.request.resamples else off)


def whole_page(result: Dependable) -> Page:
    models = dict.fromkeys(model_label(each.analysis.model) for each in result.periods if each.analysis)
    how = "Models, chosen period by period" if result.automatic else "Model"
    method = f"{how}: {'; '.join(models)}. Nil years enter as a share. " * bool(models)
    notes = Paragraph(method + joined(" ", result.record.notes), result.record.notes)
    head = _page(result.record.name or "Dependable values", result)
    return as_one_page(
        [head, table_page(result), chart_page(result), limits_page(result), _page("", result, notes)]
    )


def dependable_data(result: Dependable) -> JsonData:
    def period_data(period: PeriodValues) -> JsonData:
        analysis = period.analysis
        return {
            "label": period.label,
            **{name: result.usable(at(period, percent)) for name, percent in WEATHER.items()},
            "n": period.sample.n,
            "nil_count": period.sample.nil_count,
            "basis": period.basis,
            "model": asdict(analysis.model) if analysis else None,
            "parameters": analysis.fit.parameters if analysis else {},
            "fits": period.fits,
            "failure": period.failure or None,
            "estimates": [asdict(each) for each in result.asked(period)],
            **notices_data(analysis.model_warnings if analysis else ()),
        }

    return (
        sample_data(result.year)
        | request_data(result.request)
        | {
            "description": result.record.name,
            "notes": result.record.notes,
            "step": result.step,
            "periods": [period_data(period) for period in result.periods],
        }
    )
