"""The irrigation chart and the water balance behind it."""

from dataclasses import asdict

from rainbow_tui.analyses.irrigation.climate import CONDITIONS
from rainbow_tui.analyses.irrigation.compute import Balance, Decade, IrrigationChart
from rainbow_tui.analyses.irrigation.crops import day_text
from rainbow_tui.engine.dated.periods import MONTH_NAMES
from rainbow_tui.views.frequency.application_pages import as_one_page, tone_for
from rainbow_tui.views.json_output import JsonData
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Layer,
    Page,
    Paragraph,
    Table,
    Tick,
)
from rainbow_tui.views.page.numbers import capitalised, exact, number, number_cell
from rainbow_tui.views.page.tables import table_of
from rainbow_tui.views.yearly.series import notes_paragraphs

# A longer interval would run through decades whose weather is not that of its own.
LONGEST_SHOWN = 30
_SHORT_LABELS = {"hot_dry": "Hot"}
BALANCE = (
    "Each application refills the root zone with its net depth. The zone then loses Kc × ET0 and gains the "
    "effective rain each day, so the interval is net depth / (Kc × ET0 − effective rain), rounded down. "
    "Surplus rain drains and is not carried into the next decade."
)


def _interval_cell(interval: int | None) -> Cell:
    if interval is None:
        return Cell("none", export="")
    return Cell(f">{LONGEST_SHOWN}" if interval > LONGEST_SHOWN else str(interval or "<1"), interval)


def verdict(result: IrrigationChart) -> str:
    practice, shortest = result.practice, []
    for index, condition in enumerate(CONDITIONS):
        peak = max((decade.balances[index] for decade in result.decades), key=lambda each: each.deficit)
        shortest.append(f"{_interval_cell(peak.interval).text} if {condition.label.lower()}")
    return (
        f"{capitalised(practice.crop.name)} planted on {day_text(*practice.planting_day)}, given "
        f"{exact(practice.depth)} mm at a time. The shortest interval, in days: {', '.join(shortest)}."
    )


def _row_start(decade: Decade) -> dict[Column, Cell]:
    return {Column("decade", "Decade", numeric=False): Cell(decade.span.label)}


def intervals_table(result: IrrigationChart) -> Table:
    rows = [
        _row_start(decade)
        | {
            Column("stage", "Stage", numeric=False): Cell(decade.stage),
            Column("kc", "Kc"): number_cell(decade.kc, 2),
        }
        | {
            Column(condition.name, condition.label, export=f"{condition.label} (days)"): _interval_cell(
                balance.interval
            )
            for condition, balance in zip(CONDITIONS, decade.balances, strict=True)
        }
        for decade in result.decades
    ]
    return table_of(
        "intervals", "Days between irrigations", rows, "In days. none: the rain meets the crop's demand."
    )


def balance_table(result: IrrigationChart) -> Table:
    def row(decade: Decade) -> dict[Column, Cell]:
        cells = _row_start(decade)
        for condition, balance in zip(CONDITIONS, decade.balances, strict=True):
            short = _SHORT_LABELS.get(condition.name, condition.label)
            for id, name, value in (("eto", "ET0", balance.eto), ("rain", "rain", balance.rain)):
                if id == "eto" or condition.rain:
                    export = f"{condition.label}, {name} (mm/day)"
                    column = Column(f"{condition.name}_{id}", f"{short}\n{name}", export=export)
                    cells[column] = number_cell(value, 2)
        return cells

    levels = "; ".join(
        f"{each.label.lower()} {each.eto:g} % and {f'{each.rain:g} %' if each.rain else 'no rain'}"
        for each in CONDITIONS
    )
    note = f"From a record, ET0 and rain are those exceeded in this share of years: {levels}."
    return table_of("balance", "ET0 and rain (mm a day)", [row(decade) for decade in result.decades], note)


def _height(balance: Balance) -> int:
    return LONGEST_SHOWN if balance.interval is None else min(balance.interval, LONGEST_SHOWN)


