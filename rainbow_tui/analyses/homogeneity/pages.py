"""The pages of the checks on a record."""

from collections.abc import Callable
from dataclasses import asdict

from rainbow_tui.engine.messages import analysis_remedy, list_names
from rainbow_tui.engine.yearly.homogeneity import CRITICAL_PERCENTS, SIMULATIONS, Homogeneity
from rainbow_tui.views.json_output import JsonData, sample_data
from rainbow_tui.views.page.blocks import Axis, Block, Cell, Chart, Column, Layer, Page, Table, Tone
from rainbow_tui.views.page.numbers import (
    decimals_for,
    number,
    number_cell,
    p_value_cell,
    p_value_text,
    readable,
    with_unit,
)
from rainbow_tui.views.yearly.in_force import in_force
from rainbow_tui.views.yearly.series import YEAR_AXIS, level_layer, pairs_layer, provenance, value_title

# Each test's name, what it looks for, and the decimals of its statistic.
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


def _mean_texts(record: Homogeneity) -> list[str]:
    decimals = decimals_for(record.sample.values)
    return [with_unit(number(mean, decimals), record.sample.series.unit) for mean in record.means]


def _slope_text(record: Homogeneity) -> str:
    return with_unit(number(record.sen_slope, digits=3), record.sample.series.unit) + " a year"


def verdict_sentence(record: Homogeneity) -> str:
    if record.has_break:
        before, after = _mean_texts(record)
        return (
            f"Not homogeneous: the mean shifts after {record.break_year}, from {before} to {after}. "
            "Analyse one period, not the whole record."
        )
    if record.has_trend:
        return (
            f"Not homogeneous: there is a trend of {_slope_text(record)}. Analyse a recent period, or use "
            + analysis_remedy("trend")
            + "."
        )
    if not record.independent:
        correlation = number(record.tests["lag1"].statistic, 2)
        return f"Homogeneous, but the years are not independent (lag-1 correlation {correlation})."
    if rejecting := [_TESTS[name][0] for name in record.rejecting()]:
        tests, others = len(record.tests), "others" if len(rejecting) > 1 else "other"
        return (
            f"Probably homogeneous: {tests - len(rejecting)} of {tests} tests pass at 95 %, and chance can "
            f"explain the {others} ({list_names(rejecting, len(rejecting))})."
        )
    return f"Homogeneous: none of {len(record.tests)} tests finds a break, a trend or dependence at 95 %."


def deviations_chart(record: Homogeneity) -> Chart:
    years = [record.sample.years[0] - 1, *record.sample.years]
    layers = [Layer("line", "deviation", years, [0.0, *record.deviations])]
    critical = zip(CRITICAL_PERCENTS, record.critical["buishand_q"], strict=True)
    for style, (percent, level) in enumerate(critical, 1):
        layers.append(level_layer(f"{percent} %", years[0], years[-1], level, style))
        layers.append(level_layer("", years[0], years[-1], -level, style))
    return Chart(
        "Rescaled cumulative deviations", YEAR_AXIS, Axis("Cumulative deviation / (s √n)"), tuple(layers)
    )


def periods_chart(record: Homogeneity) -> Chart:
    pairs = list(zip(record.sample.years, record.sample.values, strict=True))
    split = record.sample.years.index(record.break_year) + 1
    layers = []
    for style, part in enumerate((pairs[:split], pairs[split:])):
        first, last = part[0][0], part[-1][0]
        layers.append(pairs_layer(f"{first}-{last}", part, style))
        layers.append(
            level_layer(f"mean {_mean_texts(record)[style]}", first, last, record.means[style], style)
        )
    return Chart(
        "The two periods and their means", YEAR_AXIS, Axis(value_title(record.sample.series)), tuple(layers)
    )


def tests_table(record: Homogeneity) -> Table:
    columns = (
        Column("test", "Test", numeric=False),
        Column("looks_for", "Looks for", numeric=False, optional=True),
        Column("statistic", "Statistic"),
        Column("p_value", "p"),
        *(Column(f"at_{percent}", f"{percent} %") for percent in CRITICAL_PERCENTS),
        Column("year", "Year"),
    )
    rows = []
    for name, test in record.tests.items():
        label, purpose, decimals = _TESTS[name]
        verdicts = (
            "reject" if 100 * test.best_p_value <= 100 - percent else "pass" for percent in CRITICAL_PERCENTS
        )
        numbers = number_cell(test.statistic, decimals), p_value_cell(test.best_p_value)
        rows.append(
            (Cell(label), Cell(purpose), *numbers, *map(Cell, verdicts), number_cell(test.break_year, 0))
        )
    critical = {
        name: " ".join(number(level, 2) for level in levels) for name, levels in record.critical.items()
    }
    notes = (
        f"Sen's slope {_slope_text(record)}; Kendall's S {record.kendall_s}. Year: the last before a break.",
        f"Critical Q/√n {critical['buishand_q']} and R/√n {critical['buishand_r']}, from {SIMULATIONS:,} "
        f"simulated records. Pettitt's approximate p is {p_value_text(record.tests['pettitt'].p_value)}.",
    )
    return Table("record_tests", "Tests of the record", columns, tuple(rows), notes)


VIEWS: dict[str, tuple[str, Callable[[Homogeneity], Block]]] = {
    "deviations": ("Cumulative deviations", deviations_chart),
    "tests": ("Tests", tests_table),
    "periods": ("Two periods", periods_chart),
}


def _page(title: str, record: Homogeneity, *blocks: Block) -> Page:
    tone = _TONES[record.verdict]
    return Page(title, verdict_sentence(record), tone, blocks, in_force(record.sample), record.warnings)


def homogeneity_page(record: Homogeneity, view: str) -> Page:
    """`view` is a key of VIEWS."""
    title, make = VIEWS[view]
    return _page(title, record, make(record))


def whole_page(record: Homogeneity) -> Page:
    series = record.sample.series
    blocks: tuple[Block, ...] = (
        tests_table(record),
        deviations_chart(record),
        periods_chart(record),
        *provenance(series),
    )
    return _page(readable(series.description) or "Homogeneity", record, *blocks)


def homogeneity_data(record: Homogeneity) -> JsonData:
    tests = {name: asdict(test) for name, test in record.tests.items()}
    tests["mann_kendall"]["s"] = record.kendall_s
    for name, levels in record.critical.items():
        tests[name]["critical"] = dict(zip(("90", "95", "99"), levels, strict=True))
    return sample_data(record.sample) | {
        "seed": record.seed,
        "homogeneous": record.homogeneous,
        "independent": record.independent,
        "verdict": record.verdict,
        "break_year": record.break_year,
        "means": record.means,
        "tests": tests,
        "sen_slope": record.sen_slope,
    }
