"""Measure how often a change is recommended, and how near the answers that follow come to the truth.

    python scripts/trend_coverage.py [--table coverage|growth|size|steadiness] [--trials 300] [--write]

Records are drawn by scipy.stats. The analysis is told only whether they are maxima or totals. The manual
reports seed 0, so tune the method on another.
"""

import argparse
from typing import NamedTuple

import numpy as np
from doc_tables import markdown_table, write_section
from scipy import signal, stats

from rainbow_tui.analyses.trend.compute import Covariate, TrendSettings, analyse_trend
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series

LAST_YEAR = 2020
LIFE = np.arange(LAST_YEAR, LAST_YEAR + 30)
PARENTS = {
    "GEV, ξ = 0.1": (stats.genextreme(-0.1, 40, 10), "max"),
    "GEV, ξ = −0.1": (stats.genextreme(0.1, 40, 10), "max"),
    "GEV, ξ = 0.25": (stats.genextreme(-0.25, 40, 10), "max"),
    "log-normal maxima": (stats.lognorm(0.35, scale=45), "max"),
    "gamma totals, shape 12": (stats.gamma(12, scale=50), "total"),
    "gamma totals, shape 3": (stats.gamma(3, scale=50), "total"),
    "log-normal, σ = 0.5": (stats.lognorm(0.5, scale=50), "max"),
    "log-normal, σ = 0.8": (stats.lognorm(0.8, scale=50), "max"),
    "wide GEV, ξ = 0.2": (stats.genextreme(-0.2, 50, 20), "max"),
    "gamma floods, shape 1.5": (stats.gamma(1.5, scale=40), "max"),
}


class Change(NamedTuple):
    """A change over the record: a shift in standard deviations of the parent, and a growth in proportion."""

    label: str
    shift: float = 0.0
    growth: float = 0.0
    step_after: int | None = None
    """This many years come before a step. None stands for a slope."""


NONE = Change("none")


class Case(NamedTuple):
    name: str
    change: Change = NONE
    length: int = 40
    correlation: float = 0.0
    """This is the correlation of successive years' normal scores."""
    nil_share: float = 0.0
    covariate: bool = False
    """Whether a covariate of pure noise is on offer."""

    @property
    def parent(self):
        return PARENTS[self.name][0]

    @property
    def years(self):
        return np.arange(LAST_YEAR - self.length + 1, LAST_YEAR + 1)

    def apply_change(self, values, years):
        change, elapsed = self.change, years - self.years[0]
        share = elapsed / self.length if change.step_after is None else 1.0 * (elapsed >= change.step_after)
        return values * (1 + change.growth) ** share + change.shift * self.parent.std() * share

    def draw_record(self, rng):
        noise = rng.normal(size=self.length)
        noise[1:] *= np.sqrt(1 - self.correlation**2)
        scores = signal.lfilter([1], [1, -self.correlation], noise)
        values = self.apply_change(self.parent.ppf(stats.norm.cdf(scores)), self.years)
        values[rng.random(self.length) < self.nil_share] = 0
        return Series(int(self.years[0]), tuple(values), statistic=PARENTS[self.name][1])

    def true_values(self, exceedance):
        return self.apply_change(self.parent.isf(np.array(exceedance) / 100), self.years[-1:])

    def true_lifetime_value(self, high):
        """Return the true value that has a risk of 10 % over the lifetime, found on a fine grid."""
        grid = np.linspace(0, 30 * self.parent.mean(), 30_001)[:, None]
        origin, unit = self.apply_change(0, LIFE), self.apply_change(1, LIFE)
        below = self.parent.cdf((grid - origin) / (unit - origin))
        safe = (below if high else 1 - below).prod(axis=1)
        return grid[np.abs(safe - 0.9).argmin(), 0]


SIZE_CASES = (
    Case("GEV, ξ = 0.1"),
    Case("GEV, ξ = −0.1"),
    Case("GEV, ξ = 0.1", covariate=True),
    Case("gamma totals, shape 3"),
    Case("log-normal, σ = 0.8"),
    Case("gamma totals, shape 3", nil_share=0.25),
    Case("gamma totals, shape 12", correlation=0.4),
    Case("log-normal, σ = 0.5", correlation=0.4),
)
COVERAGE_CASES = (
    Case("GEV, ξ = 0.1"),
    Case("GEV, ξ = 0.1", Change("+0.7 sd", 0.7)),
    Case("GEV, ξ = −0.1", Change("+2 sd", 2)),
    Case("GEV, ξ = 0.25", Change("+30 %", growth=0.3)),
    Case("log-normal maxima", Change("+30 %", growth=0.3)),
    Case("GEV, ξ = 0.1", Change("step of 1.5 sd", 1.5, step_after=20)),
    Case("gamma totals, shape 12", Change("−25 %", growth=-0.25)),
    Case("gamma totals, shape 3", Change("−40 %", growth=-0.4)),
)
FLOODS = (
    "log-normal, σ = 0.5",
    "log-normal, σ = 0.8",
    "GEV, ξ = 0.1",
    "wide GEV, ξ = 0.2",
    "gamma floods, shape 1.5",
)
RISES = (
    Change("× 2, slope", growth=1),
    Change("× 2.5, slope", growth=1.5),
    Change("× 2, step after 35 years", growth=1, step_after=35),
    Change("× 2.5, step after 25 years", growth=1.5, step_after=25),
)
GROWTH_CASES = tuple(Case(name, change, 50) for name in FLOODS for change in (NONE, *RISES))
STEADINESS_CASES = tuple(Case(name, RISES[1], length) for name in FLOODS[1:3] for length in (50, 80))


