"""The pages and the JSON of the irrigation chart and the water balance behind it."""

from dataclasses import asdict

from rainbow_tui.analyses.irrigation.climate import CONDITIONS
from rainbow_tui.analyses.irrigation.compute import IrrigationChart, SeasonDecade
from rainbow_tui.analyses.irrigation.crops import format_day
from rainbow_tui.engine.dated.periods import MONTH_NAMES
from rainbow_tui.views.estimates import result_tone
from rainbow_tui.views.json_output import JsonData
from rainbow_tui.views.page.axes import curve_layer
from rainbow_tui.views.page.blocks import (
    Axis,
    Block,
    Cell,
    Chart,
    Column,
    Facts,
    Page,
    Paragraph,
    Reading,
    Table,
    Tick,
)
from rainbow_tui.views.page.numbers import capitalised, exact_text, number, number_cell
from rainbow_tui.views.page.tables import table_of
from rainbow_tui.views.yearly.series import notes_paragraphs

# A longer interval would run through decades whose weather is not that of its own.
_LONGEST_INTERVAL = 30
_DECADE_COLUMN = Column("decade", "Decade", numeric=False)
_NEED_IS_NO_SUM = "So it differs from the sum of a column of intervals, in which the weather never changes."
WATER_BALANCE_TEXT = (
    "Each application refills the root zone with its net depth. The zone then loses Kc × ET0 and gains the "
    "effective rain each day, so the interval is net depth / (Kc × ET0 − effective rain), rounded down. "
    "Surplus rain drains and is not carried into the next decade."
)


def _interval_days_cell(interval: int | None) -> Cell:
    if interval is None:
        return Cell("none", export="")
    return Cell(f">{_LONGEST_INTERVAL}" if interval > _LONGEST_INTERVAL else str(interval or "<1"), interval)


def _irrigation_verdict(result: IrrigationChart) -> str:
    """State the crop, the application and the shortest irrigation interval under each weather condition."""
    practice, shortest = result.practice, []
    for index, condition in enumerate(CONDITIONS):
        peak = max((decade.balances[index] for decade in result.decades), key=lambda each: each.deficit)
        shortest.append(f"{_interval_days_cell(peak.interval).text} if {condition.label.lower()}")
    return (
        f"{capitalised(practice.crop.name)} planted on {format_day(*practice.planting_day)}, given "
        f"{exact_text(practice.depth)} mm at a time. The shortest interval, in days: {', '.join(shortest)}."
    )


def intervals_table(result: IrrigationChart) -> Table:
    """Tabulate the days between irrigations, for each decade and weather condition."""
    rows = []
    for decade in result.decades:
        row = {
            _DECADE_COLUMN: Cell(decade.span.label),
            Column("stage", "Stage", numeric=False): Cell(decade.stage),
            Column("kc", "Kc"): number_cell(decade.kc, 2),
        }
        for condition, balance in zip(CONDITIONS, decade.balances, strict=True):
            column = Column(condition.name, condition.label, export=f"{condition.label} (days)")
            row[column] = _interval_days_cell(balance.interval)
        rows.append(row)
    note = "In days. none: the rain meets the crop's demand."
    return table_of("intervals", "Days between irrigations", rows, note)


def _eto_and_rain_table(result: IrrigationChart) -> Table:
    rows = []
    for decade in result.decades:
        cells = {_DECADE_COLUMN: Cell(decade.span.label)}
        for condition, balance in zip(CONDITIONS, decade.balances, strict=True):
            short = condition.label.split()[0]
            for id, name, value in (("eto", "ET0", balance.eto), ("rain", "rain", balance.rain)):
                if id == "eto" or condition.rain:
                    export = f"{condition.label}, {name} (mm/day)"
                    column = Column(f"{condition.name}_{id}", f"{short}\n{name}", export=export)
                    cells[column] = number_cell(value, 2)
        rows.append(cells)
    levels = "; ".join(
        f"{each.label.lower()} {each.eto:g} % and {f'{each.rain:g} %' if each.rain else 'no rain'}"
        for each in CONDITIONS
    )
    note = f"From a record, ET0 and rain are those exceeded in this share of years: {levels}."
    return table_of("balance", "ET0 and rain (mm a day)", rows, note)


