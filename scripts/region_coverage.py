"""Measure the bounds of a region by simulation, and what pooling gains on real records.

    python scripts/region_coverage.py [--trials 400] [--seed 0] [--swiss swiss-rainfall.csv] [--write]

The true curves come from lmoments3 and the draws from numpy, so that no code of ours makes the truth.
The method's constants were chosen on other seeds than the default, which the manual reports.
"""

import argparse
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from doc_tables import markdown_table, write_section
from lmoments3 import distr
from scipy import stats

from rainbow_tui.analyses.region.compute import (
    RegionSettings,
    form_region,
    with_at_site_estimates,
    with_bounds,
)
from rainbow_tui.analyses.region.compute_sites import Network, site_from_sample
from rainbow_tui.engine.settings import Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series

PERIODS = (10.0, 100.0)
RESAMPLES = 300
SHORT = 15
OWN_SITES = 5
"""So many stations of each region are also fitted alone, which takes longer than pooling them all."""


class Case(NamedTuple):
    parent: str
    sites: int
    years: int
    correlation: float
    spread: float = 0.0
    """This is the range of the sites' L-CV and L-skewness, as a share of their means."""
    fading: bool = False
    """Sites lie along a line, and the correlation is that of neighbours."""
    ratios: tuple[float, float] = (0.2, 0.22)
    """These are the mean L-CV and L-skewness."""
    shuffled: bool = False
    """A site's L-skewness then has nothing to do with its L-CV."""


PARENTS = {"GEV": distr.gev, "gen. logistic": distr.glo, "Pearson III": distr.pe3}
CASES = (
    Case("GEV", 15, 30, 0.0),
    Case("GEV", 15, 30, 0.6),
    Case("GEV", 15, 30, 0.6, 0.3),
    Case("GEV", 30, 15, 0.6, 0.3),
    Case("GEV", 20, 30, 0.85, 0.3, fading=True),
    Case("gen. logistic", 15, 30, 0.6, 0.3),
    Case("Pearson III", 6, 20, 0.4, 0.3),
    Case("GEV", 5, 35, 0.0),
    Case("GEV", 15, 25, 0.0),
    Case("GEV", 5, 35, 0.0, 0.6),
    Case("GEV", 15, 25, 0.0, 0.6, shuffled=True),
    Case("GEV", 8, 30, 0.3, 0.4, ratios=(0.33, 0.33)),
)


def region_from_columns(columns, request):
    sites = (
        site_from_sample(str(index), select_sample(Series(1971, tuple(values), statistic="max"), Selection()))
        for index, values in enumerate(columns)
    )
    return form_region(Network("", tuple(sites)), RegionSettings(), request)


def draw_region(case, rng):
    """Return each site's record, and its true values."""
    parent = PARENTS[case.parent]
    factors = 1 + case.spread * np.linspace(-0.5, 0.5, case.sites)
    l_cv, skewness = np.outer(case.ratios, factors)
    pairs = zip(l_cv, rng.permutation(skewness) if case.shuffled else skewness, strict=True)
    curves = [parent.lmom_fit(lmom_ratios=[1, *pair]) for pair in pairs]
    apart = np.abs(np.subtract.outer(*[np.arange(case.sites)] * 2))
    matrix = case.correlation ** (apart if case.fading else np.minimum(apart, 1))
    scores = np.linalg.cholesky(matrix) @ rng.standard_normal((case.sites, case.years))
    columns = [parent.ppf(p, **c).clip(0.01) for p, c in zip(stats.norm.cdf(scores), curves, strict=True)]
    return columns, np.array([parent.ppf(1 - 1 / np.array(PERIODS), **curve) for curve in curves])


def bounds_by_site(sites):
    """Return the lower and the upper bounds, each by site and period."""
    return np.array([[(each.lower, each.upper) for each in site] for site in sites]).transpose(2, 0, 1)


