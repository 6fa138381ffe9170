"""A flood study with its confidence limits, against flowfreq."""

import os
from itertools import count
from math import isclose
from pathlib import Path

import numpy as np
from flowfreq import Bulletin17C

import rainbow_tui
from benchmarks.measuring import UCCLE, faster, medians, timed

PERIODS = [2, 5, 10, 25, 50, 100, 200, 500]


def _station(name, series, floods, thresholds):
    """The peer fits once. Where there is history we fit twice, to compare with the gauge alone."""
    years, flows = map(np.array, zip(*series.observed, strict=True))
    flags = {"historical": floods, "threshold": [f"{a}-{b}:{flow}" for (a, b), flow in thresholds.items()]}

    def ours():
        return rainbow_tui.flood(series, return_periods=PERIODS, confidence=90, **flags)["estimates"]

    rounds = count(1)

    def peer():
        # It remembers a record that it has seen, so each round's differs in the sixth digit.
        study = Bulletin17C(
            flows * (1 + 1e-6 * next(rounds)),
            years,
            historical_peaks=list(floods.items()) or None,
            perception_thresholds=thresholds or None,
        )
        study.run_analysis()
        return study.compute_confidence_limits(1 / np.array(PERIODS), 0.9)

    known = ours()

    def check_ours(estimates):
        assert estimates == known

    def check_peer(table):
        for estimate, (lower, upper) in zip(known, table.iloc[:, -3:-1].to_numpy(), strict=True):
            assert isclose(lower, estimate["lower"], rel_tol=0.01)
            assert isclose(upper, estimate["upper"], rel_tol=0.01)

    times = medians(3, timed(ours, check_ours), timed(peer, check_peer), warm_up=False)
    return faster(f"Bulletin 17C with limits: {name}", *times, 5)


def flood(folder):
    yield _station(
        "Big Sandy, with history",
        rainbow_tui.read_series(UCCLE.with_name("usgs-big-sandy.DTA")),
        {1897: 25000, 1919: 21000, 1927: 18500},
        {(1890, 1929): 18000},
    )
    if (path := Path(os.environ.get("RAINBOW_REFERENCES", folder), "b17c-2-orestimba.csv")).exists():
        yield _station("Orestimba Creek", rainbow_tui.read_series(path), {}, {})