def analyse_series(series, request, settings=None, covariate=None, selection=None):
    return analyse_trend(
        select_sample(series, selection or Selection()), request, settings or TrendSettings(), covariate
    )


def mean_percents(rows):
    return [f"{100 * share:.0f}" for share in np.mean(rows, axis=0)]


def size_row(case, trials, rng):
    """Return the table row that says how often a change is recommended where there is none."""
    changes = 0
    for _ in range(trials):
        noise = Covariate("noise", dict(zip(case.years.tolist(), rng.normal(size=case.length), strict=True)))
        request = Request(exceedance=(50.0,), resamples=0)
        changes += analyse_series(
            case.draw_record(rng), request, covariate=noise if case.covariate else None
        ).changes
    share, name = changes / trials, case.name
    if case.correlation:
        name += f", lag-1 correlation {case.correlation:g}"
    if case.nil_share:
        name += f", {100 * case.nil_share:g} % nil"
    offered = "year and a covariate" if case.covariate else "year"
    return [name, offered, f"{100 * share:.1f} ± {100 * (share * (1 - share) / trials) ** 0.5:.1f}"]


def coverage_row(case, trials, rng):
    """Return the table row that says how often the intervals hold the true values."""
    high = PARENTS[case.name][1] == "max"
    exceedance = (50.0, 10.0, 1.0) if high else (50.0, 80.0, 95.0)
    truth, rows = [*case.true_values(exceedance), case.true_lifetime_value(high)], []
    for seed in range(trials):
        request = Request(exceedance, tail="high" if high else "low", seed=seed)
        trend = analyse_series(case.draw_record(rng), request, TrendSettings(lifetime=len(LIFE)))
        pairs = zip([*trend.estimates, trend.lifetime_estimates[0]], truth, strict=True)
        covered = [each.lower <= true <= each.upper for each, true in pairs]
        rows.append([trend.changes, trend.choice.break_year is not None, *covered])
    return [case.name, case.change.label, *mean_percents(rows)]


def growth_row(case, trials, rng):
    """Return the table row that compares the 100-year value of a growing record with the truth."""
    (truth,), rows, ratios, widths = case.true_values([1.0]), [], [], []
    for seed in range(trials):
        trend = analyse_series(case.draw_record(rng), Request((1.0,), seed=seed))
        estimate = trend.headline_estimate
        rows.append([trend.changes, estimate.lower <= truth <= estimate.upper])
        ratios.append(estimate.value / truth)
        widths.append(estimate.upper / estimate.lower)
    low, median, high = np.percentile(ratios, [10, 50, 90])
    figures = [f"{median:.2f}", f"{low:.2f} to {high:.2f}", f"{np.median(widths):.1f}"]
    return [case.name, case.change.label, *mean_percents(rows), *figures]


def steadiness_row(case, trials, rng):
    """Return the table row that says how far the value moves when the first year is dropped."""
    request, factors = Request((1.0,), resamples=0), []
    for _ in range(trials):
        series = case.draw_record(rng)
        whole = analyse_series(series, request).headline_estimate.value
        cut = analyse_series(
            series, request, selection=Selection(from_year=series.first_year + 1)
        ).headline_estimate.value
        factors.append(max(whole / cut, cut / whole))
    figures = [f"{100 * (factor - 1):.0f}" for factor in np.percentile(factors, [50, 95, 100])]
    return [case.name, str(case.length), *figures]


TABLES = {
    "size": (size_row, SIZE_CASES, ["Parent", "Terms on offer", "A change is recommended (%)"]),
    "coverage": (
        coverage_row,
        COVERAGE_CASES,
        ["Parent", "True change", "Change found", "As a break", "Median", "Common", "Rare", "Lifetime"],
    ),
    "growth": (
        growth_row,
        GROWTH_CASES,
        [
            "Parent",
            "True change",
            "Change found (%)",
            "Interval holds (%)",
            "Median value / truth",
            "Eight in ten",
            "Upper / lower limit",
        ],
    ),
    "steadiness": (
        steadiness_row,
        STEADINESS_CASES,
        ["Parent", "Years", "Median (%)", "19 in 20 within (%)", "Largest (%)"],
    ),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--table", choices=TABLES, default="coverage")
    parser.add_argument("--size", dest="table", action="store_const", const="size", help="as --table size")
    parser.add_argument("--trials", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--write", action="store_true", help="put the table in the manual")
    args = parser.parse_args()
    row, cases, header = TABLES[args.table]
    rows = [
        row(case, args.trials, np.random.default_rng([args.seed, list(TABLES).index(args.table), index]))
        for index, case in enumerate(cases)
    ]
    table = markdown_table(header, rows)
    print(table)
    if args.write:
        write_section("evidence/simulations.md", args.table, table)


if __name__ == "__main__":
    main()
