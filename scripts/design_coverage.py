"""Measure what a user of the design values gets when the true distribution is unknown.

    python scripts/design_coverage.py [--records 2000] [--seed 2026] [--real MAXIMA.csv] [--write]

Records are drawn by scipy.stats. MAXIMA.csv has a column of years and one of yearly maxima for each station.
With --write the tables go into docs/evidence/simulations.md. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from doc_tables import markdown_table, write_section

sys.path.insert(0, str(Path(__file__).parent.parent))

from scipy import stats

from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.frequency.analysis import analyse_sample, with_simulation
from rainbow_tui.engine.frequency.fitted_distribution import FittedDistribution
from rainbow_tui.engine.frequency.transforms import Identity
from rainbow_tui.engine.settings import Model, Request, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series
from tests.batches import design_quantiles

GEV = DISTRIBUTIONS["gev"]
# The classical interval takes ten times as long, and a ratio of widths varies little.
WIDTH_RECORDS = 60
SPLITS = 50


def log_pearson(skew, sd):
    return lambda p: 40 * np.exp(sd * stats.pearson3(skew).ppf(p))


def two_populations(p):
    """Each year's larger of an ordinary storm and, one year in eight or so, a cyclone."""
    x = np.linspace(0, 900, 90_001)
    return np.interp(p, stats.gumbel_r(40, 10).cdf(x) * stats.gumbel_r(-10, 25).cdf(x), x)


# Quantile functions.
MAXIMA = {
    **{f"GEV, ξ {xi:g}": stats.genextreme(-xi, 40, 12).ppf for xi in (-0.1, 0, 0.1, 0.2, 0.3)},
    "Log-normal, σ 0.35": stats.lognorm(0.35).ppf,
    "Gamma, shape 6": stats.gamma(6).ppf,
    "Generalised logistic, ξ 0.2": stats.fisk(5, 5, 40).ppf,
    "Log-Pearson III, σ 0.35, skew 0.4": log_pearson(0.4, 0.35),
    "Two Gumbel populations": two_populations,
    "Flood: log-normal, σ 0.9": stats.lognorm(0.9).ppf,
    "Flood: log-Pearson III, σ 0.7, skew 0.3": log_pearson(0.3, 0.7),
    "Flood: log-Pearson III, σ 0.9, skew -0.5": log_pearson(-0.5, 0.9),
    "Flood: gamma, shape 1.5, 15 % nil": lambda p: with_nil(stats.gamma(1.5).ppf, 0.15)(p),
}
TOTALS = {
    **{f"Gamma, shape {shape}": stats.gamma(shape).ppf for shape in (1, 2, 4, 8, 15)},
    "Log-normal, σ 0.6": stats.lognorm(0.6).ppf,
    "Normal, some below zero": stats.norm(1, 1).ppf,
}
MINIMA = {
    "Weibull, shape 1.5": stats.weibull_min(1.5).ppf,
    "Weibull, shape 4": stats.weibull_min(4).ppf,
    "Weibull, shape 1.8, bound above zero": stats.weibull_min(1.8, 2, 3).ppf,
    "Log-normal, σ 0.5": stats.lognorm(0.5).ppf,
    "Gamma, shape 4": stats.gamma(4).ppf,
    "Log-Pearson III, σ 0.5, skew -0.8": log_pearson(-0.8, 0.5),
    "Frost: reversed GEV, ξ -0.15": lambda p: -stats.genextreme(0.15, 8, 3).isf(p),
}
misses = []


def with_nil(quantile, share):
    return lambda p: (
        np.where(p > share, quantile(np.maximum(p - share, 0) / (1 - share)), 0) if share else quantile(p)
    )


def judged(value, low, high, digits=1):
    if not low <= value <= high:
        misses.append(value)
    return f"{value:.{digits}f}" + " (missed)" * (not low <= value <= high)


def trial(rng, quantile, kind, years, records, exceedance):
    """The records, their design values with limits, the true values, and the coverage in percent."""
    samples, truth = quantile(rng.random((records, years))), quantile(1 - np.array(exceedance))
    found = design_quantiles(samples, kind, np.array(exceedance))
    return samples, found, truth, 100 * np.mean((found[1] <= truth) & (truth <= found[2]), axis=0)