def _interval_reading(x: float, decade: SeasonDecade, condition: int) -> Reading:
    """Read off a decade's interval under one condition. No need to irrigate is drawn as the longest."""
    place, days = (
        f"{decade.span.label}, {CONDITIONS[condition].label.lower()}",
        decade.balances[condition].interval,
    )
    if days is None:
        return Reading(x, _LONGEST_INTERVAL, f"{place}: no irrigation is needed")
    template = "{place}: irrigate every day" if days == 1 else "{place}: {days} days between irrigations"
    return Reading(
        x, min(days, _LONGEST_INTERVAL), template.format(place=place, days=_interval_days_cell(days).text)
    )


def intervals_chart(result: IrrigationChart) -> Chart:
    """Draw the days between irrigations through the season, for each weather condition."""
    middles, ticks, day = [], [], 0
    for decade in result.decades:
        month, first = decade.span.first
        if first == 1:
            ticks.append(Tick(day, MONTH_NAMES[month - 1][:3]))
        middles.append(day + decade.days / 2)
        day += decade.days
    layers = tuple(
        curve_layer(
            condition.label.lower(),
            [_interval_reading(x, decade, index) for x, decade in zip(middles, result.decades, strict=True)],
            index,
        )
        for index, condition in enumerate(CONDITIONS)
    )
    x = Axis("Growing season" if ticks else "Days from planting", tuple(ticks), (0, day))
    y = Axis(f"Days between irrigations ({_LONGEST_INTERVAL}: or more)", limits=(0, _LONGEST_INTERVAL + 1))
    return Chart("Irrigation intervals", x, y, layers)


def _gross_need_explanation(result: IrrigationChart) -> str:
    if not result.recorded_seasons:
        return (
            "With too few recorded seasons of rain, the gross need is that of a season in which every decade "
            "has the condition. It is not the need of one year in five."
        )
    return (
        f"The gross need comes from the balance run on each of {result.recorded_seasons} recorded seasons. "
        "It is exceeded in 20 % of them for dry, 50 % for normal and 80 % for wet. Hot and dry is the need "
        "with no rain that is exceeded in 20 %."
    )


def _crop_and_practice_facts(result: IrrigationChart) -> Facts:
    practice, crop = result.practice, result.practice.crop
    depths = f"{exact_text(practice.depth)} mm gross, {number(practice.net_depth)} mm net"
    coefficients = zip(crop.kc, ("initial", "mid", "end"), strict=True)
    needs = zip(CONDITIONS, result.gross_need, strict=True)
    facts = {
        "Stages": f"{', '.join(map(exact_text, crop.stages))} days, "
        f"to {format_day(*result.decades[-1].span.last)}",
        "Kc": ", ".join(f"{exact_text(kc)} {stage}" for kc, stage in coefficients),
        "Application": f"{depths} at {exact_text(practice.efficiency)} % efficiency",
        "Rain": f"{result.rain.source}; {exact_text(practice.effective_rain)} % is effective",
        "ET0": result.eto.source,
        "Gross need": ", ".join(f"{need:.0f} mm {each.label.lower()}" for each, need in needs),
    }
    return Facts("Crop and practice", tuple(facts.items()))


def irrigation_page(title: str, result: IrrigationChart, *blocks: Block) -> Page:
    """Build a page of these blocks under the verdict, settings and warnings of the result."""
    line = f"rain: {result.rain.source} · ET0: {result.eto.source}"
    tone = result_tone(result.warnings)
    return Page(title, _irrigation_verdict(result), tone, blocks, line, result.warnings)


def water_balance_page(result: IrrigationChart) -> Page:
    differs = _NEED_IS_NO_SUM if result.recorded_seasons else ""
    method = Paragraph(f"{WATER_BALANCE_TEXT} {_gross_need_explanation(result)} {differs}".rstrip())
    blocks = _crop_and_practice_facts(result), method, _eto_and_rain_table(result)
    return irrigation_page("Water balance", result, *blocks)


def _rain_and_eto_notes(result: IrrigationChart) -> tuple[str, ...]:
    records = filter(None, (result.rain.record, result.eto.record))
    return tuple(dict.fromkeys(note for record in records for note in record.notes))


def whole_result_page(result: IrrigationChart) -> Page:
    blocks = intervals_table(result), intervals_chart(result), *water_balance_page(result).blocks
    notes = notes_paragraphs(_rain_and_eto_notes(result))
    return irrigation_page("Irrigation chart", result, *blocks, *notes)


def irrigation_json(result: IrrigationChart) -> JsonData:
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
        "season_need": dict(zip(names, result.gross_need, strict=True)),
        "season_need_basis": _gross_need_explanation(result),
        "water_balance": WATER_BALANCE_TEXT,
        "notes": _rain_and_eto_notes(result),
    }
