"""An event: how rare it is, where it lies on the plot, and the risk over a lifetime."""

from dataclasses import asdict

from rainbow_tui.analyses.event.compute import Event, risk
from rainbow_tui.analyses.fit.pages import fit_sentence, model_facts
from rainbow_tui.engine.messages import analysis_remedy, joined, sentence
from rainbow_tui.engine.yearly.series import year_ranges
from rainbow_tui.views.frequency.application_pages import as_one_page, tone_for
from rainbow_tui.views.frequency.charts import probability_chart
from rainbow_tui.views.json_output import JsonData, request_data, sample_data
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import (
    number,
    number_cell,
    percent_text,
    period_text,
    readable,
    stacked,
    with_unit,
)
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    RETURN_PERIOD_COLUMN,
    limit_columns,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import provenance

_LIFETIMES = (10, 25, 50, 100)


def _years(period: float) -> str:
    return "over a million" if period > 1e6 else period_text(period)


def _risk_cell(percent: float) -> Cell:
    text = ">99.9" if percent > 99.9 else "<0.1" if percent < 0.1 else number(percent, 1)
    return Cell(text, percent)


def verdict(event: Event) -> str:
    if event.period_with_history is None:
        return _rarity_sentence(event)
    template = "With the historical floods, {value} comes once in about {period:.10g} years, by {flood}."
    if event.historical_years:
        template = (
            "{value} is the flood of {years}. With the historical floods it comes once in about "
            "{period:.10g} years, by {flood}."
        )
    with_history = sentence(
        template,
        value=with_unit(number(event.value, digits=6), event.analysis.sample.series.unit),
        years=year_ranges(event.historical_years),
        period=float(f"{event.period_with_history:.2g}"),
        flood=analysis_remedy("flood"),
    )
    return with_history + f" The gauged years alone, shown below, give {_years(event.return_period)} years."


def _with_fit(event: Event, *sentences: str) -> str:
    """A good fit is no comfort where the model lacks the largest floods, so it is not mentioned there."""
    fit = [fit_sentence(event.analysis)] if event.period_with_history is None else []
    return joined(" ", [*sentences, *fit])


def _rarity_sentence(event: Event) -> str:
    subject = with_unit(number(event.value, digits=6), event.analysis.sample.series.unit)
    if event.question.year is not None:
        subject = f"{subject}, in {event.question.year},"
    kind = "nil, which is " * event.nil + event.event_class
    if event.tail != event.side:
        kind += f" as a {event.side} value"
    if event.impossible and event.tail == event.side:
        return f"{subject} is {kind}: it lies beyond all that this model allows."
    higher = "a nil year" if event.nil and event.tail == "low" else f"a {event.tail}er value"
    if event.return_period > 1e6:
        return f"{subject} is {kind}: under this model {higher} comes less than once in a million years."
    interval = ""
    if event.period_limits:
        shorter, longer = map(_years, event.period_limits)
        interval = f" ({event.analysis.request.confidence:g} % interval {shorter} to {longer})"
    return (
        f"{subject} is {kind}: {higher} comes in {percent_text(100 / event.return_period)} % of years, once "
        f"in {period_text(event.return_period)} years{interval}."
    )


def _page(title: str, event: Event, said: str, *blocks: Block) -> Page:
    tone = tone_for(event.warnings, event.analysis.rejected)
    return Page(title, said, tone, blocks, in_force(event.analysis.sample), event.warnings)


def event_table(event: Event) -> Table:
    sample, limits = event.analysis.sample, limit_columns(event.analysis.request.confidence)
    row = {
        Column("value", stacked("Value", sample.series.unit)): Cell(
            number(event.value, digits=6), event.value
        ),
        EXCEEDANCE_COLUMN: Cell(percent_text(100 * event.exceedance), 100 * event.exceedance),
        Column("tail", "Tail", numeric=False): Cell(event.tail),
        RETURN_PERIOD_COLUMN: period_cell(event.return_period),
    }
    for column, limit in zip(limits, event.period_limits or (), strict=False):
        row[column] = period_cell(limit)
    row[Column("class", "Class", numeric=False)] = Cell(event.event_class)
    row[Column("rank", "Rank")] = number_cell(event.rank, 0)
    end = "highest" if event.tail == "high" else "lowest"
    return table_of("event", "Event", [row], f"Rank 1 is the {end} of the {sample.n} values.")


