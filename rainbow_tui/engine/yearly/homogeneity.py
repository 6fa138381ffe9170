"""Test a yearly record for a break, a trend and dependence, and give one verdict."""

import math
from functools import lru_cache
from typing import Literal

import numpy as np

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, NoticeType
from rainbow_tui.engine.numerics.arrays import SMALLEST_P, Array, batch_sizes
from rainbow_tui.engine.settings import DEFAULT_SEED
from rainbow_tui.engine.yearly.selection import Sample, require_enough_values
from rainbow_tui.engine.yearly.serial_tests import mann_kendall, sen_slope, two_sided_p, wald_wolfowitz

SIMULATIONS = 20_000
FEWEST_VALUES = 4
LEVEL = 0.05
STRICT_LEVEL = 0.01
CRITICAL_PERCENTS = (90, 95, 99)
BREAK_TESTS = ("buishand_q", "buishand_r", "pettitt", "snht")
INDEPENDENCE_TESTS = ("von_neumann", "wald_wolfowitz", "lag1")
# The checks on a longer record would hold up every other analysis for seconds.
LONGEST_CHECKED = 1_000
_FEW_VALUES = NoticeType(
    "short_record",
    "caution",
    "The record is too short for the tests to find much",
    "With only {count} values these tests can miss even a large break or trend.",
)


@frozen()
class RecordTest:
    """This holds the statistic and p-value of one test for a break, a trend or dependence."""

    statistic: float
    p_value: float
    break_year: int | None = None
    """This is the last year of the first period."""
    p_value_simulated: float | None = None
    """It is set where `p_value` is a published approximation."""

    @property
    def best_p_value(self) -> float:
        """Return the simulated p-value if there is one, and otherwise the published one."""
        return self.p_value if self.p_value_simulated is None else self.p_value_simulated


@frozen()
class Homogeneity:
    """This holds the results of all the tests of a sample for a break, a trend and dependence."""

    sample: Sample
    seed: int
    tests: dict[str, RecordTest]
    deviations: tuple[float, ...]
    """These are Buishand's rescaled cumulative deviations, S_k / (s √n), after each year."""
    critical: dict[str, tuple[float, ...]]
    """These are the critical values of Buishand's Q and R at CRITICAL_PERCENTS."""
    break_year: int
    """In this year the cumulative deviation is largest, whether or not that is significant."""
    means: tuple[float, float]
    """These are the mean up to the break year, and the mean after it."""
    kendall_s: int
    sen_slope: float
    warnings: tuple[Notice, ...]

    def rejecting_tests(self, names: tuple[str, ...] | None = None, level: float = LEVEL) -> list[str]:
        """Return the names of the tests, among `names` or all, whose p-value is at most `level`."""
        return [name for name in names or self.tests if self.tests[name].best_p_value <= level]

    # Among eight tests one often rejects by chance, so a finding needs agreement or strong evidence.
    @property
    def has_break(self) -> bool:
        return len(self.rejecting_tests(BREAK_TESTS)) >= 2

    @property
    def has_trend(self) -> bool:
        return self.tests["mann_kendall"].p_value <= LEVEL

    @property
    def change_p_value(self) -> float:
        """Return the lowest significance level at which a break or a trend would still be found."""
        second_best = sorted(self.tests[name].best_p_value for name in BREAK_TESTS)[1]
        return min(second_best, self.tests["mann_kendall"].p_value)

    @property
    def is_independent(self) -> bool:
        return len(self.rejecting_tests(INDEPENDENCE_TESTS, STRICT_LEVEL)) < 2

    @property
    def is_homogeneous(self) -> bool:
        return not (self.has_break or self.has_trend)

    @property
    def verdict(self) -> Literal["pass", "doubtful", "fail"]:
        """Return `fail` for a break, trend or dependence, `doubtful` if any test rejects, or else `pass`."""
        if not (self.is_homogeneous and self.is_independent):
            return "fail"
        return "doubtful" if self.rejecting_tests() else "pass"


def _standardise(samples: Array) -> Array:
    """Scale each column to mean 0 and variance 1. Time runs down them, which makes running sums fast."""
    centred = samples - samples.mean(axis=0)
    return np.asarray(centred / np.sqrt(np.einsum("ij,ij->j", centred, centred) / len(samples)))


def _snht_curve(sums: Array) -> Array:
    """Return the standard normal homogeneity test's statistic for a break after each year."""
    n = len(sums)
    k = np.arange(1, n)[:, None]
    return np.asarray(sums[:-1] ** 2 * ((n - 1) / (k * (n - k))).astype(sums.dtype))


