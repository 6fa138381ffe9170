"""Measure how often the intervals of peaks over a threshold cover the true 2-year and 100-year levels.

    python scripts/peaks_coverage.py [--trials 600]

Each record has a Poisson number of peaks, with generalised Pareto excesses drawn by scipy.stats.
"""

import argparse

import numpy as np
from doc_tables import markdown_table
from scipy import stats

from rainbow_tui.analyses.peaks.model import fit_peak_model
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.settings import Request

YEARS = 30
PERIODS = np.array([2.0, 100.0])
CASES = ((3, 0.15, "ml"), (1, -0.1, "ml"), (1, 0.15, "lmoments"))


def covers(rate, shape, method, seed):
    rng, truth = np.random.default_rng(seed), stats.genpareto(shape, 30, 8)
    peaks = truth.rvs(rng.poisson(rate * YEARS), rng)
    try:
        model = fit_peak_model(peaks, 30, YEARS, method, Request(seed=seed))
    except FitError:
        return [np.nan] * len(PERIODS)
    lower, upper = model.level_limits(PERIODS, 95)
    levels = truth.isf(1 / (rate * PERIODS))
    return (lower <= levels) & (levels <= upper)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=600)
    trials, rows = parser.parse_args().trials, []
    for case in CASES:
        outcomes = np.array([covers(*case, seed) for seed in range(trials)], float)
        shares = [f"{100 * share:.1f}" for share in np.nanmean(outcomes, axis=0)]
        rows.append([*map(str, case), *shares, str(np.isnan(outcomes[:, 0]).sum())])
    print(markdown_table(["Peaks a year", "ξ", "Method", "2-year (%)", "100-year (%)", "No fit"], rows))


if __name__ == "__main__":
    main()
