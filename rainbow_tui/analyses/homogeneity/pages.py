"""Build the pages and the JSON of the homogeneity tests of a record."""

from collections.abc import Callable, Sequence
from dataclasses import asdict

from rainbow_tui.engine.messages import analysis_remedy, decimals_for, format_message, list_names
from rainbow_tui.engine.yearly.homogeneity import CRITICAL_PERCENTS, SIMULATIONS, Homogeneity
from rainbow_tui.views.json_output import JsonData, sample_json
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Layer, Page, Reading, Table, Tone
from rainbow_tui.views.page.numbers import number, number_cell, p_value_cell, p_value_text, with_unit
from rainbow_tui.views.page.tables import table_of
from rainbow_tui.views.yearly.series import (
    YEAR_AXIS,
    horizontal_line,
    points_layer,
    value_title,
    with_title_and_notes,
    yearly_readings,
)
from rainbow_tui.views.yearly.settings_line import settings_line

# This gives each test's name, what it looks for, and the decimals of its statistic.
_TESTS = {
    "buishand_q": ("Buishand Q/√n", "break", 3),
    "buishand_r": ("Buishand R/√n", "break", 3),
    "pettitt": ("Pettitt", "break", 0),
    "snht": ("SNHT", "break", 2),
    "mann_kendall": ("Mann-Kendall z", "trend", 2),
    "von_neumann": ("von Neumann", "dependence", 2),
    "wald_wolfowitz": ("Wald-Wolfowitz z", "dependence", 2),
    "lag1": ("Lag-1 correlation", "dependence", 2),
}
_TONES: dict[str, Tone] = {"pass": "good", "doubtful": "caution", "fail": "bad"}
BlockMaker = Callable[[Homogeneity], Block]


def _period_mean_texts(record: Homogeneity) -> list[str]:
    """Write the means before and after the likeliest break, with their unit."""
    decimals = decimals_for(record.sample.values)
    return [with_unit(number(mean, decimals), record.sample.series.unit) for mean in record.means]


def _sen_slope_text(record: Homogeneity) -> str:
    return with_unit(number(record.sen_slope, digits=3), record.sample.series.unit) + " a year"


def _homogeneity_verdict(record: Homogeneity) -> str:
    """Say whether a record is homogeneous, and if not, what was found and what to do."""
    if record.has_break:
        before, after = _period_mean_texts(record)
        return (
            f"Not homogeneous: the mean shifts after {record.break_year}, from {before} to {after}. "
            "Analyse one period, not the whole record."
        )
    if record.has_trend:
        template = "Not homogeneous: there is a trend of {slope}. Analyse a recent period, or use {trend}."
        return format_message(template, slope=_sen_slope_text(record), trend=analysis_remedy("trend"))
    if not record.is_independent:
        correlation = number(record.tests["lag1"].statistic, 2)
        return f"Homogeneous, but the years are not independent (lag-1 correlation {correlation})."
    if rejecting := [_TESTS[name][0] for name in record.rejecting_tests()]:
        tests, others = len(record.tests), "others" if len(rejecting) > 1 else "other"
        return (
            f"Probably homogeneous: {tests - len(rejecting)} of {tests} tests pass at 95 %, and chance can "
            f"explain the {others} ({list_names(rejecting, len(rejecting))})."
        )
    return f"Homogeneous: none of {len(record.tests)} tests finds a break, a trend or dependence at 95 %."


def cumulative_deviations_chart(record: Homogeneity) -> Chart:
    """Chart the rescaled cumulative deviations from the mean, with Buishand's critical levels."""
    years = [record.sample.years[0] - 1, *record.sample.years]
    limit = number(record.critical["buishand_q"][CRITICAL_PERCENTS.index(95)], 2)
    readings = (
        Reading(year, deviation, f"{year}: deviation {number(deviation, 2)}; the 95 % limits are ±{limit}")
        for year, deviation in zip(years[1:], record.deviations, strict=True)
    )
    layers = [Layer("line", "deviation", years, [0.0, *record.deviations]).with_readings(readings)]
    critical = zip(CRITICAL_PERCENTS, record.critical["buishand_q"], strict=True)
    for style, (percent, level) in enumerate(critical, 1):
        layers.append(horizontal_line(f"{percent} %", years[0], years[-1], level, style))
        layers.append(horizontal_line("", years[0], years[-1], -level, style))
    y = Axis("Cumulative deviation / (s √n)")
    return Chart("Rescaled cumulative deviations", YEAR_AXIS, y, tuple(layers))


