"""The pages and the JSON of an event: how rare it is, and the risk of it over a lifetime."""

from dataclasses import asdict

from rainbow_tui.analyses.event.compute import EventResult, lifetime_risk
from rainbow_tui.engine.frequency.goodness import rejecting_tests
from rainbow_tui.engine.messages import analysis_remedy, format_message, join_messages
from rainbow_tui.engine.yearly.series import format_year_ranges
from rainbow_tui.views.estimates import EstimatePresenter, bracketed_interval, result_tone
from rainbow_tui.views.frequency.charts import probability_chart
from rainbow_tui.views.frequency.fitted_model import fit_sentence, model_facts, model_sentence
from rainbow_tui.views.json_output import JsonData, sample_and_request_json
from rainbow_tui.views.page.blocks import Block, Cell, Column, Page, Table
from rainbow_tui.views.page.numbers import (
    number,
    number_cell,
    observed_text,
    percent_text,
    period_text,
    stacked,
)
from rainbow_tui.views.page.tables import (
    EXCEEDANCE_COLUMN,
    RETURN_PERIOD_COLUMN,
    TableRow,
    limit_columns,
    percent_cell,
    period_cell,
    table_of,
)
from rainbow_tui.views.yearly.series import with_title_and_notes
from rainbow_tui.views.yearly.settings_line import settings_line

_LIFETIMES = (10, 25, 50, 100)
_LONGEST_SHOWN = 1e6


def _period_cells(event: EventResult) -> list[Cell]:
    """Return the cells of an event's return period and of any limits, in the digits that they support."""
    period = event.return_period
    if not event.return_period_limits:
        return [period_cell(period)]
    cells = EstimatePresenter(event.analysis.request, "years", ()).cells(event.period_estimate)
    pairs = zip((period, *event.return_period_limits), cells, strict=True)
    return [period_cell(years) if years > _LONGEST_SHOWN else cell for years, cell in pairs]


def _period_words(event: EventResult) -> list[str]:
    """Write an event's return period and any limits for a sentence."""
    cells = _period_cells(event)
    return ["over a million" if (cell.value or 0) > _LONGEST_SHOWN else cell.text for cell in cells]


def _event_value_text(event: EventResult) -> str:
    return observed_text(event.value, event.analysis.sample.series.unit)


def _risk_cell(percent: float) -> Cell:
    text = ">99.9" if percent > 99.9 else "<0.1" if percent < 0.1 else number(percent, 1)
    return Cell(text, percent)


def _event_verdict(event: EventResult) -> str:
    """Say how rare an event is, going by the historical floods if there are any."""
    if event.period_with_history is None:
        return _event_rarity_sentence(event)
    template = "With the historical floods, {value} comes once in about {period:.10g} years, by {flood}."
    if event.historical_years:
        template = (
            "{value} is the flood of {years}. With the historical floods it comes once in about "
            "{period:.10g} years, by {flood}."
        )
    with_history = format_message(
        template,
        value=_event_value_text(event),
        years=format_year_ranges(event.historical_years),
        period=float(f"{event.period_with_history:.2g}"),
        flood=analysis_remedy("flood"),
    )
    return with_history + f" The gauged years alone, shown below, give {_period_words(event)[0]} years."


def _join_with_fit(event: EventResult, *sentences: str) -> str:
    """Join sentences and add how well a chosen or doubtful model fits, unless it lacks the historical floods.

    A good fit is no comfort where the largest floods are missing from it.
    """
    analysis = event.analysis
    # A model that the user chose is part of the question, so only the recommended one goes unnamed.
    is_worth_saying = not analysis.model.is_recommended or rejecting_tests(analysis.tests)
    fit = [fit_sentence(analysis)] if is_worth_saying and event.period_with_history is None else []
    return join_messages(" ", [*sentences, *fit])


def _event_rarity_sentence(event: EventResult) -> str:
    value = _event_value_text(event)
    if event.query.year is not None:
        value += f", in {event.query.year},"
    kind = f"nil, which is {event.event_class}" if event.is_nil else event.event_class
    if event.tail != event.side_of_median:
        kind += f" as a {event.side_of_median} value"
    elif event.impossible:
        return f"{value} is {kind}: it lies beyond all that this model allows."
    rarer = "a nil year" if event.is_nil and event.tail == "low" else f"a {event.tail}er value"
    if event.return_period > _LONGEST_SHOWN:
        return f"{value} is {kind}: under this model {rarer} comes less than once in a million years."
    period, *limits = _period_words(event)
    interval = bracketed_interval(event.analysis.request, " to ".join(limits)) if limits else ""
    chance = percent_text(100 / event.return_period)
    return f"{value} is {kind}: {rarer} comes in {chance} % of years, once in {period} years{interval}."


