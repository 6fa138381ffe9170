"""Measure the bounds of a region by simulation, and what pooling gains on real records.

    python scripts/region_coverage.py [--trials 150] [--swiss swiss-rainfall.csv] [--write]

The true curves come from lmoments3 and the draws from numpy, so that no code of ours makes the truth.
"""

import argparse
from typing import NamedTuple

import numpy as np
import pandas as pd
from doc_tables import markdown_table, write_section
from lmoments3 import distr
from scipy import stats

from rainbow_tui.engine.region.analysis import Pooling, form_region, with_bounds, with_own_estimates
from rainbow_tui.engine.region.sites import Network, site_from
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.engine.yearly.series import Series

PERIODS = (10.0, 100.0)
RESAMPLES = 300
SHORT = 15


class Case(NamedTuple):
    parent: str
    sites: int
    years: int
    correlation: float
    spread: float = 0.0
    """The range of the sites' L-CV and L-skewness, as a share of their means."""
    fading: bool = False
    """Sites lie along a line, and the correlation is that of neighbours."""


PARENTS = {"GEV": distr.gev, "gen. logistic": distr.glo, "Pearson III": distr.pe3}
CASES = (
    Case("GEV", 15, 30, 0.0),
    Case("GEV", 15, 30, 0.6),
    Case("GEV", 15, 30, 0.6, 0.3),
    Case("GEV", 30, 15, 0.6, 0.3),
    Case("GEV", 20, 30, 0.85, 0.3, fading=True),
    Case("gen. logistic", 15, 30, 0.6, 0.3),
    Case("Pearson III", 6, 20, 0.4, 0.3),
)


def region_of(columns, request):
    sites = (
        site_from(str(index), select(Series(1971, tuple(values), statistic="max"), Selection()))
        for index, values in enumerate(columns)
    )
    return form_region(Network("", tuple(sites)), Pooling(), request)


def coverage_row(case, trials):
    rng, parent = np.random.default_rng(CASES.index(case)), PARENTS[case.parent]
    factors = 1 + case.spread * np.linspace(-0.5, 0.5, case.sites)
    curves = [parent.lmom_fit(lmom_ratios=[1, 0.2 * each, 0.22 * each]) for each in factors]
    truth = np.array([parent.ppf(1 - 1 / np.array(PERIODS), **curve) for curve in curves])
    apart = np.abs(np.subtract.outer(*[np.arange(case.sites)] * 2))
    matrix = case.correlation ** (apart if case.fading else np.minimum(apart, 1))
    covered, h1 = [], []
    for seed in range(trials):
        chances = stats.norm.cdf(rng.multivariate_normal(np.zeros(case.sites), matrix, case.years)).T
        columns = [parent.ppf(p, **curve).clip(0.01) for p, curve in zip(chances, curves, strict=True)]
        region = with_bounds(
            region_of(columns, Request(return_periods=PERIODS, resamples=RESAMPLES, seed=seed))
        )
        ends = np.array([[(each.lower, each.upper) for each in site] for site in region.site_estimates])
        covered.append(((ends[..., 0] <= truth) & (truth <= ends[..., 1])).mean(axis=0))
        h1.append(region.measures.heterogeneity[0])
    errors = np.std(covered, axis=0) / trials**0.5
    shares = [f"{100 * s:.1f} ± {100 * e:.1f}" for s, e in zip(np.mean(covered, axis=0), errors, strict=True)]
    correlation = f"{case.correlation:g}{', fading' * case.fading}"
    spread = f"±{50 * case.spread:g} %" if case.spread else "none"
    return [case.parent, f"{case.sites} × {case.years}", correlation, spread, f"{np.mean(h1):.1f}", *shares]


def gain_rows(path, trials, same_years):
    """Each trial fits 15 random years of every station, and is judged on the other years alone."""
    record, rng = pd.read_csv(path, index_col=0).to_numpy().T, np.random.default_rng(0)
    periods = np.array([10.0, 50.0])
    request = Request(return_periods=tuple(periods), resamples=RESAMPLES)
    found = {"`design`": [], "`region`": []}
    for _ in range(trials):
        fitted = np.broadcast_to(np.arange(record.shape[1]) < SHORT, record.shape)
        fitted = rng.permutation(fitted, axis=1) if same_years else rng.permuted(fitted, axis=1)
        region = with_own_estimates(with_bounds(region_of(np.where(fitted, record, np.nan), request)))
        for rows, sites in zip(found.values(), (region.own, region.site_estimates), strict=True):
            value, lower, upper = np.array([[(e.value, e.lower, e.upper) for e in site] for site in sites]).T
            excess = record[~fitted].reshape(len(record), -1) - value[..., None]
            loss = excess * ((excess > 0) - 1 / periods[:, None, None])
            rows.append(
                [np.log(value), (excess > 0).mean(axis=-1), loss.mean(axis=-1), np.log(upper / lower)]
            )
    table = []
    for index, period in enumerate(periods):
        for name, rows in found.items():
            logs, exceeded, loss, width = np.array(rows)[:, :, index].transpose(1, 0, 2)
            scatter = 100 * logs.var(axis=0, ddof=1).mean() ** 0.5
            cells = (
                f"{scatter:.1f}",
                f"{np.exp(width.mean()):.2f}",
                f"{100 * exceeded.mean():.1f}",
                f"{loss.mean():.3f}",
            )
            table.append(["the same" if same_years else "its own", f"{period:g}-year", name, *cells])
    return table


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=150)
    parser.add_argument("--swiss", help="measure the gain on this table of stations instead")
    parser.add_argument("--write", action="store_true", help="put the table in the manual")
    args = parser.parse_args()
    if args.swiss:
        header = [
            "Years",
            "Value",
            "By",
            "Scatter (%)",
            "Upper / lower",
            "Exceeded (%)",
            "Quantile loss (mm)",
        ]
        rows = [row for same_years in (False, True) for row in gain_rows(args.swiss, args.trials, same_years)]
        name, table = "gain", markdown_table(header, rows)
    else:
        header = [
            "Parent",
            "Sites × years",
            "Correlation",
            "Spread",
            "Mean H1",
            "10-year (%)",
            "100-year (%)",
        ]
        name, table = "coverage", markdown_table(header, [coverage_row(case, args.trials) for case in CASES])
    print(table)
    if args.write:
        write_section("regions.md", name, table)


if __name__ == "__main__":
    main()