def homogeneity_statistics(samples: Array) -> dict[str, Array]:
    """Compute Buishand's Q and R, SNHT, von Neumann's ratio and the lag-1 correlation of each column."""
    n = len(samples)
    standard = _standardise(samples)
    sums = standard.cumsum(axis=0)
    highest, lowest = sums.max(axis=0), sums.min(axis=0)
    lag1 = np.einsum("ij,ij->j", standard[1:], standard[:-1]) / n
    return {
        "buishand_q": np.maximum(highest, -lowest) / math.sqrt(n),
        "buishand_r": (highest - lowest) / math.sqrt(n),
        "snht": _snht_curve(sums).max(axis=0),
        "von_neumann": 2 - 2 * lag1 - (standard[0] ** 2 + standard[-1] ** 2) / n,
        "lag1": lag1,
    }


@lru_cache(maxsize=16)
def simulate_null_statistics(n: int, seed: int) -> dict[str, Array]:
    """Simulate the test statistics of homogeneous normal records, as Buishand (1982) made his table."""
    rng = np.random.default_rng(seed)
    batches = [
        homogeneity_statistics(rng.standard_normal((n, size), np.float32))
        for size in batch_sizes(SIMULATIONS, n)
    ]
    return {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}


@lru_cache(maxsize=16)
def simulate_pettitt(scores: tuple[int, ...], seed: int) -> Array:
    """Simulate Pettitt's statistic by shuffling a record's own rank scores, which allows for its ties."""
    rng = np.random.default_rng(seed)
    ranks = np.array(scores, np.int64)
    batches = []
    for size in batch_sizes(SIMULATIONS, len(ranks)):
        shuffled = rng.permuted(np.broadcast_to(ranks, (size, len(ranks))), axis=1)
        batches.append(np.abs(shuffled.cumsum(axis=1)).max(axis=1))
    return np.concatenate(batches)


def _simulated_p_value(as_extreme: Array) -> float:
    """Return the p-value from a mask of the simulated statistics that are as extreme as the observed one."""
    return (int(as_extreme.sum()) + 1) / (len(as_extreme) + 1)


def _pettitt_test(scores: Array, years: tuple[int, ...], seed: int) -> RecordTest:
    n, sums = len(scores), np.abs(scores.cumsum())
    largest = int(sums.max())
    approximate = min(1.0, max(2 * math.exp(-6 * largest**2 / (n**3 + n**2)), SMALLEST_P))
    simulated = _simulated_p_value(simulate_pettitt(tuple(np.sort(scores).tolist()), seed) >= largest)
    return RecordTest(largest, approximate, years[int(sums.argmax())], simulated)


@lru_cache(maxsize=8)
def check_homogeneity(sample: Sample, seed: int = DEFAULT_SEED) -> Homogeneity:
    """Test a sample for a break, a trend and dependence. Nil values take part as they are."""
    require_enough_values(sample, FEWEST_VALUES, "a homogeneity test", count_nil=True)
    values, years, n = np.array(sample.values), sample.years, sample.n
    observed = {name: value.item() for name, value in homogeneity_statistics(values[:, None]).items()}
    simulated = simulate_null_statistics(n, seed)
    sums = _standardise(values[:, None]).cumsum(axis=0)
    split = int(np.abs(sums[:-1]).argmax()) + 1

    def upper_tail_test(name: str, break_year: int | None = None) -> RecordTest:
        return RecordTest(observed[name], _simulated_p_value(simulated[name] >= observed[name]), break_year)

    def lower_tail_p(name: str) -> float:
        return _simulated_p_value(simulated[name] <= observed[name])

    kendall, serial_z = mann_kendall(values), float(wald_wolfowitz(values))
    lag1_p = min(1.0, 2 * lower_tail_p("lag1"), 2 * upper_tail_test("lag1").p_value)
    tests = {
        "buishand_q": upper_tail_test("buishand_q", years[split - 1]),
        "buishand_r": upper_tail_test("buishand_r", years[split - 1]),
        "pettitt": _pettitt_test(kendall.rank_scores, years, seed),
        "snht": upper_tail_test("snht", years[int(_snht_curve(sums).argmax())]),
        "mann_kendall": RecordTest(float(kendall.z), two_sided_p(float(kendall.z))),
        "von_neumann": RecordTest(observed["von_neumann"], lower_tail_p("von_neumann")),
        "wald_wolfowitz": RecordTest(serial_z, two_sided_p(serial_z)),
        "lag1": RecordTest(observed["lag1"], lag1_p),
    }
    warnings = list(sample.warnings)
    if n < 10:
        warnings.append(_FEW_VALUES(count=n))
    return Homogeneity(
        sample,
        seed,
        tests,
        tuple((sums[:, 0] / math.sqrt(n)).tolist()),
        {name: tuple(np.percentile(simulated[name], CRITICAL_PERCENTS).tolist()) for name in BREAK_TESTS[:2]},
        years[split - 1],
        (float(values[:split].mean()), float(values[split:].mean())),
        int(kendall.s),
        sen_slope(np.array(years), values),
        tuple(warnings),
    )