def intervals_chart(result: IrrigationChart) -> Chart:
    middles, ticks, day = [], [], 0
    for decade in result.decades:
        month, first = decade.span.first
        ticks += [Tick(day, MONTH_NAMES[month - 1][:3])] * (first == 1)
        middles.append(day + decade.days / 2)
        day += decade.days
    layers = tuple(
        Layer(
            "line" if len(middles) > 1 else "points",
            condition.label.lower(),
            middles,
            [_height(decade.balances[index]) for decade in result.decades],
            index,
        )
        for index, condition in enumerate(CONDITIONS)
    )
    x = Axis("Growing season" if ticks else "Days from planting", tuple(ticks), (0, day))
    y = Axis(f"Days between irrigations ({LONGEST_SHOWN}: or more)", limits=(0, LONGEST_SHOWN + 1))
    return Chart("Irrigation intervals", x, y, layers)


def _need_basis(result: IrrigationChart) -> str:
    if not result.need.seasons:
        return (
            "With too few recorded seasons of rain, the gross need is that of a season in which every decade "
            "has the condition. It is not the need of one year in five."
        )
    return (
        f"The gross need comes from the balance run on each of {result.need.seasons} recorded seasons. It is "
        "exceeded in 20 % of them for dry, 50 % for normal and 80 % for wet. Hot and dry is the need "
        "with no rain that is exceeded in 20 %."
    )


def practice_facts(result: IrrigationChart) -> Facts:
    practice, crop = result.practice, result.practice.crop
    efficiency = f"{exact(practice.efficiency)} % efficiency"
    needs = zip(CONDITIONS, result.need.gross, strict=True)
    items = (
        (
            "Stages",
            f"{', '.join(map(exact, crop.stages))} days, to {day_text(*result.decades[-1].span.last)}",
        ),
        (
            "Kc",
            ", ".join(
                f"{exact(kc)} {when}" for kc, when in zip(crop.kc, ("initial", "mid", "end"), strict=True)
            ),
        ),
        (
            "Application",
            f"{exact(practice.depth)} mm gross, {number(practice.net_depth)} mm net at {efficiency}",
        ),
        ("Rain", f"{result.rain.source}; {exact(practice.effective_rain)} % is effective"),
        ("ET0", result.eto.source),
        (
            "Gross need",
            ", ".join(f"{need:.0f} mm {each.label.lower()}" for each, need in needs),
        ),
    )
    return Facts("Crop and practice", items)


def _page(title: str, result: IrrigationChart, *blocks: Block) -> Page:
    line = f"rain: {result.rain.source} · ET0: {result.eto.source}"
    return Page(title, verdict(result), tone_for(result.warnings), blocks, line, result.warnings)


def table_page(result: IrrigationChart) -> Page:
    return _page("Irrigation chart", result, intervals_table(result))


def chart_page(result: IrrigationChart) -> Page:
    return _page("Irrigation intervals", result, intervals_chart(result))


def balance_page(result: IrrigationChart) -> Page:
    return _page(
        "Water balance",
        result,
        practice_facts(result),
        Paragraph(f"{BALANCE} {_need_basis(result)}"),
        balance_table(result),
    )


def _notes(result: IrrigationChart) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*result.rain.notes, *result.eto.notes)))


def whole_page(result: IrrigationChart) -> Page:
    notes = _page("", result, *notes_paragraphs(_notes(result)))
    return as_one_page([table_page(result), chart_page(result), balance_page(result), notes])


def irrigation_data(result: IrrigationChart) -> JsonData:
    practice, names = result.practice, [condition.name for condition in CONDITIONS]
    return {
        "crop": practice.crop.name,
        "planting": "{:02}-{:02}".format(*practice.planting_day),
        "stages": [int(days) for days in practice.crop.stages],
        "kc": practice.crop.kc,
        "depth": practice.depth,
        "efficiency": practice.efficiency,
        "effective_rain": practice.effective_rain,
        "periods": [
            {"label": each.span.label, "days": each.days, "stage": each.stage, "kc": each.kc}
            | dict(zip(names, map(asdict, each.balances), strict=True))
            for each in result.decades
        ],
        "season_need": dict(zip(names, result.need.gross, strict=True)),
        "season_need_basis": _need_basis(result),
        "water_balance": BALANCE,
        "notes": _notes(result),
    }
