"""Measure, by simulation, how often intervals cover the truth and corrected tests reject a true model.

    python scripts/simulate_coverage.py [--trials 6000] [--write]

Records are drawn with scipy.stats, independently of the code under test. `--write` puts the table in
docs/evidence/simulations.md. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from doc_tables import markdown_table, write_section
from scipy import stats

from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frequency.analysis import analyse_sample, with_uncertainty
from rainbow_tui.engine.settings import Model, Request, Selection
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series

YEARS = 30
TESTS = ("chi_square", "kolmogorov_smirnov", "anderson_darling")
EXACT, AT_LEAST_90 = (93, 97), (90, 100)
TEST_TARGET = (4, 6)


@dataclass(frozen=True)
class Case:
    label: str
    truth: Any
    model: Model
    target: tuple[int, int]
    power_of_ten: bool = False
    nil_share: float = 0.0

    def value(self, non_exceedance):
        values = self.truth.ppf(non_exceedance)
        return 10**values if self.power_of_ten else values


GEV = stats.genextreme(-0.1, 50, 12)
CASES = (
    Case("normal, regression", stats.norm(1000, 150), Model("normal"), EXACT),
    Case("log-normal, regression", stats.lognorm(0.5, scale=100), Model("lognormal"), EXACT),
    Case("Gumbel, moments", stats.gumbel_r(50, 12), Model("gumbel"), EXACT),
    Case("Gumbel, order statistics", stats.gumbel_r(50, 12), Model("gumbel", "osa"), EXACT),
    Case("gamma (shape 2), maximum likelihood", stats.gamma(2, scale=100), Model("gamma"), AT_LEAST_90),
    Case("GEV (ξ 0.1), L-moments", GEV, Model("gev"), AT_LEAST_90),
    Case("GEV (ξ 0.1), maximum likelihood", GEV, Model("gev", "ml"), AT_LEAST_90),
    Case("log-Pearson III (skew 0.3)", stats.pearson3(0.3, 2, 0.2), Model("logpearson3"), AT_LEAST_90, True),
    Case("gamma with 25 % nil", stats.gamma(1.5, scale=40), Model("gamma"), AT_LEAST_90, nil_share=0.25),
    Case(
        "normal + Box-Cox (true λ 0)", stats.lognorm(0.5, scale=100), Model(transform="boxcox"), AT_LEAST_90
    ),
)


def as_sample(values):
    return select_sample(Series(1991, tuple(values)), Selection())


def trial(index, seed):
    """Covered; rejected by each corrected test, by the verdict and by the textbook KS. NaN: not possible."""
    case, rng = CASES[index], np.random.default_rng([index, seed])
    values = np.where(rng.random(YEARS) < case.nil_share, 0, case.value(rng.random(YEARS)))
    try:
        analysis = analyse_sample(as_sample(values), case.model, Request(return_periods=(100,), seed=seed))
    except FitError:
        return [np.nan] * 6
    analysis = with_uncertainty(analysis)
    estimate, truth = analysis.estimates[0], case.value(1 - 0.01 / (1 - case.nil_share))
    corrected = [analysis.tests[name].p_value_corrected for name in TESTS]
    return [
        estimate.lower <= truth <= estimate.upper,
        *(np.nan if p_value is None else p_value <= 0.05 for p_value in corrected),
        analysis.rejected,
        analysis.tests["kolmogorov_smirnov"].p_value <= 0.05,
    ]


def false_alarm(seed):
    record = check_homogeneity(as_sample(np.random.default_rng(seed).normal(1000, 150, YEARS)))
    return record.verdict == "fail"


def marked(percent, target):
    return f"{percent:.1f}" + ("" if target[0] <= percent <= target[1] else " (miss)")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=6000)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--write", action="store_true")
    args = parser.parse_args()
    seeds, rows = range(args.trials), []
    with ProcessPoolExecutor(args.workers) as pool:
        for index, case in enumerate(CASES):
            outcomes = np.array(list(pool.map(partial(trial, index), seeds, chunksize=50)), float)
            covered, *tests, verdict, textbook = 100 * np.nanmean(outcomes, axis=0)
            target = "93-97" if case.target == EXACT else "≥ 90"
            rates = [marked(rate, TEST_TARGET) for rate in tests]
            possible = f"{100 * np.isfinite(outcomes[:, 1]).mean():.0f}"
            no_fit = str(np.isnan(outcomes[:, 0]).sum())
            rows.append(
                [
                    case.label,
                    marked(covered, case.target),
                    target,
                    *rates,
                    f"{verdict:.1f}",
                    f"{textbook:.1f}",
                    possible,
                    no_fit,
                ]
            )
            print(*rows[-1], sep="  ", file=sys.stderr)
        alarms = 100 * np.mean(list(pool.map(false_alarm, seeds, chunksize=50)))

    header = [
        "True model, estimator",
        "Coverage",
        "Target",
        "χ²",
        "KS",
        "AD",
        "Verdict",
        "Textbook KS",
        "χ² possible",
        "No fit",
    ]
    error = 100 * np.sqrt(0.05 * 0.95 / args.trials)
    text = (
        f"{markdown_table(header, rows)}\n\n"
        f"Each row is {args.trials:,} records, so a figure near 5 or 95 has a standard error of {error:.2f}. "
        f"The overall check of the record fails {alarms:.1f} % of homogeneous normal records."
    )
    print(text)
    if args.write:
        write_section("evidence/simulations.md", "classical", text)
    return int("(miss)" in text)


if __name__ == "__main__":
    sys.exit(main())
