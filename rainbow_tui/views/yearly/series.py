"""Show a yearly series as a summary, a chart over time and a table. This module needs no numpy."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.checks.values import near_zero_notices, slipped_decimal_notices
from rainbow_tui.engine.messages import decimals_for, join_messages
from rainbow_tui.engine.yearly.selection import Sample, summarise
from rainbow_tui.engine.yearly.series import Series, format_year_ranges
from rainbow_tui.views.page.blocks import Axis, Chart, Facts, Layer, Page, Paragraph, Reading
from rainbow_tui.views.page.numbers import number, observed_text, shown_description, titled, with_unit
from rainbow_tui.views.yearly.settings_line import settings_line

YEAR_AXIS = Axis("Year", whole_numbers=True)


def value_title(series: Series) -> str:
    """Write the title of an axis or column of a series' values, with their unit."""
    return titled("Value", series.unit)


def points_layer(label: str, pairs: Sequence[tuple[float, float]], style: int = 0) -> Layer:
    return Layer("points", label, [x for x, _ in pairs], [y for _, y in pairs], style)


def yearly_readings(
    pairs: Iterable[tuple[int, float]], unit: str, template: str = "{year}: {value}"
) -> list[Reading]:
    """Return what a chart's cursor reads for each year's own value."""
    return [
        Reading(year, value, template.format(year=year, value=observed_text(value, unit)))
        for year, value in pairs
    ]


def horizontal_line(label: str, first: float, last: float, level: float, style: int) -> Layer:
    return Layer("line", label, [first, last], [level, level], style)


def _sample_summary_sentence(sample: Sample) -> str:
    series, summary = sample.series, summarise(sample.values)
    if summary.mean is None:
        return "No values take part."
    decimals = decimals_for(sample.values)
    parts = [f"mean {with_unit(number(summary.mean, decimals), series.unit)}"]
    if summary.sd is not None:
        parts.append(f"sd {number(summary.sd)}")
    if summary.skew is not None:
        parts.append(f"skew {number(summary.skew, 2)}")
    missing = sample.missing_years
    gaps = f"Missing: {format_year_ranges(missing, 4)}." if missing else "No year is missing."
    return f"{summary.n} {'values' if summary.n > 1 else 'value'}: {', '.join(parts)}. {gaps}"


def series_chart(sample: Sample) -> Chart:
    years, values, used = list(sample.years), list(sample.values), set(sample.years)
    left_out = [(year, value) for year, value in sample.series.observed if year not in used]
    readings = yearly_readings(zip(years, values, strict=True), sample.series.unit)
    readings += yearly_readings(left_out, sample.series.unit, "{year}: {value}, left out")
    layers = []
    if (mean := summarise(values).mean) is not None:
        # Bars rise from zero, and would all look alike for a lake's level or a temperature.
        if max(values) - min(values) >= max(map(abs, values)) / 3:
            left, right = [year - 0.5 for year in years], [year + 0.5 for year in years]
            layers.append(Layer("bars", "value", left, values, x2=right))
        else:
            layers.append(Layer("points", "value", years, values))
        layers.append(horizontal_line("mean", years[0], years[-1], mean, 1))
    if left_out:
        layers.append(points_layer("left out", left_out, 2))
    layers[:1] = [layer.with_readings(readings) for layer in layers[:1]]
    return Chart("The series over time", YEAR_AXIS, Axis(value_title(sample.series)), tuple(layers))


def series_page(sample: Sample) -> Page:
    """Build the page that summarises and charts a yearly series."""
    blocks = (series_chart(sample),) if sample.series.observed else ()
    title = shown_description(sample.series.description) or "Yearly series"
    # Menus show this page, and cannot wait for the checks that need numpy.
    checked = SampleToCheck(sample)
    warnings = (*slipped_decimal_notices(checked), *near_zero_notices(checked), *sample.warnings)
    return Page(title, _sample_summary_sentence(sample), "neutral", blocks, settings_line(sample), warnings)


def statistics_facts(sample: Sample) -> Facts:
    """List a sample's size, mean, spread, skewness and extremes."""
    summary = summarise(sample.values)
    extremes = (summary.minimum, summary.median, summary.maximum)
    variation = summary.sd / summary.mean if summary.sd and summary.mean and summary.mean > 0 else None
    items = (
        ("Values", f"{summary.n}, of which {sample.nil_count} nil" if sample.nil_count else str(summary.n)),
        ("Mean", with_unit(number(summary.mean), sample.series.unit)),
        ("Standard deviation", with_unit(number(summary.sd), sample.series.unit)),
        ("Variation, skewness", f"{number(variation, 2)}, {number(summary.skew, 2)}"),
        ("Least, median, most", ", ".join(map(number, extremes))),
    )
    return Facts("Sample", items)


def notes_paragraphs(notes: Sequence[str]) -> tuple[Paragraph, ...]:
    """Gather the notes on the data in one paragraph, if there are any."""
    return (Paragraph(join_messages(" ", notes), tuple(notes)),) if notes else ()


def with_title_and_notes(page: Page, series: Series) -> Page:
    """Title a page with the series' description, if it has one, and end it with the notes on the data."""
    blocks = (*page.blocks, *notes_paragraphs(series.notes))
    return replace(page, title=shown_description(series.description) or page.title, blocks=blocks)
