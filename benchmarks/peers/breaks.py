"""The statistic and p-value of four tests for a break, by pyhomogeneity."""

import pyhomogeneity

from benchmarks.peers.script import report

TESTS = {
    "buishand_q": pyhomogeneity.buishand_q_test,
    "buishand_r": pyhomogeneity.buishand_range_test,
    "pettitt": pyhomogeneity.pettitt_test,
    "snht": pyhomogeneity.snht_test,
}


def test(values):
    results = {name: run(values, sim=20_000) for name, run in TESTS.items()}
    return {name: (float(result[3]), float(result.p)) for name, result in results.items()}


if __name__ == "__main__":
    report(test)
