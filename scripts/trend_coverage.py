"""Measure how often a change is recommended, and how often the intervals that follow cover the truth.

    python scripts/trend_coverage.py [--trials 150] [--size] [--write]

Records have 40 years, drawn by scipy.stats. The analysis is told only whether they are maxima or totals.
"""

import argparse
from typing import NamedTuple

import numpy as np
from doc_tables import markdown_table, write_section
from scipy import stats

from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.trend.analysis import analyse_trend
from rainbow_tui.engine.trend.outlook import Covariate, Outlook
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import Series

YEARS = np.arange(1981, 2021)
LIFE = np.arange(2020, 2050)
PARENTS = {
    "GEV, ξ = 0.1": (stats.genextreme(-0.1, 40, 10), "max"),
    "GEV, ξ = −0.1": (stats.genextreme(0.1, 40, 10), "max"),
    "GEV, ξ = 0.25": (stats.genextreme(-0.25, 40, 10), "max"),
    "log-normal maxima": (stats.lognorm(0.35, scale=45), "max"),
    "gamma totals, shape 12": (stats.gamma(12, scale=50), "total"),
    "gamma totals, shape 3": (stats.gamma(3, scale=50), "total"),
}


class Change(NamedTuple):
    """Over the 40 years: a shift in standard deviations of the parent, and a growth in proportion."""

    label: str
    shift: float = 0.0
    growth: float = 0.0
    step: bool = False

    def applied(self, parent, values, years):
        share = (years > 2000) * 1.0 if self.step else (years - YEARS[0]) / len(YEARS)
        return values * (1 + self.growth) ** share + self.shift * parent.std() * share


NONE, WEAK = Change("none"), Change("+0.7 sd", 0.7)
CASES = (
    ("GEV, ξ = 0.1", NONE),
    ("GEV, ξ = 0.1", WEAK),
    ("GEV, ξ = −0.1", Change("+2 sd", 2)),
    ("GEV, ξ = 0.25", Change("+30 %", growth=0.3)),
    ("log-normal maxima", Change("+30 %", growth=0.3)),
    ("GEV, ξ = 0.1", Change("step of 1.5 sd", 1.5, step=True)),
    ("gamma totals, shape 12", Change("−25 %", growth=-0.25)),
    ("gamma totals, shape 3", Change("−40 %", growth=-0.4)),
)
STATIONARY = (
    ("GEV, ξ = 0.1", False),
    ("GEV, ξ = −0.1", False),
    ("GEV, ξ = 0.1", True),
    ("gamma totals, shape 3", False),
)


def analysed(name, change, rng, request, outlook, covariate=None):
    parent, statistic = PARENTS[name]
    values = change.applied(parent, parent.rvs(len(YEARS), rng), YEARS)
    sample = select(Series(int(YEARS[0]), tuple(values), statistic=statistic), Selection())
    return analyse_trend(sample, request, outlook, covariate)


def size_row(name, with_covariate, trials):
    rng, changes = np.random.default_rng([list(PARENTS).index(name), with_covariate]), 0
    for _ in range(trials):
        noise = Covariate("noise", dict(zip(YEARS.tolist(), rng.normal(size=len(YEARS)), strict=True)))
        request = Request(exceedance=(50.0,), resamples=0)
        changes += analysed(name, NONE, rng, request, Outlook(), noise if with_covariate else None).changes
    share = changes / trials
    offered = "year and a covariate" if with_covariate else "year"
    return [name, offered, f"{100 * share:.1f} ± {100 * (share * (1 - share) / trials) ** 0.5:.1f}"]


def true_life_value(parent, change, high):
    """With a risk of 10 %, found on a fine grid."""
    grid = np.linspace(0, 30 * parent.mean(), 30_001)[:, None]
    origin, unit = change.applied(parent, 0, LIFE), change.applied(parent, 1, LIFE)
    below = parent.cdf((grid - origin) / (unit - origin))
    safe = (below if high else 1 - below).prod(axis=1)
    return grid[np.abs(safe - 0.9).argmin(), 0]


def coverage_row(name, change, trials):
    parent, statistic = PARENTS[name]
    high, rng = statistic == "max", np.random.default_rng(CASES.index((name, change)))
    exceedance = (50.0, 10.0, 1.0) if high else (50.0, 80.0, 95.0)
    truth = [*change.applied(parent, parent.isf(np.array(exceedance) / 100), YEARS[-1:])]
    truth.append(true_life_value(parent, change, high))
    rows = []
    for seed in range(trials):
        request = Request(exceedance, tail="high" if high else "low", seed=seed)
        trend = analysed(name, change, rng, request, Outlook(lifetime=len(LIFE)))
        pairs = zip([*trend.estimates, trend.over_life[0]], truth, strict=True)
        covered = [each.lower <= true <= each.upper for each, true in pairs]
        rows.append([trend.changes, trend.choice.break_year is not None, *covered])
    return [name, change.label, *(f"{100 * share:.0f}" for share in np.mean(rows, axis=0))]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=150)
    parser.add_argument("--size", action="store_true", help="measure the false alarms instead")
    parser.add_argument("--write", action="store_true", help="put the table in the manual")
    args = parser.parse_args()
    if args.size:
        rows = [size_row(*case, args.trials) for case in STATIONARY]
        name, table = (
            "size",
            markdown_table(["Parent", "Terms on offer", "A change is recommended (%)"], rows),
        )
    else:
        header = [
            "Parent",
            "True change",
            "Change found",
            "As a break",
            "Median",
            "Common",
            "Rare",
            "Lifetime",
        ]
        name, table = "coverage", markdown_table(header, [coverage_row(*case, args.trials) for case in CASES])
    print(table)
    if args.write:
        write_section("trends.md", name, table)


if __name__ == "__main__":
    main()