def _event_page(title: str, event: EventResult, verdict: str, *blocks: Block) -> Page:
    tone = result_tone(event.warnings, event.analysis.rejected)
    method = model_sentence(event.analysis) if event.analysis.model.is_recommended else ""
    return Page(title, verdict, tone, blocks, settings_line(event.analysis.sample), event.warnings, method)


def _event_summary_table(event: EventResult) -> Table:
    sample = event.analysis.sample
    period_columns = RETURN_PERIOD_COLUMN, *limit_columns(event.analysis.request.confidence, "years")
    value = Cell(number(event.value, digits=6), event.value)
    row = {
        Column("value", stacked("Value", sample.series.unit)): value,
        EXCEEDANCE_COLUMN: percent_cell(100 * event.exceedance),
        Column("tail", "Tail", numeric=False): Cell(event.tail),
        **dict(zip(period_columns, _period_cells(event), strict=False)),
        Column("class", "Class", numeric=False): Cell(event.event_class),
        Column("rank", "Rank"): number_cell(event.rank, 0),
    }
    end = "highest" if event.tail == "high" else "lowest"
    return table_of("event", "Event", [row], f"Rank 1 is the {end} of the {sample.n} values.")


def _lifetime_risk_table(event: EventResult) -> Table:
    def risk_row(label: str, period: float, shown: Cell) -> TableRow:
        cells = {Column("event", "Event", numeric=False): Cell(label), RETURN_PERIOD_COLUMN: shown}
        for years in sorted({*_LIFETIMES, event.query.lifetime}):
            title, export = f"{_years_text(years)}\n(%)", f"Risk in {years} years (%)"
            cells[Column(f"risk_{years}", title, export=export)] = _risk_cell(lifetime_risk(period, years))
        return cells

    rows = [risk_row("this one", event.return_period, _period_cells(event)[0])]
    rows += [risk_row(f"{period_text(t)}-year", t, period_cell(t)) for t in event.query.risk_periods]
    return table_of("risk", "Risk of at least one event in a lifetime", rows)


def _years_text(years: int) -> str:
    return f"{years} years" if years > 1 else f"{years} year"


def _lifetime_risk_limits(event: EventResult) -> list[float]:
    return [lifetime_risk(each, event.query.lifetime) for each in reversed(event.return_period_limits or ())]


def _lifetime_risk_sentence(event: EventResult) -> str:
    lifetime = event.query.lifetime
    percent = _risk_cell(lifetime_risk(event.period_with_history or event.return_period, lifetime)).text
    if event.period_with_history is not None:
        life = f"{lifetime}-year life"
        return f"With the historical floods, the risk of so high a value in a {life} is {percent} %."
    ends = dict.fromkeys(_risk_cell(limit).text for limit in _lifetime_risk_limits(event))
    interval = bracketed_interval(event.analysis.request, " to ".join(ends)) if len(ends) > 1 else ""
    return f"The risk of a value this {event.tail} in {_years_text(lifetime)} is {percent} %{interval}."


def event_plot_page(event: EventResult) -> Page:
    chart = probability_chart(event.analysis, mark=event.value)
    return _event_page("Event", event, _join_with_fit(event, _event_verdict(event)), chart)


def event_risk_page(event: EventResult) -> Page:
    verdict = join_messages(" ", [_event_verdict(event), _lifetime_risk_sentence(event)])
    return _event_page(
        "Event and risk", event, verdict, _event_summary_table(event), _lifetime_risk_table(event)
    )


def whole_result_page(event: EventResult) -> Page:
    blocks = *event_risk_page(event).blocks, *event_plot_page(event).blocks, model_facts(event.analysis)
    verdict = _join_with_fit(event, _event_verdict(event), _lifetime_risk_sentence(event))
    return with_title_and_notes(_event_page("Event", event, verdict, *blocks), event.analysis.sample.series)


def event_json(event: EventResult) -> JsonData:
    analysis, lifetime = event.analysis, event.query.lifetime
    shorter, longer = event.return_period_limits or (None, None)
    least, most = _lifetime_risk_limits(event) or (None, None)
    return {
        **sample_and_request_json(analysis.sample, analysis.request),
        "value": event.value,
        "year": event.query.year,
        "nil": event.is_nil,
        "exceedance_percent": 100 * event.exceedance,
        "tail": event.tail,
        "return_period": event.return_period,
        "return_period_lower": shorter,
        "return_period_upper": longer,
        "class": event.event_class,
        "rank": event.rank,
        "lifetime": lifetime,
        "risk_percent": lifetime_risk(event.return_period, lifetime),
        "risk_percent_lower": least,
        "risk_percent_upper": most,
        "risks": [
            {"return_period": t, "risk_percent": lifetime_risk(t, lifetime)} for t in event.query.risk_periods
        ],
        "model": asdict(analysis.model),
        "parameters": analysis.fit.parameters,
        "fits": not analysis.rejected,
        "return_period_with_history": event.period_with_history,
    }
