"""Run the shared checks on many records of one length at once. Each record is a column."""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from rainbow_tui.engine.numerics.arrays import Array, ignore_float_errors
from rainbow_tui.engine.yearly.homogeneity import (
    BREAK_TESTS,
    LEVEL,
    STRICT_LEVEL,
    homogeneity_statistics,
    simulate_null_statistics,
    simulate_pettitt,
)
from rainbow_tui.engine.yearly.near_zero import NEGLIGIBLE_BELOW_A_GAP, largest_negligible
from rainbow_tui.engine.yearly.serial_tests import mann_kendall, wald_wolfowitz
from rainbow_tui.engine.yearly.slips import SLIP_GAP, slipped_years

_CRITICAL_Z = NormalDist().inv_cdf(1 - LEVEL / 2)
_STRICT_CRITICAL_Z = NormalDist().inv_cdf(1 - STRICT_LEVEL / 2)


def mark_near_zero(records: Array) -> Array:
    """Mark the values so small that they stand for zero, examining only the records that may have one."""
    small = (records > 0) & (records < NEGLIGIBLE_BELOW_A_GAP * records.max(axis=0))
    for column in np.flatnonzero(small.any(axis=0)):
        values = records[:, column]
        small[:, column] &= (values <= largest_negligible(values.tolist())) & (values.min() >= 0)
    return np.asarray(small)


def find_slipped_records(records: Array) -> list[int]:
    """List the records with a slipped decimal point. Only one with a wide gap in its values can have it."""
    ranked = np.sort(records, axis=0)
    gaps = (ranked[1:] >= SLIP_GAP * ranked[:-1]) & (ranked[:-1] > 0)
    candidates = np.flatnonzero(gaps.any(axis=0)).tolist()
    return [column for column in candidates if slipped_years(dict(enumerate(records[:, column].tolist())))]


@ignore_float_errors
def screen_homogeneity(records: Array, seed: int) -> tuple[Array, Array]:
    """Mark the records with a break or a trend, and those whose years depend on each other."""
    n = len(records)
    observed, critical = homogeneity_statistics(records), _critical_values(n, seed)
    kendall = mann_kendall(records)
    scores = kendall.rank_scores
    # Ties narrow Pettitt's statistic as they narrow the scores. Shuffling each record would take too long.
    narrowing = np.sqrt(np.square(scores, dtype=float).sum(axis=0) / (n * (n * n - 1) / 3))
    observed["pettitt"] = np.abs(scores.cumsum(axis=0, dtype=np.int32)).max(axis=0) / narrowing
    has_break = sum(observed[name] > critical[name] for name in BREAK_TESTS) >= 2
    by_von_neumann = observed["von_neumann"] < critical["von_neumann"]
    by_lag1 = (observed["lag1"] > critical["lag1"]) | (observed["lag1"] < critical["lag1_below"])
    # Two of three tests must reject independence, so the third is needed only where the others disagree.
    dependent, undecided = by_von_neumann & by_lag1, by_von_neumann != by_lag1
    dependent[undecided] = np.abs(wald_wolfowitz(records[:, undecided])) >= _STRICT_CRITICAL_Z
    return has_break | (np.abs(kendall.z) >= _CRITICAL_Z), dependent


@lru_cache(maxsize=1024)
def _critical_values(n: int, seed: int) -> dict[str, float]:
    """Return the simulated value beyond which each homogeneity test rejects a record of n years."""

    def lower_quantile(simulated: Array, level: float) -> float:
        rank = math.floor(level * (simulated.size + 1)) - 1
        return float(np.partition(simulated, rank)[rank])

    pettitt = simulate_pettitt(tuple(range(1 - n, n, 2)), seed)
    simulated = simulate_null_statistics(n, seed) | {"pettitt": pettitt}
    return {name: -lower_quantile(-each, LEVEL) for name, each in simulated.items()} | {
        "von_neumann": lower_quantile(simulated["von_neumann"], STRICT_LEVEL),
        "lag1": -lower_quantile(-simulated["lag1"], STRICT_LEVEL / 2),
        "lag1_below": lower_quantile(simulated["lag1"], STRICT_LEVEL / 2),
    }