def gev_values(samples, exceedance):
    return FittedDistribution(GEV, GEV.estimators["lmoments"](samples, Model()), Identity()).value_at(
        np.array([exceedance])
    )


def gev_estimate(values):
    sample = select_sample(Series(1, tuple(values)), Selection())
    return with_simulation(analyse_sample(sample, Model("gev"), Request(return_periods=(100,)))).estimates[0]


def maxima_table(rng, records):
    rows, errors, widths = [], [], []
    for name, quantile in MAXIMA.items():
        samples, (value, lower, upper), truth, held = trial(rng, quantile, "maxima", 30, records, [0.01])
        short, long = (trial(rng, quantile, "maxima", n, records // 2, [0.01])[3][0] for n in (15, 60))
        ours, theirs = (np.mean(np.log(each / truth) ** 2) for each in (value, gev_values(samples, 0.01)))
        errors.append(np.sqrt(ours / theirs))
        classical = [each.upper - each.lower for each in map(gev_estimate, samples[:WIDTH_RECORDS])]
        widths.append(np.median((upper - lower)[:WIDTH_RECORDS]) / np.median(classical))
        coverage = judged(short, 90, 100), judged(held[0], 92, 100), judged(long, 90, 100)
        unsafe = f"{100 * np.mean(upper < truth):.1f}"
        rows.append([name, *coverage, unsafe, f"{errors[-1]:.2f}", judged(widths[-1], 0, 1, 2)])
    means = judged(stats.gmean(errors), 0, 0.85, 3), f"{stats.gmean(widths):.2f}"
    rows += [
        ["Geometric mean", "", "", "", "", *means],
        ["Target", "≥ 90", "≥ 92", "≥ 90", "", "≤ 0.85", "< 1"],
    ]
    header = ["Maxima: 100-year value", "15 years", "30 years", "60 years", "Too low", "Error", "Width"]
    return markdown_table(header, rows)


def totals_table(rng, records):
    rows = []
    for name, quantile in TOTALS.items():
        shares = (0, 0.1) if quantile(1e-9) > 0 else (0,)
        held = [trial(rng, with_nil(quantile, each), "totals", 30, records, [0.8, 0.2])[3] for each in shares]
        rows.append([name, *(judged(each, 92, 98) for each in np.ravel(held)), *[""] * (4 - np.size(held))])
    header = ["Totals, 30 years; target 92-98", "80 %", "20 %", "80 %, a tenth nil", "20 %, a tenth nil"]
    return markdown_table(header, rows)


def minima_table(rng, records):
    rows = [
        [name, judged(trial(rng, quantile, "minima", 30, records, [0.95])[3][0], 92, 98)]
        for name, quantile in MINIMA.items()
    ]
    return markdown_table(["Minima, 30 years; target 92-98", "20-year low"], rows)


def real_table(rng, path):
    stations = np.loadtxt(path, delimiter=",", skiprows=1)[:, 1:].T
    shuffled = rng.permuted(np.repeat(stations, SPLITS, axis=0), axis=1)
    fitted, others = shuffled[:, :20], shuffled[:, 20:]
    ours = 100 * np.mean(others > design_quantiles(fitted, "maxima", np.array([0.02]))[0])
    theirs = 100 * np.mean(others > gev_values(fitted, 0.02))
    row = [f"{len(stations)} stations, {SPLITS} splits each", judged(ours, 1.5, 2.7, 2), f"{theirs:.2f}"]
    return markdown_table(["Real records; target 1.5-2.7", "Design value", "GEV by L-moments"], [row])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--real", metavar="MAXIMA.csv")
    parser.add_argument("--write", action="store_true")
    args = parser.parse_args()
    jobs = {"totals": totals_table, "minima": minima_table, "maxima": maxima_table}
    if args.real:
        jobs["real"] = lambda rng, _: real_table(rng, args.real)
    for number, (name, job) in enumerate(jobs.items(), 1):
        table = job(np.random.default_rng([args.seed, number]), args.records)
        print(table, end="\n\n", flush=True)
        if args.write:
            write_section("evidence/simulations.md", name, table)
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