def risk_table(event: Event) -> Table:
    lifetimes = sorted({*_LIFETIMES, event.question.lifetime})

    def row(label: str, period: float) -> dict[Column, Cell]:
        cells = {
            Column("event", "Event", numeric=False): Cell(label),
            RETURN_PERIOD_COLUMN: period_cell(period),
        }
        for years in lifetimes:
            column = Column(
                f"risk_{years}",
                f"{years} {'years' if years > 1 else 'year'}\n(%)",
                export=f"Risk in {years} years (%)",
            )
            cells[column] = _risk_cell(risk(period, years))
        return cells

    rows = [row(f"{period_text(period)}-year", period) for period in event.risk_periods]
    return table_of(
        "risk", "Risk of at least one event in a lifetime", [row("this one", event.return_period), *rows]
    )


def _risk_limits(event: Event) -> list[float]:
    return [risk(period, event.question.lifetime) for period in (event.period_limits or ())[::-1]]


def risk_sentence(event: Event) -> str:
    lifetime = event.question.lifetime
    if event.period_with_history is not None:
        percent = _risk_cell(risk(event.period_with_history, lifetime)).text
        return (
            f"With the historical floods, the risk of so high a value in a {lifetime}-year life is "
            f"{percent} %."
        )
    ends = {_risk_cell(limit).text: None for limit in _risk_limits(event)}
    interval = " to ".join(ends) if len(ends) > 1 else ""
    return (
        f"The risk of a value this {event.tail} in {lifetime} year{'s' * (lifetime > 1)} is "
        f"{_risk_cell(risk(event.return_period, lifetime)).text} %"
        + (f" ({event.analysis.request.confidence:g} % interval {interval})." if interval else ".")
    )


def plot_page(event: Event) -> Page:
    chart = probability_chart(event.analysis, mark=event.value)
    return _page("Event", event, _with_fit(event, verdict(event)), chart)


def table_page(event: Event) -> Page:
    said = joined(" ", [verdict(event), risk_sentence(event)])
    return _page("Event and risk", event, said, event_table(event), risk_table(event))


def whole_page(event: Event) -> Page:
    series = event.analysis.sample.series
    said = _with_fit(event, verdict(event), risk_sentence(event))
    head = _page(readable(series.description) or "Event", event, said)
    tail = _page("", event, "", model_facts(event.analysis), *provenance(series))
    return as_one_page([head, table_page(event), plot_page(event), tail])


def event_data(event: Event) -> JsonData:
    analysis, lifetime = event.analysis, event.question.lifetime
    shorter, longer = event.period_limits or (None, None)
    least, most = _risk_limits(event) or (None, None)
    return (
        sample_data(analysis.sample)
        | request_data(analysis.request)
        | {
            "value": event.value,
            "year": event.question.year,
            "nil": event.nil,
            "exceedance_percent": 100 * event.exceedance,
            "tail": event.tail,
            "return_period": event.return_period,
            "return_period_lower": shorter,
            "return_period_upper": longer,
            "class": event.event_class,
            "rank": event.rank,
            "lifetime": lifetime,
            "risk_percent": risk(event.return_period, lifetime),
            "risk_percent_lower": least,
            "risk_percent_upper": most,
            "risks": [{"return_period": t, "risk_percent": risk(t, lifetime)} for t in event.risk_periods],
            "model": asdict(analysis.model),
            "parameters": analysis.fit.parameters,
            "fits": not analysis.rejected,
            "return_period_with_history": event.period_with_history,
        }
    )
