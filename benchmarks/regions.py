"""The simulation behind H and Z, against the least that numpy needs for it."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks.measuring import at_most, medians, timed
from rainbow_tui.analyses.region.compute_measures import SIMULATIONS, regional_measures
from rainbow_tui.analyses.region.compute_sites import site_from_sample
from rainbow_tui.engine.settings import DEFAULT_SEED, Selection
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.engine.yearly.series import Series

SITES, YEARS = 79, 47


def _columns():
    """The Swiss stations, whose licence keeps them out of the repository, or made-up ones like them."""
    path = Path(os.environ.get("RAINBOW_REFERENCES", "")) / "swiss-rainfall.csv"
    if path.is_file():
        return "Swiss", pd.read_csv(path, index_col=0).to_numpy().T
    return "synthetic", stats.genextreme.rvs(-0.15, 30, 10, (SITES, YEARS), random_state=1)


def region(folder):
    origin, columns = _columns()
    assert columns.shape == (SITES, YEARS) and SIMULATIONS == 500
    samples = [select_sample(Series(1962, tuple(values)), Selection()) for values in columns]

    def ours():
        return regional_measures(
            [site_from_sample(str(index), each) for index, each in enumerate(samples)], DEFAULT_SEED
        )

    def check_ours(measures):
        assert measures.heterogeneity[0] < 2 and len(measures.z) == 5 and measures.z["genpareto"] < -3

    def draw_and_sort():
        return np.sort(np.random.default_rng(DEFAULT_SEED).random((SIMULATIONS, SITES, YEARS)), axis=-1)

    def check_peer(draws):
        assert draws.size == SIMULATIONS * columns.size

    times = medians(9, timed(ours, check_ours), timed(draw_and_sort, check_peer))
    yield at_most(f"H and Z of {SITES} {origin} stations, against drawing and sorting", *times, 6)