def two_periods_chart(record: Homogeneity) -> Chart:
    """Chart the years before and after the likeliest break, each with their mean."""
    pairs = list(zip(record.sample.years, record.sample.values, strict=True))
    split = record.sample.years.index(record.break_year) + 1
    layers, labels = [], _period_mean_texts(record)
    for style, part in enumerate((pairs[:split], pairs[split:])):
        first, last = part[0][0], part[-1][0]
        layers.append(points_layer(f"{first}-{last}", part, style))
        layers.append(horizontal_line(f"mean {labels[style]}", first, last, record.means[style], style))
    layers[0] = layers[0].with_readings(yearly_readings(pairs, record.sample.series.unit))
    y = Axis(value_title(record.sample.series))
    return Chart("The two periods and their means", YEAR_AXIS, y, tuple(layers))


def homogeneity_tests_table(record: Homogeneity) -> Table:
    rows = []
    for name, test in record.tests.items():
        label, purpose, decimals = _TESTS[name]
        row = {
            Column("test", "Test", numeric=False): Cell(label),
            Column("looks_for", "Looks for", numeric=False, optional=True): Cell(purpose),
            Column("statistic", "Statistic"): number_cell(test.statistic, decimals),
            Column("p_value", "p"): p_value_cell(test.best_p_value),
        }
        for percent in CRITICAL_PERCENTS:
            rejects = 100 * test.best_p_value <= 100 - percent
            row[Column(f"at_{percent}", f"{percent} %")] = Cell("reject" if rejects else "pass")
        rows.append(row | {Column("year", "Year"): number_cell(test.break_year, 0)})
    critical = {name: " ".join(number(each, 2) for each in row) for name, row in record.critical.items()}
    slope = _sen_slope_text(record)
    notes = (
        f"Sen's slope {slope}; Kendall's S {record.kendall_s}. Year: the last before a break.",
        f"Critical Q/√n {critical['buishand_q']} and R/√n {critical['buishand_r']}, from {SIMULATIONS:,} "
        f"simulated records. Pettitt's approximate p is {p_value_text(record.tests['pettitt'].p_value)}.",
    )
    return table_of("record_tests", "Tests of the record", rows, *notes)


def homogeneity_page(title: str, parts: Sequence[BlockMaker], record: Homogeneity) -> Page:
    """Build a page that gives the verdict on a record, above the tables and charts that `parts` make."""
    verdict, blocks = _homogeneity_verdict(record), tuple(make(record) for make in parts)
    return Page(title, verdict, _TONES[record.verdict], blocks, settings_line(record.sample), record.warnings)


def whole_result_page(record: Homogeneity) -> Page:
    parts = homogeneity_tests_table, cumulative_deviations_chart, two_periods_chart
    return with_title_and_notes(homogeneity_page("Homogeneity", parts, record), record.sample.series)


def homogeneity_json(record: Homogeneity) -> JsonData:
    tests = {name: asdict(test) for name, test in record.tests.items()}
    tests["mann_kendall"]["s"] = record.kendall_s
    for name, levels in record.critical.items():
        tests[name]["critical"] = dict(zip(map(str, CRITICAL_PERCENTS), levels, strict=True))
    return sample_json(record.sample) | {
        "seed": record.seed,
        "homogeneous": record.is_homogeneous,
        "independent": record.is_independent,
        "verdict": record.verdict,
        "break_year": record.break_year,
        "means": record.means,
        "tests": tests,
        "sen_slope": record.sen_slope,
    }