def coverage_row(case, trials, seed):
    """Return the table row that says how often the regional bounds hold the true values."""
    rng = np.random.default_rng([seed, CASES.index(case)])
    covered, too_low, ungauged, widths, h1 = [], [], [], [], []
    for trial in range(trials):
        columns, truth = draw_region(case, rng)
        request = Request(return_periods=PERIODS, resamples=RESAMPLES, seed=seed * trials + trial)
        region = with_bounds(region_from_columns(columns, request))
        lower, upper = bounds_by_site(region.site_estimates)
        covered.append(((lower <= truth) & (truth <= upper)).mean(axis=0))
        too_low.append((upper < truth)[:, -1].mean())
        curve = region.growth_curve[-1]
        ungauged.append(((curve.lower <= truth) & (truth <= curve.upper))[:, -1].mean())
        alone = np.linspace(0, case.sites - 1, OWN_SITES).round().astype(int)
        at_site = with_at_site_estimates(
            replace(region, sites=tuple(region.sites[i] for i in alone))
        ).at_site_estimates
        site_lower, site_upper = bounds_by_site(at_site)
        widths.append([np.log(upper / lower)[alone, -1], np.log(site_upper / site_lower)[:, -1]])
        h1.append(region.measures.heterogeneity[0])
    errors = np.std(covered, axis=0) / trials**0.5
    shares = [f"{100 * s:.1f} ± {100 * e:.1f}" for s, e in zip(np.mean(covered, axis=0), errors, strict=True)]
    pooled_width, site_width = np.median(widths, axis=(0, 2))
    return [
        *describe_case(case),
        f"{np.mean(h1):.1f}",
        *shares,
        f"{100 * np.mean(too_low):.1f}",
        f"{100 * np.mean(ungauged):.1f}",
        f"{pooled_width / site_width:.2f}",
    ]


def describe_case(case):
    parent = case.parent if case.ratios == CASES[0].ratios else f"{case.parent}, floods"
    correlation = f"{case.correlation:g}, fading" if case.fading else f"{case.correlation:g}"
    spread = f"±{50 * case.spread:g} %" if case.spread else "none"
    if case.shuffled:
        spread += ", shuffled"
    return [parent, f"{case.sites} × {case.years}", correlation, spread]


def gain_rows(path, trials, same_years):
    """Compare regional and single-record values fitted to 15 random years, judged on the other years."""
    record, rng = pd.read_csv(path, index_col=0).to_numpy().T, np.random.default_rng(0)
    periods = np.array([10.0, 50.0])
    request = Request(return_periods=tuple(periods), resamples=RESAMPLES)
    results = {"`design`": [], "`region`": []}
    for _ in range(trials):
        fitted = np.broadcast_to(np.arange(record.shape[1]) < SHORT, record.shape)
        fitted = rng.permutation(fitted, axis=1) if same_years else rng.permuted(fitted, axis=1)
        region = with_at_site_estimates(
            with_bounds(region_from_columns(np.where(fitted, record, np.nan), request))
        )
        for rows, sites in zip(
            results.values(), (region.at_site_estimates, region.site_estimates), strict=True
        ):
            value, lower, upper = np.array([[(e.value, e.lower, e.upper) for e in site] for site in sites]).T
            excess = record[~fitted].reshape(len(record), -1) - value[..., None]
            loss = excess * ((excess > 0) - 1 / periods[:, None, None])
            rows.append(
                [np.log(value), (excess > 0).mean(axis=-1), loss.mean(axis=-1), np.log(upper / lower)]
            )
    table = []
    for index, period in enumerate(periods):
        for name, rows in results.items():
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
    parser.add_argument("--trials", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0, help="of the simulated regions")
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
            "Too low (%)",
            "Ungauged (%)",
            "Width / own",
        ]
        rows = [coverage_row(case, args.trials, args.seed) for case in CASES]
        name, table = "regions", markdown_table(header, rows)
    print(table)
    if args.write:
        write_section("evidence/simulations.md", name, table)


if __name__ == "__main__":
    main()
